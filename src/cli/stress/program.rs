//! Hunts for a wrong answer in the user's own program.

use std::cell::Cell;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::shell::{self, Ran};
use super::suspect::{Failure, Hunt, Suspect};
use super::{GeneratedCase, Harness};
use crate::cli::input::Input;
use crate::cli::run::{Choice, Plan, Verdict};
use crate::cli::terminal::{self, Progress, counted, indented, print, printable, quoted};
use crate::cli::{Result, Status};
use crate::contest::{Answers, NO_ANSWER, answer_line, excerpt};
use crate::workers::{Limits, isolated};

/// The most lines of a program's output, or of its standard error, that a report repeats.
const SHOWN_LINES: usize = 20;

/// The inputs grow from one case to as many as the contest's, which is all that the program was
/// written for. Each shows how long the next may take.
pub fn hunt<'a>(
    harness: &'a Harness,
    command: &'a str,
    cases: &[GeneratedCase],
) -> Result<Hunt<'a>> {
    let program =
        Program { harness, command, pace: Cell::default(), has_started: Cell::new(false) };
    let progress = Progress::new(cases.len() as u64, "cases");
    let mut done = 0;
    while done < cases.len() {
        let size = (done + 1).min(harness.entry.usual_cases.clamp(1, 100));
        let batch = &cases[done..cases.len().min(done + size)];
        match program.try_on(batch)? {
            Trial::Passed(time) => program.pace.set(time / batch.len() as u32),
            Trial::Failed(cases, failure) => {
                return Ok(Hunt::Caught(Box::new(program), cases.to_vec(), failure));
            }
        }
        done += batch.len();
        progress.set(done as u64, &[]);
    }
    drop(progress);
    print(&format!("OK: the program answered {} rightly\n", counted(cases.len(), "case")))
        .map(|()| Hunt::Ended(Status::Done))
}

struct Program<'a> {
    harness: &'a Harness<'a>,
    command: &'a str,
    /// The time that it takes for a case.
    pace: Cell<Duration>,
    has_started: Cell<bool>,
}

enum Trial<'s> {
    Passed(Duration),
    /// On these cases, which may be fewer than were tried.
    Failed(&'s [GeneratedCase], Failure),
}

impl Suspect for Program<'_> {
    fn trial(&self, cases: &[GeneratedCase]) -> Result<Option<Failure>> {
        Ok(match self.try_on(cases)? {
            Trial::Failed(culprits, failure) if culprits.len() == cases.len() => Some(failure),
            _ => None,
        })
    }

    fn repetition(&self, file: &str) -> String {
        let (jamsat, problem) = (quoted(&terminal::program()), quoted(self.harness.entry.name));
        format!("sh -c {} < {file} | {jamsat} check {problem} {file} -", quoted(self.command))
    }
}

impl Program<'_> {
    /// The time limit is for one case, so a batch that overruns is only a reason to try its halves.
    /// If they pass, it gets the full limit for each of its cases.
    fn try_on<'s>(&self, cases: &'s [GeneratedCase]) -> Result<Trial<'s>> {
        let input = self.harness.input(cases)?;
        let expected = self.right_answers(&input)?;
        let mut limit = self.harness.timeout + self.pace.get() * 2 * (cases.len() as u32 - 1);
        let mut finished = self.run(&input, limit)?;
        if finished.is_none() && cases.len() > 1 {
            for half in cases.chunks(cases.len().div_ceil(2)) {
                if let failed @ Trial::Failed(..) = self.try_on(half)? {
                    return Ok(failed);
                }
            }
            limit = self.harness.timeout * cases.len() as u32;
            finished = self.run(&input, limit)?;
        }
        let (ran, time) = finished.unwrap_or_else(|| {
            (Ran { crash: Some(hang(cases.len(), limit)), ..Ran::default() }, limit)
        });
        Ok(match failure(&input, &ran, &expected) {
            Some(failure) => Trial::Failed(cases, failure),
            None => Trial::Passed(time),
        })
    }

    /// How it ran and how long it took; nothing if it was still running at `limit`.
    fn run(&self, input: &Input, limit: Duration) -> Result<Option<(Ran, Duration)>> {
        let cannot_run = |cause: &str| format!("cannot run `{}`:{cause}", excerpt(self.command));
        let start = Instant::now();
        let once = || shell::run(self.command, &input.source.text).map_err(|e| format!(" {e}"));
        let ran = match isolated(Some(limit), |_| once())? {
            Ok(ran) => ran.map_err(|cause| cannot_run(&cause))?,
            Err(lost) if lost.crash.is_none() => return Ok(None),
            Err(lost) => Ran { crash: lost.crash, ..Ran::default() },
        };
        if !self.has_started.replace(true) && ran.seems_absent {
            let errors = indented(&last_lines(&ran.errors));
            return Err(cannot_run(format!("\n{errors}").trim_end()).into());
        }
        Ok(Some((ran, start.elapsed())))
    }

    fn right_answers(&self, input: &Input) -> Result<Vec<String>> {
        let plan = match input.entry.has_reference {
            true => Plan::reference(),
            false => input.plan(&Choice::default())?,
        };
        let ours =
            self.harness.solve(input, plan, Limits { timeout: None, ..self.harness.limits })?;
        let answer = |index| match ours.verdict(index) {
            Some(Verdict::Answer(answer)) => Ok(answer.clone()),
            other => {
                let cause = other.map(Verdict::describe).unwrap_or_default();
                Err(format!("cannot judge a generated case: {cause}").into())
            }
        };
        (0..input.cases.len()).map(answer).collect()
    }
}

fn hang(cases: usize, limit: Duration) -> String {
    let on = match cases {
        1 => "one case".into(),
        _ => format!("{cases} cases, though it finishes each half of them"),
    };
    let seconds = limit.as_secs_f32();
    format!("was still running after {seconds} s on {on}; if it is only slow, raise --timeout")
}

fn failure(input: &Input, ran: &Ran, expected: &[String]) -> Option<Failure> {
    let Answers { cases, stray } = Answers::split(&ran.output, expected.len());
    let wrong = cases.into_iter().enumerate().find_map(|(index, given)| {
        let fault = match given {
            Some(given) => input.cases[index].1.judge(given, &expected[index]).err()?,
            None => NO_ANSWER.into(),
        };
        Some(format!("case {}: {fault}", index + 1))
    });
    let crash = ran.crash.as_ref().map(|how| format!("the program {how}"));
    Some(Failure {
        fault: crash.or(stray).or(wrong)?,
        expected: (1..).zip(expected).map(|(number, answer)| answer_line(number, answer)).collect(),
        found: ran.output.lines().take(SHOWN_LINES).map(printable).join("\n"),
        errors: last_lines(&ran.errors),
    })
}

fn last_lines(text: &str) -> String {
    text.lines().filter(|line| !line.trim().is_empty()).tail(SHOWN_LINES).map(printable).join("\n")
}
