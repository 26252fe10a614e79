//! Runs the user's command once. The worker around it enforces the time limit.

use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};

use serde::{Deserialize, Serialize};

use crate::contest::decode;

const MOST_OUTPUT: usize = 1 << 24;
/// What is kept of standard error, from its end, and of a crashed program's output.
const KEPT_BYTES: usize = 1 << 16;

/// How shells and interpreters say that they have no program to run.
const NO_PROGRAM: [&str; 10] = [
    "no such file",
    "not found",
    "can't open",
    "cannot open",
    "cannot find",
    "could not find",
    "no module named",
    "unable to access",
    "syntax error",
    "syntaxerror",
];

#[derive(Default, Serialize, Deserialize)]
pub struct Ran {
    pub output: String,
    /// The end of its standard error.
    pub errors: String,
    /// How it ended, if not well.
    pub crash: Option<String>,
    /// It failed as a command does whose program is missing.
    pub seems_absent: bool,
}

pub fn run(command: &str, input: &str) -> io::Result<Ran> {
    let Captured { mut output, errors, status, read_input } = capture(command, input)?;
    let errors = decode(&errors);
    let crash = match status.success() {
        _ if output.len() == MOST_OUTPUT => Some("printed more than 16 MiB".into()),
        true => None,
        false => Some(format!("crashed ({status})")),
    };
    let says_so = || NO_PROGRAM.iter().any(|phrase| errors.to_lowercase().contains(phrase));
    let seems_absent = crash.is_some()
        && output.is_empty()
        && (matches!(status.code(), Some(126 | 127)) || !read_input && says_so());
    if crash.is_some() {
        output.truncate(KEPT_BYTES);
    }
    Ok(Ran { output: decode(&output), errors, crash, seems_absent })
}

struct Captured {
    output: Vec<u8>,
    errors: Vec<u8>,
    status: ExitStatus,
    read_input: bool,
}

fn capture(command: &str, input: &str) -> io::Result<Captured> {
    // Our own copy of the reading end shows what the program left unread.
    let (mut unread, mut feed) = io::pipe()?;
    let mut child = Command::new("sh")
        .args(["-c", command])
        .stdin(unread.try_clone()?)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let (stdout, stderr) = child.stdout.take().zip(child.stderr.take()).expect("both are piped");
    std::thread::scope(|scope| {
        scope.spawn(move || feed.write_all(input.as_bytes()));
        let errors = scope.spawn(move || tail(stderr));
        let mut output = Vec::new();
        stdout.take(MOST_OUTPUT as u64).read_to_end(&mut output)?;
        let status = child.wait()?;
        let read_input = io::copy(&mut unread, &mut io::sink())? < input.len() as u64;
        Ok(Captured { output, errors: errors.join().unwrap_or_default(), status, read_input })
    })
}

fn tail(mut stream: impl Read) -> Vec<u8> {
    let mut kept = Vec::new();
    while let Ok(1..) = stream.by_ref().take(KEPT_BYTES as u64).read_to_end(&mut kept) {
        kept.drain(..kept.len().saturating_sub(KEPT_BYTES));
    }
    kept
}
