//! Bounds propagation (Harvey and Schimpf, "Bounds consistency techniques for long linear
//! constraints", 2002): what a sum, compared with a number, says about its variables.

use std::borrow::Cow;

use num::Integer;

use super::interval::saturating_product;
use super::store::Narrowed;
use super::{Conflict, Interval, Store};
use crate::flat::{Guards, Linear, Lit, Var};
use crate::model::checked_product;

/// A coarse store passes over a gain of less than one part in so many of a range.
const LEAST_GAIN: i128 = 16;
/// Any gain counts that leaves no more values than this.
const FEW_VALUES: i128 = 100;

pub type Term = (Var, i128);

/// `sign · terms ≤ most`.
pub struct Inequality<'a> {
    pub terms: Cow<'a, [Term]>,
    pub sign: i128,
    pub most: i128,
}

/// The terms that have no least value.
pub enum Unbounded {
    None,
    One(Term),
    Several,
}

/// A sum whose fixed terms have gone into its constant.
struct OpenTerms {
    constant: i128,
    /// The first two open terms.
    terms: [Option<Term>; 2],
    open: usize,
    factor: i128,
}

impl Store {
    pub(super) fn guards(&self, unless: &[Lit]) -> Guards {
        Guards::of(unless.iter().map(|&lit| self.truth(lit)))
    }

    /// How far below `most` the terms can go, but for those that have no least value. A term that
    /// overflows counts as one of them.
    pub(super) fn slack(&self, inequality: &Inequality) -> (i128, Unbounded) {
        let (mut slack, mut unbounded) = (inequality.most, Unbounded::None);
        for (var, weight) in inequality.signed_terms() {
            let range = self.range(var);
            let end = if weight > 0 { range.least() } else { range.most() };
            let rest = end.and_then(|end| slack.checked_sub(checked_product(end, weight)?));
            match (rest, &unbounded) {
                (Some(rest), _) => slack = rest,
                (None, Unbounded::None) => unbounded = Unbounded::One((var, weight)),
                (None, _) => return (slack, Unbounded::Several),
            }
        }
        (slack, unbounded)
    }

    /// No term may rise above its least value by more than the slack, which is returned if it has
    /// an end. A real only ever gets a bound in place of none, rounded outwards.
    pub(super) fn enforce(&mut self, inequality: &Inequality) -> Result<Option<i128>, Conflict> {
        let slack = match self.slack(inequality) {
            (..0, Unbounded::None) => return Err(Conflict),
            (slack, Unbounded::None) => slack,
            (_, Unbounded::Several) => return Ok(None),
            (slack, Unbounded::One((var, weight))) => {
                let most = slack.div_euclid(weight.abs());
                let below = Interval::at_most(most.saturating_add(self.is_real(var).into()));
                self.tighten(var, if weight > 0 { below } else { -below })?;
                return Ok(None);
            }
        };
        for (var, weight) in inequality.signed_terms() {
            let range = self.range(var);
            if range.lo != range.hi && saturating_product(range.span(), weight.abs()) > slack {
                let reach = if weight.abs() == 1 { slack } else { slack / weight.abs() };
                let reach = reach.saturating_add((self.is_real(var) && slack > 0).into());
                let within = match weight > 0 {
                    true => Interval::at_most(range.lo.saturating_add(reach)),
                    false => Interval::at_least(range.hi.saturating_sub(reach)),
                };
                self.tighten(var, within)?;
            }
        }
        Ok(Some(slack))
    }

    /// Narrows one end, unless the store is coarse and that end would gain little.
    fn tighten(&mut self, var: Var, within: Interval) -> Narrowed {
        if self.is_coarse {
            let old = self.range(var);
            let new = old.meet(within);
            let ends = |range: Interval| (range.least().is_some(), range.most().is_some());
            let gain = old.span().saturating_sub(new.span());
            let is_small = new.span() > FEW_VALUES && gain < old.span() / LEAST_GAIN;
            if ends(new) == ends(old) && !new.is_empty() && (is_small || self.is_real(var)) {
                return Ok(());
            }
        }
        self.narrow(var, within)
    }

    /// Demands that `sum` lie `within`.
    pub(super) fn confine(&mut self, sum: &Linear, within: Interval) -> Narrowed {
        if within.is_empty() {
            return Err(Conflict);
        }
        let within = within - Interval::point(sum.constant);
        if let [(var, 1)] = sum.terms[..] {
            return self.tighten(var, within);
        }
        for (sign, side) in [(1, within), (-1, -within)] {
            if let Some(most) = side.most() {
                self.enforce(&Inequality { terms: Cow::Borrowed(&sum.terms), sign, most })?;
            }
        }
        Ok(())
    }

    /// Demands `sum ≠ value`.
    pub(super) fn avoid(&mut self, sum: &Linear, value: i128) -> Narrowed {
        let Some(rest) = self.open_terms(sum, |rest| rest.open > 1) else { return Ok(()) };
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
    pub(super) fn may_be_zero(&self, sum: &Linear) -> bool {
        match self.divisible(sum) {
            Some(rest) if !rest.divides() => false,
            Some(OpenTerms { terms: [Some((var, weight)), None], constant, .. }) => {
                self.contains(var, -constant / weight)
            }
            _ => true,
        }
    }

    /// Demands `sum = 0` as far as divisibility goes. With two variables left, each moves to its
    /// nearest solutions at once, where bounds alone would creep.
    pub(super) fn make_zero(&mut self, sum: &Linear) -> Narrowed {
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

    fn divisible(&self, sum: &Linear) -> Option<OpenTerms> {
        self.open_terms(sum, |rest| rest.open > 2 && rest.factor == 1)
    }

    /// Nothing on overflow, or as soon as the open terms make it `useless`.
    fn open_terms(&self, sum: &Linear, useless: impl Fn(&OpenTerms) -> bool) -> Option<OpenTerms> {
        let mut rest = OpenTerms { constant: sum.constant, terms: [None; 2], open: 0, factor: 0 };
        for &(var, weight) in &sum.terms {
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
                factor => factor.gcd(&(weight % factor)),
            };
            if useless(&rest) {
                return None;
            }
        }
        (rest.constant != i128::MIN).then_some(rest)
    }
}

impl OpenTerms {
    fn divides(&self) -> bool {
        self.constant.is_multiple_of(&self.factor)
    }
}

impl Inequality<'_> {
    pub fn signed_terms(&self) -> impl Iterator<Item = Term> {
        self.terms.iter().map(|&(var, weight)| (var, if self.sign < 0 { -weight } else { weight }))
    }
}
