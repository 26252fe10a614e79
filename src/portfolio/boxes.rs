//! Iterative deepening on the objective (Korf, "Depth-first iterative-deepening", 1985), for wide ranges.
//!
//! Integers may range over billions and yet cost something for each step away from where they belong. Under a
//! low cap on the objective, propagation then leaves each a small *box* of values, which suits the tactics that
//! list values. The cap rises until the box holds a solution that is within it.

use super::subproblem::{Guesses, Verdict};
use crate::flat::Flat;
use crate::model::error::{Result, exact};
use crate::model::{Domain, Rational};
use crate::propagation::{Interval, Propagator};
use crate::tactics::{Context, ObjectiveBounds, Outlook, Tactic};

/// A box has no range wider than this, and the model must have a far wider one.
const WIDEST_IN_A_BOX: i128 = if cfg!(test) { 8 } else { 1 << 12 };
const NARROWEST_MODEL: i128 = if cfg!(test) { 8 } else { 1 << 16 };
/// Each cap lies this many times as far above the bound as the last.
const GROWTH: i128 = 4;

pub struct Boxes<'a> {
    context: Context<'a>,
    guesses: Guesses,
    /// How far the next cap lies above the bound, in steps of the objective.
    reach: i128,
}

impl<'a> Boxes<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Self { context, guesses: Guesses::default(), reach: GROWTH }
    }

    /// Says whether the cap left a box, or nothing at all.
    fn search_within(&mut self, cap: i128, bounds: &mut ObjectiveBounds) -> Result<bool> {
        let (flat, objective) = (bounds.flat(), &bounds.flat().objectives[0]);
        let on_terms = exact(cap.checked_sub(objective.constant))?;
        let verdict = match Propagator::domains_within(flat, objective, Some(on_terms)) {
            Err(_) => Verdict::Refuted,
            Ok(domains) if widest(&domains) > WIDEST_IN_A_BOX => return Ok(false),
            Ok(domains) => {
                self.guesses.allowance.attempt(Flat { domains, ..flat.clone() }, &self.context)?
            }
        };
        match verdict {
            Verdict::Open { best, bound } => {
                if let Some(values) = best {
                    bounds.offer(values);
                }
                match bound {
                    Some(bound) if bound > Rational::from(cap) => bounds.raise_above(cap.into()),
                    bound => bound.into_iter().for_each(|bound| bounds.raise(bound)),
                }
            }
            Verdict::Refuted => bounds.raise_above(cap.into()),
        }
        Ok(true)
    }
}

fn widest(domains: &[Domain]) -> i128 {
    domains.iter().map(|&domain| Interval::from(domain).span()).max().unwrap_or(0)
}

impl Tactic for Boxes<'_> {
    fn name(&self) -> String {
        "boxes".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        let flat = bounds.flat();
        if !flat.has_objective() || flat.has_reals() || widest(&flat.domains) <= NARROWEST_MODEL {
            return Ok(Outlook::Spent);
        }
        self.guesses.allowance.grant(work);
        while self.guesses.begin_one(bounds, &self.context) {
            let (Some(bound), Some(step)) =
                (bounds.bound().and_then(Rational::to_integer), bounds.step())
            else {
                return Ok(Outlook::Spent);
            };
            let cap = bound.saturating_add(step.saturating_mul(self.reach));
            let cap = bounds.cutoff().map_or(cap, |cutoff| cutoff.min(cap));
            if !self.search_within(cap, bounds)? {
                return Ok(Outlook::Spent);
            }
            let is_passed = bounds.bound() > Some(&cap.into());
            self.reach = self.reach.saturating_mul(if is_passed { GROWTH } else { 1 });
            // A cap that is passed says nothing of how far the optimum is, so it earns no credit.
            self.guesses.allowance.failures += u32::from(!is_passed);
        }
        Ok(self.guesses.outlook())
    }
}
