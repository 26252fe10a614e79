//! What the floats of a file stand for. MiniZinc works constants and bounds out in doubles, and
//! its rounding, if taken exactly, would cut right solutions off.

use std::rc::Rc;

use super::{Comparison, Constraint, Control, Result, Rule, Term, Variable};
use crate::model::Rational;

/// A literal with this many digits was computed, not typed.
const COMPUTED_DIGITS: usize = 15;
/// How far, relative to its size, a computed literal may be from what was meant.
const NOISE: f64 = 1e-14;
const LARGEST_DENOMINATOR: i128 = 1000;
/// The noise in the bound of a long sum is at most the size of its terms over this.
const SUM_PRECISION: i128 = 1_000_000_000_000;

/// The shortest decimal that names `value`, so that `0.1` is one tenth. Rounding noise around a
/// short decimal or a small fraction is dropped: `0.7999999999999999` is 4/5.
pub fn decimal(value: f64) -> Result<Rational> {
    let mut text = format!("{value:e}");
    let digits = text.chars().take_while(|&c| c != 'e').filter(char::is_ascii_digit).count();
    if digits >= COMPUTED_DIGITS && value.abs() < 1e9 {
        let is_near = |other: f64| (other - value).abs() <= NOISE * value.abs();
        let short = format!("{value:.9e}");
        let mut fractions =
            (2..=LARGEST_DENOMINATOR).map(|bottom| ((value * bottom as f64).round(), bottom));
        if short.parse().is_ok_and(is_near) {
            text = short;
        } else if let Some((top, bottom)) =
            fractions.find(|&(top, bottom)| value.abs() < 1e5 && is_near(top / bottom as f64))
        {
            return Ok(Rational::from(top as i128) / bottom);
        }
    }
    Rational::parse_decimal(&text).ok_or_else(|| "a float is too large".into())
}

pub fn float(value: f64) -> Result<Term> {
    Ok(Term::Float(Rc::new(decimal(value)?)))
}

/// If the equation defines the float `result`, and a bound of that is within rounding of the sum's
/// own, MiniZinc derived it. It is then made exact.
pub fn mend_bounds(result: usize, equation: &Constraint, variables: &mut [Variable]) -> Option<()> {
    let Constraint { rule: Rule::Linear(sum, Comparison::Eq), control: Control::Always, .. } =
        equation
    else {
        return None;
    };
    let own = sum.terms.iter().find(|term| term.0 == result && term.1 != 0)?.1;
    let per_result = |number: i128| Rational::from(-number * own.signum()) / own.abs();
    let mut lo = per_result(sum.constant);
    let (mut hi, mut size) = (lo.clone(), lo.abs());
    for &(index, weight) in sum.terms.iter().filter(|term| term.0 != result) {
        let (least, most) = variables[index].bounds.as_ref()?;
        let [one, other] = [least, most].map(|end| per_result(weight) * end);
        size = size + one.abs().max(other.abs());
        (lo, hi) = (lo + (&one).min(&other), hi + (&one).max(&other));
    }
    let (least, most) = variables[result].bounds.as_mut()?;
    for (declared, exact) in [(least, lo), (most, hi)] {
        if (exact.clone() - &*declared).abs() * SUM_PRECISION <= size {
            *declared = exact;
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_rounding_noise_is_dropped() {
        for (value, meant) in [
            (0.1, "1/10"),
            (0.7 + 0.1, "4/5"),
            (0.3 / 0.1, "3"),
            (-1.0 / 3.0, "-1/3"),
            (0.333333333333, "333333333333/1000000000000"),
            (1.0000000000001, "10000000000001/10000000000000"),
            (1e15 + 1.0, "1000000000000001"),
            (std::f64::consts::PI, "3141592653589793/1000000000000000"),
        ] {
            assert_eq!(decimal(value).ok(), Rational::parse_fraction(meant), "{value}");
        }
    }
}
