//! What is done at one node: solve, certify, narrow, and then close it or divide it.

use super::{Search, Task};
use crate::model::Rational;
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::certificate::Certificate;
use crate::tactics::mip::cuts::short_tours;
use crate::tactics::mip::simplex::Outcome;
use crate::tactics::mip::vertex::MOST_REFINEMENTS;

impl Search {
    pub(super) fn visit(&mut self, primal_dual: &mut ObjectiveBounds, effort: usize) -> Task {
        if self.is_beaten(self.node.bound) || !self.domains.propagate(&self.lp.program) {
            return self.close();
        }
        let mut outcome = self.solve(self.cutoff(), effort);
        if outcome == Outcome::CutOff {
            self.certify(primal_dual);
            if self.is_beaten(self.node.bound) {
                self.learn();
                return self.close();
            }
            outcome = self.solve(f64::INFINITY, effort.max(100 * self.lp.size));
        }
        match outcome {
            Outcome::Paused => Task::Visit,
            Outcome::Optimal => self.visit_vertex(primal_dual),
            Outcome::Infeasible if self.lp.is_refuted(self.domains.bounds()) => self.close(),
            _ => self.falter(primal_dual),
        }
    }

    /// Solves the relaxation within the domains.
    pub(super) fn solve(&mut self, cutoff: f64, effort: usize) -> Outcome {
        for column in self.domains.take_moved() {
            self.lp.simplex.set_bounds(column, self.domains.bounds()[column].to_floats());
            self.lp.own_effort += 10;
        }
        self.lp.solve(cutoff, effort)
    }

    fn visit_vertex(&mut self, primal_dual: &mut ObjectiveBounds) -> Task {
        self.learn();
        if self.spent.root == 0 {
            self.spent.root = self.lp.effort();
        }
        let proof = self.certify(primal_dual);
        if self.is_beaten(self.node.bound) {
            return self.close();
        }
        if self.cut_short_tours() {
            return Task::Visit;
        }
        let candidates = self.fractional();
        if candidates.is_empty() {
            return self.visit_leaf(primal_dual);
        }
        let seems_beaten = self.seems_beaten(primal_dual);
        if (seems_beaten
            || (proof.is_none() && self.root_proof.is_none() && self.node.depth() == 0))
            && self.is_beaten_exactly(primal_dual)
        {
            return self.close();
        }
        if let Some(proof) = proof {
            self.narrow_by(&proof);
            if self.node.depth() == 0 {
                (self.root_proof, self.root_limit) = (Some(proof), self.limit);
            }
        }
        match self.chores.pop() {
            Some(chore) => self.perform(chore, primal_dual),
            None => self.branch_or_revisit(candidates),
        }
    }

    /// Narrowing may have moved a column's bounds past the vertex, which is then out of date.
    fn branch_or_revisit(&mut self, mut candidates: Vec<usize>) -> Task {
        if !self.domains.propagate(&self.lp.program) {
            return self.close();
        }
        let count = candidates.len();
        candidates.retain(|&column| {
            let (lo, hi) = self.domains.bounds()[column].to_floats();
            (lo..hi).contains(&self.lp.point[column])
        });
        if candidates.len() < count {
            return Task::Visit;
        }
        self.branch(&candidates);
        Task::Choose
    }

    fn learn(&mut self) {
        let value = self.lp.simplex.objective();
        if let Some((shift, decision)) = self.node.shift.take().zip(self.node.decision.as_ref()) {
            self.pseudocosts.learn(decision.column, shift, value - self.node.estimate);
        }
        self.node.estimate = value;
    }

    /// Raises the node's bound by the simplex's duals, rounded.
    fn certify(&mut self, primal_dual: &mut ObjectiveBounds) -> Option<Certificate> {
        let proof = self.lp.certificate(self.domains.bounds())?;
        self.record(primal_dual, Rational::from(proof.bound) / proof.scale);
        Some(proof)
    }

    fn record(&mut self, primal_dual: &mut ObjectiveBounds, bound: Rational) {
        let whole = match self.step {
            Some(step) => -&(((-&bound) / step).floor() * step),
            None => bound.floor(),
        };
        self.node.bound = self.node.bound.max(whole.to_integer().unwrap_or(i128::MIN));
        if self.node.depth() == 0 {
            self.report(primal_dual, if self.step.is_some() { whole } else { bound });
        }
    }

    /// Whether, as far as floating point can tell, the node holds nothing better than the best.
    fn seems_beaten(&self, primal_dual: &ObjectiveBounds) -> bool {
        let limit = match self.step {
            Some(_) => self.limit.map(|_| self.cutoff()),
            None => primal_dual.best_value().map(|best| {
                let best = (best.clone() + self.lp.program.objective.side).to_f64();
                best - 1e-9 * best.abs()
            }),
        };
        limit.is_some_and(|limit| self.node.estimate >= limit)
    }

    /// Raises the node's bound by the basis's exact duals, which cost far more than rounded ones.
    fn is_beaten_exactly(&mut self, primal_dual: &mut ObjectiveBounds) -> bool {
        let Some(bound) = self.lp.exact_bound(self.domains.bounds()) else { return false };
        let value = bound.clone() - self.lp.program.objective.side;
        self.record(primal_dual, bound);
        self.is_beaten(self.node.bound)
            || primal_dual.best_value().is_some_and(|best| value >= *best)
    }

    /// For a basis that is optimal only within the simplex's tolerances.
    fn is_beaten_once_refined(&mut self, primal_dual: &mut ObjectiveBounds) -> bool {
        for _ in 0..MOST_REFINEMENTS {
            if !self.lp.refine(self.domains.bounds()) {
                break;
            }
            self.offer_vertex(primal_dual);
            self.follow(primal_dual);
            if self.is_beaten_exactly(primal_dual) {
                return true;
            }
        }
        false
    }

    /// Takes from each integer the values at which its reduced cost alone would pass the limit.
    pub(super) fn narrow_by(&mut self, proof: &Certificate) {
        let Some(gap) = self.limit.and_then(|limit| proof.gap(limit)) else { return };
        self.lp.own_effort += 3 * proof.reduced.len();
        for column in 0..proof.reduced.len() {
            let range = self.domains.bounds()[column];
            if !range.is_fixed()
                && self.lp.program.is_integer(column)
                && let Some(narrower) = proof.narrowed(column, range, gap)
            {
                self.domains.narrow(column, narrower);
            }
        }
    }

    pub(super) fn cut_short_tours(&mut self) -> bool {
        let rows = self.lp.program.rows.len();
        for arcs in &self.legend.circuits {
            self.lp.own_effort += 20 * arcs.len().pow(2);
            for cut in short_tours(&self.lp.program, arcs, &self.lp.point) {
                self.lp.add_cut(cut);
            }
        }
        self.lp.program.rows.len() > rows
    }

    /// The vertex is an integer point, so it is the node's best solution if it is one at all.
    fn visit_leaf(&mut self, primal_dual: &mut ObjectiveBounds) -> Task {
        let suspects = self.offer_vertex(primal_dual);
        self.follow(primal_dual);
        if self.is_beaten(self.node.bound) || primal_dual.is_closed() {
            return self.close();
        }
        let Some(suspects) = suspects else {
            let beaten =
                self.is_beaten_exactly(primal_dual) || self.is_beaten_once_refined(primal_dual);
            return if beaten { self.close() } else { self.falter(primal_dual) };
        };
        self.progress.rejected += 1;
        if suspects.iter().all(|&column| self.domains.bounds()[column].is_fixed()) {
            // Every point of the node breaks it in the same way.
            return self.close();
        }
        if self.node.depth() == 0 && self.is_beaten_exactly(primal_dual) {
            return self.close();
        }
        self.divide_among(suspects).unwrap_or_else(|| {
            match self.is_beaten_once_refined(primal_dual) {
                true => self.close(),
                false => self.falter(primal_dual),
            }
        })
    }

    /// Divides the node beside the vertex, at the narrowest of these columns that is not fixed.
    fn divide_among(&mut self, columns: impl IntoIterator<Item = usize>) -> Option<Task> {
        let bounds = self.domains.bounds();
        let open =
            |&column: &usize| self.lp.program.is_integer(column) && !bounds[column].is_fixed();
        let column =
            columns.into_iter().filter(open).min_by_key(|&column| bounds[column].span())?;
        self.divide(column, bounds[column].nearest(self.lp.point[column]), false, None);
        self.chores.clear();
        Some(Task::Choose)
    }

    /// Goes on where floating point has failed: with more precision, or else without its guidance.
    fn falter(&mut self, primal_dual: &mut ObjectiveBounds) -> Task {
        if self.lp.simplex.sharpen() {
            return Task::Visit;
        }
        self.progress.abandoned += 1;
        let bounds = self.domains.bounds();
        if bounds.iter().all(|range| range.is_fixed()) {
            let point: Vec<i64> = bounds.iter().map(|range| range.lo).collect();
            self.offer_integers(&point, primal_dual);
            return self.close();
        }
        self.divide_among(0..bounds.len()).unwrap_or_else(|| {
            self.abandoned = Some(self.abandoned.unwrap_or(i128::MAX).min(self.node.bound));
            self.close()
        })
    }
}
