//! Linear integer and real arithmetic.

use super::{Op, Sort, Term, Theory};
use crate::backends::Cap;
use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};
use crate::model::Domain;
use crate::model::error::Result;

pub struct Arithmetic {
    sorts: Vec<Sort>,
}

fn real_number(whole: i128) -> Term {
    Term::Real(whole.into())
}

impl Arithmetic {
    pub fn new(flat: &Flat) -> Self {
        // A 0/1 variable in a sum stays a number, so that the simplex sees its bounds.
        let mut summed = vec![false; flat.domains.len()];
        let sums = flat.rows.iter().map(|row| &row.sum).chain(&flat.objectives);
        let sums = sums.chain(flat.constraints.iter().flat_map(Constraint::sums));
        for &(var, _) in sums.flat_map(|sum| &sum.terms) {
            summed[var.0] = true;
        }
        let sort = |(domain, summed): (&Domain, bool)| match *domain {
            Domain { real: true, .. } => Sort::Real,
            Domain::BOOLEAN if !summed => Sort::Bool,
            _ => Sort::Int,
        };
        Self { sorts: flat.domains.iter().zip(summed).map(sort).collect() }
    }

    /// The sum without its constant, and the constructor of numbers of the same sort.
    fn terms(&self, sum: &Linear) -> (Term, fn(i128) -> Term) {
        let real = sum.vars().any(|var| self.sort(var) == Sort::Real);
        let number: fn(i128) -> Term = if real { real_number } else { Term::Int };
        let term = |&(var, weight): &(Var, i128)| {
            let value = match self.sort(var) {
                Sort::Bool => return Op::Ite.of([Term::Var(var), number(weight), number(0)]),
                Sort::Int if real => Op::ToReal.of([Term::Var(var)]),
                _ => Term::Var(var),
            };
            if weight == 1 { value } else { Op::Mul.of([number(weight), value]) }
        };
        (Op::Add.over(sum.terms.iter().map(term).collect(), number(0)), number)
    }
}

impl Theory for Arithmetic {
    fn logic(&self) -> &'static str {
        match self.sorts.contains(&Sort::Real) {
            true if self.sorts.contains(&Sort::Int) => "QF_LIRA",
            true => "QF_LRA",
            false => "QF_LIA",
        }
    }

    fn sort(&self, var: Var) -> Sort {
        self.sorts.get(var.0).copied().unwrap_or(Sort::Bool)
    }

    fn definitions(&self, flat: &Flat) -> Result<Vec<Term>> {
        let mut facts = Vec::new();
        for var in flat.vars().filter(|&var| self.sort(var) != Sort::Bool) {
            let Domain { real, lo, hi } = flat.domains[var.0];
            let number = if real { real_number } else { Term::Int };
            facts.extend(lo.map(|lo| Op::Ge.of([Term::Var(var), number(lo)])));
            facts.extend(hi.map(|hi| Op::Le.of([Term::Var(var), number(hi)])));
        }
        for constraint in &flat.constraints {
            let Constraint::AllDifferent(sums) = constraint else {
                unreachable!("the rest have been decomposed")
            };
            let item = |sum: &Linear| match sum.constant {
                0 => self.terms(sum).0,
                shift => Op::Add.of([self.terms(sum).0, Term::Int(shift)]),
            };
            if sums.len() > 1 {
                facts.push(Term::App(Op::Distinct, sums.iter().map(item).collect()));
            }
        }
        Ok(facts)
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

    fn long_cap(&self, Cap { sum, value, strict }: Cap) -> Result<Term> {
        let op = if strict { Op::Lt } else { Op::Le };
        Ok(op.of([self.terms(sum).0, Term::Real(value.clone() - sum.constant)]))
    }

    fn cost(&self, objective: &Linear) -> Result<Term> {
        Ok(self.terms(objective).0)
    }

    fn is_set(&self, var: Var) -> Term {
        match self.sort(var) {
            Sort::Bool => Term::Var(var),
            _ => Op::Ge.of([Term::Var(var), Term::Int(1)]),
        }
    }
}
