//! The encodings, solvers and strategies that a user can name.

use std::fmt;

use serde::Serialize;

use super::program::Program;
use crate::model::error::SolveError;

/// An encoding of a model, or the algorithm that needs none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Backend {
    /// Linear integer arithmetic, on Z3 or cvc5
    Lia,
    /// Linear real arithmetic, on Z3 or cvc5
    Lra,
    /// Bit-vectors, on Z3 or cvc5
    Bv,
    /// Pure CNF, on varisat or CaDiCaL
    Cnf,
    /// An answer set program, on the clingo program
    Asp,
    /// The problem's imperative algorithm, with no model and no solver
    Reference,
    /// The portfolio: all of presolve, then jamsat's own searches and the solvers in turns
    Auto,
    /// Lazy clause generation, on huub
    Lcg,
}

/// The back ends that encode a model for a solver.
pub const ENCODINGS: [Backend; 6] =
    [Backend::Lia, Backend::Lra, Backend::Bv, Backend::Cnf, Backend::Lcg, Backend::Asp];

/// A program that solves an encoded model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Solver {
    /// Z3, for lia, lra and bv
    Z3,
    /// varisat, the usual one for cnf
    Varisat,
    /// CaDiCaL, for cnf
    Cadical,
    /// huub, for lcg
    Huub,
    /// The clingo program, for asp
    Clingo,
    /// The cvc5 program, for lia, lra and bv
    Cvc5,
    #[doc(hidden)]
    #[cfg_attr(feature = "cli", value(skip))]
    Command(&'static Program),
}

/// How the objective is reached. Each ends by proving that nothing is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Strategy {
    /// The solver's own optimiser: Z3 Optimize or clingo's #minimize
    Optimize,
    /// Ask for a better solution until there is none
    Linear,
    /// Halve the gap between the best solution and the best bound
    Binary,
    /// Assume every term at its best, and raise the bound by each conflict among them
    Cores,
    /// Ever longer strides, in turns with the other strategies that fit
    Auto,
}

/// How the CNF back end encodes a sum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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

impl fmt::Display for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Command(program) => program.fmt(f),
            _ => f.pad(&format!("{self:?}").to_lowercase()),
        }
    }
}

impl Backend {
    pub(crate) fn is_smt(self) -> bool {
        matches!(self, Self::Lia | Self::Lra | Self::Bv)
    }

    pub(crate) fn runs(self, strategy: Strategy) -> Result<(), SolveError> {
        match self.strategies() {
            known if known.contains(&strategy) => Ok(()),
            [_, ..] if strategy == Strategy::Auto => Ok(()),
            [] => Err(SolveError::Refused(format!(
                "{self} runs a problem's own algorithm and takes no model"
            ))),
            known => Err(SolveError::Refused(format!(
                "{self} has no {}, so its strategies are {}",
                if strategy == Strategy::Cores { "cores" } else { "optimiser of its own" },
                itertools::join(known, ", ")
            ))),
        }
    }

    /// The strategies it can run, the one that is usually fastest first.
    pub(crate) fn strategies(self) -> &'static [Strategy] {
        use Strategy::{Binary, Cores, Linear, Optimize};
        match self {
            Self::Lia | Self::Bv | Self::Auto => &[Binary, Linear, Optimize, Cores],
            Self::Lra | Self::Asp => &[Optimize, Binary, Linear],
            Self::Cnf => &[Binary, Linear, Cores],
            Self::Lcg => &[Linear, Binary, Cores],
            Self::Reference => &[],
        }
    }
}
