//! A contest input that has been read, and the errors that can be laid at its door.

use std::path::Path;
use std::time::Duration;

use itertools::Itertools;

use super::files::Source;
use super::terminal::{counted, note};
use super::{Result, Stop};
use crate::cli::run::{Choice, Plan, conflicting_facts};
use crate::contest::Answers;
use crate::contest::problem::{Case, Entry, Numbered};
use crate::minizinc::Instance;
use crate::workers::{Link, isolated};

/// How long to spend making a conflict minimal, unless `--timeout` says.
const EXPLANATION_TIME: Duration = Duration::from_secs(20);

pub struct Input<'a> {
    pub entry: &'a Entry,
    pub source: Source,
    pub cases: Vec<Numbered>,
    example: Option<Numbered>,
}

impl<'a> Input<'a> {
    /// `catalogue` lets an error say which other problem the file would suit.
    pub fn read(entry: &'a Entry, path: &Path, catalogue: &[Entry]) -> Result<Self> {
        Self::parse(entry, Source::read(path)?, catalogue)
    }

    pub fn parse(entry: &'a Entry, source: Source, catalogue: &[Entry]) -> Result<Self> {
        match entry.read(&source.text) {
            Ok(cases) => Ok(Self::of(entry, source, cases)),
            Err(error) => {
                Err(format!("{}: {error}{}", source.name, hint(entry, &source.text, catalogue))
                    .into())
            }
        }
    }

    pub fn of(entry: &'a Entry, source: Source, cases: Vec<Numbered>) -> Self {
        Self { entry, source, cases, example: entry.example_case() }
    }

    /// A case that shows which back ends fit.
    pub fn probe(&self) -> &dyn Case {
        &*self.example.as_ref().unwrap_or(&self.cases[0]).1
    }

    pub fn quick_probe(&self) -> Option<&dyn Case> {
        self.entry.quick_probe(self.probe())
    }

    /// The plan for `choice`, whose solver is there to run.
    pub fn plan(&self, choice: &Choice) -> Result<Plan> {
        let plan = choice.plan(self.entry, self.quick_probe())?;
        plan.solver_versions()?;
        if let (Some(_), Some(strategy)) = (self.quick_probe(), plan.options.strategy)
            && let Err(refusal) = plan.backend.runs(strategy)
        {
            note(format_args!(
                "warning: the model has reals, so it is bounded in steps: {refusal}"
            ));
        }
        Ok(plan)
    }

    /// The case, if it is one of a model file.
    pub fn instance(&self, index: usize) -> Option<&Instance> {
        Instance::of(&*self.cases[index].1)
    }

    /// Whether it is a model's data, which MiniZinc reads, and not a contest's text.
    pub fn is_from_data_files(&self) -> bool {
        self.source.text.is_empty()
    }

    /// The index of the case that `--case` names.
    pub fn index_of(&self, number: usize) -> Result<usize> {
        match (1..=self.cases.len()).contains(&number) {
            true => Ok(number - 1),
            false => Err(format!(
                "there is no case {number}: {} has {}",
                self.source.name,
                counted(self.cases.len(), "case")
            )
            .into()),
        }
    }

    /// The error for a case whose model or data is at fault.
    pub fn malformed(&self, index: usize, fault: &str) -> Stop {
        Stop::Error(match self.is_from_data_files() {
            true => fault.into(),
            false => format!(
                "{}: line {} (case {}): {fault}",
                self.source.name,
                self.cases[index].0,
                index + 1
            ),
        })
    }

    /// The error for a case with no solution, when the statement guarantees one.
    pub fn broken_guarantee(&self, index: usize, timeout: Option<Duration>) -> Stop {
        let (line, case) = &self.cases[index];
        let listed = |facts: Vec<String>| facts.iter().map(|fact| format!("\n  {fact}")).join("");
        let explain = |link: &Link<_>| {
            conflicting_facts(self.entry, &**case, &|facts| link.note(listed(facts))).map(listed)
        };
        let explanation = match isolated(timeout.or(Some(EXPLANATION_TIME)), explain) {
            Ok(Ok(facts)) => facts
                .filter(|facts| !facts.is_empty())
                .map(|facts| format!(" This is a minimal set of facts in conflict:{facts}")),
            Ok(Err(lost)) => lost.last_note.map(|facts| {
                format!(
                    " These facts are in conflict; time ran out before the set was minimal:{facts}"
                )
            }),
            Err(error) => return error.into(),
        };
        Stop::Error(format!(
            "{}: line {line} (case {}): no solution fits this case, though the problem guarantees one.{}",
            self.source.name,
            index + 1,
            explanation.unwrap_or_default(),
        ))
    }
}

fn hint(entry: &Entry, text: &str, catalogue: &[Entry]) -> String {
    if Answers::split(text, 1).cases[0].is_some() {
        return "\nThis looks like an output file; an input is needed here.".into();
    }
    if entry.is_file {
        return String::new();
    }
    let others =
        catalogue.iter().filter(|other| other.name != entry.name && other.read(text).is_ok());
    match others.map(|other| other.name).join(" or ") {
        names if names.is_empty() => names,
        names => format!("\nThe file would be a valid input for {names}."),
    }
}
