//! Fixed-point arithmetic: replaces each real by an integer that counts steps of a grid.

use super::{Constraint, Flat, Linear, Row, Var};
use crate::model::error::{Result, SolveError, exact};
use crate::model::{Domain, Rational};

/// Converts values on the grid back.
pub struct FixedPoint {
    steps: i128,
    was_real: Vec<bool>,
    objective_was_real: Vec<bool>,
}

impl FixedPoint {
    pub fn restore(&self, values: &mut [Rational]) {
        for (value, _) in values.iter_mut().zip(&self.was_real).filter(|(_, real)| **real) {
            *value = &*value / &self.steps.into();
        }
    }

    /// How many times larger the objective has become.
    pub fn objective_scale(&self, objective: usize) -> i128 {
        if self.objective_was_real[objective] { self.steps } else { 1 }
    }
}

/// `steps` is the number of grid steps in a unit.
pub fn fixed_point(flat: &mut Flat, steps: i128) -> Result<FixedPoint> {
    let before = flat.domains.clone();
    let scaled = |number: i128| exact(number.checked_mul(steps));
    for domain in flat.domains.iter_mut().filter(|domain| domain.real) {
        let [lo, hi] = [domain.lo, domain.hi].map(|end| end.map(scaled).transpose());
        *domain = Domain { real: false, lo: lo?, hi: hi? };
    }
    let rescale = |sum: &mut Linear| -> Result<()> {
        sum.constant = scaled(sum.constant)?;
        for (_, weight) in sum.terms.iter_mut().filter(|(var, _)| !before[var.0].real) {
            *weight = scaled(*weight)?;
        }
        Ok(())
    };
    let is_real = |var: &Var| before[var.0].real;
    for constraint in flat.constraints.iter_mut().filter(|it| it.vars().iter().any(is_real)) {
        match constraint {
            Constraint::Max { of: items, result } | Constraint::Element { items, result, .. }
                if is_real(result) =>
            {
                items.iter_mut().try_for_each(rescale)?
            }
            _ => {
                return Err(SolveError::Refused(
                    "a product with a real has no fixed-point form".into(),
                ));
            }
        }
    }
    for row in &mut flat.rows {
        if row.sum.is_real(&before) {
            rescale(&mut row.sum)?;
        }
        *row = Row::new(&row.unless, std::mem::take(&mut row.sum), row.relation, &flat.domains)?;
        row.reduce();
    }
    let objective_was_real = flat.objectives.iter().map(|sum| sum.is_real(&before)).collect();
    flat.objectives.iter_mut().filter(|sum| sum.is_real(&before)).try_for_each(rescale)?;
    Ok(FixedPoint {
        steps,
        was_real: before.iter().map(|domain| domain.real).collect(),
        objective_was_real,
    })
}
