//! `tpk`: for each number, last first, its index and √|t| + 5t³, or `TOO LARGE` above 400.

use std::path::PathBuf;

use super::files::Source;
use super::terminal::print;
use super::{Result, Status};
use crate::contest::{InputError, Reader};

#[derive(clap::Args)]
pub struct Args {
    /// Numbers separated by white space, or a Prolog list such as `[1, 2.5].`; `-` is standard input
    #[arg(default_value = "-")]
    input: PathBuf,
}

pub fn run(args: &Args) -> Result<Status> {
    let source = Source::read(&args.input)?;
    let values = values(&source.text).map_err(|error| format!("{}: {error}", source.name))?;
    let line = |(index, value): (usize, &f64)| match *value > 400.0 {
        true => format!("{index} TOO LARGE\n"),
        false => format!("{index} {value:?}\n"),
    };
    print(&values.iter().enumerate().rev().map(line).collect::<String>()).map(|()| Status::Done)
}

fn values(text: &str) -> std::result::Result<Vec<f64>, InputError> {
    if text.trim_start().starts_with('[') {
        return values_of_list(text);
    }
    let (mut input, mut values) = (Reader::free_form(text), Vec::new());
    while input.upcoming_line()?.is_some() {
        values.push(input.parsed(A_NUMBER, function)?);
    }
    Ok(values)
}

fn values_of_list(text: &str) -> std::result::Result<Vec<f64>, InputError> {
    let spaced = text.replace('[', "[ ").replace(',', " , ").replace(']', " ] ");
    let mut input = Reader::free_form(&spaced);
    input.word("a list", "[", 1..=1)?;
    let number_or_end =
        |word: &str| if word == "]" { Some(None) } else { function(word).map(Some) };
    let goes_on = |word: &str| [",", "]"].contains(&word).then_some(word == ",");
    let mut values = Vec::from_iter(input.parsed(A_NUMBER, number_or_end)?);
    while !values.is_empty() && input.parsed("`,` or `]`", goes_on)? {
        values.push(input.parsed(A_NUMBER, function)?);
    }
    if input.upcoming_line()?.is_some() {
        input.parsed("`.` or the end", |word| (word == ".").then_some(()))?;
    }
    input.end("the end, after the list").map(|()| values)
}

const A_NUMBER: &str = "a number from -1e100 up";

/// Below −1e100 the cube nears what a double cannot hold. Above, it is simply too large.
fn function(word: &str) -> Option<f64> {
    let t = word.parse().ok().filter(|t: &f64| t.is_finite() && *t >= -1e100)?;
    Some(t.abs().sqrt() + 5.0 * t.powi(3))
}
