//! Any SAT solver that answers as in the SAT competition, or as MiniSat does.

use std::io::Write;

use itertools::Itertools;
use rustsat::types::Lit;
use varisat::{CnfFormula, ExtendFormula};

use super::Program;
use super::process::Process;
use crate::backends::Budget;
use crate::backends::cnf::{Answer, SatSolver};
use crate::model::error::Result;

pub struct Dimacs {
    program: &'static Program,
    cnf: CnfFormula,
}

impl Dimacs {
    pub fn new(program: &'static Program) -> Self {
        Self { program, cnf: CnfFormula::new() }
    }

    fn start(&self, assumed: &[Lit]) -> Result<Process> {
        Process::on_file(self.program, |file| {
            writeln!(file, "p cnf {} {}", self.cnf.var_count(), self.cnf.len() + assumed.len())?;
            varisat::dimacs::write_dimacs_clauses(file, self.cnf.iter())?;
            assumed.iter().try_for_each(|lit| writeln!(file, "{} 0", lit.to_ipasir()))
        })
    }

    /// Each variable's value, from the literals up to a zero; nothing if the time ran out.
    fn assignment(&self, solver: &mut Process, budget: &Budget) -> Result<Option<Vec<bool>>> {
        let mut truth = vec![false; self.cnf.var_count()];
        while let Some(line) = solver.line(budget)? {
            let words = line.strip_prefix('v').unwrap_or(line).split_whitespace();
            let numbers: Vec<isize> = words.map(str::parse).try_collect().unwrap_or_default();
            for number in numbers {
                let Some(index) = number.unsigned_abs().checked_sub(1) else {
                    return Ok(Some(truth));
                };
                let value = truth.get_mut(index);
                *value.ok_or_else(|| {
                    solver.fault("gave a value to a variable that does not exist")
                })? = number > 0;
            }
        }
        Ok(None)
    }
}

impl SatSolver for Dimacs {
    fn add(&mut self, clauses: &CnfFormula) {
        self.cnf.set_var_count(clauses.var_count());
        clauses.iter().for_each(|clause| self.cnf.add_clause(clause));
    }

    fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Answer<'_>> {
        let mut solver = self.start(assumed)?;
        loop {
            let Some(line) = solver.line(budget)? else { return Ok(Answer::Unknown) };
            match line.strip_prefix("s ").unwrap_or(line).trim() {
                "SATISFIABLE" | "SAT" => break,
                "UNSATISFIABLE" | "UNSAT" => return Ok(Answer::Unsatisfiable(Box::new(|_| true))),
                "UNKNOWN" | "INDETERMINATE" => return Err(solver.fault("gave up")),
                _ => {}
            }
        }
        let Some(truth) = self.assignment(&mut solver, budget)? else { return Ok(Answer::Unknown) };
        let is_met = |clause: &[varisat::Lit]| {
            clause.iter().any(|lit| truth[lit.index()] == lit.is_positive())
        };
        let all_met = self.cnf.iter().all(is_met);
        let holds = move |lit: Lit| truth[lit.vidx()] == lit.is_pos();
        match all_met && assumed.iter().copied().all(&holds) {
            true => Ok(Answer::Satisfiable(Box::new(holds))),
            false => Err(solver.fault("gave a solution that was rejected: it breaks a clause")),
        }
    }
}
