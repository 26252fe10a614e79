//! Which limit on the objective to try next.

use crate::backends::Strategy;
use crate::flat::{Constraint, Linear, Relation, Row};
use crate::model::Rational;
use crate::model::error::{Result, SolveError};
use crate::tactics::ObjectiveBounds;

/// After this many single steps, `linear` doubles its stride, so a huge range still ends.
const PATIENCE: u32 = 100;
/// Far more limits than any optimum within 128 bits needs.
const MAX_LIMITS: u32 = 1000;
/// The lowest limit whose row leaves room for the objective's constant.
const LOWEST: i128 = i128::MIN / 2;

/// The objective is held at `value` or below it; only below, if `strict`.
#[derive(Clone, Debug)]
pub struct Limit {
    pub value: Rational,
    pub strict: bool,
}

/// With no strategy, it takes ever longer strides, and starts afresh after one that stalls.
pub struct Stride {
    strategy: Option<Strategy>,
    tried: u32,
}

pub fn no_best_value() -> SolveError {
    SolveError::Failed("the objective keeps improving: it seems to have no best value, for want of a bound or because a strict inequality excludes it".into())
}

/// With a bound and no strict inequality of reals there is a best value, which another tactic may yet find.
fn out_of_limits(bounds: &ObjectiveBounds) -> SolveError {
    let flat = bounds.flat();
    let is_real = |sum: &Linear| sum.is_real(&flat.domains);
    let is_strict =
        |row: &Row| matches!(row.relation, Relation::Below | Relation::Differ) && is_real(&row.sum);
    let keeps_apart = |constraint: &Constraint| match constraint {
        Constraint::AllDifferent(sums) => sums.iter().any(is_real),
        _ => false,
    };
    if bounds.bound().is_none()
        || flat.rows.iter().any(is_strict)
        || flat.constraints.iter().any(keeps_apart)
    {
        return no_best_value();
    }
    SolveError::Failed("the optimum is too long a fraction to find by bounding".into())
}

impl Stride {
    pub fn new(strategy: Option<Strategy>) -> Self {
        Self { strategy, tried: 0 }
    }

    /// Hears that a limit was left undecided.
    pub fn stall(&mut self) {
        if self.strategy.is_none() {
            self.tried = 0;
        }
    }

    /// Whether a limit that was left undecided is worth another turn.
    pub fn persists_with(&self, limit: &Limit, bounds: &ObjectiveBounds) -> bool {
        let in_gap =
            bounds.bound() <= Some(&limit.value) && Some(&limit.value) < bounds.best_value();
        if limit.strict {
            bounds.best_value() == Some(&limit.value)
        } else {
            in_gap && self.strategy.is_some()
        }
    }

    /// A limit that only a better solution than the best can meet.
    pub fn next_limit(&mut self, bounds: &ObjectiveBounds) -> Result<Limit> {
        let best = bounds.best_value().expect("limits follow a first solution");
        let single_steps = match self.strategy {
            Some(Strategy::Binary) => 0,
            _ if bounds.step().is_none() => 1,
            Some(Strategy::Linear) => PATIENCE,
            _ => 2,
        };
        let step = self.tried.checked_sub(single_steps);
        self.tried += 1;
        let value = match step {
            None => best.clone(),
            Some(MAX_LIMITS..) => return Err(out_of_limits(bounds)),
            Some(step) => self.leap(step, best, bounds).ok_or_else(|| out_of_limits(bounds))?,
        };
        let strict = value == *best || bounds.cutoff().is_some_and(|cutoff| value >= cutoff.into());
        Ok(Limit { value: if strict { best.clone() } else { value }, strict })
    }

    /// A value from the bound up to the best; the best itself asks for anything better.
    fn leap(&self, step: u32, best: &Rational, bounds: &ObjectiveBounds) -> Option<Rational> {
        let gallop = (best.clone() - (1_i128 << step.min(126))).floor();
        let Some(bound) = bounds.bound() else {
            return (*best > LOWEST.into()).then(|| gallop.max(LOWEST.into()));
        };
        let halves = self.strategy == Some(Strategy::Binary);
        if halves && step == 0 {
            return Some(bound.clone());
        }
        let gap = best - bound;
        if !halves && (best - &gallop) * 2 < gap {
            return Some(gallop);
        }
        if bounds.step().is_some() {
            return Some(bounds.midpoint().map_or(best.clone(), Rational::from));
        }
        // Halving alone never lands on a fraction. Once the gap is narrow the optimum is the
        // simplest fraction in it, so every third limit guesses that.
        let quarter = gap / 4;
        let value = match step % 3 {
            2 if !bounds.is_bound_excluded() => bound.clone(),
            2 => simplest(bound, false, Some(best), true),
            _ => simplest(&(bound + &quarter), true, Some(&(best - &quarter)), true),
        };
        // Beyond this the limit's row overflows; strict bounds chase an infimum this far.
        (value.to_fraction()?.1 < 1 << 99).then_some(value)
    }
}

/// The fraction with the smallest denominator between two ends, each included if it says so.
fn simplest(
    lo: &Rational,
    lo_included: bool,
    hi: Option<&Rational>,
    hi_included: bool,
) -> Rational {
    let floor = lo.floor();
    let whole = if lo_included && floor == *lo { floor.clone() } else { floor.clone() + 1 };
    let Some(hi) = hi.filter(|&hi| if hi_included { whole > *hi } else { whole >= *hi }) else {
        return whole;
    };
    let flipped = |end: &Rational| Rational::from(1) / (end - &floor);
    let far = (*lo != floor).then(|| flipped(lo));
    Rational::from(1) / simplest(&flipped(hi), hi_included, far.as_ref(), lo_included) + floor
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    use crate::flat::{Flat, Var};
    use crate::model::Domain;

    /// Plays the least helpful solver: it returns the worst value that the limit allows.
    fn search(
        optimum: &Rational,
        real: bool,
        lo: Option<i128>,
        strategy: Option<Strategy>,
    ) -> (Rational, u32) {
        let domains = vec![Domain { real, lo, hi: None }];
        let flat = Flat { domains, objectives: vec![Var(0).into()], ..Flat::default() };
        let (mut bounds, mut stride) = (ObjectiveBounds::new(&flat), Stride::new(strategy));
        bounds.offer(vec![(1 << 40).into()]);
        while !bounds.is_closed() {
            let Limit { value, strict } = stride.next_limit(&bounds).unwrap();
            match (strict, real) {
                (true, _) if value <= *optimum => bounds.exhaust(),
                _ if value < *optimum => bounds.raise_above(value),
                (false, _) => assert!(bounds.offer(vec![value])),
                (true, false) => assert!(bounds.offer(vec![value - 1])),
                (true, true) => assert!(bounds.offer(vec![(value * 99 + optimum) / 100])),
            }
        }
        (bounds.best_value().unwrap().clone(), stride.tried)
    }

    #[test]
    fn only_reals_that_must_differ_can_leave_a_bounded_objective_without_a_best_value() {
        for (real, as_row) in iproduct!([false, true], [false, true]) {
            let unit = |real| Domain { real, ..Domain::integers(0, 5) };
            let domains = vec![unit(true), unit(real), unit(real)];
            let mut flat = Flat { domains, objectives: vec![Var(0).into()], ..Flat::default() };
            let [one, other] = [Var(1), Var(2)].map(Linear::from);
            if as_row {
                flat.require(&[], one.minus(&other).unwrap(), Relation::Differ).unwrap();
            } else {
                flat.constraints.push(Constraint::AllDifferent(vec![one, other]));
            }
            assert_eq!(out_of_limits(&ObjectiveBounds::new(&flat)) == no_best_value(), real);
        }
    }

    #[test]
    fn every_strategy_lands_on_the_exact_optimum_in_few_steps() {
        let optima = ["0", "-17", "999999999999", "7/3", "-1/1000003", "123456789012/1999993"];
        for (optimum, lo, strategy) in iproduct!(
            optima,
            [None, Some(-17)],
            [None, Some(Strategy::Linear), Some(Strategy::Binary)]
        ) {
            let optimum = Rational::parse_fraction(optimum).unwrap();
            for real in [true, optimum.to_integer().is_none()] {
                let (found, steps) = search(&optimum, real, lo, strategy);
                assert_eq!(found, optimum);
                assert!(steps < MAX_LIMITS / 3, "{steps} steps to {optimum} by {strategy:?}");
            }
        }
    }
}
