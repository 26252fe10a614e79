//! Presolve: rewrites a flat model into a smaller one with the same optimum, knowing no problem and
//! no solver (Achterberg and others, "Presolve reductions in mixed integer programming", 2020).
//!
//! `pass.rs` says what a pass is, `passes.rs` lists them, `driver.rs` runs them, and `postsolve.rs`
//! leads from the smaller model's solution back to the original's.

mod blocks;
mod bounds;
mod clique;
mod dominated;
mod driver;
mod dual;
mod effects;
mod eliminate;
mod generic_point;
mod parallel;
mod parallel_columns;
mod parities;
mod pass;
mod passes;
mod postsolve;
mod replacements;
mod restraint;
mod simplify;
mod substitute;
mod symmetry;
mod tables;
#[cfg(test)]
pub mod testing;
mod value_symmetry;

pub use driver::{Settings, presolve};
pub use effects::Effects;
pub use pass::Level;
pub use passes::PASSES;
pub use postsolve::Postsolve;
