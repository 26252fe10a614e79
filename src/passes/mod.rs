//! Rewrites that know no problem and no solver.

mod big_m;
mod fixed_point;
mod flatten;
mod lazy_rows;
mod linearise;
mod presolve;
mod propagate;
mod substitute;

pub use big_m::big_m;
pub use fixed_point::{FixedPoint, fixed_point};
pub use flatten::flatten;
pub use lazy_rows::LazyRows;
pub use linearise::linearise;
pub use presolve::presolve;
