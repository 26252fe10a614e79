//! What is done at one node: solve, certify, narrow, and then close it or branch.

use super::{Task, Tree};
use crate::model::Rational;
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::certificate::Certificate;
use crate::tactics::mip::cuts::lazy_rows;
use crate::tactics::mip::exact_basis::MOST_REFINEMENTS;
use crate::tactics::mip::lp::cutoff_above;
use crate::tactics::mip::simplex::Outcome;

/// After a cutoff that proved too little, the simplex gets at least this effort for each number of
/// the program, since the next visit would only stop at the cutoff again.
const EFFORT_PAST_CUTOFF: usize = 100;
/// A real objective seems to reach the best value when it lies within this share of it.
const RELATIVE_ERROR: f64 = 1e-9;

impl Tree {
    pub(super) fn visit(&mut self, bounds: &mut ObjectiveBounds, effort: usize) -> Task {
        if self.is_beaten(self.node.bound) || !self.domains.propagate() {
            return self.close_node();
        }
        let mut outcome = self.solve_lp(self.limit, effort);
        if outcome == Outcome::CutOff {
            self.certify(bounds);
            if self.is_beaten(self.node.bound) {
                self.note_objective();
                return self.close_node();
            }
            outcome = self.solve_lp(None, effort.max(EFFORT_PAST_CUTOFF * self.lp.size));
        }
        match outcome {
            Outcome::Paused => Task::Visit,
            Outcome::Optimal => self.visit_vertex(bounds),
            Outcome::Infeasible if self.lp.refutation().is_some() => self.close_node(),
            Outcome::Infeasible if self.lp.exact_refutation().is_some() => self.close_node(),
            _ => self.recover(bounds),
        }
    }

    /// Solves the relaxation within the domains.
    pub(super) fn solve_lp(&mut self, limit: Option<i128>, effort: usize) -> Outcome {
        for (column, &range) in self.domains.bounds().iter().enumerate() {
            self.lp.set_bounds(column, range);
        }
        self.lp.solve(limit, effort)
    }

    fn visit_vertex(&mut self, bounds: &mut ObjectiveBounds) -> Task {
        self.note_objective();
        if self.spent.root == 0 {
            self.spent.root = self.lp.effort();
        }
        let certificate = self.certify(bounds);
        if self.is_beaten(self.node.bound) {
            return self.close_node();
        }
        if self.add_lazy_rows() {
            return Task::Visit;
        }
        let candidates = self.fractional_columns();
        if candidates.is_empty() {
            return self.visit_integer_vertex(bounds);
        }
        let is_root = self.node.depth() == 0;
        let lacks_root_bound = is_root && certificate.is_none() && self.root_certificate.is_none();
        if (lacks_root_bound || self.seems_beaten(bounds)) && self.is_beaten_exactly(bounds) {
            return self.close_node();
        }
        if let Some(certificate) = certificate {
            self.fix_by_reduced_costs(&certificate);
            if is_root {
                (self.root_certificate, self.root_limit) = (Some(certificate), self.limit);
            }
        }
        if !self.domains.propagate() {
            return self.close_node();
        }
        if let Some(routine) = self.agenda.pop() {
            return self.perform(routine, bounds);
        }
        // Narrowing may have moved a column's bounds past the vertex, which is then out of date.
        let is_still_inside = |&column: &usize| {
            let (lo, hi) = self.domains.bounds()[column].to_floats();
            (lo..hi).contains(&self.lp.point[column])
        };
        if !candidates.iter().all(is_still_inside) {
            return Task::Visit;
        }
        self.branch(&candidates);
        Task::SelectNode
    }

    /// Keeps the simplex's objective, and learns what the branch that led here has gained.
    fn note_objective(&mut self) {
        let objective = self.lp.simplex.objective();
        if let Some((shift, decision)) = self.node.shift.take().zip(self.node.decision.as_ref()) {
            self.pseudocosts.learn(decision.column, shift, objective - self.node.estimate);
        }
        self.node.estimate = objective;
    }

    /// Raises the node's bound by the simplex's duals, rounded.
    fn certify(&mut self, bounds: &mut ObjectiveBounds) -> Option<Certificate> {
        let certificate = self.lp.certificate()?;
        self.raise_node(bounds, Rational::from(certificate.bound) / certificate.scale);
        Some(certificate)
    }

    fn raise_node(&mut self, bounds: &mut ObjectiveBounds, bound: Rational) {
        let whole = match self.step {
            // Up to the next value that the objective can take.
            Some(step) => ((-&bound) / step).floor() * -step,
            None => bound.floor(),
        };
        self.node.bound = self.node.bound.max(whole.to_integer().unwrap_or(i128::MIN));
        if self.node.depth() == 0 {
            self.report(bounds, if self.step.is_some() { whole } else { bound });
        }
    }

    /// Whether, as far as floating point can tell, the node holds nothing better than the best.
    fn seems_beaten(&self, bounds: &ObjectiveBounds) -> bool {
        if self.step.is_some() {
            return self.node.estimate >= cutoff_above(self.limit);
        }
        let best = self.best_value(bounds).map(|best| best.to_f64());
        best.is_some_and(|best| self.node.estimate >= best - RELATIVE_ERROR * best.abs())
    }

    /// Raises the node's bound by the basis's exact duals, which cost far more than rounded ones.
    fn is_beaten_exactly(&mut self, bounds: &mut ObjectiveBounds) -> bool {
        let Some(certificate) = self.lp.exact_certificate() else { return false };
        let bound = certificate.value();
        self.raise_node(bounds, bound.clone());
        self.is_beaten(self.node.bound) || self.best_value(bounds).is_some_and(|best| bound >= best)
    }

    /// Takes from each integer the values at which its reduced cost alone would pass the limit.
    pub(super) fn fix_by_reduced_costs(&mut self, certificate: &Certificate) {
        let Some(gap) = self.limit.and_then(|limit| certificate.gap(limit)) else { return };
        for column in 0..self.lp.program.width() {
            let range = self.domains.bounds()[column];
            if !range.is_fixed()
                && self.lp.program.is_integer(column)
                && let Some(narrower) = certificate.narrowed(column, range, gap)
            {
                self.domains.narrow(column, narrower);
            }
        }
    }

    /// Says whether the vertex broke any.
    pub(super) fn add_lazy_rows(&mut self) -> bool {
        let cuts = lazy_rows(&mut self.lp, &self.legend);
        let has_any = !cuts.is_empty();
        self.lp.add_cuts(cuts);
        has_any
    }

    /// An integer vertex is the node's best solution, if it is a solution at all.
    fn visit_integer_vertex(&mut self, bounds: &mut ObjectiveBounds) -> Task {
        let broken = self.offer_vertex(bounds);
        if self.is_beaten(self.node.bound) || bounds.is_closed() {
            return self.close_node();
        }
        if let Some(columns) = &broken {
            self.progress.rejected += 1;
            if columns.iter().all(|&column| self.domains.bounds()[column].is_fixed()) {
                // Every point of the node breaks it in the same way.
                return self.close_node();
            }
        }
        if (broken.is_none() || self.node.depth() == 0) && self.is_beaten_exactly(bounds) {
            return self.close_node();
        }
        if broken.is_some_and(|columns| self.branch_on_narrowest(columns)) {
            return Task::SelectNode;
        }
        // The basis may be optimal only within the simplex's tolerances.
        for _ in 0..MOST_REFINEMENTS {
            if self.lp.refine() != Some(Outcome::Optimal) {
                break;
            }
            self.offer_vertex(bounds);
            if self.is_beaten_exactly(bounds) {
                return self.close_node();
            }
        }
        self.recover(bounds)
    }

    /// Goes on where floating point has failed: with more precision, or else without its guidance.
    fn recover(&mut self, bounds: &mut ObjectiveBounds) -> Task {
        if self.lp.simplex.magnify() {
            return Task::Visit;
        }
        self.progress.abandoned += 1;
        if self.branch_on_narrowest(0..self.lp.program.width()) {
            return Task::SelectNode;
        }
        if self.domains.bounds().iter().all(|range| range.is_fixed()) {
            self.offer_fixed_point(bounds);
        } else {
            let earlier = self.abandoned_bound.unwrap_or(i128::MAX);
            self.abandoned_bound = Some(earlier.min(self.node.bound));
        }
        self.close_node()
    }
}
