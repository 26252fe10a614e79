//! Statements that are true or false.

use std::ops::Not;
use std::rc::Rc;

use super::{Expr, Relation, Var};

/// A Boolean variable of a [`Model`](super::Model): a [`Formula`] in logic, 0 or 1 in a sum.
#[derive(Clone, Copy, Debug)]
pub struct Bool(pub(crate) Var);

/// A statement built from comparisons and Booleans with `!`, `&`, `|`, `^`,
/// [`implies`](Formula::implies), [`iff`](Formula::iff), [`all`] and [`any`].
#[derive(Clone, Debug)]
pub struct Formula(pub(crate) Logic);

#[derive(Clone, Debug)]
pub(crate) enum Logic {
    Constant(bool),
    Lit(Lit),
    Compound { connective: Rc<Connective>, positive: bool },
}

#[derive(Debug)]
pub(crate) enum Connective {
    /// The expression compared with zero. It is boxed to keep the other connectives small.
    Compare(Box<Expr>, Relation),
    All(Vec<Formula>),
    Xor(Formula, Formula),
}

/// A 0/1 variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit {
    pub var: Var,
    pub positive: bool,
}

impl From<Var> for Lit {
    fn from(var: Var) -> Self {
        Self { var, positive: true }
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self { positive: !self.positive, ..self }
    }
}

/// Holds when every part does; true if there are none.
pub fn all<T: Into<Formula>>(parts: impl IntoIterator<Item = T>) -> Formula {
    let mut open = Vec::new();
    for part in parts {
        match part.into() {
            Formula(Logic::Constant(true)) => {}
            Formula(Logic::Constant(false)) => return false.into(),
            part => open.push(part),
        }
    }
    match open.len() {
        0 => true.into(),
        1 => open.remove(0),
        _ => Connective::All(open).into(),
    }
}

/// Holds when at least one part does; false if there are none.
pub fn any<T: Into<Formula>>(parts: impl IntoIterator<Item = T>) -> Formula {
    !all(parts.into_iter().map(|part| !part.into()))
}

impl Formula {
    pub(super) fn compare(difference: Box<Expr>, relation: Relation) -> Self {
        match difference.as_constant() {
            Some(constant) => relation.holds(&constant, &0).into(),
            None => Connective::Compare(difference, relation).into(),
        }
    }

    pub(super) fn negated(self) -> Self {
        Self(match self.0 {
            Logic::Constant(holds) => Logic::Constant(!holds),
            Logic::Lit(lit) => Logic::Lit(!lit),
            Logic::Compound { connective, positive } => {
                Logic::Compound { connective, positive: !positive }
            }
        })
    }

    pub(super) fn xor(self, other: Self) -> Self {
        match (&self.0, &other.0) {
            (Logic::Constant(true), _) => !other,
            (Logic::Constant(false), _) => other,
            (_, Logic::Constant(_)) => other.xor(self),
            _ => Connective::Xor(self, other).into(),
        }
    }
}

impl From<Connective> for Formula {
    fn from(connective: Connective) -> Self {
        Self(Logic::Compound { connective: Rc::new(connective), positive: true })
    }
}

impl From<bool> for Formula {
    fn from(holds: bool) -> Self {
        Self(Logic::Constant(holds))
    }
}

impl From<Bool> for Formula {
    fn from(flag: Bool) -> Self {
        Self(Logic::Lit(flag.0.into()))
    }
}

impl<T: Clone + Into<Formula>> From<&T> for Formula {
    fn from(value: &T) -> Self {
        value.clone().into()
    }
}
