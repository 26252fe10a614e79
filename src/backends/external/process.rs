//! A running solver. Its files have no names, so none is left however the run ends.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::process::{Child, ChildStdin, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::time::Duration;

use super::{Program, shell};
use crate::backends::Budget;
use crate::model::error::excerpt;
use crate::model::error::{Result, SolveError};

/// How many lines the solver may be ahead of their reader.
const BACKLOG: usize = 1024;
const LAST_WORDS_BYTES: u64 = 4096;
/// A solver that has closed its output is given so many pauses to exit, since its status is a clue.
const EXIT_PAUSE: Duration = Duration::from_millis(5);
const EXIT_PAUSES: u32 = 100;

/// Dropping it kills the solver.
pub struct Process {
    program: &'static Program,
    child: Child,
    input: Option<Sender<String>>,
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
        let mut child = shell(program.command)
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
        let input = child.stdin.take().map(feed);
        Ok(Self { program, child, input, lines, last_line: String::new(), stderr })
    }

    pub fn send(&mut self, text: String) {
        // If the solver has stopped reading, its output says why.
        _ = self.input.as_ref().map(|input| input.send(text));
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
        let status = self.exit_status().map_or("unknown status".into(), |it| it.to_string());
        let complaint = self.end_of_stderr().unwrap_or_default();
        let last =
            complaint.lines().rfind(|line| !line.trim().is_empty()).unwrap_or(&self.last_line);
        let cause = if last.is_empty() { String::new() } else { format!(": {}", excerpt(last)) };
        self.fault(&format!("ended without a whole answer ({status}){cause}"))
    }

    fn exit_status(&mut self) -> Option<ExitStatus> {
        for _ in 0..EXIT_PAUSES {
            match self.child.try_wait().ok()? {
                Some(status) => return Some(status),
                None => std::thread::sleep(EXIT_PAUSE),
            }
        }
        None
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

/// A thread does the writing, so that a solver that is slow to read holds nobody past a deadline.
fn feed(mut stdin: ChildStdin) -> Sender<String> {
    let (sender, texts) = channel::<String>();
    std::thread::spawn(move || texts.iter().try_for_each(|text| stdin.write_all(text.as_bytes())));
    sender
}

fn cannot_run(program: &Program, error: &io::Error) -> SolveError {
    SolveError::Failed(format!("cannot run {}: {error}", program.name()))
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;

    fn started(command: &str) -> Process {
        Process::in_dialogue(Program::named(&format!("smt2:{command}")).unwrap()).unwrap()
    }

    #[test]
    fn a_solver_that_reads_nothing_is_left_at_the_deadline() {
        let mut solver = started("exec sleep 60");
        solver.send("(assert true)\n".repeat(100_000));
        let budget = Budget { work: None, deadline: Some(Instant::now() + EXIT_PAUSE) };
        assert_eq!(solver.line(&budget), Ok(None));
        assert!(solver.child.try_wait().unwrap().is_none());
    }

    #[test]
    fn a_solver_that_closes_its_output_is_not_waited_for() {
        let fault = |command| started(command).line(&Budget::UNLIMITED).unwrap_err().to_string();
        assert!(fault("exec sleep 60 >&-").contains("(unknown status)"));
        assert!(fault("exit 7").contains("(exit status: 7)"));
    }
}
