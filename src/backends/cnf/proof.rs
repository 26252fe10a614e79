//! Refutations of a DIMACS file, checked by varisat's checker.

use varisat::{ProofFormat, Solver};
use varisat_checker::{CheckedProofStep, Checker, CheckerData, ProofProcessor};

use crate::model::error::{Result, SolveError};

/// A proof, in varisat's format, that `dimacs` is unsatisfiable. Both the solver and the checker
/// read the text itself, so the proof is of exactly the file that is saved.
pub fn refute(dimacs: &str) -> Result<Vec<u8>> {
    let attempt = || {
        let mut proof = Vec::new();
        let mut solver = Solver::new();
        solver.write_proof(&mut proof, ProofFormat::Varisat);
        solver.add_dimacs_cnf(dimacs.as_bytes())?;
        anyhow::ensure!(!solver.solve()?, "the formula is satisfiable");
        solver.close_proof()?;
        drop(solver);
        check(dimacs, &proof)?;
        Ok(proof)
    };
    attempt().map_err(|error: anyhow::Error| SolveError::Failed(format!("no proof: {error}")))
}

/// The checker alone also accepts a proof that refutes nothing, or that adds clauses of its own.
fn check(dimacs: &str, proof: &[u8]) -> anyhow::Result<()> {
    let formula = varisat::dimacs::DimacsParser::parse(dimacs.as_bytes())?;
    let mut audit = Audit::default();
    let mut checker = Checker::new();
    checker.add_processor(&mut audit);
    checker.add_formula(&formula)?;
    checker.check_proof(proof)?;
    drop(checker);
    anyhow::ensure!(audit.axioms <= formula.len(), "the proof adds clauses of its own");
    anyhow::ensure!(audit.refuted, "the proof does not reach a contradiction");
    Ok(())
}

#[derive(Default)]
struct Audit {
    axioms: usize,
    refuted: bool,
}

impl ProofProcessor for Audit {
    fn process_step(&mut self, step: &CheckedProofStep, _: CheckerData) -> anyhow::Result<()> {
        match step {
            CheckedProofStep::AddClause { clause, .. }
            | CheckedProofStep::DuplicatedClause { clause, .. }
            | CheckedProofStep::TautologicalClause { clause, .. } => {
                self.axioms += 1;
                self.refuted |= clause.is_empty();
            }
            CheckedProofStep::AtClause { clause, .. } => self.refuted |= clause.is_empty(),
            _ => {}
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use varisat::ExtendFormula;

    use super::*;

    const PIGEONS: &str =
        "1 2 0\n3 4 0\n5 6 0\n-1 -3 0\n-1 -5 0\n-3 -5 0\n-2 -4 0\n-2 -6 0\n-4 -6 0\n";

    #[test]
    fn a_damaged_proof_is_rejected() {
        let proof = refute(PIGEONS).unwrap();
        assert!(check(PIGEONS, &proof).is_ok());
        assert!(check(PIGEONS, &proof[..proof.len() / 2]).is_err());
        assert!(check(PIGEONS, &proof[proof.len() / 2..]).is_err());
        assert!(check(&PIGEONS.replace("-4 -6 0\n", ""), &proof).is_err());
    }

    #[test]
    fn a_valid_proof_of_something_else_is_rejected() {
        let transcript = |cheat: bool| {
            let mut proof = Vec::new();
            let mut solver = Solver::new();
            solver.write_proof(&mut proof, ProofFormat::Varisat);
            solver.add_dimacs_cnf(&b"1 0\n"[..]).unwrap();
            solver.solve().unwrap();
            if cheat {
                solver.add_clause(&[varisat::Lit::from_dimacs(-1)]);
                solver.solve().unwrap();
            }
            solver.close_proof().unwrap();
            drop(solver);
            check("1 0\n", &proof).unwrap_err().to_string()
        };
        assert!(transcript(false).contains("does not reach a contradiction"));
        assert!(transcript(true).contains("adds clauses"));
    }

    #[test]
    fn a_satisfiable_formula_has_no_proof() {
        assert!(refute("1 2 0\n").unwrap_err().to_string().contains("satisfiable"));
    }
}
