//! Pure CNF, solved by varisat.

mod circuits;
mod clauses;
mod counters;
mod dimacs;
mod encoder;
mod estimate;
mod ladder;
mod proof;
mod sum;
mod varisat_solver;

pub use dimacs::dimacs;
pub use proof::refute;
pub use varisat_solver::Varisat;

use crate::options::{Card, IntEncoding};

/// varisat cannot be asked, so `Cargo.toml` pins this exact version.
pub const VERSION: &str = "varisat 0.2.2";

#[derive(Clone, Copy, Debug, Default)]
pub struct Encoding {
    pub card: Card,
    pub int: IntEncoding,
}
