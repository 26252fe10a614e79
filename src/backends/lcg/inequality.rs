//! The propagator of a linear inequality that literals may guard.
//!
//! No term may rise above its least value by more than the slack that the others leave. The
//! explanation is written only when conflict analysis asks (Feydy and Stuckey, "Lazy clause
//! generation reengineered", 2009), and leaves out whatever bounds the conclusion can do without.
//! Unlike huub's own it counts its work, and it keeps the slack of a long row up to date.

use huub::actions::{BoolInitActions, BoolInspectionActions, BoolPropagationActions};
use huub::actions::{ConstructionActions, InitActions, IntEvent, IntExplanationActions};
use huub::actions::{IntInitActions, IntInspectionActions, IntPropCond, IntPropagationActions};
use huub::actions::{PostingActions, PropagationActions, ReasoningContext, ReasoningEngine};
use huub::actions::{Trailed, TrailingActions};
use huub::constraints::{BoolSolverActions, IntSolverActions, Propagator};
use huub::solver::IntLitMeaning;

use super::meter::{Account, VAST_RANGE};
use super::variables::MOST_EAGER_VALUES;
use super::{Bool, Int, Solver};
use crate::flat::Guards;

/// With more terms than this, following each change costs less than adding them all up again.
const LONGEST_RECOUNTED: usize = 6;
const NANOS_PER_RUN: u64 = 50;
const NANOS_PER_TERM: u64 = 12;
const NANOS_PER_BOUND: u64 = 250;
/// A lazy literal is looked up in a list and sets off a chain of others, and none is sampled.
const NANOS_PER_LAZY_BOUND: u64 = 1500;

#[derive(Clone, Debug)]
pub struct Term {
    view: Int,
    /// Positive, so that the least value of the view gives the least of the term.
    weight: i64,
    /// The view's least value before any decision.
    floor: i64,
    /// How far the term could rise then. With as much slack as this, it is not narrowed.
    reach: i64,
}

impl Term {
    pub fn new(view: Int, weight: i64, solver: &Solver) -> Self {
        let (view, weight) = if weight < 0 { (-view, -weight) } else { (view, weight) };
        let (floor, ceiling) = view.bounds(solver);
        Self { view, weight, floor, reach: (ceiling - floor) * weight }
    }

    /// The same term, to be read and never narrowed.
    pub fn passive(self) -> Self {
        Self { reach: 0, ..self }
    }
}

/// The terms add up to at most `limit`, unless one of the literals holds.
#[derive(Clone, Debug)]
pub struct Inequality {
    /// The greatest reach comes first.
    terms: Vec<Term>,
    limit: i64,
    unless: Vec<Bool>,
    /// For a long row: the slack, and the least value of each view that it allows for.
    running: Option<(Trailed<i64>, Vec<Trailed<i64>>)>,
    account: Account,
}

impl Inequality {
    pub fn post(
        mut terms: Vec<Term>,
        limit: i64,
        unless: Vec<Bool>,
        account: Account,
        solver: &mut Solver,
    ) {
        terms.sort_by_key(|term| -term.reach);
        // A cycle enters a row by one term, and leaves by another.
        let vast = terms.iter().filter(|term| term.reach / term.weight >= VAST_RANGE);
        let account = if vast.count() > 1 { account.over_vast_ranges() } else { account };
        let mut inequality = Self { terms, limit, unless, running: None, account };
        if inequality.terms.len() > LONGEST_RECOUNTED {
            let slack = solver.new_trailed(inequality.slack(solver));
            let seen = inequality.terms.iter().map(|term| solver.new_trailed(term.floor));
            inequality.running = Some((slack, seen.collect()));
        }
        PostingActions::add_propagator(solver, Box::new(inequality));
    }

    fn slack<C: ReasoningContext + TrailingActions>(&self, ctx: &C) -> i64
    where
        Int: IntInspectionActions<C>,
    {
        if let Some((slack, _)) = self.running {
            return ctx.trailed(slack);
        }
        self.account.meter.charge(NANOS_PER_TERM * self.terms.len() as u64);
        self.limit - self.terms.iter().map(|term| term.weight * term.view.min(ctx)).sum::<i64>()
    }
}

/// A reason's number is the place of what it explains: the terms, then `unless`, then a conflict.
impl<E: ReasoningEngine<Atom = Bool>> Propagator<E> for Inequality
where
    Int: IntSolverActions<E>,
    Bool: BoolSolverActions<E>,
{
    fn initialize(&mut self, ctx: &mut E::InitializationContext<'_>) {
        ctx.enqueue_now(true);
        for (place, Term { view, .. }) in self.terms.iter().enumerate() {
            match self.running {
                Some(_) => view.advise_when(ctx, IntPropCond::LowerBound, place as u64),
                None => view.enqueue_when(ctx, IntPropCond::LowerBound),
            }
        }
        for lit in &self.unless {
            lit.enqueue_when_fixed(ctx);
        }
    }

    fn advise_of_int_change(
        &mut self,
        ctx: &mut E::NotificationContext<'_>,
        place: u64,
        _: IntEvent,
    ) -> bool {
        let (slack, seen) = self.running.as_ref().expect("only a long row asks for advice");
        let (term, seen) = (&self.terms[place as usize], seen[place as usize]);
        self.account.meter.charge(2 * NANOS_PER_TERM);
        let least = term.view.min(ctx);
        let rise = least - ctx.trailed(seen);
        if rise == 0 {
            return false;
        }
        let left = ctx.trailed(*slack) - rise * term.weight;
        ctx.set_trailed(seen, least);
        ctx.set_trailed(*slack, left);
        left < self.terms[0].reach
    }

    fn propagate(&mut self, ctx: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        self.account.pay(NANOS_PER_RUN, ctx)?;
        let open = match Guards::of(self.unless.iter().map(|lit| lit.val(ctx))) {
            Guards::Inactive => return Ok(()),
            Guards::Unit(place) => Some(place),
            Guards::Active => None,
        };
        let slack = self.slack(ctx);
        if slack < 0 {
            let place = self.terms.len() + open.unwrap_or(self.unless.len());
            let reason = ctx.deferred_reason(place as u64);
            return match open {
                Some(open) => self.unless[open].require(ctx, reason),
                None => Err(ctx.declare_conflict(reason)),
            };
        }
        if open.is_some() {
            return Ok(());
        }
        for (place, term) in self.terms.iter().take_while(|term| term.reach > slack).enumerate() {
            self.account.meter.charge(NANOS_PER_TERM);
            let (least, most) = term.view.bounds(ctx);
            if (most - least) * term.weight > slack {
                let is_lazy = term.reach / term.weight >= MOST_EAGER_VALUES;
                let cost = if is_lazy { NANOS_PER_LAZY_BOUND } else { NANOS_PER_BOUND };
                self.account.meter.charge(cost);
                let reason = ctx.deferred_reason(place as u64);
                term.view.tighten_max(ctx, least + slack / term.weight, reason)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, ctx: &mut E::ExplanationContext<'_>, _: Bool, place: u64) -> Vec<Bool> {
        let (explained, slack) = (place as usize, self.slack(ctx));
        self.account.meter.charge(NANOS_PER_BOUND + 3 * NANOS_PER_TERM * self.terms.len() as u64);
        // How much lower the other terms could be, with the same conclusion.
        let mut spare = match self.terms.get(explained) {
            Some(term) => term.weight - 1 - slack.rem_euclid(term.weight),
            None => -slack - 1,
        };
        let mut reason = Vec::new();
        // The small terms come first, so that as many as possible are left out.
        for (place, term) in self.terms.iter().enumerate().rev() {
            let least = term.view.min(ctx);
            if place == explained || least == term.floor {
                continue;
            }
            let relief = (spare / term.weight).min(least - term.floor);
            spare -= relief * term.weight;
            if relief == 0 {
                reason.push(term.view.min_lit(ctx));
            } else if least - relief > term.floor {
                // A weaker bound follows through clauses, so it may not have been set yet.
                let (weaker, _) =
                    term.view.lit_relaxed(ctx, IntLitMeaning::GreaterEq(least - relief));
                let is_set = weaker.val(ctx) == Some(true);
                reason.push(if is_set { weaker } else { term.view.min_lit(ctx) });
            }
        }
        for (place, &lit) in self.unless.iter().enumerate() {
            if self.terms.len() + place != explained {
                reason.push(!lit);
            }
        }
        reason
    }
}
