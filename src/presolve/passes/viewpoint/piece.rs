//! A small part of a model that one or two places decide, and the list of their choices.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::aggregate::Aggregate;
use crate::flat::{Flat, Linear, Requirement, Var};
use crate::model::Rational;
use crate::propagation::{Enumerator, Next, SubModel};

/// For all the pieces together: about a third of a second.
const MOST_TICKS: u64 = 50_000_000;

/// What a piece gives each aggregate, if that reads it.
pub type Contributions = Vec<Option<i128>>;
/// The contributions for each choice of a piece's places that is allowed.
pub type Choices = BTreeMap<Vec<i128>, Contributions>;

/// A stop or a leg, as a model of its own.
pub struct Piece {
    /// What its variables are in the whole model.
    pub vars: Vec<Var>,
    pub flat: Flat,
    /// The variable of its one place, or of its two in order.
    pub places: Vec<Var>,
    /// For each aggregate, the sums of which the greatest is its contribution. A leg leaves out those of its stops.
    pub shares: Vec<Vec<Linear>>,
}

impl Piece {
    /// Its shares are in the variables for which `is_own` holds. Nothing if it has a real.
    pub fn new(
        whole: &Flat,
        places: &[Var],
        requirements: &[Requirement],
        aggregates: &[Aggregate],
        is_own: impl Fn(Var) -> bool,
    ) -> Option<Self> {
        let mentioned = requirements.iter().flat_map(|requirement| requirement.vars());
        let vars = mentioned.chain(places.iter().copied()).sorted().dedup().collect_vec();
        let local = |var: Var| vars.binary_search(&var).ok().map(Var);
        let flat = whole.part(&vars, requirements);
        let own = |var: Var| local(var).filter(|_| is_own(var));
        let shares = aggregates.iter().map(|aggregate| aggregate.shares(whole, own)).collect();
        let places = places.iter().filter_map(|&place| local(place)).collect();
        (!flat.has_reals()).then_some(Self { vars, flat, places, shares })
    }

    /// Whether the two differ only in which variables of the whole model they have.
    pub fn is_like(&self, other: &Self) -> bool {
        let (one, two) = (&self.flat, &other.flat);
        (&one.domains, &one.rows, &one.constraints, &self.places, &self.shares)
            == (&two.domains, &two.rows, &two.constraints, &other.places, &other.shares)
    }
}

pub fn contributes_nothing(choices: &Choices) -> bool {
    choices.values().flatten().all(Option::is_none)
}

#[derive(Clone)]
pub struct Lister<'a> {
    taken: &'a [i128],
    ticks_left: u64,
}

impl<'a> Lister<'a> {
    /// It leaves out the `taken` values, and a pair of equal ones.
    pub fn new(taken: &'a [i128]) -> Self {
        Self { taken, ticks_left: MOST_TICKS }
    }

    /// Nothing if the places do not decide the piece's other variables, or have more than `most` choices.
    pub fn choices(&mut self, piece: &Piece, most: usize) -> Option<Choices> {
        let part = [SubModel::entire(&piece.flat)];
        let mut enumerator = Enumerator::new(&piece.flat.domains, &part).ok()?;
        if !piece.flat.vars().all(|var| enumerator.is_bounded(var)) {
            return None;
        }
        let mut choices = Choices::new();
        enumerator.start();
        loop {
            let point = match enumerator.next(&part[0], self.ticks_left) {
                Next::Solution(point) => point,
                Next::Paused => return None,
                Next::Done => break,
            };
            let items: Vec<_> =
                piece.places.iter().map(|var| point[var.0].to_integer()).collect::<Option<_>>()?;
            if !items.iter().all_unique() || items.iter().any(|item| self.taken.contains(item)) {
                continue;
            }
            let contributions = piece
                .shares
                .iter()
                .map(|shares| contribution(shares, point))
                .collect::<Option<_>>()?;
            if choices.insert(items, contributions).is_some() || choices.len() > most {
                return None;
            }
        }
        self.ticks_left = self.ticks_left.saturating_sub(enumerator.ticks());
        Some(choices)
    }
}

/// The greatest of the `shares`, if there are any. The outer option fails for one beyond 64 bits.
fn contribution(shares: &[Linear], point: &[Rational]) -> Option<Option<i128>> {
    match shares.iter().map(|sum| sum.value(point)).max() {
        Some(greatest) => Some(Some(i64::try_from(greatest.to_integer()?).ok()?.into())),
        None => Some(None),
    }
}
