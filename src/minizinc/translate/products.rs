//! Products and quotients of two float variables. One is linear enough if a factor is [made from
//! integers](super::fractions), or if the other constraints fix a factor.

use std::time::Duration;

use super::Translation;
use super::fractions::{Fraction, Fractions};
use super::sums::scaled_sum;
use crate::minizinc::flatzinc::{Constraint, Function, Rule, Term};
use crate::model::error::{Result, SolveError};
use crate::model::{Expr, Formula, Model, Rational};
use crate::tactics::Options;

/// How long each question about a factor may take, before a model is refused.
const PATIENCE: Duration = Duration::from_secs(10);
/// A constant over a divisor with so few values is looked up, which any tactic can do.
const FEW_DIVISORS: u128 = 100;
/// A product of floats is one of integers while it is counted in steps no finer than this.
const MOST_STEPS_IN_UNIT: i128 = 10_i128.pow(18);

/// A quotient `a / b = q` is held as `b · q = a`.
struct Product<'a> {
    factors: [&'a Term; 2],
    result: &'a Term,
    is_quotient: bool,
    line: usize,
}

impl Translation {
    /// Call it once the other constraints are in the model, and before the objective is.
    pub(super) fn state_float_products(&self, model: &mut Model) -> Result<()> {
        let constraints = &self.program.constraints;
        let mut waiting: Vec<_> = constraints.iter().filter_map(float_product).collect();
        if waiting.is_empty() {
            return Ok(());
        }
        let mut fractions = Fractions::new(self);
        loop {
            fractions.infer();
            waiting.retain(|product| {
                let known = product.factors.map(|factor| fractions.of(factor));
                let holds = self.looked_up(product, &known[0], model);
                let holds = holds.or_else(|| self.multiplied_out(product, known, model));
                holds.map(|holds| model.require(holds)).is_none()
            });
            let Some(first) = waiting.first() else { return Ok(()) };
            let solution = match model.solve_with(Options::default().time_limit(PATIENCE)) {
                Ok(Some(solution)) => solution,
                // More constraints would change nothing.
                Ok(None) => return Ok(()),
                Err(_) => return Err(not_linear(first)),
            };
            let mut factors = waiting.iter().flat_map(|product| product.factors);
            let fixed = factors.find_map(|factor| {
                let value = solution.real(self.expr(factor));
                is_fixed_at(self.expr(factor), &value, model).then_some((factor, value))
            });
            let Some((&Term::Var(index), value)) = fixed else { return Err(not_linear(first)) };
            fractions.known[index] = Some(Fraction::constant(value));
        }
    }

    fn looked_up(
        &self,
        product: &Product,
        divisor: &Option<Fraction>,
        model: &mut Model,
    ) -> Option<Formula> {
        let Product { factors: [&Term::Var(index), quotient], is_quotient: true, .. } = *product
        else {
            return None;
        };
        let (Some(Fraction { unit, count, per: None }), Term::Float(dividend)) =
            (divisor, product.result)
        else {
            return None;
        };
        let (lo, hi) = self.program.variables[index].bounds.as_ref()?;
        let in_units = |end: &Rational| (*unit != Rational::ZERO).then(|| (end / unit).floor());
        let (lo, hi) = (in_units(lo)?.to_integer()?, in_units(hi)?.to_integer()?);
        let counts = lo.min(hi)..=lo.max(hi);
        if hi.abs_diff(lo) >= FEW_DIVISORS {
            return None;
        }
        // Another constraint keeps the divisor from zero.
        let value = |count| if count == 0 { Rational::ZERO } else { &**dividend / unit / count };
        let items: Vec<_> = counts.clone().map(|count| Term::Float(value(count).into())).collect();
        Some(self.float_element(count - counts.start(), &items, quotient, model))
    }

    /// The product as an equation with no divisor, if a factor is `known`.
    fn multiplied_out(
        &self,
        product: &Product,
        known: [Option<Fraction>; 2],
        model: &mut Model,
    ) -> Option<Formula> {
        let with_factor = |known: Fraction, place: usize| Fraction {
            count: known.count * self.expr(product.factors[place]),
            ..known
        };
        let ends_in_constant = !matches!(product.factors[1], Term::Var(_));
        let Fraction { unit, count, per } = match known {
            // Along a chain of products the unit shrinks without end, so the finer factor stays a real.
            [Some(left), Some(right)] if !product.is_quotient && is_too_fine(&left, &right) => {
                match left.unit.abs() < right.unit.abs() {
                    true => with_factor(right, 0),
                    false => with_factor(left, 1),
                }
            }
            [Some(left), Some(right)]
                if (left.is_whole() && right.is_whole()) || ends_in_constant =>
            {
                left.times(right)
            }
            [_, Some(right)] if right.is_whole() && !product.is_quotient => with_factor(right, 0),
            // What is known of a quotient may rest on this very constraint.
            [Some(left), _] => with_factor(left, 1),
            [None, Some(right)] => with_factor(right, 0),
            [None, None] => return None,
        };
        let per = per.unwrap_or(1.into());
        let result = match product.result {
            Term::Var(_) => (per * self.expr(product.result), 1.into()),
            constant => (per, constant.value(&[])),
        };
        Some(scaled_sum(vec![(count, -&unit), result], Rational::ZERO, model).eq(0))
    }
}

fn float_product(constraint: &Constraint) -> Option<Product<'_>> {
    let (factors, result, is_quotient) = match &constraint.rule {
        Rule::Equals(Function::FloatTimes(left, right), result) => ([left, right], result, false),
        Rule::Equals(Function::FloatDiv(top, bottom), quotient) => ([bottom, quotient], top, true),
        _ => return None,
    };
    Some(Product { factors, result, is_quotient, line: constraint.line })
}

fn is_too_fine(left: &Fraction, right: &Fraction) -> bool {
    let unit = (&left.unit * &right.unit).abs();
    left.is_whole() && right.is_whole() && unit * MOST_STEPS_IN_UNIT < 1.into()
}

fn not_linear(product: &Product) -> SolveError {
    SolveError::Refused(format!(
        "line {}: a product or quotient of two float variables is supported only if a factor, \
         or the divisor, is made from bounded integers or is fixed by the other constraints. \
         A quotient counts too, but nothing made from one except a linear sum",
        product.line
    ))
}

fn is_fixed_at(number: Expr, value: &Rational, model: &Model) -> bool {
    let mut other = model.clone();
    let gap = scaled_sum(vec![(number, 1.into())], -value, &mut other);
    other.require(gap.ne(0));
    matches!(other.solve_with(Options::default().time_limit(PATIENCE)), Ok(None))
}
