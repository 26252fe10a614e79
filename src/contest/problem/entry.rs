//! A problem with its types erased, so that one command line serves them all.

use std::any::Any;

use super::{Dice, Picture, Problem};
use crate::contest::{self, InputError};
use crate::model::error::{Result, SolveError};
use crate::model::{Assignment, Model};

/// A parsed case, with the line it starts on.
pub type Numbered = (usize, Box<dyn Case>);

/// Reads a whole input.
type Parse = Box<dyn Fn(&str) -> std::result::Result<Vec<Numbered>, InputError>>;

/// The most literals in a model that says how many it has: about 2 GB.
const MAX_LITERALS: usize = 20_000_000;

pub struct Entry {
    pub name: &'static str,
    pub about: &'static str,
    /// The name and the one-line description of each model.
    pub models: Vec<(&'static str, &'static str)>,
    /// The models that rest on an insight; the others are plain.
    pub insights: Vec<&'static str>,
    /// The first model whose objective is the quantity that the statement asks about.
    pub answer_model: Option<&'static str>,
    pub impossible: Option<&'static str>,
    pub has_reference: bool,
    pub several_right_answers: bool,
    pub generator: Option<fn(&mut Dice) -> String>,
    pub usual_cases: usize,
    /// Whether it runs on Z3, and not on the portfolio, unless the user says otherwise.
    pub runs_on_z3: bool,
    /// A small input that shows which back ends fit.
    example: Option<&'static str>,
    /// Whether it comes from a MiniZinc or FlatZinc file.
    pub is_file: bool,
    parse: Parse,
}

impl Entry {
    pub fn of<P: Problem>() -> Self {
        const { assert!(P::JUDGE.is_sound(), "a tolerance must be finite, and not negative") };
        Self {
            name: P::NAME,
            about: P::ABOUT,
            models: P::MODELS.iter().map(|model| (model.name, model.about)).collect(),
            insights: P::MODELS.iter().filter(|m| m.insight).map(|model| model.name).collect(),
            answer_model: P::MODELS.iter().find(|model| !model.indirect).map(|model| model.name),
            impossible: P::IMPOSSIBLE,
            has_reference: P::REFERENCE.is_some(),
            several_right_answers: P::JUDGE.takes_several(),
            generator: P::GENERATOR,
            usual_cases: P::CASES,
            runs_on_z3: false,
            example: None,
            is_file: false,
            parse: Box::new(|text| {
                contest::read_cases(text, |input| Ok(Box::new(P::parse(input)?) as Box<dyn Case>))
            }),
        }
    }

    /// A command opens one model file, so its few words may as well live for ever.
    pub fn of_file(name: &str, impossible: &str, parse: Parse) -> Self {
        Self {
            name: name.to_string().leak(),
            about: "",
            models: vec![("minizinc", "as the file states it")],
            insights: Vec::new(),
            answer_model: None,
            impossible: Some(impossible.to_string().leak()),
            has_reference: false,
            several_right_answers: true,
            generator: None,
            usual_cases: 1,
            runs_on_z3: false,
            example: None,
            is_file: true,
            parse,
        }
    }

    pub fn with_example(self, example: &'static str) -> Self {
        Self { example: Some(example), ..self }
    }

    pub fn on_z3(self) -> Self {
        Self { runs_on_z3: true, ..self }
    }

    pub fn example_case(&self) -> Option<Numbered> {
        self.read(self.example?).ok()?.into_iter().next()
    }

    pub fn read(&self, text: &str) -> std::result::Result<Vec<Numbered>, InputError> {
        (self.parse)(text)
    }
}

pub type Decode<'a> = Box<dyn Fn(&Assignment) -> Box<dyn Solved + 'a> + 'a>;

pub trait Case: Any {
    /// States the formulation numbered `model` in `into`.
    fn build(&self, model: usize, into: &mut Model) -> Result<Decode<'_>>;

    /// The warnings and traces that MiniZinc has had for this case, in this process.
    fn remarks(&self) -> Vec<String> {
        Vec::new()
    }

    /// Nothing if there is no solution. The problem must have a reference.
    fn reference(&self) -> Option<Box<dyn Solved + '_>>;

    /// Says what is wrong with `given`, if anything.
    fn judge(&self, given: &str, expected: &str) -> std::result::Result<(), String>;
}

pub trait Solved {
    /// The answer, which only a solution that keeps the problem's rules has.
    fn verified_answer(&self) -> Result<String>;
    fn show(&self) -> String;
    fn draw(&self, picture: &mut Picture);
}

impl<P: Problem> Case for P {
    fn build(&self, model: usize, into: &mut Model) -> Result<Decode<'_>> {
        let model = &P::MODELS[model];
        if let Some(literals) =
            model.literals.map(|count| count(self)).filter(|&count| count > MAX_LITERALS)
        {
            return Err(SolveError::Refused(format!(
                "the model is too large for memory: {literals} literals, and the limit is {MAX_LITERALS}"
            )));
        }
        let decode = (model.build)(self, into);
        Ok(Box::new(move |values| Box::new((self, decode(values)))))
    }

    fn reference(&self) -> Option<Box<dyn Solved + '_>> {
        let algorithm = P::REFERENCE.expect("a plan picks the reference only if there is one");
        Some(Box::new((self, algorithm(self)?)))
    }

    fn judge(&self, given: &str, expected: &str) -> std::result::Result<(), String> {
        P::JUDGE.compare(self, given, expected)
    }
}

impl<P: Problem> Solved for (&P, P::Solution) {
    fn verified_answer(&self) -> Result<String> {
        let (case, solution) = self;
        match case.verify(solution) {
            Ok(()) => Ok(case.answer(solution)),
            Err(fault) => {
                Err(SolveError::Failed(format!("the solution breaks the problem's rules: {fault}")))
            }
        }
    }

    fn show(&self) -> String {
        self.0.show(&self.1)
    }

    fn draw(&self, picture: &mut Picture) {
        self.0.draw(&self.1, picture);
    }
}
