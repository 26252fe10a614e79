//! Numeric expressions.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Bool, Formula, Logic, checked_product};

/// An integer or real variable of a [`Model`](super::Model).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) usize);

/// A number built from variables and integers with `+`, `-`, `*` and [`abs`](Expr::abs).
///
/// A [`Bool`] or a [`Formula`] in a sum counts as 1 when it holds and 0 otherwise. Nothing wraps:
/// a model with a coefficient beyond 128 bits is refused when it is solved.
#[derive(Clone, Debug, Default)]
pub struct Expr {
    pub(crate) constant: i128,
    pub(crate) linear: SmallVec<[(Var, i128); 4]>,
    pub(crate) nonlinear: Vec<(Rc<Nonlinear>, i128)>,
    pub(crate) overflowed: bool,
}

#[derive(Debug)]
pub(crate) enum Nonlinear {
    Product(Box<[Expr; 2]>),
    Abs(Box<Expr>),
    Indicator(Formula),
}

/// The sum of `terms`; 0 if there are none.
pub fn sum<T: Into<Expr>>(terms: impl IntoIterator<Item = T>) -> Expr {
    let mut total = Expr::default();
    for term in terms {
        total.add_scaled(&term.into(), 1);
    }
    total
}

impl Expr {
    #[inline]
    pub(crate) fn as_constant(&self) -> Option<i128> {
        (self.linear.is_empty() && self.nonlinear.is_empty() && !self.overflowed)
            .then_some(self.constant)
    }

    #[inline]
    pub(super) fn add_scaled(&mut self, other: &Expr, sign: i128) {
        let mut overflowed = self.overflowed || other.overflowed;
        let mut exact = |result| or_flag(result, &mut overflowed);
        let constant = exact(checked_product(other.constant, sign));
        self.constant = exact(self.constant.checked_add(constant));
        for &(var, weight) in &other.linear {
            self.linear.push((var, exact(checked_product(weight, sign))));
        }
        for (term, weight) in &other.nonlinear {
            self.nonlinear.push((term.clone(), exact(checked_product(*weight, sign))));
        }
        self.overflowed = overflowed;
    }

    #[inline]
    pub(super) fn times(self, other: Expr) -> Expr {
        match (self.as_constant(), other.as_constant()) {
            (Some(0), _) | (_, Some(0)) => Expr::default(),
            (_, Some(factor)) => self.scaled(factor),
            (Some(factor), _) => other.scaled(factor),
            _ => Nonlinear::Product([self, other].into()).into(),
        }
    }

    #[inline]
    fn scaled(mut self, factor: i128) -> Expr {
        let mut scale = |number: &mut i128| {
            *number = or_flag(checked_product(*number, factor), &mut self.overflowed)
        };
        scale(&mut self.constant);
        self.linear.iter_mut().for_each(|term| scale(&mut term.1));
        self.nonlinear.iter_mut().for_each(|term| scale(&mut term.1));
        self
    }
}

#[inline]
fn or_flag(result: Option<i128>, overflowed: &mut bool) -> i128 {
    *overflowed |= result.is_none();
    result.unwrap_or(0)
}

impl From<Nonlinear> for Expr {
    fn from(term: Nonlinear) -> Self {
        Self { nonlinear: vec![(Rc::new(term), 1)], ..Self::default() }
    }
}

impl From<Var> for Expr {
    #[inline]
    fn from(var: Var) -> Self {
        let mut expr = Self::default();
        expr.linear.push((var, 1));
        expr
    }
}

impl From<Bool> for Expr {
    #[inline]
    fn from(flag: Bool) -> Self {
        flag.0.into()
    }
}

impl From<Formula> for Expr {
    fn from(formula: Formula) -> Self {
        match formula.0 {
            Logic::Constant(holds) => holds.into(),
            Logic::Lit(lit) if lit.positive => lit.var.into(),
            Logic::Lit(lit) => 1 - lit.var,
            Logic::Compound { .. } => Nonlinear::Indicator(formula).into(),
        }
    }
}

impl<T: Clone + Into<Expr>> From<&T> for Expr {
    fn from(value: &T) -> Self {
        value.clone().into()
    }
}

macro_rules! constants {
    ($($number:ty),*) => {$(
        impl From<$number> for Expr {
            #[inline]
            fn from(value: $number) -> Self {
                Self { constant: value as i128, ..Self::default() }
            }
        }
    )*};
}
constants!(bool, u8, i32, u32, i64, u64, usize, i128);
