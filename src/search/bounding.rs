//! Iterative bounding: asks a solver for solutions within limits, until the bracket closes.

use super::context::Context;
use super::session::Session;
use super::stride::{Limit, Stride};
use super::{Bracket, Outlook, Tactic, rejected};
use crate::backends::Reply;
use crate::error::Result;
use crate::flat::Lit;
use crate::options::Strategy;

pub struct Bounding<'a> {
    session: &'a mut Session,
    context: Context<'a>,
    stride: Stride,
    /// The solver's own optimiser has yet to be asked. Its word is never taken: the bracket closes
    /// only on a refuted limit.
    optimize: bool,
    /// No objective follows, so "better than the best" can be required for good.
    last: bool,
    /// The limit that the last turn left undecided, with what switches it on.
    pending: Option<(Limit, Option<Lit>)>,
}

impl<'a> Bounding<'a> {
    pub fn new(
        session: &'a mut Session,
        strategy: Option<Strategy>,
        last: bool,
        context: Context<'a>,
    ) -> Self {
        let (stride, optimize) = (Stride::new(strategy), strategy == Some(Strategy::Optimize));
        Self { session, context, stride, optimize, last, pending: None }
    }
}

impl Tactic for Bounding<'_> {
    fn name(&self) -> String {
        self.session.name()
    }

    fn advance(&mut self, bracket: &mut Bracket, work: u64) -> Result<Outlook> {
        let (context, flat) = (&self.context, bracket.flat());
        let budget = &mut context.budget(work);
        let Some(dialogue) = self.session.ready(flat, budget, context)? else {
            return Ok(Outlook::Promising);
        };
        self.pending.take_if(|(limit, _)| !self.stride.persists_with(limit, bracket));
        while !bracket.is_closed() && !budget.is_spent() {
            (context.before_step)(bracket, work);
            // An optimiser says nothing until it ends, and may never end if the objective does not.
            let optimize = self.optimize && bracket.best().and(bracket.bound()).is_some();
            let reply = if bracket.best().is_none() {
                dialogue.solve(&[], budget, context)?
            } else if optimize {
                dialogue.optimize(bracket.objective(), budget, context)?
            } else {
                if self.pending.is_none() {
                    let limit = self.stride.next_limit(bracket)?;
                    let row = flat.cap(bracket.objective(), &limit.value, limit.strict)?;
                    let switch = match limit.strict && self.last {
                        true => dialogue.add(&row, context).map(|()| None)?,
                        false => Some(dialogue.guard(row, context)?),
                    };
                    self.pending = Some((limit, switch));
                }
                let switch = self.pending.as_ref().and_then(|(_, switch)| *switch);
                dialogue.solve(switch.as_slice(), budget, context)?
            };
            match reply {
                Reply::Undecided => break,
                Reply::Found(values) if optimize => {
                    bracket.offer(values);
                    self.optimize = false;
                    self.stride = Stride::new(Some(Strategy::Optimize));
                }
                Reply::Refuted(_) if optimize => self.optimize = false,
                Reply::Found(values) => {
                    self.pending = None;
                    if !bracket.offer(values) {
                        return Err(rejected("it breaks a constraint or a bound"));
                    }
                }
                Reply::Refuted(_) => match self.pending.take() {
                    Some((Limit { value, strict: false }, _)) => bracket.raise_above(value),
                    _ => bracket.exhaust(),
                },
            }
        }
        Ok(Outlook::Promising)
    }
}
