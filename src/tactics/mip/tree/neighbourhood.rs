//! Looks for a solution by fixing columns on which the vertex and the best solution agree, and
//! searching the small program that is left.

use rand::RngExt;

use super::{Search, Task};
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::domains::Domains;
use crate::tactics::mip::program::{Bounds, Kind};

/// Neighbourhoods lie no deeper within each other.
const DEEPEST: usize = 2;
const MOST_NODES: usize = 500;

pub struct Neighbourhood {
    search: Box<Search>,
    allowance: usize,
}

impl Search {
    pub(super) fn start_exploring(&mut self, primal_dual: &mut ObjectiveBounds) -> Task {
        self.heuristics += 1;
        self.fruitless += 1;
        if self.level >= DEEPEST {
            return Task::Visit;
        }
        let before = self.effort();
        let (wishes, program) = (self.agreements(primal_dual), &self.lp.program);
        let mut domains = Domains::new(program);
        let free =
            |domains: &Domains| domains.bounds().iter().filter(|range| !range.is_fixed()).count();
        let integers = program.kinds.iter().filter(|&&kind| kind == Kind::Integer).count();
        for (column, wanted) in
            wishes.into_iter().take((self.fixing_rate * integers as f64) as usize)
        {
            domains.attempt(program, column, Bounds::exactly(wanted));
        }
        let small = free(&domains) < program.bounds.len() * 3 / 4;
        let smaller = small.then(|| program.restricted(domains.bounds())).flatten();
        let search = smaller.map(|smaller| Self::new(smaller, self.legend.clone(), self.level + 1));
        self.lp.own_effort += domains.effort + 30 * self.lp.size;
        self.spent.elsewhere += search.as_ref().map_or(0, Self::effort);
        self.spent.heuristics += self.effort() - before;
        let allowance = 3_000_000 + 5 * self.spent.root + self.spent.nodes / 10;
        search.map_or(Task::Visit, |search| {
            Task::Explore(Neighbourhood { search: Box::new(search), allowance })
        })
    }

    /// The columns to fix and their values, those with high reduced costs mostly first.
    fn agreements(&mut self, primal_dual: &ObjectiveBounds) -> Vec<(usize, i64)> {
        let best = self.best_point(primal_dual);
        let mut agreed = Vec::new();
        for (column, &value) in self.lp.point.iter().enumerate() {
            let wanted = best[column].unwrap_or(value.round() as i64);
            if self.lp.program.kinds[column] == Kind::Integer && (wanted as f64 - value).abs() < 0.1
            {
                let cost =
                    self.root_proof.as_ref().map_or(0.0, |proof| proof.reduced[column] as f64);
                let firmness = (cost.abs() + 1.0) * self.dice.random::<f64>();
                agreed.push((firmness, column, wanted));
            }
        }
        agreed.sort_by(|a, b| b.0.total_cmp(&a.0));
        agreed.into_iter().map(|(_, column, wanted)| (column, wanted)).collect()
    }

    pub(super) fn explore(
        &mut self,
        mut inner: Neighbourhood,
        primal_dual: &mut ObjectiveBounds,
        effort: usize,
    ) -> Task {
        let search = &mut inner.search;
        let (before, rejected) = (search.effort(), search.progress.rejected);
        search.advance(primal_dual, effort);
        self.spent.elsewhere += search.effort() - before;
        self.progress.rejected += search.progress.rejected - rejected;
        let free = 1.0 - self.fixing_rate;
        if search.is_finished() {
            self.fixing_rate = (1.0 - free * 1.4).max(0.3);
        } else if search.effort() > inner.allowance || search.progress.nodes > MOST_NODES {
            self.fixing_rate = 1.0 - (free / 1.4).max(0.005);
        } else {
            return Task::Explore(inner);
        }
        Task::Visit
    }
}
