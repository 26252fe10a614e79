//! `judge`, on folders as contestants keep them.

use crate::support::*;

fn right_answers() -> String {
    numbered(&["2", "2"])
}

#[test]
fn an_input_is_paired_under_any_usual_name() {
    for (input, answers) in [
        ("A-small.in", "A-small.ans"),
        ("2012/B.large.in", "2012/B.large.out"),
        ("a.in", "a.expected"),
        ("a.in", "a.correct"),
        ("a.in", "a.in.out"),
        ("A.IN", "A.OUT"),
        ("a.in.txt", "a.out.txt"),
        ("input.in", "output.out"),
        ("input.txt", "output.txt"),
        ("Input", "Output"),
        ("inputs/test_set_1/ts1_input.txt", "inputs/test_set_1/ts1_output.txt"),
        ("input/input00.txt", "output/output00.txt"),
    ] {
        let desk = Desk::new();
        desk.write(input, example("dancing")).write(answers, right_answers());
        assert_eq!(
            desk.write("read_input.py", "").run("judge dancing .", "").ok(),
            format!("./{input}: OK: 2 of 2 cases right, by ./{answers}\n")
        );
    }
}

#[test]
fn official_answers_come_before_a_programs_output() {
    let desk = Desk::new();
    desk.write("a.in", example("dancing")).write("a.out", numbered(&["2", "0"]));
    let report = desk.run("judge dancing .", "").exits(1).out;
    assert!(report.starts_with("./a.in: case 2: expected `0`"), "{report}");
    desk.write("a.ans", "\n").write("a.correct", right_answers());
    assert!(desk.run("judge dancing .", "").ok().ends_with("by ./a.correct\n"));
}

#[test]
fn what_cannot_be_judged_is_listed_and_the_rest_is_judged() {
    let desk = Desk::new();
    desk.run("judge dancing .", "").refuses(&["no .in file"]);
    desk.write("a.in", example("dancing"));
    desk.write("b.in", example("dancing")).write("b.out", "");
    desk.write("c.in", example("getting-the-digits")).write("c.out", numbered(&["267", "19"]));
    desk.write("d.in", "").write("d.out", right_answers());
    desk.run("judge dancing .", "").refuses(&["nothing under . could be judged", "a.ans", "c.in"]);

    desk.write("e.in", example("dancing")).write("e.out", right_answers());
    let report = desk.run("judge dancing .", "").ok();
    let openings = [
        "./a.in: skipped: it has no answers, such as ./a.ans",
        "./b.in: skipped: it has no answers: ./b.out is empty",
        "./c.in: skipped: it is not an input for dancing: line 2 (case 1): expected",
        "./d.in: skipped: it is not an input for dancing: line 1: expected the number of cases",
        "./e.in: OK: 2 of 2",
    ];
    for (line, opening) in itertools::zip_eq(report.lines(), openings) {
        assert!(line.starts_with(opening), "{report}");
    }
}

#[test]
fn a_file_that_breaks_after_its_first_case_is_an_error() {
    let desk = Desk::new();
    desk.write("a.in", example("dancing")).write("a.out", right_answers());
    desk.write("b.out", right_answers());
    for (input, complaint) in [
        ("2\n1 0 5 15\n1 0 5 x\n", "b.in: line 3 (case 2)"),
        ("2\n1 0 5 15\n", "ends after 1 of the 2"),
        ("1\n1 0 5 15\n1 0 5 15\n", "expected the end of the file"),
        ("3\n1 0 5 15\n1 0 5 15\n1 0 5 15\n", "b.out: expected an answer to each of 3 cases"),
    ] {
        desk.write("b.in", input).run("judge dancing .", "").refuses(&[complaint]);
    }
}

#[test]
fn a_closed_pipe_does_not_hide_a_wrong_answer_in_an_earlier_file() {
    let desk = Desk::new();
    desk.write("a.in", example("dancing")).write("a.ans", numbered(&["2", "3"]));
    desk.write("b.in", example("dancing")).write("b.ans", right_answers());
    let (_, writer) = std::io::pipe().unwrap();
    let status = desk.command(BINARY).args(["judge", "dancing", "."]).stdout(writer).status();
    assert_eq!(status.unwrap().code(), Some(1));
}
