//! What each choice costs, and the solution that a set of choices stands for.

use rustc_hash::FxHashMap;

use super::paths::Edge;
use super::structure::Structure;
use crate::flat::{Flat, Linear, Values, Var};
use crate::model::Rational;

/// About 70 MB.
const MOST_EDGES: usize = 4_000_000;

pub struct Costs<'a> {
    flat: &'a Flat,
    pub structure: Structure<'a>,
    /// The objective's weight of each variable, and its terms that no chooser decides.
    prices: Vec<i128>,
    rest: Linear,
    /// The first place of each value that is shared, and the value of each place.
    places: FxHashMap<i128, usize>,
    spots: Vec<i128>,
    point: Values,
}

impl<'a> Costs<'a> {
    /// Nothing unless some integers differ, and bear on the objective or are all there is.
    pub fn find(flat: &'a Flat, objective: &Linear) -> Option<Self> {
        let structure = Structure::of(flat, objective)?;
        let (mut prices, mut rest) = (vec![0; flat.domains.len()], objective.clone());
        objective.terms.iter().for_each(|&(var, price)| prices[var.0] = price);
        rest.terms.retain(|term| structure.owners[term.0.0].is_none());
        let edges = structure.choosers.iter().try_fold(0_usize, |total, chooser| {
            total.checked_add(chooser.options(flat)?.size_hint().1?)
        });
        let seats = structure.tallies.iter().flat_map(|tallies| tallies.rooms.values());
        let edges = edges.map(|edges| seats.fold(edges, |total, &room| total.saturating_add(room)));
        let is_of_use = structure.is_the_whole_model || rest.terms.len() < objective.terms.len();
        let best_end = |(var, &price): (Var, &i128)| {
            let domain = flat.domains[var.0];
            let ends = if price < 0 { [domain.hi, domain.lo] } else { [domain.lo, domain.hi] };
            Rational::from(ends[0].or(ends[1]).unwrap_or(0))
        };
        (is_of_use && edges? <= MOST_EDGES).then(|| Self {
            point: flat.vars().zip(&prices).map(best_end).collect(),
            places: FxHashMap::default(),
            spots: Vec::new(),
            flat,
            structure,
            prices,
            rest,
        })
    }

    /// How many have turned up.
    pub fn places(&self) -> usize {
        self.spots.len()
    }

    pub fn least_of_the_rest(&self) -> Option<i128> {
        self.rest.end(false, &self.flat.domains)
    }

    /// A chooser's edges, and how many things were worked out. Nothing if a number is too large.
    pub fn price(&mut self, index: usize) -> Option<(Vec<Edge>, u64)> {
        let Self { flat, structure, prices, places, spots, point, .. } = self;
        let (chooser, mut edges, mut evaluations) = (&structure.choosers[index], Vec::new(), 0);
        let effort = chooser.effort();
        // Of the values at which it is not counted, only the cheapest matters.
        let mut uncounted = None::<(i64, i128)>;
        for value in chooser.options(flat)? {
            evaluations += effort;
            if !chooser.take(value, flat, point) {
                continue;
            }
            let terms = chooser.vars().map(|var| (&point[var.0], prices[var.0]));
            let cost = Rational::weighted_sum(0, terms).to_integer()?.try_into().ok()?;
            let spot = chooser.sum.value(point).to_integer()?;
            let room = match &structure.tallies {
                Some(tallies) => tallies.rooms.get(&(chooser.sum.terms[0].0, spot)).copied(),
                None => Some(1),
            };
            let Some(room) = room else {
                uncounted = uncounted.filter(|it| it.0 <= cost).or(Some((cost, spot)));
                continue;
            };
            let first = *places.entry(spot).or_insert_with(|| {
                spots.resize(spots.len() + room, spot);
                spots.len() - room
            });
            edges.extend((first..first + room).map(|place| (place as u32, cost)));
        }
        if let Some((cost, spot)) = uncounted {
            edges.push((spots.len() as u32, cost));
            spots.push(spot);
        }
        Some((edges, evaluations))
    }

    /// The choosers take these places, and every other variable the end that the objective likes.
    pub fn values(&self, places: impl Iterator<Item = usize>) -> Values {
        let (mut point, mut heights) = (self.point.clone(), Vec::new());
        for (chooser, place) in self.structure.choosers.iter().zip(places) {
            let weight = chooser.sum.terms.first().map_or(1, |term| term.1);
            let offset = self.spots[place].checked_sub(chooser.sum.constant);
            if let Some(value) = offset.and_then(|offset| offset.checked_div(weight)) {
                chooser.take(value, self.flat, &mut point);
                heights.extend(self.structure.ceiling.map(|var| point[var.0].clone()));
            }
        }
        if let Some(var) = self.structure.ceiling {
            let worst = heights.into_iter().max_by_key(|it| it.clone() * self.prices[var.0]);
            point[var.0] = worst.unwrap_or(Rational::ZERO);
        }
        self.structure.tallies.iter().for_each(|tallies| tallies.set_marks(&mut point));
        point
    }
}
