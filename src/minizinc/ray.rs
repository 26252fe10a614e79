//! The proof that an objective is unbounded, which no amount of searching gives.

use super::flatzinc::{Control, Program, Rule, Term, Variable};
use crate::model::{Expr, Model, Relation, sum};

/// Whether there is a direction that improves the objective, and along which any solution stays
/// one. It moves only variables of linear rules, towards their open ends; a fractional step can be scaled up.
pub fn improves_for_ever(program: &Program) -> bool {
    let Some(objective) = &program.objective else { return false };
    let Term::Var(goal) = objective.term else { return false };
    if !program.variables[goal].open_ends()[usize::from(objective.maximize)] {
        return false;
    }
    let mut open_ends: Vec<[bool; 2]> = program.variables.iter().map(Variable::open_ends).collect();
    for term in program.constraints.iter().flat_map(|it| it.rule.nonlinear_numbers()) {
        if let Term::Var(index) = term {
            open_ends[*index] = [false; 2];
        }
    }
    let mut model = Model::new();
    let step = |open_ends: [bool; 2]| match open_ends {
        [true, true] => model.real("step", ..).into(),
        [true, false] => model.real("step", ..=0).into(),
        [false, true] => model.real("step", 0..).into(),
        [false, false] => Expr::default(),
    };
    let steps: Vec<Expr> = open_ends.into_iter().map(step).collect();
    for constraint in &program.constraints {
        if let Rule::Linear(linear, relation) = &constraint.rule {
            if linear.higher.is_some() {
                return false;
            }
            let change = sum(linear.terms.iter().map(|&(index, weight)| &steps[index] * weight));
            model.require(match (relation, &constraint.control) {
                (Relation::AtMost | Relation::Below, Control::Always | Control::If(_)) => {
                    change.le(0)
                }
                _ => change.eq(0),
            });
        }
    }
    model.require(steps[goal].eq(if objective.maximize { 1 } else { -1 }));
    matches!(model.solve(), Ok(Some(_)))
}
