//! Interval arithmetic on one definition of a float, as MiniZinc does it, but exactly.

use itertools::{Itertools, iproduct};

use super::{Aliases, Constraint, Control, Function, Linear, Rule, Term};
use crate::model::{Rational, Relation};

/// A sum of so many terms may have twice the rounding noise of one operation.
const TERMS_PER_DOUBLING: i128 = 100;

/// An end of the range that a definition gives.
pub struct End {
    pub exact: Rational,
    /// Of the numbers that it was worked out from. Rounding noise is in step with this.
    pub size: Rational,
}

/// The least and the greatest `result`, by the bounds of the definition's other variables.
pub fn range(result: usize, definition: &Constraint, aliases: &Aliases) -> Option<[End; 2]> {
    let ends = |term: &Term| match term {
        Term::Var(index) => aliases.bounds_of(*index).cloned().map(<[_; 2]>::from),
        _ => Some([term.value(&[]), term.value(&[])]),
    };
    let function = match (&definition.rule, &definition.control) {
        (Rule::Linear(sum, Relation::Equal), Control::Always) => {
            return range_by_sum(result, sum, aliases);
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
    Some([lo, hi].map(|exact| End { size: exact.abs(), exact }))
}

/// Combines the lower ends, and the upper ends.
fn each<T>([lo, hi]: [T; 2], [other_lo, other_hi]: [T; 2], combine: fn(T, T) -> T) -> [T; 2] {
    [combine(lo, other_lo), combine(hi, other_hi)]
}

fn range_by_sum(result: usize, sum: &Linear, aliases: &Aliases) -> Option<[End; 2]> {
    let (weights, constant) = sum.numbers();
    let own = &weights.iter().find(|term| term.0 == result && term.1 != Rational::ZERO)?.1;
    let (mut least, mut most) = (vec![-&constant / own], vec![-&constant / own]);
    for (index, weight) in weights.iter().filter(|term| term.0 != result) {
        let (lo, hi) = aliases.bounds_of(*index)?;
        let [one, other] = [lo, hi].map(|end| -&(weight * end) / own);
        least.push((&one).min(&other).clone());
        most.push(one.max(other));
    }
    let growth = 1 + weights.len() as i128 / TERMS_PER_DOUBLING;
    Some([least, most].map(|terms| End {
        size: terms.iter().map(Rational::abs).sum::<Rational>() * growth,
        exact: terms.into_iter().sum(),
    }))
}
