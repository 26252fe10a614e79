//! Zero-half cuts (Koster, Zymolka and Kutschka, "Algorithms to separate {0, ½}-Chvátal-Gomory
//! cuts", 2009): rows with little slack whose sum has even weights and an odd right-hand side.
//!
//! `x + y ≤ 1`, `y + z ≤ 1` and `x + z ≤ 1` add up to `2x + 2y + 2z ≤ 3`, so `x + y + z ≤ 1`.
//! Gaussian elimination modulo 2 finds such sums.

use itertools::{EitherOrBoth, Itertools};

use super::{Separator, TOUCHING};
use crate::tactics::mip::program::Inequality;

/// Longer sums give weak cuts, and would make the elimination slow.
const LONGEST: usize = 200;
/// A sum whose slack, with the distances of its odd columns, reaches 1 gives no cut.
const MOST_SLACK: f64 = 0.95;
/// Slacks that differ by less count as equal, so that the shorter sum is preferred.
const SAME_SLACK: f64 = 1e-4;
/// The effort for finding sums, and again for making cuts of them.
const ALLOWANCE: usize = 2_000_000;

/// A sum of rows, modulo 2.
#[derive(Clone)]
struct Parity {
    rows: Vec<usize>,
    /// Those with odd weights that are away from their bounds, in ascending order.
    columns: Vec<usize>,
    has_odd_rhs: bool,
    slack: f64,
}

impl Parity {
    /// Returns the effort.
    fn add(&mut self, other: &Self) -> usize {
        self.rows = symmetric_difference(&self.rows, &other.rows);
        self.columns = symmetric_difference(&self.columns, &other.columns);
        self.has_odd_rhs ^= other.has_odd_rhs;
        self.slack += other.slack;
        50 + 5 * (self.rows.len() + self.columns.len() + other.columns.len())
    }
}

fn symmetric_difference(left: &[usize], right: &[usize]) -> Vec<usize> {
    let merged = left.iter().merge_join_by(right, |a, b| a.cmp(b));
    merged.filter(|item| !item.is_both()).map(EitherOrBoth::into_left).copied().collect()
}

impl Separator<'_> {
    pub(super) fn zero_half_cuts(&self) -> Vec<Inequality> {
        let sums = self.odd_sums().into_iter().sorted_by_key(Vec::len);
        let effort_limit = self.effort.get() + ALLOWANCE;
        let halved = |rows: Vec<usize>| {
            let rows = rows.into_iter().map(|row| (row, 1)).collect_vec();
            self.mir(&rows, &self.sum_of(&rows)?, 2)
        };
        sums.take_while(|_| self.effort.get() < effort_limit).filter_map(halved).collect()
    }

    /// The sets of rows that should give a cut. It eliminates the columns farthest from their
    /// bounds first, each by its tightest sum.
    fn odd_sums(&self) -> Vec<Vec<usize>> {
        let effort_limit = self.effort.get() + ALLOWANCE;
        let mut sums = (0..self.program.rows.len()).filter_map(|at| self.parity(at)).collect_vec();
        let mut users = vec![Vec::new(); self.point.len()];
        for (index, sum) in sums.iter().enumerate() {
            for &column in &sum.columns {
                users[column].push(index);
            }
        }
        let distance = |&column: &usize| self.distance_to_bound(column);
        let columns = users.iter().positions(|list| !list.is_empty());
        let columns = columns.sorted_by(|a, b| distance(b).total_cmp(&distance(a)));

        let mut found = Vec::new();
        for column in columns.take_while(|_| self.effort.get() < effort_limit) {
            let mut having = std::mem::take(&mut users[column]);
            having.retain(|&user| sums[user].columns.binary_search(&column).is_ok());
            having
                .sort_by_key(|&it| ((sums[it].slack / SAME_SLACK) as i64, sums[it].rows.len(), it));
            having.dedup();
            let Some((&first, others)) = having.split_first() else { continue };
            // A sum with no columns takes no further part.
            let pivot = sums[first].clone();
            sums[first].columns.clear();
            for &user in others {
                let sum = &mut sums[user];
                self.charge(sum.add(&pivot));
                let loss = sum.slack + sum.columns.iter().map(distance).sum::<f64>();
                if sum.has_odd_rhs && loss < MOST_SLACK {
                    found.push(sum.rows.clone());
                }
                if sum.slack > MOST_SLACK || sum.rows.len().max(sum.columns.len()) > LONGEST {
                    sum.columns.clear();
                }
                for &other in &pivot.columns {
                    users[other].push(user);
                }
            }
        }
        found
    }

    /// One row modulo 2, with each column measured from its nearest bound.
    fn parity(&self, index: usize) -> Option<Parity> {
        let row = &self.program.rows[index];
        let slack = -row.violation(self.point);
        if slack > MOST_SLACK || !self.program.is_integral(row) {
            return None;
        }
        let (mut columns, mut has_odd_rhs) = (Vec::new(), row.rhs % 2 != 0);
        for &(column, _) in row.terms.iter().filter(|term| term.1 % 2 != 0) {
            has_odd_rhs ^= self.nearest_bound(column)?.0 % 2 != 0;
            if self.distance_to_bound(column) > TOUCHING {
                columns.push(column);
            }
        }
        columns.sort_unstable();
        (!columns.is_empty()).then(|| Parity { rows: vec![index], columns, has_odd_rhs, slack })
    }
}
