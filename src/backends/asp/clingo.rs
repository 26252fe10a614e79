//! Runs the clingo program, once for each question. Its crate would bind one exact version.

use std::io::{self, Write};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

use super::Program;
use crate::backends::{Size, Solver, Values};
use crate::error::{Result, SolveError};
use crate::flat::{Flat, Limit, Row};

fn cannot_run(error: &io::Error) -> String {
    format!(
        "asp needs the clingo program on PATH, and it did not start ({error}). \
         Install it with `apt install gringo` on Debian or Ubuntu, or `brew install clingo`"
    )
}

pub fn version() -> std::result::Result<String, String> {
    let output = Command::new("clingo")
        .arg("--version")
        .stdin(Stdio::null())
        .output()
        .map_err(|error| cannot_run(&error))?;
    let text = String::from_utf8_lossy(&output.stdout);
    Ok(format!(
        "clingo {}",
        text.lines().next().and_then(|line| line.split(' ').next_back()).unwrap_or("?")
    ))
}

pub struct Clingo<'a> {
    flat: &'a Flat,
    program: Program<'a>,
}

impl<'a> Clingo<'a> {
    pub fn open(flat: &'a Flat) -> Result<Self> {
        Ok(Self { flat, program: Program::new(flat)? })
    }

    fn ask(&self, extra: Option<String>) -> Result<Option<Values>> {
        let output = run(&self.program.text(extra.as_slice()))
            .map_err(|error| SolveError::Failed(cannot_run(&error)))?;
        let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let values = match report["Result"].as_str() {
            Some("UNSATISFIABLE") => return Ok(None),
            Some("SATISFIABLE" | "OPTIMUM FOUND") => {
                let best = report["Call"][0]["Witnesses"]
                    .as_array()
                    .and_then(|witnesses| witnesses.last());
                let atoms = best.and_then(|witness| witness["Value"].as_array());
                atoms.and_then(|atoms| self.program.decode(atoms.iter().filter_map(Value::as_str)))
            }
            _ => None,
        };
        values.map(Some).ok_or_else(|| {
            let complaint = String::from_utf8_lossy(&output.stderr);
            let complaint = complaint.lines().next().unwrap_or("it gave no usable answer");
            SolveError::Failed(format!("clingo failed ({}): {complaint}", output.status))
        })
    }
}

fn run(program: &str) -> io::Result<Output> {
    let mut child = Command::new("clingo")
        .args(["--outf=2", "--quiet=1", "--warn=none"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let stdin = child.stdin.take();
    std::thread::scope(|scope| {
        // If clingo stops reading, its own output says why.
        scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(program.as_bytes())));
        child.wait_with_output()
    })
}

impl Solver for Clingo<'_> {
    fn add(&mut self, row: &Row) -> Result<()> {
        self.program.add(row)
    }

    fn solve(&mut self, limit: Option<&Limit>) -> Result<Option<Values>> {
        let rule =
            limit.map(|limit| self.program.rule(&self.flat.limit_row(limit)?)).transpose()?;
        self.ask(rule.flatten())
    }

    fn optimize(&mut self, objective: usize) -> Result<Option<Values>> {
        self.ask(Some(self.program.minimize(objective)?))
    }

    fn size(&self) -> Size {
        self.program.size()
    }
}
