//! Standard output, standard error and the progress bar.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::{Result, Stop};

/// Writes to standard output at once.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(|error| {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Stop::ClosedPipe,
            _ => Stop::Error(format!("cannot write to standard output: {error}")),
        }
    })
}

/// Writes a line to standard error. There is nowhere to report a failure of that.
pub fn note(line: impl Display) {
    _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// How this program was called.
pub fn program() -> String {
    std::env::args_os().next().map_or("jamsat".into(), |name| name.to_string_lossy().into_owned())
}

/// `word` as one argument of a POSIX shell.
pub fn quoted(word: &str) -> String {
    match !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "_-./,".contains(c))
    {
        true => word.into(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}\n")).collect()
}

/// Someone else's line, with nothing in it that a terminal would act on.
pub fn inert(line: &str) -> String {
    let visible = |c: char| match c {
        '\t' => " ".into(),
        _ if c.is_control() => c.escape_debug().to_string(),
        _ => c.to_string(),
    };
    line.chars().map(visible).collect()
}

/// Like [`inert`], but a long line loses its middle.
pub fn printable(line: &str) -> String {
    const KEPT_AT_EACH_END: usize = 120;
    let mut chars: Vec<char> = line.chars().collect();
    if chars.len() > 2 * KEPT_AT_EACH_END {
        chars.splice(KEPT_AT_EACH_END..chars.len() - KEPT_AT_EACH_END, " ... ".chars());
    }
    inert(&String::from_iter(chars))
}

/// A bar that appears only on a terminal, and only once the run has proved long.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(steps: u64, unit: &str) -> Self {
        let template = format!("{{elapsed:>4}} [{{bar:30}}] {{pos}}/{{len}} {unit}{{msg}}");
        let style = ProgressStyle::with_template(&template)
            .expect("the template is valid")
            .progress_chars("=> ");
        Self(
            ProgressBar::with_draw_target(Some(steps), ProgressDrawTarget::hidden())
                .with_style(style),
        )
    }

    /// `lines` go below the bar.
    pub fn set(&self, steps: u64, lines: &[String]) {
        if self.0.is_hidden() && self.0.elapsed() > Duration::from_millis(500) {
            self.0.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.0.set_position(steps);
        self.0.set_message(lines.iter().flat_map(|line| ["\n", line]).collect::<String>());
    }

    pub fn elapsed(&self) -> Duration {
        self.0.elapsed()
    }

    /// Clears the bar while `write` prints.
    pub fn beside<T>(&self, write: impl FnOnce() -> T) -> T {
        self.0.suspend(write)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
