//! Solving contest cases: which combination to use, and one case's journey.

mod choice;
mod fit;
mod lineup;
mod plan;
mod question;

pub use choice::Choice;
pub use lineup::{Lineup, Presolving};
pub use plan::Plan;
pub use question::{Format, Question, export, prove};

use std::cell::RefCell;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::contest::problem::{Case, Entry, Solved};
use crate::minizinc::Instance;
use crate::model::error::{Result, SolveError};
use crate::model::{Model, Rational};
use crate::portfolio::{self, Listener};
use crate::tactics::{Stats, Watcher, timed};
use crate::workers::Lost;

const STILL_COMPILING: &str = "MiniZinc was still compiling the model";
const STILL_PRINTING: &str = "it was solved, but the output was still being written";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    /// A verified answer.
    Answer(String),
    /// There is no solution, though the statement guarantees one.
    BadInput,
    /// A model file or its data is at fault.
    Invalid(String),
    Refused(String),
    Failed(String),
    /// With the best bounds known, if any.
    TimedOut(Option<String>),
}

impl Verdict {
    pub fn answer(&self) -> Option<&str> {
        if let Self::Answer(answer) = self { Some(answer) } else { None }
    }

    pub fn is_decided(&self) -> bool {
        matches!(self, Self::Answer(_) | Self::BadInput)
    }

    /// The answer, or why there is none.
    pub fn describe(&self) -> String {
        match self {
            Self::Answer(text) | Self::Invalid(text) | Self::Refused(text) | Self::Failed(text) => {
                text.clone()
            }
            Self::BadInput => "there is no solution".into(),
            Self::TimedOut(None) => "timed out before any bound was known".into(),
            Self::TimedOut(Some(bounds)) => format!("timed out; {bounds}"),
        }
    }
}

impl From<SolveError> for Verdict {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Invalid(reason) => Self::Invalid(reason),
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
    /// MiniZinc's warnings and the model's traces.
    pub remarks: Vec<String>,
}

impl From<Lost<Self>> for Outcome {
    fn from(Lost { crash, so_far, seconds, .. }: Lost<Self>) -> Self {
        let (verdict, stats, remarks) = match so_far {
            Some(known) => (known.verdict, known.stats, known.remarks),
            None => (Verdict::TimedOut(None), Stats::default(), Vec::new()),
        };
        let crash = crash.map(|how| Verdict::Failed(format!("the worker {how}")));
        Self { verdict: crash.unwrap_or(verdict), stats, seconds, remarks }
    }
}

/// A case's solution, before it is verified, and the values of its model's objectives.
pub struct Found<'a> {
    pub solved: Box<dyn Solved + 'a>,
    pub objectives: Vec<Rational>,
}

/// Solves one case in this process. `so_far` hears what the outcome would be if the time ran out
/// now. `on_solved` sees the plan that was used and its verified solution, or that there is none, and
/// can still fail the case.
pub fn attempt(
    entry: &Entry,
    case: &dyn Case,
    plan: &Plan,
    so_far: &dyn Fn(Outcome),
    mut on_solved: impl FnMut(&Plan, Option<&Found>) -> Result<()>,
) -> Outcome {
    let start = Instant::now();
    let outcome = |verdict, stats| Outcome {
        verdict,
        stats,
        seconds: start.elapsed().as_secs_f64(),
        remarks: case.remarks(),
    };
    let follow = |plan: &Plan| {
        let known = RefCell::new(None);
        let progress = |bounds: Option<String>, stats: &Stats| {
            let bounds = bounds.or(known.take());
            known.replace(bounds.clone());
            so_far(outcome(Verdict::TimedOut(bounds), stats.clone()));
        };
        let mut stats = Stats::default();
        if let Some(instance) = Instance::of(case).filter(|it| it.awaits_compiling()) {
            so_far(outcome(Verdict::TimedOut(Some(STILL_COMPILING.into())), stats.clone()));
            // Its error is kept, and comes again when the case is built.
            _ = timed(&mut stats.build, || instance.compiled().map(drop));
            progress(None, &stats);
        }
        let verdict = find(case, plan, &mut stats, &progress).and_then(|found| {
            if entry.is_file && found.is_some() {
                progress(Some(STILL_PRINTING.into()), &stats);
            }
            let answer = match &found {
                Some(found) => Some(timed(&mut stats.verify, || found.solved.verified_answer())?),
                None => entry.impossible.map(String::from),
            };
            on_solved(plan, found.as_ref())?;
            Ok(answer.map_or(Verdict::BadInput, Verdict::Answer))
        });
        outcome(verdict.unwrap_or_else(Verdict::from), stats)
    };
    plan.or_fallback(entry, follow, |outcome| matches!(outcome.verdict, Verdict::Refused(_)))
}

fn find<'a>(
    case: &'a dyn Case,
    plan: &Plan,
    stats: &mut Stats,
    progress: Watcher,
) -> Result<Option<Found<'a>>> {
    let Some(formulation) = plan.model else {
        return Ok(timed(&mut stats.solve, || case.reference())
            .map(|solved| Found { solved, objectives: Vec::new() }));
    };
    let mut model = Model::new();
    let decode = timed(&mut stats.build, || case.build(formulation, &mut model))?;
    let listener = Listener { progress: Some(progress), ..Listener::default() };
    Ok(portfolio::solve(&model, plan.options, stats, listener)?.map(|values| Found {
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
    portfolio::minimal_conflict((0..entry.models.len()).find_map(with_facts)?, progress).ok()?
}
