//! Which variable to split next, and where.

use crate::flat::{Constraint, Flat, Linear, Relation, Values, Var};
use crate::propagation::{Interval, Mark, Propagator, Store};

/// A variable with no more values than this tries them one by one.
const FEW_VALUES: i128 = 8;
/// The search goes no farther into an open range.
const HORIZON: i128 = 1 << 110;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// The objective's widest terms come first, at their best values, and then the model's order.
    Plain,
    /// Few values and many conflicts come first (dom/wdeg), at the values of the best solution.
    Wary,
    /// The objective's widest terms, and then as `Wary`.
    Greedy,
    /// The model's order alone.
    InOrder,
    /// Places in a queue, from the front: the one that can come soonest does. Then as `InOrder`.
    Earliest,
}

#[derive(Clone, Copy)]
struct Record {
    /// Its weight in the objective.
    cost: f64,
    /// The rules that it is in, and the conflicts that they have met.
    conflicts: f64,
    /// A guess at it has failed, so its range is halved.
    halves: bool,
    /// It is a place in a queue: one of integers that all differ, of which some must precede others.
    queues: bool,
}

pub struct Order {
    style: Style,
    records: Vec<Record>,
    /// A tournament: each node holds the most urgent variable below it, and the leaves come last.
    tree: Vec<(f64, usize)>,
    /// The tree knows of the changes before this, and of all but the `stale` variables.
    seen: Mark,
    stale: Vec<Var>,
}

impl Order {
    pub fn new(flat: &Flat, propagator: &Propagator) -> Self {
        let record = |var| Record {
            cost: 0.0,
            conflicts: 1.0 + propagator.degree(var) as f64,
            halves: false,
            queues: false,
        };
        let mut records: Vec<Record> = flat.vars().map(record).collect();
        for &(var, weight) in flat.objectives.iter().take(1).flat_map(|sum| &sum.terms) {
            records[var.0].cost = weight as f64;
        }
        queue(flat).into_iter().for_each(|var| records[var.0].queues = true);
        let tree = vec![(0.0, 0); 2 * records.len().next_power_of_two()];
        Self { style: Style::Greedy, records, tree, seen: Mark::default(), stale: Vec::new() }
    }

    pub fn has_queue(&self) -> bool {
        self.records.iter().any(|record| record.queues)
    }

    pub fn restart(&mut self, style: Style, store: &mut Store) {
        (self.style, self.seen) = (style, store.mark());
        self.stale.clear();
        store.ticks += 4 * self.records.len() as u64;
        let leaves = self.tree.len() / 2;
        for var in 0..self.records.len() {
            self.tree[leaves + var] = (self.urgency(Var(var), store), var);
        }
        (1..leaves).rev().for_each(|node| self.tree[node] = self.winner(node));
    }

    pub fn before_undo(&mut self, mark: Mark, store: &Store) {
        if mark < self.seen {
            self.stale.extend(store.changed_since(mark));
            self.seen = mark;
        }
    }

    pub fn blame(&mut self, var: Var) {
        self.records[var.0].conflicts += 1.0;
        self.stale.push(var);
    }

    pub fn was_wrong(&mut self, var: Var) {
        self.records[var.0].halves = true;
    }

    /// The most urgent variable that is still open.
    pub fn choose(&mut self, store: &mut Store) -> Option<Var> {
        self.stale.extend(store.changed_since(self.seen));
        self.seen = store.mark();
        store.ticks += 6 * self.stale.len() as u64;
        while let Some(var) = self.stale.pop() {
            let mut node = self.tree.len() / 2 + var.0;
            let mut entry = (self.urgency(var, store), var.0);
            while std::mem::replace(&mut self.tree[node], entry) != entry && node > 1 {
                node /= 2;
                entry = self.winner(node);
            }
        }
        let (urgency, var) = self.tree[1];
        (urgency > 0.0).then_some(Var(var))
    }

    /// The part of `range` to try first, and the rest.
    pub fn split(
        &self,
        var: Var,
        range: Interval,
        best: Option<&Values>,
    ) -> Option<(Interval, Interval)> {
        let Record { cost, halves, queues, .. } = self.records[var.0];
        let cost = if queues && self.style == Style::Earliest { 1.0 } else { cost };
        let cheapest = if cost > 0.0 { range.least() } else { range.most().filter(|_| cost < 0.0) };
        let known =
            best.filter(|_| self.style == Style::Wary).and_then(|best| best[var.0].to_integer());
        let wanted = known.or(cheapest).unwrap_or(0).clamp(range.lo, range.hi);
        // Seen from above, the top of a range is its bottom.
        let (sign, range, wanted) =
            if wanted == range.hi { (-1, -range, -wanted) } else { (1, range, wanted) };
        let last = match range.most() {
            _ if wanted > range.lo || !halves || range.span() < FEW_VALUES => wanted,
            Some(hi) => wanted + (hi.abs_diff(wanted) / 2) as i128,
            None => wanted.saturating_add(wanted.abs()),
        };
        let within_reach = last.abs() < HORIZON || range.least().and(range.most()).is_some();
        within_reach.then(|| (Interval::at_most(last) * sign, Interval::at_least(last + 1) * sign))
    }

    /// Positive for an open variable.
    fn urgency(&self, var: Var, store: &Store) -> f64 {
        /// Far more than any count of conflicts.
        const FIRST: f64 = 1e20;
        let Record { cost, conflicts, queues, .. } = self.records[var.0];
        match i64::try_from(store.choices(var)).unwrap_or(i64::MAX) as f64 {
            0.0 => 0.0,
            choices if queues && self.style == Style::Earliest => {
                let soonest = store.range(var).lo.clamp(-(1 << 30), 1 << 30) as f64;
                f64::from(u32::MAX) - soonest - choices / (choices + 1000.0)
            }
            _ if matches!(self.style, Style::InOrder | Style::Earliest) => 1.0,
            choices if self.style != Style::Wary && cost != 0.0 => FIRST * cost.abs() * choices,
            _ if self.style == Style::Plain => 1.0,
            choices => conflicts / (choices + 1.0),
        }
    }

    fn winner(&self, node: usize) -> (f64, usize) {
        let (left, right) = (self.tree[2 * node], self.tree[2 * node + 1]);
        if right.0 > left.0 { right } else { left }
    }
}

/// The integers of each `AllDifferent` in which one must come before another.
fn queue(flat: &Flat) -> Vec<Var> {
    let lists = flat.constraints.iter().filter_map(|whole| match whole {
        Constraint::AllDifferent(sums) => Some(sums.iter().filter_map(Linear::as_var)),
        _ => None,
    });
    let mut list_of = vec![None; flat.domains.len()];
    lists.enumerate().for_each(|(list, vars)| vars.for_each(|var| list_of[var.0] = Some(list)));
    let mut is_ordered = vec![false; flat.constraints.len()];
    for row in flat.rows.iter().filter(|it| it.relation == Relation::AtMost) {
        if let [(x, 1), (y, -1)] | [(x, -1), (y, 1)] = row.sum.terms[..]
            && let Some(list) = list_of[x.0].filter(|_| list_of[x.0] == list_of[y.0])
        {
            is_ordered[list] |= row.unless.is_empty();
        }
    }
    flat.vars().filter(|var| list_of[var.0].is_some_and(|list| is_ordered[list])).collect()
}
