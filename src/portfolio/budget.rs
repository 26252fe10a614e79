//! A decision problem, such as "can it be done for 9,000?", is an optimisation that may stop early.
//! With the cost as an objective, the searches have a direction, and a relaxation has a bound to raise.

use crate::flat::{Flat, Linear, Relation, Row};
use crate::propagation::Interval;
use crate::tactics::mip::Linearity;

/// A shorter row is one rule among many.
const FEWEST_TERMS: usize = 10;

/// The sum that a model with no objective most plainly keeps down: the long one with the widest range.
/// Nothing if the model has a search of its own, or a relaxation would say little of it.
pub fn budgeted_cost(flat: &Flat) -> Option<Linear> {
    let is_budget = |row: &&Row| {
        row.unless.is_empty()
            && row.relation == Relation::AtMost
            && row.sum.terms.len() >= FEWEST_TERMS
    };
    let span = |row: &&Row| Interval::from(row.sum.range(&flat.domains)).span();
    let cost = &flat.rows.iter().filter(is_budget).max_by_key(span)?.sum;
    let suits = flat.search.is_empty()
        && !flat.has_reals()
        && flat.is_finite()
        && Linearity::of(flat) != Linearity::Loose;
    suits.then(|| Linear { terms: cost.terms.clone(), constant: 0 })
}
