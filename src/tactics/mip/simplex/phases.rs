//! The loop around the steps: factoring afresh, perturbing costs, and reaching dual feasibility.

use super::pivot::Step;
use super::sparse::Entry;
use super::{DUAL_TOLERANCE, Outcome, Place, Simplex};

/// After this many steps that gain nothing, the costs are perturbed.
const PATIENCE: usize = 20;
const PERTURBATION: f64 = 5e-7;
/// How often one solve takes its perturbation off and goes on, before it settles for what it has.
const MAX_CLEANUPS: i32 = 4;
const MAX_MISHAPS: u32 = 3;

impl Simplex {
    /// Goes on until there is an outcome, the objective passes `cutoff`, or `effort` is spent.
    pub fn solve(&mut self, cutoff: f64, effort: usize) -> Outcome {
        let (deadline, cutoff) = (self.effort().saturating_add(effort), cutoff * self.cost_scale);
        let mut mishaps = 0;
        let outcome = loop {
            if self.outdated || self.factor.is_worn() {
                self.refresh();
            }
            if self.stalled > PATIENCE {
                self.perturb();
            }
            let finished = self.objective > cutoff && !self.auxiliary;
            if !finished && self.effort() >= deadline {
                return Outcome::Paused;
            }
            match if finished { Step::Feasible } else { self.step() } {
                Step::Taken => mishaps = 0,
                Step::Inaccurate if mishaps < MAX_MISHAPS => {
                    mishaps += 1;
                    (self.outdated, self.factored) = (true, false);
                    self.stalled = if mishaps > 1 { usize::MAX } else { 0 };
                }
                Step::Infeasible if !self.auxiliary => break Outcome::Infeasible,
                Step::Inaccurate | Step::Infeasible => break Outcome::Failed,
                Step::Feasible if self.auxiliary && self.objective > -1e-6 => {
                    self.set_auxiliary(false)
                }
                Step::Feasible if self.shifted > 1e-9 && self.cleanups < MAX_CLEANUPS => {
                    self.cleanups += 1;
                    (self.needs_cleanup, self.outdated) = (true, true);
                }
                Step::Feasible if self.auxiliary => break Outcome::Unbounded,
                Step::Feasible if finished => break Outcome::CutOff,
                Step::Feasible => break Outcome::Optimal,
            }
        };
        (self.cleanups, self.stalled) = (0, 0);
        outcome
    }

    /// Works out everything from the basis and the bounds.
    pub(super) fn refresh(&mut self) {
        self.outdated = true;
        if !self.factored || self.factor.is_worn() {
            self.refactor();
        }
        let cleanup = std::mem::take(&mut self.needs_cleanup);
        if cleanup {
            self.costs.fill(0.0);
            self.costs[..self.true_costs.len()].copy_from_slice(&self.true_costs);
            self.shifted = 0.0;
        }
        self.compute_duals();
        if cleanup && (0..self.places.len()).any(|variable| self.is_adrift(variable)) {
            self.set_auxiliary(true);
        }
        (0..self.places.len()).for_each(|variable| self.settle(variable));
        self.compute_primals();
        self.effort += 10 * self.places.len();
    }

    fn refactor(&mut self) {
        let column = |slot: usize| &self.columns[self.basis[slot]][..];
        let replaced = self.factor.build(self.basis.len(), column);
        replaced.iter().for_each(|&(slot, _)| self.places[self.basis[slot]] = Place::Lower);
        for (slot, row) in replaced {
            self.basis[slot] = self.width + row;
            self.places[self.width + row] = Place::Basic;
            self.slots[slot].weight = 1.0;
        }
        self.factored = true;
    }

    fn compute_duals(&mut self) {
        let costs = self.basis.iter().map(|&variable| self.costs[variable]).enumerate();
        let (costs, mut duals): (Vec<Entry>, _) =
            (costs.filter(|e| e.1 != 0.0).collect(), Vec::new());
        self.factor.solve_transposed(&costs, &mut duals);
        self.reduced.clone_from(&self.costs);
        for (row, dual) in duals {
            self.rows[row].iter().for_each(|&(column, entry)| self.reduced[column] -= dual * entry);
            self.reduced[self.width + row] -= dual;
            self.effort += self.rows[row].len();
        }
        self.basis.iter().for_each(|&variable| self.reduced[variable] = 0.0);
    }

    fn compute_primals(&mut self) {
        self.moves.reset(self.basis.len());
        self.scores.reset(self.basis.len());
        self.scratch.sums.reset(self.places.len());
        for (variable, &value) in self.values.iter().enumerate() {
            if value != 0.0 && self.places[variable] != Place::Basic {
                let column = &self.columns[variable];
                column.iter().for_each(|&(row, entry)| self.moves.add(row, value * entry));
                self.effort += column.len();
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
    fn is_adrift(&self, variable: usize) -> bool {
        let ((lo, hi), reduced) = (self.bounds[variable], self.reduced[variable]);
        (reduced > DUAL_TOLERANCE && lo.is_infinite())
            || (reduced < -DUAL_TOLERANCE && hi.is_infinite())
    }

    /// Puts a variable outside the basis at the bound that its reduced cost asks for. If it has no
    /// such bound, its cost is shifted until the next cleanup.
    pub(super) fn settle(&mut self, variable: usize) {
        if self.places[variable] == Place::Basic {
            return;
        }
        if self.is_adrift(variable) {
            let shift = std::mem::take(&mut self.reduced[variable]);
            self.costs[variable] -= shift;
            self.shifted += shift.abs();
        }
        let reduced = self.reduced[variable];
        let indifferent = reduced.abs() <= DUAL_TOLERANCE;
        self.rest(
            variable,
            if indifferent { self.places[variable] == Place::Upper } else { reduced < 0.0 },
        );
    }

    /// The auxiliary problem boxes each variable around zero. Its optimal bases are those of the
    /// true problem with the least dual infeasibility.
    pub(super) fn set_auxiliary(&mut self, auxiliary: bool) {
        self.auxiliary = auxiliary;
        self.bounds = self.true_bounds.iter().map(|&bounds| self.working(bounds)).collect();
        self.outdated = true;
    }

    pub(super) fn working(&self, (lo, hi): (f64, f64)) -> (f64, f64) {
        let open = |end: f64| if end.is_infinite() { end.signum() } else { 0.0 };
        if self.auxiliary { (open(lo), open(hi)) } else { (lo, hi) }
    }

    /// Breaks ties by pressing each variable a little harder against its bound.
    fn perturb(&mut self) {
        let size = PERTURBATION * 0.1_f64.powi(self.cleanups);
        for variable in 0..self.places.len() {
            let direction = match self.places[variable] {
                Place::Lower => 1.0,
                Place::Upper => -1.0,
                _ => continue,
            };
            self.noise = self.noise.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let random = 1.0 + (self.noise >> 40) as f64 / f64::from(1 << 24);
            let shift = size * random * (1.0 + 0.01 * self.costs[variable].abs());
            self.costs[variable] += direction * shift;
            self.reduced[variable] += direction * shift;
            self.objective += direction * shift * self.values[variable];
            self.shifted += shift;
        }
        self.effort += 3 * self.places.len();
        self.stalled = 0;
    }
}
