//! Rewrites a flat model into the smaller language of a back end or a file format.

mod big_m;
mod clauses;
mod decompose;

pub use big_m::big_m;
pub use clauses::short_rows_as_clauses;
pub use decompose::{Takes, decompose, growth};
