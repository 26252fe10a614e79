//! Any solver that reads SMT-LIB 2.

use std::io::Write;

use itertools::Itertools;

use super::process::Process;
use super::{Program, sexpr};
use crate::backends::smt::{Theory, declaration, print, theory};
use crate::backends::{Backend, Budget, Cap, Oracle, Reply, Size};
use crate::flat::{Flat, Lit, Row, Values, Var};
use crate::model::error::Result;
use crate::model::error::excerpt;

pub struct SmtLib {
    program: &'static Program,
    theory: Box<dyn Theory>,
    /// The model's variables, and then the switches.
    names: Vec<String>,
    model_vars: usize,
    assertions: usize,
    /// The commands that `dialogue` has not had: all of them, for a solver that starts afresh.
    script: String,
    dialogue: Option<Process>,
}

impl SmtLib {
    pub fn open(flat: &Flat, backend: Backend, program: &'static Program) -> Result<Self> {
        let theory = theory(backend, flat)?;
        let definitions = theory.definitions(flat)?;
        let mut solver = Self {
            program,
            script: format!("(set-option :produce-models true)\n(set-logic {})\n", theory.logic()),
            theory,
            names: Vec::new(),
            model_vars: flat.domains.len(),
            assertions: 0,
            dialogue: program.incremental.then(|| Process::in_dialogue(program)).transpose()?,
        };
        flat.vars().for_each(|_| _ = solver.declare());
        definitions.iter().for_each(|term| solver.assert(&print(term, &solver.names)));
        flat.rows.iter().try_for_each(|row| solver.add(row))?;
        Ok(solver)
    }

    fn declare(&mut self) -> Var {
        let (var, name) = (Var(self.names.len()), format!("x{}", self.names.len()));
        self.script += &(declaration(&name, self.theory.sort(var)) + "\n");
        self.names.push(name);
        var
    }

    fn assert(&mut self, formula: &str) {
        self.script += &format!("(assert {formula})\n");
        self.assertions += 1;
    }

    fn get_value(&self) -> String {
        match &self.names[..self.model_vars] {
            [] => String::new(),
            names => format!("(get-value ({}))\n", names.join(" ")),
        }
    }

    /// The reply to a question that has been sent.
    fn reply(&self, solver: &mut Process, assumed: &[Lit], budget: &Budget) -> Result<Reply> {
        while let Some(line) = solver.line(budget)? {
            let fault = match line {
                "sat" => {
                    solver.send(self.get_value());
                    return Ok(self.values(solver, budget)?.map_or(Reply::Undecided, Reply::Found));
                }
                "unsat" => return Ok(Reply::Refuted(assumed.to_vec())),
                "unknown" | "timeout" => "gave up".into(),
                // A solver may go on without the assertion that it could not read.
                _ if line.starts_with("(error") => format!("reported {}", excerpt(line)),
                _ => continue,
            };
            return Err(solver.fault(&fault));
        }
        Ok(Reply::Undecided)
    }

    /// Nothing if the time ran out.
    fn values(&self, solver: &mut Process, budget: &Budget) -> Result<Option<Values>> {
        let (mut text, mut open) = (String::new(), 0);
        while self.model_vars > 0 && (open > 0 || text.is_empty()) {
            let Some(line) = solver.line(budget)? else { return Ok(None) };
            if open > 0 || line.starts_with('(') {
                open += line.matches('(').count() as isize - line.matches(')').count() as isize;
                text.extend([line, " "]);
            }
        }
        let mut found = sexpr::values(&text).unwrap_or_default();
        let value =
            |index: usize| Some(found.remove(&self.names[index])? + self.theory.offset(Var(index)));
        let values: Option<Values> = (0..self.model_vars).map(value).collect();
        let unreadable = || solver.fault(&format!("gave no readable solution: {}", excerpt(&text)));
        values.map(Some).ok_or_else(unreadable)
    }
}

impl Oracle for SmtLib {
    fn switch(&mut self) -> Lit {
        self.declare().into()
    }

    fn add(&mut self, row: &Row) -> Result<()> {
        self.assert(&print(&self.theory.row(row)?, &self.names));
        Ok(())
    }

    fn add_long_cap(&mut self, unless: &[Lit], cap: Cap) -> Result<()> {
        self.assert(&print(&self.theory.cap(unless, cap)?, &self.names));
        Ok(())
    }

    fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Reply> {
        let mut lits = assumed.iter().map(|&lit| print(&self.theory.lit(lit), &self.names));
        let mut solver = match self.dialogue.take() {
            Some(mut solver) => {
                solver.send(std::mem::take(&mut self.script));
                solver.send(match assumed {
                    [] => "(check-sat)\n".into(),
                    _ => format!("(check-sat-assuming ({}))\n", lits.join(" ")),
                });
                solver
            }
            None => Process::on_file(self.program, |file| {
                file.write_all(self.script.as_bytes())?;
                lits.try_for_each(|lit| writeln!(file, "(assert {lit})"))?;
                writeln!(file, "(check-sat)\n{}(exit)", self.get_value())
            })?,
        };
        let reply = self.reply(&mut solver, assumed, budget);
        self.dialogue = self.program.incremental.then_some(solver);
        reply
    }

    fn size(&self) -> Size {
        Size { variables: self.theory.bits(self.names.len()), constraints: self.assertions }
    }
}
