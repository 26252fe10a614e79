//! Iterative refinement (Gleixner, Steffy and Wolter, "Iterative refinement for linear programming",
//! 2016). The problem is moved so that the exact vertex is its origin, and magnified until the
//! simplex can see what is wrong there.

use std::mem::replace;

use super::scaling::power_of_two;
use super::{Outcome, Simplex, Status};

/// A cost this many times the worst error holds its variable as well as any greater one.
const FIRMEST: f64 = 1e7;

/// A column, or a row's slack, as exact arithmetic sees it from the vertex.
pub struct Residual {
    /// Its bounds, less its value.
    pub room: (f64, f64),
    pub reduced_cost: f64,
}

impl Simplex {
    /// Moves to a basis with smaller errors. There is a residual for each column, then each row.
    /// Nothing, if there are no errors.
    pub fn refine(&mut self, residuals: &[Residual], effort: usize) -> Option<Outcome> {
        let row_units = self.row_scales.iter().map(|scale| scale.recip());
        let units = self.units.iter().copied().chain(row_units);
        let (mut bounds, mut costs) = (Vec::new(), Vec::new());
        let (mut primal_error, mut dual_error) = (0.0_f64, 0.0_f64);
        for (residual, unit, status) in itertools::izip!(residuals, units, &self.statuses) {
            let (lo, hi) = (residual.room.0 / unit, residual.room.1 / unit);
            let cost = residual.reduced_cost * unit * self.cost_scale;
            primal_error = primal_error.max(lo).max(-hi);
            dual_error = dual_error.max(match status {
                Status::Lower => -cost,
                Status::Upper => cost,
                Status::Free => cost.abs(),
                Status::Fixed | Status::Basic => 0.0,
            });
            bounds.push((lo, hi));
            costs.push(cost);
        }
        if primal_error == 0.0 && dual_error == 0.0 {
            return None;
        }
        let [wider, dearer] = [primal_error, dual_error].map(|error| power_of_two(error.recip()));
        for ((lo, hi), cost) in bounds.iter_mut().zip(&mut costs) {
            (*lo, *hi) = (*lo * wider, *hi * wider);
            *cost = (*cost * dearer).clamp(-FIRMEST, FIRMEST);
        }

        let own = self.swap_problem(bounds, costs);
        let outcome = self.solve(f64::INFINITY, effort);
        self.swap_problem(own.0, own.1);
        Some(outcome)
    }

    /// Exchanges the bounds and the costs for others, and keeps the basis.
    fn swap_problem(
        &mut self,
        bounds: Vec<(f64, f64)>,
        costs: Vec<f64>,
    ) -> (Vec<(f64, f64)>, Vec<f64>) {
        let own = (replace(&mut self.true_bounds, bounds), replace(&mut self.true_costs, costs));
        self.set_phase_one(false);
        (self.needs_cleanup, self.cleanups) = (true, 0);
        own
    }
}
