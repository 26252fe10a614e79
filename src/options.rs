//! The choices that decide how a model is solved.

use std::fmt;

use clap::ValueEnum;
use serde::Serialize;

use crate::error::SolveError;

/// An encoding and the solver that takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Backend {
    /// Linear integer arithmetic, on Z3
    Lia,
    /// Linear real arithmetic, on Z3
    Lra,
    /// Bit-vectors, on Z3
    Bv,
    /// Pure CNF, on varisat
    Cnf,
    /// An answer set program, on the clingo program
    Asp,
    /// The problem's imperative algorithm, with no model and no solver
    Reference,
}

/// How the objective is reached. Each ends by proving that nothing is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Strategy {
    /// The solver's own optimiser: Z3 Optimize or clingo's #minimize
    Optimize,
    /// Ask for a better solution until there is none
    Linear,
    /// Halve the gap between the best solution and the best bound
    Binary,
}

/// How the CNF back end encodes a sum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Card {
    /// Whichever suits each sum
    #[default]
    Auto,
    /// A clause for each way to break the bound; no extra variables
    Direct,
    /// A sequential counter
    Sequential,
    /// A totalizer; generalised when the sum has weights
    Totalizer,
    /// A network of binary adders
    Adder,
}

/// How the CNF back end encodes an integer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum IntEncoding {
    /// Order for small domains, binary for large ones
    #[default]
    Auto,
    /// A literal for each "x is at least v"
    Order,
    /// A literal for each binary digit
    Binary,
}

macro_rules! named_as_on_the_command_line {
    ($($choice:ty),*) => {$(
        impl fmt::Display for $choice {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&format!("{self:?}").to_lowercase())
            }
        }
    )*};
}
named_as_on_the_command_line!(Backend, Strategy, Card, IntEncoding);

/// How [`Model::solve_with`](crate::Model::solve_with) works. The default is Z3 with presolve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) backend: Option<Backend>,
    pub(crate) strategy: Option<Strategy>,
    pub(crate) card: Card,
    pub(crate) int: IntEncoding,
    pub(crate) presolve: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            backend: None,
            strategy: None,
            card: Card::Auto,
            int: IntEncoding::Auto,
            presolve: true,
        }
    }
}

impl Options {
    /// Chooses the back end.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// Chooses the strategy.
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy: Some(strategy), ..self }
    }

    /// Chooses how [`Backend::Cnf`] encodes sums.
    pub fn card(self, card: Card) -> Self {
        Self { card, ..self }
    }

    /// Chooses how [`Backend::Cnf`] encodes integers.
    pub fn int(self, int: IntEncoding) -> Self {
        Self { int, ..self }
    }

    /// Turns bounds propagation and lazy rows on or off.
    pub fn presolve(self, presolve: bool) -> Self {
        Self { presolve, ..self }
    }
}

impl Backend {
    pub(crate) fn is_z3(self) -> bool {
        matches!(self, Self::Lia | Self::Lra | Self::Bv)
    }

    pub(crate) fn runs(self, strategy: Strategy) -> Result<(), SolveError> {
        match self.strategies() {
            known if known.contains(&strategy) => Ok(()),
            [] => Err(SolveError::Refused(format!(
                "{self} runs a problem's own algorithm and takes no model"
            ))),
            known => Err(SolveError::Refused(format!(
                "{self} has no optimiser of its own, so its strategies are {}",
                itertools::join(known, " and ")
            ))),
        }
    }

    /// The strategies it can run, the one that is usually fastest first.
    pub(crate) fn strategies(self) -> &'static [Strategy] {
        use Strategy::{Binary, Linear, Optimize};
        match self {
            Self::Lia | Self::Bv => &[Binary, Linear, Optimize],
            Self::Lra | Self::Asp => &[Optimize, Binary, Linear],
            Self::Cnf => &[Binary, Linear],
            Self::Reference => &[],
        }
    }
}
