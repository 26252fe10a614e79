//! Lists the solutions of small sub-models, by propagating and halving domains.

use super::{Conflict, Interval, Propagator};
use crate::flat::{Constraint, Flat, Row, Values, Var};
use crate::model::Rational;

/// A few bounded integers, with rows and constraints that read no other variable.
pub struct SubModel<'a> {
    pub vars: &'a [Var],
    pub rows: Vec<&'a Row>,
    pub constraints: Vec<&'a Constraint>,
}

/// One propagator serves all the sub-models, since making one takes a pass over every variable.
pub struct Enumerator<'a> {
    propagator: Propagator<'a>,
    /// The latest solution's values, among those of the whole model.
    point: Values,
}

impl<'a> Enumerator<'a> {
    /// The `parts` share no variable.
    pub fn new(flat: &Flat, parts: &[SubModel<'a>]) -> Result<Self, Conflict> {
        let rows = parts.iter().flat_map(|part| &part.rows).copied();
        let constraints = parts.iter().flat_map(|part| &part.constraints).copied();
        let propagator = Propagator::over(&flat.domains, rows, constraints, None)?;
        Ok(Self { propagator, point: vec![Rational::ZERO; flat.domains.len()] })
    }

    pub fn ticks(&self) -> u64 {
        self.propagator.store.ticks()
    }

    /// Shows `visit` each solution, in lexicographic order. Nothing if the ticks reach `deadline`
    /// first, or if `visit` returns nothing.
    pub fn each_solution(
        &mut self,
        part: &SubModel,
        deadline: u64,
        visit: &mut impl FnMut(&Values) -> Option<()>,
    ) -> Option<()> {
        if self.ticks() >= deadline {
            return None;
        }
        let store = &self.propagator.store;
        let Some(&var) = part.vars.iter().find(|&&var| store.value(var).is_none()) else {
            return if self.is_at_a_solution(part) { visit(&self.point) } else { Some(()) };
        };
        let (range, mark) = (store.range(var), store.mark());
        let middle = range.lo + range.span() / 2;
        for half in [Interval::at_most(middle), Interval::at_least(middle + 1)] {
            let finished = match self.propagator.assume(var, half) {
                Ok(()) => self.each_solution(part, deadline, visit),
                Err(Conflict) => Some(()),
            };
            self.propagator.undo(mark);
            finished?;
        }
        Some(())
    }

    /// Propagation may have stopped short, so the point is checked exactly.
    fn is_at_a_solution(&mut self, part: &SubModel) -> bool {
        for &var in part.vars {
            self.point[var.0] = self.propagator.store.range(var).lo.into();
        }
        part.rows.iter().all(|row| row.holds(&self.point))
            && part.constraints.iter().all(|constraint| constraint.holds(&self.point))
    }
}
