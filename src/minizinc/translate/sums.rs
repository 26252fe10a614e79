//! Linear sums with weights of any size, in a model whose weights have 128 bits.

use crate::minizinc::flatzinc::Linear;
use crate::model::{Expr, Formula, Model, Rational, Relation, sum};

/// `linear`, with `number` for its variables. Each of its higher digits becomes a real, which a
/// solver holds at any size, and they are put together by Horner's rule.
pub fn total(linear: &Linear, number: &dyn Fn(usize) -> Expr, model: &mut Model) -> Expr {
    let terms = linear.terms.iter().map(|&(index, weight)| number(index) * weight);
    let lowest = sum(terms) + linear.constant;
    let Some(higher) = &linear.higher else { return lowest };
    let (name, value) = (model.real("higher", ..), total(higher, number, model));
    model.require(name.eq(value));
    lowest + name * Linear::BASE
}

/// The weighted numbers and the constant, times whatever positive number clears their fractions.
pub fn scaled_sum(terms: Vec<(Expr, Rational)>, constant: Rational, model: &mut Model) -> Expr {
    let (numbers, weights): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
    let linear = Linear::cleared(weights.into_iter().enumerate().collect(), constant);
    total(&linear, &|index| numbers[index].clone(), model)
}

pub fn compare_with_zero(number: &Expr, relation: Relation) -> Formula {
    match relation {
        Relation::Equal => number.eq(0),
        Relation::Differ => number.ne(0),
        Relation::AtMost => number.le(0),
        Relation::Below => number.lt(0),
    }
}
