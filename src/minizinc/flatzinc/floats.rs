//! What the floats of a file stand for. MiniZinc works constants out in doubles, and its rounding,
//! if taken exactly, would cut right solutions off.

use std::rc::Rc;

use super::{Result, Term};
use crate::model::Rational;

/// A literal with this many digits was computed, not typed.
const COMPUTED_DIGITS: usize = 15;
/// How far, relative to its size, a computed literal may be from what was meant.
const NOISE: f64 = 1e-14;
/// The same for a bound, which may come from a chain of hundreds of operations.
const CHAIN_NOISE: f64 = 1e-13;
/// The same for a difference of two decimals, which is then taken to have so few digits.
const CANCELLATION_NOISE: f64 = 1e-12;
const CANCELLED_DIGITS: usize = 6;
const SHORT_DIGITS: usize = 10;
const LARGEST_DENOMINATOR: i128 = 1000;

/// The shortest decimal that names `value`, so that `0.1` is one tenth. Rounding noise around a
/// short decimal or a small fraction is dropped: `0.7999999999999999` is 4/5.
pub fn decimal(value: f64) -> Result<Rational> {
    let mut text = format!("{value:e}");
    if digits(value) >= COMPUTED_DIGITS && value.abs() < 1e9 {
        let is_near = |other: f64| (other - value).abs() <= NOISE * value.abs();
        let short = format!("{value:.*e}", SHORT_DIGITS - 1);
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

/// Whether it is a decimal of up to ten digits.
pub fn is_short(number: &Rational) -> bool {
    rounded(number.to_f64(), SHORT_DIGITS).as_ref() == Some(number)
}

/// A bound that lies past any rounding in this one. Nothing for a small fraction, or for so few digits
/// that it may be a limit less an epsilon.
pub fn past_noise(bound: &Rational, outwards: i128) -> Option<Rational> {
    let value = bound.to_f64();
    // A computed literal ends in a zero one time in ten.
    let looks_computed = digits(value) >= COMPUTED_DIGITS - 1
        && Rational::common_denominator([bound]) > LARGEST_DENOMINATOR.into();
    looks_computed
        .then(|| rounded(value + outwards as f64 * value.abs() * CHAIN_NOISE, COMPUTED_DIGITS))?
}

/// MiniZinc subtracts a variable's weight on one side of a comparison from that on the other, which
/// magnifies their noise: 100.2 - 100.1 is `0.1000000000000085`.
pub fn without_cancellation_noise(weight: Rational) -> Rational {
    let value = weight.to_f64();
    let is_near =
        |short: &Rational| (short.to_f64() - value).abs() <= CANCELLATION_NOISE * value.abs();
    let short = (digits(value) >= COMPUTED_DIGITS).then(|| rounded(value, CANCELLED_DIGITS));
    short.flatten().filter(is_near).unwrap_or(weight)
}

/// Of the shortest decimal that names it.
fn digits(value: f64) -> usize {
    format!("{value:e}").chars().take_while(|&c| c != 'e').filter(char::is_ascii_digit).count()
}

fn rounded(value: f64, digits: usize) -> Option<Rational> {
    Rational::parse_decimal(&format!("{value:.*e}", digits - 1))
}

pub fn float(value: f64) -> Result<Term> {
    Ok(Term::Float(Rc::new(decimal(value)?)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::minizinc::flatzinc::Program;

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

    #[test]
    fn an_equation_of_constants_holds_if_only_rounding_breaks_it() {
        for (constraint, holds) in [
            ("float_lin_eq([1.0, -1.004], [1175.835308862273, 1146.250307631746], 25.0)", true),
            ("float_lin_eq([1.0, -1.004], [1175.835308863273, 1146.250307631746], 25.0)", false),
            ("int_eq(1000000000000000001, 1000000000000000000)", false),
        ] {
            let program = Program::parse(&format!("constraint {constraint}; solve satisfy;"));
            assert_eq!(program.unwrap().check(&[]).is_ok(), holds, "{constraint}");
        }
    }
}
