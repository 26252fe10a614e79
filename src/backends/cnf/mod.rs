//! Pure CNF, and the SAT solvers that take it.

mod cadical_solver;
mod circuits;
mod clauses;
mod counters;
mod dimacs;
mod encoder;
mod estimate;
mod integer;
mod ladder;
mod layout;
mod proof;
mod sat;
mod sum;
mod totalizer;
mod values;
mod varisat_solver;

pub use cadical_solver::Cadical;
pub use dimacs::dimacs;
pub use layout::clause_estimate;
pub use proof::refute;
pub use sat::{Answer, Sat, SatSolver};
pub use varisat_solver::Varisat;

use std::time::Instant;

use crate::backends::{Card, IntEncoding};

#[derive(Clone, Copy, Debug, Default)]
pub struct Encoding {
    pub card: Card,
    pub int: IntEncoding,
    /// The encoder gives up at this time.
    pub deadline: Option<Instant>,
}
