//! Hunts for a wrong answer among our own encodings.

use std::time::Duration;

use itertools::{Itertools, iproduct};

use super::suspect::{Failure, Hunt, Suspect};
use super::{GeneratedCase, Harness};
use crate::cli::input::Input;
use crate::cli::race::{Lane, Race};
use crate::cli::run::{Outcome, Plan, Verdict};
use crate::cli::terminal::{counted, note, print, program, quoted};
use crate::cli::{Result, Status};
use crate::contest::answer_line;

/// A solver that is not installed is skipped, unless the user `named` what to test.
pub fn hunt<'a>(
    harness: &'a Harness,
    plans: &[Plan],
    named: bool,
    budget: Duration,
    cases: &[GeneratedCase],
) -> Result<Hunt<'a>> {
    let input = harness.input(cases)?;
    let mut race = Race::new(&input, plans)?;
    race.run(harness.limits, budget)?;
    let expected = race.expected();
    for (index, lane) in iproduct!(0..cases.len(), race.all_lanes().collect_vec()) {
        let expected = expected[index].as_ref();
        if let Some(failure) = failure(&input, index, lane, expected) {
            let witness = race.all_lanes().find(|other| other.verdict(index) == expected);
            let suspect =
                Encoding { harness, plan: lane.plan, witness: witness.unwrap_or(lane).plan };
            return Ok(Hunt::Caught(Box::new(suspect), vec![cases[index].clone()], failure));
        }
    }
    race.reject_bad_input(&expected, harness.limits.timeout)?;

    let (tested, missing): (Vec<_>, Vec<_>) =
        race.lanes.iter().partition(|lane| lane.solver.is_ok() || named);
    for advice in missing.iter().filter_map(|lane| lane.solver.as_ref().err()).unique() {
        note(format_args!("skipped: {advice}"));
    }
    sum_up(&tested, cases.len()).map(Hunt::Ended)
}

/// Agreement means little where nothing answered, so that is not a pass.
fn sum_up(lanes: &[&Lane], cases: usize) -> Result<Status> {
    let answered = |index| {
        lanes.iter().filter(|lane| lane.verdict(index).and_then(Verdict::answer).is_some()).count()
    };
    let answers: usize = (0..cases).map(answered).sum();
    let untested = (0..cases).filter(|&index| answered(index) == 0).count();
    let mut gaps = silent_back_ends(lanes);
    if untested > 0 {
        gaps.push(format!("no encoding solved {}", counted(untested, "case")));
    }
    let (status, verdict) = match gaps.is_empty() {
        true => (Status::Done, "OK: ".into()),
        false => (Status::Unknown, gaps.iter().map(|gap| format!("UNKNOWN: {gap}\n")).join("")),
    };
    print(&format!(
        "{verdict}{} agree, from {} on {}; {} more timed out or were refused\n",
        counted(answers, "answer"),
        counted(lanes.len(), "encoding"),
        counted(cases, "case"),
        lanes.len() * cases - answers,
    ))
    .map(|()| status)
}

/// A line for each back end and solver that answered nothing. What presolve settles does not count.
fn silent_back_ends(lanes: &[&Lane]) -> Vec<String> {
    let team = |lane: &Lane| (lane.plan.backend_name(), lane.solver.clone());
    let mut lines = Vec::new();
    for first in lanes.iter().unique_by(|lane| team(lane)) {
        if lanes.iter().any(|lane| team(lane) == team(first) && solver_has_answered(lane)) {
            continue;
        }
        let backend = first.plan.backend_name();
        let refusal = first.verdicts().find(|verdict| matches!(verdict, Verdict::Refused(_)));
        lines.push(match (&first.solver, refusal) {
            (Err(advice), _) => format!("{backend} answered nothing: {advice}"),
            (Ok(solver), Some(Verdict::Refused(reason))) => {
                format!("{backend} answered nothing on {solver}: {reason}")
            }
            (Ok(solver), _) => format!(
                "{backend} answered nothing on {solver}: it ran out of time; see --timeout and --budget"
            ),
        });
    }
    lines
}

fn solver_has_answered(lane: &Lane) -> bool {
    let options = lane.plan.options;
    lane.outcomes.iter().flatten().any(|Outcome { verdict, stats, .. }| {
        verdict.answer().is_some() && (!options.advises() || stats.solver_calls > 0)
    })
}

/// A plan, and one that disagreed with it.
struct Encoding<'a> {
    harness: &'a Harness<'a>,
    plan: Plan,
    witness: Plan,
}

impl Suspect for Encoding<'_> {
    fn trial(&self, cases: &[GeneratedCase]) -> Result<Option<Failure>> {
        let input = self.harness.input(cases)?;
        let solve = |plan| self.harness.solve(&input, plan, self.harness.limits);
        let (lane, witness) = (solve(self.plan)?, solve(self.witness)?);
        Ok(failure(&input, 0, &lane, witness.decision(0)))
    }

    fn repetition(&self, file: &str) -> String {
        let (jamsat, entry) = (quoted(&program()), self.harness.entry);
        format!("{jamsat} solve {} {file} {}", quoted(entry.name), self.plan.flags(entry))
    }
}

/// A wrong answer or a solver's failure; running out of time or size is neither.
fn failure(
    input: &Input,
    index: usize,
    lane: &Lane,
    expected: Option<&Verdict>,
) -> Option<Failure> {
    let found = lane.verdict(index)?;
    let fault = match found {
        Verdict::Failed(reason) => reason.clone(),
        _ => lane.fault(input, index, expected)?,
    };
    Some(Failure {
        fault: format!("{}: {fault}", lane.plan.flags(input.entry)),
        expected: answer_line(1, &expected.map_or("UNKNOWN".into(), Verdict::describe)),
        found: answer_line(1, &found.describe()),
        errors: String::new(),
    })
}
