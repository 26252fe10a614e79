//! A whole contest input: its header, and then its cases.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::reading::{Lines, Unbroken};
use super::survey::reads;
use super::{Layout, Survey};
use crate::contest::{InputError, MAX_CASES, Reader, read_cases_after, read_count};
use crate::minizinc::compiler::Declared;
use crate::minizinc::data::{Datum, Parameters};
use crate::minizinc::directive::Directive;

/// The name of the number of cases.
const COUNT: &str = "cases";

pub struct FileLayout {
    header: Header,
    case: Layout,
    /// The whole numbers that the model is given, which an answer's sizes may use.
    pub numbers: Vec<String>,
}

enum Header {
    /// Only the number of cases. The model is given it if it wants it.
    Count {
        is_given: bool,
    },
    Custom(Layout),
}

/// Each case's values, with the line it starts on.
type Cases = Result<Vec<(usize, Parameters)>, InputError>;

impl FileLayout {
    pub fn new(
        header_line: Option<&Directive>,
        input: &Directive,
        open: &BTreeMap<String, Declared>,
    ) -> Result<Self, String> {
        let mut survey = Survey::new(open, "parameter");
        let mut header = Header::Count { is_given: false };
        if let Some(line) = header_line {
            header = Header::Custom(survey.layout(line.text).map_err(|fault| line.fault(&fault))?);
            if !survey.allow_unused(COUNT) {
                return Err(line.fault(&format!("a header needs `{COUNT}`, the number of cases")));
            }
        } else if !reads(input.text, COUNT) {
            let is_given = survey.layout(COUNT).is_ok_and(|layout| layout.gives(COUNT));
            header = Header::Count { is_given };
            survey.allow_unused(COUNT);
        }
        let case = survey.layout(input.text).map_err(|fault| input.fault(&fault))?;
        if let Some((name, fault)) = survey.stray() {
            return Err(header_line
                .filter(|it| reads(it.text, name))
                .unwrap_or(input)
                .fault(&fault));
        }
        let mut layout = Self { header, case, numbers: Vec::new() };
        let unread = open.iter().filter(|(name, it)| !it.optional && !layout.gives(name));
        let missing = unread.map(|(name, _)| name).join(", ");
        if !missing.is_empty() {
            return Err(input.fault(&format!("the model also needs a value for {missing}")));
        }
        layout.numbers = survey.numbers.into_iter().filter(|name| layout.gives(name)).collect();
        Ok(layout)
    }

    fn gives(&self, name: &str) -> bool {
        self.case.gives(name)
            || match &self.header {
                Header::Count { is_given } => *is_given && name == COUNT,
                Header::Custom(header) => header.gives(name),
            }
    }

    /// Where a list without a size finds its line used up, it is either empty or on the next line.
    /// A file that does not fit the first reading gets the second.
    pub fn read(&self, text: &str) -> Cases {
        let beside = Lines::default();
        let below = Lines { lists_start_below: true, ..beside };
        self.read_as(text, beside).or_else(|first| {
            self.read_as(text, below).map_err(|second| {
                let further = second.cases_read > first.cases_read;
                let (lines, error) = if further { (below, second) } else { (beside, first) };
                self.short_line(text, lines).unwrap_or(error)
            })
        })
    }

    /// A case may break its lines anywhere, so a short line takes values from the next, and the
    /// error comes later. Short lines are to blame if the file can be read once they are filled up.
    fn short_line(&self, text: &str, lines: Lines) -> Option<InputError> {
        for unbroken in [Unbroken::Rows, Unbroken::Runs] {
            if self.read_as(text, Lines { unbroken, fill_short: true, ..lines }).is_ok() {
                return self.read_as(text, Lines { unbroken, ..lines }).err();
            }
        }
        None
    }

    fn read_as(&self, text: &str, lines: Lines) -> Cases {
        read_cases_after(
            text,
            |input| self.read_header(input, lines),
            |input, shared| self.case.read(input, shared.clone(), lines),
        )
    }

    /// The number of cases, and the values that they share.
    fn read_header(
        &self,
        input: &mut Reader,
        lines: Lines,
    ) -> Result<(usize, Parameters), InputError> {
        let mut shared = Parameters::default();
        match &self.header {
            Header::Count { is_given } => {
                let count = read_count(input)?;
                shared.numbers.insert(COUNT.into(), count as i64);
                if *is_given {
                    shared.set(COUNT, Datum::Int(count as i64));
                }
                Ok((count, shared))
            }
            Header::Custom(header) => {
                shared = header.read(input, shared, lines)?;
                let count = shared.numbers[COUNT];
                match usize::try_from(count) {
                    Ok(count @ 1..=MAX_CASES) => Ok((count, shared)),
                    _ => Err(input.at_end(format!(
                        "the number of cases must be from 1 to {MAX_CASES}, but is {count}"
                    ))),
                }
            }
        }
    }
}
