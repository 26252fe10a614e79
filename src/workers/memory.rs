//! A job that does not fit in memory costs only its own worker, which says why.

use nix::errno::Errno;
use nix::libc;
use nix::sys::signal::Signal;

use super::interrupt;

/// The exit status of a worker that was refused memory.
pub const EXHAUSTED: i32 = 12;

/// Call it in a new worker.
pub fn take_the_blame() {
    // Rust and C++ both abort when an allocation fails, and leave its `errno` as it is. After any
    // other abort the handler returns, and the signal takes its usual course.
    extern "C" fn on_abort(_: libc::c_int) {
        if Errno::last() == Errno::ENOMEM {
            interrupt::exit_now(EXHAUSTED);
        }
    }
    interrupt::handle(Signal::SIGABRT, on_abort);
    // Linux promises more memory than it has, and then kills some process. Let that be the largest
    // worker, and not the command or the user's editor.
    #[cfg(target_os = "linux")]
    let _ = std::fs::write("/proc/self/oom_score_adj", "1000");
}
