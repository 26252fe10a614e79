//! A sum for each operation on numbers, and the tightest domain that is cheap to find for it.

use itertools::{Itertools, iproduct};

use super::graph::{Definition, Graph};
use crate::flat::{Linear, Lit, Relation, Var, product_range};
use crate::model::Domain;
use crate::model::error::Result;

/// A number that may have no value. `sum` is then something harmless, so that it binds nothing.
#[derive(Clone)]
pub struct Number {
    pub sum: Linear,
    pub defined: Lit,
}

impl Graph {
    pub fn undefined(&self) -> Number {
        Number { sum: Linear::default(), defined: !self.truth }
    }

    pub fn product(&mut self, left: Linear, right: Linear) -> Result<Linear> {
        for (factor, other) in [(&left, &right), (&right, &left)] {
            if let Some(value) = factor.range(&self.domains).fixed() {
                return other.times(value);
            }
        }
        let [(left, a), (right, b)] = [left, right].map(|factor| match factor.terms[..] {
            [(var, weight)] if factor.constant == 0 => (var.into(), weight),
            _ => (factor, 1),
        });
        let product = match (self.as_lit(&left), self.as_lit(&right)) {
            (Some(left), Some(right)) => {
                let both = self.all([left, right]);
                self.indicator(both)
            }
            _ => {
                let (left, right) = (self.variable(left), self.variable(right));
                let mut range = product_range(self.domains[left.0], self.domains[right.0]);
                let signed = |var: Var| self.domains[var.0].lo < Some(0);
                if left == right || !(signed(left) || signed(right)) {
                    range.lo = range.lo.max(Some(0));
                }
                self.define(Definition::Product(left.min(right), left.max(right)), range).into()
            }
        };
        product.times(a)?.times(b)
    }

    pub fn abs(&mut self, sum: Linear) -> Linear {
        let negative = sum.terms.first().is_some_and(|term| term.1 < 0);
        let sum = if negative { sum.negated() } else { sum };
        self.greatest(vec![sum.clone(), sum.negated()], Some(0))
    }

    /// The greatest of one or more `items`, which is known to be at least `floor`.
    pub fn greatest(&mut self, mut items: Vec<Linear>, floor: Option<i128>) -> Linear {
        let range = |item: &Linear| item.range(&self.domains);
        let highest_start = items.iter().position_max_by_key(|item| range(item).lo);
        let base = items.swap_remove(highest_start.expect("there are items"));
        let lo = range(&base).lo;
        items.retain(|item| *item != base && range(item).hi.is_none_or(|hi| Some(hi) > lo));
        if items.is_empty() {
            return base;
        }
        items.push(base);
        items.sort_by(|a, b| (&a.terms, a.constant).cmp(&(&b.terms, b.constant)));
        items.dedup();
        let domain = Domain { lo: lo.max(floor), ..self.hull(&items) };
        self.define(Definition::Max(items), domain).into()
    }

    /// The quotient and the remainder.
    pub fn divide(&mut self, dividend: Linear, divisor: Linear) -> Result<[Number; 2]> {
        let (top, bottom) = (dividend.range(&self.domains), divisor.range(&self.domains));
        let defined = self.compare(divisor.clone(), Relation::Differ)?;
        let sums = match bottom.fixed() {
            Some(unit @ -1..=1) => [dividend.times(unit)?, Linear::default()],
            _ => {
                let definition = Definition::Quotient { dividend, divisor, nonzero: defined };
                let quotient = self.define(definition, quotient_range(top, bottom));
                let rest = self.define(Definition::Remainder(quotient), rest_range(top, bottom));
                [quotient.into(), rest.into()]
            }
        };
        Ok(sums.map(|sum| Number { sum, defined }))
    }

    /// `items[index]`, which has a value if the index is in range and that item has one.
    pub fn element(&mut self, index: &Linear, items: Vec<Number>) -> Result<Number> {
        let in_range = self.between(index, 0, items.len() as i128 - 1)?;
        let range = index.range(&self.domains);
        let places = (0..items.len()).filter(|&place| range.contains(place as i128));
        let Some((first, last)) = places.minmax().into_option() else {
            return Ok(self.undefined());
        };
        let mut conditions = vec![in_range];
        for (item, place) in items.iter().zip(0..) {
            if item.defined != self.truth {
                let chosen = self.equals(index, place)?;
                conditions.push(self.any([!chosen, item.defined]));
            }
        }
        let mut items = items.into_iter().map(|item| item.sum).collect_vec();
        let sum = match (&items[first..=last], self.as_lit(index)) {
            (reached, _) if reached.iter().all_equal() => items.swap_remove(first),
            ([no, yes], Some(lit)) if no.terms == yes.terms => {
                let step = yes.clone().minus(no)?.constant;
                no.clone().plus(&lit.into(), step)?
            }
            (reached, lit) => {
                let (domain, mut index) = (self.hull(reached), index.clone());
                if let Some(lit) = lit.filter(|lit| !lit.positive) {
                    items.swap(0, 1);
                    index = lit.var.into();
                }
                let reach = Domain::integers(first as i128, last as i128);
                self.define(Definition::Element { index, items, in_range, reach }, domain).into()
            }
        };
        Ok(Number { sum, defined: self.all(conditions) })
    }

    /// The least domain that holds the values of one or more `items`.
    fn hull(&self, items: &[Linear]) -> Domain {
        Linear::hull(items, &self.domains).expect("there are items")
    }
}

/// A quotient is extreme where the dividend is, and the divisor is extreme or next to zero.
fn quotient_range(top: Domain, bottom: Domain) -> Domain {
    let ends = [bottom.lo.unwrap_or(i128::MIN), bottom.hi.unwrap_or(i128::MAX), -1, 0, 1];
    let divisors = ends.into_iter().filter(|&divisor| bottom.contains(divisor));
    let divisors = divisors.map(|divisor| if divisor == 0 { 1 } else { divisor });
    // An endless divisor gives zero.
    let limit = bottom.finite().is_none().then_some(Some(0));
    let corners = iproduct!([top.lo, top.hi], divisors).map(|(end, by)| end?.checked_div(by));
    match corners.chain(limit).collect::<Option<Vec<_>>>() {
        Some(all) => Domain { lo: all.iter().copied().min(), hi: all.into_iter().max(), ..top },
        None => {
            let positive = top.lo >= Some(0) && bottom.lo >= Some(0);
            Domain { real: false, lo: positive.then_some(0), hi: None }
        }
    }
}

/// A remainder lies between zero and the dividend, and is smaller than the divisor.
fn rest_range(top: Domain, bottom: Domain) -> Domain {
    let most = bottom.finite().and_then(|(lo, hi)| Some(lo.checked_neg()?.max(hi) - 1));
    let lo = top.lo.map(|lo| lo.min(0)).max(most.map(|most| -most));
    let hi = top.hi.map(|hi| hi.max(0)).into_iter().chain(most).min();
    Domain { real: false, lo, hi }
}
