//! One run of the `minizinc` program, and what it says on the way.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use itertools::Itertools;
use nix::errno::Errno;
use nix::fcntl::{FcntlArg, fcntl};
use nix::libc;

/// What belongs to one run goes through descriptors, and so vanishes with its process.
pub const SECOND_INPUT: &str = "/dev/fd/3";
pub const THIRD_INPUT: &str = "/dev/fd/4";
pub const RESULT: &str = "/dev/fd/5";
const FURTHER_INPUT_FDS: [i32; 2] = [3, 4];
const RESULT_FD: i32 = 5;

const MISSING: &str = "a .mzn model needs the minizinc program, which is not on the PATH. Install \
    it with `apt install minizinc` or `brew install minizinc`, or from https://www.minizinc.org";

/// The most FlatZinc that is taken from the compiler: as much as from a file.
const MAX_BYTES: u64 = 1 << 28;

/// How each of MiniZinc's warnings starts. A blank line ends it.
pub const WARNING: &str = "Warning: ";

/// What is put before an error of MiniZinc's.
pub const COMPLAINT: &str = "MiniZinc: ";
/// For an overflow in a product's bounds, MiniZinc names no place.
const OVERFLOW_HINT: &str = "\nMiniZinc has 64 bits, for the bounds of a product too. \
    Narrow the ranges of its factors, or declare them as `var int`.";

pub struct Reply {
    /// What was asked for, or what MiniZinc says is wrong.
    pub result: Result<String, String>,
    /// Its warnings, and the text of the model's traces.
    pub remarks: Vec<String>,
}

/// The `inputs` are standard input, and then [`SECOND_INPUT`] and [`THIRD_INPUT`].
///
/// If an argument names [`RESULT`], that is the result, and standard output, where a model's
/// `trace_stdout` goes, joins the remarks. Otherwise standard output is the result.
pub fn run(command: &mut Command, inputs: &[&str]) -> Reply {
    converse(command, inputs).unwrap_or_else(|error| Reply {
        result: Err(format!("cannot run minizinc: {error}")),
        remarks: Vec::new(),
    })
}

fn converse(command: &mut Command, inputs: &[&str]) -> io::Result<Reply> {
    let names_result = command.get_args().any(|argument| argument == RESULT);
    let (stdin, further) = inputs.split_first().unwrap_or((&"", &[]));
    // Out of the way, so that putting one in its place cannot close another.
    let further: Vec<_> =
        further.iter().map(|text| above_result(&nameless(text)?)).try_collect()?;
    let mut said = nameless("")?;
    command.stdin(nameless(stdin)?).stdout(Stdio::piped()).stderr(said.try_clone()?);
    // SAFETY: these system calls may be called between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || {
            for (input, place) in further.iter().zip(FURTHER_INPUT_FDS) {
                Errno::result(libc::dup2(input.as_raw_fd(), place))?;
            }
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
        let hint = if rest.contains("integer overflow") { OVERFLOW_HINT } else { "" };
        Err(format!("{COMPLAINT}{}{hint}", rest.trim().trim_start_matches("Error: ")))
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

fn above_result(file: &File) -> io::Result<OwnedFd> {
    let copy = fcntl(file, FcntlArg::F_DUPFD_CLOEXEC(RESULT_FD + 1))?;
    // SAFETY: the descriptor is new, so nothing else owns it.
    Ok(unsafe { OwnedFd::from_raw_fd(copy) })
}

fn text(source: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    source.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
