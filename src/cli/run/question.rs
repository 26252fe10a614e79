//! A case as a file for another solver, and the proofs that are about such files.

use clap::ValueEnum;
use itertools::Itertools;

use super::Plan;
use crate::backends::Backend;
use crate::backends::{asp, cnf, lp, smt};
use crate::contest::problem::Case;
use crate::flat::flatten;
use crate::model::error::{Result, SolveError, exact};
use crate::model::{Expr, Formula, Model, Objective, Rational};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// SMT-LIB 2, in the logic of --backend
    Smt2,
    /// DIMACS CNF; also called cnf
    #[value(alias = "cnf")]
    Dimacs,
    /// CPLEX LP
    Lp,
    /// A program for clingo
    Asp,
}

/// What a file asks its solver.
pub enum Question<'a> {
    /// The model as it stands.
    Plain,
    /// Is there a solution whose first objective is at least this good?
    AsGoodAs(&'a Rational),
    /// Is there one that beats these values of the objectives?
    BetterThan(&'a [Rational]),
}

/// The file's text, which opens with `title` and the question as comments.
pub fn export(
    case: &dyn Case,
    plan: &Plan,
    format: Format,
    question: &Question,
    title: &str,
) -> Result<String> {
    let mut model = Model::labelled();
    _ = case.build(plan.model.expect("exports have a model"), &mut model)?;
    let mut heading = vec![title.to_string(), pose(&mut model, question, format)?];
    if format == Format::Lp && model.objectives.len() > 1 {
        heading.push(format!(
            "Only the first of the {} objectives is written.",
            model.objectives.len()
        ));
    }
    let is_on_grid = format != Format::Lp && plan.backend != Backend::Lra && model.has_reals();
    if let Some(steps) = model.grid.filter(|_| is_on_grid) {
        heading.push(format!("Each real variable is an integer here, in units of 1/{steps}."));
    }
    let flat =
        if format == Format::Lp { flatten(&model)? } else { model.lowered_for(plan.backend)? };
    let maximize = model.objectives.first().is_some_and(|first| first.maximize);
    let (comment, body) = match format {
        Format::Smt2 => (';', smt::script(&flat, plan.backend)?),
        Format::Dimacs => ('c', cnf::dimacs(&flat, plan.options.encoding())?),
        Format::Lp => ('\\', lp::linear_program(flat, maximize)?),
        Format::Asp => ('%', asp::Program::new(&flat)?.complete()?),
    };
    let comments = heading.join("\n").lines().map(|line| format!("{comment} {line}\n")).join("");
    Ok(comments + &body)
}

/// The DIMACS for `question`, and the checked proof that the answer is no.
pub fn prove(
    case: &dyn Case,
    plan: &Plan,
    question: &Question,
    title: &str,
) -> Result<(String, Vec<u8>)> {
    let dimacs = export(case, plan, Format::Dimacs, question, title)?;
    let proof = cnf::refute(&dimacs)?;
    Ok((dimacs, proof))
}

/// Adds the question's constraint to `model`, and returns its wording.
fn pose(model: &mut Model, question: &Question, format: Format) -> Result<String> {
    match (question, model.objectives.first()) {
        (Question::AsGoodAs(_), None) => {
            Err(SolveError::Refused("--bound needs an objective, and this model has none".into()))
        }
        (Question::AsGoodAs(value), Some(first)) => {
            let side = if first.maximize { "at least" } else { "at most" };
            model.require(shortfall(first, value)?.le(0));
            Ok(format!("Is there a solution whose first objective is {side} {value}?"))
        }
        (Question::BetterThan(values), _) => {
            let mut better = Formula::from(false);
            for (objective, value) in model.objectives.iter().zip(*values).rev() {
                let shortfall = shortfall(objective, value)?;
                better = shortfall.le(0) & (shortfall.lt(0) | better);
            }
            model.require(better);
            Ok(format!("Is there a solution better than {}?", itertools::join(*values, ", ")))
        }
        (Question::Plain, Some(_)) if matches!(format, Format::Lp | Format::Asp) => {
            Ok("Which solution is best?".into())
        }
        (Question::Plain, _) => Ok("Is there a solution?".into()),
    }
}

/// An expression that is positive where `objective` is worse than `value`, and zero at it.
fn shortfall(objective: &Objective, value: &Rational) -> Result<Expr> {
    let (top, bottom) = exact(value.to_fraction())?;
    let excess = bottom * Expr::of(objective.expr.clone()) - top;
    Ok(if objective.maximize { -excess } else { excess })
}
