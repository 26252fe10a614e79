//! Expansion of polynomials, so that like terms meet (Belotti and others, "Branching and bounds tightening
//! techniques for non-convex MINLP", 2009).
//!
//! A sum of squared distances has a product `(x - a)·(x - a)` for each point. Multiplied out, they all read
//! the one product `x·x`, and the rest is linear.

use itertools::Itertools;

use crate::flat::{
    Constraint, Flat, Linear, Row, ValueLiterals, Var, grouped_by_key, product_range,
};
use crate::model::error::Result;
use crate::presolve::pass::{Outcome, Workspace, drop_marked};

/// A product whose factors are each `sign · base + offset`.
struct Shifted {
    /// Its place among the constraints.
    place: usize,
    factors: [(Var, i128, i128); 2],
    result: Var,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let flat = &mut space.flat;
    if flat.products().nth(1).is_none() {
        return Ok(false);
    }
    let mut replaced = vec![false; flat.constraints.len()];
    for products in alike_in_one_sum(flat) {
        let [left, right] = products[0].factors.map(|factor| factor.0);
        let range = product_range(flat.domains[left.0], flat.domains[right.0]);
        let result = Var(flat.domains.len());
        let equations = products.iter().map(|product| product.equation(result));
        if let (Some(_), Ok(rows)) = (range.finite(), equations.collect::<Result<Vec<_>>>()) {
            flat.fresh("product", range);
            flat.constraints.push(Constraint::Product { left, right, result });
            flat.rows.extend(rows);
            products.iter().for_each(|product| replaced[product.place] = true);
        }
    }
    Ok(drop_marked(&mut flat.constraints, &replaced))
}

/// Groups of products of the same two integers, shifted, that only one sum reads. In sums of their own,
/// they propagate better as they are.
fn alike_in_one_sum(flat: &Flat) -> Vec<Vec<Shifted>> {
    let (views, mentions) = (ValueLiterals::through_views(flat), flat.mentions());
    let rows = flat.rows_by_variable(|_| true);
    let shifted = flat.constraints.iter().enumerate().filter_map(|(place, constraint)| {
        let &Constraint::Product { left, right, result } = constraint else { return None };
        let mut factors = [left, right].map(|factor| views.view(factor));
        factors.sort_unstable();
        let is_priced = flat.objectives.first().is_some_and(|sum| sum.weight(result) != 0);
        let row = rows.of(result.0).first();
        let are_integers =
            [left, right, factors[0].0, factors[1].0].iter().all(|var| !flat.domains[var.0].real);
        let suits = are_integers && mentions[result.0] == 2 && (is_priced || row.is_some());
        suits.then_some(((factors[0].0, factors[1].0, row), Shifted { place, factors, result }))
    });
    grouped_by_key(shifted).into_values().filter(|products| products.len() > 1).collect_vec()
}

impl Shifted {
    /// Says what its result is, given the product of the two bases.
    fn equation(&self, of_bases: Var) -> Result<Row> {
        let [(x, x_sign, x_offset), (y, y_sign, y_offset)] = self.factors;
        let first = Linear::new(vec![(x, x_sign)], x_offset)?;
        let by_y = Linear::new(vec![(of_bases, x_sign), (y, x_offset)], 0)?;
        let product = first.times(y_offset)?.plus(&by_y, y_sign)?;
        Ok(Row::equation(product.minus(&self.result.into())?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::Relation;
    use crate::presolve::testing::{check_pass, linear};

    #[test]
    fn one_product_for_several_keeps_every_solution() {
        check_pass("multiply-out", |m| {
            let bases = [m.var(-1, 1), m.var(0, 2)];
            let other = m.pick(&bases);
            let (sign, offset) = (m.pick(&[1, -1]), m.int(-1..=1));
            let shift = linear([(other, sign)], offset);
            let (shifted, mut terms) = (m.var(-2, 2), Vec::new());
            m.require(shift.minus(&shifted.into()).unwrap(), Relation::Equal);
            for factors in [[bases[0], other], [shifted, m.pick(&[bases[0], shifted])]] {
                let ([left, right], result) = (factors, m.var(-2, 3));
                m.flat.constraints.push(Constraint::Product { left, right, result });
                terms.push((result, m.pick(&[1, 2, -1])));
            }
            let (sum, relation) = (linear(terms, -1), m.relation());
            if m.chance(50) { m.flat.objectives.push(sum) } else { m.require(sum, relation) }
        });
    }
}
