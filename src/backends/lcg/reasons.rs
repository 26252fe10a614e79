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
use pindakaas::{Lit, Valuation, Var};

use super::meter::LazyTally;

/// CaDiCaL asks whether to stop only while some variable is unassigned. When none is, huub tries each
/// wide integer at its least value, and may reject one value after another without end. So every so
/// many rejections bring a spare variable, which CaDiCaL has yet to assign.
const REJECTIONS_PER_SPARE: usize = 32;

/// Passes everything on between CaDiCaL and huub's `engine`, which never hears of the anchor or a spare.
pub struct LazyReasons<P> {
    engine: Rc<RefCell<P>>,
    anchor: Lit,
    tally: Rc<LazyTally>,
    rejections: usize,
    /// In ascending order.
    spares: Vec<Var>,
    level: usize,
    /// By the variable's number. Facts come only at level 0: CaDiCaL may backtrack less far than it
    /// could, but not when it could undo an assumption, and the anchor is one.
    is_fact: Vec<bool>,
}

impl<P> LazyReasons<P> {
    pub fn new(engine: Rc<RefCell<P>>, anchor: Lit, tally: Rc<LazyTally>) -> Self {
        Self {
            engine,
            anchor,
            tally,
            rejections: 0,
            spares: Vec::new(),
            level: 0,
            is_fact: Vec::new(),
        }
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

pub fn number(lit: Lit) -> usize {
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
        lits.iter().for_each(|&lit| self.tally.note_assignment(number(lit)));
        if self.level == 0 {
            lits.iter().for_each(|&lit| self.note_fact(lit));
        }
        let is_ours =
            |var: Var| var == self.anchor.var() || self.spares.binary_search(&var).is_ok();
        for run in lits.split(|lit| is_ours(lit.var())) {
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
        self.tally.note_solution();
        let is_solution = self.engine.borrow_mut().check_solution(sat, values);
        if !is_solution {
            self.rejections += 1;
            if self.rejections.is_multiple_of(REJECTIONS_PER_SPARE) {
                self.spares.push(sat.new_observed_var());
            }
        }
        is_solution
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
