//! From a model to a proved optimum, in the same way on every back end.

mod bracket;
mod conflict;
mod lazy_rows;
mod session;
mod stats;
mod stride;
mod tactic;

pub use bracket::Bracket;
pub use conflict::minimal_conflict;
pub use stats::{Stats, timed};
pub use tactic::{Outlook, Tactic};

use crate::backends::{self, Size, cnf::Encoding};
use crate::error::{Result, SolveError};
use crate::flat::Flat;
use crate::model::{Assignment, Model, Rational};
use crate::options::{Backend, Options, Strategy};
use crate::passes::{flatten, presolve};
use lazy_rows::LazyRows;
use session::Session;

/// Hears, in words, each improvement in what is known about the objective.
pub type Watcher<'a> = &'a dyn Fn(String);

impl Model {
    /// The best solution, or `None` if there is none, found by Z3.
    ///
    /// The solution has been checked against every constraint and proved optimal.
    pub fn solve(&self) -> Result<Option<Assignment>> {
        self.solve_with(Options::default())
    }

    /// Like [`solve`](Self::solve), with a choice of back end and strategy.
    pub fn solve_with(&self, options: Options) -> Result<Option<Assignment>> {
        solve(self, options, &mut Stats::default(), None)
    }

    pub(crate) fn has_reals(&self) -> bool {
        self.domains.iter().any(|domain| domain.real)
    }

    /// The flat model as `backend` would encode it, without presolve.
    pub(crate) fn lowered_for(&self, backend: Backend) -> Result<Flat> {
        self.suits(backend)?;
        let mut flat = flatten(self)?;
        backends::adapt(&mut flat, backend, self.grid)?;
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

impl Options {
    pub(crate) fn encoding(&self) -> Encoding {
        Encoding { card: self.card, int: self.int }
    }
}

pub fn solve(
    model: &Model,
    options: Options,
    stats: &mut Stats,
    watcher: Option<Watcher>,
) -> Result<Option<Assignment>> {
    let backend =
        options.backend.unwrap_or(if model.has_reals() { Backend::Lra } else { Backend::Lia });
    let strategy =
        options.strategy.or(backend.strategies().first().copied()).unwrap_or(Strategy::Binary);
    model.suits(backend)?;
    backend.runs(strategy)?;
    stats.model = Size { variables: model.domains.len(), constraints: model.constraints.len() };

    let mut flat = timed(&mut stats.build, || flatten(model))?;
    let mut removed = None;
    if options.presolve {
        removed = timed(&mut stats.presolve, || presolve(&mut flat))?;
        if removed.is_none() {
            return Ok(None);
        }
    }
    let grid = timed(&mut stats.encode, || backends::adapt(&mut flat, backend, model.grid))?;
    let lazy = match options.presolve {
        true => timed(&mut stats.presolve, || LazyRows::hold_back(&mut flat)),
        false => LazyRows::default(),
    };

    // The search minimises, on the grid if there is one.
    let in_model_terms = |index: usize, value: &Rational| {
        let sign = if model.objectives[index].maximize { -1 } else { 1 };
        value / &(sign * grid.as_ref().map_or(1, |grid| grid.objective_scale(index))).into()
    };
    let report = |index: usize, bound: Option<&Rational>, best: Option<&Rational>| {
        let [bound, best] =
            [bound, best].map(|value| value.map(|value| in_model_terms(index, value)));
        watcher.inspect(|watcher| watcher(describe(model, index, bound, best)));
    };
    let found = match options.presolve && flat.domains.is_empty() {
        true => Some(Vec::new()),
        false => {
            let solver =
                timed(&mut stats.encode, || backends::open(&flat, backend, options.encoding()))?;
            Session::new(&flat, solver, lazy, stats)?
                .optimum(strategy, watcher.is_some().then_some(&report))?
        }
    };
    let Some(mut values) = found else {
        return match grid {
            Some(_) => Err(SolveError::Failed(
                "no solution lies on the fixed-point grid; lra can tell if there is one".into(),
            )),
            None => Ok(None),
        };
    };

    let proved: Vec<Rational> = flat
        .objectives
        .iter()
        .enumerate()
        .map(|(index, sum)| in_model_terms(index, &sum.value(&values)))
        .collect();
    if let Some(grid) = &grid {
        grid.restore(&mut values);
    }
    if let Some(removed) = &removed {
        values = removed.restore(&values);
    }
    values.truncate(model.domains.len());
    timed(&mut stats.verify, || checked(model, Assignment(values), &proved)).map(Some)
}

/// Tests a solution against the model as it was written, apart from every pass and encoder.
fn checked(model: &Model, assignment: Assignment, proved: &[Rational]) -> Result<Assignment> {
    let reached = model.objectives.iter().map(|objective| assignment.evaluate(&objective.expr));
    let fault = match assignment.check(model) {
        Ok(()) if reached.eq(proved.iter().cloned()) => return Ok(assignment),
        Ok(()) => "it does not reach the proved optimum".into(),
        Err(fault) => fault,
    };
    Err(SolveError::Failed(format!("the solver's solution was rejected: {fault}")))
}

fn describe(
    model: &Model,
    index: usize,
    bound: Option<Rational>,
    best: Option<Rational>,
) -> String {
    let number = |value: Rational| {
        if value.to_integer().is_some() { value.to_string() } else { value.decimal(9) }
    };
    let objective = match model.objectives.len() {
        1 => "the objective".into(),
        count => format!("objective {} of {count}", index + 1),
    };
    let side = if model.objectives[index].maximize { "at most" } else { "at least" };
    let bound =
        bound.map_or("has no known bound".into(), |bound| format!("is {side} {}", number(bound)));
    let best = best.map_or("no solution was found yet".into(), |best| {
        format!("the best solution found has {}", number(best))
    });
    format!("{objective} {bound}, and {best}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_solution_short_of_the_proved_optimum_is_rejected() {
        let mut m = Model::new();
        let x = m.int("x", 0..=5);
        m.maximize(x);
        assert!(checked(&m, Assignment(vec![5.into()]), &[5.into()]).is_ok());
        assert!(checked(&m, Assignment(vec![4.into()]), &[5.into()]).is_err());
        assert!(checked(&m, Assignment(vec![6.into()]), &[6.into()]).is_err());
    }
}
