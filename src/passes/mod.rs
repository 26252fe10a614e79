//! Rewrites that know no problem and no solver.

mod blocks;
mod bounds;
mod clique;
mod colours;
mod columns;
mod dominated;
mod dual;
mod effects;
mod eliminate;
mod flatten;
mod lists;
mod parallel;
mod parities;
mod pass;
mod presolve;
mod replacements;
mod simplify;
mod substitute;
mod symmetry;
mod tables;
mod tabulate;
#[cfg(test)]
pub mod testing;
mod undo;

pub use effects::Effects;
pub use flatten::flatten;
pub use pass::PassSet;
pub use presolve::presolve;
