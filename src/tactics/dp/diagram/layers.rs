//! The layers: one for each variable, with what happens to each constraint there.
//!
//! A state is made of slots. Each variable has one for its value, each row for its total, and each
//! all-different for the set of values that are taken.

use itertools::Itertools;

use super::one_sided::{OneSided, relax};
use super::row_step::{Rest, RowStep};
use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};
use crate::tactics::dp::span::{End, Span, fits};

/// The states may have this many slots in all, for each number of the model.
const SLOTS_PER_SIZE: usize = 30;

pub struct Layers<'a> {
    pub layers: Vec<Layer<'a>>,
    pub slots: usize,
    /// A variable's slot holds its value times this, so that less is better in a monotone one.
    pub signs: Vec<i64>,
    /// For each variable, the number of its layer.
    depths: Vec<usize>,
    lives: Vec<Life>,
}

/// The first and the last layer that use a slot.
struct Life {
    first: usize,
    last: usize,
    /// Less is never worse in it, as in the total of an inequality.
    is_monotone: bool,
}

pub struct Layer<'a> {
    pub var: Var,
    pub values: Span,
    /// It must be as near to this end as it can, since its equations have become inequalities.
    pub end: Option<End>,
    /// Its weight in the objective, and the least that the later layers can cost.
    pub price: i128,
    pub least_later: i128,
    pub steps: Vec<RowStep>,
    pub claims: Vec<Claim>,
    /// Of the other constraints whose last variable this is: those that give it its value, those that
    /// must still be tested, and the variables of them all.
    pub definitions: Vec<&'a Constraint>,
    pub checks: Vec<&'a Constraint>,
    pub reads: Vec<Var>,
    /// The slots that the later layers need. Those after the first `exact_slots` are monotone.
    pub state: Vec<usize>,
    pub exact_slots: usize,
    /// A later layer checks a constraint on it, other than a row.
    pub is_read_later: bool,
}

/// A variable's part in an all-different: it takes the bit for its value plus `shift`.
pub struct Claim {
    pub slot: usize,
    pub shift: i64,
    /// At the first variable, the bits that constants have taken.
    pub constants: Option<i64>,
}

impl<'a> Layers<'a> {
    /// Whether the model's numbers are small enough for a slot.
    pub fn suit(flat: &Flat) -> bool {
        fits(flat, flat.rows.iter().map(|row| &row.sum).chain(&flat.objectives))
    }

    /// A layer for each variable, in this order. Nothing if the states are too large.
    pub fn new(flat: &'a Flat, order: &[Var]) -> Option<Self> {
        let mut depths = vec![0; order.len()];
        order.iter().enumerate().for_each(|(depth, var)| depths[var.0] = depth);
        let OneSided { rows, ends, preferences } = relax(flat, order, &depths);
        let life = |(&depth, best): (_, &Option<End>)| Life {
            first: depth,
            last: depth,
            is_monotone: best.is_some(),
        };
        let lives = depths.iter().zip(&preferences).map(life).collect();
        let sign = |best: &Option<End>| if *best == Some(End::Greatest) { -1 } else { 1 };
        let signs = preferences.iter().map(sign).collect();
        let layers = order.iter().map(|&var| Layer::new(flat, var, ends[var.0])).collect();
        let mut this = Self { layers, slots: 0, signs, depths, lives };
        for row in &rows {
            this.add_row(row)?;
        }
        for constraint in &flat.constraints {
            this.add_constraint(constraint, flat)?;
        }
        this.list_states(SLOTS_PER_SIZE * (flat.size() + 1000))?;
        let mut least_later = 0;
        for layer in this.layers.iter_mut().rev() {
            layer.least_later = least_later;
            let Span { lo, hi } = layer.values;
            least_later += layer.price * i128::from(if layer.price < 0 { hi } else { lo });
        }
        Some(this)
    }

    fn depths_of(&self, vars: impl IntoIterator<Item = Var>) -> Vec<usize> {
        vars.into_iter().map(|var| self.depths[var.0]).sorted_unstable().dedup().collect()
    }

    /// A slot that these layers use, in their order.
    fn new_slot(&mut self, depths: &[usize], is_monotone: bool) -> Option<usize> {
        self.lives.push(Life { first: *depths.first()?, last: *depths.last()?, is_monotone });
        Some(self.lives.len() - 1)
    }

    /// Nothing for a false row with no variable, which has no layer to fail at.
    fn add_row(&mut self, row: &Row) -> Option<()> {
        if row.constant() == Some(true) {
            return Some(());
        }
        let (depths, mut rest) = (self.depths_of(row.vars()), Rest::default());
        let slot = self.new_slot(&depths, row.relation == Relation::AtMost)?;
        for &depth in depths.iter().rev() {
            let Layer { var, values, ref mut steps, .. } = self.layers[depth];
            let guard_holds = [false, true].map(|positive| {
                row.unless.iter().any(|lit| (lit.var, lit.positive) == (var, positive))
            });
            let constant = (depth == depths[0]).then_some(row.sum.constant as i64);
            let weight = row.sum.weight(var) as i64;
            let step =
                RowStep { slot, constant, weight, guard_holds, relation: row.relation, rest };
            rest = step.with_rest(values.lo, values.hi);
            steps.push(step);
        }
        Some(())
    }

    fn add_constraint(&mut self, constraint: &'a Constraint, flat: &Flat) -> Option<()> {
        if let Constraint::AllDifferent(sums) = constraint
            && self.add_claims(sums, flat).is_some()
        {
            return Some(());
        }
        let depths = self.depths_of(constraint.vars());
        let (&last, earlier) = depths.split_last()?;
        for &depth in earlier {
            let layer = &mut self.layers[depth];
            let life = &mut self.lives[layer.var.0];
            (life.last, layer.is_read_later) = (life.last.max(last), true);
        }
        let vars = depths.iter().map(|&depth| self.layers[depth].var).collect_vec();
        // A division's first result need not wait for its second.
        if let [.., first, _] = depths[..]
            && [first, last].iter().all(|&depth| constraint.defines(self.layers[depth].var))
        {
            self.layers[first].reads.extend(&vars[..vars.len() - 2]);
            self.layers[first].definitions.push(constraint);
        }
        let layer = &mut self.layers[last];
        layer.reads.extend(vars);
        let is_definition = constraint.defines(layer.var);
        if is_definition {
            layer.definitions.push(constraint);
        }
        // A division has a second result, which already has a value.
        if !is_definition || matches!(constraint, Constraint::Divide { .. }) {
            layer.checks.push(constraint);
        }
        Some(())
    }

    /// Nothing, and no change, unless the values fit in a word and each sum is a variable's shift.
    fn add_claims(&mut self, sums: &[Linear], flat: &Flat) -> Option<()> {
        let (first, last) = Linear::hull(sums, &flat.domains)?.finite()?;
        let (fixed, open): (Vec<_>, Vec<_>) = sums.iter().partition(|sum| sum.terms.is_empty());
        let depths = self.depths_of(open.iter().flat_map(|sum| sum.vars()));
        let suits = last.abs_diff(first) < i64::BITS.into()
            && open.iter().all(|sum| matches!(sum.terms[..], [(_, 1)]))
            && depths.len() == open.len()
            && fixed.iter().all_unique();
        let slot = suits.then(|| self.new_slot(&depths, false))??;
        let taken = fixed.iter().fold(0, |bits, sum| bits | 1 << (sum.constant - first));
        for sum in open {
            let depth = self.depths[sum.terms[0].0.0];
            let constants = (depth == depths[0]).then_some(taken);
            self.layers[depth].is_read_later |= Some(&depth) != depths.last();
            self.layers[depth].claims.push(Claim {
                slot,
                shift: (sum.constant - first) as i64,
                constants,
            });
        }
        Some(())
    }

    fn list_states(&mut self, mut room: usize) -> Option<()> {
        for life in &self.lives {
            room = room.checked_sub(life.last - life.first)?;
        }
        for (slot, life) in self.lives.iter().enumerate().sorted_by_key(|it| it.1.is_monotone) {
            for layer in &mut self.layers[life.first..life.last] {
                layer.state.push(slot);
                layer.exact_slots += usize::from(!life.is_monotone);
            }
        }
        self.slots = self.lives.len();
        Some(())
    }
}

impl Layer<'_> {
    fn new(flat: &Flat, var: Var, end: Option<End>) -> Self {
        let price = flat.objectives.first().map_or(0, |sum| sum.weight(var));
        let (steps, claims, definitions, checks, reads, state) = Default::default();
        let values = Span::of(flat.domains[var.0]);
        Self {
            var,
            values,
            end,
            price,
            least_later: 0,
            steps,
            claims,
            definitions,
            checks,
            reads,
            state,
            exact_slots: 0,
            is_read_later: false,
        }
    }
}
