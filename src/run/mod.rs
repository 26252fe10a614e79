//! Solving contest cases: which combination to use, one case's journey, and races between them.

mod plan;
mod question;
mod race;

pub use plan::{Choices, Plan};
pub use question::{Format, Question, export, prove};
pub use race::{Lane, expected_answers, race};

use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::error::{Result, SolveError};
use crate::model::{Model, Rational};
use crate::problem::{Case, Entry, Solved};
use crate::search::{self, Listener, Stats, timed};
use crate::workers::Lost;

/// Hears, in words, what is known about the objective.
pub type Watcher<'a> = &'a dyn Fn(String);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    /// A verified answer.
    Answer(String),
    /// There is no solution, though the statement guarantees one.
    BadInput,
    Refused(String),
    Failed(String),
    /// With the best bounds known, if any.
    TimedOut(Option<String>),
}

impl Verdict {
    pub fn answer(&self) -> Option<&str> {
        if let Self::Answer(answer) = self { Some(answer) } else { None }
    }

    /// The answer, or why there is none.
    pub fn describe(&self) -> String {
        match self {
            Self::Answer(text) | Self::Refused(text) | Self::Failed(text) => text.clone(),
            Self::BadInput => "there is no solution".into(),
            Self::TimedOut(None) => "timed out before any bound was known".into(),
            Self::TimedOut(Some(bounds)) => format!("timed out; {bounds}"),
        }
    }
}

impl From<SolveError> for Verdict {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Refused(reason) => Self::Refused(reason),
            SolveError::Failed(reason) => Self::Failed(reason),
            SolveError::TimedOut { .. } => Self::TimedOut(None),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outcome {
    pub verdict: Verdict,
    pub stats: Stats,
    pub seconds: f64,
}

impl From<Lost> for Outcome {
    fn from(lost: Lost) -> Self {
        let verdict = match lost.crash {
            Some(how) => Verdict::Failed(format!("the worker {how}")),
            None => Verdict::TimedOut(lost.last_note),
        };
        Self { verdict, stats: Stats::default(), seconds: lost.seconds }
    }
}

/// A case's solution, before it is verified, and the values of its model's objectives.
pub struct Found<'a> {
    pub solved: Box<dyn Solved + 'a>,
    pub objectives: Vec<Rational>,
}

/// Solves one case in this process. `then` sees the verified solution, or that there is none, and
/// can still fail the case.
pub fn attempt(
    entry: &Entry,
    case: &dyn Case,
    plan: &Plan,
    watcher: Option<Watcher>,
    then: impl FnOnce(Option<&Found>) -> Result<()>,
) -> Outcome {
    let start = Instant::now();
    let mut stats = Stats::default();
    let verdict = find(case, plan, &mut stats, watcher).and_then(|found| {
        let answer = match &found {
            Some(found) => Some(timed(&mut stats.verify, || found.solved.verified_answer())?),
            None => entry.impossible.map(String::from),
        };
        then(found.as_ref())?;
        Ok(answer.map_or(Verdict::BadInput, Verdict::Answer))
    });
    Outcome {
        verdict: verdict.unwrap_or_else(Verdict::from),
        stats,
        seconds: start.elapsed().as_secs_f64(),
    }
}

fn find<'a>(
    case: &'a dyn Case,
    plan: &Plan,
    stats: &mut Stats,
    watcher: Option<Watcher>,
) -> Result<Option<Found<'a>>> {
    let Some(formulation) = plan.model else {
        return Ok(timed(&mut stats.solve, || case.reference())
            .map(|solved| Found { solved, objectives: Vec::new() }));
    };
    let mut model = Model::new();
    let decode = timed(&mut stats.build, || case.build(formulation, &mut model))?;
    let progress = |bounds: Option<String>, _: &Stats| {
        _ = watcher.zip(bounds).map(|(hear, bounds)| hear(bounds))
    };
    let listener = Listener { progress: Some(&progress), ..Listener::default() };
    Ok(search::solve(&model, plan.options(), stats, listener)?.map(|values| Found {
        solved: decode(&values),
        objectives: model
            .objectives
            .iter()
            .map(|objective| values.evaluate(&objective.expr))
            .collect(),
    }))
}

/// The facts in conflict in a case with no solution, from the first model that has facts.
pub fn conflicting_facts(
    entry: &Entry,
    case: &dyn Case,
    progress: &dyn Fn(Vec<String>),
) -> Option<Vec<String>> {
    let with_facts = |formulation| {
        let mut model = Model::labelled();
        _ = case.build(formulation, &mut model).ok()?;
        model.labels.as_ref().is_some_and(|labels| !labels.facts.is_empty()).then_some(model)
    };
    search::minimal_conflict((0..entry.models.len()).find_map(with_facts)?, progress).ok()?
}
