//! An integer as a run of CNF variables: the order encoding, with one for each "x is at least v"
//! (Tamura et al., "Compiling finite linear CSP into SAT", 2009), or the binary one.

use std::ops::Range;

use rustsat::types::Lit;

use super::clauses::Cnf;
use super::ladder::Ladder;
use super::sum::Sum;
use crate::backends::Card;
use crate::flat::Linear;
use crate::model::error::{Result, exact};

/// An integer as `lo` plus what a run of CNF variables counts, in order or in binary.
///
/// The run of a fixed integer is empty, and `first` is then a neighbour's. So it is private.
#[derive(Clone, Copy)]
pub struct Integer {
    pub lo: i128,
    pub binary: bool,
    pub span: i128,
    first: u32,
    pub length: u32,
}

impl Integer {
    pub fn new(lo: i128, span: i128, binary: bool, run: Range<u32>) -> Self {
        Self { lo, binary, span, first: run.start, length: run.end - run.start }
    }

    pub fn boolean(lit: Lit) -> Self {
        Self { lo: 0, binary: false, span: 1, first: lit.vidx32(), length: 1 }
    }

    /// The literal that a 0/1 integer is 1.
    pub fn is_set(self, cnf: &mut Cnf) -> Lit {
        match (self.lo, self.span) {
            (0, 1) => Lit::positive(self.first),
            (0 | 1, 0) => cnf.constant(self.lo == 1),
            (lo, span) => panic!("a literal's variable runs from {lo} to {}", lo + span),
        }
    }

    pub fn lits(self) -> impl Iterator<Item = Lit> {
        (self.first..self.first + self.length).map(Lit::positive)
    }

    /// Literals that hold together exactly when it is `value`; nothing if that is out of range.
    pub fn spelling(self, value: i128) -> Option<Vec<Lit>> {
        let height =
            value.checked_sub(self.lo).filter(|height| (0..=self.span).contains(height))?;
        let place = |place: u32, holds: bool| Lit::new(self.first + place, !holds);
        Some(if self.binary {
            (0..self.length).map(|digit| place(digit, height >> digit & 1 == 1)).collect()
        } else {
            let reached = (height > 0).then(|| place(height as u32 - 1, true));
            let not_passed = (height < self.span).then(|| place(height as u32, false));
            reached.into_iter().chain(not_passed).collect()
        })
    }

    pub fn value(self, is_true: impl Fn(Lit) -> bool) -> i128 {
        let mut value = self.lo;
        for (place, lit) in self.lits().enumerate() {
            if is_true(lit) {
                value += if self.binary { 1 << place } else { 1 };
            }
        }
        value
    }

    /// Appends `weight` times what the variables count.
    pub fn push_ladders(self, weight: i128, ladders: &mut Vec<Ladder>) -> Result<()> {
        match self.binary {
            true => push_digits(self.lits().map(Some), weight, ladders)?,
            false => ladders.push(Ladder {
                first: self.first,
                rungs: self.length,
                weight,
                flipped: false,
            }),
        }
        Ok(())
    }
}

pub fn push_digits(
    word: impl Iterator<Item = Option<Lit>>,
    weight: i128,
    ladders: &mut Vec<Ladder>,
) -> Result<()> {
    for (digit, place) in word.zip(0..) {
        let weight = exact(2_i128.checked_pow(place).and_then(|unit| unit.checked_mul(weight)))?;
        ladders.extend(digit.map(|lit| Ladder::single(lit, weight)));
    }
    Ok(())
}

pub fn sum_of(linear: &Linear, integers: &[Integer], card: Card) -> Result<Sum> {
    let (mut ladders, mut constant) = (Vec::with_capacity(linear.terms.len()), linear.constant);
    for &(var, weight) in &linear.terms {
        let integer = integers[var.0];
        let shift = integer.lo.checked_mul(weight);
        constant = exact(shift.and_then(|shift| constant.checked_add(shift)))?;
        integer.push_ladders(weight, &mut ladders)?;
    }
    Sum::new(ladders, constant, card)
}
