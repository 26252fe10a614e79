//! The command line: one file for each command, and the only place that prints.

mod answering;
mod check;
mod compare;
mod export;
mod files;
mod flags;
mod flatzinc;
mod generate;
mod input;
mod judge;
mod list;
mod marks;
mod method;
mod named;
mod race;
mod remarks;
mod run;
mod show;
mod solve;
mod solver_flag;
mod stress;
mod tally;
mod terminal;
mod tpk;
mod usage;

use std::io;
use std::process::ExitCode;

use clap::{FromArgMatches, Subcommand};

use crate::contest::problem::Entry;
use crate::workers::interrupt;
use terminal::{note, print};

#[derive(Subcommand)]
enum Command {
    /// List the problems, their models, the back ends that fit, and the defaults
    List(list::Args),
    /// Answer a contest input
    Solve(solve::Args),
    /// Judge anyone's output, against an answer file or our own answers
    Check(check::Args),
    /// Solve every input under a folder, and check it against the answers beside it
    Judge(judge::Args),
    /// Run every model, back end and strategy on one input, and see which wins
    Compare(compare::Args),
    /// Present the results that `compare --json` stored, as a table, CSV or a page
    Report(compare::report::Args),
    /// Write one case as SMT-LIB 2, DIMACS, CPLEX LP or an answer set program
    Export(export::Args),
    /// Print the solution behind one answer, or draw it
    Show(show::Args),
    /// Write a valid random input that favours corner cases
    Gen(generate::Args),
    /// Hunt for a wrong answer, in every encoding or in your own program, and shrink it
    Stress(stress::Args),
    /// Solve a FlatZinc file, as one of MiniZinc's solvers
    Flatzinc(flatzinc::Args),
    /// Run Trabb Pardo and Knuth's algorithm, the paper's first program
    Tpk(tpk::Args),
    /// Print a shell's completion script
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

/// How a command ended, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done,
    Unknown,
    Wrong,
}

/// Why a command ended early.
#[derive(Debug)]
enum Stop {
    Error(String),
    ClosedPipe,
    Interrupted,
}

type Result<T> = std::result::Result<T, Stop>;

impl From<String> for Stop {
    fn from(message: String) -> Self {
        Self::Error(message)
    }
}

/// For the workers' errors; those of files carry the file's name.
impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::Interrupted => Self::Interrupted,
            _ => Self::Error(format!("cannot run a worker process: {error}")),
        }
    }
}

pub fn main(catalogue: &[Entry]) -> ExitCode {
    interrupt::install();
    let status = match dispatch(catalogue) {
        Ok(Status::Done) | Err(Stop::ClosedPipe) => 0,
        Ok(Status::Wrong) => 1,
        Ok(Status::Unknown) => 3,
        Err(Stop::Interrupted) => 130,
        Err(Stop::Error(message)) => {
            note(format_args!("error: {message}"));
            2
        }
    };
    ExitCode::from(interrupt::status().unwrap_or(status))
}

fn dispatch(catalogue: &[Entry]) -> Result<Status> {
    let command = usage::parse(catalogue, &Vec::from_iter(std::env::args_os()))
        .and_then(|matches| Command::from_arg_matches(&matches));
    match command.unwrap_or_else(|error| error.exit()) {
        Command::List(args) => list::run(&args, catalogue),
        Command::Solve(args) => solve::run(&args, catalogue),
        Command::Check(args) => check::run(&args, catalogue),
        Command::Judge(args) => judge::run(&args, catalogue),
        Command::Compare(args) => compare::run(&args, catalogue),
        Command::Report(args) => compare::report::run(&args),
        Command::Export(args) => export::run(&args, catalogue),
        Command::Show(args) => show::run(&args, catalogue),
        Command::Gen(args) => generate::run(&args, catalogue),
        Command::Stress(args) => stress::run(&args, catalogue),
        Command::Flatzinc(args) => flatzinc::run(&args),
        Command::Tpk(args) => tpk::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            let program = std::path::PathBuf::from(terminal::program());
            let name = program.file_name().unwrap_or_default().to_string_lossy();
            clap_complete::generate(shell, &mut usage::grammar(catalogue), name, &mut script);
            print(&String::from_utf8_lossy(&script)).map(|()| Status::Done)
        }
    }
}
