//! The values that each variable has left, and a trail that takes changes back.
//!
//! It also counts work, a tick for each look at a variable, so that no rule has to.

use std::cell::Cell;

use super::Interval;
use super::interval::OPEN;
use crate::flat::{Linear, Lit, Var};
use crate::model::Domain;

/// About a microsecond.
pub const TICKS_PER_WORK: u64 = 190;
/// A change is written to the trail, and later undone.
const TICKS_PER_CHANGE: usize = 4;

/// No solution is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict;

pub type Narrowed = Result<(), Conflict>;

/// A state to go back to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark(pub(super) usize);

/// The missing values among a variable's first 128. Later ones can only be removed at an end.
#[derive(Clone, Copy)]
struct Holes {
    first: i128,
    bits: u128,
}

impl Holes {
    fn bit(self, value: i128) -> u128 {
        value.checked_sub(self.first).filter(|at| (0..128).contains(at)).map_or(0, |at| 1 << at)
    }

    fn has(self, value: i128) -> bool {
        self.bits != 0 && self.bits & self.bit(value) != 0
    }

    /// The bits that stand for values in `range`.
    fn window(self, range: Interval) -> u128 {
        let from = |value: i128| {
            let skipped = value.saturating_sub(self.first).clamp(0, 128);
            u128::MAX.unbounded_shl(skipped as u32)
        };
        from(range.lo) & !from(range.hi.saturating_add(1))
    }
}

pub(super) struct Change {
    pub var: Var,
    pub before: Interval,
    holes_before: u128,
}

pub struct Store {
    ranges: Vec<Interval>,
    holes: Vec<Holes>,
    pub(super) trail: Vec<Change>,
    /// Which variables are reals. Inequalities leave their bounds whole numbers.
    reals: Vec<bool>,
    /// Whether inequalities pass over small gains in wide ranges.
    pub(super) is_coarse: bool,
    ticks: Cell<u64>,
}

impl Store {
    pub fn new(domains: &[Domain]) -> Self {
        let ranges: Vec<Interval> = domains.iter().map(|&domain| domain.into()).collect();
        Self {
            holes: ranges.iter().map(|range| Holes { first: range.lo, bits: 0 }).collect(),
            ranges,
            trail: Vec::with_capacity(16),
            reals: domains.iter().map(|domain| domain.real).collect(),
            is_coarse: false,
            ticks: Cell::new(0),
        }
    }

    /// A store for use beside a linear program, which finds small gains by itself, and must be
    /// told of each change.
    pub fn coarse(domains: &[Domain]) -> Self {
        Self { is_coarse: true, ..Self::new(domains) }
    }

    /// The work so far. A tick is a few nanoseconds.
    pub fn ticks(&self) -> u64 {
        self.ticks.get()
    }

    /// Counts work that looks at no variable.
    pub fn charge(&self, ticks: usize) {
        self.ticks.set(self.ticks.get().wrapping_add(ticks as u64));
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.ranges.len()).map(Var)
    }

    pub(super) fn is_real(&self, var: Var) -> bool {
        self.reals[var.0]
    }

    pub fn range(&self, var: Var) -> Interval {
        self.charge(1);
        self.ranges[var.0]
    }

    /// The `domains` that it began with, as they are now.
    pub fn narrowed(&self, domains: &[Domain]) -> Vec<Domain> {
        let narrowed =
            |(range, &domain): (&Interval, &Domain)| match range.least().zip(range.most()) {
                Some((lo, hi)) if !domain.real => Domain::integers(lo, hi),
                _ => domain,
            };
        self.ranges.iter().zip(domains).map(narrowed).collect()
    }

    pub fn value(&self, var: Var) -> Option<i128> {
        self.range(var).fixed()
    }

    pub fn truth(&self, lit: Lit) -> Option<bool> {
        self.value(lit.var).map(|value| (value == 1) == lit.positive)
    }

    pub fn contains(&self, var: Var, value: i128) -> bool {
        self.range(var).contains(value.max(-OPEN)) && !self.holes[var.0].has(value)
    }

    /// How many values `var` could lose, and still have one.
    pub fn spare_values(&self, var: Var) -> i128 {
        let (range, holes) = (self.range(var), self.holes[var.0]);
        let missing = if holes.bits == 0 { 0 } else { holes.bits & holes.window(range) };
        range.span() - i128::from(missing.count_ones())
    }

    /// A bit for each value that `var` has left, counted from its least. It spans fewer than 128.
    pub(super) fn bits(&self, var: Var) -> u128 {
        let (range, holes) = (self.range(var), self.holes[var.0]);
        let skipped = range.lo.saturating_sub(holes.first).min(128) as u32;
        !holes.bits.unbounded_shr(skipped) & u128::MAX >> (127 - range.span())
    }

    pub fn range_of(&self, sum: &Linear) -> Interval {
        self.charge(1 + sum.terms.len());
        if let Some(var) = sum.as_var() {
            return self.range(var);
        }
        let mut total = Interval::point(sum.constant);
        for &(var, weight) in &sum.terms {
            total = total + self.range(var) * weight;
        }
        total
    }

    pub fn narrow(&mut self, var: Var, within: Interval) -> Narrowed {
        let (mut range, holes) = (self.range(var).meet(within), self.holes[var.0]);
        if range == self.ranges[var.0] {
            return Ok(());
        }
        while holes.has(range.lo) {
            range.lo += 1;
        }
        while holes.has(range.hi) {
            range.hi -= 1;
        }
        if range.is_empty() {
            return Err(Conflict);
        }
        self.remember(var);
        self.ranges[var.0] = range;
        Ok(())
    }

    pub fn assign(&mut self, lit: Lit) -> Narrowed {
        self.narrow(lit.var, Interval::point(lit.positive.into()))
    }

    pub fn remove(&mut self, var: Var, value: i128) -> Narrowed {
        let range = self.range(var);
        if range.least() == Some(value) {
            self.narrow(var, Interval::at_least(value + 1))
        } else if range.most() == Some(value) {
            self.narrow(var, Interval::at_most(value - 1))
        } else {
            self.punch(var, self.holes[var.0].bit(value));
            Ok(())
        }
    }

    /// Leaves `var` only those of `values` that it still has.
    pub fn restrict(&mut self, var: Var, values: impl Iterator<Item = i128>) -> Narrowed {
        let (mut hull, mut kept) = (Interval::EMPTY, 0);
        for value in values {
            if self.contains(var, value) {
                hull = hull.hull(Interval::point(value));
                kept |= self.holes[var.0].bit(value);
            }
        }
        self.narrow(var, hull)?;
        self.punch(var, !kept);
        Ok(())
    }

    pub fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    /// The variables narrowed since `mark`, each as often as it was.
    pub fn changed_since(&self, mark: Mark) -> impl Iterator<Item = Var> {
        self.trail[mark.0..].iter().map(|change| change.var)
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        for Change { var, before, holes_before } in self.trail.drain(mark.0..).rev() {
            self.ranges[var.0] = before;
            self.holes[var.0].bits = holes_before;
        }
    }

    /// Makes holes, but only strictly between the ends.
    fn punch(&mut self, var: Var, bits: u128) {
        let (range, holes) = (self.range(var), self.holes[var.0]);
        let inside = range.meet(Interval::new(1 - OPEN, OPEN - 1));
        let inside = Interval { lo: inside.lo + 1, hi: inside.hi - 1 };
        let new = bits & !holes.bits & holes.window(inside);
        if new != 0 {
            self.remember(var);
            self.holes[var.0].bits |= new;
        }
    }

    fn remember(&mut self, var: Var) {
        self.charge(TICKS_PER_CHANGE);
        let (before, holes_before) = (self.ranges[var.0], self.holes[var.0].bits);
        self.trail.push(Change { var, before, holes_before });
    }
}
