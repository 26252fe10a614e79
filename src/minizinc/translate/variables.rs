//! One variable of the model for each group of FlatZinc variables that must be equal.

use std::ops::Bound;

use super::sums::scaled_sum;
use crate::minizinc::flatzinc::{Aliases, Kind, Program, Set};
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

/// The image of each of the program's variables. Those to be searched come first in the model.
pub fn declare(program: &Program, model: &mut Model) -> Vec<Image> {
    let Aliases { leaders, mut bounds } = Aliases::new(&program.variables, &program.constraints);
    let mut kinds = vec![Kind::Float; leaders.len()];
    for (variable, &leader) in program.variables.iter().zip(&leaders) {
        kinds[leader] = variable.kind.min(kinds[leader]);
    }
    let mut images = vec![None; leaders.len()];
    let searched = program.search.phases.iter().flat_map(|phase| &phase.sums);
    for leader in searched.map(|&index| leaders[index]).chain(leaders.clone()) {
        if images[leader].is_none() {
            let name = &program.variables[leader].name;
            images[leader] = Some(variable(model, name, kinds[leader], bounds[leader].take()));
        }
    }
    leaders.iter().filter_map(|&leader| images[leader]).collect()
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
