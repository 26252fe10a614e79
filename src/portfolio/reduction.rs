//! From a model to the flat one that is searched, and from that one's solutions and bounds back.

use super::verify::{checked, reaching};
use crate::backends;
use crate::flat::{FixedPoint, Flat, Linear, Values, flatten_until};
use crate::model::error::Result;
use crate::model::{Assignment, Model, Rational};
use crate::presolve::{Level, Postsolve, Presolved, presolve};
use crate::tactics::Context;

/// The way back to `model`.
pub struct Reduction<'a> {
    pub model: &'a Model,
    pub context: Context<'a>,
    postsolve: Option<Postsolve>,
    /// Where reals were put on a grid, for a solver that has none.
    grid: Option<FixedPoint>,
    /// Those of the flat model.
    objectives: Vec<Linear>,
}

impl<'a> Reduction<'a> {
    /// Flattens and presolves. Nothing, if presolve finds that there is no solution.
    pub fn of(model: &'a Model, context: Context<'a>) -> Result<Option<(Flat, Self)>> {
        let Context { options, deadline, .. } = context;
        let mut flat =
            context.timed(|stats| &mut stats.build, || flatten_until(model, deadline))?;
        context.publish();
        let mut postsolve = None;
        if options.presolve {
            let presolved =
                context.timed(|stats| &mut stats.presolve, || presolved(flat, &context));
            context.stats().passes.add(&presolved.effects);
            let Some(smaller) = presolved.flat else { return Ok(None) };
            (flat, postsolve) = (smaller, Some(presolved.postsolve));
        }
        let mut grid = None;
        if let Some(backend) = options.implied_backend()
            && flat.has_reals()
            && (options.named_backend().is_some() || !backend.is_smt())
        {
            let adapt = || backends::adapt(&mut flat, backend, model.grid, deadline);
            grid = context.timed(|stats| &mut stats.encode, adapt)?;
        }
        context.publish();
        let objectives = flat.objectives.clone();
        Ok(Some((flat, Self { model, context, postsolve, grid, objectives })))
    }

    pub fn is_on_grid(&self) -> bool {
        self.grid.is_some()
    }

    /// The value of the model's objective at `index`, for that of the flat one.
    pub fn objective_value(&self, index: usize, value: Rational) -> Rational {
        let sign = if self.model.objectives[index].maximize { -1 } else { 1 };
        let by_grid = self.grid.as_ref().map_or(1, |grid| grid.objective_scale(index));
        let by_presolve = self.postsolve.as_ref().map_or(1, |it| it.objective_scale(index));
        value / by_grid / (sign * by_presolve)
    }

    /// The model's solution for one of the flat model, checked.
    pub fn solution(&self, mut values: Values) -> Result<Assignment> {
        if let Some(grid) = &self.grid {
            grid.restore(&mut values);
        }
        if let Some(postsolve) = &self.postsolve {
            values = postsolve.restore(&values);
        }
        self.context.timed(|stats| &mut stats.verify, || checked(self.model, values))
    }

    /// The same for an optimum, whose objectives must keep their values.
    pub fn optimum(&self, values: Values) -> Result<Assignment> {
        let claim =
            |(index, sum): (usize, &Linear)| self.objective_value(index, sum.value(&values));
        let claimed: Vec<_> = self.objectives.iter().enumerate().map(claim).collect();
        reaching(self.model, self.solution(values)?, &claimed, self.is_on_grid())
    }
}

/// Presolve stops short of the answer for a named solver. It goes on only if that would leave a
/// variable unbounded, for a solver that could then only refuse the model.
fn presolved(flat: Flat, context: &Context) -> Presolved {
    let options = context.options;
    let at = |level, flat| presolve(flat, &options.presolve_settings(level, context.deadline));
    if !options.solver_decides() {
        return at(Level::Decide, flat);
    }
    let needs_bounds =
        options.implied_backend().is_some_and(|backend| !backend.language().unbounded);
    let unbounded = (needs_bounds && !flat.is_finite()).then(|| flat.clone());
    let restrained = at(Level::Reshape, flat);
    match (unbounded, &restrained.flat) {
        (Some(original), Some(rest)) if !rest.is_finite() => at(Level::Equivalent, original),
        _ => restrained,
    }
}
