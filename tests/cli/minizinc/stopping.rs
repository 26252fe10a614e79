//! Time limits and signals, which must leave no process and no file behind.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use super::hard_to_prove;
use crate::support::{BINARY, Desk, numbered};

/// A compiler that describes a model, and then never finishes compiling it.
fn with_endless_compiler() -> Desk {
    let desk = Desk::with_program(
        "minizinc",
        r#"case "$*" in *interface*) echo '{"input": {"n": {"type": "int"}}, "output": {}}'; exit; esac
        echo $$ > started; mv started pid; exec sleep 600"#,
    );
    desk.write("m.mzn", "% input: n").write("a.dzn", "").write("in", "1\n5\n");
    fs::create_dir(desk.path().join("tmp")).unwrap();
    desk
}

fn start(desk: &Desk, args: &str) -> Child {
    let mut command = desk.command(BINARY);
    command.args(args.split(' ')).env("TMPDIR", desk.path().join("tmp"));
    command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap()
}

#[track_caller]
fn eventually(what: &str, holds: impl Fn() -> bool) {
    let waited = (0..3000).any(|_| {
        sleep(Duration::from_millis(10));
        holds()
    });
    assert!(waited, "{what}");
}

#[track_caller]
fn nothing_is_left(desk: &Desk) {
    assert_eq!(fs::read_dir(desk.path().join("tmp")).unwrap().count(), 0);
    let status = format!("/proc/{}/stat", desk.read("pid").trim());
    let ended = || fs::read_to_string(&status).ok().is_none_or(|status| status.contains(") Z"));
    eventually("the compiler ends", ended);
}

#[test]
fn a_timeout_ends_the_compiler() {
    for (args, status, output) in [
        ("solve m.mzn in", 3, numbered(&["UNKNOWN"])),
        ("solve m.mzn a.dzn", 3, "UNKNOWN\n".into()),
        ("compare m.mzn a.dzn", 2, String::new()),
    ] {
        let desk = with_endless_compiler();
        let ended = start(&desk, &format!("{args} --timeout 1.5")).wait_with_output().unwrap();
        assert_eq!((ended.status.code(), ended.stdout), (Some(status), output.into()), "{args}");
        nothing_is_left(&desk);
    }
}

#[test]
fn a_timeout_says_that_the_compiler_was_still_running() {
    let ran = with_endless_compiler().run("solve m.mzn --timeout 1", "3\n1\n2\n3").exits(3);
    assert_eq!(ran.err.matches("MiniZinc was still compiling").count(), 3, "{ran:?}");
}

#[test]
fn statistics_are_printed_after_ctrl_c() {
    let desk = with_endless_compiler();
    let mut command = desk.command(BINARY);
    let child =
        command.args(["solve", "m.mzn", "in", "--stats"]).stderr(Stdio::piped()).spawn().unwrap();
    eventually("the compiler starts", || desk.path().join("pid").exists());
    kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
    let said = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert!(said.contains("summed over 1 case") && said.contains("cut short"), "{said}");
}

#[test]
fn ctrl_c_ends_the_compiler() {
    for args in ["solve m.mzn in", "compare m.mzn a.dzn", "export m.mzn a.dzn --format lp"] {
        let desk = with_endless_compiler();
        let mut child = start(&desk, args);
        eventually("the compiler starts", || desk.path().join("pid").exists());
        kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130), "{args}");
        nothing_is_left(&desk);
    }
}

#[test]
fn a_signal_leaves_the_best_solution_and_no_claim() {
    for (signal, status) in [(Signal::SIGINT, 130), (Signal::SIGTERM, 143), (Signal::SIGHUP, 129)] {
        let desk = Desk::new();
        desk.write("m.fzn", hard_to_prove());
        let mut child = start(&desk, "flatzinc m.fzn");
        let (mut reader, mut output) =
            (BufReader::new(child.stdout.take().unwrap()), String::new());
        reader.read_line(&mut output).unwrap();
        kill(Pid::from_raw(child.id() as i32), signal).unwrap();
        reader.read_to_string(&mut output).unwrap();
        assert!(output.starts_with("total = ") && output.ends_with("----------\n"), "{output}");
        assert_eq!(child.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn a_search_that_is_stopped_gives_its_bound() {
    let desk = Desk::new();
    desk.write("m.fzn", hard_to_prove());
    let mut child = start(&desk, "flatzinc m.fzn -s");
    let (mut reader, mut output) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    reader.read_line(&mut output).unwrap();
    kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
    reader.read_to_string(&mut output).unwrap();
    child.wait().unwrap();
    let figure = |name: &str| -> i32 {
        let start = format!("%%%mzn-stat: {name}=");
        output.lines().find_map(|line| line.strip_prefix(&start)?.parse().ok()).expect(&output)
    };
    assert!((figure("objective") + 1..=400).contains(&figure("objectiveBound")), "{output}");
    assert!(!output.contains("settledBy"), "{output}");
}

#[test]
#[ignore = "needs minizinc"]
fn ctrl_c_prints_the_solutions_that_were_waiting_for_others() {
    // The compiler's wrapper says when the batch is done. The last case searches for a large prime's factors.
    let desk = Desk::with_program(
        "minizinc",
        r#"minizinc "$@"; status=$?
        case "$*" in *--compile*) touch compiled; esac; exit $status"#,
    );
    let model = r#"% input: n
        int: n; var 2..min(n, 2000000000): x; var 2..min(n, 2000000000): y;
        constraint x * y = n; solve minimize x; output ["\(x)"];"#;
    desk.write("m.mzn", model).write("in", "4\n15\n49\n22\n1000000000000000003\n");
    let attempt = |_| {
        _ = fs::remove_file(desk.path().join("compiled"));
        let mut command = desk.command(BINARY);
        command.args(["solve", "m.mzn", "in", "-j1", "--without=divisors"]);
        let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        eventually("the batch is compiled", || desk.path().join("compiled").exists());
        sleep(Duration::from_millis(300));
        kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
        String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
    };
    // A busy machine may need longer than it is given.
    assert!((0..20).map(attempt).any(|printed| printed == numbered(&["3", "7", "2"])));
}
