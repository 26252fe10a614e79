//! FlatZinc that must be refused, with its line and its cause.

use super::flatzinc;
use crate::support::Desk;

#[test]
fn each_fault_is_named_with_its_line() {
    for (item, cause) in [
        ("constraint int_le(x, y);", "`y` is not declared"),
        ("constraint int_le(x);", "argument 2 is missing"),
        ("constraint int_le(x, 1, 2);", "expected 2 arguments"),
        ("constraint int_le(x, f);", "argument 2 must be of type int"),
        ("constraint bool_clause([x], []);", "an array of bool"),
        ("constraint int_lin_le([1, 2], [x], 0);", "2 weights for 1 terms"),
        ("constraint int_lin_le([x], [x], 0);", "only constants"),
        ("constraint int_le(x 1);", "expected a constraint"),
        (
            "constraint int_le(x, 1000000000000000000000000000000000000000);",
            "expected a constraint",
        ),
        ("constraint float_le(f, 1e999);", "too large"),
        ("constraint float_sin(f, f);", "`float_sin` is not supported"),
        ("constraint float_times(f, f, f);", "product or quotient of two float variables"),
        ("constraint int_times_reif(x, x, x, true);", "`int_times_reif` is not supported"),
        ("constraint int_pow(2, x, x);", "int_pow needs bounds"),
        ("constraint jamsat_table([x, x], [1]);", "rows of 2"),
        ("var set of 1..3: s;", "`var set of int` is not supported"),
        ("var bool: x;", "declared twice"),
        ("var bool: b = x;", "type bool"),
        ("array [1..3] of int: a = [1, 2];", "expected 3 items"),
        ("array [1..999999999999] of var int: a;", "must be given its items"),
        ("array [1..1] of var int: a :: output_array([1..2]) = [x];", "shape"),
        ("var int: y :: a(b(;", "not closed"),
        ("include \"globals.mzn\";", "expected a declaration"),
    ] {
        let ran = flatzinc("", &format!("var int: x;\nvar float: f;\n\n{item}\nsolve satisfy;"));
        assert_eq!(ran.refuses(&["line 4", cause]).out, "");
    }
    flatzinc("", "").refuses(&["without a solve item"]);
    flatzinc("", "solve satisfy;\nsolve satisfy;").refuses(&["line 2", "nothing may follow"]);
}

#[test]
fn a_file_cut_short_anywhere_is_an_error() {
    let text =
        "array [1..1] of var 1..3: a :: output_array([1..1]) = [2];\nsolve :: s(\"é\") satisfy;";
    for length in 0..text.len() {
        Desk::new().run("flatzinc -", &text.as_bytes()[..length]).refuses(&["line"]);
    }
}

#[test]
fn deep_nesting_and_long_chains_need_no_stack() {
    let depth = 200_000;
    let nested = format!("{}1{}", "a([".repeat(depth), "])".repeat(depth));
    assert_eq!(flatzinc("", &format!("solve :: {nested} satisfy;")).ok(), "----------\n");
    flatzinc("", &format!("constraint int_eq({nested}, 1); solve satisfy;")).refuses(&["line 1"]);
    let chain: String = (1..20_000).map(|i| format!("var int: x{i} = x{};\n", i - 1)).collect();
    let text =
        format!("var 4..4: x0;\n{chain}var int: last :: output_var = x19999; solve satisfy;");
    assert_eq!(flatzinc("", &text).ok(), "last = 4;\n----------\n");
}

#[test]
fn a_huge_file_is_refused_unread() {
    let desk = Desk::new();
    std::fs::File::create(desk.path().join("huge.fzn")).unwrap().set_len(1 << 33).unwrap();
    desk.run("flatzinc huge.fzn", "").refuses(&["huge.fzn", "256 MiB"]);
    desk.run("solve huge.fzn", "").refuses(&["huge.fzn", "256 MiB"]);
}
