//! Answer set programs, solved by the clingo program.

mod clingo;
mod program;

pub use clingo::{Clingo, version};
pub use program::Program;
