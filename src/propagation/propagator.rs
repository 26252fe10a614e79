//! Runs the rules that changes wake, until none has more to say.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::cases::CaseFinder;
use super::linear::{Inequality, Term};
use super::rule::{Event, Rule};
use super::store::Narrowed;
use super::{Conflict, Interval, Mark, Store};
use crate::flat::{Flat, Linear, Lists, Requirement, Var};
use crate::model::Domain;

/// Bounds can creep one unit a visit (x < y, y < x), so a call stops after this many times the
/// work of reading the model. That is sound: it only learns less.
const SWEEPS_PER_CALL: u64 = 24;
/// So that a tiny model is never cut short.
const SPARE_TICKS: u64 = 2000;
/// Less than one part in this many is a sliver.
const SLIVER: u128 = 16;

struct Entry<'a> {
    rule: Rule<'a>,
    widest_term: i128,
}

/// How near a rule is to learning something.
#[derive(Clone, Copy)]
struct Gauge {
    /// The slack to spare beyond the widest term; the rule sleeps until this is negative. Undoing
    /// only gives slack back, so it needs no trail.
    spare: i64,
    queued: bool,
}

impl Gauge {
    const QUEUED: Self = Self { spare: -1, queued: true };
}

/// A rule to wake, and the slack that each unit of the change takes from it.
#[derive(Clone, Copy)]
struct Watch {
    rule: usize,
    weight: i64,
}

pub struct Propagator<'a> {
    pub store: Store,
    /// The last is the cap on the objective.
    entries: Vec<Entry<'a>>,
    gauges: Vec<Gauge>,
    /// A list for each variable and event.
    watches: Lists<Watch>,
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
        Self::over(&flat.domains, flat.requirements(), objective)
    }

    /// What propagation leaves to the solutions whose objective's terms are within `cap`. A Boolean stays
    /// one, as a literal must.
    pub fn domains_within(
        flat: &'a Flat,
        objective: &'a Linear,
        cap: Option<i128>,
    ) -> Result<Vec<Domain>, Conflict> {
        let mut propagator = Self::new(flat, Some(objective))?;
        propagator.cap_objective(cap);
        propagator.propagate()?;
        let narrowed = propagator.store.narrowed(&flat.domains).into_iter().zip(&flat.domains);
        Ok(narrowed
            .map(|(now, &before)| if before == Domain::BOOLEAN { before } else { now })
            .collect())
    }

    /// Propagates a part of a model.
    pub fn over(
        domains: &[Domain],
        requirements: impl Iterator<Item = Requirement<'a>>,
        objective: Option<&'a Linear>,
    ) -> Result<Self, Conflict> {
        let mut rules = Vec::with_capacity(requirements.size_hint().0 + 4);
        let mut finder = CaseFinder::default();
        for requirement in requirements {
            match requirement {
                Requirement::Row(row) => {
                    Rule::of_row(row, domains, &mut rules);
                    finder.add(row, domains, |cases| rules.push(Rule::Cases(cases)));
                }
                Requirement::Constraint(it) => Rule::of_constraint(it, domains, &mut rules),
            }
        }
        let objective = objective.map_or(&[][..], |sum| &sum.terms);
        Self::start(Store::new(domains), rules, objective.into())
    }

    /// Propagates inequalities that it keeps for itself, each `terms ≤ most`.
    pub fn of_inequalities(
        store: Store,
        inequalities: impl IntoIterator<Item = (Vec<Term>, i128)>,
        objective: Vec<Term>,
    ) -> Result<Self, Conflict> {
        let rule = |(terms, most): (Vec<Term>, i128)| Rule::at_most(terms.into(), most);
        Self::start(store, inequalities.into_iter().map(rule).collect(), objective.into())
    }

    fn start(
        mut store: Store,
        mut rules: Vec<Rule<'a>>,
        objective: Cow<'a, [Term]>,
    ) -> Result<Self, Conflict> {
        // What one sweep fixes needs no watches, and for some large models that is everything.
        for rule in &rules {
            rule.run(&mut store)?;
        }
        let one_sweep = store.ticks() + objective.len() as u64;
        let count = rules.len();
        rules.push(Rule::at_most(objective, 0));
        let watches = watch_lists(&rules, &store);
        let entry = |rule: Rule<'a>| Entry { widest_term: rule.widest_term(&store), rule };
        let mut propagator = Self {
            entries: rules.into_iter().map(entry).collect(),
            // The objective has no cap yet, and seeming to be queued keeps it asleep.
            gauges: vec![Gauge::QUEUED; count + 1],
            watches,
            // Backwards, so that a chain settles in one of the two sweeps whichever way it runs.
            queue: (0..count).rev().collect(),
            heard: store.mark(),
            ticks_per_call: SPARE_TICKS + SWEEPS_PER_CALL * one_sweep,
            culprit: None,
            cut_short: false,
            store,
        };
        propagator.propagate()?;
        Ok(propagator)
    }

    /// Holds the objective's terms, without its constant, at or below `cap` from the next
    /// propagation on. What an earlier cap led to stays until it is undone.
    pub fn cap_objective(&mut self, cap: Option<i128>) {
        let last = self.entries.len() - 1;
        self.queue.retain(|&rule| rule != last);
        self.gauges[last] = Gauge::QUEUED;
        if let Some(cap) = cap
            && let Rule::Inequality { inequality: Inequality { most, .. }, .. } =
                &mut self.entries[last].rule
        {
            *most = cap;
            self.queue.push_back(last);
        }
    }

    /// Narrows a variable, and propagates that. After a conflict, undo before going on.
    pub fn assume(&mut self, var: Var, within: Interval) -> Narrowed {
        self.store.narrow(var, within)?;
        self.propagate()
    }

    /// Follows up the changes to the store. After a conflict, undo before going on.
    pub fn propagate(&mut self) -> Narrowed {
        let deadline = self.store.ticks() + self.ticks_per_call;
        (self.culprit, self.cut_short) = (None, false);
        loop {
            self.wake();
            self.cut_short = self.store.ticks() > deadline;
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
        Event::ALL.iter().map(|&event| self.watches.of(list_for(var, event)).len()).sum()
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
                (Event::Shrunk, has_shrunk(before, now).into()),
            ];
            for (event, distance) in events.into_iter().filter(|&(_, distance)| distance > 0) {
                let distance = i64::try_from(distance).unwrap_or(i64::MAX);
                let watches = self.watches.of(list_for(var, event));
                self.store.charge(watches.len());
                for &Watch { rule, weight } in watches {
                    let gauge = &mut self.gauges[rule];
                    gauge.spare = gauge.spare.saturating_sub(weight.saturating_mul(distance));
                    if gauge.spare < 0 && !gauge.queued {
                        gauge.queued = true;
                        self.queue.push_back(rule);
                    }
                }
            }
        }
    }
}

/// Whether an end has moved by a good part of the range, or of its own distance from zero.
fn has_shrunk(before: Interval, now: Interval) -> bool {
    let is_far = |from: i128, to: i128| {
        from.abs_diff(to) > now.span().unsigned_abs().min(from.unsigned_abs()) / SLIVER
    };
    is_far(before.lo, now.lo) || is_far(before.hi, now.hi)
}

fn list_for(var: Var, event: Event) -> usize {
    Event::ALL.len() * var.0 + event as usize
}

/// A variable that is fixed already is not watched.
fn watch_lists(rules: &[Rule], store: &Store) -> Lists<Watch> {
    let is_open: Vec<bool> = store.vars().map(|var| store.value(var).is_none()).collect();
    let mut entries = Vec::new();
    if is_open.contains(&true) {
        for (index, rule) in rules.iter().enumerate() {
            rule.watches(|var, event, weight| {
                if is_open[var.0] {
                    let weight = weight.try_into().unwrap_or(i64::MAX);
                    entries.push((list_for(var, event), Watch { rule: index, weight }));
                }
            });
        }
    }
    Lists::new(Event::ALL.len() * is_open.len(), entries)
}
