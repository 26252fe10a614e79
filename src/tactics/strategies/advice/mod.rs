//! Advice for a named solver: easier questions to ask it before the whole model.
//!
//! A [`Guess`] is the model under some assumptions, or a part of it. The solver still finds
//! the values, and still refutes a better solution. A bad guess costs time, and never an answer.

mod faces;
mod factors;

use std::time::Instant;

use super::Session;
use crate::backends::{Budget, Cap, Reply, Setup};
use crate::flat::{Flat, Linear, Relation, Row};
use crate::model::Rational;
use crate::model::error::{Result, rejected};
use crate::presolve::{Level, Postsolve, presolve};
use crate::tactics::{Context, ObjectiveBounds, Outlook, Tactic};
use faces::Faces;
use factors::Pinning;

/// The least work of the first turn. A guess is mostly far easier than the whole model, on which a
/// solver can take long over little counted work.
const HEAD_START: u64 = 500_000;

struct Guess {
    flat: Flat,
    holds: Holds,
}

/// Which of the model's solutions a guess is sure to hold, and so what refuting it shows.
enum Holds {
    /// Some, or none.
    Unknown,
    /// All, and perhaps other points too.
    All,
    /// All up to `limit`. The relaxation has certified that none lies below `floor`.
    AllUpTo { floor: Rational, limit: Rational },
}

/// Where the next guess comes from.
enum Source {
    /// The guesses about products that are left.
    Factors(&'static [Pinning]),
    Faces(Box<Faces>),
    Exhausted,
}

/// Puts one guess after another to the solver.
pub struct Advice<'a> {
    setup: Setup,
    context: Context<'a>,
    source: Source,
    current: Option<Attempt>,
    head_start: u64,
}

struct Attempt {
    /// The guess as the solver gets it. Its objective is encoded only once there is a limit on it.
    flat: Flat,
    objective: Linear,
    postsolve: Option<Postsolve>,
    holds: Holds,
    session: Session,
    /// Whether the solver has been told of the guess's floor.
    knows_floor: bool,
}

impl<'a> Advice<'a> {
    /// Nothing, if there is no advice to give about this model.
    pub fn new(bounds: &ObjectiveBounds, setup: Setup, context: Context<'a>) -> Option<Self> {
        let source = if factors::apply_to(bounds.flat()) {
            let is_wanted = bounds.best().is_none() && context.options.uses("pin-factors");
            is_wanted.then_some(Source::Factors(&Pinning::IN_ORDER))?
        } else {
            let is_wanted =
                !bounds.objective().terms.is_empty() && context.options.uses("lp-advice");
            is_wanted.then(|| Source::Faces(Box::default()))?
        };
        Some(Self { setup, context, source, current: None, head_start: HEAD_START })
    }

    /// Nothing, if the work ran out first or the guesses did.
    fn next_guess(&mut self, bounds: &ObjectiveBounds, budget: &mut Budget) -> Option<Guess> {
        let (guess, has_more) = match &mut self.source {
            Source::Factors(left) if bounds.best().is_none() => {
                let next = left.split_off_first();
                let guess = next.and_then(|&pinning| factors::guess(bounds.flat(), pinning));
                (guess, !left.is_empty())
            }
            Source::Faces(faces) => {
                let start = Instant::now();
                let guess = faces.guess(bounds, budget);
                self.context.stats().add_turn("lp-advice".into(), start.elapsed().as_secs_f64());
                (guess, faces.has_more())
            }
            _ => (None, false),
        };
        if guess.is_none() && !has_more {
            self.source = Source::Exhausted;
        }
        guess
    }
}

impl Tactic for Advice<'_> {
    fn name(&self) -> String {
        Session::new(self.setup).name()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        let work = work.max(std::mem::take(&mut self.head_start));
        let (context, budget) = (self.context, &mut self.context.budget(work));
        while !bounds.is_closed() && !budget.is_spent() {
            if self.current.is_none() {
                let Some(guess) = self.next_guess(bounds, budget) else { break };
                self.current = Some(Attempt::new(guess, self.setup, &context));
            }
            let Some(attempt) = &mut self.current else { break };
            (context.before_step)(bounds, work);
            if !attempt.finish(bounds, budget, &context)? {
                break;
            }
            self.current = None;
        }
        Ok(match &self.source {
            Source::Exhausted => Outlook::Spent,
            // Most relaxations take part of one turn. A slow one must not keep the solver waiting.
            Source::Faces(faces) if faces.is_relaxing() => Outlook::Doubtful,
            _ => Outlook::Confident,
        })
    }
}

impl Attempt {
    fn new(Guess { mut flat, holds }: Guess, setup: Setup, context: &Context) -> Self {
        let mut postsolve = None;
        // A face is mostly equations, each of which would cost the solver's simplex a pivot.
        if matches!(holds, Holds::AllUpTo { .. }) {
            let settings = context.options.presolve_settings(Level::Reshape, context.deadline);
            let presolved = presolve(flat, &settings);
            let impossible = || Flat { rows: vec![Row::clause(Vec::new())], ..Flat::default() };
            (flat, postsolve) =
                (presolved.flat.unwrap_or_else(impossible), Some(presolved.postsolve));
        }
        let objective = flat.objectives.pop().unwrap_or_default();
        Self { flat, objective, postsolve, holds, session: Session::new(setup), knows_floor: false }
    }

    /// Whether the solver has said all that it can about the guess.
    fn finish(
        &mut self,
        bounds: &mut ObjectiveBounds,
        budget: &mut Budget,
        context: &Context,
    ) -> Result<bool> {
        let Some(dialogue) = self.session.ready(&self.flat, budget, context)? else {
            return Ok(false);
        };
        let (flat, objective) = (&self.flat, &self.objective);
        loop {
            let mut values = match (dialogue.solve(&[], budget, context)?, &self.holds) {
                (Reply::Undecided, _) => return Ok(false),
                (Reply::Found(values), _) => values,
                (Reply::Refuted(_), Holds::Unknown) => return Ok(true),
                (Reply::Refuted(_), Holds::All) => {
                    bounds.exhaust();
                    return Ok(true);
                }
                (Reply::Refuted(_), Holds::AllUpTo { limit, .. }) => {
                    bounds.raise_above(limit.clone());
                    return Ok(true);
                }
            };
            if let Some(postsolve) = &self.postsolve {
                values = postsolve.restore(&values);
            }
            values.truncate(bounds.flat().domains.len());
            let is_better = bounds.offer(values);
            let Holds::AllUpTo { floor, limit } = &self.holds else { return Ok(true) };
            let Some(best) = bounds.best_value().filter(|_| is_better || !self.knows_floor) else {
                return Err(rejected("it breaks a constraint or a bound"));
            };
            if !std::mem::replace(&mut self.knows_floor, true) {
                match flat.cap(objective, floor, false) {
                    // As one equation, both bounds share their sum in every encoding.
                    Ok(row) if floor == limit => {
                        dialogue.add(&Row { relation: Relation::Equal, ..row }, context)?
                    }
                    _ => {
                        let (sum, value) = (&objective.clone().negated(), &-floor);
                        dialogue.cap(Cap { sum, value, strict: false }, None, flat, context)?
                    }
                }
            }
            let better = Cap { sum: objective, value: best.min(limit), strict: best <= limit };
            dialogue.cap(better, None, flat, context)?;
            if budget.is_spent() {
                return Ok(false);
            }
        }
    }
}
