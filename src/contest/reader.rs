//! The one reader behind every problem's parser.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::{InputError, excerpt};
use crate::model::Rational;

type Result<T> = std::result::Result<T, InputError>;

/// Reads the words of an input, and words its errors.
///
/// A case starts on a new line, and [`line`](Self::line) moves to the next. A missing or surplus
/// word is thus reported on its own line, not wherever the count goes wrong. Blank lines are
/// skipped. Each `what` names a value for the error, as in "expected *the width*, a whole number".
#[derive(Debug)]
pub struct Reader<'a> {
    text: &'a str,
    /// Where the last word starts and ends.
    start: usize,
    end: usize,
    /// The line of the last word, from 1.
    line: usize,
    wants_new_line: bool,
    lines_matter: bool,
}

/// A word that has not been read yet.
struct Upcoming {
    start: usize,
    end: usize,
    line: usize,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, start: 0, end: 0, line: 1, wants_new_line: false, lines_matter: true }
    }

    /// A reader to which a line end is just a space.
    pub(crate) fn free_form(text: &'a str) -> Self {
        Self { lines_matter: false, ..Self::new(text) }
    }

    /// Says that the current line is complete, and that the next word starts a new one.
    pub fn line(&mut self) -> &mut Self {
        self.wants_new_line = true;
        self
    }

    /// Lets the next word be on this line or start a new one.
    pub(crate) fn on_any_line(&mut self) -> &mut Self {
        self.wants_new_line = self.upcoming().is_some_and(|next| next.line > self.line);
        self
    }

    /// Whether no word is left on the line of the last one.
    pub(crate) fn at_line_end(&self) -> bool {
        self.upcoming().is_none_or(|next| next.line > self.line)
    }

    /// How much of the text has been read.
    pub(crate) fn position(&self) -> usize {
        self.end
    }

    /// Reads a whole number within `range`.
    pub fn int<T: FromStr + PartialOrd + Display>(
        &mut self,
        what: impl Display,
        range: RangeInclusive<T>,
    ) -> Result<T> {
        let expected =
            format_args!("{what}, a whole number from {} to {}", range.start(), range.end());
        self.parsed(expected, |word| word.parse().ok().filter(|value| range.contains(value)))
    }

    /// Reads a number of up to `places` decimals. It and `range` count units of the last place.
    pub fn decimal(
        &mut self,
        what: impl Display,
        places: u8,
        range: RangeInclusive<i128>,
    ) -> Result<i128> {
        let unit: Rational = (0..places).fold(1.into(), |unit, _| unit * 10);
        let end = |end: i128| {
            let unit = &unit;
            std::fmt::from_fn(move |f| (Rational::from(end) / unit).decimal(places).fmt(f))
        };
        let (lo, hi) = (end(*range.start()), end(*range.end()));
        let expected =
            format_args!("{what}, a number from {lo} to {hi} with at most {places} decimals");
        let units = |word| (Rational::parse_decimal(word)? * &unit).to_integer();
        self.parsed(expected, |word| units(word).filter(|value| range.contains(value)))
    }

    /// Reads a word made of `alphabet`, with a length in `lengths`.
    pub fn word(
        &mut self,
        what: impl Display,
        alphabet: &str,
        lengths: RangeInclusive<usize>,
    ) -> Result<&'a str> {
        let count = std::fmt::from_fn(|f| match (lengths.start(), lengths.end()) {
            (shortest, longest) if shortest == longest => write!(f, "{longest}"),
            (shortest, longest) => write!(f, "{shortest} to {longest}"),
        });
        let fits = |word: &&str| {
            lengths.contains(&word.chars().count()) && word.chars().all(|c| alphabet.contains(c))
        };
        self.parsed(format_args!("{what}, {count} of the characters `{alphabet}`"), |word| {
            Some(word).filter(fits)
        })
    }

    /// Reads one word through `parse`, which gives `None` if it is not `what` was expected.
    pub fn parsed<T>(
        &mut self,
        what: impl Display,
        parse: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<T> {
        if self.wants_new_line {
            self.end_line()?;
        }
        match self.upcoming() {
            None if self.end == 0 => {
                Err(self.at_end(format!("expected {what}, but there is nothing to read")))
            }
            None => Err(self.at_end(format!("expected {what}, but the text ends here"))),
            Some(next) if next.line > self.line && self.lines_matter && !self.wants_new_line => {
                Err(self.at_end(format!("expected {what}, but the line ends")))
            }
            Some(next) => parse(self.advance(next)).ok_or_else(|| self.reject(what)),
        }
    }

    /// Reads `count` items. Memory grows with the items that are there, not with `count`.
    pub fn repeat<T>(
        &mut self,
        count: usize,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        (0..count).map(|_| item(self)).collect()
    }

    /// An error at the word that was just read, saying what was `expected` in its place.
    pub fn reject(&self, expected: impl Display) -> InputError {
        self.at_end(format!(
            "expected {expected}, but found `{}`",
            excerpt(&self.text[self.start..self.end])
        ))
    }

    /// An error at the point reached.
    pub(crate) fn at_end(&self, cause: String) -> InputError {
        const CONTEXT: usize = 40;
        let line_start = self.text[..self.start].rfind('\n').map_or(0, |index| index + 1);
        let from = self.text.ceil_char_boundary(self.start.saturating_sub(CONTEXT)).max(line_start);
        let shown = excerpt(self.text[from..].lines().next().unwrap_or_default());
        let source = if from > line_start { format!("...{shown}") } else { shown };
        InputError { line: self.line, case: None, cases_read: 0, cause, source }
    }

    pub(super) fn end_line(&mut self) -> Result<()> {
        match self.upcoming() {
            Some(next) if next.line == self.line && self.lines_matter && self.end > 0 => {
                self.advance(next);
                Err(self.reject("the end of the line"))
            }
            _ => Ok(()),
        }
    }

    /// Fails, saying what was `expected`, unless the text is used up.
    pub(crate) fn end(&mut self, expected: &str) -> Result<()> {
        let Some(next) = self.upcoming() else { return Ok(()) };
        self.advance(next);
        Err(self.reject(expected))
    }

    /// The next line with a word on it, once the current one is complete.
    pub(crate) fn upcoming_line(&mut self) -> Result<Option<usize>> {
        self.end_line().map(|()| self.upcoming().map(|next| next.line))
    }

    fn upcoming(&self) -> Option<Upcoming> {
        let is_space = |byte: u8| byte == b' ' || (b'\t'..=b'\r').contains(&byte);
        let bytes = self.text.as_bytes();
        let (mut start, mut line) = (self.end, self.line);
        while is_space(*bytes.get(start)?) {
            line += usize::from(bytes[start] == b'\n');
            start += 1;
        }
        let length = bytes[start..].iter().take_while(|&&byte| !is_space(byte)).count();
        Some(Upcoming { start, end: start + length, line })
    }

    fn advance(&mut self, next: Upcoming) -> &'a str {
        (self.start, self.end, self.line, self.wants_new_line) =
            (next.start, next.end, next.line, false);
        &self.text[self.start..self.end]
    }
}
