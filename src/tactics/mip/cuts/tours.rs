//! Among some but not all places of a circuit, fewer arcs are taken than there are places.

use itertools::{Itertools, iproduct};

use crate::flat::{Linear, Lit};
use crate::tactics::mip::build::Arcs;
use crate::tactics::mip::program::{Inequality, Program};

/// The rows of that kind which `point` breaks. Groups of places are merged as in Stoer and
/// Wagner's minimum cut, and each group that less than a whole arc enters and leaves is a short tour.
pub fn short_tours(program: &Program, arcs: &Arcs, point: &[f64]) -> Vec<Inequality> {
    let mut values: Vec<f64> = program.dropped.iter().map(|&value| value as f64).collect();
    program.origins.iter().zip(point).for_each(|(&origin, &value)| values[origin] = value);
    let taken = |from: usize, to: usize| {
        arcs[from][to].map_or(0.0, |lit| (values[lit.var.0] - f64::from(!lit.positive)).abs())
    };
    let places = 0..arcs.len();
    let links_of =
        |a| places.clone().map(move |b| if a == b { 0.0 } else { taken(a, b) + taken(b, a) });
    let mut links = places.clone().map(|a| links_of(a).collect_vec()).collect_vec();
    let mut groups = places.clone().map(|place| vec![place]).collect_vec();
    let (mut live, mut cuts) = (places.collect_vec(), Vec::new());
    let mut kept = 0;
    while live.len() > 2 {
        let firm = |&a: &usize| Some((a, *live.iter().find(|&&b| links[a][b] > 1.0 - 1e-6)?));
        let pair = firm(&kept).or_else(|| live.iter().find_map(firm));
        let merged;
        (kept, merged) = pair.unwrap_or_else(|| last_two_by_adjacency(&links, &live));
        live.retain(|&group| group != merged);
        for &other in live.iter().filter(|&&other| other != kept) {
            links[kept][other] += links[merged][other];
            links[other][kept] = links[kept][other];
        }
        let members = std::mem::take(&mut groups[merged]);
        groups[kept].extend(members);
        if live.iter().map(|&other| links[kept][other]).sum::<f64>() < 1.99 {
            let rest =
                live.iter().filter(|&&other| other != kept).flat_map(|&other| &groups[other]);
            let rest = rest.copied().collect_vec();
            let smaller = if rest.len() < groups[kept].len() { &rest } else { &groups[kept] };
            cuts.extend(fewer_arcs_than_places(program, arcs, smaller));
        }
    }
    cuts.retain(|cut| cut.excess(point) > 1e-3);
    cuts.into_iter().unique_by(|cut| cut.terms.clone()).collect()
}

/// Orders the groups so that each is the one most linked to those before it.
fn last_two_by_adjacency(links: &[Vec<f64>], live: &[usize]) -> (usize, usize) {
    let mut waiting = live.iter().map(|&group| (group, 0.0_f64)).collect_vec();
    let mut last_two = (0, 0);
    while let Some(next) = waiting.iter().position_max_by(|a, b| a.1.total_cmp(&b.1)) {
        last_two = (last_two.1, waiting.swap_remove(next).0);
        waiting.iter_mut().for_each(|(group, linked)| *linked += links[last_two.1][*group]);
    }
    last_two
}

fn fewer_arcs_than_places(program: &Program, arcs: &Arcs, places: &[usize]) -> Option<Inequality> {
    let inner: Vec<Lit> = iproduct!(places, places).filter_map(|(&a, &b)| arcs[a][b]).collect();
    let count = Linear::count(&inner).ok()?;
    let (mut terms, mut side) = (Vec::new(), places.len() as i128 - 1 - count.constant);
    for (var, weight) in count.terms {
        match program.origins.binary_search(&var.0) {
            Ok(column) => terms.push((column, weight)),
            Err(_) => side -= weight * i128::from(program.dropped[var.0]),
        }
    }
    Inequality::new(terms, side, false)
}
