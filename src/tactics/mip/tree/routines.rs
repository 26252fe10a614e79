//! What is done at a node before it branches: at the root, cuts, heuristics and restarts; below
//! it, a heuristic now and then. The relaxation is solved again after each.

use super::{Progress, Task, Tree};
use crate::propagation::Conflict;
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::cuts::separate;

/// The most rounds of cuts, in the main search and in a sub-MIP.
const CUT_ROUNDS: usize = 50;
const SUB_MIP_CUT_ROUNDS: usize = 5;
/// Cutting stops after more than this many rounds in a row that each gain little; sooner where the
/// objective is no guide.
const PATIENCE: usize = 4;
const PATIENCE_UNGUIDED: usize = 1;
/// A gain is little below this share of the gap or of all gains so far, or within rounding.
const LITTLE_GAIN: f64 = 0.01;
const NO_GAIN: f64 = 1e-6;
/// The share of collapsed columns that is worth a restart: between rounds of cuts, and in the tree.
const RESTART_WHILE_CUTTING: f64 = 0.7;
const RESTART_IN_TREE: f64 = 0.4;
/// A tree with this many nodes, of which this share is closed, is too dear to throw away.
const GROWN_TREE: (usize, f64) = (1000, 0.1);
/// A heuristic may run at the start of a plunge, and at every so many nodes.
const NODES_PER_HEURISTIC: usize = 20;
/// Heuristics get as much effort as nodes, then a half, a third and so on down to a tenth: one
/// step for every few that fail.
const FAILURES_PER_STEP: usize = 4;
const LEAST_HEURISTIC_SHARE: usize = 10;
/// Once there is a solution, one heuristic in this many is a dive, and the rest are RINS.
const HEURISTICS_PER_DIVE: usize = 3;

#[derive(Clone, Copy)]
pub enum Routine {
    Round,
    Dive,
    Rins,
    /// Start again on a smaller program, if this share of the columns has collapsed.
    Restart(f64),
    Cut(CutLoop),
    DropSlackCuts,
}

#[derive(Clone, Copy, Default)]
pub struct CutLoop {
    rounds_left: usize,
    stalled: usize,
    /// The objective before the first round, and before the latest.
    objectives: Option<(f64, f64)>,
}

/// Last first. The nearer the branching is, the fewer collapsed columns make a restart pay.
pub fn root_agenda(level: usize) -> Vec<Routine> {
    use Routine::*;
    let rounds_left = if level == 0 { CUT_ROUNDS } else { SUB_MIP_CUT_ROUNDS };
    let cut = Cut(CutLoop { rounds_left, ..CutLoop::default() });
    let cutting = [Round, Restart(0.5), cut, DropSlackCuts, Restart(0.5)];
    let heuristics = [Dive, Restart(0.3), Rins, Restart(0.2)];
    cutting.into_iter().chain(heuristics).rev().collect()
}

impl Tree {
    pub(super) fn perform(&mut self, routine: Routine, bounds: &mut ObjectiveBounds) -> Task {
        if matches!(routine, Routine::Dive | Routine::Rins) {
            self.heuristics_run += 1;
            self.heuristics_since_gain += 1;
        }
        match routine {
            Routine::Round => self.round(bounds),
            Routine::Dive => return self.start_dive(),
            Routine::Rins => return self.start_rins(bounds).unwrap_or(Task::Visit),
            Routine::Restart(share) => return self.restart(share).unwrap_or(Task::Visit),
            Routine::Cut(cut_loop) => self.cut(cut_loop),
            Routine::DropSlackCuts => self.lp.drop_slack_cuts(),
        }
        Task::Visit
    }

    /// Adds one round of cuts, and puts the next on the agenda.
    fn cut(&mut self, CutLoop { rounds_left, stalled, objectives }: CutLoop) {
        let now = self.node.estimate;
        let (first, latest) = objectives.unwrap_or((now, now));
        let gap = self.limit.map_or(0.0, |limit| limit as f64 - now);
        let has_gained = now - latest > NO_GAIN + LITTLE_GAIN * (now - first).max(gap);
        let stalled = if has_gained { 0 } else { stalled + 1 };
        let is_unguided = self.lp.program.objective.terms.is_empty() || self.legend.thorough;
        let patience = if is_unguided { PATIENCE_UNGUIDED } else { PATIENCE };
        if rounds_left == 0 || stalled > patience {
            return;
        }
        let cuts = separate(&mut self.lp, self.domains.bounds());
        if cuts.is_empty() {
            return;
        }
        if has_gained {
            self.lp.drop_slack_cuts();
        }
        self.lp.add_cuts(cuts);
        let next =
            CutLoop { rounds_left: rounds_left - 1, stalled, objectives: Some((first, now)) };
        let restart = Routine::Restart(RESTART_WHILE_CUTTING);
        self.agenda.extend([Routine::Cut(next), restart, Routine::Round]);
    }

    pub(super) fn plan_heuristic(&mut self, is_new_plunge: bool) {
        let is_due = is_new_plunge || self.progress.nodes.is_multiple_of(NODES_PER_HEURISTIC);
        let divisor =
            (1 + self.heuristics_since_gain / FAILURES_PER_STEP).min(LEAST_HEURISTIC_SHARE);
        if is_due && self.spent.heuristics < self.spent.nodes / divisor {
            let dives = self.limit.is_none()
                || self.level > 0
                || self.heuristics_run.is_multiple_of(HEURISTICS_PER_DIVE);
            self.agenda = vec![if dives { Routine::Dive } else { Routine::Rins }, Routine::Round];
        }
    }

    /// Narrows the root's domains for a new limit. Returns a task if that ends or restarts the tree.
    pub(super) fn narrow_root(&mut self) -> Option<Task> {
        self.back_to(0);
        self.root_limit = self.limit;
        if let Some(certificate) = self.root_certificate.take() {
            self.fix_by_reduced_costs(&certificate);
            self.root_certificate = Some(certificate);
        }
        if !self.domains.propagate() {
            return Some(self.close_tree());
        }
        let is_grown = self.progress.nodes >= GROWN_TREE.0 && self.progress.closed >= GROWN_TREE.1;
        if is_grown { None } else { self.restart(RESTART_IN_TREE) }
    }

    /// The domains must be the root's. The cuts are kept, as rows of the smaller program.
    fn restart(&mut self, share: f64) -> Option<Task> {
        if self.domains.collapsed_share(&self.lp.program.bounds) <= share {
            return None;
        }
        let smaller = self.lp.program.restricted(self.domains.bounds())?;
        Some(match Self::new(smaller, self.legend.clone(), self.level) {
            Ok(mut fresh) => {
                fresh.spent.elsewhere += self.effort();
                fresh.progress = Progress { closed: 0.0, nodes: 0, ..self.progress };
                *self = fresh;
                Task::Visit
            }
            Err(Conflict) => self.close_tree(),
        })
    }
}
