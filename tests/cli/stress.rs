//! `gen` and `stress`.

use crate::support::*;

/// Dancing in awk. `GUARD` decides whether a surprise can help at all.
const DANCING: &str = r#"NR > 1 {
    high = 0; helped = 0
    for (i = 4; i <= NF; i++) if ($i >= 3 * $3 - 2) high++; else if (GUARD && $i >= 3 * $3 - 4) helped++
    print "Case #" NR - 1 ": " high + (helped < $2 ? helped : $2)
}"#;

fn against(desk: &Desk, command: &str) -> Ran {
    desk.execute(BINARY, &["stress", "dancing", "--timeout", "0.5", "--against", command], "")
}

#[test]
fn gen_is_seeded_and_sized() {
    for problem in problems() {
        let generate = |flags| jamsat(&format!("gen {problem} --cases 20 {flags}"), "").ok();
        assert!(generate("--seed 7").starts_with("20\n"));
        assert_eq!(generate("--seed 7"), generate("--seed 7"));
        assert_ne!(generate("--seed 7"), generate("--seed 8"));
        let (large, small) = (generate("--size large"), generate("--size small"));
        assert_ne!(large, small, "{problem}");
        // A Broken Clock case is three angles at any size.
        assert!(large.len() > small.len() || problem == "broken-clock", "{problem}");
    }
}

#[test]
fn a_right_program_passes() {
    let desk = Desk::new();
    desk.write("a.awk", DANCING.replace("GUARD", "$3 >= 2"));
    assert!(against(&desk, "awk -f a.awk").ok().contains("1000 cases"));
}

#[test]
fn a_planted_bug_is_found_shrunk_and_repeatable() {
    let desk = Desk::new();
    desk.write("it's.awk", DANCING.replace("GUARD", "1")).write("stress-dancing-1.in", "precious");
    let report = against(&desk, r#"awk -f "it's.awk""#).exits(1).out;
    // One dancer scores nothing, and another must be there to take the surprise.
    assert!(
        ["1\n2 1 1 0 2\n", "1\n2 1 1 2 0\n"].contains(&&*desk.read("stress-dancing-1-2.in")),
        "{report}"
    );
    assert_eq!(desk.read("stress-dancing-1.in"), "precious");
    assert!(report.contains("Expected:\n    Case #1: 1\nFound:\n    Case #1: 2\n"), "{report}");
    let repeat = report.lines().skip_while(|line| *line != "To repeat it:").nth(1).unwrap();
    assert!(desk.execute("sh", &["-c", repeat], "").exits(1).out.contains("expected `1`"));
}

#[test]
fn an_input_for_standard_output_is_shown_once_and_not_called_saved() {
    let report = jamsat("stress dancing --cases 1 --against true -o -", "").exits(1).out;
    assert!(report.starts_with("WRONG"), "{report}");
    assert!(report.contains("for you to save as stress-dancing-1.in:"), "{report}");
    assert!(report.contains("true < stress-dancing-1.in |"), "{report}");
}

#[test]
fn flags_for_the_encodings_draw_a_warning_with_a_program() {
    let ran = jamsat("stress dancing --cases 1 --against true --backend cnf", "").exits(1);
    assert!(ran.err.contains("no effect with --against"), "{ran:?}");
}

#[test]
fn a_bug_that_needs_two_cases_keeps_both() {
    let desk = Desk::new();
    desk.write("a.awk", DANCING.replace("GUARD", "$3 >= 2").replace("high = 0; ", ""));
    against(&desk, "awk -f a.awk").exits(1);
    assert_eq!(desk.read("stress-dancing-1.in"), "2\n1 0 0 0\n1 0 0 0\n");
}

#[test]
fn crashes_hangs_and_nonsense_are_failures() {
    let faults = [
        ("echo oops >&2; exit 9", "oops"),
        ("sleep 600", "still running"),
        ("echo hello", "`hello`"),
        ("yes", "the program"),
    ];
    for (command, complaint) in faults {
        let desk = Desk::new();
        assert!(against(&desk, command).exits(1).out.contains(complaint), "{command}");
        assert_eq!(desk.read("stress-dancing-1.in"), "1\n1 0 0 0\n");
    }
}

#[test]
fn a_crash_shows_the_last_lines_of_standard_error() {
    let noisy = "yes debugging | head -n 30000 >&2; \
        printf 'TypeError: not found\\n    at \\033[31mmain\\n\\nNode.js v20\\n' >&2; read line; exit 1";
    let report = against(&Desk::new(), noisy).exits(1).out;
    let end =
        "    debugging\n    TypeError: not found\n        at \\u{1b}[31mmain\n    Node.js v20\n";
    assert!(report.contains(end) && report.lines().count() < 40, "{report}");
}

#[test]
fn a_command_that_cannot_start_is_bad_usage() {
    for command in ["./absent", "cat | ./absent", "awk -f absent.awk", "sh absent.sh", "echo ("] {
        let desk = Desk::new();
        against(&desk, command).refuses(&[&format!("cannot run `{command}`")]);
        assert_eq!(desk.path().read_dir().unwrap().count(), 0);
    }
    jamsat("stress dancing --against true --model nonsense", "").refuses(&["no model `nonsense`"]);
}

#[test]
fn a_slow_program_is_not_wrong() {
    let desk = Desk::new();
    // Together the last fifteen cases overrun the timeout, which the quick ones gave no warning of.
    let slow = r#"NR == 1 { many = $1 > 8 } NR > 1 && many { system("sleep 0.1") } "#;
    desk.write("a.awk", slow.to_string() + &DANCING.replace("GUARD", "$3 >= 2"));
    let args = ["stress", "dancing", "--cases=30", "--timeout=1", "--against=awk -f a.awk"];
    desk.execute(BINARY, &args, "").ok();
}

#[test]
fn a_hang_is_traced_to_its_case() {
    let desk = Desk::new();
    let hang = r#"NR > 1 && $1 > 1 && $2 == $1 { system("sleep 600") } "#;
    desk.write("a.awk", hang.to_string() + &DANCING.replace("GUARD", "$3 >= 2"));
    let report = against(&desk, "awk -f a.awk").exits(1).out;
    assert!(report.contains("after 0.5 s on one case; if it is only slow, raise --timeout"));
    assert!(desk.read("stress-dancing-1.in").starts_with("1\n2 2 "), "{report}");
}

#[test]
fn a_back_end_that_answers_nothing_is_no_pass() {
    let stress = "stress dancing --model kinds --strategy linear --cases 3 --budget 20";
    let sleepy = Desk::with_clingo("");
    // It does not even give its version.
    sleepy.write("clingo", "#!/bin/sh\n/bin/sleep 600\n");
    let report = sleepy.run(&format!("{stress} --backend lia,asp --timeout 1"), "").exits(3).out;
    assert!(
        report.starts_with("UNKNOWN: asp answered nothing") && !report.contains("lia"),
        "{report}"
    );

    let bare = Desk::without_programs();
    assert!(bare.run(&format!("{stress} --backend lia,asp"), "").exits(3).out.contains("gringo"));
    assert!(bare.run(stress, "").exits(0).err.starts_with("skipped: asp needs"));
}

#[test]
fn a_wrong_encoding_is_found() {
    let desk = Desk::with_clingo(r#"echo '{"Result": "UNSATISFIABLE"}'"#);
    let report =
        desk.run("stress triangle-areas --backend asp --model linear --cases 5", "").exits(1).out;
    assert!(report.contains("IMPOSSIBLE") && report.contains("--backend asp"), "{report}");
    assert_eq!(desk.read("stress-triangle-areas-1.in"), "1\n1 1 1\n");
}

#[test]
fn every_default_agrees_with_its_reference() {
    for problem in problems() {
        let command = format!("'{BINARY}' solve {problem}");
        let args =
            ["stress", &problem, "--cases", "150", "--timeout", "120", "--against", &command];
        Desk::new().execute(BINARY, &args, "").ok();
    }
}

#[test]
fn the_portfolio_need_not_call_a_solver() {
    assert!(jamsat("stress bullseye --backend auto --cases 3", "").ok().starts_with("OK: "));
}
