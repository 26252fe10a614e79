//! Bucket elimination (Dechter, "Bucket elimination: a unifying framework for reasoning", 1999).
//!
//! A variable's bucket holds the factors that read it. They are replaced by one table, of their
//! least cost over that variable's values for each choice of the others. When every variable is
//! gone, one number is left, and going back through the tables gives the values that reach it.

mod axes;
mod elimination;
mod factor;
mod plan;
mod recipe;
mod subtrees;
#[cfg(test)]
mod tests;
mod width;

use crate::flat::{Flat, Values};
use crate::model::Rational;
use crate::model::error::Result;
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};
use plan::Plan;
use recipe::{Cost, IMPOSSIBLE};

const NANOS_PER_WORK: u64 = 1000;
/// A small table with many axes ties them together in every later one. So among buckets that take
/// less than this, the order prefers few axes. No one limit suits all models.
const SMALL_NANOS: [u64; 2] = [100_000, 0];
/// It tries the next limit if the best plan has this many times the work of planning. Where one limit
/// gave no plan the next seldom does, so that try waits for as much work.
const WORTH_ANOTHER_PLAN: u64 = 10;
/// Unfinished tables prove nothing, so it waits until it has been given one part in this many of
/// their work. By then the others together have had about as much as all the tables need.
const WAITING_PART: u64 = 4;

#[derive(Default)]
pub struct BucketElimination {
    granted: u64,
    /// What one plan costs.
    planning_work: Option<u64>,
    plans_made: usize,
    /// The quickest of them.
    plan: Option<Plan>,
    /// The tables of the plan's first recipes, and the start of the next.
    finished: Vec<Vec<Cost>>,
    unfinished: Vec<Cost>,
}

impl BucketElimination {
    /// Makes as many plans as its turns have paid for, and says whether no other is wanted.
    fn finish_planning(&mut self, flat: &Flat, price: u64) -> bool {
        let is_slow = |plan: &Plan| plan.nanos / NANOS_PER_WORK > WORTH_ANOTHER_PLAN * price;
        while let Some(&small_nanos) = SMALL_NANOS.get(self.plans_made)
            && self.plan.as_ref().is_none_or(is_slow)
        {
            let prices = if self.plan.is_none() { WORTH_ANOTHER_PLAN } else { 1 };
            if self.granted < price * (1 + prices * self.plans_made as u64) {
                return false;
            }
            self.plans_made += 1;
            let plans = self.plan.take().into_iter().chain(Plan::new(flat, small_nanos));
            self.plan = plans.min_by_key(|plan| plan.nanos);
        }
        true
    }

    /// Says whether they are all full.
    fn fill_tables(&mut self, plan: &Plan, work: u64) -> bool {
        let mut nanos = work.max(1).saturating_mul(NANOS_PER_WORK);
        for recipe in &plan.recipes[self.finished.len()..] {
            let left = recipe.entries() - self.unfinished.len();
            let count = left.min(nanos.div_ceil(recipe.nanos_per_entry) as usize);
            self.unfinished.reserve_exact(left);
            recipe.fill(&mut self.unfinished, count, &self.finished);
            if count < left {
                return false;
            }
            nanos = nanos.saturating_sub(recipe.nanos_per_entry * count as u64);
            self.finished.push(std::mem::take(&mut self.unfinished));
        }
        true
    }
}

impl Tactic for BucketElimination {
    fn name(&self) -> String {
        "bucket-elimination".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        self.planning_work = self.planning_work.or_else(|| Plan::work_to_make(bounds.flat()));
        let Some(planning_work) = self.planning_work else { return Ok(Outlook::Spent) };
        self.granted = self.granted.saturating_add(work);
        if !self.finish_planning(bounds.flat(), planning_work) {
            return Ok(Outlook::Promising);
        }
        let Some(plan) = self.plan.take() else { return Ok(Outlook::Spent) };
        let is_due = self.granted >= plan.nanos / NANOS_PER_WORK / WAITING_PART;
        if !is_due || !self.fill_tables(&plan, work) {
            self.plan = Some(plan);
            return Ok(if is_due { Outlook::Certain } else { Outlook::Promising });
        }
        bounds.settle(best_solution(&plan, &std::mem::take(&mut self.finished)));
        Ok(Outlook::Spent)
    }
}

fn best_solution(plan: &Plan, tables: &[Vec<Cost>]) -> Option<Values> {
    let last = plan.buckets.len() - 1;
    if tables[plan.buckets[last].table][0] == IMPOSSIBLE {
        return None;
    }
    let (mut values, mut waiting) = (vec![Rational::ZERO; last], vec![(last, 0)]);
    while let Some((number, entry)) = waiting.pop() {
        let bucket = &plan.buckets[number];
        let (value, entries_read) = plan.recipes[bucket.table].at(entry, tables).best_value();
        if let Some(var) = bucket.var {
            values[var.0] = i128::from(value).into();
        }
        waiting.extend(bucket.children.iter().copied().zip(entries_read));
    }
    Some(values)
}
