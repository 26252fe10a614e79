//! Bisects a ceiling, such as a deadline, and presolves anew for each height.
//!
//! Under a fixed ceiling a row such as `rate · load ≤ ceiling` is a mere bound. Conditions that
//! switch it on and off then have a tight relaxation, which they lack while the ceiling can move.

use super::{ObjectiveBounds, Outlook, Tactic};
use crate::flat::{Flat, Values, Var};
use crate::model::Domain;
use crate::model::error::Result;
use crate::presolve::{Settings, presolve};
use crate::propagation::probe;
use crate::tactics::Without;
use crate::tactics::mip::Mip;

/// The work of probing and presolving for one height, for each number in the model.
const WORK_TO_START: u64 = 3;
/// So many attempts decided in a row suggest that the rest will be.
const CONVINCING_STREAK: u32 = 4;

pub struct Halving {
    without: Without,
    saved: u64,
    /// How many attempts have run out of work. Each gives the later ones twice as much.
    failures: u32,
    /// How many have been decided since the last that was not.
    streak: u32,
}

enum Reply {
    Found(Values),
    Refuted,
    Undecided,
}

impl Halving {
    pub fn new(without: Without) -> Self {
        Self { without, saved: 0, failures: 0, streak: 0 }
    }

    fn attempt(&self, flat: &Flat, ceiling: Var, height: i128, work: u64) -> Result<Reply> {
        let mut flat = flat.clone();
        flat.domains[ceiling.0] = Domain::integers(height, height);
        flat.objectives.clear();
        if probe(&mut flat).is_err() {
            return Ok(Reply::Refuted);
        }
        let presolved = presolve(
            flat,
            &Settings { without: self.without.names().collect(), ..Settings::default() },
        );
        let Some(flat) = &presolved.flat else { return Ok(Reply::Refuted) };
        let mut bounds = ObjectiveBounds::new(flat);
        if !(flat.domains.is_empty() && bounds.offer(Vec::new())) {
            Mip::new(flat).advance(&mut bounds, work)?;
        }
        Ok(match bounds.best() {
            Some(values) => Reply::Found(presolved.postsolve.restore(values)),
            None if bounds.is_closed() => Reply::Refuted,
            None => Reply::Undecided,
        })
    }
}

impl Tactic for Halving {
    fn name(&self) -> String {
        "halving".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        let flat = bounds.flat();
        let Some(ceiling) = flat.ceiling().filter(|_| flat.domains.contains(&Domain::BOOLEAN))
        else {
            return Ok(Outlook::Spent);
        };
        let start = WORK_TO_START * (100 + flat.size() as u64);
        self.saved = self.saved.saturating_add(work);
        while !bounds.is_closed() {
            let allowed = start << self.failures.min(20);
            let Some(left) = self.saved.checked_sub(start + allowed) else { break };
            let Some((height, value)) = bounds.middle_height(ceiling) else {
                return Ok(Outlook::Spent);
            };
            self.saved = left;
            let changes = bounds.changes();
            match self.attempt(flat, ceiling, height, allowed)? {
                Reply::Found(values) => _ = bounds.offer(values),
                Reply::Refuted => bounds.raise_above(value.into()),
                Reply::Undecided => {}
            }
            (self.failures, self.streak) = match bounds.changes() > changes {
                true => (self.failures, self.streak + 1),
                false => (self.failures + 1, 0),
            };
        }
        Ok(match (self.streak, self.failures) {
            (CONVINCING_STREAK.., _) => Outlook::Confident,
            (0, 2..) => Outlook::Doubtful,
            _ => Outlook::Promising,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::testing::{Maker, seeds, solutions};
    use crate::flat::{Linear, Lit, Relation};

    /// Two of three tills share a load, and each takes a time to open and a time for each unit.
    fn tills(maker: &mut Maker) {
        let tills = [(); 3].map(|()| (maker.var(0, 1), maker.var(0, 2)));
        let deadline = maker.var(0, 17);
        for (open, load) in tills {
            let (setup, rate) = (maker.pick(&[0, 3, 9]), maker.pick(&[1, 4, 5]));
            let late = Linear::new(vec![(load, rate), (deadline, -1)], setup).unwrap();
            maker.flat.require(&[!Lit::from(open)], late, Relation::AtMost).unwrap();
            maker.flat.require(&[open.into()], load.into(), Relation::AtMost).unwrap();
        }
        let total =
            |vars: [Var; 3], less| Linear::new(vars.map(|it| (it, 1)).into(), less).unwrap();
        maker.require(total(tills.map(|till| till.0), -2), Relation::AtMost);
        let load = maker.pick(&[1, 3, 4, 5]);
        maker.require(total(tills.map(|till| till.1), -load), Relation::Equal);
        let weight = maker.pick(&[1, 3]);
        maker.flat.objectives.push(Linear::new(vec![(deadline, weight)], -2).unwrap());
    }

    #[test]
    fn it_agrees_with_brute_force() {
        for flat in seeds().step_by(4).map(|seed| Maker::make(seed, tills)) {
            let mut bounds = ObjectiveBounds::new(&flat);
            Halving::new(Without::default()).advance(&mut bounds, 1 << 20).unwrap();
            let least = solutions(&flat).iter().map(|it| flat.objectives[0].value(it)).min();
            assert!(bounds.is_closed(), "{flat:?}");
            assert_eq!(bounds.best_value(), least.as_ref(), "{flat:?}");
        }
    }
}
