//! What the floats of a file stand for. MiniZinc works constants out in doubles, and its rounding,
//! if taken exactly, would cut right solutions off.

use std::rc::Rc;

use super::{Result, Term};
use crate::model::Rational;

/// A literal with this many digits was computed, not typed.
const COMPUTED_DIGITS: usize = 15;
/// How far, relative to its size, a computed literal may be from what was meant.
const NOISE: f64 = 1e-14;
/// The same for a bound, which may come from a chain of thousands of operations.
const CHAIN_NOISE: f64 = 1e-12;
const LARGEST_DENOMINATOR: i128 = 1000;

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

/// A bound that lies past any rounding in this one. Nothing for a short decimal or a small fraction,
/// which has none.
pub fn past_noise(bound: &Rational, outwards: i128) -> Option<Rational> {
    let value = bound.to_f64();
    let is_short = Rational::parse_decimal(&format!("{value:.9e}")).as_ref() == Some(bound);
    let is_simple = Rational::common_denominator([bound]) <= LARGEST_DENOMINATOR.into();
    if is_short || is_simple {
        return None;
    }
    let moved = value + outwards as f64 * value.abs() * CHAIN_NOISE;
    Rational::parse_decimal(&format!("{moved:.13e}"))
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
