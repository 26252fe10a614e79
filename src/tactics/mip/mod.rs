//! LP-based branch and cut, for mixed-integer programs (Achterberg, "Constraint Integer
//! Programming", 2007). Floating point proposes, and exact arithmetic decides.
//!
//! [`build`] makes a [`program`] of a flat model, the [`simplex`] solves its linear relaxation
//! approximately, and a [`certificate`] turns the duals into an exact bound. The [`tree`] adds
//! [`cuts`] and branches. [`relaxation`] offers the same bounds to other tactics.

mod build;
mod certificate;
mod cuts;
mod domains;
mod equations;
mod exact_basis;
mod linearity;
mod lp;
mod program;
pub mod relaxation;
mod simplex;
#[cfg(test)]
mod tests;
mod tree;

use std::rc::Rc;

use crate::backends::lower::{Takes, growth};
use crate::flat::Flat;
use crate::model::error::Result;
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};
pub use certificate::Certificate;
pub use linearity::Linearity;
use tree::Tree;

/// Effort counts the numbers touched. This many take about a microsecond, which is a unit of work.
const EFFORT_PER_WORK: usize = 300;
/// The first turn lasts at least this much work for each number in the model. That mostly solves
/// the root, and costs less than setting a solver up. A plain linear program has no limit to it, and
/// a loose one gets none.
const HEAD_START: usize = 20;
const LONGEST_HEAD_START: usize = 300_000;
/// Integer vertices that are no solutions show that the program leaves too much out. After a few
/// the tactic asks for less work, and after many it retires.
const FEW_REJECTED: usize = 10;
const MOST_REJECTED: usize = 100;
/// After this many nodes that floating point could not settle, it is taken to be out of its depth.
const MOST_ABANDONED: usize = 20;
/// A gap is narrow, or nearly closed, if the objective is this many times as large.
const NARROW_GAP: i128 = 10;
const NEARLY_CLOSED_GAP: i128 = 30;
/// A tree with fewer nodes is too young to judge.
const YOUNG_TREE: usize = 100;
/// A tree of which this share is closed is likely to end.
const CLOSING_SHARE: f64 = 0.3;

#[derive(Default)]
pub struct Mip {
    search: Option<Tree>,
    /// The effort that the search may have spent by the end of this turn.
    granted: usize,
}

fn start(thorough: bool, bounds: &mut ObjectiveBounds) -> Option<Tree> {
    let (program, legend) = build::relax(bounds.flat(), thorough)?;
    Tree::new(program, Rc::new(legend), 0).inspect_err(|_| bounds.exhaust()).ok()
}

impl Tactic for Mip {
    fn name(&self) -> String {
        "mip".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        self.granted = self.granted.saturating_add(effort_for(work));
        if self.search.is_none() {
            // With no objective, a relaxation is seldom worth a column for each value.
            let flat = bounds.flat();
            if !flat.has_objective() && self.granted < effort_for(growth(flat, Takes::default())) {
                return Ok(Outlook::Promising);
            }
            self.search = start(false, bounds);
            if !bounds.objective().terms.is_empty() {
                self.granted = self.granted.max(head_start(flat) * EFFORT_PER_WORK);
            }
        }
        while let Some(search) = &mut self.search {
            let progress = search.progress;
            if bounds.is_closed() || search.is_finished() || progress.abandoned > MOST_ABANDONED {
                break;
            } else if search.effort() >= self.granted {
                return Ok(outlook(search, bounds));
            } else if progress.rejected > 0 && search.legend.has_omissions {
                self.granted -= search.effort();
                self.search = start(true, bounds);
            } else if progress.rejected > MOST_REJECTED {
                break;
            } else {
                search.advance(bounds, self.granted - search.effort());
            }
        }
        Ok(Outlook::Spent)
    }
}

fn head_start(flat: &Flat) -> usize {
    let wanted = HEAD_START * flat.size();
    match Linearity::of(flat) {
        Linearity::Plain => wanted,
        Linearity::Tight => wanted.min(LONGEST_HEAD_START),
        Linearity::Loose => 0,
    }
}

fn effort_for(work: u64) -> usize {
    usize::try_from(work).unwrap_or(usize::MAX).saturating_mul(EFFORT_PER_WORK)
}

/// A search deserves its full share while its gap is narrow or it is closing its tree, and most of the
/// work if the gap is nearly closed too. Before it can tell, it is hopeful if there is an objective to
/// steer by, or else if the model is linear as it stands.
fn outlook(search: &Tree, bounds: &ObjectiveBounds) -> Outlook {
    let Tree { progress, legend, .. } = search;
    let is_hopeful = match bounds.objective().terms.is_empty() {
        true => progress.nodes == 0 && legend.indicators.is_empty(),
        false => progress.nodes < YOUNG_TREE,
    };
    let is_closing = (is_hopeful || progress.closed > CLOSING_SHARE) && !legend.thorough;
    let (is_narrow, is_nearly_closed) = judge_gap(search, bounds).unwrap_or_default();
    if progress.rejected == 0 && is_closing && is_nearly_closed {
        Outlook::Confident
    } else if progress.rejected < FEW_REJECTED && (is_closing || is_narrow) {
        Outlook::Promising
    } else {
        Outlook::Doubtful
    }
}

/// Whether the search's own gap is narrow, and whether it is nearly closed. The objective's constant could
/// make it seem either, so the first is judged generously and the second strictly.
fn judge_gap(search: &Tree, bounds: &ObjectiveBounds) -> Option<(bool, bool)> {
    let (bound, best) = (search.own_bound.as_ref()?, bounds.best_value()?);
    let without_constant = best.clone() - bounds.objective().constant;
    let mut sizes = [best.abs(), without_constant.abs()];
    sizes.sort();
    let [lesser, greater] = sizes;
    let gap = best - bound;
    Some((gap.clone() * NARROW_GAP <= greater, gap * NEARLY_CLOSED_GAP <= lesser))
}
