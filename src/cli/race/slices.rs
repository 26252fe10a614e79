//! Shares a lane's turn among its cases, so that a hard one cannot hide those after it.

use std::time::Duration;

/// A new worker may need this long to start its solver.
const SHORTEST: Duration = Duration::from_millis(30);
/// A case may take this many times as long as those that have finished did.
const PATIENCE: u32 = 4;
/// Unless that is its equal share, no case gets more than one such part of the time left.
const LARGEST_PART: u32 = 4;

/// One pass over some cases.
pub struct Slices {
    open: u32,
    workers: u32,
    least: Duration,
    finished: u32,
    time_on_finished: Duration,
    misses_in_a_row: u32,
}

impl Slices {
    /// `tried` is the longest slice that has been too short for one of the `cases`.
    pub fn new(cases: usize, workers: usize, tried: Duration) -> Self {
        Self {
            open: cases as u32,
            workers: workers as u32,
            least: SHORTEST.max(tried * 2),
            finished: 0,
            time_on_finished: Duration::ZERO,
            misses_in_a_row: 0,
        }
    }

    /// An equal share of what is `left`, or more if the cases so far show that it is too little:
    /// finishing some cases tells more than cutting every one short.
    pub fn next(&self, left: Duration) -> Duration {
        let fair = left / self.open.div_ceil(self.workers).max(1);
        let usual = self.time_on_finished / self.finished.max(1);
        let wanted = (usual * PATIENCE).max(fair * (1 + self.misses_in_a_row));
        wanted.min(left / LARGEST_PART).max(fair).max(self.least)
    }

    pub fn record(&mut self, time: Duration, cut_short: bool) {
        self.open -= 1;
        if cut_short {
            self.misses_in_a_row += 1;
        } else {
            self.misses_in_a_row = 0;
            self.finished += 1;
            self.time_on_finished += time;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many cases, each of which needs so many seconds, one pass of 100 seconds finishes.
    fn finished(needs: &[u64]) -> u32 {
        let mut slices = Slices::new(needs.len(), 1, Duration::ZERO);
        let mut left = Duration::from_secs(100);
        for need in needs.iter().copied().map(Duration::from_secs) {
            let time = slices.next(left).min(left).min(need);
            slices.record(time, time < need);
            left -= time;
        }
        slices.finished
    }

    #[test]
    fn hard_cases_do_not_hide_easy_ones() {
        assert_eq!(finished(&[1000, 1, 1]), 2);
        assert_eq!(finished(&[[1000; 5], [1; 5]].concat()), 5);
        assert_eq!(finished(&[1, 1000].repeat(15)), 15);
    }

    #[test]
    fn cases_that_all_need_more_than_their_share_still_get_finished() {
        assert!(finished(&[3; 100]) >= 28);
    }
}
