//! Hunts for a wrong answer among our own encodings.

use std::time::Duration;

use itertools::{Itertools, iproduct};

use super::suspect::{Failure, Hunt, Suspect};
use super::{Bench, Specimen};
use crate::cli::heat::Heat;
use crate::cli::input::Input;
use crate::cli::run::{Lane, Outcome, Plan, Verdict};
use crate::cli::terminal::{counted, note, print, program, quoted};
use crate::cli::{Result, Status};
use crate::contest::answer_line;
use crate::tactics::Options;

/// A solver that is not installed is skipped, unless the user `named` what to test.
pub fn hunt<'a>(
    bench: &'a Bench,
    plans: &[Plan],
    named: bool,
    budget: Duration,
    specimens: &[Specimen],
) -> Result<Hunt<'a>> {
    let input = bench.input(specimens)?;
    let mut heat = Heat::new(&input, plans)?;
    heat.run(bench.limits, budget)?;
    let expected = heat.expected();
    for (index, lane) in iproduct!(0..specimens.len(), heat.all_lanes().collect_vec()) {
        let expected = expected[index].as_ref();
        if let Some(failure) = failure(&input, index, lane, expected) {
            let witness = heat.all_lanes().find(|other| other.verdict(index) == expected);
            let suspect =
                Encoding { bench, plan: lane.plan, witness: witness.unwrap_or(lane).plan };
            return Ok(Hunt::Caught(Box::new(suspect), vec![specimens[index].clone()], failure));
        }
    }
    heat.reject_bad_input(&expected, bench.limits.timeout)?;

    let (tested, missing): (Vec<_>, Vec<_>) =
        heat.lanes.iter().partition(|lane| lane.solver.is_ok() || named);
    for advice in missing.iter().filter_map(|lane| lane.solver.as_ref().err()).unique() {
        note(format_args!("skipped: {advice}"));
    }
    sum_up(&tested, specimens.len()).map(Hunt::Ended)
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
    let has_answered = |lane: &&Lane| {
        let Options { backend, presolve, .. } = lane.plan.options;
        let by_solver =
            |outcome: &Outcome| backend.is_none() || !presolve || outcome.stats.solver_calls > 0;
        let mut outcomes = lane.outcomes.iter().flatten();
        outcomes.any(|outcome| outcome.verdict.answer().is_some() && by_solver(outcome))
    };
    let team = |lane: &&Lane| (lane.plan.backend_name(), lane.solver.clone());
    let heard = lanes.iter().copied().filter(has_answered).map(|lane| team(&lane)).collect_vec();
    let line = |lane: &Lane| {
        let refusal = lane.outcomes.iter().flatten().find_map(|outcome| match &outcome.verdict {
            Verdict::Refused(reason) => Some(reason.as_str()),
            _ => None,
        });
        let backend = lane.plan.backend_name();
        match &lane.solver {
            Err(advice) => format!("{backend} answered nothing: {advice}"),
            Ok(solver) => format!(
                "{backend} answered nothing on {solver}: {}",
                refusal.unwrap_or("it ran out of time; see --timeout and --budget")
            ),
        }
    };
    let firsts = lanes.iter().copied().unique_by(team);
    firsts.filter(|lane| !heard.contains(&team(lane))).map(line).collect()
}

/// A plan, and one that disagreed with it.
struct Encoding<'a> {
    bench: &'a Bench<'a>,
    plan: Plan,
    witness: Plan,
}

impl Suspect for Encoding<'_> {
    fn trial(&self, cases: &[Specimen]) -> Result<Option<Failure>> {
        let input = self.bench.input(cases)?;
        let solve = |plan| self.bench.solve(&input, plan, self.bench.limits);
        let (lane, witness) = (solve(self.plan)?, solve(self.witness)?);
        let expected = witness.verdict(0).filter(|verdict| verdict.is_decided());
        Ok(failure(&input, 0, &lane, expected))
    }

    fn repetition(&self, file: &str) -> String {
        let (jamsat, entry) = (quoted(&program()), self.bench.entry);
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
        _ => lane.fault(index, &*input.cases[index].1, expected)?,
    };
    Some(Failure {
        fault: format!("{}: {fault}", lane.plan.flags(input.entry)),
        expected: answer_line(1, &expected.map_or("UNKNOWN".into(), Verdict::describe)),
        found: answer_line(1, &found.describe()),
        complaint: String::new(),
    })
}
