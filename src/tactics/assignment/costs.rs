//! What each value costs each agent, and the solution that an assignment stands for.

use itertools::Either;
use rustc_hash::FxHashMap;

use super::paths::{Edge, Matching};
use super::structure::Structure;
use crate::flat::{Constraint, Flat, Linear, Requirement, Values};
use crate::model::Rational;
use crate::propagation::agents::TICKS_PER_VALUE;
use crate::propagation::{Enumerator, SubModel};
use crate::tactics::ObjectiveBounds;

/// About 70 MB.
const MOST_EDGES: usize = 4_000_000;

pub struct Costs<'a> {
    flat: &'a Flat,
    pub structure: Structure<'a>,
    enumerator: Enumerator<'a>,
    /// The objective's terms that each agent decides, and the rest of it.
    prices: Vec<Linear>,
    rest: Linear,
    /// A value with room for several agents has several places: this is the first.
    first_place: FxHashMap<i128, usize>,
    value_of_place: Vec<i128>,
}

impl<'a> Costs<'a> {
    /// Nothing unless there are agents, which bear on the objective or are all there is.
    pub fn find(flat: &'a Flat, bounds: &ObjectiveBounds) -> Option<Self> {
        let structure = Structure::of(flat, bounds.ceiling())?;
        let (mut prices, mut rest) = structure.agents.prices(bounds.objective());
        let rows = || structure.agents.parts.iter().flat_map(SubModel::rows);
        if structure.ceiling.is_some_and(|var| rows().any(|row| row.sum.weight(var) != 0)) {
            let term = rest.terms.pop()?;
            prices.iter_mut().for_each(|price| price.terms.push(term));
        }
        let room = structure.capacities.iter().flat_map(|capacities| capacities.room.values());
        let mut edges = room.fold(0, |total: usize, &room| total.saturating_add(room));
        for part in &structure.agents.parts {
            edges = edges.checked_add(values_to_try(part, flat)?.size_hint().1?)?;
        }
        let is_priced = prices.iter().any(|price| !price.terms.is_empty());
        if edges > MOST_EDGES || !(is_priced || structure.agents.cover_everything) {
            return None;
        }
        let enumerator = Enumerator::new(&flat.domains, &structure.agents.parts).ok()?;
        let (first_place, value_of_place) = Default::default();
        Some(Self { flat, structure, enumerator, prices, rest, first_place, value_of_place })
    }

    pub fn ticks(&self) -> u64 {
        self.enumerator.ticks()
    }

    /// Whether only the dearest agent counts.
    pub fn is_bottleneck(&self) -> bool {
        self.structure.ceiling.is_some()
    }

    /// How many have turned up.
    pub fn places(&self) -> usize {
        self.value_of_place.len()
    }

    pub fn least_of_the_rest(&self) -> Option<i128> {
        self.rest.end(false, &self.flat.domains)
    }

    /// Nothing if a cost is too hard to find, or too large.
    pub fn edges(&mut self, agent: usize) -> Option<Vec<Edge>> {
        let Self { flat, structure, enumerator, prices, first_place, value_of_place, .. } = self;
        let (sum, part) = (&structure.choices[agent], &structure.agents.parts[agent]);
        let weight = sum.terms.first().map_or(0, |term| term.1);
        let mut edges = Vec::new();
        // Of the values at which it is not counted, only the cheapest matters.
        let mut uncounted = None::<(i64, i128)>;
        for own in values_to_try(part, flat)? {
            let Some(cost) = enumerator.cheapest(part, &[own], &prices[agent], TICKS_PER_VALUE)?
            else {
                continue;
            };
            let cost = i64::try_from(cost).ok()?;
            let value = own.checked_mul(weight)?.checked_add(sum.constant)?;
            let room = match &structure.capacities {
                Some(capacities) => capacities.room.get(&(part.shown[0], value)).copied(),
                None => Some(1),
            };
            let Some(room) = room else {
                uncounted = uncounted.filter(|it| it.0 <= cost).or(Some((cost, value)));
                continue;
            };
            let first = *first_place.entry(value).or_insert_with(|| {
                value_of_place.extend(std::iter::repeat_n(value, room));
                value_of_place.len() - room
            });
            edges.extend((first..first + room).map(|place| (place as u32, cost)));
        }
        if let Some((cost, value)) = uncounted {
            edges.push((value_of_place.len() as u32, cost));
            value_of_place.push(value);
        }
        Some(edges)
    }

    /// The agents take their places, and every other variable the end that the objective likes.
    pub fn solution(&mut self, matching: &Matching) -> Values {
        let mut point = Values::new();
        for (var, domain) in self.flat.vars().zip(&self.flat.domains) {
            let is_upward = self.rest.weight(var) < 0;
            let end = if is_upward { domain.hi.or(domain.lo) } else { domain.lo.or(domain.hi) };
            point.push(end.unwrap_or(0).into());
        }
        for (agent, place) in matching.places().enumerate() {
            let (sum, part) = (&self.structure.choices[agent], &self.structure.agents.parts[agent]);
            let weight = sum.terms.first().map_or(1, |term| term.1);
            let own = (self.value_of_place[place] - sum.constant) / weight;
            self.enumerator.cheapest(part, &[own], &self.prices[agent], TICKS_PER_VALUE);
            for var in part.shown.iter().chain(&part.hidden) {
                point[var.0] = self.enumerator.point()[var.0].clone();
            }
        }
        if self.is_bottleneck()
            && let [(ceiling, weight)] = self.prices[0].terms[..]
        {
            point[ceiling.0] = Rational::from(matching.bound()) / weight;
        }
        if let Some(capacities) = &self.structure.capacities {
            capacities.set_private_literals(&mut point);
        }
        point
    }
}

/// The values of an agent's variable; nothing if they are endless. A constant has one turn.
fn values_to_try<'a>(
    part: &SubModel<'a>,
    flat: &Flat,
) -> Option<impl Iterator<Item = i128> + use<'a>> {
    let Some(own) = part.shown.first() else { return Some(Either::Left(0..=0)) };
    for &requirement in &part.requirements {
        if let Requirement::Constraint(Constraint::Member { var, values, holds: None }) =
            requirement
            && var == own
        {
            return Some(Either::Right(values.iter().copied()));
        }
    }
    flat.domains[own.0].finite().map(|(lo, hi)| Either::Left(lo..=hi))
}
