//! A relaxation in integers of a model with reals, on which propagation does interval arithmetic:
//! Cleary, "Logical arithmetic" (1987).
//!
//! Each real becomes the number of whole steps in it. Each sum gains a small variable for what that
//! rounding lost, so every solution has its image here. The converse need not hold.

use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};
use crate::model::error::{Result, exact};
use crate::model::{Domain, Rational};

/// In a unit. Finer steps would leave no room in 128 bits for weights of 17 digits.
const STEPS: i128 = 1 << 40;

/// Its first variables are those of `flat`. It leaves out whatever would overflow, and any constraint on
/// reals but a maximum, an element or a product with an integer. That only weakens it.
pub fn rounded_down(flat: &Flat) -> Result<Flat> {
    let domains = flat.domains.iter().map(|&domain| in_steps(domain)).collect();
    let rounded = Flat { domains, search: flat.search.clone(), ..Flat::default() };
    let mut rounding = Rounding { original: &flat.domains, rounded };
    for row in &flat.rows {
        rounding.row(row).ok();
    }
    for constraint in &flat.constraints {
        rounding.constraint(constraint).ok();
    }
    if let Some(objective) = flat.objectives.first() {
        let is_real = objective.is_real(&flat.domains);
        let objective = if is_real { rounding.sum(objective)? } else { objective.clone() };
        rounding.rounded.objectives.push(objective);
    }
    Ok(rounding.rounded)
}

/// The most steps that a number below `value` can have.
pub fn steps_below(value: &Rational) -> Option<i128> {
    let ceiling = -&(value.clone() * -STEPS).floor();
    ceiling.to_integer()?.checked_sub(1)
}

fn in_steps(domain: Domain) -> Domain {
    let scaled = |end: Option<i128>| end?.checked_mul(STEPS);
    match domain.real {
        true => Domain { real: false, lo: scaled(domain.lo), hi: scaled(domain.hi) },
        false => domain,
    }
}

struct Rounding<'a> {
    original: &'a [Domain],
    rounded: Flat,
}

impl Rounding<'_> {
    fn is_real(&self, var: Var) -> bool {
        self.original[var.0].real
    }

    /// The number of whole steps in `sum`.
    fn sum(&mut self, sum: &Linear) -> Result<Linear> {
        let scaled = |number: i128| exact(number.checked_mul(STEPS));
        let (mut terms, mut least, mut most) = (Vec::new(), 0_i128, 0_i128);
        for &(var, weight) in &sum.terms {
            if self.is_real(var) {
                terms.push((var, weight));
                // The real has lost less than one step.
                least = exact(least.checked_add(weight.min(0)))?;
                most = exact(most.checked_add(weight.max(0)))?;
            } else {
                terms.push((var, scaled(weight)?));
            }
        }
        let most = (most - 1).max(0);
        if least < most {
            terms.push((self.rounded.fresh("lost", Domain::integers(least, most)), 1));
        }
        Linear::new(terms, scaled(sum.constant)?)
    }

    fn row(&mut self, row: &Row) -> Result<()> {
        match row.relation {
            _ if !row.sum.is_real(self.original) => self.rounded.rows.push(row.clone()),
            // Numbers that differ may round alike.
            Relation::Differ => {}
            relation => {
                let sum = self.sum(&row.sum)?;
                self.rounded.require(&row.unless, sum, relation)?;
            }
        }
        Ok(())
    }

    fn constraint(&mut self, constraint: &Constraint) -> Result<()> {
        let mut rounded = constraint.clone();
        match &mut rounded {
            _ if !constraint.vars().into_iter().any(|var| self.is_real(var)) => {}
            Constraint::Max { of: items, result } | Constraint::Element { items, result, .. }
                if self.is_real(*result) =>
            {
                *items = items.iter().map(|item| self.sum(item)).collect::<Result<_>>()?;
            }
            Constraint::Product { left, right, result }
                if self.is_real(*result) && self.is_real(*left) != self.is_real(*right) =>
            {
                let whole = if self.is_real(*left) { *right } else { *left };
                exact(self.original[whole.0].finite())?;
                *result = self.near(*result, self.original[whole.0].magnitude())?;
            }
            _ => return Ok(()),
        }
        self.rounded.constraints.push(rounded);
        Ok(())
    }

    /// A new variable, at most `distance` from `var`.
    fn near(&mut self, var: Var, distance: i128) -> Result<Var> {
        let near = self.rounded.fresh("near", Domain { real: false, lo: None, hi: None });
        for sign in [1, -1] {
            let excess = Linear::new(vec![(var, sign), (near, -sign)], -distance)?;
            self.rounded.rows.push(Row::at_most_zero(excess));
        }
        Ok(near)
    }
}
