//! Expansion of polynomials, so that like terms meet (Belotti and others, "Branching and bounds tightening
//! techniques for non-convex MINLP", 2009).
//!
//! A sum of squared distances has a product `(x - a)·(x - a)` for each point. Multiplied out, they all read
//! one square, and the rest is linear. That square is of one of their own factors, which keeps the numbers as
//! small as they were.

use crate::flat::{Constraint, Flat, Linear, Row, ValueLiterals, Var, grouped_by_key};
use crate::model::Domain;
use crate::model::error::{Result, exact};
use crate::presolve::pass::{Outcome, Workspace, drop_marked};

/// `sign · x + offset`, for the one integer x of a group.
#[derive(Clone, Copy)]
struct Factor {
    var: Var,
    sign: i128,
    offset: i128,
}

struct Shifted {
    /// Its place among the constraints.
    place: usize,
    factors: [Factor; 2],
    result: Var,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let flat = &mut space.flat;
    if flat.products().nth(1).is_none() {
        return Ok(false);
    }
    let mut replaced = vec![false; flat.constraints.len()];
    for products in alike_in_one_sum(flat) {
        let (root, square) = (products[0].factors[0], Var(flat.domains.len()));
        let size = flat.domains[root.var.0].magnitude();
        let equations = products.iter().map(|product| product.equation(root, square));
        if let (Some(most), Ok(rows)) =
            (size.checked_mul(size), equations.collect::<Result<Vec<_>>>())
        {
            flat.fresh("square", Domain::integers(0, most));
            flat.constraints.push(Constraint::Product {
                left: root.var,
                right: root.var,
                result: square,
            });
            flat.rows.extend(rows);
            products.iter().for_each(|product| replaced[product.place] = true);
        }
    }
    Ok(drop_marked(&mut flat.constraints, &replaced))
}

/// Groups of products whose factors are all shifts of one integer, and that only one sum reads. In sums of
/// their own, they propagate better as they are.
fn alike_in_one_sum(flat: &Flat) -> Vec<Vec<Shifted>> {
    let (views, mentions) = (ValueLiterals::through_views(flat), flat.mentions());
    let rows = flat.rows_by_variable(|_| true);
    let shifted = flat.constraints.iter().enumerate().filter_map(|(place, constraint)| {
        let &Constraint::Product { left, right, result } = constraint else { return None };
        let [(base, one), (other_base, other)] = [left, right].map(|var| {
            let (base, sign, offset) = views.view(var);
            (base, Factor { var, sign, offset })
        });
        let is_priced = flat.objectives.first().is_some_and(|sum| sum.weight(result) != 0);
        let row = rows.of(result.0).first();
        let are_integers = [left, right, base].iter().all(|var| !flat.domains[var.0].real);
        let is_in_one_sum = mentions[result.0] == 2 && (is_priced || row.is_some());
        (base == other_base && are_integers && is_in_one_sum)
            .then_some(((base, row), Shifted { place, factors: [one, other], result }))
    });
    grouped_by_key(shifted).into_values().filter(|products| products.len() > 1).collect()
}

impl Shifted {
    /// Says what its result is, given the `square` of `root`.
    fn equation(&self, root: Factor, square: Var) -> Result<Row> {
        let [one, other] = self.factors.map(|factor| factor.in_terms_of(root));
        let ((sign, offset), (other_sign, other_offset)) = (one?, other?);
        let first = Linear::new(vec![(root.var, sign)], offset)?;
        let first_by_root = Linear::new(vec![(square, sign), (root.var, offset)], 0)?;
        let product = first.times(other_offset)?.plus(&first_by_root, other_sign)?;
        Ok(Row::equation(product.minus(&self.result.into())?))
    }
}

impl Factor {
    /// The sign and the offset that make it of `root`.
    fn in_terms_of(self, root: Self) -> Result<(i128, i128)> {
        let sign = self.sign * root.sign;
        let offset = root.offset.checked_mul(sign).and_then(|it| self.offset.checked_sub(it));
        Ok((sign, exact(offset)?))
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
            let other = m.pick(&[bases[0], bases[0], bases[1]]);
            let (sign, offset) = (m.pick(&[1, -1]), m.int(-1..=1));
            let shift = linear([(other, sign)], offset);
            let (shifted, mut terms) = (m.var(-2, 2), Vec::new());
            m.require(shift.minus(&shifted.into()).unwrap(), Relation::Equal);
            let pairs = [[bases[0], other], [shifted, m.pick(&[bases[0], shifted])]];
            for factors in m.shuffled(pairs) {
                let ([left, right], result) = (factors, m.var(-2, 3));
                m.flat.constraints.push(Constraint::Product { left, right, result });
                terms.push((result, m.pick(&[1, 2, -1])));
            }
            let (sum, relation) = (linear(terms, -1), m.relation());
            if m.chance(50) { m.flat.objectives.push(sum) } else { m.require(sum, relation) }
        });
    }
}
