//! Mixed-integer rounding of sums of rows, among them the tableau's (Gomory's cuts).

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Target, fractionality};
use crate::flat::common_factor;
use crate::model::checked_product;
use crate::tactics::mip::certificate::{Exact, round};
use crate::tactics::mip::program::Inequality;
use crate::tactics::mip::simplex::Entry;

/// Multipliers that share no small denominator are rounded to this one.
const FINE: i128 = 1 << 36;
/// Heavier weights would trouble the simplex.
const HEAVIEST: i128 = 1 << 16;

/// `Σ weight·column ≤ side`, before it is made to fit a row.
pub struct Wide {
    pub terms: Vec<(usize, i128)>,
    side: i128,
}

/// Rounds `Σ w·z ≤ side` over `z ≥ 0`, where the side leaves `rest` when divided by `divisor`.
struct Rounding {
    divisor: i128,
    rest: i128,
}

impl Rounding {
    fn weight(&self, weight: i128, integer: bool) -> i128 {
        if !integer {
            return weight.min(0);
        }
        let whole = weight.div_euclid(self.divisor);
        let rest = weight - whole * self.divisor;
        whole * (self.divisor - self.rest) + (rest - self.rest).max(0)
    }
}

impl Target<'_> {
    /// The cut from a row of the tableau, in which one fractional column stands alone.
    pub(super) fn gomory(&self, multipliers: &[Entry]) -> Option<Inequality> {
        let divisor = denominator(multipliers).unwrap_or(FINE);
        let rows = round(multipliers, divisor);
        let sum = self.sum_of(&rows)?;
        // Only under a small divisor do many weights round to nothing.
        (divisor < FINE || sum.terms.len() <= 3 * self.longest_cut())
            .then(|| self.divided(&rows, &sum, divisor))?
    }

    /// The best cut from dividing a sum of rows by the weight of a fractional column.
    pub(super) fn rounded_sum(&self, rows: &[(usize, i128)]) -> Option<Inequality> {
        let sum = self.sum_of(rows)?;
        let weights = sum
            .terms
            .iter()
            .filter(|term| self.is_fractional(term.0))
            .filter_map(|t| t.1.checked_abs());
        let divisors =
            weights.filter(|&by| by > 1).unique().take(4).flat_map(|weight| [weight, weight / 2]);
        self.deepest(divisors.filter_map(|divisor| self.divided(rows, &sum, divisor)))
    }

    /// The `sum` of the rows is an equation with their slacks in it, which are rounded like the columns.
    pub(super) fn divided(
        &self,
        rows: &[(usize, i128)],
        sum: &Wide,
        divisor: i128,
    ) -> Option<Inequality> {
        let (cut, rounding) = self.round(sum, divisor)?;
        let slacks = rows.iter().filter_map(|&(index, by)| {
            let row = Some(&self.program.rows[index]).filter(|row| !row.equal)?;
            Some((index, -rounding.weight(by, self.program.is_whole(row))))
        });
        self.fit(self.plus_rows(cut, slacks)?)
    }

    pub(super) fn sum_of(&self, rows: &[(usize, i128)]) -> Option<Wide> {
        self.plus_rows(Wide { terms: Vec::new(), side: 0 }, rows.iter().copied())
    }

    fn plus_rows(
        &self,
        Wide { terms, mut side }: Wide,
        rows: impl Iterator<Item = (usize, i128)>,
    ) -> Option<Wide> {
        let mut weights: FxHashMap<usize, i128> = terms.into_iter().collect();
        for (row, by) in rows.filter(|row| row.1 != 0) {
            let row = &self.program.rows[row];
            side.add_product(&by, row.side)?;
            for &(column, weight) in &row.terms {
                weights.entry(column).or_default().add_product(&by, weight.into())?;
            }
        }
        Some(Wide { terms: weights.into_iter().filter(|term| term.1 != 0).collect(), side })
    }

    /// How far the point lies from a column's anchor.
    pub(super) fn distance(&self, column: usize) -> f64 {
        self.anchor(column).map_or(1.0, |(anchor, _)| (self.point[column] - anchor as f64).abs())
    }

    /// The bound nearest to the point, and 1 if it is the lower, or else -1.
    pub(super) fn anchor(&self, column: usize) -> Option<(i128, i128)> {
        let ((lo, hi), value) = (self.bounds[column].to_floats(), self.point[column]);
        let lower = value - lo <= hi - value;
        Some((self.bounds[column].end(lower)?.into(), if lower { 1 } else { -1 }))
    }

    /// Measures each column from its anchor, rounds, and measures from zero again.
    fn round(&self, sum: &Wide, divisor: i128) -> Option<(Wide, Rounding)> {
        let mut side = sum.side;
        for &(column, weight) in &sum.terms {
            // This keeps the rounding of each weight from overflowing.
            weight.checked_mul(4)?;
            side.add_product(&-weight, self.anchor(column)?.0)?;
        }
        let rounding = Rounding { divisor, rest: side.rem_euclid(divisor) };
        if fractionality(rounding.rest as f64 / divisor as f64) < 0.005 {
            return None;
        }
        let side = checked_product(side.div_euclid(divisor), divisor - rounding.rest)?;
        let mut cut = Wide { terms: Vec::with_capacity(sum.terms.len()), side };
        for &(column, weight) in &sum.terms {
            let (anchor, sign) = self.anchor(column)?;
            let weight = sign * rounding.weight(sign * weight, self.program.is_integer(column));
            cut.side.add_product(&weight, anchor)?;
            cut.terms.push((column, weight));
        }
        Some((cut, rounding))
    }

    /// Divides a cut until its weights are light. The side pays for what rounding them could gain.
    fn fit(&self, Wide { mut terms, mut side }: Wide) -> Option<Inequality> {
        let heaviest = terms
            .iter()
            .try_fold(0, |most, term| Some(term.1.checked_mul(4)?.checked_abs()?.max(most)))?
            / 4;
        let factor = common_factor(terms.iter().map(|term| term.1));
        let divisor = if heaviest / factor <= HEAVIEST { factor } else { heaviest / HEAVIEST };
        for (column, weight) in &mut terms {
            let (range, down) = (self.bounds[*column], weight.div_euclid(divisor));
            let rest = *weight - down * divisor;
            let slight = |error: i128| error.saturating_mul(range.span()) < divisor / 16;
            let up = rest != 0
                && !slight(rest)
                && (slight(divisor - rest) || self.anchor(*column)?.1 < 0);
            let error = if up { divisor - rest } else { -rest };
            if error != 0 {
                side.add_product(&error, range.end(!up)?.into())?;
            }
            *weight = down + i128::from(up);
        }
        let whole = terms.iter().all(|term| term.1 == 0 || self.program.is_integer(term.0));
        let round_up = !whole && side % divisor != 0;
        Inequality::new(terms, side.div_euclid(divisor) + i128::from(round_up), false)
    }
}

/// A small denominator that the multipliers share, if they do.
fn denominator(multipliers: &[Entry]) -> Option<i128> {
    const LARGEST: f64 = 1e6;
    let mut common = 1.0;
    for &(_, multiplier) in multipliers {
        // The denominators of a continued fraction's convergents, until one makes it whole.
        let (scaled, mut before, mut last) = (multiplier * common, 0.0, 1.0);
        let mut rest = scaled;
        while fractionality(scaled * last) > 1e-8 && common * last <= LARGEST {
            rest = (rest - rest.floor()).recip();
            (before, last) = (last, rest.floor() * last + before);
        }
        common = Some(common * last).filter(|common| *common <= LARGEST)?;
    }
    Some(common as i128)
}
