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
const MOST_PARTNERS: usize = 6;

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
    for ([kept, dropped], sum) in mergers(flat, &fixings, |_| Vec::new()) {
        (merged[kept.row], merged[dropped.row]) = (true, true);
        flat.rows.push(Row::equation(sum));
    }
    Ok(drop_marked(&mut flat.rows, &merged) | lift_through_clauses(flat, &fixings))
}

/// MiniZinc gives each equation of an if-then-else a flag of its own, which the condition implies. The
/// lifted equation is then added, and says whether each branch's sum is zero.
fn lift_through_clauses(flat: &mut Flat, fixings: &Fixings) -> bool {
    if !flat.rows.iter().any(|row| row.equation_guard().is_some()) {
        return false;
    }
    // For each literal, those that hold if it does.
    let mut consequences = FxHashMap::<Lit, Vec<Lit>>::default();
    for row in flat.rows.iter().filter(|row| row.constant() == Some(false)) {
        if let [one, other] = row.unless[..] {
            consequences.entry(!one).or_default().push(other);
            consequences.entry(!other).or_default().push(one);
        }
    }
    let after =
        |lit: Lit| consequences.get(&lit).into_iter().flatten().copied().take(MOST_PARTNERS);
    let weaker_guards =
        |row: &Row| after(row.unless[0]).flat_map(|lit| after(lit).chain([lit])).collect();

    let mut is_zero_unless = FxHashMap::default();
    for (branches, sum) in mergers(flat, fixings, weaker_guards) {
        // Each sum is then zero only in its own case.
        if exclude_each_other(branches, flat) {
            is_zero_unless.extend(branches.map(|it| (flat.rows[it.row].sum.clone(), it.guard)));
            flat.rows.push(Row::equation(sum));
        }
    }
    for row in flat.rows.iter_mut().filter(|row| !row.unless.is_empty()) {
        let holds = match (row.relation, is_zero_unless.get(&row.sum)) {
            (Relation::Equal, Some(&guard)) => !guard,
            (Relation::Differ, Some(&guard)) => guard,
            _ => continue,
        };
        *row = Row::clause([&row.unless[..], &[holds]].concat());
    }
    !is_zero_unless.is_empty()
}

fn exclude_each_other(branches: [Branch; 2], flat: &Flat) -> bool {
    let [one, other] = branches.map(|branch| &flat.rows[branch.row].sum);
    let mut gaps = [1, -1].into_iter().flat_map(|sign| one.clone().plus(other, sign));
    gaps.any(|gap| !gap.range(&flat.domains).contains(0))
}

/// Pairs of branches, each with the one equation that covers both. An equation also holds unless any of its
/// `weaker_guards` does.
fn mergers(
    flat: &Flat,
    fixings: &Fixings,
    weaker_guards: impl Fn(&Row) -> Vec<Lit>,
) -> Vec<([Branch; 2], Linear)> {
    // For a guard and a variable, the latest equation that has both.
    let mut latest = FxHashMap::<(Lit, Var), usize>::default();
    let (mut is_merged, mut mergers) = (vec![false; flat.rows.len()], Vec::new());
    for (place, row) in flat.rows.iter().enumerate() {
        let Some(own) = row.equation_guard() else { continue };
        let guards = [vec![own], weaker_guards(row)].concat();
        let keys =
            || guards.iter().copied().cartesian_product(row.sum.terms.iter().map(|term| term.0));
        let others = keys().filter_map(|(guard, var)| Some((*latest.get(&(!guard, var))?, guard)));
        let others = others.filter(|&(other, _)| !is_merged[other]).unique().take(MOST_PARTNERS);
        let merger = others.into_iter().find_map(|(other, guard)| {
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
            None => latest.extend(keys().map(|key| (key, place))),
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
    fn branches_behind_flags_of_their_own_keep_every_solution() {
        check_pass("lift", |m| {
            let (before, after) = (m.var(0, 2), m.var(0, 3));
            let condition = Lit { var: m.var(0, 1), positive: m.chance(50) };
            if m.chance(50) {
                let guard = m.pick(&[condition, !condition]);
                m.require_unless(&[guard], before.into(), Relation::AtMost);
            }
            let other_case = m.pick(&[!condition, !condition, !condition, condition]);
            for mut cause in [condition, other_case] {
                for _ in 0..m.pick(&[0, 1, 1, 2]) {
                    let flag = Lit { var: m.var(0, 1), positive: m.chance(70) };
                    m.flat.rows.push(Row::clause(vec![!cause, flag]));
                    cause = flag;
                }
                let terms = vec![
                    (before, m.pick(&[-1, -1, 0])),
                    (after, 1),
                    (condition.var, m.pick(&[0, 0, 0, 1])),
                ];
                let step = linear(terms, m.int(-2..=0)).times(m.pick(&[1, -1])).unwrap();
                m.require_unless(&[!cause], step.clone(), Relation::Equal);
                if m.chance(70) {
                    m.require_unless(&[cause], step, Relation::Differ);
                }
            }
            m.objectives();
        });
    }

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
