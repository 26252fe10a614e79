//! Dominance by interchange (Smith, "Various optimizers for single-stage production", 1956): an
//! order of two jobs is ruled out if swapping them never costs more.
//!
//! A tie goes to the job that is due first. Each swap then lowers the cost, or skips a job, or leaves
//! fewer pairs out of that order, so some best sequence obeys all the rules at once.

use std::ops::RangeInclusive;

use itertools::{Either, Itertools, iproduct};

use super::jobs::{Job, MOST_STARTS};
use super::machine::Machine;

impl Machine {
    /// Returns the steps that it took.
    pub fn apply_dominance(&mut self) -> u64 {
        let listed = self.jobs.iter().filter(|job| !job.is_affine());
        let starts: i128 = listed.map(|job| job.latest + 1 - job.earliest).sum();
        if !self.has_fixed_durations || starts > MOST_STARTS + self.jobs.len() as i128 {
            return 0;
        }
        let pairs = || iproduct!(0..self.jobs.len(), 0..self.jobs.len());
        let never_next =
            pairs().filter(|&(one, next)| self.is_better_swapped(one, next)).collect_vec();
        // Only equal jobs can trade places across others.
        let are_equal = self.durations.iter().all_equal();
        let never_before =
            pairs().filter(|&(one, later)| are_equal && self.is_better_traded(one, later));
        for (one, later) in never_before.collect_vec() {
            self.orders[one][later] = None;
        }
        for (one, next) in never_next {
            self.may_follow[one] &= !(1 << next);
        }
        self.forbid_unreachable_orders();
        (starts as u64 + self.jobs.len() as u64) * self.jobs.len() as u64
    }

    /// A job can come after another only by a chain of jobs that may each follow the last.
    fn forbid_unreachable_orders(&mut self) {
        let jobs = 0..self.jobs.len();
        let mut reachable = self.may_follow.clone();
        for (via, from) in iproduct!(jobs.clone(), jobs.clone()) {
            if reachable[from] >> via & 1 == 1 {
                reachable[from] |= reachable[via];
            }
        }
        for (from, to) in iproduct!(jobs.clone(), jobs) {
            self.orders[from][to].take_if(|_| reachable[from] >> to & 1 == 0);
        }
    }

    /// For a job that comes straight after `one`, whenever that starts.
    fn is_better_swapped(&self, one: usize, next: usize) -> bool {
        let Some(change) = self.penalty_of_swapping(one, next) else { return false };
        let (first, second) = (&self.jobs[one], &self.jobs[next]);
        let last_start =
            second.latest.min(self.horizon - self.durations[next]) - self.durations[one];
        let last_start = last_start.min(first.latest);
        let gains_at = |start: i128| {
            let before = first.net_cost(start) + second.net_cost(start + self.durations[one]);
            let after = second.net_cost(start) + first.net_cost(start + self.durations[next]);
            self.is_a_gain(after - before + change, one, next)
        };
        // Past this start, the swap makes the first job too late.
        let kink = first.latest - self.durations[next];
        second.earliest <= first.earliest
            && starts_to_check([first, second], first.earliest..=last_start, Some(kink))
                .all(gains_at)
    }

    /// For a job that comes at any time after `one`, whatever lies between them.
    fn is_better_traded(&self, one: usize, later: usize) -> bool {
        let (first, second) = (&self.jobs[one], &self.jobs[later]);
        let can_trade = first.is_mandatory()
            && second.is_mandatory()
            && second.earliest <= first.earliest
            && second.latest <= first.latest;
        let is_no_dearer = |change| self.is_a_gain(change, one, later);
        if !can_trade || !self.worst_penalty_of_trading(one, later).is_some_and(is_no_dearer) {
            return false;
        }
        let starts = starts_to_check([first, second], first.earliest..=second.latest, None);
        starts.map(|at| second.net_cost(at) - first.net_cost(at)).is_sorted()
    }

    fn worst_penalty_of_trading(&self, one: usize, later: usize) -> Option<i128> {
        let mut change = self.penalty_of_swapping(one, later)?;
        for between in 0..self.jobs.len() {
            if self.orders[one][between].is_some() && self.orders[between][later].is_some() {
                let passed = self.penalty_of_swapping(one, between)?
                    + self.penalty_of_swapping(between, later)?;
                change += passed.max(0);
            }
        }
        Some(change)
    }

    /// Nothing unless both orders are possible.
    fn penalty_of_swapping(&self, first: usize, second: usize) -> Option<i128> {
        Some(self.orders[second][first]?.penalty - self.orders[first][second]?.penalty)
    }

    fn is_a_gain(&self, change: i128, first: usize, second: usize) -> bool {
        change < 0 || (change == 0 && self.due(second) < self.due(first))
    }
}

/// The starts at which two jobs must be compared. What is linear up to `kink`, and again after it,
/// needs only the ends of those two pieces.
fn starts_to_check(
    jobs: [&Job; 2],
    starts: RangeInclusive<i128>,
    kink: Option<i128>,
) -> impl Iterator<Item = i128> {
    if starts.is_empty() || !jobs.into_iter().all(Job::is_affine) {
        return Either::Left(starts);
    }
    let (first, last) = starts.into_inner();
    let kink = kink.unwrap_or(last);
    Either::Right([first, kink, kink + 1, last].map(|start| start.clamp(first, last)).into_iter())
}
