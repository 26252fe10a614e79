//! What random solutions tell of a triangular system of equations (Schwartz, "Fast probabilistic
//! algorithms for verification of polynomial identities", 1980).
//!
//! A random point of an affine space misses nearly every hyperplane that does not hold the whole
//! space. So where the other constraints are disequalities and loose bounds, it is likely to be a
//! solution. And a variable that is the same at several points is likely to be fixed by the
//! equations, which is then proved. Both take one sweep, where substitution fills the model in.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::flat::{Flat, Linear, Values, Var};
use crate::model::checked_product;
use crate::presolve::pass::{Level, Outcome, Workspace, narrow};
use crate::propagation::Interval;

/// How far each point may lie from zero, for each row of the model. A far point misses more
/// hyperplanes, and a near one keeps to more bounds.
const REACHES: [i128; 6] = [16, 16, 4, 4, 1, 1];
/// Each proof that a variable is fixed takes a sweep.
const MOST_PROOFS: usize = 8;

/// A variable, and the equation that was solved for it, in which it weighs 1 or -1. No later
/// equation has that variable.
pub type Pivot = (Var, Linear);

/// Fixes variables of a model that has no objective.
pub fn fix_variables(space: &mut Workspace, pivots: &[Pivot]) -> Outcome {
    let flat = &mut space.flat;
    let (mut random, mut points) = (ChaCha8Rng::seed_from_u64(0), Vec::new());
    for reach in REACHES.map(|reach| reach * flat.rows.len() as i128) {
        let Some(point) = sample(flat, pivots, reach, &mut random) else { return Ok(false) };
        let values: Values = point.iter().map(|&value| value.into()).collect();
        if space.level == Level::Decide && flat.holds(&values) {
            for (domain, value) in flat.domains.iter_mut().zip(point) {
                narrow(domain, Interval::point(value))?;
            }
            return Ok(true);
        }
        points.push(point);
    }
    let seems_fixed =
        |pivot: &&Pivot| points.iter().all(|it| it[pivot.0.0] == points[0][pivot.0.0]);
    let mut changed = false;
    for &(var, _) in pivots.iter().filter(seems_fixed).take(MOST_PROOFS) {
        if let Some(value) = forced_value(var, pivots, flat.domains.len()) {
            changed |= narrow(&mut flat.domains[var.0], Interval::point(value))?;
        }
    }
    Ok(changed)
}

/// Random values for the free variables, and what the equations make of the others. Nothing on
/// overflow.
fn sample(
    flat: &Flat,
    pivots: &[Pivot],
    reach: i128,
    random: &mut ChaCha8Rng,
) -> Option<Vec<i128>> {
    let mut point = Vec::new();
    for &domain in &flat.domains {
        let Interval { lo, hi } = domain.into();
        let centre = 0.clamp(lo, hi);
        let near = lo.max(centre.checked_sub(reach)?)..=hi.min(centre.checked_add(reach)?);
        point.push(random.random_range(near));
    }
    for (solved, equation) in pivots.iter().rev() {
        let mut rest = equation.constant;
        for &(var, weight) in equation.terms.iter().filter(|term| term.0 != *solved) {
            rest = rest.checked_add(checked_product(point[var.0], weight)?)?;
        }
        point[solved.0] = checked_product(rest, -equation.weight(*solved))?;
    }
    Some(point)
}

/// The value of `var`, if the equations alone give it one: they are substituted into it in order,
/// and every variable cancels.
fn forced_value(var: Var, pivots: &[Pivot], variables: usize) -> Option<i128> {
    let (mut weights, mut constant) = (vec![0_i128; variables], 0_i128);
    weights[var.0] = 1;
    for (solved, equation) in pivots {
        let factor = checked_product(weights[solved.0], -equation.weight(*solved))?;
        constant = constant.checked_add(checked_product(equation.constant, factor)?)?;
        for &(other, weight) in &equation.terms {
            weights[other.0] = weights[other.0].checked_add(checked_product(weight, factor)?)?;
        }
    }
    weights.iter().all(|&weight| weight == 0).then_some(constant)
}

#[cfg(test)]
mod tests {
    use crate::flat::testing::{Maker, linear};
    use crate::flat::{Flat, Relation};
    use crate::presolve::{Settings, presolve};

    /// A flow with no zero on two rings with chords, which so many arcs join.
    fn rings(joins: usize) -> Flat {
        const NODES: usize = 300;
        let mut maker = Maker::new(0);
        let mut arcs: Vec<_> = (0..joins).map(|node| (node, NODES + node)).collect();
        for (first, node) in itertools::iproduct!([0, NODES], 0..NODES) {
            let chord = maker.int(2..=NODES as i128 - 1) as usize;
            arcs.extend([1, chord].map(|step| (first + node, first + (node + step) % NODES)));
        }
        let mut balances = vec![Vec::new(); 2 * NODES];
        for (from, to) in arcs {
            let flow = maker.var(-1_000_000, 1_000_000);
            maker.require(flow.into(), Relation::Differ);
            balances[from].push((flow, 1));
            balances[to].push((flow, -1));
        }
        for terms in balances {
            maker.require(linear(terms, 0), Relation::Equal);
        }
        maker.flat
    }

    #[test]
    fn a_random_point_solves_a_network_or_shows_its_bridge() {
        let presolved = presolve(rings(2), &Settings::default());
        assert!(presolved.flat.unwrap().domains.is_empty());
        assert!(rings(2).holds(&presolved.postsolve.restore(&[])));
        assert!(presolve(rings(1), &Settings::default()).flat.is_none());
    }
}
