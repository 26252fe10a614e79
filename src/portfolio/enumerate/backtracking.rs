//! Lists solutions with the propagator's [`Enumerator`], which needs no solver.

use itertools::Itertools;

use super::{List, Lister, Listing};
use crate::backends::Budget;
use crate::flat::{Flat, Linear};
use crate::model::error::Result;
use crate::propagation::{Enumerator, Next, SubModel, TICKS_PER_WORK};

pub struct Backtracking<'a> {
    whole: SubModel<'a>,
    enumerator: Enumerator<'a>,
}

impl<'a> Backtracking<'a> {
    /// Nothing unless the model's variables are all bounded integers.
    pub fn new(flat: &'a Flat, sums: &[Linear]) -> Option<Self> {
        let shown = sums.iter().flat_map(Linear::vars).sorted_unstable().dedup().collect_vec();
        let whole = SubModel {
            hidden: flat.vars().filter(|var| shown.binary_search(var).is_err()).collect(),
            shown,
            ..SubModel::entire(flat)
        };
        let mut enumerator = Enumerator::new(&flat.domains, std::slice::from_ref(&whole)).ok()?;
        if flat.has_reals() || !flat.vars().all(|var| enumerator.is_bounded(var)) {
            return None;
        }
        enumerator.start();
        Some(Self { whole, enumerator })
    }
}

impl Lister for Backtracking<'_> {
    fn next(&mut self, _list: &List, budget: &mut Budget) -> Result<Listing> {
        loop {
            let before = self.enumerator.ticks();
            let step = match self.enumerator.next(&self.whole, before + TICKS_PER_WORK) {
                Next::Solution(values) => Listing::Found(values.clone()),
                Next::Paused => Listing::Paused,
                Next::Done => Listing::Complete,
            };
            budget.charge(1 + (self.enumerator.ticks() - before) / TICKS_PER_WORK);
            if !matches!(step, Listing::Paused) || budget.is_spent() {
                return Ok(step);
            }
        }
    }
}
