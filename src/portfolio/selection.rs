//! Which tactics take turns on a model, in what order and with what shares.

use itertools::Itertools;

use super::bisection::Bisection;
use super::own_tactics::own_subsolvers;
use super::shares;
use super::turns::{Pace, Subsolver, Temper};
use crate::backends::lower::growth;
use crate::backends::{Backend, Cap, Reply, Setup, Solver, Strategy, lcg};
use crate::flat::{Flat, Var};
use crate::model::error::{Result, rejected};
use crate::tactics::Context;
use crate::tactics::Options;
use crate::tactics::decomposed::Decomposition;
use crate::tactics::learning::{Learning, RelaxedLearning};
use crate::tactics::mip::Linearity;
use crate::tactics::strategies::Cores;
use crate::tactics::strategies::Session;
use crate::tactics::strategies::{Advice, Bounding};
use crate::tactics::{ObjectiveBounds, Tactic};

/// The relaxation's first solve and its cuts would overrun a shorter turn many times: so much work,
/// or so much for each number in the model.
const SHORTEST_RELAXED_TURN: u64 = 20_000;
const RELAXED_TURN_PER_NUMBER: u64 = 4;
/// Beyond this many values, bounds that move by small steps take lcg too long.
const WIDE: i128 = 1 << 16;
/// The sums of a model with more numbers can take a hundred megabytes as clauses, several times lcg's.
const LARGEST_AS_CLAUSES: u64 = 100_000;
/// A sum of bytes is still a small circuit.
const WIDEST_FOR_BITS: i128 = 256;

/// The solvers that work on one model. They keep what they learn from one objective to the next.
pub struct Portfolio {
    sessions: Vec<(Session, Option<Strategy>)>,
    decomposition: Option<Decomposition>,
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
        Self { sessions, decomposition: None }
    }

    /// `last` says that no objective follows the present one.
    pub fn subsolvers<'a>(
        &'a mut self,
        bounds: &ObjectiveBounds<'a>,
        last: bool,
        context: Context<'a>,
    ) -> Vec<Subsolver<'a>> {
        let searches_too = context.options.presolve && !context.options.solver_decides();
        let linearity = linearity_for_bounds(bounds.flat());
        let mut subsolvers = Vec::new();
        if searches_too {
            self.decomposition = Decomposition::of(bounds.flat());
            subsolvers =
                own_subsolvers(bounds.flat(), self.decomposition.as_ref(), linearity, &context);
            if context.options.uses("bisection") {
                let bisection = Box::new(Bisection::new(context));
                subsolvers.push(Subsolver::new(bisection, Pace::Sliced, shares::BISECTION));
            }
        }
        let setups = self.sessions.iter().map(|(session, _)| &session.setup);
        if let Some(setup) = setups.min_by_key(|setup| setup.backend != Backend::Lia)
            && context.options.advises()
            // It has the relaxation and products among its own propagators.
            && setup.backend != Backend::Lcg
            && let Some(advice) = Advice::new(bounds, *setup, context)
        {
            subsolvers.push(Subsolver::new(Box::new(advice), pace(setup), shares::FAVOURED));
        }
        let favoured = self.sessions.first().map(|(session, _)| session.setup.backend);
        let learning_share =
            if linearity == Linearity::Loose { shares::LEADING } else { shares::LEARNING };
        let alone = self.sessions.len() == 1;
        // Of several solvers, one finds cores.
        let core_finder = match favoured {
            Some(Backend::Lcg) if !alone && suits_clauses(bounds.flat()) => Some(Backend::Cnf),
            Some(Backend::Bv) => None,
            first => first,
        };
        for (session, strategy) in &mut self.sessions {
            let setup = session.setup;
            let pace = pace(&setup);
            let share = match setup.backend {
                Backend::Lcg => learning_share,
                _ if alone => shares::EVEN,
                backend if !context.options.solver_decides() => {
                    reserve_share(backend, bounds.flat())
                }
                backend if Some(backend) == favoured && setup.solver == Solver::Z3 => {
                    shares::FAVOURED
                }
                _ => shares::EVEN,
            };
            let entry = |tactic, share| Subsolver::new(tactic, pace, share);
            let cores = || Box::new(Cores::new(setup, context)) as Box<dyn Tactic>;
            let cores_suit = Cores::suit(bounds) && !bounds.objective().terms.is_empty();
            if *strategy == Some(Strategy::Cores) && cores_suit {
                subsolvers.push(entry(cores(), share));
                continue;
            }
            if setup.backend == Backend::Lcg && strategy.is_none() {
                subsolvers.push(entry(Box::new(Learning::new(session, last, context)), share));
                if context.options.uses("lp-propagation") && !bounds.objective().terms.is_empty() {
                    let relaxed =
                        entry(Box::new(RelaxedLearning::new(setup, context)), shares::RELAXED);
                    subsolvers
                        .push(relaxed.with_shortest_turn(shortest_relaxed_turn(bounds.flat())));
                }
            } else {
                let bounding = Bounding::new(session, *strategy, last, context);
                // A spare solver's copy of a large model is not worth its memory for a brief turn.
                let size = bounds.flat().size() as u64;
                let shortest_turn = if share < shares::EVEN { size } else { 0 };
                subsolvers.push(entry(Box::new(bounding), share).with_shortest_turn(shortest_turn));
            }
            let has_many_terms = bounds.objective().terms.len() > 2;
            let finds_cores = Some(setup.backend) == core_finder;
            if strategy.is_none() && cores_suit && has_many_terms && finds_cores {
                let share = if favoured == Some(Backend::Lcg) { shares::CORES } else { share };
                let temper =
                    if setup.backend == Backend::Lcg { Temper::Improver } else { Temper::Steady };
                subsolvers.push(entry(cores(), share).with_temper(temper));
            }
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

fn shortest_relaxed_turn(flat: &Flat) -> u64 {
    // The tests' models are too small to last so long.
    if cfg!(test) {
        return 0;
    }
    SHORTEST_RELAXED_TURN.max(RELAXED_TURN_PER_NUMBER * flat.size() as u64)
}

fn pace(setup: &Setup) -> Pace {
    if setup.solver.abilities().pauses { Pace::Pausing } else { Pace::Unbroken }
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

/// Bit-vectors suit small domains, unless those are the digits of large numbers.
fn suits_bits(flat: &Flat) -> bool {
    let span = |var| flat.extent(var).map_or(i128::MAX, |(_, span)| span);
    let mut terms = flat.rows.iter().flat_map(|row| &row.sum.terms);
    flat.vars().all(|var| span(var) <= WIDEST_FOR_BITS)
        && terms.all(|&(var, weight)| weight.abs() == 1 || span(var) <= 1)
}

/// Little of such a model needs a propagator, and CaDiCaL finds its cores sooner with none.
fn suits_clauses(flat: &Flat) -> bool {
    let size = flat.size() as u64;
    size <= LARGEST_AS_CLAUSES
        && suits_bits(flat)
        && growth(flat, Backend::Cnf.language().takes) <= size
}

fn fits_lcg(flat: &Flat) -> bool {
    lcg::check_fit(flat).is_ok()
}

/// The share of a solver beside lcg. Wide numbers are Z3's strength, and CaDiCaL alone simplifies
/// clauses, which it cannot do under propagators.
fn reserve_share(backend: Backend, flat: &Flat) -> u64 {
    let is_wide = |var: &Var| flat.extent(*var).is_ok_and(|(_, span)| span > WIDE);
    let clauses = || flat.rows.iter().filter(|row| row.sum.terms.is_empty()).count();
    match backend {
        _ if !fits_lcg(flat) => shares::EVEN,
        Backend::Lia if flat.vars().filter(is_wide).count() > 1 => shares::EVEN,
        Backend::Lia => shares::SPARE_SMT,
        _ if flat.constraints.is_empty() && 10 * clauses() >= 9 * flat.rows.len() => {
            shares::CLAUSAL_SAT
        }
        _ => shares::SPARE_SAT,
    }
}
