//! The exact evaluator, against which every solver's reply is checked.

use super::{Connective, Expr, Formula, Logic, Model, Nonlinear, Rational};

/// A value for every variable of a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment(pub(crate) Vec<Rational>);

impl Assignment {
    /// The exact value of an expression.
    ///
    /// # Panics
    /// If a coefficient of the expression went beyond 128 bits.
    pub fn real(&self, expr: impl Into<Expr>) -> Rational {
        self.evaluate(&expr.into())
    }

    /// The value of an integer expression.
    ///
    /// # Panics
    /// If the value is not a whole number within 128 bits.
    pub fn int(&self, expr: impl Into<Expr>) -> i128 {
        let value = self.real(expr);
        value.to_integer().unwrap_or_else(|| panic!("{value} is not a 128-bit integer"))
    }

    /// Whether a Boolean or a formula holds.
    pub fn holds(&self, formula: impl Into<Formula>) -> bool {
        self.satisfies(&formula.into())
    }

    pub(crate) fn evaluate(&self, expr: &Expr) -> Rational {
        assert!(!expr.overflowed, "a coefficient does not fit in 128 bits");
        let mut total = Rational::weighted_sum(
            expr.constant,
            expr.linear.iter().map(|&(var, weight)| (&self.0[var.0], weight)),
        );
        for (term, weight) in &expr.nonlinear {
            let value = match &**term {
                Nonlinear::Product(pair) => self.evaluate(&pair[0]) * self.evaluate(&pair[1]),
                Nonlinear::Abs(inner) => self.evaluate(inner).abs(),
                Nonlinear::Indicator(formula) => i128::from(self.satisfies(formula)).into(),
            };
            total = total + value * *weight;
        }
        total
    }

    fn satisfies(&self, formula: &Formula) -> bool {
        let (value, positive) = match &formula.0 {
            Logic::Constant(holds) => (*holds, true),
            Logic::Lit(lit) => (self.0[lit.var.0] != Rational::ZERO, lit.positive),
            Logic::Compound { connective, positive } => (self.connects(connective), *positive),
        };
        value == positive
    }

    fn connects(&self, connective: &Connective) -> bool {
        match connective {
            Connective::Compare(expr, relation) => {
                relation.holds(&self.evaluate(expr), &Rational::ZERO)
            }
            Connective::All(parts) => parts.iter().all(|part| self.satisfies(part)),
            Connective::Xor(left, right) => self.satisfies(left) != self.satisfies(right),
        }
    }

    /// Says which domain or constraint of `model` this breaks, if any.
    pub(crate) fn check(&self, model: &Model) -> Result<(), String> {
        for (index, (value, domain)) in self.0.iter().zip(&model.domains).enumerate() {
            let inside = domain.lo.is_none_or(|lo| *value >= lo.into())
                && domain.hi.is_none_or(|hi| *value <= hi.into())
                && (domain.real || value.to_integer().is_some());
            if !inside {
                return Err(format!("{value} is outside the domain of variable {}", index + 1));
            }
        }
        match model.constraints.iter().position(|constraint| !self.satisfies(constraint)) {
            Some(index) => Err(format!("constraint {} does not hold", index + 1)),
            None => Ok(()),
        }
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
        let check = |x: Rational, y: i128| Assignment(vec![x, y.into()]).check(&m);
        assert_eq!(check(2.into(), -3), Ok(()));
        assert!(check(2.into(), -2).unwrap_err().contains("constraint 1"));
        assert!(check(2.into(), 3).unwrap_err().contains("variable 2"));
        assert!(check(Rational::from(3) / 2, -4).unwrap_err().contains("variable 1"));
    }
}
