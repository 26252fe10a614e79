//! Rewrites that know no problem and no solver.

mod blocks;
mod bounds;
mod clique;
mod colours;
mod columns;
mod dominated;
mod driver;
mod dual;
mod effects;
mod eliminate;
mod lists;
mod parallel;
mod parities;
mod pass;
mod passes;
mod postsolve;
mod replacements;
mod simplify;
mod substitute;
mod symmetry;
mod tables;
mod tabulate;
#[cfg(test)]
pub mod testing;

pub use driver::{Settings, presolve};
pub use effects::Effects;
pub use pass::Level;
pub use passes::PASSES;
