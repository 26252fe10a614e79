//! Internal test-case reduction (MacIver and Donaldson, "Test-Case Reduction via Test-Case
//! Generation", 2020): a failing input is made smaller by replaying its generator with fewer and
//! smaller choices. Every candidate is thus a valid input, for any problem.

use std::collections::HashSet;
use std::time::Instant;

use itertools::{Itertools, iproduct};

use super::suspect::{Failure, Suspect};
use super::{GeneratedCase, Harness};
use crate::cli::{Result, Stop};
use crate::contest::problem::{Dice, Draw};

/// The most choices that one item of a list is taken to need.
const WIDEST_ITEM: usize = 5;
/// Pairs are tried only among the first choices, where a case's sizes and limits are.
const MOST_PAIRED: usize = 12;
/// The most that the second of a pair falls while the first falls by one.
const STEEPEST_PAIR: u128 = 3;

/// Ends when no step helps, at `deadline`, or on Ctrl-C, with the smallest failure so far.
pub fn shrink(
    harness: &Harness,
    cases: Vec<GeneratedCase>,
    failure: Failure,
    deadline: Instant,
    suspect: &dyn Suspect,
) -> Result<(Vec<GeneratedCase>, Failure)> {
    let mut shrinker =
        Shrinker { harness, suspect, deadline, cases, failure, passed: HashSet::new(), steps: 0 };
    match shrinker.run() {
        Ok(()) | Err(Stop::Interrupted) => Ok((shrinker.cases, shrinker.failure)),
        Err(stop) => Err(stop),
    }
}

struct Shrinker<'a> {
    harness: &'a Harness<'a>,
    suspect: &'a dyn Suspect,
    deadline: Instant,
    cases: Vec<GeneratedCase>,
    failure: Failure,
    /// Inputs that did not fail.
    passed: HashSet<String>,
    steps: usize,
}

impl Shrinker<'_> {
    fn run(&mut self) -> Result<()> {
        loop {
            let before = self.steps;
            self.drop_cases()?;
            for case in 0..self.cases.len() {
                self.lower_draws(case, true)?;
                self.drop_items(case)?;
                self.lower_draws(case, false)?;
                self.lower_pairs(case)?;
            }
            if self.steps == before {
                return Ok(());
            }
        }
    }

    /// Some bugs need an earlier case, so a single case is not assumed.
    fn drop_cases(&mut self) -> Result<()> {
        for length in halvings(self.cases.len() / 2) {
            for start in (0..self.cases.len()).step_by(length).rev() {
                let mut fewer = self.cases.clone();
                fewer.drain(start..fewer.len().min(start + length));
                if !fewer.is_empty() {
                    self.adopt(fewer)?;
                }
            }
        }
        Ok(())
    }

    /// Cuts a run of draws, and lowers the count of the list that they belonged to.
    fn drop_items(&mut self, case: usize) -> Result<()> {
        let draws = self.cases[case].draws.clone();
        for (count, width) in
            iproduct!(draws.iter().positions(|draw| draw.is_count), 1..=WIDEST_ITEM)
        {
            for items in halvings((draws[count].value as usize).div_ceil(2)) {
                let stride = if items == 1 { 1 } else { items * width };
                for start in (count + 1..self.cases[case].draws.len()).step_by(stride).rev() {
                    self.edit(case, |draws| {
                        let shorter = draws.get(count)?.value.checked_sub(items as u128)?;
                        draws.get(start..start + items * width)?;
                        draws.drain(start..start + items * width);
                        draws[count].value = shorter;
                        Some(())
                    })?;
                }
            }
        }
        Ok(())
    }

    fn lower_draws(&mut self, case: usize, counts_only: bool) -> Result<()> {
        for index in 0..self.cases[case].draws.len() {
            // An edit may have cut the draws short.
            let mut step = match self.cases[case].draws.get(index) {
                Some(draw) if draw.is_count || !counts_only => draw.value,
                _ => continue,
            };
            while step > 0 {
                if !self.edit(case, |draws| lower(draws, index, step))? {
                    step /= 2;
                }
            }
        }
        Ok(())
    }

    /// A failure often rests on two numbers keeping pace, which lowering one alone would break.
    fn lower_pairs(&mut self, case: usize) -> Result<()> {
        let pairs = (0..self.cases[case].draws.len().min(MOST_PAIRED)).array_combinations();
        for ([first, second], step) in iproduct!(pairs, 1..=STEEPEST_PAIR) {
            while self.edit(case, |draws| {
                lower(draws, first, 1).and_then(|()| lower(draws, second, step))
            })? {}
        }
        Ok(())
    }

    /// Keeps a change to one case's draws if the case gets simpler and still fails.
    fn edit(
        &mut self,
        case: usize,
        change: impl FnOnce(&mut Vec<Draw>) -> Option<()>,
    ) -> Result<bool> {
        if Instant::now() >= self.deadline {
            return Ok(false);
        }
        let old = &self.cases[case].draws;
        let mut draws = old.clone();
        let new = change(&mut draws)
            .and_then(|()| self.harness.case(Dice::replaying(self.harness.scope, draws)).ok());
        let Some(new) = new.filter(|new| (new.draws.len(), &new.draws) < (old.len(), old)) else {
            return Ok(false);
        };
        let mut cases = self.cases.clone();
        cases[case] = new;
        self.adopt(cases)
    }

    fn adopt(&mut self, cases: Vec<GeneratedCase>) -> Result<bool> {
        let text = cases.iter().map(|case| &case.text).join("");
        if Instant::now() >= self.deadline || self.passed.contains(&text) {
            return Ok(false);
        }
        let Some(failure) = self.suspect.trial(&cases)? else {
            self.passed.insert(text);
            return Ok(false);
        };
        (self.cases, self.failure, self.steps) = (cases, failure, self.steps + 1);
        Ok(true)
    }
}

fn lower(draws: &mut [Draw], index: usize, step: u128) -> Option<()> {
    let draw = draws.get_mut(index)?;
    draw.value = draw.value.checked_sub(step)?;
    Some(())
}

fn halvings(most: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(most), |size| Some(size / 2)).take_while(|&size| size > 0)
}
