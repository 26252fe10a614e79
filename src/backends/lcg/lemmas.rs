//! Propagates the inequalities that someone else derives during the search, as a linear relaxation
//! does: Achterberg, "Conflict analysis in mixed integer programming" (2007).
//!
//! Each inequality holds for every solution. If the present bounds break it, or leave it too little
//! slack for some term to rise, the bounds that it rests on are the explanation.

use std::cell::RefCell;
use std::fmt::Debug;
use std::rc::Rc;

use huub::actions::{InitActions, IntInitActions, IntInspectionActions, IntPropCond};
use huub::actions::{IntPropagationActions, PostingActions, PropagationActions, ReasoningEngine};
use huub::constraints::{IntSolverActions, Propagator};
use itertools::Itertools;

use super::domains::check_sums;
use super::meter::{Account, Priority};
use super::{Bool, Int, Lcg};
use crate::flat::{Linear, Var};
use crate::model::error::SolveError;

const NANOS_PER_NUMBER: u64 = 15;
/// To shorten the explanation of a narrowing, the slack may grow by one part in this many.
const SLACK_PER_SPARE: i128 = 16;

/// A number that a [`Prover`] reasons about.
#[derive(Clone, Copy)]
pub enum Watched {
    Variable(Var),
    /// 1 if the variable has the value, and else 0.
    Equals(Var, i128),
}

/// `Σ weight · number ≤ limit`, each number by its place.
pub struct Lemma {
    pub terms: Vec<(usize, i128)>,
    pub limit: i128,
}

pub trait Prover: Debug {
    /// A lemma that is tight within the `bounds`, and the work that it took. The numbers are the
    /// watched ones, and last the greatest value that the objective's terms may have.
    fn prove(&mut self, bounds: &[(i64, i64)]) -> (Option<Lemma>, u64);
}

impl Lcg {
    /// Has `prover` asked whenever all else has been propagated.
    pub fn consult(
        &mut self,
        prover: impl Prover + 'static,
        watched: &[Watched],
        goal: &Linear,
    ) -> Result<(), SolveError> {
        check_sums([goal], &self.domains)?;
        if self.refuted {
            return Ok(());
        }
        let view = |watched: &Watched| match *watched {
            Watched::Variable(var) => self.views[var.0],
            Watched::Equals(var, value) => self.equals(var, value).into(),
        };
        let mut views = watched.iter().map(view).collect_vec();
        views.push(-self.room(goal));
        self.observe(&[self.truth.into()]);
        self.solver.add_propagator(Box::new(Lemmas {
            truth: self.truth,
            widest: views.iter().map(|view| view.bounds(&self.solver)).collect(),
            account: Account::new(&self.meter, views.len()),
            prover: Rc::new(RefCell::new(prover)),
            views,
        }));
        Ok(())
    }
}

#[derive(Clone, Debug)]
struct Lemmas {
    views: Vec<Int>,
    /// Their bounds before any decision.
    widest: Vec<(i64, i64)>,
    /// It is in every reason, as huub takes an empty one only before the first decision.
    truth: Bool,
    prover: Rc<RefCell<dyn Prover>>,
    account: Account,
}

impl Lemmas {
    /// The slack of `lemma`, and the terms whose bounds leave it so little. Nothing, on overflow.
    fn premises(&self, lemma: &Lemma, bounds: &[(i64, i64)]) -> Option<(i128, Vec<(usize, i128)>)> {
        let (mut slack, mut risen) = (lemma.limit, Vec::new());
        for &(place, weight) in &lemma.terms {
            let least =
                |(lo, hi): (i64, i64)| weight.checked_mul(if weight > 0 { lo } else { hi }.into());
            slack = slack.checked_sub(least(bounds[place])?)?;
            let rise = least(bounds[place])?.checked_sub(least(self.widest[place])?)?;
            risen.extend((rise > 0).then_some((rise, place, weight)));
        }
        let mut spare = if slack < 0 { -(slack + 1) } else { slack / SLACK_PER_SPARE };
        let mut premises = Vec::new();
        for (rise, place, weight) in risen.into_iter().sorted_unstable() {
            if rise <= spare {
                (spare, slack) = (spare - rise, slack.checked_add(rise)?);
            } else {
                premises.push((place, weight));
            }
        }
        Some((slack, premises))
    }

    /// The view of a term, turned so that its weight is positive.
    fn rising(&self, (place, weight): (usize, i128)) -> Int {
        if weight > 0 { self.views[place] } else { -self.views[place] }
    }
}

impl<E: ReasoningEngine<Atom = Bool>> Propagator<E> for Lemmas
where
    Int: IntSolverActions<E>,
{
    fn initialize(&mut self, ctx: &mut E::InitializationContext<'_>) {
        Priority::Lowest.set(ctx);
        ctx.enqueue_now(true);
        for view in &self.views {
            view.enqueue_when(ctx, IntPropCond::Bounds);
        }
    }

    fn propagate(&mut self, ctx: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        // The other propagators enforce the model, so this one may always do nothing.
        if self.account.meter.is_spent() {
            return Ok(());
        }
        let bounds = self.views.iter().map(|view| view.bounds(ctx)).collect_vec();
        let (lemma, work) = self.prover.borrow_mut().prove(&bounds);
        self.account.meter.charge_work(work);
        self.account.pay(NANOS_PER_NUMBER * bounds.len() as u64, ctx)?;
        let Some(lemma) = lemma else { return Ok(()) };
        let Some((slack, premises)) = self.premises(&lemma, &bounds) else { return Ok(()) };
        let reason = premises.into_iter().map(|term| self.rising(term).min_lit(ctx));
        let reason = reason.chain([self.truth]).collect_vec();
        if slack < 0 {
            return Err(ctx.declare_conflict(reason));
        }
        for &(place, weight) in lemma.terms.iter().filter(|term| term.0 + 1 < bounds.len()) {
            let (lo, hi) = bounds[place];
            let room = slack / weight.saturating_abs();
            if room < i128::from(hi - lo) {
                self.account.meter.charge(NANOS_PER_NUMBER * reason.len() as u64);
                let least = if weight > 0 { lo } else { -hi };
                self.rising((place, weight)).tighten_max(ctx, least + room as i64, &reason[..])?;
            }
        }
        Ok(())
    }
}
