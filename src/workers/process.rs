//! One forked worker.

use std::any::Any;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use nix::sys::signal::{Signal, killpg};
use nix::sys::wait::{WaitStatus, waitpid};
use nix::unistd::{ForkResult, Pid, fork, setpgid};

use super::link::{Link, Message, Portable, send};
use super::{Work, interrupt, memory};

pub struct Worker<R> {
    /// Also its process group, which holds whatever it starts. Nothing once it has been reaped.
    pid: Option<Pid>,
    socket: UnixStream,
    unread: Vec<u8>,
    /// Its unfinished jobs; it has been on the first `since`.
    pub batch: Range<usize>,
    pub since: Instant,
    pub last_note: Option<String>,
    pub so_far: Option<R>,
}

impl<R: Portable> Worker<R> {
    pub fn start(batch: Range<usize>, work: &Work<R>) -> io::Result<Self> {
        let (socket, theirs) = UnixStream::pair()?;
        // SAFETY: the command line has one thread, so the child inherits no lock in use.
        let pid = match unsafe { fork() }? {
            ForkResult::Parent { child } => child,
            ForkResult::Child => {
                drop(socket);
                // Unwinding out of here would run the parent's code a second time.
                _ = catch_unwind(AssertUnwindSafe(|| serve(theirs, work)));
                interrupt::exit_now(1)
            }
        };
        // The worker waits for its first batch, so the group exists before it starts anything.
        _ = setpgid(pid, pid);
        interrupt::watch(pid);
        let mut worker = Self {
            pid: Some(pid),
            socket,
            unread: Vec::new(),
            batch: 0..0,
            since: Instant::now(),
            last_note: None,
            so_far: None,
        };
        worker.assign(batch);
        Ok(worker)
    }

    pub fn socket(&self) -> BorrowedFd<'_> {
        self.socket.as_fd()
    }

    pub fn assign(&mut self, batch: Range<usize>) {
        // If the worker is dead, the next read says so.
        _ = self.socket.write_all([batch.start, batch.end].map(usize::to_ne_bytes).as_flattened());
        (self.batch, self.since) = (batch, Instant::now());
    }

    /// Moves on to the next job, and returns the number of the one that ended.
    pub fn finish_job(&mut self) -> usize {
        (self.since, self.last_note, self.so_far) = (Instant::now(), None, None);
        self.batch.start += 1;
        self.batch.start - 1
    }

    /// The whole messages that have arrived. Call it only when the socket is readable.
    pub(super) fn receive(&mut self) -> Vec<Message<R>> {
        let mut chunk = [0; 1 << 16];
        let length = match self.socket.read(&mut chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Vec::new(),
            Ok(0) | Err(_) => return vec![Message::Crashed(self.stop())],
            Ok(length) => length,
        };
        self.unread.extend(&chunk[..length]);
        let Some(last) = chunk[..length].iter().rposition(|&byte| byte == b'\n') else {
            return Vec::new();
        };
        let rest = self.unread.split_off(self.unread.len() - length + last + 1);
        let parse = |line| {
            serde_json::from_slice(line).unwrap_or_else(|error| Message::Crashed(error.to_string()))
        };
        std::mem::replace(&mut self.unread, rest)
            .split_inclusive(|&byte| byte == b'\n')
            .map(parse)
            .collect()
    }
}

impl<R> Worker<R> {
    /// Kills the group, and says how the worker ended.
    fn stop(&mut self) -> String {
        let Some(pid) = self.pid.take() else { return String::new() };
        _ = killpg(pid, Signal::SIGKILL);
        interrupt::forget(pid);
        match waitpid(pid, None) {
            Ok(WaitStatus::Exited(_, memory::EXHAUSTED)) => "ran out of memory".into(),
            Ok(WaitStatus::Signaled(_, Signal::SIGKILL, _)) => {
                "was killed by SIGKILL, which the system sends when it runs out of memory".into()
            }
            Ok(WaitStatus::Signaled(_, signal, _)) => format!("was killed by {signal}"),
            Ok(WaitStatus::Exited(_, status)) => format!("exited with status {status}"),
            _ => "vanished".into(),
        }
    }
}

impl<R> Drop for Worker<R> {
    fn drop(&mut self) {
        self.stop();
    }
}

fn serve<R: Portable>(mut socket: UnixStream, work: &Work<R>) -> io::Result<()> {
    interrupt::become_worker();
    memory::take_the_blame();
    let last_words = socket.try_clone()?;
    std::panic::set_hook(Box::new(move |panic| {
        // A program that uses the library may be built not to unwind, and then nothing below catches this.
        if cfg!(panic = "abort") {
            send(&last_words, &crash::<()>(panic.payload()));
            interrupt::exit_now(1);
        }
    }));
    // Whatever a solver prints must not land among the answers.
    _ = nix::unistd::dup2_stdout(io::stderr());
    let link = Link::new(socket.try_clone()?);
    let mut batch = [[0; size_of::<usize>()]; 2];
    loop {
        socket.read_exact(batch.as_flattened_mut())?;
        let [start, end] = batch.map(usize::from_ne_bytes);
        for job in start..end {
            match catch_unwind(AssertUnwindSafe(|| work(job, &link))) {
                Ok(result) => link.end(&Message::Done(result)),
                Err(panic) => {
                    link.end(&crash(&*panic));
                    return Ok(());
                }
            }
        }
    }
}

fn crash<R>(panic: &dyn Any) -> Message<R> {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    let message = owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
    Message::Crashed(format!("panicked: {message}"))
}
