//! Finds an objective that is a ratio, or the worst of several, and makes the model linear for a guess at it.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::flat::{Constraint, Flat, Linear, Partition, Relation, Row, Var};
use crate::model::error::{Result, exact};
use crate::model::{Domain, Rational};

/// The objective is one variable. That, with the sign that makes less better, is the *height*.
pub struct Ratios {
    /// The variables that, each with its sign, are at most the height.
    capped: FxHashMap<Var, i128>,
    ratios: Vec<Ratio>,
    /// Once the integers are chosen, the least height has a denominator no greater than this.
    pub largest_denominator: i128,
}

/// A product or a division, by which a capped variable is at least `top / bottom`.
struct Ratio {
    /// Its place among the constraints.
    place: usize,
    top: Linear,
    /// It is never negative.
    bottom: Linear,
}

impl Ratios {
    pub fn of(flat: &Flat) -> Option<Self> {
        let [(objective, weight)] = flat.objectives.first()?.terms[..] else { return None };
        flat.constraints.iter().find_map(Constraint::factors)?;
        let mut capped = FxHashMap::from_iter([(objective, weight.signum())]);
        capped
            .extend(flat.rows.iter().filter_map(|row| capped_by(row, objective, weight.signum())));
        let constraints = flat.constraints.iter().enumerate();
        let ratios = constraints.filter_map(|(at, it)| Ratio::of(at, it, &capped, flat));
        let mut found = Self { ratios: ratios.collect(), capped, largest_denominator: 1 };
        if flat.domains[objective.0].real {
            found.largest_denominator = found.denominator_limit(flat, objective)?;
        }
        Some(found).filter(|found| !found.ratios.is_empty())
    }

    /// Nothing unless integers alone put limits on each ratio, and the limits can be reached.
    fn denominator_limit(&self, flat: &Flat, objective: Var) -> Option<i128> {
        let is_real = |var: &Var| flat.domains[var.0].real;
        let (mut heaviest, mut linked) = (1, Partition::new(flat.domains.len()));
        let sign = self.capped[&objective];
        for row in flat.rows.iter().filter(|row| capped_by(row, objective, sign).is_none()) {
            let is_closed = matches!(row.relation, Relation::AtMost | Relation::Equal);
            match row.sum.vars().filter(is_real).collect_vec()[..] {
                [] => {}
                [real] if is_closed => heaviest = row.sum.weight(real).abs().max(heaviest),
                // A difference only hands one real's limits on to another.
                [one, other]
                    if is_closed
                        && row.sum.as_difference().is_some()
                        && !(self.caps(one) || self.caps(other)) =>
                {
                    linked.join([one.0, other.0].into_iter())
                }
                _ => return None,
            }
        }
        // Each real that a constraint reads must be a ratio's factor, or a product of its own.
        let reals = flat.constraints.iter().flat_map(Constraint::vars).filter(is_real);
        let in_ratios = self.ratios.iter().flat_map(|it| flat.constraints[it.place].vars());
        let tops = || self.ratios.iter().flat_map(|ratio| ratio.top.vars());
        let are_apart = tops().map(|var| linked.find(var.0)).all_unique();
        if !are_apart
            || tops().any(|var| self.caps(var))
            || reals.count() != in_ratios.filter(is_real).count()
        {
            return None;
        }
        let bottoms = self.ratios.iter().map(|ratio| ratio.bottom.magnitude(&flat.domains));
        bottoms.max()?.checked_mul(heaviest).filter(|&it| it < i64::MAX.into())
    }

    fn caps(&self, var: Var) -> bool {
        self.capped.contains_key(&var)
    }

    /// Whether one ratio is all that there is, so that its excess can be minimised.
    pub fn is_single(&self) -> bool {
        self.ratios.len() == 1
    }

    /// A relaxation, without the ratios, of the model whose height is at most `guess`. A single ratio's excess
    /// is not limited, but is the objective.
    pub fn within(&self, flat: &Flat, guess: Option<&Rational>) -> Result<Flat> {
        let mut linear = Flat { objectives: Vec::new(), ..flat.clone() };
        self.ratios.iter().rev().for_each(|ratio| _ = linear.constraints.remove(ratio.place));
        let Some(guess) = guess else { return Ok(linear) };
        let (numerator, denominator) = exact(guess.to_fraction())?;
        for Ratio { top, bottom, .. } in &self.ratios {
            let excess = top.times(denominator)?.plus(bottom, -numerator)?;
            match self.is_single() {
                true => linear.objectives.push(excess),
                false => linear.rows.push(Row::at_most_zero(excess)),
            }
        }
        for (&var, &sign) in self.capped.iter().sorted() {
            linear.rows.push(flat.cap(&Linear::from(var).times(sign)?, guess, false)?);
        }
        Ok(linear)
    }

    /// The model with the `values` for its integers, but for those that follow from the height.
    pub fn around(&self, flat: &Flat, values: &[Rational]) -> Flat {
        let mut fixed = flat.clone();
        for (domain, value) in fixed.domains.iter_mut().zip(values).filter(|it| !it.0.real) {
            *domain = value.to_integer().map_or(*domain, |value| Domain::integers(value, value));
        }
        let constraints = self.ratios.iter().map(|ratio| &flat.constraints[ratio.place]);
        let results =
            constraints.flat_map(|it| it.vars().into_iter().filter(|&var| it.defines(var)));
        for var in results.chain(self.capped.keys().copied()) {
            fixed.domains[var.0] = flat.domains[var.0];
        }
        fixed
    }
}

/// The variable, with its sign, that the row keeps at or below `sign · objective`.
fn capped_by(row: &Row, objective: Var, sign: i128) -> Option<(Var, i128)> {
    let others = row.sum.terms.iter().filter(|term| term.0 != objective);
    let &(var, weight @ (1 | -1)) = others.exactly_one().ok()? else { return None };
    let turn = -sign * row.sum.weight(objective);
    let is_cap = matches!((row.relation, turn), (Relation::AtMost, 1) | (Relation::Equal, 1 | -1));
    (is_cap && row.unless.is_empty() && row.sum.constant == 0).then_some((var, weight * turn))
}

impl Ratio {
    fn of(
        place: usize,
        constraint: &Constraint,
        capped: &FxHashMap<Var, i128>,
        flat: &Flat,
    ) -> Option<Self> {
        let is_at_least = |sum: &Linear, least| sum.end(false, &flat.domains) >= Some(least);
        let (top, bottom) = match *constraint {
            Constraint::Product { left, right, result } => {
                let mut ways = [(left, right), (right, left)].into_iter();
                let (sign, other) =
                    ways.find_map(|(one, other)| Some((*capped.get(&one)?, other)))?;
                let turn = if is_at_least(&other.into(), 0) { 1 } else { -1 };
                (Linear::from(result).times(sign * turn), Linear::from(other).times(turn).ok()?)
            }
            Constraint::Divide { ref dividend, ref divisor, quotient, .. }
                if is_at_least(dividend, 0) && !flat.has_reals() =>
            {
                // Rounding down loses at most one less than the divisor.
                let top = match capped.get(&quotient)? {
                    1 => dividend.clone().minus(divisor).and_then(|it| it.plus(&1.into(), 1)),
                    _ => dividend.times(-1),
                };
                (top, divisor.clone())
            }
            _ => return None,
        };
        let is_free = |var| !capped.contains_key(&var) && !flat.domains[var.0].real;
        let suits = is_at_least(&bottom, 0) && bottom.vars().all(is_free);
        suits.then_some(Self { place, top: top.ok()?, bottom })
    }
}
