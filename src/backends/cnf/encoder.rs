//! Turns a flat model's integers, rows and products into clauses.

use itertools::Itertools;
use rustsat::types::Lit;

use super::Encoding;
use super::circuits::{compare, multiply};
use super::clauses::Cnf;
use super::ladder::Ladder;
use super::sum::Sum;
use crate::backends::refuse_if_huge;
use crate::error::{Result, exact};
use crate::flat::{self, Flat, Linear, Relation, Row, Var, bits_for};
use crate::options::{Card, IntEncoding};

/// The widest domain that is order-encoded by default.
const WIDEST_ORDER: i128 = 32;

/// An integer as `lo` plus what a run of CNF variables counts, in order or in binary.
#[derive(Clone, Copy)]
pub struct Integer {
    pub lo: i128,
    pub binary: bool,
    first: u32,
    length: u32,
}

impl Integer {
    pub fn lits(self) -> impl Iterator<Item = Lit> {
        (self.first..self.first + self.length).map(Lit::positive)
    }

    pub fn value(self, is_true: impl Fn(Lit) -> bool) -> i128 {
        let weight = |place| if self.binary { 1_i128 << place } else { 1 };
        self.lo
            + self
                .lits()
                .enumerate()
                .filter(|&(_, lit)| is_true(lit))
                .map(|(place, _)| weight(place))
                .sum::<i128>()
    }

    /// Appends `weight` times what the variables count.
    fn push_ladders(self, weight: i128, ladders: &mut Vec<Ladder>) -> Result<()> {
        match self.binary {
            true => push_digits(self.lits().map(Some), weight, ladders)?,
            false => ladders.push(Ladder {
                first: self.first,
                rungs: self.length,
                weight,
                flipped: false,
            }),
        }
        Ok(())
    }
}

fn push_digits(
    word: impl Iterator<Item = Option<Lit>>,
    weight: i128,
    ladders: &mut Vec<Ladder>,
) -> Result<()> {
    for (digit, place) in word.zip(0..) {
        let weight = exact(2_i128.checked_pow(place).and_then(|unit| unit.checked_mul(weight)))?;
        ladders.extend(digit.map(|lit| Ladder::single(lit, weight)));
    }
    Ok(())
}

pub struct Encoder {
    pub cnf: Cnf,
    pub integers: Vec<Integer>,
    card: Card,
}

impl Encoder {
    /// Sizes the whole encoding before it writes any clause.
    pub fn new(flat: &Flat, encoding: Encoding) -> Result<Self> {
        let mut encoder = Self {
            cnf: Cnf::default(),
            integers: lay_out(flat, encoding.int)?,
            card: encoding.card,
        };
        let mut sums: Vec<Sum> = flat.rows.iter().map(|row| encoder.sum(&row.sum)).try_collect()?;
        let costs = sums.iter().zip(&flat.rows).map(|(sum, row)| sum.cost(row.relation, 0));
        refuse_if_huge(costs.sum::<Result<f64>>()?, "clauses")?;

        flat.vars().try_for_each(|var| encoder.declare(flat, var))?;
        for (row, sum) in flat.rows.iter().zip(&mut sums) {
            let unless = encoder.lits(&row.unless);
            sum.require(row.relation, 0, &unless, &mut encoder.cnf)?;
        }
        flat.products().try_for_each(|product| encoder.product(product))?;
        Ok(encoder)
    }

    pub fn add(&mut self, row: &Row) -> Result<()> {
        self.bound(&mut self.sum(&row.sum)?, row.relation, 0, &self.lits(&row.unless))
    }

    /// Bounds a sum once the rest is encoded, if there is room for it.
    pub fn bound(
        &mut self,
        sum: &mut Sum,
        relation: Relation,
        value: i128,
        unless: &[Lit],
    ) -> Result<()> {
        refuse_if_huge(self.cnf.clause_count() as f64 + sum.cost(relation, value)?, "clauses")?;
        sum.require(relation, value, unless, &mut self.cnf)
    }

    pub fn sum(&self, linear: &Linear) -> Result<Sum> {
        let (mut ladders, mut constant) = (Vec::with_capacity(linear.terms.len()), linear.constant);
        for &(var, weight) in &linear.terms {
            let integer = self.integers[var.0];
            constant = exact(
                integer.lo.checked_mul(weight).and_then(|shift| constant.checked_add(shift)),
            )?;
            integer.push_ladders(weight, &mut ladders)?;
        }
        Sum::new(ladders, constant, self.card)
    }

    pub fn lits(&self, lits: &[flat::Lit]) -> Vec<Lit> {
        lits.iter().map(|lit| Lit::new(self.integers[lit.var.0].first, !lit.positive)).collect()
    }

    fn declare(&mut self, flat: &Flat, var: Var) -> Result<()> {
        let integer = self.integers[var.0];
        integer.lits().for_each(|_| _ = self.cnf.fresh());
        if integer.binary {
            let word = integer.lits().map(Some).pad_using(i128::BITS as usize, |_| None).collect();
            compare(&word, flat.extent(var)?.1, true, &[], &mut self.cnf);
        } else {
            integer
                .lits()
                .tuple_windows()
                .for_each(|(lower, higher)| self.cnf.add([!higher, lower]));
        }
        Ok(())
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

/// Gives each integer its run of CNF variables. A multiplier needs digits, so the variables of a
/// product are binary whatever was asked for.
fn lay_out(flat: &Flat, wanted: IntEncoding) -> Result<Vec<Integer>> {
    let mut multiplied = vec![false; flat.domains.len()];
    for var in flat.products().flatten() {
        multiplied[var.0] = true;
    }
    let shape = |var: Var| {
        let (lo, span) = flat.extent(var)?;
        let binary = span > 1
            && match wanted {
                _ if multiplied[var.0] => true,
                IntEncoding::Auto => span > WIDEST_ORDER,
                IntEncoding::Order => false,
                IntEncoding::Binary => true,
            };
        Ok((lo, binary, if binary { bits_for(span).into() } else { span }))
    };
    let shapes: Vec<(i128, bool, i128)> = flat.vars().map(shape).collect::<Result<_>>()?;
    refuse_if_huge(shapes.iter().map(|shape| shape.2 as f64).sum(), "variables")?;
    let mut next = 0;
    let place = |(lo, binary, length)| {
        let integer = Integer { lo, binary, first: next, length: length as u32 };
        next += integer.length;
        integer
    };
    Ok(shapes.into_iter().map(place).collect())
}
