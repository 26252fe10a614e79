//! Timeouts, Ctrl-C, broken solvers and closed pipes.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::support::*;

/// The middle case is a pigeonhole argument, which no solver finishes on the paper's model.
fn one_hopeless_case() -> String {
    format!("3\n1 0 5 15\n3000 1500 5 {}\n1 0 5 3\n", "11 12 ".repeat(1500))
}

/// A desk on which `STALLING` reaches a solver that runs `then`, and never answers.
fn stalling_desk(then: &str) -> Desk {
    let desk = Desk::with_program("stall", &format!("{then}\nsleep 600"));
    desk.write("in", "1\n3 1 5 11 12 11\n");
    desk
}

const STALLING: &str = "solve dancing in --model paper --solver dimacs:stall --no-presolve";

#[test]
fn a_timeout_costs_one_case() {
    for backend in ["lia", "bv", "cnf --card adder"] {
        let command = format!(
            "solve dancing --model paper --backend {backend} --no-presolve --timeout 2 -j 1"
        );
        let ran = jamsat(&command, one_hopeless_case()).exits(3);
        assert_eq!(ran.out, numbered(&["1", "UNKNOWN", "0"]));
        assert!(ran.err.starts_with("case 2: timed out"), "{ran:?}");
    }
}

#[test]
fn a_timeout_reports_the_bounds_and_the_statistics() {
    let ran = stalling_desk("").run(&format!("{STALLING} --timeout 2 --stats"), "").exits(3);
    assert!(
        ran.err.starts_with("case 1: timed out; the objective is at most 3, and no"),
        "{ran:?}"
    );
    for part in ["settled  1 timed out", ", 1 solver calls", "cut short "] {
        assert!(ran.err.contains(part) && !ran.err.contains(" 0 variables"), "{ran:?}");
    }
}

#[test]
fn ctrl_c_names_the_stalled_case_with_its_bounds() {
    let desk = stalling_desk("sleep 1; kill -INT $(cat pid)");
    let script = format!(r#"echo $$ > pid; exec "$0" {STALLING}"#);
    let ran = desk.execute("/bin/sh", &["-c", &script, BINARY], "").exits(130);
    assert!(ran.err.starts_with("interrupted: case 1, after "), "{ran:?}");
    assert!(ran.err.contains(" s: the objective is at most 3"), "{ran:?}");
}

#[test]
fn a_repeated_signal_loses_nothing() {
    // Both arrive while it is stopped, and so before it can act on the first.
    let desk = stalling_desk("for it in STOP INT TERM CONT; do kill -$it $(cat pid); done");
    let script = format!(r#"echo $$ > pid; exec "$0" {STALLING} --stats"#);
    let ran = desk.execute("/bin/sh", &["-c", &script, BINARY], "");
    assert!(ran.err.contains("settled  1 timed out"), "{ran:?}");
}

#[test]
fn the_progress_bar_names_the_stalled_case_with_its_bounds() {
    let terminal = nix::pty::openpty(None, None).unwrap();
    let desk = stalling_desk("");
    let mut child = (desk.command(BINARY).env("TERM", "xterm"))
        .args(STALLING.split(' '))
        .args(["--timeout", "30"])
        .stderr(terminal.slave)
        .spawn()
        .unwrap();
    let frames = BufReader::new(std::fs::File::from(terminal.master)).split(b'\r');
    let shown = (frames.map_while(Result::ok))
        .map(|frame| String::from_utf8_lossy(&frame).into_owned())
        .any(|frame| frame.contains("case 1, after ") && frame.contains("is at most 3"));
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(shown);
}

#[test]
fn a_broken_solver_costs_only_its_cases() {
    let faults = [
        ("echo 'out of cheese' >&2; exit 65", "out of cheese"),
        ("kill -KILL $PPID", "was killed by SIGKILL"),
        (
            r#"echo '{"Result": "SATISFIABLE", "Call": [{"Witnesses": [{"Value": []}]}]}'"#,
            "rejected",
        ),
    ];
    for (script, complaint) in faults {
        // Only the middle case has a 77 in it, and the others have no solution.
        let refute = r#"grep -q 77 || exec echo '{"Result": "UNSATISFIABLE"}'"#;
        let ran = Desk::with_clingo(&format!("{refute}\n{script}"))
            .run(
                "solve triangle-areas --model linear --backend asp --no-presolve -j 1",
                "3\n1 1 2\n9 9 77\n1 1 3\n",
            )
            .exits(3);
        assert_eq!(ran.out, numbered(&["IMPOSSIBLE", "UNKNOWN", "IMPOSSIBLE"]));
        assert!(ran.err.contains(complaint), "{ran:?}");
    }
}

#[test]
fn ctrl_c_keeps_finished_answers_and_leaves_no_process() {
    let desk = Desk::new();
    desk.write("in", one_hopeless_case());
    let mut command = desk.command(BINARY);
    let mut child = command
        .args("solve dancing in --model paper --backend lia --no-presolve -j 1".split(' '))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut first = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut first).unwrap();
    assert_eq!(first, "Case #1: 1\n");
    kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
    // Workers share the pipe, so it closes only when they are all gone.
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    let notes = String::from_utf8_lossy(&output.stderr);
    assert!(notes.lines().all(|line| line.starts_with("interrupted: case 2")), "{notes}");
}

#[test]
fn no_signal_leaves_the_program_under_test_running() {
    for (signal, status) in
        [(Signal::SIGINT, Some(130)), (Signal::SIGTERM, Some(143)), (Signal::SIGKILL, None)]
    {
        if signal == Signal::SIGKILL && !cfg!(target_os = "linux") {
            continue;
        }
        let desk = Desk::new();
        desk.execute("mkfifo", &["alive"], "").ok();
        let against = "(sleep 3600 & sleep 3600) > alive";
        let mut child = desk
            .command(BINARY)
            .args(["stress", "dancing", "--timeout", "3600", "--against", against])
            .spawn()
            .unwrap();
        let mut alive = std::fs::File::open(desk.path().join("alive")).unwrap();
        kill(Pid::from_raw(child.id() as i32), signal).unwrap();
        assert_eq!(child.wait().unwrap().code(), status);
        assert_eq!(alive.read(&mut [0]).unwrap(), 0);
    }
}

#[test]
fn an_ignored_sigint_stays_ignored() {
    // The program under test signals jamsat, and then answers with `jamsat solve`.
    let script = r#"trap '' INT; exec "$0" stress dancing --cases 1 --timeout 60 \
        --against "kill -INT $$; '$0' solve dancing""#;
    Desk::new().execute("sh", &["-c", script, BINARY], "").ok();
    Desk::new().execute("sh", &["-c", &script.replace("trap ''", "trap -"), BINARY], "").exits(130);
}

#[test]
fn a_closed_pipe_is_quiet() {
    let desk = Desk::new();
    desk.write("in", example("dancing"));
    for args in [
        "solve dancing in",
        "gen dancing",
        "list",
        "export dancing in --format lp",
        "completions bash",
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        let output = desk.command(BINARY).args(args.split(' ')).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]), "{args}");
    }
}
