//! From the item in each place to whether each item is chosen.
//!
//! A choice of 11 players is most plainly stated as 11 places whose items differ, perhaps in ascending
//! order. If the places are all alike, a flag for each item says the same, and in linear terms.

use itertools::Itertools;

use super::piece::{Choices, Lister, Piece, contributes_nothing};
use super::route::{Restated, Route};
use crate::flat::{Flat, Linear, Row, Var};
use crate::model::Domain;
use crate::presolve::postsolve::Step;

pub fn restate(route: &Route, flat: &mut Flat) -> Option<Restated> {
    // With no cost to bound, the few places are the smaller search.
    if !flat.has_objective() {
        return None;
    }
    let mut lister = Lister::new(&route.taken);
    let first = &route.stops[0];
    // Without a table that lists them, the items are plain numbers, whose bounds say more than flags.
    let items = lister.choices(first, first.flat.size())?;
    for stop in route.stops.iter().filter(|stop| !stop.is_like(first)) {
        lister.choices(stop, items.len()).filter(|others| *others == items)?;
    }
    let mut places = route.places();
    if !route.legs.is_empty() && !ascends(route, &items, &mut lister)? {
        places.reverse();
    }

    let flags =
        items.keys().map(|item| (flat.fresh("chosen", Domain::BOOLEAN), item[0])).collect_vec();
    let terms = flags.iter().map(|&(flag, _)| (flag, 1)).collect();
    let sum = Linear { terms, constant: -(places.len() as i128) };
    flat.rows.push(Row::equation(sum));
    let contributions = route.aggregates.iter().enumerate().map(|(at, aggregate)| {
        let given = flags.iter().zip(items.values());
        given
            .filter_map(|(&(flag, _), contributions)| {
                Some(if_chosen(flag, contributions[at]?, aggregate.neutral()))
            })
            .collect()
    });
    Some(Restated { contributions: contributions.collect(), step: Step::Chosen { flags, places } })
}

/// True if the legs say just that the items ascend, false if just that they descend, and else nothing.
fn ascends(route: &Route, items: &Choices, lister: &mut Lister) -> Option<bool> {
    let mut direction = |leg: &Piece| {
        let pairs = lister.choices(leg, usize::MAX).filter(contributes_nothing)?;
        let rises = pairs.keys().map(|pair| pair[0] < pair[1]).all_equal_value().ok()?;
        (2 * pairs.len() == items.len() * (items.len() - 1)).then_some(rises)
    };
    let first = &route.legs[0];
    let rises = direction(first).filter(|_| !route.is_closed())?;
    route
        .legs
        .iter()
        .all(|leg| leg.is_like(first) || direction(leg) == Some(rises))
        .then_some(rises)
}

fn if_chosen(flag: Var, contribution: i128, otherwise: i128) -> Linear {
    Linear {
        terms: Vec::from_iter(
            (contribution != otherwise).then_some((flag, contribution - otherwise)),
        ),
        constant: otherwise,
    }
}
