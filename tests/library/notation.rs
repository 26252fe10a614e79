//! The ways of writing a model that must compile, and mean what they say.

use jamsat::{Assignment, Expr, Formula, Model, Var, formula, sum};

use crate::solved;

/// Two variables, and the solution in which they are 3 and 5.
fn three_and_five() -> (Var, Var, Assignment) {
    let mut m = Model::new();
    let (x, y) = (m.int("x", 3..=3), m.int("y", 5..=5));
    (x, y, solved(&m))
}

#[test]
fn bare_literals_are_still_wide() {
    let mut m = Model::new();
    let x = m.int("x", 0..=1 << 100);
    m.require((5_000_000_000 * x).le(10_i128.pow(30)));
    m.maximize(x);
    assert_eq!(solved(&m).int(x), 2 * 10_i128.pow(20));
}

#[test]
fn references_and_every_integer_type_are_operands() {
    let (x, y, at) = three_and_five();
    let (weights, vars) = ([2_i64, 7], [x, y]);
    assert_eq!(at.int(weights.iter().zip(&vars).map(|(w, x)| w * x).sum::<Expr>()), 41);
    assert_eq!(at.int(vars.iter().product::<Expr>()), 15);
    assert_eq!(at.int(&x * 2_u16 + &y / 2_i8 - 1_isize + 4_u128 + &20_usize % y), 11);
    assert_eq!(at.int(-&x + (17 / &y).abs()), 0);
    assert!(at.holds(!&x.eq(y) & &y.within(4..vars.len() * 3)));
}

#[test]
fn operators_assign() {
    let (x, y, at) = three_and_five();
    let mut number = Expr::default();
    number += x;
    number *= y;
    number -= 1;
    number /= 2;
    number %= y;
    assert_eq!(at.int(number), 2);
    let mut statement = Formula::from(false);
    statement |= x.lt(y);
    statement &= x.eq(3);
    assert!(at.holds(&statement));
    statement ^= y.eq(5);
    assert!(!at.holds(statement));
}

#[test]
fn ranges_may_be_of_any_integer_type() {
    let mut m = Model::new();
    let (count, grid) = (4_usize, m.int_grid("cell", 2, 3, -1_i8..2));
    let total = sum(grid.concat()) + m.int_in("x", ..count) + m.real_in("y", 0..=1_u64 << 63);
    m.maximize(&total);
    assert_eq!(solved(&m).int(total), 6 + 3 + (1 << 63));
}

#[test]
fn the_macro_reads_as_rust_does() {
    let (x, y, at) = three_and_five();
    let (gap, below, vars) = (y - x, x.lt(y), [x, y]);
    let cases = [
        (formula!(x == y), false),
        (formula!(x != y), true),
        (formula!(x + y <= 8), true),
        (formula!(x + y < 8), false),
        (formula!(vars.len() >= gap), true),
        (formula!(vars.iter().sum::<Expr>() > 8), false),
        (formula!(0 <= x < y <= 5), true),
        (formula!(0 <= x < gap <= 5), false),
        (formula!(below || x == 0 && y == 0), true),
        (formula!((below || x == 0) && y == 0), false),
        (formula!(!(x < y) || !&below), false),
        (formula!((x + 1) * 2 == y + 3), true),
        (formula!(x == 3 && y == 5 => gap == 1), false),
        (formula!(x == 0 => y == 0 => gap == 0), true),
    ];
    for (index, (formula, holds)) in cases.into_iter().enumerate() {
        assert_eq!(at.holds(formula), holds, "case {index}");
    }
}

#[test]
fn debug_names_each_part_once() {
    let mut m = Model::new();
    let (x, b) = (m.int("x", 1..), m.bool("b"));
    let square = x * x;
    m.require(b | square.le(9));
    m.minimize(2 * square);
    let text = "int v0 in 1..\nint v1 in 0..=1\n\
        t1 = Product(v0, v0); t2 = (t1 + -9 <= 0); t3 = !v1 & !t2; require !t3\nminimize 2*t1\n";
    assert_eq!(format!("{m:?}"), text);
}
