//! One plan's work on the cases, in as many turns as it is given.

use std::io;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::slices::Slices;
use crate::cli::input::Input;
use crate::cli::run::{Outcome, Plan, Verdict, attempt};
use crate::workers::{Limits, Lost, Pool};

/// One plan's results.
pub struct Lane {
    pub plan: Plan,
    /// The solver and its version, or why it cannot run.
    pub solver: Result<String, String>,
    /// Nothing for a case that the budget did not reach.
    pub outcomes: Vec<Option<Outcome>>,
    pub has_run: bool,
    /// The cases that have had their full chance.
    settled: Vec<bool>,
}

impl Lane {
    pub fn new(plan: Plan, cases: usize) -> Self {
        Self {
            plan,
            solver: plan.solver_versions(),
            outcomes: vec![None; cases],
            has_run: false,
            settled: vec![false; cases],
        }
    }

    pub fn verdict(&self, case: usize) -> Option<&Verdict> {
        self.outcomes[case].as_ref().map(|outcome| &outcome.verdict)
    }

    /// Its verdict, if that is an answer or that there is none.
    pub fn decision(&self, case: usize) -> Option<&Verdict> {
        self.verdict(case).filter(|verdict| verdict.is_decided())
    }

    /// On the cases that it has reached.
    pub fn verdicts(&self) -> impl Iterator<Item = &Verdict> {
        self.outcomes.iter().flatten().map(|outcome| &outcome.verdict)
    }

    /// Whether the budget ran out before the cases did.
    pub fn is_unfinished(&self) -> bool {
        self.solver.is_ok() && self.settled.contains(&false)
    }

    /// The seconds that it needs to answer every case, at the pace so far.
    pub(super) fn projected_need(&self) -> f64 {
        let spent: f64 = self.outcomes.iter().flatten().map(|outcome| outcome.seconds).sum();
        let done = self.settled.iter().positions(|&settled| settled).collect_vec();
        let answered = |&case: &usize| self.verdict(case).and_then(Verdict::answer).is_some();
        match !done.is_empty() && done.iter().all(answered) {
            true => spent / done.len() as f64 * (self.settled.len() - done.len()) as f64,
            false => f64::INFINITY,
        }
    }

    /// What is wrong with this lane's verdict on a case, if anything.
    pub fn fault(&self, input: &Input, case: usize, expected: Option<&Verdict>) -> Option<String> {
        match (self.decision(case)?, expected?) {
            (Verdict::Answer(given), Verdict::Answer(expected)) => {
                input.cases[case].1.judge(given, expected).err()
            }
            (given, expected) if given == expected => None,
            (given, expected) => Some(format!(
                "expected `{}`, but found `{}`",
                expected.describe(),
                given.describe()
            )),
        }
    }

    /// Works on the unsettled cases until `limits` end it. Before a deadline, each case gets a slice
    /// of the time, and those that need more are tried again with what the others leave.
    pub fn advance(&mut self, input: &Input, limits: Limits, tick: &dyn Fn()) -> io::Result<()> {
        self.has_run = true;
        while self.is_unfinished() && limits.deadline.is_none_or(|end| Instant::now() < end) {
            let (open, tried) = self.least_tried();
            let (plan, mut slices) = (self.plan, Slices::new(open.len(), limits.workers, tried));
            let mut pool = Pool::new(open.len(), limits, |job, link| {
                let (case, so_far) = (&*input.cases[open[job]].1, |known| link.so_far(known));
                attempt(input.entry, case, &plan, &so_far, |_, _| Ok(()))
            });
            loop {
                if let Some(end) = limits.deadline {
                    // Counted from the oldest case in hand, whose slice must not shrink under it.
                    let used = pool.running().map(|case| case.time).max().unwrap_or_default();
                    let slice = slices.next(end.saturating_duration_since(Instant::now()) + used);
                    pool.set_timeout(Some(limits.timeout.map_or(slice, |most| most.min(slice))));
                }
                let Some(finished) = pool.next()? else { break };
                for (job, result) in finished {
                    let time = self.record(open[job], result, limits.timeout);
                    slices.record(time, !self.settled[open[job]]);
                }
                tick();
            }
        }
        Ok(())
    }

    /// The longest attempt at a case.
    fn time_on(&self, case: usize) -> Duration {
        Duration::from_secs_f64(self.outcomes[case].as_ref().map_or(0.0, |outcome| outcome.seconds))
    }

    /// The unsettled cases that have had about the least time, and the most that one of them had.
    fn least_tried(&self) -> (Vec<usize>, Duration) {
        let mut open = self.settled.iter().positions(|settled| !settled).collect_vec();
        let least = open.iter().map(|&case| self.time_on(case)).min().unwrap_or_default();
        open.retain(|&case| self.time_on(case) <= least * 2);
        let most = open.iter().map(|&case| self.time_on(case)).max().unwrap_or_default();
        (open, most)
    }

    /// Returns the time that the attempt took.
    fn record(
        &mut self,
        case: usize,
        result: Result<Outcome, Lost<Outcome>>,
        timeout: Option<Duration>,
    ) -> Duration {
        let cut_short = result.as_ref().is_err_and(|lost| {
            lost.crash.is_none()
                && timeout.is_none_or(|timeout| lost.seconds < timeout.as_secs_f64())
        });
        let outcome = result.unwrap_or_else(Outcome::from);
        let time = Duration::from_secs_f64(outcome.seconds);
        if !cut_short || time > self.time_on(case) {
            self.outcomes[case] = Some(outcome);
        }
        self.settled[case] = !cut_short;
        time
    }
}
