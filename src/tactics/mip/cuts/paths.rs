//! Flow path cuts, for flows with fixed charges (Marchand and Wolsey, "Aggregation and mixed integer
//! rounding to solve MIPs", 2001).
//!
//! Add up the balance equations along a path, replace each flow by its variable bound
//! `flow ≤ capacity·open`, and round.

use itertools::Itertools;

use super::mir::Multiples;
use super::{Separator, TOUCHING};
use crate::tactics::mip::program::{Bounds, Inequality};

/// Longer paths and rows give dense cuts that are seldom violated.
const LONGEST_PATH: usize = 6;
const LONGEST_ROW: usize = 60;

/// For each column that weighs 1 or -1 in them: rows by their numbers, each with that weight.
struct Network {
    equations: Vec<Vec<(usize, i128)>>,
    /// The tight row in which a fractional binary bounds it.
    variable_bounds: Vec<Option<(usize, i128)>>,
}

impl Separator<'_> {
    pub(super) fn path_cuts(&self) -> Vec<Inequality> {
        let network = self.network();
        let bounded = network.variable_bounds.iter().positions(Option::is_some);
        let starts = bounded.flat_map(|column| &network.equations[column]).map(|entry| entry.0);
        let mut cuts = Vec::new();
        for start in starts.unique() {
            let mut path = vec![(start, 1)];
            while let Some(sum) = self.sum_of(&path) {
                cuts.extend(self.path_cut(&network, &path, &sum.terms));
                match self.next_equation(&network, &path, &sum.terms) {
                    Some(equation) if path.len() < LONGEST_PATH => path.push(equation),
                    _ => break,
                }
            }
        }
        cuts
    }

    fn network(&self) -> Network {
        let mut equations = vec![Vec::new(); self.point.len()];
        let mut variable_bounds = vec![None; self.point.len()];
        let is_switch = |at: usize| self.bounds[at] == Bounds::BINARY && self.is_fractional(at);
        for (index, row) in self.model_rows.iter().enumerate() {
            let is_variable_bound = row.terms.len() == 2
                && row.terms.iter().any(|term| is_switch(term.0))
                && row.violation(self.point) > -TOUCHING;
            for &(column, weight) in &row.terms {
                let is_flow = weight.abs() == 1 && self.bounds[column].span() > 1;
                if is_flow && row.equal && row.terms.len() <= LONGEST_ROW {
                    equations[column].push((index, weight.into()));
                } else if is_flow && is_variable_bound {
                    variable_bounds[column] = Some((index, weight.into()));
                }
            }
        }
        Network { equations, variable_bounds }
    }

    /// The flow that is farthest from its bounds weakens the cut most, so it is cancelled next.
    fn next_equation(
        &self,
        network: &Network,
        path: &Multiples,
        flows: &[(usize, i128)],
    ) -> Option<(usize, i128)> {
        let is_new = |row: usize| path.iter().all(|step| step.0 != row);
        let (mut next, mut farthest) = (None, TOUCHING);
        for &(column, weight) in flows {
            let distance = self.distance_to_bound(column);
            if distance >= farthest
                && network.variable_bounds[column].is_none()
                && let Some(&(row, sign)) = network.equations[column].iter().find(|it| is_new(it.0))
            {
                (next, farthest) = (Some((row, -weight * sign)), distance);
            }
        }
        next
    }

    fn path_cut(
        &self,
        network: &Network,
        path: &Multiples,
        flows: &[(usize, i128)],
    ) -> Option<Inequality> {
        let mut rows = path.to_vec();
        for &(column, weight) in flows {
            rows.extend(network.variable_bounds[column].map(|(row, sign)| (row, -weight * sign)));
        }
        let negated = rows.iter().map(|&(row, multiplier)| (row, -multiplier)).collect_vec();
        self.most_efficacious([rows, negated].iter().filter_map(|rows| self.best_mir(rows)))
    }
}
