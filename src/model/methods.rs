//! The comparisons and other methods that numbers share, and those that statements share.

use std::ops::Bound;

use super::Relation;
use super::functions::member;
use super::{Bool, Expr, Formula, IntegerRange, Operation, Var, max, min};

// They take `&self` so that, on a reference too, they hide the standard methods of the same names.
macro_rules! comparisons {
    ($($number:ty),*) => {$(
        impl $number {
            /// `self = other`.
            #[track_caller]
            pub fn eq(&self, other: impl Into<Expr>) -> Formula {
                Formula::compare(self.into(), Relation::Equal, other.into())
            }

            /// `self ≠ other`.
            #[track_caller]
            pub fn ne(&self, other: impl Into<Expr>) -> Formula {
                Formula::compare(self.into(), Relation::Differ, other.into())
            }

            /// `self ≤ other`.
            #[track_caller]
            pub fn le(&self, other: impl Into<Expr>) -> Formula {
                Formula::compare(self.into(), Relation::AtMost, other.into())
            }

            /// `self < other`.
            #[track_caller]
            pub fn lt(&self, other: impl Into<Expr>) -> Formula {
                Formula::compare(self.into(), Relation::Below, other.into())
            }

            /// `self ≥ other`.
            #[track_caller]
            pub fn ge(&self, other: impl Into<Expr>) -> Formula {
                Formula::compare(other.into(), Relation::AtMost, self.into())
            }

            /// `self > other`.
            #[track_caller]
            pub fn gt(&self, other: impl Into<Expr>) -> Formula {
                Formula::compare(other.into(), Relation::Below, self.into())
            }

            /// This equals one of `values`. For a long range, use [`within`](Self::within).
            pub fn is_in<T: Into<Expr>>(&self, values: impl IntoIterator<Item = T>) -> Formula {
                member(self.into(), values)
            }

            /// This lies in `range`.
            pub fn within(&self, range: impl IntegerRange) -> Formula {
                within(self.into(), range)
            }

            /// The absolute value.
            pub fn abs(&self) -> Expr {
                Expr::apply(Operation::Abs, vec![self.into()])
            }
        }
    )*};
}
comparisons!(Var, Bool, Expr);

fn within(number: Expr, range: impl IntegerRange) -> Formula {
    let Some((start, end)) = range.ends() else { return Expr::overflow().eq(0) };
    let above = match start {
        Bound::Included(start) => number.ge(start),
        Bound::Excluded(start) => number.gt(start),
        // True, but a fault inside the number still counts.
        Bound::Unbounded => number.le(&number),
    };
    match end {
        Bound::Included(end) => above & number.le(end),
        Bound::Excluded(end) => above & number.lt(end),
        Bound::Unbounded => above,
    }
}

// A `Var` takes `self`, since only that hides `Ord::min` and `Ord::max`.
macro_rules! extremes {
    ($($number:ty: $receiver:ty),*) => {$(
        impl $number {
            /// The smaller of the two values.
            pub fn min(self: $receiver, other: impl Into<Expr>) -> Expr {
                min([self.into(), other.into()])
            }

            /// The larger of the two values.
            pub fn max(self: $receiver, other: impl Into<Expr>) -> Expr {
                max([self.into(), other.into()])
            }
        }
    )*};
}
extremes!(Var: Self, Bool: Self, Expr: &Self);

macro_rules! connectives {
    ($($statement:ty),*) => {$(
        impl $statement {
            /// If this holds, so does `other`.
            #[track_caller]
            pub fn implies(self, other: impl Into<Formula>) -> Formula {
                !self | other
            }

            /// This holds exactly when `other` does.
            #[track_caller]
            pub fn iff(self, other: impl Into<Formula>) -> Formula {
                !(self ^ other)
            }
        }
    )*};
}
connectives!(Bool, Formula);
