//! A fault in a file, with its place.

use std::fmt;

/// A fault in an input: its line, the offending text, and what was expected there.
///
/// A [`Reader`](crate::Reader) makes these.
#[derive(Clone, Debug)]
pub struct InputError {
    pub(super) line: usize,
    pub(super) case: Option<usize>,
    /// How many cases were whole before the fault.
    pub(crate) cases_read: usize,
    pub(crate) cause: String,
    /// The offending part of the line.
    pub(super) source: String,
}

impl InputError {
    pub(super) fn in_case(self, case: usize) -> Self {
        Self { case: Some(case), ..self }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.line)?;
        if let Some(case) = self.case {
            write!(f, " (case {case})")?;
        }
        write!(f, ": {}", self.cause)?;
        if !self.source.is_empty() {
            write!(f, "\n{:>5} | {}", self.line, self.source)?;
        }
        Ok(())
    }
}

impl std::error::Error for InputError {}
