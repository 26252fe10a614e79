//! Runs the clauses on one incremental varisat solver.

use std::collections::{HashMap, HashSet, hash_map::Entry};

use rustsat::types::Lit;

use super::Encoding;
use super::clauses::for_varisat;
use super::encoder::Encoder;
use super::sum::Sum;
use crate::backends::{Size, Solver, Values};
use crate::error::{Result, SolveError, exact};
use crate::flat::{self, Flat, Limit, Relation, Row};

pub struct Varisat<'a> {
    flat: &'a Flat,
    encoder: Encoder,
    solver: varisat::Solver<'static>,
    /// Each objective is encoded once, so what the solver learns about it serves every bound.
    objectives: HashMap<usize, Sum>,
}

impl<'a> Varisat<'a> {
    pub fn open(flat: &'a Flat, encoding: Encoding) -> Result<Self> {
        let encoder = Encoder::new(flat, encoding)?;
        Ok(Self { flat, encoder, solver: varisat::Solver::new(), objectives: HashMap::new() })
    }

    /// A literal that switches `limit` on.
    fn switch(&mut self, limit: &Limit) -> Result<Lit> {
        let sum = match self.objectives.entry(limit.objective) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                slot.insert(self.encoder.sum(&self.flat.objectives[limit.objective])?)
            }
        };
        let most = match limit.strict {
            true => -&(-&limit.value).floor() - 1,
            false => limit.value.floor(),
        };
        let switch = self.encoder.cnf.fresh();
        self.encoder.bound(sum, Relation::AtMost, exact(most.to_integer())?, &[!switch])?;
        Ok(switch)
    }

    fn satisfiable(&mut self, assumed: &[Lit]) -> Result<bool> {
        self.solver.add_formula(&self.encoder.cnf.take());
        self.solver.assume(&assumed.iter().copied().map(for_varisat).collect::<Vec<_>>());
        self.solver.solve().map_err(|error| SolveError::Failed(format!("varisat: {error}")))
    }
}

impl Solver for Varisat<'_> {
    fn add(&mut self, row: &Row) -> Result<()> {
        self.encoder.add(row)
    }

    fn solve(&mut self, limit: Option<&Limit>) -> Result<Option<Values>> {
        let switch = limit.map(|limit| self.switch(limit)).transpose()?;
        if !self.satisfiable(switch.as_slice())? {
            return Ok(None);
        }
        let mut truth = vec![false; self.encoder.cnf.var_count()];
        for lit in self.solver.model().into_iter().flatten() {
            truth[lit.index()] = lit.is_positive();
        }
        Ok(Some(
            self.encoder
                .integers
                .iter()
                .map(|integer| integer.value(|lit| truth[lit.vidx()]).into())
                .collect(),
        ))
    }

    fn conflict(&mut self, assumed: &[flat::Lit]) -> Result<Option<Vec<flat::Lit>>> {
        let lits = self.encoder.lits(assumed);
        if self.satisfiable(&lits)? {
            return Ok(None);
        }
        let core: HashSet<_> = self.solver.failed_core().into_iter().flatten().collect();
        let failed = assumed.iter().zip(lits).filter(|&(_, lit)| core.contains(&for_varisat(lit)));
        Ok(Some(failed.map(|(lit, _)| *lit).collect()))
    }

    fn size(&self) -> Size {
        Size {
            variables: self.encoder.cnf.var_count(),
            constraints: self.encoder.cnf.clause_count(),
        }
    }
}
