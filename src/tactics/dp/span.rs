//! A range of 64-bit values. [`Interval`](crate::propagation::Interval) has 128 bits and open ends,
//! which would take most of the time of an entry.

use crate::flat::{Flat, Linear};
use crate::model::Domain;
use crate::propagation::Interval;

/// No sum's terms add up to more than this, so a sum and its parts fit in 64 bits.
const LARGEST: i128 = 1 << 61;

/// Whether the model has only integers, and they and the `sums` are small enough for spans.
pub fn fits<'a>(flat: &Flat, mut sums: impl Iterator<Item = &'a Linear>) -> bool {
    flat.domains.iter().all(|domain| !domain.real && domain.magnitude() <= LARGEST)
        && sums.all(|sum| sum.magnitude(&flat.domains) <= LARGEST)
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub lo: i64,
    pub hi: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Least,
    Greatest,
}

impl Span {
    /// The model must [fit](fits).
    pub fn of(domain: Domain) -> Self {
        let Interval { lo, hi } = domain.into();
        Self { lo: lo as i64, hi: hi as i64 }
    }

    /// Keeps the values between these ends, and none if there are no ends.
    pub fn keep_between(&mut self, ends: Option<(i128, i128)>) {
        let (lo, hi) = ends.unwrap_or((1, 0));
        let near = |end: i128| end.clamp(-2 * LARGEST, 2 * LARGEST) as i64;
        (self.lo, self.hi) = (self.lo.max(near(lo)), self.hi.min(near(hi)));
    }

    /// Keeps the values with `weight · value ≤ limit`.
    pub fn at_most(&mut self, weight: i64, limit: i64) {
        match weight {
            0 if limit < 0 => self.hi = i64::MIN,
            0 => {}
            // Dividing is slow, and seldom needed.
            1 => self.hi = self.hi.min(limit),
            -1 => self.lo = self.lo.max(-limit),
            2.. => self.hi = self.hi.min(limit.div_euclid(weight)),
            _ => self.lo = self.lo.max(-limit.div_euclid(-weight)),
        }
    }

    /// Keeps the values with `weight · value = product`.
    pub fn equal(&mut self, weight: i64, product: i64) {
        self.at_most(weight, product);
        self.at_most(-weight, product.saturating_neg());
    }
}
