//! Optimises each objective in turn, on each independent part of a flat model.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::budget::budgeted_cost;
use super::components::{Component, components};
use super::selection::Portfolio;
use super::turns::take_turns;
use crate::flat::{Flat, Linear, Values, Var};
use crate::model::error::{Result, SolveError};
use crate::model::{Domain, Rational};
use crate::propagation::Propagator;
use crate::tactics::Context;
use crate::tactics::ObjectiveBounds;

/// Steps shorter than this are reported only once in a while.
const BRIEF_WORK: u64 = 10_000;
const BETWEEN_REPORTS: Duration = Duration::from_millis(10);

/// What is known of the whole model.
pub struct Progress<'a> {
    /// The objective that is being worked on.
    pub objective: usize,
    pub bound: Option<Rational>,
    pub best: Option<Rational>,
    /// Puts the best solution together.
    pub values: &'a dyn Fn() -> Option<Values>,
}

struct Part {
    /// It holds only the objective that is being worked on, or a budget, and rows that keep the earlier ones.
    flat: Flat,
    vars: Vec<Var>,
    objectives: Vec<Linear>,
    best: Option<Values>,
    /// The objective of which `best` is the proved optimum.
    settled: Option<usize>,
    portfolio: Option<Portfolio>,
}

pub struct Engine<'a> {
    parts: Vec<Part>,
    variables: usize,
    objectives: usize,
    context: Context<'a>,
    report: &'a dyn Fn(Progress),
    last_report: Cell<Instant>,
    /// The size of the largest part that took any work, and the tactic that settled it.
    hardest: Option<(usize, String)>,
}

impl<'a> Engine<'a> {
    pub fn new(flat: Flat, context: Context<'a>, report: &'a dyn Fn(Progress)) -> Self {
        let (variables, objectives) = (flat.domains.len(), flat.objectives.len());
        let parts = if context.options.uses("components") && !context.options.solver_decides() {
            components(flat)
        } else {
            vec![Component::entire(flat)]
        };
        let part = |Component { mut flat, vars }| {
            let objectives = std::mem::take(&mut flat.objectives);
            Part { flat, vars, objectives, best: None, settled: None, portfolio: None }
        };
        let parts = parts.into_iter().map(part).collect();
        Self {
            parts,
            variables,
            objectives,
            context,
            report,
            last_report: Instant::now().into(),
            hardest: None,
        }
    }

    /// The lexicographic optimum, or nothing if there is no solution. With `early`, or an open range,
    /// every part gets some solution before any part gets its best.
    pub fn optimum(mut self, early: bool) -> Result<Option<Values>> {
        let has_open_range = self.parts.iter().any(|part| self.may_close_ranges(part));
        let any_first = self.objectives == 0 || (early && self.parts.len() > 1) || has_open_range;
        let stages = any_first.then_some(None).into_iter().chain((0..self.objectives).map(Some));
        let mut feasible = true;
        for (stage, part) in itertools::iproduct!(stages, 0..self.parts.len()) {
            feasible = feasible && self.settle(part, stage)?;
        }
        let closer = self.hardest.take().map_or("presolve".into(), |hardest| hardest.1);
        self.context.stats().settle(closer);
        Ok(self.assemble(|index| self.parts[index].best.as_ref()).filter(|_| feasible))
    }

    /// Whether a first solution might give the part the finite domains that most tactics need.
    fn may_close_ranges(&self, part: &Part) -> bool {
        let (options, flat) = (self.context.options, &part.flat);
        options.uses("bounds")
            && !options.solver_decides()
            && !flat.is_finite()
            && !flat.has_reals()
    }

    /// Gives a part's model the objective to work on, and the ranges that its solution so far leaves.
    fn aim_at(&mut self, index: usize, objective: Option<usize>) {
        let (options, closes_ranges) =
            (self.context.options, self.may_close_ranges(&self.parts[index]));
        let part = &mut self.parts[index];
        part.flat.objectives = Vec::from_iter(objective.map(|at| part.objectives[at].clone()));
        if self.objectives == 0 && options.uses("budget") && !options.solver_decides() {
            part.flat.objectives.extend(budgeted_cost(&part.flat));
        }
        if closes_ranges
            && let Some(domains) =
                part.best.as_ref().and_then(|best| closed_ranges(&part.flat, best))
        {
            (part.flat.domains, part.portfolio) = (domains, None);
        }
    }

    /// Makes a part's solution optimal for one objective. Says whether it has a solution.
    fn settle(&mut self, index: usize, objective: Option<usize>) -> Result<bool> {
        let last = objective.map_or(0, |objective| objective + 1) == self.objectives;
        self.aim_at(index, objective);
        let part = &mut self.parts[index];
        let (mut portfolio, incumbent) = (part.portfolio.take(), part.best.take());

        let flat = &self.parts[index].flat;
        let mut bounds = match objective {
            Some(_) => ObjectiveBounds::new(flat),
            None => ObjectiveBounds::until_any_solution(flat),
        };
        incumbent.or(flat.domains.is_empty().then(Vec::new)).map(|values| bounds.offer(values));
        let mut closer = None;
        if !bounds.is_closed() {
            let before_step = |bounds: &ObjectiveBounds, work| {
                if work >= BRIEF_WORK || self.last_report.get().elapsed() >= BETWEEN_REPORTS {
                    self.report(index, objective, bounds);
                }
            };
            let context = Context { before_step: &before_step, ..self.context };
            let portfolio = portfolio.get_or_insert_with(|| Portfolio::new(flat, &context));
            let outcome =
                take_turns(portfolio.subsolvers(&bounds, last, context), &mut bounds, &context);
            if matches!(outcome, Err(SolveError::TimedOut { .. })) {
                self.report(index, objective, &bounds);
            }
            closer = Some((flat.size(), outcome?));
        }
        if self.context.options.solver_decides() && bounds.rests_on_domains() {
            let portfolio = portfolio.get_or_insert_with(|| Portfolio::new(flat, &self.context));
            portfolio.refute_better(&bounds, &self.context)?;
        }
        let kept = bounds.best_value().filter(|_| !last && !bounds.objective().terms.is_empty());
        let kept = kept.map(|value| flat.cap(bounds.objective(), value, false)).transpose()?;
        let best = bounds.into_best();

        let size = |entry: &Option<(usize, String)>| entry.as_ref().map(|(size, _)| *size);
        if size(&closer) >= size(&self.hardest) {
            self.hardest = closer;
        }
        let part = &mut self.parts[index];
        part.flat.rows.extend(kept);
        if let (Some(best), Some([(var, _)])) =
            (&best, part.flat.objectives.first().map(|sum| &sum.terms[..]))
        {
            pin(&mut part.flat.domains[var.0], &best[var.0]);
        }
        (part.best, part.settled) = (best, objective);
        part.portfolio = portfolio.filter(|_| !last && objective.is_some());
        Ok(part.best.is_some())
    }

    /// `bounds` is about the part numbered `current`.
    fn report(&self, current: usize, stage: Option<usize>, bounds: &ObjectiveBounds) {
        let objective = stage.unwrap_or(0);
        let best_of = |index: usize| {
            if index == current { bounds.best() } else { self.parts[index].best.as_ref() }
        };
        let value = |index: usize| {
            Some(self.parts[index].objectives.get(objective)?.value(best_of(index)?))
        };
        let bound = |(index, part): (usize, &Part)| match stage {
            Some(_) if index == current => bounds.bound().cloned(),
            Some(_) if part.settled == stage => value(index),
            _ => part.flat.least(part.objectives.get(objective)?),
        };
        (self.report)(Progress {
            objective,
            bound: self.parts.iter().enumerate().map(bound).sum(),
            best: (0..self.parts.len()).map(value).sum(),
            values: &|| self.assemble(best_of),
        });
        self.last_report.set(Instant::now());
    }

    fn assemble<'v>(&self, values_of: impl Fn(usize) -> Option<&'v Values>) -> Option<Values> {
        let mut whole = vec![Rational::ZERO; self.variables];
        for (index, part) in self.parts.iter().enumerate() {
            for (var, value) in part.vars.iter().zip(values_of(index)?) {
                whole[var.0] = value.clone();
            }
        }
        Some(whole)
    }
}

/// The domains of the solutions that are as good as `best`, if propagation makes them all finite.
fn closed_ranges(flat: &Flat, best: &Values) -> Option<Vec<Domain>> {
    let objective = flat.objectives.first()?;
    let cap = objective.value(best).to_integer()?.checked_sub(objective.constant);
    let domains = Propagator::domains_within(flat, objective, cap).ok()?;
    domains.iter().all(|domain| domain.finite().is_some()).then_some(domains)
}

/// Shows tactics that read no rows that an objective's only variable is settled. A Boolean keeps
/// its domain, as a literal must.
fn pin(domain: &mut Domain, value: &Rational) {
    if let Some(value) = value.to_integer().filter(|_| !domain.real && *domain != Domain::BOOLEAN) {
        *domain = Domain::integers(value, value);
    }
}
