//! Constructive disjunction (Van Hentenryck, Saraswat and Deville, "Design, implementation, and
//! evaluation of the constraint language cc(FD)", 1998), for an if-then-else.
//!
//! If a literal chooses between two equations for one integer, that lies within the ranges that
//! they give it, even while the literal is open. Each row by itself would say nothing until then.

use rustc_hash::FxHashMap;

use super::store::Narrowed;
use super::{Interval, Store};
use crate::flat::{Linear, Lit, Row, Var};
use crate::model::Domain;

/// A search soon tries every value of a narrower range.
const NARROWEST: i128 = 1024;

/// One of the two sums is zero, and both read `result`.
pub struct Cases<'a> {
    pub result: Var,
    pub sums: [&'a Linear; 2],
}

/// Pairs up the equations that it is shown.
#[derive(Default)]
pub struct CaseFinder<'a>(FxHashMap<(Var, Lit), &'a Linear>);

impl<'a> CaseFinder<'a> {
    /// The cases that `row` makes with earlier rows.
    pub fn add(&mut self, row: &'a Row, domains: &[Domain], mut found: impl FnMut(Cases<'a>)) {
        let Some(guard) = row.equation_guard() else { return };
        if row.sum.is_real(domains) {
            return;
        }
        let is_wide = |var: &Var| Interval::from(domains[var.0]).span() >= NARROWEST;
        for result in row.sum.vars().filter(is_wide) {
            match self.0.remove(&(result, !guard)) {
                Some(other) => found(Cases { result, sums: [other, &row.sum] }),
                None => _ = self.0.insert((result, guard), &row.sum),
            }
        }
    }
}

impl Store {
    pub(super) fn either(&mut self, &Cases { result, sums }: &Cases) -> Narrowed {
        let [one, other] = sums.map(|sum| self.solve_for(result, sum).meet(self.range(result)));
        self.narrow(result, one.hull(other))
    }

    /// Where `var` must lie for `sum` to be zero.
    fn solve_for(&self, var: Var, sum: &Linear) -> Interval {
        self.charge(sum.terms.len());
        let others = sum.terms.iter().filter(|term| term.0 != var);
        let rest = others.fold(Interval::point(sum.constant), |total, &(other, weight)| {
            total + self.range(other) * weight
        });
        (-rest).divided_by(Interval::point(sum.weight(var)))
    }
}
