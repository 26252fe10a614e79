//! Zero-half cuts: rows with little slack whose sum has even weights and an odd side.

use itertools::{EitherOrBoth, Itertools};

use super::Target;
use crate::tactics::mip::program::Inequality;

/// Longer sums give weak cuts, and would make the elimination slow.
const LONGEST: usize = 200;
/// A sum whose slack, with the distances of its odd columns, reaches 1 gives no cut.
const MOST_SLACK: f64 = 0.95;
/// The effort for finding sums, and again for making cuts of them.
const ALLOWANCE: usize = 2_000_000;

/// A sum of rows, modulo 2.
#[derive(Clone)]
struct Parity {
    rows: Vec<usize>,
    /// Those with odd weights that are away from their bounds.
    columns: Vec<usize>,
    odd: bool,
    slack: f64,
}

fn either_but_not_both(left: &[usize], right: &[usize]) -> Vec<usize> {
    let merged = left.iter().merge_join_by(right, |a, b| a.cmp(b));
    merged.filter(|item| !item.is_both()).map(EitherOrBoth::into_left).copied().collect()
}

impl Target<'_> {
    fn parity(&self, index: usize) -> Option<Parity> {
        let row = &self.program.rows[index];
        let slack = -row.excess(self.point);
        if slack > MOST_SLACK || !self.program.is_whole(row) {
            return None;
        }
        let mut parity =
            Parity { rows: vec![index], columns: Vec::new(), odd: row.side % 2 != 0, slack };
        for &(column, _) in row.terms.iter().filter(|term| term.1 % 2 != 0) {
            parity.odd ^= self.anchor(column)?.0 % 2 != 0;
            parity.columns.extend((self.distance(column) > 1e-6).then_some(column));
        }
        parity.columns.sort_unstable();
        Some(parity).filter(|parity| !parity.columns.is_empty())
    }

    /// Eliminates the columns farthest from their bounds first, each by its tightest sum.
    pub(super) fn zero_halves(&self, effort: &mut usize) -> Vec<Inequality> {
        let deadline = *effort + ALLOWANCE;
        let mut sums =
            (0..self.program.rows.len()).filter_map(|row| self.parity(row)).collect_vec();
        let mut users = vec![Vec::new(); self.point.len()];
        for (index, sum) in sums.iter().enumerate() {
            sum.columns.iter().for_each(|&column| users[column].push(index));
        }
        let columns = (0..users.len()).filter(|&column| !users[column].is_empty());
        let columns = columns.sorted_by(|&a, &b| self.distance(b).total_cmp(&self.distance(a)));
        let mut found = Vec::new();
        for column in columns {
            let mut having = std::mem::take(&mut users[column]);
            having.retain(|&user| sums[user].columns.binary_search(&column).is_ok());
            having.sort_by_cached_key(|&user| {
                ((sums[user].slack * 1e4) as i64, sums[user].rows.len(), user)
            });
            having.dedup();
            let Some((&first, others)) = having.split_first().filter(|_| *effort < deadline) else {
                continue;
            };
            let pivot = sums[first].clone();
            sums[first].columns.clear();
            for &user in others {
                let sum = &mut sums[user];
                *effort += 50 + 5 * (sum.rows.len() + sum.columns.len() + pivot.columns.len());
                sum.rows = either_but_not_both(&sum.rows, &pivot.rows);
                sum.columns = either_but_not_both(&sum.columns, &pivot.columns);
                (sum.odd, sum.slack) = (sum.odd != pivot.odd, sum.slack + pivot.slack);
                let loss = sum.slack + sum.columns.iter().map(|&at| self.distance(at)).sum::<f64>();
                if sum.odd && loss < MOST_SLACK {
                    found.push(sum.rows.clone());
                }
                if sum.slack > MOST_SLACK || sum.rows.len().max(sum.columns.len()) > LONGEST {
                    sum.columns.clear();
                }
                pivot.columns.iter().for_each(|&other| users[other].push(user));
            }
        }
        found.sort_by_cached_key(Vec::len);

        let cut = |rows: &Vec<usize>| {
            let rows = rows.iter().map(|&row| (row, 1)).collect_vec();
            let sum = (*effort < deadline + ALLOWANCE).then(|| self.sum_of(&rows))??;
            *effort += 100 * sum.terms.len();
            self.divided(&rows, &sum, 2)
        };
        found.iter().filter_map(cut).collect()
    }
}
