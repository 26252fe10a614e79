//! Between the program's points and the flat model's solutions.

use itertools::Itertools;

use super::Tree;
use crate::flat::{Constraint, Flat, Values, Var};
use crate::model::Rational;
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::lp::Job;
use crate::tactics::mip::program::{Kind, times};

/// Beyond this, the simplex's errors may be as large as the distance between whole numbers.
const LARGEST_TRUSTED: f64 = 1e11;

impl Tree {
    /// Offers the vertex, whose integers are whole. If it is no solution, returns the columns of
    /// something that it breaks.
    pub(super) fn offer_vertex(&mut self, bounds: &mut ObjectiveBounds) -> Option<Vec<usize>> {
        let needs_exact = self.lp.program.kinds.contains(&Kind::Real)
            || self.lp.point.iter().any(|value| value.abs() > LARGEST_TRUSTED);
        let exact = if needs_exact { self.lp.exact_point() } else { None };
        let point = self.domains.bounds().iter().enumerate().map(|(column, range)| match &exact {
            Some(exact) if !range.is_fixed() => exact[column].clone(),
            _ => i128::from(range.nearest(self.lp.point[column])).into(),
        });
        let values = self.model_values(bounds.flat(), point);
        if self.offer(&values, bounds) {
            return None;
        }
        let column = |var: Var| self.lp.program.origins.binary_search(&var.0).ok();
        Some(first_broken(bounds.flat(), &values)?.into_iter().filter_map(column).collect())
    }

    /// Offers the point at which the domains are fixed.
    pub(super) fn offer_fixed_point(&mut self, bounds: &mut ObjectiveBounds) {
        let ranges = self.domains.bounds();
        let costs = self.lp.program.objective.terms.iter();
        if !self.is_beaten(costs.map(|&(column, cost)| times(cost, ranges[column].lo)).sum()) {
            let point = ranges.iter().map(|range| i128::from(range.lo).into());
            self.offer(&self.model_values(bounds.flat(), point), bounds);
        }
    }

    /// Whether the values are a better solution as they are. If not, they are offered repaired.
    fn offer(&mut self, values: &Values, bounds: &mut ObjectiveBounds) -> bool {
        let flat = bounds.flat();
        self.lp.charge(Job::Check(flat.size()));
        let is_taken = bounds.offer(values.clone());
        if !is_taken && !flat.constraints.is_empty() {
            bounds.offer(with_results_repaired(flat, values.clone()));
        }
        self.update_limit(bounds);
        is_taken
    }

    /// The model's variables at a point, which has a value for each column.
    fn model_values(&self, flat: &Flat, point: impl Iterator<Item = Rational>) -> Values {
        let program = &self.lp.program;
        let fixed = program.fixed_values[..flat.domains.len()].iter();
        let mut values: Values = fixed.map(|&value| i128::from(value).into()).collect();
        for (&origin, value) in program.origins.iter().zip(point) {
            if origin < values.len() {
                values[origin] = value;
            }
        }
        values
    }

    /// Each column's value in the best solution, where there is one that tells.
    pub(super) fn best_point(&self, bounds: &ObjectiveBounds) -> Vec<Option<i64>> {
        let mut known = bounds.best().into_iter().flatten().map(Rational::to_integer).collect_vec();
        known.resize(self.lp.program.fixed_values.len(), None);
        for &(column, var, value) in &self.legend.indicators {
            known[column] = known[var.0].map(|own| (own == value).into());
        }
        self.lp.program.origins.iter().map(|&origin| known[origin]?.try_into().ok()).collect()
    }
}

/// The variables of the first thing that the values break.
fn first_broken(flat: &Flat, values: &Values) -> Option<Vec<Var>> {
    Some(flat.requirements().find(|it| !it.holds(values))?.vars().collect())
}

/// The program only bounds a maximum or a product, so each is worked out from its arguments.
fn with_results_repaired(flat: &Flat, mut values: Values) -> Values {
    for constraint in &flat.constraints {
        if let Constraint::Max { result, .. } | Constraint::Product { result, .. } = *constraint
            && let Some(value) = constraint.outcome(result, &values)
            // A chain of squares could otherwise grow without end.
            && (matches!(constraint, Constraint::Max { .. }) || value.to_integer().is_some())
        {
            values[result.0] = value;
        }
    }
    values
}
