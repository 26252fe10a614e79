//! The CaDiCaL solver, whose work is counted in conflicts.

use std::cell::Cell;
use std::ffi::CStr;
use std::hash::BuildHasher;
use std::num::NonZero;
use std::rc::Rc;

use pindakaas::solver::{Assumptions, FailedAssumptions, SolveResult, cadical};
use pindakaas::solver::{LearnCallback, TermSignal, TerminateCallback};
use pindakaas::{ClauseDatabase, Valuation};
use rustc_hash::{FxBuildHasher, FxHashSet};
use rustsat::types::Lit;
use varisat::CnfFormula;

use super::sat::{Answer, SatSolver};
use crate::backends::Budget;
use crate::model::error::Result;

pub struct Cadical {
    solver: cadical::Cadical,
    /// CaDiCaL tries `true` first, and a phase that is set by hand is never saved. So every
    /// variable but these is given to it negated.
    true_first: Vec<bool>,
    preferred: FxHashSet<usize>,
    seed: u64,
    clauses: u64,
}

impl Cadical {
    pub fn version() -> String {
        // SAFETY: the signature is a string literal of CaDiCaL's.
        let signature = unsafe { CStr::from_ptr(pindakaas_cadical::ccadical_signature()) };
        signature.to_string_lossy().replace("cadical-", "CaDiCaL ")
    }

    pub fn new(seed: u64) -> Self {
        let (solver, preferred) = (cadical::Cadical::default(), FxHashSet::default());
        Self { solver, true_first: Vec::new(), preferred, seed, clauses: 0 }
    }

    /// Has each learnt clause charged to a copy of `budget`, and the search stop once it is spent.
    fn meter(&mut self, budget: Budget) -> Rc<Cell<Budget>> {
        let work_per_conflict = 25 + self.clauses / 2000;
        let left = Rc::new(Cell::new(budget));
        let (charged, watched) = (Rc::clone(&left), Rc::clone(&left));
        let charge = move |_: &mut dyn Iterator<Item = pindakaas::Lit>| {
            let mut budget = charged.get();
            budget.charge(work_per_conflict);
            charged.set(budget);
        };
        self.solver.set_learn_callback(budget.work.map(|_| charge));
        self.solver.set_terminate_callback(Some(move || match watched.get().is_spent() {
            true => TermSignal::Terminate,
            false => TermSignal::Continue,
        }));
        left
    }
}

fn literal(true_first: &[bool], index: usize, positive: bool) -> pindakaas::Lit {
    let number = NonZero::new(index as i32 + 1).expect("variables count from 1");
    pindakaas::Lit::from_raw(if positive == true_first[index] { number } else { -number })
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
        let mut lits = Vec::new();
        for clause in clauses.iter() {
            lits.clear();
            for lit in clause {
                lits.push(literal(&self.true_first, lit.index(), lit.is_positive()));
            }
            // An empty clause is an error here, and is also reported by the next `solve`.
            _ = self.solver.add_clause_from_slice(&lits);
        }
        self.clauses += clauses.len() as u64;
    }

    fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Answer<'_>> {
        let left = self.meter(*budget);
        let true_first = &self.true_first;
        let theirs = move |lit: Lit| literal(true_first, lit.vidx(), lit.is_pos());
        let assumptions: Vec<_> = assumed.iter().copied().map(theirs).collect();
        let answer = match self.solver.solve_assuming(assumptions) {
            SolveResult::Satisfied(values) => {
                Answer::Satisfiable(Box::new(move |lit| values.value(theirs(lit))))
            }
            SolveResult::Unsatisfiable(core) => {
                Answer::Unsatisfiable(Box::new(move |lit| core.fail(theirs(lit))))
            }
            SolveResult::Unknown => Answer::Unknown,
        };
        let variables_per_unit = if matches!(answer, Answer::Unsatisfiable(_)) { 50 } else { 5 };
        *budget = left.get();
        budget.charge(10 + assumed.len() as u64 / 4 + true_first.len() as u64 / variables_per_unit);
        Ok(answer)
    }
}
