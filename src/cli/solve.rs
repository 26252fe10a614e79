//! `solve`: contest answers.

use std::fs;
use std::path::{Path, PathBuf};

use super::answering::{OnSolved, Task, answer_each};
use super::files::{Destination, cannot_write, replace};
use super::input::Input;
use super::method::SolveFlags;
use super::named::NamedOrFile;
use super::terminal::print;
use super::{Result, Status, Stop};
use crate::backends::Backend;
use crate::cli::run::{Found, Plan, Question, prove};
use crate::contest::answer_line;
use crate::contest::problem::Entry;
use crate::model::error::SolveError;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    named: NamedOrFile,
    /// The contest input, or a model's .dzn and .json data [default: standard input]
    input: Vec<PathBuf>,
    /// Solve only this case, from 1
    #[arg(long, value_name = "K")]
    case: Option<usize>,
    /// Write the answers here, replacing the file only once they are whole
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Solve on cnf, and save for each case a checked proof that no answer is better
    #[arg(long, value_name = "DIR")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    method: SolveFlags,
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let mut choice = args.method.choice()?;
    if args.proof.is_some() && *choice.options.backend.get_or_insert(Backend::Cnf) != Backend::Cnf {
        return Err(Stop::Error("--proof works only with --backend cnf".into()));
    }
    let problem = args.named.open(catalogue, &args.input, args.method.running.timeout)?;
    let input = problem.input(&args.input, catalogue)?;
    let plan = input.plan(&choice)?;
    let destination = Destination::new(args.output.as_deref(), Some(&input.source))?;
    if let Some(folder) = &args.proof {
        fs::create_dir_all(folder).map_err(|error| cannot_write(folder, &error))?;
        Destination::new(Some(&folder.join("case-1.cnf")), Some(&input.source))?;
    }

    let prove = args.proof.as_ref().map(|folder| {
        |index, plan: &Plan, found: Option<&Found>| save_proof(&input, plan, index, found, folder)
    });
    let on_solved = prove.as_ref().map(|prove| prove as OnSolved);
    let cases = match args.case {
        Some(number) => input.index_of(number)?..number,
        None => 0..input.cases.len(),
    };
    let task = Task { input: &input, cases, plan: &plan, method: &args.method };
    let mut held = String::new();
    let result = answer_each(&task, on_solved, |ready| {
        held.extend(ready.iter().map(|(index, answer)| {
            match (answer.as_deref().unwrap_or("UNKNOWN"), problem.is_contest()) {
                (answer, true) => answer_line(index + 1, answer),
                (answer, false) => format!("{answer}\n"),
            }
        }));
        if destination.is_file() { Ok(()) } else { print(&std::mem::take(&mut held)) }
    });
    match result {
        Ok(status) => destination.write(&held).map(|()| status),
        // The file keeps its old contents, but the finished answers are not lost.
        Err(Stop::Interrupted) => print(&held).and(Err(Stop::Interrupted)),
        Err(stop) => Err(stop),
    }
}

fn save_proof(
    input: &Input,
    plan: &Plan,
    index: usize,
    found: Option<&Found>,
    folder: &Path,
) -> crate::model::error::Result<()> {
    let paths =
        ["cnf", "varisat"].map(|extension| folder.join(format!("case-{}.{extension}", index + 1)));
    // An earlier run's proof must not pass for this one's.
    paths.iter().for_each(|path| _ = fs::remove_file(path));
    let question = match found {
        None => Question::Plain,
        Some(found) if found.objectives.is_empty() => return Ok(()),
        Some(found) => Question::BetterThan(&found.objectives),
    };
    let (dimacs, proof) =
        prove(&*input.cases[index].1, plan, &question, &super::export::title(input, plan, index))?;
    paths.iter().zip([dimacs.as_bytes(), &proof]).try_for_each(|(path, bytes)| {
        replace(path, bytes).map_err(|error| {
            SolveError::Failed(format!("cannot write {}: {error}", path.display()))
        })
    })
}
