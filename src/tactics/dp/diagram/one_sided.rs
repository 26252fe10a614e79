//! Equations that can be read as inequalities, so that their states can dominate each other.
//!
//! In `t' = t + d` with `t' ≤ 9`, nothing gains from a greater `t'`. So `t' ≥ t + d` will do, if the
//! layer of `t'` takes its least value. Then nothing gains from a greater `t`, and so on up the chain.

use std::borrow::Cow;

use crate::flat::{Flat, Lists, Locks, Relation, Row, Var};
use crate::tactics::dp::span::End;

/// The model's rows, and for each variable the end that it must keep to for its equations to hold.
pub fn relax<'a>(
    flat: &'a Flat,
    order: &[Var],
    depths: &[usize],
) -> (Vec<Cow<'a, Row>>, Vec<Option<End>>) {
    let mut rows: Vec<_> = flat.rows.iter().map(Cow::Borrowed).collect();
    let mut ends = vec![None; order.len()];
    let equations = flat.rows.iter().enumerate().filter(|(_, row)| row.relation == Relation::Equal);
    let last_var = |row: &Row| row.vars().max_by_key(|var| depths[var.0]);
    let definitions =
        Lists::new(order.len(), equations.filter_map(|(at, row)| Some((last_var(row)?.0, at))));
    let mut locks = Locks::of(flat);
    for &var in order.iter().rev() {
        let places = definitions.of(var.0);
        let equations: Vec<_> = places.iter().map(|&at| &flat.rows[at]).collect();
        let Some(end) = favoured_end(var, &equations, &locks, flat) else { continue };
        for (&at, equation) in places.iter().zip(equations) {
            let is_floor = equation.sum.weight(var) < 0;
            let sum = equation.sum.clone();
            let sum = if is_floor == (end == End::Least) { sum } else { sum.negated() };
            let inequality =
                Row { unless: equation.unless.clone(), sum, relation: Relation::AtMost };
            locks.add_row(equation, -1);
            locks.add_row(&inequality, 1);
            rows[at] = Cow::Owned(inequality);
        }
        ends[var.0] = Some(end);
    }
    (rows, ends)
}

/// The end from which only its `equations` keep `var`, if at most one of them applies at a time.
fn favoured_end(var: Var, equations: &[&Row], locks: &Locks, flat: &Flat) -> Option<End> {
    match equations {
        [_] => {}
        [one, other] if one.unless.iter().any(|&guard| other.unless.contains(&!guard)) => {}
        _ => return None,
    }
    let (lock, domain) = (locks.on(var), flat.domains[var.0]);
    let own_locks = equations.len() as i32;
    let (mut may_fall, mut may_rise) = (lock.down == own_locks, lock.up == own_locks);
    for Row { unless, sum, .. } in equations {
        if unless.iter().any(|guard| guard.var == var) {
            return None;
        }
        // The domain's end must not be what stops it either.
        let given = sum.solved_for(var)?.range(&flat.domains);
        may_fall &= given.lo >= domain.lo;
        may_rise &= given.hi <= domain.hi;
    }
    if may_fall { Some(End::Least) } else { may_rise.then_some(End::Greatest) }
}
