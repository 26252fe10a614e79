//! One search of a FlatZinc file, which reports each solution once it is checked.

use std::cell::Cell;

use serde::{Deserialize, Serialize};

use super::ray;
use super::translate::Translation;
use crate::model::error::SolveError;
use crate::model::{Assignment, Model, Rational};
use crate::portfolio::{self, Listener};
use crate::tactics::Options;
use crate::tactics::{Stats, timed};

/// Relative to the size of a float objective.
const LEAST_STEP: f64 = 1e-9;

#[derive(Serialize, Deserialize)]
pub struct Solution {
    /// The output variables' lines.
    pub text: String,
    /// What is minimised, as an exact fraction, and the objective as FlatZinc prints it.
    pub objective: Option<(String, String)>,
    /// The values of the goals, as FlatZinc prints them.
    pub goals: Vec<String>,
}

impl Solution {
    pub(super) const SATISFIED: &str = "a solution";

    pub(super) fn claim(&self) -> String {
        match (&self.objective, &self.goals[..]) {
            (Some((_, value)), _) => format!("the objective {value}"),
            (None, []) => Self::SATISFIED.into(),
            (None, goals) => format!("the goals {}", goals.join(", ")),
        }
    }
}

/// What a search tells while it goes on.
#[derive(Serialize, Deserialize)]
pub enum News {
    Solution(Solution),
    /// What no solution beats, in the two forms of [`Solution::objective`].
    Bound(String, String),
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    /// There is no other solution, or no better one.
    Exhausted,
    Unbounded,
    /// There may be more.
    Stopped,
}

#[derive(Serialize, Deserialize)]
pub enum Failure {
    Unreadable(String),
    Unsolved(String),
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        Self::Unsolved(error.to_string())
    }
}

/// Reports better and better solutions; with no objective, up to `most` different ones.
/// `free_search` ignores the search annotations.
pub fn solve(
    text: &str,
    options: Options,
    most: usize,
    free_search: bool,
    stats: &mut Stats,
    tell: &dyn Fn(News),
) -> Result<Ending, Failure> {
    let mut model = Model::new();
    let translation = timed(&mut stats.build, || Translation::read(text, &mut model))
        .map_err(Failure::Unreadable)?;
    if free_search {
        model.search.drop_decisions();
    }
    let found = |solution| tell(News::Solution(solution));
    let report = |assignment: &Assignment| translation.solution(assignment).map(found);
    if !translation.program.goals.is_empty() {
        let best = portfolio::solve(&model, options, stats, Listener::default())?;
        best.as_ref().map(report).transpose()?;
        return Ok(Ending::Exhausted);
    }
    if translation.program.objective.is_none() {
        let (mut count, mut outcome) = (0, Ok(()));
        let complete =
            portfolio::enumerate(&model, &translation.shown(), options, stats, &mut |next| {
                (count, outcome) = (count + 1, report(next));
                outcome.is_ok() && count < most
            })?;
        outcome?;
        return Ok(if complete { Ending::Exhausted } else { Ending::Stopped });
    }
    if ray::improves_for_ever(&translation.program) {
        model.objectives.clear();
        let any = portfolio::solve(&model, options, stats, Listener::default())?;
        let any = any.map(|assignment| translation.checked(&assignment)).transpose()?;
        return Ok(any.map_or(Ending::Exhausted, |_| Ending::Unbounded));
    }
    // One that fails its check is not printed. Only the last decides the outcome. Nor is a tiny step
    // printed: next to a strict bound, a float would be rounded onto the bound.
    let latest = Cell::new(f64::NAN);
    let on_the_way = |better: &Assignment| {
        let Ok(solution) = translation.solution(better) else { return };
        let printed = solution.objective.as_ref().map_or("", |objective| &objective.1);
        let value = printed.parse().ok().filter(|_| printed.contains('.')).unwrap_or(f64::NAN);
        let is_tiny = (value - latest.get()).abs() <= LEAST_STEP * value.abs();
        if !is_tiny {
            latest.set(value);
            found(solution);
        }
    };
    let maximize = translation.program.objective.as_ref().is_some_and(|goal| goal.maximize);
    let proved = |bound: &Rational| {
        let printed =
            bound.to_integer().map_or(format!("{:?}", bound.to_f64()), |it| it.to_string());
        tell(News::Bound((bound.clone() * if maximize { -1 } else { 1 }).to_string(), printed));
    };
    let listener = Listener { solution: Some(&on_the_way), bound: Some(&proved), progress: None };
    portfolio::solve(&model, options, stats, listener)?.as_ref().map(report).transpose()?;
    Ok(Ending::Exhausted)
}

impl Translation {
    pub fn solution(&self, assignment: &Assignment) -> Result<Solution, SolveError> {
        let (values, program) = (self.checked(assignment)?, &self.program);
        let objective = program.objective.as_ref().map(|objective| {
            let cost = objective.term.value(&values) * if objective.maximize { -1 } else { 1 };
            (cost.to_string(), program.literal(&objective.term, &values))
        });
        let goals = program.goals.iter().map(|goal| program.literal(&goal.term, &values)).collect();
        Ok(Solution { text: program.print(&values), objective, goals })
    }
}
