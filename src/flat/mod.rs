//! The normal form that passes rewrite and back ends encode: linear rows, each of which may hold only
//! unless some literal does, and a few constraints that are not linear.

mod constraint;
mod fixed_point;
pub mod flatten;
mod groups;
mod invariants;
mod linear;
mod locks;
mod names;
mod parabolas;
mod requirement;
mod row;
mod schedule;
#[cfg(test)]
pub mod testing;
mod value_literals;
mod variable;

pub use constraint::{Constraint, product_range};
pub use fixed_point::{FixedPoint, fixed_point};
pub use flatten::{flatten, flatten_until};
pub use groups::{Lists, Partition, grouped_by_key, sorted_groups};
pub use linear::Linear;
pub use locks::{Lock, Locks};
pub use parabolas::Parabola;
pub use requirement::Requirement;
pub use row::{Guards, Row, opposite};
pub use schedule::Helpers;
pub use value_literals::{Implication, ValueLiterals};
pub use variable::{Lit, Var};

use num::Integer;
use rustc_hash::FxHashMap;

pub(crate) use crate::model::Relation;
use crate::model::error::{Result, exact};
use crate::model::{Domain, Rational, Search};

#[derive(Clone, Debug, Default)]
pub struct Flat {
    pub domains: Vec<Domain>,
    pub rows: Vec<Row>,
    pub constraints: Vec<Constraint>,
    /// All minimised, the first before the rest.
    pub objectives: Vec<Linear>,
    /// The model's advice. Passes need not keep it up: presolve translates it when it ends.
    pub search: Search<Linear>,
    /// One for each variable, if the model was labelled.
    pub names: Option<Vec<String>>,
}

/// A value for each variable of a flat model.
pub type Values = Vec<Rational>;

impl Flat {
    /// Adds a helper variable, which exports call by its `role` and a number.
    pub fn fresh(&mut self, role: &str, domain: Domain) -> Var {
        let var = Var(self.domains.len());
        if let Some(names) = &mut self.names {
            names.push(format!("{role}_{}", var.0));
        }
        self.domains.push(domain);
        var
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.domains.len()).map(Var)
    }

    /// Whether `values` are a solution.
    pub fn holds(&self, values: &[Rational]) -> bool {
        self.domains.iter().zip(values).all(|(domain, value)| domain.admits(value))
            && self.requirements().all(|requirement| requirement.holds(values))
    }

    /// How many numbers it takes to write down. Budgets grow in step with this.
    pub fn size(&self) -> usize {
        let rows = self.rows.iter().map(|row| 1 + row.unless.len() + row.sum.terms.len());
        self.domains.len()
            + rows.chain(self.constraints.iter().map(Constraint::size)).sum::<usize>()
    }

    /// How often each variable occurs.
    pub fn mentions(&self) -> Vec<u32> {
        let mut counts = vec![0; self.domains.len()];
        let in_objectives = self.objectives.iter().flat_map(Linear::vars);
        let in_requirements = self.requirements().flat_map(Requirement::vars);
        in_requirements.chain(in_objectives).for_each(|var| counts[var.0] += 1);
        counts
    }

    /// For each variable, the places of the rows that have it in their sums and are `wanted`.
    pub fn rows_by_variable(&self, wanted: impl Fn(&Row) -> bool) -> Lists<usize> {
        let rows = self.rows.iter().enumerate().filter(|(_, row)| wanted(row));
        let terms = rows.flat_map(|(place, row)| row.sum.vars().map(move |var| (var.0, place)));
        Lists::new(self.domains.len(), terms)
    }

    /// For each integer, what the equations of three terms make of it, as `end - start` is a duration.
    pub fn differences(&self) -> FxHashMap<Var, Vec<Linear>> {
        let mut differences = FxHashMap::<Var, Vec<Linear>>::default();
        for row in &self.rows {
            if row.sum.terms.len() == 3 && row.is_integer_equation(&self.domains) {
                for var in row.sum.vars() {
                    differences.entry(var).or_default().extend(row.sum.solved_for(var));
                }
            }
        }
        differences
    }

    /// Gives every mention of a variable, but those in `search`, its new number. No two may get the same.
    pub fn rename(&mut self, new: impl Fn(Var) -> Var) {
        self.rows.iter_mut().for_each(|row| row.rename(&new));
        self.constraints.iter_mut().for_each(|constraint| constraint.rename(&new));
        self.objectives.iter_mut().for_each(|sum| sum.rename(&new));
    }

    /// The two factors and the result of each product.
    pub fn products(&self) -> impl Iterator<Item = [Var; 3]> {
        self.constraints.iter().filter_map(|constraint| match *constraint {
            Constraint::Product { left, right, result } => Some([left, right, result]),
            _ => None,
        })
    }

    /// The variables of each requirement.
    pub fn scopes(&self) -> impl Iterator<Item = Vec<Var>> {
        self.requirements().map(|requirement| requirement.vars().collect())
    }

    /// Whether some objective is more than a constant.
    pub fn has_objective(&self) -> bool {
        self.objectives.iter().any(|sum| !sum.terms.is_empty())
    }

    pub fn has_reals(&self) -> bool {
        self.domains.iter().any(|domain| domain.real)
    }

    pub fn is_finite(&self) -> bool {
        self.domains.iter().all(|domain| domain.finite().is_some())
    }

    /// The least value of a bounded variable, and how far above it the greatest lies.
    pub fn extent(&self, var: Var) -> Result<(i128, i128)> {
        let (lo, hi) = exact(self.domains[var.0].finite())?;
        Ok((lo, exact(hi.checked_sub(lo))?))
    }

    /// Requires `linear` to stand in `relation` to zero, unless one of the literals holds.
    pub fn require(&mut self, unless: &[Lit], linear: Linear, relation: Relation) -> Result<()> {
        self.rows.push(Row::new(unless, linear, relation, &self.domains)?);
        Ok(())
    }

    pub fn require_equal(&mut self, unless: &[Lit], var: Var, value: &Linear) -> Result<()> {
        self.require(unless, Linear::from(var).minus(value)?, Relation::Equal)
    }

    /// A value that `sum` cannot go below. A real's domain has whole ends, so a bound that is a
    /// fraction is found among the rows.
    pub fn least(&self, sum: &Linear) -> Option<Rational> {
        let mut least = sum.range(&self.domains).lo.map(Rational::from);
        if let [(var, weight)] = sum.terms[..]
            && self.domains[var.0].real
        {
            for row in &self.rows {
                if let Some((bounded, is_from_below, bound)) = row.real_bound(&self.domains)
                    && (bounded, is_from_below) == (var, weight > 0)
                {
                    least = least.max(Some(bound * weight + sum.constant));
                }
            }
        }
        least
    }

    /// The row that holds `sum` at `value` or below it; only below, if `strict`.
    pub fn cap(&self, sum: &Linear, value: &Rational, strict: bool) -> Result<Row> {
        let (top, bottom) = exact(value.to_fraction())?;
        let relation = if strict { Relation::Below } else { Relation::AtMost };
        Row::new(&[], sum.times(bottom)?.minus(&top.into())?, relation, &self.domains)
    }
}

/// How many binary digits hold the numbers up to `most`.
pub fn bits_for(most: i128) -> u32 {
    i128::BITS - most.leading_zeros()
}

/// The greatest number that divides every weight, and 1 if there are none.
pub fn common_factor(weights: impl Iterator<Item = i128>) -> i128 {
    weights.fold(0, |gcd, weight| if gcd == 1 { 1 } else { weight.gcd(&gcd) }).max(1)
}
