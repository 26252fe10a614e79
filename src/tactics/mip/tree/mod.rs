//! Branch and cut, which can stop and go on. A node is closed only on an exact proof: by
//! propagation in integers, or by a certificate.

mod branching;
mod diving;
mod neighbourhood;
mod nodes;
mod root;
mod rounding;
mod solutions;
mod visit;

use std::rc::Rc;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::build::Legend;
use super::certificate::Certificate;
use super::domains::Domains;
use super::lp::Lp;
use super::program::Program;
use crate::model::Rational;
use crate::tactics::ObjectiveBounds;
use branching::Pseudocosts;
use diving::Dive;
use neighbourhood::Neighbourhood;
use nodes::{AndOrSearch, Decision, Node};
use root::Chore;

/// What the search is in the middle of.
enum Task {
    Choose,
    Visit,
    Dive(Dive),
    Explore(Neighbourhood),
    Finished,
}

/// Where effort went, so that no part takes more than its share.
#[derive(Clone, Copy, Default)]
struct Spent {
    /// Up to the root's first vertex.
    root: usize,
    nodes: usize,
    trials: usize,
    heuristics: usize,
    /// By searches that are over: neighbourhoods, and this one before it was restarted.
    elsewhere: usize,
}

/// How far a search has come.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub nodes: usize,
    /// The share of the tree that is closed, if each branch were half of its parent.
    pub closed: f64,
    /// Integer vertices that break something that the relaxation leaves out.
    pub rejected: usize,
    /// Nodes at which floating point was no help.
    pub abandoned: usize,
}

pub struct Search {
    lp: Lp,
    domains: Domains,
    legend: Rc<Legend>,
    /// How many neighbourhoods it lies within. Only the outermost search proves anything.
    level: usize,
    task: Task,
    /// What is to be done at this node before it is divided, last first.
    chores: Vec<Chore>,
    node: Node,
    /// The decisions that the domains are under, each with the mark from before it.
    path: Vec<(Rc<Decision>, usize)>,
    frontier: AndOrSearch,
    /// The least bound of an abandoned node.
    abandoned: Option<i128>,
    step: Option<i128>,
    /// The greatest sum of the objective's terms that is still of interest.
    limit: Option<i128>,
    root_proof: Option<Certificate>,
    /// The limit for which the root's proof last narrowed the domains.
    root_limit: Option<i128>,
    pseudocosts: Pseudocosts,
    /// The share of columns that the next neighbourhood fixes.
    fixing_rate: f64,
    /// How many heuristics have run, in all and since one last found something.
    heuristics: usize,
    fruitless: usize,
    dice: ChaCha8Rng,
    spent: Spent,
    pub progress: Progress,
}

impl Search {
    pub fn new(program: Program, legend: Rc<Legend>, level: usize) -> Self {
        let (mut domains, mut program) = (Domains::new(&program), program);
        let possible = domains.propagate(&program);
        let spent = Spent { elsewhere: domains.effort, ..Spent::default() };
        if possible
            && (domains.mark() > 0 || program.bounds.iter().any(|range| range.is_fixed()))
            && let Some(smaller) = program.restricted(domains.bounds())
        {
            (domains, program) = (Domains::new(&smaller), smaller);
        }
        Self {
            step: program.step(),
            pseudocosts: Pseudocosts::new(program.bounds.len()),
            lp: Lp::new(if possible { program } else { Program::default() }),
            domains,
            legend,
            level,
            task: if possible { Task::Visit } else { Task::Choose },
            chores: root::chores(level),
            node: Node::ROOT,
            path: Vec::new(),
            frontier: AndOrSearch::default(),
            abandoned: None,
            limit: None,
            root_proof: None,
            root_limit: None,
            fixing_rate: 0.8,
            heuristics: 0,
            fruitless: 0,
            dice: ChaCha8Rng::seed_from_u64(level as u64),
            spent,
            progress: Progress::default(),
        }
    }

    pub fn effort(&self) -> usize {
        self.lp.effort() + self.domains.effort + self.spent.elsewhere
    }

    pub fn is_finished(&self) -> bool {
        matches!(self.task, Task::Finished)
    }

    pub fn legend(&self) -> &Legend {
        &self.legend
    }

    /// Does one short piece of the work, in which the simplex spends no more than `effort`.
    pub fn advance(&mut self, primal_dual: &mut ObjectiveBounds, effort: usize) {
        self.follow(primal_dual);
        let before = self.effort();
        let heuristic = matches!(self.task, Task::Dive(_) | Task::Explore(_));
        self.task = match std::mem::replace(&mut self.task, Task::Finished) {
            Task::Choose => self.choose(primal_dual),
            Task::Visit => self.visit(primal_dual, effort),
            Task::Dive(dive) => self.dive(dive, primal_dual, effort),
            Task::Explore(neighbourhood) => self.explore(neighbourhood, primal_dual, effort),
            Task::Finished => Task::Finished,
        };
        self.lp.own_effort += 300;
        let account = if heuristic { &mut self.spent.heuristics } else { &mut self.spent.nodes };
        *account += self.lp.effort() + self.domains.effort + self.spent.elsewhere - before;
    }

    /// Takes the limit from the bracket's best solution, whoever found it.
    fn follow(&mut self, primal_dual: &ObjectiveBounds) {
        let Some(best) = primal_dual.best_value() else { return };
        let best = best.clone() + self.lp.program.objective.side;
        let limit = match self.step {
            Some(step) => ((best - 1) / step).floor() * step,
            None => best.floor() + 1,
        };
        if let Some(limit) = limit.to_integer().filter(|&limit| Some(limit) != self.limit) {
            self.limit = Some(limit);
            self.domains.limit_objective(limit);
            self.fruitless = 0;
        }
    }

    fn is_beaten(&self, bound: i128) -> bool {
        self.limit.is_some_and(|limit| bound > limit)
    }

    /// Where the simplex may stop, since a certificate will then very likely close the node.
    fn cutoff(&self) -> f64 {
        Lp::cutoff_above(self.limit)
    }

    /// Tells the bracket of a bound on the objective's terms that holds for every open node.
    fn report(&self, primal_dual: &mut ObjectiveBounds, bound: Rational) {
        if self.level == 0 {
            primal_dual.raise(bound - self.lp.program.objective.side);
        }
    }

    fn choose(&mut self, primal_dual: &mut ObjectiveBounds) -> Task {
        let bound = self.frontier.bound().into_iter().chain(self.abandoned).min();
        let Some(bound) = bound.filter(|&bound| !self.is_beaten(bound)) else {
            if self.level == 0 {
                primal_dual.exhaust();
            }
            return Task::Finished;
        };
        if bound > i128::MIN {
            self.report(primal_dual, bound.into());
        }
        if self.root_limit != self.limit {
            self.back_to(0);
            if let Some(task) = self.narrow_root() {
                return task;
            }
        }
        let Some((node, new_plunge)) = self.frontier.pop(self.limit) else { return Task::Finished };
        self.node = node;
        if self.is_beaten(self.node.bound) || !self.enter() {
            return self.close();
        }
        self.progress.nodes += 1;
        self.plan_heuristic(new_plunge);
        Task::Visit
    }

    fn close(&mut self) -> Task {
        self.progress.closed += 0.5_f64.powi(self.node.depth().min(1000) as i32);
        self.chores.clear();
        Task::Choose
    }

    /// Undoes all but the first `depth` decisions.
    fn back_to(&mut self, depth: usize) {
        if let Some(&(_, mark)) = self.path.get(depth) {
            self.domains.undo(mark);
            self.path.truncate(depth);
        }
    }

    /// Puts the domains under the node's decisions, unless they leave no solution.
    fn enter(&mut self) -> bool {
        let (mut missing, mut next) = (Vec::new(), self.node.decision.clone());
        let is_made = |decision: &Rc<Decision>| {
            self.path.get(decision.depth - 1).is_some_and(|made| Rc::ptr_eq(&made.0, decision))
        };
        while let Some(decision) = next.filter(|decision| !is_made(decision)) {
            next = decision.parent.clone();
            missing.push(decision);
        }
        self.back_to(self.node.depth() - missing.len());
        missing.into_iter().rev().all(|decision| {
            let mark = self.domains.mark();
            let possible = self.domains.attempt(&self.lp.program, decision.column, decision.range);
            self.path.extend(possible.then_some((decision, mark)));
            possible
        })
    }
}
