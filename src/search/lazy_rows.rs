//! Holds back rows until a candidate solution breaks them.
//!
//! An optimum in n variables rests on about n rows, so with far more rows than variables most never
//! matter. Nothing is lost: a candidate counts only once it satisfies every row.

use std::collections::BTreeMap;

use crate::flat::{Flat, Relation, Row, Var};
use crate::model::Rational;

const ROWS_PER_VARIABLE: usize = 4;

#[derive(Default)]
pub struct LazyRows {
    waiting: Vec<Option<Row>>,
}

impl LazyRows {
    /// Takes the plain inequalities out of `flat`, if they far outnumber its variables.
    pub fn hold_back(flat: &mut Flat) -> Self {
        let is_lazy = |row: &Row| {
            row.unless.is_empty()
                && matches!(row.relation, Relation::AtMost | Relation::Below)
                && row.sum.terms.len() > 1
        };
        let many = flat.rows.iter().filter(|row| is_lazy(row)).count()
            > ROWS_PER_VARIABLE * flat.domains.len();
        // Without the rows, only the domains keep an objective from falling for ever.
        let bounded = flat.objectives.iter().all(|sum| sum.range(&flat.domains).lo.is_some());
        match many && bounded {
            true => {
                Self { waiting: flat.rows.extract_if(.., |row| is_lazy(row)).map(Some).collect() }
            }
            false => Self::default(),
        }
    }

    /// Releases the worst broken row of each pattern of signs; none if `values` satisfy all.
    /// Rows that push the same way mostly repeat each other, so one of them is enough for a round.
    pub fn release_broken(&mut self, values: &[Rational]) -> Vec<Row> {
        let rough: Vec<f64> = if self.waiting.is_empty() {
            Vec::new()
        } else {
            values.iter().map(Rational::to_f64).collect()
        };
        let mut worst: BTreeMap<u64, (f64, usize)> = BTreeMap::new();
        for (index, row) in self.waiting.iter().enumerate() {
            let Some(row) = row.as_ref().filter(|row| !row.holds(values)) else {
                continue;
            };
            let candidate = (depth(row, &rough), index);
            let best = worst.entry(sign_pattern(row)).or_insert(candidate);
            if candidate.0 > best.0 {
                *best = candidate;
            }
        }
        worst.into_values().filter_map(|(_, index)| self.waiting[index].take()).collect()
    }
}

/// Roughly how far outside the row the point lies. It only ranks rows, so floats will do.
fn depth(row: &Row, point: &[f64]) -> f64 {
    let terms = row.sum.terms.iter().map(|&(var, weight)| (point[var.0], weight as f64));
    let (excess, norm) = terms
        .fold((row.sum.constant as f64, 0.0), |(excess, norm), (value, weight)| {
            (excess + weight * value, weight.abs().max(norm))
        });
    excess / norm
}

/// A hash; a collision only delays a row by a round.
fn sign_pattern(row: &Row) -> u64 {
    let mix = |hash: u64, &(Var(var), weight): &(Var, i128)| {
        hash.wrapping_mul(1_000_003).wrapping_add(2 * var as u64 + u64::from(weight > 0) + 1)
    };
    row.sum.terms.iter().fold(0, mix)
}
