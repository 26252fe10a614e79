//! The varisat solver. It cannot count its work, and once stopped it cannot go on.

use std::io;
use std::time::Instant;

use rustc_hash::FxHashSet;
use rustsat::types::Lit;
use varisat::{CnfFormula, ProofFormat};

use super::clauses::for_varisat;
use super::sat::{Answer, SatSolver};
use crate::backends::Budget;
use crate::error::{Result, SolveError};

pub struct Varisat(varisat::Solver<'static>);

impl Varisat {
    /// varisat cannot be asked, so `Cargo.toml` pins this exact version.
    pub const VERSION: &str = "varisat 0.2.2";

    pub fn new(deadline: Option<Instant>) -> Self {
        let mut solver = varisat::Solver::new();
        if let Some(deadline) = deadline {
            solver.write_proof(Alarm(deadline), ProofFormat::Varisat);
        }
        Self(solver)
    }
}

impl SatSolver for Varisat {
    fn add(&mut self, clauses: &CnfFormula) {
        self.0.add_formula(clauses);
    }

    fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Answer<'_>> {
        self.0.assume(&assumed.iter().copied().map(for_varisat).collect::<Vec<_>>());
        let among = |lits: FxHashSet<_>| Box::new(move |lit| lits.contains(&for_varisat(lit)));
        match self.0.solve() {
            Ok(true) => {
                Ok(Answer::Satisfiable(among(self.0.model().into_iter().flatten().collect())))
            }
            Ok(false) => Ok(Answer::Unsatisfiable(among(
                self.0.failed_core().into_iter().flatten().copied().collect(),
            ))),
            Err(_) if budget.is_spent() => Ok(Answer::Unknown),
            Err(error) => Err(SolveError::Failed(format!("varisat: {error}"))),
        }
    }
}

/// varisat has no time limit, but it stops when its proof cannot be written.
struct Alarm(Instant);

impl io::Write for Alarm {
    fn write(&mut self, proof: &[u8]) -> io::Result<usize> {
        if Instant::now() < self.0 { Ok(proof.len()) } else { Err(io::ErrorKind::TimedOut.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
