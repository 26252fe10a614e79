//! Hands what a certificate knows to another solver, as a tighter flat model.

use super::Search;
use crate::flat::{Flat, Linear, Relation, Row, Var};
use crate::relaxation::program::Bounds;

impl Search {
    /// Each term of the certificate is at most the gap between its bound and `at_most`: that narrows
    /// variables with large reduced costs, and leaves no slack in rows with large multipliers.
    pub fn narrowed(&self, flat: &Flat, at_most: i128) -> Option<Flat> {
        let (program, proof) = (&self.lp.program, self.root_proof.as_ref()?);
        let gap = proof.gap(at_most.checked_add(program.objective.side)?)?;
        let mut flat = flat.clone();
        if gap < 0 {
            flat.rows.push(Row::clause(Vec::new()));
            return Some(flat);
        }
        let mut bounds: Vec<Bounds> =
            program.dropped.iter().map(|&value| Bounds::exactly(value)).collect();
        for (column, &range) in self.root_bounds.iter().enumerate() {
            let narrower =
                proof.narrowed(column, range, gap).filter(|_| program.is_integer(column));
            bounds[program.origins[column]] = narrower.unwrap_or(range);
        }
        for (domain, range) in flat.domains.iter_mut().zip(&bounds) {
            domain.lo = domain.lo.max(range.end(true).map(i128::from));
            domain.hi = domain.hi.into_iter().chain(range.end(false).map(i128::from)).min();
        }
        for &(_, var, value) in
            self.legend.indicators.iter().filter(|indicator| bounds[indicator.0].hi == 0)
        {
            flat.require(&[], Linear::new(vec![(var, 1)], -value).ok()?, Relation::Differ).ok()?;
        }
        for &(row, multiplier) in &proof.multipliers {
            let row = &program.rows[row];
            let is_own = row.terms.iter().all(|term| program.origins[term.0] < flat.domains.len());
            if multiplier > gap && !row.equal && is_own && program.is_whole(row) {
                let terms =
                    row.terms.iter().map(|&(at, weight)| (Var(program.origins[at]), weight.into()));
                flat.require(&[], Linear::new(terms.collect(), -row.side).ok()?, Relation::Equal)
                    .ok()?;
            }
        }
        Some(flat)
    }
}
