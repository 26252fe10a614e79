//! Narrows the integers of a flat model to what its constraints leave possible, and searches on
//! that. Whatever has a real in it is left to the solvers.

mod arithmetic;
mod globals;
mod interval;
mod linear;
mod probe;
mod propagator;
mod rule;
mod store;
#[cfg(test)]
mod tests;

pub use interval::Interval;
pub use probe::probe;
pub use propagator::Propagator;
pub use store::{Conflict, Mark, Store};
