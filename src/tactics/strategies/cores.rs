//! Core-guided optimisation, by OLL (Morgado, Dodaro and Marques-Silva, "Core-guided MaxSAT with soft
//! cardinality constraints", 2014).
//!
//! Every term of the objective is assumed to be at its best. Each core, a conflict among those
//! assumptions, raises the bound, and is replaced by assumptions about how many of them fail.

use itertools::Itertools;

use super::session::{Dialogue, Session};
use super::soft_literals::{SoftLiterals, with_digits};
use crate::backends::{Budget, Reply, Setup};
use crate::flat::{Flat, Lit};
use crate::model::error::Result;
use crate::model::error::rejected;
use crate::tactics::Context;
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};

/// Up to this size, each literal of a core is tried without.
const LARGEST_MINIMISED: usize = 40;
const WORK_TO_DROP_ONE: u64 = 3000;

pub struct Cores<'a> {
    session: Session,
    context: Context<'a>,
    /// The model with the wide terms of its objective in binary digits, if it has any.
    in_digits: Option<Flat>,
    softs: Option<SoftLiterals>,
}

impl<'a> Cores<'a> {
    pub fn new(setup: Setup, context: Context<'a>) -> Self {
        Self { session: Session::for_cores(setup), context, in_digits: None, softs: None }
    }

    /// Whether the objective is over integers that each have a best value.
    pub fn suit(bounds: &ObjectiveBounds) -> bool {
        bounds.step().is_some() && bounds.objective().range(&bounds.flat().domains).lo.is_some()
    }
}

impl Tactic for Cores<'_> {
    fn name(&self) -> String {
        format!("cores of {}", self.session.name())
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        let (context, pauses) = (&self.context, self.session.setup.solver.abilities().pauses);
        let budget = &mut context.budget(work);
        if self.softs.is_none() && self.in_digits.is_none() {
            if work < bounds.flat().size() as u64 {
                return Ok(Outlook::Promising);
            }
            self.in_digits = with_digits(bounds.flat(), self.session.setup.backend)?;
        }
        let flat = self.in_digits.as_ref().unwrap_or(bounds.flat());
        let Some(dialogue) = self.session.ready(flat, budget, context)? else {
            return Ok(Outlook::Promising);
        };
        let softs = match &mut self.softs {
            Some(softs) => softs,
            unmade => unmade.insert(SoftLiterals::new(flat, dialogue, context)?),
        };
        while !bounds.is_closed() && !budget.is_spent() {
            (context.before_step)(bounds, work);
            if let Some(cutoff) = bounds.cutoff() {
                softs.harden(cutoff, dialogue, context)?;
            }
            let assumed = if bounds.best().is_some() { softs.assumed() } else { Vec::new() };
            match dialogue.solve(&assumed, budget, context)? {
                Reply::Undecided => break,
                Reply::Refuted(core) => {
                    let core =
                        if pauses { minimised(core, dialogue, budget, context)? } else { core };
                    if core.is_empty() {
                        bounds.exhaust();
                    } else {
                        softs.pay_for(&core, dialogue, context)?;
                        bounds.raise(softs.bound.into());
                    }
                }
                Reply::Found(mut values) => {
                    let is_first = bounds.best().is_none();
                    values.truncate(bounds.flat().domains.len());
                    let progress = match bounds.offer(values) {
                        better if is_first || bounds.is_closed() => better,
                        _ => softs.widen(dialogue, context)?,
                    };
                    if !progress {
                        return Err(rejected("it breaks a constraint or an assumption"));
                    }
                }
            }
        }
        Ok(Outlook::Promising)
    }
}

/// Drops the literals that the conflict is quickly seen not to need.
fn minimised(
    mut core: Vec<Lit>,
    dialogue: &mut Dialogue,
    budget: &mut Budget,
    context: &Context,
) -> Result<Vec<Lit>> {
    let mut refute = |assumed: &[Lit]| {
        let mut brief = Budget { work: Some(WORK_TO_DROP_ONE), ..*budget };
        let reply = dialogue.solve(assumed, &mut brief, context)?;
        budget.charge(WORK_TO_DROP_ONE - brief.work.unwrap_or(0));
        Ok(if let Reply::Refuted(smaller) = reply { Some(smaller) } else { None })
    };
    // Assumed in the opposite order, a core often shrinks by itself.
    while core.len() > 3 {
        match refute(&core.iter().rev().copied().collect_vec())? {
            Some(smaller) if smaller.len() < core.len() => core = smaller,
            _ => break,
        }
    }
    if (4..=LARGEST_MINIMISED).contains(&core.len()) {
        for lit in core.clone().into_iter().rev() {
            let rest = core.iter().copied().filter(|&other| other != lit).collect_vec();
            if rest.len() < core.len() {
                core = refute(&rest)?.unwrap_or(core);
            }
        }
    }
    Ok(core)
}
