//! What a problem must say about itself to get the whole command line.

mod dice;
mod entry;
mod judge;
mod picture;
#[cfg(test)]
pub(crate) mod sample;

pub use dice::Dice;
pub(crate) use dice::{Draw, Scope, Size};
pub(crate) use entry::{Case, Decode, Entry, Numbered, Solved};
pub use judge::Judge;
pub use picture::Picture;
pub(crate) use picture::{Ink, PALETTE};

use crate::contest::{InputError, Reader};
use crate::model::{Assignment, Model};

/// A contest problem. A value of the type is one case of its input.
///
/// Only the name, the parser, one model and the answer are required. [`run`](crate::run) has a
/// complete example.
pub trait Problem: Sized + 'static {
    /// The name on the command line.
    const NAME: &'static str;

    /// One line for `list`.
    const ABOUT: &'static str = "";

    /// The formulations; the first that fits is the default.
    const MODELS: &'static [Formulation<Self>];

    /// The answer to a case with no solution. `None` says that the statement guarantees one, so
    /// that such a case is bad input, explained by the model's [facts](Model::fact).
    const IMPOSSIBLE: Option<&'static str> = Some("IMPOSSIBLE");

    /// How an answer is judged.
    const JUDGE: Judge<Self> = Judge::Words;

    /// The imperative algorithm, for `--backend reference`. It gives `None` if there is no solution.
    const REFERENCE: Option<Algorithm<Self>> = None;

    /// Writes one random case, for `gen` and `stress`.
    const GENERATOR: Option<fn(&mut Dice) -> String> = None;

    /// How many cases `gen` writes by default.
    const CASES: usize = 100;

    /// What a model finds, and what an answer is read from.
    type Solution;

    /// Reads one case.
    fn parse(input: &mut Reader) -> Result<Self, InputError>;

    /// The text after `Case #k: `.
    fn answer(&self, solution: &Self::Solution) -> String;

    /// Tests a solution against the problem's own rules, and says which one it breaks. No answer
    /// is printed unless this passes. Without it, solutions are checked only against their model.
    fn verify(&self, _solution: &Self::Solution) -> Result<(), String> {
        Ok(())
    }

    /// The solution in words, for `show`.
    fn show(&self, _solution: &Self::Solution) -> String {
        String::new()
    }

    /// Draws the solution; if nothing is drawn, the picture holds the text of `show`.
    #[doc(hidden)]
    fn draw(&self, _solution: &Self::Solution, _picture: &mut Picture) {}
}

type Algorithm<P> = fn(&P) -> Option<<P as Problem>::Solution>;
type Build<P> = for<'a> fn(&'a P, &mut Model) -> Decoder<'a, <P as Problem>::Solution>;

/// Reads a solution off the values of a model's variables.
pub type Decoder<'a, Solution> = Box<dyn Fn(&Assignment) -> Solution + 'a>;

/// One way to model a problem.
pub struct Formulation<P: Problem> {
    name: &'static str,
    about: &'static str,
    build: Build<P>,
    literals: Option<fn(&P) -> usize>,
    indirect: bool,
    insight: bool,
}

impl<P: Problem> Formulation<P> {
    /// `build` states a case's constraints in the model, and returns how to read its solution.
    pub const fn new(name: &'static str, about: &'static str, build: Build<P>) -> Self {
        Self { name, about, build, literals: None, indirect: false, insight: false }
    }

    /// For a model that rests on an idea beyond the statement. `list` calls the others plain.
    pub const fn with_insight(self) -> Self {
        Self { insight: true, ..self }
    }

    /// For a model whose objective only leads to the answer, so that `--bound` prefers another.
    pub(crate) const fn indirect(self) -> Self {
        Self { indirect: true, ..self }
    }

    /// For a model much larger than its input: its size, so that a huge one is never built.
    pub(crate) const fn with_literals(self, literals: fn(&P) -> usize) -> Self {
        Self { literals: Some(literals), ..self }
    }
}
