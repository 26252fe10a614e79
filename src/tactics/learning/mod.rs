//! The searches of the solver that learns. One solver takes turns at free search, at the model's
//! own search and at neighbourhoods of the best solution, and keeps its clauses through them all. A
//! second has the linear relaxation as a propagator, and a third hides the times of a schedule.
//! CP-SAT has a similar portfolio: Perron, Didier and Gay, "The CP-SAT-LP solver" (2023).

mod neighbourhoods;
mod relaxed;
#[cfg(test)]
mod tests;

pub use relaxed::RelaxedLearning;

use super::strategies::{Bounding, Session};
use super::{Context, ObjectiveBounds, Outlook, Tactic};
use crate::model::error::Result;
use neighbourhoods::NeighbourhoodSearch;

/// When it is given no limit, its first turn is this long, and each is a quarter longer.
const FIRST_TURN: u64 = 10_000;
/// The parts of a turn. Free search is the one that proves most.
const FREE_SHARE: u64 = 12;
/// Each of the others gets the most while it finds better solutions, and less with each turn that
/// it does not.
const MOST_SHARE: u64 = 16;
const LEAST_MODEL_SHARE: u64 = 6;
const LEAST_NEIGHBOURHOOD_SHARE: u64 = 2;
/// A solver that was lost by overrunning a turn is opened again when the turns are so many times as long.
const SECOND_CHANCE: u64 = 16;

pub struct Learning<'a> {
    bounding: Bounding<'a>,
    context: Context<'a>,
    neighbourhoods: Option<NeighbourhoodSearch>,
    model_share: u64,
    neighbourhood_share: u64,
    own_turn: u64,
    /// It sits out any turn that is shorter.
    shortest_turn: u64,
}

impl<'a> Learning<'a> {
    pub fn new(session: &'a mut Session, last: bool, context: Context<'a>) -> Self {
        Self {
            bounding: Bounding::new(session, None, last, context),
            context,
            neighbourhoods: None,
            model_share: MOST_SHARE,
            neighbourhood_share: LEAST_NEIGHBOURHOOD_SHARE,
            own_turn: FIRST_TURN,
            shortest_turn: 0,
        }
    }

    fn take_turn(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<()> {
        let budget = &mut self.context.budget(work);
        if self.bounding.session().ready(bounds.flat(), budget, &self.context)?.is_none() {
            return Ok(());
        }
        let work = budget.work.unwrap_or(work);
        let has_neighbourhoods = bounds.best().is_some()
            && self.context.options.uses("lns")
            && work >= NeighbourhoodSearch::least_work(bounds.flat());
        // A model's search would decide on the times.
        let has_search =
            !bounds.flat().search.is_empty() && !self.bounding.session().setup.hides_times;
        let model_share = if has_search { self.model_share } else { 0 };
        let neighbourhood_share = if has_neighbourhoods { self.neighbourhood_share } else { 0 };
        let part = |share| work * share / (FREE_SHARE + model_share + neighbourhood_share);

        let improved = self.search(bounds, true, part(model_share))?;
        self.model_share = next_share(self.model_share, improved, LEAST_MODEL_SHARE);
        self.search(bounds, false, part(FREE_SHARE))?;
        if has_neighbourhoods && !bounds.is_closed() {
            let improved = self.search_neighbourhoods(bounds, part(neighbourhood_share))?;
            self.neighbourhood_share =
                next_share(neighbourhood_share, improved, LEAST_NEIGHBOURHOOD_SHARE);
        }
        Ok(())
    }

    /// Says whether it found a better solution.
    fn search(&mut self, bounds: &mut ObjectiveBounds, as_told: bool, work: u64) -> Result<bool> {
        let before = bounds.best_value().cloned();
        if let Some(lcg) = self.bounding.session().lcg() {
            lcg.follow_the_model(as_told);
        }
        if work > 0 && !bounds.is_closed() {
            self.bounding.advance(bounds, work)?;
        }
        Ok(bounds.best_value() != before.as_ref())
    }

    fn search_neighbourhoods(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<bool> {
        let (context, flat) = (&self.context, bounds.flat());
        let budget = &mut context.budget(work);
        let Some(dialogue) = self.bounding.session().ready(flat, budget, context)? else {
            return Ok(false);
        };
        let lcg = dialogue.lcg().expect("the session is on lcg");
        let new = || NeighbourhoodSearch::new(flat, lcg.hidden(), context.options.seed);
        self.neighbourhoods.get_or_insert_with(new).run(dialogue, bounds, budget, context)
    }
}

impl Tactic for Learning<'_> {
    fn name(&self) -> String {
        self.bounding.name()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, mut work: u64) -> Result<Outlook> {
        if work == u64::MAX {
            work = self.own_turn.max(4 * bounds.flat().size() as u64);
            self.own_turn = work + work / 4;
        }
        if work >= self.shortest_turn
            && let Err(error) = self.take_turn(bounds, work)
        {
            if !self.bounding.session().lcg().is_some_and(|lcg| lcg.has_overrun()) {
                return Err(error);
            }
            self.bounding.start_afresh();
            (self.neighbourhoods, self.shortest_turn) = (None, work.saturating_mul(SECOND_CHANCE));
        }
        Ok(Outlook::Promising)
    }
}

fn next_share(share: u64, improved: bool, least: u64) -> u64 {
    if improved { MOST_SHARE } else { (share / 2).max(least) }
}
