//! Iterative refinement, after Gleixner, Steffy and Wolter. The problem is moved so that the exact
//! vertex is its origin, and magnified until the simplex can see what is wrong there.

use std::mem::replace;

use super::scaling::power_of_two;
use super::{Outcome, Place, Simplex};

/// A cost this many times the worst fault holds its variable as well as any greater one.
const FIRMEST: f64 = 1e7;

/// A column, or a row's slack, as exact arithmetic sees it from the vertex.
pub struct Residual {
    /// Its bounds, less its value.
    pub room: (f64, f64),
    pub reduced_cost: f64,
}

impl Simplex {
    /// Moves to a basis with smaller faults. There is a residual for each column, then each row.
    pub fn refine(&mut self, residuals: &[Residual], effort: usize) -> bool {
        let row_units = self.row_scales.iter().map(|scale| scale.recip());
        let units = self.units.iter().copied().chain(row_units);
        let (mut bounds, mut costs): (Vec<(f64, f64)>, Vec<f64>) = (residuals.iter().zip(units))
            .map(|(&Residual { room: (lo, hi), reduced_cost }, unit)| {
                ((lo / unit, hi / unit), reduced_cost * unit * self.cost_scale)
            })
            .unzip();
        let outside = bounds.iter().map(|&(lo, hi)| lo.max(-hi)).fold(0.0, f64::max);
        let pull = |(place, &cost): (&Place, &f64)| match place {
            Place::Lower => -cost,
            Place::Upper => cost,
            Place::Free => cost.abs(),
            Place::Fixed | Place::Basic => 0.0,
        };
        let pulled = self.places.iter().zip(&costs).map(pull).fold(0.0, f64::max);
        if outside == 0.0 && pulled == 0.0 {
            return false;
        }
        let [wider, dearer] = [outside, pulled].map(|fault| power_of_two(fault.recip()));
        bounds.iter_mut().for_each(|(lo, hi)| (*lo, *hi) = (*lo * wider, *hi * wider));
        costs.iter_mut().for_each(|cost| *cost = (*cost * dearer).clamp(-FIRMEST, FIRMEST));

        let own = self.pose(bounds, costs);
        let outcome = self.solve(f64::INFINITY, effort);
        self.pose(own.0, own.1);
        outcome == Outcome::Optimal
    }

    /// Exchanges the bounds and the costs for others, and keeps the basis.
    fn pose(&mut self, bounds: Vec<(f64, f64)>, costs: Vec<f64>) -> (Vec<(f64, f64)>, Vec<f64>) {
        let own = (replace(&mut self.true_bounds, bounds), replace(&mut self.true_costs, costs));
        self.set_auxiliary(false);
        (self.needs_cleanup, self.cleanups) = (true, 0);
        own
    }
}
