//! From a model to a proved optimum, in the same way on every back end.

mod bisection;
mod budget;
mod components;
mod conditioning;
mod conflict;
mod engine;
mod enumerate;
mod lineup;
mod listener;
mod own_tactics;
mod selection;
mod shares;
mod subproblem;
mod turns;

pub use conflict::minimal_conflict;
pub use enumerate::enumerate;
pub use listener::Listener;
#[cfg(test)]
pub use {engine::Engine, enumerate::List, enumerate::complete};

use std::cell::RefCell;
use std::cmp::Ordering;

use crate::backends::Backend;
use crate::backends::{self, Size};
use crate::flat::{Flat, Values};
use crate::flat::{flatten, flatten_until};
use crate::model::error::{Result, SolveError, rejected};
use crate::model::{Assignment, Model, Objective, Rational};
use crate::presolve::{Level, Presolved, presolve};
use crate::tactics::Options;
use crate::tactics::{Context, Stats};
use engine::Progress;

impl Model {
    /// The best solution, or `None` if there is none.
    ///
    /// The solution has been checked against every constraint and proved optimal.
    pub fn solve(&self) -> Result<Option<Assignment>> {
        self.solve_with(Options::default())
    }

    /// Like [`solve`](Self::solve), with a choice of back end and strategy.
    pub fn solve_with(&self, options: Options) -> Result<Option<Assignment>> {
        solve(self, options, &mut Stats::default(), Listener::default())
    }

    pub(crate) fn has_reals(&self) -> bool {
        self.domains.iter().any(|domain| domain.real)
    }

    /// The flat model as `backend` would encode it, without presolve.
    pub(crate) fn lowered_for(&self, backend: Backend) -> Result<Flat> {
        self.suits(backend)?;
        let mut flat = flatten(self)?;
        backends::adapt(&mut flat, backend, self.grid, None)?;
        Ok(flat)
    }

    fn suits(&self, backend: Backend) -> Result<()> {
        match backend == Backend::Lra && !self.has_reals() {
            true => {
                Err(SolveError::Refused("lra is for real numbers, and the model has none".into()))
            }
            false => Ok(()),
        }
    }
}

pub fn solve(
    model: &Model,
    options: Options,
    stats: &mut Stats,
    listener: Listener,
) -> Result<Option<Assignment>> {
    let shared = RefCell::new(std::mem::take(stats));
    let context = Context { progress: listener.progress, ..Context::new(options, &shared) };
    let outcome = solve_in(model, context, listener);
    *stats = shared.take();
    outcome
}

fn solve_in(model: &Model, context: Context, listener: Listener) -> Result<Option<Assignment>> {
    let options = context.options;
    options.named_backend().map(|backend| model.suits(backend)).transpose()?;
    options.agree()?;
    context.stats().model =
        Size { variables: model.domains.len(), constraints: model.constraints.len() };

    let mut flat =
        context.timed(|stats| &mut stats.build, || flatten_until(model, context.deadline))?;
    context.publish();
    let mut removed = None;
    if options.presolve {
        let presolved = context.timed(|stats| &mut stats.presolve, || presolved(flat, &context));
        context.stats().passes.add(&presolved.effects);
        let Some(smaller) = presolved.flat else {
            context.stats().settle("presolve".into());
            return Ok(None);
        };
        (flat, removed) = (smaller, Some(presolved.postsolve));
    }
    let grid = match options.implied_backend() {
        Some(backend)
            if flat.has_reals() && (options.named_backend().is_some() || !backend.is_smt()) =>
        {
            context.timed(
                |stats| &mut stats.encode,
                || backends::adapt(&mut flat, backend, model.grid, context.deadline),
            )?
        }
        _ => None,
    };
    context.publish();
    let objectives = flat.objectives.clone();
    let in_model_terms = |index: usize, value: Rational| {
        let sign = if model.objectives[index].maximize { -1 } else { 1 };
        let value = value / grid.as_ref().map_or(1, |grid| grid.objective_scale(index));
        value / (sign * removed.as_ref().map_or(1, |removed| removed.objective_scale(index)))
    };
    let lift = |mut values: Values| {
        if let Some(grid) = &grid {
            grid.restore(&mut values);
        }
        if let Some(removed) = &removed {
            values = removed.restore(&values);
        }
        context.timed(|stats| &mut stats.verify, || checked(model, values))
    };

    let wants_solutions = listener.solution.is_some() || context.deadline.is_some();
    let so_far = RefCell::new(SoFar::default());
    let report = |Progress { objective, bound, best, values }: Progress| {
        let [bound, best] = [bound, best].map(|value| Some(in_model_terms(objective, value?)));
        let so_far = &mut *so_far.borrow_mut();
        if let (Some(hear), Some(proved)) = (listener.bound, &bound)
            && objective == 0
            && bound != so_far.bound
        {
            hear(proved);
        }
        let state = best.clone().map(|best| (objective, best));
        if wants_solutions
            && state != so_far.state
            && let Some(Ok(solution)) = values().map(lift)
        {
            so_far.state = state;
            // Undoing presolve can improve a solution, and so overtake the next one.
            if so_far.best.as_ref().is_none_or(|best| costs(model, &solution) < costs(model, best))
            {
                listener.solution.inspect(|hear| hear(&solution));
                so_far.best = Some(solution);
            }
        }
        so_far.bound = if objective == 0 {
            bound.clone()
        } else {
            so_far.best.as_ref().map(|best| best.evaluate(&model.objectives[0].expr))
        };
        if let Some(hear) = listener.progress {
            hear(listener::describe(model, objective, bound, best), &context.stats());
        }
    };
    match engine::Engine::new(flat, context, &report).optimum(wants_solutions) {
        Ok(Some(values)) => {
            let claimed = objectives.iter().enumerate();
            let claimed: Vec<_> =
                claimed.map(|(index, sum)| in_model_terms(index, sum.value(&values))).collect();
            reaching(model, lift(values)?, &claimed, grid.is_some()).map(Some)
        }
        Ok(None) if grid.is_some() => Err(SolveError::Failed(
            "no solution lies on the fixed-point grid; lra can tell if there is one".into(),
        )),
        Err(SolveError::TimedOut { .. }) => {
            let SoFar { best, bound, .. } = so_far.take();
            Err(SolveError::TimedOut { best, bound })
        }
        other => other.map(|_| None),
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

#[derive(Default)]
struct SoFar {
    /// The objective that was being worked on when a solution was last looked at, and its value.
    state: Option<(usize, Rational)>,
    best: Option<Assignment>,
    bound: Option<Rational>,
}

/// The objectives in order, each turned so that less is better.
fn costs(model: &Model, assignment: &Assignment) -> Vec<Rational> {
    let cost = |objective: &Objective| {
        assignment.evaluate(&objective.expr) * if objective.maximize { -1 } else { 1 }
    };
    model.objectives.iter().map(cost).collect()
}

/// Tests a solution against the model as it was written, apart from every pass and encoder.
fn checked(model: &Model, values: Values) -> Result<Assignment> {
    let assignment = Assignment::new(model, values);
    assignment.check(model).map(|()| assignment).map_err(|fault| rejected(&fault))
}

/// Tests that the objectives have the values which the search was about. Undoing presolve can leave
/// a grid, and so beat the best on it.
fn reaching(
    model: &Model,
    assignment: Assignment,
    claimed: &[Rational],
    on_grid: bool,
) -> Result<Assignment> {
    let cost = |(objective, value): (&Objective, &Rational)| {
        value.clone() * if objective.maximize { -1 } else { 1 }
    };
    match costs(model, &assignment).into_iter().cmp(model.objectives.iter().zip(claimed).map(cost))
    {
        Ordering::Equal => Ok(assignment),
        Ordering::Less if on_grid => Ok(assignment),
        _ => Err(rejected("it does not reach the proved optimum")),
    }
}

#[cfg(test)]
mod tests;
