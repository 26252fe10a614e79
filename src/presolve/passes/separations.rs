//! The disjunctive form of a least distance (Balas, "Disjunctive programming", 1979).
//!
//! `|x - y| ≥ d` says that x comes well before y, or well after. With a flag for which, a solver can branch on
//! the order and learn about it, where the absolute value tells it nothing until x or y is nearly fixed.

use rustc_hash::FxHashMap;

use crate::flat::{Flat, Linear, Lit, Locks, Relation, Row, Var};
use crate::model::Domain;
use crate::model::error::Result;
use crate::presolve::pass::{Outcome, Workspace};
use crate::presolve::postsolve::Step;
use crate::propagation::Interval;

/// A distance within this is searched as well by its values.
const SMALL_RANGE: i128 = if cfg!(test) { 2 } else { 64 };

pub fn run(space: &mut Workspace) -> Outcome {
    let Workspace { flat, steps, .. } = space;
    if !flat.constraints.iter().any(|it| it.absolute_value().is_some()) {
        return Ok(false);
    }
    let (locks, before) = (Locks::of(flat), steps.len());
    let differences = flat.differences();
    for constraint in std::mem::take(&mut flat.constraints) {
        if let Some((gap, distance)) = constraint.absolute_value()
            && is_only_held_up(gap, distance, &locks, flat)
            && let Ok(gap) = spelt_out(gap, &differences)
            && let [Ok(one), Ok(other)] =
                [1, -1].map(|sign| Linear::from(distance).plus(&gap, sign))
        {
            let order = Lit::from(flat.fresh("order", Domain::BOOLEAN));
            for (unless, excess) in [(order, one), (!order, other)] {
                flat.rows.push(Row {
                    unless: vec![unless],
                    sum: excess,
                    relation: Relation::AtMost,
                });
            }
            steps.push(Step::Outcome(distance, constraint));
        } else {
            flat.constraints.push(constraint);
        }
    }
    Ok(steps.len() > before)
}

/// MiniZinc names `x - y` before it takes the absolute value, and the name would hide the order.
fn spelt_out(gap: &Linear, differences: &FxHashMap<Var, Vec<Linear>>) -> Result<Linear> {
    if let [(name, _)] = gap.terms[..]
        && let Some([difference]) = differences.get(&name).map(Vec::as_slice)
    {
        return gap.clone().replacing(name, difference);
    }
    Ok(gap.clone())
}

/// Whether a wide `distance` may always rise to its true value, and has one floor at most.
fn is_only_held_up(gap: &Linear, distance: Var, locks: &Locks, flat: &Flat) -> bool {
    let (room, lock) = (flat.domains[distance.0], locks.on(distance));
    let farthest = Interval::from(gap.range(&flat.domains)).magnitude();
    // One lock each way is the absolute value's own.
    lock.up == 1
        && lock.down <= 2
        && flat.objectives.iter().all(|objective| objective.weight(distance) == 0)
        && room.hi.is_none_or(|hi| hi >= farthest)
        && (room.real || (farthest > SMALL_RANGE && !gap.is_real(&flat.domains)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::Constraint;
    use crate::presolve::testing::check_pass;

    #[test]
    fn orders_keep_the_optimum() {
        check_pass("separations", |m| {
            m.variables(3);
            m.objectives();
            let (mut gap, floor, guards) = (m.sum(2, 2), m.sum(2, 1), m.guards());
            if m.chance(50) {
                let name = Linear::from(m.var(-3, 3));
                m.require(gap.minus(&name).unwrap(), Relation::Equal);
                gap = name;
            }
            let (lo, hi) = m.pick(&[(0, 9), (0, 9), (2, 9), (-1, 9), (0, 3)]);
            let result = m.var(lo, hi);
            let of = vec![gap.clone(), gap.negated()];
            m.flat.constraints.push(Constraint::Max { of, result });
            let sum = floor.plus(&result.into(), m.pick(&[-1, -1, -2, 1])).unwrap();
            m.require_unless(&guards, sum, Relation::AtMost);
            if m.chance(30) {
                m.row();
            }
        });
    }
}
