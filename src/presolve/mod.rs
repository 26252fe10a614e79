//! Presolve: rewrites a flat model into a smaller one with the same optimum, knowing no problem and
//! no solver (Achterberg and others, "Presolve reductions in mixed integer programming", 2020).
//!
//! `pass.rs` says what a pass is, `passes` holds them, `driver.rs` runs them, and `postsolve.rs`
//! leads from the smaller model's solution back to the original's. `clique.rs` and `replacements.rs`
//! are tools that several passes use.

mod clique;
mod driver;
mod effects;
mod pass;
mod passes;
mod postsolve;
mod replacements;
mod restraint;
#[cfg(test)]
pub mod testing;

pub use driver::{Presolved, Settings, presolve};
pub use effects::Effects;
pub use pass::Level;
pub use passes::PASSES;
pub use postsolve::Postsolve;
