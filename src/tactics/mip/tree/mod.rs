//! The tree of branch and cut, searched in short steps so that it can stop and go on. A node is
//! closed only on an exact proof: by propagation in integers, or by a certificate.
//!
//! Bounds in here are on the objective's terms, without its constant.

mod branching;
mod diving;
mod nodes;
mod rins;
mod rounding;
mod routines;
mod solutions;
mod visit;

use std::rc::Rc;

use super::build::Legend;
use super::certificate::Certificate;
use super::domains::Domains;
use super::lp::Lp;
use super::program::Program;
use crate::model::Rational;
use crate::propagation::{Conflict, Mark};
use crate::tactics::ObjectiveBounds;
use branching::Pseudocosts;
use diving::LpDive;
use nodes::{Decision, Node, OpenNodes};
use rins::{Rins, SubMip};
use routines::Routine;

/// What the search is in the middle of.
enum Task {
    SelectNode,
    Visit,
    Dive(LpDive),
    SubMip(SubMip),
    Finished,
}

/// Where effort went, so that no part takes more than its share.
#[derive(Clone, Copy, Default)]
struct Spent {
    /// Up to the root's first vertex.
    root: usize,
    nodes: usize,
    strong_branching: usize,
    heuristics: usize,
    /// By other searches: sub-MIPs, and this one before it was restarted.
    elsewhere: usize,
}

/// How far a search has come.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub nodes: usize,
    /// The share of the tree that is closed, if each branch were half of its parent.
    pub closed: f64,
    /// Integer vertices that break something that the program leaves out.
    pub rejected: usize,
    /// Nodes at which floating point was no help.
    pub abandoned: usize,
}

pub struct Tree {
    lp: Lp,
    domains: Domains,
    pub legend: Rc<Legend>,
    /// What this search has proved of the objective, whatever the other tactics have.
    pub own_bound: Option<Rational>,
    /// How many sub-MIPs it lies within. Only the outermost search proves anything.
    level: usize,
    task: Task,
    /// What is to be done at this node before it branches, last first.
    agenda: Vec<Routine>,
    node: Node,
    /// The decisions that the domains are under, each with the mark from before it.
    path: Vec<(Rc<Decision>, Mark)>,
    open: OpenNodes,
    /// The least bound of a node that could be neither closed nor branched on.
    abandoned_bound: Option<i128>,
    /// The distance between the objective's values, unless it has reals.
    step: Option<i128>,
    /// The greatest objective that is still of interest.
    limit: Option<i128>,
    root_certificate: Option<Certificate>,
    /// The limit for which the root's certificate last narrowed the domains.
    root_limit: Option<i128>,
    pseudocosts: Pseudocosts,
    rins: Rins,
    /// How many dives and sub-MIPs have begun: in all, and since the last better solution.
    heuristics_run: usize,
    heuristics_since_gain: usize,
    spent: Spent,
    pub progress: Progress,
}

impl Tree {
    /// Propagates the program, and drops the columns that this fixes.
    pub fn new(mut program: Program, legend: Rc<Legend>, level: usize) -> Result<Self, Conflict> {
        let mut domains = Domains::new(&program)?;
        let spent = Spent { elsewhere: domains.effort(), ..Spent::default() };
        if (domains.bounds() != program.bounds || domains.fixed_share() > 0.0)
            && let Some(smaller) = program.restricted(domains.bounds())
        {
            // One copy at a time, since a large program's can take tens of megabytes.
            drop(domains);
            program = smaller;
            domains = Domains::new(&program)?;
        }
        Ok(Self {
            step: program.step(),
            pseudocosts: Pseudocosts::new(program.width()),
            lp: Lp::new(program),
            domains,
            legend,
            own_bound: None,
            level,
            task: Task::Visit,
            agenda: routines::root_agenda(level),
            node: Node::ROOT,
            path: Vec::new(),
            open: OpenNodes::default(),
            abandoned_bound: None,
            limit: None,
            root_certificate: None,
            root_limit: None,
            rins: Rins::new(level as u64),
            heuristics_run: 0,
            heuristics_since_gain: 0,
            spent,
            progress: Progress::default(),
        })
    }

    pub fn effort(&self) -> usize {
        self.lp.effort() + self.domains.effort() + self.spent.elsewhere
    }

    pub fn is_finished(&self) -> bool {
        matches!(self.task, Task::Finished)
    }

    /// Takes one step, in which the simplex spends no more than `effort`.
    pub fn advance(&mut self, bounds: &mut ObjectiveBounds, effort: usize) {
        self.update_limit(bounds);
        let before = self.effort();
        let is_heuristic = matches!(self.task, Task::Dive(_) | Task::SubMip(_));
        self.task = match std::mem::replace(&mut self.task, Task::Finished) {
            Task::SelectNode => self.select_node(bounds),
            Task::Visit => self.visit(bounds, effort),
            Task::Dive(dive) => self.continue_dive(dive, bounds, effort),
            Task::SubMip(sub_mip) => self.continue_rins(sub_mip, bounds, effort),
            Task::Finished => Task::Finished,
        };
        let spent = self.effort() - before;
        if is_heuristic {
            self.spent.heuristics += spent;
        } else {
            self.spent.nodes += spent;
        }
    }

    /// Takes the limit from the best solution, whoever found it.
    fn update_limit(&mut self, bounds: &ObjectiveBounds) {
        let Some(best) = self.best_value(bounds) else { return };
        let limit = match self.step {
            Some(step) => ((best - 1) / step).floor() * step,
            None => best.floor() + 1,
        };
        if let Some(limit) = limit.to_integer().filter(|&limit| Some(limit) != self.limit) {
            self.limit = Some(limit);
            self.domains.limit_objective(self.limit);
            self.heuristics_since_gain = 0;
        }
    }

    fn best_value(&self, bounds: &ObjectiveBounds) -> Option<Rational> {
        Some(bounds.best_value()?.clone() + self.lp.program.objective.rhs)
    }

    fn is_beaten(&self, bound: i128) -> bool {
        self.limit.is_some_and(|limit| bound > limit)
    }

    /// Passes on a bound that holds for every open node.
    fn report(&mut self, bounds: &mut ObjectiveBounds, bound: Rational) {
        if self.level == 0 {
            let bound = bound - self.lp.program.objective.rhs;
            self.own_bound = self.own_bound.take().max(Some(bound.clone()));
            bounds.raise(bound);
        }
    }

    fn select_node(&mut self, bounds: &mut ObjectiveBounds) -> Task {
        let bound = self.open.bound().into_iter().chain(self.abandoned_bound).min();
        let Some(bound) = bound.filter(|&bound| !self.is_beaten(bound)) else {
            if self.level == 0 {
                bounds.exhaust();
            }
            return Task::Finished;
        };
        if bound > Node::ROOT.bound {
            self.report(bounds, bound.into());
        }
        if self.root_limit != self.limit
            && let Some(task) = self.narrow_root()
        {
            return task;
        }
        let Some((node, is_new_plunge)) = self.open.pop(self.limit) else { return Task::Finished };
        self.node = node;
        if self.is_beaten(self.node.bound) || !self.enter_node() {
            return self.close_node();
        }
        self.progress.nodes += 1;
        self.plan_heuristic(is_new_plunge);
        Task::Visit
    }

    fn close_node(&mut self) -> Task {
        self.progress.closed += (-(self.node.depth() as f64)).exp2();
        self.agenda.clear();
        Task::SelectNode
    }

    /// For when the root is proved to hold nothing better than the best solution.
    fn close_tree(&mut self) -> Task {
        (self.open, self.abandoned_bound) = (OpenNodes::default(), None);
        Task::SelectNode
    }

    /// Undoes all but the first `depth` decisions.
    fn back_to(&mut self, depth: usize) {
        if let Some(&(_, mark)) = self.path.get(depth) {
            self.domains.undo(mark);
            self.path.truncate(depth);
        }
    }

    /// Puts the domains under the node's decisions, unless they leave no solution.
    fn enter_node(&mut self) -> bool {
        let is_made = |decision: &Rc<Decision>| {
            self.path.get(decision.depth - 1).is_some_and(|made| Rc::ptr_eq(&made.0, decision))
        };
        let (mut missing, mut next) = (Vec::new(), self.node.decision.clone());
        while let Some(decision) = next.filter(|decision| !is_made(decision)) {
            next = decision.parent.clone();
            missing.push(decision);
        }
        self.back_to(self.node.depth() - missing.len());
        for decision in missing.into_iter().rev() {
            let mark = self.domains.mark();
            if !self.domains.attempt(decision.column, decision.range) {
                return false;
            }
            self.path.push((decision, mark));
        }
        true
    }
}
