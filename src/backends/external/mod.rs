//! Solvers that are other programs, and read SMT-LIB 2 or DIMACS.
//!
//! Their solutions are verified like any other. That there is none is taken on their word.

mod dimacs;
mod process;
mod sexpr;
mod smtlib;

use std::process::{Command, Stdio};

use super::program::{CVC5, Program};
use super::{Oracle, Setup, cnf};
use crate::backends::Backend;
use crate::flat::Flat;
use dimacs::Dimacs;
use smtlib::SmtLib;

impl Program {
    pub(super) fn open(
        &'static self,
        flat: &Flat,
        setup: Setup,
    ) -> crate::model::error::Result<Box<dyn Oracle>> {
        Ok(match setup.backend {
            Backend::Cnf => Box::new(cnf::Sat::open(flat, setup.encoding, Dimacs::new(self))?),
            smt => Box::new(SmtLib::open(flat, smt, self)?),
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
