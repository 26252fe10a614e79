//! Models that say how a contest input is laid out.

use std::fs;

use crate::official::folder;
use crate::support::{Desk, Ran, example, numbered};

/// Solves `input` with a model that only prints the parameters that it `declares`.
fn echo(layout: &str, declares: &str, input: &str) -> Ran {
    let names = declares.split_terminator(';').map(|item| item.rsplit(' ').next().unwrap());
    let shown: String = names.map(|name| format!("\\({name}) ")).collect();
    let desk = Desk::new();
    desk.write(
        "m.mzn",
        format!("% A model.\n% input: {layout}\n{declares}\noutput [\"{shown}\"];"),
    );
    desk.run("solve m.mzn", input)
}

fn with_model(problem: &str) -> Desk {
    let desk = Desk::new();
    desk.write("m.mzn", fs::read(format!("encodings/{problem}/model.mzn")).unwrap());
    desk
}

#[test]
#[ignore = "needs minizinc"]
fn every_kind_of_layout_is_read() {
    for (layout, declares, input, expected) in [
        ("n a[n]", "int: n; array[0..n-1] of int: a;", "3\n1 -2\n+3", "3 [1, -2, 3]"),
        ("n a[n]", "array[int] of int: a;", "0", "[]"),
        (
            "p a[2^p - 1] b[(p + 3) div 2]",
            "array[int] of int: a; array[int] of int: b;",
            "2 1 2 3 4 5",
            "[1, 2, 3] [4, 5]",
        ),
        ("r c g[r,c]", "array[1..2, 5..7] of int: g;", "2 3\n1 2 3\n4 5 6", "[1, 2, 3, 4, 5, 6]"),
        ("r c g[r,c]", "array[1..2, 1..0] of int: g;", "2 0", "[]"),
        (
            "n (x y[2])[n]",
            "array[1..2] of float: x; array[1..2, 1..2] of bool: y;",
            "2\n1 0 1\n25e-8 true FALSE",
            "[1.0, 2.5e-07] [false, true, true, false]",
        ),
        (
            "r g[r,c]:\".x#\"",
            "int: c; array[1..2, 1..c] of int: g;",
            "2\n.x#\n#..",
            "3 [0, 1, 2, 2, 0, 0]",
        ),
        (
            "s[n]:\"+-\" t[n]:\"/\\\\\\\"\" d:\"NS\"",
            "array[int] of bool: s; array[int] of int: t; int: d;",
            "-+ \"\\ S",
            "[true, false] [2, 1] 1",
        ),
        (
            "x a[2]",
            "int: x; array[0..1] of int: a;",
            "-9223372036854775807 2147483648 7",
            "-9223372036854775807 [2147483648, 7]",
        ),
        ("n (k a[k])[n]", "array[1..2, 1..2] of int: a;", "2\n1 7\n2 8 9", "[7, 0, 8, 9]"),
        (
            "n (k a[k])[n]",
            "array[1..2] of int: k; array[0..1, 1..max(k)] of int: a;",
            "2 0 0",
            "[0, 0] []",
        ),
        ("n g[n,2]", "int: n; array[1..n, int] of int: g;", "0", "0 []"),
        ("w", "string: w;", r#"";x=\(1)%é"#, r#""\";x=\\(1)%é""#),
    ] {
        assert_eq!(
            echo(layout, declares, &format!("1\n{input}")).ok(),
            numbered(&[expected]),
            "{layout}"
        );
    }
    let windows = "\u{feff}2\r\n\r\n 4 \r\n\t5";
    assert_eq!(echo("n", "int: n;", windows).ok(), numbered(&["4", "5"]));
}

#[test]
#[ignore = "needs minizinc"]
fn a_header_and_enums_reach_the_model() {
    let desk = Desk::new();
    desk.write(
        "m.mzn",
        "% header: cases price[2]\n% Input: first rest[n]:\"<>\"  % a walk\n% Answer: its cost
        enum Way = {Left, Right}; array[Way] of int: price; Way: first; array[int] of Way: rest;
        output [show(first), \" \\(price[first] + sum(way in rest)(price[way]))\"];",
    );
    let ran = desk.run("solve m.mzn", "3 1 10\nLeft >>\nright <\nLEFT <");
    assert!(ran.err.contains("m.mzn: line 3") && ran.err.contains("plain comment"), "{ran:?}");
    assert_eq!(ran.ok(), numbered(&["Left 21", "Right 11", "Left 2"]));
}

#[test]
#[ignore = "needs minizinc"]
fn a_bad_layout_is_named_with_its_line() {
    for (layout, cause) in [
        ("n a[n", "expected `]`"),
        ("n (a)", "expected `[`"),
        ("n a[n]:\"aa\"", "distinct characters"),
        ("n a[n] b", "`b` is not an open parameter of the model; those are: a, n"),
        ("n", "needs a value for a"),
        ("a[n] n", "`n` is not a whole number that was read earlier"),
        ("n a[n,n]", "2-dimensional here"),
        ("n n a[n]", "named twice"),
    ] {
        echo(layout, "int: n; array[1..n] of int: a;", "1\n1 1").refuses(&["m.mzn: line 2", cause]);
    }
}

#[test]
#[ignore = "needs minizinc"]
fn bad_input_is_named_with_its_line_and_case() {
    for (input, parts) in [
        ("2\n1 5\n2 7 x", ["line 3 (case 2)", "expected a[2], a whole number"]),
        ("1\n1 5;n=3", ["line 2", "found `5;n=3`"]),
        ("1\n1 99999999999999999999", ["line 2", "64 bits"]),
        ("2\n1 5 6\n1 1", ["line 2 (case 1)", "the end of the line"]),
        ("1\n9999999 1", ["a[2]", "the text ends"]),
        ("1\n-1", ["line 2", "when n is -1"]),
    ] {
        echo("n a[n]", "int: n; array[1..n] of 0..9: a;", input).refuses(&parts);
    }
}

#[test]
#[ignore = "needs minizinc"]
fn a_case_with_no_solution_gets_the_models_word() {
    let desk = Desk::new();
    let model = "% input: n\nint: n; var 1..9: x; constraint x * x = n; output [show(x)];";
    desk.write("usual.mzn", model).write("own.mzn", format!("% impossible: NO ROOT\n{model}"));
    assert_eq!(desk.run("solve usual.mzn", "2\n49\n50").ok(), numbered(&["7", "IMPOSSIBLE"]));
    assert_eq!(desk.run("solve own.mzn", "2\n49\n50").ok(), numbered(&["7", "NO ROOT"]));
}

#[test]
#[ignore = "needs minizinc"]
fn check_takes_any_solution_that_the_answer_layout_reads() {
    let desk = with_model("triangle-areas");
    desk.write("in", "1\n3 3 2\n");
    let check = |answer| desk.run("check m.mzn in -", numbered(&[answer]));
    check("1 1 2 1 1 3").exits(0);
    for wrong in ["1 1 2 1 1 2", "1 1 2 1 1 -1", "1 1 2 1 1", "IMPOSSIBLE"] {
        check(wrong).exits(1);
    }
    desk.write(
        "m.mzn",
        "% input: n\n% answer: x y\nint: n; var 1..n: x; var 1..n: y;
        constraint x != y; solve maximize x + y; output [\"\\(x) \\(y)\"];",
    );
    desk.write("in", "1\n5\n");
    assert!(check("4 5").status == Some(0) && check("5 4").status == Some(0));
    assert!(check("5 3").exits(1).out.contains("the best is the objective 9"));
}

#[test]
#[ignore = "needs minizinc"]
fn check_allows_rounding_only_in_real_answers() {
    let desk = with_model("star-wars");
    desk.write("in", "1\n2\n0 0 0 1\n1 0 0 2\n");
    desk.run("check m.mzn in -", numbered(&["0.3333336"])).exits(0);
    desk.run("check m.mzn in -", numbered(&["0.33334"])).exits(1);
    desk.write("m.mzn", "% input: n\nint: n; output [show(n)];").write("in", "1\n100000000\n");
    desk.run("check m.mzn in -", numbered(&["100000001"])).exits(1);
}

const MODELLED: [&str; 6] =
    ["triangle-areas", "dancing", "star-wars", "mine-layer", "no-cheating", "pancake-flipper"];

#[test]
#[ignore = "needs minizinc"]
fn each_model_agrees_with_the_built_in_problem_on_every_encoding() {
    for problem in MODELLED {
        let desk = with_model(problem);
        desk.write("in", example(problem));
        let answers = desk.run("solve m.mzn in", "").ok();
        desk.run(&format!("check {problem} in - --backend reference"), answers).exits(0);
        let rows = desk.run("compare m.mzn in --json --budget 20", "").exits(0).json();
        assert!(rows.len() > 1 && rows[0]["solved"] == rows[0]["cases"], "{rows:?}");
    }
}

#[test]
#[ignore = "needs minizinc and Google's data"]
fn the_papers_models_pass_judge_on_the_samples() {
    for problem in &MODELLED[..4] {
        let desk = with_model(problem);
        for name in ["sample.in", "sample.ans"] {
            desk.write(name, fs::read(format!("{}/{name}", folder(problem))).unwrap());
        }
        assert!(desk.run("judge m.mzn .", "").ok().contains("sample.in: OK"));
    }
}
