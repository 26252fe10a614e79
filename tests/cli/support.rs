//! Running the binary, and scratch files for it.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::time::Duration;

use assert_cmd::Command;
use nix::sys::signal::{SigHandler, Signal, signal};
use serde_json::Value;
use tempfile::TempDir;

pub const PAPERS_FOUR: [&str; 4] = ["triangle-areas", "dancing", "star-wars", "mine-layer"];
/// The one that cargo has built, unless `JAMSAT_BINARY` names another, such as a release.
pub const BINARY: &str = match option_env!("JAMSAT_BINARY") {
    Some(path) => path,
    None => env!("CARGO_BIN_EXE_jamsat"),
};

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    /// The output of a run that must succeed.
    #[track_caller]
    pub fn ok(self) -> String {
        self.exits(0).out
    }

    /// Requires exit status 2 and an error with all the `parts`.
    #[track_caller]
    pub fn refuses(self, parts: &[&str]) -> Self {
        assert!(parts.iter().all(|part| self.err.contains(part)), "wanted {parts:?} in {self:#?}");
        self.exits(2)
    }

    pub fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// A scratch folder, in which commands run.
pub struct Desk {
    folder: TempDir,
    own_path: bool,
}

impl Desk {
    pub fn new() -> Self {
        Self { folder: TempDir::new().unwrap(), own_path: false }
    }

    /// Commands find programs only in the folder, so clingo is missing unless a test plants one.
    pub fn without_programs() -> Self {
        Self { own_path: true, ..Self::new() }
    }

    /// A stand-in for clingo that runs `script` when it is given a program.
    pub fn with_clingo(script: &str) -> Self {
        Self::with_program("clingo", script)
    }

    pub fn with_program(name: &str, script: &str) -> Self {
        let desk = Self::without_programs();
        desk.write(
            name,
            format!("#!/bin/sh\nPATH=/usr/bin:/bin\n[ \"$1\" = --version ] && exit\n{script}\n"),
        );
        fs::set_permissions(desk.path().join(name), fs::Permissions::from_mode(0o755)).unwrap();
        desk
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn command(&self, program: &str) -> std::process::Command {
        let mut command = std::process::Command::new(program);
        command.current_dir(self.path());
        if self.own_path {
            command.env("PATH", self.path());
        }
        // Tests that run as a background job would pass on an ignored SIGINT or SIGHUP.
        let restore = |which| {
            // SAFETY: `signal` may be called between `fork` and `exec`.
            Ok(unsafe { signal(which, SigHandler::SigDfl) }.map(drop)?)
        };
        // SAFETY: the closure does nothing else.
        unsafe {
            command.pre_exec(move || {
                [Signal::SIGINT, Signal::SIGHUP].into_iter().try_for_each(restore)
            })
        };
        command
    }

    pub fn execute(&self, program: &str, args: &[&str], stdin: impl AsRef<[u8]>) -> Ran {
        let mut command = Command::from_std(self.command(program));
        let output = command
            .args(args)
            .write_stdin(stdin.as_ref())
            .timeout(Duration::from_secs(180))
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Ran { status: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }

    /// Runs jamsat with the words of `args`.
    pub fn run(&self, args: &str, stdin: impl AsRef<[u8]>) -> Ran {
        self.execute(BINARY, &args.split_whitespace().collect::<Vec<_>>(), stdin)
    }
}

pub fn jamsat(args: &str, stdin: impl AsRef<[u8]>) -> Ran {
    Desk::new().run(args, stdin)
}

/// Requires `judge` to find jamsat's answers to `input` right by `answers`.
#[track_caller]
pub fn judged_right(
    problem: &str,
    input: impl AsRef<[u8]>,
    answers: impl AsRef<[u8]>,
    flags: &str,
) {
    let desk = Desk::new();
    desk.write("a.in", input).write("a.ans", answers);
    assert!(desk.run(&format!("judge {problem} . {flags}"), "").ok().contains("OK"));
}

pub fn example(problem: &str) -> String {
    fs::read_to_string(format!("encodings/{problem}/example.in")).unwrap()
}

pub fn numbered(answers: &[&str]) -> String {
    answers.iter().zip(1..).map(|(answer, number)| format!("Case #{number}: {answer}\n")).collect()
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

pub fn problems() -> Vec<String> {
    jamsat("list --json", "").json().iter().map(|row| text(&row["problem"]).into()).collect()
}

/// Each of the problem's models with each back end that fits it.
pub fn pairings(problem: &str) -> Vec<(String, String)> {
    let row =
        jamsat("list --json", "").json().into_iter().find(|row| row["problem"] == problem).unwrap();
    let pairs = |model: &Value| -> Vec<_> {
        model["backends"]
            .as_array()
            .unwrap()
            .iter()
            .map(|backend| (text(&model["name"]).into(), text(backend).into()))
            .collect()
    };
    // These take it, but on numbers of 28 bits clingo is busy for minutes, and lcg gives up.
    let practical = |(_, backend): &(String, String)| {
        problem != "star-wars" || !["asp", "lcg"].contains(&&**backend)
    };
    row["models"].as_array().unwrap().iter().flat_map(pairs).filter(practical).collect()
}
