//! What a user is told about a model or a case that is at fault.

use crate::support::{Desk, Ran, numbered};

/// The `items` start on line 3, after a parameter `n` and a variable `x`.
fn solve(items: &str, input: &str, flags: &str) -> Ran {
    let desk = Desk::new();
    desk.write("m.mzn", format!("% input: n\nint: n; var 0..9: x; solve maximize x;\n{items}"));
    desk.run(&format!("solve m.mzn {flags}"), input)
}

#[track_caller]
fn says_once(ran: &Ran, parts: &[&str]) {
    for part in parts {
        assert_eq!(ran.err.matches(part).count(), 1, "{part} in {ran:#?}");
    }
}

#[test]
#[ignore = "needs minizinc"]
fn a_warning_is_told_once_and_names_each_case() {
    let ran = solve("constraint x <= 6 div n; output [show(x)];", "5\n1\n0\n2\n0\n-1", "");
    says_once(&ran, &["case 2: warning", "division by zero", "case 4: the same warning as case 2"]);
    assert!(ran.err.contains("m.mzn:3") && !ran.err.contains("case 5"), "{ran:?}");
    assert_eq!(ran.ok(), numbered(&["6", "IMPOSSIBLE", "3", "IMPOSSIBLE", "IMPOSSIBLE"]));
}

#[test]
#[ignore = "needs minizinc"]
fn traces_go_to_standard_error() {
    let items = r#"constraint trace("n=\(n)\n", x <= n) /\ trace_stdout("solve it\n", true);
        output [trace_stdout("printing\n", show(x))];"#;
    let ran = solve(items, "2\n2\n3", "");
    says_once(&ran, &["case 1: n=2", "case 2: n=3", "case 2: solve it", "case 2: printing"]);
    assert_eq!(ran.ok(), numbered(&["2", "3"]));
}

#[test]
#[ignore = "needs minizinc"]
fn an_error_ends_only_its_case_and_names_the_model() {
    for (items, bad, parts) in [
        ("constraint x <= n * n div n; output [show(x)];", "4000000000", ["overflow", "m.mzn:3"]),
        (
            "var 0..n: y; constraint y * y * y >= 0 /\\ x <= n; output [show(x)];",
            "4000000",
            ["overflow", "`var int`"],
        ),
        ("1..5: m = n; constraint x <= m; output [show(x)];", "6", ["out of range", "m.mzn:3"]),
        (
            "constraint x <= n; output [show([1, 2, 3][fix(x)])];",
            "9",
            ["bounds", "m.mzn, in the output"],
        ),
    ] {
        let ran = solve(items, &format!("3\n1\n{bad}\n3"), "").exits(3);
        assert_eq!(ran.out, numbered(&["1", "UNKNOWN", "3"]));
        assert!(parts.iter().all(|part| ran.err.contains(part)), "{ran:?}");
        assert!(
            ran.err.starts_with("case 2: at line 3") && !ran.err.contains("/dev/fd"),
            "{ran:?}"
        );
    }
}

#[test]
#[ignore = "needs minizinc"]
fn one_case_can_be_solved_alone() {
    let items = "constraint x <= n; output [show(x)];";
    assert_eq!(solve(items, "3\n4\n5\n6", "--case 2").ok(), "Case #2: 5\n");
    solve(items, "1\n4", "--case 2").refuses(&["there is no case 2"]);
}

#[test]
#[ignore = "needs minizinc"]
fn a_wide_integer_in_json_is_warned_of() {
    let desk = Desk::new();
    desk.write("m.mzn", "int: n; string: s; output [s];");
    desk.write("wide.json", r#"{"n": -4000000000, "s": "a"}"#);
    desk.write("fine.json", r#"{"n": 2147483647, "s": "\" 4000000000 "}"#);
    says_once(&desk.run("solve m.mzn wide.json", ""), &["wide.json to 32 bits", "-4000000000"]);
    assert_eq!(desk.run("solve m.mzn fine.json", "").exits(0).err, "");
}
