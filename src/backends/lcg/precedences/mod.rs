//! Precedences whose times have no literals, as on CP-SAT's integer trail: Perron, Didier and Gay,
//! "The CP-SAT-LP solver" (2023).
//!
//! huub makes a literal for every bound that it meets, and then branches on those. For the times of a
//! schedule that fills the solver with thousands of nearly equal literals. Here one propagator keeps the
//! bounds of such *hidden* integers to itself. It explains its conclusions by the literals that the
//! bounds came from, such as which task goes first. So the search is as quick in seconds as in hours.

mod durations;
mod explain;
mod hidden;
mod history;
mod network;

pub use durations::isolate_durations;
pub use hidden::Hidden;

use std::cell::RefCell;
use std::rc::Rc;

use huub::actions::{BoolInitActions, ConstructionActions, InitActions, IntEvent, IntInitActions};
use huub::actions::{IntInspectionActions, IntPropCond, PostingActions, ReasoningEngine};
use huub::actions::{Trailed, TrailingActions};
use huub::constraints::{BoolSolverActions, IntSolverActions, Propagator};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::meter::Account;
use super::{Bool, Int, Lcg, Solver};
use crate::flat::{Linear, Relation, Row, Var};
use history::Node;
use network::{Mark, Network, Term};

pub struct Precedences {
    pub hidden: Hidden,
    nodes: FxHashMap<Var, Node>,
    /// What each duration equals.
    durations: Vec<(Var, Linear)>,
    subscriber: Subscriber,
}

/// The network as the solver sees it. Each batch of rows posts a copy, which listens for that batch.
#[derive(Clone, Debug)]
struct Subscriber {
    network: Rc<RefCell<Network>>,
    /// The network's mark, which the solver sets back when it backtracks.
    mark: Mark<Trailed<usize>>,
    /// The first node and the first row that no earlier copy listens for.
    first_node: usize,
    first_row: usize,
}

impl Subscriber {
    /// What the solver has not undone.
    fn standing(&self, solver: &impl TrailingActions) -> Mark<usize> {
        let Mark { rises, claims, thresholds } = self.mark;
        let [rises, claims, thresholds] =
            [rises, claims, thresholds].map(|count| solver.trailed(count));
        Mark { rises, claims, thresholds }
    }
}

impl Precedences {
    pub fn new(hidden: Hidden, account: Account, truth: Bool, solver: &mut Solver) -> Self {
        let network = Rc::new(RefCell::new(Network::new(account, truth)));
        let [rises, claims, thresholds] = [(); 3].map(|()| solver.new_trailed(0));
        let mark = Mark { rises, claims, thresholds };
        let subscriber = Subscriber { network, mark, first_node: 0, first_row: 0 };
        Self { hidden, nodes: FxHashMap::default(), durations: Vec::new(), subscriber }
    }

    pub fn declare(&mut self, var: Var, lo: i64, hi: i64) {
        self.nodes.insert(var, self.subscriber.network.borrow_mut().add_integer((lo, hi), None));
    }

    /// Has the solver propagate the rows that have been added. No decision may be in force.
    pub fn post(&mut self, solver: &mut Solver) {
        let mut network = self.subscriber.network.borrow_mut();
        network.facts = solver.trailed(self.subscriber.mark.rises);
        let (nodes, rows) = (network.views.len(), network.rows.len());
        drop(network);
        if rows > self.subscriber.first_row {
            solver.add_propagator(Box::new(self.subscriber.clone()));
            (self.subscriber.first_node, self.subscriber.first_row) = (nodes, rows);
        }
    }

    /// Fills in the hidden integers of the solution that has just been found.
    pub fn complete(&self, values: &mut [i128]) {
        let history = &self.subscriber.network.borrow().history;
        for (var, &node) in self.nodes.iter().filter(|(var, _)| self.hidden.contains(**var)) {
            let bound =
                if self.hidden.is_mirrored { history.upper(node) } else { history.lower(node) };
            values[var.0] = bound.into();
        }
        for (duration, sum) in &self.durations {
            let terms = sum.terms.iter().map(|&(var, weight)| weight * values[var.0]);
            values[duration.0] = terms.sum::<i128>() + sum.constant;
        }
    }
}

impl Lcg {
    /// Posts a row that has a hidden integer in it.
    pub(super) fn hidden_row(&mut self, row: &Row, unless: Vec<Bool>) {
        let (mut sum, mut least, mut most) = (row.sum.clone(), 0, 0);
        if let Some((duration, _)) = self.precedences.hidden.duration_in(&sum) {
            sum = sum.solved_for(duration).expect("its weight is 1 or -1");
            (least, most) = self.domains[duration.0].finite().expect("the numbers fit");
            self.precedences.durations.push((duration, sum.clone()));
        }
        self.hidden_inequality(&sum, None, (most - sum.constant) as i64, unless.clone());
        if row.relation == Relation::Equal {
            let limit = (sum.constant - least) as i64;
            self.hidden_inequality(&sum.negated(), None, limit, unless);
        }
    }

    /// Requires the terms of `sum`, and `room`, to add up to at most `limit`, unless a literal holds.
    pub(super) fn hidden_inequality(
        &mut self,
        sum: &Linear,
        room: Option<Int>,
        limit: i64,
        unless: Vec<Bool>,
    ) {
        self.constraints += 1;
        let Precedences { nodes, subscriber, .. } = &mut self.precedences;
        let network = &mut *subscriber.network.borrow_mut();
        network.rewind(subscriber.standing(&self.solver));
        let term = |&(var, weight): &(Var, i128)| {
            let view = self.views[var.0];
            let show = || network.add_integer(view.bounds(&self.solver), Some(view));
            let node = *nodes.entry(var).or_insert_with(show);
            let span = network.history.upper(node) - network.history.lower(node);
            let node = if weight < 0 { node.negated() } else { node };
            let weight = weight.abs() as i64;
            Term { node, weight, reach: span * weight }
        };
        let mut terms = sum.terms.iter().map(term).collect_vec();
        if let Some(room) = room {
            let node = network.add_integer(room.bounds(&self.solver), Some(room));
            terms.push(Term { node, weight: 1, reach: 0 });
        }
        network.add_row(terms, limit, unless);
    }
}

/// It wakes at every change, so that it has always run between a backtrack and a solution.
impl<E: ReasoningEngine<Atom = Bool>> Propagator<E> for Subscriber
where
    Int: IntSolverActions<E>,
    Bool: BoolSolverActions<E>,
{
    fn initialize(&mut self, ctx: &mut E::InitializationContext<'_>) {
        ctx.enqueue_now(true);
        let network = &mut *self.network.borrow_mut();
        for (node, view) in network.views.iter().enumerate().skip(self.first_node) {
            if let Some(view) = view {
                view.advise_when(ctx, IntPropCond::LowerBound, node as u64);
                network.moved.push(Node(node));
            }
        }
        for (row, inequality) in network.rows.iter().enumerate().skip(self.first_row) {
            for lit in &inequality.unless {
                lit.advise_when_fixed(ctx, row as u64);
            }
        }
    }

    fn advise_of_int_change(
        &mut self,
        _: &mut E::NotificationContext<'_>,
        node: u64,
        _: IntEvent,
    ) -> bool {
        self.network.borrow_mut().moved.push(Node(node as usize));
        true
    }

    fn advise_of_bool_change(&mut self, _: &mut E::NotificationContext<'_>, row: u64) -> bool {
        self.network.borrow_mut().switched.push(row as usize);
        true
    }

    fn propagate(&mut self, ctx: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        let network = &mut *self.network.borrow_mut();
        network.rewind(self.standing(ctx));
        let outcome = network.propagate(ctx);
        let now = network.mark();
        ctx.set_trailed(self.mark.rises, now.rises);
        ctx.set_trailed(self.mark.claims, now.claims);
        ctx.set_trailed(self.mark.thresholds, now.thresholds);
        outcome
    }

    fn explain(&mut self, _: &mut E::ExplanationContext<'_>, _: Bool, claim: u64) -> Vec<Bool> {
        let network = self.network.borrow();
        network.explain(network.claims[claim as usize])
    }
}
