//! Literals for the values of an integer, and membership in a set of them.

use itertools::Itertools;

use super::Decomposer;
use crate::flat::{Constraint, Linear, Lit, Relation, Var};
use crate::model::Domain;
use crate::model::error::{Result, exact, in_time};

impl Decomposer<'_> {
    pub(super) fn learn_holes(&mut self) {
        for constraint in &self.pending {
            if let Constraint::Member { var, values, holds: None } = constraint {
                self.allowed.insert(*var, values.clone());
            }
        }
    }

    pub(super) fn can_be(&self, var: Var, value: i128) -> bool {
        self.flat.domains[var.0].contains(value)
            && self.allowed.get(&var).is_none_or(|values| values.binary_search(&value).is_ok())
    }

    /// At most how many values `var` has; nothing for a real or an unbounded integer.
    pub(super) fn value_count(&self, var: Var) -> Option<usize> {
        let domain = self.flat.domains[var.0];
        let span = domain.finite().and_then(|(lo, hi)| usize::try_from(hi.abs_diff(lo)).ok());
        let listed = self.allowed.get(&var).map(Vec::len);
        let counts = span.map(|span| span.saturating_add(1)).into_iter().chain(listed);
        counts.min().filter(|_| !domain.real)
    }

    /// Each value of `var` with its literal. It must have few values.
    pub(super) fn spell(&mut self, var: Var) -> Result<Vec<(i128, Lit)>> {
        if let Some(known) = self.spelt.get(&var) {
            return Ok(known.clone());
        }
        let values = match self.allowed.get(&var) {
            Some(values) => values.clone(),
            None => exact(self.flat.domains[var.0].finite()).map(|(lo, hi)| lo..=hi)?.collect(),
        };
        self.spell_as(var, &values)
    }

    /// Requires `var` to have one of the ascending `values`, and gives each its literal.
    pub(super) fn spell_as(&mut self, var: Var, values: &[i128]) -> Result<Vec<(i128, Lit)>> {
        let values = values.iter().copied().filter(|&value| self.can_be(var, value)).collect_vec();
        let spelling: Vec<(i128, Lit)> = values
            .iter()
            .map(|&value| Ok((value, self.literal(var, value)?)))
            .collect::<Result<_>>()?;
        if self.spelt.get(&var).is_none_or(|known| known.len() > spelling.len()) {
            // With this clause, "the literal implies the value" is enough to tie the two.
            self.clause(spelling.iter().map(|&(_, lit)| lit));
            for (value, lit) in self.spelt.insert(var, spelling.clone()).unwrap_or_default() {
                if values.binary_search(&value).is_err() {
                    self.clause([!lit]);
                }
            }
            self.allowed.insert(var, values);
        }
        Ok(spelling)
    }

    fn literal(&mut self, var: Var, value: i128) -> Result<Lit> {
        in_time(self.deadline)?;
        if self.flat.domains[var.0] == Domain::BOOLEAN {
            return Ok(Lit { var, positive: value == 1 });
        }
        if let Some(known) = self.literals.get(var, value) {
            return Ok(known);
        }
        let lit = self.flag("is");
        self.literals.insert(var, value, lit);
        if self.takes.value_literals {
            self.flat.constraints.push(Constraint::Member {
                var,
                values: vec![value],
                holds: Some(lit),
            });
        } else {
            self.flat.require_equal(&[!lit], var, &value.into())?;
        }
        Ok(lit)
    }

    pub(super) fn member(&mut self, var: Var, values: &[i128], holds: Option<Lit>) -> Result<()> {
        let domain = self.flat.domains[var.0];
        let runs =
            values.iter().filter(|&&value| domain.contains(value)).map(|&value| (value, value));
        let runs = runs
            .coalesce(
                |run, next| {
                    if run.1 + 1 == next.0 { Ok((run.0, next.1)) } else { Err((run, next)) }
                },
            )
            .collect_vec();

        let outside = Vec::from_iter(holds.map(|lit| !lit));
        match runs.first().zip(runs.last()) {
            Some((first, last)) => {
                self.at_most(&outside, first.0.into(), &var.into())?;
                self.at_most(&outside, var.into(), &last.1.into())?;
            }
            None => self.clause(outside.clone()),
        }
        for (below, above) in runs.iter().tuple_windows() {
            self.avoid(&outside, var, (below.1 + 1, above.0 - 1))?;
        }
        match holds {
            Some(inside) => runs.iter().try_for_each(|&run| self.avoid(&[inside], var, run)),
            None => Ok(()),
        }
    }

    /// Keeps `var` out of a run of values, unless one of the literals holds.
    fn avoid(&mut self, unless: &[Lit], var: Var, (first, last): (i128, i128)) -> Result<()> {
        let past_first = Linear::from(var).minus(&first.into())?;
        if first == last {
            return self.flat.require(unless, past_first, Relation::Differ);
        }
        let before_last = Linear::from(last).minus(&var.into())?;
        self.either(unless, [past_first, before_last], Relation::Below)
    }
}
