//! How to work out a bucket's table: for each entry, the least cost over the variable's values.
//!
//! A recipe names no variable of the model, so the like links of a chain can share one.

use std::ops::Range;

use itertools::Itertools;
use smallvec::SmallVec;

use crate::flat::{Constraint, Relation, Var};
use crate::model::Rational;
use crate::tactics::dp::span::Span;

/// How far the objective lies above the least that the domains allow it.
pub type Cost = u64;
pub const IMPOSSIBLE: Cost = Cost::MAX;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Recipe {
    /// The variable's domain, and its weight in the objective.
    pub values: Span,
    pub price: i64,
    /// The lengths of the table's axes. Neighbouring entries lie along the first.
    pub shape: Vec<usize>,
    /// Each factor has a range of these.
    pub operands: Vec<Operand>,
    pub rows: Vec<(Relation, Range<usize>)>,
    pub checks: Vec<Check>,
    pub lookups: Vec<Lookup>,
    pub nanos_per_entry: u64,
}

/// `weight · variable + rest`, where the rest depends only on the entry.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Operand {
    pub weight: i64,
    pub at_first_entry: i64,
    /// How much it grows with a step along each axis.
    pub slopes: Vec<i64>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Check {
    /// Its variables are the numbers of its own operands.
    pub constraint: Constraint,
    pub operands: Range<usize>,
    /// The bucket's variable, if it is the constraint's result.
    pub result: Option<Var>,
}

/// An earlier table, with an operand for each of its axes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Lookup {
    pub table: usize,
    pub shape: Vec<usize>,
    pub operands: Range<usize>,
}

/// Reads an earlier table at one value of the variable after another.
#[derive(Clone, Copy)]
struct Run<'a> {
    table: &'a [Cost],
    entry: usize,
    stride: isize,
}

/// A recipe at one of its entries.
pub struct Cursor<'a> {
    recipe: &'a Recipe,
    tables: &'a [Vec<Cost>],
    rests: Vec<i64>,
    /// The values that rows forbid.
    holes: Vec<i64>,
}

impl Recipe {
    pub fn entries(&self) -> usize {
        self.shape.iter().fold(1, |entries, &length| entries.saturating_mul(length))
    }

    /// Adds `count` entries to its `table`, from the `earlier` ones.
    pub fn fill(&self, table: &mut Vec<Cost>, count: usize, earlier: &[Vec<Cost>]) {
        let (end, line) = (table.len() + count, self.shape.first().copied().unwrap_or(1));
        let steps = self.operands.iter().map(|it| it.slopes.first().copied().unwrap_or(0));
        let steps = steps.collect_vec();
        while table.len() < end {
            let mut cursor = self.at(table.len(), earlier);
            for _ in 0..(line - table.len() % line).min(end - table.len()) {
                table.push(cursor.least_cost(self.values));
                cursor.rests.iter_mut().zip(&steps).for_each(|(rest, step)| *rest += step);
            }
        }
    }

    pub fn at<'a>(&'a self, mut entry: usize, tables: &'a [Vec<Cost>]) -> Cursor<'a> {
        let mut rests = self.operands.iter().map(|operand| operand.at_first_entry).collect_vec();
        for (axis, &length) in self.shape.iter().enumerate() {
            let place = (entry % length) as i64;
            entry /= length;
            for (rest, operand) in rests.iter_mut().zip(&self.operands) {
                *rest += place * operand.slopes[axis];
            }
        }
        Cursor { recipe: self, tables, rests, holes: Vec::new() }
    }

    fn own_cost(&self, value: i64) -> Cost {
        let cheapest = if self.price < 0 { self.values.hi } else { self.values.lo };
        (self.price * (value - cheapest)) as Cost
    }
}

impl<'a> Cursor<'a> {
    /// The least value that gives the entry its cost, and the entry that each lookup then reads.
    pub fn best_value(mut self) -> (i64, Vec<usize>) {
        let Span { mut lo, mut hi } = self.recipe.values;
        let least = self.least_cost(self.recipe.values);
        while lo < hi {
            let middle = lo + (hi - lo) / 2;
            if self.least_cost(Span { lo, hi: middle }) == least {
                hi = middle;
            } else {
                lo = middle + 1;
            }
        }
        (lo, self.recipe.lookups.iter().map(|lookup| self.run(lookup, lo).entry).collect())
    }

    fn least_cost(&mut self, values: Span) -> Cost {
        let Some(Span { mut lo, hi }) = self.candidates(values) else { return IMPOSSIBLE };
        let mut least = IMPOSSIBLE;
        self.holes.sort_unstable();
        for &hole in self.holes.iter().chain(&[hi + 1]) {
            if lo < hole.min(hi + 1) {
                least = least.min(self.least_between(lo, hi.min(hole - 1)));
            }
            lo = lo.max(hole + 1);
        }
        least
    }

    /// Narrows the values to those that the rows allow and the tables have, and lists the holes.
    fn candidates(&mut self, mut span: Span) -> Option<Span> {
        let recipe = self.recipe;
        self.holes.clear();
        for (relation, operands) in &recipe.rows {
            self.apply_row(*relation, operands.clone(), &mut span);
        }
        for lookup in &recipe.lookups {
            for (operand, &length) in lookup.operands.clone().zip(&lookup.shape) {
                let (weight, rest) = self.operand(operand);
                span.at_most(-weight, rest);
                span.at_most(weight, length as i64 - 1 - rest);
            }
        }
        for check in &recipe.checks {
            if let Some(result) = check.result {
                let value = check.constraint.outcome(result, &self.arguments(check, 0))?;
                span.equal(1, value.to_integer()?.try_into().ok()?);
            }
        }
        (span.lo <= span.hi).then_some(span)
    }

    fn apply_row(&mut self, relation: Relation, operands: Range<usize>, span: &mut Span) {
        // If the variable guards the row: its one value for which the row must hold.
        let mut unguarded = None;
        for guard in operands.start + 1..operands.end {
            match self.operand(guard) {
                (0, 0) => {}
                (0, _) => return,
                (_, value) if unguarded.is_some_and(|other| other != value) => return,
                (_, value) => unguarded = Some(value),
            }
        }
        let (weight, rest) = self.operand(operands.start);
        match (unguarded, relation) {
            (Some(value), _) if relation.holds(&(weight * value + rest), &0) => {}
            (Some(value), _) => self.holes.push(value),
            (None, Relation::AtMost) => span.at_most(weight, -rest),
            (None, Relation::Below) => span.at_most(weight, -rest - 1),
            (None, Relation::Equal) => span.equal(weight, -rest),
            (None, Relation::Differ) if weight == 0 => span.at_most(0, rest.abs() - 1),
            (None, Relation::Differ) if rest % weight == 0 => self.holes.push(-rest / weight),
            (None, Relation::Differ) => {}
        }
    }

    /// Over values that all satisfy the rows, and have an entry in each table.
    fn least_between(&self, lo: i64, hi: i64) -> Cost {
        let Recipe { lookups, checks, .. } = self.recipe;
        let run = |lookup| self.run(lookup, lo);
        match &lookups[..] {
            [] if checks.is_empty() => self.recipe.own_cost(lo).min(self.recipe.own_cost(hi)),
            // With a fixed number of runs, the loop keeps them in registers.
            [one] if checks.is_empty() => self.scan(lo, hi, [run(one)], |_| true),
            [one, other] if checks.is_empty() => {
                self.scan(lo, hi, [run(one), run(other)], |_| true)
            }
            _ => {
                let runs: SmallVec<[Run; 4]> = lookups.iter().map(run).collect();
                let holds = |it: &Check, value| it.constraint.holds(&self.arguments(it, value));
                self.scan(lo, hi, runs, |value| checks.iter().all(|check| holds(check, value)))
            }
        }
    }

    fn scan(
        &self,
        lo: i64,
        hi: i64,
        mut runs: impl AsMut<[Run<'a>]>,
        is_allowed: impl Fn(i64) -> bool,
    ) -> Cost {
        let (mut least, mut own_cost) = (IMPOSSIBLE, self.recipe.own_cost(lo));
        for value in lo..hi + 1 {
            let mut cost = own_cost;
            for run in runs.as_mut() {
                cost = cost.saturating_add(run.table[run.entry]);
                run.entry = run.entry.wrapping_add_signed(run.stride);
            }
            if cost < least && is_allowed(value) {
                least = cost;
            }
            own_cost = own_cost.wrapping_add_signed(self.recipe.price);
        }
        least
    }

    fn run(&self, lookup: &Lookup, first_value: i64) -> Run<'a> {
        let (mut entry, mut stride, mut distance) = (0, 0_i64, 1);
        for (operand, &length) in lookup.operands.clone().zip(&lookup.shape) {
            let (weight, rest) = self.operand(operand);
            entry += distance * (weight * first_value + rest);
            // It saturates only where no second value has an entry.
            stride = stride.saturating_add(weight.saturating_mul(distance));
            distance *= length as i64;
        }
        Run { table: &self.tables[lookup.table], entry: entry as usize, stride: stride as isize }
    }

    /// Its weight for the variable, and the rest of it.
    fn operand(&self, number: usize) -> (i64, i64) {
        (self.recipe.operands[number].weight, self.rests[number])
    }

    fn arguments(&self, check: &Check, value: i64) -> SmallVec<[Rational; 4]> {
        let argument = |(weight, rest): (i64, i64)| i128::from(weight * value + rest).into();
        check.operands.clone().map(|number| argument(self.operand(number))).collect()
    }
}
