//! Tries one input on whatever is under test.

use itertools::Itertools;

use super::{Bench, program};
use crate::cli::Result;
use crate::cli::input::Input;
use crate::contest::{Answers, answer_line, excerpt};
use crate::run::{Choices, Lane, Plan, Verdict};
use crate::workers::{Limits, isolated};

/// The most lines of a program's output that a report repeats.
const SHOWN_LINES: usize = 20;

pub enum Suspect<'a> {
    Program(&'a str),
    /// A plan, and one that disagreed with it.
    Encoding {
        plan: Plan,
        witness: Plan,
    },
}

pub struct Failure {
    pub fault: String,
    pub expected: String,
    pub found: String,
}

impl Failure {
    /// A wrong answer or a solver's failure; running out of time or size is neither.
    pub fn of_lane(
        input: &Input,
        index: usize,
        lane: &Lane,
        expected: Option<&Verdict>,
    ) -> Option<Self> {
        let found = lane.verdict(index)?;
        let fault = match found {
            Verdict::Failed(reason) => reason.clone(),
            _ => lane.fault(index, &*input.cases[index].1, expected)?,
        };
        let line = |verdict: Option<&Verdict>| {
            answer_line(1, &verdict.map_or("UNKNOWN".into(), Verdict::describe))
        };
        Some(Self {
            fault: format!("{}: {fault}", lane.plan.flags(input.entry)),
            expected: line(expected),
            found: line(Some(found)),
        })
    }
}

impl Suspect<'_> {
    pub fn trial(&self, bench: &Bench, input: &Input) -> Result<Option<Failure>> {
        let solve = |plan: Plan, limits: Limits| -> Result<Lane> {
            let mut lane = Lane::new(plan, input.cases.len());
            lane.advance(input.entry, &input.cases, limits, &|| {})?;
            Ok(lane)
        };
        match *self {
            Self::Encoding { plan, witness } => {
                let (lane, witness) = (solve(plan, bench.limits)?, solve(witness, bench.limits)?);
                let expected = witness
                    .verdict(0)
                    .filter(|verdict| matches!(verdict, Verdict::Answer(_) | Verdict::BadInput));
                Ok(Failure::of_lane(input, 0, &lane, expected))
            }
            Self::Program(command) => {
                let plan = if input.entry.has_reference {
                    Plan::REFERENCE
                } else {
                    input.plan(&Choices::default(), true)?
                };
                let ours = solve(plan, Limits { timeout: None, ..bench.limits })?;
                let answer = |index| match ours.verdict(index) {
                    Some(Verdict::Answer(answer)) => Ok(answer.as_str()),
                    other => Err(format!(
                        "cannot judge a generated case: {}",
                        other.map(Verdict::describe).unwrap_or_default()
                    )),
                };
                let expected: Vec<&str> = (0..input.cases.len()).map(answer).try_collect()?;
                judge_program(bench, input, command, &expected)
            }
        }
    }
}

fn judge_program(
    bench: &Bench,
    input: &Input,
    command: &str,
    expected: &[&str],
) -> Result<Option<Failure>> {
    let (output, fault) =
        match isolated(bench.limits.timeout, |_| program::run(command, &input.source.text))? {
            Ok(ran) => ran.map(|ran| (ran.output, ran.crash))?,
            Err(lost) => {
                let hang = format!("was still running after {:.1} s", lost.seconds);
                (String::new(), Some(lost.crash.unwrap_or(hang)))
            }
        };
    let Answers { cases, stray } = Answers::split(&output, expected.len());
    let wrong =
        cases.into_iter().zip(expected).enumerate().find_map(|(index, (given, expected))| {
            let fault =
                given.and_then(|given| input.cases[index].1.judge(given, expected)).err()?;
            Some(format!("case {}: {fault}", index + 1))
        });
    Ok(fault.map(|fault| format!("the program {fault}")).or(stray).or(wrong).map(|fault| Failure {
        fault,
        expected: expected
            .iter()
            .zip(1..)
            .map(|(answer, number)| answer_line(number, answer))
            .collect(),
        found: output.lines().take(SHOWN_LINES).map(excerpt).join("\n"),
    }))
}
