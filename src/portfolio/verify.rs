//! The last checks of an answer, against the model as it was written.

use std::cmp::Ordering;

use crate::flat::Values;
use crate::model::error::{Result, rejected};
use crate::model::{Assignment, Model, Objective, Rational};

/// The objectives in order, each turned so that less is better.
pub fn costs(model: &Model, assignment: &Assignment) -> Vec<Rational> {
    let cost = |objective: &Objective| {
        assignment.evaluate(&objective.expr) * if objective.maximize { -1 } else { 1 }
    };
    model.objectives.iter().map(cost).collect()
}

/// Tests a solution against the model as it was written, apart from every pass and encoder.
pub fn checked(model: &Model, values: Values) -> Result<Assignment> {
    let assignment = Assignment::new(model, values);
    assignment.check(model).map(|()| assignment).map_err(|fault| rejected(&fault))
}

/// Tests that the objectives have the values which the search was about. Undoing presolve can leave
/// a grid, and so beat the best on it.
pub fn reaching(
    model: &Model,
    assignment: Assignment,
    claimed: &[Rational],
    on_grid: bool,
) -> Result<Assignment> {
    let cost = |(objective, value): (&Objective, &Rational)| {
        value.clone() * if objective.maximize { -1 } else { 1 }
    };
    match costs(model, &assignment).into_iter().cmp(model.objectives.iter().zip(claimed).map(cost))
    {
        Ordering::Equal => Ok(assignment),
        Ordering::Less if on_grid => Ok(assignment),
        _ => Err(rejected("it does not reach the proved optimum")),
    }
}
