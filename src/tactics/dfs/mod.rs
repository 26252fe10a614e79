//! A complete depth-first search that needs no solver. It settles easy models sooner than a solver
//! starts, and finds first solutions of large ones.

mod descent;
mod order;
mod sweep;
mod undercover;

use crate::flat::Flat;
use crate::model::error::Result;
use crate::propagation::{Conflict, Mark, Propagator};
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};
use descent::{Descent, Ending};
use order::Style;
pub use sweep::PlainDfs;

const TICKS_PER_WORK: u64 = 150;
/// The first turn lasts about as long as a solver would take to start.
const HEAD_START: u64 = 2000;
const FIRST_FAILURES: u64 = 200;
const STYLES: [Style; 4] = [Style::Plain, Style::Wary, Style::Greedy, Style::Wary];

/// What an attempt asks of the objective.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// Any improvement, or any solution at all.
    Better,
    Bound,
    /// Halfway from the bound to the best, for as long as that gets answers.
    Middle,
    /// Improvements for as long as they come.
    Polish,
}

pub struct RestartingDfs<'a> {
    flat: &'a Flat,
    search: Option<Search<'a>>,
}

/// Attempts come in cycles through the aims. Each cycle changes style, and allows more failures.
struct Search<'a> {
    descent: Descent<'a>,
    /// What holds for every solution within `cutoff`.
    root: Mark,
    cutoff: Option<i128>,
    cycle: u32,
    failures: u64,
    aim: Aim,
    /// The cap on the objective of an attempt that is under way.
    attempt: Option<Option<i128>>,
    /// The ticks when it last narrowed the bracket.
    last_gain: u64,
}

impl<'a> RestartingDfs<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        Self { flat, search: None }
    }
}

impl Tactic for RestartingDfs<'_> {
    fn name(&self) -> String {
        "restarting-dfs".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, mut work: u64) -> Result<Outlook> {
        let search = match &mut self.search {
            Some(search) => search,
            None if self.flat.has_reals() => return Ok(Outlook::Spent),
            None => {
                let Ok(search) = Search::new(self.flat) else {
                    bounds.exhaust();
                    return Ok(Outlook::Spent);
                };
                work = work.max(HEAD_START);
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
        let stalled = search.cycle >= 3 && search.descent.ticks() > 2 * search.last_gain;
        Ok(if stalled { Outlook::Doubtful } else { Outlook::Promising })
    }
}

impl<'a> Search<'a> {
    fn new(flat: &'a Flat) -> std::result::Result<Self, Conflict> {
        let propagator = Propagator::new(flat, flat.objectives.first())?;
        Ok(Self {
            root: propagator.store.mark(),
            descent: Descent::new(flat, propagator),
            cutoff: None,
            cycle: 0,
            failures: FIRST_FAILURES,
            aim: Aim::Better,
            attempt: None,
            last_gain: 0,
        })
    }

    /// Works on one attempt. A conflict means that nothing beats the best solution.
    fn step(
        &mut self,
        bounds: &mut ObjectiveBounds,
        deadline: u64,
    ) -> std::result::Result<(), Conflict> {
        let had_solution = bounds.best().is_some();
        let cap = match self.attempt.take().filter(|_| self.cutoff == bounds.cutoff()) {
            Some(cap) => cap,
            None => {
                self.return_to_root(bounds)?;
                // An objective steers the first dive well enough.
                let has_objective = !bounds.objective().terms.is_empty();
                if !had_solution && self.cycle == u32::from(has_objective) {
                    undercover::search(&mut self.descent, bounds);
                }
                if bounds.is_closed() || self.cutoff != bounds.cutoff() {
                    return Ok(());
                }
                let cap = self.cap(bounds);
                let style = match self.cycle {
                    0 if !had_solution && self.descent.order.has_queue() => Style::Earliest,
                    cycle => STYLES[cycle as usize % STYLES.len()],
                };
                self.descent.begin(style, cap, self.failures);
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
            _ => {}
        }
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
        Ok(())
    }

    /// Takes the bracket's cutoff for good, and gives it the bound that follows.
    fn return_to_root(
        &mut self,
        bounds: &mut ObjectiveBounds,
    ) -> std::result::Result<(), Conflict> {
        self.descent.undo(self.root);
        self.cutoff = bounds.cutoff();
        self.descent.cap(self.cutoff);
        self.descent.propagator.propagate()?;
        let store = &mut self.descent.propagator.store;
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
            (Aim::Middle, Some(bound)) => bound + (cutoff.abs_diff(bound) / 2) as i128,
            _ => cutoff,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::flatten;
    use crate::model::{Model, Rational};
    use crate::presolve::testing::{Maker, seeds, solutions};

    /// Gives turns of `work` until the bracket closes, and returns its best value.
    fn optimum(flat: &Flat, work: u64, turns: usize) -> Option<Rational> {
        let (mut bounds, mut dive) = (ObjectiveBounds::new(flat), RestartingDfs::new(flat));
        (0..turns).for_each(|_| _ = dive.advance(&mut bounds, work).unwrap());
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
    fn one_turn_bisects_through_a_product() {
        let mut m = Model::new();
        let side = m.int("side", 1..=10_i128.pow(18));
        m.require((side * (side + 1)).le(10_i128.pow(18)));
        m.maximize(side);
        assert_eq!(optimum(&flatten(&m).unwrap(), 1, 1), Some((-999_999_999).into()));
    }

    #[test]
    fn one_turn_puts_a_long_queue_in_order() {
        let mut m = Model::new();
        let places: Vec<_> = (0..150).map(|_| m.int("place", 1..=150)).collect();
        m.require(crate::all_different(&places));
        for rank in 0..120 {
            for later in [rank + 1 + rank * 7 % 29, rank + 1 + rank * 11 % 23] {
                m.require(places[rank * 67 % 150].lt(places[later * 67 % 150]));
            }
        }
        assert_eq!(optimum(&flatten(&m).unwrap(), 20_000, 1), Some(0.into()));
    }

    #[test]
    fn one_turn_finds_a_determinant() {
        let mut m = Model::new();
        let [a, b, c, d] = [9973, 7919, 9973, 7919].map(|most| m.int("entry", 0..=most));
        m.require((a * d - c * b).eq(71_234_567));
        assert_eq!(optimum(&flatten(&m).unwrap(), 1, 1), Some(0.into()));
    }
}
