//! The race behind `compare` and `stress`.

use std::time::{Duration, Instant};

use itertools::Itertools;

use super::Result;
use super::input::Input;
use super::terminal::Progress;
use crate::cli::run::{Lane, Plan, Verdict, expected_answers, race};
use crate::workers::Limits;

/// Plans racing on one input, with the reference beside them as the judge.
pub struct Heat<'a> {
    input: &'a Input<'a>,
    reference: Option<Lane>,
    pub lanes: Vec<Lane>,
}

impl<'a> Heat<'a> {
    pub fn new(input: &'a Input, plans: &[Plan]) -> Result<Self> {
        let lane = |plan| Lane::new(plan, input.cases.len());
        let lanes = plans.iter().copied().map(lane).collect_vec();
        if let Ok(missing) = lanes.iter().map(|lane| lane.solver.clone().err()).all_equal_value()
            && let Some(advice) = missing
        {
            return Err(advice.into());
        }
        Ok(Self {
            input,
            reference: input.entry.has_reference.then(|| lane(Plan::reference())),
            lanes,
        })
    }

    /// Stops early if the reference finds the input bad.
    pub fn run(&mut self, limits: Limits, budget: Duration) -> Result<()> {
        let Input { entry, cases, .. } = self.input;
        let progress = Progress::new(budget.as_secs(), "s of the budget");
        let tick = |plan: &Plan| progress.set(progress.elapsed().as_secs(), &[plan.flags(entry)]);
        if let Some(reference) = &mut self.reference {
            let deadline = Some(Instant::now() + budget.max(Duration::from_secs(10)));
            reference.advance(
                entry,
                cases,
                Limits { timeout: None, deadline, ..limits },
                &|| tick(&Plan::reference()),
            )?;
            if (0..cases.len()).any(|index| reference.verdict(index) == Some(&Verdict::BadInput)) {
                return Ok(());
            }
        }
        Ok(race(entry, cases, &mut self.lanes, limits, budget, &tick)?)
    }

    pub fn expected(&self) -> Vec<Option<Verdict>> {
        expected_answers(&self.input.cases, self.reference.as_ref(), &self.lanes)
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
