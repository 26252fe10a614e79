//! Ranges of integers, with arithmetic that widens where it would overflow.

use std::ops::{Add, Mul, Neg, Sub};

use num::Integer;

use crate::model::{Domain, checked_product};

/// As an upper end it stands for no end at all, as its negation does for a lower end.
pub const OPEN: i128 = i128::MAX;

/// Empty if `lo > hi`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub lo: i128,
    pub hi: i128,
}

impl Interval {
    pub const ALL: Self = Self { lo: -OPEN, hi: OPEN };
    pub const EMPTY: Self = Self { lo: OPEN - 1, hi: 1 - OPEN };

    /// An end that has saturated moves outwards, so equal ends are always one true value.
    pub fn new(lo: i128, hi: i128) -> Self {
        Self { lo: lo.clamp(-OPEN, OPEN - 1), hi: hi.clamp(1 - OPEN, OPEN) }
    }

    pub fn point(value: i128) -> Self {
        Self::new(value, value)
    }

    pub fn at_least(lo: i128) -> Self {
        Self::new(lo, OPEN)
    }

    pub fn at_most(hi: i128) -> Self {
        Self::new(-OPEN, hi)
    }

    pub fn least(self) -> Option<i128> {
        (self.lo != -OPEN).then_some(self.lo)
    }

    pub fn most(self) -> Option<i128> {
        (self.hi != OPEN).then_some(self.hi)
    }

    pub fn fixed(self) -> Option<i128> {
        (self.lo == self.hi).then_some(self.lo)
    }

    pub fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    pub fn contains(self, value: i128) -> bool {
        self.lo <= value && value <= self.hi
    }

    /// The distance between the ends, or `OPEN`.
    pub fn span(self) -> i128 {
        self.least().zip(self.most()).map_or(OPEN, |(lo, hi)| hi.saturating_sub(lo))
    }

    /// The greatest distance from zero, or `OPEN`.
    pub fn magnitude(self) -> i128 {
        self.hi.max(-self.lo)
    }

    pub fn meet(self, other: Self) -> Self {
        Self { lo: self.lo.max(other.lo), hi: self.hi.min(other.hi) }
    }

    pub fn hull(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi) },
        }
    }

    /// Holds every integer that, times a member of `factor`, gives a member of this.
    pub fn divided_by(self, factor: Self) -> Self {
        if self.contains(0) && factor.contains(0) {
            return Self::ALL;
        }
        if factor.lo > 0 {
            return self.divided_by_positive(factor);
        }
        let [positive, negative] = [factor, -factor].map(|side| side.meet(Self::at_least(1)));
        self.divided_by_positive(positive).hull((-self).divided_by_positive(negative))
    }

    fn divided_by_positive(self, factor: Self) -> Self {
        if factor.is_empty() {
            return Self::EMPTY;
        }
        let top = |end: i128| match end {
            OPEN => OPEN,
            0.. => end / factor.lo,
            _ => Integer::div_floor(&end, &factor.hi),
        };
        Self::new(-top(-self.lo), top(self.hi))
    }
}

impl From<Domain> for Interval {
    fn from(domain: Domain) -> Self {
        Self::new(domain.lo.unwrap_or(-OPEN), domain.hi.unwrap_or(OPEN))
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let top = |a: i128, b: i128| if a.max(b) == OPEN { OPEN } else { a.saturating_add(b) };
        Self::new(top(-self.lo, -other.lo).saturating_neg(), top(self.hi, other.hi))
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul<i128> for Interval {
    type Output = Self;

    fn mul(self, weight: i128) -> Self {
        let (a, b) = (saturating_product(self.lo, weight), saturating_product(self.hi, weight));
        Self::new(a.min(b), a.max(b))
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        (self * other.lo).hull(self * other.hi)
    }
}

pub fn saturating_product(left: i128, right: i128) -> i128 {
    checked_product(left, right).unwrap_or(if (left < 0) == (right < 0) { OPEN } else { -OPEN })
}
