//! The built-ins that give a result.

use itertools::Itertools;

use super::Translation;
use crate::minizinc::flatzinc::{Comparison, Function, Kind, Linear, Term};
use crate::model::error::{Result, SolveError};
use crate::model::{Formula, Model, all, any, element, max, min};

impl Translation {
    pub(super) fn equals(
        &self,
        function: &Function,
        result: &Term,
        model: &mut Model,
    ) -> Result<Formula> {
        let is_float = |term: &Term| term.kind(&self.program.variables) == Kind::Float;
        let has_floats = |terms: &[Term]| terms.iter().chain([result]).any(is_float);
        let value = match function {
            Function::Max(terms) | Function::Min(terms) | Function::Element(_, terms)
                if terms.is_empty() =>
            {
                return Ok(false.into());
            }
            Function::Abs(term) if has_floats(std::slice::from_ref(term)) => {
                return self.greatest(&[(1, term), (-1, term)], (1, result));
            }
            Function::Max(terms) | Function::Min(terms) if has_floats(terms) => {
                let sign = if let Function::Max(_) = function { 1 } else { -1 };
                let signed = terms.iter().map(|term| (sign, term)).collect_vec();
                return self.greatest(&signed, (sign, result));
            }
            Function::Element(index, items) if has_floats(items) => {
                return self.float_element(index, items, result);
            }
            Function::Pow(base, exponent) => return self.power(base, exponent, result, model),
            Function::Times(left, right) => self.expr(left) * self.expr(right),
            Function::Div(left, right) => self.expr(left) / self.expr(right),
            Function::Mod(left, right) => self.expr(left) % self.expr(right),
            Function::Abs(term) => self.expr(term).abs(),
            Function::Max(terms) => max(self.exprs(terms)),
            Function::Min(terms) => min(self.exprs(terms)),
            Function::Element(index, items) => element(self.exprs(items), self.expr(index) - 1),
        };
        Ok(self.expr(result).eq(value))
    }

    fn greatest(&self, terms: &[Signed], result: Signed) -> Result<Formula> {
        let mut above = Vec::new();
        let mut reached = Vec::new();
        for &term in terms {
            above.push(self.compare_floats(term, Comparison::Le, result)?);
            reached.push(self.compare_floats(result, Comparison::Le, term)?);
        }
        Ok(all(above) & any(reached))
    }

    fn float_element(&self, index: &Term, items: &[Term], result: &Term) -> Result<Formula> {
        let index = self.expr(index);
        let mut parts = vec![index.ge(1), index.le(items.len())];
        for (item, place) in items.iter().zip(1_usize..) {
            let same = self.compare_floats((1, item), Comparison::Eq, (1, result))?;
            parts.push(index.eq(place).implies(same));
        }
        Ok(all(parts))
    }

    /// A model's constants are whole, so each comparison clears its own fractions.
    fn compare_floats(
        &self,
        left: Signed,
        comparison: Comparison,
        right: Signed,
    ) -> Result<Formula> {
        let difference = [(left.0.into(), left.1.clone()), ((-right.0).into(), right.1.clone())];
        Ok(self.compare(&Linear::scaled(difference).map_err(SolveError::Refused)?, comparison))
    }
}

/// A term times 1 or -1.
type Signed<'a> = (i128, &'a Term);
