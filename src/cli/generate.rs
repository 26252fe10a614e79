//! `gen`: seeded random inputs.

use std::path::PathBuf;

use super::files::Destination;
use super::flags::{Named, Sample};
use super::{Result, Status};
use crate::contest::problem::{Dice, Entry};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    named: Named,
    #[command(flatten)]
    sample: Sample,
    /// Write here instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let entry = args.named.entry(catalogue);
    let destination = Destination::new(args.output.as_deref(), None)?;
    let count = args.sample.cases.map_or(entry.usual_cases, |cases| cases as usize);
    let mut text = format!("{count}\n");
    for index in 0..count {
        text += &case(entry, &mut Dice::seeded(args.sample.scope(), args.sample.seed, index))?;
        if !destination.is_file() {
            destination.write(&std::mem::take(&mut text))?;
        }
    }
    destination.write(&text).map(|()| Status::Done)
}

/// The lines of one case, which the problem's own parser has accepted.
pub fn case(entry: &Entry, dice: &mut Dice) -> Result<String> {
    let generator = entry.generator.ok_or_else(|| {
        format!("{} has no generator; set `Problem::GENERATOR` to add one", entry.name)
    })?;
    let text = generator(dice).trim_end().to_string() + "\n";
    match entry.read(&format!("1\n{text}")) {
        Ok(_) => Ok(text),
        Err(error) => {
            Err(format!("a generated case is beyond what {} reads: {}", entry.name, error.cause)
                .into())
        }
    }
}
