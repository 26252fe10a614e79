//! The LU factors of the basis, kept up to date by Forrest and Tomlin's method ("Updated triangular
//! factors of the basis to maintain sparsity in the product form simplex method", 1972).
//!
//! Both triangles are indexed by the step of the elimination. An update retires one step and adds
//! one at the end: a row to the lower triangle and a column to the upper. Nothing is ever deleted,
//! since a retired step multiplies whatever reaches it by zero.

use super::elimination::Elimination;
use super::sparse::{Entry, TriangularSolver, empty_lists};

/// The factors have room for a few updates and one for every so many rows, up to a limit.
/// A huge basis has a higher one, or factoring would cost more than the steps between.
const SPARE_UPDATES: usize = 50;
const ROWS_PER_UPDATE: usize = 4;
const MAX_UPDATES: usize = 1000;
const ROWS_PER_UPDATE_IF_HUGE: usize = 10;
/// Fewer updates than this never slow the solves enough to pay for new factors.
const MIN_UPDATES: usize = 30;

#[derive(Default)]
struct Triangle {
    rows: Vec<Vec<Entry>>,
    columns: Vec<Vec<Entry>>,
}

impl Triangle {
    fn reset(&mut self, len: usize) {
        empty_lists(&mut self.rows, len);
        empty_lists(&mut self.columns, len);
    }

    fn insert(&mut self, row: usize, column: usize, value: f64) {
        self.rows[row].push((column, value));
        self.columns[column].push((row, value));
    }
}

/// The columns of the basis are called slots.
#[derive(Default)]
pub struct Factor {
    elimination: Elimination,
    lower: Triangle,
    upper: Triangle,
    inverse_pivots: Vec<f64>,
    row_of_step: Vec<usize>,
    step_of_row: Vec<usize>,
    slot_of_step: Vec<usize>,
    step_of_slot: Vec<usize>,
    solver: TriangularSolver,
    /// The halfway results of the latest solve of each kind, from which an update is made.
    spike: Vec<Entry>,
    row_eta: Vec<Entry>,
    /// The entries that updates have added, and what building and carrying them have cost.
    added: usize,
    build_effort: usize,
    carrying_effort: usize,
    pub effort: usize,
}

impl Factor {
    /// Factors the matrix of these columns. Where it is singular, unit columns stand in: the
    /// result lists their slots and rows.
    pub fn build<'a>(
        &mut self,
        size: usize,
        column: impl Fn(usize) -> &'a [Entry],
    ) -> Vec<(usize, usize)> {
        let replaced = self.elimination.run(size, column);
        let Elimination { pivots, lower, upper, effort, .. } = &self.elimination;
        let most_updates = MAX_UPDATES.max(size / ROWS_PER_UPDATE_IF_HUGE);
        let capacity = size + most_updates.min(SPARE_UPDATES + size / ROWS_PER_UPDATE);
        self.solver.resize(capacity);
        self.lower.reset(capacity);
        self.upper.reset(capacity);
        self.row_of_step = pivots.iter().map(|pivot| pivot.row).collect();
        self.slot_of_step = pivots.iter().map(|pivot| pivot.slot).collect();
        self.inverse_pivots = pivots.iter().map(|pivot| pivot.value.recip()).collect();
        self.step_of_row.resize(size, 0);
        self.step_of_slot.resize(size, 0);
        for (step, pivot) in pivots.iter().enumerate() {
            self.step_of_row[pivot.row] = step;
            self.step_of_slot[pivot.slot] = step;
        }
        for &(step, row, value) in lower {
            self.lower.insert(self.step_of_row[row], step, value);
        }
        for &(step, slot, value) in upper {
            if self.step_of_slot[slot] < size - replaced.len() {
                self.upper.insert(step, self.step_of_slot[slot], value);
            }
        }
        self.build_effort = effort + 30 * size + 10 * (lower.len() + upper.len());
        self.effort += self.build_effort;
        (self.added, self.carrying_effort) = (0, 0);
        replaced
    }

    pub fn updates(&self) -> usize {
        self.slot_of_step.len() - self.row_of_step.len()
    }

    /// Whether building afresh is due, or has become cheaper than carrying the updates.
    pub fn needs_rebuild(&self) -> bool {
        self.slot_of_step.len() == self.lower.rows.len()
            || (self.updates() >= MIN_UPDATES && self.carrying_effort > 2 * self.build_effort)
    }

    /// Solves `B · result = column`.
    pub fn ftran(&mut self, column: &[Entry], result: &mut Vec<Entry>) {
        let Self { solver, spike: half, inverse_pivots, slot_of_step, .. } = self;
        half.clear();
        result.clear();
        column.iter().for_each(|&(row, value)| solver.add(self.step_of_row[row], value));
        let mut effort = solver.run::<true>(
            &self.lower.columns,
            |_| 1.0,
            |step, value| half.push((step, value)),
        );
        half.iter().for_each(|&(step, value)| solver.add(step, value));
        effort += solver.run::<false>(
            &self.upper.columns,
            |step| inverse_pivots[step],
            |step, value| result.push((slot_of_step[step], value)),
        );
        self.charge(effort);
    }

    /// Solves `result · B = row`.
    pub fn btran(&mut self, row: &[Entry], result: &mut Vec<Entry>) {
        let Self { solver, row_eta: half, inverse_pivots, row_of_step, .. } = self;
        half.clear();
        result.clear();
        row.iter().for_each(|&(slot, value)| solver.add(self.step_of_slot[slot], value));
        let mut effort = solver.run::<true>(
            &self.upper.rows,
            |step| inverse_pivots[step],
            |step, value| half.push((step, value)),
        );
        half.iter().for_each(|&(step, value)| solver.add(step, value));
        effort += solver.run::<false>(
            &self.lower.rows,
            |_| 1.0,
            |step, value| result.extend(row_of_step.get(step).map(|&row| (row, value))),
        );
        self.charge(effort);
    }

    /// Counts a solve's effort, and the share of it that the updates' entries caused.
    fn charge(&mut self, effort: usize) {
        let built = self.elimination.lower.len() + self.elimination.upper.len();
        self.effort += effort;
        self.carrying_effort +=
            effort * self.added / (self.added + built + self.row_of_step.len() + 1);
    }

    /// Puts the column last solved for in `slot`, whose unit row was the last solved for.
    /// `pivot` is that column's result in that slot.
    pub fn update(&mut self, slot: usize, pivot: f64) {
        let (retired, step) = (self.step_of_slot[slot], self.slot_of_step.len());
        let inverse = std::mem::take(&mut self.inverse_pivots[retired]);
        for &(earlier, value) in &self.row_eta {
            self.lower.insert(step, earlier, -value / inverse);
        }
        for &(earlier, value) in &self.spike {
            if self.inverse_pivots[earlier] != 0.0 {
                self.upper.insert(earlier, step, value);
            }
        }
        self.inverse_pivots.push(inverse / pivot);
        self.slot_of_step.push(slot);
        self.step_of_slot[slot] = step;
        self.added += self.row_eta.len() + self.spike.len();
    }
}
