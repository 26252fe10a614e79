//! The operators and comparisons that models are written with.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Neg, Not, Sub};

use super::{Bool, Expr, Formula, Nonlinear, Relation, Var, all, any};

#[inline]
fn combine(left: impl Into<Expr>, sign: i128, right: impl Into<Expr>) -> Expr {
    let mut total = left.into();
    total.add_scaled(&right.into(), sign);
    total
}

fn compare(left: impl Into<Expr>, right: impl Into<Expr>, relation: Relation) -> Formula {
    let mut difference = Box::new(left.into());
    difference.add_scaled(&right.into(), -1);
    Formula::compare(difference, relation)
}

macro_rules! operator {
    ($trait:ident::$method:ident for $left:ty, $output:ty, |$a:ident, $b:ident| $body:expr) => {
        impl<T: Into<$output>> $trait<T> for $left {
            type Output = $output;

            #[inline]
            fn $method(self, right: T) -> $output {
                let ($a, $b): ($output, $output) = (self.into(), right.into());
                $body
            }
        }
    };
}

// Only `i128` may stand on the left, so that the type of a literal there is inferred.
macro_rules! constant_first {
    ($($trait:ident::$method:ident),* for $right:ty) => {$(
        impl $trait<$right> for i128 {
            type Output = Expr;

            fn $method(self, right: $right) -> Expr {
                Expr::from(self).$method(right)
            }
        }
    )*};
}

macro_rules! arithmetic {
    ($($number:ty),*) => {$(
        operator!(Add::add for $number, Expr, |a, b| combine(a, 1, b));
        operator!(Sub::sub for $number, Expr, |a, b| combine(a, -1, b));
        operator!(Mul::mul for $number, Expr, |a, b| a.times(b));
        constant_first!(Add::add, Sub::sub, Mul::mul for $number);

        impl Neg for $number {
            type Output = Expr;

            fn neg(self) -> Expr {
                combine(0, -1, self)
            }
        }
    )*};
}
arithmetic!(Var, Bool, Expr, &Expr, Formula);

// They take `&self` so that, on a reference too, they hide the standard methods of the same names.
macro_rules! comparisons {
    ($($number:ty),*) => {$(
        impl $number {
            /// `self = other`.
            pub fn eq(&self, other: impl Into<Expr>) -> Formula {
                compare(self, other, Relation::Equal)
            }

            /// `self ≠ other`.
            pub fn ne(&self, other: impl Into<Expr>) -> Formula {
                !self.eq(other)
            }

            /// `self ≤ other`.
            pub fn le(&self, other: impl Into<Expr>) -> Formula {
                compare(self, other, Relation::AtMost)
            }

            /// `self < other`.
            pub fn lt(&self, other: impl Into<Expr>) -> Formula {
                compare(self, other, Relation::Below)
            }

            /// `self ≥ other`.
            pub fn ge(&self, other: impl Into<Expr>) -> Formula {
                !self.lt(other)
            }

            /// `self > other`.
            pub fn gt(&self, other: impl Into<Expr>) -> Formula {
                !self.le(other)
            }

            /// The absolute value.
            pub fn abs(&self) -> Expr {
                Nonlinear::Abs(Box::new(self.into())).into()
            }
        }
    )*};
}
comparisons!(Var, Bool, Expr);

macro_rules! connectives {
    ($($statement:ty),*) => {$(
        operator!(BitAnd::bitand for $statement, Formula, |a, b| all([a, b]));
        operator!(BitOr::bitor for $statement, Formula, |a, b| any([a, b]));
        operator!(BitXor::bitxor for $statement, Formula, |a, b| a.xor(b));

        impl Not for $statement {
            type Output = Formula;

            fn not(self) -> Formula {
                Formula::from(self).negated()
            }
        }

        impl $statement {
            /// If this holds, so does `other`.
            pub fn implies(self, other: impl Into<Formula>) -> Formula {
                !self | other
            }

            /// This holds exactly when `other` does.
            pub fn iff(self, other: impl Into<Formula>) -> Formula {
                !(self ^ other)
            }
        }
    )*};
}
connectives!(Bool, Formula);
