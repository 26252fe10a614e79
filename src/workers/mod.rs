//! Runs jobs in worker processes, with a time limit that always holds.
//!
//! Threads would not do: varisat and the encoders cannot be interrupted, Z3 overruns its timeouts,
//! and a crash in any of them would end the run. A process can be killed, and dies alone.

pub mod interrupt;
mod link;
mod memory;
mod process;

pub use link::Link;

use std::collections::VecDeque;
use std::io;
use std::ops::Range;
use std::time::{Duration, Instant};

use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, poll};

use link::Message;
pub use link::Portable;
use process::Worker;

/// The longest that [`Pool::next`] waits, so that its caller can redraw a progress bar.
const TICK: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub workers: usize,
    /// For each job.
    pub timeout: Option<Duration>,
    /// For all jobs; those not started by then are never reported.
    pub deadline: Option<Instant>,
    /// A solver's choice among equal solutions depends on what it solved before. This starts
    /// fixed batches of jobs in new processes, so results do not depend on the number of workers.
    pub repeatable: bool,
}

impl Limits {
    pub fn one_job(timeout: Option<Duration>) -> Self {
        Self { workers: 1, timeout, deadline: None, repeatable: false }
    }

    /// The same, with no job taking longer than `timeout`.
    pub fn within(self, timeout: Duration) -> Self {
        Self { timeout: Some(self.timeout.map_or(timeout, |own| own.min(timeout))), ..self }
    }
}

/// A job that gave no result.
#[derive(Debug)]
pub struct Lost<R> {
    /// How it crashed; nothing if it ran out of time.
    pub crash: Option<String>,
    pub last_note: Option<String>,
    pub so_far: Option<R>,
    pub seconds: f64,
}

impl<R> Lost<R> {
    pub fn map<T>(self, part: impl FnOnce(R) -> T) -> Lost<T> {
        let Self { crash, last_note, so_far, seconds } = self;
        Lost { crash, last_note, so_far: so_far.map(part), seconds }
    }
}

/// A job that a worker is on.
pub struct Running<'a, R> {
    pub job: usize,
    pub time: Duration,
    pub so_far: Option<&'a R>,
}

type Work<'a, R> = Box<dyn Fn(usize, &Link<R>) -> R + 'a>;
pub type Finished<R> = Vec<(usize, Result<R, Lost<R>>)>;

/// Dropping it kills the workers.
pub struct Pool<'a, R> {
    limits: Limits,
    work: Work<'a, R>,
    batches: VecDeque<Range<usize>>,
    workers: Vec<Worker<R>>,
    _interrupts: interrupt::Deferred,
}

impl<'a, R: Portable> Pool<'a, R> {
    /// Jobs are numbered from 0. The calling process must have no other thread.
    pub fn new(jobs: usize, limits: Limits, work: impl Fn(usize, &Link<R>) -> R + 'a) -> Self {
        let batch_count = match limits.workers {
            _ if limits.repeatable => 16,
            1 => 1,
            workers => 32 * workers,
        };
        let size = jobs.div_ceil(batch_count).max(1);
        let batches = (0..jobs).step_by(size).map(|start| start..jobs.min(start + size)).collect();
        Self {
            limits,
            work: Box::new(work),
            batches,
            workers: Vec::new(),
            _interrupts: interrupt::defer(),
        }
    }

    /// The jobs that ended since the last call, perhaps none; `None` when all have.
    /// After Ctrl-C it fails with [`io::ErrorKind::Interrupted`].
    pub fn next(&mut self) -> io::Result<Option<Finished<R>>> {
        self.next_hearing(&mut |_| {})
    }

    /// Like [`next`](Self::next), and gives `hear` every note on the way.
    pub fn next_hearing(&mut self, hear: &mut dyn FnMut(&str)) -> io::Result<Option<Finished<R>>> {
        interrupt::check()?;
        self.step(TICK, hear)
    }

    /// Like [`next`](Self::next), but waits for no job.
    pub fn next_at_once(&mut self) -> io::Result<Option<Finished<R>>> {
        interrupt::check()?;
        self.step(Duration::ZERO, &mut |_| {})
    }

    /// Waits for all the jobs. After Ctrl-C it fails, as [`next`](Self::next) does.
    pub fn finish(mut self) -> io::Result<Finished<R>> {
        let mut finished = Vec::new();
        while let Some(more) = self.next()? {
            finished.extend(more);
        }
        Ok(finished)
    }

    /// The jobs that end by the `deadline`, even after Ctrl-C.
    pub fn finish_by(mut self, deadline: Instant) -> Finished<R> {
        self.limits.deadline = Some(deadline);
        let mut finished = Vec::new();
        while let Ok(Some(more)) = self.step(TICK, &mut |_| {}) {
            finished.extend(more);
        }
        finished
    }

    /// Runs a job that has ended once more. If the pool is `repeatable`, that is in a new process,
    /// which sees what the caller has changed since.
    pub fn repeat(&mut self, job: usize) {
        self.batches.push_front(job..job + 1);
    }

    fn step(
        &mut self,
        patience: Duration,
        hear: &mut dyn FnMut(&str),
    ) -> io::Result<Option<Finished<R>>> {
        if self.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.batches.clear();
        }
        while self.workers.len() < self.limits.workers
            && let Some(batch) = self.batches.pop_front()
        {
            self.workers.push(Worker::start(batch, &self.work)?);
        }
        if self.workers.is_empty() {
            return Ok(None);
        }
        let ready = self.wait(patience)?;
        let mut finished = Vec::new();
        for (worker, ready) in std::mem::take(&mut self.workers).into_iter().zip(ready) {
            let kept = self.tend(worker, ready, &mut finished, hear);
            self.workers.extend(kept);
        }
        Ok(Some(finished))
    }

    /// The jobs in hand.
    pub fn running(&self) -> impl Iterator<Item = Running<'_, R>> {
        self.workers.iter().map(|worker| Running {
            job: worker.batch.start,
            time: worker.since.elapsed(),
            so_far: worker.so_far.as_ref(),
        })
    }

    /// Changes the time limit of each job, those in hand included.
    pub fn set_timeout(&mut self, timeout: Option<Duration>) {
        self.limits.timeout = timeout;
    }

    fn due(&self, worker: &Worker<R>) -> Option<Instant> {
        let timeout = self.limits.timeout.and_then(|timeout| worker.since.checked_add(timeout));
        timeout.into_iter().chain(self.limits.deadline).min()
    }

    /// Which workers have something to say.
    fn wait(&self, patience: Duration) -> io::Result<Vec<bool>> {
        let dues = self.workers.iter().filter_map(|worker| self.due(worker));
        let wait = dues
            .map(|due| due.saturating_duration_since(Instant::now()))
            .fold(patience, Duration::min);
        let mut sockets: Vec<PollFd> = self
            .workers
            .iter()
            .map(|worker| PollFd::new(worker.socket(), PollFlags::POLLIN))
            .collect();
        match poll(&mut sockets, wait.as_millis() as u16 + 1) {
            Ok(_) | Err(Errno::EINTR) => {
                Ok(sockets.iter().map(|socket| socket.any() == Some(true)).collect())
            }
            Err(error) => Err(error.into()),
        }
    }

    /// Collects a worker's results, and returns it if it should live on.
    fn tend(
        &mut self,
        mut worker: Worker<R>,
        ready: bool,
        finished: &mut Finished<R>,
        hear: &mut dyn FnMut(&str),
    ) -> Option<Worker<R>> {
        let mut crash = None;
        for message in if ready { worker.receive() } else { Vec::new() } {
            match message {
                Message::Note(note) => hear(worker.last_note.insert(note)),
                Message::Done(result) => finished.push((worker.finish_job(), Ok(result))),
                Message::Crashed(how) => crash = Some(how),
                Message::SoFar(result) => worker.so_far = Some(result),
            }
        }
        if worker.batch.is_empty() {
            let batch =
                self.batches.pop_front_if(|_| !self.limits.repeatable && crash.is_none())?;
            worker.assign(batch);
        } else if crash.is_some() || self.due(&worker).is_some_and(|due| Instant::now() >= due) {
            let lost = Lost {
                crash,
                last_note: worker.last_note.take(),
                so_far: worker.so_far.take(),
                seconds: worker.since.elapsed().as_secs_f64(),
            };
            finished.push((worker.finish_job(), Err(lost)));
            if !worker.batch.is_empty() {
                self.batches.push_front(worker.batch.clone());
            }
            return None;
        }
        Some(worker)
    }
}

/// Runs one job in a worker.
pub fn isolated<R: Portable>(
    timeout: Option<Duration>,
    work: impl Fn(&Link<R>) -> R,
) -> io::Result<Result<R, Lost<R>>> {
    let mut finished = Pool::new(1, Limits::one_job(timeout), |_, link| work(link)).finish()?;
    Ok(finished.pop().expect("with no deadline, every job ends").1)
}
