//! One depth-first search in the model's own order, which never restarts.
//!
//! A modeller names the real choices first, and the rest follows from them. Where those choices are
//! few, trying them all is quicker than any reasoning about them.

use super::TICKS_PER_WORK;
use super::descent::{Descent, Ending};
use super::order::Style;
use crate::flat::Flat;
use crate::model::error::Result;
use crate::propagation::Propagator;
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};

/// It is promising while the whole tree seems at most this many times the part explored.
const FORESIGHT: f64 = 300.0;

pub struct PlainDfs<'a> {
    flat: &'a Flat,
    descent: Option<Descent<'a>>,
    cutoff: Option<i128>,
}

impl<'a> PlainDfs<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        Self { flat, descent: None, cutoff: None }
    }
}

impl Tactic for PlainDfs<'_> {
    fn name(&self) -> String {
        "plain-dfs".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        let flat = self.flat;
        let descent = match &mut self.descent {
            Some(descent) => descent,
            None if flat.has_reals() || !flat.is_finite() => return Ok(Outlook::Spent),
            None => {
                let Ok(propagator) = Propagator::new(flat, flat.objectives.first()) else {
                    bounds.exhaust();
                    return Ok(Outlook::Spent);
                };
                let descent = self.descent.insert(Descent::new(flat, propagator));
                descent.begin(Style::InOrder, None, u64::MAX);
                descent
            }
        };
        let deadline = descent.ticks().saturating_add(work.saturating_mul(TICKS_PER_WORK));
        while !bounds.is_closed() {
            if std::mem::replace(&mut self.cutoff, bounds.cutoff()) != self.cutoff {
                descent.cap(self.cutoff);
            }
            match descent.go(bounds, deadline) {
                Ending::Found => {}
                Ending::Refuted => bounds.exhaust(),
                Ending::GaveUp => return Ok(Outlook::Spent),
                Ending::Paused => break,
            }
        }
        let within_reach = descent.explored() * FORESIGHT >= 1.0;
        Ok(if within_reach { Outlook::Promising } else { Outlook::Doubtful })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::testing::{Maker, seeds, solutions};

    #[test]
    fn it_agrees_with_brute_force_though_it_pauses_and_others_find_solutions() {
        for seed in seeds() {
            let mut flat = Maker::make(seed, Maker::anything);
            flat.objectives.truncate(1);
            let objective = flat.objectives.first().cloned().unwrap_or_default();
            let mut solutions = solutions(&flat);
            let least = solutions.iter().map(|values| objective.value(values)).min();
            solutions.retain(|values| Some(objective.value(values)) != least);
            let (mut bounds, mut search) = (ObjectiveBounds::new(&flat), PlainDfs::new(&flat));
            while !bounds.is_closed() {
                assert!(search.advance(&mut bounds, 1) != Ok(Outlook::Spent) || bounds.is_closed());
                solutions.pop().map(|values| bounds.offer(values));
            }
            assert_eq!(bounds.best_value().cloned(), least, "{flat:?}");
        }
    }
}
