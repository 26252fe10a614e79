//! Chooses order or binary for each integer, by how many clauses the whole model would take.

use super::Encoding;
use super::integer::{Integer, sum_of};
use crate::backends::refuse_if_huge;
use crate::backends::{Card, IntEncoding};
use crate::flat::{Flat, Relation, Row, Var, bits_for};
use crate::model::error::{Result, in_time};

/// Up to this span, x ≠ y is a clause for each value.
const WIDEST_BY_VALUE: i128 = 256;

/// A domain of up to this span is always order-encoded by default.
const NARROW: i128 = 32;
/// Order propagates better, so it is also used up to the first of these that can be afforded.
const WIDER: [i128; 3] = [4096, 512, 128];
const AFFORDABLE_CLAUSES: f64 = 1.5e6;
/// What is left of the constraints, but for products, ties a literal to one value.
const CLAUSES_PER_CONSTRAINT: f64 = 3.0;
/// For each pair of digits, an and-gate and a full adder.
const CLAUSES_PER_PRODUCT_BIT: f64 = 17.0;

pub struct Layout {
    pub integers: Vec<Integer>,
    clauses: f64,
}

pub fn clause_estimate(flat: &Flat, encoding: Encoding, with_cap: bool) -> Result<f64> {
    let layout = Layout::choose(flat, encoding)?;
    let cap = if with_cap { layout.objective_clauses(flat, encoding.card)? } else { 0.0 };
    Ok(layout.clauses + cap)
}

impl Layout {
    pub fn choose(flat: &Flat, encoding: Encoding) -> Result<Self> {
        let Encoding { card, int, .. } = encoding;
        let widest_order = match int {
            IntEncoding::Auto => NARROW,
            IntEncoding::Order => i128::MAX,
            IntEncoding::Binary => 1,
        };
        let plain = Self::new(flat, widest_order, encoding)?;
        refuse_if_huge(plain.clauses, "clauses")?;
        let affordable = AFFORDABLE_CLAUSES.max(plain.clauses);
        for widest in WIDER {
            let widens = |integer: &Integer| integer.binary && integer.span <= widest;
            if int == IntEncoding::Auto
                && plain.integers.iter().any(widens)
                && let Ok(wider) = Self::new(flat, widest, encoding)
                && let Ok(more) = wider.objective_clauses(flat, card)
                && wider.clauses + more <= affordable
            {
                return Ok(wider);
            }
        }
        Ok(plain)
    }

    /// A multiplier needs digits, so the variables of a product are binary whatever was asked for.
    fn new(flat: &Flat, widest_order: i128, encoding: Encoding) -> Result<Self> {
        let mut multiplied = vec![false; flat.domains.len()];
        flat.products().flatten().for_each(|var| multiplied[var.0] = true);
        let mut shapes = Vec::with_capacity(flat.domains.len());
        for var in flat.vars() {
            let (lo, span) = flat.extent(var)?;
            let binary = span > if multiplied[var.0] { 1 } else { widest_order };
            shapes.push((lo, span, binary, if binary { bits_for(span).into() } else { span }));
        }
        refuse_if_huge(shapes.iter().map(|&(.., length)| length as f64).sum(), "variables")?;
        let (mut integers, mut next) = (Vec::with_capacity(shapes.len()), 0);
        for (lo, span, binary, length) in shapes {
            integers.push(Integer::new(lo, span, binary, next..next + length as u32));
            next += length as u32;
        }
        let clauses = f64::from(next) + CLAUSES_PER_CONSTRAINT * flat.constraints.len() as f64;
        let mut layout = Self { integers, clauses };
        let digits = |var: Var| f64::from(layout.integers[var.0].length);
        let product_bits: f64 =
            flat.products().map(|[left, right, _]| digits(left) * digits(right)).sum();
        layout.clauses += CLAUSES_PER_PRODUCT_BIT * product_bits;
        for row in &flat.rows {
            in_time(encoding.deadline)?;
            layout.clauses += layout.row_clauses(row, encoding.card)?;
        }
        Ok(layout)
    }

    fn row_clauses(&self, row: &Row, card: Card) -> Result<f64> {
        if row.sum.terms.is_empty() {
            return Ok(1.0);
        }
        if let Some(clauses) = by_value(row, &self.integers) {
            return Ok(clauses as f64);
        }
        let sides = if row.relation == Relation::Differ { 2.0 } else { 1.0 };
        Ok(sides * sum_of(&row.sum, &self.integers, card)?.cost(row.relation, 0)?)
    }

    fn objective_clauses(&self, flat: &Flat, card: Card) -> Result<f64> {
        let clauses = |sum| Ok(sum_of(sum, &self.integers, card)?.cost_at_middle());
        flat.objectives.iter().map(clauses).sum()
    }
}

/// How many clauses `row` takes, if it is said with value literals.
pub fn by_value(row: &Row, integers: &[Integer]) -> Option<usize> {
    match (row.relation, &row.sum.terms[..]) {
        (Relation::Equal | Relation::Differ, [_]) => Some(1),
        (Relation::Differ, [x, y]) => {
            let narrower = integers[x.0.0].span.min(integers[y.0.0].span);
            (narrower <= WIDEST_BY_VALUE).then(|| narrower as usize + 1)
        }
        _ => None,
    }
}
