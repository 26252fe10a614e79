//! One variable of the model for each group of FlatZinc variables that must be equal.

use std::ops::Bound;

use crate::minizinc::flatzinc::{Comparison, Constraint, Control, Kind, Program, Rule};
use crate::model::error::{Result, exact};
use crate::model::{Expr, Model, Rational, Var};

/// What stands for a FlatZinc variable.
#[derive(Clone, Copy)]
pub enum Image {
    Fixed(i128),
    Var(Var),
}

impl From<Image> for Expr {
    fn from(image: Image) -> Self {
        match image {
            Image::Fixed(value) => value.into(),
            Image::Var(var) => var.into(),
        }
    }
}

/// The two variables that a constraint only equates, as `bool2int` does.
pub fn alias(constraint: &Constraint) -> Option<(usize, usize)> {
    match (&constraint.rule, &constraint.control) {
        (Rule::Linear(sum, Comparison::Eq), Control::Always) if sum.constant == 0 => {
            let [(left, weight), (right, opposite)] = sum.terms[..] else { return None };
            (weight != 0 && weight.checked_neg() == Some(opposite)).then_some((left, right))
        }
        _ => None,
    }
}

/// The image of each of the program's variables. Those to be searched come first in the model.
pub fn declare(program: &Program, model: &mut Model) -> Result<Vec<Image>> {
    let leaders = leaders(program);
    let mut domains: Vec<_> = (program.variables.iter())
        .map(|variable| (variable.kind, variable.bounds.clone()))
        .collect();
    for (variable, &leader) in program.variables.iter().zip(&leaders) {
        let (kind, bounds) = &mut domains[leader];
        *kind = variable.kind.min(*kind);
        *bounds = (bounds.take().into_iter().chain(variable.bounds.clone()))
            .reduce(|(lo, hi), (other_lo, other_hi)| (lo.max(other_lo), hi.min(other_hi)));
    }
    let mut images = vec![None; leaders.len()];
    let searched = program.search.phases.iter().flat_map(|phase| &phase.sums);
    for leader in searched.map(|&index| leaders[index]).chain(leaders.clone()) {
        if images[leader].is_none() {
            let (kind, bounds) = &mut domains[leader];
            images[leader] =
                Some(variable(model, &program.variables[leader].name, *kind, bounds.take())?);
        }
    }
    Ok(leaders.iter().filter_map(|&leader| images[leader]).collect())
}

/// For each variable, the first that it is equal to.
fn leaders(program: &Program) -> Vec<usize> {
    let mut earlier: Vec<usize> = (0..program.variables.len()).collect();
    for pair in program.constraints.iter().filter_map(alias) {
        let [left, right] = <[_; 2]>::from(pair).map(|mut index| {
            while earlier[index] != index {
                earlier[index] = earlier[earlier[index]];
                index = earlier[index];
            }
            index
        });
        earlier[left.max(right)] = left.min(right);
    }
    for index in 0..earlier.len() {
        earlier[index] = earlier[earlier[index]];
    }
    earlier
}

fn variable(
    model: &mut Model,
    name: &str,
    kind: Kind,
    bounds: Option<(Rational, Rational)>,
) -> Result<Image> {
    let ceiling = |value: &Rational| -&(-value).floor();
    let Some((lo, hi)) = bounds else {
        let var = if kind == Kind::Float { model.real(name, ..) } else { model.int(name, ..) };
        return Ok(Image::Var(var));
    };
    if kind != Kind::Float {
        let (lo, hi) = exact(ceiling(&lo).to_integer().zip(hi.floor().to_integer()))?;
        if lo > hi {
            model.require(false);
        }
        return Ok(if lo >= hi { Image::Fixed(hi) } else { Image::Var(model.int(name, lo..=hi)) });
    }
    // An end such as 1e308 stands for no end. The final check still holds a solution to it.
    let lo = Some(lo).filter(|lo| *lo > (-FAR).into());
    let hi = Some(hi).filter(|hi| *hi < FAR.into());
    let whole = |end: Option<Rational>| {
        end.map_or(Ok(Bound::Unbounded), |end| exact(end.to_integer()).map(Bound::Included))
    };
    let range = (whole(lo.as_ref().map(Rational::floor))?, whole(hi.as_ref().map(ceiling))?);
    let var = model.real(name, range);
    for (end, sign) in [(lo, -1), (hi, 1)] {
        if let Some(end) = end.filter(|end| end.to_integer().is_none()) {
            let (top, bottom) = exact(end.to_fraction())?;
            model.require((sign * (bottom * var - top)).le(0));
        }
    }
    Ok(Image::Var(var))
}

/// Beyond this, a float's bound is left out of the model.
const FAR: i128 = 10_i128.pow(30);
