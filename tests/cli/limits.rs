//! Inputs beyond the contest's limits, and beyond ours.

use crate::support::*;

#[test]
#[ignore = "takes a debug build many minutes: give JAMSAT_BINARY a release"]
fn ten_times_the_contest_is_solved() {
    let desk = Desk::new();
    for problem in problems() {
        desk.run(&format!("gen {problem} --size large --scale 10 --cases 3 -o in"), "").ok();
        let expected = desk.run(&format!("solve {problem} in --backend reference"), "").ok();
        desk.run(&format!("check {problem} in -"), expected).ok();
    }
}

#[test]
fn numbers_at_our_own_limits_are_exact() {
    let solves = |problem: &str, case: &str, answer: &str| {
        for flags in ["", "--backend reference"] {
            judged_right(problem, format!("1\n{case}\n"), numbered(&[answer]), flags);
        }
    };
    solves(
        "triangle-areas",
        "1000000000 1000000000 999999999999999999",
        "0 0 1000000000 1 1 1000000000",
    );
    solves("triangle-areas", "1000000000 1000000000 1000000000000000001", "IMPOSSIBLE");
    solves("star-wars", "2\n0 0 0 1\n1000000000 1000000000 1000000000 1000000000", "2.999999997");
    solves("kiddie-pool", "2 1000000 500\n0.0001 0\n1000000 1000", "5000000000");
    solves("freecell-statistics", &format!("{} 1 1", 10_i128.pow(30)), "Possible");
    solves("tidy-numbers", &format!("{}0", "1".repeat(199)), &"9".repeat(199));
    solves(
        "close-match",
        &format!("1{0} 2{0}", "?".repeat(199)),
        &format!("1{} 2{}", "9".repeat(199), "0".repeat(199)),
    );
}

#[test]
fn a_case_too_large_for_the_plain_model_goes_to_another() {
    let flows = |tail: &str| itertools::join((0..640).map(|i| format!("{i:0997b}{tail}")), " ");
    let input = format!("1\n640 1000\n{}\n{}\n", flows("000"), flows("101"));
    assert_eq!(jamsat("solve charging-chaos", input).ok(), numbered(&["2"]));
}

#[test]
fn a_huge_announced_size_is_refused_at_once() {
    jamsat("solve dancing", "99999999999999\n").refuses(&["from 1 to 1000000"]);
    jamsat("solve star-wars", "1\n4000000000\n").refuses(&["from 1 to 100000"]);
    jamsat("solve mine-layer", "1\n99999 99999\n").refuses(&["from 3 to 499"]);
    jamsat("gen mine-layer --scale 1e9", "").refuses(&["at most 100"]);
}

#[test]
fn an_encoding_too_large_for_memory_is_refused_with_its_size() {
    let input = "2\n1000000000 1000000000 5\n2 2 9\n";
    let flags = "--model linear --int order --no-presolve";
    let ran = jamsat(&format!("solve triangle-areas {flags}"), input).exits(3);
    assert_eq!(ran.out, numbered(&["UNKNOWN", "IMPOSSIBLE"]));
    assert!(ran.err.contains("about 2.0e9 variables"), "{ran:?}");
    let dancers = format!("1\n100 50 5 {}\n", "11 ".repeat(100));
    jamsat("export dancing - --format dimacs --model paper --card direct", dancers)
        .refuses(&["too large", "2.0e29 clauses"]);
    let flows = itertools::join((0..2000).map(|flow| format!("{flow:012b}")), " ");
    let ran =
        jamsat("solve charging-chaos --model direct", format!("1\n2000 12\n{flows}\n{flows}\n"))
            .exits(3);
    assert!(ran.err.contains("48000000 literals"), "{ran:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_case_that_runs_out_of_memory_costs_only_itself() {
    let input = format!("3\n--- 3\n{} 4000\n-+- 2\n", "-".repeat(8000));
    let script = format!("ulimit -d 300000; exec '{BINARY}' solve pancake-flipper -j 1");
    let ran = Desk::new().execute("/bin/sh", &["-c", &script], input).exits(3);
    assert_eq!(ran.out, numbered(&["1", "UNKNOWN", "2"]));
    assert!(ran.err.contains("case 2") && ran.err.contains("out of memory"), "{ran:?}");
}
