//! One run of the `minizinc` program, and what it says on the way.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use nix::errno::Errno;
use nix::libc;

/// What belongs to one run goes through descriptors, and so vanishes with its process.
pub const SECOND_INPUT: &str = "/dev/fd/3";
pub const RESULT: &str = "/dev/fd/4";
const SECOND_INPUT_FD: i32 = 3;
const RESULT_FD: i32 = 4;

const MISSING: &str = "a .mzn model needs the minizinc program, which is not on the PATH. Install \
    it with `apt install minizinc` or `brew install minizinc`, or from https://www.minizinc.org";

/// The most FlatZinc that is taken from the compiler: as much as from a file.
const MAX_BYTES: u64 = 1 << 28;

/// How each of MiniZinc's warnings starts. A blank line ends it.
pub const WARNING: &str = "Warning: ";

/// What is put before an error of MiniZinc's.
pub const COMPLAINT: &str = "MiniZinc: ";

pub struct Reply {
    /// What was asked for, or what MiniZinc says is wrong.
    pub result: Result<String, String>,
    /// Its warnings, and the text of the model's traces.
    pub remarks: Vec<String>,
}

/// If an argument names [`RESULT`], that is the result, and standard output, where a model's
/// `trace_stdout` goes, joins the remarks. Otherwise standard output is the result.
pub fn run(command: &mut Command, stdin: &str, second: &str) -> Reply {
    converse(command, stdin, second).unwrap_or_else(|error| Reply {
        result: Err(format!("cannot run minizinc: {error}")),
        remarks: Vec::new(),
    })
}

fn converse(command: &mut Command, stdin: &str, second: &str) -> io::Result<Reply> {
    let names_result = command.get_args().any(|argument| argument == RESULT);
    let (second, mut said) = (nameless(second)?, nameless("")?);
    command.stdin(nameless(stdin)?).stdout(Stdio::piped()).stderr(said.try_clone()?);
    // SAFETY: these system calls may be called between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || {
            Errno::result(libc::dup2(second.as_raw_fd(), SECOND_INPUT_FD))?;
            Errno::result(libc::fcntl(SECOND_INPUT_FD, libc::F_SETFD, 0))?;
            if names_result {
                Errno::result(libc::dup2(libc::STDOUT_FILENO, RESULT_FD))?;
                Errno::result(libc::dup2(libc::STDERR_FILENO, libc::STDOUT_FILENO))?;
            }
            // `export` compiles without a worker, whose end would take the compiler along.
            #[cfg(target_os = "linux")]
            nix::sys::prctl::set_pdeathsig(nix::sys::signal::Signal::SIGKILL)?;
            Ok(())
        })
    };
    let mut child = match command.spawn() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return Ok(Reply { result: Err(MISSING.into()), remarks: Vec::new() });
        }
        spawned => spawned?,
    };
    let written = text(child.stdout.take().expect("it is piped"))?;
    let status = child.wait()?;
    said.rewind()?;
    let (mut remarks, rest) = take_warnings(&text(said)?);
    let result = if written.len() as u64 > MAX_BYTES {
        Err("the model compiles to more than the limit of 256 MiB".into())
    } else if status.success() {
        if !rest.trim().is_empty() {
            remarks.insert(0, rest.trim_end().into());
        }
        Ok(written)
    } else if rest.trim().is_empty() {
        Err(format!("minizinc ended with {status}"))
    } else {
        Err(format!("{COMPLAINT}{}", rest.trim().trim_start_matches("Error: ")))
    };
    Ok(Reply { result, remarks })
}

/// The different warnings in `said`, and all the rest of it.
fn take_warnings(mut said: &str) -> (Vec<String>, String) {
    let (mut warnings, mut rest) = (Vec::new(), String::new());
    while let Some(start) = said.find(WARNING) {
        rest += &said[..start];
        said = &said[start..];
        let ends = ["\n\n", "\nError: "].map(|end| said.find(end).unwrap_or(said.len()));
        let (warning, after) = said.split_at(ends[0].min(ends[1]));
        if !warnings.iter().any(|known| known == warning.trim_end()) {
            warnings.push(warning.trim_end().to_string());
        }
        said = after.trim_start_matches('\n');
    }
    (warnings, rest + said)
}

/// The compiler's way of saying that there is no solution, which is an answer and no mistake.
pub fn is_inconsistency(remark: &str) -> bool {
    remark.starts_with("Warning: model inconsistency detected")
}

/// A file that leaves nothing behind, however its process ends.
fn nameless(contents: &str) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    file.write_all(contents.as_bytes())?;
    file.rewind()?;
    Ok(file)
}

fn text(source: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    source.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
