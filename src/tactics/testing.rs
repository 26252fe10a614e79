//! Runs one tactic alone, and holds it to what brute force finds.

use super::{ObjectiveBounds, Outlook, Tactic};
use crate::flat::Flat;
use crate::flat::testing::solutions;
use crate::model::Rational;

/// Gives the tactic very short turns, until it is spent or has settled the model.
pub fn run_alone(flat: &Flat, mut tactic: impl Tactic) -> ObjectiveBounds<'_> {
    let mut bounds = ObjectiveBounds::new(flat);
    while tactic.advance(&mut bounds, 5).unwrap() != Outlook::Spent && !bounds.is_closed() {}
    bounds
}

/// The first objective's least value, if there is a solution.
pub fn least(flat: &Flat) -> Option<Rational> {
    let objective = flat.objectives.first().cloned().unwrap_or_default();
    solutions(flat).iter().map(|values| objective.value(values)).min()
}

/// Checks all that the tactic claims, and says whether it settled the model.
pub fn settles(flat: &Flat, tactic: impl Tactic) -> bool {
    let (bounds, least) = (run_alone(flat, tactic), least(flat));
    if bounds.best_value() != least.as_ref() {
        assert!(!bounds.is_closed() && bounds.bound() <= least.as_ref(), "{flat:?}");
    }
    bounds.is_closed()
}
