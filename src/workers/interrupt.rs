//! Ctrl-C, SIGHUP and SIGTERM: end promptly, and leave no process behind.

use std::ffi::CString;
use std::io;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicI32, AtomicUsize, Ordering::SeqCst};

use nix::libc;
use nix::sys::signal::{SaFlags, SigAction, SigHandler, SigSet, Signal, killpg, sigaction};
use nix::unistd::Pid;

pub const MAX_WORKERS: usize = 256;

/// The time allowed for flushing answers; a reader that has stalled gets no longer.
const GRACE_MICROSECONDS: libc::suseconds_t = 700_000;

/// The exit status of a Rust program that unwinds from a panic.
const PANICKED: i32 = 101;

static CAUGHT: AtomicI32 = AtomicI32::new(0);
static DEFERRALS: AtomicUsize = AtomicUsize::new(0);
/// The workers' process groups, where a signal handler can read them. One is spare, for a pool
/// that explains a bad case.
static GROUPS: [AtomicI32; MAX_WORKERS + 1] = [const { AtomicI32::new(0) }; MAX_WORKERS + 1];
static LITTER: OnceLock<Vec<CString>> = OnceLock::new();

pub fn install() {
    // A shell's background jobs, and `nohup`, ignore these because they are meant for another.
    for signal in [Signal::SIGINT, Signal::SIGHUP].into_iter().filter(|&it| !is_ignored(it)) {
        handle(signal, on_interrupt);
    }
    handle(Signal::SIGTERM, on_interrupt);
    handle(Signal::SIGALRM, give_up);
    if cfg!(panic = "abort") {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            report(panic);
            clean_up();
            exit_now(PANICKED)
        }));
    }
}

/// While one exists, an interrupt is left for [`check`] to find, so that work can be saved.
pub struct Deferred(());

pub fn defer() -> Deferred {
    DEFERRALS.fetch_add(1, SeqCst);
    Deferred(())
}

impl Drop for Deferred {
    fn drop(&mut self) {
        DEFERRALS.fetch_sub(1, SeqCst);
    }
}

/// The exit status for the signal that was caught, if one was.
pub fn status() -> Option<u8> {
    Some(CAUGHT.load(SeqCst)).filter(|&signal| signal != 0).map(|signal| 128 + signal as u8)
}

pub fn check() -> io::Result<()> {
    status().map_or(Ok(()), |_| Err(io::ErrorKind::Interrupted.into()))
}

/// Ends the process now, if a signal has asked for that.
pub fn obey() {
    if status().is_some() {
        give_up(0);
    }
}

/// Names the files, and then their folders, to remove if a signal leaves no time to unwind.
pub fn remove_if_ended(paths: impl Iterator<Item = PathBuf>) {
    let terminated = |path: PathBuf| CString::new(path.into_os_string().into_vec()).ok();
    LITTER.set(paths.filter_map(terminated).collect()).expect("a command has one such folder");
}

pub(super) fn watch(group: Pid) {
    GROUPS.iter().find(|slot| slot.compare_exchange(0, group.as_raw(), SeqCst, SeqCst).is_ok());
}

pub(super) fn forget(group: Pid) {
    GROUPS.iter().find(|slot| slot.compare_exchange(group.as_raw(), 0, SeqCst, SeqCst).is_ok());
}

/// Makes a new worker take its own children with it, even if the parent is killed outright.
pub(super) fn become_worker() {
    extern "C" fn end_group(_: libc::c_int) {
        _ = killpg(Pid::this(), Signal::SIGKILL);
        exit_now(1);
    }
    if !is_ignored(Signal::SIGINT) {
        handle(Signal::SIGINT, end_group);
    }
    handle(Signal::SIGTERM, end_group);
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_pdeathsig(Signal::SIGTERM);
}

/// Exits with no destructor run and no buffer flushed.
pub(super) fn exit_now(status: i32) -> ! {
    // SAFETY: `_exit` is safe anywhere, a signal handler included.
    unsafe { libc::_exit(status) }
}

fn is_ignored(signal: Signal) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only reads the old one.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal as libc::c_int, std::ptr::null(), &mut current);
        current.sa_sigaction == libc::SIG_IGN
    }
}

pub(super) fn handle(signal: Signal, handler: extern "C" fn(libc::c_int)) {
    let action = SigAction::new(SigHandler::Handler(handler), SaFlags::SA_RESTART, SigSet::empty());
    // SAFETY: the handlers here use only atomics and plain system calls.
    _ = unsafe { sigaction(signal, &action) };
}

extern "C" fn on_interrupt(signal: libc::c_int) {
    // `timeout` sends its signal twice, and the timer of the first already limits the wait.
    if CAUGHT.compare_exchange(0, signal, SeqCst, SeqCst).is_err() {
        return;
    }
    if DEFERRALS.load(SeqCst) == 0 {
        give_up(signal);
    }
    let after = |tv_usec| libc::timeval { tv_sec: 0, tv_usec };
    let timer = libc::itimerval { it_interval: after(0), it_value: after(GRACE_MICROSECONDS) };
    // SAFETY: the pointer is to a live value, and the old timer is not asked for.
    unsafe { libc::setitimer(libc::ITIMER_REAL, &timer, std::ptr::null_mut()) };
}

extern "C" fn give_up(signal: libc::c_int) {
    clean_up();
    exit_now(status().map_or(128 + signal, i32::from));
}

/// What destructors would do, for an end that runs none. It is safe in a signal handler.
fn clean_up() {
    for group in GROUPS.iter().map(|slot| slot.load(SeqCst)).filter(|&group| group != 0) {
        _ = killpg(Pid::from_raw(group), Signal::SIGKILL);
    }
    for path in LITTER.get().into_iter().flatten() {
        // SAFETY: the path ends in a zero, and both calls are safe in a signal handler.
        unsafe { _ = libc::unlink(path.as_ptr()) == 0 || libc::rmdir(path.as_ptr()) == 0 };
    }
}
