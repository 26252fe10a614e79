//! Lists which item may follow which, and what that gives each aggregate. It must be the same on every leg.

use itertools::Itertools;

use super::piece::{Choices, Contributions, Lister, Piece, contributes_nothing};
use super::route::Route;

/// A place with more values than this for each place is not in a permutation.
const VALUES_PER_PLACE: usize = 2;

pub struct Arcs {
    /// The value that each node stands for. A path has one more node, the depot, at which it starts and ends.
    pub items: Vec<i128>,
    /// For each node, the nodes that may follow it, in ascending order.
    pub leaving: Vec<Vec<(usize, Contributions)>>,
    /// The nodes that may be last and first together, if a path has a rule on that.
    pub ends: Option<Vec<Vec<i128>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// All the stops are alike, and so are all the legs.
    Cycle,
    /// The first stop and the last may differ from the rest, and so may a leg between those two.
    Path,
}

impl Arcs {
    pub fn of(route: &Route) -> Option<Self> {
        if route.legs.is_empty() {
            return None;
        }
        let mut lister = Lister::new(&route.taken);
        let stop = |stop| lister.choices(stop, VALUES_PER_PLACE * route.stops.len());
        let stops: Vec<_> = route.stops.iter().map(stop).collect::<Option<_>>()?;
        // Each shape may spend all the ticks that the stops have left.
        let in_shape = |shape| Self::in_shape(route, &stops, shape, lister.clone());
        let cycle = route.is_closed().then(|| in_shape(Shape::Cycle));
        cycle.flatten().or_else(|| in_shape(Shape::Path))
    }

    fn in_shape(
        route: &Route,
        stops: &[Choices],
        shape: Shape,
        mut lister: Lister,
    ) -> Option<Self> {
        let count = stops.len();
        let items =
            stops.iter().flat_map(Choices::keys).map(|it| it[0]).sorted().dedup().collect_vec();
        let (inner, legs) = match shape {
            Shape::Cycle => (stops, &route.legs[..]),
            Shape::Path => (&stops[1..count - 1], &route.legs[..count - 1]),
        };
        let is_plain = |stop: &Choices| stop.len() == count && contributes_nothing(stop);
        if items.len() != count || !inner.iter().all(is_plain) {
            return None;
        }

        let node = |item: &i128| items.binary_search(item).expect("a stop has it");
        let mut leaving = vec![Vec::new(); count];
        for (arc, contributions) in common_arcs(legs, stops, &mut lister)? {
            leaving[node(&arc[0])].push((node(&arc[1]), contributions));
        }
        if shape == Shape::Path {
            for (last, contributions) in &stops[count - 1] {
                leaving[node(&last[0])].push((count, contributions.clone()));
            }
            leaving.push(
                stops[0]
                    .iter()
                    .map(|(first, contributions)| (node(&first[0]), contributions.clone()))
                    .collect(),
            );
        }
        let mut ends = None;
        if let Some(closing) = route.legs.get(legs.len()) {
            let pairs = lister.choices(closing, usize::MAX).filter(contributes_nothing)?;
            let nodes = |pair: &Vec<i128>| pair.iter().map(|item| node(item) as i128).collect();
            ends = Some(pairs.keys().map(nodes).collect());
        }
        Some(Self { items, leaving, ends })
    }
}

/// The arcs of the middle leg, if each other leg has the same among those that its `stops` allow.
fn common_arcs(legs: &[Piece], stops: &[Choices], lister: &mut Lister) -> Option<Choices> {
    let middle = &legs[legs.len() / 2];
    let arcs = lister.choices(middle, usize::MAX)?;
    for (leg, (from, to)) in legs.iter().zip(stops.iter().circular_tuple_windows()) {
        let is_allowed = |arc: &[i128]| from.contains_key(&arc[..1]) && to.contains_key(&arc[1..]);
        let expected = arcs.iter().filter(|(arc, _)| is_allowed(arc));
        if !leg.is_like(middle) && !lister.choices(leg, usize::MAX)?.iter().eq(expected) {
            return None;
        }
    }
    Some(arcs)
}
