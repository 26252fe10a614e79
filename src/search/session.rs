//! The dialogue with one solver: objectives in order, with lazy rows released on the way.

use super::lazy_rows::LazyRows;
use super::stats::{Stats, timed};
use super::stride::Bracket;
use crate::backends::{Solver, Values};
use crate::error::{Result, SolveError};
use crate::flat::{Flat, Limit};
use crate::model::Rational;
use crate::options::Strategy;

/// Hears an objective's number, its proved lower bound and its best value so far.
type Report<'a> = &'a dyn Fn(usize, Option<&Rational>, Option<&Rational>);

pub struct Session<'a> {
    flat: &'a Flat,
    solver: Box<dyn Solver + 'a>,
    lazy: LazyRows,
    stats: &'a mut Stats,
}

impl<'a> Session<'a> {
    pub fn new(
        flat: &'a Flat,
        solver: Box<dyn Solver + 'a>,
        lazy: LazyRows,
        stats: &'a mut Stats,
    ) -> Result<Self> {
        let mut session = Self { flat, solver, lazy, stats };
        // Any point shows some rows that matter, and a corner costs no solver call.
        let corner: Values =
            flat.domains.iter().map(|domain| domain.lo.unwrap_or(0).into()).collect();
        session.release_rows_broken_by(&corner)?;
        Ok(session)
    }

    /// The lexicographic optimum, or nothing if there is no solution.
    pub fn optimum(mut self, strategy: Strategy, report: Option<Report>) -> Result<Option<Values>> {
        let count = self.flat.objectives.len();
        // An optimiser says nothing until it ends, and a bound can be hard to refute, so a listener
        // gets a plain solution first.
        let mut refuted = None;
        let mut best = match (strategy, report, self.flat.objectives.first()) {
            (Strategy::Optimize, None, Some(_)) => self.ask(|solver| solver.optimize(0))?,
            // A solution at the objective's own bound saves asking for any other.
            (Strategy::Binary, None, Some(first)) if let Some(value) = self.flat.least(first) => {
                let limit = Limit { objective: 0, value, strict: false };
                let found = self.ask(|solver| solver.solve(Some(&limit)))?;
                refuted = found.is_none().then_some(limit);
                found
            }
            _ => None,
        };
        let optimized_first = best.is_some();
        if !optimized_first {
            if let Some((report, first)) = report.zip(self.flat.objectives.first()) {
                report(0, self.flat.least(first).as_ref(), None);
            }
            best = self.ask(|solver| solver.solve(None))?;
        }
        let Some(mut best) = best else { return Ok(None) };
        for objective in 0..count {
            let optimize = strategy == Strategy::Optimize && (objective > 0 || !optimized_first);
            let value =
                self.improve(objective, &mut best, strategy, optimize, refuted.take(), report)?;
            if objective + 1 < count {
                let settled = self.flat.limit_row(&Limit { objective, value, strict: false })?;
                timed(&mut self.stats.encode, || self.solver.add(&settled))?;
            }
        }
        Ok(Some(best))
    }

    /// Makes `best` optimal for one objective. The optimiser's word is never taken for it: the
    /// bracket closes only on an unsatisfiable check, or on the domains' own bound.
    fn improve(
        &mut self,
        objective: usize,
        best: &mut Values,
        strategy: Strategy,
        mut optimize: bool,
        refuted: Option<Limit>,
        report: Option<Report>,
    ) -> Result<Rational> {
        let sum = &self.flat.objectives[objective];
        let mut bracket = Bracket::new(
            objective,
            sum.is_real(&self.flat.domains),
            self.flat.least(sum),
            sum.value(best),
            strategy,
        );
        if let Some(limit) = refuted {
            bracket.skip(limit);
        }
        while !bracket.is_closed() {
            report.inspect(|report| report(objective, bracket.bound.as_ref(), Some(&bracket.best)));
            if std::mem::take(&mut optimize) {
                if let Some(better) = self
                    .ask(|solver| solver.optimize(objective))?
                    .filter(|values| sum.value(values) < bracket.best)
                {
                    bracket.best = sum.value(&better);
                    *best = better;
                }
                continue;
            }
            let limit = bracket.next_limit()?;
            match self.ask(|solver| solver.solve(Some(&limit)))? {
                None => bracket.refuted(limit),
                Some(better) if sum.value(&better) < bracket.best => {
                    bracket.best = sum.value(&better);
                    *best = better;
                }
                Some(_) => return Err(SolveError::Failed("the solver ignored a bound".into())),
            }
        }
        Ok(bracket.best)
    }

    /// Repeats a question until the reply also satisfies the rows that are held back.
    fn ask(
        &mut self,
        question: impl Fn(&mut dyn Solver) -> Result<Option<Values>>,
    ) -> Result<Option<Values>> {
        loop {
            self.stats.solver_calls += 1;
            let reply = timed(&mut self.stats.solve, || question(&mut *self.solver))?;
            match &reply {
                Some(values) if self.release_rows_broken_by(values)? => {}
                _ => return Ok(reply),
            }
        }
    }

    fn release_rows_broken_by(&mut self, values: &[Rational]) -> Result<bool> {
        let broken = timed(&mut self.stats.presolve, || self.lazy.release_broken(values));
        timed(&mut self.stats.encode, || broken.iter().try_for_each(|row| self.solver.add(row)))?;
        Ok(!broken.is_empty())
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.stats.encoded = self.solver.size();
    }
}
