//! Presolve: rewrites a flat model into a smaller one with the same optimum, knowing no problem and
//! no solver (Achterberg and others, "Presolve reductions in mixed integer programming", 2020).
//!
//! `pass.rs` says what a pass is, `passes` holds them, `driver.rs` runs them, and `postsolve.rs`
//! leads from the smaller model's solution back to the original's.

mod driver;
mod effects;
mod pass;
mod passes;
mod postsolve;
mod restraint;
#[cfg(test)]
pub mod testing;

pub use driver::{Presolved, Settings, presolve};
pub use effects::Effects;
pub use pass::Level;
pub use passes::PASSES;
pub use postsolve::Postsolve;
