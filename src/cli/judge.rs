//! `judge`: solve and check a folder of inputs.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::answering::answers;
use super::check::{Marks, answer_key};
use super::files::Source;
use super::flags::{Method, Named};
use super::input::Input;
use super::{Result, Status};
use crate::problem::Entry;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    named: Named,
    /// A folder with pairs of .in and .ans files, at any depth
    dir: PathBuf,
    #[command(flatten)]
    method: Method,
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let mut paths = Vec::new();
    find_inputs(&args.dir, &mut paths)
        .map_err(|error| format!("cannot read {}: {error}", args.dir.display()))?;
    if paths.is_empty() {
        return Err(format!("there is no .in file under {}", args.dir.display()).into());
    }
    paths.sort();
    let read = |path: &PathBuf| {
        let input = Input::read(args.named.entry(catalogue), path, catalogue)?;
        let key = answer_key(&input, &Source::read(&path.with_extension("ans"))?)?;
        Ok((input, key))
    };
    let mut worst = Status::Done;
    for (input, key) in paths.iter().map(read).collect::<Result<Vec<_>>>()? {
        let mut marks = Marks::default();
        for (index, (ours, expected)) in answers(&input, &args.method)?.iter().zip(&key).enumerate()
        {
            marks.mark(&input, index, ours.as_deref(), expected.as_deref());
        }
        worst = worst.max(marks.report(&format!("{}: ", input.source.name))?);
    }
    Ok(worst)
}

/// Links to folders are not followed, since they can form a loop.
fn find_inputs(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for item in fs::read_dir(folder)? {
        let item = item?;
        if item.file_type()?.is_dir() {
            find_inputs(&item.path(), found)?;
        } else if item.path().extension().is_some_and(|extension| extension == "in") {
            found.push(item.path());
        }
    }
    Ok(())
}
