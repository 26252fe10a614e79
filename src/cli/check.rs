//! `check`: judge anyone's output.

use std::path::PathBuf;

use super::answering::answers;
use super::files::{Source, is_standard_stream};
use super::flags::{Method, Named};
use super::input::Input;
use super::terminal::{counted, print};
use super::{Result, Status, Stop};
use crate::contest::{Answers, same_words};
use crate::problem::Entry;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    named: Named,
    /// The contest input
    input: PathBuf,
    /// The output to judge; `-` is standard input
    output: PathBuf,
    /// The right answers [default: solve the input]
    #[arg(long, value_name = "FILE")]
    answer: Option<PathBuf>,
    #[command(flatten)]
    method: Method,
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    if [&args.input, &args.output]
        .into_iter()
        .chain(&args.answer)
        .filter(|path| is_standard_stream(path))
        .count()
        > 1
    {
        return Err(Stop::Error("only one file can be standard input".into()));
    }
    let input = Input::read(args.named.entry(catalogue), &args.input, catalogue)?;
    let output = Source::read(&args.output)?;
    let expected = match &args.answer {
        Some(path) => answer_key(&input, &Source::read(path)?)?,
        None => answers(&input, &args.method)?,
    };
    let mut marks = Marks::default();
    let given = Answers::split(&output.text, input.cases.len());
    marks.faults.extend(given.stray.map(|stray| format!("{}: {stray}", output.name)));
    for (index, (given, expected)) in given.cases.into_iter().zip(&expected).enumerate() {
        match given {
            Ok(given) => marks.mark(&input, index, Some(given), expected.as_deref()),
            Err(fault) => marks.wrong(index, &fault),
        }
    }
    marks.report("")
}

/// The answers in a file that must be whole, since others are judged by it.
pub fn answer_key(input: &Input, key: &Source) -> Result<Vec<Option<String>>> {
    let Answers { cases, stray } = Answers::split(&key.text, input.cases.len());
    let answer = |(answer, number): (std::result::Result<&str, String>, usize)| match answer {
        Ok(answer) if same_words(answer, "UNKNOWN") => Ok(None),
        Ok(answer) if !answer.is_empty() => Ok(Some(answer.into())),
        _ => Err(format!(
            "{}: expected an answer to each of {}, but case {number} has none",
            key.name,
            counted(input.cases.len(), "case")
        )
        .into()),
    };
    match stray {
        Some(stray) => Err(format!("{}: {stray}", key.name).into()),
        None => cases.into_iter().zip(1..).map(answer).collect(),
    }
}

/// The tally for one file.
#[derive(Default)]
pub struct Marks {
    right: usize,
    wrong: usize,
    unknown: usize,
    faults: Vec<String>,
}

impl Marks {
    pub fn mark(
        &mut self,
        input: &Input,
        index: usize,
        given: Option<&str>,
        expected: Option<&str>,
    ) {
        match given
            .zip(expected)
            .map(|(given, expected)| input.cases[index].1.judge(given, expected))
        {
            Some(Ok(())) => self.right += 1,
            Some(Err(fault)) => self.wrong(index, &fault),
            None => self.unknown += 1,
        }
    }

    fn wrong(&mut self, index: usize, fault: &str) {
        self.wrong += 1;
        self.faults.push(format!("case {}: {fault}", index + 1));
    }

    /// Prints each fault and the totals, every line after `prefix`.
    pub fn report(&self, prefix: &str) -> Result<Status> {
        let (status, verdict) = match (self.faults.len(), self.unknown) {
            (1.., _) => (Status::Wrong, "WRONG"),
            (0, 1..) => (Status::Unknown, "UNKNOWN"),
            (0, 0) => (Status::Done, "OK"),
        };
        let unknown =
            if self.unknown > 0 { format!(", {} unknown", self.unknown) } else { String::new() };
        let totals = format!(
            "{verdict}: {} of {} right{unknown}",
            self.right,
            counted(self.right + self.wrong + self.unknown, "case")
        );
        let lines: String =
            self.faults.iter().chain([&totals]).map(|line| format!("{prefix}{line}\n")).collect();
        match print(&lines) {
            // A reader that stopped early must not turn a wrong answer into success.
            Err(Stop::ClosedPipe) if status != Status::Done => Ok(status),
            printed => printed.map(|()| status),
        }
    }
}
