//! What one variable does to one row, whose state is its total so far.

use num::Integer;

use crate::flat::Relation;
use crate::tactics::dp::span::Span;

/// The total of a row that holds whatever follows.
const SATISFIED: i64 = i64::MIN;

pub struct RowStep {
    pub slot: usize,
    /// At the row's first variable, the total before it.
    pub constant: Option<i64>,
    pub weight: i64,
    /// Whether the values 0 and 1 make one of the row's `unless` literals hold.
    pub guard_holds: [bool; 2],
    pub relation: Relation,
    pub rest: Rest,
}

/// What the later variables can still do to a row.
#[derive(Clone, Copy, Default)]
pub struct Rest {
    lo: i64,
    hi: i64,
    /// It divides whatever they add, and is zero if they add nothing.
    factor: i64,
    has_guard: bool,
}

impl RowStep {
    /// What this variable, from `lo` to `hi`, and the later ones can do together.
    pub fn with_rest(&self, lo: i64, hi: i64) -> Rest {
        let ends = [self.weight * lo, self.weight * hi];
        Rest {
            lo: self.rest.lo + ends[0].min(ends[1]),
            hi: self.rest.hi + ends[0].max(ends[1]),
            factor: self.rest.factor.gcd(&self.weight),
            has_guard: self.rest.has_guard || self.guard_holds.contains(&true),
        }
    }

    /// Whether the later layers may suffer if the variable falls, and if it rises.
    pub fn locks(&self, before: i64) -> (bool, bool) {
        let is_last = self.rest.factor == 0 && !self.rest.has_guard;
        if is_last || before == SATISFIED {
            return (false, false);
        }
        let is_two_sided = self.relation != Relation::AtMost && self.weight != 0;
        let [at_zero, at_one] = self.guard_holds;
        (is_two_sided || self.weight < 0 || at_one, is_two_sided || self.weight > 0 || at_zero)
    }

    /// Narrows the values to those with which the row can still hold.
    pub fn narrow(&self, before: i64, values: &mut Span) {
        let is_guarded = self.rest.has_guard || self.guard_holds.contains(&true);
        if before == SATISFIED || is_guarded || self.relation == Relation::Differ {
            return;
        }
        values.at_most(self.weight, -(before + self.rest.lo));
        if self.relation == Relation::Equal {
            values.at_most(-self.weight, before + self.rest.hi);
        }
    }

    /// The row's total once the variable has `value`; nothing if the row cannot hold.
    pub fn after(&self, before: i64, value: i64) -> Option<i64> {
        if before == SATISFIED || self.guard_holds[usize::from(value == 1)] {
            return Some(SATISFIED);
        }
        let Rest { lo, hi, factor, has_guard } = self.rest;
        let total = before + self.weight * value;
        let (least, most) = (total + lo, total + hi);
        let misses_zero = || least > 0 || most < 0 || (factor > 1 && total % factor != 0);
        let is_zero = least == 0 && most == 0;
        let (sure, hopeless) = match self.relation {
            Relation::Equal => (is_zero, misses_zero()),
            Relation::Differ => (misses_zero(), is_zero),
            _ => (most <= 0, least > 0),
        };
        match (sure, hopeless) {
            (true, _) => Some(SATISFIED),
            (_, true) if !has_guard => None,
            // All the totals that only a guard can save are alike.
            (_, true) if self.relation != Relation::Differ => Some(1 - lo),
            _ => Some(total),
        }
    }
}
