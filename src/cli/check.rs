//! `check`: judge anyone's output.

use std::path::PathBuf;

use super::answering::answers;
use super::files::{Source, is_standard_stream};
use super::input::Input;
use super::marks::{Marks, prepare_marking};
use super::method::SolveFlags;
use super::named::NamedOrFile;
use super::terminal::counted;
use super::{Result, Status, Stop};
use crate::contest::problem::Entry;
use crate::contest::{Answers, same_words};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    named: NamedOrFile,
    /// The contest input
    input: PathBuf,
    /// The output to judge; `-` is standard input
    output: PathBuf,
    /// The right answers [default: solve the input]
    #[arg(long, value_name = "FILE")]
    answer: Option<PathBuf>,
    #[command(flatten)]
    method: SolveFlags,
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let files = [&args.input, &args.output].into_iter().chain(&args.answer);
    if files.filter(|path| is_standard_stream(path)).count() > 1 {
        return Err(Stop::Error("only one file can be standard input".into()));
    }
    let problem = args.named.for_contest(catalogue, args.method.running.timeout)?;
    let input = problem.input(std::slice::from_ref(&args.input), catalogue)?;
    let output = Source::read(&args.output)?;
    let expected = match &args.answer {
        Some(path) => {
            // Nothing is solved, but a mistyped choice must not pass in silence.
            args.method.choice()?.plan(input.entry, input.quick_probe())?;
            answer_key(&input, &Source::read(path)?)?
        }
        None => answers(&input, &args.method)?,
    };
    let mut marks = Marks::default();
    let given = Answers::split(&output.text, input.cases.len());
    if let Some(stray) = given.stray {
        marks.stray(format!("{}: {stray}", output.name));
    }
    let answered = given.cases.iter().map(|answer| answer.and_then(known));
    prepare_marking(&input, answered, &expected, &args.method)?;
    for (index, (given, expected)) in given.cases.into_iter().zip(&expected).enumerate() {
        match given {
            Some(given) => marks.mark(&input, index, known(given), expected.as_deref()),
            None => marks.unanswered(index),
        }
    }
    marks.report("", "")
}

/// Nothing for the word that `solve` prints in place of an answer.
fn known(answer: &str) -> Option<&str> {
    (!same_words(answer, "UNKNOWN")).then_some(answer)
}

/// The answers in a file that must be whole, since others are judged by it.
pub fn answer_key(input: &Input, key: &Source) -> Result<Vec<Option<String>>> {
    let Answers { cases, stray } = Answers::split(&key.text, input.cases.len());
    if let Some(stray) = stray {
        return Err(format!("{}: {stray}", key.name).into());
    }
    if let Some(index) = cases.iter().position(|answer| matches!(answer, Some("") | None)) {
        let (name, all, number) = (&key.name, counted(cases.len(), "case"), index + 1);
        let fault = format!("expected an answer to each of {all}, but case {number} has none");
        return Err(format!("{name}: {fault}").into());
    }
    Ok(cases.into_iter().flatten().map(|answer| known(answer).map(String::from)).collect())
}
