//! Lazy explanation (Gent, Miguel and Moore, "Lazy explanations for constraint propagators", 2010):
//! a propagator gives its reason for a literal only when the analysis of a conflict gets there.
//!
//! CaDiCaL 2.1 can ask that late, but crashes if all the premises then turn out to be facts, since it
//! has a unit clause in the middle of its analysis. Such a reason gets one needless premise, the
//! anchor: a literal that no constraint has, and that every search assumes first.

use std::cell::RefCell;
use std::rc::Rc;

use pindakaas::solver::propagation::{ClausePersistence, Propagator, PropagatorDefinition};
use pindakaas::solver::propagation::{SearchDecision, SolvingActions};
use pindakaas::{Lit, Valuation};

/// Passes everything on between CaDiCaL and huub's `engine`, which never hears of the anchor.
pub struct LazyReasons<P> {
    engine: Rc<RefCell<P>>,
    anchor: Lit,
    level: usize,
    /// By the variable's number. Facts come only at level 0: CaDiCaL may backtrack less far than it
    /// could, but not when it could undo an assumption, and the anchor is one.
    is_fact: Vec<bool>,
}

impl<P> LazyReasons<P> {
    pub fn new(engine: Rc<RefCell<P>>, anchor: Lit) -> Self {
        Self { engine, anchor, level: 0, is_fact: Vec::new() }
    }

    fn note_fact(&mut self, lit: Lit) {
        if self.is_fact.len() <= number(lit) {
            self.is_fact.resize(number(lit) + 1, false);
        }
        self.is_fact[number(lit)] = true;
    }

    fn is_fact(&self, lit: Lit) -> bool {
        self.is_fact.get(number(lit)) == Some(&true)
    }
}

fn number(lit: Lit) -> usize {
    i32::from(lit.var()) as usize
}

impl<P: PropagatorDefinition> PropagatorDefinition for LazyReasons<P> {
    const CHECK_ONLY: bool = P::CHECK_ONLY;
    const REASON_PERSISTENCE: ClausePersistence = P::REASON_PERSISTENCE;
}

impl<P: Propagator> Propagator for LazyReasons<P> {
    fn add_reason_clause(&mut self, propagated: Lit) -> Vec<Lit> {
        let mut clause = self.engine.borrow_mut().add_reason_clause(propagated);
        if self.level > 0 && clause.iter().all(|&lit| lit == propagated || self.is_fact(lit)) {
            clause.push(!self.anchor);
        }
        clause
    }

    fn notify_assignments(&mut self, lits: &[Lit]) {
        if self.level == 0 {
            lits.iter().for_each(|&lit| self.note_fact(lit));
        }
        for run in lits.split(|lit| lit.var() == self.anchor.var()) {
            self.engine.borrow_mut().notify_assignments(run);
        }
    }

    fn notify_new_decision_level(&mut self) {
        self.level += 1;
        self.engine.borrow_mut().notify_new_decision_level();
    }

    fn notify_backtrack(&mut self, level: usize, restart: bool) {
        self.level = level;
        self.engine.borrow_mut().notify_backtrack(level, restart);
    }

    fn check_solution(&mut self, sat: &mut dyn SolvingActions, values: &dyn Valuation) -> bool {
        self.engine.borrow_mut().check_solution(sat, values)
    }

    fn decide(&mut self, sat: &mut dyn SolvingActions) -> SearchDecision {
        self.engine.borrow_mut().decide(sat)
    }

    fn propagate(&mut self, sat: &mut dyn SolvingActions) -> Option<Lit> {
        self.engine.borrow_mut().propagate(sat)
    }

    fn add_external_clause(
        &mut self,
        sat: &mut dyn SolvingActions,
    ) -> Option<(Vec<Lit>, ClausePersistence)> {
        self.engine.borrow_mut().add_external_clause(sat)
    }
}
