//! Reliability branching (Achterberg, Koch and Martin, "Branching rules revisited", 2005).
//!
//! It branches on the column whose branches have raised the objective most, by their pseudocosts.
//! A column of which too little is known is first tried out for a few pivots: strong branching.

use itertools::Itertools;

use super::Tree;
use crate::tactics::mip::cuts::fractionality;
use crate::tactics::mip::lp::cutoff_above;
use crate::tactics::mip::program::Bounds;
use crate::tactics::mip::simplex::Outcome;

/// A value this near to a whole number counts as one.
pub const INTEGRALITY: f64 = 1e-6;
/// A column's pseudocosts are trusted after this many branches each way.
const RELIABLE: f64 = 2.0;
/// The search for a column stops when this many in a row are no better.
const LOOKAHEAD: usize = 6;
/// The gain that is expected before any is known, and one that counts as none.
const PRIOR_GAIN: f64 = 1e-3;
const NO_GAIN: f64 = 1e-6;
/// The effort for trying one branch: for each number of the program, and to spare.
const TRIAL_EFFORT_PER_NUMBER: usize = 30;
const SPARE_TRIAL_EFFORT: usize = 20_000;
/// Going up settles more columns than going down. So it comes first unless it costs this many
/// times as much; or, where neither costs more, unless the fraction is below the second number.
const UPWARD_BIAS: f64 = 2.0;
const UPWARD_FRACTION: f64 = 0.3;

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
        let prior = Mean { total: PRIOR_GAIN, count: 1.0 };
        Self { columns: vec![Default::default(); width], overall: [prior; 2] }
    }

    pub fn learn(&mut self, column: usize, shift: f64, gain: f64) {
        let up = usize::from(shift > 0.0);
        for mean in [&mut self.columns[column][up], &mut self.overall[up]] {
            mean.total += gain.max(0.0) / shift.abs();
            mean.count += 1.0;
        }
    }

    /// What rounding `value` down, and up, is expected to gain.
    pub fn gains(&self, column: usize, value: f64) -> [f64; 2] {
        [false, true].map(|up| {
            let own = self.columns[column][usize::from(up)];
            let mean = if own.count > 0.0 { own } else { self.overall[usize::from(up)] };
            mean.total / mean.count * shift(value, up).abs()
        })
    }

    fn is_reliable(&self, column: usize) -> bool {
        self.columns[column].iter().all(|mean| mean.count >= RELIABLE)
    }
}

/// How far rounding moves a value.
fn shift(value: f64, up: bool) -> f64 {
    if up { value.ceil() - value } else { value.floor() - value }
}

/// The product rule, which favours a column that gains both ways.
fn score([down, up]: [f64; 2]) -> f64 {
    (down + NO_GAIN) * (up + NO_GAIN)
}

impl Tree {
    /// The integer columns that the vertex leaves fractional; implied ones only if there are no others.
    pub(super) fn fractional_columns(&self) -> Vec<usize> {
        let program = &self.lp.program;
        let is_fractional = |&column: &usize| {
            let value = self.lp.point[column];
            let (lo, hi) = self.domains.bounds()[column].to_floats();
            let is_inside = lo < value && value < hi;
            is_inside && program.is_integer(column) && fractionality(value) > INTEGRALITY
        };
        (0..program.width()).filter(is_fractional).min_set_by_key(|&column| program.kinds[column])
    }

    /// Branches on one of the fractional `candidates`.
    pub(super) fn branch(&mut self, candidates: &[usize]) {
        let column = self.choose_column(candidates);
        let value = self.lp.point[column];
        let [down, up] = self.pseudocosts.gains(column, value);
        let up_first = match (down - up).abs() > NO_GAIN {
            true => up < UPWARD_BIAS * down,
            false => value - value.floor() > UPWARD_FRACTION,
        };
        for up in [!up_first, up_first] {
            self.add_child(column, value.floor(), up, Some(shift(value, up)));
        }
    }

    /// Branches beside the vertex, on the narrowest of these columns that is an integer and is not
    /// fixed. Says whether there is one.
    pub(super) fn branch_on_narrowest(&mut self, columns: impl IntoIterator<Item = usize>) -> bool {
        let span = |&column: &usize| self.domains.bounds()[column].span();
        let is_open = |column: &usize| self.lp.program.is_integer(*column) && span(column) > 0;
        let Some(column) = columns.into_iter().filter(is_open).min_by_key(span) else {
            return false;
        };
        for up in [true, false] {
            self.add_child(column, self.lp.point[column], up, None);
        }
        self.agenda.clear();
        true
    }

    /// The child with the column's values up to about `last`, or with the rest. Each has some.
    fn add_child(&mut self, column: usize, last: f64, up: bool, shift: Option<f64>) {
        let range = self.domains.bounds()[column];
        let last = range.nearest(last).min(range.hi - 1);
        self.open.push(self.node.child(column, Bounds::branch(last, up), shift));
    }

    fn choose_column(&mut self, candidates: &[usize]) -> usize {
        let expected = |column| score(self.pseudocosts.gains(column, self.lp.point[column]));
        let rated = candidates.iter().map(|&column| (expected(column), column));
        let rated = rated.sorted_by(|a, b| b.0.total_cmp(&a.0)).collect_vec();
        let (mut best, mut best_score, mut misses) = (rated[0].1, 0.0, 0);
        for (mut score, column) in rated {
            // Strong branching may take half the effort of the nodes, and twice the root's more.
            let is_affordable =
                self.spent.strong_branching < self.spent.nodes / 2 + 2 * self.spent.root;
            if is_affordable && candidates.len() > 1 && !self.pseudocosts.is_reliable(column) {
                score = self.strong_branch(column);
            }
            if score > best_score {
                (best, best_score, misses) = (column, score, 0);
            } else {
                misses += 1;
            }
            if misses >= LOOKAHEAD || score.is_infinite() {
                break;
            }
        }
        best
    }

    /// Scores a column by a few pivots each way; infinitely, if one way seems to hold nothing.
    fn strong_branch(&mut self, column: usize) -> f64 {
        let (range, value) = (self.domains.bounds()[column], self.lp.point[column]);
        let (start, before) = (self.lp.simplex.snapshot(), self.lp.effort());
        let effort = SPARE_TRIAL_EFFORT + TRIAL_EFFORT_PER_NUMBER * self.lp.size;
        let gains = [false, true].map(|up| {
            self.lp.set_bounds(column, range.meet(Bounds::branch(value.floor() as i64, up)));
            let outcome = self.lp.simplex.solve(cutoff_above(self.limit), effort);
            let gain = self.lp.simplex.objective() - self.node.estimate;
            self.lp.set_bounds(column, range);
            self.lp.simplex.restore(&start);
            if outcome != Outcome::Infeasible && gain.is_finite() {
                self.pseudocosts.learn(column, shift(value, up), gain);
            }
            match outcome {
                Outcome::Infeasible | Outcome::CutOff => f64::INFINITY,
                _ => gain.max(0.0),
            }
        });
        self.spent.strong_branching += self.lp.effort() - before;
        score(gains)
    }
}
