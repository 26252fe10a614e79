//! Large neighbourhood search: Shaw, "Using constraint programming and local search methods to solve
//! vehicle routing problems" (1998).
//!
//! Most of the best solution is assumed, and the solver gets a short while to find a better one by
//! changing the rest. A neighbourhood that is searched to its end makes the next of its kind larger,
//! and one that is not makes it smaller.

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;

use crate::backends::lcg::Hidden;
use crate::backends::{Budget, Reply};
use crate::flat::{Flat, Linear, Lists, Lit, Relation, Row, Values, Var};
use crate::model::error::{Result, rejected};
use crate::model::{Domain, Rational};
use crate::tactics::strategies::Dialogue;
use crate::tactics::{Context, ObjectiveBounds};

/// One neighbourhood gets this much work, and more in a large model, where assuming takes longer.
/// The tests' models are too small to last through a usual round.
const WORK_PER_ROUND: u64 = if cfg!(test) { 300 } else { 10_000 };
const FIRST_FRACTION: f64 = 0.2;
const GROWTH: f64 = 1.2;

/// How the variables that may change are picked.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Scattered,
    /// A run in the model's order, such as some rows of an array.
    Consecutive,
    /// Those that constraints tie most closely to one of them.
    Connected,
    /// Those with values near one another: the items of a few bins, or the tasks of one period.
    Alike,
    /// The same, but the others may fall, so that a schedule can close up behind the period.
    AlikeOrLower,
}

pub struct NeighbourhoodSearch {
    /// The variables that the others follow from, as far as can be told.
    decisions: Vec<Var>,
    is_decision: Vec<bool>,
    /// The variables of each row and constraint, and the reverse.
    scopes: Lists<Var>,
    mentions: Lists<usize>,
    /// The rows that put hidden times in order. Those times cannot be kept, so their order is.
    orders: Vec<Row>,
    /// Each with the fraction of the decisions that it sets free.
    kinds: Vec<(Kind, f64)>,
    rounds: usize,
    /// A value of the objective, and the literal that asks for less.
    goal: Option<(Rational, Lit)>,
    random: ChaCha8Rng,
}

impl NeighbourhoodSearch {
    pub fn least_work(flat: &Flat) -> u64 {
        2 * work_per_round(flat)
    }

    pub fn new(flat: &Flat, hidden: &Hidden, seed: u64) -> Self {
        let scopes = flat.scopes().enumerate();
        let pairs = scopes.flat_map(|(scope, vars)| vars.into_iter().map(move |var| (scope, var)));
        let pairs = pairs.collect_vec();
        let orders = hidden.orders(flat).cloned().collect_vec();
        let mut is_decision = decisions(flat);
        for var in orders.iter().flat_map(|row| row.sum.vars()).filter(|&var| hidden.contains(var))
        {
            is_decision[var.0] = true;
        }
        let decisions = flat.vars().filter(|var| is_decision[var.0]).collect_vec();
        let mut kinds = vec![Kind::Connected, Kind::Consecutive, Kind::Scattered];
        let integers = decisions.iter().filter(|var| flat.domains[var.0] != Domain::BOOLEAN);
        if 2 * integers.count() > decisions.len() {
            kinds.extend([Kind::Alike, Kind::AlikeOrLower]);
        }
        Self {
            decisions,
            is_decision,
            orders,
            mentions: Lists::new(flat.domains.len(), pairs.iter().map(|&(at, var)| (var.0, at))),
            scopes: Lists::new(flat.rows.len() + flat.constraints.len(), pairs),
            kinds: kinds.into_iter().map(|kind| (kind, FIRST_FRACTION)).collect(),
            rounds: 0,
            goal: None,
            random: ChaCha8Rng::seed_from_u64(seed),
        }
    }

    /// Says whether it found a better solution.
    pub fn run(
        &mut self,
        dialogue: &mut Dialogue,
        bounds: &mut ObjectiveBounds,
        budget: &mut Budget,
        context: &Context,
    ) -> Result<bool> {
        let (changes, allowed) = (bounds.changes(), work_per_round(bounds.flat()));
        while !budget.is_spent() && !bounds.is_closed() && !self.decisions.is_empty() {
            (context.before_step)(bounds, allowed);
            let Some((best, value)) = bounds.best().zip(bounds.best_value()) else { break };
            let goal = match self.goal.take() {
                Some((known, goal)) if known == *value => goal,
                _ => {
                    dialogue.guard(bounds.flat().cap(bounds.objective(), value, true)?, context)?
                }
            };
            self.goal = Some((value.clone(), goal));
            let turn = self.rounds % self.kinds.len();
            self.rounds += 1;
            let kept = self.kept(self.kinds[turn], best);
            let mut brief = Budget { work: Some(allowed), ..*budget };
            let lcg = dialogue.lcg().expect("the session is on lcg");
            let reply = lcg.solve_within(&kept, goal, &mut brief)?;
            budget.charge(1 + allowed - brief.work.unwrap_or(0) + self.decisions.len() as u64 / 8);
            let fraction = &mut self.kinds[turn].1;
            match reply {
                Reply::Refuted(_) => *fraction = (*fraction * GROWTH).min(1.0),
                Reply::Undecided => *fraction /= GROWTH,
                Reply::Found(mut values) => {
                    values.truncate(bounds.flat().domains.len());
                    if !bounds.offer(values) {
                        return Err(rejected("it breaks a constraint or a bound"));
                    }
                }
            }
        }
        Ok(bounds.changes() > changes)
    }

    /// The decisions that are not set free, each with the least and greatest value left to it.
    fn kept(&mut self, (kind, fraction): (Kind, f64), best: &Values) -> Vec<(Var, i128, i128)> {
        let value = |var: Var| best[var.0].to_integer().expect("lcg has no reals");
        let mut order = self.decisions.clone();
        let free = ((order.len() as f64 * fraction).ceil() as usize).min(order.len());
        let start = self.random.random_range(0..order.len());
        match kind {
            Kind::Scattered => order.shuffle(&mut self.random),
            Kind::Consecutive => order.rotate_left(start),
            Kind::Connected => {
                let is_free = self.nearest(order[start], free);
                order.sort_by_key(|var| !is_free[var.0]);
            }
            Kind::Alike | Kind::AlikeOrLower => {
                order.shuffle(&mut self.random);
                order.sort_by_cached_key(|&var| value(var));
                order.rotate_left(start);
            }
        }
        let least = |var| if kind == Kind::AlikeOrLower { i128::MIN } else { value(var) };
        let kept = order[free..].iter().sorted_unstable().map(|&var| (var, least(var), value(var)));
        let guards = self.kept_guards(&order[..free], best);
        kept.chain(guards.map(|var| (var, value(var), value(var)))).collect()
    }

    /// The guards of the orders that the best solution obeys, among times that are not `free`.
    fn kept_guards(&self, free: &[Var], best: &Values) -> impl Iterator<Item = Var> {
        let free = FxHashSet::from_iter(free);
        let is_kept = move |row: &&Row| {
            !row.vars().any(|var| free.contains(&var))
                && !row.unless.iter().any(|lit| lit.holds(best))
        };
        self.orders.iter().filter(is_kept).flat_map(|row| &row.unless).map(|lit| lit.var)
    }

    /// Marks the variables that a random walk outwards from `centre` meets, up to `count` decisions.
    fn nearest(&mut self, centre: Var, mut count: usize) -> Vec<bool> {
        let mut reached = vec![false; self.is_decision.len()];
        let mut opened = FxHashSet::default();
        let mut frontier = vec![centre];
        while count > 0 && !frontier.is_empty() {
            let var = frontier.swap_remove(self.random.random_range(0..frontier.len()));
            if std::mem::replace(&mut reached[var.0], true) {
                continue;
            }
            count -= usize::from(self.is_decision[var.0]);
            for &scope in self.mentions.of(var.0).iter().filter(|&&scope| opened.insert(scope)) {
                // A long row says little about any two of its variables.
                let vars = self.scopes.of(scope);
                frontier.extend(vars.iter().filter(|_| vars.len() <= self.decisions.len() / 4 + 3));
            }
        }
        reached
    }
}

fn work_per_round(flat: &Flat) -> u64 {
    WORK_PER_ROUND + flat.size() as u64 / 4
}

/// Marks the variables that the model branches on, or else all that do not look defined. Helpers
/// are numbered after what defines them.
fn decisions(flat: &Flat) -> Vec<bool> {
    let mut is_decision = vec![flat.search.phases.is_empty(); flat.domains.len()];
    for var in flat.search.phases.iter().flat_map(|phase| &phase.sums).flat_map(Linear::vars) {
        is_decision[var.0] = true;
    }
    if flat.search.phases.is_empty() {
        for var in flat.rows.iter().filter_map(|row| defined_by(row, &flat.domains)) {
            is_decision[var.0] = false;
        }
        for constraint in &flat.constraints {
            for var in constraint.bare_vars().into_iter().filter(|&var| constraint.defines(var)) {
                is_decision[var.0] = false;
            }
        }
    }
    // If only a few integers have a price, they are costs, which must move for anything to improve.
    let priced = flat.objectives.iter().flat_map(Linear::vars);
    let priced = priced.filter(|var| is_decision[var.0] && flat.domains[var.0] != Domain::BOOLEAN);
    let priced = priced.collect_vec();
    if 2 * priced.len() <= is_decision.iter().filter(|&&is| is).count() {
        priced.into_iter().for_each(|var| is_decision[var.0] = false);
    }
    is_decision
}

/// The last variable of a row, if it is one that the row switches on or gives a value to.
fn defined_by(row: &Row, domains: &[Domain]) -> Option<Var> {
    let last = row.vars().max()?;
    let is_defined = match row.sum.weight(last) {
        0 => row.unless.len() <= 3 || !row.sum.terms.is_empty(),
        _ => row.relation == Relation::Equal && domains[last.0] != Domain::BOOLEAN,
    };
    is_defined.then_some(last)
}
