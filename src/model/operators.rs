//! The operators that models are written with.

use std::iter::{Product, Sum};
use std::mem::replace;
use std::ops::{
    Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Div, DivAssign,
    Mul, MulAssign, Neg, Not, Rem, RemAssign, Sub, SubAssign,
};

use super::{Bool, Expr, Formula, Var, sum};

/// An operator for each type on its left, and the operator that assigns.
macro_rules! operator {
    ($trait:ident::$method:ident, $assigning:ident::$assign:ident = $output:ident::$work:ident
        for $($left:ty),*) => {
        $(impl<T: Into<$output>> $trait<T> for $left {
            type Output = $output;

            #[inline]
            #[track_caller]
            fn $method(self, right: T) -> $output {
                $output::from(self).$work(right.into())
            }
        })*

        impl<T: Into<$output>> $assigning<T> for $output {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, right: T) {
                *self = replace(self, Formula::TRUE.into()).$work(right.into());
            }
        }
    };
}

/// Of the owned integers only `i128` may stand on the left. With a second type, Rust could no longer
/// infer the type of `3 * x`.
macro_rules! constant_first {
    ($trait:ident::$method:ident for $right:ty) => {
        constant_first!($trait::$method for $right: i128, &i8, &i16, &i32, &i64, &i128, &isize,
            &u8, &u16, &u32, &u64, &u128, &usize);
    };
    ($trait:ident::$method:ident for $right:ty: $($left:ty),*) => {$(
        impl $trait<$right> for $left {
            type Output = Expr;

            #[inline]
            fn $method(self, right: $right) -> Expr {
                Expr::from(self).$method(right)
            }
        }
    )*};
}

macro_rules! arithmetic {
    ($($number:ty),*) => {
        operator!(Add::add, AddAssign::add_assign = Expr::plus for $($number),*);
        operator!(Sub::sub, SubAssign::sub_assign = Expr::minus for $($number),*);
        operator!(Mul::mul, MulAssign::mul_assign = Expr::times for $($number),*);
        operator!(Div::div, DivAssign::div_assign = Expr::quotient for $($number),*);
        operator!(Rem::rem, RemAssign::rem_assign = Expr::remainder for $($number),*);
        $(
            constant_first!(Add::add for $number);
            constant_first!(Sub::sub for $number);
            constant_first!(Mul::mul for $number);
            constant_first!(Div::div for $number);
            constant_first!(Rem::rem for $number);

            impl Neg for $number {
                type Output = Expr;

                fn neg(self) -> Expr {
                    Expr::from(self).scaled(-1)
                }
            }
        )*
    };
}
arithmetic!(Var, &Var, Bool, &Bool, Expr, &Expr, Formula, &Formula);

macro_rules! logic {
    ($($statement:ty),*) => {
        operator!(BitAnd::bitand, BitAndAssign::bitand_assign = Formula::and for $($statement),*);
        operator!(BitOr::bitor, BitOrAssign::bitor_assign = Formula::or for $($statement),*);
        operator!(BitXor::bitxor, BitXorAssign::bitxor_assign = Formula::xor for $($statement),*);
        $(impl Not for $statement {
            type Output = Formula;

            #[inline]
            fn not(self) -> Formula {
                Formula::from(self).negated()
            }
        })*
    };
}
logic!(Bool, &Bool, Formula, &Formula);

impl<T: Into<Expr>> Sum<T> for Expr {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        sum(terms)
    }
}

impl<T: Into<Expr>> Product<T> for Expr {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.fold(1.into(), Mul::mul)
    }
}
