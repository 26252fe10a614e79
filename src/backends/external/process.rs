//! A running solver. Its files have no names, so none is left however the run ends.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use super::{Program, shell};
use crate::backends::Budget;
use crate::model::error::excerpt;
use crate::model::error::{Result, SolveError};

/// How many lines the solver may be ahead of their reader.
const BACKLOG: usize = 1024;
const LAST_WORDS_BYTES: u64 = 4096;

/// Dropping it kills the solver.
pub struct Process {
    program: &'static Program,
    child: Child,
    lines: Receiver<String>,
    last_line: String,
    stderr: File,
}

impl Process {
    /// Starts a solver that is then given its input by [`send`](Self::send).
    pub fn in_dialogue(program: &'static Program) -> Result<Self> {
        Self::start(program, Stdio::piped()).map_err(|error| cannot_run(program, &error))
    }

    /// Starts a solver whose standard input is a file, as some need, that `write` has filled.
    pub fn on_file(
        program: &'static Program,
        write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<Self> {
        let start = || {
            let mut writer = BufWriter::new(tempfile::tempfile()?);
            write(&mut writer)?;
            let mut file = writer.into_inner()?;
            file.rewind()?;
            Self::start(program, file.into())
        };
        start().map_err(|error| cannot_run(program, &error))
    }

    fn start(program: &'static Program, stdin: Stdio) -> io::Result<Self> {
        let stderr = tempfile::tempfile()?;
        let (stdout, theirs) = io::pipe()?;
        let child = shell(program.command)
            .stdin(stdin)
            .stdout(theirs)
            .stderr(stderr.try_clone()?)
            .spawn()?;
        // A thread does the reading, so that the wait for a line can end at a deadline.
        let (sender, lines) = sync_channel(BACKLOG);
        std::thread::spawn(move || {
            let mut lines = BufReader::new(stdout).split(b'\n').map_while(io::Result::ok);
            lines.try_for_each(|line| sender.send(String::from_utf8_lossy(&line).trim().into()))
        });
        Ok(Self { program, child, lines, last_line: String::new(), stderr })
    }

    pub fn send(&mut self, text: &str) {
        // If the solver has stopped reading, its output says why.
        _ = self.child.stdin.as_mut().map(|stdin| stdin.write_all(text.as_bytes()));
    }

    /// The next line of its output, which is an error to lack; nothing if the time ran out.
    pub fn line(&mut self, budget: &Budget) -> Result<Option<&str>> {
        match self.lines.recv_timeout(budget.time_left().unwrap_or(Duration::MAX)) {
            _ if budget.is_spent() => Ok(None),
            Ok(line) => {
                self.last_line = line;
                Ok(Some(&self.last_line))
            }
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(self.ended_early()),
        }
    }

    pub fn fault(&self, what: &str) -> SolveError {
        SolveError::Failed(format!("{} {what}", self.program.name()))
    }

    fn ended_early(&mut self) -> SolveError {
        let status = self.child.wait().map_or("unknown status".into(), |status| status.to_string());
        let complaint = self.end_of_stderr().unwrap_or_default();
        let last =
            complaint.lines().rfind(|line| !line.trim().is_empty()).unwrap_or(&self.last_line);
        let cause = if last.is_empty() { String::new() } else { format!(": {}", excerpt(last)) };
        self.fault(&format!("ended without a whole answer ({status}){cause}"))
    }

    fn end_of_stderr(&mut self) -> io::Result<String> {
        let start = self.stderr.metadata()?.len().saturating_sub(LAST_WORDS_BYTES);
        self.stderr.seek(SeekFrom::Start(start))?;
        let mut bytes = Vec::new();
        self.stderr.read_to_end(&mut bytes)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

fn cannot_run(program: &Program, error: &io::Error) -> SolveError {
    SolveError::Failed(format!("cannot run {}: {error}", program.name()))
}
