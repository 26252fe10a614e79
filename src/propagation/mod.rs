//! Constraint propagation on bounds and small domains (Schulte and Stuckey, "Efficient constraint
//! propagation engines", 2008), for presolve, depth-first search and branch and cut alike.
//!
//! The [`Store`] holds the values that each variable has left. Each row or constraint is a rule
//! that narrows them, and the [`Propagator`] runs the rules that a change wakes until none has more
//! to say. A row or constraint of a flat model that has a real in it is left to the solvers.
//!
//! The [`Enumerator`] lists the solutions of a small part of a model, and [`agents`] cuts such parts out.

pub mod agents;
mod arithmetic;
mod cases;
mod enumerate;
mod globals;
mod interval;
mod linear;
mod propagator;
mod rule;
mod shave;
mod store;
#[cfg(test)]
mod tests;

pub use enumerate::{Enumerator, Next, SubModel};
pub use interval::Interval;
pub use propagator::Propagator;
pub use store::{Conflict, Mark, Store, TICKS_PER_WORK};
