//! Lists the solutions of a model that differ in the variables which are shown.
//!
//! Presolve runs the passes that lose no solution. Then a backtracking search and the solvers take
//! turns, each going on from where it stopped. They share the list, and the first of them to run
//! out of solutions has proved it complete.

mod backtracking;
mod blocking;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::selection::setups;
use super::turns::next_base;
use super::verify::checked;
use super::{Listener, solve};
use crate::backends::Budget;
use crate::flat::{Flat, Linear, Values, Var, flatten_until};
use crate::model::error::{Result, SolveError};
use crate::model::{self, Assignment, Model, Rational};
use crate::presolve::{Level, presolve};
use crate::tactics::{Context, Options, Stats};
use backtracking::Backtracking;
use blocking::Blocking;

/// Enough to list the solutions of a small model before any solver is opened.
const SHORTEST_TURN: u64 = 1000;
/// A lister that finds solutions more slowly than another gets one part in so many of a turn.
const SLOWER_BY: u64 = 8;

/// The values of the shown sums, which tell one solution from another.
type Key = Rc<[Rational]>;

/// The solutions so far.
pub struct List<'a> {
    shown: &'a [Linear],
    keys: Vec<Key>,
    known: BTreeSet<Key>,
}

impl<'a> List<'a> {
    pub fn new(shown: &'a [Linear]) -> Self {
        Self { shown, keys: Vec::new(), known: BTreeSet::new() }
    }

    fn key(&self, values: &[Rational]) -> Key {
        self.shown.iter().map(|sum| sum.value(values)).collect()
    }

    /// Whether it is new.
    fn insert(&mut self, key: Key) -> bool {
        let is_new = self.known.insert(key.clone());
        self.keys.extend(is_new.then_some(key));
        is_new
    }
}

/// A way to go through all the solutions.
trait Lister {
    /// It may give a solution that is in the list already.
    fn next(&mut self, list: &List, budget: &mut Budget) -> Result<Listing>;
}

enum Listing {
    Found(Values),
    /// The budget is spent.
    Paused,
    /// Every solution is in the list.
    Complete,
}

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
    // Often one solution is all that is wanted, and every pass and tactic may help to find it.
    let Some(first) = solve(model, options, stats, Listener::default())? else { return Ok(true) };
    if !each(&first) {
        return Ok(false);
    }
    let shared = RefCell::new(std::mem::take(stats));
    let context = Context { deadline, ..Context::new(options, &shared) };
    let outcome = list_the_rest(model, distinct, &first, context, each);
    *stats = shared.take();
    outcome
}

fn list_the_rest(
    model: &Model,
    distinct: &[model::Var],
    first: &Assignment,
    context: Context,
    each: &mut dyn FnMut(&Assignment) -> bool,
) -> Result<bool> {
    let mut flat = flatten_until(model, context.deadline)?;
    // As objectives, the shown variables are rewritten in terms of whatever presolve leaves.
    flat.objectives = distinct.iter().map(|var| Var(var.index()).into()).collect();
    let mut postsolve = None;
    if context.options.presolve {
        let settings = context.options.presolve_settings(Level::Equivalent, context.deadline);
        let presolved = context.timed(|stats| &mut stats.presolve, || presolve(flat, &settings));
        let lost = || SolveError::Failed("presolve lost a solution".into());
        (flat, postsolve) = (presolved.flat.ok_or_else(lost)?, Some(presolved.postsolve));
    }
    let shown = std::mem::take(&mut flat.objectives);
    let mut list = List::new(&shown);
    list.insert(distinct.iter().map(|var| first.values[var.index()].clone()).collect());
    complete(&flat, list, context, &mut |mut values| {
        if let Some(postsolve) = &postsolve {
            values = postsolve.restore(&values);
        }
        Ok(each(&checked(model, values)?))
    })
}

/// Gives `each` the solutions that `list` lacks, for as long as it asks for more. Says whether that
/// was all of them.
pub fn complete(
    flat: &Flat,
    mut list: List,
    context: Context,
    each: &mut dyn FnMut(Values) -> Result<bool>,
) -> Result<bool> {
    let mut listers = listers(flat, list.shown, context);
    let mut failure = SolveError::Refused("no solver takes the model".into());
    let (mut work, mut fastest) = (flat.size() as u64 + SHORTEST_TURN, None);
    while !listers.is_empty() {
        let is_alone = listers.len() == 1;
        // For each lister, how many new solutions it would have found in a whole turn.
        let mut rates = Vec::new();
        while let Some(lister) = listers.get_mut(rates.len()) {
            let parts = if fastest.is_some_and(|at| at != rates.len()) { SLOWER_BY } else { 1 };
            let mut budget = context.budget(if is_alone { u64::MAX } else { work / parts });
            let listed_before = list.keys.len();
            let ending = loop {
                if budget.is_spent() {
                    break Ok(());
                }
                match lister.next(&list, &mut budget) {
                    Ok(Listing::Found(values)) => {
                        if list.insert(list.key(&values)) && !each(values)? {
                            return Ok(false);
                        }
                    }
                    Ok(Listing::Complete) => return Ok(true),
                    Ok(Listing::Paused) => break Ok(()),
                    Err(error) => break Err(error),
                }
            };
            match ending {
                Ok(()) => rates.push(parts * (list.keys.len() - listed_before) as u64),
                Err(error) => {
                    listers.remove(rates.len());
                    failure = error;
                }
            }
        }
        if context.is_late() {
            return Err(SolveError::TimedOut { best: None, bound: None });
        }
        fastest = (0..rates.len()).filter(|&at| rates[at] > 0).max_by_key(|&at| rates[at]);
        work = next_base(work);
    }
    Err(failure)
}

fn listers<'a>(
    flat: &'a Flat,
    shown: &'a [Linear],
    context: Context<'a>,
) -> Vec<Box<dyn Lister + 'a>> {
    let mut listers: Vec<Box<dyn Lister>> = Vec::new();
    if context.options.presolve
        && !context.options.solver_decides()
        && let Some(search) = Backtracking::new(flat, shown)
    {
        listers.push(Box::new(search));
    }
    for setup in setups(flat, &context) {
        listers.push(Box::new(Blocking::new(flat, setup, context)));
    }
    listers
}
