//! Runs many plans on the same cases within one budget, and finds where they disagree.
//! `compare` and `stress` both do this.

mod lane;
mod slices;

pub use lane::Lane;

use std::time::{Duration, Instant};

use itertools::Itertools;

use super::Result;
use super::input::Input;
use super::run::{Plan, Verdict};
use super::terminal::Progress;
use crate::workers::Limits;

/// The reference judges all the others, so it gets this long however small the budget.
const LEAST_REFERENCE_TIME: Duration = Duration::from_secs(10);

pub struct Race<'a> {
    input: &'a Input<'a>,
    reference: Option<Lane>,
    pub lanes: Vec<Lane>,
}

impl<'a> Race<'a> {
    /// Fails if every plan needs one program that is not installed.
    pub fn new(input: &'a Input, plans: &[Plan]) -> Result<Self> {
        let lane = |plan| Lane::new(plan, input.cases.len());
        let lanes = plans.iter().copied().map(lane).collect_vec();
        if let Ok(Err(advice)) = lanes.iter().map(|lane| &lane.solver).all_equal_value() {
            return Err(advice.clone().into());
        }
        let reference = input.entry.has_reference.then(|| lane(Plan::reference()));
        Ok(Self { input, reference, lanes })
    }

    /// Each lane gets an equal share of half the budget. The rest goes first to the lanes that look
    /// able to finish with it. Nothing runs if the reference finds the input bad.
    pub fn run(&mut self, limits: Limits, budget: Duration) -> Result<()> {
        let input = self.input;
        let progress = Progress::new(budget.as_secs(), "s of the budget");
        let turn = |lane: &mut Lane, limits: Limits, time: Duration| {
            let flags = [lane.plan.flags(input.entry)];
            let limits = Limits { deadline: Some(Instant::now() + time), ..limits };
            lane.advance(input, limits, &|| progress.set(progress.elapsed().as_secs(), &flags))
        };
        if let Some(reference) = &mut self.reference {
            turn(reference, Limits { timeout: None, ..limits }, budget.max(LEAST_REFERENCE_TIME))?;
            if reference.verdicts().contains(&Verdict::BadInput) {
                return Ok(());
            }
        }

        let end = Instant::now() + budget;
        let left = || end.saturating_duration_since(Instant::now());
        let mut running = self.lanes.iter_mut().filter(|lane| lane.is_unfinished()).collect_vec();
        let share = if running.len() > 1 { budget / 2 / running.len() as u32 } else { budget };
        for lane in &mut running {
            turn(lane, limits, share.min(left()))?;
        }
        running.retain(|lane| lane.is_unfinished());
        running.sort_by(|a, b| b.projected_need().total_cmp(&a.projected_need()));
        while let Some(lane) = running.pop() {
            let is_promising = lane.projected_need() < left().as_secs_f64() / 2.0;
            let sharers = running.len() as u32 + 1;
            turn(lane, limits, left() / if is_promising { sharers.min(2) } else { sharers })?;
        }
        Ok(())
    }

    /// For each case, the reference's verdict; failing that, the one that most lanes agree on.
    pub fn expected(&self) -> Vec<Option<Verdict>> {
        let of_case = |case: usize| {
            let by_reference = self.reference.as_ref().and_then(|lane| lane.decision(case));
            by_reference.or_else(|| self.majority(case)).cloned()
        };
        (0..self.input.cases.len()).map(of_case).collect()
    }

    fn majority(&self, case: usize) -> Option<&Verdict> {
        let objections = |verdict: &&Verdict| {
            self.lanes.iter().filter_map(|lane| lane.fault(self.input, case, Some(verdict))).count()
        };
        self.lanes.iter().filter_map(|lane| lane.decision(case)).dedup().min_by_key(objections)
    }

    /// Fails if a case is `expected` to have no solution, though the statement guarantees one.
    pub fn reject_bad_input(
        &self,
        expected: &[Option<Verdict>],
        timeout: Option<Duration>,
    ) -> Result<()> {
        match expected.iter().position(|verdict| *verdict == Some(Verdict::BadInput)) {
            Some(index) => Err(self.input.broken_guarantee(index, timeout)),
            None => Ok(()),
        }
    }

    /// The reference's lane, then the others.
    pub fn all_lanes(&self) -> impl Iterator<Item = &Lane> {
        self.reference.iter().chain(&self.lanes)
    }
}
