//! Bounds propagation on the inequalities that have a hidden integer in them.

use std::collections::VecDeque;

use huub::actions::{BoolInspectionActions, BoolPropagationActions, IntInspectionActions};
use huub::actions::{IntPropagationActions, PropagationActions, ReasoningContext};

use super::history::{Cause, History, Node, Place};
use crate::backends::lcg::meter::Account;
use crate::backends::lcg::{Bool, Int};
use crate::flat::Guards;

const NANOS_PER_LOOK: u64 = 4;
const NANOS_PER_RISE: u64 = 40;
const NANOS_PER_CLAIM: u64 = 100;
/// A row with more terms waits until the shorter ones have nothing left to say.
const LONGEST_URGENT: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub node: Node,
    /// Positive.
    pub weight: i64,
    /// With as much slack as this, the term is never narrowed.
    pub reach: i64,
}

/// The terms add up to at most `limit`, unless one of the literals holds.
#[derive(Debug)]
pub struct Inequality {
    /// The greatest reach comes first.
    pub terms: Vec<Term>,
    pub limit: i64,
    pub unless: Vec<Bool>,
    is_queued: bool,
}

/// What each rise reads of a row. These lie together, for the cache's sake.
#[derive(Clone, Copy, Debug)]
struct Gauge {
    /// What the lower bounds leave of the limit.
    slack: i64,
    /// With less slack the row has something to say. That depends on how many guards are open.
    threshold: i64,
}

/// What the solver has been told, and may ask the reason for.
#[derive(Clone, Copy, Debug)]
pub struct Claim {
    pub row: usize,
    pub conclusion: Conclusion,
    pub step: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conclusion {
    /// This term can rise no further.
    Bound(usize),
    /// This literal of `unless` holds.
    Guard(usize),
    Conflict,
}

/// How many rises, claims and changes of a threshold there have been.
#[derive(Clone, Copy, Debug)]
pub struct Mark<T> {
    pub rises: T,
    pub claims: T,
    pub thresholds: T,
}

#[derive(Debug)]
pub struct Network {
    pub rows: Vec<Inequality>,
    gauges: Vec<Gauge>,
    /// Each row whose threshold has changed, with the one that it had.
    former_thresholds: Vec<(usize, i64)>,
    pub history: History,
    pub claims: Vec<Claim>,
    /// The rises before this step hold in every solution.
    pub facts: usize,
    /// For each node, the solver's view of it, unless it is hidden.
    pub views: Vec<Option<Int>>,
    /// For each node, the rows that it is a term of, with its weight there.
    watchers: Vec<Vec<(usize, i64)>>,
    /// The short rows that are due, and the long ones.
    queues: [VecDeque<usize>; 2],
    /// The nodes whose views may have risen, and the rows whose guards may have become fixed.
    pub moved: Vec<Node>,
    pub switched: Vec<usize>,
    /// The step at which the present propagation began.
    pub start: usize,
    pub account: Account,
    /// It is in the reason for a cycle, as huub takes an empty one only before the first decision.
    pub truth: Bool,
}

impl Network {
    pub fn new(account: Account, truth: Bool) -> Self {
        Self {
            rows: Vec::new(),
            gauges: Vec::new(),
            former_thresholds: Vec::new(),
            history: History::default(),
            claims: Vec::new(),
            facts: 0,
            views: Vec::new(),
            watchers: Vec::new(),
            queues: Default::default(),
            moved: Vec::new(),
            switched: Vec::new(),
            start: 0,
            account,
            truth,
        }
    }

    pub fn add_integer(&mut self, (lo, hi): (i64, i64), view: Option<Int>) -> Node {
        self.views.extend([view, view.map(|view| -view)]);
        self.watchers.extend([Vec::new(), Vec::new()]);
        self.history.add_integer(lo, hi)
    }

    /// No decision may be in force.
    pub fn add_row(&mut self, mut terms: Vec<Term>, limit: i64, unless: Vec<Bool>) {
        let row = self.rows.len();
        terms.sort_by_key(|term| -term.reach);
        let mut slack = limit;
        for term in &terms {
            slack -= term.weight * self.history.lower(term.node);
            self.watchers[term.node.0].push((row, term.weight));
        }
        self.rows.push(Inequality { terms, limit, unless, is_queued: false });
        self.gauges.push(Gauge { slack, threshold: i64::MIN });
        self.switched.push(row);
    }

    pub fn mark(&self) -> Mark<usize> {
        Mark {
            rises: self.history.now(),
            claims: self.claims.len(),
            thresholds: self.former_thresholds.len(),
        }
    }

    /// Forgets what the solver's backtracking has undone.
    pub fn rewind(&mut self, Mark { rises, claims, thresholds }: Mark<usize>) {
        self.claims.truncate(claims);
        for (row, threshold) in self.former_thresholds.drain(thresholds..).rev() {
            self.gauges[row].threshold = threshold;
        }
        while self.history.now() > rises
            && let Some(rise) = self.history.undo_last()
        {
            for &(row, weight) in &self.watchers[rise.node.0] {
                self.gauges[row].slack += weight * (rise.to - rise.from);
            }
        }
    }

    pub fn propagate<C>(&mut self, ctx: &mut C) -> Result<(), C::Conflict>
    where
        C: PropagationActions + ReasoningContext<Atom = Bool>,
        Int: IntPropagationActions<C>,
        Bool: BoolPropagationActions<C>,
    {
        self.start = self.history.now();
        for row in std::mem::take(&mut self.switched) {
            let threshold = match self.guards(row, ctx) {
                Guards::Inactive => i64::MIN,
                Guards::Unit(_) => 0,
                Guards::Active => self.rows[row].terms.first().map_or(0, |term| term.reach),
            };
            self.former_thresholds
                .push((row, std::mem::replace(&mut self.gauges[row].threshold, threshold)));
            self.check(row);
        }
        while let Some(node) = self.moved.pop() {
            let view = self.views[node.0].expect("only a view moves by itself");
            if view.min(ctx) > self.history.lower(node) {
                self.raise(node, view.min(ctx), Cause::Literal(view.min_lit(ctx)));
            }
        }
        while let Some(row) = self.queues.iter_mut().find_map(VecDeque::pop_front) {
            self.rows[row].is_queued = false;
            self.propagate_row(row, ctx)?;
        }
        Ok(())
    }

    fn guards<C: ReasoningContext>(&self, row: usize, ctx: &C) -> Guards
    where
        Bool: BoolInspectionActions<C>,
    {
        Guards::of(self.rows[row].unless.iter().map(|lit| {
            self.account.meter.charge(2 * NANOS_PER_LOOK);
            lit.val(ctx)
        }))
    }

    fn propagate_row<C>(&mut self, row: usize, ctx: &mut C) -> Result<(), C::Conflict>
    where
        C: PropagationActions + ReasoningContext<Atom = Bool>,
        Int: IntPropagationActions<C>,
        Bool: BoolPropagationActions<C>,
    {
        let slack = self.gauges[row].slack;
        match self.guards(row, ctx) {
            Guards::Unit(guard) if slack < 0 => {
                let reason = ctx.deferred_reason(self.claim(row, Conclusion::Guard(guard)));
                self.rows[row].unless[guard].require(ctx, reason)
            }
            Guards::Active if slack < 0 => {
                let reason = ctx.deferred_reason(self.claim(row, Conclusion::Conflict));
                Err(ctx.declare_conflict(reason))
            }
            Guards::Active => {
                let tight = self.rows[row].terms.partition_point(|term| term.reach > slack);
                (0..tight).try_for_each(|term| self.narrow(Place { row, term }, slack, ctx))
            }
            Guards::Unit(_) | Guards::Inactive => Ok(()),
        }
    }

    /// Keeps a term from rising by more than `slack`.
    fn narrow<C>(&mut self, place: Place, slack: i64, ctx: &mut C) -> Result<(), C::Conflict>
    where
        C: PropagationActions + ReasoningContext<Atom = Bool>,
        Int: IntPropagationActions<C>,
    {
        self.account.meter.charge(2 * NANOS_PER_LOOK);
        let Term { node, weight, .. } = self.rows[place.row].terms[place.term];
        let least = self.history.lower(node);
        if (self.history.upper(node) - least) * weight <= slack {
            return Ok(());
        }
        let most = least + if weight == 1 { slack } else { slack / weight };
        match self.views[node.0] {
            Some(view) if view.max(ctx) <= most => Ok(()),
            Some(view) => {
                self.account.pay(0, ctx)?;
                let reason =
                    ctx.deferred_reason(self.claim(place.row, Conclusion::Bound(place.term)));
                view.tighten_max(ctx, most, reason)
            }
            None => {
                self.raise(node.negated(), -most, Cause::Row(place));
                match self.positive_cycle() {
                    Some(reason) => Err(ctx.declare_conflict(reason)),
                    None => self.account.pay(0, ctx),
                }
            }
        }
    }

    fn raise(&mut self, node: Node, to: i64, cause: Cause) {
        let rise = to - self.history.lower(node);
        self.history.raise(node, to, cause);
        let watchers = std::mem::take(&mut self.watchers[node.0]);
        self.account.meter.charge(NANOS_PER_RISE + NANOS_PER_LOOK * watchers.len() as u64);
        for &(row, weight) in &watchers {
            self.gauges[row].slack -= weight * rise;
            self.check(row);
        }
        self.watchers[node.0] = watchers;
    }

    /// Queues the row if it has something to say.
    fn check(&mut self, row: usize) {
        let Gauge { slack, threshold } = self.gauges[row];
        if slack < threshold && !std::mem::replace(&mut self.rows[row].is_queued, true) {
            self.queues[usize::from(self.rows[row].terms.len() > LONGEST_URGENT)].push_back(row);
        }
    }

    /// Returns the number by which the solver asks for the reason.
    fn claim(&mut self, row: usize, conclusion: Conclusion) -> u64 {
        self.account.meter.charge(NANOS_PER_CLAIM);
        self.claims.push(Claim { row, conclusion, step: self.history.now() });
        self.claims.len() as u64 - 1
    }
}
