//! Fraction-free Gaussian elimination, which solves a sparse square system exactly.
//!
//! Each pivot is the rarest unknown of the shortest equation, which keeps the system sparse. An
//! equation that has had to be multiplied is divided by its common factor, which keeps it small.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use num::{Integer, Signed};
use rustc_hash::FxHashMap;

/// The effort for one term of one word, and for one greatest common divisor of such numbers.
const EFFORT_PER_TERM: usize = 40;
const EFFORT_PER_GCD: usize = 500;
/// A longer divisor takes a step for each word, and each step reads every word.
const EFFORT_PER_LEHMER_STEP: usize = 2;

#[derive(Default)]
pub struct Equation {
    pub terms: FxHashMap<usize, IBig>,
    pub rhs: IBig,
}

pub struct Solution {
    pub numerators: Vec<IBig>,
    /// Positive.
    pub denominator: IBig,
}

/// The unknowns are numbered below `unknowns`; those that no equation has are zero. Fails if the
/// system is singular, or once `effort` passes `effort_limit`.
pub fn solve(
    mut equations: Vec<Equation>,
    unknowns: usize,
    effort: &mut usize,
    effort_limit: usize,
) -> Option<Solution> {
    let mut users = vec![Vec::new(); unknowns];
    let mut shortest = BinaryHeap::new();
    for (index, equation) in equations.iter().enumerate() {
        for &unknown in equation.terms.keys() {
            users[unknown].push(index);
        }
        shortest.push(Reverse((equation.terms.len(), index)));
    }
    let (mut done, mut pivots) = (vec![false; equations.len()], Vec::new());
    while let Some(Reverse((len, index))) = shortest.pop() {
        if done[index] || equations[index].terms.len() != len {
            continue;
        }
        done[index] = true;
        let mut pivot = std::mem::take(&mut equations[index]);
        let rarest =
            pivot.terms.iter().min_by_key(|(at, weight)| (users[**at].len(), weight.bit_len()));
        let unknown = *rarest?.0;
        let weight = pivot.terms.remove(&unknown)?;
        for user in std::mem::take(&mut users[unknown]) {
            if let Some(entry) = equations[user].terms.remove(&unknown) {
                let gained = |at: usize| users[at].push(user);
                *effort += equations[user].eliminate(&entry, &pivot, &weight, gained);
                shortest.push(Reverse((equations[user].terms.len(), user)));
            }
            if *effort > effort_limit {
                return None;
            }
        }
        pivots.push((unknown, weight, pivot));
    }
    Some(substitute_back(&pivots, unknowns))
}

impl Equation {
    /// Subtracts `entry / weight` times the `pivot`, and returns the effort. It tells `gained` of
    /// each unknown that is new to it.
    fn eliminate(
        &mut self,
        entry: &IBig,
        pivot: &Self,
        weight: &IBig,
        mut gained: impl FnMut(usize),
    ) -> usize {
        let (mut times, rest) = entry.div_rem(weight);
        if !rest.is_zero() {
            self.numbers().for_each(|number| *number *= weight);
            times.clone_from(entry);
        }
        self.rhs -= &times * &pivot.rhs;
        for (&unknown, other) in &pivot.terms {
            let term = self.terms.entry(unknown).or_insert_with(|| {
                gained(unknown);
                IBig::ZERO
            });
            *term -= &times * other;
            if term.is_zero() {
                self.terms.remove(&unknown);
            }
        }
        let words = 1 + (weight.bit_len() + entry.bit_len()) / 64;
        if rest.is_zero() {
            return words * EFFORT_PER_TERM * (1 + pivot.terms.len());
        }
        let factor = self.numbers().fold(IBig::ZERO, |factor, number| factor.gcd(number));
        if factor > IBig::ONE {
            self.numbers().for_each(|number| *number /= &factor);
        }
        words
            * (EFFORT_PER_GCD + words * EFFORT_PER_LEHMER_STEP + EFFORT_PER_TERM * self.terms.len())
    }

    fn numbers(&mut self) -> impl Iterator<Item = &mut IBig> {
        self.terms.values_mut().chain([&mut self.rhs])
    }
}

/// The common denominator grows whenever a value would not be whole.
fn substitute_back(pivots: &[(usize, IBig, Equation)], unknowns: usize) -> Solution {
    let (mut numerators, mut denominator) = (vec![IBig::ZERO; unknowns], IBig::ONE);
    for (unknown, weight, equation) in pivots.iter().rev() {
        let known: IBig = equation.terms.iter().map(|(at, by)| by * &numerators[*at]).sum();
        let mut rest = &equation.rhs * &denominator - known;
        if !rest.is_multiple_of(weight) {
            let missing = weight.abs() / weight.gcd(&rest);
            numerators.iter_mut().chain([&mut denominator, &mut rest]).for_each(|n| *n *= &missing);
        }
        numerators[*unknown] = rest / weight;
    }
    Solution { numerators, denominator }
}
