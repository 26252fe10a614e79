//! Runs the rules that changes wake, until none has more to say.

use std::collections::VecDeque;

use super::rule::{Event, Rule};
use super::store::Narrowed;
use super::{Conflict, Mark, Store};
use crate::flat::{Constraint, Flat, Linear, Row, Var};
use crate::model::Domain;

/// Bounds can creep one unit a visit (x < y, y < x), so a call stops after this many times the
/// work of reading the model. That is sound: it only learns less.
const SWEEPS_PER_CALL: u64 = 24;
const SPARE_TICKS: u64 = 2000;

/// A rule, and how near it is to learning something.
struct Entry<'a> {
    rule: Rule<'a>,
    widest_term: i128,
}

#[derive(Clone, Copy)]
struct Gauge {
    /// The slack to spare beyond the widest term; the rule sleeps until this is negative. Undoing
    /// only gives slack back, so it needs no trail.
    spare: i64,
    queued: bool,
}

#[derive(Clone, Copy, Default)]
struct Watch {
    rule: usize,
    weight: i64,
}

pub struct Propagator<'a> {
    pub store: Store,
    entries: Vec<Entry<'a>>,
    gauges: Vec<Gauge>,
    /// For each variable and event, where its watches begin.
    starts: Vec<usize>,
    watches: Vec<Watch>,
    queue: VecDeque<usize>,
    /// The changes before this have woken their rules.
    heard: Mark,
    ticks_per_call: u64,
    culprit: Option<usize>,
    cut_short: bool,
}

impl<'a> Propagator<'a> {
    /// Propagates all of `flat`. Only an `objective` given here can be capped.
    pub fn new(flat: &'a Flat, objective: Option<&'a Linear>) -> Result<Self, Conflict> {
        Self::over(&flat.domains, &flat.rows, &flat.constraints, objective)
    }

    /// Propagates a part of a model.
    pub fn over(
        domains: &[Domain],
        rows: impl IntoIterator<Item = &'a Row>,
        constraints: impl IntoIterator<Item = &'a Constraint>,
        objective: Option<&'a Linear>,
    ) -> Result<Self, Conflict> {
        let terms = objective.map_or(&[][..], |sum| &sum.terms);
        let rows = rows.into_iter();
        let mut rules = Vec::with_capacity(rows.size_hint().0 + 4);
        rows.for_each(|row| Rule::of_row(row, domains, &mut rules));
        constraints.into_iter().for_each(|whole| Rule::of_constraint(whole, domains, &mut rules));

        // What one sweep fixes needs no watches, and for some large models that is everything.
        let mut store = Store::new(domains);
        rules.iter().try_for_each(|rule| rule.run(&mut store).map(drop))?;
        rules.push(Rule::Side { unless: &[], terms, sign: 1, most: 0 });
        let (starts, watches) = watch_lists(&rules, &store, domains.len());
        let count = rules.len();
        let entry = |rule: Rule<'a>| Entry { widest_term: rule.widest_term(&store), rule };
        let mut propagator = Self {
            entries: rules.into_iter().map(entry).collect(),
            // The objective has no cap yet, and seeming to be queued keeps it asleep.
            gauges: vec![Gauge { spare: -1, queued: true }; count],
            starts,
            watches,
            // Backwards, so that a chain settles in one of the two sweeps whichever way it runs.
            queue: (0..count - 1).rev().collect(),
            heard: store.mark(),
            ticks_per_call: SPARE_TICKS + SWEEPS_PER_CALL * (store.ticks + terms.len() as u64),
            culprit: None,
            cut_short: false,
            store,
        };
        propagator.propagate()?;
        Ok(propagator)
    }

    /// Holds the objective's terms, without its constant, at or below `cap` from the next
    /// propagation on. Postsolve what an earlier cap led to before loosening it.
    pub fn cap_objective(&mut self, cap: Option<i128>) {
        let last = self.entries.len() - 1;
        self.queue.retain(|&rule| rule != last);
        self.gauges[last] = Gauge { spare: -1, queued: true };
        if let (Rule::Side { most, .. }, Some(cap)) = (&mut self.entries[last].rule, cap) {
            *most = cap;
            self.queue.push_back(last);
        }
    }

    /// Follows up the changes to the store. After a conflict, undo before going on.
    pub fn propagate(&mut self) -> Narrowed {
        let deadline = self.store.ticks + self.ticks_per_call;
        (self.culprit, self.cut_short) = (None, false);
        loop {
            self.wake();
            self.cut_short = self.store.ticks > deadline;
            let Some(index) = self.queue.pop_front() else { return Ok(()) };
            self.gauges[index].queued = false;
            if self.cut_short {
                continue;
            }
            let Entry { rule, widest_term } = &self.entries[index];
            match rule.run(&mut self.store) {
                Ok(slack) => {
                    let spare = slack.map_or(-1, |slack| slack - widest_term);
                    self.gauges[index].spare = spare.clamp(-1, (i64::MAX - 1).into()) as i64;
                }
                Err(Conflict) => {
                    self.culprit = Some(index);
                    self.queue.drain(..).for_each(|rule| self.gauges[rule].queued = false);
                    return Err(Conflict);
                }
            }
        }
    }

    /// Whether the last propagation ran out of work before it ran out of things to learn.
    pub fn was_cut_short(&self) -> bool {
        self.cut_short
    }

    /// Reports the variables of the rule that met the last conflict.
    pub fn blame(&mut self, mut suspect: impl FnMut(Var)) {
        if let Some(index) = self.culprit.take() {
            self.entries[index].rule.watches(|var, _, _| suspect(var));
        }
    }

    /// How many rules watch `var`.
    pub fn degree(&self, var: Var) -> usize {
        self.starts[Event::COUNT * (var.0 + 1)] - self.starts[Event::COUNT * var.0]
    }

    pub fn undo(&mut self, mark: Mark) {
        self.store.undo(mark);
        self.heard = self.heard.min(mark);
    }

    fn wake(&mut self) {
        while let Some(change) = self.store.trail.get(self.heard.0) {
            self.heard.0 += 1;
            let (var, before, now) = (change.var, change.before, self.store.range(change.var));
            let events = [
                (Event::Raised, now.lo.saturating_sub(before.lo)),
                (Event::Lowered, before.hi.saturating_sub(now.hi)),
                (Event::Fixed, (now.lo == now.hi).into()),
                (Event::Changed, 1),
            ];
            for (event, distance) in events.into_iter().filter(|event| event.1 > 0) {
                let distance = i64::try_from(distance).unwrap_or(i64::MAX);
                let list = Event::COUNT * var.0 + event as usize;
                let watches = &self.watches[self.starts[list]..self.starts[list + 1]];
                self.store.ticks += watches.len() as u64;
                for &Watch { rule, weight } in watches {
                    let gauge = &mut self.gauges[rule];
                    gauge.spare = gauge.spare.saturating_sub(weight.saturating_mul(distance));
                    if gauge.spare < 0 && !std::mem::replace(&mut gauge.queued, true) {
                        self.queue.push_back(rule);
                    }
                }
            }
        }
    }
}

/// The watches of the open variables in one allocation, and where each list begins.
fn watch_lists(rules: &[Rule], store: &Store, variables: usize) -> (Vec<usize>, Vec<Watch>) {
    let list = |var: Var, event: Event| {
        store.value(var).is_none().then_some(Event::COUNT * var.0 + event as usize)
    };
    let mut starts = vec![0; Event::COUNT * variables + 1];
    if (0..variables).all(|var| store.value(Var(var)).is_some()) {
        return (starts, Vec::new());
    }
    for rule in rules {
        rule.watches(|var, event: Event, _| {
            list(var, event).into_iter().for_each(|list| starts[list] += 1)
        });
    }
    (1..starts.len()).for_each(|list| starts[list] += starts[list - 1]);
    let mut watches = vec![Watch::default(); starts[starts.len() - 1]];
    for (index, rule) in rules.iter().enumerate().rev() {
        rule.watches(|var, event, weight| {
            if let Some(list) = list(var, event) {
                starts[list] -= 1;
                watches[starts[list]] =
                    Watch { rule: index, weight: weight.try_into().unwrap_or(i64::MAX) };
            }
        });
    }
    (starts, watches)
}
