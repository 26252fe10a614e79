//! Sequencing on one machine, by dynamic programming with decremental state-space relaxation (Righini
//! and Salani, "New dynamic programming algorithms for the resource constrained elementary shortest
//! path problem", 2008).
//!
//! It suits tasks of which no two may overlap. Each may be optional, have a window, and cost more
//! the later it starts, and each pair's order may have a gap and a price of its own. The search
//! remembers only whether it has done the *critical* jobs, at first those that must be done, so its
//! best sequence is a bound. If that repeats a job, the job becomes critical, and the search runs
//! again.

mod dominance;
mod jobs;
mod labels;
mod machine;
mod orders;
mod solution;
mod structure;
#[cfg(test)]
mod tests;

use crate::flat::{Flat, Linear};
use crate::model::error::Result;
use crate::propagation::{Enumerator, Interval, TICKS_PER_WORK};
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};
use jobs::{Job, MOST_STARTS, Pricer};
use labels::LabelSearch;
use machine::Machine;
use orders::{Orders, orders};
use solution::solution;
use structure::Structure;

/// This many looks at a job take about a microsecond.
const STEPS_PER_WORK: u64 = 200;
/// Times and weights stay within this, so that no sum of them overflows.
const LARGEST: i128 = 1 << 60;

pub struct Sequencing<'a> {
    flat: &'a Flat,
    search: Option<Search<'a>>,
    granted: u64,
}

struct Search<'a> {
    flat: &'a Flat,
    structure: Structure<'a>,
    enumerator: Enumerator<'a>,
    /// The objective's terms that each task decides, and the least that the rest can be.
    prices: Vec<Linear>,
    least_of_the_rest: i128,
    stage: Stage,
    /// Those spent on dominance, and on the searches that are over.
    steps: u64,
}

enum Stage {
    Pricing(Vec<Job>, Orders),
    Searching(Box<Machine>, LabelSearch),
}

impl<'a> Sequencing<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        Self { flat, search: None, granted: 0 }
    }
}

impl Tactic for Sequencing<'_> {
    fn name(&self) -> String {
        "sequencing".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        if self.search.is_none() {
            self.search = Search::new(self.flat, bounds.objective());
        }
        let Some(search) = &mut self.search else { return Ok(Outlook::Spent) };
        self.granted = self.granted.saturating_add(work);
        while search.work() < self.granted {
            if search.step(bounds).is_none() {
                self.search = None;
                return Ok(Outlook::Spent);
            }
        }
        Ok(match &search.stage {
            _ if !search.structure.agents.cover_everything => Outlook::Doubtful,
            // Each critical job may double the labels.
            Stage::Searching(_, labels) if labels.critical != 0 => Outlook::Promising,
            _ => Outlook::Confident,
        })
    }
}

impl<'a> Search<'a> {
    /// Nothing unless there are tasks, which bear on the objective or are all there is.
    fn new(flat: &'a Flat, objective: &Linear) -> Option<Self> {
        let structure = Structure::of(flat)?;
        let (prices, rest) = structure.agents.prices(objective);
        let windows =
            structure.tasks.iter().map(|task| Interval::from(task.start.range(&flat.domains)));
        let mut sizes = windows
            .map(Interval::magnitude)
            .chain(structure.tasks.iter().map(|task| task.duration))
            .chain(rest.terms.iter().map(|term| term.1.abs()));
        if sizes.any(|size| size > LARGEST) {
            return None;
        }
        let orders = orders(flat, &structure, &rest)?;
        let is_priced = prices.iter().any(|price| !price.terms.is_empty())
            || orders.iter().flatten().flatten().any(|order| order.penalty > 0);
        if !is_priced && !structure.agents.cover_everything {
            return None;
        }
        let least_of_the_rest = rest.end(false, &flat.domains).filter(|it| it.abs() < LARGEST)?;
        let enumerator = Enumerator::new(&flat.domains, &structure.agents.parts).ok()?;
        let stage = Stage::Pricing(Vec::new(), orders);
        Some(Self { flat, structure, enumerator, prices, least_of_the_rest, stage, steps: 0 })
    }

    fn work(&self) -> u64 {
        let under_way =
            if let Stage::Searching(_, labels) = &self.stage { labels.steps } else { 0 };
        self.enumerator.ticks() / TICKS_PER_WORK + (self.steps + under_way) / STEPS_PER_WORK
    }

    /// Prices one task, or extends one label. Nothing at the end.
    fn step(&mut self, bounds: &mut ObjectiveBounds) -> Option<()> {
        let Self { flat, structure, enumerator, prices, least_of_the_rest, stage, steps } = self;
        match stage {
            Stage::Pricing(jobs, _) if jobs.len() < prices.len() => {
                let next = jobs.len();
                let (task, part) = (&structure.tasks[next], &structure.agents.parts[next]);
                let pricer = Pricer { task, part, price: &prices[next], enumerator };
                jobs.push(pricer.job(MOST_STARTS / prices.len() as i128)?);
            }
            Stage::Pricing(jobs, orders) => {
                let window =
                    |task: usize| Interval::from(structure.tasks[task].start.range(&flat.domains));
                let least_gap = |first, second| (window(second) - window(first)).lo;
                let mut machine =
                    Machine::new(std::mem::take(jobs), std::mem::take(orders), least_gap);
                machine.base_cost += *least_of_the_rest;
                *steps += machine.apply_dominance();
                let labels = LabelSearch::new(&machine, machine.mandatory_jobs());
                *stage = Stage::Searching(Box::new(machine), labels);
            }
            Stage::Searching(_, labels) if labels.is_too_large() => return None,
            Stage::Searching(machine, labels) => {
                if labels.extend(machine, bounds.cutoff()) {
                    return Some(());
                }
                let (sequence, cost) = labels.cheapest(machine);
                bounds.raise(cost.into());
                let offenders = machine.offenders(&sequence) & !labels.critical;
                if offenders == 0 {
                    bounds.offer(solution(flat, structure, &machine.with_late_jobs(sequence))?);
                    return None;
                }
                *steps += labels.steps;
                *labels = LabelSearch::new(machine, labels.critical | offenders);
            }
        }
        Some(())
    }
}
