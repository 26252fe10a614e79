//! What a sum, compared with a number, says about its variables.

use num::Integer;

use super::interval::saturating_product;
use super::store::Narrowed;
use super::{Conflict, Interval, Store};
use crate::flat::{Linear, Lit, Var};
use crate::model::checked_product;

type Term = (Var, i128);

pub enum Bottomless {
    One(Term),
    Several,
}

/// What is left of a row's excuses.
pub enum Excuse {
    /// One holds, or several still may.
    Enough,
    Last(Lit),
    None,
}

/// A sum whose fixed terms have gone into its constant.
struct Remainder {
    constant: i128,
    /// The first two open terms.
    terms: [Option<Term>; 2],
    open: usize,
    factor: i128,
}

impl Store {
    pub(super) fn excuse(&mut self, unless: &[Lit]) -> Excuse {
        let mut excuse = Excuse::None;
        for &lit in unless {
            self.ticks += 1;
            match (self.truth(lit), &excuse) {
                (Some(false), _) => {}
                (None, Excuse::None) => excuse = Excuse::Last(lit),
                _ => return Excuse::Enough,
            }
        }
        excuse
    }

    /// How far below `most` the signed terms can go, but for those that have no least value. A
    /// term that overflows counts as one of them.
    pub(super) fn slack(
        &mut self,
        terms: &[Term],
        sign: i128,
        most: i128,
    ) -> (i128, Option<Bottomless>) {
        self.ticks += terms.len() as u64;
        let (mut slack, mut bottomless) = (most, None);
        for (var, weight) in signed(terms, sign) {
            let range = self.range(var);
            let end = if weight > 0 { range.least() } else { range.most() };
            match end.and_then(|end| slack.checked_sub(checked_product(end, weight)?)) {
                Some(rest) => slack = rest,
                None if bottomless.is_none() => bottomless = Some(Bottomless::One((var, weight))),
                None => return (slack, Some(Bottomless::Several)),
            }
        }
        (slack, bottomless)
    }

    /// Demands `sign · terms ≤ most`, and returns the slack if it has an end.
    pub(super) fn cap(
        &mut self,
        terms: &[Term],
        sign: i128,
        most: i128,
    ) -> Result<Option<i128>, Conflict> {
        let slack = match self.slack(terms, sign, most) {
            (..0, None) => return Err(Conflict),
            (slack, None) => slack,
            (_, Some(Bottomless::Several)) => return Ok(None),
            (slack, Some(Bottomless::One((var, weight)))) => {
                let below = Interval::at_most(slack.div_euclid(weight.abs()));
                return self.narrow(var, if weight > 0 { below } else { -below }).map(|()| None);
            }
        };
        self.ticks += terms.len() as u64;
        for (var, weight) in signed(terms, sign) {
            let range = self.range(var);
            if range.lo != range.hi && saturating_product(range.span(), weight.abs()) > slack {
                let reach = if weight.abs() == 1 { slack } else { slack / weight.abs() };
                let within = match weight > 0 {
                    true => Interval::at_most(range.lo.saturating_add(reach)),
                    false => Interval::at_least(range.hi.saturating_sub(reach)),
                };
                self.narrow(var, within)?;
            }
        }
        Ok(Some(slack))
    }

    /// Demands that `sum` lie `within`.
    pub(super) fn confine(&mut self, sum: &Linear, within: Interval) -> Narrowed {
        if within.is_empty() {
            return Err(Conflict);
        }
        let within = within - Interval::point(sum.constant);
        for (sign, side) in [(1, within), (-1, -within)] {
            if let Some(most) = side.most() {
                self.cap(&sum.terms, sign, most)?;
            }
        }
        Ok(())
    }

    /// Demands `sum ≠ value`.
    pub(super) fn avoid(&mut self, sum: &Linear, value: i128) -> Narrowed {
        let Some(rest) = self.remainder(sum, |rest| rest.open > 1) else { return Ok(()) };
        match (rest.terms[0], value.checked_sub(rest.constant)) {
            (None, Some(0)) => Err(Conflict),
            (Some((var, 1)), Some(gap)) => self.remove(var, gap),
            (Some((var, weight)), Some(gap)) if gap.checked_rem(weight) == Some(0) => {
                self.remove(var, gap / weight)
            }
            _ => Ok(()),
        }
    }

    /// Whether divisibility, and the holes of a last variable, allow `sum = 0`.
    pub(super) fn may_vanish(&mut self, sum: &Linear) -> bool {
        self.divisible(sum).is_none_or(|rest| {
            rest.divides()
                && match rest.terms {
                    [Some((var, weight)), None] => self.contains(var, -rest.constant / weight),
                    _ => true,
                }
        })
    }

    /// Demands `sum = 0` as far as divisibility goes. With two variables left, each moves to its
    /// nearest solutions at once, where bounds alone would creep.
    pub(super) fn vanish(&mut self, sum: &Linear) -> Narrowed {
        let Some(rest) = self.divisible(sum) else { return Ok(()) };
        if !rest.divides() {
            return Err(Conflict);
        }
        match rest.terms {
            [Some((var, weight)), None] => {
                self.narrow(var, Interval::point(-rest.constant / weight))
            }
            [Some((x, a)), Some((y, b))] if rest.open == 2 => {
                let [a, b, target] = [a, b, -rest.constant].map(|number| number / rest.factor);
                self.align(x, a, target, b.abs())?;
                self.align(y, b, target, a.abs())
            }
            _ => Ok(()),
        }
    }

    /// Moves the ends of `var` to values with `weight · var ≡ target`, for a coprime `modulus`.
    fn align(&mut self, var: Var, weight: i128, target: i128, modulus: i128) -> Narrowed {
        let Ok(small @ 2..) = i64::try_from(modulus) else { return Ok(()) };
        self.ticks += 40;
        let inverse = (weight.rem_euclid(modulus) as i64).extended_gcd(&small).x;
        let residue = target.rem_euclid(modulus) * i128::from(inverse);
        let range = self.range(var);
        let up_to = |end: i128, residue: i128| {
            end.saturating_add((residue - end.rem_euclid(modulus)).rem_euclid(modulus))
        };
        let lo = range.least().map_or(range.lo, |lo| up_to(lo, residue));
        let hi = range.most().map_or(range.hi, |hi| -up_to(-hi, -residue));
        self.narrow(var, Interval::new(lo, hi))
    }

    fn divisible(&mut self, sum: &Linear) -> Option<Remainder> {
        self.remainder(sum, |rest| rest.open > 2 && rest.factor == 1)
    }

    /// Nothing on overflow, or as soon as the open terms make it `useless`.
    fn remainder(
        &mut self,
        sum: &Linear,
        useless: impl Fn(&Remainder) -> bool,
    ) -> Option<Remainder> {
        let mut rest = Remainder { constant: sum.constant, terms: [None; 2], open: 0, factor: 0 };
        for &(var, weight) in &sum.terms {
            self.ticks += 1;
            if let Some(value) = self.value(var) {
                rest.constant = rest.constant.checked_add(checked_product(value, weight)?)?;
                continue;
            }
            if let Some(place) = rest.terms.get_mut(rest.open) {
                *place = Some((var, weight));
            }
            rest.open += 1;
            rest.factor = match rest.factor {
                0 => weight.abs(),
                1 => 1,
                factor => {
                    self.ticks += 4;
                    factor.gcd(&(weight % factor))
                }
            };
            if useless(&rest) {
                return None;
            }
        }
        (rest.constant != i128::MIN).then_some(rest)
    }
}

impl Remainder {
    fn divides(&self) -> bool {
        self.constant.is_multiple_of(&self.factor)
    }
}

fn signed(terms: &[Term], sign: i128) -> impl Iterator<Item = Term> {
    terms.iter().map(move |&(var, weight)| (var, if sign < 0 { -weight } else { weight }))
}
