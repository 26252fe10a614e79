//! Rewrites that know no problem and no solver.

mod flatten;
mod presolve;
mod propagate;
mod substitute;

pub use flatten::flatten;
pub use presolve::presolve;
