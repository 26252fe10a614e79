//! What each encoding can say, and what each solver can do.

use clap::ValueEnum;

use crate::lower::Takes;
use crate::options::{Backend, Solver, Strategy};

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
            Self::Asp | Self::Reference => (false, false, rows),
        };
        Language { reals, unbounded, takes }
    }

    /// The solvers that take it, the usual one first.
    pub(crate) fn solvers(self) -> &'static [Solver] {
        match self {
            Self::Lia | Self::Lra | Self::Bv => &[Solver::Z3],
            Self::Cnf => &[Solver::Varisat, Solver::Cadical],
            Self::Asp => &[Solver::Clingo],
            Self::Reference => &[],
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
            Self::Cadical => (false, true, true),
            Self::Clingo => (true, false, false),
        };
        Abilities { optimizes, cores, pauses }
    }

    /// The first back end that it takes.
    pub(crate) fn backend(self) -> Backend {
        let takers =
            Backend::value_variants().iter().find(|backend| backend.solvers().contains(&self));
        takers.copied().unwrap_or(Backend::Reference)
    }

    pub(crate) fn runs(self, strategy: Strategy) -> bool {
        match strategy {
            Strategy::Optimize => self.abilities().optimizes,
            Strategy::Cores => self.abilities().cores,
            Strategy::Linear | Strategy::Binary => true,
        }
    }
}
