//! The gap between the best solution and the best proved bound, and which limit to try next.

use crate::error::{Result, SolveError};
use crate::flat::Limit;
use crate::model::Rational;
use crate::options::Strategy;

/// After this many single steps, `linear` doubles its stride, so a huge range still ends.
const PATIENCE: u32 = 100;
/// Far more limits than any optimum within 128 bits needs.
const MAX_LIMITS: u32 = 1000;

/// The objective is minimised.
pub struct Bracket {
    objective: usize,
    real: bool,
    strategy: Strategy,
    pub best: Rational,
    /// No solution lies below it.
    pub bound: Option<Rational>,
    /// No solution lies at the bound either; only a real objective needs to say so.
    bound_excluded: bool,
    tried: u32,
}

impl Bracket {
    pub fn new(
        objective: usize,
        real: bool,
        bound: Option<Rational>,
        best: Rational,
        strategy: Strategy,
    ) -> Self {
        Self { objective, real, strategy, best, bound, bound_excluded: false, tried: 0 }
    }

    pub fn is_closed(&self) -> bool {
        self.bound.as_ref().is_some_and(|bound| *bound >= self.best)
    }

    /// Records that no solution meets `limit`.
    pub fn refuted(&mut self, limit: Limit) {
        self.bound_excluded = self.real && !limit.strict;
        self.bound = Some(if self.real || limit.strict { limit.value } else { limit.value + 1 });
    }

    /// Records that the first limit, the bound itself, has been tried and has no solution.
    pub fn skip(&mut self, limit: Limit) {
        self.tried += 1;
        self.refuted(limit);
    }

    /// A limit that only a better solution than the best can meet.
    pub fn next_limit(&mut self) -> Result<Limit> {
        let single_steps = match self.strategy {
            // A tie-breaker has often been settled by the objectives before it.
            Strategy::Binary => u32::from(self.objective > 0),
            _ if self.real => 1,
            _ => PATIENCE,
        };
        let step = self.tried;
        self.tried += 1;
        let value = match step.checked_sub(single_steps) {
            None => self.best.clone(),
            Some(step) => self.leap(step).filter(|_| step < MAX_LIMITS).ok_or_else(|| {
                SolveError::Failed(
                    "the objective keeps improving: it seems to have no best value".into(),
                )
            })?,
        };
        Ok(Limit { objective: self.objective, strict: value == self.best, value })
    }

    /// A value from the bound up to the best; the best itself asks for anything better.
    fn leap(&self, step: u32) -> Option<Rational> {
        let gallop = (step < 100).then(|| self.best.clone() - (1_i128 << step));
        let Some(bound) = &self.bound else { return gallop.map(|value| value.floor()) };
        if self.strategy == Strategy::Binary && step == 0 {
            return Some(bound.clone());
        }
        let gap = &self.best - bound;
        if let Some(value) = gallop
            .filter(|value| self.strategy != Strategy::Binary && (&self.best - value) * 2 < gap)
        {
            return Some(value.floor().max(bound.clone()));
        }
        if !self.real {
            return Some((gap - 1) / 2 + bound).map(|middle| middle.floor());
        }
        // Halving alone never lands on a fraction. Once the gap is narrow the optimum is the
        // simplest fraction in it, so every third limit guesses that.
        let quarter = gap / 4;
        let value = match step % 3 {
            2 if !self.bound_excluded => bound.clone(),
            2 => simplest(bound, false, Some(&self.best), true),
            _ => simplest(&(bound + &quarter), true, Some(&(&self.best - &quarter)), true),
        };
        // Beyond this the limit's row overflows; strict bounds chase an infimum this far.
        (value.to_big().denom().bits() < 100).then_some(value)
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

    /// Plays the least helpful solver: it returns the worst value that the limit allows.
    fn search(
        optimum: &Rational,
        real: bool,
        lo: Option<i128>,
        strategy: Strategy,
    ) -> (Rational, u32) {
        let mut bracket = Bracket::new(0, real, lo.map(Rational::from), (1 << 40).into(), strategy);
        while !bracket.is_closed() {
            let limit = bracket.next_limit().unwrap();
            match (limit.strict, real) {
                _ if limit.value < *optimum || (limit.strict && limit.value == *optimum) => {
                    bracket.refuted(limit)
                }
                (false, _) => bracket.best = limit.value,
                (true, false) => bracket.best = limit.value - 1,
                (true, true) => bracket.best = (limit.value * 99 + optimum) / 100,
            }
        }
        (bracket.best, bracket.tried)
    }

    #[test]
    fn every_strategy_lands_on_the_exact_optimum_in_few_steps() {
        let optima = ["0", "-17", "999999999999", "7/3", "-1/1000003", "123456789012/1999993"];
        for (optimum, lo, strategy) in
            iproduct!(optima, [None, Some(-17)], [Strategy::Linear, Strategy::Binary])
        {
            let optimum = Rational::parse_fraction(optimum).unwrap();
            for real in [true, optimum.to_integer().is_none()] {
                let (found, steps) = search(&optimum, real, lo, strategy);
                assert_eq!(found, optimum);
                assert!(steps < MAX_LIMITS / 3, "{steps} steps to {optimum} by {strategy}");
            }
        }
    }
}
