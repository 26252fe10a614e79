//! Iterative bounding: asks a solver for solutions within limits, until the bounds meet.

use super::session::Session;
use super::stride::{Limit, Stride};
use crate::backends::{Backend, Strategy};
use crate::backends::{Cap, Reply};
use crate::flat::Lit;
use crate::model::Domain;
use crate::model::error::Result;
use crate::model::error::rejected;
use crate::propagation::{Conflict, Interval, Propagator};
use crate::tactics::Context;
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};

/// Domains with fewer values in all than this are not worth a new encoding.
const FEW_VALUES: i128 = 2000;
/// With more than this, the new encoding would be in binary digits again.
const MOST_VALUES: i128 = 300_000;

pub struct Bounding<'a> {
    session: &'a mut Session,
    context: Context<'a>,
    stride: Stride,
    /// The solver's own optimiser has yet to be asked. Its word is never taken: the bounds meet
    /// only on a refuted limit.
    optimize: bool,
    /// No objective follows, so "better than the best" can be required for good.
    last: bool,
    /// The limit that the last turn left undecided, with what switches it on.
    pending: Option<(Limit, Option<Lit>)>,
    /// The cutoff whose effect on the domains is known.
    narrowed_for: Option<i128>,
}

impl<'a> Bounding<'a> {
    pub fn new(
        session: &'a mut Session,
        strategy: Option<Strategy>,
        last: bool,
        context: Context<'a>,
    ) -> Self {
        let (stride, optimize) = (Stride::new(strategy), strategy == Some(Strategy::Optimize));
        Self { session, context, stride, optimize, last, pending: None, narrowed_for: None }
    }

    pub fn session(&mut self) -> &mut Session {
        self.session
    }

    /// Forgets the solver, so that a later turn opens a new one.
    pub fn start_afresh(&mut self) {
        *self.session = Session::new(self.session.setup);
        self.pending = None;
    }

    /// Clauses grow with the domains, so it pays to encode again once the best solution has cut
    /// those by half, as a good schedule cuts a generous horizon.
    fn narrow(&mut self, bounds: &mut ObjectiveBounds) {
        let (flat, cutoff) = (bounds.flat(), bounds.cutoff());
        let values = count_values(self.session.domains(flat));
        let suits = self.last && self.session.setup.backend == Backend::Cnf && values > FEW_VALUES;
        if !suits || !self.context.options.uses("bounds") || self.narrowed_for == cutoff {
            return;
        }
        self.narrowed_for = cutoff;
        match Propagator::domains_within(flat, bounds.objective(), bounds.cutoff_of_terms()) {
            Ok(domains) if count_values(&domains) <= MOST_VALUES.min(values / 2) => {
                self.session.restart(domains);
                self.pending = None;
            }
            Err(Conflict) if !self.context.options.solver_decides() => bounds.exhaust(),
            _ => {}
        }
    }
}

/// How many literals an order encoding would add to one for each variable.
fn count_values(domains: &[Domain]) -> i128 {
    let extra = domains.iter().map(|&domain| (Interval::from(domain).span() - 1).max(0));
    extra.fold(0, i128::saturating_add)
}

impl Tactic for Bounding<'_> {
    fn name(&self) -> String {
        self.session.name()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        if work >= 4 * bounds.flat().size() as u64 {
            self.narrow(bounds);
        }
        if bounds.is_closed() {
            return Ok(Outlook::Promising);
        }
        let (context, flat) = (&self.context, bounds.flat());
        let budget = &mut context.budget(work);
        let Some(dialogue) = self.session.ready(flat, budget, context)? else {
            return Ok(Outlook::Promising);
        };
        if self.pending.is_some() {
            self.stride.stall();
        }
        self.pending.take_if(|(limit, _)| !self.stride.persists_with(limit, bounds));
        while !bounds.is_closed() && !budget.is_spent() {
            (context.before_step)(bounds, work);
            // An optimiser says nothing until it ends, and may never end if the objective does not.
            let optimize = self.optimize && bounds.best().and(bounds.bound()).is_some();
            let reply = if bounds.best().is_none() {
                dialogue.solve(&[], budget, context)?
            } else if optimize {
                dialogue.optimize(bounds.objective(), budget, context)?
            } else {
                if self.pending.is_none() {
                    let limit = self.stride.next_limit(bounds)?;
                    let Limit { ref value, strict } = limit;
                    let switch = (!(strict && self.last)).then(|| dialogue.switch());
                    let cap = Cap { sum: bounds.objective(), value, strict };
                    dialogue.cap(cap, switch, flat, context)?;
                    self.pending = Some((limit, switch));
                }
                let switch = self.pending.as_ref().and_then(|(_, switch)| *switch);
                dialogue.solve(switch.as_slice(), budget, context)?
            };
            match reply {
                Reply::Undecided => break,
                Reply::Found(values) if optimize => {
                    bounds.offer(values);
                    self.optimize = false;
                    self.stride = Stride::new(Some(Strategy::Optimize));
                }
                Reply::Refuted(_) if optimize => self.optimize = false,
                Reply::Found(values) => {
                    self.pending = None;
                    if !bounds.offer(values) {
                        return Err(rejected("it breaks a constraint or a bound"));
                    }
                }
                Reply::Refuted(_) => match self.pending.take() {
                    Some((Limit { value, strict: false }, _)) => bounds.raise_above(value),
                    _ => bounds.exhaust(),
                },
            }
        }
        Ok(Outlook::Promising)
    }
}
