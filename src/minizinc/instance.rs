//! A model file with its data, as a case that every command can work on.

use std::cell::OnceCell;
use std::io;
use std::rc::Rc;

use super::compiler::{self, Compiled, Data};
use super::data::{Datum, Parameters};
use super::model_file::{Language, ModelFile, in_worker};
use super::solving::Solution;
use super::translate::Translation;
use crate::contest::problem::{Case, Decode, Picture, Solved};
use crate::contest::{InputError, Reader, excerpt, same_words, within_tolerance};
use crate::model::Model;
use crate::model::error::{Result, SolveError};
use crate::workers::{Limits, Pool};

/// What a command wants of a case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The model's own output.
    Answer,
    /// Only the optimum, or that there is a solution, since encodings may find different ones.
    Compare,
}

pub struct Instance {
    file: Rc<ModelFile>,
    data: Data,
    purpose: Purpose,
    compiled: OnceCell<Result<Compiled>>,
}

impl Instance {
    pub fn new(file: &Rc<ModelFile>, data: Data, purpose: Purpose) -> Self {
        Self { file: file.clone(), data, purpose, compiled: OnceCell::new() }
    }

    /// One case of a contest input. The model must have a layout.
    pub fn read(
        file: &Rc<ModelFile>,
        input: &mut Reader,
        purpose: Purpose,
    ) -> std::result::Result<Self, InputError> {
        let layout = &file.contest().expect("only a model with a layout reads an input").input;
        Ok(Self::new(file, Data::Read(layout.read(input, Parameters::default())?), purpose))
    }

    /// Compiles them in workers, and keeps the results here, where later workers inherit them.
    /// Returns the places of those that failed, each with the reason.
    pub fn compile_all(
        instances: &[&Self],
        limits: Limits,
    ) -> io::Result<Vec<(usize, SolveError)>> {
        let mut pool = Pool::new(instances.len(), limits, |index, _| {
            let compiled = instances[index].compile()?;
            instances[index].translate(&compiled, &mut Model::new()).map(|_| compiled)
        });
        let unfinished = |why: &str| Err(SolveError::Failed(format!("the compilation {why}")));
        while let Some(finished) = pool.next()? {
            for (index, result) in finished {
                _ = instances[index].compiled.set(match result {
                    Ok(compiled) => compiled.map_err(SolveError::Invalid),
                    Err(lost) => unfinished(lost.crash.as_deref().unwrap_or("timed out")),
                });
            }
        }
        let fault = |(index, instance): (usize, &&Self)| {
            let compiled = instance.compiled.get_or_init(|| unfinished("was not reached in time"));
            Some((index, compiled.as_ref().err()?.clone()))
        };
        Ok(instances.iter().enumerate().filter_map(fault).collect())
    }

    fn compile(&self) -> std::result::Result<Compiled, String> {
        match &self.file.language {
            Language::FlatZinc(text) => Ok(Compiled { flatzinc: text.clone(), printer: None }),
            Language::MiniZinc(compiler, _) => compiler.compile(&self.data),
        }
    }

    fn translate(
        &self,
        compiled: &Compiled,
        model: &mut Model,
    ) -> std::result::Result<Translation, String> {
        let source = if compiled.printer.is_some() { "the FlatZinc of " } else { "" };
        Translation::read(&compiled.flatzinc, model)
            .map_err(|fault| format!("{source}{}: {fault}", self.file.name))
    }

    /// The translation, and what prints its solutions.
    fn state(&self, model: &mut Model) -> Result<(Translation, Option<String>)> {
        let compiled = self.compiled.get_or_init(|| self.compile().map_err(SolveError::Invalid));
        let compiled = compiled.as_ref().map_err(Clone::clone)?;
        Ok((
            self.translate(compiled, model).map_err(SolveError::Invalid)?,
            compiled.printer.clone(),
        ))
    }

    /// The best solution's objective, or that there is a solution, or nothing.
    fn claim(&self) -> std::result::Result<Option<String>, String> {
        let mut model = Model::new();
        let solved = self.state(&mut model).and_then(|(translation, _)| {
            model.solve()?.map(|values| translation.solution(&values)).transpose()
        });
        Ok(solved.map_err(|error| error.to_string())?.as_ref().map(Solution::claim))
    }

    /// Gives the answer's values to the model's variables, and requires them to be as good as any.
    fn confirm(&self, mut values: Parameters) -> std::result::Result<(), String> {
        values.set("mzn_ignore_symmetry_breaking_constraints", Datum::Bool(true));
        let pinned = Self::new(&self.file, Data::Read(values), Purpose::Answer);
        in_worker(self.file.timeout, || {
            let reached = pinned.claim()?.ok_or("the model has no such solution")?;
            if reached == Solution::SATISFIED {
                return Ok(());
            }
            match self.claim()?.filter(|best| *best != reached) {
                Some(best) => Err(format!("it reaches {reached}, but the best is {best}")),
                None => Ok(()),
            }
        })
    }
}

impl Case for Instance {
    fn build(&self, _model: usize, into: &mut Model) -> Result<Decode<'_>> {
        let (translation, printer) = self.state(into)?;
        Ok(Box::new(move |values| {
            let solution = translation.solution(values);
            Box::new(Found { solution, printer: printer.clone(), purpose: self.purpose })
        }))
    }

    fn reference(&self) -> Option<Box<dyn Solved + '_>> {
        unreachable!("a model file's entry says that it has no reference")
    }

    fn judge(&self, given: &str, expected: &str) -> std::result::Result<(), String> {
        let contest = self.file.contest().filter(|_| self.purpose == Purpose::Answer);
        let inexact = contest.is_some_and(|contest| contest.has_floats || expected.contains('.'));
        if same_words(given, expected) || (inexact && within_tolerance(given, expected, 1e-6, 1e-6))
        {
            return Ok(());
        }
        let solvable = ![given, expected].iter().any(|it| same_words(it, &self.file.impossible));
        match (contest.and_then(|contest| contest.answer.as_ref()), &self.data) {
            (Some(layout), Data::Read(parameters)) if solvable => {
                let mut input = Reader::free_form(given);
                (layout.read(&mut input, parameters.clone()))
                    .and_then(|values| input.end("no more").map(|()| values))
                    .map_err(|error| error.cause)
                    .and_then(|values| self.confirm(values))
                    .map_err(|fault| format!("`{}` is wrong: {fault}", excerpt(given)))
            }
            _ => Err(format!("expected `{}`, but found `{}`", excerpt(expected), excerpt(given))),
        }
    }
}

struct Found {
    solution: Result<Solution>,
    printer: Option<String>,
    purpose: Purpose,
}

impl Solved for Found {
    fn verified_answer(&self) -> Result<String> {
        let solution = self.solution.as_ref().map_err(Clone::clone)?;
        let text = match (self.purpose, &self.printer) {
            (Purpose::Compare, _) => solution.claim(),
            (_, Some(printer)) => {
                compiler::print(printer, &solution.text).map_err(SolveError::Invalid)?
            }
            (_, None) => solution.text.clone(),
        };
        Ok(text.trim_end().into())
    }

    fn show(&self) -> String {
        self.solution.as_ref().map(|solution| solution.text.clone()).unwrap_or_default()
    }

    fn draw(&self, _picture: &mut Picture) {}
}

impl Solution {
    const SATISFIED: &str = "a solution";

    fn claim(&self) -> String {
        self.objective
            .as_ref()
            .map_or(Self::SATISFIED.into(), |(_, value)| format!("the objective {value}"))
    }
}
