//! One way to close a bracket, which can stop and go on, so that several can take turns.

use super::ObjectiveBounds;
use crate::model::error::Result;

/// It works on the bracket's flat model, which has one objective or none.
pub trait Tactic {
    /// What `--stats` calls it.
    fn name(&self) -> String;

    /// Works until the bracket is closed, or about `work` is spent. A unit is about a microsecond,
    /// but is counted and never timed, so that a run repeats. The first call does the setting up:
    /// making a tactic costs nothing, since most never get a turn.
    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook>;
}

/// What a tactic expects of more work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// It is on course to close the bracket, and gets most of the work.
    Confident,
    Promising,
    /// It gets a smaller share of the work.
    Doubtful,
    /// It gets no further turn.
    Spent,
}
