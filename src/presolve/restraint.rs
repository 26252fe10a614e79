//! Keeps presolve short of the answer, when a named solver is to find it.
//!
//! Sound reasoning can settle a whole model: propagation may fix every variable, or show that there
//! is no solution. A pass that does so is taken back, and the solver gets the model as it was.

use itertools::Itertools;

use super::pass::{Level, Pass, Workspace};
use crate::flat::{Flat, Var};

/// Runs passes that can be taken back.
#[derive(Default)]
pub struct Restraint {
    /// The model as it is now, if it has been copied since it last changed.
    copy: Option<Flat>,
}

impl Restraint {
    /// Whether the pass changed the model; nothing if it went too far, and was taken back.
    pub fn run(&mut self, pass: &Pass, space: &mut Workspace) -> Option<bool> {
        let before = self.copy.take().unwrap_or_else(|| space.flat.clone());
        let steps = space.steps.len();
        // A new shape may be as small as one count in one row. What merely draws conclusions must
        // leave the solver some to draw.
        let fewest_open = if pass.levels.contains(&Level::Equivalent) { 2 } else { 1 };
        match (pass.run)(space) {
            Ok(false) => {
                self.copy = Some(before);
                Some(false)
            }
            Ok(true) if links(&space.flat, fewest_open) => Some(true),
            _ => {
                space.flat = before;
                space.steps.truncate(steps);
                None
            }
        }
    }
}

/// Whether some row or constraint reads that many variables that are not fixed.
fn links(flat: &Flat, count: usize) -> bool {
    let is_open = |var: &Var| flat.domains[var.0].fixed().is_none();
    flat.requirements().any(|it| it.vars().filter(is_open).unique().nth(count - 1).is_some())
}
