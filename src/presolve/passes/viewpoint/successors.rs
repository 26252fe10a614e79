//! A change of viewpoint, from the item in each place to the item that follows each item (Smith,
//! "Modelling", in the Handbook of Constraint Programming, 2006).
//!
//! A tour is most plainly stated as a permutation `x`, with a cost or a rule for each `x[i]` and `x[i + 1]`.
//! A solver then learns about each arc anew in every place, and the linear relaxation says nothing. If the
//! places are all alike, only the arcs matter, and a `circuit` of successors says the same.

mod arcs;
mod route;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::flat::{Constraint, Flat, Linear, Var};
use crate::model::Domain;
use crate::presolve::pass::{Outcome, Workspace};
use crate::presolve::postsolve::Step;
use crate::propagation::Conflict;
use arcs::{Arcs, Gifts};
use route::{Route, Tally};

pub fn run(work: &mut Workspace) -> Outcome {
    // With nothing to optimise, a model's own search is what its author counts on.
    if !work.flat.has_objective() && !work.flat.search.is_empty() {
        return Ok(false);
    }
    let Some(route) = Route::of(&work.flat) else { return Ok(false) };
    let Some(arcs) = Arcs::of(&route) else { return Ok(false) };
    if arcs.leaving.iter().any(Vec::is_empty) {
        return Err(Conflict);
    }
    let flat = &mut work.flat;
    let mut is_replaced = vec![false; flat.domains.len()];
    route.legs.iter().flat_map(|leg| &leg.vars).for_each(|var| is_replaced[var.0] = true);

    let (next, tally_vars) = state_circuit(flat, &arcs, &route.tallies);
    if let Some(pairs) = arcs.ends {
        restrict_ends(flat, &next, pairs);
    }
    let is_replaced = |var: Var| is_replaced.get(var.0) == Some(&true);
    for (tally, vars) in route.tallies.iter().zip(tally_vars) {
        tally.replace(flat, is_replaced, vars);
    }
    flat.rows.retain(|row| !row.vars().any(is_replaced));
    flat.constraints.retain(|constraint| !constraint.vars().into_iter().any(is_replaced));
    flat.vars().filter(|&var| is_replaced(var)).for_each(|var| work.retire(var));

    let places = route.stops.iter().map(|stop| stop.vars[stop.places[0].0]).collect();
    for leg in route.legs {
        work.steps.push(Step::Complete { vars: leg.vars, part: leg.flat, given: leg.places });
    }
    work.steps.push(Step::Walk { next, items: arcs.items, places });
    Ok(true)
}

/// Returns each node's successor, and for each tally what each node's arc gives it.
fn state_circuit(flat: &mut Flat, arcs: &Arcs, tallies: &[Tally]) -> (Vec<Var>, Vec<Vec<Var>>) {
    let nodes = arcs.leaving.len();
    let (mut next, mut tally_vars) = (Vec::new(), vec![Vec::new(); tallies.len()]);
    for leaving in &arcs.leaving {
        let var = flat.fresh("next", Domain::integers(0, nodes as i128 - 1));
        let values = leaving.iter().map(|&(head, _)| head as i128).collect();
        flat.constraints.push(Constraint::Member { var, values, holds: None });
        next.push(var);
        // An objective and a bound on it then read the same variables.
        let mut looked_up = FxHashMap::default();
        for (place, tally) in tallies.iter().enumerate() {
            let gift = |gifts: &Gifts| gifts[place].unwrap_or(tally.neutral());
            // An arc that is not allowed repeats another's gift, which keeps the range tight.
            let mut by_head = vec![gift(&leaving[0].1); nodes];
            leaving.iter().for_each(|(head, gifts)| by_head[*head] = gift(gifts));
            let result = looked_up.entry(by_head).or_insert_with_key(|it| look_up(flat, it, var));
            tally_vars[place].push(*result);
        }
    }
    flat.constraints.push(Constraint::Circuit(next.clone()));
    (next, tally_vars)
}

/// Holds the nodes before and after the depot to the `pairs`.
fn restrict_ends(flat: &mut Flat, next: &[Var], pairs: Vec<Vec<i128>>) {
    let (&first, others) = next.split_last().expect("the depot is the last node");
    let depot = others.len() as i128;
    let last = flat.fresh("last", Domain::integers(0, depot - 1));
    let result = flat.fresh("depot", Domain::integers(depot, depot));
    let items = others.iter().copied().map(Linear::from).collect();
    flat.constraints.push(Constraint::Element { index: last, items, result });
    flat.constraints.push(Constraint::Table { vars: vec![last, first], rows: pairs });
}

fn look_up(flat: &mut Flat, values: &[i128], index: Var) -> Var {
    let (&lo, &hi) = values.iter().minmax().into_option().expect("there are nodes");
    let result = flat.fresh("arc", Domain::integers(lo, hi));
    let items = values.iter().copied().map(Linear::from).collect();
    flat.constraints.push(Constraint::Element { index, items, result });
    result
}

#[cfg(test)]
mod tests;
