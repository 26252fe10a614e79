//! `export`: one case, for another solver.

use std::path::PathBuf;

use clap::ValueEnum;

use super::files::Destination;
use super::input::Input;
use super::method::{EncodingFlags, ModelFlag};
use super::named::NamedOrFile;
use super::remarks::Remarks;
use super::{Result, Status, Stop};
use crate::backends::Backend;
use crate::cli::run::{Choice, Format, Plan, Question, export};
use crate::contest::problem::Entry;
use crate::model::Rational;
use crate::model::error::SolveError;

const BACKEND_HELP: &str = "The encoding: lia, lra or bv for smt2, lia or lra for lp, cnf, or asp [default: the first that fits]";

#[derive(clap::Args)]
#[command(mut_arg("backend", |arg| arg.hide_possible_values(true).help(BACKEND_HELP)))]
pub struct Args {
    #[command(flatten)]
    named: NamedOrFile,
    /// The contest input, or a model's .dzn and .json data [default: standard input]
    input: Vec<PathBuf>,
    /// The case to export, from 1
    #[arg(long, value_name = "K", default_value = "1")]
    case: usize,
    /// The file format [default: the one that the name after -o ends in]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Ask for a solution whose first objective is at least as good as V, such as 12, 2.5 or 7/3
    #[arg(long, value_name = "V", allow_hyphen_values = true, value_parser = bound)]
    bound: Option<Rational>,
    /// Write here instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Changes nothing: an export is never presolved
    #[arg(long)]
    no_presolve: bool,
    #[command(flatten)]
    formulation: ModelFlag,
    #[command(flatten)]
    encoding: EncodingFlags,
}

fn bound(text: &str) -> std::result::Result<Rational, &'static str> {
    Rational::parse_fraction(text).ok_or("expected a number, such as 12, 2.5 or 7/3")
}

impl Args {
    fn format(&self) -> Option<Format> {
        let by_ending = || {
            let ending = self.output.as_ref()?.extension()?.to_str()?;
            match Format::from_str(ending, true).ok()? {
                // clingo's programs end in `.lp` too.
                Format::Lp if self.encoding.backend == Some(Backend::Asp) => Some(Format::Asp),
                format => Some(format),
            }
        };
        self.format.or_else(by_ending)
    }

    fn choice(&self, format: Format, entry: &Entry) -> Result<Choice> {
        let (suitable, names): (&[Backend], _) = match format {
            Format::Smt2 => (&[Backend::Lra, Backend::Lia, Backend::Bv], "lia, lra or bv"),
            Format::Lp => (&[Backend::Lra, Backend::Lia], "lia or lra"),
            Format::Dimacs => (&[Backend::Cnf], "cnf"),
            Format::Asp => (&[Backend::Asp], "asp"),
        };
        let mut options = self.encoding.options()?;
        match (options.backend, suitable) {
            (Some(backend), _) if !suitable.contains(&backend) => {
                return Err(
                    format!("this format is written from {names}, not from {backend}").into()
                );
            }
            (None, &[only]) => options.backend = Some(only),
            _ => {}
        }
        let for_bound = entry.answer_model.filter(|_| self.bound.is_some()).map(String::from);
        Ok(Choice { model: self.formulation.model.clone().or(for_bound), options })
    }
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let format = args.format().ok_or_else(|| {
        "give --format smt2, dimacs, lp or asp, or -o with a name that ends in .smt2, .cnf, .lp or .asp".to_string()
    })?;
    let problem = args.named.open(catalogue, &args.input, None)?;
    let input = problem.input(&args.input, catalogue)?;
    let index = input.index_of(args.case)?;
    let plan = args.choice(format, input.entry)?.plan(input.entry, Some(input.probe()))?;
    let destination = Destination::new(args.output.as_deref(), Some(&input.source))?;
    let question = args.bound.as_ref().map_or(Question::Plain, Question::AsGoodAs);
    let write = |plan: &Plan| {
        export(&*input.cases[index].1, plan, format, &question, &title(&input, plan, index))
    };
    let text =
        plan.or_fallback(input.entry, write, |text| matches!(text, Err(SolveError::Refused(_))));
    Remarks::default().tell(index, &input.cases[index].1.remarks());
    let text = text.map_err(|error| Stop::Error(format!("case {}: {error}", args.case)))?;
    destination.write(&text).map(|()| Status::Done)
}

pub fn title(input: &Input, plan: &Plan, index: usize) -> String {
    format!("{}, case {}, model {}", input.entry.name, index + 1, plan.model_name(input.entry))
}
