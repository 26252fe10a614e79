//! The varisat solver. It cannot count its work, and once stopped it cannot go on.

use std::io;
use std::time::Instant;

use rustc_hash::FxHashSet;
use rustsat::types::Lit;
use varisat::solver::SolverError;
use varisat::{CnfFormula, ProofFormat};

use super::clauses::for_varisat;
use super::sat::{Answer, SatSolver};
use crate::backends::Budget;
use crate::model::error::{Result, SolveError};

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

    fn satisfies(&mut self, assumed: &[varisat::Lit]) -> std::result::Result<bool, SolverError> {
        self.0.assume(assumed);
        self.0.solve()
    }

    /// Marks that varisat's analysis leaves behind can make it drop a needed assumption from a
    /// later core. So a core counts only once it has been refuted alone.
    fn core(
        &mut self,
        assumed: Vec<varisat::Lit>,
    ) -> std::result::Result<Vec<varisat::Lit>, SolverError> {
        let claimed = self.0.failed_core().unwrap_or_default().to_vec();
        let is_all = claimed.len() >= assumed.len();
        Ok(if is_all || self.satisfies(&claimed)? { assumed } else { claimed })
    }
}

impl SatSolver for Varisat {
    fn add(&mut self, clauses: &CnfFormula) {
        self.0.add_formula(clauses);
    }

    fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Answer<'_>> {
        let among = |lits: FxHashSet<_>| Box::new(move |lit| lits.contains(&for_varisat(lit)));
        let assumed: Vec<_> = assumed.iter().copied().map(for_varisat).collect();
        let answer = self.satisfies(&assumed).and_then(|satisfied| {
            Ok(match satisfied {
                true => Answer::Satisfiable(among(self.0.model().into_iter().flatten().collect())),
                false => Answer::Unsatisfiable(among(self.core(assumed)?.into_iter().collect())),
            })
        });
        match answer {
            Err(_) if budget.is_spent() => Ok(Answer::Unknown),
            answer => answer.map_err(|error| SolveError::Failed(format!("varisat: {error}"))),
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
