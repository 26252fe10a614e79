//! The elimination without any table filled: which factors each bucket takes, and what it leaves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::axes::{self, Axis};
use super::factor::{Factor, Meaning};
use super::subtrees::subtree_by_subtree;
use crate::flat::{Constraint, Flat, Linear, Relation, Var};
use crate::propagation::Interval;

/// About 130 MB. It limits each table here, and all of them together in the plan.
pub const MOST_ENTRIES: usize = 16_000_000;
/// Rough times for an entry, for each of its operands, and for testing a whole constraint once.
const NANOS_PER_ENTRY: u64 = 15;
const NANOS_PER_OPERAND: u64 = 3;
const NANOS_PER_TEST: u64 = 60;
/// The order may look at this many factors for each number of the model. A variable that very many
/// factors read would otherwise take quadratic time.
const LOOKS_PER_NUMBER: usize = 12;
/// For a variable whose table would have too many axes, until some of its neighbours have gone.
const LAST_RANK: (u64, usize, u64) = (u64::MAX, usize::MAX, u64::MAX);

pub struct Elimination<'a> {
    flat: &'a Flat,
    /// A factor goes when a bucket takes it.
    factors: Vec<Option<Factor>>,
    /// For each variable, the factors that it has been in.
    readers: Vec<Vec<usize>>,
    /// For each factor that has gone, the table that took its place.
    heirs: Vec<usize>,
    /// The lengths of the axes of each bucket's table.
    pub shapes: Vec<Vec<usize>>,
}

impl<'a> Elimination<'a> {
    pub fn new(flat: &'a Flat, factors: impl IntoIterator<Item = Factor>) -> Self {
        let factors = factors.into_iter().map(Some).collect_vec();
        let mut readers = vec![Vec::new(); flat.domains.len()];
        for (number, factor) in factors.iter().flatten().enumerate() {
            factor.vars().for_each(|var| readers[var.0].push(number));
        }
        let heirs = vec![0; factors.len()];
        Self { flat, factors, readers, heirs, shapes: Vec::new() }
    }

    /// Takes the variable with the quickest bucket, again and again. Of those that take less than
    /// `small_nanos`, it takes the one whose table has the fewest axes. Each subtree then gets one
    /// stretch of the order, for long rows to follow.
    pub fn quickest_first(mut self, small_nanos: u64) -> Option<Vec<Var>> {
        let rank = |this: &mut Self, var: Var| {
            let Some(axes) = this.axes_without(var) else { return Some(LAST_RANK) };
            let factors = this.readers[var.0].iter().flat_map(|&reader| &this.factors[reader]);
            let nanos = axes::entries(&axes).saturating_mul(this.nanos_per_entry(var, factors));
            Some((nanos.max(small_nanos), axes.len(), nanos))
        };
        let vars = self.flat.vars().collect_vec();
        let mut ranks = vars.iter().map(|&var| rank(&mut self, var)).collect_vec();
        let mut queue: BinaryHeap<_> =
            vars.iter().map(|&var| Reverse((ranks[var.0], var))).collect();
        let (mut order, mut neighbours) = (Vec::new(), vec![Vec::new(); vars.len()]);
        let mut looks_left = LOOKS_PER_NUMBER * (self.flat.size() + 100);
        while let Some(Reverse((queued, var))) = queue.pop() {
            // The queue keeps entries that are out of date.
            if ranks[var.0].take_if(|known| Some(*known) == queued).is_none() {
                continue;
            }
            let (_, axes) = self.eliminate(var)?;
            order.push(var);
            neighbours[var.0] = axes.iter().flat_map(|axis| axis.sum.vars()).collect_vec();
            for &other in &neighbours[var.0] {
                looks_left = looks_left.checked_sub(self.readers[other.0].len())?;
                ranks[other.0] = rank(&mut self, other);
                queue.push(Reverse((ranks[other.0], other)));
            }
        }
        Some(subtree_by_subtree(&order, &neighbours))
    }

    /// Replaces the factors that read `var` by a table. Returns them and the table's axes, unless it
    /// is too large.
    pub fn eliminate(&mut self, var: Var) -> Option<(Vec<Factor>, Vec<Axis>)> {
        let axes = self.axes_without(var)?;
        if axes::entries(&axes) > MOST_ENTRIES as u64 {
            return None;
        }
        let mut taken = Vec::new();
        for reader in std::mem::take(&mut self.readers[var.0]) {
            taken.extend(self.factors[reader].take());
            self.heirs[reader] = self.factors.len();
        }
        let place_along = |axis: &Axis| {
            let first = if axis.range.is_empty() { 0 } else { axis.range.lo };
            Linear { constant: -first, ..axis.sum.clone() }
        };
        let operands = axes.iter().map(place_along).collect();
        self.factors.push(Some(Factor { operands, meaning: Meaning::Table(self.shapes.len()) }));
        self.heirs.push(0);
        self.shapes.push(axes.iter().map(|axis| axis.length() as usize).collect());
        Some((taken, axes))
    }

    /// The factors that no bucket has taken. At the end they read no variable.
    pub fn leftovers(&mut self) -> Vec<Factor> {
        self.factors.drain(..).flatten().collect()
    }

    /// An estimate, which takes no account of the values that inequalities rule out.
    pub fn nanos_per_entry<'f>(&self, var: Var, factors: impl Iterator<Item = &'f Factor>) -> u64 {
        let mut values = Interval::from(self.flat.domains[var.0]).span() as u64 + 1;
        let (mut per_entry, mut per_value) = (NANOS_PER_ENTRY, 0);
        for Factor { operands, meaning } in factors {
            per_entry += NANOS_PER_OPERAND * operands.len() as u64;
            match *meaning {
                Meaning::Row(Relation::Equal) if operands.len() == 1 => values = 1,
                Meaning::Row(_) => {}
                Meaning::Table(_) => per_value += 1,
                Meaning::Constraint(number) => {
                    let constraint = &self.flat.constraints[number];
                    if constraint.defines(var) {
                        values = 1;
                    }
                    per_value += NANOS_PER_TEST;
                    if let Constraint::Table { rows, .. } = constraint {
                        per_value += rows.len() as u64;
                    }
                }
            }
        }
        values.saturating_mul(per_value).saturating_add(per_entry)
    }

    fn axes_without(&mut self, var: Var) -> Option<Vec<Axis>> {
        self.update_readers(var);
        let domains = &self.flat.domains;
        let mut wanted = Vec::new();
        for factor in self.readers[var.0].iter().flat_map(|&reader| &self.factors[reader]) {
            for (place, operand) in factor.operands.iter().enumerate() {
                let Some((mut axis, scale)) = Axis::of_rest(operand, var, domains) else {
                    continue;
                };
                if let Some(allowed) = self.allowed(factor, place) {
                    let own = Interval::from(domains[var.0]) * operand.weight(var);
                    let rest = allowed - own - Interval::point(operand.constant);
                    axis.range = axis.range.meet(rest.divided_by(Interval::point(scale)));
                }
                wanted.push(axis);
            }
        }
        axes::choose(wanted, domains)
    }

    /// Replaces the factors that have gone by the tables that stand for them now.
    fn update_readers(&mut self, var: Var) {
        let readers = &mut self.readers[var.0];
        for reader in readers.iter_mut() {
            while self.factors[*reader].is_none() {
                *reader = self.heirs[*reader];
            }
        }
        readers.sort_unstable();
        readers.dedup();
    }

    /// The values of an operand outside which the factor cannot hold.
    fn allowed(&self, factor: &Factor, place: usize) -> Option<Interval> {
        Some(match (factor.meaning, factor.operands.len()) {
            (Meaning::Table(bucket), _) => Interval::new(0, self.shapes[bucket][place] as i128 - 1),
            (Meaning::Row(Relation::AtMost), 1) => Interval::at_most(0),
            (Meaning::Row(Relation::Equal), 1) => Interval::point(0),
            _ => return None,
        })
    }
}
