//! What `flatzinc` prints, and when.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use crate::cli::Result;
use crate::cli::terminal::print;
use crate::minizinc::{Ending, News, Solution};
use crate::model::Rational;
use crate::tactics::Stats;

/// Unless every better solution is asked for, they are held back this long, so that a quick search
/// prints only its optimum.
const QUIET: Duration = Duration::from_secs(1);

pub struct Transcript {
    start: Instant,
    every_improvement: bool,
    /// The most solutions of a satisfaction problem.
    most: usize,
    /// The solutions so far, if several searches might repeat one.
    seen: Option<HashSet<String>>,
    count: usize,
    /// The best so far: what is minimised, and the objective as it is printed.
    best: Option<(Rational, String)>,
    /// What no solution beats, in the same two forms.
    bound: Option<(Rational, String)>,
    held: Option<String>,
}

impl Transcript {
    pub fn new(start: Instant, every_improvement: bool, most: usize, searches: usize) -> Self {
        let seen = (searches > 1).then(HashSet::new);
        Self { start, every_improvement, most, seen, count: 0, best: None, bound: None, held: None }
    }

    pub fn hear(&mut self, news: News) -> Result<()> {
        match news {
            News::Solution(solution) => return self.add(solution),
            News::Bound(cost, printed) => {
                let cost = Rational::parse_fraction(&cost).expect("a worker wrote a fraction");
                if self.bound.as_ref().is_none_or(|(bound, _)| cost > *bound) {
                    self.bound = Some((cost, printed));
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, Solution { text, objective, .. }: Solution) -> Result<()> {
        let optimising = objective.is_some();
        let is_new = match objective {
            Some((cost, printed)) => {
                let cost = Rational::parse_fraction(&cost).expect("a worker wrote a fraction");
                let better = self.best.as_ref().is_none_or(|(best, _)| cost < *best);
                better.then(|| self.best = Some((cost, printed))).is_some()
            }
            None => {
                self.count < self.most
                    && self.seen.as_mut().is_none_or(|seen| seen.insert(text.clone()))
            }
        };
        if is_new {
            self.count += 1;
            self.held = Some(text);
        }
        if optimising && !self.every_improvement { self.catch_up() } else { self.flush() }
    }

    /// Prints the best solution if it has waited long enough.
    pub fn catch_up(&mut self) -> Result<()> {
        if self.start.elapsed() < QUIET { Ok(()) } else { self.flush() }
    }

    fn flush(&mut self) -> Result<()> {
        self.held.take().map_or(Ok(()), |text| print(&format!("{text}----------\n")))
    }

    /// Prints the last solution and the status line.
    pub fn close(&mut self, ending: Ending) -> Result<()> {
        self.flush()?;
        if ending != Ending::Stopped {
            self.bound.clone_from(&self.best);
        }
        let status = match (ending, self.count) {
            (Ending::Unbounded, _) => "=====UNBOUNDED=====\n",
            (Ending::Exhausted, 0) => "=====UNSATISFIABLE=====\n",
            (Ending::Exhausted, _) => "==========\n",
            (Ending::Stopped, 0) => "=====UNKNOWN=====\n",
            (Ending::Stopped, _) => "",
        };
        print(status)
    }

    /// The sizes, and what settled the instance, are known only if a search came to its end.
    pub fn statistics(&self, stats: Option<&Stats>) -> Result<()> {
        let mut figures = vec![("nSolutions", self.count.to_string())];
        figures.extend(self.best.as_ref().map(|(_, printed)| ("objective", printed.clone())));
        figures.extend(self.bound.as_ref().map(|(_, printed)| ("objectiveBound", printed.clone())));
        let mut seconds = self.start.elapsed().as_secs_f64();
        if let Some(stats) = stats {
            seconds -= stats.build;
            if !stats.settled_by.is_empty() {
                figures.push((
                    "settledBy",
                    format!("{:?}", itertools::join(stats.settled_by.keys(), ", ")),
                ));
            }
            figures.extend([
                ("variables", stats.model.variables.to_string()),
                ("constraints", stats.model.constraints.to_string()),
                ("encodedVariables", stats.encoded.variables.to_string()),
                ("encodedConstraints", stats.encoded.constraints.to_string()),
                ("solverCalls", stats.solver_calls.to_string()),
                ("initTime", format!("{:.4}", stats.build)),
            ]);
        }
        figures.push(("solveTime", format!("{seconds:.4}")));
        let lines = figures.iter().map(|(name, value)| format!("%%%mzn-stat: {name}={value}\n"));
        print(&(lines.collect::<String>() + "%%%mzn-stat-end\n"))
    }
}
