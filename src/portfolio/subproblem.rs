//! A brief try at a model that a guess has made easier: presolve, and then a turn on each
//! independent part for each tactic that needs no solver.

use std::cell::RefCell;

use super::components::{Component, components};
use super::own_tactics::own_subsolvers;
use super::turns::first_base;
use crate::flat::{Flat, Values};
use crate::model::Rational;
use crate::model::error::Result;
use crate::presolve::{Level, presolve};
use crate::tactics::decomposed::Decomposition;
use crate::tactics::mip::Linearity;
use crate::tactics::{Context, ObjectiveBounds, Outlook};

/// Presolving takes this much work for each number in the model.
pub const PRESOLVE_WORK: u64 = 2;
/// After so many doublings of its work one try would take minutes, and the work must not overflow.
const MOST_DOUBLINGS: u32 = 20;
/// There are few guesses in all, so after one that is decided a search may overspend this many times.
const CREDIT_FOR_GUESSES: u64 = 16;

/// The work that a tactic has been given for its tries, and has spent on them.
#[derive(Default)]
pub struct Allowance {
    granted: u64,
    pub spent: u64,
    /// The tries that settled nothing.
    pub failures: u32,
}

impl Allowance {
    pub fn grant(&mut self, work: u64) {
        self.granted = self.granted.saturating_add(work);
    }

    /// Whether it may spend `work` more, if it may spend `credit` times what it has been given.
    pub fn affords(&self, work: u64, credit: u64) -> bool {
        self.spent + work <= self.granted.saturating_mul(credit)
    }

    /// Each failure doubles the work for the later tries.
    pub fn doubled(&self, work: u64) -> u64 {
        work << self.failures.min(MOST_DOUBLINGS)
    }

    /// The base work of a try at `flat`.
    pub fn round(&self, flat: &Flat) -> u64 {
        self.doubled(first_base(flat))
    }

    /// Tries `flat` for one round, and pays for it.
    pub fn attempt(&mut self, flat: Flat, context: &Context) -> Result<Verdict> {
        let round = self.round(&flat);
        attempt(flat, round, &mut self.spent, context)
    }
}

/// Paces a search that guesses at the objective, with a try for each guess.
#[derive(Default)]
pub struct Guesses {
    pub allowance: Allowance,
    last_was_decided: bool,
}

impl Guesses {
    /// Says whether another is wanted and can be afforded, and if so pays for its presolve.
    pub fn begin_one(&mut self, bounds: &ObjectiveBounds, context: &Context) -> bool {
        let presolving = PRESOLVE_WORK * bounds.flat().size() as u64;
        let credit = if self.last_was_decided { CREDIT_FOR_GUESSES } else { 1 };
        let begins =
            self.allowance.affords(presolving, credit) && !bounds.is_closed() && !context.is_late();
        if begins {
            (context.before_step)(bounds, presolving);
            self.allowance.spent += presolving;
        }
        begins
    }

    pub fn judge(&mut self, has_moved_a_bound: bool) {
        self.last_was_decided = has_moved_a_bound;
        self.allowance.failures += u32::from(!has_moved_a_bound);
    }

    pub fn outlook(&self) -> Outlook {
        match self.allowance.failures {
            _ if self.last_was_decided => Outlook::Confident,
            0 | 1 => Outlook::Promising,
            _ => Outlook::Doubtful,
        }
    }
}

pub enum Verdict {
    /// There is no solution.
    Refuted,
    /// The best solution that was found, and a value that the objective cannot go below.
    Open { best: Option<Values>, bound: Option<Rational> },
}

/// The parts share the base work of one `round`. What they spend is added to `spent`.
fn attempt(flat: Flat, round: u64, spent: &mut u64, context: &Context) -> Result<Verdict> {
    let Context { options, deadline, .. } = *context;
    let has_objective = !flat.objectives.is_empty();
    let presolved = presolve(flat, &options.presolve_settings(Level::Decide, deadline));
    let Some(rest) = presolved.flat else { return Ok(Verdict::Refuted) };
    // Their time is the caller's, and their bounds are not the model's.
    let unreported = RefCell::default();
    let context = Context { deadline, ..Context::new(options, &unreported) };

    let mut best = Some(vec![Rational::ZERO; rest.domains.len()]);
    let mut bound = Some(Rational::ZERO);
    let size = rest.size().max(1) as u64;
    let parts =
        if options.uses("components") { components(rest) } else { vec![Component::entire(rest)] };
    for Component { flat, vars } in parts {
        let work = round.saturating_mul(flat.size() as u64).div_ceil(size);
        let copy = Decomposition::of(&flat);
        let mut bounds = ObjectiveBounds::new(&flat);
        if flat.domains.is_empty() {
            bounds.offer(Vec::new());
        }
        for mut subsolver in own_subsolvers(&flat, copy.as_ref(), Linearity::of(&flat), &context) {
            if !bounds.is_closed() && !context.is_late() {
                *spent += subsolver.take_share(&mut bounds, work, &context)?;
            }
        }
        let least = match (bounds.is_closed(), bounds.best_value()) {
            (true, None) => return Ok(Verdict::Refuted),
            (true, optimum) => optimum,
            // Its proofs are about what beats its best solution, which lies above them.
            (false, _) => bounds.bound(),
        };
        bound = bound.zip(least).map(|(total, least)| total + least);
        best = best.zip(bounds.into_best()).map(|(mut whole, part)| {
            vars.iter().zip(part).for_each(|(var, value)| whole[var.0] = value);
            whole
        });
    }
    let scale = if has_objective { presolved.postsolve.objective_scale(0) } else { 1 };
    let best = best.map(|values| presolved.postsolve.restore(&values));
    Ok(Verdict::Open { best, bound: bound.map(|bound| bound / scale) })
}
