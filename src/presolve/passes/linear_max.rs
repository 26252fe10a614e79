//! The epigraph form (Boyd and Vandenberghe, "Convex optimization", 2004).
//!
//! A maximum that nothing else [locks](Locks) from falling need only be at least each of its sums. The
//! same goes for a real that an equation defines, and that may in turn free a maximum in the equation.

use crate::flat::{Constraint, Flat, Linear, Lock, Locks, Relation, Row, Var};
use crate::model::Domain;
use crate::presolve::pass::{Outcome, Workspace};
use crate::presolve::postsolve::Step;

/// How deeply maxima and equations may be nested in one another, for one run.
const MOST_LEVELS: usize = 8;

pub fn run(space: &mut Workspace) -> Outcome {
    let Workspace { flat, steps, .. } = space;
    let has_maxima =
        |flat: &Flat| flat.constraints.iter().any(|it| matches!(it, Constraint::Max { .. }));
    if !has_maxima(flat) {
        return Ok(false);
    }
    let (mut locks, before) = (Locks::of(flat), steps.len());
    for _ in 0..MOST_LEVELS {
        relax_maxima(flat, &mut locks, steps);
        if !(has_maxima(flat) && relax_equations(flat, &mut locks, steps)) {
            break;
        }
    }
    Ok(steps.len() > before)
}

fn relax_maxima(flat: &mut Flat, locks: &mut Locks, steps: &mut Vec<Step>) {
    // Relaxing a maximum can free those that it reads, which come before it.
    for constraint in std::mem::take(&mut flat.constraints).into_iter().rev() {
        if let Constraint::Max { result, .. } = &constraint
            && let Some(rows) = floors(&constraint, locks, flat)
        {
            locks.add_both(constraint.vars(), -1);
            rows.iter().for_each(|row| locks.add_row(row, 1));
            flat.rows.extend(rows);
            steps.push(Step::Outcome(*result, constraint.clone()));
        } else {
            flat.constraints.push(constraint);
        }
    }
    flat.constraints.reverse();
}

/// The rows that hold a maximum up, if it can always fall back on to the highest of them.
fn floors(maximum: &Constraint, locks: &Locks, flat: &Flat) -> Option<Vec<Row>> {
    let &Constraint::Max { ref of, result } = maximum else { return None };
    let room = flat.domains[result.0];
    let mut least = of.iter().map(|sum| sum.range(&flat.domains).lo).max()?;
    if maximum.absolute_value().is_some() {
        least = least.max(Some(0));
    }
    let can_fall_back =
        room.lo <= least && (room.real || of.iter().all(|sum| !sum.is_real(&flat.domains)));
    // The one lock is the maximum's own.
    if locks.on(result).down != 1 || !can_fall_back {
        return None;
    }
    let floor = |sum: &Linear| {
        let sum = sum.clone().minus(&result.into()).ok()?;
        Some(Row::at_most_zero(sum))
    };
    of.iter().map(floor).collect()
}

/// Says whether it turned any equation into an inequality.
fn relax_equations(flat: &mut Flat, locks: &mut Locks, steps: &mut Vec<Step>) -> bool {
    let (domains, before) = (&flat.domains, steps.len());
    let is_equation = |row: &&mut Row| row.relation == Relation::Equal && row.unless.is_empty();
    for row in flat.rows.iter_mut().rev().filter(is_equation) {
        for sum in [row.sum.clone(), row.sum.clone().negated()] {
            if let Some(step) = slack_taker(&sum, locks, domains) {
                locks.add_row(row, -1);
                (row.sum, row.relation) = (sum, Relation::AtMost);
                locks.add_row(row, 1);
                steps.push(step);
                break;
            }
        }
    }
    steps.len() > before
}

/// The step by which a real can always close the gap that `sum ≤ 0` leaves, at no cost.
fn slack_taker(sum: &Linear, locks: &Locks, domains: &[Domain]) -> Option<Step> {
    // The one lock is the equation's own.
    let is_free = |&&(var, weight): &&(Var, i128)| {
        let Lock { down, up } = locks.on(var);
        domains[var.0].real && if weight < 0 { down == 1 } else { up == 1 }
    };
    let &(var, weight) = sum.terms.iter().rfind(is_free)?;
    let rest = sum.clone().plus(&var.into(), -weight).ok()?;
    let end = if weight < 0 { domains[var.0].lo } else { domains[var.0].hi };
    let has_room = match end {
        Some(end) => rest.end(false, domains)?.checked_add(end.checked_mul(weight)?)? >= 0,
        None => true,
    };
    has_room.then(|| Step::Quotient(var, rest, -weight))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::flatten;
    use crate::model::{Model, max};
    use crate::presolve::testing::{check_pass, reduced_by};

    #[test]
    fn maxima_are_freed_through_equations_of_reals() {
        let mut m = Model::new();
        let place = m.real("place", 0..=100);
        let times = [(10, 3), (90, 7)].map(|(home, speed)| {
            let time = m.real("time", 0..=100);
            m.require((time * speed).eq((place - home).abs()));
            time
        });
        m.minimize(max(times));
        assert_eq!(reduced_by("linear-max", flatten(&m).unwrap()).constraints, []);
    }

    /// MiniZinc writes the end of a half-open range so.
    #[test]
    fn a_bound_that_is_written_as_a_row_is_no_lock() {
        let mut m = Model::new();
        let [place, early, late, worst] =
            ["place", "early", "late", "worst"].map(|it| m.real(it, ..));
        m.require((early * 3).eq((place - 10).abs()) & early.ge(0));
        m.require((late * 7).eq((place - 90).abs()) & late.ge(0));
        m.require(worst.eq(max([early, late])) & worst.ge(0));
        m.minimize(worst);
        assert_eq!(reduced_by("linear-max", flatten(&m).unwrap()).constraints, []);
    }

    #[test]
    fn relaxed_maxima_keep_the_optimum() {
        check_pass("linear-max", |maker| {
            maker.variables(2);
            for _ in 0..2 {
                let (one, lo) = (maker.sum(2, 1), maker.pick(&[-4, 0, 1]));
                let others = [maker.sum(2, 1), one.clone().negated()];
                let of = vec![one, others[maker.pick(&[0, 1])].clone()];
                let result = maker.var(lo, 4);
                maker.flat.constraints.push(Constraint::Max { of, result });
            }
            maker.row();
            maker.objectives();
        });
    }
}
