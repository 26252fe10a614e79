//! Flags that several commands share.

use std::time::Duration;

use crate::contest::problem::{Entry, Scope, Size};
use crate::workers::{Limits, interrupt::MAX_WORKERS};

#[derive(clap::Args)]
pub struct Named {
    /// The problem; `list` describes them
    problem: String,
}

impl Named {
    pub fn entry<'a>(&self, catalogue: &'a [Entry]) -> &'a Entry {
        catalogue
            .iter()
            .find(|entry| entry.name == self.problem)
            .expect("clap accepts only listed names")
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Running")]
pub struct LimitFlags {
    /// Cases to solve at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    jobs: Option<u32>,
    /// Give up on a case after this long, encoding included
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let workers = self.jobs.map_or_else(cores, |jobs| jobs as usize).min(MAX_WORKERS);
        Limits { workers, ..Limits::one_job(self.timeout) }
    }
}

/// What to generate.
#[derive(clap::Args)]
pub struct Sample {
    /// How large the cases are
    #[arg(long, default_value = "small")]
    size: Size,
    /// Multiply the ships, dancers, cells and so on in a case, by up to 100
    #[arg(long, value_name = "X", default_value = "1", value_parser = scale)]
    scale: f64,
    /// The number of cases [default: as many as in the contest's input]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=crate::contest::MAX_CASES as i64))]
    pub cases: Option<u32>,
    /// The same seed gives the same cases
    #[arg(long, value_name = "S", default_value = "1")]
    pub seed: u64,
}

impl Sample {
    pub fn scope(&self) -> Scope {
        Scope { size: self.size, scale: self.scale }
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    positive(text, 1e9).map(Duration::from_secs_f64).ok_or("expected a number of seconds above 0")
}

fn scale(text: &str) -> Result<f64, &'static str> {
    positive(text, 100.0).ok_or("expected a number above 0 and at most 100")
}

fn positive(text: &str, most: f64) -> Option<f64> {
    text.parse().ok().filter(|&number| number > 0.0 && number <= most)
}
