//! Constraint-weighting local search, as in Lin and others, "Local-MIP: efficient local search for
//! mixed integer programming" (2025). It finds solutions and proves nothing.
//!
//! It keeps a value for every variable, picks a row that is broken, and mends it by the move that
//! adds least to the others' violations. A row with no move that gains gets a greater penalty.
//! Beating the best solution is one more row.

mod state;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::model::error::Result;
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};
use state::State;

/// A tick is a look at one row, and a step takes a few besides.
const TICKS_PER_WORK: u64 = 150;
const TICKS_PER_STEP: u64 = 20;
/// Of a longer row's variables, it tries a sample.
const MOST_TRIED: usize = 200;
/// A variable that has moved is tabu for up to this many steps.
const LONGEST_TABU: u64 = 10;
/// Gains come at ever longer intervals. It has stalled after this many times the work up to the last.
const PATIENCE: u64 = 16;

#[derive(Default)]
pub struct LocalSearch {
    search: Option<Walk>,
    granted: u64,
}

struct Walk {
    state: State,
    random: ChaCha8Rng,
    steps: u64,
    /// The step from which each variable may move again.
    tabu_until: Vec<u64>,
    /// The ticks when it last found a better solution.
    last_gain: u64,
}

impl Tactic for LocalSearch {
    fn name(&self) -> String {
        "local-search".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        self.granted = self.granted.saturating_add(work.saturating_mul(TICKS_PER_WORK));
        let search = match &mut self.search {
            Some(search) => search,
            None => match State::new(bounds.flat(), bounds.objective()) {
                None => return Ok(Outlook::Spent),
                Some(state) => self.search.insert(Walk {
                    state,
                    random: ChaCha8Rng::seed_from_u64(0),
                    steps: 0,
                    tabu_until: vec![0; bounds.flat().domains.len()],
                    last_gain: 0,
                }),
            },
        };
        search.follow(bounds);
        while search.state.ticks < self.granted && !bounds.is_closed() {
            if !search.state.broken().is_empty() {
                search.step();
            } else if bounds.offer(search.state.values()) {
                search.state.ticks += search.state.size;
                search.last_gain = search.state.ticks;
                search.follow(bounds);
            } else {
                return Ok(Outlook::Spent);
            }
        }
        let stalled = search.state.ticks > PATIENCE * search.last_gain;
        Ok(if stalled { Outlook::Doubtful } else { Outlook::Promising })
    }
}

impl Walk {
    /// Goes on from the best solution, if it has not yet set out to beat that one.
    fn follow(&mut self, bounds: &ObjectiveBounds) {
        if let Some((best, cutoff)) = bounds.best().zip(bounds.cutoff()) {
            self.state.aim_below(best, cutoff);
        }
    }

    fn step(&mut self) {
        let Self { state, random, steps, tabu_until, .. } = self;
        *steps += 1;
        let row = state.broken()[random.random_range(0..state.broken().len())];
        let length = state.length(row);
        let (first, mut best) = (random.random_range(0..length.max(1)), None);
        for offset in 0..length.min(MOST_TRIED) {
            let place = match length > MOST_TRIED {
                true => random.random_range(0..length),
                false => (first + offset) % length,
            };
            if let Some((var, value)) = state.repairing_move(row, place, first % 2 == 0)
                && tabu_until[var] <= *steps
            {
                let cost = state.cost_of_move(var, value);
                if best.is_none_or(|(least, _, _)| cost < least) {
                    best = Some((cost, var, value));
                }
            }
        }
        state.ticks += TICKS_PER_STEP;
        if best.is_none_or(|best| best.0 >= 0.0) {
            state.raise_penalty(row);
        }
        if let Some((_, var, value)) = best {
            state.set(var, value);
            tabu_until[var] = *steps + random.random_range(2..=LONGEST_TABU);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::testing::{Maker, seeds, solutions};

    #[test]
    fn it_reaches_the_optimum_of_most_small_models() {
        let (mut solvable, mut reached) = (0, 0);
        for seed in seeds() {
            let flat = Maker::make(seed, |maker| {
                maker.variables(5);
                (0..3).for_each(|_| maker.row());
                let objective = maker.sum(4, 3);
                maker.flat.objectives.push(objective);
            });
            let mut bounds = ObjectiveBounds::new(&flat);
            LocalSearch::default().advance(&mut bounds, 200).unwrap();
            let least = solutions(&flat).iter().map(|it| flat.objectives[0].value(it)).min();
            solvable += u32::from(least.is_some());
            reached += u32::from(least.is_some() && bounds.best_value() == least.as_ref());
        }
        assert!(solvable > 50 && reached * 10 >= solvable * 8, "{reached} of {solvable}");
    }
}
