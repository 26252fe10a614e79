//! Runs many plans on the same cases within one budget, and finds where they disagree.

use std::io;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::{Outcome, Plan, Verdict, attempt};
use crate::backends::solver_version;
use crate::problem::{Case, Entry, Numbered};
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

    /// The seconds that it needs to answer every case, at the pace so far.
    fn projected_need(&self) -> f64 {
        let spent: f64 = self.outcomes.iter().flatten().map(|outcome| outcome.seconds).sum();
        let done = self.settled.iter().positions(|&settled| settled).collect_vec();
        let answered = |&case: &usize| self.verdict(case).and_then(Verdict::answer).is_some();
        match !done.is_empty() && done.iter().all(answered) {
            true => spent / done.len() as f64 * (self.settled.len() - done.len()) as f64,
            false => f64::INFINITY,
        }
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
        // A case that used up an earlier turn goes last, so that it cannot block the others twice.
        let open = self.settled.iter().positions(|settled| !settled);
        let open = open.sorted_by_key(|&case| self.outcomes[case].is_some()).collect_vec();
        let plan = self.plan;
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

/// Each lane gets an equal share of half the budget. The rest goes first to the lanes that look
/// able to finish with it. `tick` hears which lane is running.
pub fn race(
    entry: &Entry,
    cases: &[Numbered],
    lanes: &mut [Lane],
    limits: Limits,
    budget: Duration,
    tick: &dyn Fn(&Plan),
) -> io::Result<()> {
    let end = Instant::now() + budget;
    let left = || end.saturating_duration_since(Instant::now());
    let turn = |lane: &mut Lane, share: Duration| {
        let (plan, deadline) = (lane.plan, Some(end.min(Instant::now() + share)));
        lane.advance(entry, cases, Limits { deadline, ..limits }, &|| tick(&plan))
    };
    let mut running = lanes.iter_mut().filter(|lane| lane.is_unfinished()).collect_vec();
    let share = if running.len() > 1 { budget / 2 / running.len() as u32 } else { budget };
    running.iter_mut().try_for_each(|lane| turn(lane, share))?;

    let unfinished = running.into_iter().filter(|lane| lane.is_unfinished());
    let mut running = unfinished.map(|lane| (lane.projected_need(), lane)).collect_vec();
    running.sort_by(|a, b| b.0.total_cmp(&a.0));
    while let Some((need, lane)) = running.pop() {
        let promising = need < left().as_secs_f64() / 2.0;
        let sharers = running.len() as u32 + 1;
        turn(lane, left() / if promising { sharers.min(2) } else { sharers })?;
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
