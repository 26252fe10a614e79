//! What each encoding can say, and what each solver can do.

use super::program::Format;
use crate::backends::lower::Takes;
use crate::backends::{Backend, ENCODINGS, Solver, Strategy};

/// What an encoding can say.
pub struct Language {
    pub reals: bool,
    pub unbounded: bool,
    pub takes: Takes,
}

impl Backend {
    pub(crate) fn language(self) -> Language {
        let rows = Takes::default();
        let (reals, unbounded, takes) = match self {
            Self::Lia => (false, true, Takes { differ: true, all_different: true, ..rows }),
            Self::Lra => (true, true, Takes { differ: true, all_different: true, ..rows }),
            Self::Bv => (false, false, Takes { differ: true, products: true, ..rows }),
            Self::Cnf => {
                (false, false, Takes { differ: true, products: true, value_literals: true, ..rows })
            }
            Self::Lcg => {
                let takes = Takes {
                    differ: true,
                    products: true,
                    value_literals: true,
                    all_different: true,
                };
                (false, false, takes)
            }
            Self::Asp | Self::Reference | Self::Auto => (false, false, rows),
        };
        Language { reals, unbounded, takes }
    }

    /// The solvers that take it, the usual one first.
    pub(crate) fn solvers(self) -> &'static [Solver] {
        match self {
            Self::Lia | Self::Lra | Self::Bv => &[Solver::Z3, Solver::Cvc5],
            Self::Cnf => &[Solver::Varisat, Solver::Cadical],
            Self::Lcg => &[Solver::Huub],
            Self::Asp => &[Solver::Clingo],
            Self::Reference | Self::Auto => &[],
        }
    }
}

/// What a solver can do besides finding a solution.
pub struct Abilities {
    /// It has an optimiser of its own.
    pub optimizes: bool,
    /// It names the assumptions that are in conflict.
    pub cores: bool,
    /// It stops when its work is spent, and can go on later.
    pub pauses: bool,
}

impl Solver {
    pub(crate) fn abilities(self) -> Abilities {
        let (optimizes, cores, pauses) = match self {
            Self::Z3 => (true, true, true),
            Self::Varisat => (false, true, false),
            Self::Cadical | Self::Huub => (false, true, true),
            Self::Clingo => (true, false, false),
            Self::Cvc5 | Self::Command(_) => (false, false, false),
        };
        Abilities { optimizes, cores, pauses }
    }

    pub(crate) fn takes(self, backend: Backend) -> bool {
        let alike = match self {
            Self::Command(program) if program.format == Format::Dimacs => Self::Cadical,
            Self::Command(_) => Self::Cvc5,
            _ => self,
        };
        backend.solvers().contains(&alike)
    }

    /// The first back end that it takes.
    pub(crate) fn backend(self) -> Backend {
        ENCODINGS.into_iter().find(|&backend| self.takes(backend)).unwrap_or(Backend::Reference)
    }

    /// The strategies that it can run on a back end, the usual one first.
    pub(crate) fn strategies(self, backend: Backend) -> impl Iterator<Item = Strategy> {
        backend.strategies().iter().copied().filter(move |&strategy| self.runs(strategy))
    }

    pub(crate) fn runs(self, strategy: Strategy) -> bool {
        match strategy {
            Strategy::Optimize => self.abilities().optimizes,
            Strategy::Cores => self.abilities().cores,
            Strategy::Linear | Strategy::Binary | Strategy::Auto => true,
        }
    }
}
