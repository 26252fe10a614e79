//! Tells a caller, in the model's own terms, what is known while the search goes on.

use super::engine::Progress;
use super::reduction::Reduction;
use super::verify::costs;
use crate::model::error::SolveError;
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

/// Passes the search's news on to a listener, and keeps the best of it for a time-out.
pub struct Reporter<'a> {
    reduction: &'a Reduction<'a>,
    listener: Listener<'a>,
    /// The objective that was being worked on when a solution was last looked at, and its value.
    last_seen: Option<(usize, Rational)>,
    best: Option<Assignment>,
    /// On the first objective.
    bound: Option<Rational>,
}

impl<'a> Reporter<'a> {
    pub fn new(reduction: &'a Reduction, listener: Listener<'a>) -> Self {
        Self { reduction, listener, last_seen: None, best: None, bound: None }
    }

    pub fn wants_solutions(&self) -> bool {
        self.listener.solution.is_some() || self.reduction.context.deadline.is_some()
    }

    pub fn report(&mut self, Progress { objective, bound, best, values }: Progress) {
        let (reduction, model) = (self.reduction, self.reduction.model);
        let [bound, best] =
            [bound, best].map(|value| Some(reduction.objective_value(objective, value?)));
        if let (Some(hear), Some(proved)) = (self.listener.bound, &bound)
            && objective == 0
            && bound != self.bound
        {
            hear(proved);
        }
        let seen = best.clone().map(|best| (objective, best));
        if self.wants_solutions()
            && seen != self.last_seen
            && let Some(Ok(solution)) = values().map(|values| reduction.solution(values))
        {
            self.last_seen = seen;
            self.offer(solution);
        }
        self.bound = match objective {
            0 => bound.clone(),
            _ => self.best.as_ref().map(|best| best.evaluate(&model.objectives[0].expr)),
        };
        if let Some(hear) = self.listener.progress {
            hear(describe(model, objective, bound, best), &reduction.context.stats());
        }
    }

    /// Undoing presolve can improve a solution, and so overtake the next one.
    fn offer(&mut self, solution: Assignment) {
        let model = self.reduction.model;
        if self.best.as_ref().is_none_or(|best| costs(model, &solution) < costs(model, best)) {
            self.listener.solution.inspect(|hear| hear(&solution));
            self.best = Some(solution);
        }
    }

    pub fn timed_out(self) -> SolveError {
        SolveError::TimedOut { best: self.best, bound: self.bound }
    }
}

fn describe(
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
