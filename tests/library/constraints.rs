//! What the functions and the global constraints mean.

use itertools::{Itertools, iproduct};
use jamsat::{Backend, Expr, Model, Options, all_different, circuit, element, if_then_else, max};

use crate::{assert_optimum, on, solved};

#[test]
fn min_and_max_of_two_variables_are_of_their_values() {
    let mut m = Model::new();
    let [x, y] = ["x", "y"].map(|name| m.int(name, 0..=9));
    m.require(x.min(y).eq(3) & x.max(y).eq(7));
    m.minimize(y);
    assert_optimum(&m, 10 * x + y, 73);
    assert_eq!((Ord::min(x, y), Ord::max(x, y)), (x, y));
}

#[test]
fn division_rounds_as_rusts_does() {
    for (a, b) in iproduct!([-7, 0, 7], [-2, 1, 3]) {
        let mut m = Model::new();
        let [x, y, quotient, rest] = ["x", "y", "q", "r"].map(|name| m.int(name, -9..=9));
        m.require(x.eq(a) & y.eq(b) & quotient.eq(x / y) & rest.eq(x % y));
        assert_optimum(&m, 100 * quotient + rest, 100 * (a / b) + a % b);
    }
}

#[test]
#[expect(clippy::erasing_op)]
fn a_comparison_of_a_number_with_no_value_is_false() {
    let mut m = Model::new();
    let x = m.int("x", 0..=3);
    m.minimize(x);
    for number in [6 / x, 0 * (6 % x), element([4, 5, 6], x - 1)] {
        for (constraint, least) in [(number.ne(99), 1), (!number.eq(99), 0), (!number.le(99), 0)] {
            let mut m = m.clone();
            m.require(constraint);
            assert_optimum(&m, x, least);
        }
    }
    let at_zero = solved(&m);
    assert_eq!(at_zero.value(6 / x), None);
    assert_eq!(at_zero.value(max(Vec::<Expr>::new())), None);
    assert_eq!(at_zero.int(if_then_else(x.eq(0), -1, 6 / x)), -1);
}

#[test]
fn an_objective_must_have_a_value() {
    let mut m = Model::new();
    let x = m.int("x", 0..=3);
    m.maximize(6 / x - 10 * x);
    assert_optimum(&m, x, 1);
}

#[test]
fn a_circuit_is_one_tour() {
    // Two short loops would cost 4.
    let distances = [[0, 1, 5, 9], [1, 0, 9, 7], [5, 9, 0, 1], [9, 7, 1, 0]];
    let mut m = Model::new();
    let next = m.ints("next", 4, 0..distances.len());
    m.require(circuit(&next));
    let length: Expr = distances.iter().zip(&next).map(|(row, to)| element(row, to)).sum();
    m.minimize(&length);
    assert_optimum(&m, length, 14);
}

#[test]
fn a_latin_square_of_order_50_fits_on_cnf() {
    const ORDER: usize = 50;
    let mut m = Model::new();
    let cells = m.int_grid("cell", ORDER, ORDER, 0..ORDER);
    for line in 0..ORDER {
        m.require(all_different(&cells[line]) & all_different(cells.iter().map(|row| row[line])));
    }
    // The encoding is whole without presolve. The clues only spare the test a long search.
    for (row, column) in iproduct!(2..ORDER, 0..ORDER) {
        m.require(cells[row][column].eq((row + column) % ORDER));
    }
    for options in [on(Backend::Cnf), Options::default()] {
        let square = m.solve_with(options).unwrap().unwrap();
        assert!(cells.iter().all(|row| square.ints(row).iter().all_unique()));
    }
}
