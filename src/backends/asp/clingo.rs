//! Runs the clingo program, once for each question. Its crate would bind one exact version.

use std::io::{self, Write};
use std::process::{Command, Output, Stdio};
use std::time::Duration;

use serde_json::Value;

use super::Program;
use crate::backends::version::version_of;
use crate::backends::{Budget, Oracle, Reply, Size};
use crate::flat::{Flat, Linear, Lit, Row};
use crate::model::Domain;
use crate::model::error::{Result, SolveError};

fn cannot_run(error: &io::Error) -> String {
    format!(
        "asp needs the clingo program on PATH, and it did not start ({error}). \
         Install it with `apt install gringo` on Debian or Ubuntu, or `brew install clingo`"
    )
}

pub fn version() -> std::result::Result<String, String> {
    version_of("clingo").map_err(|error| cannot_run(&error))
}

pub struct Clingo {
    flat: Flat,
}

impl Clingo {
    pub fn open(flat: &Flat) -> Result<Self> {
        Program::new(flat)?;
        Ok(Self { flat: Flat { names: None, objectives: Vec::new(), ..flat.clone() } })
    }

    /// Solves a copy of the model that `pose` has added to.
    fn ask(&self, pose: impl FnOnce(&mut Flat), budget: &Budget) -> Result<Reply> {
        let mut flat = self.flat.clone();
        pose(&mut flat);
        let program = Program::new(&flat)?;
        let output = run(&program.complete()?, budget.time_left())
            .map_err(|error| SolveError::Failed(cannot_run(&error)))?;
        let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let values = match report["Result"].as_str() {
            Some("UNSATISFIABLE") => return Ok(Reply::Refuted(Vec::new())),
            Some("SATISFIABLE" | "OPTIMUM FOUND") => {
                let best = report["Call"][0]["Witnesses"]
                    .as_array()
                    .and_then(|witnesses| witnesses.last());
                let atoms = best.and_then(|witness| witness["Value"].as_array());
                atoms.and_then(|atoms| program.decode(atoms.iter().filter_map(Value::as_str)))
            }
            _ if budget.is_spent() => return Ok(Reply::Undecided),
            _ => None,
        };
        values.map(Reply::Found).ok_or_else(|| {
            let complaint = String::from_utf8_lossy(&output.stderr);
            let complaint = complaint.lines().next().unwrap_or("it gave no usable answer");
            SolveError::Failed(format!("clingo failed ({}): {complaint}", output.status))
        })
    }
}

fn run(program: &str, time_limit: Option<Duration>) -> io::Result<Output> {
    let mut child = Command::new("clingo")
        .args(["--outf=2", "--quiet=1", "--warn=none"])
        .args(time_limit.map(|limit| format!("--time-limit={}", limit.as_secs().min(1 << 30) + 1)))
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

impl Oracle for Clingo {
    fn switch(&mut self) -> Lit {
        self.flat.fresh("switch", Domain::BOOLEAN).into()
    }

    fn add(&mut self, row: &Row) -> Result<()> {
        self.flat.rows.push(row.clone());
        Ok(())
    }

    fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Reply> {
        let units = assumed.iter().map(|&lit| Row::clause(vec![lit]));
        Ok(match self.ask(|flat| flat.rows.extend(units), budget)? {
            Reply::Refuted(_) => Reply::Refuted(assumed.to_vec()),
            reply => reply,
        })
    }

    fn optimize(&mut self, objective: &Linear, budget: &mut Budget) -> Result<Reply> {
        self.ask(|flat| flat.objectives.push(objective.clone()), budget)
    }

    fn size(&self) -> Size {
        Program::new(&self.flat).map(|program| program.size()).unwrap_or_default()
    }
}
