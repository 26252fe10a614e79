//! Products that are quadratic in one integer, such as `x·x` and `x·(x - 1)`.

use rustc_hash::FxHashMap;

use super::{Flat, Relation, Var};

/// `result = (factor · argument + shift) · argument`.
#[derive(Clone, Copy)]
pub struct Parabola {
    pub argument: Var,
    pub result: Var,
    pub factor: i128,
    pub shift: i128,
}

impl Flat {
    /// The products of an integer by itself, or by another that an equation of the two defines.
    pub fn parabolas(&self) -> Vec<Parabola> {
        if self.products().next().is_none() {
            return Vec::new();
        }
        let mut lines = FxHashMap::default();
        for row in self.rows.iter().filter(|it| it.unless.is_empty()) {
            let (&[one, other], Relation::Equal) = (&row.sum.terms[..], row.relation) else {
                continue;
            };
            for ((defined, sign), (argument, weight)) in [(one, other), (other, one)] {
                if sign.abs() == 1 {
                    lines.insert((defined, argument), (-sign * weight, sign * row.rhs()));
                }
            }
        }
        let parabola = |defined: Var, argument: Var, result: Var| {
            let line =
                if defined == argument { &(1, 0) } else { lines.get(&(defined, argument))? };
            let (factor, shift) = *line;
            (!self.domains[argument.0].real).then_some(Parabola { argument, result, factor, shift })
        };
        let either_way = |[left, right, result]: [Var; 3]| {
            parabola(left, right, result).or_else(|| parabola(right, left, result))
        };
        self.products().filter_map(either_way).collect()
    }
}
