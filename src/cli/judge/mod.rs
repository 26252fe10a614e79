//! `judge`: solve and check a folder of inputs.

mod folder;

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::answering::answers;
use super::check::answer_key;
use super::files::Source;
use super::input::Input;
use super::marks::{Marks, prepare_marking};
use super::method::SolveFlags;
use super::named::NamedOrFile;
use super::terminal::print;
use super::{Result, Status, Stop};
use crate::contest::problem::Entry;

const PAIRINGS: &str = "\
X.in is judged by the first of X.ans, X.expected, X.correct and X.out that is beside it; input.txt \
by output.txt; and ts1_input.txt by ts1_output.txt. An input with no answers, or whose first case \
is not one of this problem's, is skipped.";

#[derive(clap::Args)]
#[command(after_help = PAIRINGS)]
pub struct Args {
    #[command(flatten)]
    named: NamedOrFile,
    /// A folder with inputs and their answers, at any depth
    dir: PathBuf,
    #[command(flatten)]
    method: SolveFlags,
}

enum TestSet<'a> {
    Paired { input: Input<'a>, key: Vec<Option<String>>, key_name: String },
    Skipped(String),
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let problem = args.named.for_contest(catalogue, args.method.running.timeout)?;
    let (entry, dir) = (&*problem, args.dir.display());
    let paths = folder::inputs(&args.dir)?;
    if paths.is_empty() {
        return Err(format!("there is no .in file, and no input.txt, under {dir}").into());
    }
    let sets: Vec<TestSet> = paths.iter().map(|path| read(entry, path, catalogue)).try_collect()?;
    let skipped = sets.iter().filter_map(|set| match set {
        TestSet::Skipped(line) => Some(line),
        TestSet::Paired { .. } => None,
    });
    if skipped.clone().count() == sets.len() {
        let lines = skipped.format("\n  ");
        return Err(format!("nothing under {dir} could be judged:\n  {lines}").into());
    }

    let mut worst = Status::Done;
    for set in &sets {
        match set {
            TestSet::Skipped(line) => _ = print(&format!("{line}\n")),
            TestSet::Paired { input, key, key_name } => {
                let ours = answers(input, &args.method)?;
                prepare_marking(input, ours.iter().map(Option::as_deref), key, &args.method)?;
                let mut marks = Marks::default();
                for (index, ours) in ours.iter().enumerate() {
                    marks.mark(input, index, ours.as_deref(), key[index].as_deref());
                }
                let (before, after) =
                    (format!("{}: ", input.source.name), format!(", by {key_name}"));
                match marks.report(&before, &after) {
                    // A reader that stopped early must not hide a wrong answer in an earlier file.
                    Err(Stop::ClosedPipe) if worst != Status::Done => break,
                    status => worst = worst.max(status?),
                }
            }
        }
    }
    Ok(worst)
}

fn read<'a>(entry: &'a Entry, path: &Path, catalogue: &[Entry]) -> Result<TestSet<'a>> {
    let skipped = |reason| Ok(TestSet::Skipped(format!("{}: skipped: {reason}", path.display())));
    let places = folder::places_for_answers(path);
    let keys: Vec<Source> =
        places.iter().filter(|place| place.is_file()).map(|key| Source::read(key)).try_collect()?;
    let Some(key) = keys.iter().find(|key| !key.text.is_empty()) else {
        return skipped(match keys.first() {
            Some(empty) => format!("it has no answers: {} is empty", empty.name),
            None => format!("it has no answers, such as {}", places[0].display()),
        });
    };
    let source = Source::read(path)?;
    if let Some(fault) = fault_in_first_case(entry, &source.text) {
        return skipped(format!("it is not an input for {}: {fault}", entry.name));
    }
    let input = Input::parse(entry, source, catalogue)?;
    Ok(TestSet::Paired { key: answer_key(&input, key)?, key_name: key.name.clone(), input })
}

fn fault_in_first_case(entry: &Entry, text: &str) -> Option<String> {
    let error = entry.read(text).err().filter(|error| error.cases_read == 0)?;
    Some(error.to_string().lines().next()?.into())
}
