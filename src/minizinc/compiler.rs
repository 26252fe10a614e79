//! Runs the `minizinc` program.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use nix::errno::Errno;
use nix::libc;
use serde::{Deserialize, Serialize};

use super::data::Parameters;
use super::folder::{Folder, SECOND_INPUT, second_input};

const MISSING: &str = "a .mzn model needs the minizinc program, which is not on the PATH. Install \
    it with `apt install minizinc` or `brew install minizinc`, or from https://www.minizinc.org";

/// The most FlatZinc that is taken from the compiler: as much as from a file.
const MAX_BYTES: u64 = 1 << 28;

pub struct Compiler {
    model: PathBuf,
    folder: Folder,
}

/// What fills in a model's parameters.
pub enum Data {
    Files(Vec<PathBuf>),
    Read(Parameters),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Compiled {
    pub flatzinc: String,
    /// The program that prints a solution as the model's `output` says.
    pub printer: Option<String>,
}

/// The parameters that have no value yet, and the variables that have no definition.
#[derive(Serialize, Deserialize)]
pub struct Interface {
    pub input: BTreeMap<String, Declared>,
    pub output: BTreeMap<String, Declared>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Declared {
    #[serde(rename = "type")]
    pub base: String,
    pub dim: usize,
    pub set: bool,
    pub optional: bool,
}

impl Compiler {
    pub fn new(model: &Path) -> io::Result<Self> {
        Ok(Self { model: as_operand(model), folder: Folder::new()? })
    }

    /// It also finds the model's syntax and type errors.
    pub fn interface(&self) -> Result<Interface, String> {
        let reply = run(self.command().arg("--model-interface-only"), "", "")?;
        serde_json::from_str(&reply)
            .map_err(|error| format!("cannot read minizinc's description of the model: {error}"))
    }

    pub fn compile(&self, data: &Data) -> Result<Compiled, String> {
        let mut command = self.command();
        command.args(["--compile", "--output-fzn-to-stdout", "--output-ozn-to-stdout"]);
        let mut flatzinc = match data {
            Data::Files(paths) => {
                run(command.args(paths.iter().map(|path| as_operand(path))), "", "")
            }
            Data::Read(parameters) => {
                let (json, declarations) = parameters.written();
                run(command.arg(self.folder.data()).arg("-"), &declarations, &json)
            }
        }?;
        // The FlatZinc comes first, and ends with the line of its solve item.
        let mut lines = flatzinc.split_inclusive('\n');
        lines.find(|line| line.starts_with("solve ")).ok_or("minizinc wrote no solve item")?;
        let printer: String = lines.collect();
        flatzinc.truncate(flatzinc.len() - printer.len());
        Ok(Compiled { flatzinc, printer: Some(printer) })
    }

    fn command(&self) -> Command {
        let mut command = Command::new("minizinc");
        command.arg("--solver").arg(self.folder.configuration()).arg(&self.model);
        command
    }
}

/// The model's own output for a solution in FlatZinc's form.
pub fn print(printer: &str, solution: &str) -> Result<String, String> {
    let mut command = Command::new("minizinc");
    command.args(["--ozn-file", &second_input(), "--soln-sep", ""]);
    run(&mut command, &format!("{solution}----------\n"), printer)
}

/// A name that cannot be taken for a flag.
fn as_operand(path: &Path) -> PathBuf {
    if path.to_string_lossy().starts_with('-') { Path::new(".").join(path) } else { path.into() }
}

/// The standard output of a run that succeeds, or what MiniZinc says is wrong.
fn run(command: &mut Command, stdin: &str, second: &str) -> Result<String, String> {
    converse(command, stdin, second)
        .unwrap_or_else(|error| Err(format!("cannot run minizinc: {error}")))
}

fn converse(
    command: &mut Command,
    stdin: &str,
    second: &str,
) -> io::Result<Result<String, String>> {
    let (second, mut errors) = (nameless(second)?, nameless("")?);
    command.stdin(nameless(stdin)?).stdout(Stdio::piped()).stderr(errors.try_clone()?);
    // SAFETY: these system calls may be called between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || {
            Errno::result(libc::dup2(second.as_raw_fd(), SECOND_INPUT))?;
            Errno::result(libc::fcntl(SECOND_INPUT, libc::F_SETFD, 0))?;
            // `export` compiles without a worker, whose end would take the compiler along.
            #[cfg(target_os = "linux")]
            nix::sys::prctl::set_pdeathsig(nix::sys::signal::Signal::SIGKILL)?;
            Ok(())
        })
    };
    let mut child = match command.spawn() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Err(MISSING.into())),
        spawned => spawned?,
    };
    let reply = text(child.stdout.take().expect("it is piped"))?;
    let status = child.wait()?;
    if reply.len() as u64 > MAX_BYTES {
        return Ok(Err("the model compiles to more than the limit of 256 MiB".into()));
    }
    if status.success() {
        return Ok(Ok(reply));
    }
    errors.rewind()?;
    let errors = text(errors)?;
    let is_warning =
        |message: &&str| message.starts_with("Warning:") && !message.contains("Error:");
    let complaint: String = errors.split_inclusive("\n\n").filter(|it| !is_warning(it)).collect();
    Ok(Err(match complaint.trim().trim_start_matches("Error: ") {
        "" => format!("minizinc ended with {status}"),
        complaint => format!("MiniZinc: {complaint}"),
    }))
}

/// A file that leaves nothing behind, however its process ends.
fn nameless(contents: &str) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    file.write_all(contents.as_bytes())?;
    file.rewind()?;
    Ok(file)
}

fn text(source: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    source.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
