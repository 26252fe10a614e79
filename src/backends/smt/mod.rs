//! SMT encodings. Each yields [`Term`]s, which go to Z3 or are printed as SMT-LIB 2.

mod arithmetic;
mod bit_vectors;
mod smtlib;
mod term;
mod z3_solver;
mod z3_terms;

pub use smtlib::{declaration, print, script};
pub use z3_solver::{Z3, version};

use crate::backends::{Backend, Cap};
use crate::flat::{Flat, Linear, Lit, Row, Var};
use crate::model::error::{Result, overflow};
use arithmetic::Arithmetic;
use bit_vectors::BitVectors;
use term::{Op, Sort, Term};

/// The theory in which an SMT back end writes the model.
pub fn theory(backend: Backend, flat: &Flat) -> Result<Box<dyn Theory>> {
    Ok(match backend {
        Backend::Bv => Box::new(BitVectors::new(flat)?),
        _ => Box::new(Arithmetic::new(flat)),
    })
}

/// A way to write a flat model in one SMT logic.
pub trait Theory {
    fn logic(&self) -> &'static str;

    /// A variable that the model did not have is a Boolean.
    fn sort(&self, var: Var) -> Sort;

    /// What to add to the solver's value of `var` to get the model's.
    fn offset(&self, _var: Var) -> i128 {
        0
    }

    /// The domains and the constraints of the model that it was made for.
    fn definitions(&self, flat: &Flat) -> Result<Vec<Term>>;

    /// The comparison of a row that has variables.
    fn comparison(&self, row: &Row) -> Result<Term>;

    /// The comparison of a real sum with a fraction of any length.
    fn long_cap(&self, _cap: Cap) -> Result<Term> {
        Err(overflow())
    }

    /// A term that is least where `objective` is.
    fn cost(&self, objective: &Linear) -> Result<Term>;

    /// That a 0/1 variable is 1.
    fn is_set(&self, var: Var) -> Term;

    /// The size of the first `count` variables, in which each bit of a bit-vector counts.
    fn bits(&self, count: usize) -> usize {
        let weight = |index| match self.sort(Var(index)) {
            Sort::BitVec(width) => width as usize,
            _ => 1,
        };
        (0..count).map(weight).sum()
    }

    fn lit(&self, lit: Lit) -> Term {
        if lit.positive { self.is_set(lit.var) } else { Op::Not.of([self.is_set(lit.var)]) }
    }

    fn cap(&self, unless: &[Lit], cap: Cap) -> Result<Term> {
        let ways = unless.iter().map(|&lit| self.lit(lit)).chain([self.long_cap(cap)?]);
        Ok(Op::Or.over(ways.collect(), Term::Bool(false)))
    }

    fn row(&self, row: &Row) -> Result<Term> {
        let mut ways: Vec<Term> = row.unless.iter().map(|&lit| self.lit(lit)).collect();
        match row.constant() {
            Some(true) => return Ok(Term::Bool(true)),
            Some(false) => {}
            None => ways.push(self.comparison(row)?),
        }
        Ok(Op::Or.over(ways, Term::Bool(false)))
    }
}
