//! Parametric search (Dinkelbach, "On nonlinear fractional programming", 1967), for an objective that is a
//! ratio, such as an average, or the worst of several.
//!
//! For a guess g, `top / bottom ≤ g` is the linear `top − g · bottom ≤ 0`. With one ratio, the guess is always
//! just below the best, and minimising that excess gives a much better solution or shows that there is none.
//! With several, the guesses halve the gap. Few fractions can be the optimum, so it ends even on a real.

mod ratios;
#[cfg(test)]
mod tests;

use super::subproblem::{Guesses, Verdict};
use crate::flat::{Flat, Linear};
use crate::model::Rational;
use crate::model::error::{Result, exact};
use crate::tactics::{Context, ObjectiveBounds, Outlook, Tactic};
use ratios::Ratios;

pub struct Parametric<'a> {
    context: Context<'a>,
    guesses: Guesses,
    ratios: Option<Ratios>,
}

impl<'a> Parametric<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Self { context, guesses: Guesses::default(), ratios: None }
    }

    fn attempt(&mut self, flat: Flat) -> Result<Verdict> {
        self.guesses.allowance.attempt(flat, &self.context)
    }

    fn try_a_guess(&mut self, ratios: &Ratios, bounds: &mut ObjectiveBounds) -> Result<()> {
        let (flat, objective) = (bounds.flat(), bounds.objective().clone());
        let (var, weight) = objective.terms[0];
        let height = |value: &Rational| (value.clone() - objective.constant) / weight.abs();
        let below = |height: &Rational| exact(fraction_below(height, ratios.largest_denominator));

        let next_best = bounds.best_value().map(|best| below(&height(best))).transpose()?;
        let middle = match (bounds.bound().map(height), &next_best) {
            (Some(bound), Some(next)) if !ratios.is_single() => {
                Some(below(&((&bound + next) / 2))?).filter(|middle| *middle > bound)
            }
            _ => None,
        };
        let worst = Linear::from(var).times(weight.signum())?.end(true, &flat.domains);
        let guess = middle.or(next_best.clone()).or(worst.map(Rational::from));

        match self.attempt(ratios.within(flat, guess.as_ref())?)? {
            Verdict::Open { best, bound }
                if !ratios.is_single() || bound <= Some(Rational::ZERO) =>
            {
                if let Some(values) = best
                    && let Verdict::Open { best: Some(values), .. } =
                        self.attempt(ratios.around(flat, &values))?
                {
                    bounds.offer(values);
                }
            }
            // Refuted, or the least excess is above zero.
            _ => match guess.filter(|guess| Some(guess) != next_best.as_ref()) {
                Some(guess) => bounds.raise_above(guess * weight.abs() + objective.constant),
                None => bounds.exhaust(),
            },
        }
        Ok(())
    }
}

impl Tactic for Parametric<'_> {
    fn name(&self) -> String {
        "parametric".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        let Some(ratios) = self.ratios.take().or_else(|| Ratios::of(bounds.flat())) else {
            return Ok(Outlook::Spent);
        };
        self.guesses.allowance.grant(work);
        while self.guesses.begin_one(bounds, &self.context) {
            let changes = bounds.changes();
            self.try_a_guess(&ratios, bounds)?;
            self.guesses.judge(bounds.changes() > changes);
        }
        self.ratios = Some(ratios);
        Ok(self.guesses.outlook())
    }
}

/// The greatest fraction below `number` whose denominator is at most `largest`, by a walk down the
/// Stern-Brocot tree. Nothing if `number` is too long.
fn fraction_below(number: &Rational, largest: i128) -> Option<Rational> {
    let whole = -&(-number).floor() - 1;
    let (top, bottom) = (number - &whole).to_fraction()?;
    // Two neighbours, below the rest and at or above it, each with its scaled distance from it.
    let (mut low, mut high, mut under, mut over) = ((0, 1), (1, 1), top, bottom - top);
    while low.1 + high.1 <= largest {
        if under > over {
            let steps = (under - 1).checked_div(over).unwrap_or(largest);
            let steps = steps.min((largest - low.1) / high.1);
            low = (low.0 + steps * high.0, low.1 + steps * high.1);
            under -= steps * over;
        } else {
            let steps = (over / under).min((largest - high.1) / low.1);
            high = (high.0 + steps * low.0, high.1 + steps * low.1);
            over -= steps * under;
        }
    }
    Some(whole + Rational::from(low.0) / low.1)
}
