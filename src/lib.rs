//! Write a problem down once, as variables, constraints and objectives, and solve it with Z3,
//! varisat or clingo.
//!
//! - To solve one model from your own code, build a [`Model`] and call [`Model::solve`].
//! - To get jamsat's whole command line for a contest problem of your own, implement [`Problem`]
//!   and call [`run`].

mod backends;
mod catalogue;
mod cli;
#[cfg(test)]
mod conformance;
mod contest;
mod error;
mod flat;
mod frontier;
mod lower;
mod matching;
mod minizinc;
mod model;
mod options;
mod passes;
mod problem;
mod propagation;
mod relaxation;
mod repair;
mod run;
mod search;
mod sorting;
mod workers;

use std::process::ExitCode;

pub use contest::{InputError, Reader};
pub use error::SolveError;
pub use model::{Assignment, Bool, Expr, Formula, Integer, IntegerRange, Model, Rational, Var};
pub use model::{all, all_different, any, circuit, element, if_then_else, max, min, sum, table};
pub use options::{Backend, Card, IntEncoding, Options, Solver, Strategy};
pub use problem::{Decoder, Dice, Formulation, Judge, Problem};

/// Runs the command line, with `P` as its one problem.
///
/// Call it from `main` before any thread starts: it forks a process for each worker, and handles
/// Ctrl-C.
///
/// ```no_run
#[doc = include_str!("../examples/knapsack.rs")]
/// ```
pub fn run<P: Problem>() -> ExitCode {
    cli::main(&[problem::Entry::of::<P>()])
}

/// Runs the examples of the guide as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Guide;

/// The `jamsat` binary itself.
#[doc(hidden)]
pub fn run_catalogue() -> ExitCode {
    cli::main(&catalogue::catalogue())
}
