//! Shrinks each kind of constraint, and turns it into a row once a row can say it.

use itertools::Itertools;

use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Row, Var};
use crate::model::{Global, Rational, Schedule};
use crate::presolve::pass::{Outcome, drop_marked, narrow};
use crate::propagation::{Conflict, Interval};

/// Adds to `flat` whatever takes the constraint's place.
pub fn is_still_needed(constraint: &mut Constraint, flat: &mut Flat) -> Outcome {
    let fixed = |var: &Var| flat.domains[var.0].fixed();
    match constraint {
        Constraint::Product { left, right, result } => {
            let scaled = |by: &Var, other: Var| Linear::new(vec![(other, fixed(by)?)], 0).ok();
            let value = scaled(left, *right).or_else(|| scaled(right, *left));
            Ok(value.is_none_or(|value| !equate(flat, *result, &value)))
        }
        Constraint::Max { of, result } => {
            drop_lesser(of, flat);
            // A maximum is at least each item. Propagation would tell an integer so, but not a real.
            let least = of.iter().filter_map(|sum| sum.end(false, &flat.domains)).max();
            if let Some(least) = least.filter(|_| flat.domains[result.0].real) {
                narrow(&mut flat.domains[result.0], Interval::at_least(least))?;
            }
            Ok(of.len() > 1 || !equate(flat, *result, &of[0]))
        }
        Constraint::Divide { dividend, divisor, quotient, remainder } => {
            Ok(!divisor.terms.is_empty()
                || divide(dividend, divisor.constant, [*quotient, *remainder], flat)?)
        }
        Constraint::Element { index, items, result } => {
            let Some(place) = fixed(index) else { return Ok(true) };
            let item = usize::try_from(place).ok().and_then(|place| items.get(place));
            Ok(!equate(flat, *result, item.ok_or(Conflict)?))
        }
        Constraint::Member { var, values, holds } => member(*var, values, holds, flat),
        Constraint::AllDifferent(sums) => all_different(sums, flat),
        Constraint::Table { vars, rows } => {
            if table(vars, rows, flat)? != 1 {
                return Ok(!vars.is_empty());
            }
            let values = rows.iter().map(|row| row[0]).sorted_unstable().dedup().collect();
            *constraint = Constraint::Member { var: vars[0], values, holds: None };
            is_still_needed(constraint, flat)
        }
        Constraint::Circuit(next) => {
            let tour: Option<Vec<_>> =
                next.iter().map(|var| fixed(var).map(Rational::from)).collect();
            let Some(tour) = tour else { return Ok(true) };
            let closed = Global::Circuit.holds(&tour);
            if closed { Ok(false) } else { Err(Conflict) }
        }
        Constraint::Schedule(Schedule::NoOverlap { dimensions: 1, .. }, operands)
            if operands.iter().skip(1).step_by(2).all(|duration| *duration == 1.into()) =>
        {
            *constraint = Constraint::AllDifferent(operands.drain(..).step_by(2).collect());
            is_still_needed(constraint, flat)
        }
        _ if !constraint.vars().is_empty() => Ok(true),
        _ if constraint.holds(&[]) => Ok(false),
        _ => Err(Conflict),
    }
}

/// Whether the row fits in 128 bits.
fn equate(flat: &mut Flat, var: Var, value: &Linear) -> bool {
    flat.require_equal(&[], var, value).is_ok()
}

/// Drops the sums that can never exceed the one with the greatest least value.
fn drop_lesser(of: &mut Vec<Linear>, flat: &Flat) {
    let ranges = of.iter().map(|sum| sum.range(&flat.domains)).collect_vec();
    let Some(leader) = ranges.iter().position_max_by_key(|range| range.lo) else { return };
    let mut ranges_left = ranges.iter().enumerate();
    of.retain(|_| {
        ranges_left.next().is_some_and(|(place, range)| {
            place == leader || range.hi.is_none() || range.hi > ranges[leader].lo
        })
    });
}

/// Division by a constant is linear once the dividend's sign is known.
fn divide(
    dividend: &mut Linear,
    divisor: i128,
    [quotient, remainder]: [Var; 2],
    flat: &mut Flat,
) -> Outcome {
    if divisor == 0 {
        return Err(Conflict);
    }
    let (range, sizes) =
        (Interval::from(dividend.range(&flat.domains)), Interval::new(0, divisor.abs() - 1));
    if (range.lo < 0 && range.hi > 0)
        || dividend.vars().any(|var| var == quotient || var == remainder)
    {
        return Ok(true);
    }
    narrow(&mut flat.domains[remainder.0], if range.lo >= 0 { sizes } else { -sizes })?;
    let Ok(parts) = Linear::new(vec![(quotient, -divisor), (remainder, -1)], 0) else {
        return Ok(true);
    };
    let mut sum = std::mem::take(dividend);
    sum.terms.extend(parts.terms);
    sum.terms.sort_unstable_by_key(|term| term.0);
    flat.rows.push(Row::equation(sum));
    Ok(false)
}

fn member(var: Var, values: &mut Vec<i128>, holds: &mut Option<Lit>, flat: &mut Flat) -> Outcome {
    let domain = flat.domains[var.0];
    values.retain(|&value| domain.contains(value));
    *holds = holds.filter(|&lit| lit.truth(&flat.domains) != Some(true));
    let all = Interval::from(domain).span() < values.len() as i128;
    match *holds {
        Some(lit) if all || values.is_empty() => {
            flat.rows.push(Row::clause(vec![if all { lit } else { !lit }]));
            Ok(false)
        }
        None if values.is_empty() => Err(Conflict),
        _ => Ok(!all),
    }
}

fn all_different(sums: &mut Vec<Linear>, flat: &mut Flat) -> Outcome {
    let (constants, open): (Vec<_>, Vec<_>) = sums.iter().partition(|sum| sum.terms.is_empty());
    if !constants.iter().map(|sum| sum.constant).all_unique() {
        return Err(Conflict);
    }
    let reach = Linear::hull(open, &flat.domains);
    sums.retain(|sum| !sum.terms.is_empty() || reach.is_some_and(|it| it.contains(sum.constant)));
    Ok(match &sums[..] {
        [] | [_] => false,
        [one, other] => {
            let gap = one.clone().minus(other);
            gap.and_then(|gap| flat.require(&[], gap, Relation::Differ)).is_err()
        }
        _ => true,
    })
}

/// Drops the rows outside the domains and the fixed columns, and returns how many columns are left.
fn table(vars: &mut Vec<Var>, rows: &mut Vec<Vec<i128>>, flat: &Flat) -> Result<usize, Conflict> {
    let ranges = vars.iter().map(|var| flat.domains[var.0]).collect_vec();
    rows.retain(|row| ranges.iter().zip(row).all(|(domain, &value)| domain.contains(value)));
    if rows.is_empty() {
        return Err(Conflict);
    }
    let fixed = ranges.iter().map(|domain| domain.fixed().is_some()).collect_vec();
    if drop_marked(vars, &fixed) {
        rows.iter_mut().for_each(|row| _ = drop_marked(row, &fixed));
    }
    Ok(vars.len())
}
