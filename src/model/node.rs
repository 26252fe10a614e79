//! The graph that expressions and formulas are made of. It may be a million nodes deep, and share
//! its parts, so nothing recurses into it.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Relation;
use super::{Combination, Formula, Global, Var};

/// What a term of a sum multiplies, and what a formula affirms or denies.
#[derive(Clone)]
pub enum Atom {
    Var(Var),
    Node(Rc<Node>),
}

/// A number. One that stands for a statement is 1 if that holds, and 0 if not.
pub enum Node {
    All(SmallVec<[Formula; 4]>),
    Xor([Formula; 2]),
    /// The expression compared with zero.
    Compare(Combination, Relation),
    Apply(Operation, Vec<Combination>),
    /// Something that cannot be built, and why. A model that has it is refused.
    Fault(String),
}

#[derive(Debug)]
pub enum Operation {
    /// Its one operand, which is too long to copy about.
    Sum,
    Product,
    Abs,
    Max,
    Quotient,
    Remainder,
    /// The first operand is an index into the others.
    Element,
    /// The values ascend.
    Member(Vec<i128>),
    Global(Global),
}

impl Atom {
    pub fn node(&self) -> Option<&Rc<Node>> {
        match self {
            Self::Var(_) => None,
            Self::Node(node) => Some(node),
        }
    }
}

impl From<Node> for Atom {
    fn from(node: Node) -> Self {
        Self::Node(Rc::new(node))
    }
}

impl Node {
    /// The nodes that this one is made of, in the order in which it mentions them.
    pub fn children(&self) -> impl Iterator<Item = &Rc<Node>> {
        let (parts, operands): (&[Formula], &[Combination]) = match self {
            Self::All(parts) => (parts, &[]),
            Self::Xor(parts) => (parts, &[]),
            Self::Compare(difference, _) => (&[], std::slice::from_ref(difference)),
            Self::Apply(_, operands) => (&[], operands),
            Self::Fault(_) => (&[], &[]),
        };
        parts.iter().filter_map(Formula::node).chain(operands.iter().flat_map(Combination::nodes))
    }
}

impl Drop for Node {
    /// Keeps the children alive until their parent is gone, so that they are dropped one by one.
    fn drop(&mut self) {
        if self.children().next().is_none() {
            return;
        }
        let mut orphans = Vec::new();
        self.give_up_children(&mut orphans);
        while let Some(orphan) = orphans.pop() {
            if let Some(mut node) = Rc::into_inner(orphan) {
                node.give_up_children(&mut orphans);
            }
        }
    }
}

impl Node {
    fn give_up_children(&mut self, orphans: &mut Vec<Rc<Node>>) {
        orphans.extend(self.children().cloned());
        match self {
            Self::All(parts) => parts.clear(),
            Self::Xor(parts) => parts.fill(Formula::TRUE),
            Self::Compare(difference, _) => difference.terms.clear(),
            Self::Apply(_, operands) => operands.clear(),
            Self::Fault(_) => {}
        }
    }
}
