//! Bound tightening (Savelsbergh, "Preprocessing and probing techniques for mixed integer
//! programming problems", 1994): narrows the domains of integers to what [`Propagator`] leaves.

use crate::presolve::pass::{Outcome, Workspace, narrow};
use crate::propagation::{Interval, Propagator};

/// A bound that has run this far into an open range would only overflow something later.
const RUNAWAY: i128 = 1 << 100;

pub fn run(space: &mut Workspace) -> Outcome {
    let store = Propagator::new(&space.flat, None)?.store;
    let mut changed = false;
    for var in space.flat.vars() {
        let range = store.range(var);
        let ran_away = |range: Interval| range.most().is_none() && range.lo > RUNAWAY;
        if !ran_away(range) && !ran_away(-range) {
            changed |= narrow(&mut space.flat.domains[var.0], range)?;
        }
    }
    Ok(changed)
}

#[cfg(test)]
mod tests {
    use crate::presolve::testing::{Maker, check_pass};

    #[test]
    fn narrowing_keeps_every_solution() {
        check_pass("bounds", Maker::anything);
    }
}
