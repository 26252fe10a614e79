//! Models that lead the search to its corners.

use std::time::Duration;

use jamsat::{Backend, Model, Options, SolveError, Strategy, sum};
use jamsat::{Card, Expr, IntEncoding, Var, circuit, element};

use crate::{assert_optimum, on, refusal};

#[test]
fn a_variable_may_occur_only_in_many_similar_rows() {
    let mut m = Model::new();
    let (x, b) = (m.int("x", 0..=100), m.bool("b"));
    (1..=9).for_each(|k| m.require((x + (10 + k) * b).ge(k)));
    m.minimize(x);
    assert_optimum(&m, x, 0);
}

#[test]
fn a_search_with_no_end_stops_at_its_time_limit() {
    let mut m = Model::new();
    let (x, j, k) = (m.real("x", ..), m.int("j", ..), m.int("k", ..));
    m.require((2 * x).eq(k + 1) & j.le(k));
    m.minimize(x + j);
    match m.solve_with(Options::default().time_limit(Duration::from_secs(1))) {
        Err(SolveError::TimedOut { best, bound, .. }) => {
            assert!(best.is_none_or(|best| best.holds(j.le(k))));
            assert_eq!(bound, None);
        }
        Err(error) => assert!(error.to_string().contains("no best value"), "{error}"),
        Ok(found) => panic!("{found:?} is not the best"),
    }
}

#[test]
fn one_huge_weight_does_not_spoil_a_count() {
    let mut m = Model::new();
    let flags = m.bools("b", 8);
    m.require(sum(&flags).ge(3));
    let cost = (1 << 64) * flags[0] + sum(&flags[1..]);
    m.minimize(&cost);
    assert_optimum(&m, cost, 3);
}

#[test]
fn a_far_optimum_is_still_an_optimum() {
    let mut m = Model::new();
    let (x, y) = (m.int("x", ..), m.int("y", ..));
    m.require((x + y).ge(-(1_i128 << 102)) & x.ge(y));
    m.minimize(x);
    let strategies = [Strategy::Binary, Strategy::Optimize].map(|s| on(Backend::Lia).strategy(s));
    for options in strategies.into_iter().chain([Options::default()]) {
        assert_eq!(m.solve_with(options).unwrap().unwrap().int(x), -(1 << 101), "{options:?}");
    }
}

#[test]
fn what_clingo_gets_wrong_is_refused() {
    let mut m = Model::new();
    let (x, b) = (m.int("x", 0..=2_147_483_647), m.bool("b"));
    m.require(b.iff(x.eq(i32::MAX)));
    m.maximize(x);
    assert!(refusal(&m, on(Backend::Asp)).contains("32 bits"));
    assert_optimum(&m, x, i32::MAX.into());
}

/// varisat leaves an assumption out of one of this model's cores.
#[test]
fn a_core_that_is_too_small_raises_no_bound() {
    let mut m = Model::new();
    let x = m.ints("x", 5, 0..=5);
    m.require(circuit(&x));
    let legs = [(1, [5, 0, 4, 2, 7, 9]), (3, [9, 2, 6, 2, 0, 4]), (4, [2, 1, 5, 8, 4, 9])];
    let length = x[0] + sum(legs.map(|(from, lengths)| element(lengths, x[from])));
    m.maximize(&length);
    let options = Options::default().backend(Backend::Cnf).strategy(Strategy::Cores);
    let options = options.card(Card::Sequential).int(IntEncoding::Binary).presolve(false);
    assert_eq!(m.solve_with(options).unwrap().unwrap().int(&length), 26);
}

#[test]
fn a_number_that_is_zero_or_one_can_be_both_a_condition_and_equal_to_a_wide_variable() {
    let numbers: [fn(Var, Var) -> Expr; 4] = [
        |x, _| x % 2,
        |_, bit| (2 * bit - 1).abs(),
        |x, _| x.min(1),
        |x, _| element([0, 1, 0, 1], x),
    ];
    for number in numbers {
        let mut m = Model::new();
        let (x, bit, wide) = (m.int("x", 0..=3), m.int("bit", 0..=1), m.int("wide", -5..=7));
        let (number, flag) = (number(x, bit), m.bool("flag"));
        m.require(wide.eq(&number));
        m.require(number.eq(1).iff(flag));
        m.maximize(10 * flag + wide);
        assert_optimum(&m, 10 * flag + wide, 11);
    }
}

#[test]
fn substituting_one_huge_weight_into_another_does_not_cause_a_refusal() {
    let mut m = Model::new();
    let (x, y, z) = (m.int("x", 0..=3), m.int("y", 0..=2), m.int("z", 0..=2));
    let huge = 1_i128 << 63;
    m.require(((huge - 1) * z + y).eq(huge) & (x + y).ne(0));
    m.maximize((huge + 1) * y + x);
    for backend in [Backend::Auto, Backend::Cnf, Backend::Bv] {
        let best = m.solve_with(Options::default().backend(backend)).unwrap().unwrap();
        assert_eq!(best.ints([x, y, z]), [3, 1, 1]);
    }
}

#[test]
fn z3_optimises_a_bit_vector_wider_than_64_bits() {
    let mut m = Model::new();
    let (x, y) = (m.int("x", (1_i128 << 32) - 2..=(1 << 32) + 1), m.int("y", 0..=2));
    let huge = 1_i128 << 64;
    m.require((x + (huge - 2) * y).ne(huge + (1 << 32) - 1));
    m.maximize(((1_i128 << 31) - 1) * x - (huge + 1) * y);
    m.minimize((huge - 1) * x + 2 * y);
    let best = m.solve_with(on(Backend::Bv).strategy(Strategy::Optimize)).unwrap().unwrap();
    assert_eq!(best.ints([x, y]), [(1 << 32) + 1, 0]);
}
