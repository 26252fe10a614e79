//! Mixed-integer rounding, of single rows and of the tableau's rows (Gomory's cuts).

use itertools::Itertools;

use super::{Target, fractionality};
use crate::flat::common_factor;
use crate::model::checked_product;
use crate::relaxation::program::Inequality;
use crate::relaxation::proof::{Exact, round};
use crate::relaxation::simplex::Entry;

/// Multipliers that share no small denominator are rounded to this one.
const FINE: i128 = 1 << 36;
/// Heavier weights would trouble the simplex.
const HEAVIEST: i128 = 1 << 16;

/// `Σ weight·column ≤ side`, before it is made to fit a row.
struct Wide {
    terms: Vec<(usize, i128)>,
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
    /// The cut from rounding a sum of rows, such as one in which a fractional column stands alone.
    pub(super) fn gomory(&self, multipliers: &[Entry]) -> Option<Inequality> {
        let divisor = denominator(multipliers).unwrap_or(FINE);
        let multipliers = round(multipliers, divisor);
        let rows = multipliers.iter().map(|&(row, by)| (&self.program.rows[row], by));
        let rows = rows.filter(|row| row.1 != 0).collect_vec();
        let mut sum = Wide { terms: Vec::new(), side: 0 };
        self.add_rows(&mut sum, rows.iter().copied())?;
        let (mut cut, rounding) = self.round(&sum, divisor)?;
        // The sum is an equation with the rows' slacks in it, which are rounded like the columns.
        let slacks = rows.iter().filter(|(row, _)| !row.equal);
        let slacks =
            slacks.map(|&(row, by)| (row, -rounding.weight(by, self.program.is_whole(row))));
        self.add_rows(&mut cut, slacks)?;
        self.fit(cut)
    }

    /// The best cut from dividing a row by the weight of a column that is not at a bound.
    pub(super) fn rounded_row(&self, row: &Inequality, sign: i64) -> Option<Inequality> {
        let terms = row.terms.iter().map(|&(at, weight)| (at, i128::from(sign * weight)));
        let sum = Wide { terms: terms.collect(), side: row.side * i128::from(sign) };
        let weights = sum.terms.iter().filter(|term| self.is_fractional(term.0)).map(|t| t.1.abs());
        let divisors = weights.unique().take(4).flat_map(|weight| [weight, weight / 2]);
        let cuts = divisors.filter(|&by| by > 1).filter_map(|by| self.fit(self.round(&sum, by)?.0));
        cuts.max_by(|a, b| self.depth(a).total_cmp(&self.depth(b)))
    }

    fn add_rows<'a>(
        &self,
        sum: &mut Wide,
        rows: impl Iterator<Item = (&'a Inequality, i128)>,
    ) -> Option<()> {
        let mut weights = vec![0; self.point.len()];
        sum.terms.iter().for_each(|&(column, weight)| weights[column] = weight);
        for (row, by) in rows.filter(|row| row.1 != 0) {
            sum.side.add_product(&by, row.side)?;
            for &(column, weight) in &row.terms {
                weights[column].add_product(&by, weight.into())?;
            }
        }
        sum.terms = weights.into_iter().enumerate().filter(|term| term.1 != 0).collect();
        Some(())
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
