//! Variables, constraints and objectives, and their exact evaluator. Knows no solver.

mod assignment;
mod combination;
mod debug;
mod domain;
pub(crate) mod error;
mod evaluate;
mod expr;
mod formula;
mod functions;
mod global;
mod identity;
mod integer;
mod macros;
mod methods;
mod node;
mod operators;
mod rational;
mod relation;
mod schedule;
mod search;
mod variables;
mod walk;

use std::fmt::Display;

pub use assignment::Assignment;
pub(crate) use combination::Combination;
pub(crate) use domain::Domain;
pub use expr::{Expr, sum};
pub use formula::{Formula, all, any};
pub use functions::{element, if_then_else, max, min};
pub(crate) use global::Global;
pub use global::{all_different, circuit, table};
pub use integer::{Integer, IntegerRange};
pub(crate) use node::{Atom, Node, Operation};
pub use rational::Rational;
pub(crate) use relation::Relation;
#[cfg(test)]
pub(crate) use schedule::schedule;
pub(crate) use schedule::{Parts, Schedule};
pub use schedule::{cumulative, diffn, disjunctive};
pub(crate) use search::{Phase, Search, ValueChoice, VariableChoice};
pub(crate) use variables::Owners;
pub use variables::{Bool, Var};
pub(crate) use walk::{Inner, Walk};

/// Variables, the constraints on them, and objectives in lexicographic order.
///
/// ```
/// use jamsat::Model;
///
/// let mut m = Model::new();
/// let x = m.int("x", 0..=10);
/// let y = m.int("y", 0..=10);
/// m.require((3 * x + 5 * y).le(22));
/// m.maximize(x * y);
/// m.minimize(x);
/// let best = m.solve()?.expect("x = y = 0 fits");
/// assert_eq!((best.int(x), best.int(y)), (4, 2));
/// # Ok::<(), jamsat::SolveError>(())
/// ```
#[derive(Clone, Default)]
pub struct Model {
    pub(crate) domains: Vec<Domain>,
    pub(crate) owners: Owners,
    pub(crate) constraints: Vec<Formula>,
    pub(crate) objectives: Vec<Objective>,
    pub(crate) search: Search<Var>,
    pub(crate) grid: Option<i128>,
    /// Absent unless a person will read the model, since formatting costs more than solving.
    pub(crate) labels: Option<Labels>,
}

#[derive(Clone)]
pub(crate) struct Objective {
    pub expr: Combination,
    pub maximize: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    pub variables: Vec<String>,
    /// Each fact's position among the constraints, and its wording.
    pub facts: Vec<(usize, String)>,
}

impl Model {
    /// An empty model.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty model that keeps the names of its variables and facts.
    pub(crate) fn labelled() -> Self {
        Self { labels: Some(Labels::default()), ..Self::default() }
    }

    /// Requires `constraint` to hold.
    #[track_caller]
    pub fn require(&mut self, constraint: impl Into<Formula>) {
        self.constraints.push(constraint.into());
        identity::forget_comparison();
    }

    /// Requires a constraint that comes straight from the input. When a case breaks its
    /// statement's guarantee, the error lists a minimal set of facts in conflict by `wording`.
    #[track_caller]
    pub fn fact(&mut self, wording: impl Display, constraint: impl Into<Formula>) {
        if let Some(labels) = &mut self.labels {
            labels.facts.push((self.constraints.len(), wording.to_string()));
        }
        self.require(constraint);
    }

    /// Adds an objective to make small. It only breaks the ties of earlier objectives.
    #[track_caller]
    pub fn minimize(&mut self, objective: impl Into<Expr>) {
        let expr = objective.into().into_combination();
        self.objectives.push(Objective { expr, maximize: false });
    }

    /// Adds an objective to make large. It only breaks the ties of earlier objectives.
    #[track_caller]
    pub fn maximize(&mut self, objective: impl Into<Expr>) {
        let expr = objective.into().into_combination();
        self.objectives.push(Objective { expr, maximize: true });
    }

    /// Lets back ends without reals restrict every real to `places` decimal places.
    /// Call it only if the best such solution is always close enough to the true best.
    pub fn allow_fixed_point(&mut self, places: u8) {
        self.grid = 10_i128.checked_pow(places.into());
    }
}

/// `checked_mul`, but quick for the 64-bit numbers that almost every model has.
#[inline]
pub(crate) fn checked_product(left: i128, right: i128) -> Option<i128> {
    #[cold]
    #[inline(never)]
    fn wide(left: i128, right: i128) -> Option<i128> {
        left.checked_mul(right)
    }
    match (i64::try_from(left), i64::try_from(right)) {
        (Ok(left), Ok(right)) => Some(i128::from(left).wrapping_mul(right.into())),
        _ => wide(left, right),
    }
}
