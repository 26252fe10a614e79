//! A change of viewpoint (Smith, "Modelling", in the Handbook of Constraint Programming, 2006), for places
//! that are all alike and whose items differ.
//!
//! With a variable for the item in each place, a solver learns the same thing anew in every place, and the
//! linear relaxation says little. [`route`] finds such places. Each is a *stop*, and two neighbours are a
//! *leg*. What a stop or a leg adds to an [`aggregate`], such as the objective, is its *contribution*. If the order
//! matters between neighbours, they become [`successors`]; if it does not matter, [`subsets`].

mod aggregate;
mod arcs;
mod piece;
mod route;
mod subsets;
mod successors;
#[cfg(test)]
mod tests;

use crate::flat::Var;
use crate::presolve::pass::{Outcome, Workspace};
use crate::presolve::postsolve::Step;
use route::{Restated, Route};

pub fn run(space: &mut Workspace) -> Outcome {
    let flat = &mut space.flat;
    // With nothing to optimise, a model's own search is what its author counts on.
    if !flat.has_objective() && !flat.search.is_empty() {
        return Ok(false);
    }
    let Some(route) = Route::of(flat) else { return Ok(false) };
    let Some(Restated { contributions, step }) =
        successors::restate(&route, flat).or_else(|| subsets::restate(&route, flat))
    else {
        return Ok(false);
    };

    let pieces = if route.legs.is_empty() { route.stops } else { route.legs };
    let mut is_replaced = vec![false; flat.domains.len()];
    pieces.iter().flat_map(|piece| &piece.vars).for_each(|var| is_replaced[var.0] = true);
    let is_replaced = |var: Var| is_replaced[var.0];
    for (aggregate, contributions) in route.aggregates.iter().zip(contributions) {
        aggregate.replace(flat, is_replaced, contributions);
    }
    flat.drop_readers(is_replaced);
    flat.vars().filter(|&var| is_replaced(var)).for_each(|var| space.retire(var));

    for piece in pieces {
        space.steps.push(Step::Complete {
            vars: piece.vars,
            part: piece.flat,
            given: piece.places,
        });
    }
    space.steps.push(step);
    Ok(true)
}
