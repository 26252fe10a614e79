//! The sink that every encoder writes into.

use rustsat::types::Lit;
use varisat::{CnfFormula, ExtendFormula};

/// A solver reads this many in a few hundredths of a second.
const CLAUSES_PER_BATCH: usize = 50_000;

#[derive(Default)]
pub struct Cnf {
    vars: u32,
    truth: Option<Lit>,
    /// In batches, between which a solver that is being fed can be stopped.
    pending: Vec<CnfFormula>,
    written: usize,
    buffer: Vec<varisat::Lit>,
}

pub fn for_varisat(lit: Lit) -> varisat::Lit {
    varisat::Lit::from_index(lit.vidx(), lit.is_pos())
}

impl Cnf {
    pub fn fresh(&mut self) -> Lit {
        self.vars += 1;
        Lit::positive(self.vars - 1)
    }

    /// A literal that always holds, or one that never does.
    pub fn constant(&mut self, holds: bool) -> Lit {
        let truth = self.truth.unwrap_or_else(|| {
            let truth = self.fresh();
            self.add([truth]);
            truth
        });
        self.truth = Some(truth);
        if holds { truth } else { !truth }
    }

    pub fn add(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.buffer.clear();
        self.buffer.extend(lits.into_iter().map(for_varisat));
        if self.pending.last().is_none_or(|batch| batch.len() == CLAUSES_PER_BATCH) {
            self.pending.push(CnfFormula::new());
        }
        self.pending.last_mut().expect("there is a batch").add_clause(&self.buffer);
        self.written += 1;
    }

    /// Adds a clause that any literal of `unless` also satisfies.
    pub fn add_unless(&mut self, unless: &[Lit], lits: impl IntoIterator<Item = Lit>) {
        self.add(unless.iter().copied().chain(lits));
    }

    pub fn var_count(&self) -> usize {
        self.vars as usize
    }

    pub fn clause_count(&self) -> usize {
        self.written
    }

    /// The clauses written since the last call, in one batch or more.
    pub fn take(&mut self) -> Vec<CnfFormula> {
        let mut batches = std::mem::take(&mut self.pending);
        if batches.is_empty() {
            batches.push(CnfFormula::new());
        }
        batches.iter_mut().for_each(|batch| batch.set_var_count(self.var_count()));
        batches
    }
}
