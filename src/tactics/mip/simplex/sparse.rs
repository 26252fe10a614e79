//! Vectors that cost only as much as they have entries.

pub type Entry = (usize, f64);

/// Smaller numbers are taken for rounding errors.
pub const NEGLIGIBLE: f64 = 1e-14;

/// A dense vector, with a list of the places that were written.
#[derive(Default)]
pub struct Sparse {
    values: Vec<f64>,
    written: Vec<usize>,
}

impl Sparse {
    pub fn reset(&mut self, len: usize) {
        self.written.drain(..).for_each(|at| self.values[at] = 0.0);
        self.values.resize(len, 0.0);
    }

    #[inline]
    pub fn add(&mut self, at: usize, amount: f64) {
        let value = &mut self.values[at];
        if *value == 0.0 {
            self.written.push(at);
        }
        // A sum that cancels must not look unwritten.
        let sum = *value + amount;
        *value = if sum == 0.0 { 1e-100 } else { sum };
    }

    pub fn get(&self, at: usize) -> f64 {
        self.values[at]
    }

    /// Moves the entries to `entries`, and leaves zeros.
    pub fn drain_into(&mut self, entries: &mut Vec<Entry>) {
        entries.clear();
        let taken = self.written.drain(..).map(|at| (at, std::mem::take(&mut self.values[at])));
        entries.extend(taken.filter(|entry| entry.1.abs() > NEGLIGIBLE));
    }
}

/// Solves triangular systems. A bit marks each place that may not be zero, and another each word of
/// those bits. So one loop serves the sparsest and the densest right-hand sides.
#[derive(Default)]
pub struct TriangularSolver {
    values: Vec<f64>,
    marks: Vec<u64>,
    marked_words: Vec<u64>,
}

impl TriangularSolver {
    pub fn resize(&mut self, len: usize) {
        self.values.resize(len, 0.0);
        self.marks.resize(len.div_ceil(64), 0);
        self.marked_words.resize(len.div_ceil(64 * 64), 0);
    }

    #[inline]
    pub fn add(&mut self, at: usize, amount: f64) {
        self.values[at] += amount;
        self.marks[at / 64] |= 1 << (at % 64);
        self.marked_words[at / (64 * 64)] |= 1 << (at / 64 % 64);
    }

    /// Takes out each entry in turn, multiplies it by its `factor`, reports it as `solved`, and
    /// subtracts that multiple of its line from the entries to come. Returns the effort.
    #[inline]
    pub fn run<const ASCENDING: bool>(
        &mut self,
        lines: &[Vec<Entry>],
        factor: impl Fn(usize) -> f64,
        mut solved: impl FnMut(usize, f64),
    ) -> usize {
        let next_bit = |bits: u64| if ASCENDING { bits.trailing_zeros() } else { bits.ilog2() };
        let groups = self.marked_words.len();
        let mut effort = groups;
        for group in 0..groups {
            let group = if ASCENDING { group } else { groups - 1 - group };
            while let words @ 1.. = self.marked_words[group] {
                let word = group * 64 + next_bit(words) as usize;
                while let marks @ 1.. = self.marks[word] {
                    let at = word * 64 + next_bit(marks) as usize;
                    self.marks[word] ^= 1 << (at % 64);
                    let value = std::mem::take(&mut self.values[at]) * factor(at);
                    if value.abs() > NEGLIGIBLE {
                        solved(at, value);
                        for &(next, weight) in &lines[at] {
                            self.add(next, -weight * value);
                        }
                        effort += 4 + lines[at].len();
                    }
                }
                self.marked_words[group] &= !(1 << (word % 64));
            }
        }
        effort
    }
}

/// Makes `lists` hold `len` empty lists, keeping their memory.
pub fn empty_lists<T>(lists: &mut Vec<Vec<T>>, len: usize) {
    lists.iter_mut().for_each(Vec::clear);
    lists.resize_with(len, Vec::new);
}
