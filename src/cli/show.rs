//! `show`: the solution behind an answer.

use std::path::PathBuf;

use super::files::Destination;
use super::input::Input;
use super::method::SolveFlags;
use super::named::NamedOrFile;
use super::remarks::Remarks;
use super::tally::Tally;
use super::terminal::{note, print};
use super::{Result, Status};
use crate::cli::run::{Found, Outcome, Verdict, attempt};
use crate::contest::answer_line;
use crate::contest::problem::{Entry, Picture};
use crate::model::error::SolveError;
use crate::workers::isolated;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    named: NamedOrFile,
    /// The contest input; `-` is standard input
    input: PathBuf,
    /// The case to show, from 1
    #[arg(long, value_name = "K", default_value = "1")]
    case: usize,
    /// Also draw the solution
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    method: SolveFlags,
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let problem = args.named.for_contest(catalogue, args.method.running.timeout)?;
    let input = problem.input(std::slice::from_ref(&args.input), catalogue)?;
    let index = input.index_of(args.case)?;
    let plan = input.plan(&args.method.choice()?)?;
    let drawing = args
        .svg
        .as_deref()
        .map(|path| Destination::new(Some(path), Some(&input.source)))
        .transpose()?;

    let timeout = args.method.running.timeout;
    let result = isolated(timeout, |link| {
        let so_far = |known| link.so_far((known, Default::default()));
        let mut shown = Default::default();
        let outcome = attempt(input.entry, &*input.cases[index].1, &plan, &so_far, |_, found| {
            shown = present(&input, args, found)?;
            Ok(())
        });
        (outcome, shown)
    })?;
    let (outcome, (words, svg)) = result
        .unwrap_or_else(|lost| (Outcome::from(lost.map(|known| known.0)), Default::default()));
    Remarks::default().tell(index, &outcome.remarks);
    if args.method.stats {
        let mut tally = Tally::default();
        tally.add(&outcome);
        tally.report(input.entry, &plan);
    }
    match outcome.verdict {
        Verdict::Answer(answer) => {
            drawing.iter().try_for_each(|drawing| drawing.write(&svg))?;
            if drawing.is_none_or(|drawing| drawing.is_file()) {
                print(&(answer_line(args.case, &answer) + &words))?;
            }
            Ok(Status::Done)
        }
        Verdict::BadInput => Err(input.broken_guarantee(index, timeout)),
        unknown => {
            note(format_args!("case {}: {}", args.case, unknown.describe()));
            print(&answer_line(args.case, "UNKNOWN")).map(|()| Status::Unknown)
        }
    }
}

/// The solution in words, and as SVG if that was asked for.
fn present(
    input: &Input,
    args: &Args,
    found: Option<&Found>,
) -> crate::model::error::Result<(String, String)> {
    let words = found.map_or("This case has no solution.".into(), |found| found.solved.show());
    let words: String = words.lines().flat_map(|line| [line, "\n"]).collect();
    if args.svg.is_none() {
        return Ok((words, String::new()));
    }
    let mut picture = Picture::default();
    found.inspect(|found| found.solved.draw(&mut picture));
    let answer = found.map(|found| found.solved.verified_answer()).transpose()?;
    let answer = crate::contest::excerpt(
        answer
            .as_deref()
            .or(input.entry.impossible)
            .and_then(|answer| answer.lines().next())
            .unwrap_or_default(),
    );
    let caption = format!(
        "{}, case {}: {answer}\n{}",
        input.entry.name,
        args.case,
        if picture.is_empty() { &words } else { "" }
    );
    let svg = picture
        .to_svg(&caption)
        .map_err(|error| SolveError::Failed(format!("cannot draw it: {error}")))?;
    Ok((words, svg))
}
