//! A mixed integer linear program, in exact numbers.

use num::Integer;

use crate::flat::{Linear, common_factor};
use crate::model::Domain;
use crate::propagation::Interval;

/// The end of a range that has none. Ends that there are lie within [`FARTHEST`] of zero.
const OPEN: i64 = i64::MAX;
const FARTHEST: i128 = 1 << 62;

/// A column and its weight.
pub type Term = (usize, i64);

/// The right-hand side of a row stays below this, which leaves room for its terms in 128 bits.
const LARGEST_RHS: u128 = 1 << 125;

/// A column's range. It has 64 bits, so that a product with a weight needs no check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub lo: i64,
    pub hi: i64,
}

impl Bounds {
    pub const BINARY: Self = Self { lo: 0, hi: 1 };

    /// An end too far out is widened, which loses no solution.
    pub fn new(lo: Option<i128>, hi: Option<i128>) -> Self {
        let upper = |end: Option<i128>| {
            end.filter(|end| *end <= FARTHEST).map_or(OPEN, |end| end.max(-FARTHEST) as i64)
        };
        Self { lo: -upper(lo.map(i128::saturating_neg)), hi: upper(hi) }
    }

    pub fn exactly(value: i64) -> Self {
        Self::new(Some(value.into()), Some(value.into()))
    }

    /// The integers up to `last`, or if `up`, those after it.
    pub fn branch(last: i64, up: bool) -> Self {
        let last = i128::from(last);
        if up { Self::new(Some(last + 1), None) } else { Self::new(None, Some(last)) }
    }

    pub fn meet(self, other: Self) -> Self {
        Self { lo: self.lo.max(other.lo), hi: self.hi.min(other.hi) }
    }

    pub fn is_fixed(self) -> bool {
        self.lo == self.hi
    }

    pub fn span(self) -> i128 {
        i128::from(self.hi) - i128::from(self.lo)
    }

    pub fn least(self) -> Option<i64> {
        (self.lo != -OPEN).then_some(self.lo)
    }

    pub fn most(self) -> Option<i64> {
        (self.hi != OPEN).then_some(self.hi)
    }

    /// The lower end or the upper, unless it is open.
    pub fn end(self, lower: bool) -> Option<i64> {
        if lower { self.least() } else { self.most() }
    }

    /// The whole number in the range that is nearest to `value`.
    pub fn nearest(self, value: f64) -> i64 {
        (value.round().clamp(-FARTHEST as f64, FARTHEST as f64) as i64).max(self.lo).min(self.hi)
    }

    pub fn to_floats(self) -> (f64, f64) {
        let lo = self.least().map_or(f64::NEG_INFINITY, |lo| lo as f64);
        (lo, self.most().map_or(f64::INFINITY, |hi| hi as f64))
    }

    pub fn to_domain(self, real: bool) -> Domain {
        Domain { real, lo: self.least().map(i128::from), hi: self.most().map(i128::from) }
    }
}

impl From<Interval> for Bounds {
    fn from(range: Interval) -> Self {
        Self::new(range.least(), range.most())
    }
}

/// The terms add up to `rhs` at most, or exactly. The weights' sizes add up to less than 2^63, so
/// that no sum over a row can overflow 128 bits. An [objective](Self::objective) may rely on its
/// columns' bounds for that instead.
#[derive(Clone, Debug, Default)]
pub struct Inequality {
    pub terms: Vec<Term>,
    pub rhs: i128,
    pub equal: bool,
}

impl Inequality {
    /// Nothing, if the numbers are too large. No column may come twice.
    pub fn new(
        terms: impl IntoIterator<Item = (usize, i128)>,
        rhs: i128,
        equal: bool,
    ) -> Option<Self> {
        let row = Self::of_any_length(terms, rhs, equal)?;
        row.terms.iter().try_fold(0_i64, |size, term| size.checked_add(term.1.abs()))?;
        Some(row)
    }

    /// With a limit on each weight, and none on their sum.
    fn of_any_length(
        terms: impl IntoIterator<Item = (usize, i128)>,
        rhs: i128,
        equal: bool,
    ) -> Option<Self> {
        let terms = terms.into_iter();
        let mut kept = Vec::with_capacity(terms.size_hint().0);
        for (column, weight) in terms.filter(|term| term.1 != 0) {
            kept.push((column, i64::try_from(weight).ok().filter(|&weight| weight != i64::MIN)?));
        }
        (rhs.unsigned_abs() < LARGEST_RHS).then_some(Self { terms: kept, rhs, equal })
    }

    /// An objective's weights may add up to more than a row's, if its `domains` keep every sum as small.
    pub fn objective(sum: &Linear, domains: &[Domain]) -> Option<Self> {
        let terms = sum.terms.iter().map(|&(var, weight)| (var.0, weight));
        Self::new(terms.clone(), -sum.constant, false).or_else(|| {
            let reach = terms.clone().try_fold(0_u128, |reach, (column, weight)| {
                let (lo, hi) = domains[column].finite()?;
                let farthest = lo.unsigned_abs().max(hi.unsigned_abs());
                reach.checked_add(weight.unsigned_abs().checked_mul(farthest)?)
            });
            reach.filter(|&reach| reach < LARGEST_RHS)?;
            Self::of_any_length(terms, -sum.constant, false)
        })
    }

    pub fn floats(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.terms.iter().map(|&(column, weight)| (column, weight as f64))
    }

    /// The signs with which it says "at most".
    pub fn signs(&self) -> &'static [i64] {
        if self.equal { &[1, -1] } else { &[1] }
    }

    /// By how much the terms exceed the right-hand side.
    pub fn violation(&self, point: &[f64]) -> f64 {
        self.floats().map(|(column, weight)| weight * point[column]).sum::<f64>() - self.rhs as f64
    }

    pub fn norm(&self) -> f64 {
        self.floats().map(|(_, weight)| weight * weight).sum::<f64>().sqrt()
    }

    /// The least that `sign` times the terms can add up to.
    pub fn least(&self, sign: i64, bounds: &[Bounds]) -> Option<i128> {
        let least = |&(column, weight): &Term| {
            Some(times(sign * weight, bounds[column].end(sign * weight > 0)?))
        };
        self.terms.iter().map(least).sum()
    }
}

pub fn times(weight: i64, value: i64) -> i128 {
    i128::from(weight).wrapping_mul(value.into())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Integer,
    /// An integer that is whole once the others are, and so is the last to be branched on.
    Implied,
    Real,
}

/// Minimise the objective's terms less its right-hand side.
#[derive(Clone, Default)]
pub struct Program {
    pub bounds: Vec<Bounds>,
    pub kinds: Vec<Kind>,
    pub objective: Inequality,
    pub rows: Vec<Inequality>,
    /// Each column's number in the relaxation as it was first built, in ascending order.
    pub origins: Vec<usize>,
    /// By those numbers, the values of the columns that have been fixed and dropped since.
    pub fixed_values: Vec<i64>,
}

impl Program {
    pub fn add_column(&mut self, bounds: Bounds, kind: Kind) {
        self.origins.push(self.bounds.len());
        self.fixed_values.push(0);
        self.bounds.push(bounds);
        self.kinds.push(kind);
    }

    pub fn width(&self) -> usize {
        self.bounds.len()
    }

    pub fn is_integer(&self, column: usize) -> bool {
        self.kinds[column] != Kind::Real
    }

    /// Whether a row reads only integers.
    pub fn is_integral(&self, row: &Inequality) -> bool {
        row.terms.iter().all(|term| self.is_integer(term.0))
    }

    pub fn size(&self) -> usize {
        self.bounds.len() + self.rows.iter().map(|row| 1 + row.terms.len()).sum::<usize>()
    }

    pub fn costs(&self) -> Vec<i64> {
        let mut costs = vec![0; self.bounds.len()];
        for &(column, cost) in &self.objective.terms {
            costs[column] = cost;
        }
        costs
    }

    /// The distance between neighbouring values of an objective with no reals.
    pub fn step(&self) -> Option<i128> {
        let costs = self.objective.terms.iter().map(|term| term.1.into());
        self.is_integral(&self.objective).then(|| common_factor(costs))
    }

    /// Adds a row, as tight as the bounds let it be made, unless they already imply it.
    pub fn add_row(&mut self, mut row: Inequality) {
        let worst_violation = row.least(-1, &self.bounds).map(|least| -least - row.rhs);
        match worst_violation {
            Some(0) if row.terms.is_empty() => return,
            Some(..=0) if !row.equal => return,
            Some(worst) if !row.equal => self.tighten_coefficients(&mut row, worst),
            _ => {}
        }
        let factor = common_factor(row.terms.iter().map(|term| term.1.into()));
        if factor > 1 && self.is_integral(&row) {
            for (_, weight) in &mut row.terms {
                *weight /= factor as i64;
            }
            let rest;
            (row.rhs, rest) = row.rhs.div_mod_floor(&factor);
            if row.equal && rest != 0 {
                row = Inequality { terms: Vec::new(), rhs: -1, equal: false };
            }
        }
        self.rows.push(row);
    }

    /// One step of an integer from its worst end need only mend the worst violation, and no more.
    fn tighten_coefficients(&self, row: &mut Inequality, worst_violation: i128) {
        for (column, weight) in &mut row.terms {
            if i128::from(weight.abs()) > worst_violation && self.is_integer(*column) {
                let Bounds { lo, hi } = self.bounds[*column];
                let lighter = weight.signum() * worst_violation as i64;
                row.rhs -= times(*weight - lighter, if lighter > 0 { hi } else { lo });
                *weight = lighter;
            }
        }
    }

    /// `sum ≤ 0`, from the columns' original numbers to those that the program still has.
    pub fn over_columns(&self, sum: &Linear) -> Option<Inequality> {
        let (mut terms, mut rhs) = (Vec::new(), -sum.constant);
        for &(var, weight) in &sum.terms {
            match self.origins.binary_search(&var.0) {
                Ok(column) => terms.push((column, weight)),
                Err(_) => {
                    rhs = rhs.checked_sub(weight.checked_mul(self.fixed_values[var.0].into())?)?
                }
            }
        }
        Inequality::new(terms, rhs, false)
    }

    /// The same program within narrower bounds, without the columns that they fix.
    pub fn restricted(&self, bounds: &[Bounds]) -> Option<Self> {
        let mut smaller = Self { fixed_values: self.fixed_values.clone(), ..Self::default() };
        let mut new_numbers = Vec::with_capacity(bounds.len());
        for (column, &range) in bounds.iter().enumerate() {
            new_numbers.push(smaller.width());
            if range.is_fixed() {
                smaller.fixed_values[self.origins[column]] = range.lo;
            } else {
                smaller.bounds.push(range);
                smaller.kinds.push(self.kinds[column]);
                smaller.origins.push(self.origins[column]);
            }
        }
        let restrict = |row: &Inequality| {
            let (mut terms, mut rhs) = (Vec::new(), row.rhs);
            for &(column, weight) in &row.terms {
                match bounds[column].is_fixed() {
                    true => rhs -= times(weight, bounds[column].lo),
                    false => terms.push((new_numbers[column], weight.into())),
                }
            }
            Inequality::of_any_length(terms, rhs, row.equal)
        };
        smaller.objective = restrict(&self.objective)?;
        for row in self.rows.iter().filter_map(restrict) {
            smaller.add_row(row);
        }
        Some(smaller)
    }
}
