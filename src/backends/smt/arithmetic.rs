//! Linear integer and real arithmetic.

use super::{Op, Sort, Term, Theory};
use crate::error::Result;
use crate::flat::{Flat, Linear, Relation, Row, Var};
use crate::model::Domain;

pub struct Arithmetic<'a> {
    flat: &'a Flat,
    sorts: Vec<Sort>,
}

impl<'a> Arithmetic<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        // A 0/1 variable in a sum stays a number, so that the simplex sees its bounds.
        let mut summed = vec![false; flat.domains.len()];
        let sums = flat.rows.iter().map(|row| &row.sum).chain(&flat.objectives);
        for &(var, _) in sums.flat_map(|sum| &sum.terms) {
            summed[var.0] = true;
        }
        let sort = |(domain, summed): (&Domain, bool)| match *domain {
            Domain { real: true, .. } => Sort::Real,
            Domain::BOOLEAN if !summed => Sort::Bool,
            _ => Sort::Int,
        };
        Self { flat, sorts: flat.domains.iter().zip(summed).map(sort).collect() }
    }

    /// The sum without its constant, and the constructor of numbers of the same sort.
    fn terms(&self, sum: &Linear) -> (Term, fn(i128) -> Term) {
        let real = sum.is_real(&self.flat.domains);
        let number: fn(i128) -> Term = if real { Term::Real } else { Term::Int };
        let term = |&(var, weight): &(Var, i128)| {
            let value = match self.sorts[var.0] {
                Sort::Int if real => Op::ToReal.of([Term::Var(var)]),
                _ => Term::Var(var),
            };
            if weight == 1 { value } else { Op::Mul.of([number(weight), value]) }
        };
        (Op::Add.over(sum.terms.iter().map(term).collect(), number(0)), number)
    }
}

impl Theory for Arithmetic<'_> {
    fn logic(&self) -> &'static str {
        match self.sorts.contains(&Sort::Real) {
            true if self.sorts.contains(&Sort::Int) => "QF_LIRA",
            true => "QF_LRA",
            false => "QF_LIA",
        }
    }

    fn sort(&self, var: Var) -> Sort {
        self.sorts[var.0]
    }

    fn definitions(&self) -> Result<Vec<Term>> {
        let mut bounds = Vec::new();
        for var in self.flat.vars().filter(|&var| self.sort(var) != Sort::Bool) {
            let Domain { real, lo, hi } = self.flat.domains[var.0];
            let number = if real { Term::Real } else { Term::Int };
            bounds.extend(lo.map(|lo| Op::Ge.of([Term::Var(var), number(lo)])));
            bounds.extend(hi.map(|hi| Op::Le.of([Term::Var(var), number(hi)])));
        }
        Ok(bounds)
    }

    fn comparison(&self, row: &Row) -> Result<Term> {
        let op = match row.relation {
            Relation::AtMost => Op::Le,
            Relation::Below => Op::Lt,
            Relation::Equal => Op::Eq,
            Relation::Differ => Op::Distinct,
        };
        let (terms, number) = self.terms(&row.sum);
        Ok(op.of([terms, number(row.rhs())]))
    }

    fn cost(&self, objective: &Linear) -> Result<Term> {
        Ok(self.terms(objective).0)
    }

    fn is_set(&self, var: Var) -> Term {
        match self.sorts[var.0] {
            Sort::Bool => Term::Var(var),
            _ => Op::Ge.of([Term::Var(var), Term::Int(1)]),
        }
    }
}
