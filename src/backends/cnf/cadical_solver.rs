//! The CaDiCaL solver, whose work is counted in conflicts.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};
use rustsat::types::Lit;
use varisat::CnfFormula;

use super::sat::{Answer, SatSolver};
use crate::backends::Budget;
use crate::model::error::Result;

pub struct Cadical {
    solver: cadical::Solver<Meter>,
    /// CaDiCaL tries `true` first, and the crate cannot change that. So every variable but these
    /// is given to it negated.
    true_first: Vec<bool>,
    preferred: FxHashSet<usize>,
    seed: u64,
    clauses: u64,
}

impl Cadical {
    pub fn version() -> String {
        cadical::Solver::<Meter>::new().signature().replace("cadical-", "CaDiCaL ")
    }

    pub fn new(seed: u64) -> Self {
        let (solver, preferred) = (cadical::Solver::new(), FxHashSet::default());
        Self { solver, true_first: Vec::new(), preferred, seed, clauses: 0 }
    }
}

fn number(true_first: &[bool], index: usize, positive: bool) -> i32 {
    (index as i32 + 1) * if positive == true_first[index] { 1 } else { -1 }
}

impl SatSolver for Cadical {
    fn prefer(&mut self, lits: impl Iterator<Item = Lit>) {
        self.preferred.extend(lits.map(|lit| lit.vidx()));
    }

    fn add(&mut self, clauses: &CnfFormula) {
        for index in self.true_first.len()..clauses.var_count() {
            let shaken = self.seed != 0 && FxBuildHasher.hash_one((self.seed, index)) % 7 == 0;
            self.true_first.push(self.preferred.contains(&index) != shaken);
        }
        self.solver.reserve(clauses.var_count() as i32);
        for clause in clauses.iter() {
            let lits =
                clause.iter().map(|lit| number(&self.true_first, lit.index(), lit.is_positive()));
            self.solver.add_clause(lits);
        }
        self.clauses += clauses.len() as u64;
    }

    fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Answer<'_>> {
        let variables = self.true_first.len() as u64;
        let work_per_conflict = 25 + self.clauses / 2000;
        self.solver.set_callbacks(Some(Meter { budget: *budget, work_per_conflict }));
        let true_first = &self.true_first;
        let number = move |lit: Lit| number(true_first, lit.vidx(), lit.is_pos());
        let verdict = self.solver.solve_with(assumed.iter().copied().map(number));
        *budget = self.solver.get_callbacks().map_or(*budget, |meter| meter.budget);
        budget.charge(
            10 + assumed.len() as u64 / 4 + variables / if verdict == Some(false) { 50 } else { 5 },
        );
        let solver = &self.solver;
        Ok(match verdict {
            Some(true) => Answer::Satisfiable(Box::new(move |lit| {
                let number = number(lit);
                (solver.value(number.abs()) == Some(true)) == (number > 0)
            })),
            Some(false) => Answer::Unsatisfiable(Box::new(move |lit| solver.failed(number(lit)))),
            None => Answer::Unknown,
        })
    }
}

/// Charges each learnt clause to the budget.
struct Meter {
    budget: Budget,
    work_per_conflict: u64,
}

impl cadical::Callbacks for Meter {
    fn terminate(&mut self) -> bool {
        self.budget.is_spent()
    }

    fn max_length(&self) -> i32 {
        if self.budget.work.is_some() { i32::MAX } else { 0 }
    }

    fn learn(&mut self, _clause: &[i32]) {
        self.budget.charge(self.work_per_conflict);
    }
}
