//! Lazy clause generation, on the huub solver: Ohrimenko, Stuckey and Codish, "Propagation via lazy
//! clause generation" (2009).
//!
//! Propagators narrow the integers, as in a constraint solver, and explain each step by a clause
//! when the SAT solver asks. So the search learns from its conflicts, and no clause is written
//! before it is needed.

mod brancher;
mod constraints;
mod domains;
mod inequality;
mod lemmas;
mod meter;
mod precedences;
mod reasons;
mod rows;
mod sat_solver;
mod schedules;
mod subtours;
mod variables;

pub use constraints::lower;
pub use domains::{check_fit, fits};
pub use lemmas::{Lemma, Prover, Watched};
pub use precedences::{Hidden, isolate_durations};

use std::rc::Rc;
use std::time::Instant;

use huub::actions::IntDecisionActions;
use huub::solver::{IntLitMeaning, SearchStrategy, Status, Valuation, View};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::backends::{Budget, Oracle, Reply, Size};
use crate::flat::{Flat, Lit, Relation, Row, Var};
use crate::model::error::{Result, SolveError, in_time};
use crate::model::{Domain, Rational};
use meter::{Account, Cycle, Meter};
use precedences::Precedences;

pub const VERSION: &str = "huub 100.1.0";

type Solver = huub::solver::Solver<sat_solver::SatSolver>;
type Int = View<i64>;
type Bool = View<bool>;

pub struct Lcg {
    solver: Solver,
    /// One of each for the model's variables, and then for the switches.
    views: Vec<Int>,
    domains: Vec<Domain>,
    variables: usize,
    /// Which of the model's variables get their literals only as the search needs them.
    is_lazy: Vec<bool>,
    /// For the terms of each sum that has been [limited](Self::limit), the room below zero.
    rooms: FxHashMap<Vec<(Var, i128)>, Int>,
    precedences: Precedences,
    /// A literal that always holds.
    truth: Bool,
    /// There is no solution, whatever is assumed.
    refuted: bool,
    meter: Rc<Meter>,
    /// The literals that are yet to be given to the meter.
    sample: Vec<Bool>,
    /// The model asks for domain consistency of its all-different constraints.
    by_domain: bool,
    literals: usize,
    constraints: usize,
}

impl Lcg {
    /// A model with `hidden` integers takes no further row but a cap on its objective.
    pub fn open(flat: &Flat, hidden: Hidden, seed: u64, deadline: Option<Instant>) -> Result<Self> {
        domains::check_fit(flat)?;
        // huub's own model layer is not used: it would copy everything, to repeat our presolve.
        let mut solver = Solver::default();
        let meter = Rc::new(Meter::default());
        let watched = Rc::clone(&meter);
        solver.set_terminate_callback(Some(move || watched.check()));
        let truth = solver.new_bool_decision().into();
        let account = Account::new(&meter, flat.size());
        let mut lcg = Self {
            precedences: Precedences::new(hidden, account, truth, &mut solver),
            truth,
            solver,
            views: vec![0.into(); flat.domains.len()],
            domains: flat.domains.clone(),
            variables: flat.domains.len(),
            is_lazy: Vec::new(),
            rooms: FxHashMap::default(),
            refuted: false,
            meter,
            sample: Vec::new(),
            by_domain: flat.search.by_domain,
            literals: 0,
            constraints: 0,
        };
        lcg.rewind();
        let (ranges, views) = domains::ranges_and_views(flat, |row| !lcg.hidden().are_in(&row.sum));
        if ranges.iter().any(|range| range.lo > range.hi) {
            lcg.refuted = true;
            return Ok(lcg);
        }
        lcg.declare(flat, &ranges, &views, seed, deadline)?;
        for constraint in &flat.constraints {
            in_time(deadline)?;
            lcg.constraint(constraint);
        }
        for (place, row) in flat.rows.iter().enumerate() {
            in_time(deadline)?;
            if views.binary_search_by_key(&place, |view| view.row).is_err() {
                lcg.row(row);
            }
        }
        lcg.observe(&[truth.into()]);
        lcg.add_branchers(&flat.search);
        lcg.watch_sample();
        Ok(lcg)
    }

    /// Whether the model's annotations make the decisions, for as long as they have any to make.
    /// At first they do.
    pub fn follow_the_model(&mut self, follow: bool) {
        let strategy = if follow { SearchStrategy::Branchers } else { SearchStrategy::Sat };
        self.solver.set_search_strategy(strategy);
    }

    pub fn hidden(&self) -> &Hidden {
        &self.precedences.hidden
    }

    /// Whether its last search failed only for want of a larger budget. It cannot search again.
    pub fn has_overrun(&self) -> bool {
        self.meter.abandoned() == Some(Cycle::OverBudget)
    }

    /// Like [`solve`](Oracle::solve), with each of some variables between two values as well.
    /// Hidden integers stay free.
    pub fn solve_within(
        &mut self,
        ranges: &[(Var, i128, i128)],
        assumed: Lit,
        budget: &mut Budget,
    ) -> Result<Reply> {
        let mut bounds = Vec::new();
        for &(var, lo, hi) in ranges.iter().filter(|it| !self.precedences.hidden.contains(it.0)) {
            let [lo, hi] =
                [lo, hi].map(|end| end.clamp(-domains::LARGEST, domains::LARGEST) as i64);
            for meaning in [IntLitMeaning::GreaterEq(lo), IntLitMeaning::Less(hi + 1)] {
                bounds.push(self.views[var.0].lit(&mut self.solver, meaning));
            }
        }
        self.search(&[assumed], bounds, budget)
    }

    /// A core leaves out the assumptions among `bounds`.
    fn search(&mut self, assumed: &[Lit], bounds: Vec<Bool>, budget: &mut Budget) -> Result<Reply> {
        if self.refuted {
            return Ok(Reply::Refuted(Vec::new()));
        }
        let lits = assumed.iter().map(|&lit| self.lit(lit)).collect_vec();
        let (mut values, mut core) = (Vec::new(), Vec::new());
        self.precedences.post(&mut self.solver);
        self.meter.start(budget);
        let status = self.solver.solve_assuming(
            lits.iter().chain(&bounds).copied(),
            |solution| {
                let value = |view: &Int| i128::from(view.val(solution));
                values = self.views[..self.variables].iter().map(value).collect();
                self.precedences.complete(&mut values);
            },
            |conflict| {
                let pairs = assumed.iter().zip(&lits);
                core = pairs.filter(|pair| conflict.fail(*pair.1)).map(|pair| *pair.0).collect();
            },
        );
        budget
            .charge(5 + self.meter.work() + (lits.len() + bounds.len() + values.len()) as u64 / 5);
        if self.meter.abandoned().is_some() {
            return Err(SolveError::Refused(
                "lcg would narrow a wide range of the model one value at a time".into(),
            ));
        }
        self.rewind();
        Ok(match status {
            Status::Satisfied => {
                self.meter.has_solution.set(true);
                Reply::Found(values.into_iter().map(Rational::from).collect())
            }
            Status::Unsatisfiable => {
                self.refuted = core.is_empty() && bounds.is_empty();
                Reply::Refuted(core)
            }
            Status::Complete | Status::Unknown => Reply::Undecided,
        })
    }

    /// Undoes the decisions that the last search left in place, which huub would take for facts
    /// in whatever is posted next. It has no call for this, but CaDiCaL does it before any clause.
    fn rewind(&mut self) {
        _ = self.solver.add_clause([self.truth]);
    }
}

impl Oracle for Lcg {
    fn switch(&mut self) -> Lit {
        let switch = self.boolean();
        self.views.push(switch.into());
        self.domains.push(Domain::BOOLEAN);
        Var(self.views.len() - 1).into()
    }

    fn add(&mut self, row: &Row) -> Result<()> {
        domains::check_sums([&row.sum], &self.domains)?;
        match row.relation {
            _ if self.refuted => {}
            Relation::AtMost if !row.sum.terms.is_empty() => self.limit(row),
            _ => self.row(row),
        }
        Ok(())
    }

    fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Reply> {
        self.search(assumed, Vec::new(), budget)
    }

    fn as_any(&mut self) -> Option<&mut dyn std::any::Any> {
        Some(self)
    }

    fn size(&self) -> Size {
        let variables = self.solver.init_statistics().bool_decisions;
        Size { variables, constraints: self.constraints }
    }
}
