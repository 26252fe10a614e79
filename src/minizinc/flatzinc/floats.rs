//! What the floats of a file stand for. MiniZinc works constants and bounds out in doubles, and
//! its rounding, if taken exactly, would cut right solutions off.

use std::rc::Rc;

use itertools::{Itertools, iproduct};

use super::{Constraint, Control, Function, Linear, Result, Rule, Term, Variable};
use crate::model::{Rational, Relation};

/// A literal with this many digits was computed, not typed.
const COMPUTED_DIGITS: usize = 15;
/// How far, relative to its size, a computed literal may be from what was meant.
const NOISE: f64 = 1e-14;
const LARGEST_DENOMINATOR: i128 = 1000;
/// The noise in the bound of a long sum is at most the size of its terms over this.
const SUM_PRECISION: i128 = 1_000_000_000_000;
/// Noise builds up along a chain of definitions, so a bound moves by at least that size over this.
const MARGIN: i128 = 1_000_000;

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

/// Where a bound of a defined float is, but for rounding, what its definition gives, MiniZinc has
/// derived it. It then says nothing new, and is moved outwards to a whole number.
pub fn loosen_derived_bounds(
    definitions: &[(usize, usize)],
    constraints: &[Constraint],
    variables: &mut [Variable],
) {
    // MiniZinc worked from the bounds as they are written, so none changes until all are judged.
    let judge = |&(result, place): &(usize, usize)| {
        Some((result, derived(result, &constraints[place], variables)?))
    };
    for (result, Derived { lo, hi, size }) in definitions.iter().filter_map(judge).collect_vec() {
        let Some((least, most)) = &mut variables[result].bounds else { continue };
        for (declared, exact, outwards) in [(least, lo, -1), (most, hi, 1)] {
            let is_plain = *declared == exact && exact.to_integer().is_some();
            if !is_plain && (exact - &*declared).abs() * SUM_PRECISION <= size {
                let reach = declared.clone() * outwards + size.clone() / MARGIN;
                *declared = (reach.floor() + 1) * outwards;
            }
        }
    }
}

/// The bounds that follow from those of a definition's other variables.
struct Derived {
    lo: Rational,
    hi: Rational,
    /// Of the numbers that they were worked out from.
    size: Rational,
}

fn derived(result: usize, definition: &Constraint, variables: &[Variable]) -> Option<Derived> {
    let ends = |term: &Term| match term {
        Term::Var(index) => variables[*index].bounds.clone().map(<[_; 2]>::from),
        _ => Some([term.value(&[]), term.value(&[])]),
    };
    let function = match (&definition.rule, &definition.control) {
        (Rule::Linear(sum, Relation::Equal), Control::Always) => {
            return derived_from_sum(result, sum, variables);
        }
        (Rule::Equals(function, Term::Var(index)), Control::Always) if *index == result => function,
        _ => return None,
    };
    let all = |terms: &[Term]| terms.iter().map(ends).collect::<Option<Vec<_>>>();
    let extremes: Vec<Rational> = match function {
        Function::FloatTimes(left, right) => {
            iproduct!(ends(left)?, ends(right)?).map(|(left, right)| left * right).collect()
        }
        Function::FloatDiv(top, bottom) => {
            let bottom = ends(bottom).filter(|[lo, hi]| (lo * hi).sign().is_gt())?;
            iproduct!(ends(top)?, bottom).map(|(top, bottom)| top / bottom).collect()
        }
        Function::Abs(term) => {
            let [lo, hi] = ends(term)?;
            vec![lo.abs().max(hi.abs()), lo.max(-&hi).max(Rational::ZERO)]
        }
        Function::Max(terms) => all(terms)?.into_iter().reduce(|a, b| each(a, b, Ord::max))?.into(),
        Function::Min(terms) => all(terms)?.into_iter().reduce(|a, b| each(a, b, Ord::min))?.into(),
        Function::Element(_, items) => all(items)?.into_iter().flatten().collect(),
        _ => return None,
    };
    let (lo, hi) = extremes.into_iter().minmax().into_option()?;
    Some(Derived { size: lo.abs().max(hi.abs()), lo, hi })
}

/// Combines the lower ends, and the upper ends.
fn each<T>([lo, hi]: [T; 2], [other_lo, other_hi]: [T; 2], combine: fn(T, T) -> T) -> [T; 2] {
    [combine(lo, other_lo), combine(hi, other_hi)]
}

fn derived_from_sum(result: usize, sum: &Linear, variables: &[Variable]) -> Option<Derived> {
    let (weights, constant) = sum.numbers();
    let own = &weights.iter().find(|term| term.0 == result && term.1 != Rational::ZERO)?.1;
    let mut lo = -&constant / own;
    let (mut hi, mut size) = (lo.clone(), lo.abs());
    for (index, weight) in weights.iter().filter(|term| term.0 != result) {
        let (least, most) = variables[*index].bounds.as_ref()?;
        let [one, other] = [least, most].map(|end| -&(weight * end) / own);
        size = size + one.abs().max(other.abs());
        (lo, hi) = (lo + (&one).min(&other), hi + (&one).max(&other));
    }
    Some(Derived { lo, hi, size })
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
