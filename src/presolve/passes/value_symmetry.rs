//! Value symmetry, broken by a clique (Van Gelder, "Another look at graph coloring via
//! propositional satisfiability", 2008).
//!
//! Integers that are only compared with each other for equality, as colours are, can swap their
//! values. So those of a clique, which all differ, may as well take the first values in order. They
//! may share a ceiling, such as the number of colours, which the clique then raises.

use itertools::Itertools;

use crate::flat::{Constraint, Flat, Linear, Lists, Partition, Relation, Row, Var};
use crate::presolve::clique::Cliques;
use crate::presolve::pass::{Outcome, Workspace, narrow};
use crate::propagation::Interval;

/// For the search for cliques.
const WORK_PER_NUMBER: usize = 100;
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
    compared: Vec<bool>,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let flat = &space.flat;
    let has_pair =
        flat.rows.iter().any(|row| row.relation == Relation::Differ && pair(row).is_some());
    let known_cliques = flat.constraints.iter().filter_map(distinct_vars).collect_vec();
    if !has_pair && known_cliques.is_empty() {
        return Ok(false);
    }
    let Graph { mut parts, edges, compared } = Graph::of(flat, &known_cliques);
    let (count, roles) = (compared.len(), roles(flat, &compared));
    let neighbours = Lists::new(count, edges);
    let members = (0..count).filter(|&var| compared[var]).map(|var| (parts.find(var), var));
    let members = Lists::new(count, members);
    let known = known_cliques.iter().map(|clique| (parts.find(clique[0]), clique));
    let known = Lists::new(count, known);
    let mut cliques = Cliques::new(&neighbours, count, space.budget(WORK_PER_NUMBER));
    let mut changed = false;
    for part in (0..count).filter(|&part| !members.of(part).is_empty()) {
        let (members, flat) = (members.of(part), &mut space.flat);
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
    // The lowest that the highest of them can be, when each takes the first value left to it.
    let floors = clique.iter().map(|&var| Interval::from(flat.domains[var]).lo);
    let mut highest = Interval::ALL;
    for floor in floors.sorted_unstable() {
        highest = (highest + Interval::point(1)).meet(Interval::at_least(floor));
    }
    let raised = narrow(&mut flat.domains[ceiling.0], highest + Interval::point(gap))?;
    // Pairs that differ cannot count, so the search is told of the clique as well.
    if raised && clique.len() > 2 {
        let sums = clique.iter().map(|&var| Var(var).into()).collect();
        flat.constraints.push(Constraint::AllDifferent(sums));
    }
    Ok(raised)
}

impl Graph {
    fn of(flat: &Flat, cliques: &[Vec<usize>]) -> Self {
        let count = flat.domains.len();
        let mut graph =
            Self { parts: Partition::new(count), edges: Vec::new(), compared: vec![false; count] };
        for row in &flat.rows {
            if let Some(pair) = pair(row) {
                graph.compare(&pair, row.relation == Relation::Differ && row.unless.is_empty());
            }
        }
        for clique in cliques {
            graph.compare(clique, true);
        }
        graph
    }

    fn compare(&mut self, vars: &[usize], always_differ: bool) {
        self.parts.join(vars.iter().copied());
        for &var in vars {
            self.compared[var] = true;
            if always_differ && vars.len() <= MOST_PAIRED {
                let others = vars.iter().filter(|&&other| other != var);
                self.edges.extend(others.map(|&other| (var, other)));
            }
        }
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
    let others = flat.constraints.iter().filter(|constraint| distinct_vars(constraint).is_none());
    let in_objectives = flat.objectives.iter().flat_map(Linear::vars);
    for var in others.flat_map(Constraint::vars).chain(in_objectives) {
        assign(var, Role::Other);
    }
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
