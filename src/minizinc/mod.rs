//! MiniZinc: its FlatZinc as a model, and its compiler as a source of problems.

mod flatzinc;
pub mod library;
mod ray;
mod solving;
mod translate;

pub use solving::{Ending, Failure, Solution, solve};
