//! What is done at a node before it is divided: at the root, cuts, heuristics and restarts; below
//! it, a heuristic now and then.

use super::{Progress, Search, Spent, Task};
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::cuts::separate;

/// Cutting stops after this many rounds in a row that each gain little.
const PATIENCE: usize = 4;

#[derive(Clone, Copy)]
pub enum Chore {
    Round,
    Dive,
    Explore,
    /// Start again on a smaller program, if this share of the columns is fixed.
    Restart(f64),
    Cut(Cutting),
    DropLooseCuts,
}

#[derive(Clone, Copy, Default)]
pub struct Cutting {
    rounds: usize,
    stalled: usize,
    /// The objective before the first round, and before the latest.
    objectives: Option<(f64, f64)>,
}

pub fn chores(level: usize) -> Vec<Chore> {
    use Chore::*;
    let cut = Cut(Cutting { rounds: if level == 0 { 50 } else { 5 }, ..Cutting::default() });
    let mut chores = vec![
        Round,
        Restart(0.5),
        cut,
        DropLooseCuts,
        Restart(0.5),
        Dive,
        Restart(0.3),
        Explore,
        Restart(0.2),
    ];
    chores.reverse();
    chores
}

impl Search {
    pub(super) fn perform(&mut self, chore: Chore, primal_dual: &mut ObjectiveBounds) -> Task {
        if !self.domains.propagate(&self.lp.program) {
            return self.close();
        }
        match chore {
            Chore::Round => self.round(primal_dual),
            Chore::Dive => return self.start_dive(),
            Chore::Explore => return self.start_exploring(primal_dual),
            Chore::Restart(share) => return self.restart(share).unwrap_or(Task::Visit),
            Chore::Cut(cutting) => self.cut(cutting),
            Chore::DropLooseCuts => self.lp.drop_loose_cuts(),
        }
        Task::Visit
    }

    fn cut(&mut self, Cutting { rounds, stalled, objectives }: Cutting) {
        let now = self.node.estimate;
        let (first, latest) = objectives.unwrap_or((now, now));
        let gap = self.limit.map_or(0.0, |limit| limit as f64 - now);
        let gained = now - latest > 1e-6 + 0.01 * (now - first).max(gap);
        let stalled = if gained { 0 } else { stalled + 1 };
        let blind = self.lp.program.objective.terms.is_empty() || self.legend.thorough;
        if rounds == 0 || stalled > if blind { 1 } else { PATIENCE } {
            return;
        }
        let cuts = separate(&mut self.lp, self.domains.bounds());
        if cuts.is_empty() {
            return;
        }
        if gained {
            self.lp.drop_loose_cuts();
        }
        cuts.into_iter().for_each(|cut| self.lp.add_cut(cut));
        let cutting = Cutting { rounds: rounds - 1, stalled, objectives: Some((first, now)) };
        self.chores.extend([Chore::Cut(cutting), Chore::Restart(0.7), Chore::Round]);
    }

    /// Heuristics get a share of the effort, which shrinks while they find nothing.
    pub(super) fn plan_heuristic(&mut self, new_plunge: bool) {
        let share = self.spent.nodes / (1 + self.fruitless / 4).min(10);
        if (new_plunge || self.progress.nodes.is_multiple_of(20)) && self.spent.heuristics < share {
            let explore =
                self.limit.is_some() && self.level == 0 && !self.heuristics.is_multiple_of(3);
            self.chores = vec![if explore { Chore::Explore } else { Chore::Dive }, Chore::Round];
        }
    }

    /// Narrows the root's domains for a new limit, and restarts if that leaves much less to do.
    pub(super) fn narrow_root(&mut self) -> Option<Task> {
        self.root_limit = self.limit;
        let proof = self.root_proof.take()?;
        self.narrow_by(&proof);
        self.root_proof = Some(proof);
        if !self.domains.propagate(&self.lp.program) {
            (self.frontier, self.abandoned) = Default::default();
            return Some(Task::Choose);
        }
        let young = self.progress.nodes < 1000 || self.progress.closed < 0.1;
        young.then(|| self.restart(0.4))?
    }

    fn restart(&mut self, share: f64) -> Option<Task> {
        let bounds = self.domains.bounds();
        let fixed = bounds.iter().filter(|range| range.is_fixed()).count();
        if fixed as f64 <= share * bounds.len() as f64 {
            return None;
        }
        let mut fresh =
            Self::new(self.lp.program.restricted(bounds)?, self.legend.clone(), self.level);
        fresh.spent = Spent { elsewhere: fresh.spent.elsewhere + self.effort(), ..fresh.spent };
        fresh.progress = Progress { closed: 0.0, nodes: 0, ..self.progress };
        *self = fresh;
        Some(std::mem::replace(&mut self.task, Task::Finished))
    }
}
