//! The deletion filter (Chinneck and Dravnieks, "Locating minimal infeasible constraint sets in
//! linear programs", 1991): explains a model with no solution by a minimal set of its facts.

use crate::backends::Backend;
use crate::backends::{self, Budget, Oracle, Reply, Setup, cnf::Encoding};
use crate::flat::{Lit, Var};
use crate::model::Domain;
use crate::model::Model;
use crate::model::error::Result;

/// A SAT solver is the quicker while each value can have a literal.
const WIDEST_FOR_CNF: u128 = 32;

/// The wordings of facts that cannot all hold, though any fewer of them can. `progress` hears each
/// smaller conflict on the way. `model` must be labelled; it has no conflict if it has a solution.
pub fn minimal_conflict(
    mut model: Model,
    progress: &dyn Fn(Vec<String>),
) -> Result<Option<Vec<String>>> {
    let facts = model.labels.take().unwrap_or_default().facts;
    model.objectives.clear();
    let first_switch = model.domains.len();
    let mut switches = Vec::new();
    for (index, _) in &facts {
        let switch = model.bool("fact");
        model.constraints[*index] = switch.implies(&model.constraints[*index]);
        switches.push(Lit::from(Var(switch.0.index())));
    }
    let wordings =
        |core: &[Lit]| core.iter().map(|lit| facts[lit.var.0 - first_switch].1.clone()).collect();

    let is_narrow =
        |domain: &Domain| domain.finite().is_some_and(|(lo, hi)| hi.abs_diff(lo) <= WIDEST_FOR_CNF);
    let backend = if model.has_reals() {
        Backend::Lra
    } else if model.domains.iter().all(is_narrow) {
        Backend::Cnf
    } else {
        Backend::Lia
    };
    let flat = model.lowered_for(backend)?;
    let setup = Setup {
        backend,
        solver: backend.solvers()[0],
        encoding: Encoding::default(),
        seed: 0,
        hides_times: false,
        deadline: None,
    };
    let mut solver = backends::open(&flat, setup)?;
    let Some(core) = conflict(&mut *solver, &switches)? else { return Ok(None) };
    minimise(&mut *solver, core, &|core| progress(wordings(core))).map(|core| Some(wordings(&core)))
}

/// Some of `assumed` that cannot hold together; nothing if all of them can.
fn conflict(solver: &mut dyn Oracle, assumed: &[Lit]) -> Result<Option<Vec<Lit>>> {
    let mut budget = Budget::UNLIMITED;
    match solver.solve(assumed, &mut budget)? {
        Reply::Refuted(core) => Ok(Some(core)),
        Reply::Found(_) | Reply::Undecided => Ok(None),
    }
}

/// Tries to drop each literal in turn. Every conflict on the way drops more for free.
fn minimise(
    solver: &mut dyn Oracle,
    mut core: Vec<Lit>,
    progress: &dyn Fn(&[Lit]),
) -> Result<Vec<Lit>> {
    progress(&core);
    let mut needed = 0;
    while needed < core.len() {
        let without = [&core[..needed], &core[needed + 1..]].concat();
        match conflict(solver, &without)? {
            Some(smaller) => {
                core.retain(|lit| smaller.contains(lit));
                progress(&core);
            }
            None => needed += 1,
        }
    }
    Ok(core)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_facts_in_conflict_are_named() {
        for most in [9, 1_000_000] {
            let mut m = Model::labelled();
            let [x, y, z] = ["x", "y", "z"].map(|name| m.int(name, 0..=most));
            m.fact("z is 3", z.eq(3));
            m.fact("x < y", x.lt(y));
            m.fact("x is positive", x.ge(1));
            assert_eq!(minimal_conflict(m.clone(), &drop).unwrap(), None);
            m.fact("y <= x", y.le(x));
            assert_eq!(minimal_conflict(m, &drop).unwrap().unwrap(), ["x < y", "y <= x"]);
        }
    }
}
