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
    against(&Desk::new(), "./no-such-program").refuses(&["cannot run `./no-such-program`"]);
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
