//! Why a model was not solved.

use std::time::Instant;

use crate::model::{Assignment, Rational};

/// Why a model was not solved. It never means that the model has no solution.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The back end cannot take this model, or its encoding would be too large.
    #[error("{0}")]
    Refused(String),
    /// The solver gave up, broke, or gave a reply that did not pass the checks.
    #[error("{0}")]
    Failed(String),
    /// A MiniZinc or FlatZinc file is at fault. Only the command line reads those.
    #[doc(hidden)]
    #[error("{0}")]
    Invalid(String),
    /// The [time limit](crate::Options::time_limit) came first.
    #[error("the time limit was reached")]
    #[non_exhaustive]
    TimedOut {
        /// The best solution so far. It has been checked, but may not be optimal.
        best: Option<Assignment>,
        /// No solution has a better value of the first objective than this.
        bound: Option<Rational>,
    },
}

pub(crate) type Result<T> = std::result::Result<T, SolveError>;

pub(crate) fn overflow() -> SolveError {
    SolveError::Refused("the model needs numbers beyond 128 bits".into())
}

/// The result of checked arithmetic, or a refusal.
pub(crate) fn exact<T>(result: Option<T>) -> Result<T> {
    result.ok_or_else(overflow)
}

/// Stops a long step, such as an encoding, once the deadline has passed.
pub(crate) fn in_time(deadline: Option<Instant>) -> Result<()> {
    match deadline {
        Some(deadline) if Instant::now() >= deadline => {
            Err(SolveError::TimedOut { best: None, bound: None })
        }
        _ => Ok(()),
    }
}

pub(crate) fn rejected(fault: &str) -> SolveError {
    SolveError::Failed(format!("the solver's solution was rejected: {fault}"))
}

/// The start of `text` on one line, with nothing in it that a terminal would act on.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 72;
    let text = text.trim();
    let visible = |c: char| match c {
        _ if c.is_whitespace() => " ".into(),
        '\\' | '\'' | '"' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    let more = if text.chars().nth(LONGEST).is_some() { "..." } else { "" };
    text.chars().take(LONGEST).map(visible).chain([more.into()]).collect()
}
