use itertools::{Itertools, iproduct};
use num::BigInt;

use super::*;
use crate::flat::testing::{Maker, linear, seeds, solutions};
use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Values, Var};
use crate::model::Domain;

/// Every point that branching reaches without a conflict.
fn leaves(propagator: &mut Propagator, flat: &Flat, found: &mut Vec<Values>) {
    let store = &propagator.store;
    let Some(var) = flat.vars().find(|&var| store.value(var).is_none()) else {
        return found.push(flat.vars().map(|var| store.range(var).lo.into()).collect());
    };
    let (lo, mark) = (store.range(var).lo, store.mark());
    for part in [Interval::point(lo), Interval::at_least(lo + 1)] {
        if propagator.assume(var, part).is_ok() {
            leaves(propagator, flat, found);
        }
        propagator.undo(mark);
    }
}

#[test]
fn branching_reaches_exactly_the_solutions() {
    let tour = |maker: &mut Maker| {
        let next = (0..4).map(|_| maker.var(0, 3)).collect();
        maker.flat.constraints.push(Constraint::Circuit(next));
        maker.row();
    };
    for seed in seeds().flat_map(|seed| 4 * seed..4 * seed + 4) {
        let flat = Maker::make(seed, if seed % 20 == 0 { tour } else { Maker::anything });
        let mut found = Vec::new();
        if let Ok(mut propagator) = Propagator::new(&flat, None) {
            leaves(&mut propagator, &flat, &mut found);
        }
        assert_eq!(found, solutions(&flat), "{flat:?}");
    }
}

#[test]
fn intervals_hold_every_result_even_past_128_bits() {
    let ends = [i128::MIN, -(1 << 126), -(1 << 64), -7, -1, 0, 1, 3, 1 << 64, 1 << 126, i128::MAX];
    let ranges = iproduct!(ends, ends).filter(|(lo, hi)| lo <= hi);
    let holds = |range: Interval, value: &BigInt| {
        range.least().is_none_or(|lo| *value >= lo.into())
            && range.most().is_none_or(|hi| *value <= hi.into())
    };
    for ((a, b), (c, d)) in iproduct!(ranges.clone(), ranges) {
        let (one, other) = (Interval::new(a, b), Interval::new(c, d));
        for (x, y) in iproduct!([a, b].map(BigInt::from), [c, d].map(BigInt::from)) {
            assert!(holds(one + other, &(&x + &y)) && holds(one * other, &(&x * &y)));
            if y != BigInt::ZERO && &x % &y == BigInt::ZERO {
                assert!(holds(one.divided_by(other), &(&x / &y)), "{one:?} / {other:?}");
            }
        }
    }
}

fn two_wide_variables(rows: &[([i128; 3], Relation)]) -> Flat {
    let mut flat = Flat { domains: vec![Domain::integers(1, 1 << 80); 2], ..Flat::default() };
    for &([a, b, constant], relation) in rows {
        let sum = linear([(Var(0), a), (Var(1), b)], constant);
        flat.require(&[], sum, relation).unwrap();
    }
    flat
}

#[test]
fn a_value_of_a_permutation_goes_to_the_only_variable_that_has_it() {
    let domains = [3, 3, 4, 3].map(|most| Domain::integers(1, most)).to_vec();
    let mut flat = Flat { domains, ..Flat::default() };
    flat.constraints.push(Constraint::AllDifferent(flat.vars().map(Linear::from).collect()));
    assert_eq!(Propagator::new(&flat, None).unwrap().store.value(Var(2)), Some(4));
}

#[test]
fn creeping_bounds_are_cut_short() {
    let flat = two_wide_variables(&[([1, -1, 0], Relation::Below), ([-1, 1, 0], Relation::Below)]);
    assert!(Propagator::new(&flat, None).unwrap().was_cut_short());
}

#[test]
fn an_equation_in_two_variables_jumps_to_its_first_solution() {
    let flat = two_wide_variables(&[([1_000_003, -999_999_937, 0], Relation::Equal)]);
    let store = Propagator::new(&flat, None).unwrap().store;
    assert_eq!([0, 1].map(|var| store.range(Var(var)).lo), [999_999_937, 1_000_003]);
}

#[test]
fn an_open_choice_of_equations_keeps_exactly_the_hull_of_its_results() {
    for seed in seeds() {
        let (mut ends, mut m) = (Vec::new(), Maker::new(seed));
        let (result, guard) = (m.var(-5000, 5000), Lit::from(m.var(0, 1)));
        for unless in [guard, !guard] {
            let (weight, constant, sign) = (m.pick(&[-7, 1, 300]), m.int(-9..=9), m.pick(&[-1, 1]));
            let terms = vec![(m.var(-2, 3), sign * weight), (result, -sign)];
            let sum = linear(terms, sign * constant);
            m.require_unless(&[unless], sum, Relation::Equal);
            ends.extend([-2, 3].map(|value| weight * value + constant));
        }
        let (lo, hi) = ends.into_iter().minmax().into_option().unwrap();
        let range = Propagator::new(&m.flat, None).unwrap().store.range(result);
        assert_eq!(range, Interval::new(lo, hi), "{:?}", m.flat);
    }
}

#[test]
fn a_remainder_gives_its_dividend_a_sign() {
    for sign in [1, -1] {
        let mut m = Maker::new(0);
        let (dividend, quotient) = (m.var(-1000, 1000), m.var(-1000, 1000));
        let (divisor, remainder) = (10.into(), m.var(3 * sign, 3 * sign));
        let division =
            Constraint::Divide { dividend: dividend.into(), divisor, quotient, remainder };
        m.flat.constraints.push(division);
        let range = Propagator::new(&m.flat, None).unwrap().store.range(dividend);
        assert_eq!(range * sign, Interval::new(3, 993));
    }
}
