//! Makes huub's variables, sharing a literal wherever two of the model's mean the same.

use std::hash::BuildHasher;
use std::num::NonZero;
use std::time::Instant;

use huub::Set;
use huub::actions::{IntDecisionActions, PostingActions};
use huub::solver::{IntLitMeaning, LiteralStrategy};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::domains::{Range, View};
use super::meter::{SAMPLING, Sampler};
use super::{Bool, Int, Lcg};
use crate::flat::{Constraint, Flat, Lit, Var};
use crate::model::Domain;
use crate::model::error::{Result, in_time};

/// An integer with more values gets a literal for a bound only when the search meets that bound.
pub const MOST_EAGER_VALUES: i64 = 255;
/// A seed reverses the value that is tried first for one variable in this many.
const SHAKEN: u64 = 7;

impl Lcg {
    /// Gives each variable its view. No range may be empty. The integers come before any lazy
    /// literal, as huub needs.
    pub(super) fn declare(
        &mut self,
        flat: &Flat,
        ranges: &[Range],
        views: &[View],
        seed: u64,
        deadline: Option<Instant>,
    ) -> Result<()> {
        let shaken =
            |var: Var| seed != 0 && FxBuildHasher.hash_one((seed, var)).is_multiple_of(SHAKEN);
        let mut high_first: Vec<bool> = flat.vars().map(shaken).collect();
        for &(var, weight) in flat.objectives.iter().flat_map(|sum| &sum.terms) {
            high_first[var.0] = weight < 0;
        }
        // A Boolean waits until it is known whether it only names a literal of an integer.
        let mut waiting: Vec<bool> = flat.domains.iter().map(|&it| it == Domain::BOOLEAN).collect();
        let mut is_view = vec![false; ranges.len()];
        for view in views {
            (waiting[view.var.0], waiting[view.base.0], is_view[view.var.0]) = (false, false, true);
        }
        for var in 0..ranges.len() {
            waiting[var] &= ranges[var].count() == 2;
            if self.precedences.hidden.contains(Var(var)) {
                self.precedences.declare(Var(var), ranges[var].lo, ranges[var].hi);
            } else if !waiting[var] && !is_view[var] {
                // Each may need thousands of literals.
                in_time(deadline)?;
                self.views[var] = self.integer(&ranges[var], high_first[var]);
            }
        }
        self.is_lazy = ranges.iter().map(|range| !is_eager(range)).collect();
        for &View { var, base, scale, offset, .. } in views {
            self.is_lazy[var.0] = self.is_lazy[base.0];
            self.views[var.0] = scaled(self.views[base.0], scale) + offset;
        }
        for (lit, meaning) in self.named_literals(flat, &waiting) {
            if std::mem::take(&mut waiting[lit.var.0]) {
                self.views[lit.var.0] = if lit.positive { meaning } else { !meaning }.into();
            }
        }
        for var in (0..ranges.len()).filter(|&var| waiting[var]) {
            self.views[var] = self.integer(&ranges[var], high_first[var]);
        }
        Ok(())
    }

    /// A new literal, which is tried false first.
    pub(super) fn boolean(&mut self) -> Bool {
        let lit = !Bool::from(self.solver.new_bool_decision());
        self.literals += 1;
        self.sample.extend(self.literals.is_multiple_of(SAMPLING).then_some(lit));
        lit
    }

    pub(super) fn watch_sample(&mut self) {
        let (sample, meter) = (std::mem::take(&mut self.sample), self.meter.clone());
        self.solver.add_propagator(Box::new(Sampler { sample, meter }));
    }

    /// The `waiting` literals that hold exactly when a literal of some other variable does.
    fn named_literals(&mut self, flat: &Flat, waiting: &[bool]) -> Vec<(Lit, Bool)> {
        let (mut named, mut clauses) = (Vec::new(), FxHashSet::default());
        for row in &flat.rows {
            if let (&[guard], &[(var, _)]) = (&row.unless[..], &row.sum.terms[..])
                && waiting[guard.var.0]
                && !waiting[var.0]
                && !self.precedences.hidden.contains(var)
            {
                let comparison = self.comparison(row);
                if clauses.contains(&(!guard, !comparison)) {
                    named.push((!guard, comparison));
                }
                clauses.insert((guard, comparison));
            }
        }
        for constraint in &flat.constraints {
            if let Constraint::Member { var, values, holds: Some(lit) } = constraint
                && let [value] = values[..]
                && !waiting[var.0]
            {
                named.push((*lit, self.equals(*var, value)));
            }
        }
        named
    }

    /// A new variable, whose greatest value is tried first if `high_first`, and else its least.
    fn integer(&mut self, range: &Range, high_first: bool) -> Int {
        // CaDiCaL tries `true` first. That is the high value of two, and else it means "less than".
        let sign = if high_first == (range.count() == 2) { 1 } else { -1 };
        let values: Set<i64> = match &range.listed {
            Some(values) if sign == 1 => Set::from_sorted_elements(values.iter().copied()),
            Some(values) => Set::from_sorted_elements(values.iter().rev().map(|value| -value)),
            None if sign == 1 => (range.lo..=range.hi).into(),
            None => (-range.hi..=-range.lo).into(),
        };
        let is_eager = is_eager(range);
        let strategy = |eager| if eager { LiteralStrategy::Eager } else { LiteralStrategy::Lazy };
        let decision = self.solver.new_int_decision(values.clone());
        let view = decision
            .order_literals(strategy(is_eager))
            .direct_literals(strategy(range.by_value))
            .view();
        for value in values.iter().flatten().skip(1).take_while(|_| is_eager) {
            self.literals += 1;
            if self.literals.is_multiple_of(SAMPLING) {
                self.sample.push(view.lit(&mut self.solver, IntLitMeaning::Less(value)));
                if range.by_value {
                    self.sample.push(view.lit(&mut self.solver, IntLitMeaning::Eq(value)));
                }
            }
        }
        scaled(view, sign)
    }
}

fn is_eager(range: &Range) -> bool {
    range.by_value || range.count() <= MOST_EAGER_VALUES
}

pub fn scaled(view: Int, factor: i64) -> Int {
    NonZero::new(factor).map_or(0.into(), |factor| view * factor)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::error::SolveError;

    #[test]
    fn the_deadline_holds_while_variables_are_made() {
        let flat = Flat { domains: vec![Domain::integers(0, 9)], ..Flat::default() };
        let opened = Lcg::open(&flat, Default::default(), 0, Some(Instant::now()));
        assert!(matches!(opened, Err(SolveError::TimedOut { .. })));
    }
}
