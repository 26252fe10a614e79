//! `check`.

use crate::support::*;

fn passes(problem: &str, input: &str, given: &str, expected: &str) -> bool {
    let desk = Desk::new();
    desk.write("in", input).write("ans", numbered(&[expected]));
    let ran = desk.run(&format!("check {problem} in - --answer ans"), numbered(&[given]));
    assert!(matches!(ran.status, Some(0 | 1)), "{ran:?}");
    ran.status == Some(0)
}

#[test]
fn reals_count_within_a_millionth() {
    let passes = |given, expected| passes("star-wars", "1\n1\n0 0 0 1\n", given, expected);
    for (given, expected) in [
        ("-0.000000", "0"),
        ("1e-7", "0.0"),
        ("0.300001", "0.3"),
        ("2000002", "2e6"),
        ("1.999998", "2"),
    ] {
        assert!(passes(given, expected), "{given}");
    }
    for (given, expected) in [
        ("0.3000010001", "0.3"),
        ("2000002.01", "2e6"),
        ("nan", "0"),
        ("NaN", "nan"),
        ("inf", "1"),
        ("", "0"),
        ("1 1", "1"),
    ] {
        assert!(!passes(given, expected), "{given}");
    }
}

#[test]
fn any_right_solution_passes_and_no_other() {
    let triangle = |given| passes("triangle-areas", "1\n2 2 2\n", given, "0 0 2 0 0 1");
    assert!(triangle("2 2 1 2\n1 0"));
    for wrong in ["0 0 2 0 0 2", "0 0 3 1 1 1", "0 0 2 0 0", "0 0 2 0 0 1 0", "impossible"] {
        assert!(!triangle(wrong), "{wrong}");
    }
    assert!(passes("triangle-areas", "1\n1 1 2\n", "Impossible", "IMPOSSIBLE"));
    let beams =
        |given| passes("beaming-with-joy", "1\n2 3\n|.#\n##|\n", given, "POSSIBLE\n-.#\n##|");
    assert!(
        beams("possible\n-.#\n##-") && !beams("POSSIBLE\n|.#\n##|") && !beams("POSSIBLE\n-##\n##|")
    );
    assert!(!passes("beaming-with-joy", "1\n1 2\n||\n", "POSSIBLE\n-|", "POSSIBLE\n||"));
    let clock = |given| passes("broken-clock", "1\n0 0 10800000000000\n", given, "3 0 0 0");
    assert!(clock("3 0 0 0") && !clock("9 0 0 0") && !clock("2 60 0 0"));
    assert!(!passes("getting-the-digits", "1\nZEROONE\n", "1", "01"));
}

#[test]
fn headings_may_be_spelt_freely_but_must_all_be_there() {
    let desk = Desk::new();
    desk.write("in", example("dancing"));
    desk.run("check dancing in -", "CASE  # 1 :2\ncase#2:   2").ok();
    let faults = [
        ("Case #1: 2\nCase #2: 3\n", "case 2: expected `2`, but found `3`"),
        ("Case #2: 2\n", "case 1: there is no answer"),
        ("", "0 of 2"),
        ("Case #1: 2\nCase #2: 2\nCase #3: 2\n", "line 3"),
        ("Case #1: 2\nCase #1: 2\nCase #2: 2\n", "repeated"),
        ("Case #1: 2\nCase #2: 2\nDone in 3 ms\n", "MALFORMED: 2 of 2"),
        ("debug\nCase #1: 2\nCase #2: 2\n", "`debug`"),
    ];
    for (output, complaint) in faults {
        assert!(
            desk.run("check dancing in -", output).exits(1).out.contains(complaint),
            "{complaint}"
        );
    }
    desk.write("short", "Case #1: 2\n")
        .run("check dancing in - --answer short", "")
        .refuses(&["short", "case 2"]);
}

#[test]
fn only_a_wrong_answer_is_called_wrong() {
    let desk = Desk::new();
    desk.write("in", example("dancing"));
    for (output, status, totals) in [
        ("Case #1: 2\nCase #2: 3", 1, "WRONG: 1 of 2 cases right, 1 wrong"),
        ("Case #1: 2", 1, "INCOMPLETE: 1 of 2 cases right, 1 unanswered"),
        ("Case #1: 2\nCase #2:", 1, "INCOMPLETE: 1 of 2 cases right, 1 unanswered"),
        ("Case #1: 2\nCase #2: UNKNOWN", 3, "UNKNOWN: 1 of 2 cases right, 1 unknown"),
        (
            "debug\nCase #1: 2\nCase #2: 2",
            1,
            "MALFORMED: 2 of 2 cases right, but some text belongs to no case",
        ),
    ] {
        let report = desk.run("check dancing in -", output).exits(status).out;
        assert_eq!(report.lines().last(), Some(totals));
    }
}

#[test]
fn a_mistyped_model_is_refused_though_nothing_is_solved() {
    let desk = Desk::new();
    desk.write("in", example("dancing")).write("ans", numbered(&["2", "2"]));
    desk.run("check dancing in ans --answer ans --model paper", "").ok();
    desk.run("check dancing in ans --answer ans --model nonsense", "")
        .refuses(&["no model `nonsense`"]);
}
