//! A `.mzn` or `.fzn` file, and what its comments say about a contest's formats.

use std::path::Path;
use std::time::Duration;

use itertools::Itertools;

use super::compiler::{Compiler, Interface};
use super::layout::Layout;
use crate::workers::{Portable, interrupt, isolated};

/// The least time for MiniZinc to read a model, which is not yet the work of any case.
const READING_TIME: Duration = Duration::from_secs(2);

pub struct ModelFile {
    pub name: String,
    pub language: Language,
    /// The answer when there is no solution.
    pub impossible: String,
    /// For each case.
    pub timeout: Option<Duration>,
}

pub enum Language {
    FlatZinc(String),
    MiniZinc(Compiler, Option<Contest>),
}

/// The formats of a model that answers a contest input.
pub struct Contest {
    pub input: Layout,
    /// With it, any solution of the model is a right answer.
    pub answer: Option<Layout>,
    pub has_floats: bool,
}

/// A comment such as `% input: n a[n]`.
struct Directive<'a> {
    line: usize,
    text: &'a str,
}

impl ModelFile {
    /// If the model has a layout, this finds what is wrong with either, before any case is read.
    /// With `data_files` the layout is not needed, and a comment that looks like one does no harm.
    pub fn open(
        path: &Path,
        text: String,
        data_files: bool,
        timeout: Option<Duration>,
    ) -> Result<Self, String> {
        let name = path.display().to_string();
        let mut impossible = "=====UNSATISFIABLE=====".into();
        if has_extension(path, &["fzn"]) {
            return Ok(Self { name, language: Language::FlatZinc(text), impossible, timeout });
        }
        let compiler = Compiler::new(path)
            .map_err(|error| format!("cannot make a temporary folder: {error}"))?;
        let placed = |fault| format!("{name}: {fault}");
        let find = |key| Directive::find(&text, key).map_err(placed);
        let mut contest = None;
        if !data_files && let Some(input) = find("input")? {
            let limit = timeout.map(|timeout| timeout.max(READING_TIME));
            let interface = in_worker(limit, || compiler.interface())?;
            contest = Some(Contest::new(&input, find("answer")?, &interface).map_err(placed)?);
            impossible = find("impossible")?.map_or("IMPOSSIBLE", |word| word.text).into();
        }
        Ok(Self { name, language: Language::MiniZinc(compiler, contest), impossible, timeout })
    }

    pub fn contest(&self) -> Option<&Contest> {
        match &self.language {
            Language::MiniZinc(_, contest) => contest.as_ref(),
            Language::FlatZinc(_) => None,
        }
    }
}

impl Contest {
    fn new(
        input: &Directive,
        answer: Option<Directive>,
        interface: &Interface,
    ) -> Result<Self, String> {
        let layout = Layout::new(input.text, &interface.input, "parameter", None)
            .map_err(|fault| input.fault(&fault))?;
        let unread =
            interface.input.iter().filter(|(name, it)| !it.optional && !layout.gives(name));
        if let missing @ [_, ..] = &unread.map(|(name, _)| name).collect_vec()[..] {
            let missing = missing.iter().join(", ");
            return Err(input.fault(&format!("the model also needs a value for {missing}")));
        }
        let answer = answer.map(|answer| {
            Layout::new(answer.text, &interface.output, "variable", Some(&layout))
                .map_err(|fault| answer.fault(&fault))
        });
        let has_floats = interface.output.values().any(|variable| variable.base == "float");
        Ok(Self { answer: answer.transpose()?, input: layout, has_floats })
    }
}

impl<'a> Directive<'a> {
    fn find(model: &'a str, key: &str) -> Result<Option<Self>, String> {
        let mut found = model.lines().zip(1..).filter_map(|(text, line)| {
            let comment = text.trim_start().strip_prefix('%')?.trim_start_matches(['%', ' ', '\t']);
            Some(Self {
                line,
                text: comment.strip_prefix(key)?.trim_start().strip_prefix(':')?.trim(),
            })
        });
        match (found.next(), found.next()) {
            (_, Some(second)) => Err(second.fault(&format!("`% {key}:` is given twice"))),
            (Some(first), _) if first.text.is_empty() => {
                Err(first.fault(&format!("nothing follows `% {key}:`")))
            }
            (first, None) => Ok(first),
        }
    }

    fn fault(&self, cause: &str) -> String {
        format!("line {}: {cause}", self.line)
    }
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|extension| found == *extension))
}

/// Runs `work` in a worker, for a caller that has nothing to save if Ctrl-C comes.
pub fn in_worker<T: Portable>(
    timeout: Option<Duration>,
    work: impl Fn() -> Result<T, String>,
) -> Result<T, String> {
    match isolated(timeout, |_| work()) {
        Ok(Ok(result)) => result,
        Ok(Err(lost)) => {
            Err(lost.crash.map_or("MiniZinc timed out".into(), |how| format!("the worker {how}")))
        }
        Err(error) => {
            interrupt::obey();
            Err(format!("cannot run a worker process: {error}"))
        }
    }
}
