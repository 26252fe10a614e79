//! What a pass is, and the list of them.

use std::ops::BitOr;

use serde::{Deserialize, Serialize};

use super::postsolve::Step;
use super::{
    blocks, bounds, colours, columns, dominated, dual, eliminate, parallel, parities, simplify,
    substitute, symmetry, tables, tabulate,
};
use crate::flat::{Flat, Var};
use crate::model::Domain;
use crate::propagation::{Conflict, Interval};

pub struct Pass {
    pub name: &'static str,
    pub run: fn(&mut Workspace) -> Outcome,
    /// How often it may run on one model.
    pub runs: u32,
    pub then: Then,
}

/// What follows when a pass has changed the model.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Then {
    /// The next pass; this one runs again in its turn.
    Continue,
    /// The next pass; this one has nothing to add until another makes a change.
    Rest,
    /// The first pass; this one rests.
    Restart,
}

/// Whether the model changed, unless it has no solution.
pub type Outcome = Result<bool, Conflict>;

/// In the order they run. The first follows every change, and cannot be switched off.
pub const PASSES: [Pass; 17] = [
    Pass::new("simplify", simplify::run, 1),
    Pass::new("tables", tables::run, 3),
    // Before `substitute`, which would take the short ones apart.
    Pass::new("parities", parities::run, 2).then(Then::Rest),
    Pass::new("objective", substitute::objective, 1),
    Pass::new("blocks", blocks::run, 3),
    Pass::new("substitute", substitute::run, 8),
    // Fixed variables shorten equations, which must go before later passes make literals of them.
    Pass::new("bounds", bounds::run, 16).then(Then::Restart),
    Pass::new("tabulate", tabulate::run, 1),
    Pass::new("relax", dual::relax_maxima, 3),
    Pass::new("converses", dual::drop_converses, 2).then(Then::Rest),
    Pass::new("dominated", dominated::run, 2).then(Then::Rest),
    Pass::new("parallel", parallel::run, 4).then(Then::Rest),
    Pass::new("colours", colours::run, 3),
    Pass::new("symmetry", symmetry::run, 1),
    Pass::new("dual", dual::fix, 8),
    Pass::new("columns", columns::run, 1),
    Pass::new("eliminate", eliminate::run, 1),
];

impl Pass {
    const fn new(name: &'static str, run: fn(&mut Workspace) -> Outcome, runs: u32) -> Self {
        Self { name, run, runs, then: Then::Continue }
    }

    const fn then(self, then: Then) -> Self {
        Self { then, ..self }
    }
}

/// What the search does before or beside a solver, and can be switched off in the same way.
const LATER: [&str; 8] =
    ["components", "dive", "sweep", "relaxation", "frontier", "matching", "repair", "halving"];

/// Some of the passes, by name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct PassSet(u32);

impl PassSet {
    /// The names of the passes that can be switched off.
    pub fn names() -> impl Iterator<Item = &'static str> {
        PASSES[1..].iter().map(|pass| pass.name).chain(LATER)
    }

    /// The set of just this pass, if there is one.
    pub fn named(name: &str) -> Option<Self> {
        Self::names().position(|known| known == name).map(|place| Self(2 << place))
    }

    pub fn has(self, name: &str) -> bool {
        self != Self::default() && Self::named(name).is_some_and(|pass| self.0 & pass.0 != 0)
    }
}

impl BitOr for PassSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The model as the passes so far have left it. Variables keep their numbers until the end.
pub struct Workspace {
    pub flat: Flat,
    pub steps: Vec<Step>,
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
