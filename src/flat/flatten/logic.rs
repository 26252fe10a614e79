//! A literal for each statement. Those that mean the same get the same one, where that is cheap.

use super::graph::{Definition, Graph, Lits};
use crate::flat::{Linear, Lit, Relation, Row, Var, opposite};
use crate::model::Domain;
use crate::model::error::{Result, in_time};

/// `lit` if `wanted`, and its negation if not.
pub fn signed(lit: Lit, wanted: bool) -> Lit {
    if wanted { lit } else { !lit }
}

impl Graph {
    pub fn constant(&self, holds: bool) -> Lit {
        signed(self.truth, holds)
    }

    /// 1 if `lit` holds, and 0 if not.
    pub fn indicator(&self, lit: Lit) -> Linear {
        if lit.var == self.truth.var { i128::from(lit.positive).into() } else { lit.into() }
    }

    /// The literal whose indicator `sum` is, if there is one.
    pub fn as_lit(&self, sum: &Linear) -> Option<Lit> {
        let lit = match (&sum.terms[..], sum.constant) {
            (&[(var, 1)], 0) => Lit::from(var),
            (&[(var, -1)], 1) => !Lit::from(var),
            _ => return None,
        };
        (self.domains[lit.var.0] == Domain::BOOLEAN).then_some(lit)
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        let mut parts: Lits = parts.into_iter().filter(|&part| part != self.truth).collect();
        parts.sort_unstable();
        parts.dedup();
        if parts.contains(&!self.truth) || parts.windows(2).any(|pair| pair[0] == !pair[1]) {
            return !self.truth;
        }
        match parts[..] {
            [] => self.truth,
            [only] => only,
            _ => self.statement(Definition::All(parts)),
        }
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        !self.all(parts.into_iter().map(|part| !part))
    }

    pub fn xor(&mut self, left: Lit, right: Lit) -> Lit {
        let differ = match (left.var.min(right.var), left.var.max(right.var)) {
            (first, second) if first == second => !self.truth,
            (known, other) | (other, known) if known == self.truth.var => !Lit::from(other),
            (first, second) => self.statement(Definition::Xor(first.into(), second.into())),
        };
        signed(differ, left.positive == right.positive)
    }

    /// `sum` stands in `relation` to zero.
    pub fn compare(&mut self, sum: Linear, relation: Relation) -> Result<Lit> {
        // One global constraint may turn into millions of comparisons.
        in_time(self.deadline)?;
        let (sum, relation, positive) = match (relation, sum.terms.first()) {
            (Relation::Equal | Relation::Differ, first) => {
                let sum = if first.is_some_and(|term| term.1 < 0) { sum.negated() } else { sum };
                (sum, Relation::Equal, relation == Relation::Equal)
            }
            (_, Some((_, ..0))) => {
                let (sum, relation) = opposite(sum, relation);
                (sum, relation, false)
            }
            _ => (sum, relation, true),
        };
        let mut row = Row::new(&[], sum, relation, &self.domains)?;
        if !row.sum.is_real(&self.domains) {
            row.reduce();
        }
        let lit = match (row.decided(&self.domains), &row.sum.terms[..]) {
            (Some(holds), _) => self.constant(holds),
            // It is undecided and its weight is 1, so it holds for one of the two values.
            (None, &[(var, _)]) if self.domains[var.0] == Domain::BOOLEAN => {
                signed(var.into(), !row.relation.holds(&row.sum.constant, &0))
            }
            _ => self.statement(Definition::Compare(row.sum, row.relation)),
        };
        Ok(signed(lit, positive))
    }

    pub fn equals(&mut self, sum: &Linear, value: i128) -> Result<Lit> {
        self.compare(sum.clone().minus(&value.into())?, Relation::Equal)
    }

    pub fn between(&mut self, sum: &Linear, lo: i128, hi: i128) -> Result<Lit> {
        let above = self.compare(Linear::from(lo).minus(sum)?, Relation::AtMost)?;
        let below = self.compare(sum.clone().minus(&hi.into())?, Relation::AtMost)?;
        Ok(self.all([above, below]))
    }

    /// `sum` is among the ascending `values`.
    pub fn member(&mut self, sum: Linear, values: &[i128]) -> Result<Lit> {
        let range = sum.range(&self.domains);
        let values: Vec<_> = values.iter().copied().filter(|&v| range.contains(v)).collect();
        match values[..] {
            [lo, .., hi] if !range.real && hi.abs_diff(lo) < values.len() as u128 => {
                self.between(&sum, lo, hi)
            }
            [_, _, ..] if !range.real => {
                let var = self.variable(sum);
                Ok(self.statement(Definition::Member(var, values)))
            }
            _ => {
                let cases: Result<Lits> = values.iter().map(|&v| self.equals(&sum, v)).collect();
                Ok(self.any(cases?))
            }
        }
    }

    /// A variable that equals `sum`.
    pub fn variable(&mut self, sum: Linear) -> Var {
        let range = sum.range(&self.domains);
        sum.as_var().unwrap_or_else(|| self.define(Definition::Copy(sum), range))
    }

    fn statement(&mut self, definition: Definition) -> Lit {
        self.define(definition, Domain::BOOLEAN).into()
    }
}
