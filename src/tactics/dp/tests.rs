use itertools::Itertools;

use super::*;
use crate::flat::testing::{Maker, seeds, solutions};
use crate::flat::{Linear, Relation};

/// The optimum, found in very short turns; nothing if there is no solution.
fn optimum(flat: &Flat) -> Option<i128> {
    let (mut bounds, mut frontier) = (ObjectiveBounds::new(flat), AndOrSearch::new(flat));
    while frontier.advance(&mut bounds, 3).unwrap() != Outlook::Spent && !bounds.is_closed() {}
    assert!(bounds.is_closed(), "{flat:?}");
    bounds.best_value().map(|value| value.to_integer().unwrap())
}

fn agrees_with_brute_force(build: impl Fn(&mut Maker)) {
    for mut flat in seeds().map(|seed| Maker::make(seed, &build)) {
        flat.rows.retain(|row| row.vars().next().is_some());
        flat.constraints.retain(|constraint| !constraint.vars().is_empty());
        flat.objectives.truncate(1);
        let objective = flat.objectives.first().cloned().unwrap_or_default();
        let least = solutions(&flat).iter().map(|values| objective.value(values)).min();
        assert_eq!(optimum(&flat).map(Into::into), least, "{flat:?}");
    }
}

#[test]
fn small_models_of_every_kind_are_solved() {
    agrees_with_brute_force(Maker::anything);
}

#[test]
fn a_wide_ceiling_is_bisected() {
    agrees_with_brute_force(|maker| {
        maker.variables(3);
        maker.row();
        let sums = [(); 3].map(|()| maker.sum(3, 6));
        let top = maker.var(-5, 20);
        for sum in sums {
            maker.require(sum.plus(&top.into(), -1).unwrap(), Relation::AtMost);
        }
        maker.flat.objectives.push(Linear::new(vec![(top, 3)], -7).unwrap());
    });
}

#[test]
fn a_tree_takes_work_in_step_with_its_size() {
    let mut maker = Maker::new(0);
    let nodes = (0..4095).map(|_| maker.var(0, 1)).collect_vec();
    for (place, &node) in nodes.iter().enumerate().skip(1) {
        let both = Linear::new(vec![(node, 1), (nodes[(place - 1) / 2], 1)], -1).unwrap();
        maker.require(both, Relation::AtMost);
    }
    maker
        .flat
        .objectives
        .push(Linear::new(nodes.iter().map(|&node| (node, -1)).collect(), 0).unwrap());
    let mut bounds = ObjectiveBounds::new(&maker.flat);
    AndOrSearch::new(&maker.flat).advance(&mut bounds, 2 * maker.flat.size() as u64).unwrap();
    // Every other level, from the leaves up.
    assert_eq!(bounds.bound(), Some(&(-(2048 + 512 + 128 + 32 + 8 + 2)).into()));
}
