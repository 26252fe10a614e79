//! The tactics that each solver plays, and their shares.

use super::shares;
use super::turns::{Pace, Subsolver, TurnPolicy};
use crate::backends::lower::growth;
use crate::backends::{Backend, Setup, Solver, Strategy, lcg};
use crate::flat::{Flat, Var};
use crate::tactics::learning::{Learning, RelaxedLearning};
use crate::tactics::mip::Linearity;
use crate::tactics::strategies::{Bounding, Cores, Session};
use crate::tactics::{Context, ObjectiveBounds};

/// The relaxation's first solve and its cuts would overrun a shorter turn many times: so much work,
/// or so much for each number in the model.
const SHORTEST_RELAXED_TURN: u64 = 20_000;
const RELAXED_TURN_PER_NUMBER: u64 = 4;
/// Beyond this many values, bounds that move by small steps take lcg too long.
const WIDE: i128 = 1 << 16;
/// A model with more numbers can take a hundred megabytes as clauses, or as a program of big-M rows.
pub const LARGE_MODEL: u64 = 100_000;
/// A sum of bytes is still a small circuit.
const WIDEST_FOR_BITS: i128 = 256;

/// The roles among the solvers of one model.
pub struct Lineup {
    /// The likeliest back end.
    favoured: Option<Backend>,
    /// The one back end that also looks for cores.
    core_finder: Option<Backend>,
    has_one_solver: bool,
    learning_share: u64,
}

impl Lineup {
    pub fn new(setups: &[Setup], flat: &Flat, linearity: Linearity) -> Self {
        let (favoured, has_one_solver) = (setups.first().map(|it| it.backend), setups.len() == 1);
        let core_finder = match favoured {
            Some(Backend::Lcg) if !has_one_solver && suits_clauses(flat) => Some(Backend::Cnf),
            Some(Backend::Bv) => None,
            first => first,
        };
        let learning_share =
            if linearity == Linearity::Loose { shares::LEADING } else { shares::LEARNING };
        Self { favoured, core_finder, has_one_solver, learning_share }
    }

    /// Returns lcg's share for its precedences, and leaves half as much to the usual solver
    /// that [`subsolvers`](Self::subsolvers) makes later.
    pub fn yield_to_precedences(&mut self) -> u64 {
        let share = self.learning_share;
        self.learning_share /= 2;
        share
    }

    pub fn subsolvers<'a>(
        &self,
        session: &'a mut Session,
        strategy: Option<Strategy>,
        bounds: &ObjectiveBounds,
        last: bool,
        context: Context<'a>,
    ) -> Vec<Subsolver<'a>> {
        let (setup, flat, terms) = (session.setup, bounds.flat(), bounds.objective().terms.len());
        let (pace, share) = (pace(&setup), self.share(setup, flat, &context));
        let cores = |share| Subsolver::new(Box::new(Cores::new(setup, context)), pace, share);
        if strategy == Some(Strategy::Cores) && terms > 0 && Cores::suit(bounds) {
            return vec![cores(share)];
        }
        let mut subsolvers = Vec::new();
        if setup.backend == Backend::Lcg && strategy.is_none() {
            subsolvers.push(Subsolver::new(
                Box::new(Learning::new(session, last, context)),
                pace,
                share,
            ));
            if context.options.uses("lp-propagation") && terms > 0 {
                let relaxed = Box::new(RelaxedLearning::new(setup, context));
                let relaxed = Subsolver::new(relaxed, pace, shares::RELAXED);
                subsolvers.push(relaxed.with_shortest_turn(shortest_relaxed_turn(flat)));
            }
        } else {
            let bounding = Box::new(Bounding::new(session, strategy, last, context));
            // A spare solver's copy of a large model is not worth its memory for a brief turn.
            let shortest_turn = if share < shares::EVEN { flat.size() as u64 } else { 0 };
            subsolvers
                .push(Subsolver::new(bounding, pace, share).with_shortest_turn(shortest_turn));
        }
        let finds_cores = strategy.is_none() && Some(setup.backend) == self.core_finder;
        if finds_cores && terms > 2 && Cores::suit(bounds) {
            let share = if self.favoured == Some(Backend::Lcg) { shares::CORES } else { share };
            let policy = if setup.backend == Backend::Lcg {
                TurnPolicy::Improver
            } else {
                TurnPolicy::Steady
            };
            subsolvers.push(cores(share).with_policy(policy));
        }
        subsolvers
    }

    fn share(&self, setup: Setup, flat: &Flat, context: &Context) -> u64 {
        match setup.backend {
            Backend::Lcg => self.learning_share,
            _ if self.has_one_solver => shares::EVEN,
            backend if !context.options.solver_decides() => reserve_share(backend, flat),
            backend if Some(backend) == self.favoured && setup.solver == Solver::Z3 => {
                shares::FAVOURED
            }
            _ => shares::EVEN,
        }
    }
}

pub fn pace(setup: &Setup) -> Pace {
    if setup.solver.abilities().pauses { Pace::Pausing } else { Pace::Unbroken }
}

pub fn shortest_relaxed_turn(flat: &Flat) -> u64 {
    // The tests' models are too small to last so long.
    if cfg!(test) {
        return 0;
    }
    SHORTEST_RELAXED_TURN.max(RELAXED_TURN_PER_NUMBER * flat.size() as u64)
}

/// Bit-vectors suit small domains, unless those are the digits of large numbers.
pub fn suits_bits(flat: &Flat) -> bool {
    let span = |var| flat.extent(var).map_or(i128::MAX, |(_, span)| span);
    let mut terms = flat.rows.iter().flat_map(|row| &row.sum.terms);
    flat.vars().all(|var| span(var) <= WIDEST_FOR_BITS)
        && terms.all(|&(var, weight)| weight.abs() == 1 || span(var) <= 1)
}

/// Little of such a model needs a propagator, and CaDiCaL finds its cores sooner with none.
fn suits_clauses(flat: &Flat) -> bool {
    let size = flat.size() as u64;
    size <= LARGE_MODEL && suits_bits(flat) && growth(flat, Backend::Cnf.language().takes) <= size
}

pub fn fits_lcg(flat: &Flat) -> bool {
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
