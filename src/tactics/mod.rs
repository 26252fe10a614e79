//! The ways to find solutions and to prove bounds. Each is a [`Tactic`]; the portfolio decides which
//! of them run, and when.
//!
//! Each folder here holds one method: `strategies` and `learning` put questions to a solver, and the
//! others need none. The single files are what they share, above all the [`ObjectiveBounds`].

pub mod assignment;
mod bounds;
mod context;
pub mod decomposed;
pub mod dfs;
pub mod dp;
pub mod learning;
pub mod local_search;
pub mod mip;
mod options;
mod pins;
pub mod sequencing;
mod stats;
pub mod strategies;
mod switches;
mod tactic;
#[cfg(test)]
pub mod testing;

pub use bounds::ObjectiveBounds;
pub use context::{Context, Watcher};
pub use options::Options;
pub use stats::{Stats, timed};
pub use switches::{FORMER_NAMES, Without, switches};
pub use tactic::{Outlook, Tactic};
