//! Implied integer detection (Achterberg and others, "Presolve reductions in mixed integer programming",
//! 2020), on a grid.
//!
//! A real that is worked out from integers, as a total of prices is, has only multiples of some fraction
//! for values. If every real is like that, counting them in such steps loses no solution, and opens the
//! model to all the passes and tactics that take only integers. Its test is in `conformance/reals.rs`.

use num::Integer;

use crate::flat::{Constraint, Flat, Linear, Lists, Relation, Var, fixed_point};
use crate::presolve::pass::{Outcome, Workspace};
use crate::presolve::postsolve::Step;

/// A number beyond this leaves the tactics too little room to multiply, where a real would have no limit.
const LARGEST: u128 = 1 << 80;

/// What decides one of its reals, once the others are decided.
enum Definition<'a> {
    /// The sum is zero.
    Equation(&'a Linear),
    /// The result is one of the items.
    Choice(Var, &'a [Linear]),
}

pub fn run(space: &mut Workspace) -> Outcome {
    let Some(steps) = space.flat.has_reals().then(|| steps_in_a_unit(&space.flat)).flatten() else {
        return Ok(false);
    };
    let mut scaled = space.flat.clone();
    let Some(grid) = fixed_point(&mut scaled, steps).ok().filter(|_| has_room(&scaled)) else {
        return Ok(false);
    };
    space.flat = scaled;
    space.steps.push(Step::Grid(grid));
    Ok(true)
}

/// A common denominator of all the values that the reals can have.
fn steps_in_a_unit(flat: &Flat) -> Option<i128> {
    let is_open = |var: &Var| flat.domains[var.0].real && flat.domains[var.0].fixed().is_none();
    let mut denominators: Vec<_> = flat.vars().map(|var| (!is_open(&var)).then_some(1)).collect();
    let definitions = definitions(flat);
    let open = || definitions.iter().map(|it| it.vars().into_iter().filter(is_open));
    let readers = Lists::readers(denominators.len(), open());
    let mut unknowns: Vec<_> = open().map(Iterator::count).collect();
    let mut ready: Vec<_> = (0..definitions.len()).filter(|&place| unknowns[place] == 1).collect();
    while let Some(place) = ready.pop() {
        let Some((var, denominator)) = definitions[place].decides(&denominators) else { continue };
        denominators[var.0] = Some(denominator);
        for &reader in readers.of(var.0) {
            unknowns[reader] -= 1;
            ready.extend((unknowns[reader] == 1).then_some(reader));
        }
    }
    denominators.into_iter().try_fold(1, |common, denominator| lcm(common, denominator?))
}

fn definitions(flat: &Flat) -> Vec<Definition<'_>> {
    let equations =
        flat.rows.iter().filter(|row| row.unless.is_empty() && row.relation == Relation::Equal);
    let choices = flat.constraints.iter().filter_map(|constraint| match constraint {
        Constraint::Max { of: items, result } | Constraint::Element { items, result, .. } => {
            Some(Definition::Choice(*result, items))
        }
        _ => None,
    });
    equations.map(|row| Definition::Equation(&row.sum)).chain(choices).collect()
}

impl Definition<'_> {
    fn vars(&self) -> Vec<Var> {
        match self {
            Self::Equation(sum) => sum.vars().collect(),
            Self::Choice(result, items) => {
                items.iter().flat_map(Linear::vars).chain([*result]).collect()
            }
        }
    }

    /// Its one variable with no denominator yet, and a denominator for it.
    fn decides(&self, denominators: &[Option<i128>]) -> Option<(Var, i128)> {
        let unknown = self.vars().into_iter().find(|var| denominators[var.0].is_none())?;
        let denominator = match *self {
            Self::Equation(sum) => {
                let others = sum.terms.iter().filter(|term| term.0 != unknown);
                let mut parts = others.map(|&(var, weight)| Some((weight, denominators[var.0]?)));
                let divided = |(top, bottom): (i128, i128)| {
                    let bottom = bottom.checked_mul(sum.weight(unknown).abs())?;
                    Some(bottom / bottom.gcd(&top))
                };
                let of_constant = divided((sum.constant, 1))?;
                parts.try_fold(of_constant, |common, part| lcm(common, divided(part?)?))?
            }
            Self::Choice(_, items) => {
                let mut read = items.iter().flat_map(Linear::vars);
                read.try_fold(1, |common, var| lcm(common, denominators[var.0]?))?
            }
        };
        Some((unknown, denominator))
    }
}

fn lcm(one: i128, other: i128) -> Option<i128> {
    one.checked_mul(other / one.gcd(&other))
}

fn has_room(flat: &Flat) -> bool {
    let is_small = |number: i128| number.unsigned_abs() <= LARGEST;
    let ends = flat.domains.iter().flat_map(|domain| [domain.lo, domain.hi]).flatten();
    let in_constraints = flat.constraints.iter().flat_map(Constraint::sums);
    let sums = flat.rows.iter().map(|row| &row.sum).chain(&flat.objectives).chain(in_constraints);
    let numbers = sums.flat_map(|sum| sum.terms.iter().map(|term| term.1).chain([sum.constant]));
    ends.chain(numbers).all(is_small)
}
