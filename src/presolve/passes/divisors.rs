//! Divisors, from a factorisation by Pollard's rho method (Knuth, "The art of computer programming",
//! volume 2, 1997).
//!
//! Where a product is a known number, each factor divides that number, and so do its own factors in turn.
//! Propagation then jumps from one divisor to the next, where it would try every number between them.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};
use num_prime::nt_funcs::factorize64;

use crate::flat::{Constraint, Flat, Linear, Var};
use crate::presolve::pass::{Outcome, Workspace};
use crate::propagation::Interval;

/// Propagation soon gets through a range of this size.
const SMALL_RANGE: i128 = if cfg!(test) { 4 } else { 1000 };
/// Products are followed so deeply, as in `a·b·c·d·e = n`.
const MOST_LEVELS: usize = 4;
/// For each number in the model, this many divisors may be listed.
const DIVISORS_PER_NUMBER: usize = 2000;

pub fn run(space: &mut Workspace) -> Outcome {
    let mut budget = space.budget(DIVISORS_PER_NUMBER);
    let mut sets = Vec::new();
    for (factor, multiple) in known_multiples(&space.flat) {
        let [(var, weight)] = factor.terms[..] else { continue };
        let domain = space.flat.domains[var.0];
        if Interval::from(domain).span() <= SMALL_RANGE {
            continue;
        }
        let divisors = divisors(multiple);
        if !budget.spend(divisors.len()) {
            break;
        }
        let terms = iproduct!(divisors, [1, -1]).map(|(size, sign)| sign * size - factor.constant);
        let values = terms.filter(|term| term % weight == 0).map(|term| term / weight);
        let values = values.filter(|&value| domain.contains(value)).sorted_unstable().collect();
        sets.push(Constraint::Member { var, values, holds: None });
    }
    let changed = !sets.is_empty();
    space.flat.constraints.extend(sets);
    Ok(changed)
}

/// Sums of integers, each with a positive number that it divides.
fn known_multiples(flat: &Flat) -> Vec<(Linear, u64)> {
    let (mut found, mut multiples) = (Vec::new(), BTreeMap::<Var, u64>::new());
    let mut waiting =
        flat.constraints.iter().filter_map(|it| Some((it, it.factors()?))).collect_vec();
    waiting.retain(|(_, factors)| factors.iter().all(|factor| !factor.is_real(&flat.domains)));
    for _ in 0..MOST_LEVELS {
        waiting.retain(|(constraint, factors)| {
            let Some(multiple) = multiple_of_the_factors(constraint, &multiples, flat) else {
                return true;
            };
            multiples.extend(factors.iter().filter_map(|it| Some((it.as_var()?, multiple))));
            let fitting = factors.iter().filter(|factor| i64::try_from(factor.constant).is_ok());
            found.extend(fitting.map(|factor| (factor.clone(), multiple)));
            false
        });
    }
    found
}

fn multiple_of_the_factors(
    constraint: &Constraint,
    multiples: &BTreeMap<Var, u64>,
    flat: &Flat,
) -> Option<u64> {
    let product = match constraint {
        Constraint::Product { result, .. } => match flat.domains[result.0].fixed() {
            Some(value) => value,
            None => return multiples.get(result).copied(),
        },
        Constraint::Divide { dividend, remainder, .. } if dividend.terms.is_empty() => {
            dividend.constant.checked_sub(flat.domains[remainder.0].fixed()?)?
        }
        _ => return None,
    };
    u64::try_from(product.unsigned_abs()).ok().filter(|&size| size > 0)
}

fn divisors(number: u64) -> Vec<i128> {
    let mut divisors = vec![1];
    for (prime, exponent) in factorize64(number) {
        let powers = (0..=exponent as u32).map(|exponent| i128::from(prime).pow(exponent));
        divisors = iproduct!(divisors, powers).map(|(divisor, power)| divisor * power).collect();
    }
    divisors
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::testing::{check_pass, linear};

    #[test]
    fn divisors_are_those_that_trial_division_finds() {
        for number in 1..200 {
            let by_trial = (1..=number).filter(|it| number % it == 0).map(i128::from);
            assert!(divisors(number).into_iter().sorted().eq(by_trial), "{number}");
        }
        let counts = [999_983 * 999_979, 999_999_937 * 999_999_937, u64::MAX];
        assert_eq!(counts.map(|number| divisors(number).len()), [4, 3, 128]);
    }

    #[test]
    fn sets_of_divisors_keep_every_solution() {
        check_pass("divisors", |m| {
            let (known, rest) = (m.int(-8..=8), m.int(-1..=1));
            let (left, right, inner) = (m.var(-3, 4), m.var(-2, 4), m.var(-4, 6));
            m.objectives();
            let constraint = if m.chance(50) {
                let (factor, result) = (m.pick(&[left, inner]), m.var(known, known));
                Constraint::Product { left: inner, right: factor, result }
            } else {
                let divisor = linear([(left, m.pick(&[1, 2, -1]))], m.int(0..=1));
                let remainder = m.var(rest, rest);
                Constraint::Divide { dividend: known.into(), divisor, quotient: inner, remainder }
            };
            m.flat
                .constraints
                .extend([Constraint::Product { left, right, result: inner }, constraint]);
        });
    }
}
