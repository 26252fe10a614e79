//! Integers that all differ, each with a cost for each value, make an assignment problem. So do
//! integers of which only so many may share a value.
//!
//! Its optimum bounds the objective, and is the model's own if nothing else ties the integers.

mod chooser;
mod costs;
mod paths;
mod structure;
mod tallies;
#[cfg(test)]
mod tests;

use crate::flat::Flat;
use crate::model::error::Result;
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};
use costs::Costs;
use paths::{Assignment, Edge};

const TICKS_PER_WORK: u64 = 600;
/// The ticks that it takes to price one value, and to work out each thing that follows from it.
const TICKS_PER_PRICE: u64 = 20;

pub struct LinearAssignment<'a> {
    flat: &'a Flat,
    state: Option<State<'a>>,
    /// Negative after a step that overran its turn.
    ticks_left: i128,
}

struct State<'a> {
    costs: Costs<'a>,
    /// The options of each chooser so far, until all have theirs.
    priced: Vec<Vec<Edge>>,
    assignment: Option<Assignment>,
}

impl<'a> LinearAssignment<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        Self { flat, state: None, ticks_left: 0 }
    }
}

impl Tactic for LinearAssignment<'_> {
    fn name(&self) -> String {
        "assignment".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        if self.state.is_none() {
            let start = |costs| State { costs, priced: Vec::new(), assignment: None };
            self.state = Costs::find(self.flat, bounds.objective()).map(start);
        }
        let Some(state) = &mut self.state else { return Ok(Outlook::Spent) };
        self.ticks_left += i128::from(work) * i128::from(TICKS_PER_WORK);
        while self.ticks_left > 0 {
            let Some(ticks) = state.step(bounds) else {
                self.state = None;
                return Ok(Outlook::Spent);
            };
            self.ticks_left -= i128::from(ticks);
        }
        Ok(if state.costs.structure.is_the_whole_model {
            Outlook::Confident
        } else {
            Outlook::Doubtful
        })
    }
}

impl State<'_> {
    /// Prices or places one chooser. Returns the ticks spent, or nothing at the end.
    fn step(&mut self, bounds: &mut ObjectiveBounds) -> Option<u64> {
        let Self { costs, priced, assignment } = self;
        let Some(assignment) = assignment else {
            let (edges, evaluations) = costs.price(priced.len())?;
            priced.push(edges);
            if priced.len() == costs.structure.choosers.len() {
                let (edges, only_worst) =
                    (std::mem::take(priced), costs.structure.ceiling.is_some());
                *assignment = Some(Assignment::new(edges, costs.places(), only_worst)?);
            }
            return Some(1 + evaluations * TICKS_PER_PRICE);
        };
        if assignment.is_complete() {
            let rest = costs.least_of_the_rest();
            if let Some(bound) = rest.and_then(|rest| rest.checked_add(assignment.bound())) {
                bounds.raise(bound.into());
            }
            bounds.offer(costs.values(assignment.places()));
            return None;
        }
        let ticks = assignment.place_next();
        if ticks.is_none() {
            bounds.exhaust();
        }
        ticks
    }
}
