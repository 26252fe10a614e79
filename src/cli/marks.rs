//! The tally of right and wrong answers in one file.

use itertools::Itertools;

use super::input::Input;
use super::method::SolveFlags;
use super::terminal::{counted, print};
use super::{Result, Status, Stop};
use crate::contest::{NO_ANSWER, excerpt};
use crate::minizinc::{Submission, confirm_in_batches};

#[derive(Default)]
pub struct Marks {
    right: usize,
    wrong: usize,
    /// Cases that the output leaves out.
    unanswered: usize,
    /// Cases that the output, or what judges it, admits it did not solve.
    unknown: usize,
    has_stray_text: bool,
    faults: Vec<String>,
}

/// Does for many answers at once what marking would do for each, if they belong to a model file.
pub fn prepare_marking<'a>(
    input: &'a Input,
    given: impl Iterator<Item = Option<&'a str>>,
    key: &'a [Option<String>],
    method: &SolveFlags,
) -> Result<()> {
    if method.no_batch {
        return Ok(());
    }
    let submissions = given.zip(key).enumerate().filter_map(|(index, (given, expected))| {
        Some(Submission {
            case: input.instance(index)?,
            given: given?,
            expected: expected.as_ref()?,
        })
    });
    Ok(confirm_in_batches(&submissions.collect_vec(), method.running.limits())?)
}

impl Marks {
    pub fn mark(
        &mut self,
        input: &Input,
        index: usize,
        given: Option<&str>,
        expected: Option<&str>,
    ) {
        let Some((given, expected)) = given.zip(expected) else { return self.unknown += 1 };
        let judge = |given| input.cases[index].1.judge(given, expected);
        let end = given.match_indices('\n').nth(expected.matches('\n').count());
        let (answer, rest) = given.split_at(end.map_or(given.len(), |(at, _)| at));
        match judge(given) {
            Err(_) if !rest.is_empty() && judge(answer.trim()).is_ok() => {
                self.right += 1;
                let rest = excerpt(rest.trim());
                self.stray(format!("case {}: `{rest}` follows its answer", index + 1));
            }
            Ok(()) => self.right += 1,
            Err(_) if given.is_empty() => self.unanswered(index),
            Err(fault) => {
                self.wrong += 1;
                self.faults.push(format!("case {}: {fault}", index + 1));
            }
        }
    }

    pub fn unanswered(&mut self, index: usize) {
        self.unanswered += 1;
        self.faults.push(format!("case {}: {NO_ANSWER}", index + 1));
    }

    /// Records text that belongs to no case.
    pub fn stray(&mut self, fault: String) {
        self.has_stray_text = true;
        self.faults.push(fault);
    }

    /// Prints each fault and then the totals: every line after `before`, and `after` last.
    pub fn report(&self, before: &str, after: &str) -> Result<Status> {
        let (status, verdict) = match self {
            Self { wrong: 1.., .. } => (Status::Wrong, "WRONG"),
            Self { unanswered: 1.., .. } => (Status::Wrong, "INCOMPLETE"),
            Self { has_stray_text: true, .. } => (Status::Wrong, "MALFORMED"),
            Self { unknown: 1.., .. } => (Status::Unknown, "UNKNOWN"),
            _ => (Status::Done, "OK"),
        };
        let totals = format!("{verdict}: {}{after}", self.totals());
        let lines: String =
            self.faults.iter().chain([&totals]).map(|line| format!("{before}{line}\n")).collect();
        match print(&lines) {
            // A reader that stopped early must not turn a wrong answer into success.
            Err(Stop::ClosedPipe) if status != Status::Done => Ok(status),
            printed => printed.map(|()| status),
        }
    }

    fn totals(&self) -> String {
        let cases = counted(self.right + self.wrong + self.unanswered + self.unknown, "case");
        let others =
            [(self.wrong, "wrong"), (self.unanswered, "unanswered"), (self.unknown, "unknown")];
        let others = others.iter().filter(|(count, _)| *count > 0);
        let others = others.map(|(count, kind)| format!(", {count} {kind}")).join("");
        let stray = if self.has_stray_text { ", but some text belongs to no case" } else { "" };
        format!("{} of {cases} right{others}{stray}", self.right)
    }
}
