//! The loop around the steps: factoring afresh, perturbing costs, and reaching dual feasibility.

use super::pivot::Iteration;
use super::sparse::Entry;
use super::{DUAL_TOLERANCE, Outcome, Simplex, Status};

/// After this many steps that gain nothing, the costs are perturbed.
const PATIENCE: usize = 20;
/// Well above the dual tolerance, and a tenth as much after each cleanup.
const PERTURBATION: f64 = 5e-7;
/// A large cost is perturbed more, by this share of its size.
const COST_SHARE: f64 = 0.01;
/// Less shifting than this in all needs no cleanup.
const NEGLIGIBLE_SHIFT: f64 = 1e-9;
/// Phase one has succeeded if less dual infeasibility than this is left.
const PHASE_ONE_TOLERANCE: f64 = 1e-6;
/// How often one solve takes its perturbation off and goes on, before it settles for what it has.
const MAX_CLEANUPS: i32 = 4;
/// So many steps in a row may be inaccurate: the first gets new factors, the rest new costs too.
const MAX_INACCURACIES: u32 = 3;

impl Simplex {
    /// Goes on until there is an outcome, the objective passes `cutoff`, or `effort` is spent.
    pub fn solve(&mut self, cutoff: f64, effort: usize) -> Outcome {
        let (effort_limit, cutoff) =
            (self.effort().saturating_add(effort), cutoff * self.cost_scale);
        let mut inaccuracies = 0;
        let outcome = loop {
            if self.outdated || self.factor.needs_rebuild() {
                self.refresh();
            }
            if self.stalled > PATIENCE {
                self.perturb();
            }
            let finished = self.objective > cutoff && !self.phase_one;
            if !finished && self.effort() >= effort_limit {
                return Outcome::Paused;
            }
            match if finished { Iteration::Feasible } else { self.step() } {
                Iteration::Taken => inaccuracies = 0,
                Iteration::Inaccurate if inaccuracies < MAX_INACCURACIES => {
                    inaccuracies += 1;
                    (self.outdated, self.factored) = (true, false);
                    self.stalled = if inaccuracies > 1 { usize::MAX } else { 0 };
                }
                Iteration::Infeasible if !self.phase_one => break Outcome::Infeasible,
                Iteration::Inaccurate | Iteration::Infeasible => break Outcome::Failed,
                Iteration::Feasible if self.phase_one && self.objective > -PHASE_ONE_TOLERANCE => {
                    self.set_phase_one(false)
                }
                Iteration::Feasible
                    if self.shifted > NEGLIGIBLE_SHIFT && self.cleanups < MAX_CLEANUPS =>
                {
                    self.cleanups += 1;
                    (self.needs_cleanup, self.outdated) = (true, true);
                }
                Iteration::Feasible if self.phase_one => break Outcome::Unbounded,
                Iteration::Feasible if finished => break Outcome::CutOff,
                Iteration::Feasible => break Outcome::Optimal,
            }
        };
        (self.cleanups, self.stalled) = (0, 0);
        outcome
    }

    /// Works out everything from the basis and the bounds.
    pub(super) fn refresh(&mut self) {
        self.outdated = true;
        if !self.factored || self.factor.needs_rebuild() {
            self.refactor();
        }
        let cleanup = std::mem::take(&mut self.needs_cleanup);
        if cleanup {
            self.costs.fill(0.0);
            self.costs[..self.true_costs.len()].copy_from_slice(&self.true_costs);
            self.shifted = 0.0;
        }
        self.compute_duals();
        if cleanup && (0..self.statuses.len()).any(|variable| self.is_dual_infeasible(variable)) {
            self.set_phase_one(true);
        }
        for variable in 0..self.statuses.len() {
            self.place_by_cost(variable);
        }
        self.compute_primals();
        self.effort += 10 * self.statuses.len() + self.entries / 2;
    }

    /// Where the basis is singular, slacks take the place of columns.
    fn refactor(&mut self) {
        let column = |slot: usize| &self.columns[self.basis[slot]][..];
        let replaced = self.factor.build(self.basis.len(), column);
        replaced.iter().for_each(|&(slot, _)| self.statuses[self.basis[slot]] = Status::Lower);
        for (slot, row) in replaced {
            self.basis[slot] = self.width + row;
            self.statuses[self.width + row] = Status::Basic;
            self.slots[slot].weight = 1.0;
        }
        self.factored = true;
    }

    fn compute_duals(&mut self) {
        let costs = self.basis.iter().map(|&variable| self.costs[variable]).enumerate();
        let costs: Vec<Entry> = costs.filter(|cost| cost.1 != 0.0).collect();
        let mut duals = Vec::new();
        self.factor.btran(&costs, &mut duals);
        self.reduced.clone_from(&self.costs);
        for (row, dual) in duals {
            self.rows[row].iter().for_each(|&(column, entry)| self.reduced[column] -= dual * entry);
            self.reduced[self.width + row] -= dual;
        }
        self.basis.iter().for_each(|&variable| self.reduced[variable] = 0.0);
    }

    fn compute_primals(&mut self) {
        self.moves.reset(self.basis.len());
        self.scores.reset(self.basis.len());
        self.scratch.sums.reset(self.statuses.len());
        for (variable, &value) in self.values.iter().enumerate() {
            if value != 0.0 && self.statuses[variable] != Status::Basic {
                let column = &self.columns[variable];
                column.iter().for_each(|&(row, entry)| self.moves.add(row, value * entry));
            }
        }
        for (slot, &variable) in self.basis.iter().enumerate() {
            self.slot_of[variable] = slot;
            (self.slots[slot].value, self.slots[slot].bounds) = (0.0, self.bounds[variable]);
            self.scores.set(slot, self.slots[slot].score());
        }
        self.apply_moves();
        self.objective =
            self.reduced.iter().zip(&self.values).map(|(cost, value)| cost * value).sum();
        self.outdated = false;
    }

    /// Whether its reduced cost pulls a variable towards a bound that it does not have.
    fn is_dual_infeasible(&self, variable: usize) -> bool {
        let ((lo, hi), reduced) = (self.bounds[variable], self.reduced[variable]);
        (reduced > DUAL_TOLERANCE && lo.is_infinite())
            || (reduced < -DUAL_TOLERANCE && hi.is_infinite())
    }

    /// Puts a variable outside the basis at the bound that its reduced cost asks for. If it has no
    /// such bound, its cost is shifted until the next cleanup.
    pub(super) fn place_by_cost(&mut self, variable: usize) {
        if self.statuses[variable] == Status::Basic {
            return;
        }
        if self.is_dual_infeasible(variable) {
            let shift = std::mem::take(&mut self.reduced[variable]);
            self.costs[variable] -= shift;
            self.shifted += shift.abs();
        }
        let reduced = self.reduced[variable];
        let indifferent = reduced.abs() <= DUAL_TOLERANCE;
        let upper =
            if indifferent { self.statuses[variable] == Status::Upper } else { reduced < 0.0 };
        self.place_at_bound(variable, upper);
    }

    /// Phase one boxes each variable around zero. Its optimal bases are those of the
    /// true problem with the least dual infeasibility.
    pub(super) fn set_phase_one(&mut self, phase_one: bool) {
        self.phase_one = phase_one;
        self.bounds = self.true_bounds.iter().map(|&bounds| self.working_bounds(bounds)).collect();
        self.outdated = true;
    }

    pub(super) fn working_bounds(&self, (lo, hi): (f64, f64)) -> (f64, f64) {
        let open = |end: f64| if end.is_infinite() { end.signum() } else { 0.0 };
        if self.phase_one { (open(lo), open(hi)) } else { (lo, hi) }
    }

    /// Breaks ties by pressing each variable a little harder against its bound.
    fn perturb(&mut self) {
        let size = PERTURBATION * 0.1_f64.powi(self.cleanups);
        for variable in 0..self.statuses.len() {
            let direction = match self.statuses[variable] {
                Status::Lower => 1.0,
                Status::Upper => -1.0,
                _ => continue,
            };
            // A linear congruential generator, whose top bits make a number from 1 to 2.
            self.noise = self.noise.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let random = 1.0 + (self.noise >> 40) as f64 / f64::from(1 << 24);
            let shift = size * random * (1.0 + COST_SHARE * self.costs[variable].abs());
            self.costs[variable] += direction * shift;
            self.reduced[variable] += direction * shift;
            self.objective += direction * shift * self.values[variable];
            self.shifted += shift;
        }
        self.stalled = 0;
    }
}
