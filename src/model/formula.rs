//! Statements that are true or false.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::Relation;
use super::identity::warn_if_compared;
use super::{Atom, Bool, Combination, Expr, Node};

/// A statement built from comparisons and Booleans with `!`, `&`, `|`, `^`,
/// [`implies`](Formula::implies), [`iff`](Formula::iff), [`all`] and [`any`]. It is cheap to clone.
#[derive(Clone)]
pub struct Formula {
    /// Nothing stands for `true`.
    pub(crate) atom: Option<Atom>,
    pub(crate) positive: bool,
}

/// Holds when every part does; true if there are none.
#[track_caller]
pub fn all<T: Into<Formula>>(parts: impl IntoIterator<Item = T>) -> Formula {
    all_are(true, parts)
}

/// Holds when at least one part does; false if there are none.
#[track_caller]
pub fn any<T: Into<Formula>>(parts: impl IntoIterator<Item = T>) -> Formula {
    !all_are(false, parts)
}

#[track_caller]
fn all_are<T: Into<Formula>>(wanted: bool, parts: impl IntoIterator<Item = T>) -> Formula {
    let mut open = SmallVec::new();
    for part in parts {
        let mut part: Formula = part.into();
        part.positive = part.positive == wanted;
        match part.as_constant() {
            Some(true) => {}
            Some(false) => return part,
            None => open.push(part),
        }
    }
    if open.len() > 1 { Node::All(open).into() } else { open.pop().unwrap_or(Formula::TRUE) }
}

impl Formula {
    pub(super) const TRUE: Self = Self { atom: None, positive: true };

    pub(crate) fn node(&self) -> Option<&Rc<Node>> {
        self.atom.as_ref()?.node()
    }

    pub(super) fn as_constant(&self) -> Option<bool> {
        self.atom.is_none().then_some(self.positive)
    }

    pub(super) fn compare(left: Expr, relation: Relation, right: Expr) -> Self {
        match left.as_constant().zip(right.as_constant()) {
            Some((left, right)) => Self { atom: None, positive: relation.holds(&left, &right) },
            None => {
                // Filled in where it will stay, which spares a copy.
                let mut node = Rc::new(Node::Compare(Combination::default(), relation));
                if let Some(Node::Compare(difference, _)) = Rc::get_mut(&mut node) {
                    difference.terms.reserve_exact(left.length() + right.length());
                    left.add_to(difference, true);
                    right.add_to(difference, false);
                    difference.shorten();
                }
                Self { atom: Some(Atom::Node(node)), positive: true }
            }
        }
    }

    pub(super) fn negated(self) -> Self {
        Self { positive: !self.positive, ..self }
    }

    pub(super) fn and(mut self, other: Self) -> Self {
        match (self.as_constant(), other.as_constant()) {
            (Some(true), _) | (_, Some(false)) => other,
            (Some(false), _) | (_, Some(true)) => self,
            _ => match self.own_parts() {
                Some(parts) => {
                    parts.push(other);
                    self
                }
                None => Node::All(smallvec![self, other]).into(),
            },
        }
    }

    pub(super) fn or(self, other: Self) -> Self {
        !(!self).and(!other)
    }

    pub(super) fn xor(self, other: Self) -> Self {
        match (self.as_constant(), other.as_constant()) {
            (Some(flip), _) => Self { positive: other.positive != flip, ..other },
            (_, Some(_)) => other.xor(self),
            _ => Node::Xor([self, other]).into(),
        }
    }

    /// The parts of a conjunction that nothing else shares, and that can therefore grow.
    fn own_parts(&mut self) -> Option<&mut SmallVec<[Formula; 4]>> {
        let Self { atom: Some(Atom::Node(node)), positive: true } = self else { return None };
        match Rc::get_mut(node)? {
            Node::All(parts) => Some(parts),
            _ => None,
        }
    }
}

impl From<Node> for Formula {
    fn from(node: Node) -> Self {
        Self { atom: Some(node.into()), positive: true }
    }
}

impl From<bool> for Formula {
    #[track_caller]
    fn from(holds: bool) -> Self {
        warn_if_compared(holds);
        Self { atom: None, positive: holds }
    }
}

impl From<Bool> for Formula {
    #[inline]
    fn from(flag: Bool) -> Self {
        Self { atom: Some(Atom::Var(flag.0)), positive: true }
    }
}

impl<T: Clone + Into<Formula>> From<&T> for Formula {
    #[track_caller]
    fn from(value: &T) -> Self {
        value.clone().into()
    }
}
