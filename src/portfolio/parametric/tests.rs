use std::cell::RefCell;

use itertools::iproduct;

use super::*;
use crate::Options;
use crate::flat::testing::{Maker, linear, seeds};
use crate::flat::{Constraint, Relation, Var};
use crate::model::Domain;
use crate::portfolio::Engine;
use crate::tactics::testing::least;

#[test]
fn the_fraction_below_is_the_greatest_of_all_that_are() {
    for (top, bottom, largest) in iproduct!(-20..=20, 1..=12, 1..=9) {
        let number = Rational::from(top) / bottom;
        let all = iproduct!(-200..=200, 1..=largest).map(|(a, b)| Rational::from(a) / b);
        assert_eq!(fraction_below(&number, largest), all.filter(|it| *it < number).max());
    }
    let vast = 1 << 60;
    assert_eq!(fraction_below(&1.into(), vast), Some(Rational::from(vast - 1) / vast));
}

/// The objective is, or limits, a factor of one or two products, whose results are compared with integers.
fn products(m: &mut Maker, real: bool) {
    m.variables(2);
    m.row();
    let (limits, sign) = ([(); 2].map(|()| m.sum(2, 4)), m.pick(&[1, -1]));
    let number =
        |m: &mut Maker, lo, hi| m.flat.fresh("", Domain { real, ..Domain::integers(lo, hi) });
    let objective = number(m, -3, 3);
    for limit in &limits[..m.pick(&[1, 2])] {
        let mut factor = objective;
        if real && m.chance(40) {
            factor = number(m, -3, 3);
            let turn = m.pick(&[1, -1]);
            let gap = linear([(factor, turn), (objective, -sign)], 0);
            m.require(gap, Relation::AtMost);
        }
        let (lo, hi) = m.pick(&[(0, 2), (1, 3), (1, 3), (-2, -1), (-1, 1)]);
        let (other, mut result) = (m.var(lo, hi), number(m, -4, 4));
        m.flat.constraints.push(Constraint::Product { left: factor, right: other, result });
        let relation = m.pick(&[Relation::AtMost, Relation::AtMost, Relation::Equal]);
        if m.chance(30) {
            let (name, offset) = (number(m, -4, 4), m.pick(&[0, 0, 1]));
            m.require(linear([(result, 1), (name, -1)], offset), Relation::Equal);
            result = name;
        }
        let weight = -sign * m.pick(&[1, 1, 1, 3, -1]);
        let sum = limit.clone().plus(&result.into(), weight).unwrap();
        m.require(sum.plus(&other.into(), 1).unwrap(), relation);
    }
    m.flat.objectives.push(linear([(objective, 2 * sign)], 5));
}

fn quotient(m: &mut Maker) {
    let (one, other) = (m.var(0, 4), m.var(0, 4));
    m.row();
    let mut sum = |least| linear([(one, m.int(0..=3)), (other, m.int(1..=2))], least);
    let (dividend, divisor) = (sum(3), sum(0));
    let [quotient, remainder]: [Var; 2] = [m.var(0, 9), m.var(0, 12)];
    m.flat.constraints.push(Constraint::Divide { dividend, divisor, quotient, remainder });
    let objective = Linear::from(quotient).times(m.pick(&[1, -1])).unwrap();
    m.flat.objectives.push(objective);
}

/// Checks all that the tactic claims, and that it settles most of the models.
fn check(build: impl Fn(&mut Maker), optimum: impl Fn(&Flat) -> Option<Rational>) {
    let mut settled = 0;
    for flat in seeds().map(|seed| Maker::make(seed, &build)) {
        let stats = RefCell::default();
        let mut tactic = Parametric::new(Context::new(Options::default(), &stats));
        let (mut bounds, optimum) = (ObjectiveBounds::new(&flat), optimum(&flat));
        (0..5).for_each(|_| _ = tactic.advance(&mut bounds, 2000).unwrap());
        if bounds.best_value() != optimum.as_ref() {
            assert!(!bounds.is_closed() && bounds.bound() <= optimum.as_ref(), "{flat:?}");
        }
        settled += usize::from(bounds.is_closed() && optimum.is_some());
    }
    assert!(settled * 4 >= seeds().count(), "only {settled} optima were proved");
}

#[test]
fn a_quotient_reaches_its_optimum() {
    check(quotient, least);
}

#[test]
fn a_factor_reaches_the_optimum_that_z3_finds() {
    let by_z3 = |flat: &Flat| {
        let stats = RefCell::default();
        let context = Context::new(Options::default().presolve(false), &stats);
        let values = Engine::new(flat.clone(), context, &|_| {}).optimum(true).unwrap()?;
        Some(flat.objectives[0].value(&values))
    };
    for real in [false, true] {
        check(|m| products(m, real), by_z3);
    }
}
