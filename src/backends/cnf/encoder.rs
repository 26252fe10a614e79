//! Turns a flat model's integers, rows and products into clauses.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use rustsat::types::Lit;

use super::Encoding;
use super::circuits::{compare, multiply};
use super::clauses::Cnf;
use super::integer::{Integer, push_digits, sum_of};
use super::layout::{Layout, by_value};
use super::sum::Sum;
use crate::backends::Card;
use crate::backends::refuse_if_huge;
use crate::flat::{self, Constraint, Flat, Linear, Relation, Row, Var};
use crate::model::error::{Result, exact, in_time};

pub struct Encoder {
    pub cnf: Cnf,
    pub integers: Vec<Integer>,
    /// The literals made so far for "this variable has this value".
    pub(super) value_lits: FxHashMap<(Var, i128), Lit>,
    /// The sums of added rows. An objective is bounded again and again, and what the solver learns
    /// about its one encoding serves every bound.
    sums: FxHashMap<Linear, Sum>,
    card: Card,
}

impl Encoder {
    /// Sizes the whole encoding before it writes any clause.
    pub fn new(flat: &Flat, encoding: Encoding) -> Result<Self> {
        let mut encoder = Self {
            cnf: Cnf::default(),
            integers: Layout::choose(flat, encoding)?.integers,
            value_lits: FxHashMap::default(),
            sums: FxHashMap::default(),
            card: encoding.card,
        };
        for var in flat.vars() {
            in_time(encoding.deadline)?;
            encoder.declare(var);
        }
        for constraint in &flat.constraints {
            in_time(encoding.deadline)?;
            match constraint {
                &Constraint::Product { left, right, result } => {
                    encoder.product([left, right, result])?;
                }
                Constraint::Member { var, values, holds: Some(holds) } => {
                    let holds = encoder.lit(*holds);
                    encoder.tie_to_value(holds, *var, values[0]);
                }
                _ => unreachable!("the rest have been decomposed"),
            }
        }
        for row in &flat.rows {
            in_time(encoding.deadline)?;
            encoder.row(row)?;
        }
        Ok(encoder)
    }

    pub fn switch(&mut self) -> flat::Lit {
        self.integers.push(Integer::boolean(self.cnf.fresh()));
        Var(self.integers.len() - 1).into()
    }

    /// Adds a row once the rest is encoded, if there is room for it.
    pub fn add(&mut self, row: &Row) -> Result<()> {
        if row.sum.terms.is_empty() {
            return self.row(row);
        }
        let terms = Linear { constant: 0, ..row.sum.clone() };
        let mut sum = self.sums.remove(&terms).map_or_else(|| self.sum(&terms), Ok)?;
        let unless = self.lits(&row.unless);
        self.bound(&mut sum, row.relation, row.rhs(), &unless)?;
        self.sums.insert(terms, sum);
        Ok(())
    }

    pub fn lit(&mut self, lit: flat::Lit) -> Lit {
        let is_set = self.integers[lit.var.0].is_set(&mut self.cnf);
        if lit.positive { is_set } else { !is_set }
    }

    pub fn lits(&mut self, lits: &[flat::Lit]) -> Vec<Lit> {
        lits.iter().map(|&lit| self.lit(lit)).collect()
    }

    fn row(&mut self, row: &Row) -> Result<()> {
        let unless = self.lits(&row.unless);
        match row.constant() {
            Some(true) => {}
            Some(false) => self.cnf.add(unless),
            None if by_value(row, &self.integers).is_some() => self.row_by_value(row, &unless),
            None if row.relation == Relation::Differ => {
                let above = self.cnf.fresh();
                for (side, other_side) in
                    [(row.sum.clone(), above), (row.sum.clone().negated(), !above)]
                {
                    let unless = [&unless[..], &[other_side]].concat();
                    self.sum(&side)?.require(Relation::AtMost, -1, &unless, &mut self.cnf)?;
                }
            }
            None => self.sum(&row.sum)?.require(row.relation, 0, &unless, &mut self.cnf)?,
        }
        Ok(())
    }

    fn bound(
        &mut self,
        sum: &mut Sum,
        relation: Relation,
        value: i128,
        unless: &[Lit],
    ) -> Result<()> {
        if !sum.is_built() {
            refuse_if_huge(self.cnf.clause_count() as f64 + sum.cost(relation, value)?, "clauses")?;
        }
        sum.require(relation, value, unless, &mut self.cnf)
    }

    fn sum(&self, linear: &Linear) -> Result<Sum> {
        sum_of(linear, &self.integers, self.card)
    }

    fn declare(&mut self, var: Var) {
        let integer = self.integers[var.0];
        integer.lits().for_each(|_| _ = self.cnf.fresh());
        if integer.binary {
            let word = integer.lits().map(Some).pad_using(i128::BITS as usize, |_| None).collect();
            compare(&word, integer.span, true, &[], &mut self.cnf);
        } else {
            for (lower, higher) in integer.lits().tuple_windows() {
                self.cnf.add([!higher, lower]);
            }
        }
    }

    /// With x = a + x' and y = b + y', x·y is x'·y' + b·x' + a·y' + a·b.
    fn product(&mut self, product: [Var; 3]) -> Result<()> {
        let [left, right, result] = product.map(|var| self.integers[var.0]);
        let word = multiply(&left.lits().collect_vec(), &right.lits().collect_vec(), &mut self.cnf);
        let mut ladders = Vec::new();
        push_digits(word.into_iter(), 1, &mut ladders)?;
        if product[0] == product[1] {
            left.push_ladders(exact(left.lo.checked_mul(2))?, &mut ladders)?;
        } else {
            left.push_ladders(right.lo, &mut ladders)?;
            right.push_ladders(left.lo, &mut ladders)?;
        }
        result.push_ladders(-1, &mut ladders)?;
        let mut sum = Sum::new(ladders, exact(left.lo.checked_mul(right.lo))?, Card::Adder)?;
        self.bound(&mut sum, Relation::Equal, result.lo, &[])
    }
}
