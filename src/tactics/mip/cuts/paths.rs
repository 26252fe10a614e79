//! Cuts for flows with fixed charges, after Marchand and Wolsey: add up equations along a path,
//! replace each flow by the switch that bounds it, and round.

use itertools::Itertools;

use super::Target;
use crate::tactics::mip::program::{Bounds, Inequality};

const LONGEST_PATH: usize = 6;
const LONGEST_ROW: usize = 60;

/// Rows of the program, each with its multiplier.
type Sum = Vec<(usize, i128)>;

struct Network {
    /// For each column, the equations in which it weighs 1 or -1, with that weight.
    equations: Vec<Sum>,
    /// For each column, the tight row in which a fractional binary bounds it, with its weight there.
    switches: Vec<Option<(usize, i128)>>,
}

impl Target<'_> {
    fn network(&self, rows: &[Inequality]) -> Network {
        let width = self.point.len();
        let mut network =
            Network { equations: vec![Vec::new(); width], switches: vec![None; width] };
        for (index, row) in
            rows.iter().enumerate().filter(|(_, row)| row.terms.len() <= LONGEST_ROW)
        {
            let is_switch = |at: usize| self.bounds[at] == Bounds::BINARY && self.is_fractional(at);
            let switched = row.terms.len() == 2
                && row.terms.iter().any(|term| is_switch(term.0))
                && row.excess(self.point) > -1e-6;
            let flows =
                row.terms.iter().filter(|term| term.1.abs() == 1 && self.bounds[term.0].span() > 1);
            for &(column, weight) in flows {
                if row.equal {
                    network.equations[column].push((index, weight.into()));
                } else if switched {
                    network.switches[column] = Some((index, weight.into()));
                }
            }
        }
        network
    }

    pub(super) fn path_cuts(&self, rows: &[Inequality], effort: &mut usize) -> Vec<Inequality> {
        let network = self.network(rows);
        let switched = (0..self.point.len()).filter(|&column| network.switches[column].is_some());
        let starts = switched.flat_map(|column| &network.equations[column]).map(|entry| entry.0);
        let mut cuts = Vec::new();
        for start in starts.unique() {
            let mut path = vec![(start, 1)];
            while let Some(flows) = self.sum_of(&path).map(|sum| sum.terms) {
                *effort += 2000 * flows.len();
                cuts.extend(self.switched_cut(&network, &path, &flows));
                // The flow that is farthest from its bounds weakens the cut most, so it goes next.
                let onward = flows.iter().filter(|flow| network.switches[flow.0].is_none());
                let onward = onward.filter_map(|&(column, weight)| {
                    let is_new = |entry: &&(usize, i128)| path.iter().all(|step| step.0 != entry.0);
                    let &(row, sign) = network.equations[column].iter().find(is_new)?;
                    Some((self.distance(column), (row, -weight * sign)))
                });
                match onward.max_by(|a, b| a.0.total_cmp(&b.0)) {
                    Some((1e-6.., step)) if path.len() < LONGEST_PATH => path.push(step),
                    _ => break,
                }
            }
        }
        cuts
    }

    fn switched_cut(&self, network: &Network, path: &Sum, flows: &Sum) -> Option<Inequality> {
        let switches = flows.iter().filter_map(|&(column, weight)| {
            network.switches[column].map(|(row, sign)| (row, -weight * sign))
        });
        let sum = path.iter().copied().chain(switches).collect_vec();
        let negated = sum.iter().map(|&(row, by)| (row, -by)).collect_vec();
        self.deepest([sum, negated].iter().filter_map(|sum| self.rounded_sum(sum)))
    }
}
