//! Numeric expressions.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Atom, Bool, Formula, Node, Operation, Var, checked_product};
use crate::error::overflow;

/// A number built from variables and integers with `+`, `-`, `*`, `/`, `%` and functions such as
/// [`sum`], [`max`](super::max) and [`element`](super::element). It is cheap to clone.
///
/// A [`Bool`] or a [`Formula`] in a sum counts as 1 when it holds and 0 otherwise. Nothing wraps:
/// a model with a coefficient beyond 128 bits is refused when it is solved.
///
/// `/` and `%` take integers and round towards zero, as Rust's do. With a divisor of zero they have
/// no value, and nor has a number made from them. A comparison of such a number is false, and a
/// solution must give each objective a value.
#[derive(Clone, Default)]
pub struct Expr {
    pub(crate) constant: i128,
    /// With more in line, every move of an expression would be a call to `memcpy`.
    pub(crate) terms: SmallVec<[(Atom, i128); 2]>,
    /// Whether it is made from a real variable.
    pub(crate) real: bool,
    /// Whether it may have no value.
    pub(super) partial: bool,
}

/// A longer sum becomes a node, so that every operator takes constant time.
const MOST_TERMS: usize = 24;

/// The sum of `terms`; 0 if there are none.
#[track_caller]
pub fn sum<T: Into<Expr>>(terms: impl IntoIterator<Item = T>) -> Expr {
    let (mut total, terms) = (Expr::default(), terms.into_iter());
    total.terms.reserve(terms.size_hint().0.min(MOST_TERMS));
    for term in terms {
        total.append(term.into());
    }
    total.shortened()
}

impl Expr {
    #[inline]
    pub(super) fn constant(constant: i128) -> Self {
        Self { constant, ..Self::default() }
    }

    pub(super) fn fault(reason: impl ToString) -> Self {
        Atom::from(Node::Fault(reason.to_string())).into()
    }

    #[cold]
    pub(super) fn overflow() -> Self {
        Self::fault(overflow())
    }

    pub(super) fn apply(operation: Operation, operands: Vec<Expr>) -> Self {
        let real = operands.iter().any(|operand| operand.real);
        let partial = operands.iter().any(|operand| operand.partial)
            || operands.is_empty()
            || matches!(operation, Operation::Quotient | Operation::Remainder | Operation::Element);
        Self { real, partial, ..Atom::from(Node::Apply(operation, operands)).into() }
    }

    /// Its nodes, in the order of its terms.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Rc<Node>> {
        self.terms.iter().filter_map(|(atom, _)| atom.node())
    }

    #[inline]
    pub(crate) fn as_constant(&self) -> Option<i128> {
        self.terms.is_empty().then_some(self.constant)
    }

    #[inline]
    pub(super) fn plus(mut self, other: Expr) -> Expr {
        self.append(other);
        self.shortened()
    }

    #[inline]
    pub(super) fn minus(self, other: Expr) -> Expr {
        self.plus(other.scaled(-1))
    }

    #[inline]
    pub(super) fn times(self, other: Expr) -> Expr {
        match (self.as_constant(), other.as_constant()) {
            (_, Some(factor)) => self.scaled(factor),
            (Some(factor), _) => other.scaled(factor),
            _ => Self::apply(Operation::Product, vec![self, other]),
        }
    }

    pub(super) fn quotient(self, divisor: Expr) -> Expr {
        self.divide(Operation::Quotient, divisor, i128::checked_div)
    }

    pub(super) fn remainder(self, divisor: Expr) -> Expr {
        self.divide(Operation::Remainder, divisor, i128::checked_rem)
    }

    fn divide(self, part: Operation, divisor: Expr, known: fn(i128, i128) -> Option<i128>) -> Expr {
        if self.real || divisor.real {
            return Self::fault("`/` and `%` take integers; to divide a real, multiply the rest");
        }
        match self.as_constant().zip(divisor.as_constant()).and_then(|(a, b)| known(a, b)) {
            Some(value) => Self::constant(value),
            None => Self::apply(part, vec![self, divisor]),
        }
    }

    #[inline]
    pub(super) fn scaled(mut self, factor: i128) -> Expr {
        if factor == 0 && !self.partial {
            return Self::default();
        }
        for number in self.terms.iter_mut().map(|term| &mut term.1).chain([&mut self.constant]) {
            let Some(product) = checked_product(*number, factor) else { return Self::overflow() };
            *number = product;
        }
        self
    }

    #[inline]
    fn append(&mut self, mut other: Expr) {
        match self.constant.checked_add(other.constant) {
            Some(constant) => self.constant = constant,
            None => *self = Self::overflow(),
        }
        // Most operands have one term, which `pop` moves more cheaply than an iterator does.
        let last = other.terms.pop();
        if !other.terms.is_empty() {
            self.terms.append(&mut other.terms);
        }
        if let Some(last) = last {
            self.terms.push(last);
        }
        self.real |= other.real;
        self.partial |= other.partial;
    }

    #[inline]
    fn shortened(self) -> Expr {
        if self.terms.len() > MOST_TERMS { Self::apply(Operation::Sum, vec![self]) } else { self }
    }
}

impl From<Atom> for Expr {
    #[inline]
    fn from(atom: Atom) -> Self {
        let mut expr = Self { real: matches!(atom, Atom::Var(var) if var.real), ..Self::default() };
        expr.terms.push((atom, 1));
        expr
    }
}

impl From<Var> for Expr {
    #[inline]
    fn from(var: Var) -> Self {
        Atom::Var(var).into()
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
        let affirmed = formula.atom.map_or(Self::constant(1), Self::from);
        if formula.positive { affirmed } else { Self::constant(1).minus(affirmed) }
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
