//! LP diving (Berthold, "Primal heuristics for mixed integer programs", 2006): round a few columns,
//! solve again, and so on until the vertex is whole. Only the latest rounding is ever taken back.

use itertools::Itertools;

use super::{Task, Tree};
use crate::propagation::Mark;
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::program::Bounds;
use crate::tactics::mip::simplex::{Outcome, Snapshot};

/// One step rounds one in this many of the fractional columns.
const BATCH: usize = 30;
/// A dive may take this many times the effort of the root, and some to spare.
const EFFORT_IN_ROOTS: usize = 5;
const SPARE_EFFORT: usize = 1_000_000;
/// Keeps a ratio of gains defined when both are zero.
const TINY_GAIN: f64 = 1e-9;
/// The rules take turns.
const RULES: [DivingRule; 4] =
    [DivingRule::Upward, DivingRule::Upward, DivingRule::Pseudocost, DivingRule::Nearest];

/// Which columns are rounded first, and which way.
#[derive(Clone, Copy)]
enum DivingRule {
    /// Up, those nearest to the next number.
    Upward,
    /// The cheaper way, those for which the other way costs most in proportion.
    Pseudocost,
    Nearest,
}

#[derive(Clone, Copy)]
struct Rounding {
    column: usize,
    floor: i64,
    up: bool,
    /// The least is taken first.
    doubt: f64,
}

pub struct LpDive {
    rule: DivingRule,
    /// The domains and the basis to come back to.
    mark: Mark,
    basis: Snapshot,
    effort_limit: usize,
    /// The first rounding of the latest step, and the mark from before it.
    latest: Option<(Rounding, Mark)>,
}

impl Tree {
    pub(super) fn start_dive(&mut self) -> Task {
        Task::Dive(LpDive {
            rule: RULES[self.heuristics_run % RULES.len()],
            mark: self.domains.mark(),
            basis: self.lp.simplex.snapshot(),
            effort_limit: self.effort() + SPARE_EFFORT + EFFORT_IN_ROOTS * self.spent.root,
            latest: None,
        })
    }

    pub(super) fn continue_dive(
        &mut self,
        mut dive: LpDive,
        bounds: &mut ObjectiveBounds,
        effort: usize,
    ) -> Task {
        let goes_on = match self.solve_lp(self.limit, effort) {
            Outcome::Paused => self.effort() < dive.effort_limit,
            Outcome::Optimal => self.add_lazy_rows() || self.descend(&mut dive, bounds),
            _ => dive.latest.take().is_some_and(|(rounding, mark)| {
                self.domains.undo(mark);
                self.apply(rounding, !rounding.up)
            }),
        };
        if goes_on {
            return Task::Dive(dive);
        }
        self.domains.undo(dive.mark);
        self.lp.simplex.restore(&dive.basis);
        Task::Visit
    }

    /// Rounds a batch of columns, and says whether the dive goes on.
    fn descend(&mut self, dive: &mut LpDive, bounds: &mut ObjectiveBounds) -> bool {
        let columns = self.fractional_columns();
        if columns.is_empty() {
            self.progress.rejected += usize::from(self.offer_vertex(bounds).is_some());
            return false;
        }
        if self.effort() > dive.effort_limit {
            self.round(bounds);
            return false;
        }
        let roundings = columns.into_iter().map(|column| self.rounding(column, dive.rule));
        let roundings = roundings.sorted_by(|a, b| a.doubt.total_cmp(&b.doubt)).collect_vec();
        let (first, mark) = (roundings[0], self.domains.mark());
        if !self.apply(first, first.up) {
            dive.latest = None;
            return self.apply(first, !first.up);
        }
        dive.latest = Some((first, mark));
        for &rounding in &roundings[1..=roundings.len() / BATCH] {
            self.apply(rounding, rounding.up);
        }
        self.domains.mark() > mark
    }

    fn rounding(&self, column: usize, rule: DivingRule) -> Rounding {
        let value = self.lp.point[column];
        let fraction = value - value.floor();
        let (up, doubt) = match rule {
            DivingRule::Upward => (true, 1.0 - fraction),
            DivingRule::Nearest => (fraction > 0.5, fraction.min(1.0 - fraction)),
            DivingRule::Pseudocost => {
                let [down, up] = self.pseudocosts.gains(column, value).map(|gain| gain + TINY_GAIN);
                (up < down, up.min(down) / up.max(down))
            }
        };
        Rounding { column, floor: value.floor() as i64, up, doubt }
    }

    fn apply(&mut self, rounding: Rounding, up: bool) -> bool {
        self.domains.attempt(rounding.column, Bounds::branch(rounding.floor, up))
    }
}
