//! A worker's side of its socket.

use std::io::Write;
use std::os::unix::net::UnixStream;
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::interrupt;

/// How long a provisional result may wait, in case a newer one replaces it.
const DELAY: Duration = Duration::from_millis(10);

/// What a job may return.
pub trait Portable: Serialize + DeserializeOwned + Send + 'static {}

impl<R: Serialize + DeserializeOwned + Send + 'static> Portable for R {}

/// Sent as one line of JSON.
#[derive(Serialize, Deserialize)]
pub(super) enum Message<R> {
    Note(String),
    Done(R),
    Crashed(String),
    SoFar(R),
}

/// How a job tells of its progress.
pub struct Link<R> {
    outbox: Arc<Mutex<Outbox<R>>>,
    courier: Once,
}

struct Outbox<R> {
    socket: UnixStream,
    waiting: Option<R>,
}

impl<R: Portable> Link<R> {
    pub(super) fn new(socket: UnixStream) -> Self {
        Self {
            outbox: Arc::new(Mutex::new(Outbox { socket, waiting: None })),
            courier: Once::new(),
        }
    }

    /// Sends a note at once.
    pub fn note(&self, note: String) {
        send(&lock(&self.outbox).socket, &Message::<()>::Note(note));
    }

    /// Leaves a result that stands if the job is cut short. A quick job never pays for sending it,
    /// and a thread sends it for one that is stuck in a solver.
    pub fn so_far(&self, result: R) {
        lock(&self.outbox).waiting = Some(result);
        self.courier.call_once(|| {
            let outbox = Arc::clone(&self.outbox);
            std::thread::spawn(move || {
                loop {
                    std::thread::sleep(DELAY);
                    lock(&outbox).flush();
                }
            });
        });
    }

    /// Ends a job.
    pub(super) fn end(&self, message: &Message<R>) {
        let mut outbox = lock(&self.outbox);
        outbox.waiting = None;
        send(&outbox.socket, message);
    }
}

fn lock<R>(outbox: &Mutex<Outbox<R>>) -> MutexGuard<'_, Outbox<R>> {
    outbox.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<R: Portable> Outbox<R> {
    fn flush(&mut self) {
        if let Some(result) = self.waiting.take() {
            send(&self.socket, &Message::SoFar(result));
        }
    }
}

pub(super) fn send<R: Serialize>(mut socket: &UnixStream, message: &Message<R>) {
    let mut line = serde_json::to_vec(message).expect("results are plain data");
    line.push(b'\n');
    if socket.write_all(&line).is_err() {
        interrupt::exit_now(1);
    }
}
