//! Lists the solutions of a model, by forbidding each one that is found.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::selection::setups;
use super::{Listener, checked, solve};
use crate::backends::Reply;
use crate::flat::flatten;
use crate::flat::{Flat, Linear, Lit, Row, Var};
use crate::model::error::{Result, SolveError};
use crate::model::{self, Assignment, Domain, Model, Rational};
use crate::tactics::Context;
use crate::tactics::Options;
use crate::tactics::Stats;
use crate::tactics::strategies::{Dialogue, Session};

/// Gives `each` one solution for each combination of values of `distinct`, for as long as it asks
/// for more. The model must have no objective. Says whether that was all of them.
pub fn enumerate(
    model: &Model,
    distinct: &[model::Var],
    options: Options,
    stats: &mut Stats,
    each: &mut dyn FnMut(&Assignment) -> bool,
) -> Result<bool> {
    let deadline = options.deadline();
    let Some(first) = solve(model, options, stats, Listener::default())? else { return Ok(true) };
    if !each(&first) {
        return Ok(false);
    }
    // Presolve keeps some solution, but not every one.
    let (flat, shared) = (flatten(model)?, RefCell::new(std::mem::take(stats)));
    let options = options.presolve(false);
    let context = Context { deadline, ..Context::new(options, &shared) };
    let distinct: Vec<Var> = distinct.iter().map(|var| Var(var.index())).collect();
    let mut outcome = Err(SolveError::Refused("no solver takes the model".into()));
    // The SAT solver, if it takes the model, is the quickest at one solution after another.
    for setup in setups(&flat, &context).into_iter().rev() {
        let mut session = Session::new(setup);
        match session.ready(&flat, &mut context.budget(u64::MAX), &context) {
            Ok(Some(dialogue)) => {
                let mut lister =
                    Lister { flat: &flat, dialogue, context, differences: BTreeMap::new() };
                outcome = lister.list(model, &distinct, first, each);
                break;
            }
            Ok(None) => {}
            Err(refusal) => outcome = Err(refusal),
        }
    }
    *stats = shared.take();
    outcome
}

struct Lister<'a> {
    flat: &'a Flat,
    dialogue: &'a mut Dialogue,
    context: Context<'a>,
    /// For a variable and a value, the literals that put it below and above.
    differences: BTreeMap<(Var, Rational), Vec<Lit>>,
}

impl Lister<'_> {
    fn list(
        &mut self,
        model: &Model,
        distinct: &[Var],
        mut last: Assignment,
        each: &mut dyn FnMut(&Assignment) -> bool,
    ) -> Result<bool> {
        loop {
            let mut ways = Vec::new();
            for &var in distinct {
                ways.extend(self.differ(var, &last.values[var.0])?);
            }
            self.dialogue.add(&Row::clause(ways), &self.context)?;
            let budget = &mut self.context.budget(u64::MAX);
            let reply = if budget.is_spent() {
                Reply::Undecided
            } else {
                self.dialogue.solve(&[], budget, &self.context)?
            };
            match reply {
                Reply::Found(values) => last = checked(model, values)?,
                Reply::Refuted(_) => return Ok(true),
                Reply::Undecided => {
                    return Err(SolveError::TimedOut { best: Some(last), bound: None });
                }
            }
            if !each(&last) {
                return Ok(false);
            }
        }
    }

    /// Literals that each keep `var` from being `value`.
    fn differ(&mut self, var: Var, value: &Rational) -> Result<Vec<Lit>> {
        if self.flat.domains[var.0] == Domain::BOOLEAN {
            return Ok(vec![Lit { var, positive: *value == Rational::ZERO }]);
        }
        if let Some(known) = self.differences.get(&(var, value.clone())) {
            return Ok(known.clone());
        }
        let mut lits = Vec::new();
        for (sum, limit) in
            [(Linear::from(var), value.clone()), (Linear::from(var).negated(), -value)]
        {
            lits.push(self.dialogue.guard(self.flat.cap(&sum, &limit, true)?, &self.context)?);
        }
        self.differences.insert((var, value.clone()), lits.clone());
        Ok(lits)
    }
}
