//! The linear relaxation, in which floating point proposes and exact arithmetic decides.
//!
//! [`build`] makes an integer [`program`] of a flat model, the [`simplex`] solves it approximately,
//! a [`certificate`] turns the duals into an exact bound, and the [`tree`] cuts and branches on that.

mod build;
mod certificate;
mod conflicts;
mod cuts;
mod domains;
mod equations;
mod lp;
mod perspective;
mod program;
#[allow(dead_code)]
pub mod relaxation;
mod simplex;
#[cfg(test)]
mod tests;
mod tree;
mod vertex;

use std::rc::Rc;

use crate::flat::Flat;
use crate::model::error::Result;
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};
pub use certificate::Certificate;
use tree::Search;

/// Effort counts the numbers touched. This many take about a microsecond.
const EFFORT_PER_WORK: usize = 300;
/// The first turn lasts at least this much work for each number in the model, up to a limit. That
/// mostly solves the root, and costs less than setting a solver up.
const HEAD_START: usize = 20;
const LONGEST_HEAD_START: usize = 300_000;
/// After this many integer vertices that are no solutions, the relaxation is taken to leave out
/// too much.
const MOST_REJECTED: usize = 100;
/// After this many nodes that floating point could not settle, it is taken to be out of its depth.
const MOST_ABANDONED: usize = 20;

/// Bounds the objective by the relaxation, and goes on by branch and cut.
pub struct Mip<'a> {
    flat: &'a Flat,
    search: Option<Search>,
    /// The effort that the search may have spent by the end of this turn.
    granted: usize,
}

impl<'a> Mip<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        Self { flat, search: None, granted: 0 }
    }

    fn start(&self, thorough: bool) -> Option<Search> {
        let (program, legend) = build::relax(self.flat, thorough)?;
        Some(Search::new(program, Rc::new(legend), 0))
    }
}

impl Tactic for Mip<'_> {
    fn name(&self) -> String {
        "mip".into()
    }

    fn advance(&mut self, primal_dual: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        let effort = usize::try_from(work).unwrap_or(usize::MAX).saturating_mul(EFFORT_PER_WORK);
        self.granted = self.granted.saturating_add(effort);
        if self.search.is_none() {
            self.search = self.start(false);
            if !primal_dual.objective().terms.is_empty() {
                let head_start = (HEAD_START * self.flat.size()).min(LONGEST_HEAD_START);
                self.granted = self.granted.max(head_start * EFFORT_PER_WORK);
            }
        }
        while let Some(search) = &mut self.search {
            let progress = search.progress;
            if primal_dual.is_closed()
                || search.is_finished()
                || progress.abandoned > MOST_ABANDONED
            {
                break;
            } else if search.effort() >= self.granted {
                return Ok(outlook(search, primal_dual));
            } else if progress.rejected > 0 && search.legend().has_omissions {
                self.granted -= search.effort();
                self.search = self.start(true);
            } else if progress.rejected > MOST_REJECTED {
                break;
            } else {
                search.advance(primal_dual, self.granted - search.effort());
            }
        }
        Ok(Outlook::Spent)
    }
}

/// A search deserves its full share while its gap is narrow or it is closing its tree. Before it can
/// tell, it does if there is an objective to steer by and the model is linear at heart.
fn outlook(search: &Search, primal_dual: &ObjectiveBounds) -> Outlook {
    let (progress, legend) = (search.progress, search.legend());
    let narrow = primal_dual.bound().zip(primal_dual.best_value()).is_some_and(|(bound, best)| {
        (best - bound) * 10
            <= best.abs().max((best.clone() - primal_dual.objective().constant).abs())
    });
    let hopeful = match primal_dual.objective().terms.is_empty() {
        true => progress.nodes == 0 && legend.indicators.is_empty(),
        false => progress.nodes < 100,
    };
    let closing = progress.closed > 0.3 || hopeful;
    match progress.rejected < 10 && (narrow || (closing && !legend.thorough)) {
        true => Outlook::Promising,
        false => Outlook::Doubtful,
    }
}
