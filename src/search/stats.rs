//! Where a case's time went, and how large it was.

use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::backends::Size;

/// Times are in seconds.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Stats {
    pub model: Size,
    /// What the solver was given in the end, bounds and released rows included.
    pub encoded: Size,
    pub solver_calls: usize,
    pub build: f64,
    pub presolve: f64,
    pub encode: f64,
    pub solve: f64,
    pub verify: f64,
}

impl Stats {
    pub fn add(&mut self, other: &Self) {
        for (total, part) in [(&mut self.model, other.model), (&mut self.encoded, other.encoded)] {
            total.variables += part.variables;
            total.constraints += part.constraints;
        }
        self.solver_calls += other.solver_calls;
        self.build += other.build;
        self.presolve += other.presolve;
        self.encode += other.encode;
        self.solve += other.solve;
        self.verify += other.verify;
    }
}

/// Runs `work`, and adds the time it took to `seconds`.
pub fn timed<T>(seconds: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *seconds += start.elapsed().as_secs_f64();
    result
}
