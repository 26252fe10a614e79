//! The built-ins that give a result.

use itertools::Itertools;

use super::Translation;
use crate::minizinc::flatzinc::{Function, Kind, Linear, Term};
use crate::model::error::Result;
use crate::model::{Formula, Model, Relation, all, any, element, max, min};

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
                return Ok(self.greatest(&[(1, term), (-1, term)], (1, result), model));
            }
            Function::Max(terms) | Function::Min(terms) if has_floats(terms) => {
                let sign = if let Function::Max(_) = function { 1 } else { -1 };
                let signed = terms.iter().map(|term| (sign, term)).collect_vec();
                return Ok(self.greatest(&signed, (sign, result), model));
            }
            Function::Element(index, items) if has_floats(items) => {
                return Ok(self.float_element(index, items, result, model));
            }
            Function::Pow(base, exponent) => return self.power(base, exponent, result, model),
            // The products themselves wait until the rest of the model is known.
            Function::FloatTimes(..) => return Ok(true.into()),
            Function::FloatDiv(_, divisor) => return Ok(self.expr(divisor).ne(0)),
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

    fn greatest(&self, terms: &[Signed], result: Signed, model: &mut Model) -> Formula {
        let mut above = Vec::new();
        let mut reached = Vec::new();
        for &term in terms {
            above.push(self.compare_floats(term, Relation::AtMost, result, model));
            reached.push(self.compare_floats(result, Relation::AtMost, term, model));
        }
        all(above) & any(reached)
    }

    fn float_element(
        &self,
        index: &Term,
        items: &[Term],
        result: &Term,
        model: &mut Model,
    ) -> Formula {
        let index = self.expr(index);
        let mut parts = vec![index.ge(1), index.le(items.len())];
        for (item, place) in items.iter().zip(1_usize..) {
            let same = self.compare_floats((1, item), Relation::Equal, (1, result), model);
            parts.push(index.eq(place).implies(same));
        }
        all(parts)
    }

    /// A model's constants are whole, so each comparison clears its own fractions.
    fn compare_floats(
        &self,
        left: Signed,
        relation: Relation,
        right: Signed,
        model: &mut Model,
    ) -> Formula {
        let difference = [(left.0.into(), left.1.clone()), ((-right.0).into(), right.1.clone())];
        self.compare(&Linear::scaled(difference), relation, model)
    }
}

/// A term times 1 or -1.
type Signed<'a> = (i128, &'a Term);
