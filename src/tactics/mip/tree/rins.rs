//! RINS (Danna, Rothberg and Le Pape, "Exploring relaxation induced neighborhoods to improve MIP
//! solutions", 2005): fix columns on which the vertex and the best solution agree, and search the
//! small program that is left. With no solution yet, it fixes those that the vertex has whole.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::{Task, Tree};
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::domains::Domains;
use crate::tactics::mip::program::{Bounds, Kind};

/// Sub-MIPs lie no deeper within each other.
const DEEPEST: usize = 2;
/// The vertex agrees with a value that is nearer than this.
const AGREEMENT: f64 = 0.1;
/// With fewer of the columns fixed, a sub-MIP is no easier than the whole.
const LEAST_FIXED: f64 = 0.25;
/// The share of the integers that is left free: at first, at least and at most. It grows by a
/// factor after a sub-MIP that was solved, and shrinks after one that was not.
const FIRST_FREE: f64 = 0.2;
const LEAST_FREE: f64 = 0.005;
const MOST_FREE: f64 = 0.7;
const GROWTH: f64 = 1.4;
/// A sub-MIP gets this many nodes. Its effort is this many times the root's, a tenth of the
/// tree's, and some to spare.
const MOST_NODES: usize = 500;
const EFFORT_IN_ROOTS: usize = 5;
const SPARE_EFFORT: usize = 3_000_000;

/// What is kept from one sub-MIP to the next.
pub struct Rins {
    free_share: f64,
    random: ChaCha8Rng,
}

impl Rins {
    pub fn new(seed: u64) -> Self {
        Self { free_share: FIRST_FREE, random: ChaCha8Rng::seed_from_u64(seed) }
    }
}

pub struct SubMip {
    search: Box<Tree>,
    allowance: usize,
}

impl Tree {
    pub(super) fn start_rins(&mut self, bounds: &ObjectiveBounds) -> Option<Task> {
        if self.level >= DEEPEST {
            return None;
        }
        let agreements = self.agreements(bounds);
        let program = &self.lp.program;
        let integers = program.kinds.iter().filter(|&&kind| kind == Kind::Integer).count();
        let count = ((1.0 - self.rins.free_share) * integers as f64) as usize;
        let mut domains = Domains::new(program).ok()?;
        for (column, value) in agreements.into_iter().take(count) {
            domains.attempt(column, Bounds::exactly(value));
        }
        let mut search = None;
        if domains.fixed_share() > LEAST_FIXED
            && let Some(smaller) = program.restricted(domains.bounds())
        {
            search = Self::new(smaller, self.legend.clone(), self.level + 1).ok();
        }
        let effort = domains.effort() + search.as_ref().map_or(0, Self::effort);
        self.spent.elsewhere += effort;
        self.spent.heuristics += effort;
        let allowance = SPARE_EFFORT + EFFORT_IN_ROOTS * self.spent.root + self.spent.nodes / 10;
        Some(Task::SubMip(SubMip { search: Box::new(search?), allowance }))
    }

    /// The columns to fix and their values, in a random order that favours high reduced costs.
    fn agreements(&mut self, bounds: &ObjectiveBounds) -> Vec<(usize, i64)> {
        let best = self.best_point(bounds);
        let mut agreed = Vec::new();
        for (column, &value) in self.lp.point.iter().enumerate() {
            let wanted = best[column].unwrap_or(value.round() as i64);
            let is_integer = self.lp.program.kinds[column] == Kind::Integer;
            if is_integer && (wanted as f64 - value).abs() < AGREEMENT {
                let cost = self.root_certificate.as_ref().map_or(0, |root| root.reduced[column]);
                let priority = ((cost as f64).abs() + 1.0) * self.rins.random.random::<f64>();
                agreed.push((priority, column, wanted));
            }
        }
        agreed.sort_by(|a, b| b.0.total_cmp(&a.0));
        agreed.into_iter().map(|(_, column, wanted)| (column, wanted)).collect()
    }

    pub(super) fn continue_rins(
        &mut self,
        mut sub_mip: SubMip,
        bounds: &mut ObjectiveBounds,
        effort: usize,
    ) -> Task {
        let search = &mut sub_mip.search;
        let (before, rejected) = (search.effort(), search.progress.rejected);
        search.advance(bounds, effort);
        self.spent.elsewhere += search.effort() - before;
        self.progress.rejected += search.progress.rejected - rejected;
        let factor = if search.is_finished() {
            GROWTH
        } else if search.effort() > sub_mip.allowance || search.progress.nodes > MOST_NODES {
            GROWTH.recip()
        } else {
            return Task::SubMip(sub_mip);
        };
        self.rins.free_share = (self.rins.free_share * factor).clamp(LEAST_FREE, MOST_FREE);
        Task::Visit
    }
}
