use itertools::Itertools;

use super::Translation;
use crate::flat::flatten;
use crate::flat::testing::{Random, seeds_for};
use crate::model::{Model, Rational};

/// Every kind of item, and a constraint of each family.
const FILE: &str = r#"predicate jamsat_table(array [int] of var int: x, array [int] of int: t);
array [1..2] of int: w = [2, -3]; set of int: s = {1, 4}; float: r = 0.25; % a comment
var 1..5: x :: output_var; var {0, 2, 7}: y; var int: z = x; var bool: b; var 0..2: n;
var -1.5..2.5: f :: is_defined_var; var float: g; var 0.0..9.0: h;
array [1..3] of var int: a :: output_array([1..1, 0..2]) = [x, 1, n];
constraint int_lin_le_reif(w, [x, y], 4, b) :: mzn_path("a;b");
constraint set_in_imp(x, 2..infinity, b); constraint set_in(z, s);
constraint bool_clause([b], [false]); constraint array_bool_xor([b, true]);
constraint int_times(x, n, y); constraint int_mod(y, 3, n); constraint int_pow(x, 2, z);
constraint array_var_int_element(x, a, y); constraint array_int_maximum(y, a);
constraint int2float(n, g); constraint float_times(g, f, h) :: defines_var(h);
constraint float_lin_eq([0.5, -1.0], [g, f], r) :: defines_var(f); constraint float_div(h, g, 2.0);
constraint jamsat_table([x, y], [1, 0, 4, 7]); constraint jamsat_circuit(a, 1);
constraint fzn_all_different_int(a); constraint fzn_cumulative([x, n], [2, 1], [1, 1], 1);
solve :: seq_search([int_search(a, first_fail, indomain_min, complete)]) maximize f;"#;

#[test]
fn a_damaged_file_is_read_or_is_refused_with_its_line() {
    let mut refused = 0;
    assert_eq!(Translation::read(FILE, &mut Model::new()).err(), None);
    for seed in seeds_for(3000) {
        let (text, mut model) = (Random::new(seed).damaged(FILE), Model::new());
        let read = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            Translation::read(&text, &mut model).map(|_| flatten(&model))
        }));
        if let Err(error) = read.unwrap_or_else(|_| panic!("a panic on\n{text}")) {
            let (word, line) = error.split([' ', ':']).next_tuple().unwrap();
            let is_there = line.parse().is_ok_and(|it| (1..=text.lines().count()).contains(&it));
            assert!(word == "line" && is_there, "{error}\n{text}");
            refused += 1;
        }
    }
    assert!(refused < seeds_for(2950).count(), "no damaged file gets far");
}

#[test]
fn a_maximum_may_be_a_constant_of_any_size() {
    for (constant, least, is_reached) in [
        ("1.5", "1.5", true),
        ("1.5", "1.6", false),
        ("1e40", "1e40", true),
        ("1e40", "2e40", false),
    ] {
        let text = format!(
            "var 0.0..1.0: x; var float: y; constraint float_max(x, {constant}, y);
            constraint float_le({least}, y); solve satisfy;"
        );
        let mut model = Model::new();
        let translation = Translation::read(&text, &mut model).unwrap();
        let values = model.solve().unwrap().map(|found| translation.checked(&found).unwrap());
        assert_eq!(values.is_some(), is_reached, "{text}");
    }
}

#[test]
fn a_long_chain_of_chosen_factors_is_solved_exactly() {
    let mut text = "var 1.0..1.0: p0;".to_string();
    for step in 1..=12 {
        let (before, rate) = (step - 1, 100_001 + 2 * step);
        text += &format!(
            "var 1..2: i{step}; var 0.0..1.0: f{step}; var 0.0..1.0: p{step};
            constraint array_float_element(i{step}, [0.{rate}, 0.5], f{step});
            constraint float_times(p{before}, f{step}, p{step});"
        );
    }
    let mut model = Model::new();
    let translation = Translation::read(&(text + "solve maximize p12;"), &mut model).unwrap();
    let values = translation.checked(&model.solve().unwrap().unwrap()).unwrap();
    assert_eq!(values.last(), Some(&(Rational::from(1) / 4096)));
}
