//! One step of the dual simplex, with dual steepest-edge pricing (Forrest and Goldfarb,
//! "Steepest-edge simplex algorithms for linear programming", 1992).

use super::ratio_test::{self, Candidate};
use super::sparse::{Entry, Sparse};
use super::{PRIMAL_TOLERANCE, Simplex, Status};

/// A smaller entry is no pivot. Each magnification allows ones that are smaller by the second.
const SMALLEST_PIVOT: f64 = 1e-9;
const MAGNIFIED_PIVOT: f64 = 0.01;
/// Updates can cancel a weight to nothing, which would make its row win for ever.
const SMALLEST_WEIGHT: f64 = 1e-4;
/// The pivot is worked out twice. The two may differ by this share of it, and by much more if the
/// factors are new, since factoring again would not help.
const DISAGREEMENT: f64 = 1e-7;
const DISAGREEMENT_WHEN_NEW: f64 = 0.1;
/// A shorter dual step is degenerate.
const SHORTEST_STEP: f64 = 1e-12;
/// A value may also break its bounds by this share of itself, which is its rounding error.
const RELATIVE_TOLERANCE: f64 = 1e-13;
/// Pricing costs more for more slots up to here, and then hardly more.
const PRICED_SLOTS: usize = 10_000;

pub enum Iteration {
    Taken,
    Feasible,
    Infeasible,
    /// The pivot's row and column disagree about it.
    Inaccurate,
}

/// Memory that each step uses afresh.
#[derive(Default)]
pub struct Scratch {
    pub sums: Sparse,
    /// The leaving slot's row of the inverse, and of the tableau.
    inverse_row: Vec<Entry>,
    pivot_row: Vec<Entry>,
    pivot_column: Vec<Entry>,
    moved: Vec<Entry>,
    solved: Vec<Entry>,
    candidates: Vec<Candidate>,
}

impl Simplex {
    pub(super) fn step(&mut self) -> Iteration {
        self.apply_moves();
        let Some(slot) = self.scores.best() else { return Iteration::Feasible };
        self.factor.btran(&[(slot, 1.0)], &mut self.scratch.inverse_row);
        let weight: f64 = self.scratch.inverse_row.iter().map(|entry| entry.1 * entry.1).sum();
        self.slots[slot].weight = weight;
        let excess = self.slots[slot].excess();
        self.compute_pivot_row();
        self.charge_step();
        self.list_candidates(excess.signum());
        let Some(entering) = ratio_test::choose(&mut self.scratch.candidates, excess.abs()) else {
            let ray = self.scratch.inverse_row.iter();
            self.ray = ray.map(|&(row, value)| (row, -excess.signum() * value)).collect();
            self.infeasible_variable = (self.basis[slot], excess > 0.0);
            return Iteration::Infeasible;
        };

        self.flip_passed();
        let Scratch { inverse_row, pivot_row, pivot_column, solved, .. } = &mut self.scratch;
        self.factor.ftran(inverse_row, solved);
        self.factor.ftran(&self.columns[entering], pivot_column);
        let find = |line: &[Entry], at| line.iter().find(|e| e.0 == at).map_or(0.0, |e| e.1);
        let (pivot, by_row) = (find(pivot_column, slot), find(pivot_row, entering));
        let tolerance =
            if self.factor.updates() == 0 { DISAGREEMENT_WHEN_NEW } else { DISAGREEMENT };
        if (pivot - by_row).abs() > tolerance * by_row.abs() || !pivot.is_finite() {
            return Iteration::Inaccurate;
        }
        self.factor.update(slot, pivot);
        self.update_weights(slot, pivot);
        self.update_duals(slot, entering, by_row, excess.signum());
        self.exchange(slot, entering, pivot, excess > 0.0);
        Iteration::Taken
    }

    /// Counts the numbers that a step touches outside the factors. The last step's pivot column
    /// stands in for this one's.
    fn charge_step(&mut self) {
        let Scratch { inverse_row, pivot_row, pivot_column, .. } = &self.scratch;
        let multiplied: usize = inverse_row.iter().map(|&(row, _)| self.rows[row].len()).sum();
        let pricing = 100 + self.basis.len().min(PRICED_SLOTS) / 32;
        self.effort += pricing + multiplied + 6 * pivot_row.len() + 8 * pivot_column.len();
    }

    /// Multiplies the row of the inverse into the matrix.
    fn compute_pivot_row(&mut self) {
        let Scratch { inverse_row, pivot_row, sums, .. } = &mut self.scratch;
        for &(row, times) in inverse_row.iter() {
            for &(column, value) in &self.rows[row] {
                if self.statuses[column].can_move() {
                    sums.add(column, times * value);
                }
            }
        }
        sums.drain_into(pivot_row);
        let slacks = inverse_row.iter().map(|&(row, value)| (self.width + row, value));
        pivot_row.extend(slacks.filter(|entry| self.statuses[entry.0] != Status::Basic));
    }

    /// The variables that can enter: moving them off their bounds mends the leaving one.
    fn list_candidates(&mut self, sign: f64) {
        let Scratch { pivot_row, candidates, .. } = &mut self.scratch;
        candidates.clear();
        let smallest = SMALLEST_PIVOT * MAGNIFIED_PIVOT.powi(self.magnified);
        for &(variable, entry) in pivot_row.iter() {
            let direction = match self.statuses[variable] {
                Status::Lower => 1.0,
                Status::Upper => -1.0,
                Status::Free => (sign * entry).signum(),
                Status::Basic | Status::Fixed => continue,
            };
            let pivot = sign * entry * direction;
            if pivot > smallest {
                let (lo, hi) = self.bounds[variable];
                let ratio = direction * self.reduced[variable] / pivot;
                candidates.push(Candidate { variable, pivot, ratio, reach: pivot * (hi - lo) });
            }
        }
    }

    /// `solved` has the inverse times the leaving row of the inverse.
    fn update_weights(&mut self, slot: usize, pivot: f64) {
        let Scratch { pivot_column, solved, sums, moved, .. } = &mut self.scratch;
        solved.iter().for_each(|&(other, value)| sums.add(other, value));
        let leaving = self.slots[slot].weight;
        for &(other, entry) in pivot_column.iter() {
            let (ratio, weight) = (entry / pivot, &mut self.slots[other].weight);
            *weight =
                (*weight + ratio * (ratio * leaving - 2.0 * sums.get(other))).max(SMALLEST_WEIGHT);
        }
        self.slots[slot].weight = (leaving / (pivot * pivot)).max(SMALLEST_WEIGHT);
        sums.drain_into(moved);
    }

    /// Moves the candidates that the ratio test passed over to their other bounds.
    fn flip_passed(&mut self) {
        while let Some(Candidate { variable, .. }) = self.scratch.candidates.pop() {
            let upper = self.statuses[variable] == Status::Lower;
            self.place_at_bound(variable, upper);
        }
        self.apply_moves();
    }

    fn update_duals(&mut self, slot: usize, entering: usize, pivot: f64, sign: f64) {
        let mut step = self.reduced[entering] / pivot;
        if step * sign < 0.0 {
            // Within the tolerance it had the wrong sign. Shifting its cost avoids a step back.
            self.costs[entering] -= self.reduced[entering];
            self.shifted += self.reduced[entering].abs();
            (step, self.reduced[entering]) = (0.0, 0.0);
        }
        self.stalled = if step.abs() < SHORTEST_STEP { self.stalled + 1 } else { 0 };
        self.objective += step * self.slots[slot].beyond(sign > 0.0);
        for &(variable, entry) in &self.scratch.pivot_row {
            self.reduced[variable] -= step * entry;
        }
        self.reduced[entering] = 0.0;
        self.reduced[self.basis[slot]] = -step;
    }

    fn exchange(&mut self, slot: usize, entering: usize, pivot: f64, to_upper: bool) {
        let step = self.slots[slot].beyond(to_upper) / pivot;
        for &(other, entry) in &self.scratch.pivot_column {
            self.slots[other].value -= step * entry;
            self.scores.set(other, self.slots[other].score());
        }
        let leaving = std::mem::replace(&mut self.basis[slot], entering);
        (self.statuses[leaving], self.values[leaving]) = Status::at(self.bounds[leaving], to_upper);
        self.statuses[entering] = Status::Basic;
        self.slot_of[entering] = slot;
        self.slots[slot].value = self.values[entering] + step;
        self.slots[slot].bounds = self.bounds[entering];
        self.scores.set(slot, self.slots[slot].score());
    }

    /// Puts a variable outside the basis at a bound. The basis follows in `apply_moves`.
    pub(super) fn place_at_bound(&mut self, variable: usize, upper: bool) {
        let (status, value) = Status::at(self.bounds[variable], upper);
        self.statuses[variable] = status;
        let change = value - std::mem::replace(&mut self.values[variable], value);
        if change != 0.0 && !self.outdated {
            self.objective += change * self.reduced[variable];
            for &(row, entry) in &self.columns[variable] {
                self.moves.add(row, change * entry);
            }
        }
    }

    pub(super) fn apply_moves(&mut self) {
        let Scratch { moved, solved, .. } = &mut self.scratch;
        self.moves.drain_into(moved);
        if !moved.is_empty() {
            self.factor.ftran(moved, solved);
            for &(slot, change) in solved.iter() {
                self.slots[slot].value -= change;
                self.scores.set(slot, self.slots[slot].score());
            }
        }
    }
}

/// What is kept about a variable in the basis.
#[derive(Clone, Copy)]
pub struct Slot {
    pub value: f64,
    pub bounds: (f64, f64),
    /// The squared length of its row of the inverse.
    pub weight: f64,
}

impl Slot {
    pub const NEW: Self = Self { value: 0.0, bounds: (0.0, 0.0), weight: 1.0 };

    fn beyond(&self, upper: bool) -> f64 {
        self.value - if upper { self.bounds.1 } else { self.bounds.0 }
    }

    /// How far the value lies above its bounds, or if negative, below.
    #[inline]
    fn excess(&self) -> f64 {
        let (lo, hi) = self.bounds;
        if self.value < lo {
            self.value - lo
        } else if self.value > hi {
            self.value - hi
        } else {
            0.0
        }
    }

    #[inline]
    pub fn score(&self) -> f64 {
        let excess = self.excess().abs();
        let violated = excess > PRIMAL_TOLERANCE + RELATIVE_TOLERANCE * self.value.abs();
        if violated { excess * excess / self.weight } else { 0.0 }
    }
}
