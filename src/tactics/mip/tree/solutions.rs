//! Between the program's points and the flat model's solutions.

use super::Search;
use crate::flat::{Constraint, Flat, Values, Var};
use crate::model::Rational;
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::program::{Kind, times};

impl Search {
    /// Offers the vertex, whose integers are whole. If it is no solution, returns the columns of
    /// something that it breaks.
    pub(super) fn offer_vertex(&mut self, primal_dual: &mut ObjectiveBounds) -> Option<Vec<usize>> {
        let bounds = self.domains.bounds();
        let rounded =
            || bounds.iter().zip(&self.lp.point).map(|(range, &value)| range.nearest(value));
        let mut point: Vec<Rational> = rounded().map(|value| i128::from(value).into()).collect();
        let imprecise = self.lp.point.iter().any(|value| value.abs() > 1e11);
        if (imprecise || self.lp.program.kinds.contains(&Kind::Real))
            && let Some(exact) = self.lp.exact_point(bounds)
        {
            let loose =
                point.iter_mut().zip(exact).zip(bounds).filter(|(_, range)| !range.is_fixed());
            loose.for_each(|((value, exact), _)| *value = exact);
        }
        let values = self.values(primal_dual.flat(), point);
        if self.offer(&values, primal_dual) {
            return None;
        }
        let origins = &self.lp.program.origins;
        let broken = broken(primal_dual.flat(), &values)?;
        Some(broken.iter().filter_map(|var| origins.binary_search(&var.0).ok()).collect())
    }

    pub(super) fn offer_integers(&mut self, point: &[i64], primal_dual: &mut ObjectiveBounds) {
        let costs = self.lp.program.objective.terms.iter();
        if !self.is_beaten(costs.map(|&(column, cost)| times(cost, point[column])).sum()) {
            let point = point.iter().map(|&value| i128::from(value).into());
            self.offer(&self.values(primal_dual.flat(), point), primal_dual);
            self.follow(primal_dual);
        }
    }

    /// Whether the bracket takes the values as they are. If not, it is offered them mended.
    fn offer(&mut self, values: &Values, primal_dual: &mut ObjectiveBounds) -> bool {
        let flat = primal_dual.flat();
        self.lp.own_effort += 15 * flat.size();
        let taken = primal_dual.offer(values.clone());
        if !taken && !flat.constraints.is_empty() {
            primal_dual.offer(mended(flat, values.clone()));
        }
        taken
    }

    fn values(&self, flat: &Flat, point: impl IntoIterator<Item = Rational>) -> Values {
        let program = &self.lp.program;
        let dropped = program.dropped[..flat.domains.len()].iter();
        let mut values: Values = dropped.map(|&value| i128::from(value).into()).collect();
        let own = program.origins.iter().take_while(|&&origin| origin < flat.domains.len());
        own.zip(point).for_each(|(&origin, value)| values[origin] = value);
        values
    }

    /// Each column's value in the best solution, where there is one that tells.
    pub(super) fn best_point(&self, primal_dual: &ObjectiveBounds) -> Vec<Option<i64>> {
        let mut known = vec![None; self.lp.program.dropped.len()];
        if let Some(best) = primal_dual.best() {
            known.iter_mut().zip(best).for_each(|(known, value)| *known = value.to_integer());
            for &(column, var, value) in &self.legend.indicators {
                known[column] = Some((known[var.0] == Some(value)).into());
            }
        }
        self.lp.program.origins.iter().map(|&origin| known[origin]?.try_into().ok()).collect()
    }
}

/// The variables of the first thing that the values break.
fn broken(flat: &Flat, values: &Values) -> Option<Vec<Var>> {
    let row = flat.rows.iter().find(|row| !row.holds(values)).map(|row| row.vars().collect());
    row.or_else(|| flat.constraints.iter().find(|it| !it.holds(values)).map(Constraint::vars))
}

/// The values with each maximum and product worked out from its arguments.
fn mended(flat: &Flat, mut values: Values) -> Values {
    for constraint in &flat.constraints {
        match constraint {
            Constraint::Max { of, result } => {
                let most = of.iter().map(|sum| sum.value(&values)).max();
                most.into_iter().for_each(|most| values[result.0] = most);
            }
            // A chain of squares could otherwise grow without end.
            Constraint::Product { left, right, result } => {
                let product = &values[left.0] * &values[right.0];
                if product.to_integer().is_some() {
                    values[result.0] = product;
                }
            }
            _ => {}
        }
    }
    values
}
