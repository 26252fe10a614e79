//! Contest problems: the formats of inputs and `Case #k:` outputs, the trait that a [`problem`]
//! implements, and the built-in [`catalogue`].

mod answers;
pub mod catalogue;
mod decode;
mod input_error;
pub mod problem;
mod reader;

pub use answers::{
    Answers, NO_ANSWER, TOLERANCE, answer_line, mismatch, read_answer, same_words, within_tolerance,
};
pub use decode::{decode, decode_verbatim, plain};
pub use input_error::InputError;
pub use reader::Reader;

pub use crate::model::error::excerpt;

/// The most cases in one input.
pub const MAX_CASES: usize = 1_000_000;

/// Reads the number of cases, then each case with the line it starts on.
pub fn read_cases<C>(
    text: &str,
    parse: impl Fn(&mut Reader) -> Result<C, InputError>,
) -> Result<Vec<(usize, C)>, InputError> {
    let header = |input: &mut Reader| Ok((read_count(input)?, ()));
    read_cases_after(text, header, |input, ()| parse(input))
}

pub fn read_count(input: &mut Reader) -> Result<usize, InputError> {
    input.line().int("the number of cases", 1..=MAX_CASES)
}

/// Like [`read_cases`], with a `header` that gives their number, and what they have in common.
pub fn read_cases_after<H, C>(
    text: &str,
    header: impl FnOnce(&mut Reader) -> Result<(usize, H), InputError>,
    parse: impl Fn(&mut Reader, &H) -> Result<C, InputError>,
) -> Result<Vec<(usize, C)>, InputError> {
    let (mut input, mut cases) = (Reader::new(text), Vec::new());
    let (count, common) = header(&mut input)?;
    match read_into(&mut cases, input, count, |input| parse(input, &common)) {
        Ok(()) => Ok(cases),
        Err(error) => Err(InputError { cases_read: cases.len(), ..error }),
    }
}

fn read_into<C>(
    cases: &mut Vec<(usize, C)>,
    mut input: Reader,
    count: usize,
    parse: impl Fn(&mut Reader) -> Result<C, InputError>,
) -> Result<(), InputError> {
    for number in 1..=count {
        let Some(line) = input.line().upcoming_line()? else {
            let found = number - 1;
            return Err(
                input.at_end(format!("the file ends after {found} of the {count} cases announced"))
            );
        };
        let case = parse(&mut input).and_then(|case| input.end_line().map(|()| case));
        cases.push((line, case.map_err(|error| error.in_case(number))?));
    }
    input.end(&format!("the end of the file, since the number of cases is {count}"))
}
