//! What a pass is, and what it works with.

use super::postsolve::Step;
use crate::flat::{Flat, Var};
use crate::model::Domain;
use crate::propagation::{Conflict, Interval};

pub struct Pass {
    /// What `--stats` and `--without` call it.
    pub name: &'static str,
    /// Its line in `--help`.
    pub summary: &'static str,
    /// The levels at which it runs.
    pub levels: &'static [Level],
    pub run: fn(&mut Workspace) -> Outcome,
    /// How often it may run on one model, which keeps presolve's time in step with the model.
    pub most_runs: u32,
    pub then: Then,
}

/// How far presolve may go, which depends on who searches after it. Every level keeps the optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Every solution stays, one for one, as listing them all needs.
    Equivalent,
    /// For a named solver. Solutions that mirror others, or are no better, may go. The solver does the
    /// choosing, so a pass that would leave it nothing to do is taken back.
    Reshape,
    /// For the portfolio. A pass may also choose values itself.
    Decide,
}

/// What follows when a pass has changed the model.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Then {
    /// The next pass; this one runs again in its turn.
    RunAgain,
    /// The next pass; this one waits until another makes a change.
    Wait,
    /// The first pass; this one waits.
    Restart,
}

/// Whether the model changed, unless it has no solution.
pub type Outcome = Result<bool, Conflict>;

/// The model as the passes so far have left it. Variables keep their numbers until the end.
pub struct Workspace {
    pub flat: Flat,
    pub steps: Vec<Step>,
    pub level: Level,
}

impl Workspace {
    /// Work in step with the model, with enough to spare for a small one.
    pub fn budget(&self, per_number: usize) -> Budget {
        Budget(per_number * (self.flat.size() + 100))
    }

    /// Marks a variable that nothing mentions any more, and that a step will give its value.
    pub fn retire(&mut self, var: Var) {
        self.flat.domains[var.0] = Domain::integers(0, 0);
    }
}

/// Work that a pass has left, in numbers looked at.
pub struct Budget(pub usize);

impl Budget {
    /// Whether there was that much left.
    pub fn spend(&mut self, work: usize) -> bool {
        let enough = self.0 >= work;
        self.0 = self.0.saturating_sub(work);
        enough
    }
}

/// Whether `domain` changed in keeping only what lies `within`.
pub fn narrow(domain: &mut Domain, within: Interval) -> Outcome {
    let before = *domain;
    domain.lo = domain.lo.max(within.least());
    domain.hi = domain.hi.into_iter().chain(within.most()).min();
    if domain.is_empty() { Err(Conflict) } else { Ok(*domain != before) }
}

/// Drops the items that are marked, and says if there were any.
pub fn drop_marked<T>(items: &mut Vec<T>, marked: &[bool]) -> bool {
    let (before, mut marks) = (items.len(), marked.iter());
    items.retain(|_| marks.next() != Some(&true));
    items.len() < before
}
