//! Asks another program for its version, without waiting for ever on a broken one.

use std::io::{self, Read, Seek};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, killpg};
use nix::unistd::Pid;

const PATIENCE: Duration = Duration::from_secs(2);

/// The program's name and the first number that it prints, or `?` in its place.
pub fn version_of(program: &str) -> io::Result<String> {
    let mut output = tempfile::tempfile()?;
    let mut command = Command::new(program);
    command.arg("--version").stdin(Stdio::null()).stdout(output.try_clone()?).stderr(Stdio::null());
    let (mut child, start) = (command.process_group(0).spawn()?, Instant::now());
    while child.try_wait()?.is_none() {
        if start.elapsed() > PATIENCE {
            _ = killpg(Pid::from_raw(child.id() as i32), Signal::SIGKILL);
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    let mut bytes = Vec::new();
    output.rewind()?;
    output.take(4096).read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes);
    let number = text.split_whitespace().find(|word| word.starts_with(char::is_numeric));
    Ok(format!("{program} {}", number.unwrap_or("?")))
}
