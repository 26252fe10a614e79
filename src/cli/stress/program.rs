//! Runs the user's program once. The worker around it enforces the time limit.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};

use serde::{Deserialize, Serialize};

use crate::contest::{decode, excerpt};

const MOST_OUTPUT: u64 = 1 << 24;
const MOST_COMPLAINT: u64 = 1 << 16;

#[derive(Serialize, Deserialize)]
pub struct Ran {
    pub output: String,
    /// How it ended, if not well.
    pub crash: Option<String>,
}

/// An error means that the command could not start, which says nothing about the program.
pub fn run(command: &str, input: &str) -> Result<Ran, String> {
    let cannot_start = |cause: String| format!("cannot run `{}`: {cause}", excerpt(command));
    let (output, complaint, status) =
        capture(command, input).map_err(|error| cannot_start(error.to_string()))?;
    let complaint = excerpt(decode(&complaint).lines().next_back().unwrap_or_default());
    let crash = match status.code() {
        _ if output.len() as u64 == MOST_OUTPUT => Some("printed more than 16 MiB".into()),
        Some(0) => None,
        Some(126 | 127) => return Err(cannot_start(complaint)),
        _ => Some(format!("crashed ({status}) {complaint}").trim_end().into()),
    };
    Ok(Ran {
        output: decode(
            &output[..if crash.is_some() { output.len().min(1 << 12) } else { output.len() }],
        ),
        crash,
    })
}

fn capture(command: &str, input: &str) -> io::Result<(Vec<u8>, Vec<u8>, std::process::ExitStatus)> {
    let mut child = Command::new("sh")
        .args(["-c", command])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (Some(mut stdin), Some(stdout), Some(mut stderr)) = pipes else {
        unreachable!("all three are piped")
    };
    std::thread::scope(|scope| {
        // A program need not read its input.
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        let complaint = scope.spawn(move || {
            let mut start = Vec::new();
            _ = stderr.by_ref().take(MOST_COMPLAINT).read_to_end(&mut start);
            _ = io::copy(&mut stderr, &mut io::sink());
            start
        });
        let mut output = Vec::new();
        stdout.take(MOST_OUTPUT).read_to_end(&mut output)?;
        Ok((output, complaint.join().unwrap_or_default(), child.wait()?))
    })
}
