//! The groups of variables that must be equal. MiniZinc often has several names for one number.

use super::{Constraint, Control, Rule, Variable};
use crate::flat::Partition;
use crate::model::{Rational, Relation};

impl Constraint {
    /// The two variables that it only equates, as `bool2int` does.
    pub fn alias(&self) -> Option<(usize, usize)> {
        match (&self.rule, &self.control) {
            (Rule::Linear(sum, Relation::Equal), Control::Always) if sum.constant == 0 => {
                let [(left, weight), (right, opposite)] = sum.terms[..] else { return None };
                (weight != 0 && sum.higher.is_none() && weight.checked_neg() == Some(opposite))
                    .then_some((left, right))
            }
            _ => None,
        }
    }
}

pub struct Aliases {
    /// For each variable, the first that it is equal to.
    pub leaders: Vec<usize>,
    /// For each leader, what the bounds of its whole group leave.
    pub bounds: Vec<Option<(Rational, Rational)>>,
}

impl Aliases {
    pub fn new(variables: &[Variable], constraints: &[Constraint]) -> Self {
        let mut groups = Partition::new(variables.len());
        for (left, right) in constraints.iter().filter_map(Constraint::alias) {
            groups.join([left, right].into_iter());
        }
        let leaders: Vec<_> = (0..variables.len()).map(|index| groups.find(index)).collect();
        let mut bounds = vec![None; variables.len()];
        for (variable, &leader) in variables.iter().zip(&leaders) {
            bounds[leader] = (bounds[leader].take().into_iter().chain(variable.bounds.clone()))
                .reduce(|(lo, hi), (other_lo, other_hi)| (lo.max(other_lo), hi.min(other_hi)));
        }
        Self { leaders, bounds }
    }

    pub fn bounds_of(&self, variable: usize) -> Option<&(Rational, Rational)> {
        self.bounds[self.leaders[variable]].as_ref()
    }
}
