//! Replaces each product by long multiplication over the bits of one factor.

use crate::error::{Result, SolveError, exact};
use crate::flat::{Flat, Linear, Lit, Product, Var};
use crate::model::Domain;

pub fn linearise(flat: &mut Flat) -> Result<()> {
    for Product { left, right, result } in std::mem::take(&mut flat.products) {
        let choices = [(left, right), (right, left)].into_iter().filter_map(|(split, other)| {
            let domain = flat.domains[split.0];
            let (lo, hi) = domain.finite().filter(|_| !domain.real)?;
            Some((hi.abs_diff(lo), lo, split, other))
        });
        let (span, lo, split, other) = choices.min().ok_or_else(|| {
            SolveError::Refused("a product needs a bounded integer as one of its factors".into())
        })?;
        let (mut bits, mut parts) = (Linear::from(lo), Linear::from(other).times(lo)?);
        for place in 0..u128::BITS - span.leading_zeros() {
            let weight = exact(2_i128.checked_pow(place))?;
            let bit = flat.fresh("bit", Domain::BOOLEAN);
            bits = bits.plus(&bit.into(), weight)?;
            parts = parts.plus(&gated(flat, bit.into(), other)?.into(), weight)?;
        }
        flat.require_equal(&[], split, &bits)?;
        flat.require_equal(&[], result, &parts)?;
    }
    Ok(())
}

/// A variable equal to `value` when `gate` holds, and to zero otherwise.
fn gated(flat: &mut Flat, gate: Lit, value: Var) -> Result<Var> {
    let Domain { real, lo, hi } = flat.domains[value.0];
    let domain = Domain { real, lo: lo.map(|lo| lo.min(0)), hi: hi.map(|hi| hi.max(0)) };
    let part = flat.fresh("part", domain);
    flat.require_equal(&[!gate], part, &value.into())?;
    flat.require_equal(&[gate], part, &0.into())?;
    Ok(part)
}
