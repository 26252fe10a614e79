//! The `jamsat` command.

/// It also replaces `malloc` for Z3, whose start-up is mostly page faults; huge pages halve that.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    jamsat::run_catalogue()
}
