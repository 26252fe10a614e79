//! What MiniZinc is asked to do with a model: describe it, compile it, and print its solutions.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use serde::{Deserialize, Serialize};

use super::data::{DataText, Parameters, clamping_warning};
use super::folder::Folder;
use super::interpolation::spelt_out;
use super::invocation::{COMPLAINT, RESULT, Reply, SECOND_INPUT, is_inconsistency, run};
use super::optional::with_values_read_first;
use super::printer::{may_print_enums_as_numbers, mended};
use super::recoding::{is_saved_as, with_plain_code};
use super::syntax::Syntax;

/// MiniZinc's last step does what presolve will, and fails a whole batch when it finds that one case
/// has no solution. A case that is compiled alone skips it too, so as to get the same answer.
const SKIP_OPTIMISER: &str = "-O0";
const SOLUTION_END: &str = "----------\n";

pub struct Compiler {
    model: PathBuf,
    /// The file was saved in a form that MiniZinc cannot read, so that only its copy will do.
    is_recoded: bool,
    pub syntax: Syntax,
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
    /// The members of its enum, which MiniZinc describes only as `int`.
    #[serde(skip_deserializing)]
    pub members: Option<Vec<String>>,
}

impl Compiler {
    pub fn new(model: &Path, text: &str) -> io::Result<Self> {
        let (model, mut syntax) = (as_operand(model), Syntax::new(&with_plain_code(text)));
        let (mut copy, mut is_recoded) = (None, false);
        // A copy in another folder would not find those files.
        if !includes_own_file(&model, &syntax) {
            is_recoded = !is_saved_as(&model, syntax.0.source());
            copy = is_recoded.then(|| syntax.0.source().to_string());
            for mend in [spelt_out, with_values_read_first] {
                if let Some(mended) = mend(&syntax) {
                    (syntax, copy) = (Syntax::new(&mended), Some(mended));
                }
            }
        }
        Ok(Self { model, is_recoded, syntax, folder: Folder::new(copy.as_deref())? })
    }

    /// It also finds the model's syntax and type errors. Its warnings will come again with a case.
    pub fn interface(&self) -> Result<Interface, String> {
        let copy = self.folder.model().filter(|_| self.is_recoded);
        let model = copy.as_ref().unwrap_or(&self.model);
        let reply = run(self.command().arg(model).arg("--model-interface-only"), &[]);
        serde_json::from_str(&self.retell(reply, "the model", &mut Vec::new())?)
            .map_err(|error| format!("cannot read minizinc's description of the model: {error}"))
    }

    /// Warnings and traces are added to `remarks`.
    pub fn compile(&self, data: &Data, remarks: &mut Vec<String>) -> Result<Compiled, String> {
        if let Data::Files(paths) = data {
            remarks.extend(paths.iter().filter_map(|path| clamping_warning(path)));
        }
        let reply = self.run_on(data, self.compile_command(), "");
        Compiled::split(self.retell(reply, "the case's data", remarks)?)
    }

    fn run_on(&self, data: &Data, mut command: Command, third_input: &str) -> Reply {
        command.arg(self.folder.model().as_ref().unwrap_or(&self.model));
        match data {
            Data::Files(paths) => {
                command.args(paths.iter().map(|path| as_operand(path)));
                run(&mut command, &["", "", third_input])
            }
            Data::Read(parameters) => {
                let mut data = DataText::default();
                let assignments = data.add(parameters, "", &|name, dimension| {
                    let sets = self.syntax.index_sets(name);
                    let (_, set) = sets.iter().find(|(at, _)| *at == dimension)?;
                    Some(self.syntax.text(set).into())
                });
                let items = data.declarations() + &assignments;
                command.arg(SKIP_OPTIMISER).arg(self.folder.data()).arg("-");
                run(&mut command, &[&items, &data.json(), third_input])
            }
        }
    }

    /// Compiles `model` in place of the file's.
    pub fn compile_instead(&self, model: &str, json: &str) -> Reply {
        run(
            self.compile_command().args([SKIP_OPTIMISER, "-"]).arg(self.folder.data()),
            &[model, json],
        )
    }

    pub fn includes_own_file(&self) -> bool {
        includes_own_file(&self.model, &self.syntax)
    }

    /// The text of every file in MiniZinc's standard library, and in jamsat's.
    pub fn libraries(&self) -> Option<Vec<String>> {
        let reply = run(Command::new("minizinc").arg("--config-dirs"), &[]).result.ok()?;
        let reply: serde_json::Value = serde_json::from_str(&reply).ok()?;
        let standard = Path::new(reply["mznStdlibDir"].as_str()?).join("std");
        let (mut paths, mut texts) = (vec![standard, self.folder.library()], Vec::new());
        while let Some(path) = paths.pop() {
            match fs::read_dir(&path) {
                Ok(entries) => paths.extend(entries.flatten().map(|entry| entry.path())),
                Err(_) => texts.push(String::from_utf8_lossy(&fs::read(path).ok()?).into()),
            }
        }
        Some(texts)
    }

    /// The model's own output for a solution in FlatZinc's form.
    pub fn print(
        &self,
        data: &Data,
        compiled: &Compiled,
        solution: &str,
        remarks: &mut Vec<String>,
    ) -> Result<String, String> {
        let place = format!("{}, in the output item", self.model.display());
        let printer = compiled.printer.as_deref().unwrap_or_default();
        let reply = print(printer, &[solution], "");
        // A printer knows neither the model's enums nor all of the library's functions.
        let may_have_enum = self.syntax.has_enum() || self.includes_own_file();
        if (reply.result.is_err() || (may_have_enum && may_print_enums_as_numbers(printer)))
            && let Some(text) = self.replay(data, compiled, solution)
        {
            return self.retell(Reply { result: Ok(text), ..reply }, &place, remarks);
        }
        self.retell(reply, &place, remarks)
    }

    /// Compiles the model again, for a solver that only repeats the solution. That is slow, but MiniZinc
    /// then prints with all that it knows of the model.
    fn replay(&self, data: &Data, compiled: &Compiled, solution: &str) -> Option<String> {
        let mut command = Command::new("minizinc");
        command.arg("--solver").arg(self.folder.replay_configuration());
        command.args(["--fzn", RESULT, "--output-to-file", RESULT]);
        command.args(["--soln-sep", "", "--search-complete-msg", ""]);
        let written =
            self.run_on(data, command, &format!("{solution}{SOLUTION_END}")).result.ok()?;
        let (flatzinc, text) = split_after_solve_item(written).ok()?;
        // With random numbers, it may have become another model.
        items(&flatzinc).eq(items(&compiled.flatzinc)).then_some(text)
    }

    fn command(&self) -> Command {
        let mut command = Command::new("minizinc");
        command.arg("--solver").arg(self.folder.configuration());
        command
    }

    fn compile_command(&self) -> Command {
        let mut command = self.command();
        command.args(["--compile", "--fzn", RESULT, "--ozn", RESULT]);
        command
    }

    /// Puts `place` for each location in a text that the user never saw.
    fn retell(
        &self,
        reply: Reply,
        place: &str,
        remarks: &mut Vec<String>,
    ) -> Result<String, String> {
        let (data, root) = (self.folder.data(), self.folder.root().join(""));
        let (model, copy) = (self.model.to_string_lossy(), self.folder.model());
        let unseen =
            [SECOND_INPUT, "stdin", &data.to_string_lossy()].map(|file| format!("{file}:"));
        let retell_line = |line: &str| {
            let (start, rest) =
                line.split_at(if line.starts_with(COMPLAINT) { COMPLAINT.len() } else { 0 });
            if unseen.iter().any(|file| rest.starts_with(file)) {
                format!("{start}{place}")
            } else if let Some((cause, _)) = line.split_once(&format!("{SECOND_INPUT}:")) {
                format!("{cause}{place}")
            } else {
                let line = match &copy {
                    Some(copy) => &line.replace(&*copy.to_string_lossy(), &model),
                    None => line,
                };
                line.replace(&*root.to_string_lossy(), "")
            }
        };
        let retell = |text: &str| itertools::join(text.lines().map(retell_line), "\n");
        let worth_telling = reply.remarks.iter().filter(|remark| !is_inconsistency(remark));
        remarks.extend(worth_telling.map(|remark| retell(remark)));
        reply.result.map_err(|complaint| retell(&complaint))
    }
}

impl Compiled {
    pub fn split(written: String) -> Result<Self, String> {
        let (flatzinc, printer) = split_after_solve_item(written)?;
        Ok(Self { printer: Some(mended(&printer, &flatzinc)), flatzinc })
    }
}

/// The FlatZinc comes first, and ends with the line of its solve item.
fn split_after_solve_item(mut written: String) -> Result<(String, String), String> {
    let mut lines = written.split_inclusive('\n');
    lines.find(|line| line.starts_with("solve ")).ok_or("minizinc wrote no solve item")?;
    let rest: String = lines.collect();
    written.truncate(written.len() - rest.len());
    Ok((written, rest))
}

/// A comment may quote the command that compiled it.
fn items(flatzinc: &str) -> impl Iterator<Item = &str> {
    flatzinc.lines().filter(|line| !line.starts_with('%'))
}

/// The output for each solution, followed by a line with the `separator`.
pub fn print(printer: &str, solutions: &[&str], separator: &str) -> Reply {
    let mut command = Command::new("minizinc");
    // In the other order, the first flag is ignored.
    command.args(["--output-to-file", RESULT, "--ozn-file", SECOND_INPUT]);
    command.args(["--non-unique", "--soln-sep", separator]);
    let solutions: String = solutions.iter().flat_map(|text| [text, SOLUTION_END]).collect();
    run(&mut command, &[&solutions, printer])
}

/// Whether some `include` finds a file of the user's, and not the library's.
fn includes_own_file(model: &Path, syntax: &Syntax) -> bool {
    syntax.includes().any(|file| model.with_file_name(&file).exists() || Path::new(&file).exists())
}

/// A name that cannot be taken for a flag.
fn as_operand(path: &Path) -> PathBuf {
    if path.to_string_lossy().starts_with('-') { Path::new(".").join(path) } else { path.into() }
}
