//! Counts the work of a search, which huub does not, so that it pauses at the same point in every
//! run. Costs are rough nanoseconds.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Instant;

use huub::actions::{BoolInitActions, InitActions, IntInitActions, IntPropCond};
use huub::actions::{PropagationActions, ReasoningEngine};
use huub::constraints::{BoolSolverActions, IntSolverActions, Propagator};
use huub::solver::TerminationSignal;

use super::{Bool, Int};
use crate::backends::Budget;

/// The costs here leave out cache misses, which about double the time.
const NANOS_PER_UNIT: u64 = 500;
const CONFLICT: u64 = 10_000;
const DECISION: u64 = 300;
/// For each literal that is assigned, and later unassigned.
const ASSIGNMENT: u64 = 150;
/// Only one literal in this many reports its assignments, since reporting has its own cost.
pub const SAMPLING: usize = 17;
/// A propagator that runs this often with no decision between is in a cycle such as x < y < x. It
/// would go on for as many steps as there are values, each with a new literal, and cannot be paused.
const MOST_RUNS_IN_A_ROW: usize = 20_000;
/// Each new literal is filed by walking past the earlier ones, so that many runs take seconds. A cycle
/// through vast ranges will not end by then, and is given up sooner.
const MOST_RUNS_OVER_VAST_RANGES: usize = 1000;
pub const VAST_RANGE: i64 = 1 << 24;
/// What filing a new literal costs a run, for each of the runs before it.
const FILING: u64 = 3;
/// A cycle of so many runs is also given up once the search has cost this much, and this many times
/// its budget.
const LONG_CYCLE: usize = 1000;
const OVERRUN_GRACE: u64 = 10_000_000;
const MOST_OVERRUN: u64 = 4;
/// Where thousands of propagators share a cycle, that would fill the memory. So the runs of each
/// beyond the usual few also count towards one limit for all.
const USUAL_RUNS: usize = 50;
const MOST_UNUSUAL_RUNS: usize = 400_000;

/// A bound of a wide integer sets the literals of all the weaker bounds that the search has ever made.
const LAZY_ASSIGNMENT: u64 = 40;
/// A solution is copied, and checked against all the literals.
const LAZY_LITERAL_IN_SOLUTION: u64 = 100;

thread_local! {
    /// What a [`LazyTally`] has counted and no meter has charged. huub makes the SAT solver itself, so
    /// that cannot be handed the meter of its search.
    static UNCHARGED: Cell<u64> = const { Cell::new(0) };
}

/// Counts the SAT solver's work on the literals that the search makes, of which none is sampled.
#[derive(Default)]
pub struct LazyTally {
    /// The last variable that was made before any lazy one was assigned, and the highest assigned since.
    last_eager: Cell<usize>,
    last_lazy: Cell<usize>,
}

impl LazyTally {
    pub fn note_variable(&self, number: usize) {
        if self.last_lazy.get() == 0 {
            self.last_eager.set(number);
        }
    }

    pub fn note_assignment(&self, number: usize) {
        if number > self.last_eager.get() {
            self.last_lazy.update(|last| last.max(number));
            UNCHARGED.set(UNCHARGED.get() + LAZY_ASSIGNMENT);
        }
    }

    pub fn note_solution(&self) {
        let literals = self.last_lazy.get().saturating_sub(self.last_eager.get());
        UNCHARGED.set(UNCHARGED.get() + LAZY_LITERAL_IN_SOLUTION * literals as u64);
    }
}

#[derive(Debug, Default)]
pub struct Meter {
    spent: Cell<u64>,
    allowed: Cell<u64>,
    deadline: Cell<Option<Instant>>,
    /// It rises whenever the search is seen to move.
    epoch: Cell<u64>,
    unusual_runs: Cell<usize>,
    /// A cycle was cut short by a false conflict, so the solver's word means nothing any more.
    abandoned: Cell<Option<Cycle>>,
    pub has_solution: Cell<bool>,
}

/// Why a cycle of propagators was cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cycle {
    /// No budget would have let it end.
    Hopeless,
    OverBudget,
}

impl Meter {
    pub fn start(&self, budget: &Budget) {
        // What another solver left over would make this search depend on the cases before it.
        UNCHARGED.set(0);
        self.spent.set(0);
        self.allowed.set(budget.work.unwrap_or(u64::MAX).saturating_mul(NANOS_PER_UNIT));
        self.deadline.set(budget.deadline);
    }

    pub fn charge(&self, nanos: u64) {
        self.spent.set(self.spent.get() + nanos);
    }

    pub fn charge_work(&self, work: u64) {
        self.charge(work * NANOS_PER_UNIT);
    }

    /// The units of work since the start.
    pub fn work(&self) -> u64 {
        self.charge(UNCHARGED.take());
        self.spent.get() / NANOS_PER_UNIT
    }

    pub fn abandoned(&self) -> Option<Cycle> {
        self.abandoned.get()
    }

    fn has_overrun(&self) -> bool {
        self.spent.get() > self.allowed.get().saturating_mul(MOST_OVERRUN).max(OVERRUN_GRACE)
    }

    pub fn is_spent(&self) -> bool {
        self.spent.get() >= self.allowed.get()
            || self.deadline.get().is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn check(&self) -> TerminationSignal {
        self.advance(DECISION + UNCHARGED.take());
        if self.is_spent() { TerminationSignal::Terminate } else { TerminationSignal::Continue }
    }

    fn advance(&self, nanos: u64) {
        self.charge(nanos);
        self.epoch.set(self.epoch.get() + 1);
        self.unusual_runs.set(0);
    }
}

/// One propagator's account with the meter.
#[derive(Clone, Debug)]
pub struct Account {
    pub meter: Rc<Meter>,
    epoch: u64,
    runs: usize,
    most_repeats: usize,
    arity: usize,
}

impl Account {
    pub fn new(meter: &Rc<Meter>, arity: usize) -> Self {
        Self {
            meter: Rc::clone(meter),
            epoch: u64::MAX,
            runs: 0,
            most_repeats: MOST_RUNS_IN_A_ROW,
            arity,
        }
    }

    pub fn over_vast_ranges(self) -> Self {
        Self { most_repeats: MOST_RUNS_OVER_VAST_RANGES, ..self }
    }

    /// Pays for one run, or ends the search if the propagator is in a cycle.
    pub fn pay<C: PropagationActions>(
        &mut self,
        nanos: u64,
        ctx: &mut C,
    ) -> Result<(), C::Conflict> {
        self.meter.charge(nanos);
        if self.epoch != self.meter.epoch.get() {
            self.epoch = self.meter.epoch.get();
            self.runs = 0;
        }
        self.runs += 1;
        let repeats = self.runs.saturating_sub(4 * self.arity);
        if repeats <= USUAL_RUNS {
            return Ok(());
        }
        self.meter.charge(FILING * repeats as u64);
        self.meter.unusual_runs.update(|runs| runs + 1);
        if repeats > self.most_repeats || self.meter.unusual_runs.get() > MOST_UNUSUAL_RUNS {
            self.meter.abandoned.set(Some(Cycle::Hopeless));
        } else if repeats > LONG_CYCLE && self.meter.has_overrun() {
            self.meter.abandoned.set(Some(Cycle::OverBudget));
        } else {
            return Ok(());
        }
        Err(ctx.declare_conflict(Vec::new()))
    }
}

/// When a propagator runs, of those that are awake. The numbers are huub's.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Priority {
    Lowest = 0,
    Low = 1,
    Highest = 4,
}

impl Priority {
    #[expect(clippy::missing_transmute_annotations, reason = "huub does not export the type")]
    pub fn set(self, ctx: &mut impl InitActions) {
        // SAFETY: in the pinned version, huub's `PriorityLevel` is `repr(u8)`, from 0 to 5.
        ctx.set_priority(unsafe { std::mem::transmute(self) });
    }
}

/// Wakes when one of huub's own propagators does, and pays on its behalf.
#[derive(Clone, Debug)]
pub struct Shadow {
    pub views: Vec<Int>,
    pub priority: Priority,
    pub nanos: u64,
    pub account: Account,
}

impl<E: ReasoningEngine> Propagator<E> for Shadow
where
    Int: IntSolverActions<E>,
{
    fn initialize(&mut self, ctx: &mut E::InitializationContext<'_>) {
        self.priority.set(ctx);
        for view in &self.views {
            view.enqueue_when(ctx, IntPropCond::Bounds);
        }
    }

    fn propagate(&mut self, ctx: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        self.account.pay(self.nanos, ctx)
    }
}

/// Pays for the SAT solver's part: its conflicts, and the assignments of a sample of the literals.
#[derive(Clone, Debug)]
pub struct Sampler {
    pub sample: Vec<Bool>,
    pub meter: Rc<Meter>,
}

impl<E: ReasoningEngine> Propagator<E> for Sampler
where
    Bool: BoolSolverActions<E>,
{
    fn initialize(&mut self, ctx: &mut E::InitializationContext<'_>) {
        ctx.advise_on_backtrack();
        for lit in std::mem::take(&mut self.sample) {
            lit.advise_when_fixed(ctx, 0);
        }
    }

    fn advise_of_backtrack(&mut self, _: &mut E::NotificationContext<'_>) {
        self.meter.advance(CONFLICT);
    }

    fn advise_of_bool_change(&mut self, _: &mut E::NotificationContext<'_>, _: u64) -> bool {
        self.meter.charge(ASSIGNMENT * SAMPLING as u64);
        false
    }

    fn propagate(&mut self, _: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        Ok(())
    }
}
