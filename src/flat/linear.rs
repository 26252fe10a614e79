//! Weighted sums of variables.

use super::{Lit, Var};
use crate::model::error::{Result, exact};
use crate::model::{Domain, Rational, checked_product};

/// Terms are sorted by variable, with no variable twice and no weight zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    pub terms: Vec<(Var, i128)>,
    pub constant: i128,
}

impl Linear {
    pub fn new(mut terms: Vec<(Var, i128)>, constant: i128) -> Result<Self> {
        // Excluding the one number with no negation lets everything downstream negate freely.
        exact(constant.checked_neg())?;
        if !terms.is_sorted_by(|a, b| a.0 < b.0) {
            terms.sort_unstable_by_key(|&(var, _)| var);
            for index in 1..terms.len() {
                if terms[index - 1].0 == terms[index].0 {
                    let earlier = std::mem::take(&mut terms[index - 1].1);
                    terms[index].1 = exact(terms[index].1.checked_add(earlier))?;
                }
            }
        }
        if terms.iter().any(|term| matches!(term.1, 0 | i128::MIN)) {
            terms.retain(|&(_, weight)| weight != 0);
            terms.iter().try_for_each(|term| exact(term.1.checked_neg()).map(drop))?;
        }
        Ok(Self { terms, constant })
    }

    /// How many of the literals hold.
    pub fn count(lits: &[Lit]) -> Result<Self> {
        let terms = lits.iter().map(|lit| (lit.var, if lit.positive { 1 } else { -1 }));
        Self::new(terms.collect(), lits.iter().filter(|lit| !lit.positive).count() as i128)
    }

    pub fn total(sums: impl IntoIterator<Item = Self>) -> Result<Self> {
        let (mut terms, mut constant) = (Vec::new(), 0_i128);
        for sum in sums {
            terms.extend(sum.terms);
            constant = exact(constant.checked_add(sum.constant))?;
        }
        Self::new(terms, constant)
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.terms.iter().map(|term| term.0)
    }

    /// Zero if it does not read `var`.
    pub fn weight(&self, var: Var) -> i128 {
        self.terms.binary_search_by_key(&var, |term| term.0).map_or(0, |at| self.terms[at].1)
    }

    /// `self + factor · other`.
    pub fn plus(mut self, other: &Self, factor: i128) -> Result<Self> {
        for &(var, weight) in &other.terms {
            self.terms.push((var, exact(weight.checked_mul(factor))?));
        }
        let constant = exact(other.constant.checked_mul(factor))?;
        Self::new(self.terms, exact(self.constant.checked_add(constant))?)
    }

    pub fn minus(self, other: &Self) -> Result<Self> {
        self.plus(other, -1)
    }

    pub fn times(&self, factor: i128) -> Result<Self> {
        Self::default().plus(self, factor)
    }

    /// What `var` is if the sum is zero. Nothing unless its weight is 1 or -1.
    pub fn solved_for(&self, var: Var) -> Option<Self> {
        let sign @ (1 | -1) = self.weight(var) else { return None };
        Self::from(var).plus(self, -sign).ok()
    }

    /// The sum with `value` in the place of `var`.
    pub fn replacing(self, var: Var, value: &Self) -> Result<Self> {
        let weight = self.weight(var);
        self.plus(&var.into(), -weight)?.plus(value, weight)
    }

    /// Gives each variable its new number. No two may get the same.
    pub fn rename(&mut self, new: impl Fn(Var) -> Var) {
        self.terms.iter_mut().for_each(|term| term.0 = new(term.0));
        self.terms.sort_unstable_by_key(|term| term.0);
    }

    pub fn negated(mut self) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 = -term.1);
        self.constant = -self.constant;
        self
    }

    pub fn as_var(&self) -> Option<Var> {
        match (&self.terms[..], self.constant) {
            (&[(var, 1)], 0) => Some(var),
            _ => None,
        }
    }

    /// The x and y, if its terms are `x - y`.
    pub fn as_difference(&self) -> Option<[Var; 2]> {
        let ([(x, 1), (y, -1)] | [(y, -1), (x, 1)]) = self.terms[..] else { return None };
        Some([x, y])
    }

    pub fn is_real(&self, domains: &[Domain]) -> bool {
        self.terms.iter().any(|(var, _)| domains[var.0].real)
    }

    /// The values the sum can take. An end that overflows is left open, which is always sound.
    pub fn range(&self, domains: &[Domain]) -> Domain {
        let (lo, hi) = (self.end(false, domains), self.end(true, domains));
        Domain { real: self.is_real(domains), lo, hi }
    }

    /// One end of the [`range`](Self::range).
    #[inline(always)]
    pub fn end(&self, greatest: bool, domains: &[Domain]) -> Option<i128> {
        self.terms.iter().try_fold(self.constant, |total, &(var, weight)| {
            let domain = &domains[var.0];
            let end = if (weight > 0) == greatest { &domain.hi } else { &domain.lo };
            total.checked_add(checked_product((*end)?, weight)?)
        })
    }

    /// The least domain that holds the values of all the sums. Nothing if there are none.
    pub fn hull<'a>(
        sums: impl IntoIterator<Item = &'a Self>,
        domains: &[Domain],
    ) -> Option<Domain> {
        sums.into_iter().map(|sum| sum.range(domains)).reduce(|one, other| Domain {
            real: one.real || other.real,
            lo: one.lo.min(other.lo),
            hi: one.hi.zip(other.hi).map(|(one, other)| one.max(other)),
        })
    }

    /// No weight, term or partial sum is farther from zero than this. It saturates.
    pub fn magnitude(&self, domains: &[Domain]) -> i128 {
        let of_term = |&(var, weight): &(Var, i128)| {
            weight.abs().saturating_mul(domains[var.0].magnitude().max(1))
        };
        self.terms.iter().map(of_term).fold(self.constant.abs(), i128::saturating_add)
    }

    pub fn value(&self, values: &[Rational]) -> Rational {
        Rational::weighted_sum(
            self.constant,
            self.terms.iter().map(|&(var, weight)| (&values[var.0], weight)),
        )
    }
}

impl From<Var> for Linear {
    fn from(var: Var) -> Self {
        Self { terms: vec![(var, 1)], constant: 0 }
    }
}

impl From<Lit> for Linear {
    fn from(lit: Lit) -> Self {
        let (weight, constant) = if lit.positive { (1, 0) } else { (-1, 1) };
        Self { terms: vec![(lit.var, weight)], constant }
    }
}

impl From<i128> for Linear {
    fn from(constant: i128) -> Self {
        Self { terms: Vec::new(), constant }
    }
}
