//! Subtour elimination cuts (Dantzig, Fulkerson and Johnson, "Solution of a large-scale
//! traveling-salesman problem", 1954): among some but not all places of a circuit, fewer arcs are
//! taken than there are places.
//!
//! Groups of places are merged as in Stoer and Wagner's minimum cut. A group that less than a whole
//! arc enters and leaves breaks such a row.

use itertools::{Itertools, iproduct};

use super::{FRACTIONAL, TOUCHING};
use crate::flat::{Linear, Lit};
use crate::tactics::mip::build::Arcs;
use crate::tactics::mip::lp::{Job, Lp};
use crate::tactics::mip::program::{Inequality, Program};

/// A tour crosses the edge of each group twice. Nearly twice is not worth a cut.
const FEWEST_CROSSINGS: f64 = 1.99;

/// The rows of that kind which the vertex breaks.
pub fn subtours(lp: &mut Lp, circuits: &[Arcs]) -> Vec<Inequality> {
    let mut cuts = Vec::new();
    for arcs in circuits {
        lp.charge(Job::FindSubtours(arcs.len()));
        let groups = isolated_groups(links(lp, arcs));
        cuts.extend(groups.iter().filter_map(|group| fewer_arcs(&lp.program, arcs, group)));
    }
    cuts.retain(|cut| cut.violation(&lp.point) > FRACTIONAL);
    cuts.into_iter().unique_by(|cut| cut.terms.clone()).collect()
}

/// For each two places, how much of an arc the vertex takes between them, either way.
fn links(lp: &Lp, arcs: &Arcs) -> Vec<Vec<f64>> {
    let values = lp.original_point();
    let mut links = vec![vec![0.0; arcs.len()]; arcs.len()];
    for (from, to) in iproduct!(0..arcs.len(), 0..arcs.len()) {
        if let Some(Lit { var, positive }) = arcs[from][to].filter(|_| from != to) {
            let taken = if positive { values[var.0] } else { 1.0 - values[var.0] };
            links[from][to] += taken;
            links[to][from] += taken;
        }
    }
    links
}

/// The smaller side of each cut that turns up with too few crossings.
fn isolated_groups(mut links: Vec<Vec<f64>>) -> Vec<Vec<usize>> {
    let mut groups = (0..links.len()).map(|place| vec![place]).collect_vec();
    let mut live = (0..links.len()).collect_vec();
    let (mut found, mut kept) = (Vec::new(), 0);
    while live.len() > 2 {
        // A whole arc can be contracted at once, best beside the group that grew last.
        let whole_arc =
            |&a: &usize| Some((a, *live.iter().find(|&&b| links[a][b] > 1.0 - TOUCHING)?));
        let pair = whole_arc(&kept).or_else(|| live.iter().find_map(whole_arc));
        let merged;
        (kept, merged) = pair.unwrap_or_else(|| last_two_by_adjacency(&links, &live));
        live.retain(|&group| group != merged);
        let members = std::mem::take(&mut groups[merged]);
        groups[kept].extend(members);

        let others = || live.iter().copied().filter(|&other| other != kept);
        let mut crossings = 0.0;
        for other in others() {
            links[kept][other] += links[merged][other];
            links[other][kept] = links[kept][other];
            crossings += links[kept][other];
        }
        if crossings < FEWEST_CROSSINGS {
            let rest = others().flat_map(|other| &groups[other]).copied().collect_vec();
            found.push(if rest.len() < groups[kept].len() { rest } else { groups[kept].clone() });
        }
    }
    found
}

/// Orders the groups so that each is the one most linked to those before it.
fn last_two_by_adjacency(links: &[Vec<f64>], live: &[usize]) -> (usize, usize) {
    let mut waiting = live.iter().map(|&group| (group, 0.0_f64)).collect_vec();
    let (mut before, mut last) = (0, 0);
    while let Some(next) = waiting.iter().position_max_by(|a, b| a.1.total_cmp(&b.1)) {
        (before, last) = (last, waiting.swap_remove(next).0);
        for (group, linked) in &mut waiting {
            *linked += links[last][*group];
        }
    }
    (before, last)
}

fn fewer_arcs(program: &Program, arcs: &Arcs, places: &[usize]) -> Option<Inequality> {
    let inner: Vec<Lit> = iproduct!(places, places).filter_map(|(&a, &b)| arcs[a][b]).collect();
    let most = Linear::from(places.len() as i128 - 1);
    program.over_columns(&Linear::count(&inner).ok()?.minus(&most).ok()?)
}
