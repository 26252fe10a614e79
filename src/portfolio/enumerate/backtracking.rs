//! Enumeration by backtracking with propagation, smallest domain first (Haralick and Elliott,
//! 1980). It halves the domains of the shown variables until they are fixed, and then looks for
//! just one way to complete them. Unlike a solver, it does not slow down as the list grows.

use itertools::Itertools;

use super::{List, Lister, Step};
use crate::backends::Budget;
use crate::flat::{Flat, Linear, Values, Var};
use crate::model::error::Result;
use crate::propagation::{Interval, Mark, Propagator};

/// How many terms the propagator looks at in one unit of work.
const TICKS_PER_WORK: u64 = 100;

pub struct Backtracking<'a> {
    flat: &'a Flat,
    propagator: Propagator<'a>,
    shown: Vec<Var>,
    hidden: Vec<Var>,
    /// The halves that are still to be searched, the next one last.
    pending: Vec<Branch>,
    /// The work apart from propagation.
    own_ticks: u64,
}

struct Branch {
    /// The state that it starts from.
    mark: Mark,
    var: Var,
    half: Interval,
    is_shown: bool,
}

impl<'a> Backtracking<'a> {
    /// Nothing unless the model has some variables, all of them bounded integers.
    pub fn new(flat: &'a Flat, sums: &[Linear]) -> Option<Self> {
        let propagator = Propagator::new(flat, None).ok()?;
        let is_bounded = |var| {
            let range = propagator.store.range(var);
            range.least().is_some() && range.most().is_some()
        };
        if flat.has_reals() || !flat.vars().all(is_bounded) {
            return None;
        }
        let shown = sums.iter().flat_map(Linear::vars).sorted_unstable().dedup().collect_vec();
        let hidden = flat.vars().filter(|var| shown.binary_search(var).is_err()).collect();
        let (mark, var) = (propagator.store.mark(), flat.vars().next()?);
        let root = Branch { mark, var, half: Interval::ALL, is_shown: true };
        Some(Self { flat, propagator, shown, hidden, pending: vec![root], own_ticks: 0 })
    }

    fn ticks(&self) -> u64 {
        self.own_ticks + self.propagator.store.ticks()
    }

    /// Enters a branch. It gives a solution if it has one and needs no splitting.
    fn visit(&mut self, Branch { mark, var, half, .. }: Branch) -> Option<Values> {
        self.propagator.undo(mark);
        self.propagator.assume(var, half).ok()?;
        let store = &self.propagator.store;
        for (vars, is_shown) in [(&self.shown, true), (&self.hidden, false)] {
            self.own_ticks += vars.len() as u64;
            let open = vars.iter().copied().filter(|&var| store.value(var).is_none());
            if let Some(var) = open.min_by_key(|&var| store.choices(var)) {
                let Interval { lo, hi } = store.range(var);
                let middle = lo.midpoint(hi).min(hi - 1);
                for half in [Interval::at_least(middle + 1), Interval::at_most(middle)] {
                    self.pending.push(Branch { mark: store.mark(), var, half, is_shown });
                }
                return None;
            }
        }
        // Propagation may have been cut short.
        self.own_ticks += self.flat.size() as u64;
        let values: Values = self.flat.vars().map(|var| store.range(var).lo.into()).collect();
        self.flat.holds(&values).then_some(values)
    }
}

impl Lister for Backtracking<'_> {
    fn next(&mut self, _list: &List, budget: &mut Budget) -> Result<Step> {
        while let Some(branch) = self.pending.pop() {
            let before = self.ticks();
            let solution = self.visit(branch);
            budget.charge(1 + (self.ticks() - before) / TICKS_PER_WORK);
            if let Some(values) = solution {
                while self.pending.pop_if(|branch| !branch.is_shown).is_some() {}
                return Ok(Step::Found(values));
            }
            if budget.is_spent() {
                return Ok(Step::Paused);
            }
        }
        Ok(Step::Complete)
    }
}
