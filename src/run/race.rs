//! Runs many plans on the same cases within one budget, and finds where they disagree.

use std::io;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::{Numbered, Outcome, Plan, Verdict, attempt};
use crate::backends::solver_version;
use crate::problem::{Case, Entry};
use crate::workers::{Limits, Pool};

/// One plan's results.
pub struct Lane {
    pub plan: Plan,
    /// The solver and its version, or why it cannot run.
    pub solver: Result<String, String>,
    /// Nothing for a case that the budget did not reach.
    pub outcomes: Vec<Option<Outcome>>,
    /// The cases that have had their full chance.
    settled: Vec<bool>,
}

impl Lane {
    pub fn new(plan: Plan, cases: usize) -> Self {
        Self {
            plan,
            solver: solver_version(plan.backend),
            outcomes: vec![None; cases],
            settled: vec![false; cases],
        }
    }

    pub fn verdict(&self, case: usize) -> Option<&Verdict> {
        self.outcomes[case].as_ref().map(|outcome| &outcome.verdict)
    }

    /// Whether the budget ran out before the cases did.
    pub fn is_unfinished(&self) -> bool {
        self.solver.is_ok() && self.settled.contains(&false)
    }

    /// What is wrong with this lane's verdict on a case, if anything.
    pub fn fault(
        &self,
        index: usize,
        case: &dyn Case,
        expected: Option<&Verdict>,
    ) -> Option<String> {
        match (self.verdict(index)?, expected?) {
            (Verdict::Answer(given), Verdict::Answer(expected)) => {
                case.judge(given, expected).err()
            }
            (given @ (Verdict::Answer(_) | Verdict::BadInput), expected) if given != expected => {
                Some(format!(
                    "expected `{}`, but found `{}`",
                    expected.describe(),
                    given.describe()
                ))
            }
            _ => None,
        }
    }

    /// Works on the unsettled cases until `limits` end it.
    pub fn advance(
        &mut self,
        entry: &Entry,
        cases: &[Numbered],
        limits: Limits,
        tick: &dyn Fn(),
    ) -> io::Result<()> {
        let (open, plan) =
            (self.settled.iter().positions(|settled| !settled).collect_vec(), self.plan);
        let mut pool = Pool::new(open.len(), limits, |job, _| {
            attempt(entry, &*cases[open[job]].1, &plan, None, |_| Ok(()))
        });
        while let Some(finished) = pool.next()? {
            for (job, result) in finished {
                let cut_short = result.as_ref().is_err_and(|lost| {
                    lost.crash.is_none()
                        && limits.timeout.is_none_or(|timeout| lost.seconds < timeout.as_secs_f64())
                });
                self.settled[open[job]] = !cut_short;
                self.outcomes[open[job]] = Some(result.unwrap_or_else(Outcome::from));
            }
            tick();
        }
        Ok(())
    }
}

/// Each lane gets an equal share of half the budget. Those that need more then share what is left.
/// `tick` hears which lane is running.
pub fn race(
    entry: &Entry,
    cases: &[Numbered],
    lanes: &mut [Lane],
    limits: Limits,
    budget: Duration,
    tick: &dyn Fn(&Plan),
) -> io::Result<()> {
    let end = Instant::now() + budget;
    for pool in [Some(budget / 2), None] {
        let pool = pool.unwrap_or_else(|| end.saturating_duration_since(Instant::now()));
        let running = lanes.iter_mut().filter(|lane| lane.is_unfinished()).collect_vec();
        let share = if running.len() == 1 {
            end.saturating_duration_since(Instant::now())
        } else {
            pool / running.len().max(1) as u32
        };
        for lane in running {
            let (plan, deadline) = (lane.plan, Some(end.min(Instant::now() + share)));
            lane.advance(entry, cases, Limits { deadline, ..limits }, &|| tick(&plan))?;
        }
    }
    Ok(())
}

/// For each case, the reference's verdict; failing that, the one that most lanes agree on.
pub fn expected_answers(
    cases: &[Numbered],
    reference: Option<&Lane>,
    lanes: &[Lane],
) -> Vec<Option<Verdict>> {
    let decided = |verdict: &&Verdict| matches!(verdict, Verdict::Answer(_) | Verdict::BadInput);
    let expected = |(index, (_, case)): (usize, &Numbered)| {
        let objections = |verdict: &&Verdict| {
            lanes.iter().filter_map(|lane| lane.fault(index, &**case, Some(verdict))).count()
        };
        let majority = || {
            lanes
                .iter()
                .filter_map(|lane| lane.verdict(index))
                .filter(decided)
                .dedup()
                .min_by_key(objections)
        };
        reference.and_then(|lane| lane.verdict(index)).filter(decided).or_else(majority).cloned()
    };
    cases.iter().enumerate().map(expected).collect()
}
