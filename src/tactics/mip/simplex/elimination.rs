//! Sparse LU factorisation (Suhl and Suhl, "Computing sparse LU factorizations for large-scale
//! linear programming bases", 1990): first the rows and columns with one entry, which need no
//! arithmetic and are most of a basis, and then the kernel by Markowitz's rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::sparse::{Entry, NEGLIGIBLE, empty_lists};

/// A pivot is at least this share of the largest entry in its column.
const THRESHOLD: f64 = 0.1;
/// A column with no larger entry counts as empty.
const SINGULAR: f64 = 1e-11;
/// How many of the shortest columns compete for each pivot.
const CONTENDERS: usize = 3;

pub struct Pivot {
    pub row: usize,
    pub slot: usize,
    pub value: f64,
}

#[derive(Default)]
pub struct Elimination {
    pub pivots: Vec<Pivot>,
    /// The step, the row and the value of each entry below a pivot.
    pub lower: Vec<(usize, usize, f64)>,
    /// The step, the slot and the value of each entry to the right of a pivot.
    pub upper: Vec<(usize, usize, f64)>,
    pub effort: usize,
    row_done: Vec<bool>,
    slot_done: Vec<bool>,
    /// What is left of the matrix. After the singletons, only the columns' values are kept true.
    rows: Vec<Vec<Entry>>,
    columns: Vec<Vec<Entry>>,
}

impl Elimination {
    /// Returns the slots that got no pivot, each with the row of the unit column put in its place.
    pub fn run<'a>(
        &mut self,
        size: usize,
        column: impl Fn(usize) -> &'a [Entry],
    ) -> Vec<(usize, usize)> {
        self.load(size, column);
        self.take_singletons();
        self.take_kernel();
        let left = |done: &[bool]| (0..size).filter(|&at| !done[at]).collect::<Vec<_>>();
        let replaced: Vec<_> =
            left(&self.slot_done).into_iter().zip(left(&self.row_done)).collect();
        for &(slot, row) in &replaced {
            self.record(row, slot, 1.0);
        }
        replaced
    }

    /// Unit columns, such as slacks, are pivoted at once and never stored.
    fn load<'a>(&mut self, size: usize, column: impl Fn(usize) -> &'a [Entry]) {
        self.pivots.clear();
        self.lower.clear();
        self.upper.clear();
        (self.row_done, self.slot_done) = (vec![false; size], vec![false; size]);
        empty_lists(&mut self.rows, size);
        empty_lists(&mut self.columns, size);
        self.effort = 0;
        let mut step_of_row = vec![0; size];
        for slot in 0..size {
            if let &[(row, value)] = column(slot)
                && !self.row_done[row]
            {
                step_of_row[row] = self.record(row, slot, value);
            }
        }
        for slot in (0..size).filter(|&slot| !self.slot_done[slot]) {
            for &(row, value) in column(slot) {
                if self.row_done[row] {
                    self.upper.push((step_of_row[row], slot, value));
                } else {
                    self.rows[row].push((slot, value));
                    self.columns[slot].push((row, value));
                }
            }
        }
    }

    fn record(&mut self, row: usize, slot: usize, value: f64) -> usize {
        (self.row_done[row], self.slot_done[slot]) = (true, true);
        self.pivots.push(Pivot { row, slot, value });
        self.pivots.len() - 1
    }

    /// Taking a column of one entry shortens only other columns, and likewise for rows. So one loop
    /// serves both, over the lines of one direction and those that cross them.
    fn take_singletons(&mut self) {
        for by_column in [true, false] {
            let Self { rows, columns, row_done, slot_done, .. } = self;
            let (lines, crossing, done, crossed, triangle) = match by_column {
                true => (&*columns, &*rows, slot_done, row_done, &mut self.upper),
                false => (&*rows, &*columns, row_done, slot_done, &mut self.lower),
            };
            let live = |line: &Vec<Entry>| line.iter().filter(|entry| !crossed[entry.0]).count();
            let mut counts: Vec<usize> = lines.iter().map(live).collect();
            let mut ready: Vec<usize> = (0..lines.len()).filter(|&at| counts[at] == 1).collect();
            while let Some(line) = ready.pop() {
                let last = lines[line].iter().find(|entry| !crossed[entry.0]);
                let Some(&(cross, value)) = last.filter(|e| !done[line] && e.1.abs() > SINGULAR)
                else {
                    continue;
                };
                (done[line], crossed[cross]) = (true, true);
                let (row, slot, divisor) =
                    if by_column { (cross, line, 1.0) } else { (line, cross, value) };
                for &(other, entry) in crossing[cross].iter().filter(|entry| !done[entry.0]) {
                    triangle.push((self.pivots.len(), other, entry / divisor));
                    counts[other] -= 1;
                    ready.extend((counts[other] == 1).then_some(other));
                }
                self.pivots.push(Pivot { row, slot, value });
            }
        }
    }

    fn take_kernel(&mut self) {
        let mut shortest = BinaryHeap::new();
        for at in 0..self.rows.len() {
            if !self.row_done[at] {
                self.rows[at].retain(|entry| !self.slot_done[entry.0]);
            }
            if !self.slot_done[at] {
                self.columns[at].retain(|entry| !self.row_done[entry.0]);
                shortest.push(Reverse((self.columns[at].len(), at)));
            }
        }
        let mut multipliers = vec![0.0; self.rows.len()];
        while let Some((row, slot, value)) = self.choose(&mut shortest) {
            let step = self.record(row, slot, value);
            let mut below = std::mem::take(&mut self.columns[slot]);
            below.retain(|entry| entry.0 != row);
            for (other, entry) in &mut below {
                *entry /= value;
                self.lower.push((step, *other, *entry));
                self.effort += self.rows[*other].len() / 2;
                remove(&mut self.rows[*other], slot);
            }
            for (other, _) in std::mem::take(&mut self.rows[row]) {
                if other != slot {
                    let entry = remove(&mut self.columns[other], row);
                    self.upper.push((step, other, entry));
                    self.subtract(other, entry, &below, &mut multipliers);
                    shortest.push(Reverse((self.columns[other].len(), other)));
                }
            }
        }
    }

    /// Of the entries large enough in a few short columns, the one that can cause least fill.
    fn choose(
        &mut self,
        shortest: &mut BinaryHeap<Reverse<(usize, usize)>>,
    ) -> Option<(usize, usize, f64)> {
        let (mut best, mut least_fill, mut seen) = (None, usize::MAX, Vec::new());
        while seen.len() < CONTENDERS
            && least_fill > 1
            && let Some(Reverse((len, slot))) = shortest.pop()
        {
            let column = &self.columns[slot];
            if self.slot_done[slot] || column.len() != len || seen.contains(&Reverse((len, slot))) {
                continue;
            }
            let largest = column.iter().fold(0.0, |largest, entry| entry.1.abs().max(largest));
            if largest <= SINGULAR {
                continue;
            }
            seen.push(Reverse((len, slot)));
            for &(row, value) in column.iter().filter(|e| e.1.abs() >= THRESHOLD * largest) {
                let fill = (len - 1) * (self.rows[row].len() - 1);
                if fill < least_fill {
                    (best, least_fill) = (Some((row, slot, value)), fill);
                }
            }
        }
        shortest.extend(seen);
        best
    }

    /// Subtracts `times · below` from a column. `scratch` is all zeros, before and after.
    fn subtract(&mut self, slot: usize, times: f64, below: &[Entry], scratch: &mut [f64]) {
        let column = &mut self.columns[slot];
        self.effort += 30 + 2 * (column.len() + below.len());
        if times.abs() <= NEGLIGIBLE {
            return;
        }
        below.iter().for_each(|&(row, value)| scratch[row] = times * value);
        column.iter_mut().for_each(|(row, value)| *value -= std::mem::take(&mut scratch[*row]));
        for &(row, _) in below {
            let fill = std::mem::take(&mut scratch[row]);
            if fill.abs() > NEGLIGIBLE {
                column.push((row, -fill));
                self.rows[row].push((slot, 0.0));
            }
        }
    }
}

fn remove(line: &mut Vec<Entry>, at: usize) -> f64 {
    line.iter().position(|entry| entry.0 == at).map_or(0.0, |found| line.swap_remove(found).1)
}
