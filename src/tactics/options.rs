//! The choices that decide how a model is solved.

use std::time::{Duration, Instant};

use super::Without;
use crate::backends::cnf::Encoding;
use crate::backends::{Backend, Card, IntEncoding, Solver, Strategy};
use crate::model::error::SolveError;
use crate::presolve::{Level, Settings};

/// How [`Model::solve_with`](crate::Model::solve_with) works. By default that is the portfolio,
/// [`Backend::Auto`]. Name another back end, a solver or a strategy, and one solver does all the
/// searching: it finds the solution, and refutes a better one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) backend: Option<Backend>,
    pub(crate) solver: Option<Solver>,
    pub(crate) strategy: Option<Strategy>,
    pub(crate) card: Card,
    pub(crate) int: IntEncoding,
    pub(crate) presolve: bool,
    pub(crate) without: Without,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            backend: None,
            solver: None,
            strategy: None,
            card: Card::Auto,
            int: IntEncoding::Auto,
            presolve: true,
            without: Without::default(),
            time_limit: None,
            seed: 0,
        }
    }
}

impl Options {
    /// Chooses the back end.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// Chooses the solver.
    pub fn solver(self, solver: Solver) -> Self {
        Self { solver: Some(solver), ..self }
    }

    /// Chooses the strategy.
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy: Some(strategy).filter(|&named| named != Strategy::Auto), ..self }
    }

    /// Chooses how [`Backend::Cnf`] encodes sums.
    pub fn card(self, card: Card) -> Self {
        Self { card, ..self }
    }

    /// Chooses how [`Backend::Cnf`] encodes integers.
    pub fn int(self, int: IntEncoding) -> Self {
        Self { int, ..self }
    }

    /// Without presolve, all the work is left to the solver.
    pub fn presolve(self, presolve: bool) -> Self {
        Self { presolve, ..self }
    }

    /// Gives up with [`SolveError::TimedOut`] after about this long.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Varies the solvers' choices. The same seed gives the same solution.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

impl Options {
    pub(crate) fn encoding(&self) -> Encoding {
        Encoding { card: self.card, int: self.int, deadline: None }
    }

    pub(crate) fn deadline(&self) -> Option<Instant> {
        Instant::now().checked_add(self.time_limit?)
    }

    /// Whether the pass or tactic with this name is switched on.
    pub(crate) fn uses(&self, pass: &str) -> bool {
        self.presolve && !self.without.has(pass)
    }

    pub(crate) fn presolve_settings(&self, level: Level, deadline: Option<Instant>) -> Settings {
        Settings { level, without: self.without.names().collect(), deadline }
    }

    /// The encoding that was named, which [`Backend::Auto`] is not.
    pub(crate) fn named_backend(&self) -> Option<Backend> {
        self.backend.filter(|&backend| backend != Backend::Auto)
    }

    /// The named back end, or else the first that the named solver takes.
    pub(crate) fn implied_backend(&self) -> Option<Backend> {
        self.named_backend().or(self.solver.map(Solver::backend))
    }

    /// Whether a named solver does all the searching, and the engine only advises it.
    pub(crate) fn solver_decides(&self) -> bool {
        match self.backend {
            Some(backend) => backend != Backend::Auto,
            None => self.solver.is_some() || self.strategy.is_some(),
        }
    }

    /// Whether a named solver gets the engine's rewrites and advice, and not the model as written.
    pub(crate) fn advises(&self) -> bool {
        self.presolve && self.solver_decides()
    }

    /// Refuses choices that cannot go together.
    pub(crate) fn check_compatible(&self) -> Result<(), SolveError> {
        let Some(backend) = self.implied_backend() else { return Ok(()) };
        backend.runs(self.strategy.unwrap_or(Strategy::Binary))?;
        let Some(solver) = self.solver else { return Ok(()) };
        let refusal = match self.strategy {
            _ if !solver.takes(backend) => format!(
                "{solver} does not take {backend}, whose solvers are {}",
                itertools::join(backend.solvers(), ", ")
            ),
            Some(strategy) if !solver.runs(strategy) => format!(
                "{solver} cannot run {strategy}; its strategies are {}",
                itertools::join(solver.strategies(backend), ", ")
            ),
            _ => return Ok(()),
        };
        Err(SolveError::Refused(refusal))
    }
}
