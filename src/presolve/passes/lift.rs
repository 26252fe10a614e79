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

/// An equation that holds unless the `guard` does.
#[derive(Clone, Copy)]
struct Branch {
    /// Its place among the rows.
    row: usize,
    guard: Lit,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let flat = &mut space.flat;
    let mut fixings: Fixings = flat.rows.iter().filter_map(|row| fixing(row, flat)).collect();
    // A branch may read its own guard.
    let own_guards = flat
        .rows
        .iter()
        .filter_map(|row| row.equation_guard().filter(|it| row.sum.weight(it.var) != 0));
    for lit in own_guards.flat_map(|guard| [guard, !guard]) {
        fixings.insert((lit, lit.var), (!lit.positive).into());
    }
    let mut merged = vec![false; flat.rows.len()];
    for ([kept, dropped], sum) in mergers(flat, &fixings) {
        (merged[kept.row], merged[dropped.row]) = (true, true);
        flat.rows.push(Row::equation(sum));
    }
    Ok(drop_marked(&mut flat.rows, &merged))
}

/// Pairs of branches, each with the one equation that covers both.
fn mergers(flat: &Flat, fixings: &Fixings) -> Vec<([Branch; 2], Linear)> {
    // For a guard and a variable, the latest equation that has both.
    let mut latest = FxHashMap::<(Lit, Var), usize>::default();
    let (mut is_merged, mut mergers) = (vec![false; flat.rows.len()], Vec::new());
    for (place, row) in flat.rows.iter().enumerate() {
        let Some(guard) = row.equation_guard() else { continue };
        let others = row.sum.vars().filter_map(|var| latest.get(&(!guard, var)).copied());
        let mut others = others.filter(|&other| !is_merged[other]).unique().take(MOST_PARTNERS);
        let merger = others.find_map(|other| {
            let [one, two] = [Branch { row: other, guard: !guard }, Branch { row: place, guard }];
            [[one, two], [two, one]]
                .into_iter()
                .find_map(|pair| Some((pair, extended(pair, flat, fixings)?)))
        });
        match merger {
            Some(merger) => {
                merger.0.iter().for_each(|branch| is_merged[branch.row] = true);
                mergers.push(merger);
            }
            None => latest.extend(row.sum.vars().map(|var| ((guard, var), place))),
        }
    }
    mergers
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
fn extended([kept, dropped]: [Branch; 2], flat: &Flat, fixings: &Fixings) -> Option<Linear> {
    let (guard, kept, dropped) = (kept.guard, &flat.rows[kept.row], &flat.rows[dropped.row]);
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
    use crate::presolve::testing::{check_pass, linear};

    #[test]
    fn one_equation_for_two_keeps_every_solution() {
        check_pass("lift", |m| {
            let (amount, cost, other) = (m.var(0, 2), m.var(-4, 4), m.var(0, 2));
            let is_used = Lit { var: m.var(0, 1), positive: m.chance(50) };
            let end = m.pick(&[(1, 0), (1, 0), (-1, 2), (1, -1)]);
            let guard = m.pick(&[is_used, !is_used]);
            m.require_unless(&[guard], linear([(amount, end.0)], end.1), Relation::AtMost);
            for guard in [is_used, !is_used] {
                let extra = (m.pick(&[other, is_used.var]), m.pick(&[0, 0, 1, 2]));
                let terms = vec![(cost, 1), (amount, m.int(-1..=1)), extra];
                let branch = linear(terms, m.int(-2..=2)).times(m.pick(&[1, -1])).unwrap();
                m.require_unless(&[guard], branch, Relation::Equal);
            }
            m.objectives();
        });
    }
}
