//! Reads `--solver`, which takes a command as well as a name.

use std::ffi::OsStr;

use clap::ValueEnum;
use clap::builder::{PossibleValue, TypedValueParser};
use itertools::Itertools;

use crate::backends::Solver;
use crate::backends::program::Program;

#[derive(Clone)]
pub struct SolverList(pub Vec<Solver>);

pub fn one(text: &str) -> Result<Solver, String> {
    let command = || Program::named(text).map(Solver::Command);
    Solver::from_str(text, true).ok().or_else(command).ok_or_else(|| {
        let names = Solver::value_variants().iter().join(", ");
        format!("expected {names}, or another solver as 'smt2:COMMAND' or 'dimacs:COMMAND'")
    })
}

/// A comma that is not followed by a solver belongs to the command before it.
pub fn list(text: &str) -> Result<SolverList, String> {
    let pieces = text.split(',').map(String::from).coalesce(|before, piece| {
        match matches!(one(&before), Ok(Solver::Command(_))) && one(&piece).is_err() {
            true => Ok(format!("{before},{piece}")),
            false => Err((before, piece)),
        }
    });
    pieces.map(|piece| one(&piece)).try_collect().map(SolverList)
}

/// A parser that offers the solvers' names to help and completions.
#[derive(Clone)]
pub struct Suggesting<P>(pub P);

impl<P: TypedValueParser> TypedValueParser for Suggesting<P> {
    type Value = P::Value;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<P::Value, clap::Error> {
        self.0.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue>>> {
        Some(Box::new(Solver::value_variants().iter().filter_map(Solver::to_possible_value)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_keeps_its_commas() {
        let names = |text| list(text).map(|list| list.0.iter().join(" | "));
        assert_eq!(names("Z3,dimacs:a --b=1,2,cvc5").unwrap(), "z3 | dimacs:a --b=1,2 | cvc5");
        assert!(names("z3,2").is_err() && names("smt2:").is_err());
    }
}
