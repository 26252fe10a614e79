//! The revised dual simplex with bounded variables, in floating point (Koberstein, "The dual simplex
//! method, techniques for a fast and stable implementation", 2005). Whatever it says is a proposal.
//!
//! It keeps the reduced costs optimal, and each step takes a variable that breaks its bounds out of
//! the basis. New bounds and rows leave the reduced costs optimal, so it goes on from where it was.
//!
//! It is our own because certified branching needs, at once, duals, Farkas rays, rows of the
//! inverse, warm starts and a budget that is counted and not timed. Among the crates in pure Rust,
//! microlp gives no rays and clarabel has no basis.
//!
//! The problem is to minimise `c·x` within bounds on `x`, where each row has `a·x ≤ b` or
//! `a·x = b`. A row's slack is the variable `-a·x`, numbered after the columns.

mod elimination;
mod factor;
mod phases;
mod pivot;
mod pricing;
mod ratio_test;
mod refine;
mod scaling;
mod sparse;
#[cfg(test)]
mod tests;

pub use refine::Residual;
pub use scaling::units;
pub use sparse::Entry;

use factor::Factor;
use pivot::{Scratch, Slot};
use pricing::Scores;
use scaling::{Spread, power_of_two};
use sparse::Sparse;

const PRIMAL_TOLERANCE: f64 = 1e-8;
const DUAL_TOLERANCE: f64 = 1e-8;
/// Scaling brings the least cost to one, unless the greatest would then pass this.
const LARGEST_COST: f64 = 1e6;
/// Scaling centres a row's entries on one, unless the greatest would then pass this.
const LARGEST_ENTRY: f64 = 1e3;
/// A third magnification would bring the tolerances down to the rounding errors.
const MAGNIFICATION: f64 = 1024.0;
const MAX_MAGNIFICATIONS: i32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Optimal,
    /// The objective has passed the cutoff.
    CutOff,
    /// See [`Simplex::ray`].
    Infeasible,
    /// There is no lower bound, though there may be no solution either.
    Unbounded,
    /// The effort is spent; solving again goes on from here.
    Paused,
    /// Rounding errors have won.
    Failed,
}

/// Where a variable is: at one of its bounds, or in the basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Lower,
    Upper,
    /// At zero, for want of a bound.
    Free,
    Fixed,
    Basic,
}

impl Status {
    /// The status and value at the bound asked for, or else at the other.
    fn at((lo, hi): (f64, f64), upper: bool) -> (Self, f64) {
        match (lo.is_finite(), hi.is_finite()) {
            _ if lo == hi => (Self::Fixed, lo),
            (has_lower, true) if upper || !has_lower => (Self::Upper, hi),
            (true, _) => (Self::Lower, lo),
            _ => (Self::Free, 0.0),
        }
    }

    fn can_move(self) -> bool {
        matches!(self, Self::Lower | Self::Upper | Self::Free)
    }
}

/// Every number in it is scaled; every number that passes in or out is not.
#[derive(Default)]
pub struct Simplex {
    /// The number of columns, without the slacks.
    width: usize,
    rows: Vec<Vec<Entry>>,
    /// How many entries the rows have in all.
    entries: usize,
    units: Vec<f64>,
    row_scales: Vec<f64>,
    cost_scale: f64,
    true_costs: Vec<f64>,

    // One for each variable. Reduced costs of fixed columns go stale, as no step needs them.
    columns: Vec<Vec<Entry>>,
    true_bounds: Vec<(f64, f64)>,
    /// Boxes around zero, during phase one.
    bounds: Vec<(f64, f64)>,
    /// Perturbed and shifted, until a cleanup brings back the true ones.
    costs: Vec<f64>,
    reduced: Vec<f64>,
    statuses: Vec<Status>,
    values: Vec<f64>,
    slot_of: Vec<usize>,

    // One for each slot, which is a position in the basis.
    basis: Vec<usize>,
    slots: Vec<Slot>,
    scores: Scores,
    /// What variables outside the basis have added to each row since the basis last followed.
    moves: Sparse,

    factor: Factor,
    factored: bool,
    /// The values and reduced costs must be worked out afresh.
    outdated: bool,
    phase_one: bool,
    objective: f64,
    /// How far the costs are from the true ones, in all.
    shifted: f64,
    needs_cleanup: bool,
    cleanups: i32,
    /// How many steps in a row have gained nothing.
    stalled: usize,
    magnified: i32,
    /// The state of the generator that perturbs costs.
    noise: u64,
    ray: Vec<Entry>,
    /// The variable that the ray cannot bring within its bounds, and whether it lies above them.
    infeasible_variable: (usize, bool),
    scratch: Scratch,
    effort: usize,
}

/// A basis to come back to, as long as no row is dropped.
pub struct Snapshot {
    basis: Vec<usize>,
    slots: Vec<Slot>,
    statuses: Vec<Status>,
}

impl Simplex {
    pub fn new(costs: &[f64], bounds: &[(f64, f64)], units: Vec<f64>) -> Self {
        let costs = || costs.iter().zip(&units).map(|(cost, unit)| cost * unit);
        let Spread { least, most } = Spread::of(costs());
        let cost_scale = power_of_two(least.recip().min(LARGEST_COST / most));
        let true_costs: Vec<f64> = costs().map(|cost| cost * cost_scale).collect();
        let mut simplex =
            Self { width: units.len(), cost_scale, needs_cleanup: true, ..Self::default() };
        for (&(lo, hi), unit) in bounds.iter().zip(&units) {
            simplex.add_variable(Vec::new(), (lo / unit, hi / unit), Status::Lower);
        }
        Self { true_costs, units, ..simplex }
    }

    fn add_variable(&mut self, column: Vec<Entry>, bounds: (f64, f64), status: Status) {
        self.columns.push(column);
        self.true_bounds.push(bounds);
        self.bounds.push(self.working_bounds(bounds));
        self.statuses.push(status);
        self.slot_of.push(0);
        self.costs.push(0.0);
        self.reduced.push(0.0);
        self.values.push(0.0);
        (self.outdated, self.factored) = (true, false);
    }

    pub fn add_row(&mut self, terms: impl Iterator<Item = Entry>, rhs: f64, equal: bool) {
        let mut terms: Vec<Entry> = terms.map(|(at, value)| (at, value * self.units[at])).collect();
        let spread = Spread::of(terms.iter().map(|term| term.1));
        let scale = power_of_two(spread.most.recip())
            .max(spread.centring().min(LARGEST_ENTRY / spread.most));
        let (row, scale) = (self.rows.len(), power_of_two(scale));
        for (column, value) in &mut terms {
            *value *= scale;
            self.columns[*column].push((row, *value));
        }
        self.entries += terms.len();
        self.rows.push(terms);
        self.row_scales.push(scale);
        self.basis.push(self.width + row);
        self.slots.push(Slot::NEW);
        let bounds = (-rhs * scale, if equal { -rhs * scale } else { f64::INFINITY });
        self.add_variable(vec![(row, 1.0)], bounds, Status::Basic);
    }

    /// Starts with a column in the basis, in place of the slack of the row last added.
    pub fn start_with(&mut self, column: usize) {
        if let Some(slack) = self.basis.last_mut() {
            self.statuses[std::mem::replace(slack, column)] = Status::Lower;
            self.statuses[column] = Status::Basic;
        }
    }

    /// Drops the rows not to `keep`, none of which may be tight. The rest keep their order.
    pub fn retain_rows(&mut self, keep: &[bool]) {
        let keep_variable = [&vec![true; self.width], keep].concat();
        let (mut new_numbers, mut next) = (Vec::new(), 0);
        for &is_kept in &keep_variable {
            new_numbers.push(next);
            next += usize::from(is_kept);
        }
        let keep_slot: Vec<bool> = self.basis.iter().map(|&basic| keep_variable[basic]).collect();
        retain(&mut self.slots, &keep_slot);
        retain(&mut self.basis, &keep_slot);
        retain(&mut self.rows, keep);
        retain(&mut self.row_scales, keep);
        retain(&mut self.columns, &keep_variable);
        retain(&mut self.statuses, &keep_variable);
        retain(&mut self.slot_of, &keep_variable);
        retain(&mut self.true_bounds, &keep_variable);
        retain(&mut self.bounds, &keep_variable);
        retain(&mut self.costs, &keep_variable);
        retain(&mut self.reduced, &keep_variable);
        retain(&mut self.values, &keep_variable);
        for variable in &mut self.basis {
            *variable = new_numbers[*variable];
        }
        for column in &mut self.columns {
            column.retain(|&(row, _)| keep[row]);
            for (row, _) in column {
                *row = new_numbers[self.width + *row] - self.width;
            }
        }
        self.entries = self.rows.iter().map(Vec::len).sum();
        (self.outdated, self.factored) = (true, false);
    }

    pub fn set_bounds(&mut self, column: usize, (lo, hi): (f64, f64)) {
        let bounds = (lo / self.units[column], hi / self.units[column]);
        if std::mem::replace(&mut self.true_bounds[column], bounds) == bounds {
            return;
        }
        self.bounds[column] = self.working_bounds(bounds);
        if self.outdated {
            return;
        }
        if self.statuses[column] == Status::Basic {
            let slot = self.slot_of[column];
            self.slots[slot].bounds = self.bounds[column];
            self.scores.set(slot, self.slots[slot].score());
            return;
        }
        if self.statuses[column] == Status::Fixed {
            // Its reduced cost has gone stale.
            let priced = |&(row, entry): &Entry| {
                entry * (self.reduced[self.width + row] - self.costs[self.width + row])
            };
            self.reduced[column] =
                self.costs[column] + self.columns[column].iter().map(priced).sum::<f64>();
        }
        self.place_by_cost(column);
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            basis: self.basis.clone(),
            slots: self.slots.clone(),
            statuses: self.statuses.clone(),
        }
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.factored &= self.basis == snapshot.basis;
        self.basis.clone_from(&snapshot.basis);
        self.basis.extend(snapshot.statuses.len()..self.columns.len());
        self.slots.clone_from(&snapshot.slots);
        self.slots.resize(self.rows.len(), Slot::NEW);
        self.statuses.clone_from(&snapshot.statuses);
        self.statuses.resize(self.columns.len(), Status::Basic);
        self.outdated = true;
    }

    /// Magnifies the problem, so that the tolerances hide less of it, unless that has been done
    /// as often as it can help. Either way, the next solve starts from new factors.
    pub fn magnify(&mut self) -> bool {
        (self.outdated, self.factored, self.needs_cleanup) = (true, false, true);
        if self.magnified == MAX_MAGNIFICATIONS {
            return false;
        }
        self.magnified += 1;
        self.cost_scale *= MAGNIFICATION * MAGNIFICATION;
        self.units.iter_mut().for_each(|unit| *unit /= MAGNIFICATION);
        self.row_scales
            .iter_mut()
            .chain(&mut self.true_costs)
            .for_each(|number| *number *= MAGNIFICATION);
        let bounds = self.true_bounds.iter_mut().chain(&mut self.bounds);
        bounds.for_each(|(lo, hi)| (*lo, *hi) = (*lo * MAGNIFICATION, *hi * MAGNIFICATION));
        true
    }

    /// Counts, roughly, the numbers touched so far.
    pub fn effort(&self) -> usize {
        self.effort + self.factor.effort
    }

    pub fn objective(&self) -> f64 {
        self.objective / self.cost_scale
    }

    pub fn status(&self, column: usize) -> Status {
        self.statuses[column]
    }

    /// Whether the row is one of those that define the vertex.
    pub fn is_tight(&self, row: usize) -> bool {
        self.statuses[self.width + row] != Status::Basic
    }

    pub fn value(&self, column: usize) -> f64 {
        let scaled = match self.statuses[column] {
            Status::Basic => self.slots[self.slot_of[column]].value,
            _ => self.values[column],
        };
        scaled * self.units[column]
    }

    /// The multipliers of the rows that prove the objective's value.
    pub fn duals(&self) -> Vec<Entry> {
        let duals = self.reduced[self.width..].iter().zip(&self.costs[self.width..]);
        let duals = duals.map(|(reduced, cost)| (reduced - cost) / self.cost_scale).enumerate();
        self.unscaled(duals.filter(|dual| dual.1 != 0.0))
    }

    /// A Farkas ray: the multipliers of the rows that prove there is no solution.
    pub fn ray(&self) -> Vec<Entry> {
        self.unscaled(self.ray.iter().copied())
    }

    pub fn infeasible_variable(&self) -> (usize, bool) {
        self.infeasible_variable
    }

    /// The multipliers of the rows whose sum has this column once, and no other of the basis.
    pub fn tableau_multipliers(&mut self, column: usize) -> Vec<Entry> {
        let mut row = Vec::new();
        self.factor.btran(&[(self.slot_of[column], 1.0)], &mut row);
        self.unscaled(row.into_iter().map(|(row, value)| (row, value * self.units[column])))
    }

    fn unscaled(&self, multipliers: impl Iterator<Item = Entry>) -> Vec<Entry> {
        multipliers.map(|(row, value)| (row, value * self.row_scales[row])).collect()
    }
}

pub fn retain<T>(items: &mut Vec<T>, keep: &[bool]) {
    let mut keep = keep.iter();
    items.retain(|_| keep.next() == Some(&true));
}
