//! Malformed inputs, and cases that break a guarantee.

use crate::support::*;

#[test]
fn each_fault_is_placed_and_explained() {
    let faults: [(&str, &str, &[&str]); 19] = [
        ("dancing", "", &["line 1", "the number of cases", "nothing to read"]),
        ("dancing", "3\n1 0 5 9\n", &["line 2", "1 of the 3 cases"]),
        ("dancing", "1\n1 0 5 9\n\n1 0 5 7\n", &["line 4", "the end of the file", "1 0 5 7"]),
        ("dancing", "1\n3 0 5 9 9", &["line 2 (case 1)", "a dancer's total", "ends here"]),
        ("dancing", "2\n2 0 5 9\n1 0 5 9\n", &["line 2", "the line ends"]),
        ("dancing", "2\n1 0 5 9 8\n1 0 5 9\n", &["line 2", "the end of the line", "`8`"]),
        ("dancing", "1\r\n1 0 five 9\r\n", &["line 2", "the high score p", "`five`"]),
        ("dancing", "Case #1: 3\n", &["line 1", "looks like an output file"]),
        ("dancing", "1\n\u{1b}[2J\n", &["`\\u{1b}[2J`"]),
        ("star-wars", "1\n3 3\n0 0 0\n0 0 0\n0 0 0\n", &["line 2", "valid input for mine-layer"]),
        ("star-wars", "1\n1\n1 2 3 0\n", &["line 3", "power", "`0`"]),
        ("mine-layer", "1\n4 3\n", &["line 2", "odd", "`4`"]),
        (
            "triangle-areas",
            "1\n1 1 999999999999999999999999999999999999999999\n",
            &["line 2", "twice the area"],
        ),
        ("milkshakes", "1\n2\n1\n2 1 1 2 1\n", &["line 4", "at most one malted"]),
        ("football-team", "1\n2\n5 1\n5 2\n", &["line 4", "no other player"]),
        ("charging-chaos", "1\n2 2\n01 01\n00 11\n", &["line 3", "unlike the others"]),
        ("kiddie-pool", "1\n1 1.00001 5\n1 5\n", &["line 2", "at most 4 decimals"]),
        ("close-match", "1\n1? 2\n", &["line 2", "the second score"]),
        ("broken-clock", "1\n5 -4 6\n", &["line 2", "the angle B"]),
    ];
    let desk = Desk::new();
    for (problem, input, parts) in faults {
        let ran =
            desk.write("bad.in", input).run(&format!("solve {problem} bad.in"), "").refuses(parts);
        assert!(ran.err.starts_with("error: bad.in: ") && ran.out.is_empty(), "{ran:?}");
    }
}

fn conflict(command: &str, input: &str) -> Vec<String> {
    let ran = jamsat(command, input).refuses(&["line 2 (case 1)", "minimal set"]);
    assert_eq!(ran.out, "");
    ran.err.lines().skip(1).map(|line| line.trim().into()).collect()
}

#[test]
fn too_many_surprises_name_the_totals_that_allow_none() {
    for command in [
        "solve dancing",
        "solve dancing --backend reference",
        "solve dancing --model paper --backend cnf",
        "compare dancing -",
        "show dancing -",
    ] {
        let facts = conflict(command, "1\n4 3 5 15 30 12 1\n");
        assert_eq!(
            facts,
            [
                "dancer 2 has the total 30",
                "dancer 4 has the total 1",
                "the number of surprises is 3"
            ]
        );
    }
}

#[test]
fn clues_with_no_layout_are_cut_down_to_those_in_conflict() {
    let facts = conflict("solve mine-layer", "1\n3 5\n1 1 0 0 5\n1 1 0 0 0\n0 0 0 0 0\n");
    assert_eq!(facts, ["the clue 5 at row 1, column 5"]);
    // The corner's mine also lies in each of three other blocks, and any one of them will do.
    let facts = conflict("solve mine-layer", "1\n3 3\n1 0 0\n0 0 0\n0 0 0\n");
    assert!(facts.len() == 2 && facts[0] == "the clue 1 at row 1, column 1", "{facts:?}");
}

#[test]
fn the_other_guarantees_are_explained_too() {
    assert!(
        conflict("solve getting-the-digits", "1\nZZZ\n").contains(&"the count of Z is 3".into())
    );
    assert_eq!(conflict("solve broken-clock", "1\n0 0 1\n").len(), 3);
}
