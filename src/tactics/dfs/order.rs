//! Variable and value ordering: which variable to split next, and where.

use crate::flat::{Flat, Linear, Relation, Values, Var};
use crate::propagation::{Interval, Mark, Propagator, Store};

/// A variable with no more values than this tries them one by one.
const FEW_VALUES: i128 = 8;
/// The search goes no farther into an open range.
const HORIZON: i128 = 1 << 110;

/// Urgency far above any count of conflicts.
const FIRST: f64 = 1e20;
/// What it costs to bring one variable up to date in the tournament.
const TICKS_PER_UPDATE: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// The objective's widest terms, at their best values, and then the model's order.
    ObjectiveThenInOrder,
    /// Few values and many conflicts come first, at the values of the best solution.
    DomWdeg,
    /// The objective's widest terms, and then as `DomWdeg`, but not at the best solution's values.
    ObjectiveThenDomWdeg,
    /// Of the integers that must precede or follow others, the one that can come soonest does, as
    /// in list scheduling. Then the model's order.
    EarliestFirst,
    /// The model's inputs, those with a price last, and then as `ObjectiveThenInOrder`.
    InputsFirst,
}

#[derive(Clone, Copy)]
struct Record {
    /// Its weight in the objective.
    cost: f64,
    /// The rules that it is in, and the conflicts that they have met.
    conflicts: f64,
    /// A guess at it has failed, so its range is halved.
    halves: bool,
    /// A row says that it is less than another variable, or greater.
    is_ordered: bool,
    is_input: bool,
    is_passed_over: bool,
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
            is_ordered: false,
            is_input: false,
            is_passed_over: false,
        };
        let mut records: Vec<Record> = flat.vars().map(record).collect();
        for &(var, weight) in flat.objectives.iter().take(1).flat_map(|sum| &sum.terms) {
            records[var.0].cost = weight as f64;
        }
        for var in precedences(flat).flatten() {
            records[var.0].is_ordered = true;
        }
        for var in flat.search.inputs.iter().flat_map(Linear::vars) {
            records[var.0].is_input = true;
        }
        let tree = vec![(0.0, 0); 2 * records.len().next_power_of_two()];
        Self {
            style: Style::ObjectiveThenDomWdeg,
            records,
            tree,
            seen: Mark::default(),
            stale: Vec::new(),
        }
    }

    /// Never chooses `var`, from the next restart on.
    pub fn pass_over(&mut self, var: Var) {
        self.records[var.0].is_passed_over = true;
    }

    pub fn has_precedences(&self) -> bool {
        self.records.iter().any(|record| record.is_ordered)
    }

    pub fn restart(&mut self, style: Style, store: &Store) {
        (self.style, self.seen) = (style, store.mark());
        self.stale.clear();
        store.charge(TICKS_PER_UPDATE * self.records.len());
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
    pub fn choose(&mut self, store: &Store) -> Option<Var> {
        self.stale.extend(store.changed_since(self.seen));
        self.seen = store.mark();
        store.charge(TICKS_PER_UPDATE * self.stale.len());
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
        let Record { cost, halves, is_ordered, .. } = self.records[var.0];
        let cost = if is_ordered && self.style == Style::EarliestFirst { 1.0 } else { cost };
        let cheapest = if cost > 0.0 { range.least() } else { range.most().filter(|_| cost < 0.0) };
        let known =
            best.filter(|_| self.style == Style::DomWdeg).and_then(|best| best[var.0].to_integer());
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
        let Record { cost, conflicts, is_ordered, is_input, is_passed_over, .. } =
            self.records[var.0];
        let choices = i64::try_from(store.spare_values(var)).unwrap_or(i64::MAX) as f64;
        match self.style {
            _ if choices == 0.0 || is_passed_over => 0.0,
            Style::EarliestFirst if is_ordered => {
                // The fraction, which is below one, puts few values first among equally early ones.
                let soonest = store.range(var).lo.clamp(i32::MIN.into(), i32::MAX.into()) as f64;
                f64::from(u32::MAX) - soonest - choices / (choices + 1000.0)
            }
            // An input with a price comes last, as the others often decide how good it can be.
            Style::InputsFirst if is_input && cost == 0.0 => f64::MAX,
            Style::InputsFirst if is_input => f64::MAX / 2.0,
            Style::ObjectiveThenInOrder | Style::ObjectiveThenDomWdeg | Style::InputsFirst
                if cost != 0.0 =>
            {
                FIRST * cost.abs() * choices
            }
            Style::DomWdeg | Style::ObjectiveThenDomWdeg => conflicts / (choices + 1.0),
            // The tournament gives a tie to the earlier variable.
            Style::ObjectiveThenInOrder | Style::EarliestFirst | Style::InputsFirst => 1.0,
        }
    }

    fn winner(&self, node: usize) -> (f64, usize) {
        let (left, right) = (self.tree[2 * node], self.tree[2 * node + 1]);
        if right.0 > left.0 { right } else { left }
    }
}

/// The x and y of each row `x + gap ≤ y` with a positive gap. A row under the objective itself,
/// such as a makespan or a number of colours, puts nothing in order.
fn precedences(flat: &Flat) -> impl Iterator<Item = [Var; 2]> {
    let is_objective = |var| flat.objectives.first().is_some_and(|sum| sum.vars().eq([var]));
    flat.rows.iter().filter_map(move |row| {
        let [x, y] = row.sum.as_difference()?;
        let always = row.unless.is_empty() && row.relation == Relation::AtMost;
        (always && row.sum.constant > 0 && !is_objective(y)).then_some([x, y])
    })
}
