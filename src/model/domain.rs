//! The values that a variable may take.

use super::Rational;

/// An end that is missing is open. A Boolean is an integer from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Domain {
    pub real: bool,
    pub lo: Option<i128>,
    pub hi: Option<i128>,
}

impl Domain {
    pub const BOOLEAN: Self = Self { real: false, lo: Some(0), hi: Some(1) };

    pub fn finite(&self) -> Option<(i128, i128)> {
        self.lo.zip(self.hi)
    }

    pub fn fixed(&self) -> Option<i128> {
        self.lo.filter(|_| self.lo == self.hi)
    }

    pub fn is_empty(&self) -> bool {
        self.finite().is_some_and(|(lo, hi)| lo > hi)
    }

    /// The greatest distance from zero. It saturates.
    pub fn magnitude(&self) -> i128 {
        self.finite().map_or(i128::MAX, |(lo, hi)| lo.saturating_abs().max(hi.saturating_abs()))
    }

    pub fn integers(lo: i128, hi: i128) -> Self {
        Self { real: false, lo: Some(lo), hi: Some(hi) }
    }

    /// Whether it is 0 and 1, or one of them.
    pub fn suits_literal(&self) -> bool {
        !self.real && matches!(self.finite(), Some((0 | 1, 0 | 1)))
    }

    pub fn contains(&self, value: i128) -> bool {
        self.lo.is_none_or(|lo| lo <= value) && self.hi.is_none_or(|hi| value <= hi)
    }

    pub fn admits(&self, value: &Rational) -> bool {
        match value.to_integer() {
            Some(value) => self.contains(value),
            None => {
                (self.real || value.floor() == *value)
                    && self.lo.is_none_or(|lo| *value >= lo.into())
                    && self.hi.is_none_or(|hi| *value <= hi.into())
            }
        }
    }
}
