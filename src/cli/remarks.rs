//! Tells MiniZinc's warnings and errors, and a model's traces, on standard error.

use std::collections::HashMap;

use itertools::Itertools;

use super::terminal::{inert, note};
use crate::minizinc::WARNING;

/// It has each warning and error that has been told in full, with the number of its case.
#[derive(Default)]
pub struct Remarks(HashMap<String, usize>);

impl Remarks {
    /// Tells the remarks on the case at `index`.
    pub fn tell(&mut self, index: usize, remarks: &[String]) {
        let number = index + 1;
        for remark in remarks {
            let Some(warning) = remark.strip_prefix(WARNING) else {
                remark
                    .lines()
                    .for_each(|line| note(format_args!("case {number}: {}", inert(line))));
                continue;
            };
            match self.earlier_case(warning, number) {
                None => note(format_args!("case {number}: warning: {}", lines_of(warning))),
                // That a name shadows another has nothing to do with the case.
                Some(first) if first == number || warning.contains(" shadows ") => {}
                Some(first) => {
                    note(format_args!("case {number}: the same warning as case {first}"))
                }
            }
        }
    }

    /// Tells the error of the case at `index`, which starts on `line`.
    pub fn tell_error(&mut self, index: usize, line: usize, error: &str) {
        let number = index + 1;
        match self.earlier_case(error, number) {
            None => note(format_args!(
                "case {number}: at line {line} of the input: {}",
                lines_of(error)
            )),
            Some(first) => note(format_args!("case {number}: the same error as case {first}")),
        }
    }

    fn earlier_case(&mut self, message: &str, number: usize) -> Option<usize> {
        let earlier = self.0.get(message).copied();
        self.0.entry(message.into()).or_insert(number);
        earlier
    }
}

fn lines_of(message: &str) -> String {
    message.lines().map(inert).join("\n  ")
}
