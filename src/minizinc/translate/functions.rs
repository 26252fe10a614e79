//! The built-ins that give a result.

use super::Translation;
use super::variables::fixed_real;
use crate::minizinc::flatzinc::{Function, Kind, Term};
use crate::model::error::Result;
use crate::model::{Expr, Formula, Model, Rational, element, max, min};

/// Room for doubles of all 17 digits that differ in size a millionfold.
const MOST_STEPS: u128 = 1 << 78;
/// A relaxation drops a row whose weights pass 64 bits in all. Up to this length, such a table is better left
/// as reals.
const SHORT_TABLE: usize = 64;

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
            Function::Element(index, items) if has_floats(items) => {
                return Ok(self.float_element(self.expr(index) - 1, items, result, model));
            }
            Function::Pow(base, exponent) => return self.power(base, exponent, result, model),
            // The products themselves wait until the rest of the model is known.
            Function::FloatTimes(..) => return Ok(true.into()),
            Function::FloatDiv(_, divisor) => return Ok(self.expr(divisor).ne(0)),
            Function::Times(left, right) => self.expr(left) * self.expr(right),
            Function::Div(left, right) => self.expr(left) / self.expr(right),
            Function::Mod(left, right) => self.expr(left) % self.expr(right),
            Function::Abs(term) => self.number(term, model).abs(),
            Function::Max(terms) => max(terms.iter().map(|term| self.number(term, model))),
            Function::Min(terms) => min(terms.iter().map(|term| self.number(term, model))),
            Function::Element(index, items) => element(self.exprs(items), self.expr(index) - 1),
        };
        Ok(self.number(result, model).eq(value))
    }

    /// A model's constants are whole, so a float constant becomes a real that is fixed.
    fn number(&self, term: &Term, model: &mut Model) -> Expr {
        let Term::Float(value) = term else { return self.expr(term) };
        value.to_integer().map_or_else(|| fixed_real(value, model).into(), Expr::from)
    }

    pub(super) fn float_element(
        &self,
        place: Expr,
        items: &[Term],
        result: &Term,
        model: &mut Model,
    ) -> Formula {
        let result = self.number(result, model);
        match in_whole_steps(items) {
            Some((steps, counts)) => (result * steps).eq(element(counts, place)),
            None => result.eq(element(items.iter().map(|item| self.number(item, model)), place)),
        }
    }
}

/// If the items are constants: how many steps a unit must have, and each item's number of them.
fn in_whole_steps(items: &[Term]) -> Option<(i128, Vec<i128>)> {
    let constant = |item: &Term| (!matches!(item, Term::Var(_))).then(|| item.value(&[]));
    let values: Vec<_> = items.iter().map(constant).collect::<Option<_>>()?;
    let steps = Rational::common_denominator(&values);
    let whole = |value: &Rational| value.to_integer().filter(|it| it.unsigned_abs() <= MOST_STEPS);
    let counts: Vec<_> =
        values.iter().map(|value| whole(&(value * &steps))).collect::<Option<_>>()?;
    let is_light = counts.iter().map(|count| count.abs()).sum::<i128>() < i64::MAX.into();
    (is_light || items.len() > SHORT_TABLE).then_some((whole(&steps)?, counts))
}
