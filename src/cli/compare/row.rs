//! One row of results, and how rows are ranked.

use std::time::Duration;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::backends::Backend;
use crate::cli::race::Lane;
use crate::cli::run::{Outcome, Verdict};
use crate::contest::problem::Entry;
use crate::tactics::Stats;

/// Raised only if a key changes its meaning; keys may be added within a version.
pub const FORMAT: u32 = 1;

/// The keys are a promise to programs that read them; docs/compare.md defines each.
#[derive(Serialize, Deserialize)]
pub struct Row {
    pub format: u32,
    pub problem: String,
    pub model: String,
    pub backend: String,
    pub strategy: String,
    card: Option<String>,
    int: Option<String>,
    pub presolve: bool,
    pub status: Ending,
    pub cases: usize,
    pub solved: usize,
    pub wrong: usize,
    pub variables: usize,
    pub constraints: usize,
    pub encode_seconds: f64,
    pub solve_seconds: f64,
    pub seconds: f64,
    pub ratio: Option<f64>,
    pub solver: Option<String>,
    jamsat: String,
    pub detail: Option<String>,
    /// Nothing for a case that was not solved.
    pub case_seconds: Vec<Option<f64>>,
    // Stored results may lack the rest.
    pub par2: Option<f64>,
    pub case_limit: Option<f64>,
    pub flags: Option<String>,
    /// How many of the cases a solver settled, and not presolve or a search of our own.
    pub by_solver: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ending {
    Ok,
    Wrong,
    Failed,
    Refused,
    Timeout,
    #[serde(rename = "out of budget")]
    OutOfBudget,
    Interrupted,
    #[serde(rename = "not run")]
    NotRun,
    Unavailable,
}

fn to_microseconds(seconds: f64) -> f64 {
    // An empty sum of floats is −0.
    (seconds * 1e6).round() / 1e6 + 0.0
}

/// The limit by which PAR-2 charges an unsolved case. It is the same for all rows, and no solved
/// case took longer.
pub fn case_limit(lanes: &[Lane], timeout: Option<Duration>) -> f64 {
    let times = lanes.iter().flat_map(|lane| &lane.outcomes).flatten().map(|case| case.seconds);
    to_microseconds(timeout.map_or_else(|| times.fold(0.0, f64::max), |most| most.as_secs_f64()))
}

impl Row {
    pub fn new(entry: &Entry, lane: &Lane, wrong: usize, limit: f64, interrupted: bool) -> Self {
        let (plan, outcomes) = (lane.plan, || lane.outcomes.iter().flatten());
        let mut stats = Stats::default();
        outcomes().for_each(|outcome| stats.add(&outcome.stats));
        let time_if_solved = |outcome: &Option<Outcome>| {
            let outcome = outcome.as_ref()?;
            outcome.verdict.answer().map(|_| to_microseconds(outcome.seconds))
        };
        let case_seconds = lane.outcomes.iter().map(time_if_solved).collect_vec();
        let par2 = case_seconds.iter().map(|time| time.unwrap_or(2.0 * limit)).sum();
        let (status, detail) = ending(lane, wrong, interrupted);
        let is_cnf = plan.options.backend == Some(Backend::Cnf);
        let no_strategy = if plan.model.is_some() { "auto" } else { "none" };
        Self {
            format: FORMAT,
            problem: entry.name.into(),
            model: plan.model_name(entry).into(),
            backend: plan.backend_name(),
            strategy: plan
                .options
                .strategy
                .map_or(no_strategy.into(), |strategy| strategy.to_string()),
            card: is_cnf.then(|| plan.options.card.to_string()),
            int: is_cnf.then(|| plan.options.int.to_string()),
            presolve: plan.options.presolve,
            status,
            cases: case_seconds.len(),
            solved: case_seconds.iter().flatten().count(),
            wrong,
            variables: stats.encoded.variables,
            constraints: stats.encoded.constraints,
            encode_seconds: to_microseconds(stats.build + stats.presolve + stats.encode),
            solve_seconds: to_microseconds(stats.solve),
            seconds: to_microseconds(outcomes().map(|outcome| outcome.seconds).sum()),
            ratio: None,
            solver: lane.solver.clone().ok(),
            jamsat: env!("CARGO_PKG_VERSION").into(),
            detail,
            case_seconds,
            par2: (lane.has_run && lane.solver.is_ok()).then(|| to_microseconds(par2)),
            case_limit: Some(limit),
            flags: Some(plan.flags(entry)),
            by_solver: Some(stats.settled_by_solvers()),
        }
    }

    pub fn is_complete(&self) -> bool {
        self.status == Ending::Ok
    }

    pub fn is_smt(&self) -> bool {
        ["lia", "lra", "bv"].contains(&&*self.backend)
    }

    pub fn is_sat(&self) -> bool {
        self.backend == "cnf"
    }

    /// The plots rely on this, and a stored row may have been edited.
    pub fn has_sound_times(&self) -> bool {
        self.case_seconds.len() == self.cases
            && self.case_seconds.iter().flatten().all(|time| (0.0..1e9).contains(time))
    }

    /// Rows with the same family differ only in their strategy and their CNF encoding.
    pub fn family(&self) -> (&str, &str, Option<&str>, bool) {
        (&self.model, &self.backend, self.solver.as_deref(), self.presolve)
    }

    /// The solver without its version.
    pub fn solver_name(&self) -> &str {
        let solver = self.solver.as_deref().unwrap_or("-");
        let is_version = |word: &str| word.contains('.') && word.starts_with(char::is_numeric);
        match solver.split_once(' ') {
            _ if self.backend == "auto" => "auto",
            Some((name, rest)) if is_version(rest) => name,
            _ => solver,
        }
    }

    /// What sets the row apart besides its model, back end, solver and strategy.
    pub fn options(&self) -> String {
        let chosen = |name, value: &Option<String>| {
            value.as_ref().filter(|value| *value != "auto").map(|value| format!("{name}={value}"))
        };
        let presolve = self.presolve.then(|| "presolve".into());
        [chosen("card", &self.card), chosen("int", &self.int), presolve].iter().flatten().join(" ")
    }

    pub fn label(&self) -> String {
        let words =
            [&self.model, &self.backend, self.solver_name(), &self.strategy, &self.options()];
        words.iter().filter(|word| !["", "-", "none"].contains(word)).dedup().join(" ")
    }
}

/// How a lane ended, and why.
fn ending(lane: &Lane, wrong: usize, interrupted: bool) -> (Ending, Option<String>) {
    let failure = lane.verdicts().find(|verdict| matches!(verdict, Verdict::Failed(_)));
    let refusal = lane.verdicts().find(|verdict| matches!(verdict, Verdict::Refused(_)));
    let (ending, cause) = match &lane.solver {
        Err(advice) => return (Ending::Unavailable, Some(advice.clone())),
        _ if wrong > 0 => (Ending::Wrong, None),
        _ if lane.verdicts().filter_map(Verdict::answer).count() == lane.outcomes.len() => {
            (Ending::Ok, None)
        }
        _ if failure.is_some() => (Ending::Failed, failure),
        _ if !lane.has_run => (Ending::NotRun, None),
        _ if lane.is_unfinished() && interrupted => (Ending::Interrupted, refusal),
        _ if lane.is_unfinished() => (Ending::OutOfBudget, refusal),
        _ if refusal.is_some() => (Ending::Refused, refusal),
        _ => (Ending::Timeout, None),
    };
    (ending, cause.map(Verdict::describe))
}

/// Puts the best row first: those that finished, then the rest by PAR-2, then any that were wrong.
/// Each that finished gets its ratio to the best.
pub fn rank(rows: &mut [Row]) {
    let class = |row: &Row| (row.wrong, !row.is_complete());
    let par2 = |row: &Row| row.par2.unwrap_or(f64::INFINITY);
    rows.sort_by(|a, b| class(a).cmp(&class(b)).then(par2(a).total_cmp(&par2(b))));
    let time = |row: &Row| row.seconds.max(1e-6);
    let best = rows.first().map_or(1.0, time);
    for row in rows.iter_mut().filter(|row| row.is_complete()) {
        row.ratio = Some((time(row) / best * 100.0).round() / 100.0);
    }
}
