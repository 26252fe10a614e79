//! `int_pow`, as a table if its arguments have few values, and otherwise as a chain of products.

use itertools::iproduct;

use super::Translation;
use super::variables::Image;
use crate::minizinc::flatzinc::{Term, power};
use crate::model::error::{Result, SolveError};
use crate::model::{Expr, Formula, Model, all, any, if_then_else, table};

/// With a greater exponent, only the powers of -1, 0 and 1 fit in 128 bits.
const MAX_EXPONENT: i128 = 126;
const MAX_ROWS: u128 = 1000;

impl Translation {
    pub(super) fn power(
        &self,
        base: &Term,
        exponent: &Term,
        result: &Term,
        model: &mut Model,
    ) -> Result<Formula> {
        let bounds = |term| match self.image(term) {
            Image::Fixed(value) => Some((value, value)),
            Image::Var(var) => model.domains[var.index()].finite(),
        };
        if let Some(rows) = bounds(base).zip(bounds(exponent)).and_then(|(x, y)| listed(x, y)) {
            return Ok(table([base, exponent, result].map(|term| self.expr(term)), rows));
        }
        let size = |term| -> Option<i128> {
            bounds(term).and_then(|(lo, hi)| Some(lo.checked_abs()?.max(hi).max(1)))
        };
        let (base_size, exponents) = (size(base), bounds(exponent));
        let highest = exponents.map(|(_, hi)| hi.max(0));
        let by_arguments = base_size.zip(highest).and_then(|(base, highest)| match base {
            1 => Some(1),
            _ => base.checked_pow(highest.try_into().ok()?),
        });
        // Every partial product is within this, so beyond `steps` the base is -1, 0 or 1.
        let limit = size(result).into_iter().chain(by_arguments).min();
        let steps = (limit.map(|limit| limit.ilog2().into()).into_iter().chain(highest).min())
            .filter(|&steps| steps <= MAX_EXPONENT)
            .ok_or_else(|| {
                SolveError::Refused("int_pow needs bounds on its exponent or its result".into())
            })?;

        let (base, exponent, result) = (self.expr(base), self.expr(exponent), self.expr(result));
        let mut product = Expr::from(1);
        for step in 0..steps {
            let factor = match exponents {
                Some((lo, _)) if lo > step => base.clone(),
                _ => if_then_else(exponent.gt(step), &base, 1),
            };
            let next = match limit {
                Some(limit) => model.int("power", -limit..=limit),
                None => model.int("power", ..),
            };
            model.require(next.eq(product * factor));
            product = next.into();
        }
        if exponents.is_some_and(|(lo, hi)| lo >= 0 && hi <= steps) {
            return Ok(result.eq(product));
        }
        let (negative, beyond) = (|| exponent.lt(0), || exponent.gt(steps));
        let of_minus_one = 1 - 2 * (&exponent % 2).abs();
        Ok(all([
            any([negative(), beyond(), result.eq(product)]),
            negative().implies(base.ne(0) & base.abs().gt(1).implies(result.eq(0))),
            beyond().implies(base.abs().le(1) & base.eq(0).implies(result.eq(0))),
            base.eq(1).implies(result.eq(1)),
            base.eq(-1).implies(result.eq(of_minus_one)),
        ]))
    }
}

/// Each base and exponent with its power, unless they are many or one is too large.
fn listed(bases: (i128, i128), exponents: (i128, i128)) -> Option<Vec<[i128; 3]>> {
    let count = |(lo, hi): (i128, i128)| hi.abs_diff(lo).saturating_add(1);
    if count(bases).saturating_mul(count(exponents)) > MAX_ROWS {
        return None;
    }
    iproduct!(bases.0..=bases.1, exponents.0..=exponents.1)
        .filter(|&(base, exponent)| base != 0 || exponent >= 0)
        .map(|(base, exponent)| Some([base, exponent, power(base, exponent)?]))
        .collect()
}
