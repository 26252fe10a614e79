//! The variables and literals of a flat model.

use std::ops::Not;

use crate::model::{Domain, Rational};

/// A position in [`Flat::domains`](super::Flat::domains).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub usize);

/// A 0/1 variable or its negation. Presolve may have fixed the variable at either value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit {
    pub var: Var,
    pub positive: bool,
}

impl Lit {
    /// Whether it holds, if its variable is fixed.
    pub fn truth(self, domains: &[Domain]) -> Option<bool> {
        domains[self.var.0].fixed().map(|value| (value == 1) == self.positive)
    }

    pub fn holds(self, values: &[Rational]) -> bool {
        (values[self.var.0] != Rational::ZERO) == self.positive
    }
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
