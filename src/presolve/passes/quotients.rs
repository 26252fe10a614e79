//! Mixed-radix conversion (Knuth, "The art of computer programming", volume 2, 1997), for an integer
//! that is divided by several constants, as when its digits are taken.
//!
//! If a divides c, then `x div c` is `(x div a) div (c / a)`. Stated so, the divisions form a chain,
//! and two that are alike become one. Apart, each tells the others almost nothing.

use itertools::Itertools;
use num::Integer;
use rustc_hash::FxHashSet;

use crate::flat::{Constraint, Flat, Linear, Parabola, Row, Var};
use crate::model::Domain;
use crate::presolve::pass::{Outcome, Workspace};

/// The smaller divisors that are tried for each, so that the work stays in step with the model.
const MOST_TRIED: usize = 16;

/// The row `dividend = divisor · quotient + remainder`, with a remainder from 0 to below the divisor.
#[derive(Clone, Copy)]
struct Division {
    row: usize,
    dividend: Var,
    divisor: i128,
    quotient: Var,
    remainder: Var,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let changed = chain_all(&mut space.flat);
    // The new links may repeat divisions of the model's own. They must meet before `substitute`
    // rewrites either.
    if changed {
        chain_all(&mut space.flat);
    }
    Ok(changed | halve_exactly(&mut space.flat))
}

/// A number such as `x·(x - 1)` is even, so half of it leaves no remainder.
fn halve_exactly(flat: &mut Flat) -> bool {
    let is_even = |it: &Parabola| it.factor.is_even() == it.shift.is_even();
    let parabolas = flat.parabolas().into_iter().filter(is_even);
    let even: FxHashSet<Var> = parabolas.map(|it| it.result).collect();
    if even.is_empty() {
        return false;
    }
    let divisions = (0..flat.rows.len()).filter_map(|row| Division::of(row, flat));
    let halvings = divisions.filter(|it| it.divisor == 2 && even.contains(&it.dividend));
    let mut zeros = halvings.map(|it| Linear::from(it.remainder)).collect_vec();
    flat.constraints.retain(|constraint| {
        let Constraint::Divide { dividend, divisor, quotient, remainder } = constraint else {
            return true;
        };
        let Some(whole) = dividend.as_var().filter(|it| *divisor == 2.into() && even.contains(it))
        else {
            return true;
        };
        let excess =
            Linear::new(vec![(whole, 1), (*quotient, -2)], 0).expect("the weights are small");
        zeros.extend([excess, (*remainder).into()]);
        false
    });
    let changed = !zeros.is_empty();
    flat.rows.extend(zeros.into_iter().map(Row::equation));
    changed
}

fn chain_all(flat: &mut Flat) -> bool {
    let divisions = (0..flat.rows.len()).filter_map(|row| Division::of(row, flat));
    let divisions = divisions.sorted_by_key(|it| (it.dividend, it.divisor)).collect_vec();
    let mut changed = false;
    for divisions in divisions.chunk_by(|one, other| one.dividend == other.dividend) {
        for (place, &coarse) in divisions.iter().enumerate() {
            let mut smaller = divisions[..place].iter().rev().take(MOST_TRIED);
            let Some(&fine) = smaller.find(|fine| coarse.divisor % fine.divisor == 0) else {
                continue;
            };
            chain(fine, coarse, flat);
            changed = true;
        }
    }
    changed
}

/// Replaces the coarse division by one of the fine one's quotient, whose remainder is a new digit.
fn chain(fine: Division, coarse: Division, flat: &mut Flat) {
    let radix = coarse.divisor / fine.divisor;
    let digit = flat.fresh("digit", Domain::integers(0, radix - 1));
    let equation = |total, multiple, rest| {
        let sum = Linear::new(vec![(total, -1), multiple, (rest, 1)], 0);
        let sum = sum.expect("no weight passes the divisor");
        Row::equation(sum)
    };
    flat.rows[coarse.row] = equation(fine.quotient, (coarse.quotient, radix), digit);
    flat.rows.push(equation(coarse.remainder, (digit, fine.divisor), fine.remainder));
}

impl Division {
    fn of(row: usize, flat: &Flat) -> Option<Self> {
        let Linear { terms, constant } = &flat.rows[row].sum;
        if terms.len() != 3 || *constant != 0 || !flat.rows[row].is_integer_equation(&flat.domains)
        {
            return None;
        }
        let &(quotient, weight) = terms.iter().find(|term| term.1.abs() > 1)?;
        let with_weight = |wanted| terms.iter().find(|term| term.1 == wanted).map(|term| term.0);
        let (dividend, remainder) = (with_weight(-weight.signum())?, with_weight(weight.signum())?);
        let (divisor, (lo, hi)) = (weight.abs(), flat.domains[remainder.0].finite()?);
        (0 <= lo && hi < divisor).then_some(Self { row, dividend, divisor, quotient, remainder })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::Relation;
    use crate::flat::flatten;
    use crate::model::Model;
    use crate::presolve::testing::{check_pass, linear};
    use crate::presolve::{Settings, presolve};

    #[test]
    fn chaining_divisions_keeps_every_solution() {
        check_pass("quotients", |m| {
            let lo = m.int(-5..=1);
            let x = m.var(lo, lo + 9);
            for divisor in [m.pick(&[2, 2, 3]), m.pick(&[2, 4, 6])] {
                let (most, sign) = (divisor - m.pick(&[1, 1, 1, 1, 0]), m.pick(&[1, -1]));
                let (quotient, remainder) = (m.var(-1, 2), m.var(0, most));
                let terms = vec![(x, -sign), (quotient, sign * divisor), (remainder, sign)];
                m.require(linear(terms, 0), Relation::Equal);
            }
            m.objectives();
        });
    }

    #[test]
    fn however_digits_are_taken_their_values_give_the_number() {
        let secret = 314_159_265_358_979_i128;
        for divides_first in [true, false] {
            let mut m = Model::new();
            let number = m.int("number", 0..=10_i128.pow(15) - 1);
            for place in (0..15).map(|power| 10_i128.pow(power)) {
                let digit = match divides_first {
                    true => number / place % 10,
                    false => number % (10 * place) / place,
                };
                // A sum of two, so that the digit is still a variable when the pass runs.
                let (spare, value) = (m.int("spare", 0..=9), secret / place % 10);
                m.require((digit.clone() + spare).eq(9) & (digit - spare).eq(2 * value - 9));
            }
            let presolved = presolve(flatten(&m).unwrap(), &Settings::default());
            assert_eq!(presolved.flat.unwrap().domains, []);
            assert_eq!(presolved.postsolve.restore(&[])[0], secret.into());
        }
    }

    #[test]
    fn half_of_an_even_product_keeps_every_solution() {
        check_pass("quotients", |m| {
            let (left, right, result) = (m.var(-2, 3), m.var(-3, 4), m.var(-2, 6));
            let line =
                Linear::new(vec![(left, m.pick(&[1, 1, -1, 2])), (right, -1)], m.int(-1..=1));
            m.flat.rows.push(Row::equation(line.unwrap()));
            m.flat.domains[result.0].lo = Some(m.pick(&[-2, 0]));
            let (dividend, divisor) = (result.into(), m.pick(&[2, 2, 3]).into());
            let (quotient, remainder) = (m.var(-1, 3), m.var(-1, 1));
            let halving = Constraint::Divide { dividend, divisor, quotient, remainder };
            m.flat.constraints.extend([Constraint::Product { left, right, result }, halving]);
        });
    }
}
