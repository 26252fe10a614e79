//! Subtour prevention, from Francis and Stuckey, "Explaining circuit propagation" (2014): the last
//! place of a path may not lead back to its first, unless the path holds every place.

use huub::actions::{InitActions, IntDecisionActions, IntInitActions, IntInspectionActions};
use huub::actions::{IntPropCond, IntPropagationActions, ReasoningEngine};
use huub::constraints::{IntSolverActions, Propagator};
use itertools::Itertools;

use super::Int;
use super::meter::Account;

const NANOS_PER_PLACE: u64 = 40;

/// Each view is a place, from 0. That they differ is another propagator's concern.
#[derive(Clone, Debug)]
pub struct NoSubtours {
    pub next: Vec<Int>,
    pub account: Account,
}

impl<E: ReasoningEngine> Propagator<E> for NoSubtours
where
    Int: IntSolverActions<E>,
{
    fn initialize(&mut self, ctx: &mut E::InitializationContext<'_>) {
        ctx.enqueue_now(true);
        for view in &self.next {
            view.enqueue_when(ctx, IntPropCond::Fixed);
        }
    }

    fn propagate(&mut self, ctx: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        let count = self.next.len();
        self.account.pay(NANOS_PER_PLACE * count as u64, ctx)?;
        let steps = self.next.iter().map(|view| view.val(ctx).map(|to| to as usize)).collect_vec();
        let mut entered = vec![false; count];
        for &to in steps.iter().flatten() {
            entered[to] = true;
        }
        // What the paths from their first places do not reach lies on cycles.
        let (firsts, others): (Vec<_>, Vec<_>) = (0..count).partition(|&place| !entered[place]);
        let (mut visited, mut path) = (vec![false; count], Vec::new());
        for first in firsts.into_iter().chain(others) {
            if std::mem::replace(&mut visited[first], true) {
                continue;
            }
            path.clear();
            let mut last = first;
            while let Some(to) = steps[last].filter(|&to| !visited[to]) {
                path.push(self.next[last]);
                visited[to] = true;
                last = to;
            }
            if path.len() + 1 < count {
                let reason = |ctx: &mut E::PropagationContext<'_>| {
                    path.iter().filter_map(|step| step.val_lit(ctx)).collect_vec()
                };
                self.next[last].remove_val(ctx, first as i64, reason)?;
            }
        }
        Ok(())
    }
}
