//! Looks for a solution by rounding a few columns, solving again, and so on, with no way back.

use super::branching::split;
use super::{Search, Task};
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::simplex::{Outcome, Snapshot};

/// One step rounds one in this many of the fractional columns.
const BATCH: usize = 30;

#[derive(Clone, Copy)]
enum Rule {
    /// Up, those nearest above.
    Upward,
    /// Those for which the other way has cost most.
    Pseudocost,
    Nearest,
}

pub struct Dive {
    rule: Rule,
    mark: usize,
    start: Snapshot,
    deadline: usize,
    /// The mark before the latest step, and the first column that it rounded, with value and direction.
    latest: Option<(usize, usize, i64, bool)>,
}

impl Search {
    pub(super) fn start_dive(&mut self) -> Task {
        let rule =
            [Rule::Upward, Rule::Pseudocost, Rule::Nearest, Rule::Upward][self.heuristics % 4];
        self.heuristics += 1;
        self.fruitless += 1;
        let deadline = self.effort() + 1_000_000 + 5 * self.spent.root;
        let (mark, start) = (self.domains.mark(), self.lp.simplex.snapshot());
        Task::Dive(Dive { rule, mark, start, deadline, latest: None })
    }

    pub(super) fn dive(
        &mut self,
        mut dive: Dive,
        primal_dual: &mut ObjectiveBounds,
        effort: usize,
    ) -> Task {
        let goes_on = match self.solve(self.cutoff(), effort) {
            Outcome::Paused => self.effort() < dive.deadline,
            Outcome::Optimal if self.cut_short_tours() => true,
            Outcome::Optimal => self.descend(&mut dive, primal_dual),
            _ => dive.latest.take().is_some_and(|(mark, column, last, up)| {
                self.domains.undo(mark);
                self.domains.attempt(&self.lp.program, column, split(last)[usize::from(!up)])
            }),
        };
        if goes_on {
            return Task::Dive(dive);
        }
        self.domains.undo(dive.mark);
        self.lp.simplex.restore(&dive.start);
        Task::Visit
    }

    fn descend(&mut self, dive: &mut Dive, primal_dual: &mut ObjectiveBounds) -> bool {
        let candidates = self.fractional();
        if candidates.is_empty() {
            self.progress.rejected += usize::from(self.offer_vertex(primal_dual).is_some());
            return false;
        }
        if self.effort() > dive.deadline {
            self.round(primal_dual);
            return false;
        }
        let rate = |column: usize| {
            let value = self.lp.point[column];
            let (part, [down, up]) = (value - value.floor(), self.pseudocosts.gains(column, value));
            let (upward, doubt) = match dive.rule {
                Rule::Upward => (true, 1.0 - part),
                Rule::Pseudocost => (up < down, (up.min(down) + 1e-9) / (up.max(down) + 1e-9)),
                Rule::Nearest => (part > 0.5, part.min(1.0 - part)),
            };
            (doubt, column, value.floor() as i64, upward)
        };
        let mut rated: Vec<_> = candidates.into_iter().map(rate).collect();
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.lp.own_effort += 30 * rated.len();
        let (_, column, last, up) = rated[0];
        let mark = self.domains.mark();
        dive.latest = Some((mark, column, last, up));
        if !self.domains.attempt(&self.lp.program, column, split(last)[usize::from(up)]) {
            dive.latest = None;
            return self.domains.attempt(&self.lp.program, column, split(last)[usize::from(!up)]);
        }
        for &(_, column, last, up) in &rated[1..=rated.len() / BATCH] {
            self.domains.attempt(&self.lp.program, column, split(last)[usize::from(up)]);
        }
        self.domains.mark() > mark
    }
}
