use itertools::Itertools;

use super::*;
use crate::flat::testing::{Maker, linear, seeds};
use crate::flat::{Constraint, Linear, Lit, Relation};
use crate::propagation::Propagator;
use crate::tactics::testing::settles;

/// Three integers that differ, with holes, looked-up costs, flags and scaled copies.
fn agents(maker: &mut Maker) {
    let (mut sums, mut costs) = (Vec::new(), Vec::new());
    for _ in 0..3 {
        let (lo, hi) = maker.pick(&[(0, 2), (0, 3), (1, 2), (-1, 1)]);
        let (var, cost) = (maker.var(lo, hi), maker.var(-2, 2));
        let term = (var, maker.pick(&[1, 1, 1, 1, 1, -1, 2]));
        sums.push(linear([term], maker.pick(&[0, 0, 0, 0, 1])));
        let kind = maker.pick(&[0, 0, 1, 2, 3]);
        if kind == 3 {
            let flag = maker.var(0, 1);
            for (positive, other) in [(true, var), (false, cost)] {
                let sum = Linear::new(vec![(other, maker.pick(&[1, -1]))], maker.pick(&[-1, 1]));
                let relation = maker.relation();
                maker.require_unless(&[Lit { var: flag, positive }], sum.unwrap(), relation);
            }
            costs.push((flag, maker.pick(&[-3, 2])));
        } else if kind == 2 {
            for sign in [1, -1] {
                let terms = vec![(var, sign), (cost, maker.pick(&[-1, -2, 3]))];
                maker.require(linear(terms, -sign), Relation::AtMost);
            }
        } else if kind == 0 {
            let items = (0..4).map(|_| maker.pick(&[-2, -1, 0, 1, 2, 3]).into()).collect();
            maker.flat.constraints.push(Constraint::Element { index: var, items, result: cost });
        } else {
            let terms = vec![(var, 1), (cost, maker.pick(&[1, -1, 2]))];
            maker.require(linear(terms, -1), Relation::Equal);
        }
        if maker.pick(&[true, false, false]) {
            let values = vec![0, 2, 3, 9];
            maker.flat.constraints.push(Constraint::Member { var, values, holds: None });
        }
        costs.extend([(var, maker.pick(&[0, 1, -1])), (cost, maker.pick(&[3, 1, -2]))]);
    }
    sums.extend(maker.pick(&[None, None, Some(1)]).map(Linear::from));
    if sums.iter().all(|sum| matches!(sum.terms[..], [(_, 1)])) {
        for [one, other] in sums.iter().array_combinations() {
            maker.require(one.clone().minus(other).unwrap(), Relation::Differ);
        }
    } else {
        maker.flat.constraints.push(Constraint::AllDifferent(sums));
    }
    maker.flat.objectives.push(linear(costs, 5));
}

#[test]
fn an_assignment_is_solved() {
    for flat in seeds().map(|seed| Maker::make(seed, agents)) {
        assert!(is_settled(&flat), "{flat:?}");
    }
}

/// A model that propagation alone refutes is left to the others.
fn is_settled(flat: &Flat) -> bool {
    settles(flat, LinearAssignment::new(flat)) || Propagator::new(flat, None).is_err()
}

#[test]
fn the_worst_choice_is_made_as_good_as_it_can_be() {
    for seed in seeds() {
        let flat = Maker::make(seed, |maker| {
            let vars = [(); 4].map(|()| maker.var(0, 3));
            let (top, sign) = (maker.var(-6, 6), maker.pick(&[1, -1]));
            maker.flat.constraints.push(Constraint::AllDifferent(vars.map(Linear::from).into()));
            for var in [vars[0], vars[1], vars[2], vars[0]] {
                let terms =
                    vec![(var, maker.pick(&[3, 1, -2])), (top, maker.pick(&[-1, -2]) * sign)];
                let sum = linear(terms, maker.pick(&[-3, 0, 4]));
                maker.require(sum, Relation::AtMost);
            }
            maker.flat.objectives.push(linear([(top, 2 * sign)], 1));
        });
        assert!(is_settled(&flat), "{flat:?}");
    }
}

/// Three integers, of which only so many may take each of two values.
fn counted(maker: &mut Maker) {
    let vars = [(); 3].map(|()| maker.var(0, 2));
    let mut costs = vars.map(|var| (var, maker.pick(&[0, 1, 4, -1, -3]))).to_vec();
    for value in maker.pick(&[[0, 1], [1, 2], [2, 0]]) {
        let mut marks = Vec::new();
        for &var in &vars[maker.pick(&[0, 0, 1])..] {
            let mark = Lit { var: maker.var(0, 1), positive: maker.pick(&[true, false]) };
            let (sign, is_end) = (if value == 0 { -1 } else { 1 }, value != 1);
            let gap = |sign, less| linear([(var, sign)], less - sign * value);
            let (off, on) = match is_end && maker.pick(&[true, false]) {
                true => ((gap(sign, 1), Relation::AtMost), (gap(-sign, 0), Relation::AtMost)),
                false => ((gap(1, 0), Relation::Differ), (gap(1, 0), Relation::Equal)),
            };
            maker.require_unless(&[mark], off.0, off.1);
            if maker.pick(&[true, true, false]) {
                maker.require_unless(&[!mark], on.0, on.1);
                costs.extend(maker.pick(&[None, Some((mark.var, 2)), Some((mark.var, -5))]));
            }
            marks.push(mark);
        }
        let room = maker.pick(&[1, marks.len() as i128 - 1]);
        let excess = Linear::count(&marks).unwrap().minus(&room.into()).unwrap();
        maker.require(excess, Relation::AtMost);
    }
    maker.flat.objectives.push(linear(costs, 0));
}

#[test]
fn values_with_room_for_a_few_are_shared_out() {
    let solved = seeds().filter(|&seed| is_settled(&Maker::make(seed, counted))).count();
    assert!(solved * 10 >= seeds().count() * 8, "{solved}");
}

#[test]
fn with_other_rules_the_bound_still_holds() {
    for seed in seeds() {
        let flat = Maker::make(seed, |maker| {
            if seed % 3 == 0 {
                counted(maker)
            } else {
                agents(maker)
            }
            maker.row();
            let extra = maker.var(0, 1);
            maker.flat.objectives[0].terms.push((extra, -4));
            maker.row();
        });
        settles(&flat, LinearAssignment::new(&flat));
    }
}

#[test]
fn a_path_may_be_longer_than_64_bits() {
    let step = i64::MAX / 2;
    let edges = (0..8).map(|agent| vec![(agent, step), (agent + 1, 0)]).chain([vec![(8, 0)]]);
    let mut matching = Matching::new(edges.collect(), 9, false).unwrap();
    (0..9).for_each(|_| assert!(matching.place_next()));
    assert_eq!(matching.bound(), 8 * i128::from(step));
}

#[test]
fn long_paths_find_the_cheapest_places() {
    for seed in seeds() {
        let mut maker = Maker::new(seed);
        let costs = [(); 5].map(|()| [(); 6].map(|()| maker.pick(&[-9, 0, 1, 2, 3, 7, 8, 40])));
        let edges = costs.iter().map(|row| (0..).zip(row.iter().copied()).collect()).collect();
        let mut matching = Matching::new(edges, 6, false).unwrap();
        (0..5).for_each(|_| assert!(matching.place_next()));
        let total = |places: Vec<usize>| costs.iter().zip(places).map(|(row, at)| row[at]).sum();
        let least: i64 = (0..6).permutations(5).map(total).min().unwrap();
        assert!(matching.places().all_unique());
        assert_eq!((total(matching.places().collect()), matching.bound()), (least, least.into()));
    }
}
