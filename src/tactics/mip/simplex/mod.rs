//! A sparse dual simplex in floating point. Whatever it says is only a proposal.
//!
//! It is our own because certified branching needs, at once, duals, Farkas rays, rows of the
//! inverse, warm starts and a budget that is counted and not timed. Among the crates in pure Rust,
//! microlp gives no rays and clarabel has no basis.
//!
//! The problem is to minimise `c·x` within bounds on `x`, where each row has `a·x ≤ b` or
//! `a·x = b`. A row's slack is the variable `-a·x`, numbered after the columns.

mod elimination;
mod entering;
mod factor;
mod leaving;
mod phases;
mod pivot;
mod refine;
mod scaling;
mod sparse;
#[cfg(test)]
mod tests;

pub use refine::Residual;
pub use scaling::units;
pub use sparse::Entry;

use factor::Factor;
use leaving::Scores;
use pivot::{Scratch, Slot};
use scaling::{Spread, power_of_two};
use sparse::Sparse;

const PRIMAL_TOLERANCE: f64 = 1e-8;
const DUAL_TOLERANCE: f64 = 1e-8;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Lower,
    Upper,
    /// At zero, for want of a bound.
    Free,
    Fixed,
    Basic,
}

impl Place {
    /// The place and value at the bound asked for, or else at the other.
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
    units: Vec<f64>,
    row_scales: Vec<f64>,
    cost_scale: f64,
    true_costs: Vec<f64>,

    // One for each variable. Reduced costs of fixed columns go stale, as no step needs them.
    columns: Vec<Vec<Entry>>,
    true_bounds: Vec<(f64, f64)>,
    bounds: Vec<(f64, f64)>,
    costs: Vec<f64>,
    reduced: Vec<f64>,
    places: Vec<Place>,
    values: Vec<f64>,
    slot_of: Vec<usize>,

    // One for each row.
    basis: Vec<usize>,
    slots: Vec<Slot>,
    scores: Scores,
    /// What variables outside the basis have added to each row since the basis last followed.
    moves: Sparse,

    factor: Factor,
    factored: bool,
    /// The values and reduced costs must be worked out afresh.
    outdated: bool,
    auxiliary: bool,
    objective: f64,
    /// How far the costs are from the true ones, in all.
    shifted: f64,
    needs_cleanup: bool,
    cleanups: i32,
    stalled: usize,
    sharpened: i32,
    noise: u64,
    ray: Vec<Entry>,
    /// The variable that the ray cannot bring within its bounds, and whether it lies above them.
    stranded: (usize, bool),
    scratch: Scratch,
    effort: usize,
    pub pivots: usize,
}

/// A basis to come back to, as long as no row is dropped.
pub struct Snapshot {
    basis: Vec<usize>,
    slots: Vec<Slot>,
    places: Vec<Place>,
}

impl Simplex {
    pub fn new(costs: &[f64], bounds: &[(f64, f64)], units: Vec<f64>) -> Self {
        let costs = || costs.iter().zip(&units).map(|(cost, unit)| cost * unit);
        let Spread { least, most } = Spread::of(costs());
        let cost_scale = power_of_two(least.recip().min(1e6 / most));
        let true_costs: Vec<f64> = costs().map(|cost| cost * cost_scale).collect();
        let mut simplex =
            Self { width: units.len(), cost_scale, needs_cleanup: true, ..Self::default() };
        for (&(lo, hi), unit) in bounds.iter().zip(&units) {
            simplex.add_variable(Vec::new(), (lo / unit, hi / unit), Place::Lower);
        }
        Self { true_costs, units, ..simplex }
    }

    fn add_variable(&mut self, column: Vec<Entry>, bounds: (f64, f64), place: Place) {
        self.columns.push(column);
        self.true_bounds.push(bounds);
        self.bounds.push(self.working(bounds));
        self.places.push(place);
        self.slot_of.push(0);
        [&mut self.costs, &mut self.reduced, &mut self.values]
            .into_iter()
            .for_each(|numbers| numbers.push(0.0));
        (self.outdated, self.factored) = (true, false);
    }

    pub fn add_row(&mut self, terms: impl Iterator<Item = Entry>, side: f64, equal: bool) {
        let mut terms: Vec<Entry> = terms.map(|(at, value)| (at, value * self.units[at])).collect();
        let spread = Spread::of(terms.iter().map(|term| term.1));
        let scale = power_of_two(spread.most.recip()).max(spread.centring().min(1e3 / spread.most));
        let (row, scale) = (self.rows.len(), power_of_two(scale));
        for (column, value) in &mut terms {
            *value *= scale;
            self.columns[*column].push((row, *value));
        }
        self.effort += 50 + 10 * terms.len();
        self.rows.push(terms);
        self.row_scales.push(scale);
        self.basis.push(self.width + row);
        self.slots.push(Slot::NEW);
        let bounds = (-side * scale, if equal { -side * scale } else { f64::INFINITY });
        self.add_variable(vec![(row, 1.0)], bounds, Place::Basic);
    }

    /// Starts with a column in the basis, in place of the slack of the row last added.
    pub fn start_with(&mut self, column: usize) {
        if let Some(slack) = self.basis.last_mut() {
            self.places[std::mem::replace(slack, column)] = Place::Lower;
            self.places[column] = Place::Basic;
        }
    }

    /// Starts with every column and slack in the given place. There must be a basic one for each row.
    pub fn start_from(&mut self, places: Vec<Place>) {
        self.basis = (0..places.len()).filter(|&at| places[at] == Place::Basic).collect();
        self.places = places;
    }

    /// Drops the rows not to `keep`, none of which may be tight. The rest keep their order.
    pub fn retain_rows(&mut self, keep: &[bool]) {
        let kept: Vec<bool> =
            std::iter::repeat_n(true, self.width).chain(keep.iter().copied()).collect();
        let count =
            |next: &mut usize, &kept| Some(std::mem::replace(next, *next + usize::from(kept)));
        let renumbered: Vec<usize> = kept.iter().scan(0, count).collect();
        let kept_slots: Vec<bool> = self.basis.iter().map(|&variable| kept[variable]).collect();
        retain(&mut self.slots, &kept_slots);
        retain(&mut self.basis, &kept_slots);
        self.basis.iter_mut().for_each(|variable| *variable = renumbered[*variable]);
        retain(&mut self.rows, keep);
        retain(&mut self.row_scales, keep);
        retain(&mut self.columns, &kept);
        retain(&mut self.places, &kept);
        retain(&mut self.slot_of, &kept);
        [&mut self.true_bounds, &mut self.bounds]
            .into_iter()
            .for_each(|bounds| retain(bounds, &kept));
        [&mut self.costs, &mut self.reduced, &mut self.values]
            .into_iter()
            .for_each(|numbers| retain(numbers, &kept));
        for column in &mut self.columns {
            self.effort += 10 + column.len();
            column.retain(|entry| keep[entry.0]);
            column
                .iter_mut()
                .for_each(|(row, _)| *row = renumbered[self.width + *row] - self.width);
        }
        (self.outdated, self.factored) = (true, false);
    }

    pub fn set_bounds(&mut self, column: usize, (lo, hi): (f64, f64)) {
        let bounds = (lo / self.units[column], hi / self.units[column]);
        if std::mem::replace(&mut self.true_bounds[column], bounds) == bounds {
            return;
        }
        self.bounds[column] = self.working(bounds);
        if self.outdated {
            return;
        }
        if self.places[column] == Place::Basic {
            let slot = self.slot_of[column];
            self.slots[slot].bounds = self.bounds[column];
            self.scores.set(slot, self.slots[slot].score());
            return;
        }
        if self.places[column] == Place::Fixed {
            let priced = |&(row, entry): &Entry| {
                entry * (self.reduced[self.width + row] - self.costs[self.width + row])
            };
            self.reduced[column] =
                self.costs[column] + self.columns[column].iter().map(priced).sum::<f64>();
            self.effort += self.columns[column].len();
        }
        self.settle(column);
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            basis: self.basis.clone(),
            slots: self.slots.clone(),
            places: self.places.clone(),
        }
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.factored &= self.basis == snapshot.basis;
        self.basis.clone_from(&snapshot.basis);
        self.basis.extend(snapshot.places.len()..self.columns.len());
        self.slots.clone_from(&snapshot.slots);
        self.slots.resize(self.rows.len(), Slot::NEW);
        self.places.clone_from(&snapshot.places);
        self.places.resize(self.columns.len(), Place::Basic);
        self.outdated = true;
    }

    /// Magnifies the problem, so that the tolerances hide less of it, unless that has been done
    /// as often as it can help. Either way, the next solve starts from new factors.
    pub fn sharpen(&mut self) -> bool {
        const BY: f64 = 1024.0;
        (self.outdated, self.factored, self.needs_cleanup) = (true, false, true);
        if self.sharpened == 2 {
            return false;
        }
        self.sharpened += 1;
        self.cost_scale *= BY * BY;
        self.units.iter_mut().for_each(|unit| *unit /= BY);
        self.row_scales.iter_mut().chain(&mut self.true_costs).for_each(|number| *number *= BY);
        let bounds = self.true_bounds.iter_mut().chain(&mut self.bounds);
        bounds.for_each(|(lo, hi)| (*lo, *hi) = (*lo * BY, *hi * BY));
        true
    }

    /// Counts, roughly, the numbers touched so far.
    pub fn effort(&self) -> usize {
        self.effort + self.factor.effort
    }

    pub fn objective(&self) -> f64 {
        self.objective / self.cost_scale
    }

    pub fn place(&self, column: usize) -> Place {
        self.places[column]
    }

    /// Whether the row is one of those that define the vertex.
    pub fn is_tight(&self, row: usize) -> bool {
        self.places[self.width + row] != Place::Basic
    }

    pub fn value(&self, column: usize) -> f64 {
        let basic = self.places[column] == Place::Basic;
        self.units[column]
            * if basic { self.slots[self.slot_of[column]].value } else { self.values[column] }
    }

    /// The multipliers of the rows that prove the objective's value.
    pub fn duals(&self) -> Vec<Entry> {
        let duals = self.reduced[self.width..].iter().zip(&self.costs[self.width..]);
        let duals = duals.map(|(reduced, cost)| (reduced - cost) / self.cost_scale).enumerate();
        self.unscaled(duals.filter(|dual| dual.1 != 0.0))
    }

    /// The multipliers of the rows that prove there is no solution.
    pub fn ray(&self) -> Vec<Entry> {
        self.unscaled(self.ray.iter().copied())
    }

    pub fn stranded(&self) -> (usize, bool) {
        self.stranded
    }

    /// The multipliers of the rows whose sum has this column once, and no other of the basis.
    pub fn isolating(&mut self, column: usize) -> Vec<Entry> {
        let mut row = Vec::new();
        self.factor.solve_transposed(&[(self.slot_of[column], 1.0)], &mut row);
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
