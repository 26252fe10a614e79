//! Lifting (Padberg, "On the facial structure of set packing polyhedra", 1973) for an if-then-else.
//!
//! A literal may choose between two equations that differ only by a constant in one of the two cases.
//! The literal, weighted by that constant, then extends one equation to both cases. A fixed charge
//! `if x > 0 then 60 + 3x else 0` so becomes `3x + 60b`, of which a relaxation misses nothing.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::flat::{Flat, Linear, Lit, Relation, Row, Var};
use crate::presolve::pass::{Outcome, Workspace, drop_marked};

/// An equation is compared with so many others, which keeps the time in step with the model.
const MOST_PARTNERS: usize = 3;

/// The values that variables have unless a literal holds.
type Fixings = FxHashMap<(Lit, Var), i128>;

pub fn run(work: &mut Workspace) -> Outcome {
    let flat = &mut work.flat;
    let fixings: Fixings = flat.rows.iter().filter_map(|row| fixing(row, flat)).collect();
    // For a guard and a variable, the latest equation that has both.
    let mut branches = FxHashMap::<(Lit, Var), usize>::default();
    let (mut merged, mut lifted) = (vec![false; flat.rows.len()], Vec::new());
    for (place, row) in flat.rows.iter().enumerate() {
        let (&[guard], Relation::Equal) = (&row.unless[..], row.relation) else { continue };
        let others = row.sum.vars().filter_map(|var| branches.get(&(!guard, var)).copied());
        let merger =
            others.filter(|&other| !merged[other]).unique().take(MOST_PARTNERS).find_map(|other| {
                let [one, two] = [&flat.rows[other], row];
                Some((
                    other,
                    extended(one, two, &fixings).or_else(|| extended(two, one, &fixings))?,
                ))
            });
        match merger {
            Some((other, sum)) => {
                (merged[place], merged[other]) = (true, true);
                lifted.push(Row { unless: Vec::new(), sum, relation: Relation::Equal });
            }
            None => branches.extend(row.sum.vars().map(|var| ((guard, var), place))),
        }
    }
    let changed = drop_marked(&mut flat.rows, &merged);
    flat.rows.extend(lifted);
    Ok(changed)
}

/// What a row says if it holds a variable at one end of its range, unless a literal holds.
fn fixing(row: &Row, flat: &Flat) -> Option<((Lit, Var), i128)> {
    let (&[guard], &[(var, weight @ (1 | -1))]) = (&row.unless[..], &row.sum.terms[..]) else {
        return None;
    };
    let is_at_an_end =
        row.relation == Relation::AtMost && row.sum.end(false, &flat.domains) == Some(0);
    is_at_an_end.then(|| ((guard, var), row.rhs() * weight))
}

/// The equation of `kept`, extended to where its guard holds and so `dropped` applies.
fn extended(kept: &Row, dropped: &Row, fixings: &Fixings) -> Option<Linear> {
    let guard = kept.unless[0];
    [1, -1].into_iter().find_map(|sign| {
        let difference = kept.sum.clone().plus(&dropped.sum, sign).ok()?;
        let mut offset = difference.constant;
        for &(var, weight) in &difference.terms {
            offset = offset.checked_add(weight.checked_mul(*fixings.get(&(!guard, var))?)?)?;
        }
        kept.sum.clone().plus(&guard.into(), offset.checked_neg()?).ok()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::testing::check_pass;

    #[test]
    fn one_equation_for_two_keeps_every_solution() {
        check_pass("lift", |m| {
            let (amount, cost, other) = (m.var(0, 2), m.var(-4, 4), m.var(0, 2));
            let is_used = Lit { var: m.var(0, 1), positive: m.chance(50) };
            let end = m.pick(&[(1, 0), (1, 0), (-1, 2), (1, -1)]);
            let guard = m.pick(&[is_used, !is_used]);
            m.flat
                .require(
                    &[guard],
                    Linear::new(vec![(amount, end.0)], end.1).unwrap(),
                    Relation::AtMost,
                )
                .unwrap();
            for guard in [is_used, !is_used] {
                let terms =
                    vec![(cost, 1), (amount, m.int(-1..=1)), (other, m.pick(&[0, 0, 0, 1]))];
                let branch =
                    Linear::new(terms, m.int(-2..=2)).unwrap().times(m.pick(&[1, -1])).unwrap();
                m.flat.require(&[guard], branch, Relation::Equal).unwrap();
            }
            m.objectives();
        });
    }
}
