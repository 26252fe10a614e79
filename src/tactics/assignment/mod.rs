//! The linear assignment problem, and its bottleneck form (Burkard, Dell'Amico and Martello,
//! "Assignment Problems", 2009).
//!
//! Integers that all differ are its agents, and their values are its places. So are integers of
//! which only so many may share a value. [`structure`] finds them, [`costs`] works out what each
//! value costs each agent, and [`paths`] solves the problem. Its optimum bounds the objective, and
//! is the model's own if nothing else ties the integers.

mod capacities;
mod costs;
mod paths;
mod structure;
#[cfg(test)]
mod tests;

use crate::flat::Flat;
use crate::model::error::Result;
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};
use costs::Costs;
use paths::{Edge, Matching};

/// A tick is a look at one edge. This many take about a microsecond.
const TICKS_PER_WORK: u64 = 600;
/// One of the propagator's ticks takes as long as this many.
const TICKS_PER_PROPAGATION: u64 = 3;

pub struct LinearAssignment<'a> {
    flat: &'a Flat,
    state: Option<State<'a>>,
    granted: u64,
}

struct State<'a> {
    costs: Costs<'a>,
    /// The edges of each agent so far, until all have theirs.
    priced: Vec<Vec<Edge>>,
    matching: Option<Matching>,
}

impl<'a> LinearAssignment<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        Self { flat, state: None, granted: 0 }
    }
}

impl Tactic for LinearAssignment<'_> {
    fn name(&self) -> String {
        "assignment".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        if self.state.is_none() {
            let start = |costs| State { costs, priced: Vec::new(), matching: None };
            self.state = Costs::find(self.flat, bounds).map(start);
        }
        let Some(state) = &mut self.state else { return Ok(Outlook::Spent) };
        self.granted = self.granted.saturating_add(work.saturating_mul(TICKS_PER_WORK));
        while state.ticks() < self.granted {
            if state.step(bounds).is_none() {
                self.state = None;
                return Ok(Outlook::Spent);
            }
        }
        let is_exact = state.costs.structure.agents.cover_everything;
        Ok(if is_exact { Outlook::Confident } else { Outlook::Doubtful })
    }
}

impl State<'_> {
    fn ticks(&self) -> u64 {
        let placing = self.matching.as_ref().map_or(0, |matching| matching.ticks);
        TICKS_PER_PROPAGATION * self.costs.ticks() + placing
    }

    /// Prices or places one agent. Nothing at the end.
    fn step(&mut self, bounds: &mut ObjectiveBounds) -> Option<()> {
        let Self { costs, priced, matching } = self;
        match matching {
            None if priced.len() < costs.structure.choices.len() => {
                priced.push(costs.edges(priced.len())?);
            }
            None => {
                let (edges, is_bottleneck) = (std::mem::take(priced), costs.is_bottleneck());
                *matching = Some(Matching::new(edges, costs.places(), is_bottleneck)?);
            }
            Some(matching) if matching.is_complete() => {
                let rest = costs.least_of_the_rest();
                if let Some(bound) = rest.and_then(|rest| rest.checked_add(matching.bound())) {
                    bounds.raise(bound.into());
                }
                bounds.offer(costs.solution(matching));
                return None;
            }
            Some(matching) => {
                if !matching.place_next() {
                    bounds.exhaust();
                    return None;
                }
            }
        }
        Some(())
    }
}
