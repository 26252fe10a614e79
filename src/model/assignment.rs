//! A solution, and the ways to read it.

use super::evaluate::Evaluator;
use super::{Combination, Expr, Formula, Model, Owners, Rational};

/// A value for every variable of a model.
///
/// # Panics
/// Every method panics if it is asked about a variable of another model, or about an expression
/// for which a model would be refused, such as one with a coefficient beyond 128 bits.
#[derive(Clone)]
pub struct Assignment {
    pub(crate) values: Vec<Rational>,
    pub(super) owners: Owners,
}

impl Assignment {
    /// The model's variables take the first of `values`, in order.
    pub(crate) fn new(model: &Model, mut values: Vec<Rational>) -> Self {
        values.truncate(model.domains.len());
        Self { values, owners: model.owners.clone() }
    }

    /// The exact value of an expression, or `None` if it divides by zero or indexes out of range.
    #[track_caller]
    pub fn value(&self, expr: impl Into<Expr>) -> Option<Rational> {
        readable(Evaluator::new(self).value(&expr.into().into_combination()))
    }

    /// The exact value of an expression.
    ///
    /// # Panics
    /// If it has no [`value`](Self::value).
    #[track_caller]
    pub fn real(&self, expr: impl Into<Expr>) -> Rational {
        self.value(expr).expect("the expression divides by zero or has an index out of range")
    }

    /// The value of an integer expression.
    ///
    /// # Panics
    /// If the value is not a whole number within 128 bits.
    #[track_caller]
    pub fn int(&self, expr: impl Into<Expr>) -> i128 {
        let value = self.real(expr);
        let Some(whole) = value.to_integer() else { panic!("{value} is not a 128-bit integer") };
        whole
    }

    /// The [`int`](Self::int) of each of `items`.
    pub fn ints<T: Into<Expr>>(&self, items: impl IntoIterator<Item = T>) -> Vec<i128> {
        items.into_iter().map(|item| self.int(item)).collect()
    }

    /// Whether a Boolean or a formula holds.
    #[track_caller]
    pub fn holds(&self, formula: impl Into<Formula>) -> bool {
        readable(Evaluator::new(self).holds(&formula.into()))
    }

    pub(crate) fn evaluate(&self, expr: &Combination) -> Rational {
        self.real(Expr::of(expr.clone()))
    }

    /// Says which domain or constraint of `model` this breaks, or which objective it gives no value.
    pub(crate) fn check(&self, model: &Model) -> Result<(), String> {
        for (index, (value, domain)) in self.values.iter().zip(&model.domains).enumerate() {
            if !domain.admits(value) {
                return Err(format!("{value} is outside the domain of variable {}", index + 1));
            }
        }
        let mut evaluator = Evaluator::new(self);
        for (constraint, number) in model.constraints.iter().zip(1..) {
            if !evaluator.holds(constraint)? {
                return Err(format!("constraint {number} does not hold"));
            }
        }
        for (objective, number) in model.objectives.iter().zip(1..) {
            if objective.expr.partial && evaluator.value(&objective.expr)?.is_none() {
                return Err(format!("objective {number} has no value"));
            }
        }
        Ok(())
    }
}

impl PartialEq for Assignment {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl Eq for Assignment {}

#[track_caller]
fn readable<T>(result: Result<T, String>) -> T {
    match result {
        Ok(value) => value,
        Err(reason) => panic!("{reason}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_assignment_is_caught() {
        let mut m = Model::new();
        let (x, y) = (m.int("x", 0..=5), m.int("y", -5..0));
        m.require((x * y).abs().eq(6));
        m.minimize(1 / (x - 3));
        let check = |x: Rational, y: i128| Assignment::new(&m, vec![x, y.into()]).check(&m);
        assert_eq!(check(2.into(), -3), Ok(()));
        assert!(check(2.into(), -2).unwrap_err().contains("constraint 1"));
        assert!(check(2.into(), 3).unwrap_err().contains("variable 2"));
        assert!(check(Rational::from(3) / 2, -4).unwrap_err().contains("variable 1"));
        assert!(check(3.into(), -2).unwrap_err().contains("objective 1"));
    }
}
