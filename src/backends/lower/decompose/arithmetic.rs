//! Products, divisions and maxima.

use super::Decomposer;
use crate::flat::{Constraint, Linear, Lit, Relation, Var, product_range};
use crate::model::Domain;
use crate::model::error::{Result, SolveError, exact};

impl Decomposer<'_> {
    /// Long multiplication over the bits of the narrower factor.
    pub(super) fn product(&mut self, left: Var, right: Var, result: Var) -> Result<()> {
        let choices = [(left, right), (right, left)].into_iter().filter_map(|(split, other)| {
            let domain = self.flat.domains[split.0];
            let (lo, hi) = domain.finite().filter(|_| !domain.real)?;
            Some((hi.abs_diff(lo), lo, split, other))
        });
        let (span, lo, split, other) = choices.min().ok_or_else(|| {
            SolveError::Refused("a product needs a bounded integer as one of its factors".into())
        })?;
        let (mut bits, mut parts) = (Linear::from(lo), Linear::from(other).times(lo)?);
        for place in 0..u128::BITS - span.leading_zeros() {
            let weight = exact(2_i128.checked_pow(place))?;
            let bit = self.flag("bit");
            bits = bits.plus(&bit.into(), weight)?;
            parts = parts.plus(&self.gated(bit, other)?.into(), weight)?;
        }
        self.flat.require_equal(&[], split, &bits)?;
        self.flat.require_equal(&[], result, &parts)
    }

    /// A variable equal to `value` when `gate` holds, and to zero otherwise.
    fn gated(&mut self, gate: Lit, value: Var) -> Result<Var> {
        let Domain { real, lo, hi } = self.flat.domains[value.0];
        let domain = Domain { real, lo: lo.map(|lo| lo.min(0)), hi: hi.map(|hi| hi.max(0)) };
        let part = self.flat.fresh("part", domain);
        self.flat.require_equal(&[!gate], part, &value.into())?;
        self.flat.require_equal(&[gate], part, &0.into())?;
        Ok(part)
    }

    pub(super) fn divide(
        &mut self,
        dividend: &Linear,
        divisor: &Linear,
        quotient: Var,
        remainder: Var,
    ) -> Result<()> {
        let multiple = if divisor.terms.is_empty() {
            Linear::from(quotient).times(divisor.constant)?
        } else {
            let left = self.variable_for("divisor", divisor)?;
            let range = product_range(self.flat.domains[left.0], self.flat.domains[quotient.0]);
            let result = self.flat.fresh("multiple", range);
            self.pending.push(Constraint::Product { left, right: quotient, result });
            result.into()
        };
        self.flat.require_equal(&[], remainder, &dividend.clone().minus(&multiple)?)?;

        // The remainder has the dividend's sign, and is nearer to zero than the divisor.
        let divisor_signs = self.signs(divisor)?;
        for (unless, sign) in self.signs(dividend)? {
            let size = Linear::from(remainder).times(sign)?;
            self.at_most(&unless, 0.into(), &size)?;
            for (guard, sign) in &divisor_signs {
                let excess = size.clone().plus(divisor, -sign)?;
                self.flat.require(&[&unless[..], guard].concat(), excess, Relation::Below)?;
            }
        }
        Ok(())
    }

    /// Each sign that `sum` can have, with the guards that switch it off. Zero has either sign.
    fn signs(&mut self, sum: &Linear) -> Result<Vec<(Vec<Lit>, i128)>> {
        Ok(match sum.range(&self.flat.domains) {
            Domain { lo: Some(0..), .. } => vec![(Vec::new(), 1)],
            Domain { hi: Some(..=0), .. } => vec![(Vec::new(), -1)],
            _ => {
                let negative = self.flag("negative");
                self.at_most(&[negative], 0.into(), sum)?;
                self.at_most(&[!negative], sum.clone(), &0.into())?;
                vec![(vec![negative], 1), (vec![!negative], -1)]
            }
        })
    }

    pub(super) fn max(&mut self, mut of: Vec<Linear>, result: Var) -> Result<()> {
        for sum in &of {
            self.at_most(&[], sum.clone(), &result.into())?;
        }
        let least = self.flat.domains[result.0].lo;
        of.retain(|sum| sum.range(&self.flat.domains).hi.is_none_or(|hi| Some(hi) >= least));
        let shortfall = |sum: &Linear| Linear::from(result).minus(sum);
        match &of[..] {
            [only] => self.flat.require(&[], shortfall(only)?, Relation::AtMost),
            [one, other] => {
                self.either(&[], [shortfall(one)?, shortfall(other)?], Relation::AtMost)
            }
            _ => {
                let greatest: Vec<Lit> = of.iter().map(|_| self.flag("greatest")).collect();
                for (sum, &chosen) in of.iter().zip(&greatest) {
                    self.flat.require(&[!chosen], shortfall(sum)?, Relation::AtMost)?;
                }
                self.clause(greatest);
                Ok(())
            }
        }
    }
}
