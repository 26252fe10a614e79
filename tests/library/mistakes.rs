//! A mistake in a model is never passed over in silence.

use std::collections::{BTreeSet, HashMap};
use std::process::Command;

use jamsat::{Model, Options, all, circuit, element, formula, table};

use crate::{refusal, solved};

#[test]
fn a_variable_of_another_model_is_refused() {
    for stranger in Model::new().bools("stranger", 2) {
        let mut m = Model::new();
        let own = m.bool("own");
        let mut as_objective = m.clone();
        as_objective.minimize(own + stranger);
        m.require(own | stranger);
        for model in [m, as_objective] {
            assert!(refusal(&model, Options::default()).contains("another model"));
        }
    }
}

#[test]
#[should_panic(expected = "a variable of another model")]
fn a_solution_has_no_value_for_a_variable_of_another_model() {
    let [mut m, mut other] = [Model::new(), Model::new()];
    m.int("x", 0..=9);
    solved(&m).int(other.int("x", 0..=9));
}

#[test]
fn a_clone_shares_only_the_variables_that_came_before_it() {
    let mut m = Model::new();
    let x = m.int("x", 0..=9);
    let mut copy = m.clone();
    let (later, own) = (m.int("y", 0..=9), copy.int("y", 4..=4));
    copy.require(x.eq(own));
    assert_eq!(solved(&copy).int(x), 4);
    copy.require(x.eq(later));
    assert!(refusal(&copy, Options::default()).contains("another model"));
}

#[test]
fn what_cannot_be_built_is_refused_with_its_cause() {
    let mut m = Model::new();
    let (x, real) = (m.int("x", 0..=9), m.real("real", 0..=9));
    for (constraint, cause) in [
        ((real / 2).eq(1), "take integers"),
        (element([1, 2], real).eq(1), "an index must be an integer"),
        (circuit([x, real]), "must be integers"),
        (table([x], [vec![1], vec![2, 3]]), "row 1 of a table has length 2, not 1"),
        (x.le(u128::MAX), "128 bits"),
        (x.within(0..u128::MAX), "128 bits"),
    ] {
        let mut m = m.clone();
        m.require(constraint);
        assert!(refusal(&m, Options::default()).contains(cause), "{cause}");
    }
}

/// Says that the line it is on must draw a warning.
macro_rules! warned {
    ($code:expr) => {{
        println!("expected {}:{}:", file!(), line!());
        $code
    }};
}

/// The next test runs this one, to read its standard error.
#[test]
#[expect(clippy::nonminimal_bool)]
fn comparing_identities_leaves_the_model_a_constant() {
    let mut m = Model::new();
    let mut vars = m.ints("x", 30, 0..=9);
    let (x, y, b) = (vars[0], vars[1], m.bool("b"));
    warned!(m.require(x != y));
    warned!(m.require(x < y));
    warned!(m.require(b.implies(x >= y)));
    warned!(m.require((b + (x == y)).le(1)));
    warned!(m.require(all(vars.iter().zip(&vars[1..]).map(|(a, b)| a <= b))));
    warned!(m.require(!(x == y)));
    warned!(m.require(formula!((x < y) >= b)));
    warned!(m.require(b.le(x > y)));
    warned!(m.require((x, y) != (y, x)));
    warned!(m.clone().maximize(x > y));
    let differ = warned!(x != y);
    m.require(differ);

    vars.reverse();
    vars.sort();
    m.require(true);
    vars.dedup();
    m.require(!b | false);
    let places: HashMap<_, _> = vars.iter().copied().zip(0..).collect();
    m.require(places[&y] == 1);
    m.require(BTreeSet::from([x, y]).contains(&x) && vars.contains(&y));
    if x < y {
        m.require(x.lt(y));
    }
    m.require(true);
    assert!(!solved(&m).holds(b));
    warned!(m.require(x == y));
    assert_eq!(m.solve(), Ok(None));
}

#[test]
fn comparing_identities_draws_a_warning_with_its_line() {
    let mut test = Command::new(std::env::current_exe().unwrap());
    let ran = test.args(["comparing_identities_leaves", "--nocapture"]).output().unwrap();
    let [out, err] = [ran.stdout, ran.stderr].map(|text| String::from_utf8(text).unwrap());
    let places: Vec<_> = out.lines().filter_map(|line| line.split("expected ").nth(1)).collect();
    assert_eq!((places.len(), err.lines().count()), (12, 12), "{out}{err}");
    for (place, warning) in places.iter().zip(err.lines()) {
        assert!(warning.starts_with(&format!("warning: {place}")), "{place} {warning}");
    }
}
