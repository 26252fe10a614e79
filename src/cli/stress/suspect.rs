//! What is under test, and how it failed.

use super::GeneratedCase;
use crate::cli::{Result, Status};

pub trait Suspect {
    /// How it fails on an input of exactly these cases, if it does.
    fn trial(&self, cases: &[GeneratedCase]) -> Result<Option<Failure>>;

    /// A shell command that repeats the failure on `file`, which is already quoted.
    fn repetition(&self, file: &str) -> String;
}

pub struct Failure {
    pub fault: String,
    pub expected: String,
    pub found: String,
    /// The last lines of a program's standard error.
    pub errors: String,
}

pub enum Hunt<'a> {
    /// Nothing was wrong, and the verdict has been printed.
    Ended(Status),
    Caught(Box<dyn Suspect + 'a>, Vec<GeneratedCase>, Failure),
}
