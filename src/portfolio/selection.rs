//! Which tactics take turns on a model, in what order and with what shares.

use itertools::Itertools;

use super::bisection::Bisection;
use super::boxes::Boxes;
use super::conditioning::Conditioning;
use super::lineup::{Lineup, fits_lcg, pace, suits_bits};
use super::own_tactics::own_subsolvers;
use super::parametric::Parametric;
use super::shares;
use super::turns::{Pace, Subsolver};
use crate::backends::{Backend, Cap, Reply, Setup, Solver, Strategy, lcg};
use crate::flat::Flat;
use crate::model::error::{Result, rejected};
use crate::tactics::decomposed::{Decomposition, lift};
use crate::tactics::learning::Learning;
use crate::tactics::mip::Linearity;
use crate::tactics::strategies::{Advice, Session};
use crate::tactics::{Context, ObjectiveBounds, Options, Tactic};

/// lcg's precedences take part if one row in this many puts wide times in order.
const ROWS_PER_ORDER: usize = 10;

/// The solvers that work on one model. They keep what they learn from one objective to the next.
pub struct Portfolio {
    sessions: Vec<(Session, Option<Strategy>)>,
    decomposition: Option<Decomposition>,
    /// The lcg that hides times. It lasts for one objective.
    precedences: Option<Session>,
}

impl Portfolio {
    pub fn new(flat: &Flat, context: &Context) -> Self {
        let mut sessions = Vec::new();
        for setup in setups(flat, context) {
            let pauses = setup.solver.abilities().pauses;
            let strategies = match context.options.strategy {
                Some(named) => vec![Some(named)],
                None if !pauses => vec![setup.solver.strategies(setup.backend).next()],
                None if setup.backend == Backend::Lra && !flat.objectives.is_empty() => {
                    vec![Some(Strategy::Optimize), None]
                }
                None => vec![None],
            };
            sessions.extend(strategies.into_iter().map(|strategy| (Session::new(setup), strategy)));
        }
        Self { sessions, decomposition: None, precedences: None }
    }

    /// `last` says that no objective follows the present one.
    pub fn subsolvers<'a>(
        &'a mut self,
        bounds: &ObjectiveBounds<'a>,
        last: bool,
        context: Context<'a>,
    ) -> Vec<Subsolver<'a>> {
        let (flat, options) = (bounds.flat(), context.options);
        let setups = self.sessions.iter().map(|(session, _)| session.setup).collect_vec();
        let learner = setups.iter().find(|setup| setup.backend == Backend::Lcg);
        let learner = learner.filter(|_| options.strategy.is_none() && options.uses("precedences"));
        let searches_too = options.presolve && !options.solver_decides();
        let needs_rows = searches_too || learner.is_some();
        self.decomposition = needs_rows.then(|| Decomposition::of(flat)).flatten();
        let (decomposition, linearity) = (self.decomposition.as_ref(), linearity_for_bounds(flat));

        let mut subsolvers = Vec::new();
        if searches_too {
            subsolvers = own_subsolvers(flat, decomposition, linearity, &context);
            let on_subproblems: [Box<dyn Tactic>; 4] = [
                Box::new(Bisection::new(context)),
                Box::new(Parametric::new(context)),
                Box::new(Conditioning::new(context)),
                Box::new(Boxes::new(context)),
            ];
            for tactic in on_subproblems.into_iter().filter(|it| options.uses(&it.name())) {
                subsolvers.push(Subsolver::new(tactic, Pace::Sliced, shares::SUBPROBLEMS));
            }
        }
        subsolvers.extend(advice(&setups, bounds, context));
        let mut lineup = Lineup::new(&setups, flat, linearity);
        if let Some(&setup) = learner
            && has_many_orders(decomposition.map_or(flat, |copy| &copy.flat))
        {
            let session =
                self.precedences.insert(Session::new(Setup { hides_times: true, ..setup }));
            // It may take each objective for the last, since the next gets a new session.
            let tactic = lift(decomposition, Box::new(Learning::new(session, true, context)));
            subsolvers.push(Subsolver::new(tactic, pace(&setup), lineup.yield_to_precedences()));
        }
        for (session, strategy) in &mut self.sessions {
            subsolvers.extend(lineup.subsolvers(session, *strategy, bounds, last, context));
        }
        subsolvers
    }

    /// Has a named solver refute a better solution, even though the domains rule one out.
    pub fn refute_better(&mut self, bounds: &ObjectiveBounds, context: &Context) -> Result<()> {
        let Some((best, (session, _))) = bounds.best_value().zip(self.sessions.first_mut()) else {
            return Ok(());
        };
        let (flat, budget) = (bounds.flat(), &mut context.budget(u64::MAX));
        let Some(dialogue) = session.ready(flat, budget, context)? else { return Ok(()) };
        let (better, cap) =
            (dialogue.switch(), Cap { sum: bounds.objective(), value: best, strict: true });
        dialogue.cap(cap, Some(better), flat, context)?;
        match dialogue.solve(&[better], budget, context)? {
            Reply::Found(_) => Err(rejected("it lies outside the domains")),
            Reply::Refuted(_) | Reply::Undecided => Ok(()),
        }
    }
}

/// The guesses for a named solver. lcg has the relaxation and products among its own propagators.
fn advice<'a>(
    setups: &[Setup],
    bounds: &ObjectiveBounds<'a>,
    context: Context<'a>,
) -> Option<Subsolver<'a>> {
    let setup = setups.iter().min_by_key(|setup| setup.backend != Backend::Lia)?;
    if !context.options.advises() || setup.backend == Backend::Lcg {
        return None;
    }
    let advice = Advice::new(bounds, *setup, context)?;
    Some(Subsolver::new(Box::new(advice), pace(setup), shares::FAVOURED))
}

fn has_many_orders(flat: &Flat) -> bool {
    ROWS_PER_ORDER * lcg::Hidden::of(flat).orders(flat).count() > flat.rows.len()
}

/// With no objective there is no bound to find, and a relaxation seldom refutes a model. So such a
/// model counts as loose.
fn linearity_for_bounds(flat: &Flat) -> Linearity {
    if flat.has_objective() { Linearity::of(flat) } else { Linearity::Loose }
}

/// The encodings that fit the model and the options, each on a solver, the likeliest first.
pub fn setups(flat: &Flat, context: &Context) -> Vec<Setup> {
    let Options { mut solver, strategy, .. } = context.options;
    let backend = context.options.named_backend();
    if backend.is_none() && context.options.solver_decides() {
        solver.get_or_insert(Solver::Z3);
    }
    let backends = match (backend, solver) {
        (Some(named), _) => vec![named],
        (None, Some(named)) if !named.takes(Backend::Lia) => {
            vec![named.backend()]
        }
        _ if flat.has_reals() => vec![Backend::Lra],
        _ if !flat.is_finite() => vec![Backend::Lia],
        (None, Some(_)) if suits_bits(flat) => vec![Backend::Bv, Backend::Lia],
        (None, Some(_)) => vec![Backend::Lia, Backend::Bv],
        (None, None) if fits_lcg(flat) => vec![Backend::Lcg, Backend::Lia, Backend::Cnf],
        (None, None) => vec![Backend::Cnf, Backend::Lia],
    };
    let setup = |chosen: Backend| {
        let unnamed = if backend.is_none() && chosen == Backend::Cnf {
            Solver::Cadical
        } else {
            chosen.solvers()[0]
        };
        context.setup(chosen, solver.unwrap_or(unnamed))
    };
    let runs = |setup: &Setup| strategy.is_none_or(|strategy| setup.solver.runs(strategy));
    backends.into_iter().map(setup).filter(runs).collect_vec()
}
