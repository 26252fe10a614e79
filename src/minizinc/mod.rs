//! MiniZinc: its FlatZinc as a model, and its model files as problems.

pub mod batch;
mod case;
mod compiler;
mod data;
mod directive;
mod flatzinc;
mod folder;
mod instance;
mod interpolation;
mod invocation;
mod judging;
mod layout;
pub mod library;
mod model_file;
mod optional;
mod precedence;
mod printer;
mod ray;
mod recoding;
mod solving;
mod syntax;
mod translate;

pub use compiler::Data;
pub use instance::{Instance, Purpose};
pub use invocation::WARNING;
pub use judging::{Submission, confirm_in_batches};
pub use model_file::{Language, ModelFile, has_extension};
pub use solving::{Ending, Failure, News, Solution, solve};
