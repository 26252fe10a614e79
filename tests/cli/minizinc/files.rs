//! The usual commands, with a file for PROBLEM.

use crate::support::{Desk, text};

const FLAT: &str = "var 0..9: x :: output_var; var 0..9: y;
    constraint int_lin_eq([3, 5], [x, y], 23); solve maximize x;";

/// Any two different numbers will do, so encodings need not agree on them.
const MODEL: &str = "% input: comes from the data file
    int: n; int: gap; var 1..n: x; var 1..n: y; var 1..n: spare;
    constraint x + gap <= y; solve maximize x; output [\"x is \\(x)\\n\"];";

fn with_model() -> Desk {
    let desk = Desk::new();
    desk.write("m.mzn", MODEL).write("n.dzn", "n = 9;").write("gap.json", r#"{"gap": 2}"#);
    desk.write("a.dzn", "n = 5; gap = 1;").write("b.json", r#"{"n": 2, "gap": 4}"#);
    desk
}

#[test]
fn flatzinc_is_solved_exported_and_compared_with_no_other_program() {
    let desk = Desk::without_programs();
    desk.write("m.fzn", FLAT).write("none.fzn", "constraint bool_eq(true, false); solve satisfy;");
    assert_eq!(desk.run("solve m.fzn", "").ok(), "x = 6;\n");
    assert_eq!(desk.run("solve none.fzn", "").ok(), "=====UNSATISFIABLE=====\n");
    assert!(desk.run("export m.fzn --format smt2", "").ok().contains("(declare-const x Int)"));
    let rows = desk.run("compare m.fzn --json --backend lia,cnf", "").exits(0).json();
    assert!(rows.len() > 2 && rows.iter().all(|row| row["solved"] == 1 && row["wrong"] == 0));
    assert_eq!(text(&rows[0]["problem"]), "m.fzn");
}

#[test]
fn a_misused_or_damaged_file_is_an_error() {
    let desk = Desk::without_programs();
    desk.write("m.fzn", FLAT)
        .write("bad.fzn", "\nvar 1..: x;")
        .write("m.mzn", MODEL)
        .write("a.dzn", "");
    for command in ["solve", "compare", "export --format lp"] {
        desk.run(&format!("{command} bad.fzn"), "").refuses(&["bad.fzn: line 2"]);
        desk.run(&format!("{command} absent.fzn"), "").refuses(&["cannot read absent.fzn"]);
        desk.run(&format!("{command} m.fzn a.dzn"), "").refuses(&["takes no data"]);
        desk.run(&format!("{command} m.mzn b.dzn"), "").refuses(&["cannot read b.dzn"]);
        desk.run(&format!("{command} m.mzn a.dzn"), "").refuses(&["apt install minizinc"]);
    }
    desk.run("judge m.fzn .", "").refuses(&["% input:"]);
    desk.run("solve dancing a b", "").refuses(&["unexpected `b`"]);
    for target in ["m.mzn", "a.dzn"] {
        desk.run(&format!("solve m.mzn a.dzn -o {target}"), "").refuses(&["it is the input"]);
    }
}

#[test]
#[ignore = "needs minizinc"]
fn data_files_together_are_one_case_to_solve() {
    let desk = with_model();
    assert_eq!(desk.run("solve m.mzn n.dzn gap.json", "").ok(), "x is 7\n");
    assert_eq!(desk.run("solve m.mzn b.json", "").ok(), "=====UNSATISFIABLE=====\n");
    assert!(desk.run("export m.mzn a.dzn --format dimacs", "").ok().contains("p cnf"));
}

#[test]
#[ignore = "needs minizinc"]
fn each_data_file_is_a_case_to_compare_and_is_compiled_once() {
    let script = "echo >> calls; PATH=/usr/local/bin:$PATH exec minizinc \"$@\"";
    let desk = Desk::with_program("minizinc", script);
    desk.write("m.mzn", MODEL).write("a.dzn", "n = 5; gap = 1;").write("b.dzn", "n = 2; gap = 4;");
    let rows = desk.run("compare m.mzn a.dzn b.dzn --json --backend lia,cnf", "").exits(0).json();
    assert!(rows.len() > 2 && rows.iter().all(|row| row["solved"] == 2 && row["wrong"] == 0));
    assert_eq!(desk.read("calls"), "\n\n");
}

#[test]
#[ignore = "needs minizinc"]
fn a_models_errors_come_with_their_line() {
    let desk = with_model();
    desk.write("typo.mzn", "var 1..3: x;\n\nconstraint x > z;").write("bad.dzn", "n = 1;\ngap = ;");
    desk.write("wave.mzn", "var 0.0..1.0: x; constraint sin(x) = 0.5;");
    for command in ["solve", "compare", "export --format lp"] {
        desk.run(&format!("{command} typo.mzn"), "").refuses(&["typo.mzn:3", "`z'"]);
        desk.run(&format!("{command} m.mzn bad.dzn"), "").refuses(&["bad.dzn:2"]);
        desk.run(&format!("{command} m.mzn n.dzn"), "").refuses(&["gap"]);
        desk.run(&format!("{command} wave.mzn"), "").refuses(&["`float_sin` is not supported"]);
    }
}

#[test]
#[ignore = "needs minizinc"]
fn an_enum_is_printed_by_its_names_in_every_way() {
    let (desk, start) = (Desk::new(), "var Colour: x; constraint x = Green;");
    desk.write("colours.mzn", "enum Colour = {Red, Green};");
    for (items, expected) in [
        (r#"output ["\(x)", format(x)];"#, "GreenGreen"),
        ("output [show2d([| x, Red |])];", "[|Green,Red|]"),
        ("output [show3d(array3d(1..1, 1..1, 1..1, [x]))];", "[||Green||]"),
        (r#"string: s :: output_only = show(x); output [s];"#, "Green"),
    ] {
        for colours in ["enum Colour = {Red, Green};", r#"include "colours.mzn";"#] {
            for goal in ["", "solve maximize x;"] {
                desk.write("m.mzn", format!("{colours} {start} {goal} {items}"));
                let printed = desk.run("solve m.mzn", "").ok().replace(char::is_whitespace, "");
                assert_eq!(printed, expected, "{colours} {goal} {items}");
            }
        }
    }
}

#[test]
#[ignore = "needs minizinc"]
fn chosen_floats_and_whole_powers_may_be_multiplied() {
    let (desk, flags) = (Desk::new(), "array[1..3] of var bool: t; constraint sum(t) = 2;");
    for (objective, least) in [
        ("product(i in 1..3)(if t[i] then i / 10 else 1.0 endif)", "0.02"),
        (
            "product(i in 1..2)(if t[i] then 0.5 elseif t[3] then 0.25 * t[1] + 1 else 0.1 endif)",
            "0.25",
        ),
        ("pow(0.5 + t[1] + t[2], 2.0) + pow(0.5 + t[3], 3.0) + pow(1.5 * t[1], 0.0)", "6.625"),
    ] {
        let rest = r#"solve minimize o; output ["\(o)"];"#;
        desk.write("m.mzn", format!("{flags} var float: o = {objective}; {rest}"));
        assert_eq!(desk.run("solve m.mzn", "").ok().trim(), least, "{objective}");
    }
    desk.write("m.mzn", format!("{flags} constraint pow(0.5, 1.0 * t[1]) < 1;"));
    desk.run("solve m.mzn", "").refuses(&["m.mzn:1", "`float_pow` is supported only"]);
}
