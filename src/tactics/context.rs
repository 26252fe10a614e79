//! What the tactics of one solve share: the options, the deadline and the statistics.

use std::cell::{RefCell, RefMut};
use std::time::Instant;

use super::{ObjectiveBounds, Stats};
use crate::backends::cnf::Encoding;
use crate::backends::{Backend, Solver};
use crate::backends::{Budget, Setup};
use crate::tactics::Options;

/// Hears the bounds of the objective in words, if there is news of them, and the statistics so far.
pub type Watcher<'a> = &'a dyn Fn(Option<String>, &Stats);

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub options: Options,
    pub deadline: Option<Instant>,
    pub stats: &'a RefCell<Stats>,
    /// Hears what is known before each step, with the most work that the step may take.
    pub before_step: &'a dyn Fn(&ObjectiveBounds, u64),
    pub progress: Option<Watcher<'a>>,
}

impl<'a> Context<'a> {
    /// The time limit starts now, and nobody listens.
    pub fn new(options: Options, stats: &'a RefCell<Stats>) -> Self {
        Self {
            options,
            deadline: options.deadline(),
            stats,
            before_step: &|_, _| {},
            progress: None,
        }
    }

    /// `u64::MAX` is no limit.
    pub fn budget(&self, work: u64) -> Budget {
        Budget { work: (work != u64::MAX).then_some(work), deadline: self.deadline }
    }

    pub fn is_late(&self) -> bool {
        self.budget(u64::MAX).is_spent()
    }

    pub fn setup(&self, backend: Backend, solver: Solver) -> Setup {
        let Self { options, deadline, .. } = *self;
        let encoding = Encoding { deadline, ..options.encoding() };
        Setup { backend, solver, encoding, seed: options.seed, hides_times: false, deadline }
    }

    pub fn stats(&self) -> RefMut<'_, Stats> {
        self.stats.borrow_mut()
    }

    /// Passes the statistics on before a step that may never end.
    pub fn publish(&self) {
        self.progress.inspect(|hear| hear(None, &self.stats()));
    }

    /// Runs `work`, and adds the time it took to one of the statistics.
    pub fn timed<T>(&self, seconds: fn(&mut Stats) -> &mut f64, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        *seconds(&mut self.stats()) += start.elapsed().as_secs_f64();
        result
    }
}
