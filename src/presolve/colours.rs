//! Integers that are only compared with each other for equality, as colours are, can swap their
//! values. So those of a clique, which all differ, may as well take the first values in order.
//!
//! They may share a ceiling, such as the number of colours, which the clique then raises.

use itertools::Itertools;

use super::clique::Cliques;
use super::lists::{Lists, Partition};
use super::pass::{Outcome, Workspace, narrow};
use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};
use crate::propagation::Interval;

const WORK: usize = 100;
/// A larger `AllDifferent` counts as a clique, but is not spelt out in pairs.
const MOST_PAIRED: usize = 32;

/// What else the model says of a variable that it compares.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Free,
    /// It lies at least so far below that variable.
    Below(Var, i128),
    /// Something tells its values apart.
    Other,
}

struct Graph {
    /// The variables that are compared, directly or not.
    parts: Partition,
    /// The pairs that always differ, both ways round.
    edges: Vec<(usize, usize)>,
    known_cliques: Vec<Vec<usize>>,
    compared: Vec<bool>,
}

pub fn run(work: &mut Workspace) -> Outcome {
    let flat = &work.flat;
    let differ = |row: &Row| row.relation == Relation::Differ && pair(row).is_some();
    if !flat.rows.iter().any(differ)
        && !flat.constraints.iter().any(|whole| distinct_vars(whole).is_some())
    {
        return Ok(false);
    }
    let Graph { mut parts, edges, known_cliques, compared } = Graph::of(flat);
    let (count, roles) = (compared.len(), roles(flat, &compared));
    let neighbours = Lists::new(count, edges.into_iter());
    let members = Lists::new(
        count,
        (0..count).filter(|&var| compared[var]).map(|var| (parts.find(var), var)),
    );
    let known =
        Lists::new(count, known_cliques.iter().map(|clique| (parts.find(clique[0]), clique)));
    let mut cliques = Cliques::new(&neighbours, count, work.budget(WORK));
    let mut changed = false;
    for part in (0..count).filter(|&part| !members.of(part).is_empty()) {
        let (members, flat) = (members.of(part), &mut work.flat);
        let alike = members.iter().map(|&var| (roles[var], flat.domains[var])).all_equal();
        let interchangeable = alike && roles[part] != Role::Other && !flat.domains[part].real;
        if !interchangeable && !members.iter().any(|&var| matches!(roles[var], Role::Below(..))) {
            continue;
        }
        let seed = known.of(part).iter().max_by_key(|clique| clique.len());
        let clique = cliques.largest(members, seed.map_or(vec![part], |&clique| clique.clone()));
        changed |= match interchangeable {
            true => pin(&clique, flat)?,
            false => raise_ceiling(&clique, &roles, flat)?,
        };
    }
    Ok(changed)
}

fn pin(clique: &[usize], flat: &mut Flat) -> Outcome {
    let Some(first) = flat.domains[clique[0]].lo.filter(|lo| i64::try_from(*lo).is_ok()) else {
        return Ok(false);
    };
    for (&var, value) in clique.iter().zip(first..) {
        narrow(&mut flat.domains[var], Interval::point(value))?;
    }
    Ok(true)
}

/// Where values cannot swap, a clique still needs room below its ceiling.
fn raise_ceiling(clique: &[usize], roles: &[Role], flat: &mut Flat) -> Outcome {
    let Ok(Role::Below(ceiling, gap)) = clique.iter().map(|&var| roles[var]).all_equal_value()
    else {
        return Ok(false);
    };
    if clique.iter().any(|&var| flat.domains[var].real) {
        return Ok(false);
    }
    let floors = clique
        .iter()
        .map(|&var| Interval::from(flat.domains[var]))
        .sorted_by_cached_key(|range| range.lo);
    let highest = floors.fold(Interval::ALL, |below, range| {
        Interval::at_least((below + Interval::point(1)).lo.max(range.lo))
    });
    let raised = narrow(&mut flat.domains[ceiling.0], highest + Interval::point(gap))?;
    if raised && clique.len() > 2 {
        flat.constraints
            .push(Constraint::AllDifferent(clique.iter().map(|&var| Var(var).into()).collect()));
    }
    Ok(raised)
}

impl Graph {
    fn of(flat: &Flat) -> Self {
        let count = flat.domains.len();
        let mut graph = Self {
            parts: Partition::new(count),
            edges: Vec::new(),
            known_cliques: flat.constraints.iter().filter_map(distinct_vars).collect(),
            compared: vec![false; count],
        };
        let mut compare = |vars: &[usize], always_differ: bool| {
            graph.parts.join(vars.iter().copied());
            vars.iter().for_each(|&var| graph.compared[var] = true);
            if always_differ && vars.len() <= MOST_PAIRED {
                let pairs = vars.iter().flat_map(|&a| vars.iter().map(move |&b| (a, b)));
                graph.edges.extend(pairs.filter(|(a, b)| a != b));
            }
        };
        for row in &flat.rows {
            if let Some(pair) = pair(row) {
                compare(&pair, row.relation == Relation::Differ && row.unless.is_empty());
            }
        }
        graph.known_cliques.iter().for_each(|clique| compare(clique, true));
        graph
    }
}

/// The x and y of `x = y` or `x ≠ y`.
fn pair(row: &Row) -> Option<[usize; 2]> {
    let [(x, a), (y, b)] = row.sum.terms[..] else { return None };
    let compares = matches!(row.relation, Relation::Equal | Relation::Differ);
    (compares && a == -b && row.sum.constant == 0).then_some([x.0, y.0])
}

fn distinct_vars(constraint: &Constraint) -> Option<Vec<usize>> {
    let Constraint::AllDifferent(sums) = constraint else { return None };
    let vars: Vec<usize> = sums.iter().map(|sum| Some(sum.as_var()?.0)).collect::<Option<_>>()?;
    (vars.len() > 1 && vars.iter().all_unique()).then_some(vars)
}

fn roles(flat: &Flat, compared: &[bool]) -> Vec<Role> {
    let mut roles = vec![Role::Free; compared.len()];
    let mut assign = |var: Var, role: Role| {
        roles[var.0] = if roles[var.0] == Role::Free { role } else { Role::Other };
    };
    for row in &flat.rows {
        row.unless.iter().for_each(|lit| assign(lit.var, Role::Other));
        match row.sum.terms[..] {
            [(var, 1), (ceiling, -1)] | [(ceiling, -1), (var, 1)]
                if row.relation == Relation::AtMost
                    && row.unless.is_empty()
                    && !compared[ceiling.0] =>
            {
                assign(var, Role::Below(ceiling, row.sum.constant));
            }
            _ if pair(row).is_some() => {}
            _ => row.sum.vars().for_each(|var| assign(var, Role::Other)),
        }
    }
    let others = flat.constraints.iter().filter(|whole| distinct_vars(whole).is_none());
    let elsewhere =
        others.flat_map(Constraint::vars).chain(flat.objectives.iter().flat_map(Linear::vars));
    elsewhere.for_each(|var| assign(var, Role::Other));
    roles
}

#[cfg(test)]
mod tests {
    use crate::presolve::testing::{Maker, check_pass};

    #[test]
    fn pinning_keeps_the_fewest_colours() {
        check_pass("value-symmetry", Maker::colouring);
    }
}
