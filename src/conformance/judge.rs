//! Compares what the engine says of a sample with what exhaustive search finds.

use std::cell::RefCell;
use std::collections::HashSet;

use anyhow::{Context, Result, bail, ensure};

use super::build::{Built, build};
use super::flat_models::search;
use super::sample::{Kind, Sample, Truth, sign};
use crate::flat::{Values, flatten};
use crate::portfolio::{self, Listener};
use crate::presolve::{Level, presolve};
use crate::tactics::Stats;
use crate::{Assignment, Backend, Card, Options, Rational, SolveError};

/// Listing more solutions than this takes too long.
const MOST_LISTED: u128 = 150;

pub struct Judge<'a> {
    sample: &'a Sample,
    built: Built,
    truth: Option<Truth>,
}

impl<'a> Judge<'a> {
    pub fn new(sample: &'a Sample) -> Self {
        Self { sample, built: build(sample), truth: sample.truth() }
    }

    /// Solves the sample. Nothing comes back if it was refused for a good reason.
    pub fn solve(&self, options: Options, listen: bool) -> Result<Option<Stats>> {
        let (mut stats, heard) = (Stats::default(), RefCell::new(Vec::new()));
        let hear = |solution: &Assignment| heard.borrow_mut().push(solution.clone());
        let listener = match listen {
            true => Listener { progress: Some(&|_, _| {}), solution: Some(&hear), bound: None },
            false => Listener::default(),
        };
        match portfolio::solve(&self.built.model, options, &mut stats, listener) {
            Ok(found) => self.check_optimum(found)?,
            Err(SolveError::TimedOut { best, bound }) if options.time_limit.is_some() => {
                heard.borrow_mut().extend(best);
                self.check_bound(bound)?;
            }
            Err(SolveError::Refused(reason)) if self.is_known_limit(&reason, options) => {
                return Ok(None);
            }
            Err(error) => bail!("{error:?}"),
        }
        for solution in heard.take() {
            ensure!(Some(self.costs(&solution)?) >= self.least(), "{solution:?} beats the optimum");
        }
        Ok(Some(stats))
    }

    /// Gives the search that `options` name what all of presolve leaves, but for the passes that they
    /// switch off. A named back end does not get that otherwise, though the portfolio's solvers do.
    pub fn search_presolved(&self, options: Options) -> Result<Option<Stats>> {
        let settings = options.presolve_settings(Level::Decide, None);
        let presolved = presolve(flatten(&self.built.model)?, &settings);
        let (found, stats) = match presolved.flat.map(|flat| search(flat, options.presolve(false)))
        {
            Some(Err(SolveError::Refused(reason))) if self.is_known_limit(&reason, options) => {
                return Ok(None);
            }
            outcome => outcome.transpose()?.unwrap_or_default(),
        };
        let lift = |values: Values| {
            Assignment::new(&self.built.model, presolved.postsolve.restore(&values))
        };
        self.check_optimum(found.map(lift))?;
        Ok(Some(stats))
    }

    /// Lists all the solutions of a sample that has no objective, if they are few.
    pub fn list(&self, options: Options) -> Result<Option<Stats>> {
        let wanted = self.truth.as_ref().map_or(0, |truth| truth.solutions);
        if wanted > MOST_LISTED {
            return Ok(None);
        }
        let (mut stats, mut found) = (Stats::default(), Vec::new());
        let Built { model, distinct, numbers } = &self.built;
        let outcome = portfolio::enumerate(model, distinct, options, &mut stats, &mut |solution| {
            found.push(solution.ints(numbers));
            found.len() as u128 <= wanted
        });
        match outcome {
            // Whatever takes the model once must take it again.
            Err(SolveError::Refused(why))
                if found.is_empty() && self.is_known_limit(&why, options) =>
            {
                return Ok(None);
            }
            outcome => outcome?,
        };
        let right: HashSet<_> = found.iter().filter(|x| self.sample.costs(x).is_some()).collect();
        ensure!(right.len() == found.len(), "a solution is wrong or repeated: {found:?}");
        ensure!(found.len() as u128 == wanted, "there are {wanted} solutions, not just {found:?}");
        Ok(Some(stats))
    }

    fn least(&self) -> Option<Vec<Rational>> {
        Some(self.truth.as_ref()?.costs.iter().map(|&cost| cost.into()).collect())
    }

    fn check_optimum(&self, found: Option<Assignment>) -> Result<()> {
        let (found, least) = (found.map(|it| self.costs(&it)).transpose()?, self.least());
        ensure!(found == least, "the costs are {found:?}, but the least are {least:?}");
        Ok(())
    }

    /// The costs of `solution`, which must be one.
    fn costs(&self, solution: &Assignment) -> Result<Vec<Rational>> {
        let objectives = self.built.model.objectives.iter();
        let costs =
            objectives.map(|goal| solution.evaluate(&goal.expr) * sign(goal.maximize)).collect();
        let point = self.built.numbers.iter().map(|number| solution.real(number).to_integer());
        match point.collect::<Option<Vec<_>>>() {
            Some(point) => {
                let ours =
                    self.sample.costs(&point).context(format!("{point:?} is no solution"))?;
                let ours: Vec<Rational> = ours.into_iter().map(Into::into).collect();
                ensure!(ours == costs, "{point:?} costs {ours:?}, not {costs:?}");
            }
            None => ensure!(self.sample.has(Kind::Continuous), "{solution:?} is not whole"),
        }
        Ok(costs)
    }

    fn check_bound(&self, bound: Option<Rational>) -> Result<()> {
        if let (Some(bound), Some(truth)) = (bound, &self.truth) {
            let (maximize, _) = self.sample.objectives.first().context("a bound on nothing")?;
            let (bound, least) = (bound * sign(*maximize), truth.costs[0]);
            ensure!(bound <= least.into(), "the cost is said to be at least {bound}, not {least}");
        }
        Ok(())
    }

    /// The documented limits that a sample can reach.
    fn is_known_limit(&self, reason: &str, options: Options) -> bool {
        reason.contains("clingo")
            || (reason.contains("2^60") && options.backend == Some(Backend::Lcg))
            || (reason.contains("too large") && options.card != Card::Auto)
            || (reason.contains("bounded") && self.sample.has(Kind::Open))
    }
}
