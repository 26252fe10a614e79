//! Products and quotients of two float variables. One is linear enough if a factor is a multiple
//! of an integer, as `0.05 * int2float(a)` is, or if the other constraints fix a factor.

use std::time::Duration;

use super::Translation;
use super::sums::{compare_with_zero, scaled_sum};
use crate::minizinc::flatzinc::{Constraint, Control, Function, Kind, Linear, Rule, Term};
use crate::model::error::{Result, SolveError};
use crate::model::{Expr, Model, Rational, Relation, element, max, min, sum};
use crate::tactics::Options;

/// How long each question about a factor may take, before a model is refused.
const PATIENCE: Duration = Duration::from_secs(10);

/// A number that is `unit` times the integer `count`.
#[derive(Clone)]
struct Multiple {
    unit: Rational,
    count: Expr,
}

impl Multiple {
    fn constant(unit: Rational) -> Self {
        Self { unit, count: 1.into() }
    }
}

struct Product<'a> {
    factors: [&'a Term; 2],
    result: &'a Term,
    line: usize,
}

/// What is known of each variable of the program.
struct Multiples<'a> {
    translation: &'a Translation,
    known: Vec<Option<Multiple>>,
}

impl Translation {
    /// Call it once the other constraints are in the model, and before the objective is.
    pub(super) fn state_float_products(&self, model: &mut Model) -> Result<()> {
        let constraints = &self.program.constraints;
        let mut waiting: Vec<_> = constraints.iter().filter_map(float_product).collect();
        if waiting.is_empty() {
            return Ok(());
        }
        let mut multiples = Multiples::new(self);
        loop {
            multiples.infer();
            waiting.retain(|product| !multiples.state(product, model));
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
            multiples.known[index] = Some(Multiple::constant(value));
        }
    }
}

fn float_product(constraint: &Constraint) -> Option<Product<'_>> {
    let (factors, result) = match &constraint.rule {
        Rule::Equals(Function::FloatTimes(left, right), result) => ([left, right], result),
        Rule::Equals(Function::FloatDiv(top, bottom), quotient) => ([bottom, quotient], top),
        _ => return None,
    };
    Some(Product { factors, result, line: constraint.line })
}

fn not_linear(product: &Product) -> SolveError {
    SolveError::Refused(format!(
        "line {}: a product or quotient of two float variables is supported only if a factor, \
         or the divisor, is made from bounded integers or is fixed by the other constraints",
        product.line
    ))
}

fn is_fixed_at(number: Expr, value: &Rational, model: &Model) -> bool {
    let mut other = model.clone();
    let gap = scaled_sum(vec![(number, 1.into())], -value, &mut other);
    other.require(gap.ne(0));
    matches!(other.solve_with(Options::default().time_limit(PATIENCE)), Ok(None))
}

impl<'a> Multiples<'a> {
    fn new(translation: &'a Translation) -> Self {
        let mut known = Vec::new();
        for (variable, &image) in translation.program.variables.iter().zip(&translation.images) {
            known.push(match &variable.bounds {
                Some((lo, hi)) if lo == hi => Some(Multiple::constant(lo.clone())),
                _ if variable.kind == Kind::Float => None,
                _ => Some(Multiple { unit: 1.into(), count: image.into() }),
            });
        }
        Self { translation, known }
    }

    fn of(&self, term: &Term) -> Option<Multiple> {
        match term {
            Term::Var(index) => self.known[*index].clone(),
            _ => Some(Multiple::constant(term.value(&[]))),
        }
    }

    /// Says whether the product could be stated.
    fn state(&self, product: &Product, model: &mut Model) -> bool {
        let expr = |term| self.translation.expr(term);
        let (unit, count) = match product.factors.map(|factor| self.of(factor)) {
            [Some(left), Some(right)] => (left.unit * right.unit, left.count * right.count),
            [Some(left), None] => (left.unit, left.count * expr(product.factors[1])),
            [None, Some(right)] => (right.unit, right.count * expr(product.factors[0])),
            [None, None] => return false,
        };
        let (mut terms, mut constant) = (vec![(count, -&unit)], Rational::ZERO);
        match product.result {
            Term::Var(_) => terms.push((expr(product.result), 1.into())),
            known => constant = known.value(&[]),
        }
        let gap = scaled_sum(terms, constant, model);
        model.require(compare_with_zero(&gap, Relation::Equal));
        true
    }

    /// Follows the constraints that work one float out from multiples.
    fn infer(&mut self) {
        let mut has_learnt = true;
        while std::mem::take(&mut has_learnt) {
            for constraint in &self.translation.program.constraints {
                let learnt = match (&constraint.rule, &constraint.control) {
                    (Rule::Linear(sum, Relation::Equal), Control::Always) => self.solved(sum),
                    (&Rule::Equals(ref function, Term::Var(index)), Control::Always)
                        if self.known[index].is_none() =>
                    {
                        self.applied(function).map(|multiple| (index, multiple))
                    }
                    _ => None,
                };
                if let Some((index, multiple)) = learnt {
                    self.known[index] = Some(multiple);
                    has_learnt = true;
                }
            }
        }
    }

    /// The one variable of `equation = 0` that is not known yet.
    fn solved(&self, equation: &Linear) -> Option<(usize, Multiple)> {
        let mut open = equation.terms.iter().filter(|term| self.known[term.0].is_none());
        let (&(index, own), None) = (open.next()?, open.next()) else { return None };
        if own == 0 || equation.higher.is_some() {
            return None;
        }
        let mut parts = vec![Multiple::constant(equation.constant.into())];
        for &(other, weight) in equation.terms.iter().filter(|term| term.0 != index) {
            let Multiple { unit, count } = self.known[other].clone()?;
            parts.push(Multiple { unit: unit * weight, count });
        }
        let (unit, counts) = in_common_unit(parts)?;
        Some((index, Multiple { unit: -&unit / own, count: sum(counts) }))
    }

    fn applied(&self, function: &Function) -> Option<Multiple> {
        let all = |terms: &[Term]| {
            in_common_unit(terms.iter().map(|term| self.of(term)).collect::<Option<_>>()?)
        };
        let (unit, count) = match function {
            Function::FloatTimes(left, right) => {
                let (left, right) = (self.of(left)?, self.of(right)?);
                (left.unit * right.unit, left.count * right.count)
            }
            Function::Abs(term) => self.of(term).map(|it| (it.unit.abs(), it.count.abs()))?,
            Function::Max(terms) => all(terms).map(|(unit, counts)| (unit, max(counts)))?,
            Function::Min(terms) => all(terms).map(|(unit, counts)| (unit, min(counts)))?,
            Function::Element(index, items) => {
                let (unit, counts) = all(items)?;
                (unit, element(counts, self.translation.expr(index) - 1))
            }
            _ => return None,
        };
        Some(Multiple { unit, count })
    }
}

/// A positive unit, and how many of it each part is. Nothing if that takes over 128 bits.
fn in_common_unit(parts: Vec<Multiple>) -> Option<(Rational, Vec<Expr>)> {
    let scale = Rational::common_denominator(parts.iter().map(|part| &part.unit));
    let count = |part: Multiple| Some(part.count * (part.unit * &scale).to_integer()?);
    Some((Rational::from(1) / &scale, parts.into_iter().map(count).collect::<Option<_>>()?))
}
