//! Tries each Boolean both ways, and keeps what that says about the wider integers.

use std::collections::BTreeMap;

use super::{Conflict, Interval, Propagator};
use crate::flat::{Flat, Linear, Lit, Relation, Row, Var};
use crate::model::Domain;

const TICKS_PER_NUMBER: u64 = 100;

/// Narrows each integer to what one way or the other leaves, and adds a row for each upper bound
/// that only one way gives it. The solutions stay the same.
pub fn probe(flat: &mut Flat) -> Result<(), Conflict> {
    let mut propagator = Propagator::new(flat, None)?;
    let deadline = propagator.store.ticks() + TICKS_PER_NUMBER * flat.size() as u64;
    let is_boolean = |var: &Var| flat.domains[var.0] == Domain::BOOLEAN;
    let mut caps = Vec::new();
    for var in flat.vars().filter(is_boolean) {
        let [off, on] = [false, true].map(|positive| {
            let (lit, mark) = (Lit { var, positive }, propagator.store.mark());
            let holds = propagator.store.assign(lit).and_then(|()| propagator.propagate()).is_ok();
            let store = &propagator.store;
            let changed = store.changed_since(mark).filter(|it| holds && !is_boolean(it));
            let ranges: BTreeMap<_, _> = changed.map(|it| (it, store.range(it))).collect();
            propagator.undo(mark);
            // Bounds that are passed on to many variables would make more rows than they are worth.
            if ranges.len() <= 2 {
                caps.extend(ranges.iter().map(|(&capped, &range)| (lit, capped, range)));
            }
            ranges
        });
        for (var, range) in off {
            propagator.store.narrow(var, range.hull(*on.get(&var).unwrap_or(&Interval::ALL)))?;
        }
        propagator.propagate()?;
        if propagator.store.ticks() > deadline {
            break;
        }
    }
    let store = propagator.store;
    for (domain, var) in flat.domains.iter_mut().zip(0..).filter(|(domain, _)| !domain.real) {
        let range = store.range(Var(var));
        (domain.lo, domain.hi) = (range.least(), range.most());
    }
    for (lit, var, range) in caps {
        let excess = range.most().and_then(|most| Linear::from(var).plus(&most.into(), -1).ok());
        let row = |sum| Row { unless: vec![!lit], sum, relation: Relation::AtMost };
        flat.rows.extend(excess.map(row));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::testing::{Maker, seeds, solutions};

    #[test]
    fn probing_keeps_every_solution() {
        for before in seeds().map(|seed| Maker::make(seed, Maker::anything)) {
            let mut after = before.clone();
            let left = probe(&mut after).map_or(Vec::new(), |()| solutions(&after));
            assert_eq!(left, solutions(&before), "{before:?}");
        }
    }

    #[test]
    fn a_load_that_is_capped_either_way_is_narrowed() {
        let mut maker = Maker::new(0);
        let (open, load) = (Lit::from(maker.var(0, 1)), maker.var(0, 100));
        for (excuse, most) in [(open, 2), (!open, 7)] {
            let excess = Linear::new(vec![(load, 1)], -most).unwrap();
            maker.flat.require(&[excuse], excess, Relation::AtMost).unwrap();
        }
        probe(&mut maker.flat).unwrap();
        assert_eq!(maker.flat.domains[load.0], Domain::integers(0, 7));
    }
}
