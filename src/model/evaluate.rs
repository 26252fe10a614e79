//! The exact evaluator, against which every solver's reply is checked.

use std::cmp::Ordering;

use itertools::Itertools;

use super::Relation;
use super::{Assignment, Atom, Combination, Formula, Inner, Node, Operation, Rational, Var, Walk};

/// Nothing if the number has no value, as after a division by zero.
type Value = Option<Rational>;

/// The error says why something cannot be evaluated at all.
type Result<T> = std::result::Result<T, String>;

/// Evaluates a part once, however many expressions and formulas share it.
pub struct Evaluator<'a> {
    assignment: &'a Assignment,
    walk: Walk<'a, Value>,
}

impl<'a> Evaluator<'a> {
    pub fn new(assignment: &'a Assignment) -> Self {
        Self { assignment, walk: Walk::default() }
    }

    pub fn value(&mut self, expr: &'a Combination) -> Result<Value> {
        let at = self.assignment;
        at.sum(expr, &mut self.walk.values(expr.nodes(), |node, inner| at.node(node, inner))?)
    }

    pub fn holds(&mut self, formula: &'a Formula) -> Result<bool> {
        let at = self.assignment;
        // Most constraints compare a sum of plain variables, and need no walk.
        if let Some(Node::Compare(difference, relation)) = formula.node().map(|node| &**node)
            && let Some(sum) = at.plain_sum(difference)
        {
            return Ok(relation.holds(&sum.sign(), &Ordering::Equal) == formula.positive);
        }
        at.truth(
            formula,
            &mut self.walk.values(formula.node(), |node, inner| at.node(node, inner))?,
        )
    }
}

impl Assignment {
    fn variable(&self, var: Var) -> Result<&Rational> {
        Ok(&self.values[self.owners.position(var)?])
    }

    /// Nothing unless its terms are all variables of this model.
    #[inline]
    fn plain_sum(&self, expr: &Combination) -> Option<Rational> {
        let mut whole = true;
        let terms = expr.terms.iter().map_while(|(atom, weight)| {
            let value = if let Atom::Var(var) = atom { self.variable(*var).ok() } else { None };
            whole = value.is_some();
            Some((value?, *weight))
        });
        let total = Rational::weighted_sum(expr.constant, terms);
        whole.then_some(total)
    }

    fn sum(&self, expr: &Combination, inner: &mut Inner<Value>) -> Result<Value> {
        let (mut total, mut defined) = (Rational::from(expr.constant), true);
        for (atom, weight) in &expr.terms {
            match atom {
                Atom::Var(var) => total.add_scaled(self.variable(*var)?, *weight),
                Atom::Node(_) => match inner.take() {
                    Some(value) => total.add_scaled(&value, *weight),
                    None => defined = false,
                },
            }
        }
        Ok(defined.then_some(total))
    }

    fn truth(&self, formula: &Formula, inner: &mut Inner<Value>) -> Result<bool> {
        let affirmed = match &formula.atom {
            None => true,
            Some(Atom::Var(var)) => *self.variable(*var)? != Rational::ZERO,
            Some(Atom::Node(_)) => inner.take().is_some_and(|value| value != Rational::ZERO),
        };
        Ok(affirmed == formula.positive)
    }

    fn node(&self, node: &Node, inner: &mut Inner<Value>) -> Result<Value> {
        Ok(match node {
            Node::All(parts) => {
                let mut parts = parts.iter().map(|part| self.truth(part, inner));
                indicator(parts.fold_ok(true, |all, part| all && part)?)
            }
            Node::Xor([left, right]) => {
                indicator(self.truth(left, inner)? != self.truth(right, inner)?)
            }
            Node::Compare(difference, relation) => {
                indicator(is_related(self.sum(difference, inner)?, *relation))
            }
            Node::Apply(operation, operands) => {
                apply(operation, operands.iter().map(|expr| self.sum(expr, inner)).try_collect()?)
            }
            Node::Fault(reason) => return Err(reason.clone()),
        })
    }
}

fn apply(operation: &Operation, operands: Vec<Value>) -> Value {
    let operand = |index: usize| operands.get(index)?.as_ref();
    let all = || operands.iter().map(Option::as_ref).collect::<Option<Vec<_>>>();
    let quotient = || {
        let divisor = operand(1).filter(|&divisor| *divisor != Rational::ZERO)?;
        Some((operand(0)? / divisor).trunc())
    };
    match operation {
        Operation::Sum => operand(0).cloned(),
        Operation::Product => Some(operand(0)? * operand(1)?),
        Operation::Abs => Some(operand(0)?.abs()),
        Operation::Max => all()?.into_iter().max().cloned(),
        Operation::Quotient => quotient(),
        Operation::Remainder => Some(operand(0)? - &(quotient()? * operand(1)?)),
        Operation::Element => {
            let place = usize::try_from(operand(0)?.to_integer()?).ok()?;
            operands[1..].get(place)?.clone()
        }
        Operation::Member(set) => {
            let whole = operand(0).and_then(Rational::to_integer);
            indicator(whole.is_some_and(|value| set.binary_search(&value).is_ok()))
        }
        Operation::Global(global) => {
            let all: Option<Vec<_>> = operands.into_iter().collect();
            indicator(all.is_some_and(|all| global.holds(&all)))
        }
    }
}

fn is_related(difference: Value, relation: Relation) -> bool {
    difference.is_some_and(|difference| relation.holds(&difference.sign(), &Ordering::Equal))
}

fn indicator(holds: bool) -> Value {
    Some(i128::from(holds).into())
}
