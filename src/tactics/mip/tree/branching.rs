//! Which column to branch on: the one whose branches have raised the bound most, tried out first
//! if too little is known of it.

use super::Search;
use crate::tactics::mip::cuts::fractionality;
use crate::tactics::mip::program::Bounds;
use crate::tactics::mip::simplex::Outcome;

/// A column's record is trusted after this many branches each way.
const RELIABLE: f64 = 2.0;
/// Trials stop when this many in a row find nothing better.
const LOOKAHEAD: usize = 6;

#[derive(Clone, Copy, Default)]
struct Mean {
    total: f64,
    count: f64,
}

/// The objective's gain for each unit that a column was moved, down and up.
pub struct Pseudocosts {
    columns: Vec<[Mean; 2]>,
    overall: [Mean; 2],
}

impl Pseudocosts {
    pub fn new(width: usize) -> Self {
        let prior = Mean { total: 1e-3, count: 1.0 };
        Self { columns: vec![Default::default(); width], overall: [prior; 2] }
    }

    pub fn learn(&mut self, column: usize, shift: f64, gain: f64) {
        let up = usize::from(shift > 0.0);
        for mean in [&mut self.columns[column][up], &mut self.overall[up]] {
            mean.total += gain.max(0.0) / shift.abs();
            mean.count += 1.0;
        }
    }

    pub fn gains(&self, column: usize, value: f64) -> [f64; 2] {
        [0, 1].map(|up| {
            let known = Some(self.columns[column][up]).filter(|mean| mean.count > 0.0);
            let Mean { total, count } = known.unwrap_or(self.overall[up]);
            total / count * shifts(value)[up].abs()
        })
    }

    fn is_reliable(&self, column: usize) -> bool {
        self.columns[column].iter().all(|mean| mean.count >= RELIABLE)
    }
}

fn shifts(value: f64) -> [f64; 2] {
    [value.floor() - value, value.ceil() - value]
}

fn score([down, up]: [f64; 2]) -> f64 {
    (down + 1e-6) * (up + 1e-6)
}

/// The integers up to `last`, and those after it.
pub fn split(last: i64) -> [Bounds; 2] {
    let last = i128::from(last);
    [Bounds::new(None, Some(last)), Bounds::new(Some(last + 1), None)]
}

impl Search {
    /// The integer columns that the vertex leaves fractional; spelled ones, only if there are no others.
    pub(super) fn fractional(&mut self) -> Vec<usize> {
        let (point, program) = (&self.lp.point, &self.lp.program);
        self.lp.own_effort += 2 * point.len();
        let is_fractional = |&column: &usize| {
            let (value, (lo, hi)) = (point[column], self.domains.bounds()[column].to_floats());
            lo < value && value < hi && program.is_integer(column) && fractionality(value) > 1e-6
        };
        let mut columns: Vec<usize> = (0..point.len()).filter(is_fractional).collect();
        let first = columns.iter().map(|&column| program.kinds[column]).min();
        columns.retain(|&column| Some(program.kinds[column]) == first);
        columns
    }

    /// Splits the node at one of the `candidates`.
    pub(super) fn branch(&mut self, candidates: &[usize]) {
        let rate = |&column: &usize| {
            let value = self.lp.point[column];
            (score(self.pseudocosts.gains(column, value)), column, value)
        };
        let mut rated: Vec<_> = candidates.iter().map(rate).collect();
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        self.lp.own_effort += 30 * rated.len();
        let (mut best, mut misses, mut start) = ((0.0, rated[0].1, rated[0].2), 0, None);
        for (mut rating, column, value) in rated {
            let affordable = self.spent.trials < self.spent.nodes / 2 + 2 * self.spent.root;
            if affordable && candidates.len() > 1 && !self.pseudocosts.is_reliable(column) {
                let start = start.get_or_insert_with(|| self.lp.simplex.snapshot());
                let before = self.lp.effort();
                rating = score([0, 1].map(|up| {
                    let gain = self.try_branch(column, value, up);
                    self.lp.simplex.restore(start);
                    gain
                }));
                self.spent.trials += self.lp.effort() - before;
            }
            misses = if rating > best.0 { 0 } else { misses + 1 };
            if rating > best.0 {
                best = (rating, column, value);
            }
            if misses >= LOOKAHEAD || rating.is_infinite() {
                break;
            }
        }
        let (_, column, value) = best;
        let [down, up] = self.pseudocosts.gains(column, value);
        let up_first =
            if (down - up).abs() > 1e-6 { up < 2.0 * down } else { value - value.floor() > 0.3 };
        self.divide(
            column,
            self.domains.bounds()[column].nearest(value.floor()),
            up_first,
            Some(value),
        );
    }

    /// Replaces the node by two, which between them have every integer value of the column.
    pub(super) fn divide(&mut self, column: usize, last: i64, up_first: bool, value: Option<f64>) {
        let last = last.min(self.domains.bounds()[column].hi - 1);
        for up in [!up_first, up_first].map(usize::from) {
            let shift = value.map(|value| shifts(value)[up]);
            self.frontier.push(self.node.child(column, split(last)[up], shift));
        }
    }

    /// What a few pivots gain on one branch; infinite if it seems to hold nothing.
    fn try_branch(&mut self, column: usize, value: f64, up: usize) -> f64 {
        let (range, cutoff) = (self.domains.bounds()[column], self.cutoff());
        let simplex = &mut self.lp.simplex;
        simplex.set_bounds(column, range.meet(split(value.floor() as i64)[up]).to_floats());
        let outcome = simplex.solve(cutoff, 20_000 + 30 * self.lp.size);
        let gain = simplex.objective() - self.node.estimate;
        simplex.set_bounds(column, range.to_floats());
        if outcome != Outcome::Infeasible && gain.is_finite() {
            self.pseudocosts.learn(column, shifts(value)[up], gain);
        }
        match outcome {
            Outcome::Infeasible | Outcome::CutOff => f64::INFINITY,
            _ => gain.max(0.0),
        }
    }
}
