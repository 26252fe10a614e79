//! Write a problem down once, as variables, constraints and objectives, and solve it with Z3,
//! varisat, CaDiCaL, huub or clingo, or with a portfolio of searches and solvers.
//!
//! - To solve one model from your own code, build a [`Model`] and call [`Model::solve`].
//! - To get jamsat's whole command line for a contest problem of your own, implement [`Problem`]
//!   and call [`run`]. That needs the feature `cli`, which is on by default.

// Exports, proofs and statistics have no other caller than the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod backends;
#[cfg(feature = "cli")]
mod cli;
#[cfg(test)]
mod conformance;
#[cfg(feature = "cli")]
mod contest;
mod flat;
#[cfg(feature = "cli")]
mod minizinc;
mod model;
mod portfolio;
mod presolve;
mod propagation;
mod tactics;
#[cfg(feature = "cli")]
mod workers;

pub use backends::{Backend, Card, IntEncoding, Solver, Strategy};
#[cfg(feature = "cli")]
pub use contest::problem::{Decoder, Dice, Formulation, Judge, Problem};
#[cfg(feature = "cli")]
pub use contest::{InputError, Reader};
pub use model::error::SolveError;
pub use model::{Assignment, Bool, Expr, Formula, Integer, IntegerRange, Model, Rational, Var};
pub use model::{all, all_different, any, circuit, element, if_then_else, max, min, sum, table};
pub use model::{cumulative, diffn, disjunctive};
pub use tactics::Options;

/// Runs the command line, with `P` as its one problem.
///
/// Call it from `main` before any thread starts: it forks a process for each worker, and handles
/// Ctrl-C.
///
/// ```no_run
#[doc = include_str!("../examples/knapsack.rs")]
/// ```
#[cfg(feature = "cli")]
pub fn run<P: Problem>() -> std::process::ExitCode {
    cli::main(&[contest::problem::Entry::of::<P>()])
}

/// Runs the examples of the guide as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Guide;

/// The `jamsat` binary itself.
#[doc(hidden)]
#[cfg(feature = "cli")]
pub fn run_catalogue() -> std::process::ExitCode {
    cli::main(&contest::catalogue::catalogue())
}
