use itertools::Itertools;

use super::*;
use crate::flat::Relation;
use crate::flat::testing::{Maker, linear, seeds};
use crate::tactics::dp::DecisionDiagram;
use crate::tactics::testing::{run_alone, settles};

#[test]
fn small_models_of_every_kind_are_solved() {
    for build in [Maker::anything, Maker::awkward, |m: &mut Maker| m.knapsack(5, 2, 2)] {
        for mut flat in seeds().map(|seed| Maker::make(seed, build)) {
            flat.objectives.truncate(1);
            assert!(settles(&flat, BucketElimination::default()), "{flat:?}");
        }
    }
}

/// Levels that move by little unless a flag holds, with a budget for the flags.
fn chain(m: &mut Maker, length: usize, top: i128) {
    let levels = (0..length).map(|_| m.var(0, top)).collect_vec();
    let mut flags = Vec::new();
    for (&before, &after) in levels.iter().tuple_windows() {
        let flag = m.var(0, 1);
        for sign in [1, -1] {
            let jump = linear([(before, sign), (after, -sign)], -m.int(0..=2));
            m.require_unless(&[flag.into()], jump, Relation::AtMost);
        }
        flags.push((flag, m.int(1..=3)));
    }
    let relation = m.pick(&[Relation::AtMost, Relation::Equal]);
    m.require(linear(flags, -7), relation);
    let prices = levels.iter().map(|&level| (level, m.int(-9..=9))).collect::<Vec<_>>();
    m.flat.objectives.push(linear(prices, 0));
}

#[test]
fn a_chain_under_a_long_row_has_the_optimum_that_the_other_dp_finds() {
    for flat in seeds().step_by(20).map(|seed| Maker::make(seed, |m| chain(m, 30, 5))) {
        let ours = run_alone(&flat, BucketElimination::default());
        assert!(ours.is_closed());
        assert_eq!(ours.best_value(), run_alone(&flat, DecisionDiagram::new(&flat)).best_value());
    }
}

#[test]
fn a_difference_is_one_axis() {
    let flat = Maker::make(0, |m| {
        let levels = (0..50).map(|_| m.var(0, 999)).collect_vec();
        for (&before, &after) in levels.iter().tuple_windows() {
            let distance = m.var(0, 999);
            for sign in [1, -1] {
                let terms = vec![(before, sign), (after, -sign), (distance, -1)];
                m.require(linear(terms, 0), Relation::AtMost);
            }
        }
    });
    let largest = Plan::new(&flat, 0).unwrap().recipes.iter().map(|it| it.entries()).max();
    assert_eq!(largest, Some(1999));
}

#[test]
fn a_long_chain_is_thin_and_a_large_clique_is_not() {
    assert!(width::is_thin(&Maker::make(0, |m| chain(m, 500, 5))));
    let clique = Maker::make(0, |m| {
        let vars = (0..40).map(|_| m.var(0, 1)).collect_vec();
        for [&one, &other] in vars.iter().array_combinations() {
            m.require(linear([(one, 1), (other, 1)], -1), Relation::AtMost);
        }
    });
    assert!(!width::is_thin(&clique));
}
