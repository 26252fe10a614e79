//! One way to find solutions or prove bounds. It can stop and go on, so that several take turns.

use super::ObjectiveBounds;
use crate::model::error::Result;

/// It works on the flat model of the [`ObjectiveBounds`], which has one objective or none.
pub trait Tactic {
    /// What `--stats` calls it. So does `--without`, if it needs no solver.
    fn name(&self) -> String;

    /// Works until the bounds meet, or about `work` is spent. A unit is about a microsecond,
    /// but is counted and never timed, so that a run repeats. The first call does the setting up:
    /// making a tactic costs nothing, since most never get a turn.
    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook>;
}

/// What a tactic expects of more work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// It knows what is left to do, which is worth doing at once, and so it keeps the turn.
    Certain,
    /// It is on course to make the bounds meet, and gets most of the work.
    Confident,
    /// It has no news, and keeps its usual share.
    Promising,
    /// It gets a smaller share of the work.
    Doubtful,
    /// It gets no further turn.
    Spent,
}
