//! Tells a caller, in the model's own terms, what is known while the search goes on.

use crate::model::{Assignment, Model, Rational};
use crate::tactics::Watcher;

/// None of them changes the search's result.
#[derive(Clone, Copy, Default)]
pub struct Listener<'a> {
    pub progress: Option<Watcher<'a>>,
    /// Hears checked solutions, each better than the last. The final one is returned instead.
    pub solution: Option<&'a dyn Fn(&Assignment)>,
    /// Hears what the first objective is proved not to beat, whenever that changes.
    pub bound: Option<&'a dyn Fn(&Rational)>,
}

pub fn describe(
    model: &Model,
    index: usize,
    bound: Option<Rational>,
    best: Option<Rational>,
) -> Option<String> {
    let number = |value: Rational| {
        if value.to_integer().is_some() { value.to_string() } else { value.decimal(9) }
    };
    let objective = match model.objectives.len() {
        1 => "the objective".into(),
        count => format!("objective {} of {count}", index + 1),
    };
    let side = if model.objectives.get(index)?.maximize { "at most" } else { "at least" };
    let bound =
        bound.map_or("has no known bound".into(), |bound| format!("is {side} {}", number(bound)));
    let best = best.map_or("no solution was found yet".into(), |best| {
        format!("the best solution found has {}", number(best))
    });
    Some(format!("{objective} {bound}, and {best}"))
}
