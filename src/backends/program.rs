//! How a solver that is another program is named.

use std::fmt;

/// A solver, known by the shell command that runs it.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Program {
    pub(crate) format: Format,
    pub(super) command: &'static str,
    /// It answers one question after another. Any other starts afresh for each.
    pub(super) incremental: bool,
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
}

/// As [`Program::named`] reads it.
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = PREFIXES.iter().find(|(format, _)| *format == self.format);
        write!(f, "{}{}", prefix.map_or("", |(_, prefix)| prefix), self.command)
    }
}
