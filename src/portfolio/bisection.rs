//! Binary search on the answer (as in Hochbaum and Shmoys, "Using dual approximation algorithms for
//! scheduling problems", 1987), with a presolve for each guess.
//!
//! It suits an objective that is a ceiling, such as a deadline. Once that is a number, a row such as
//! `rate · load ≤ deadline` is a mere bound, and a condition on the deadline is true or false. What
//! is left is often easy for one of the other tactics, when the whole model is easy for none.

use super::subproblem::{Guesses, Verdict};
use crate::flat::{Flat, Var};
use crate::model::Domain;
use crate::model::error::{Result, exact};
use crate::propagation::{Conflict, Propagator, TICKS_PER_WORK};
use crate::tactics::{Context, ObjectiveBounds, Outlook, Tactic};

/// The other tactics soon try every value of a ceiling with a smaller range.
const NARROWEST_RANGE: i128 = 16;
/// Shaving may take this many times the work of the tactics' round.
const SHAVING_SHARE: u64 = 32;

pub struct Bisection<'a> {
    context: Context<'a>,
    guesses: Guesses,
    /// The shaved domains of the last guess that had a solution. Every later guess is tighter.
    domains: Option<Vec<Domain>>,
}

impl<'a> Bisection<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Self { context, guesses: Guesses::default(), domains: None }
    }

    /// Whether `flat` has a solution with the ceiling at `height`.
    fn decide(&mut self, flat: &Flat, ceiling: Var, height: i128) -> Result<Verdict> {
        let round = self.guesses.allowance.round(flat);
        let mut fixed = flat.clone();
        if let Some(domains) = &self.domains {
            fixed.domains.clone_from(domains);
        }
        fixed.domains[ceiling.0] = Domain::integers(height, height);
        fixed.objectives.clear();
        if self.shave(&mut fixed, SHAVING_SHARE * round).is_err() {
            return Ok(Verdict::Refuted);
        }
        let shaved = fixed.domains.clone();
        let verdict = self.guesses.allowance.attempt(fixed, &self.context)?;
        if let Verdict::Open { best: Some(_), .. } = verdict {
            self.domains = Some(shaved);
        }
        Ok(verdict)
    }

    fn shave(&mut self, flat: &mut Flat, work: u64) -> std::result::Result<(), Conflict> {
        let mut propagator = Propagator::new(flat, None)?;
        let outcome = propagator.shave(work.saturating_mul(TICKS_PER_WORK));
        self.guesses.allowance.spent += propagator.store.ticks() / TICKS_PER_WORK;
        flat.domains = propagator.store.narrowed(&flat.domains);
        outcome
    }
}

impl Tactic for Bisection<'_> {
    fn name(&self) -> String {
        "bisection".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        let (flat, objective) = (bounds.flat(), bounds.objective().clone());
        let is_wide = |var: &Var| flat.extent(*var).is_ok_and(|(_, span)| span > NARROWEST_RANGE);
        let Some(ceiling) = bounds.ceiling().filter(is_wide) else { return Ok(Outlook::Spent) };
        self.guesses.allowance.grant(work);
        while self.guesses.begin_one(bounds, &self.context) {
            let guess = exact(bounds.midpoint().or(objective.end(true, &flat.domains)))?;
            let height = exact(guess.checked_sub(objective.constant))? / objective.weight(ceiling);
            let changes = bounds.changes();
            match self.decide(flat, ceiling, height)? {
                Verdict::Open { best, .. } => _ = best.map(|values| bounds.offer(values)),
                Verdict::Refuted => bounds.raise_above(guess.into()),
            }
            self.guesses.judge(bounds.changes() > changes);
        }
        Ok(self.guesses.outlook())
    }
}
