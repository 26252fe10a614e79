//! The linear combinations that nodes and expressions hold.

use std::mem::take;
use std::rc::Rc;

use super::error::overflow;
use super::{Atom, Node, Operation, checked_product};

/// A constant plus weighted atoms, which are neither sorted nor merged.
///
/// It is changed in place, since moving one costs more than the arithmetic does.
#[derive(Clone, Default)]
pub struct Combination {
    pub constant: i128,
    pub terms: Vec<(Atom, i128)>,
    /// Whether it is made from a real variable.
    pub real: bool,
    /// Whether it may have no value.
    pub partial: bool,
}

/// A longer sum becomes a node, so that every operator takes constant time.
pub const MOST_TERMS: usize = 24;

impl Combination {
    pub fn fault(reason: impl ToString) -> Self {
        Node::Fault(reason.to_string()).into()
    }

    pub fn apply(operation: Operation, operands: Vec<Self>) -> Self {
        let real = operands.iter().any(|operand| operand.real);
        let partial = operands.iter().any(|operand| operand.partial)
            || operands.is_empty()
            || matches!(operation, Operation::Quotient | Operation::Remainder | Operation::Element);
        Self { real, partial, ..Node::Apply(operation, operands).into() }
    }

    /// Its nodes, in the order of its terms.
    pub fn nodes(&self) -> impl Iterator<Item = &Rc<Node>> {
        self.terms.iter().filter_map(|(atom, _)| atom.node())
    }

    /// Whether its terms are all variables.
    pub fn is_plain(&self) -> bool {
        self.nodes().next().is_none()
    }

    #[inline]
    pub fn add_constant(&mut self, constant: Option<i128>) {
        match constant.and_then(|constant| self.constant.checked_add(constant)) {
            Some(total) => self.constant = total,
            None => self.overflow(),
        }
    }

    #[inline]
    pub fn add_term(&mut self, atom: Atom, weight: i128) {
        self.real |= matches!(atom, Atom::Var(var) if var.is_real());
        self.terms.push((atom, weight));
    }

    /// Adds `other` if `positive`, and subtracts it if not.
    pub fn add(&mut self, other: &Self, positive: bool) {
        let signed = |number: i128| if positive { Some(number) } else { number.checked_neg() };
        for (atom, weight) in &other.terms {
            match signed(*weight) {
                Some(weight) => self.terms.push((atom.clone(), weight)),
                None => self.overflow(),
            }
        }
        self.add_constant(signed(other.constant));
        self.real |= other.real;
        self.partial |= other.partial;
    }

    pub fn scale(&mut self, factor: i128) {
        let scale = |number: &mut i128| {
            checked_product(*number, factor).map(|product| *number = product).is_some()
        };
        if factor == 0 && !self.partial {
            *self = Self::default();
        } else if !(scale(&mut self.constant) && self.terms.iter_mut().all(|t| scale(&mut t.1))) {
            self.overflow();
        }
    }

    #[inline]
    pub fn shorten(&mut self) {
        if self.terms.len() > MOST_TERMS {
            self.become_node();
        }
    }

    #[cold]
    fn become_node(&mut self) {
        *self = Self::apply(Operation::Sum, vec![take(self)]);
    }

    #[cold]
    fn overflow(&mut self) {
        *self = Self::fault(overflow());
    }
}

impl From<Node> for Combination {
    fn from(node: Node) -> Self {
        let mut alone = Self::default();
        alone.add_term(node.into(), 1);
        alone
    }
}
