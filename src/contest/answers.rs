//! Writing, splitting and comparing `Case #k:` answers.

use super::{InputError, Reader, excerpt};
use crate::model::Rational;

/// How far a number may be off, absolutely or relatively, unless a problem says otherwise.
pub const TOLERANCE: f64 = 1e-6;

pub const NO_ANSWER: &str = "there is no answer";

pub fn answer_line(number: usize, answer: &str) -> String {
    format!("Case #{number}: {answer}\n")
}

/// An output, cut at its `Case #k:` headings.
pub struct Answers<'a> {
    /// For each case of the input, its answer if it has one.
    pub cases: Vec<Option<&'a str>>,
    /// Text that belongs to no case.
    pub stray: Option<String>,
}

impl<'a> Answers<'a> {
    /// Letter case and spacing do not matter, even inside a heading.
    pub fn split(text: &'a str, count: usize) -> Self {
        let lower = text.to_ascii_lowercase();
        let headings: Vec<(usize, usize, usize)> = lower
            .match_indices("case")
            .filter_map(|(start, word)| {
                let digits =
                    lower[start + word.len()..].trim_start().strip_prefix('#')?.trim_start();
                let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
                let number = digits[..digits.len() - rest.len()].parse().ok()?;
                Some((number, start, lower.len() - rest.trim_start().strip_prefix(':')?.len()))
            })
            .collect();
        let at = |offset: usize| format!("line {}", text[..offset].matches('\n').count() + 1);
        let opening = text[..headings.first().map_or(text.len(), |heading| heading.1)].trim();
        let mut stray = (!opening.is_empty()).then(|| {
            let place = at(text.len() - text.trim_start().len());
            format!("{place}: expected `Case #1:`, but found `{}`", excerpt(opening))
        });
        let mut cases = vec![None; count];
        let mut last = 0;
        for (index, &(number, start, body)) in headings.iter().enumerate() {
            let end = headings.get(index + 1).map_or(text.len(), |next| next.1);
            if last < number && number <= count {
                cases[number - 1] = Some(text[body..end].trim());
                last = number;
            } else if stray.is_none() {
                let fault = if number > count {
                    format!("is beyond the input's {count} cases")
                } else {
                    "is repeated or out of order".into()
                };
                stray = Some(format!("{}: `Case #{number}:` {fault}", at(start)));
            }
        }
        Self { cases, stray }
    }
}

pub fn mismatch(given: &str, expected: &str) -> String {
    format!("expected `{}`, but found `{}`", excerpt(expected), excerpt(given))
}

/// What `read` makes of an answer, which must leave nothing over.
pub fn read_answer<T>(
    answer: &str,
    read: impl FnOnce(&mut Reader) -> Result<T, InputError>,
) -> Result<T, String> {
    let mut input = Reader::free_form(answer);
    let read = read(&mut input).and_then(|value| input.end("no more").map(|()| value));
    read.map_err(|error| error.cause)
}

pub fn same_words(left: &str, right: &str) -> bool {
    let words = |text: &str| text.split_whitespace().map(str::to_lowercase).collect::<Vec<_>>();
    words(left) == words(right)
}

/// Like [`same_words`], but numbers may be off by either tolerance. The test is exact.
pub fn within_tolerance(given: &str, expected: &str, absolute: f64, relative: f64) -> bool {
    // A float prints as the shortest decimal that rounds to it, which is what its author wrote.
    let [absolute, relative] = [absolute, relative]
        .map(|tolerance| Rational::parse_decimal(&format!("{tolerance:e}")).unwrap_or(0.into()));
    let close = |given: &str, expected: &str| match Rational::parse_decimal(given)
        .zip(Rational::parse_decimal(expected))
    {
        Some((given, expected)) => {
            let error = (given - &expected).abs();
            error <= absolute || error <= expected.abs() * &relative
        }
        None => same_words(given, expected) && !given.to_lowercase().ends_with("nan"),
    };
    given.split_whitespace().count() == expected.split_whitespace().count()
        && given
            .split_whitespace()
            .zip(expected.split_whitespace())
            .all(|(given, expected)| close(given, expected))
}
