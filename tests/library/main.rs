//! The library, as a program that depends on the crate meets it.

mod constraints;
mod edges;
mod layout;
mod links;
mod mistakes;
mod notation;
mod search;
mod sizes;

use jamsat::{Assignment, Backend, Expr, Model, Options, SolveError};

fn on(backend: Backend) -> Options {
    Options::default().backend(backend).presolve(false)
}

fn refusal(model: &Model, options: Options) -> String {
    match model.solve_with(options) {
        Err(SolveError::Refused(reason)) => reason,
        other => panic!("expected a refusal, not {other:?}"),
    }
}

#[track_caller]
fn solved(model: &Model) -> Assignment {
    model.solve().unwrap().expect("there is a solution")
}

/// Checks the best value of `objective` on each back end that needs nothing installed.
#[track_caller]
fn assert_optimum(model: &Model, objective: impl Into<Expr>, best: i128) {
    let objective = objective.into();
    let named = [Backend::Lia, Backend::Bv, Backend::Cnf, Backend::Lcg].map(on);
    for options in named.into_iter().chain([Options::default()]) {
        let found = model.solve_with(options).unwrap().map(|values| values.int(&objective));
        assert_eq!(found, Some(best), "{options:?}");
    }
}
