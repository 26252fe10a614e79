//! Probing (Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems",
//! 1994): assumes a literal, and looks at what propagation makes of it.

use std::cell::OnceCell;

use crate::flat::{Flat, Lit};
use crate::propagation::{Interval, Propagator, Store};

/// Probes that learn nothing may take this many times the work of setting the propagator up.
const FUTILE_SWEEPS: u64 = 1;
/// Those that learn something may take so many times as long.
const FRUITFUL_DISCOUNT: u64 = 20;
/// So that a tiny model is probed to the end.
const SPARE_TICKS: u64 = 5000;

pub struct Prober<'a> {
    flat: &'a Flat,
    /// With the ticks that are left. It is made when first needed, unless the model has no solution.
    propagator: OnceCell<Option<(Propagator<'a>, u64)>>,
}

impl<'a> Prober<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        Self { flat, propagator: OnceCell::new() }
    }

    /// What `learn` makes of the values that are left where `lit` holds. Nothing if there are none, or if
    /// too many probes have been futile.
    pub fn probe<T>(&mut self, lit: Lit, learn: impl FnOnce(&Store) -> Option<T>) -> Option<T> {
        self.propagator.get_or_init(|| {
            let propagator = Propagator::new(self.flat, None).ok()?;
            let ticks_left = SPARE_TICKS + FUTILE_SWEEPS * propagator.store.ticks();
            Some((propagator, ticks_left))
        });
        let (propagator, ticks_left) = self.propagator.get_mut()?.as_mut().filter(|it| it.1 > 0)?;
        let (mark, before) = (propagator.store.mark(), propagator.store.ticks());
        let assumed = propagator.assume(lit.var, Interval::point(lit.positive.into()));
        let learnt = assumed.ok().and_then(|()| learn(&propagator.store));
        propagator.undo(mark);
        let ticks = propagator.store.ticks() - before;
        let cost = if learnt.is_some() { ticks / FRUITFUL_DISCOUNT } else { ticks };
        *ticks_left = ticks_left.saturating_sub(cost);
        learnt
    }
}
