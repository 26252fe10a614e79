//! Lets a tactic that reads only rows work on a model with schedules, through their decomposition.

use super::{ObjectiveBounds, Outlook, Tactic};
use crate::flat::{Flat, Helpers};
use crate::model::error::Result;

/// With more literals than this, searches that do not learn get nowhere, and it only costs memory.
const MOST_LITERALS: u64 = 200_000;

/// A copy of a model, with rows and helper variables in place of its schedules.
pub struct Decomposition {
    pub flat: Flat,
    helpers: Helpers,
}

impl Decomposition {
    /// Nothing if there is no schedule, or the rows would be too many or overflow.
    pub fn of(whole: &Flat) -> Option<Self> {
        if !(1..=MOST_LITERALS).contains(&whole.schedule_growth()) {
            return None;
        }
        let mut flat = whole.clone();
        let helpers = flat.decompose_schedules(None).ok()?;
        Some(Self { flat, helpers })
    }
}

/// Makes a tactic for the copy, if there is one, into a tactic for the model.
pub fn lift<'a>(
    copy: Option<&'a Decomposition>,
    tactic: Box<dyn Tactic + 'a>,
) -> Box<dyn Tactic + 'a> {
    let Some(Decomposition { flat, helpers }) = copy else { return tactic };
    Box::new(Lifted { tactic, own: ObjectiveBounds::new(flat), helpers })
}

struct Lifted<'a> {
    tactic: Box<dyn Tactic + 'a>,
    /// About the copy.
    own: ObjectiveBounds<'a>,
    helpers: &'a Helpers,
}

impl Tactic for Lifted<'_> {
    fn name(&self) -> String {
        self.tactic.name()
    }

    fn advance(&mut self, shared: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        self.own.learn_from(shared, |values| self.helpers.extend(values));
        let outlook = self.tactic.advance(&mut self.own, work);
        let variables = shared.flat().domains.len();
        shared.learn_from(&self.own, |values| values.truncate(variables));
        outlook
    }
}
