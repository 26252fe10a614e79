//! A row or a constraint, for code that treats the two alike.

use itertools::Either;

use super::{Constraint, Flat, Row, Var};
use crate::model::Rational;

#[derive(Clone, Copy)]
pub enum Requirement<'a> {
    Row(&'a Row),
    Constraint(&'a Constraint),
}

impl Requirement<'_> {
    /// A variable may come more than once.
    pub fn vars(self) -> impl Iterator<Item = Var> {
        match self {
            Self::Row(row) => Either::Left(row.vars()),
            Self::Constraint(constraint) => Either::Right(constraint.vars().into_iter()),
        }
    }

    pub fn holds(self, values: &[Rational]) -> bool {
        match self {
            Self::Row(row) => row.holds(values),
            Self::Constraint(constraint) => constraint.holds(values),
        }
    }
}

impl Flat {
    /// The rows, and then the constraints.
    pub fn requirements(&self) -> impl Iterator<Item = Requirement<'_>> + Clone {
        let constraints = self.constraints.iter().map(Requirement::Constraint);
        self.rows.iter().map(Requirement::Row).chain(constraints)
    }

    /// The one at this place among the [`requirements`](Self::requirements).
    pub fn requirement(&self, place: usize) -> Requirement<'_> {
        match place.checked_sub(self.rows.len()) {
            None => Requirement::Row(&self.rows[place]),
            Some(place) => Requirement::Constraint(&self.constraints[place]),
        }
    }

    /// The requirements as a model of their own, whose variables are `vars`. Those are in ascending order.
    pub fn part(&self, vars: &[Var], requirements: &[Requirement]) -> Self {
        let domains = vars.iter().map(|var| self.domains[var.0]).collect();
        let mut part = Self { domains, ..Self::default() };
        for &requirement in requirements {
            match requirement {
                Requirement::Row(row) => part.rows.push(row.clone()),
                Requirement::Constraint(constraint) => part.constraints.push(constraint.clone()),
            }
        }
        part.rename(|var| Var(vars.binary_search(&var).expect("it is one of the part's")));
        part
    }

    /// Drops the requirements that read a variable which is gone.
    pub fn drop_readers(&mut self, is_gone: impl Fn(Var) -> bool) {
        self.rows.retain(|row| !row.vars().any(&is_gone));
        self.constraints.retain(|constraint| !constraint.vars().into_iter().any(&is_gone));
    }
}
