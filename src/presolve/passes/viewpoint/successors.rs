//! From the item in each place to the item that follows each item.
//!
//! A tour is most plainly stated as a permutation `x`, with a cost or a rule for each `x[i]` and `x[i + 1]`.
//! If those are all alike, only the arcs matter, and a `circuit` of successors says the same.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::aggregate::Aggregate;
use super::arcs::Arcs;
use super::piece::Contributions;
use super::route::{Restated, Route};
use crate::flat::{Constraint, Flat, Linear, Var};
use crate::model::Domain;
use crate::presolve::postsolve::Step;

pub fn restate(route: &Route, flat: &mut Flat) -> Option<Restated> {
    let arcs = Arcs::of(route)?;
    let (next, contributions) = state_circuit(flat, &arcs, &route.aggregates);
    if let Some(pairs) = arcs.ends {
        restrict_ends(flat, &next, pairs);
    }
    Some(Restated {
        contributions,
        step: Step::Walk { next, items: arcs.items, places: route.places() },
    })
}

/// Returns each node's successor, and for each aggregate what each node's arc gives it.
fn state_circuit(
    flat: &mut Flat,
    arcs: &Arcs,
    aggregates: &[Aggregate],
) -> (Vec<Var>, Vec<Vec<Linear>>) {
    let nodes = arcs.leaving.len();
    let (mut next, mut arc_contributions) = (Vec::new(), vec![Vec::new(); aggregates.len()]);
    for leaving in &arcs.leaving {
        let var = flat.fresh("next", Domain::integers(0, nodes as i128 - 1));
        let values = leaving.iter().map(|&(head, _)| head as i128).collect();
        flat.constraints.push(Constraint::Member { var, values, holds: None });
        next.push(var);
        // An objective and a bound on it then read the same variables.
        let mut looked_up = FxHashMap::default();
        for (place, aggregate) in aggregates.iter().enumerate() {
            let contribution =
                |contributions: &Contributions| contributions[place].unwrap_or(aggregate.neutral());
            // An arc that is not allowed repeats another's contribution, which keeps the range tight.
            let mut by_head =
                vec![
                    leaving.first().map_or(0, |(_, contributions)| contribution(contributions));
                    nodes
                ];
            leaving
                .iter()
                .for_each(|(head, contributions)| by_head[*head] = contribution(contributions));
            let result = looked_up.entry(by_head).or_insert_with_key(|it| look_up(flat, it, var));
            arc_contributions[place].push((*result).into());
        }
    }
    flat.constraints.push(Constraint::Circuit(next.clone()));
    (next, arc_contributions)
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
