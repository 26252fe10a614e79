//! A `.mzn` or `.fzn` file, and what its comments say about a contest's formats.

use std::path::Path;
use std::time::{Duration, Instant};

use super::compiler::{Compiler, Interface};
use super::directive::Directive;
use super::layout::{FileLayout, Layout, Survey};
use crate::contest::plain;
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
    /// About comments that look like directives, but are not taken for them.
    pub warnings: Vec<String>,
}

pub enum Language {
    FlatZinc(String),
    MiniZinc(Box<Compiler>, Option<Box<Contest>>),
}

/// The formats of a model that answers a contest input.
pub struct Contest {
    pub input: FileLayout,
    /// With it, any solution of the model is a right answer.
    pub answer: Option<Layout>,
    pub has_floats: bool,
    /// How long MiniZinc took to start and read the model.
    pub start_time: Duration,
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
        let (mut impossible, mut warnings) = ("=====UNSATISFIABLE=====".into(), Vec::new());
        if has_extension(path, &["fzn"]) {
            let language = Language::FlatZinc(plain(&text));
            return Ok(Self { name, language, impossible, timeout, warnings });
        }
        let compiler = Compiler::new(path, &text)
            .map_err(|error| format!("cannot make a temporary folder: {error}"))?;
        // The model's strings stay as they are, but its directives are read as an input is.
        let text = plain(&text);
        let placed = |fault| format!("{name}: {fault}");
        let mut contest = None;
        if !data_files && let Some(input) = Directive::find(&text, "input").map_err(placed)? {
            let limit = timeout.map(|timeout| timeout.max(READING_TIME));
            let start = Instant::now();
            let mut interface = in_worker(limit, || compiler.interface())?;
            let start_time = start.elapsed();
            for (name, declared) in interface.input.iter_mut().chain(&mut interface.output) {
                declared.members = compiler.syntax.members(name);
            }
            contest = Contest::new(&text, &input, &interface, start_time, &mut warnings)
                .map_err(placed)?;
        }
        if contest.is_some() {
            let word = Directive::find(&text, "impossible").map_err(placed)?;
            impossible = word.map_or("IMPOSSIBLE", |word| word.text).into();
        }
        let warnings = warnings.into_iter().map(placed).collect();
        let language = Language::MiniZinc(compiler.into(), contest.map(Box::new));
        Ok(Self { name, language, impossible, timeout, warnings })
    }

    pub fn contest(&self) -> Option<&Contest> {
        match &self.language {
            Language::MiniZinc(_, contest) => contest.as_deref(),
            Language::FlatZinc(_) => None,
        }
    }

    pub fn compiler(&self) -> Option<&Compiler> {
        match &self.language {
            Language::MiniZinc(compiler, _) => Some(compiler),
            Language::FlatZinc(_) => None,
        }
    }
}

impl Contest {
    fn new(
        model: &str,
        input: &Directive,
        interface: &Interface,
        start_time: Duration,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Self>, String> {
        let mut layout = None;
        if let Some(header) = Directive::find(model, "header")? {
            let with_header = FileLayout::new(Some(&header), input, &interface.input);
            layout = unless_prose(with_header, &header, warnings)?;
        }
        if layout.is_none() {
            layout = unless_prose(FileLayout::new(None, input, &interface.input), input, warnings)?;
        }
        let Some(input) = layout else { return Ok(None) };
        let mut answer = None;
        if let Some(line) = Directive::find(model, "answer")? {
            let layout = answer_layout(line.text, &input, interface);
            answer = unless_prose(layout.map_err(|fault| line.fault(&fault)), &line, warnings)?;
        }
        let has_floats = interface.output.values().any(|variable| variable.base == "float");
        Ok(Some(Self { input, answer, has_floats, start_time }))
    }
}

fn answer_layout(text: &str, input: &FileLayout, interface: &Interface) -> Result<Layout, String> {
    let mut survey = Survey::new(&interface.output, "variable");
    survey.numbers.clone_from(&input.numbers);
    let layout = survey.layout(text)?;
    survey.stray().map_or(Ok(layout), |(_, fault)| Err(fault))
}

/// A fault in what may be prose is only a warning.
fn unless_prose<T>(
    layout: Result<T, String>,
    directive: &Directive,
    warnings: &mut Vec<String>,
) -> Result<Option<T>, String> {
    match layout {
        Err(fault) if directive.may_be_prose => {
            warnings.push(format!("{fault}; so the line is taken for a plain comment"));
            Ok(None)
        }
        layout => layout.map(Some),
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
