//! Outer approximation of squares (Duran and Grossmann, "An outer-approximation algorithm for a class
//! of mixed-integer nonlinear programs", 1986).
//!
//! No integer lies between `k` and `k + 1`. So at every integer, a convex parabola is on or above the
//! line through its points at those two. Such a line is added where the vertex lies below it.

use rustc_hash::FxHashSet;

use super::FRACTIONAL;
use crate::flat::{Linear, Parabola};
use crate::tactics::mip::lp::{Job, Lp};
use crate::tactics::mip::program::Inequality;

/// The secants that the vertex breaks.
pub fn secants(lp: &mut Lp, parabolas: &[Parabola]) -> Vec<Inequality> {
    if parabolas.is_empty() {
        return Vec::new();
    }
    lp.charge(Job::FindSecants);
    let values = lp.original_point();
    let nearest = |it: &Parabola| secant(it, values[it.argument.0].floor() as i64);
    let cuts = parabolas.iter().filter_map(|it| lp.program.over_columns(&nearest(it)?));
    let cuts: Vec<_> = cuts.filter(|cut| cut.violation(&lp.point) > FRACTIONAL).collect();
    if cuts.is_empty() {
        return cuts;
    }
    // The simplex tolerates a small violation of a row that it has, and would get it again and again.
    let short_rows = lp.program.rows.iter().filter(|row| row.terms.len() <= 2);
    let known: FxHashSet<_> = short_rows.map(|row| (&row.terms, row.rhs)).collect();
    cuts.into_iter().filter(|cut| !known.contains(&(&cut.terms, cut.rhs))).collect()
}

/// The sum that the secant from `k` to `k + 1` holds at zero or below. Nothing on overflow.
fn secant(&Parabola { argument, result, factor, shift }: &Parabola, k: i64) -> Option<Linear> {
    let height = |x: i128| factor.checked_mul(x)?.checked_add(shift)?.checked_mul(x);
    let k = i128::from(k);
    let slope = height(k + 1)?.checked_sub(height(k)?)?;
    let intercept = height(k)?.checked_sub(slope.checked_mul(k)?)?;
    let above_result = Linear::new(vec![(argument, slope), (result, -1)], intercept).ok()?;
    above_result.times(factor.signum()).ok()
}
