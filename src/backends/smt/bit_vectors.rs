//! Unsigned bit-vectors, with every sum and product as wide as its bounds need.

use super::{Op, Sort, Term, Theory};
use crate::backends::refuse_if_huge;
use crate::flat::{Flat, Linear, Relation, Row, Var, bits_for, product_range};
use crate::model::Domain;
use crate::model::error::{Result, exact};

pub struct BitVectors {
    domains: Vec<Domain>,
    words: Vec<Word>,
}

/// A variable is its word plus `offset`, which is zero unless the variable can be negative.
#[derive(Clone, Copy)]
struct Word {
    offset: i128,
    most: i128,
}

/// One side of a comparison: positive multiples of words, and a constant that is not negative.
#[derive(Default)]
struct Side {
    terms: Vec<(Var, i128)>,
    constant: i128,
    most: i128,
}

fn width_for(most: i128) -> u32 {
    bits_for(most).max(1)
}

/// `value` in two's complement.
fn constant(value: i128, width: u32) -> Term {
    Term::BitVec { value: value.cast_unsigned() & (u128::MAX >> (128 - width)), width }
}

impl BitVectors {
    pub fn new(flat: &Flat) -> Result<Self> {
        let word = |domain: &Domain| {
            let (lo, hi) = exact(domain.finite())?;
            Ok(Word { offset: lo.min(0), most: exact(hi.checked_sub(lo.min(0)))? })
        };
        let theory = Self {
            domains: flat.domains.clone(),
            words: flat.domains.iter().map(word).collect::<Result<_>>()?,
        };
        let mut adders = 0.0;
        for sum in flat.rows.iter().map(|row| &row.sum).chain(&flat.objectives) {
            let [left, right] = theory.sides(sum)?;
            let additions: u32 =
                sum.terms.iter().map(|term| term.1.unsigned_abs().count_ones()).sum();
            adders += f64::from(additions) * f64::from(width_for(left.most.max(right.most)));
        }
        for [.., result] in flat.products() {
            adders += f64::from(theory.width(result)).powi(2);
        }
        refuse_if_huge(adders, "one-bit adders")?;
        Ok(theory)
    }

    fn width(&self, var: Var) -> u32 {
        width_for(self.words[var.0].most)
    }

    /// Splits `sum` into `left − right`, so that neither side is ever negative.
    fn sides(&self, sum: &Linear) -> Result<[Side; 2]> {
        let mut sides = <[Side; 2]>::default();
        let mut constant = sum.constant;
        for &(var, weight) in &sum.terms {
            let Word { offset, most } = self.words[var.0];
            constant =
                exact(offset.checked_mul(weight).and_then(|shift| constant.checked_add(shift)))?;
            if most > 0 {
                let side = &mut sides[usize::from(weight < 0)];
                side.most = exact(
                    most.checked_mul(weight.abs()).and_then(|most| side.most.checked_add(most)),
                )?;
                side.terms.push((var, weight.abs()));
            }
        }
        let side = &mut sides[usize::from(constant < 0)];
        side.constant = exact(constant.checked_abs())?;
        side.most = exact(side.most.checked_add(side.constant))?;
        Ok(sides)
    }

    /// `weight` times the word of `var`, at `width` bits.
    fn scaled(&self, var: Var, weight: i128, width: u32) -> Term {
        let word = match self.sort(var) {
            Sort::BitVec(own) if own == width => Term::Var(var),
            Sort::BitVec(own) => Op::ZeroExtend(width - own).of([Term::Var(var)]),
            _ => return Op::Ite.of([Term::Var(var), constant(weight, width), constant(0, width)]),
        };
        if weight == 1 { word } else { Op::BvMul.of([constant(weight, width), word]) }
    }

    fn total(&self, side: &Side, width: u32) -> Term {
        let mut terms: Vec<Term> =
            side.terms.iter().map(|&(var, weight)| self.scaled(var, weight, width)).collect();
        if side.constant != 0 {
            terms.push(constant(side.constant, width));
        }
        Op::BvAdd.over(terms, constant(0, width))
    }

    /// Two's complement, wide enough to tell apart all the values of both sides.
    fn product(&self, [left, right, result]: [Var; 3]) -> Result<Term> {
        let domain = |var: Var| self.domains[var.0];
        let (lo, hi) = exact(product_range(domain(left), domain(right)).finite())?;
        let (result_lo, result_hi) = exact(domain(result).finite())?;
        let span = exact(hi.max(result_hi).max(0).checked_sub(lo.min(result_lo).min(0)))?;
        let width = [left, right, result]
            .map(|var| self.width(var))
            .into_iter()
            .fold(width_for(span), u32::max);
        let value = |var: Var| match self.words[var.0].offset {
            0 => self.scaled(var, 1, width),
            offset => Op::BvAdd.of([self.scaled(var, 1, width), constant(offset, width)]),
        };
        Ok(Op::Eq.of([value(result), Op::BvMul.of([value(left), value(right)])]))
    }
}

impl Theory for BitVectors {
    fn logic(&self) -> &'static str {
        "QF_BV"
    }

    fn sort(&self, var: Var) -> Sort {
        match self.domains.get(var.0) {
            None | Some(&Domain::BOOLEAN) => Sort::Bool,
            _ => Sort::BitVec(self.width(var)),
        }
    }

    fn offset(&self, var: Var) -> i128 {
        self.words[var.0].offset
    }

    fn definitions(&self, flat: &Flat) -> Result<Vec<Term>> {
        let mut terms = Vec::new();
        for var in flat.vars() {
            let Sort::BitVec(width) = self.sort(var) else { continue };
            if let Some(lo) = self.domains[var.0].lo.filter(|&lo| lo > 0) {
                terms.push(Op::BvUle.of([constant(lo, width), Term::Var(var)]));
            }
            terms.push(Op::BvUle.of([Term::Var(var), constant(self.words[var.0].most, width)]));
        }
        for product in flat.products() {
            terms.push(self.product(product)?);
        }
        Ok(terms)
    }

    fn comparison(&self, row: &Row) -> Result<Term> {
        let [left, right] = self.sides(&row.sum)?;
        let width = width_for(left.most.max(right.most));
        let totals = [self.total(&left, width), self.total(&right, width)];
        Ok(match row.relation {
            Relation::Equal => Op::Eq.of(totals),
            // Z3's incremental solver gives up on some uses of `distinct`.
            Relation::Differ => Op::Not.of([Op::Eq.of(totals)]),
            _ => Op::BvUle.of(totals),
        })
    }

    /// `left + (right's most − right)`, whose true value is never negative and fits the width.
    fn cost(&self, objective: &Linear) -> Result<Term> {
        let [left, right] = self.sides(&Linear { constant: 0, ..objective.clone() })?;
        let width = width_for(exact(left.most.checked_add(right.most))?);
        let subtracted = Op::BvMul.of([constant(-1, width), self.total(&right, width)]);
        Ok(Op::BvAdd.of([self.total(&left, width), constant(right.most, width), subtracted]))
    }

    fn is_set(&self, var: Var) -> Term {
        match self.sort(var) {
            // A fixed variable is a word, like any other number.
            Sort::BitVec(width) => Op::Eq.of([Term::Var(var), constant(1, width)]),
            _ => Term::Var(var),
        }
    }
}
