//! Sums that take the places of variables, and their entry into the model all at once.

use smallvec::{SmallVec, smallvec};

use crate::flat::{Linear, Lit, Row, Var};
use crate::model::{Domain, checked_product};
use crate::presolve::pass::{Workspace, drop_marked};
use crate::presolve::postsolve::Step;

/// No replacement multiplies a number beyond this, so that the search has room to add them up.
const LARGEST_PRODUCT: u128 = 1 << 100;

/// A sum may use variables that were replaced after it was made.
pub struct Replacements {
    sums: Vec<Option<Linear>>,
    order: Vec<Var>,
}

impl Replacements {
    pub fn new(variables: usize) -> Self {
        Self { sums: vec![None; variables], order: Vec::new() }
    }

    /// Solves `equation = 0` for its term at `place`, whose weight is 1 or -1.
    pub fn solve(&mut self, mut equation: Linear, place: usize) {
        let (var, sign) = equation.terms.remove(place);
        self.sums[var.0] = Some(if sign == 1 { equation.negated() } else { equation });
        self.order.push(var);
    }

    /// `sum` without any replaced variable; nothing on overflow. The replacements on the way are
    /// brought up to date, so that a chain is walked only once.
    pub fn resolve(&mut self, sum: &Linear) -> Option<Linear> {
        for first in sum.vars() {
            // Depth first, with a stack of its own, since a chain can be very long.
            let mut waiting: SmallVec<[Var; 8]> = smallvec![first];
            while let Some(&var) = waiting.last() {
                let parts = self.sums[var.0].as_ref().map_or(&[][..], |sum| &sum.terms);
                match parts.iter().find(|&&(part, _)| self.is_outdated(part)) {
                    Some(&(part, _)) => waiting.push(part),
                    None => self.update(waiting.pop()?)?,
                }
            }
        }
        self.expanded(sum)
    }

    /// Rewrites the model without the `solved` rows, and says so. Nothing changes if a number would
    /// overflow, or if the sums would come to more than `room` terms.
    pub fn enter(mut self, space: &mut Workspace, solved: &[bool], mut room: usize) -> Option<()> {
        if self.order.is_empty() {
            return None;
        }
        for var in self.order.clone().into_iter().rev() {
            self.update(var)?;
            room = room.checked_sub(self.sums[var.0].as_ref()?.terms.len())?;
        }
        let flat = &mut space.flat;
        let mut bounds = Vec::new();
        for &var in &self.order {
            let sum = self.sums[var.0].as_ref()?;
            bounds_as_rows(flat.domains[var.0], sum, &flat.domains, &mut bounds)?;
        }
        let unsolved = flat.rows.iter_mut().zip(solved).filter(|(_, solved)| !**solved);
        let in_rows = unsolved.map(|(row, _)| &mut row.sum);
        let in_constraints = flat.constraints.iter_mut().flat_map(|it| it.parts_mut().0);
        let mut rewrites = Vec::new();
        for sum in in_rows.chain(in_constraints).chain(&mut flat.objectives) {
            if self.uses_replaced(sum) {
                rewrites.push((self.expanded(sum)?, sum));
            }
        }

        // From here on nothing can fail.
        for (new, sum) in rewrites {
            *sum = new;
        }
        drop_marked(&mut flat.rows, solved);
        for lit in flat.rows.iter_mut().flat_map(|row| &mut row.unless) {
            // A guard is only ever replaced by another Boolean, or by its negation.
            let Some(sum) = &self.sums[lit.var.0] else { continue };
            if let Some(&(var, weight)) = sum.terms.first() {
                *lit = Lit { var, positive: lit.positive == (weight > 0) };
            }
        }
        flat.rows.append(&mut bounds);
        for var in self.order {
            space.retire(var);
            space.steps.extend(self.sums[var.0].take().map(|sum| Step::Substitute(var, sum)));
        }
        Some(())
    }

    fn uses_replaced(&self, sum: &Linear) -> bool {
        sum.vars().any(|var| self.sums[var.0].is_some())
    }

    fn is_outdated(&self, var: Var) -> bool {
        self.sums[var.0].as_ref().is_some_and(|sum| self.uses_replaced(sum))
    }

    fn update(&mut self, var: Var) -> Option<()> {
        if self.is_outdated(var) {
            self.sums[var.0] = Some(self.expanded(self.sums[var.0].as_ref()?)?);
        }
        Some(())
    }

    /// Replaces one level deep.
    fn expanded(&self, sum: &Linear) -> Option<Linear> {
        let length = |var: Var| self.sums[var.0].as_ref().map_or(1, |sum| sum.terms.len());
        let mut terms = Vec::with_capacity(sum.vars().map(length).sum());
        let mut constant = sum.constant;
        for &(var, weight) in &sum.terms {
            let Some(replacement) = &self.sums[var.0] else {
                terms.push((var, weight));
                continue;
            };
            constant = constant.checked_add(scaled(weight, replacement.constant)?)?;
            for &(part, inner) in &replacement.terms {
                terms.push((part, scaled(weight, inner)?));
            }
        }
        Linear::new(terms, constant).ok()
    }
}

fn scaled(weight: i128, by: i128) -> Option<i128> {
    let was = weight.unsigned_abs().max(by.unsigned_abs());
    checked_product(weight, by).filter(|product| product.unsigned_abs() <= LARGEST_PRODUCT.max(was))
}

/// The bounds of a variable live on as rows about its replacement, unless it keeps them anyway.
fn bounds_as_rows(
    bounds: Domain,
    sum: &Linear,
    domains: &[Domain],
    rows: &mut Vec<Row>,
) -> Option<()> {
    let range = sum.range(domains);
    let hi = bounds.hi.filter(|&hi| range.hi.is_none_or(|most| most > hi));
    let lo = bounds.lo.filter(|&lo| range.lo.is_none_or(|least| least < lo));
    for (end, is_upper) in [(hi, true), (lo, false)] {
        if let Some(end) = end {
            let excess = Linear::new(sum.terms.clone(), sum.constant.checked_sub(end)?).ok()?;
            let sum = if is_upper { excess } else { excess.negated() };
            rows.push(Row::at_most_zero(sum));
        }
    }
    Some(())
}
