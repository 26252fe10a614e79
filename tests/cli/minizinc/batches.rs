//! Many cases in one run of MiniZinc must come out as they do one at a time.

use std::{env, fs};

use itertools::Itertools;

use crate::support::{Desk, numbered};

/// Solves a case for each of the `values` of `n`, with and without batches. Requires the `expected`
/// answers and the same messages from both, and returns what `--stats` says of the batches.
#[track_caller]
fn batched(items: &str, values: &str, expected: &str) -> String {
    let desk = Desk::new();
    desk.write("m.mzn", format!("% input: n\n% impossible: no\nint: n;\n{items}"));
    desk.write("own.mzn", "var 0..9: x;");
    let input = format!("{}\n{}", values.split(' ').count(), values.replace(' ', "\n"));
    let alone = desk.run("solve m.mzn --no-batch", &input);
    let together = desk.run("solve m.mzn --stats", &input);
    assert_eq!(alone.out, numbered(&expected.split(' ').collect_vec()), "{alone:#?}");
    let (messages, stats) = together.err.rsplit_once("m.mzn --model").unwrap();
    assert_eq!((&together.out, messages, together.status), (&alone.out, &*alone.err, alone.status));
    let line = stats.lines().find_map(|line| line.trim().strip_prefix("batched"));
    line.unwrap_or_default().trim().into()
}

/// Each start of MiniZinc adds a line with its arguments to the file `calls`.
fn counting_starts() -> Desk {
    let path = env::var("PATH").unwrap();
    let script = format!("echo \"$@\" >> calls; PATH='{path}' exec minizinc \"$@\"");
    Desk::with_program("minizinc", &script)
}

#[test]
#[ignore = "needs minizinc"]
fn a_case_that_only_propagation_refutes_spoils_no_batch() {
    let desk = counting_starts();
    let model = "% input: n\nint: n; array[1..3] of var bool: b;
        constraint forall(i in 1..3)(b[i] -> i <= n); constraint sum(b) >= 2; output [\"yes\"];";
    desk.write("m.mzn", model);
    let ran = desk.run("solve m.mzn -j 1", "4\n2\n1\n3\n1");
    assert_eq!(ran.ok(), numbered(&["yes", "IMPOSSIBLE", "yes", "IMPOSSIBLE"]));
    assert_eq!(desk.read("calls").matches("--compile").count(), 1);
}

#[test]
#[ignore = "needs minizinc"]
fn a_hundred_cases_take_a_few_starts() {
    let desk = counting_starts();
    desk.write(
        "m.mzn",
        "% input: n\nint: n; var 0..49: x; constraint x >= n; solve minimize x; output [show(x)];",
    );
    let answers = (0..100).map(|n| if n < 50 { n.to_string() } else { "IMPOSSIBLE".into() });
    let ran = desk.run("solve m.mzn -j 1", format!("100\n{}", (0..100).join("\n")));
    assert_eq!(ran.ok(), numbered(&answers.collect_vec().iter().map(|it| &**it).collect_vec()));
    assert!(desk.read("calls").lines().count() <= 15);
    let files = fs::read_dir(desk.path()).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(files.sorted().collect_vec(), ["calls", "m.mzn", "minizinc"]);
}

#[test]
#[ignore = "needs minizinc"]
fn a_race_of_forty_cases_takes_a_few_starts() {
    let desk = counting_starts();
    desk.write(
        "m.mzn",
        "% input: n\nint: n; var 0..49: x; constraint x >= n; solve minimize x; output [show(x)];",
    );
    let input = format!("40\n{}", (15..55).join("\n"));
    let rows = desk.run("compare m.mzn -j 1 --backend lia,lcg --no-presolve --json", input).ok();
    for row in rows.lines() {
        let row: serde_json::Value = serde_json::from_str(row).unwrap();
        assert_eq!((&row["solved"], &row["wrong"]), (&40.into(), &0.into()), "{row}");
    }
    assert!(rows.lines().count() > 1 && desk.read("calls").lines().count() <= 15);

    desk.write("calls", "");
    desk.run("compare m.mzn --backend lcg --no-presolve --no-batch", "4\n1\n2\n3\n4").ok();
    assert_eq!(desk.read("calls").matches("--compile").count(), 4);
}

#[test]
#[ignore = "needs minizinc"]
fn answers_that_differ_from_the_key_are_judged_in_a_few_starts() {
    let desk = counting_starts();
    desk.write(
        "m.mzn",
        "% input: n\n% answer: x[2]\nint: n; array[1..2] of var 0..99: x; constraint sum(x) >= n;
        constraint symmetry_breaking_constraint(x[1] <= x[2]);
        solve minimize sum(x); output [\"\\(x[1]) \\(x[2])\"];",
    );
    let output = |answer: &dyn Fn(i32) -> String| {
        (1..=40).map(|n| format!("Case #{n}: {}\n", answer(n))).join("")
    };
    desk.write("in", format!("40\n{}", (1..=40).join("\n")));
    desk.write("key", output(&|n| format!("0 {n}"))).write("right", output(&|n| format!("{n} 0")));
    assert_eq!(
        desk.run("check m.mzn in right --answer key", "").ok(),
        "OK: 40 of 40 cases right\n"
    );
    assert!(desk.read("calls").lines().count() <= 10);

    let faulty = |n| match n {
        3 => "1 1".into(),
        5 => "3 3".into(),
        7 => "107 -100".into(),
        9 => "9".into(),
        11..20 => format!("{n} 0"),
        _ => format!("0 {n}"),
    };
    desk.write("wrong", output(&faulty));
    let together = desk.run("check m.mzn in wrong --answer key", "");
    let alone = desk.run("check m.mzn in wrong --answer key --no-batch", "");
    assert!(together.out.ends_with("WRONG: 36 of 40 cases right, 4 wrong\n"), "{together:#?}");
    assert_eq!((together.out, together.err), (alone.out, alone.err));
}

#[test]
#[ignore = "needs minizinc"]
fn usual_models_are_batched() {
    for (items, expected) in [
        // Functions with variables of their own, a label, comments, and two outputs.
        (
            "function var int: some(int: top) = let { var 0..top: v } in v; % up to top
            var int: x = some(5); constraint :: \"cap\" x <= n /* or less */;
            solve :: int_search([x], input_order, indomain_max) maximize x;
            output [\"n\"]; output [\"=\\(x)%\"]",
            "n=1% n=2% n=2% n=5%",
        ),
        // Members of an enum, within a string.
        (
            "enum Parity = {Even, Odd}; array[1..1] of var Parity: p;
            constraint :: \"of \\(n)\" p[1] = to_enum(Parity, n mod 2 + 1); output [\"\\(p[1])=\\(p)\"];",
            "Odd=[Odd] Even=[Even] Even=[Even] Odd=[Odd]",
        ),
        // MiniZinc cannot read back the printers that it writes for these three.
        (
            "var set of 1..9: s; var int: total = sum(i in s)(i); constraint card(s) = n;
            solve maximize total; output [show(total)];",
            "9 17 17 42",
        ),
        (
            "enum E = {A}; array[1..1] of var E: row; array[1..1, 1..1] of var E: grid;
            output [show(row), show(grid)];",
            "[A][A] [A][A] [A][A] [A][A]",
        ),
        (
            "var 1..9: i; constraint i = n; var int: v = [5, 6][i] default 0;
            output [\"default(\\(v))\"];",
            "default(5) default(6) default(6) default(0)",
        ),
        // An enum, a set variable, and a name that is also a function's.
        (
            "enum Parity = {Even, Odd}; var set of 1..9: s; int: card = n;
            constraint card(s) = card; output [show(to_enum(Parity, fix(card(s)) mod 2 + 1))];",
            "Odd Even Even Odd",
        ),
        (
            "var 0.0..9.0: x; constraint 2 * x >= n; solve minimize x; output [show(x)];",
            "0.5 1.0 1.0 3.5",
        ),
        (
            "array[1..2] of var opt 1..9: x; constraint absent(x[1]) /\\ occurs(x[2]) /\\ deopt(x[2]) = n;
            output [show(x[1]), show(x[2])];",
            "<>1 <>2 <>2 <>7",
        ),
        // Arrays that nothing prints, and a sum that MiniZinc builds in two steps.
        (
            "array[1..2, 1..2] of var bool: b; array[1..2] of var 0.0..1.0: f; constraint f[1] < f[2];
            var int: cost = sum(i in 1..2)(if b[1, i] then n else 3 endif) + 9 * (b[1, 1] != b[2, 2]);
            solve minimize cost; output [show(cost)];",
            "2 4 4 6",
        ),
        // The objective by MiniZinc's name for it.
        ("var n..9: x; solve minimize 2 * x; output [show(_objective)];", "2 4 4 14"),
        // A function that differs from the library's in how many arguments it takes.
        (
            "function int: row(int: cell) = cell div 2; output [show(row(n) + row([|5|], 1)[1])];",
            "5 6 6 8",
        ),
        // Global constraints as functions: of variables, of a generator, and in the output.
        (
            "include \"globals.mzn\"; array[1..2] of var 1..9: x; constraint sort(x)[1] >= n;
            constraint arg_max(i in 1..2)(x[i]) = 2; solve minimize sum(x);
            output [show(sort([fix(x[2]), 5])[2])];",
            "5 5 5 8",
        ),
        (
            "include \"globals.mzn\"; enum E = {A, B}; array[E] of var 1..2: x; var E: e = arg_max(x);
            constraint x[A] = 1 /\\ x[B] <= n; solve maximize x[B]; output [show(e)];",
            "A B B B",
        ),
        // No solution: found by the compiler, by presolve, and by the search.
        ("var 0..1: x; constraint x >= n; output [show(x)];", "1 no no no"),
        (
            "var 0..9: x; var 0..9: y; constraint x + y = n; constraint x = y; constraint x = 1; output [show(y)];",
            "no 1 1 no",
        ),
        (
            "array[1..3] of var 1..n: x; constraint forall(i, j in 1..3 where i < j)(x[i] != x[j]); output [\"yes\"];",
            "no no no yes",
        ),
    ] {
        assert_eq!(batched(items, "1 2 2 7", expected), "4 cases", "{items}");
    }
}

#[test]
#[ignore = "needs minizinc"]
fn cases_with_equal_constants_do_not_share_a_constraint() {
    for constraint in [
        "circuit(if n = 1 then [2, 3, 4, 1] else [2, 1, 4, 3] endif)",
        "let { var 1..3: a; var 1..3: b } in a * b = 4 + 3 * (n - 1)",
        "x = 1 \\/ all_different([1, 3 - n])",
    ] {
        let items = format!(
            "include \"circuit.mzn\"; include \"all_different.mzn\";
            var 0..1: x; constraint {constraint}; constraint x = 0; output [\"yes\"];"
        );
        batched(&items, "2 1 2 1 2", "no yes no yes no");
    }
}

#[test]
#[ignore = "needs minizinc"]
fn cases_with_equal_constants_do_not_share_a_result() {
    let start = "include \"globals.mzn\"; array[1..2] of var 1..3: f; constraint f[1] = 2;
        var 0..9: y; solve maximize y; output [show(y)];";
    for four in [
        "[3, 4, 9][f[1]]",
        "pow(f[1], f[1])",
        "2 * sort([2, nvalue([f[1], f[1], 1])])[1]",
        "[3, 4, 9][f[1]] * [2, 1, 0][f[1]]",
        "element(f[1], [3, 4, 9])",
        "sort([[3, 4, 9][f[1]], 7])[1]",
        "if [true, false, true][f[1]] then 9 else 4 endif",
    ] {
        let items =
            format!("{start} constraint n = 1 -> {four} >= 5; constraint n = 2 -> y <= {four};");
        batched(&items, "1 2 3", "no 4 9");
    }
    let never = "all_different([1, 1, 2])";
    let items = format!("{start} constraint if n = 2 then {never} else y = 9 <-> {never} endif;");
    batched(&items, "1 2 3", "8 no 8");
}

#[test]
#[ignore = "needs minizinc"]
fn a_fixed_float_keeps_its_definition() {
    let items = "array[0..3] of var 0.0..99.0: t; constraint t[0] = n + 0.0736;
        constraint forall(i in 1..3)(t[i] = max(0.860482 * t[i - 1] + 2.18764224, 0.0));
        constraint forall(i in 1..3)(t[i] = abs(0.860482 * t[i - 1] + 2.18764224));
        output [show_float(0, 4, t[3])];";
    batched(items, "74 9 21", "52.8841 11.4709 19.1164");
}

#[test]
#[ignore = "needs minizinc"]
fn an_optional_variable_that_must_occur_prints_its_value() {
    let items = r#"array[1..2] of var opt 0..9: start;
        constraint occurs(start[1]) /\ absent(start[2]);
        constraint deopt(start[1]) = 2 * n;
        output ["\(start[1]),\(start[2])"];"#;
    assert_eq!(batched(items, "1 2 5 3 4", "2,<> 4,<> no 6,<> 8,<>"), "5 cases");
    let defined = "var opt 0..9: x; var int: top = max([x]); constraint top = n; output [show(x)];";
    assert_eq!(batched(defined, "1 2 3", "1 2 3"), "3 cases");

    let desk = Desk::new();
    let model =
        "var 1..1: a; var opt 0..3: x; var 3..3: b; constraint occurs(x); constraint deopt(x) = 2;";
    assert_eq!(desk.write("m.mzn", model).run("solve m.mzn", "").ok(), "a = 1;\nx = 2;\nb = 3;\n");
}

#[test]
#[ignore = "needs minizinc"]
fn printed_expressions_keep_their_brackets() {
    let items = r#"var n..n + 1: x; var set of 1..3: A; constraint card(A) = 3; solve minimize x;
        output ["\((-x)^2),\((-1)^(x + 1)),\(card(A union (A intersect {x})))"];"#;
    assert_eq!(batched(items, "1 2 3", "1,1,3 4,-1,3 9,1,3"), "3 cases");
}

#[test]
#[ignore = "needs minizinc"]
fn the_strings_of_a_model_stay_as_they_are() {
    let items = "var n..n: x; output [\"\u{2212}\\(x)\u{a0}m\"];";
    let answers = [1, 2, 3].map(|n| format!("\u{2212}{n}\u{a0}m"));
    assert_eq!(batched(items, "1 2 3", &answers.join(" ")), "3 cases");

    let desk = Desk::new();
    desk.write("m.mzn", format!("%\u{a0}input: n\nint: n; {items}")).write("in", "1\n1");
    desk.run("check m.mzn in -", numbered(&[&answers[0]])).ok();
}

#[test]
#[ignore = "needs minizinc"]
fn a_model_may_be_saved_in_any_usual_way() {
    let model = "% input: n\nint: n; var n..n: x;\noutput [show(1 - x)];";
    let utf16 = format!("\u{feff}{model}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let pasted = model.replace(' ', "\u{a0}").replace('-', "\u{2212}");
    let texts = [format!("\u{feff}{model}"), model.replace('\n', "\r"), pasted];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        let desk = Desk::new();
        desk.write("m.mzn", bytes);
        for flags in ["", "--no-batch"] {
            let ran = desk.run(&format!("solve m.mzn {flags}"), "3\n1\n2\n3");
            assert_eq!(ran.ok(), numbered(&["0", "-1", "-2"]));
        }
    }
    let desk = Desk::new();
    desk.write("m.mzn", "\u{feff}% input: n\nint: n = missing;");
    desk.run("solve m.mzn", "1\n1").refuses(&["m.mzn:2.", "missing"]);
}

#[test]
#[ignore = "needs minizinc"]
fn a_model_that_looks_at_domains_sees_them_narrowed() {
    let items = "var 0..5: x; constraint n != 3; constraint x <= n; constraint ub(x) <= n;
        solve maximize x; output [show(x)];";
    batched(items, "1 3 2", "1 no 2");
}

#[test]
#[ignore = "needs minizinc"]
fn a_case_that_sorts_fixed_variables_is_compiled_alone() {
    let items = "include \"globals.mzn\"; array[1..2] of var 1..2: x;
        constraint n < 3 -> x[1] = 2; constraint n < 3 -> x[2] = 1;
        constraint n = 2 -> sort(x)[1] = 2; var 1..2: least; constraint least <= sort(x)[1];
        solve maximize least; output [show(least)];";
    // With MiniZinc 2.10, the screening settles the case with no solution.
    assert!(["3 cases", "4 cases"].contains(&&*batched(items, "2 1 3 4 1 5", "no 1 2 2 1 2")));
}

#[test]
#[ignore = "needs minizinc"]
fn a_batch_that_runs_out_of_time_is_tried_again_in_parts() {
    let path = env::var("PATH").unwrap();
    let script = format!(
        "export PATH='{path}'; case \"$*\" in *--compile*) mkdir stalled 2>&- && exec sleep 60;; esac
        exec minizinc \"$@\""
    );
    let desk = Desk::with_program("minizinc", &script);
    desk.write("m.mzn", "% input: n\nint: n; output [show(n)];");
    let ran = desk.run("solve m.mzn -j 1 --timeout 3 --stats", format!("60\n{}", "7\n".repeat(60)));
    assert_eq!(ran.out, numbered(&["7"; 60]));
    assert!(ran.err.contains("batched  60 cases"), "{ran:#?}");
}

#[test]
#[ignore = "needs minizinc"]
fn a_case_with_no_solution_changes_nothing_for_the_others() {
    // MiniZinc compiles this to false, with a warning, wherever it need not hold.
    let rises = "forall(i in 1..2)((i > 1 -> x[i] = x[i - 1] + 2 * up[i] - 1) /\\ (i = 1 -> x[i] = 2 * up[i] - 1))";
    for constraint in [
        &format!("constraint {rises};"),
        // No flag can be put inside these two.
        &format!("predicate rises() = {rises}; constraint rises();"),
        "constraint regular(x, 3, 2, [|2, 0|0, 3|0, 0|], 1, {3});",
    ] {
        let items = format!(
            "include \"regular.mzn\"; array[1..2] of var 1..2: x; array[1..2] of var bool: up;
            constraint n < 3; {constraint} output [show(x[2])];"
        );
        let count = batched(&items, "1 3 1 4 1", "2 no 2 no 2");
        assert_eq!(count, "5 cases", "{constraint}");
    }
}

#[test]
#[ignore = "needs minizinc"]
fn each_case_gets_a_warning_that_others_have_too() {
    let items = "var bool: b; array[1..2] of var 1..2: x; constraint b \\/ x[n] = x[1] + 1;
        solve minimize b; output [show(b)];";
    batched(items, "2 3 2 3 3 2", "false true false true true false");
}

#[test]
#[ignore = "needs minizinc"]
fn equal_cases_do_not_print_each_others_variables() {
    let items = "include \"table.mzn\"; var bool: b;
        constraint b <-> table([n, 1], [|1, 1|3, 1|]); output [show(b)];";
    batched(items, "2 2 1 1", "false false true true");
}

#[test]
#[ignore = "needs minizinc"]
fn a_case_in_trouble_leaves_the_batch() {
    let start = "var 0..9: x; solve maximize x;";
    for (items, expected) in [
        (
            "constraint x <= n * 4611686018427387904 div 4611686018427387904; output [show(x)];",
            "1 0 UNKNOWN 1",
        ),
        ("constraint x = 0 \\/ x <= 6 div (2 - n); output [show(x)];", "6 3 0 6"),
        ("var n..1: y; constraint x = y; output [show(x)];", "1 1 no 1"),
    ] {
        assert_eq!(batched(&format!("{start}{items}"), "1 0 2 1", expected), "3 cases", "{items}");
    }
    let items = "constraint x <= n; output [show([5, 6][fix(x) + 1])];";
    batched(&format!("{start}{items}"), "1 0 2 1", "6 5 UNKNOWN 6");
    // A printer has no `inverse`.
    let items = "include \"globals.mzn\"; array[1..2] of var 1..2: p; constraint p[1] = n;
        array[1..2] of var int: q = inverse(p); output [show(q[1])];";
    batched(items, "1 2 1", "1 2 1");
    // The first case goes alone, for the warning.
    let items = "constraint x <= sum(n in 1..n)(let { int: n = 2 * n } in n); output [show(x)];";
    assert_eq!(batched(&format!("{start}{items}"), "1 0 2 1", "2 0 6 2"), "3 cases");
}

#[test]
#[ignore = "needs minizinc"]
fn an_unusual_model_is_not_batched() {
    for (items, expected, reason) in [
        ("include \"own.mzn\"; constraint x = n; output [show(x)];", "1 2 3", "include"),
        ("function int: abs(string: s) = n; output [show(abs(-1) + abs(\"\"))];", "2 3 4", "`abs`"),
        ("enum E = anon_enum(n); output [show(card(E))];", "1 2 3", "enum"),
        (
            "enum E = {A, B, C}; var E: e; constraint e = to_enum(E, n); output [format(e)];",
            "A B C",
            "format",
        ),
        ("constraint trace(\"hello\", true); output [show(n)];", "1 2 3", "trace"),
    ] {
        assert!(batched(items, "1 2 3", expected).contains(reason), "{items}");
    }
}

#[test]
#[ignore = "needs minizinc"]
fn a_hierarchy_of_goals_is_optimised_in_order() {
    let items = r#"include "globals.mzn"; include "experimental.mzn";
        array[1..4] of var 1..n: p; var 0.0..9.0: slack;
        constraint all_different(p) /\ p[1] > p[2] /\ p[2] < p[3] /\ 2.0 * slack <= p[4];
        solve :: goal_hierarchy([min_goal(p[1]), int_max_goal(p[3]), min_goal(n), max_goal(slack)]) satisfy;
        output [concat([show(it) | it in p]), ":", show(slack)];"#;
    assert_eq!(batched(items, "4 3 6", "2143:1.5 no 2165:2.5"), "3 cases");
}
