//! From a model to a proved optimum, in the same way on every back end.

mod bisection;
mod boxes;
mod budget;
mod components;
mod conditioning;
mod conflict;
mod engine;
mod enumerate;
mod lineup;
mod listener;
mod own_tactics;
mod parametric;
mod reduction;
mod selection;
mod shares;
mod subproblem;
mod turns;
mod verify;

pub use conflict::minimal_conflict;
pub use enumerate::enumerate;
pub use listener::Listener;
#[cfg(test)]
pub use {engine::Engine, enumerate::List, enumerate::complete};

use std::cell::RefCell;

use crate::backends::{self, Backend, Size};
use crate::flat::{Flat, flatten};
use crate::model::error::{Result, SolveError};
use crate::model::{Assignment, Model};
use crate::tactics::{Context, Options, Stats};
use engine::Progress;
use listener::Reporter;
use reduction::Reduction;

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
    options.check_compatible()?;
    context.stats().model =
        Size { variables: model.domains.len(), constraints: model.constraints.len() };

    let Some((flat, reduction)) = Reduction::of(model, context)? else {
        context.stats().settle("presolve".into());
        return Ok(None);
    };
    let reporter = RefCell::new(Reporter::new(&reduction, listener));
    let report = |progress: Progress| reporter.borrow_mut().report(progress);
    let wants_solutions = reporter.borrow().wants_solutions();
    match engine::Engine::new(flat, context, &report).optimum(wants_solutions) {
        Ok(Some(values)) => reduction.optimum(values).map(Some),
        Ok(None) if reduction.is_on_grid() => Err(SolveError::Failed(
            "no solution lies on the fixed-point grid; lra can tell if there is one".into(),
        )),
        Ok(None) => Ok(None),
        Err(SolveError::TimedOut { .. }) => Err(reporter.into_inner().timed_out()),
        Err(error) => Err(error),
    }
}

#[cfg(test)]
mod tests;
