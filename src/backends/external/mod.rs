//! Solvers that are other programs, and read SMT-LIB 2 or DIMACS.
//!
//! Their solutions are verified like any other. That there is none is taken on their word.

mod dimacs;
mod process;
mod sexpr;
mod smtlib;

use std::fmt;
use std::process::{Command, Stdio};

use super::smt::{Arithmetic, BitVectors};
use super::{Oracle, Setup, cnf};
use crate::backends::Backend;
use crate::flat::Flat;
use dimacs::Dimacs;
use smtlib::SmtLib;

/// A solver, known by the shell command that runs it.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Program {
    pub(crate) format: Format,
    command: &'static str,
    /// It answers one question after another. Any other starts afresh for each.
    incremental: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    SmtLib,
    Dimacs,
}

const PREFIXES: [(Format, &str); 2] = [(Format::SmtLib, "smt2:"), (Format::Dimacs, "dimacs:")];

pub const CVC5: Program = Program {
    format: Format::SmtLib,
    command: "exec cvc5 --lang=smt2 --incremental",
    incremental: true,
};

impl Program {
    /// Reads `smt2:COMMAND` or `dimacs:COMMAND`. It is kept for good, so that a choice of solver
    /// can be `Copy`.
    pub(crate) fn named(text: &str) -> Option<&'static Self> {
        let (format, command) = PREFIXES
            .iter()
            .find_map(|&(format, prefix)| Some((format, text.strip_prefix(prefix)?)))?;
        let command = Some(command.trim()).filter(|command| !command.is_empty())?;
        Some(Box::leak(Box::new(Self {
            format,
            command: command.to_string().leak(),
            incremental: false,
        })))
    }

    pub(super) fn open(
        &'static self,
        flat: &Flat,
        setup: Setup,
    ) -> crate::model::error::Result<Box<dyn Oracle>> {
        Ok(match setup.backend {
            Backend::Cnf => Box::new(cnf::Sat::open(flat, setup.encoding, Dimacs::new(self))?),
            Backend::Bv => Box::new(SmtLib::open(flat, BitVectors::new(flat)?, self)?),
            _ => Box::new(SmtLib::open(flat, Arithmetic::new(flat), self)?),
        })
    }

    /// A command has no version, so it stands for itself, if the shell can find it.
    pub(crate) fn version(&self) -> Result<String, String> {
        let first_word = self.command.split_whitespace().next().unwrap_or_default();
        let is_plain = first_word.chars().all(|c| c.is_alphanumeric() || "_-+./".contains(c));
        match !is_plain || succeeds(&format!("command -v {first_word}")) {
            true => Ok(self.command.into()),
            false => {
                Err(format!("cannot run `{}`: there is no program {first_word}", self.command))
            }
        }
    }

    fn name(&self) -> String {
        if *self == CVC5 { "cvc5".into() } else { format!("`{}`", self.command) }
    }
}

/// As [`Program::named`] reads it.
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = PREFIXES.iter().find(|(format, _)| *format == self.format);
        write!(f, "{}{}", prefix.map_or("", |(_, prefix)| prefix), self.command)
    }
}

pub fn cvc5_version() -> Result<String, String> {
    let advice = "--solver cvc5 needs the cvc5 program on PATH. Install it with \
        `apt install cvc5` on Debian or Ubuntu";
    super::version::version_of("cvc5").map_err(|_| advice.into())
}

fn shell(command: &str) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", command]);
    shell
}

fn succeeds(command: &str) -> bool {
    shell(command).stdin(Stdio::null()).output().is_ok_and(|output| output.status.success())
}
