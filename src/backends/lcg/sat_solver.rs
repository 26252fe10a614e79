//! CaDiCaL as huub needs it: with our options, and with the propagators behind [`LazyReasons`].

use std::cell::RefCell;
use std::rc::Rc;

use pindakaas::solver::cadical::Cadical;
use pindakaas::solver::propagation::{ExternalPropagation, PropagatorDefinition};
use pindakaas::solver::{Assumptions, FailedAssumptions, LearnCallback, SolveResult, Solver};
use pindakaas::solver::{TermSignal, TerminateCallback};
use pindakaas::{ClauseDatabase, Lit, Unsatisfiable, Valuation, Var, VarRange};

use super::meter::LazyTally;
use super::reasons::{LazyReasons, number};

const SWITCHED_OFF: [&str; 7] = [
    // Simplifying clauses gains little when the propagators hold on to nearly every variable.
    "condition",
    "elim",
    "inprocessing",
    "probe",
    "subsume",
    "vivify",
    // Reasons are to be asked for late.
    "exteagerreasons",
];

pub struct SatSolver {
    cadical: Cadical,
    /// Every search assumes it first.
    anchor: Lit,
    tally: Rc<LazyTally>,
}

impl Default for SatSolver {
    fn default() -> Self {
        let mut cadical = Cadical::default();
        for option in SWITCHED_OFF {
            cadical.set_option(option, 0);
        }
        // One decision can set off long work, so the meter is asked before each.
        cadical.set_option("terminateint", 0);
        let anchor = cadical.new_var_range(1).start().into();
        Self { cadical, anchor, tally: Rc::default() }
    }
}

impl ClauseDatabase for SatSolver {
    fn add_clause_from_slice(&mut self, clause: &[Lit]) -> Result<(), Unsatisfiable> {
        self.cadical.add_clause_from_slice(clause)
    }

    fn new_var_range(&mut self, len: usize) -> VarRange {
        let range = self.cadical.new_var_range(len);
        if len > 0 {
            self.tally.note_variable(number(range.end().into()));
        }
        range
    }
}

impl Solver for SatSolver {
    fn solve(&mut self) -> SolveResult<impl Valuation + '_, impl Sized> {
        self.solve_assuming([])
    }
}

impl Assumptions for SatSolver {
    fn solve_assuming<I: IntoIterator<Item = Lit>>(
        &mut self,
        assumptions: I,
    ) -> SolveResult<impl Valuation + '_, impl FailedAssumptions + '_> {
        self.cadical.solve_assuming([self.anchor].into_iter().chain(assumptions))
    }
}

impl ExternalPropagation for SatSolver {
    fn connect_propagator<P: PropagatorDefinition + 'static>(&mut self, engine: Rc<RefCell<P>>) {
        let propagator = LazyReasons::new(engine, self.anchor, self.tally.clone());
        self.cadical.connect_propagator(Rc::new(RefCell::new(propagator)));
        self.cadical.add_observed_var(self.anchor.var());
    }

    fn disconnect_propagator(&mut self) {
        self.cadical.disconnect_propagator();
    }

    fn add_observed_var(&mut self, var: Var) {
        self.cadical.add_observed_var(var);
    }

    fn remove_observed_var(&mut self, var: Var) {
        self.cadical.remove_observed_var(var);
    }

    fn reset_observed_vars(&mut self) {
        self.cadical.reset_observed_vars();
    }

    fn phase(&mut self, lit: Lit) {
        self.cadical.phase(lit);
    }

    fn unphase(&mut self, lit: Lit) {
        self.cadical.unphase(lit);
    }
}

impl TerminateCallback for SatSolver {
    fn set_terminate_callback<F: FnMut() -> TermSignal + 'static>(&mut self, callback: Option<F>) {
        self.cadical.set_terminate_callback(callback);
    }
}

impl LearnCallback for SatSolver {
    /// huub asks for the learnt clauses only to log them, so it is not told.
    fn set_learn_callback<F: FnMut(&mut dyn Iterator<Item = Lit>) + 'static>(
        &mut self,
        _: Option<F>,
    ) {
    }
}

#[cfg(test)]
mod tests {
    use pindakaas::solver::propagation::{ClausePersistence, Propagator, SolvingActions};

    use super::*;

    /// Only after a decision does it say that two literals always hold, and then that they cannot.
    struct Belated {
        has_decided: bool,
        facts: Vec<Lit>,
        conflict: Option<Vec<Lit>>,
    }

    impl PropagatorDefinition for Belated {}

    impl Propagator for Belated {
        fn notify_new_decision_level(&mut self) {
            self.has_decided = true;
        }

        fn propagate(&mut self, _: &mut dyn SolvingActions) -> Option<Lit> {
            self.facts.pop_if(|_| self.has_decided)
        }

        fn add_reason_clause(&mut self, propagated: Lit) -> Vec<Lit> {
            vec![propagated]
        }

        fn add_external_clause(
            &mut self,
            _: &mut dyn SolvingActions,
        ) -> Option<(Vec<Lit>, ClausePersistence)> {
            Some((self.conflict.take_if(|_| self.has_decided)?, ClausePersistence::Irreduntant))
        }
    }

    #[test]
    fn a_conflict_may_be_among_literals_with_no_premises() {
        let mut solver = SatSolver::default();
        let [one, other] = [(); 2].map(|()| Lit::from(solver.new_var_range(1).start()));
        let (facts, conflict) = (vec![one, other], Some(vec![!one, !other]));
        solver.connect_propagator(Rc::new(Belated { has_decided: false, facts, conflict }.into()));
        solver.add_observed_var(one.var());
        solver.add_observed_var(other.var());
        assert!(matches!(solver.solve(), SolveResult::Unsatisfiable(_)));
    }
}
