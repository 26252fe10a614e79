//! One row of results, and its JSON and CSV forms.

use serde::Serialize;

use crate::options::{Backend, Card, IntEncoding};
use crate::problem::Entry;
use crate::run::{Lane, Verdict};
use crate::search::Stats;

/// Raised only if a key changes its meaning; keys may be added within a version.
const FORMAT: u32 = 1;

/// The keys are a promise to programs that read them; docs/compare.md defines each.
#[derive(Clone, Serialize)]
pub struct Row {
    format: u32,
    problem: &'static str,
    pub model: &'static str,
    pub backend: Backend,
    pub strategy: String,
    pub card: Option<Card>,
    pub int: Option<IntEncoding>,
    pub presolve: bool,
    pub status: &'static str,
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
    jamsat: &'static str,
    pub detail: Option<String>,
    /// Nothing for a case that was not solved.
    #[serde(skip)]
    pub case_seconds: Vec<Option<f64>>,
}

fn to_microseconds(seconds: f64) -> f64 {
    // An empty sum of floats is −0.
    (seconds * 1e6).round() / 1e6 + 0.0
}

impl Row {
    pub fn new(entry: &Entry, lane: &Lane, wrong: usize) -> Self {
        let (plan, outcomes) = (lane.plan, || lane.outcomes.iter().flatten());
        let mut stats = Stats::default();
        outcomes().for_each(|outcome| stats.add(&outcome.stats));
        let case_seconds: Vec<Option<f64>> = (lane.outcomes.iter())
            .map(|outcome| {
                outcome
                    .as_ref()
                    .filter(|outcome| outcome.verdict.answer().is_some())
                    .map(|outcome| to_microseconds(outcome.seconds))
            })
            .collect();
        let solved = case_seconds.iter().flatten().count();
        let first = |wanted: fn(&Verdict) -> bool| {
            outcomes()
                .map(|outcome| &outcome.verdict)
                .find(|verdict| wanted(verdict))
                .map(Verdict::describe)
        };
        let (failure, refusal) = (
            first(|verdict| matches!(verdict, Verdict::Failed(_))),
            first(|verdict| matches!(verdict, Verdict::Refused(_))),
        );
        let (status, detail) = match &lane.solver {
            Err(advice) => ("unavailable", Some(advice.clone())),
            Ok(_) if wrong > 0 => ("wrong", None),
            Ok(_) if solved == case_seconds.len() => ("ok", None),
            Ok(_) if failure.is_some() => ("failed", failure),
            Ok(_) if lane.is_unfinished() => ("out of budget", refusal),
            Ok(_) if refusal.is_some() => ("refused", refusal),
            Ok(_) => ("timeout", None),
        };
        let is_cnf = plan.backend == Backend::Cnf;
        Self {
            format: FORMAT,
            problem: entry.name,
            model: plan.model_name(entry),
            backend: plan.backend,
            strategy: plan.strategy.map_or("none".into(), |strategy| strategy.to_string()),
            card: is_cnf.then_some(plan.card),
            int: is_cnf.then_some(plan.int),
            presolve: plan.presolve,
            status,
            cases: case_seconds.len(),
            solved,
            wrong,
            variables: stats.encoded.variables,
            constraints: stats.encoded.constraints,
            encode_seconds: to_microseconds(stats.build + stats.presolve + stats.encode),
            solve_seconds: to_microseconds(stats.solve),
            seconds: to_microseconds(outcomes().map(|outcome| outcome.seconds).sum()),
            ratio: None,
            solver: lane.solver.clone().ok(),
            jamsat: env!("CARGO_PKG_VERSION"),
            detail,
            case_seconds,
        }
    }

    pub fn is_complete(&self) -> bool {
        self.status == "ok"
    }

    /// What sets the row apart besides its model, back end and strategy.
    pub fn options(&self) -> String {
        let card = self.card.filter(|&card| card != Card::Auto).map(|card| format!("card={card}"));
        let int = self.int.filter(|&int| int != IntEncoding::Auto).map(|int| format!("int={int}"));
        itertools::join(
            [card, int, self.presolve.then(|| "presolve".into())].into_iter().flatten(),
            " ",
        )
    }

    pub fn label(&self) -> String {
        format!("{} {} {} {}", self.model, self.backend, self.strategy, self.options())
            .trim_end()
            .into()
    }
}

/// Puts the best row first, and gives each complete row its ratio to that one.
pub fn rank(rows: &mut [Row]) {
    let standing = |row: &Row| (row.wrong, std::cmp::Reverse(row.solved), row.solver.is_none());
    rows.sort_by(|a, b| standing(a).cmp(&standing(b)).then(a.seconds.total_cmp(&b.seconds)));
    let time = |row: &Row| row.seconds.max(1e-6);
    let best = rows.first().map_or(1.0, time);
    for row in rows.iter_mut().filter(|row| row.is_complete()) {
        row.ratio = Some((time(row) / best * 100.0).round() / 100.0);
    }
}

pub fn json_lines(rows: &[Row]) -> String {
    #[derive(Serialize)]
    struct WithCases<'a> {
        #[serde(flatten)]
        row: &'a Row,
        case_seconds: &'a [Option<f64>],
    }
    let line = |row| {
        serde_json::to_string(&WithCases { row, case_seconds: &row.case_seconds })
            .expect("a row is plain data")
            + "\n"
    };
    rows.iter().map(line).collect()
}

pub fn csv(rows: &[Row]) -> anyhow::Result<String> {
    let mut raw = csv::Writer::from_writer(Vec::new());
    rows.iter().try_for_each(|row| raw.serialize(row))?;
    let raw = raw.into_inner()?;
    // No number here is negative, so a field that starts like a formula is someone's text.
    let inert = |field: &str| {
        if field.starts_with(['=', '+', '-', '@', '\t', '\r']) {
            format!("'{field}")
        } else {
            field.into()
        }
    };
    let mut safe = csv::Writer::from_writer(Vec::new());
    for record in csv::ReaderBuilder::new().has_headers(false).from_reader(&raw[..]).records() {
        safe.write_record(record?.iter().map(inert))?;
    }
    Ok(String::from_utf8(safe.into_inner()?)?)
}
