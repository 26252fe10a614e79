//! Guesses that the optimum lies on the optimal face of the linear relaxation, or near it.
//!
//! This is reduced-cost fixing (Crowder, Johnson and Padberg, "Solving large-scale zero-one linear
//! programming problems", 1983), applied to rows as well as variables. The relaxation's exact
//! certificate writes the objective as a floor, plus a price for each unit of slack in some rows
//! and bounds. A solution within a gap of the floor can afford only so much of each slack, and
//! often none.

use dashu_int::IBig;
use num::Signed;

use super::{Guess, Holds};
use crate::backends::Budget;
use crate::flat::{Flat, Linear, Relation, Var};
use crate::model::Rational;
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::Certificate;
use crate::tactics::mip::relaxation::{Relaxation, Verdict};

/// A solver needs no advice on a model with fewer variables than this. The tests' models must be
/// small enough for brute force.
const FEWEST_VARIABLES: usize = if cfg!(test) { 2 } else { 32 };
/// A guess is worth a question if it has a new row for every so many variables.
const VARIABLES_PER_ROW: usize = 8;
/// The work of building the relaxation, and the most to spend on it, for each number in the model.
const WORK_TO_START: u64 = 1;
const MOST_WORK: u64 = 2000;
/// The relaxation watches no clock, so it works in slices.
const SLICE: u64 = 50_000;
/// The gap doubles with each guess, and a wide one says little.
const MOST_GUESSES: u32 = 4;

#[derive(Default)]
pub struct Faces {
    relaxation: Option<Relaxation>,
    prices: Option<Prices>,
    guesses: u32,
}

/// On every solution, the objective is at least `floor` plus each slack times its price.
struct Prices {
    floor: Rational,
    slacks: Vec<(Linear, Rational)>,
}

impl Faces {
    pub fn has_more(&self) -> bool {
        self.guesses < MOST_GUESSES
    }

    pub fn is_relaxing(&self) -> bool {
        self.has_more() && self.prices.is_none()
    }

    pub fn guess(&mut self, bounds: &ObjectiveBounds, budget: &mut Budget) -> Option<Guess> {
        if self.is_relaxing() && self.relax(bounds, budget).is_none() {
            self.guesses = MOST_GUESSES;
            return self.conflict(bounds.flat());
        }
        let prices = self.prices.as_ref().filter(|_| self.has_more())?;
        let proved = bounds.bound().map_or(&prices.floor, |bound| bound.max(&prices.floor));
        let floor = bounds.round_up(proved.clone());
        let steps = (1 << self.guesses) - 1;
        let limit = floor.clone() + Rational::from(bounds.step().unwrap_or(0)) * steps;
        // Reals have no next value to try.
        self.guesses = if bounds.step().is_some() { self.guesses + 1 } else { MOST_GUESSES };
        let flat = prices.within(bounds.flat(), &(&limit - &prices.floor))?;
        Some(Guess { flat, holds: Holds::AllUpTo { floor, limit } })
    }

    /// If the relaxation seems to have no solution, a guess that a few of its rows have none.
    fn conflict(&mut self, flat: &Flat) -> Option<Guess> {
        let relaxation = self.relaxation.as_mut()?;
        let mut rows = relaxation.conflict_rows()?;
        rows.retain(|row| relaxation.is_flat(row));
        let flat = Flat { domains: flat.domains.clone(), rows, ..Flat::default() };
        Some(Guess { flat, holds: Holds::All })
    }

    /// Works towards the prices. Fails if there will be none.
    fn relax(&mut self, bounds: &ObjectiveBounds, budget: &mut Budget) -> Option<()> {
        let (flat, size) = (bounds.flat(), bounds.flat().size() as u64);
        if flat.domains.len() < FEWEST_VARIABLES {
            return None;
        }
        let relaxation = match &mut self.relaxation {
            Some(relaxation) => relaxation,
            None if budget.work.is_some_and(|work| work < WORK_TO_START * size) => return Some(()),
            unmade => unmade.insert(Relaxation::new(flat)?),
        };
        while !budget.is_spent() {
            let before = relaxation.work();
            let verdict = relaxation.solve(None, budget.work.unwrap_or(SLICE).min(SLICE));
            budget.charge(1 + relaxation.work() - before);
            self.prices = match verdict {
                Verdict::Paused if relaxation.work() < MOST_WORK * size => continue,
                _ if relaxation.conflict_rows().is_some() => None,
                Verdict::Optimal(_) | Verdict::Unknown if flat.has_reals() => {
                    let exact = relaxation.exact_certificate()?;
                    Prices::read(exact, relaxation, bounds)
                }
                Verdict::Optimal(certificate) => Prices::read(certificate, relaxation, bounds),
                _ => None,
            };
            return self.prices.as_ref().map(drop);
        }
        Some(())
    }
}

impl Prices {
    /// Slacks that read the relaxation's own columns are left out, which loses nothing valid.
    fn read<N: Signed + Clone + Into<IBig>>(
        certificate: Certificate<N>,
        relaxation: &Relaxation,
        bounds: &ObjectiveBounds,
    ) -> Option<Self> {
        let unscaled = |number: N| Rational::fraction(number, certificate.scale.clone());
        let mut slacks = Vec::new();
        for (number, multiplier) in certificate.multipliers {
            let row = relaxation.row(number);
            if row.relation == Relation::AtMost && relaxation.is_flat(&row) {
                slacks.push((row.sum.negated(), unscaled(multiplier)));
            }
        }
        for (index, (cost, domain)) in
            certificate.reduced.into_iter().zip(&bounds.flat().domains).enumerate()
        {
            if !cost.is_zero() {
                let (sign, end) =
                    if cost.is_positive() { (1, domain.lo?) } else { (-1, domain.hi?) };
                let distance =
                    Linear::from(Var(index)).minus(&end.into()).ok()?.times(sign).ok()?;
                slacks.push((distance, unscaled(cost.abs())));
            }
        }
        Some(Self { floor: unscaled(certificate.bound) + bounds.objective().constant, slacks })
    }

    /// The model, with each slack held to what `gap` can pay for.
    fn within(&self, flat: &Flat, gap: &Rational) -> Option<Flat> {
        let mut face = flat.clone();
        for (slack, price) in &self.slacks {
            let range = slack.range(&flat.domains);
            let affordable = if range.real { gap / price } else { (gap / price).floor() };
            if affordable == Rational::ZERO {
                face.require(&[], slack.clone(), Relation::Equal).ok()?;
            } else if range.hi.is_none_or(|most| affordable < most.into()) {
                face.rows.extend(flat.cap(slack, &affordable, false).ok());
            }
        }
        let new_rows = face.rows.len() - flat.rows.len();
        (new_rows * VARIABLES_PER_ROW >= flat.domains.len()).then_some(face)
    }
}
