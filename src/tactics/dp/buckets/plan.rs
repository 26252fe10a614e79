//! A plan: every bucket with the recipe for its table, so that the work is known beforehand.

use rustc_hash::FxHashMap;

use super::axes::{self, Axis};
use super::elimination::{Elimination, MOST_ENTRIES};
use super::factor::{Factor, Meaning, factors, over_operands};
use super::recipe::{Check, Lookup, Operand, Recipe};
use super::width::is_thin;
use crate::flat::{Flat, Linear, Var};
use crate::tactics::dp::LONGEST_SHORT_ROW;
use crate::tactics::dp::span::Span;

/// Planning copies the model. A larger one is seldom thin, and would need too much memory for that.
const LARGEST_MODEL: usize = 300_000;
/// Each step copies what is left of the long rows. This bounds the terms that are copied.
const MOST_TERMS_COPIED: usize = 5_000_000;
/// Planning takes about so much work for each number in the model, and a unit for so many copied terms.
const WORK_PER_NUMBER: usize = 2;
const COPIES_PER_WORK: usize = 20;
/// An entry cannot pause, so none may take longer than this.
const MOST_NANOS_PER_ENTRY: u64 = 1_000_000;

#[derive(Default)]
pub struct Plan {
    /// One for each variable, and a last one that adds up what they leave.
    pub buckets: Vec<Bucket>,
    /// One for each different table.
    pub recipes: Vec<Recipe>,
    pub nanos: u64,
}

pub struct Bucket {
    pub var: Option<Var>,
    pub table: usize,
    /// The earlier bucket for each of the recipe's lookups.
    pub children: Vec<usize>,
}

struct Planner<'a> {
    flat: &'a Flat,
    elimination: Elimination<'a>,
    plan: Plan,
    tables: FxHashMap<Recipe, usize>,
    entries: usize,
}

impl Plan {
    /// Nothing if it is plain at a glance that there is no plan.
    pub fn work_to_make(flat: &Flat) -> Option<u64> {
        if flat.size() > LARGEST_MODEL {
            return None;
        }
        let lengths = flat.scopes().map(|scope| scope.len());
        let long = lengths.filter(|&length| length > LONGEST_SHORT_ROW);
        let copied: usize = long.map(|length| length * length / 2).sum();
        let work = WORK_PER_NUMBER * flat.size() + copied / COPIES_PER_WORK;
        (copied <= MOST_TERMS_COPIED && is_thin(flat)).then_some(work as u64)
    }

    /// Nothing if the tables would be too large.
    pub fn new(flat: &Flat, small_nanos: u64) -> Option<Self> {
        let factors = factors(flat)?;
        let short = factors.iter().filter(|factor| factor.vars().count() <= LONGEST_SHORT_ROW);
        let order = Elimination::new(flat, short.cloned()).quickest_first(small_nanos)?;
        let (elimination, (plan, tables)) = (Elimination::new(flat, factors), Default::default());
        let mut planner = Planner { flat, elimination, plan, tables, entries: 0 };
        for var in order {
            let (factors, axes) = planner.elimination.eliminate(var)?;
            planner.add_bucket(Some(var), &factors, &axes)?;
        }
        let leftovers = planner.elimination.leftovers();
        planner.add_bucket(None, &leftovers, &[])?;
        Some(planner.plan)
    }
}

impl Planner<'_> {
    fn add_bucket(&mut self, var: Option<Var>, factors: &[Factor], axes: &[Axis]) -> Option<()> {
        let (recipe, children) = self.recipe(var, factors, axes);
        let table = *self.tables.entry(recipe.clone()).or_insert(self.plan.recipes.len());
        if table == self.plan.recipes.len() {
            self.entries += recipe.entries();
            if self.entries > MOST_ENTRIES || recipe.nanos_per_entry > MOST_NANOS_PER_ENTRY {
                return None;
            }
            self.plan.nanos += recipe.entries() as u64 * recipe.nanos_per_entry;
            self.plan.recipes.push(recipe);
        }
        self.plan.buckets.push(Bucket { var, table, children });
        Some(())
    }

    /// With it come the buckets whose tables it looks up.
    fn recipe(&self, var: Option<Var>, factors: &[Factor], axes: &[Axis]) -> (Recipe, Vec<usize>) {
        let shape = axes.iter().map(|axis| axis.length() as usize).collect();
        let mut recipe = Recipe { shape, nanos_per_entry: 1, ..Recipe::default() };
        if let Some(var) = var {
            recipe.values = Span::of(self.flat.domains[var.0]);
            recipe.price = self.flat.objectives.first().map_or(0, |sum| sum.weight(var) as i64);
            recipe.nanos_per_entry = self.elimination.nanos_per_entry(var, factors.iter());
        }
        let mut children = Vec::new();
        for factor in factors {
            let first = recipe.operands.len();
            recipe.operands.extend(factor.operands.iter().map(|sum| self.operand(sum, var, axes)));
            let operands = first..recipe.operands.len();
            match factor.meaning {
                Meaning::Row(relation) => recipe.rows.push((relation, operands)),
                Meaning::Constraint(number) => {
                    let mut constraint = self.flat.constraints[number].clone();
                    let result = var.filter(|&var| constraint.defines(var));
                    let sums = over_operands(&mut constraint);
                    let place = result.and_then(|_| sums.iter().position(|it| it.as_var() == var));
                    recipe.checks.push(Check { constraint, operands, result: place.map(Var) });
                }
                Meaning::Table(child) => {
                    let shape = self.elimination.shapes[child].clone();
                    let table = self.plan.buckets[child].table;
                    recipe.lookups.push(Lookup { table, shape, operands });
                    children.push(child);
                }
            }
        }
        (recipe, children)
    }

    /// A sum in terms of the bucket's variable and the places along its axes.
    fn operand(&self, sum: &Linear, var: Option<Var>, axes: &[Axis]) -> Operand {
        let (mut at_first_entry, mut slopes) = (sum.constant, vec![0; axes.len()]);
        let rest = var.and_then(|var| Axis::of_rest(sum, var, &self.flat.domains));
        if let Some((rest, scale)) = rest.filter(|_| axes::entries(axes) > 0) {
            for (place, slope) in axes::slopes(&rest, axes).into_iter().enumerate() {
                at_first_entry += scale * slope * axes[place].range.lo;
                slopes[place] = (scale * slope) as i64;
            }
        }
        let weight = var.map_or(0, |var| sum.weight(var));
        Operand { weight: weight as i64, at_first_entry: at_first_entry as i64, slopes }
    }
}
