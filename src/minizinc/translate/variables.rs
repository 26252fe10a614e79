//! One variable of the model for each group of FlatZinc variables that must be equal.

use std::ops::Bound;

use super::sums::scaled_sum;
use crate::flat::Partition;
use crate::minizinc::flatzinc::{Constraint, Control, Kind, Program, Rule, Set};
use crate::model::{Expr, Model, Rational, Relation, Var};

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
        (Rule::Linear(sum, Relation::Equal), Control::Always) if sum.constant == 0 => {
            let [(left, weight), (right, opposite)] = sum.terms[..] else { return None };
            (weight != 0 && sum.higher.is_none() && weight.checked_neg() == Some(opposite))
                .then_some((left, right))
        }
        _ => None,
    }
}

/// The image of each of the program's variables. Those to be searched come first in the model.
pub fn declare(program: &Program, model: &mut Model) -> Vec<Image> {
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
                Some(variable(model, &program.variables[leader].name, *kind, bounds.take()));
        }
    }
    leaders.iter().filter_map(|&leader| images[leader]).collect()
}

/// For each variable, the first that it is equal to.
fn leaders(program: &Program) -> Vec<usize> {
    let mut groups = Partition::new(program.variables.len());
    for (left, right) in program.constraints.iter().filter_map(alias) {
        groups.join([left, right].into_iter());
    }
    (0..program.variables.len()).map(|index| groups.find(index)).collect()
}

fn variable(
    model: &mut Model,
    name: &str,
    kind: Kind,
    bounds: Option<(Rational, Rational)>,
) -> Image {
    let (lo, hi) = bounds.unwrap_or(((-Set::INFINITY).into(), Set::INFINITY.into()));
    let ceiling = |value: &Rational| -&(-value).floor();
    if kind != Kind::Float {
        let (lo, hi) = (saturated(&ceiling(&lo)), saturated(&hi.floor()));
        if lo > hi {
            model.require(false);
        }
        return if lo >= hi {
            Image::Fixed(hi)
        } else {
            Image::Var(model.int(name, range(lo, hi)))
        };
    }
    let near = |end: Rational| end.to_integer().filter(|end| end.unsigned_abs() < FAR);
    let (least, most) = (near(lo.floor()), near(ceiling(&hi)));
    let var =
        model.real(name, range(least.unwrap_or(-Set::INFINITY), most.unwrap_or(Set::INFINITY)));
    for (end, whole, outwards) in [(lo, least, -1), (hi, most, 1)] {
        // An end such as 1e308 stands for no end. The final check still holds a solution to it.
        let is_open = whole.is_none() && end.clone() * outwards > Rational::ZERO;
        if !is_open && whole.map(Rational::from).as_ref() != Some(&end) {
            let excess = scaled_sum(vec![(var.into(), outwards.into())], end * -outwards, model);
            model.require(excess.le(0));
        }
    }
    Image::Var(var)
}

pub fn fixed_real(value: &Rational, model: &mut Model) -> Image {
    let real = variable(model, "constant", Kind::Float, Some((value.clone(), value.clone())));
    // A huge bound alone would stand for no end.
    let gap = scaled_sum(vec![(real.into(), 1.into())], -value, model);
    model.require(gap.eq(0));
    real
}

/// A float's domain has no end beyond this, which leaves room to multiply it.
const FAR: u128 = 10_u128.pow(30);

fn saturated(whole: &Rational) -> i128 {
    whole.to_integer().unwrap_or(Set::INFINITY * whole.sign() as i128)
}

/// The range with these ends, but for one that is infinite.
pub fn range(lo: i128, hi: i128) -> (Bound<i128>, Bound<i128>) {
    (
        if lo == -Set::INFINITY { Bound::Unbounded } else { Bound::Included(lo) },
        if hi == Set::INFINITY { Bound::Unbounded } else { Bound::Included(hi) },
    )
}
