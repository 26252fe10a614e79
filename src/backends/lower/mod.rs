//! Rewrites a flat model into the smaller language of a back end or a file format.

mod big_m;
mod clauses;
mod decompose;
mod fixed_point;

pub use big_m::big_m;
pub use clauses::short_rows_as_clauses;
pub use decompose::{Takes, decompose, growth};
pub use fixed_point::{FixedPoint, fixed_point};
