//! Mixed-integer rounding cuts (Marchand and Wolsey, "Aggregation and mixed integer rounding to
//! solve MIPs", 2001). Gomory's cuts are those of the tableau's rows.
//!
//! Add up some rows, measure each column from its nearest bound, divide by some number, and round.
//! From `2x + 2y ≤ 3`, dividing by 2 gives `x + y ≤ 1`.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Separator, fractionality};
use crate::flat::common_factor;
use crate::model::checked_product;
use crate::tactics::mip::certificate::{Exact, round};
use crate::tactics::mip::program::Inequality;
use crate::tactics::mip::simplex::{Entry, Simplex, Status};

/// Multipliers that share no denominator up to the first are rounded to the second.
const SMALL_DENOMINATOR: f64 = 1e6;
const FINE_DENOMINATOR: i128 = 1 << 36;
/// A multiplier this near to a fraction is taken to be that fraction.
const MULTIPLIER_ERROR: f64 = 1e-8;
/// Heavier weights would trouble the simplex.
const HEAVIEST: i128 = 1 << 16;
/// An error in a weight is slight if it weakens the cut by less than one part in so many of a unit.
const SLIGHT: i128 = 16;
/// A right-hand side, or a basic column, that is nearer to a whole number gives too weak a cut.
const LEAST_RHS_FRACTION: f64 = 0.005;
const LEAST_GOMORY_FRACTION: f64 = 0.01;
/// How many weights of a sum are tried as divisors, each also halved.
const MOST_DIVISORS: usize = 4;
/// A round tries this many rows of the tableau, with up to this effort for each number of the
/// program, and some to spare.
const MOST_TABLEAU_ROWS: usize = 100;
const GOMORY_EFFORT_PER_NUMBER: usize = 200;
const SPARE_GOMORY_EFFORT: usize = 600_000;
/// A Gomory cut may have this many terms, and a tenth of the columns more. Longer ones slow the
/// simplex by more than they gain.
const LONGEST_GOMORY_CUT: usize = 200;
const EFFORT_TO_ADD_A_TERM: usize = 10;
const EFFORT_TO_ROUND_A_TERM: usize = 30;

/// Rows of the program, each with its multiplier.
pub type Multiples = [(usize, i128)];

/// `Σ weight·column ≤ rhs`, with weights that may be too large for a row.
#[derive(Default)]
pub struct Sum {
    pub terms: Vec<(usize, i128)>,
    rhs: i128,
}

/// Rounds `Σ w·z ≤ rhs` over `z ≥ 0`, where `rhs` leaves `rest` when divided by `divisor`.
struct Rounding {
    divisor: i128,
    rest: i128,
}

impl Rounding {
    /// The rounding function, times `divisor - rest` so that it is whole.
    fn weight(&self, weight: i128, is_integer: bool) -> i128 {
        if !is_integer {
            return weight.min(0);
        }
        let whole = weight.div_euclid(self.divisor);
        let rest = weight - whole * self.divisor;
        whole * (self.divisor - self.rest) + (rest - self.rest).max(0)
    }
}

impl Separator<'_> {
    pub(super) fn mir_cuts(&self) -> Vec<Inequality> {
        self.knapsack_rows()
            .filter_map(|(row, sign)| self.best_mir(&[(row, sign.into())]))
            .collect()
    }

    /// The most fractional columns' rows come first.
    pub(super) fn gomory_cuts(&self, simplex: &mut Simplex) -> Vec<Inequality> {
        let fraction = |column: usize| fractionality(self.point[column]);
        let columns = (0..self.point.len())
            .filter(|&at| self.program.is_integer(at) && simplex.status(at) == Status::Basic)
            .filter(|&at| fraction(at) > LEAST_GOMORY_FRACTION)
            .sorted_by(|&a, &b| fraction(b).total_cmp(&fraction(a)));
        let allowed = SPARE_GOMORY_EFFORT + GOMORY_EFFORT_PER_NUMBER * self.program.size();
        let effort_limit = self.effort.get() + allowed;
        let columns =
            columns.take(MOST_TABLEAU_ROWS).take_while(|_| self.effort.get() < effort_limit);
        columns.filter_map(|column| self.gomory(&simplex.tableau_multipliers(column))).collect()
    }

    fn gomory(&self, multipliers: &[Entry]) -> Option<Inequality> {
        let longest = LONGEST_GOMORY_CUT + self.point.len() / 10;
        let divisor = common_denominator(multipliers).unwrap_or(FINE_DENOMINATOR);
        let rows = round(multipliers, divisor);
        let sum = self.sum_of(&rows)?;
        // Only under a small divisor do most of the weights round to nothing.
        if divisor == FINE_DENOMINATOR && sum.terms.len() > 3 * longest {
            return None;
        }
        self.mir(&rows, &sum, divisor).filter(|cut| cut.terms.len() <= longest)
    }

    /// The best cut from dividing a sum of rows by the weight of a fractional column.
    pub(super) fn best_mir(&self, rows: &Multiples) -> Option<Inequality> {
        let sum = self.sum_of(rows)?;
        let fractional = sum.terms.iter().filter(|term| self.is_fractional(term.0));
        let weights = fractional.filter_map(|term| term.1.checked_abs()).filter(|&by| by > 1);
        let divisors = weights.unique().take(MOST_DIVISORS).flat_map(|by| [by, by / 2]);
        self.most_efficacious(divisors.filter_map(|divisor| self.mir(rows, &sum, divisor)))
    }

    /// The `sum` of the rows is an equation with their slacks in it. Those are rounded like the
    /// columns, and then replaced by their rows.
    pub(super) fn mir(&self, rows: &Multiples, sum: &Sum, divisor: i128) -> Option<Inequality> {
        let (cut, rounding) = self.rounded(sum, divisor)?;
        let mut slacks = Vec::new();
        for &(index, multiplier) in rows {
            let row = &self.program.rows[index];
            if !row.equal {
                slacks.push((index, -rounding.weight(multiplier, self.program.is_integral(row))));
            }
        }
        self.lightened(self.plus_rows(cut, &slacks)?)
    }

    pub(super) fn sum_of(&self, rows: &Multiples) -> Option<Sum> {
        self.plus_rows(Sum::default(), rows)
    }

    fn plus_rows(&self, Sum { terms, mut rhs }: Sum, rows: &Multiples) -> Option<Sum> {
        let mut weights: FxHashMap<usize, i128> = terms.into_iter().collect();
        for (row, multiplier) in rows.iter().filter(|row| row.1 != 0) {
            let row = &self.program.rows[*row];
            self.charge(EFFORT_TO_ADD_A_TERM * row.terms.len());
            rhs.add_product(multiplier, row.rhs)?;
            for &(column, weight) in &row.terms {
                weights.entry(column).or_default().add_product(multiplier, weight.into())?;
            }
        }
        Some(Sum { terms: weights.into_iter().filter(|term| term.1 != 0).collect(), rhs })
    }

    /// The column's bound that is nearest to the point, and 1 if it is the lower, or else -1.
    pub(super) fn nearest_bound(&self, column: usize) -> Option<(i128, i128)> {
        let ((lo, hi), value) = (self.bounds[column].to_floats(), self.point[column]);
        let is_lower = value - lo <= hi - value;
        Some((self.bounds[column].end(is_lower)?.into(), if is_lower { 1 } else { -1 }))
    }

    pub(super) fn distance_to_bound(&self, column: usize) -> f64 {
        let bound = self.nearest_bound(column);
        bound.map_or(1.0, |(bound, _)| (self.point[column] - bound as f64).abs())
    }

    /// Measures each column from its nearest bound, rounds, and measures from zero again.
    fn rounded(&self, sum: &Sum, divisor: i128) -> Option<(Sum, Rounding)> {
        self.charge(EFFORT_TO_ROUND_A_TERM * sum.terms.len());
        let mut rhs = sum.rhs;
        for &(column, weight) in &sum.terms {
            leaves_headroom(weight)?;
            rhs.add_product(&-weight, self.nearest_bound(column)?.0)?;
        }
        let rounding = Rounding { divisor, rest: rhs.rem_euclid(divisor) };
        if fractionality(rounding.rest as f64 / divisor as f64) < LEAST_RHS_FRACTION {
            return None;
        }
        let rhs = checked_product(rhs.div_euclid(divisor), divisor - rounding.rest)?;
        let mut cut = Sum { terms: Vec::with_capacity(sum.terms.len()), rhs };
        for &(column, weight) in &sum.terms {
            let (bound, sign) = self.nearest_bound(column)?;
            let weight = sign * rounding.weight(sign * weight, self.program.is_integer(column));
            cut.rhs.add_product(&weight, bound)?;
            cut.terms.push((column, weight));
        }
        Some((cut, rounding))
    }

    /// Divides a cut until its weights are light. Its right-hand side pays for what rounding them
    /// could gain.
    fn lightened(&self, Sum { mut terms, mut rhs }: Sum) -> Option<Inequality> {
        let mut heaviest = 0;
        for &(_, weight) in &terms {
            leaves_headroom(weight)?;
            heaviest = weight.abs().max(heaviest);
        }
        let factor = common_factor(terms.iter().map(|term| term.1));
        let divisor = if heaviest / factor <= HEAVIEST { factor } else { heaviest / HEAVIEST };
        for (column, weight) in &mut terms {
            let (range, down) = (self.bounds[*column], weight.div_euclid(divisor));
            let rest = *weight - down * divisor;
            let is_slight = |error: i128| error.saturating_mul(range.span()) < divisor / SLIGHT;
            // Rounding up costs nothing at the upper bound, nor rounding down at the lower.
            let up = rest != 0
                && !is_slight(rest)
                && (is_slight(divisor - rest) || self.nearest_bound(*column)?.1 < 0);
            let error = if up { divisor - rest } else { -rest };
            if error != 0 {
                rhs.add_product(&error, range.end(!up)?.into())?;
            }
            *weight = down + i128::from(up);
        }
        let is_integral = terms.iter().all(|term| term.1 == 0 || self.program.is_integer(term.0));
        let round_up = !is_integral && rhs % divisor != 0;
        Inequality::new(terms, rhs.div_euclid(divisor) + i128::from(round_up), false)
    }
}

/// Nothing if rounding the weight could overflow.
fn leaves_headroom(weight: i128) -> Option<()> {
    weight.checked_mul(4).map(drop)
}

/// A small denominator that the multipliers share, if they do.
fn common_denominator(multipliers: &[Entry]) -> Option<i128> {
    let mut common = 1.0;
    for &(_, multiplier) in multipliers {
        // The denominators of a continued fraction's convergents, until one makes it whole.
        let (scaled, mut before, mut last) = (multiplier * common, 0.0, 1.0);
        let mut rest = scaled;
        while fractionality(scaled * last) > MULTIPLIER_ERROR && common * last <= SMALL_DENOMINATOR
        {
            rest = (rest - rest.floor()).recip();
            (before, last) = (last, rest.floor() * last + before);
        }
        common = Some(common * last).filter(|common| *common <= SMALL_DENOMINATOR)?;
    }
    Some(common as i128)
}
