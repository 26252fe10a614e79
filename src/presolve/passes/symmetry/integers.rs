//! Integers that can trade places, such as k picks of which only the sum matters, may as well ascend.

use itertools::Itertools;

use super::groups::Groups;
use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};
use crate::model::Domain;

/// So many variables may be in no group, such as a least and a greatest. Among more, an order on the few
/// that are alike would hide an assignment or a sequence from the tactics.
const MOST_OTHERS: usize = 3;

/// Says whether there were any.
pub fn put_in_order(flat: &mut Flat) -> bool {
    let Some(groups) = lookalikes(flat).and_then(|alike| Groups::find(flat, &[alike])) else {
        return false;
    };
    let mentioned = flat.mentions().into_iter().filter(|&count| count > 0).count();
    if mentioned > groups.count() * groups.orbits.len() + MOST_OTHERS {
        return false;
    }
    let integers = &groups.orbits[0];
    let is_one = |var: Var| integers.binary_search(&var).is_ok();
    let before = flat.rows.len() + flat.constraints.len();
    flat.rows.retain(|row| {
        let says_two_differ =
            row.relation == Relation::Differ && row.unless.is_empty() && row.sum.constant == 0;
        !(says_two_differ
            && row.sum.as_difference().is_some_and(|pair| pair.into_iter().all(is_one)))
    });
    flat.constraints.retain(|constraint| {
        let Constraint::AllDifferent(sums) = constraint else { return true };
        !sums.iter().map(Linear::as_var).sorted().eq(integers.iter().copied().map(Some))
    });
    // If two must differ then so must any two, and a strict order says it all.
    let gap = i128::from(flat.rows.len() + flat.constraints.len() < before);
    for (&one, &next) in integers.iter().tuple_windows() {
        flat.rows
            .push(Row::at_most_zero(Linear { terms: vec![(one, 1), (next, -1)], constant: gap }));
    }
    true
}

/// The model's first integer that is no Boolean, and the two or more others that look the same at a glance.
fn lookalikes(flat: &Flat) -> Option<Vec<Var>> {
    let mentions = flat.mentions();
    let looks = |var: Var| {
        let price = flat.objectives.first().map(|objective| objective.weight(var));
        (flat.domains[var.0], mentions[var.0], price)
    };
    let is_number = |domain: Domain| !domain.real && !domain.suits_literal();
    let first = flat.vars().find(|var| mentions[var.0] > 0 && is_number(flat.domains[var.0]))?;
    let alike = flat.vars().filter(|&var| looks(var) == looks(first)).collect_vec();
    (alike.len() > 2).then_some(alike)
}
