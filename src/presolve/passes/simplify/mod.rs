//! Constant folding and clean-up, after every other pass: fixed variables go into the constants, a
//! row on one variable becomes a bound, and whatever the domains settle is dropped.

mod constraints;

use crate::flat::{Linear, Relation, Row, Var};
use crate::model::{Domain, checked_product};
use crate::presolve::pass::{Outcome, Workspace, narrow};
use crate::propagation::{Conflict, Interval};

pub fn run(space: &mut Workspace) -> Outcome {
    let flat = &mut space.flat;
    for row in &flat.rows {
        if let Some((var, within)) = as_bounds(row) {
            narrow(&mut flat.domains[var.0], within)?;
        }
    }
    for mut constraint in std::mem::take(&mut flat.constraints) {
        constraint.parts_mut().0.into_iter().for_each(|sum| fold_fixed(sum, &flat.domains));
        if constraints::is_still_needed(&mut constraint, flat)? {
            flat.constraints.push(constraint);
        }
    }
    let mut broken = false;
    flat.rows.retain_mut(|row| {
        let needed = is_still_needed(row, &flat.domains);
        broken |= needed && row.unless.is_empty() && row.sum.terms.is_empty();
        needed
    });
    flat.objectives.iter_mut().for_each(|sum| fold_fixed(sum, &flat.domains));
    if broken { Err(Conflict) } else { Ok(true) }
}

/// What a row says if it only bounds a variable.
fn as_bounds(row: &Row) -> Option<(Var, Interval)> {
    let ([], &[(var, sign @ (1 | -1))]) = (&row.unless[..], &row.sum.terms[..]) else {
        return None;
    };
    match row.relation {
        Relation::AtMost => Some((var, Interval::at_most(row.rhs()) * sign)),
        Relation::Equal => Some((var, Interval::point(row.rhs()) * sign)),
        _ => None,
    }
}

/// A row that stays has its literals in order, and its integer weights without a common factor.
fn is_still_needed(row: &mut Row, domains: &[Domain]) -> bool {
    if row.unless.iter().any(|&lit| lit.truth(domains).is_some()) {
        if row.unless.iter().any(|&lit| lit.truth(domains) == Some(true)) {
            return false;
        }
        row.unless.retain(|&lit| lit.truth(domains).is_none());
    }
    if !row.unless.is_sorted_by(|a, b| a.var < b.var) {
        row.unless.sort_unstable();
        row.unless.dedup();
        if row.unless.windows(2).any(|pair| pair[0].var == pair[1].var) {
            return false;
        }
    }
    fold_fixed(&mut row.sum, domains);
    if !row.sum.is_real(domains) {
        if row.relation == Relation::Below && row.sum.constant < i128::MAX {
            (row.sum.constant, row.relation) = (row.sum.constant + 1, Relation::AtMost);
        }
        if row.relation != Relation::Below {
            row.reduce();
        }
        exclude_an_end(row, domains);
    }
    let decided = row.decided(domains);
    if decided == Some(false) {
        *row = Row::clause(std::mem::take(&mut row.unless));
    }
    decided != Some(true)
}

/// A long sum of integers that differs from one end of its range just keeps away from that end. A short
/// one stays, since passes and tactics look for `x ≠ y`.
fn exclude_an_end(row: &mut Row, domains: &[Domain]) {
    if row.relation != Relation::Differ || row.sum.terms.len() < 3 {
        return;
    }
    let below_zero = match [true, false].map(|greatest| row.sum.end(greatest, domains)) {
        [Some(0), _] => row.sum.clone(),
        [_, Some(0)] => row.sum.clone().negated(),
        _ => return,
    };
    if let Ok(inequality) = Row::new(&row.unless, below_zero, Relation::Below, domains) {
        *row = inequality;
    }
}

/// A term that would overflow the constant stays.
fn fold_fixed(sum: &mut Linear, domains: &[Domain]) {
    let Linear { terms, constant } = sum;
    if terms.iter().all(|term| domains[term.0.0].fixed().is_none()) {
        return;
    }
    terms.retain(|&(var, weight)| {
        let value = domains[var.0].fixed();
        let total = value.and_then(|value| constant.checked_add(checked_product(value, weight)?));
        total.filter(|&total| total != i128::MIN).map(|total| *constant = total).is_none()
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::testing::{Maker, check_pass, linear, reduced_by};

    #[test]
    fn simplifying_keeps_every_solution() {
        check_pass("simplify", Maker::anything);
    }

    #[test]
    fn a_sum_that_differs_from_an_end_becomes_an_inequality() {
        let differing = |m: &mut Maker, constant| {
            let terms = (0..3).map(|_| (m.var(0, 1), 1)).collect::<Vec<_>>();
            m.require(linear(terms, constant), Relation::Differ);
        };
        check_pass("simplify", |m| {
            let constant = m.int(-3..=0);
            differing(m, constant);
            m.anything();
        });
        let relation = |constant| {
            reduced_by("simplify", Maker::make(0, |m| differing(m, constant))).rows[0].relation
        };
        assert_eq!(
            [0, -1, -3].map(relation),
            [Relation::AtMost, Relation::Differ, Relation::AtMost]
        );
    }
}
