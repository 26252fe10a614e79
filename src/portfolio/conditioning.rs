//! Cutset conditioning (Dechter, "Enhancement schemes for constraint processing", 1990), on one variable.
//!
//! Many models have a *hub*: one small integer, such as the place of a peak or a common remainder, that
//! much of the model depends on. For each of its values, what is left is often linear, or falls into
//! parts. So each value is a [subproblem](super::subproblem), and the least of their bounds is the model's.

use std::collections::VecDeque;

use itertools::Itertools;

use super::subproblem::{Allowance, PRESOLVE_WORK, Verdict};
use crate::flat::Var;
use crate::model::error::Result;
use crate::model::{Domain, Rational};
use crate::tactics::{Context, ObjectiveBounds, Outlook, Tactic};

const MOST_VALUES: i128 = 1000;
/// A hub is mentioned at least once for so many of the model's variables, and at least so often.
const VARIABLES_PER_MENTION: usize = 12;
const FEWEST_MENTIONS: u32 = 8;
/// It is mentioned this many times as often as all but one of the others.
const LEAD: u32 = 2;
/// It is on course while it settles this many values for each try that fails.
const SETTLED_PER_FAILURE: u32 = 8;
/// A try that succeeds is charged for more than it takes, so on course it may overspend this many times.
const CREDIT: u64 = 6;
/// It retires when its failures outnumber the values that it has settled by this many.
const MOST_NET_FAILURES: u32 = 8;

pub struct Conditioning<'a> {
    context: Context<'a>,
    /// The hub, and its values that may yet lead to a better solution.
    open: Option<(Var, VecDeque<Case>)>,
    allowance: Allowance,
    settled: u32,
}

struct Case {
    value: i128,
    bound: Option<Rational>,
}

impl<'a> Conditioning<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Self { context, open: None, allowance: Allowance::default(), settled: 0 }
    }

    fn is_on_course(&self) -> bool {
        self.settled > SETTLED_PER_FAILURE * self.allowance.failures
    }

    fn can_afford(&self, work: u64) -> bool {
        let credit = if self.is_on_course() { CREDIT } else { 1 };
        self.allowance.affords(work, credit)
    }

    /// Returns the case if it is still open.
    fn try_case(
        &mut self,
        hub: Var,
        case: Case,
        bounds: &mut ObjectiveBounds,
    ) -> Result<Option<Case>> {
        let mut fixed = bounds.flat().clone();
        fixed.domains[hub.0] = Domain::integers(case.value, case.value);
        let Verdict::Open { best, bound } = self.allowance.attempt(fixed, &self.context)? else {
            return Ok(None);
        };
        if let Some(values) = best {
            bounds.offer(values);
        }
        let case = Case { bound: case.bound.max(bound), ..case };
        Ok(Some(case).filter(|case| case.may_beat(bounds)))
    }
}

impl Case {
    fn may_beat(&self, bounds: &ObjectiveBounds) -> bool {
        self.bound.as_ref().zip(bounds.best_value()).is_none_or(|(bound, best)| bound < best)
    }
}

impl Tactic for Conditioning<'_> {
    fn name(&self) -> String {
        "conditioning".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        let flat = bounds.flat();
        let Some((hub, mut cases)) = self.open.take().or_else(|| cases_of_hub(bounds)) else {
            return Ok(Outlook::Spent);
        };
        let presolving = PRESOLVE_WORK * flat.size() as u64;
        self.allowance.grant(work);
        while self.can_afford(self.allowance.doubled(presolving))
            && !bounds.is_closed()
            && !self.context.is_late()
        {
            cases.retain(|case| case.may_beat(bounds));
            let Some(case) = cases.pop_front() else {
                bounds.exhaust();
                break;
            };
            (self.context.before_step)(bounds, presolving);
            self.allowance.spent += presolving;
            match self.try_case(hub, case, bounds)? {
                Some(case) => {
                    self.allowance.failures += 1;
                    cases.push_back(case);
                }
                None => self.settled += 1,
            }
        }
        // A case with no bound sorts first.
        if let Some(Some(least)) = cases.iter().map(|case| &case.bound).min() {
            bounds.raise(least.clone());
        }
        self.open = Some((hub, cases));
        Ok(match self.allowance.failures {
            _ if self.is_on_course() => Outlook::Confident,
            failures if failures > self.settled + MOST_NET_FAILURES => Outlook::Spent,
            0 | 1 => Outlook::Promising,
            _ => Outlook::Doubtful,
        })
    }
}

/// A ceiling is left to bisection, which need not try every value.
fn cases_of_hub(bounds: &ObjectiveBounds) -> Option<(Var, VecDeque<Case>)> {
    let (flat, mentions) = (bounds.flat(), bounds.flat().mentions());
    let is_small = |var: &Var| {
        !flat.domains[var.0].real
            && flat.extent(*var).is_ok_and(|(_, span)| (1..MOST_VALUES).contains(&span))
    };
    let hub = flat.vars().filter(is_small).max_by_key(|var| mentions[var.0])?;
    let third = mentions.iter().k_largest(3).last()?;
    let is_hub = mentions[hub.0] >= FEWEST_MENTIONS.max(LEAD * third)
        && mentions[hub.0] as usize * VARIABLES_PER_MENTION >= mentions.len()
        && bounds.ceiling() != Some(hub);
    let (lo, hi) = flat.domains[hub.0].finite().filter(|_| is_hub)?;
    Some((hub, (lo..=hi).map(|value| Case { value, bound: None }).collect()))
}
