//! An instance as a case that every command can work on.

use std::any::Any;

use super::instance::{Instance, Purpose};
use super::judging::Submission;
use super::solving::Solution;
use crate::contest::problem::{Case, Decode, Picture, Solved};
use crate::model::Model;
use crate::model::error::{Result, SolveError};

impl Instance {
    /// The case, if it is one of a model file.
    pub fn of(case: &dyn Case) -> Option<&Self> {
        (case as &dyn Any).downcast_ref()
    }
}

impl Case for Instance {
    fn build(&self, _model: usize, into: &mut Model) -> Result<Decode<'_>> {
        let translation = self.state(into)?;
        Ok(Box::new(move |values| {
            Box::new(Found { instance: self, solution: translation.solution(values) })
        }))
    }

    fn remarks(&self) -> Vec<String> {
        self.remarks.borrow().clone()
    }

    fn reference(&self) -> Option<Box<dyn Solved + '_>> {
        unreachable!("a model file's entry says that it has no reference")
    }

    fn judge(&self, given: &str, expected: &str) -> std::result::Result<(), String> {
        Submission { case: self, given, expected }.judge()
    }
}

struct Found<'a> {
    instance: &'a Instance,
    solution: Result<Solution>,
}

impl Solved for Found<'_> {
    fn verified_answer(&self) -> Result<String> {
        let Instance { file, data, purpose, remarks, .. } = self.instance;
        let solution = self.solution.as_ref().map_err(Clone::clone)?;
        if self.instance.is_batched() {
            return Ok(solution.text.clone());
        }
        let text = match (purpose, file.compiler()) {
            (Purpose::Compare, _) => solution.claim(),
            (_, Some(compiler)) => compiler
                .print(data, self.instance.compiled()?, &solution.text, &mut remarks.borrow_mut())
                .map_err(SolveError::Invalid)?,
            _ => solution.text.clone(),
        };
        Ok(text.trim_end().into())
    }

    fn show(&self) -> String {
        self.solution.as_ref().map(|solution| solution.text.clone()).unwrap_or_default()
    }

    fn draw(&self, _picture: &mut Picture) {}
}
