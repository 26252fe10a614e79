//! The tactics that put questions to a SAT or SMT solver.

mod advice;
mod bounding;
mod cores;
mod session;
mod soft_literals;
mod stride;

pub use advice::Advice;
pub use bounding::Bounding;
pub use cores::Cores;
pub use session::{Dialogue, Session};
pub use stride::no_best_value;
