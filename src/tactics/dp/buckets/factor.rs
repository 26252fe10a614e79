//! Factors: the parts of a model, each a function of a few sums.

use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};
use crate::tactics::dp::span::fits;

#[derive(Clone)]
pub struct Factor {
    pub operands: Vec<Linear>,
    pub meaning: Meaning,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    /// The first operand is compared with zero, unless one of the others is 1.
    Row(Relation),
    /// The model's constraint with this number.
    Constraint(usize),
    /// The table of the bucket with this number. Each operand is a place along one of its axes.
    Table(usize),
}

/// The rows and constraints. Nothing if the model has numbers that a table cannot take.
pub fn factors(flat: &Flat) -> Option<Vec<Factor>> {
    let mut factors: Vec<Factor> = flat.rows.iter().map(Factor::of_row).collect();
    for (number, constraint) in flat.constraints.iter().enumerate() {
        let operands = over_operands(&mut constraint.clone());
        factors.push(Factor { operands, meaning: Meaning::Constraint(number) });
    }
    let sums = factors.iter().flat_map(|factor| &factor.operands).chain(&flat.objectives);
    fits(flat, sums).then_some(factors)
}

impl Factor {
    fn of_row(row: &Row) -> Self {
        let mut operands = vec![row.sum.clone()];
        operands.extend(row.unless.iter().map(|&guard| Linear::from(guard)));
        Self { operands, meaning: Meaning::Row(row.relation) }
    }

    /// Each of them at least once.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.operands.iter().flat_map(Linear::vars)
    }
}

/// Takes out the sums and variables that a constraint reads, and returns them. From then on it reads
/// the first of them as variable 0, the second as variable 1, and so on.
pub fn over_operands(constraint: &mut Constraint) -> Vec<Linear> {
    let mut operands = Vec::new();
    let (sums, vars) = constraint.parts_mut();
    for sum in sums.into_iter().filter(|sum| !sum.terms.is_empty()) {
        let stand_in = Var(operands.len()).into();
        operands.push(std::mem::replace(sum, stand_in));
    }
    for var in vars {
        let stand_in = Var(operands.len());
        operands.push(std::mem::replace(var, stand_in).into());
    }
    operands
}
