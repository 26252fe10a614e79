//! Integers and ranges of any of Rust's integer types.

use std::ops::{
    Bound, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive,
};

use super::Expr;

/// One of Rust's integer types, or a reference to one.
pub trait Integer: Copy {
    /// The value, unless it is a `u128` too large for an `i128`.
    #[doc(hidden)]
    fn widen(self) -> Option<i128>;
}

impl<T: Integer> Integer for &T {
    fn widen(self) -> Option<i128> {
        (*self).widen()
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Integer for $integer {
            #[inline]
            fn widen(self) -> Option<i128> {
                self.try_into().ok()
            }
        }

        impl From<$integer> for Expr {
            #[inline]
            fn from(value: $integer) -> Self {
                value.widen().map_or_else(Self::overflow, Self::constant)
            }
        }
    )*};
}
integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// A range of any [`Integer`] type, such as `0..n`, `1..=9`, `1..` or `..`.
///
/// As anywhere in Rust, a range of bare literals is of `i32`: write `0..=1_i64 << 40` for more.
pub trait IntegerRange {
    /// The ends, unless one is too large for an `i128`.
    #[doc(hidden)]
    fn ends(&self) -> Option<Ends>;
}

pub type Ends = (Bound<i128>, Bound<i128>);

pub fn ends_of<T: Integer>(range: &impl RangeBounds<T>) -> Option<Ends> {
    let widen = |bound: Bound<&T>| match bound {
        Bound::Included(end) => end.widen().map(Bound::Included),
        Bound::Excluded(end) => end.widen().map(Bound::Excluded),
        Bound::Unbounded => Some(Bound::Unbounded),
    };
    widen(range.start_bound()).zip(widen(range.end_bound()))
}

macro_rules! ranges {
    ($($range:ident),*) => {$(
        impl<T: Integer> IntegerRange for $range<T> {
            fn ends(&self) -> Option<Ends> {
                ends_of::<T>(self)
            }
        }
    )*};
}
ranges!(Range, RangeInclusive, RangeFrom, RangeTo, RangeToInclusive);

impl IntegerRange for RangeFull {
    fn ends(&self) -> Option<Ends> {
        ends_of::<i128>(self)
    }
}

impl IntegerRange for (Bound<i128>, Bound<i128>) {
    fn ends(&self) -> Option<Ends> {
        Some(*self)
    }
}
