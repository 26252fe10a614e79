//! The command line's grammar, which depends on the problems that the program has.

use std::ffi::OsString;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgMatches, Subcommand};

use super::Command;
use super::named::ProblemParser;
use crate::backends::Solver;
use crate::contest::problem::Entry;

const ABOUT: &str = "Solves Code Jam problems from short declarative models, by SMT, SAT, answer set programming or a portfolio of searches";

const EXIT_STATUSES: &str = "\
Exit status:
    0  done, or the reader closed the pipe
    1  a wrong answer or a disagreement was found
    2  bad usage, bad input, or a file that could not be read or written
    3  some case was not solved; its line reads `Case #k: UNKNOWN`
  130  interrupted";

/// The commands that have nothing to do with a program's own problem.
const CATALOGUE_ONLY: [&str; 2] = ["flatzinc", "tpk"];

/// The commands whose PROBLEM may be a model file.
const TAKE_FILES: [&str; 6] = ["solve", "check", "judge", "compare", "export", "show"];

/// What help and completions show. A program with one problem does not ask for its name.
pub fn grammar(catalogue: &[Entry]) -> clap::Command {
    match catalogue {
        [only] => with_problem(with_names(catalogue), |arg| {
            arg.long("problem").hide(true).required(false).default_value(only.name)
        }),
        _ => with_names(catalogue),
    }
}

/// A program with one problem still takes its name, where `jamsat` takes one.
pub fn parse(catalogue: &[Entry], args: &[OsString]) -> Result<ArgMatches, clap::Error> {
    let names_the_problem = || {
        let matches = with_names(catalogue).ignore_errors(true).try_get_matches_from(args).ok()?;
        matches.subcommand()?.1.try_get_one::<String>("problem").ok()?.map(drop)
    };
    match catalogue {
        [_] if names_the_problem().is_none() => grammar(catalogue),
        _ => with_names(catalogue),
    }
    .try_get_matches_from(args)
}

/// Telling clap the problems' names gives help, suggestions and completions for them.
fn with_names(catalogue: &[Entry]) -> clap::Command {
    let all = Command::augment_subcommands(clap::Command::default());
    let offered = (all.get_subcommands())
        .filter(|command| catalogue.len() > 1 || !CATALOGUE_ONLY.contains(&command.get_name()));
    let linked = [Solver::Z3, Solver::Varisat, Solver::Cadical, Solver::Huub];
    let solvers = itertools::join(linked.into_iter().flat_map(Solver::version), ", ");
    let program = clap::Command::new("jamsat")
        .about(match catalogue {
            [only] if !only.about.is_empty() => only.about,
            _ => ABOUT,
        })
        .version(format!("{} ({solvers})", env!("CARGO_PKG_VERSION")))
        .after_help(EXIT_STATUSES)
        .max_term_width(100)
        .subcommands(offered.cloned())
        .subcommand_required(true)
        .arg_required_else_help(true);
    let names = PossibleValuesParser::new(catalogue.iter().map(|entry| entry.name));
    let program = with_problem(program, |arg| arg.value_parser(names.clone()));
    program.mut_subcommands(|command| {
        let takes_files = catalogue.len() > 1 && TAKE_FILES.contains(&command.get_name());
        let lists_switches = command.get_name() == "solve";
        command.mut_args(|arg| match arg.get_id().as_str() {
            "problem" if takes_files => arg.value_parser(ProblemParser(names.clone())),
            "without" if !lists_switches => arg.hide_possible_values(true),
            _ => arg,
        })
    })
}

/// Changes the PROBLEM argument of every command that has one.
fn with_problem(program: clap::Command, change: impl Fn(Arg) -> Arg) -> clap::Command {
    program.mut_subcommands(|command| {
        command.mut_args(|arg| if arg.get_id() == "problem" { change(arg) } else { arg })
    })
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::contest::problem::sample::Factors;

    /// The problem and the input that a program with one problem finds in `line`.
    fn understood(line: &str) -> Result<String, String> {
        let args = ["program"].into_iter().chain(line.split(' ')).map(OsString::from).collect_vec();
        let matches = parse(&[Entry::of::<Factors>()], &args).map_err(|error| error.to_string())?;
        let (_, command) = matches.subcommand().unwrap();
        let words = ["problem", "input"].map(|id| command.try_get_raw(id).ok().flatten());
        Ok(words.into_iter().flatten().flatten().map(|word| word.display()).join(" "))
    }

    #[test]
    fn the_only_problem_may_be_named_or_not() {
        for line in ["solve a.in", "solve factors a.in", "solve -j 2 factors a.in", "check a.in b"]
        {
            assert_eq!(understood(line).as_deref(), Ok("factors a.in"), "{line}");
        }
        for line in ["gen", "gen factors --seed 3", "list", "list factors"] {
            assert_eq!(understood(line).as_deref(), Ok("factors"), "{line}");
        }
        for line in ["solve a.in --bogus", "solve factors a.in --bogus"] {
            assert!(understood(line).unwrap_err().contains("'--bogus'"), "{line}");
        }
    }

    #[test]
    fn a_program_with_one_problem_offers_neither_tpk_nor_a_name() {
        assert!(understood("tpk").unwrap_err().contains("unrecognized subcommand"));
        let [help, solve] = ["--help", "solve --help"].map(|line| understood(line).unwrap_err());
        assert!(help.contains("stress") && !help.contains("tpk"), "{help}");
        assert!(solve.contains("[INPUT]") && !solve.contains("PROBLEM"), "{solve}");
    }
}
