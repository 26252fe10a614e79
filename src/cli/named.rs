//! PROBLEM: one of the catalogue, or a MiniZinc or FlatZinc file.

use std::ffi::OsStr;
use std::fs::File;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use itertools::Itertools;

use super::files::Source;
use super::input::Input;
use super::remarks::Remarks;
use super::terminal::note;
use super::{Result, Stop};
use crate::contest::decode_verbatim;
use crate::contest::problem::{Case, Entry, Numbered};
use crate::minizinc::{Data, Instance, Language, ModelFile, Purpose, batch, has_extension};
use crate::model::error::SolveError;
use crate::workers::Limits;

#[derive(clap::Args)]
pub struct NamedOrFile {
    /// The problem, as `list` names it, or a .mzn file; solve, compare and export also take a .fzn file
    problem: String,
}

/// Takes a model file, or one of the names, which clap can then suggest and complete.
#[derive(Clone)]
pub struct ProblemParser(pub PossibleValuesParser);

impl TypedValueParser for ProblemParser {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> std::result::Result<String, clap::Error> {
        match value.to_str().filter(|path| has_extension(Path::new(path), &["mzn", "fzn"])) {
            Some(path) => Ok(path.into()),
            None => self.0.parse_ref(command, arg, value),
        }
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        self.0.possible_values()
    }
}

/// The problem that was named.
pub enum Chosen<'a> {
    Listed(&'a Entry),
    File(Box<Entry>, Rc<ModelFile>),
}

impl Deref for Chosen<'_> {
    type Target = Entry;

    fn deref(&self) -> &Entry {
        match self {
            Self::Listed(entry) => entry,
            Self::File(entry, _) => entry,
        }
    }
}

impl NamedOrFile {
    /// A problem that reads a contest input.
    pub fn for_contest<'a>(
        &self,
        catalogue: &'a [Entry],
        timeout: Option<Duration>,
    ) -> Result<Chosen<'a>> {
        match self.open(catalogue, &[], timeout)? {
            Chosen::File(_, file) if file.contest().is_none() => Err(no_layout(&file)),
            chosen => Ok(chosen),
        }
    }

    /// A problem for `inputs`, which may also be a model's data files.
    pub fn open<'a>(
        &self,
        catalogue: &'a [Entry],
        inputs: &[PathBuf],
        timeout: Option<Duration>,
    ) -> Result<Chosen<'a>> {
        if let Some(entry) = catalogue.iter().find(|entry| entry.name == self.problem) {
            return Ok(Chosen::Listed(entry));
        }
        let path = Path::new(&self.problem);
        let data_files = inputs.iter().any(|input| is_data(input));
        let text = Source::read_with(path, decode_verbatim)?.text;
        let file = Rc::new(ModelFile::open(path, text, data_files, timeout)?);
        file.warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
        let reader = file.clone();
        let parse = move |text: &str| Instance::read_all(&reader, text, Purpose::Answer).map(boxed);
        Ok(Chosen::File(Entry::of_file(&file.name, &file.impossible, Box::new(parse)).into(), file))
    }
}

impl Chosen<'_> {
    /// Whether the cases come from a contest input, and so are answered as `Case #k:`.
    pub fn is_contest(&self) -> bool {
        match self {
            Self::Listed(_) => true,
            Self::File(_, file) => file.contest().is_some(),
        }
    }

    /// A contest input, which is standard input unless one is named. Or else one case of all the
    /// data files together, as MiniZinc takes them.
    pub fn input(&self, paths: &[PathBuf], catalogue: &[Entry]) -> Result<Input<'_>> {
        let Self::File(entry, file) = self else {
            return Input::read(self, one_input(paths)?, catalogue);
        };
        let mut input = match file.contest() {
            Some(_) => match Input::read(entry, one_input(paths)?, catalogue) {
                Err(Stop::Error(fault)) if paths.iter().any(|path| is_data(path)) => {
                    return Err(format!(
                        "{fault}\nOnly solve, compare and export take data files."
                    )
                    .into());
                }
                input => input?,
            },
            None => {
                let case = Instance::new(file, Data::Files(paths.into()), Purpose::Answer);
                Input::of(entry, data_source(file, paths)?, boxed(vec![(1, case)]))
            }
        };
        input.source.include(Path::new(&file.name));
        Ok(input)
    }

    /// Like [`input`](Self::input), but each data file is a case, and all are compiled now, once.
    pub fn input_to_compare(
        &self,
        paths: &[PathBuf],
        catalogue: &[Entry],
        in_batches: bool,
        limits: Limits,
    ) -> Result<Input<'_>> {
        let Self::File(entry, file) = self else { return self.input(paths, catalogue) };
        let (mut source, cases) = if file.contest().is_some() {
            let source = Source::read(one_input(paths)?)?;
            let cases = Instance::read_all(file, &source.text, Purpose::Compare)
                .map_err(|error| format!("{}: {error}", source.name))?;
            (source, cases)
        } else {
            let data = paths.iter().map(|path| vec![path.clone()]).pad_using(1, |_| Vec::new());
            let case = |paths| (1, Instance::new(file, Data::Files(paths), Purpose::Compare));
            (data_source(file, paths)?, data.map(case).collect())
        };
        source.include(Path::new(&file.name));
        let instances = cases.iter().map(|(_, case)| case).collect_vec();
        let faults = batch::compile_to_compare(&instances, in_batches, limits)?;
        let mut remarks = Remarks::default();
        for (index, (_, case)) in cases.iter().enumerate() {
            remarks.tell(index, &case.remarks());
        }
        let input = Input::of(entry, source, boxed(cases));
        // The first case shows which back ends fit, so nothing can be done without it.
        let fatal = |(index, fault): &(usize, SolveError)| {
            *index == 0 || matches!(fault, SolveError::Invalid(_))
        };
        match faults.into_iter().find(fatal) {
            Some((index, fault)) => Err(input.malformed(index, &fault.to_string())),
            None => Ok(input),
        }
    }
}

fn boxed(cases: Vec<(usize, Instance)>) -> Vec<Numbered> {
    cases.into_iter().map(|(line, case)| (line, Box::new(case) as Box<dyn Case>)).collect()
}

fn is_data(path: &Path) -> bool {
    has_extension(path, &["dzn", "json"])
}

fn one_input(paths: &[PathBuf]) -> Result<&Path> {
    match paths {
        [] => Ok(Path::new("-")),
        [path] => Ok(path),
        [_, extra, ..] => {
            Err(format!("unexpected `{}`: a contest has one input", extra.display()).into())
        }
    }
}

/// Stands for a model's data files, once it is sure that they are such, and are there.
fn data_source(file: &ModelFile, paths: &[PathBuf]) -> Result<Source> {
    let names = paths.iter().map(|path| path.display().to_string());
    let mut source = Source::generated(String::new());
    source.name = names.pad_using(1, |_| file.name.clone()).join(", ");
    for path in paths {
        if let Language::FlatZinc(_) = file.language {
            return Err(format!("unexpected `{}`: FlatZinc takes no data", path.display()).into());
        } else if !is_data(path) && paths.len() > 1 {
            return Err(format!("{} is not a .dzn or .json data file", path.display()).into());
        } else if !is_data(path) {
            return Err(no_layout(file));
        }
        File::open(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        source.include(path);
    }
    Ok(source)
}

fn no_layout(file: &ModelFile) -> Stop {
    Stop::Error(format!(
        "{} cannot read a contest input: that takes a MiniZinc model with a line such as \
         `% input: n a[n]`. Data files end in .dzn or .json.",
        file.name
    ))
}
