//! Tactics take turns with growing budgets, and share what they find through the primal and dual bounds.

use std::time::Instant;

use crate::flat::Flat;
use crate::model::error::{Result, SolveError};
use crate::tactics::Context;
use crate::tactics::strategies::no_best_value;
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};

/// A round's base work doubles up to here. Then it grows slowly, so that nobody waits long for a turn.
const LONG_TURN: u64 = 200_000;
/// Times a share and a boost, this still fits in 64 bits.
const LARGEST_BASE: u64 = 1 << 40;
/// Most of our own tactics watch no clock, so the deadline is checked after this much of their work.
const SLICE: u64 = 50_000;
/// The first round's base has this much work, and one unit more for each number in the model.
const LEAST_BASE: u64 = 200;
const CONFIDENT_BOOST: u64 = 1000;
const GAINING_BOOST: u64 = 200;
const NO_BOOST: u64 = 100;
const DOUBTFUL_BOOST: u64 = 25;
/// From this base on, a sprinter's turn halves with each that brings no news, down to this part of it.
const SPRINT_BASE: u64 = 50_000;
const FADED_PART: u64 = 8;

pub struct Subsolver<'a> {
    pub tactic: Box<dyn Tactic + 'a>,
    pub pace: Pace,
    /// Its turn, in percent of the round's base work.
    pub share: u64,
    policy: TurnPolicy,
    /// When it first becomes confident it is seldom wrong, so it goes on before the others start up.
    is_trusted: bool,
    /// What its last turn does to its next, in percent.
    boost: u64,
    /// It sits out the rounds in which its part would be less.
    shortest_turn: u64,
    /// It gets no further turn, and its memory is freed after the round.
    spent: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    /// One of our own tactics.
    Sliced,
    /// A solver that pauses.
    Pausing,
    /// A solver that cannot, and so waits until the others are spent.
    Unbroken,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TurnPolicy {
    Steady,
    /// It wins early or not at all.
    Sprinter,
    /// Until there is a solution, it would only repeat another's search.
    Improver,
}

/// Makes the bounds meet, unless the deadline comes first. Returns the tactic that had the last word.
pub fn take_turns(
    mut subsolvers: Vec<Subsolver>,
    bounds: &mut ObjectiveBounds,
    context: &Context,
) -> Result<String> {
    let mut work = first_base(bounds.flat());
    let mut failure = None;
    while !subsolvers.is_empty() {
        let is_alone = subsolvers.len() == 1;
        let only_unbroken = subsolvers.iter().all(|subsolver| subsolver.pace == Pace::Unbroken);
        for subsolver in &mut subsolvers {
            let played = match subsolver.pace {
                Pace::Unbroken if !only_unbroken => continue,
                Pace::Unbroken => subsolver.take_turn(bounds, u64::MAX, context).map(drop),
                Pace::Pausing if is_alone => {
                    subsolver.take_turn(bounds, u64::MAX, context).map(drop)
                }
                _ => subsolver.take_part_in_round(bounds, work, context),
            };
            match played {
                Ok(()) => {}
                Err(error) if error == no_best_value() => return Err(error),
                Err(error) => {
                    subsolver.spent = true;
                    // A fault says more than a refusal does.
                    if !matches!(failure, Some(SolveError::Failed(_))) {
                        failure = Some(error);
                    }
                }
            }
            if bounds.is_closed() {
                return Ok(subsolver.tactic.name());
            }
            if context.is_late() {
                return Err(SolveError::TimedOut { best: None, bound: None });
            }
        }
        subsolvers.retain(|subsolver| !subsolver.spent);
        work = next_base(work);
    }
    Err(failure.unwrap_or_else(|| SolveError::Refused("no solver takes the model".into())))
}

pub fn first_base(flat: &Flat) -> u64 {
    LEAST_BASE + flat.size() as u64
}

pub fn next_base(base: u64) -> u64 {
    let growth = if base < LONG_TURN { base } else { base / 4 };
    (base + growth).min(LARGEST_BASE)
}

impl<'a> Subsolver<'a> {
    pub fn new(tactic: Box<dyn Tactic + 'a>, pace: Pace, share: u64) -> Self {
        Self {
            tactic,
            pace,
            share,
            policy: TurnPolicy::Steady,
            is_trusted: false,
            boost: NO_BOOST,
            shortest_turn: 0,
            spent: false,
        }
    }

    pub fn with_policy(self, policy: TurnPolicy) -> Self {
        Self { policy, ..self }
    }

    pub fn trusted(self) -> Self {
        Self { is_trusted: true, ..self }
    }

    pub fn with_shortest_turn(self, shortest_turn: u64) -> Self {
        Self { shortest_turn, ..self }
    }

    /// One turn, outside any rounds. Returns the work that it is taken to have cost.
    pub fn take_share(
        &mut self,
        bounds: &mut ObjectiveBounds,
        round: u64,
        context: &Context,
    ) -> Result<u64> {
        let turn = round * self.share / 100;
        self.take_turn(bounds, turn, context)?;
        Ok(if self.spent { turn.min(bounds.flat().size() as u64) } else { turn })
    }

    fn take_part_in_round(
        &mut self,
        bounds: &mut ObjectiveBounds,
        base: u64,
        context: &Context,
    ) -> Result<()> {
        let turn = (base * self.share / 100 * self.boost / 100).max(1);
        if turn < self.shortest_turn
            || (self.policy == TurnPolicy::Improver && bounds.best().is_none())
        {
            return Ok(());
        }
        let changes = bounds.changes();
        let outlook = self.take_turn(bounds, turn, context)?;
        self.boost = self.next_boost(outlook, bounds.changes() > changes, base);
        let is_over = bounds.is_closed() || context.is_late();
        if self.is_trusted && outlook == Outlook::Confident && !is_over {
            self.is_trusted = false;
            return self.take_part_in_round(bounds, base, context);
        }
        Ok(())
    }

    fn next_boost(&self, outlook: Outlook, has_moved_a_bound: bool, base: u64) -> u64 {
        let usual = match outlook {
            Outlook::Confident => return CONFIDENT_BOOST,
            Outlook::Doubtful => DOUBTFUL_BOOST,
            _ if has_moved_a_bound => return GAINING_BOOST,
            _ => NO_BOOST,
        };
        match self.policy == TurnPolicy::Sprinter && base >= SPRINT_BASE {
            true => (self.boost / 2).clamp(usual / FADED_PART, usual),
            false => usual,
        }
    }

    fn take_turn(
        &mut self,
        bounds: &mut ObjectiveBounds,
        mut work: u64,
        context: &Context,
    ) -> Result<Outlook> {
        let (start, encoding_before) = (Instant::now(), context.stats().encode);
        let in_turns_before = context.stats().in_turns();
        let outlook = loop {
            let slice = if self.pace == Pace::Sliced { work.min(SLICE) } else { work };
            (context.before_step)(bounds, slice);
            let outlook = self.tactic.advance(bounds, slice);
            if outlook != Ok(Outlook::Certain) {
                work -= slice;
            }
            self.spent = outlook == Ok(Outlook::Spent);
            if work == 0
                || self.spent
                || outlook.is_err()
                || bounds.is_closed()
                || context.is_late()
            {
                break outlook;
            }
        };
        let (mut stats, seconds) = (context.stats(), start.elapsed().as_secs_f64());
        stats.solve += seconds - (stats.encode - encoding_before);
        // A tactic may have put part of its turn under a helper's name.
        let by_helpers = stats.in_turns() - in_turns_before;
        stats.add_turn(self.tactic.name(), seconds - by_helpers);
        outlook
    }
}
