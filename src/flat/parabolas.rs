//! Products that are quadratic in one integer, such as `x·x` and `x·(x - 1)`.

use rustc_hash::FxHashMap;

use super::{Flat, Relation, Row, Var};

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
        let is_pair = |row: &&Row| {
            row.unless.is_empty() && row.relation == Relation::Equal && row.sum.terms.len() == 2
        };
        for Row { sum, .. } in self.rows.iter().filter(is_pair) {
            for defined in sum.vars() {
                if let Some(line) = sum.solved_for(defined) {
                    let (argument, factor) = line.terms[0];
                    lines.insert((defined, argument), (factor, line.constant));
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
