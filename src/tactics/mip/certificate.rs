//! Safe dual bounds (Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear
//! programming", 2004): any multipliers whatever prove a bound, if the rows are added up exactly.
//!
//! Add each row, times its multiplier `y`, to the objective `c·x`. With the reduced costs
//! `d = c + Σ y·a`, every solution has `c·x = bound + Σ y·slack + Σ |d|·(x's distance from its
//! better end)`. No term of those sums is negative, so `bound` is proved, and each term is at most
//! `c·x - bound`.

use dashu_int::IBig;
use num::Signed;

use super::program::{Bounds, Program};
use super::simplex::Entry;
use crate::model::{Rational, checked_product};

/// Every whole number up to 16 divides it, so rounding to it finds the commonest fractions exactly.
const COMMON_DENOMINATOR: i128 = 720_720;
/// Rounded multipliers have at most this many bits, so that a product with a weight fits in 128.
const MULTIPLIER_BITS: u32 = 60;

/// Whole numbers, whose arithmetic either is right or fails.
pub trait Exact: Signed + Clone + Into<IBig> {
    fn add_product(&mut self, left: &Self, right: i128) -> Option<()>;
}

impl Exact for i128 {
    #[inline]
    fn add_product(&mut self, left: &Self, right: i128) -> Option<()> {
        *self = self.checked_add(checked_product(*left, right)?)?;
        Some(())
    }
}

impl Exact for IBig {
    fn add_product(&mut self, left: &Self, right: i128) -> Option<()> {
        *self += left * right;
        Some(())
    }
}

/// Whatever the columns' bounds, every solution has
/// `scale · (the objective's terms) = constant + Σ reduced·column + Σ multiplier·slack`.
///
/// A scale of zero leaves the objective out: a bound above zero then proves that there is no
/// solution within the bounds.
pub struct Certificate<N = i128> {
    pub scale: N,
    pub constant: N,
    /// One for each column.
    pub reduced: Vec<N>,
    /// Rows by their numbers. None is zero, and only an equation's is negative.
    pub multipliers: Vec<(usize, N)>,
    /// The least that `constant + Σ reduced·column` can be within the bounds.
    pub bound: N,
}

impl<N: Exact> Certificate<N> {
    /// Fails on overflow, and if a column is pulled towards an end that it does not have.
    pub(super) fn new(
        program: &Program,
        bounds: &[Bounds],
        mut multipliers: Vec<(usize, N)>,
        scale: N,
    ) -> Option<Self> {
        multipliers
            .retain(|(row, by)| by.is_positive() || (program.rows[*row].equal && !by.is_zero()));
        let mut reduced = vec![N::zero(); bounds.len()];
        for &(column, cost) in &program.objective.terms {
            reduced[column].add_product(&scale, cost.into())?;
        }
        let mut constant = N::zero();
        for (row, by) in &multipliers {
            let row = &program.rows[*row];
            constant.add_product(by, -row.rhs)?;
            for &(column, weight) in &row.terms {
                reduced[column].add_product(by, weight.into())?;
            }
        }
        let mut bound = constant.clone();
        for (cost, range) in reduced.iter().zip(bounds).filter(|(cost, _)| !cost.is_zero()) {
            bound.add_product(cost, range.end(cost.is_positive())?.into())?;
        }
        Some(Self { scale, constant, reduced, multipliers, bound })
    }

    /// The bound on the objective's terms, without its constant. The scale must not be zero.
    pub fn value(&self) -> Rational {
        Rational::fraction(self.bound.clone(), self.scale.clone())
    }
}

impl Certificate {
    /// From duals in floating point, rounded as finely as 64 bits allow, or else coarsely.
    pub(super) fn from_duals(
        program: &Program,
        bounds: &[Bounds],
        duals: &[Entry],
    ) -> Option<Self> {
        let finest = finest_scale(duals.iter().copied().chain(program.objective.floats()));
        [finest, COMMON_DENOMINATOR, 1]
            .into_iter()
            .find_map(|scale| Self::new(program, bounds, round(duals, scale), scale))
    }

    /// A proof that there is no solution, if a Farkas ray in floating point rounds to one.
    pub(super) fn from_ray(program: &Program, bounds: &[Bounds], ray: &[Entry]) -> Option<Self> {
        [finest_scale(ray.iter().copied()), COMMON_DENOMINATOR]
            .into_iter()
            .filter_map(|scale| Self::new(program, bounds, round(ray, scale), 0))
            .find(|certificate| certificate.bound > 0)
    }

    /// How far above the bound the objective's terms lie when they reach `limit`, times the scale.
    pub fn gap(&self, limit: i128) -> Option<i128> {
        checked_product(limit, self.scale)?.checked_sub(self.bound)
    }

    /// Reduced-cost fixing: what is left of an integer's range within that `gap`, if not all. The
    /// range must lie within the one that the certificate was made from.
    pub(super) fn narrowed(&self, column: usize, range: Bounds, gap: i128) -> Option<Bounds> {
        let cost = self.reduced[column].checked_abs()?;
        if checked_product(cost, range.span()).is_some_and(|most| most <= gap) || gap < 0 {
            return None;
        }
        let reach = if cost > gap { 0 } else { gap / cost };
        let narrower = match self.reduced[column] > 0 {
            true => Bounds::new(None, reach.checked_add(range.lo.into())),
            false => Bounds::new(i128::from(range.hi).checked_sub(reach), None),
        };
        Some(range.meet(narrower)).filter(|narrower| *narrower != range)
    }
}

fn finest_scale(numbers: impl Iterator<Item = Entry>) -> i128 {
    let largest = numbers.fold(1.0, |largest, (_, number)| number.abs().max(largest));
    1 << MULTIPLIER_BITS.saturating_sub((largest as u128).ilog2())
}

/// Each multiplier times `scale`, to the nearest whole number of 64 bits.
pub fn round(multipliers: &[Entry], scale: i128) -> Vec<(usize, i128)> {
    let whole = |by: f64| i128::from((by * scale as f64 + 0.5_f64.copysign(by)) as i64);
    multipliers.iter().map(|&(row, by)| (row, whole(by))).collect()
}
