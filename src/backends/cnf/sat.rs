//! The CNF encoding on any incremental SAT solver.

use rustsat::types::Lit;
use varisat::CnfFormula;

use super::Encoding;
use super::encoder::Encoder;
use crate::backends::{Budget, Oracle, Reply, Size};
use crate::flat::{self, Flat, Row};
use crate::model::error::{Result, in_time};

pub trait SatSolver {
    /// Hears, before any clause, the literals that would be good for the objective.
    fn prefer(&mut self, _lits: impl Iterator<Item = Lit>) {}

    fn add(&mut self, clauses: &CnfFormula);

    fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Answer<'_>>;
}

pub enum Answer<'a> {
    /// With a test of whether a literal holds.
    Satisfiable(Box<dyn Fn(Lit) -> bool + 'a>),
    /// With a test of whether an assumption is in the conflict.
    Unsatisfiable(Box<dyn Fn(Lit) -> bool + 'a>),
    Unknown,
}

pub struct Sat<S> {
    encoder: Encoder,
    solver: S,
    variables: usize,
}

impl<S: SatSolver> Sat<S> {
    pub fn open(flat: &Flat, encoding: Encoding, mut solver: S) -> Result<Self> {
        let encoder = Encoder::new(flat, encoding)?;
        let rewarded = flat.objectives.iter().flat_map(|sum| &sum.terms).filter(|term| term.1 < 0);
        solver.prefer(rewarded.flat_map(|term| encoder.integers[term.0.0].lits()));
        Ok(Self { encoder, solver, variables: flat.domains.len() })
    }
}

impl<S: SatSolver> Oracle for Sat<S> {
    fn switch(&mut self) -> flat::Lit {
        self.encoder.switch()
    }

    fn add(&mut self, row: &Row) -> Result<()> {
        self.encoder.add(row)
    }

    fn solve(&mut self, assumed: &[flat::Lit], budget: &mut Budget) -> Result<Reply> {
        let encoded = self.encoder.lits(assumed);
        for batch in self.encoder.cnf.take() {
            // The clauses that are left are lost, but so is every later question.
            in_time(budget.deadline)?;
            self.solver.add(&batch);
        }
        Ok(match self.solver.solve(&encoded, budget)? {
            Answer::Satisfiable(holds) => {
                let integers = &self.encoder.integers[..self.variables];
                Reply::Found(integers.iter().map(|integer| integer.value(&holds).into()).collect())
            }
            Answer::Unsatisfiable(failed) => {
                let core = assumed.iter().zip(encoded).filter(|pair| failed(pair.1));
                Reply::Refuted(core.map(|pair| *pair.0).collect())
            }
            Answer::Unknown => Reply::Undecided,
        })
    }

    fn size(&self) -> Size {
        let cnf = &self.encoder.cnf;
        Size { variables: cnf.var_count(), constraints: cnf.clause_count() }
    }
}
