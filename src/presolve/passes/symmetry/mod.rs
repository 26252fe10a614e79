//! Symmetry breaking for interchangeable groups of variables (Margot, "Symmetry in integer linear
//! programming", 2010).
//!
//! Bins, machines or colours that are all alike can trade their contents. So items that cannot
//! share one may as well take the first ones in order, and the others may be put in order too. So may
//! [`integers`] that are all alike.

mod choices;
mod groups;
mod integers;

use std::cmp::Reverse;

use itertools::Itertools;

use crate::flat::{Flat, Linear, Lists, Lit, Relation, Row, Var};
use crate::presolve::clique::Cliques;
use crate::presolve::pass::{Outcome, Workspace, narrow};
use crate::propagation::{Conflict, Interval, Propagator};
use choices::{as_choices, choice_rows};
use groups::Groups;

/// For finding which items exclude each other, and again for a clique of them.
const WORK_PER_NUMBER: usize = 100;
/// The clauses that order the groups grow with the square of the items that they read.
const MOST_ORDERED: usize = 16;

pub fn run(space: &mut Workspace) -> Outcome {
    Ok(order_groups_of_items(space)? || integers::put_in_order(&mut space.flat))
}

fn order_groups_of_items(space: &mut Workspace) -> Outcome {
    let with_choices = as_choices(&space.flat);
    let flat = with_choices.as_ref().unwrap_or(&space.flat);
    let Some(choices) = choice_rows(flat) else { return Ok(false) };
    let all_are_placed = choices[0].relation == Relation::Equal;
    let flags = choices.iter().map(|row| row.sum.vars().collect()).collect_vec();
    let Some(groups) = Groups::find(flat, &flags) else { return Ok(false) };
    let (count, (items, others)) = (groups.count(), groups.orbits.split_at(flags.len()));
    let conflicts = conflict_graph(space, items)?;
    let heaviest_first = by_weight(&space.flat, items);
    let mut clique = Vec::new();
    // An item that may stay out cannot be pinned.
    if all_are_placed {
        let mut cliques = Cliques::new(&conflicts, items.len(), space.budget(WORK_PER_NUMBER));
        clique = cliques.largest(&heaviest_first, vec![heaviest_first[0]]);
    }
    let flat = &mut space.flat;
    for (group, &item) in clique.iter().enumerate() {
        let var = items[item].get(group).ok_or(Conflict)?;
        narrow(&mut flat.domains[var.0], Interval::point(1))?;
    }
    // The groups after the clique's are still alike, so either the objective's terms fall from one
    // to the next, or each further item opens at most one more of them.
    if let Some(orbit) = priced_orbit(flat, others) {
        for (&one, &next) in orbit[clique.len()..].iter().tuple_windows() {
            let sum = Linear::new(vec![(next, 1), (one, -1)], 0).expect("the weights are small");
            flat.rows.push(Row::at_most_zero(sum));
        }
    } else {
        let others = heaviest_first.iter().filter(|item| !clique.contains(item));
        for (&item, in_use) in others.clone().zip(clique.len() + 1..count) {
            for var in &items[item][in_use..] {
                narrow(&mut flat.domains[var.0], Interval::point(0))?;
            }
        }
        let first_items = others.take(MOST_ORDERED).map(|&item| &items[item][clique.len()..]);
        flat.rows.extend(value_precedence(&first_items.collect_vec()));
    }
    Ok(true)
}

/// An item may be in a group only if an earlier one is in the group before (Law and Lee, "Global
/// constraints for integer and set value precedence", 2004).
fn value_precedence(items: &[&[Var]]) -> Vec<Row> {
    let mut clauses = Vec::new();
    for (place, flags) in items.iter().enumerate() {
        for group in 1..flags.len().min(place + 1) {
            let earlier = items[..place].iter().map(|flags| Lit::from(flags[group - 1]));
            clauses.push(Row::clause(earlier.chain([!Lit::from(flags[group])]).collect()));
        }
    }
    clauses
}

/// The items' numbers, with those that weigh most in the rows first.
fn by_weight(flat: &Flat, items: &[Vec<Var>]) -> Vec<usize> {
    let mut weights = vec![0_u128; flat.domains.len()];
    for &(var, weight) in flat.rows.iter().flat_map(|row| &row.sum.terms) {
        weights[var.0] = weights[var.0].saturating_add(weight.unsigned_abs());
    }
    (0..items.len()).sorted_by_key(|&item| Reverse(weights[items[item][0].0])).collect()
}

/// For each item, those that propagation keeps out of its group.
fn conflict_graph(space: &Workspace, items: &[Vec<Var>]) -> Result<Lists<usize>, Conflict> {
    let mut propagator = Propagator::new(&space.flat, None)?;
    let tick_limit = propagator.store.ticks() + space.budget(WORK_PER_NUMBER).0 as u64;
    let mut item_of = vec![None; space.flat.domains.len()];
    items.iter().enumerate().for_each(|(item, vars)| item_of[vars[0].0] = Some(item));
    let mut pairs = Vec::new();
    for (item, vars) in items.iter().enumerate() {
        if propagator.store.ticks() > tick_limit {
            break;
        }
        let mark = propagator.store.mark();
        if propagator.assume(vars[0], Interval::point(1)).is_ok() {
            let store = &propagator.store;
            let shut_out = store.changed_since(mark).filter(|&var| store.value(var) == Some(0));
            let others = shut_out.filter_map(|var| item_of[var.0]);
            pairs.extend(others.flat_map(|other| [(item, other), (other, item)]));
        }
        propagator.undo(mark);
    }
    pairs.sort_unstable();
    Ok(Lists::new(items.len(), pairs.into_iter().dedup()))
}

/// An orbit that the objective reads, such as whether a bin is in use.
fn priced_orbit<'a>(flat: &Flat, orbits: &'a [Vec<Var>]) -> Option<&'a Vec<Var>> {
    let objective = flat.objectives.first()?;
    orbits.iter().find(|orbit| objective.weight(orbit[0]) != 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::Constraint;
    use crate::presolve::testing::{Maker, check_pass, linear};

    /// Items of these sizes in three bins, each with a flag for being in use.
    fn packing(maker: &mut Maker, sizes: &[i128], placing: Relation) -> Vec<[Var; 3]> {
        let items = sizes.iter().map(|_| [(); 3].map(|()| maker.var(0, 1))).collect_vec();
        let used = [(); 3].map(|()| maker.var(0, 1));
        let count = |vars: [Var; 3], plus| linear(vars.map(|it| (it, 1)), plus);
        items.iter().for_each(|&item| maker.require(count(item, -1), placing));
        for bin in 0..3 {
            let load = items.iter().zip(sizes).map(|(item, &size)| (item[bin], size));
            let excess = linear(load.chain([(used[bin], -7)]), 0);
            maker.require(excess, Relation::AtMost);
        }
        maker.flat.objectives.push(count(used, 0));
        items
    }

    #[test]
    fn ordering_the_bins_keeps_the_optimum() {
        check_pass("symmetry", |maker| {
            let count = maker.pick(&[2, 2, 2, 3]);
            let sizes = (0..count).map(|_| maker.pick(&[1, 2, 3, 4, 5, 6])).collect_vec();
            let placing = maker.pick(&[Relation::Equal, Relation::Equal, Relation::AtMost]);
            let items = packing(maker, &sizes, placing);
            match maker.pick(&[0, 1, 2]) {
                0 => maker.flat.objectives.clear(),
                1 => maker.flat.objectives[0].terms.extend(items[0].map(|var| (var, -2))),
                _ => {}
            }
            maker.flat.objectives.iter_mut().for_each(|sum| sum.terms.sort_unstable());
            // Things that tell the bins apart, even where each bin looks like the next.
            match maker.pick(&[0, 1, 2, 3, 4, 4]) {
                0 => maker.row(),
                1 => maker.objectives(),
                2 => (0..3).for_each(|bin| {
                    let pair = [items[0][bin], items[1][(bin + 1) % 3]];
                    maker.flat.rows.push(Row::clause(pair.map(|var| !Lit::from(var)).into()));
                }),
                3 => maker.flat.constraints.push(Constraint::Table {
                    vars: items[0].into(),
                    rows: vec![vec![0, 0, 1], vec![0, 0, 0]],
                }),
                _ => {}
            }
        });
    }

    #[test]
    fn a_bin_may_be_an_integer_unless_its_value_matters() {
        check_pass("symmetry", |maker| {
            let bins = [(); 2].map(|()| maker.var(1, 3));
            let flags = bins.map(|bin| {
                [1, 2, 3].map(|value| {
                    let (flag, gap) = (maker.var(0, 1), linear([(bin, 1)], -value));
                    maker.require_unless(&[!Lit::from(flag)], gap.clone(), Relation::Equal);
                    maker.require_unless(&[flag.into()], gap, Relation::Differ);
                    flag
                })
            });
            for (&one, &other) in flags[0].iter().zip(&flags[1]) {
                maker.require(linear([(one, 1), (other, 1)], -1), Relation::AtMost);
            }
            if maker.chance(50) {
                let weights = bins.map(|bin| (bin, maker.int(-2..=2)));
                maker.flat.objectives.push(linear(weights, 0));
            }
        });
    }

    #[test]
    fn integers_that_are_alike_may_ascend() {
        check_pass("symmetry", |m| {
            let picks = [(); 3].map(|()| m.var(0, 3));
            let mut values = picks.map(Linear::from);
            if m.chance(30) {
                values = picks.map(|pick| {
                    let result = m.var(0, 4);
                    m.flat.constraints.push(Constraint::Product {
                        left: pick,
                        right: pick,
                        result,
                    });
                    result.into()
                });
            }
            let (excess, relation) = (m.int(-6..=-1).into(), m.relation());
            m.require(Linear::total(values.into_iter().chain([excess])).unwrap(), relation);
            let (offset, of) = (m.pick(&[0, 0, 0, 1]), picks.map(Linear::from).into());
            match m.int(0..=3) {
                0 => m.flat.constraints.push(Constraint::AllDifferent(of)),
                1 => picks.into_iter().circular_tuple_windows().for_each(|(one, next)| {
                    let gap = linear([(one, 1), (next, -1)], offset);
                    m.require(gap, Relation::Differ);
                }),
                2 => {
                    let result = m.var(0, 3);
                    m.flat.constraints.push(Constraint::Max { of, result });
                    m.flat.objectives.push(result.into());
                }
                _ => m.objectives(),
            }
        });
    }

    #[test]
    fn items_that_cannot_share_a_bin_are_placed() {
        let mut maker = Maker::new(0);
        let items = packing(&mut maker, &[1, 4, 5, 6], Relation::Equal);
        let mut space = Workspace {
            flat: maker.flat,
            steps: Vec::new(),
            level: crate::presolve::Level::Decide,
        };
        assert_eq!(run(&mut space), Ok(true));
        let bin =
            |item: &[Var; 3]| item.iter().position(|it| space.flat.domains[it.0].lo == Some(1));
        let bins = items.iter().map(bin).collect_vec();
        assert_eq!(bins[0], None);
        assert_eq!(bins[1..].iter().flatten().sorted().collect_vec(), [&0, &1, &2]);
    }
}
