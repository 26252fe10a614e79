//! Depth-first search with propagation, restarts and the dom/wdeg order (Boussemart and others,
//! "Boosting systematic search by weighting constraints", 2004).
//!
//! Each attempt may fail only so often. The next starts again from the root, in another order and
//! with more failures allowed, so the search is complete. It needs no solver: it settles easy models
//! sooner than one starts, and finds first solutions of large ones.

mod descent;
mod exhaustive;
mod order;
mod undercover;

pub use exhaustive::Exhaustive;

use crate::flat::{Constraint, Flat, bits_for};
use crate::model::error::SolveError;
use crate::propagation::{Conflict, Mark, Propagator, TICKS_PER_WORK};
use crate::tactics::{ObjectiveBounds, Outlook, Tactic, Without};
use descent::{Descent, Ending};
use order::Style;

/// The first turn lasts about as long as a solver would take to start.
const HEAD_START: u64 = 2000;
/// Shaving the objective cannot pause, so it may take about a twentieth of a second.
const MOST_SHAVING_WORK: u64 = 50_000;
/// The failures allowed in an attempt of the first cycle. Each cycle allows a third more.
const FIRST_FAILURES: u64 = 200;
/// A factor is searched by halving, at about a failure for each bit. So every this many
/// bits of the widest allow as many failures again.
const BITS_PER_ALLOWANCE: u32 = 10;
/// An attempt goes on past its solution for one part in this many of what it has cost.
const TICKS_PER_TICK_BEYOND: u64 = 4;
/// After so many cycles, a search that has gained nothing in the later half of its life is doubtful.
const CYCLES_OF_GRACE: u32 = 3;
const STYLES: [Style; 4] =
    [Style::ObjectiveThenInOrder, Style::DomWdeg, Style::ObjectiveThenDomWdeg, Style::DomWdeg];

/// What an attempt asks of the objective.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// Any improvement, or any solution at all.
    Better,
    /// A solution at the proved bound.
    Bound,
    /// Halfway from the bound to the best, for as long as that gets answers.
    Middle,
    /// Improvements for as long as they come.
    Polish,
}

pub struct RestartingDfs<'a> {
    flat: &'a Flat,
    without: Without,
    search: Option<Restarts<'a>>,
}

/// Attempts come in cycles through the aims. Each cycle changes style, and allows more failures.
struct Restarts<'a> {
    descent: Descent<'a>,
    without: Without,
    /// What holds for every solution within `cutoff`.
    root: Mark,
    cutoff: Option<i128>,
    cycle: u32,
    failures: u64,
    aim: Aim,
    /// The cap on the objective of an attempt that is under way.
    attempt: Option<Option<i128>>,
    /// The ticks when the last attempt began, and when it last moved a bound.
    began: u64,
    last_gain: u64,
}

impl<'a> RestartingDfs<'a> {
    pub fn new(flat: &'a Flat, without: Without) -> Self {
        Self { flat, without, search: None }
    }
}

impl Tactic for RestartingDfs<'_> {
    fn name(&self) -> String {
        "restarting-dfs".into()
    }

    fn advance(
        &mut self,
        bounds: &mut ObjectiveBounds,
        mut work: u64,
    ) -> Result<Outlook, SolveError> {
        let search = match &mut self.search {
            Some(search) => search,
            None if self.flat.has_reals() => return Ok(Outlook::Spent),
            None => {
                let Ok(search) = Restarts::new(self.flat, self.without) else {
                    bounds.exhaust();
                    return Ok(Outlook::Spent);
                };
                // A bound that took long to shave is worth as long a search for a solution at it.
                let setting_up = search.descent.ticks() / TICKS_PER_WORK;
                work = work.max(HEAD_START).max(setting_up.min(MOST_SHAVING_WORK));
                self.search.insert(search)
            }
        };
        let deadline = search.descent.ticks().saturating_add(work.saturating_mul(TICKS_PER_WORK));
        while !bounds.is_closed() && search.descent.ticks() < deadline {
            let changes = bounds.changes();
            if search.step(bounds, deadline).is_err() {
                bounds.exhaust();
            }
            if bounds.changes() > changes {
                search.last_gain = search.descent.ticks();
            }
        }
        let stalled =
            search.cycle >= CYCLES_OF_GRACE && search.descent.ticks() > 2 * search.last_gain;
        Ok(if stalled { Outlook::Doubtful } else { Outlook::Promising })
    }
}

impl<'a> Restarts<'a> {
    fn new(flat: &'a Flat, without: Without) -> Result<Self, Conflict> {
        let mut propagator = Propagator::new(flat, flat.objectives.first())?;
        // Where the objective decides all else, this is a binary search on the answer.
        if let Some(&[(var, weight)]) = flat.objectives.first().map(|sum| &sum.terms[..]) {
            propagator.shave_top(var, -weight.signum(), MOST_SHAVING_WORK * TICKS_PER_WORK)?;
        }
        Ok(Self {
            root: propagator.store.mark(),
            descent: Descent::new(flat, propagator),
            without,
            cutoff: None,
            cycle: 0,
            failures: first_failures(flat),
            aim: Aim::Better,
            attempt: None,
            began: 0,
            last_gain: 0,
        })
    }

    /// Works on one attempt. A conflict means that nothing beats the best solution.
    fn step(&mut self, bounds: &mut ObjectiveBounds, deadline: u64) -> Result<(), Conflict> {
        let had_solution = bounds.best().is_some();
        let cap = match self.attempt.take().filter(|_| self.cutoff == bounds.cutoff()) {
            Some(cap) => cap,
            None => {
                self.return_to_root(bounds)?;
                self.try_undercover(bounds);
                if bounds.is_closed() || self.cutoff != bounds.cutoff() {
                    return Ok(());
                }
                let cap = self.cap(bounds);
                self.began = self.descent.ticks();
                self.descent.begin(self.style(had_solution), cap, self.failures);
                cap
            }
        };
        let ending = self.descent.go(bounds, deadline);
        match (ending, cap) {
            (Ending::Paused, _) => self.attempt = Some(cap),
            (Ending::Refuted, Some(cap)) if Some(cap) != self.cutoff => {
                bounds.raise_above(cap.into())
            }
            (Ending::Refuted, _) => return Err(Conflict),
            (Ending::Found, _) if !bounds.is_closed() => self.look_beyond(cap, bounds)?,
            _ => {}
        }
        if cap == self.cutoff {
            // What it has refuted before any decision holds for every later attempt.
            self.root = self.descent.undecided.unwrap_or(self.root);
        }
        self.move_on(ending, had_solution);
        Ok(())
    }

    /// Goes on a little from a solution. If nothing better is left in the tree, that spares a new
    /// attempt from refuting again all that this one has.
    fn look_beyond(
        &mut self,
        cap: Option<i128>,
        bounds: &mut ObjectiveBounds,
    ) -> Result<(), Conflict> {
        // A propagation that is cut short can let through a solution above the attempt's `cap`. What
        // was refuted under that cap may then hold better ones.
        if cap.is_some_and(|cap| bounds.cutoff().is_none_or(|cutoff| cutoff > cap)) {
            return Ok(());
        }
        let now = self.descent.ticks();
        self.descent.cap(bounds.cutoff());
        match self.descent.go(bounds, now + (now - self.began) / TICKS_PER_TICK_BEYOND) {
            Ending::Refuted => Err(Conflict),
            _ => Ok(()),
        }
    }

    /// Once, and only for a first solution. An objective steers the first cycle well enough.
    fn try_undercover(&mut self, bounds: &mut ObjectiveBounds) {
        let due = if bounds.objective().terms.is_empty() { 0 } else { 1 };
        if bounds.best().is_none() && self.cycle == due && !self.without.has("undercover") {
            undercover::search(&mut self.descent, bounds);
        }
    }

    /// A cycle goes through the aims in their order.
    fn move_on(&mut self, ending: Ending, had_solution: bool) {
        self.aim = match (self.aim, ending) {
            (aim, Ending::Paused) => aim,
            (Aim::Better, Ending::Found) if !had_solution => Aim::Better,
            (Aim::Better, _) if had_solution => Aim::Bound,
            (Aim::Middle, Ending::GaveUp) | (Aim::Polish, Ending::Found) => Aim::Polish,
            (Aim::Bound | Aim::Middle, _) => Aim::Middle,
            (Aim::Better | Aim::Polish, _) => {
                self.cycle += 1;
                self.failures = self.failures.saturating_add(self.failures / 3);
                Aim::Better
            }
        };
    }

    fn style(&self, has_solution: bool) -> Style {
        let is_first = self.cycle == 0 && !has_solution;
        if is_first && self.descent.order.has_precedences() && !self.without.has("earliest-first") {
            return Style::EarliestFirst;
        }
        STYLES[self.cycle as usize % STYLES.len()]
    }

    /// Takes the cutoff for good, and reports the bound that follows.
    fn return_to_root(&mut self, bounds: &mut ObjectiveBounds) -> Result<(), Conflict> {
        self.descent.undo(self.root);
        self.cutoff = bounds.cutoff();
        self.descent.cap(self.cutoff);
        self.descent.propagator.propagate()?;
        let store = &self.descent.propagator.store;
        self.root = store.mark();
        if let Some(least) = store.range_of(bounds.objective()).least() {
            bounds.raise(least.into());
        }
        Ok(())
    }

    fn cap(&self, bounds: &ObjectiveBounds) -> Option<i128> {
        let cutoff = self.cutoff?;
        let bound = bounds.bound().and_then(|bound| bound.to_integer());
        Some(match (self.aim, bound) {
            (Aim::Bound, Some(bound)) => bound,
            (Aim::Middle, _) => bounds.midpoint().unwrap_or(cutoff),
            _ => cutoff,
        })
    }
}

fn first_failures(flat: &Flat) -> u64 {
    let factors = flat.constraints.iter().filter_map(Constraint::factors).flatten();
    let spans = factors.filter_map(|factor| factor.range(&flat.domains).finite());
    let spans = spans.filter_map(|(lo, hi)| hi.checked_sub(lo));
    let bits = spans.max().map_or(0, bits_for);
    FIRST_FAILURES * u64::from(bits / BITS_PER_ALLOWANCE).max(1)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::flat::flatten;
    use crate::flat::testing::{Maker, seeds, solutions};
    use crate::model::{Formula, Model, Rational, Var, all, all_different, if_then_else};
    use crate::presolve::{Settings, presolve};
    use crate::propagation::Interval;
    use crate::tactics::testing::settles;

    /// Gives turns of `work` until the bounds meet, and returns its best value.
    fn optimum(flat: &Flat, work: u64, turns: usize) -> Option<Rational> {
        let (mut bounds, mut search) =
            (ObjectiveBounds::new(flat), RestartingDfs::new(flat, Without::default()));
        (0..turns).for_each(|_| _ = search.advance(&mut bounds, work).unwrap());
        assert!(bounds.is_closed(), "{flat:?}");
        bounds.best_value().cloned()
    }

    #[test]
    fn it_agrees_with_brute_force() {
        for seed in seeds() {
            let mut flat =
                Maker::make(seed, if seed % 4 == 0 { Maker::colouring } else { Maker::anything });
            flat.objectives.truncate(1);
            let objective = flat.objectives.first().cloned().unwrap_or_default();
            let least = solutions(&flat).iter().map(|values| objective.value(values)).min();
            assert_eq!(optimum(&flat, 1, 1), least, "{flat:?}");
        }
    }

    #[test]
    fn restarts_keep_only_what_was_refuted_for_good() {
        for flat in seeds().map(|seed| Maker::make(seed, |maker| maker.knapsack(5, 2, 2))) {
            let Ok(search) = Restarts::new(&flat, Without::default()) else { continue };
            let search = Some(Restarts { failures: 3, ..search });
            assert!(settles(
                &flat,
                RestartingDfs { flat: &flat, without: Without::default(), search }
            ));
        }
    }

    #[test]
    fn a_search_of_many_restarts_and_pauses_ends_at_the_optimum() {
        let mut m = Model::new();
        let weights: Vec<i128> = (0..16).map(|item| 100 + item * item * 37 % 91).collect();
        let load = crate::sum(weights.iter().map(|&weight| weight * m.bool("taken")));
        m.require(load.le(777));
        m.maximize(&load);
        let sums = weights.iter().fold(vec![0], |sums, weight| {
            sums.iter().flat_map(|&sum| [sum, sum + weight]).collect()
        });
        let best = sums.into_iter().filter(|&sum| sum <= 777).max().unwrap();
        assert_eq!(optimum(&flatten(&m).unwrap(), 3, 1_000_000), Some((-best).into()));
    }

    #[test]
    fn a_tree_that_is_used_up_proves_nothing_above_its_cap() {
        let flat = Maker::make(0, |m| {
            let var = m.var(0, 9);
            m.flat.objectives.push(var.into());
        });
        let is_refuted_under = |cap| {
            let (mut bounds, mut search) =
                (ObjectiveBounds::new(&flat), Restarts::new(&flat, Without::default()).unwrap());
            search.descent.begin(Style::DomWdeg, None, 1);
            let store = &mut search.descent.propagator.store;
            store.narrow(flat.vars().next().unwrap(), Interval::point(9)).unwrap();
            bounds.offer(vec![9.into()]);
            search.look_beyond(Some(cap), &mut bounds).is_err()
        };
        assert_eq!([3, 9].map(is_refuted_under), [false, true]);
    }

    #[test]
    fn one_turn_bisects_through_a_product() {
        let mut m = Model::new();
        let side = m.int("side", 1..=10_i128.pow(18));
        m.require((side * (side + 1)).le(10_i128.pow(18)));
        m.maximize(side);
        assert_eq!(optimum(&flatten(&m).unwrap(), 1, 1), Some((-999_999_999).into()));
    }

    #[test]
    fn one_turn_bisects_a_time_that_decides_everything() {
        let machines = (1..=60).map(|at| (at * 7_919_113 % 1_000_003, at * 37 % 101 + 1));
        let mut m = Model::new();
        let time = m.int("time", 0..=1 << 40);
        let made = |(start, each)| if_then_else(time.lt(start), 0, (time - start) / each);
        m.require(crate::sum(machines.clone().map(made)).ge(900_000));
        m.minimize(time);

        let flat = presolve(flatten(&m).unwrap(), &Settings::default()).flat.unwrap();
        let first = optimum(&flat, 1, 1).unwrap().to_integer().unwrap();
        let made_by = |time: i128| -> i128 {
            machines.clone().map(|(start, each)| (time - start).max(0) / each).sum()
        };
        assert!(made_by(first - 1) < 900_000 && made_by(first) >= 900_000);
    }

    #[test]
    fn wide_factors_are_allowed_more_failures() {
        let failures = |most| {
            let mut m = Maker::new(0);
            let [left, right, result] = [most, 9, 1 << 80].map(|hi| m.var(0, hi));
            m.flat.constraints.push(Constraint::Product { left, right, result });
            first_failures(&m.flat)
        };
        assert_eq!([1, 1000, 1 << 60].map(failures), [200, 200, 1200]);
    }

    #[test]
    fn earliest_first_orders_tasks_however_they_are_kept_apart() {
        let writings: [fn(&[Var]) -> Formula; 3] = [
            |starts| all_different(starts),
            |starts| all(starts.iter().array_combinations().map(|[a, b]| a.ne(b))),
            |starts| all(starts.iter().array_combinations().map(|[a, b]| a.lt(b) | b.lt(a))),
        ];
        for apart in writings {
            let mut m = Model::new();
            let starts: Vec<_> = (0..100).map(|_| m.int("start", 1..=100)).collect();
            m.require(apart(&starts));
            for rank in 0..70 {
                for later in [rank + 1 + rank * 7 % 29, rank + 1 + rank * 11 % 23] {
                    m.require(starts[rank * 67 % 100].lt(starts[later * 67 % 100]));
                }
            }
            let flat = flatten(&m).unwrap();
            let settles = |off: &str| {
                let mut bounds = ObjectiveBounds::new(&flat);
                RestartingDfs::new(&flat, Without::named([off]))
                    .advance(&mut bounds, 20_000)
                    .unwrap();
                bounds.best().is_some()
            };
            assert!(settles("undercover") && !settles("earliest-first"));
        }
    }

    #[test]
    fn one_turn_finds_a_determinant() {
        let mut m = Model::new();
        let [a, b, c, d] = [9973, 7919, 9973, 7919].map(|most| m.int("entry", 0..=most));
        m.require((a * d - c * b).eq(71_234_567));
        assert_eq!(optimum(&flatten(&m).unwrap(), 1, 1), Some(0.into()));
    }
}
