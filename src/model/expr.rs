//! Numeric expressions.

use std::rc::Rc;

use super::combination::MOST_TERMS;
use super::error::overflow;
use super::{Atom, Bool, Combination, Formula, Operation, Var};

/// A number built from variables and integers with `+`, `-`, `*`, `/`, `%` and functions such as
/// [`sum`], [`max`](super::max) and [`element`](super::element). It is cheap to clone.
///
/// A [`Bool`] or a [`Formula`] in a sum counts as 1 when it holds and 0 otherwise. Nothing wraps:
/// a model with a coefficient beyond 128 bits is refused when it is solved.
///
/// `/` and `%` take integers and round towards zero, as Rust's do. With a divisor of zero they have
/// no value, and nor has a number made from them. A comparison of such a number is false, and a
/// solution must give each objective a value.
#[derive(Clone)]
pub struct Expr(Form);

/// Most operands have one of the short forms, which need no allocation.
#[derive(Clone)]
enum Form {
    Small(i64),
    /// The weight is not zero.
    Term {
        var: Var,
        weight: i64,
        constant: i64,
    },
    /// Copied when it is changed while shared. A node always takes a copy of its own, so that the
    /// reference counts of its children tell whether they are shared.
    Other(Rc<Combination>),
}

/// The sum of `terms`; 0 if there are none.
#[track_caller]
pub fn sum<T: Into<Expr>>(terms: impl IntoIterator<Item = T>) -> Expr {
    let (mut total, terms) = (Rc::<Combination>::default(), terms.into_iter());
    let so_far = Rc::make_mut(&mut total);
    so_far.terms.reserve(terms.size_hint().0.min(MOST_TERMS));
    for term in terms {
        term.into().add_to(so_far, true);
    }
    so_far.shorten();
    Expr(Form::Other(total))
}

impl Expr {
    #[inline]
    pub(super) fn constant(constant: i128) -> Self {
        match i64::try_from(constant) {
            Ok(small) => Self(Form::Small(small)),
            Err(_) => Self::wide(constant),
        }
    }

    fn wide(constant: i128) -> Self {
        Self::of(Combination { constant, ..Combination::default() })
    }

    pub(crate) fn of(combination: Combination) -> Self {
        Self(Form::Other(Rc::new(combination)))
    }

    pub(super) fn fault(reason: impl ToString) -> Self {
        Self::of(Combination::fault(reason))
    }

    #[cold]
    pub(super) fn overflow() -> Self {
        Self::fault(overflow())
    }

    pub(super) fn apply(operation: Operation, operands: Vec<Expr>) -> Self {
        Self::of(Combination::apply(operation, Self::combinations(operands)))
    }

    pub(super) fn combinations(operands: Vec<Expr>) -> Vec<Combination> {
        operands.into_iter().map(Self::into_combination).collect()
    }

    pub(super) fn into_combination(self) -> Combination {
        let mut combination = Combination::default();
        match self.0 {
            Form::Other(own) => return Rc::unwrap_or_clone(own),
            _ => self.add_to(&mut combination, true),
        }
        combination
    }

    #[inline]
    pub(super) fn as_constant(&self) -> Option<i128> {
        match &self.0 {
            Form::Small(small) => Some((*small).into()),
            Form::Term { .. } => None,
            Form::Other(other) => other.terms.is_empty().then_some(other.constant),
        }
    }

    /// How many terms it has.
    #[inline]
    pub(super) fn length(&self) -> usize {
        match &self.0 {
            Form::Small(_) => 0,
            Form::Term { .. } => 1,
            Form::Other(other) => other.terms.len(),
        }
    }

    /// Whether it is made from a real variable.
    pub(super) fn is_real(&self) -> bool {
        match &self.0 {
            Form::Small(_) => false,
            Form::Term { var, .. } => var.is_real(),
            Form::Other(other) => other.real,
        }
    }

    /// Adds this to `total` if `positive`, and subtracts it if not.
    #[inline(always)]
    pub(super) fn add_to(&self, total: &mut Combination, positive: bool) {
        let signed = |number: i64| if positive { number.into() } else { -i128::from(number) };
        match self.0 {
            Form::Small(constant) => total.add_constant(Some(signed(constant))),
            Form::Term { var, weight, constant } => {
                total.add_term(Atom::Var(var), signed(weight));
                total.add_constant(Some(signed(constant)));
            }
            Form::Other(ref other) => total.add(other, positive),
        }
    }

    #[inline(always)]
    pub(super) fn plus(self, other: Expr) -> Expr {
        self.joined(other, true)
    }

    #[inline(always)]
    pub(super) fn minus(self, other: Expr) -> Expr {
        self.joined(other, false)
    }

    #[inline(always)]
    pub(super) fn times(self, other: Expr) -> Expr {
        match (self.as_constant(), other.as_constant()) {
            (_, Some(factor)) => self.scaled(factor),
            (Some(factor), _) => other.scaled(factor),
            _ => self.product(other),
        }
    }

    fn product(self, other: Expr) -> Expr {
        Self::apply(Operation::Product, vec![self, other])
    }

    pub(super) fn quotient(self, divisor: Expr) -> Expr {
        self.divide(Operation::Quotient, divisor, i128::checked_div)
    }

    pub(super) fn remainder(self, divisor: Expr) -> Expr {
        self.divide(Operation::Remainder, divisor, i128::checked_rem)
    }

    fn divide(self, part: Operation, divisor: Expr, known: fn(i128, i128) -> Option<i128>) -> Expr {
        if self.is_real() || divisor.is_real() {
            return Self::fault("`/` and `%` take integers; to divide a real, multiply the rest");
        }
        match self.as_constant().zip(divisor.as_constant()).and_then(|(a, b)| known(a, b)) {
            Some(value) => Self::constant(value),
            None => Self::apply(part, vec![self, divisor]),
        }
    }

    #[inline(always)]
    pub(super) fn scaled(self, factor: i128) -> Expr {
        match self.0.short_scaled(factor) {
            Some(short) => Self(short),
            None => self.changed(|own| own.scale(factor)),
        }
    }

    #[inline(always)]
    fn joined(self, other: Expr, positive: bool) -> Expr {
        match self.0.short_joined(&other.0, positive) {
            Some(short) => Self(short),
            None => self.long_joined(other, positive),
        }
    }

    fn long_joined(self, other: Expr, positive: bool) -> Expr {
        self.changed(|own| {
            other.add_to(own, positive);
            own.shorten();
        })
    }

    fn changed(self, change: impl FnOnce(&mut Combination)) -> Expr {
        let mut own = match self.0 {
            Form::Other(own) => own,
            _ => {
                let mut own = Combination { terms: Vec::with_capacity(4), ..Default::default() };
                self.add_to(&mut own, true);
                Rc::new(own)
            }
        };
        change(Rc::make_mut(&mut own));
        Self(Form::Other(own))
    }
}

impl Form {
    /// The product, if it has a short form.
    #[inline(always)]
    fn short_scaled(&self, factor: i128) -> Option<Self> {
        let scaled = |number: i64| number.checked_mul(factor.try_into().ok()?);
        Some(match *self {
            Self::Small(constant) => Self::Small(scaled(constant)?),
            Self::Term { .. } if factor == 0 => Self::Small(0),
            Self::Term { var, weight, constant } => {
                Self::Term { var, weight: scaled(weight)?, constant: scaled(constant)? }
            }
            Self::Other(_) => return None,
        })
    }

    /// The sum or the difference, if it has a short form.
    #[inline(always)]
    fn short_joined(&self, other: &Self, positive: bool) -> Option<Self> {
        let joined = if positive { i64::checked_add } else { i64::checked_sub };
        Some(match (self, other) {
            (&Self::Small(left), &Self::Small(right)) => Self::Small(joined(left, right)?),
            (&Self::Term { var, weight, constant }, &Self::Small(right)) => {
                Self::Term { var, weight, constant: joined(constant, right)? }
            }
            (&Self::Small(left), &Self::Term { var, weight, constant }) => {
                Self::Term { var, weight: joined(0, weight)?, constant: joined(left, constant)? }
            }
            _ => return None,
        })
    }
}

impl Default for Expr {
    fn default() -> Self {
        Self(Form::Small(0))
    }
}

impl From<Var> for Expr {
    #[inline]
    fn from(var: Var) -> Self {
        Self(Form::Term { var, weight: 1, constant: 0 })
    }
}

impl From<Bool> for Expr {
    #[inline]
    fn from(flag: Bool) -> Self {
        flag.0.into()
    }
}

impl From<Formula> for Expr {
    fn from(Formula { atom, positive }: Formula) -> Self {
        match (atom, positive) {
            (None, _) => Self::constant(positive.into()),
            (Some(Atom::Var(var)), true) => var.into(),
            (Some(atom), true) => Self::default().changed(|own| own.add_term(atom, 1)),
            (Some(atom), false) => Self::constant(1).changed(|own| own.add_term(atom, -1)),
        }
    }
}

impl From<bool> for Expr {
    #[track_caller]
    fn from(holds: bool) -> Self {
        Formula::from(holds).into()
    }
}

impl<T: Clone + Into<Expr>> From<&T> for Expr {
    #[inline]
    #[track_caller]
    fn from(value: &T) -> Self {
        value.clone().into()
    }
}
