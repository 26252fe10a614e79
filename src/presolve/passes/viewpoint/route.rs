//! Finds places whose items all differ, and the stops and legs that hold all their other requirements.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use itertools::Itertools;

use super::aggregate::{Aggregate, aggregates, is_aggregate};
use super::piece::Piece;
use crate::flat::{Flat, Linear, Requirement, Var};
use crate::presolve::postsolve::Step;
use crate::propagation::agents::{Agents, all_different, sharing_helpers};

/// With fewer, a sum over the legs is as short as a leg's own rows. With more, listing the arcs can take
/// longer than a search of the model as it is.
const PLACES: RangeInclusive<usize> = 5..=150;

pub struct Route {
    /// For each place in order, what concerns it alone.
    pub stops: Vec<Piece>,
    /// Each stop with the next one, and what ties them, unless nothing ties any. The last may lead back to
    /// the first stop.
    pub legs: Vec<Piece>,
    pub aggregates: Vec<Aggregate>,
    /// The values that no place may take.
    pub taken: Vec<i128>,
}

/// A route in new variables, which are in the model already.
pub struct Restated {
    /// For each aggregate, what it is to read in place of the route.
    pub contributions: Vec<Vec<Linear>>,
    /// It gives the places their items.
    pub step: Step,
}

impl Route {
    pub fn of(flat: &Flat) -> Option<Self> {
        let (sums, requirements) = all_different(flat)?;
        let (constants, open): (Vec<_>, Vec<_>) = sums.iter().partition(|it| it.terms.is_empty());
        let places: Vec<Var> = open.into_iter().map(Linear::as_var).collect::<Option<_>>()?;
        if !PLACES.contains(&places.len()) {
            return None;
        }
        let long = places.len() - 1;
        let requirements =
            requirements.into_iter().filter(|&it| !is_aggregate(it, long)).collect_vec();
        let variables = places.iter().map(|&place| vec![place]);
        let owners = Agents::new(flat, variables, requirements.clone(), None)?.owners;
        let ties = ties(&owners, &requirements)?;
        let pairs = ties.keys().filter(|[one, other]| one != other).collect_vec();
        let (order, aggregates) = (line_up(places.len(), &pairs)?, aggregates(flat, long)?);

        let among = |pairs: &[[usize; 2]]| {
            pairs.iter().filter_map(|pair| ties.get(pair)).flatten().copied().collect_vec()
        };
        let stop = |&at: &usize| {
            Piece::new(flat, &[places[at]], &among(&[[at, at]]), &aggregates, |_| true)
        };
        let leg = |(&from, &to): (&usize, &usize)| {
            let requirements = among(&[[from, from], [to, to], [from.min(to), from.max(to)]]);
            let is_own = |var: Var| owners[var.0].is_none();
            Piece::new(flat, &[places[from], places[to]], &requirements, &aggregates, is_own)
        };
        let neighbours = order.iter().circular_tuple_windows().take(pairs.len());
        let legs = neighbours.map(leg).collect::<Option<_>>()?;
        let stops = order.iter().map(stop).collect::<Option<_>>()?;
        let taken = constants.iter().map(|sum| sum.constant).collect();
        Some(Self { stops, legs, aggregates, taken })
            .filter(|route| route.holds_what_aggregates_read(flat))
    }

    /// The variables of the places, in order.
    pub fn places(&self) -> Vec<Var> {
        self.stops.iter().map(|stop| stop.vars[stop.places[0].0]).collect()
    }

    pub fn is_closed(&self) -> bool {
        self.legs.len() == self.stops.len()
    }

    /// An aggregate must read the route only through the pieces' shares: not in a guard, for one, nor in an item
    /// of a maximum that spans two pieces.
    fn holds_what_aggregates_read(&self, flat: &Flat) -> bool {
        let inside: BTreeSet<_> =
            self.stops.iter().chain(&self.legs).flat_map(|piece| &piece.vars).collect();
        self.aggregates.iter().enumerate().all(|(at, aggregate)| {
            let shares = self.stops.iter().chain(&self.legs).flat_map(|piece| &piece.shares[at]);
            let shared: usize = shares.map(|sum| sum.terms.len()).sum();
            aggregate.vars(flat).iter().filter(|var| inside.contains(var)).count() == shared
        })
    }
}

/// The requirements that tie each pair of stops, with those of their helper variables; a stop's own are under
/// the pair of it and itself. Nothing if some tie more stops, or give a stop a helper that it does not own.
fn ties<'a>(
    owners: &[Option<usize>],
    requirements: &[Requirement<'a>],
) -> Option<BTreeMap<[usize; 2], Vec<Requirement<'a>>>> {
    let scopes = requirements.iter().map(|it| it.vars().collect_vec()).collect_vec();
    let has_no_helper = |&at: &usize| scopes[at].iter().all(|var| owners[var.0].is_some());
    let alone = (0..scopes.len()).filter(has_no_helper).map(|at| vec![at]);
    let mut ties = BTreeMap::<_, Vec<_>>::new();
    for group in sharing_helpers(owners, &scopes).into_iter().chain(alone) {
        let vars = group.iter().flat_map(|&at| &scopes[at]);
        let pair = match vars.filter_map(|var| owners[var.0]).sorted().dedup().collect_vec()[..] {
            [] => continue,
            [only] if has_no_helper(&group[0]) => [only, only],
            [one, other] => [one, other],
            _ => return None,
        };
        ties.entry(pair).or_default().extend(group.iter().map(|&at| requirements[at]));
    }
    Some(ties)
}

/// The places in the order of the one path or cycle that the `pairs` make through them all, if there are any.
fn line_up(count: usize, pairs: &[&[usize; 2]]) -> Option<Vec<usize>> {
    if pairs.is_empty() {
        return Some((0..count).collect());
    }
    let mut neighbours = vec![Vec::new(); count];
    for &&[one, other] in pairs {
        neighbours[one].push(other);
        neighbours[other].push(one);
    }
    if neighbours.iter().any(|those| those.len() > 2) {
        return None;
    }
    let mut order = vec![neighbours.iter().position(|those| those.len() == 1).unwrap_or(0)];
    while let Some(&next) = neighbours[*order.last()?].iter().find(|it| !order.contains(it)) {
        order.push(next);
    }
    (order.len() == count).then_some(order)
}
