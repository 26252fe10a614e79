//! `flatzinc`'s output and flags, as the specification has them.

use itertools::Itertools;

use super::{flatzinc, hard_to_prove, solutions};
use crate::support::Desk;

const PAIRS: &str = "var 1..3: x :: output_var; var 1..3: y :: output_var; var 1..9: hidden;
    constraint int_lt(x, y); solve satisfy;";

#[track_caller]
fn prints(text: &str, expected: &str) {
    // On a busy machine, the solutions on the way to an optimum are printed too.
    let output = flatzinc("", text).ok();
    let earlier = output.strip_suffix(expected).filter(|it| it.is_empty() || it.ends_with("-\n"));
    assert!(earlier.is_some(), "expected {expected:?}, but found {output:?} for {text}");
}

#[test]
fn values_and_arrays_are_printed_by_their_types() {
    prints(
        "predicate unused(array [int] of var int: x);
        int: two = 2; array [1..2] of int: weights = [1, -1]; set of int: odd = {1, 3};
        var bool: b :: output_var = true;
        var 0..5: x :: output_var;
        var 0..5: same :: output_var = x;
        var 0.25..0.25: f :: output_var;
        array [1..4] of var int: grid :: output_array([0..1, -1..0]) = [x, two, -7, same];
        array [1..2] of var bool: flags :: output_array([1..2]) = [false, b];
        array [1..2] of var float: floats :: output_array([1..2]) = [f, 1e30];
        array [1..0] of var int: none :: output_array([1..0]) = [];
        constraint int_lin_le(weights, [two, x], 0);
        constraint set_in(x, odd);
        solve satisfy;",
        "b = true;\nx = 3;\nsame = 3;\nf = 0.25;\ngrid = array2d(0..1, -1..0, [3, 2, -7, 3]);\n\
        flags = array1d(1..2, [false, true]);\nfloats = array1d(1..2, [0.25, 1e30]);\n\
        none = array1d(1..0, []);\n----------\n",
    );
}

#[test]
fn comments_spacing_and_annotations_change_nothing() {
    prints(
        "% a comment; with :: marks\r\nvar 1..9 : true_x::a(\"; \\\" ) %\") :: b(c(d([e(1), f])))::output_var ;
        array[1..1] of var int: all = [true_x]; constraint int_le ( true_x , % here too\n 4 ) :: domain;
        solve :: seq_search([int_search([true_x], input_order, indomain_min, complete)]) maximize true_x; % end",
        "true_x = 4;\n----------\n==========\n",
    );
}

#[test]
fn the_variables_of_a_search_annotation_choose_first() {
    for (searched, first) in [("[y, x]", "x = 2;\ny = 1;"), ("both", "x = 1;\ny = 2;")] {
        let text = format!(
            "var 1..2: y :: output_var; var 1..2: x :: output_var;
            array [1..2] of var int: both = [x, y]; constraint int_ne(x, y);
            solve :: int_search({searched}, input_order, indomain_min, complete) satisfy;"
        );
        let output = flatzinc("--without colours", &text).ok();
        assert_eq!(output.lines().filter(|line| line.ends_with(';')).sorted().join("\n"), first);
    }
}

#[test]
fn the_rounding_in_a_derived_bound_cuts_no_solution_off() {
    for (weights, bound, best) in [
        ("0.7, 0.1", "0.7999999999999999", "0.8"),
        ("1000.3, -1000.1", "0.1999999999999318", "0.2"),
    ] {
        let text = format!(
            "var 0.0..1.0: x; var 1.0..1.0: y; var -2000.0..{bound}: gain :: output_var;
            constraint float_lin_eq([{weights}, -1.0], [x, y, gain], 0.0) :: defines_var(gain);
            solve maximize gain;"
        );
        prints(&text, &format!("gain = {best};\n----------\n==========\n"));
    }
}

/// Each file has `y = 0.1234567 * x`, with a greatest `y` that is a hair too small for `x` at its best.
#[test]
fn a_rounded_bound_cuts_no_solution_off_however_it_was_passed_on() {
    let range = "0.0..0.09602186690213413";
    let sum = "constraint float_lin_eq([0.1234567, -1.0], [x, y], 0.0) :: defines_var(y);";
    let defined = format!("var {range}: y :: is_defined_var;");
    for rest in [
        format!("{defined} var {range}: named = y; {sum}"),
        format!(
            "var {range}: named; {defined} var {range}: z = y; constraint float_eq(named, z); {sum}"
        ),
        format!("{defined} var {range}: z; {sum} constraint float_max(y, 0.0, z);"),
        format!(
            "{defined} var 1..2: i; var {range}: z :: var_is_introduced; {sum}
            constraint int_le(i, 1); constraint array_var_float_element(i, [y, 9.0], z);"
        ),
        format!(
            "var {range}: y :: var_is_introduced; var bool: b = true;
            constraint float_lin_eq_reif([0.1234567, -1.0], [x, y], 0.0, b);"
        ),
    ] {
        let text = format!(
            "var 1..2: pick :: output_var; var 0.0..0.7777776896850: x; {rest}
            constraint array_float_element(pick, [0.0, 0.777777689685], x); solve maximize pick;"
        );
        prints(&text, "pick = 2;\n----------\n==========\n");
    }
}

#[test]
fn a_small_margin_of_the_models_own_is_kept() {
    for (items, best) in [
        (
            "var -1e6..1e6: x; var 0.000001..1e6: z :: output_var; constraint float_abs(x, z);",
            "1e-6",
        ),
        (
            "var 0.0..1e12: x; var 0.0..1e12: y; var 2.0..2e12: z :: output_var;
            constraint float_lin_eq([1.0, 1.0, -1.0], [x, y, z], 0.0) :: defines_var(z);",
            "2.0",
        ),
        (
            "var 1e9..2e9: x; var 0.0..1e9: y; var 0.00001..2e9: z :: output_var;
            constraint float_lin_eq([1.0, -1.0, -1.0], [x, y, z], 0.0) :: defines_var(z);",
            "1e-5",
        ),
        (
            "var 1..2: i; var 5000.000000001..9000.0: z :: output_var :: var_is_introduced;
            constraint array_float_element(i, [5000.0, 9000.0], z);",
            "9000.0",
        ),
    ] {
        let output = flatzinc("", &format!("{items} solve minimize z;")).ok();
        let value = output.trim_start_matches("z = ").split(';').next().unwrap();
        assert_eq!(value.parse::<f64>(), best.parse(), "{items}");
    }
}

#[test]
fn a_whole_bound_that_rounding_reached_cuts_no_solution_off() {
    let (mut text, mut least) = ("var 0.0..1.0: t0 :: output_var;".to_string(), 0.0_f64);
    for step in 1..=70 {
        let before = step - 1;
        least = least / 2.0 + 10.0;
        text += &format!(
            "var {least:?}..20.0: t{step};
            constraint float_lin_eq([0.5, -1.0], [t{before}, t{step}], -10.0) :: defines_var(t{step});"
        );
    }
    prints(&(text + "solve minimize t0;"), "t0 = 0.0;\n----------\n==========\n");
}

#[test]
fn weights_that_were_subtracted_in_doubles_still_tie() {
    let text = "var 1.0..1.0: x; var 1.0..1.0: y;
        constraint float_lin_le([0.1000000000000085, -0.09999999999999432], [x, y], 0.0); solve satisfy;";
    prints(text, "----------\n");
}

#[test]
fn a_bound_that_only_seems_derived_is_kept() {
    let text =
        "var 0.0..5.5: x :: output_var; var 0.0..1.0: y; var 0.0..5.5: z :: is_defined_var = x;
        constraint float_max(x, y, z) :: defines_var(z); solve maximize x;";
    prints(text, "x = 5.5;\n----------\n==========\n");
}

#[test]
fn no_float_is_printed_as_its_strict_bound() {
    let text = "var 0.0..9.0: x :: output_var; constraint float_lt(x, 3.0); solve maximize x;";
    let output = flatzinc("-a", text).exits(3).out;
    assert!(output.contains("x = 2.9") && !output.contains("x = 3.0"), "{output}");
}

#[test]
fn an_empty_array_of_sets_is_taken() {
    let text = "array [1..0] of var set of int: s :: output_array([1..0]) = []; solve satisfy;";
    prints(text, "s = array1d(1..0, []);\n----------\n");
}

#[test]
fn empty_domains_and_constant_objectives_are_settled() {
    for domain in ["1..0", "{}", "0.5..0.25"] {
        prints(&format!("var {domain}: x; solve satisfy;"), "=====UNSATISFIABLE=====\n");
    }
    prints("var 1..3: x = 4; solve satisfy;", "=====UNSATISFIABLE=====\n");
    prints("array [1..1] of var 1..3: a = [4]; solve satisfy;", "=====UNSATISFIABLE=====\n");
    for objective in ["3", "-2.5", "true"] {
        prints(&format!("solve minimize {objective};"), "----------\n==========\n");
    }
}

#[test]
fn numbers_are_exact_and_need_no_bounds() {
    prints(
        "var int: x :: output_var; constraint int_lin_le([3], [x], 9223372036854775807); solve maximize x;",
        "x = 3074457345618258602;\n----------\n==========\n",
    );
    prints(
        "var 0..70: e; var int: x :: output_var; constraint int_pow(2, e, x);
        constraint int_le(x, 1000000); solve maximize x;",
        "x = 524288;\n----------\n==========\n",
    );
    prints(
        "var -1e308..1e308: x :: output_var; constraint float_plus(0.1, 0.2, x); solve satisfy;",
        "x = 0.3;\n----------\n",
    );
    prints(
        "var 0.0..1.0: x :: output_var; constraint float_lin_le([3.0], [x], 1.0); solve maximize x;",
        "x = 0.3333333333333333;\n----------\n==========\n",
    );
}

#[test]
fn powers_of_too_many_values_to_list_are_right() {
    for (result, expected) in [
        (64, vec![(-8, 2), (-2, 6), (2, 6), (4, 3), (8, 2)]),
        (-1, [-9, -7, -5, -3, -1, 1, 3, 5, 7, 9].map(|exponent| (-1, exponent)).into()),
    ] {
        let text = format!(
            "var -30..30: x :: output_var; var -9..9: y :: output_var;
            constraint int_pow(x, y, {result}); solve satisfy;"
        );
        let expected = expected.iter().map(|(x, y)| format!("x = {x};\ny = {y};\n")).collect_vec();
        let expected = expected.iter().map(String::as_str).collect();
        assert_eq!(solutions(&flatzinc("-a", &text).ok()), (expected, "=========="));
    }
}

#[test]
fn an_objective_is_unbounded_only_if_there_is_a_solution() {
    let text = |more: &str| {
        format!(
            "var int: x :: output_var; var int: y; var 0..1: z;
            constraint int_lin_eq([2, -3, 1], [x, y, z], 1); {more} solve maximize x;"
        )
    };
    prints(&text(""), "=====UNBOUNDED=====\n");
    prints(&text("constraint int_lt(1, z);"), "=====UNSATISFIABLE=====\n");
    prints(&text("constraint int_le(y, 3);"), "x = 5;\n----------\n==========\n");
}

#[test]
fn a_range_that_ends_in_infinity_is_open_on_that_side_only() {
    let text = |x: &str, y: &str, goal: &str| {
        let equal = if x.contains(".0") { "float_eq" } else { "int_eq" };
        format!("var {x}: x :: output_var; var {y}: y; constraint {equal}(x, y); solve {goal} x;")
    };
    for [x, y, goal] in [
        ["0..infinity", "int", "maximize"],
        ["-infinity..3", "-infinity..5", "minimize"],
        ["0.0..infinity", "float", "maximize"],
    ] {
        prints(&text(x, y, goal), "=====UNBOUNDED=====\n");
    }
    prints(&text("0..infinity", "-infinity..5", "maximize"), "x = 5;\n----------\n==========\n");
    prints(&text("0..infinity", "int", "minimize"), "x = 0;\n----------\n==========\n");
}

#[test]
fn solutions_are_counted_by_what_is_printed() {
    for (flags, count, status) in [
        ("", 1, ""),
        ("-a", 3, "=========="),
        ("-a -f -r -7 -p 3", 3, "=========="),
        ("-n 2", 2, ""),
        ("-n 2 -p 2", 2, ""),
        ("-a -n 2", 2, ""),
        ("-n 5", 3, "=========="),
    ] {
        let output = flatzinc(flags, PAIRS).ok();
        let (found, ending) = solutions(&output);
        assert_eq!((found.len(), ending), (count, status), "with {flags}");
    }
}

fn totals(output: &str) -> Vec<u32> {
    output
        .lines()
        .filter_map(|line| line.strip_prefix("total = ")?.strip_suffix(';')?.parse().ok())
        .collect()
}

#[test]
fn a_time_limit_leaves_ever_better_solutions_and_no_claim() {
    for flags in ["-t 4000", "-t 4000 -i -p 2"] {
        let output = flatzinc(flags, &hard_to_prove()).ok();
        assert!(output.ends_with("----------\n"), "{output}");
        assert!(totals(&output).iter().tuple_windows().all(|(a, b)| a < b), "{output}");
    }
    assert_eq!(flatzinc("-t 1", &hard_to_prove()).ok(), "=====UNKNOWN=====\n");
}

#[test]
fn statistics_are_comments_after_the_status() {
    let output = flatzinc("-s", "var 2..7: x; solve maximize x;").ok();
    let (_, statistics) = output.split_once("==========\n").unwrap();
    assert!(statistics.lines().all(|line| line.starts_with("%%%mzn-stat")), "{output}");
    assert!(statistics.contains("objective=7\n") && statistics.ends_with("%%%mzn-stat-end\n"));
    assert!(statistics.contains("objectiveBound=7\n"), "{output}");
    assert!(statistics.contains("settledBy=\"presolve\"\n"), "{output}");
}

#[test]
fn an_encoding_that_cannot_take_the_model_says_so() {
    let ran = flatzinc(
        "--backend cnf",
        "var float: x; var float: y; constraint float_lt(x, y); solve satisfy;",
    );
    assert!(ran.err.contains("real"), "{ran:?}");
    assert_eq!(ran.exits(3).out, "=====UNKNOWN=====\n");
}

#[test]
fn registering_needs_no_other_program_and_names_this_binary() {
    let desk = Desk::without_programs();
    desk.register();
    let configuration: serde_json::Value =
        serde_json::from_str(&desk.read(".minizinc/solvers/jamsat.msc")).unwrap();
    let binary = std::fs::canonicalize(crate::support::BINARY).unwrap();
    assert_eq!(configuration["executable"], serde_json::json!([binary, "flatzinc"]));
    assert!(desk.read(".minizinc/solvers/jamsat/redefinitions.mzn").contains("nosets"));
}
