//! The axes of the table that is left when a variable is eliminated.
//!
//! An axis is a sum, and not always one variable. Factors that read only `x - y` get one short axis
//! for that difference, and a long row gets one for its running total.

use itertools::Itertools;

use crate::flat::{Linear, Var, common_factor};
use crate::model::Domain;
use crate::propagation::Interval;

/// A table with more is too large, even if each has only two values.
pub const MOST_AXES: usize = 32;

#[derive(Clone)]
pub struct Axis {
    /// It has no constant and no common factor, and its first weight is positive.
    pub sum: Linear,
    pub range: Interval,
}

impl Axis {
    /// The axis for the terms of `operand` other than `gone`, and what it is multiplied by there.
    pub fn of_rest(operand: &Linear, gone: Var, domains: &[Domain]) -> Option<(Self, i128)> {
        let mut terms = operand.terms.iter().copied().filter(|term| term.0 != gone).collect_vec();
        let scale = terms.first()?.1.signum() * common_factor(terms.iter().map(|term| term.1));
        if scale != 1 {
            terms.iter_mut().for_each(|term| term.1 /= scale);
        }
        let sum = Linear { terms, constant: 0 };
        Some((Self { range: sum.range(domains).into(), sum }, scale))
    }

    fn of_var(var: Var, domains: &[Domain]) -> Self {
        Self { sum: var.into(), range: domains[var.0].into() }
    }

    pub fn length(&self) -> u64 {
        (self.range.span() + 1).max(0) as u64
    }
}

pub fn entries(axes: &[Axis]) -> u64 {
    axes.iter().map(Axis::length).fold(1, u64::saturating_mul)
}

/// Axes, the longest first, of which each `wanted` one is a multiple or a weighted sum. A sum gives
/// way to its variables where those make the smaller table. Nothing if there are too many.
pub fn choose(mut wanted: Vec<Axis>, domains: &[Domain]) -> Option<Vec<Axis>> {
    wanted.sort_by_key(|axis| axis.sum.terms.len());
    let mut axes: Vec<Axis> = Vec::new();
    for axis in &wanted {
        if let Some(same) = axes.iter_mut().find(|known| known.sum == axis.sum) {
            same.range = same.range.meet(axis.range);
            continue;
        }
        match missing_variables(axis.sum.vars(), &axes, axis.length(), domains) {
            Some(variables) => axes.extend(variables),
            None => axes.push(axis.clone()),
        }
        if axes.len() > MOST_AXES {
            return None;
        }
    }
    // Sums that overlap can each be shorter than their variables, and yet together be longer.
    let all = wanted.iter().flat_map(|axis| axis.sum.vars());
    if axes.iter().filter(|axis| axis.sum.terms.len() > 1).count() > 1
        && let Some(variables) = missing_variables(all, &[], entries(&axes), domains)
    {
        axes = variables;
    }
    axes.sort_by_key(|axis| std::cmp::Reverse(axis.length()));
    Some(axes)
}

/// An axis for each of `vars` that has none yet, if they make fewer than `limit` entries.
fn missing_variables(
    vars: impl Iterator<Item = Var>,
    known: &[Axis],
    limit: u64,
    domains: &[Domain],
) -> Option<Vec<Axis>> {
    let mut missing: Vec<Axis> = Vec::new();
    for var in vars {
        if !known.iter().chain(&missing).any(|axis| axis.sum.as_var() == Some(var)) {
            missing.push(Axis::of_var(var, domains));
            if entries(&missing) >= limit {
                return None;
            }
        }
    }
    Some(missing)
}

/// How much `wanted` grows with each of the chosen `axes`.
pub fn slopes(wanted: &Axis, axes: &[Axis]) -> Vec<i128> {
    if axes.iter().any(|axis| axis.sum == wanted.sum) {
        return axes.iter().map(|axis| (axis.sum == wanted.sum).into()).collect();
    }
    axes.iter().map(|axis| axis.sum.as_var().map_or(0, |var| wanted.sum.weight(var))).collect()
}
