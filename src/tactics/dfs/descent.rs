//! One depth-first attempt, which can pause.

use super::order::{Order, Style};
use crate::flat::{Flat, Values, Var};
use crate::propagation::{Interval, Mark, Propagator, Store};
use crate::tactics::ObjectiveBounds;

/// What a node costs beyond its propagation, and what checking a solution costs for each number.
const TICKS_PER_NODE: usize = 20;
const TICKS_PER_NUMBER_CHECKED: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Found,
    /// Nothing within the cap beats the best solution.
    Refuted,
    GaveUp,
    Paused,
}

/// A choice that is being explored, and what is left if it fails.
struct Decision {
    before: Mark,
    var: Var,
    otherwise: Interval,
    /// The part of the whole tree that `otherwise` stands for.
    weight: f64,
}

pub struct Descent<'a> {
    pub flat: &'a Flat,
    pub propagator: Propagator<'a>,
    pub order: Order,
    decisions: Vec<Decision>,
    /// The variable of the last decision, which is split until it is fixed.
    current: Option<Var>,
    /// The part of the whole tree that lies below the present node, if each value has as much as any other.
    weight: f64,
    failures_left: u64,
    /// The cap on the objective's terms.
    cap: Option<i128>,
    /// So many decisions were made before the cap last changed. Undoing one forgets its effects.
    before_cap: usize,
    /// The state before the latest first decision. It rests on the cap and on refutations alone.
    pub undecided: Option<Mark>,
}

impl<'a> Descent<'a> {
    pub fn new(flat: &'a Flat, propagator: Propagator<'a>) -> Self {
        let order = Order::new(flat, &propagator);
        Self {
            flat,
            propagator,
            order,
            decisions: Vec::new(),
            current: None,
            weight: 1.0,
            failures_left: 0,
            cap: None,
            before_cap: 0,
            undecided: None,
        }
    }

    pub fn ticks(&self) -> u64 {
        self.propagator.store.ticks()
    }

    /// The part of the tree that is left: Kilby and others, "Estimating search tree size" (2006).
    pub fn unexplored(&self) -> f64 {
        self.weight + self.decisions.iter().map(|decision| decision.weight).sum::<f64>()
    }

    /// Holds the objective at or below `cap` from the next propagation on.
    pub fn cap(&mut self, cap: Option<i128>) {
        let constant = self.flat.objectives.first().map_or(0, |sum| sum.constant);
        self.cap = cap.and_then(|cap| cap.checked_sub(constant));
        self.renew_cap();
    }

    fn renew_cap(&mut self) {
        self.before_cap = self.decisions.len();
        self.propagator.cap_objective(self.cap);
    }

    /// Starts an attempt below the present state. It gives up after so many `failures`.
    pub fn begin(&mut self, style: Style, cap: Option<i128>, failures: u64) {
        self.decisions.clear();
        self.weight = 1.0;
        self.cap(cap);
        self.order.restart(style, &self.propagator.store);
        (self.current, self.undecided, self.failures_left) = (None, None, failures);
    }

    pub fn undo(&mut self, mark: Mark) {
        self.order.before_undo(mark, &self.propagator.store);
        self.propagator.undo(mark);
    }

    /// Propagates and branches until the attempt ends, or the ticks reach `deadline`.
    pub fn go(&mut self, bounds: &mut ObjectiveBounds, deadline: u64) -> Ending {
        self.go_completing(bounds, deadline, |flat, store| {
            Some(flat.vars().map(|var| store.range(var).lo.into()).collect())
        })
    }

    /// As [`go`](Self::go), where `complete` makes a leaf into values for the model of the
    /// `bounds`. If it cannot, the attempt gives up.
    pub fn go_completing(
        &mut self,
        bounds: &mut ObjectiveBounds,
        deadline: u64,
        complete: impl Fn(&Flat, &Store) -> Option<Values>,
    ) -> Ending {
        while self.ticks() < deadline {
            self.propagator.store.charge(TICKS_PER_NODE);
            if self.propagator.propagate().is_ok() {
                let store = &self.propagator.store;
                let open = self.current.filter(|&var| store.value(var).is_none());
                let next = open.or_else(|| self.order.choose(store));
                self.current = next;
                match next {
                    Some(var) if self.decide(var, bounds).is_some() => continue,
                    Some(_) => return Ending::GaveUp,
                    None => {}
                }
                // The point is checked exactly, so a propagation that was cut short does no harm.
                let store = &self.propagator.store;
                store.charge(TICKS_PER_NUMBER_CHECKED * self.flat.size());
                let Some(values) = complete(bounds.flat(), store) else { return Ending::GaveUp };
                if bounds.offer(values) {
                    return Ending::Found;
                }
            }
            self.propagator.blame(|var| self.order.blame(var));
            if let Some(ending) = self.backtrack() {
                return ending;
            }
        }
        Ending::Paused
    }

    /// Nothing if the variable's values have run too far to split.
    fn decide(&mut self, var: Var, bounds: &ObjectiveBounds) -> Option<()> {
        let store = &mut self.propagator.store;
        let (first, otherwise) = self.order.split(var, store.range(var), bounds.best())?;
        let before = store.mark();
        if self.decisions.is_empty() {
            self.undecided = Some(before);
        }
        let values = |store: &Store| store.spare_values(var) as f64 + 1.0;
        let weight_per_value = self.weight / values(store);
        store.narrow(var, first).ok()?;
        let whole = std::mem::replace(&mut self.weight, weight_per_value * values(store));
        self.decisions.push(Decision { before, var, otherwise, weight: whole - self.weight });
        Some(())
    }

    fn backtrack(&mut self) -> Option<Ending> {
        while let Some(Decision { before, var, otherwise, weight }) = self.decisions.pop() {
            if self.failures_left == 0 {
                return Some(Ending::GaveUp);
            }
            self.failures_left -= 1;
            self.undo(before);
            self.order.was_wrong(var);
            (self.current, self.weight) = (Some(var), weight);
            if self.decisions.len() < self.before_cap {
                self.renew_cap();
            }
            if self.propagator.store.narrow(var, otherwise).is_ok() {
                return None;
            }
        }
        Some(Ending::Refuted)
    }
}
