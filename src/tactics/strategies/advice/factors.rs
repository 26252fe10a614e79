//! Guesses that make products linear, by pinning a factor of each at or beside an end of its range.
//!
//! This is the Undercover heuristic (Berthold and Gleixner, "Undercover: a primal MINLP heuristic
//! exploring a largest sub-MIP"), with the solver as its sub-solver.

use super::{Guess, Holds};
use crate::flat::{Constraint, Flat, Linear, Lit, Row, Var};
use crate::model::Domain;
use crate::model::error::Result;

/// A solver soon tries every value of a narrower factor.
const LEAST_SPAN: i128 = 8;

/// A factor, and a value for it.
type Pin = (Var, i128);

pub fn apply_to(flat: &Flat) -> bool {
    flat.products().any(|[left, right, _]| {
        let is_wide = |var| flat.extent(var).is_ok_and(|(_, span)| span >= LEAST_SPAN);
        is_wide(left) && is_wide(right) && left != right
    })
}

/// The guesses in order: the likeliest pins; no products at all, which may show that there is no
/// solution; and any pins that the solver likes.
pub fn guess(flat: &Flat, number: usize) -> Option<Guess> {
    let mut linear = Flat { objectives: Vec::new(), ..flat.clone() };
    linear.constraints.retain(|constraint| !matches!(constraint, Constraint::Product { .. }));
    for (place, product) in flat.products().enumerate() {
        let pins = pins(flat, product);
        let chosen = match number {
            // Large factors give a sum its reach and small ones its precision, so they alternate.
            0 => std::slice::from_ref(pins.get(place % 2)?),
            1 => continue,
            2 => &pins[..],
            _ => return None,
        };
        require_one(&mut linear, product, chosen).ok()?;
    }
    Some(Guess { flat: linear, holds: if number == 1 { Holds::All } else { Holds::Unknown } })
}

/// The narrower factor comes first, since pinning it leaves the product the most values.
fn pins(flat: &Flat, [left, right, _]: [Var; 3]) -> Vec<Pin> {
    let mut factors = Vec::new();
    for var in [left, right] {
        let domain = flat.domains[var.0];
        factors.extend(domain.finite().filter(|_| !domain.real).map(|(lo, hi)| (var, lo, hi)));
    }
    factors.sort_by_key(|&(_, lo, hi)| hi.abs_diff(lo));
    let mut pins = Vec::new();
    for (var, lo, hi) in factors {
        let (above_least, below_most) = (lo.saturating_add(1), hi.saturating_sub(1));
        pins.extend([hi, above_least.min(hi), lo, below_most.max(lo)].map(|value| (var, value)));
    }
    pins
}

/// Requires one of the pins, and the linear equation that it makes of the product.
fn require_one(flat: &mut Flat, [left, right, result]: [Var; 3], pins: &[Pin]) -> Result<()> {
    let mut choices: Vec<Lit> = Vec::new();
    for &(var, value) in pins {
        let choice = (pins.len() > 1).then(|| Lit::from(flat.fresh("pin", Domain::BOOLEAN)));
        let unless = Vec::from_iter(choice.map(|chosen| !chosen));
        let other = if var == left { right } else { left };
        flat.require_equal(&unless, var, &value.into())?;
        flat.require_equal(&unless, result, &Linear::from(other).times(value)?)?;
        choices.extend(choice);
    }
    if pins.len() != 1 {
        flat.rows.push(Row::clause(choices));
    }
    Ok(())
}
