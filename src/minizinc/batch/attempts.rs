//! Compiles one batch, and gets round the cases that would spoil it.
//!
//! MiniZinc gives up at the first case that it finds to have no solution, and many may have none.
//! Those are screened out by a run in which each case's constraints are only implied by a flag,
//! so that they cannot fail: jamsat's presolve then refutes the cases with the flag set.

use std::time::{Duration, Instant};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::split::split;
use super::template::{Form, Template, copy_on_line};
use crate::flat::flatten;
use crate::minizinc::compiler::{Compiled, Compiler};
use crate::minizinc::data::Parameters;
use crate::minizinc::invocation::is_inconsistency;
use crate::minizinc::translate::Translation;
use crate::model::Model;
use crate::presolve::{Level, Settings, presolve};

/// A batch is run again without a case that spoiled it once for every so many cases, and once more.
const CASES_PER_RETRY: usize = 8;
/// Screening compiles most cases twice. It costs more than it saves if so many cases take longer than
/// so many starts of MiniZinc.
const SAMPLE_CASES: usize = 5;
const SAMPLE_LIMIT_IN_STARTS: u32 = 4;

/// What MiniZinc says in place of its twenty-first warning.
const MORE_WARNINGS: &str = "Further warnings have been suppressed";

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub index: usize,
    pub parameters: &'a Parameters,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Batch {
    pub runs: Vec<Run>,
    pub needed_screening: bool,
}

/// What one run of MiniZinc gave.
#[derive(Serialize, Deserialize)]
pub struct Run {
    /// Each case's index, the number of its copy, and its FlatZinc.
    pub cases: Vec<(usize, usize, String)>,
    pub printer: String,
}

/// Why a run gave nothing.
struct Setback {
    is_inconsistent: bool,
    /// The index of the case that MiniZinc stopped at, if it said.
    culprit: Option<usize>,
}

impl Batch {
    pub fn compile(
        compiler: &Compiler,
        template: &Template,
        members: &[Member],
        screen_first: bool,
        start_time: Duration,
    ) -> Self {
        let mut open = Uncompiled { compiler, template, members: members.to_vec() };
        let mut batch = Self::default();
        let mut screened = screen_first;
        let mut form = if screen_first { Form::Implied } else { Form::Plain };
        let mut retries = 1 + members.len() / CASES_PER_RETRY;
        while !open.members.is_empty() {
            match (open.run(form), form) {
                (Ok(run), Form::Plain) => {
                    batch.runs.push(run);
                    break;
                }
                (Ok(mut run), Form::Implied) => {
                    run.cases.retain(|(.., flatzinc)| is_refuted(flatzinc));
                    open.drop_cases(&run.cases.iter().map(|(index, ..)| *index).collect_vec());
                    batch.needed_screening = !run.cases.is_empty();
                    batch.runs.push(run);
                    form = Form::Plain;
                }
                (Err(Setback { is_inconsistent: true, .. }), _) if !screened => {
                    if !open.is_quick_to_screen(start_time) {
                        break;
                    }
                    (form, screened) = (Form::Implied, true);
                }
                (Err(Setback { culprit: Some(index), is_inconsistent }), _)
                    if retries > 0 && (is_inconsistent || form == Form::Plain) =>
                {
                    retries -= 1;
                    open.drop_cases(&[index]);
                }
                // Some constraints cannot be implied, and that is no fault of the case.
                (Err(_), Form::Implied) => form = Form::Plain,
                (Err(_), Form::Plain) => break,
            }
        }
        batch
    }
}

/// The cases of a batch that have no FlatZinc yet, and may still get one.
struct Uncompiled<'a> {
    compiler: &'a Compiler,
    template: &'a Template,
    members: Vec<Member<'a>>,
}

impl Uncompiled<'_> {
    /// A case with a warning is dropped, to be warned of when it is compiled alone.
    fn run(&mut self, form: Form) -> Result<Run, Setback> {
        let indices = self.members.iter().map(|member| member.index).collect_vec();
        let (model, json) = self.template.write(self.members.iter().map(|it| it.parameters), form);
        let reply = self.compiler.compile_instead(&model, &json);
        let case_of = |message: &str| {
            let lines = message.lines().filter_map(|line| line.strip_prefix("stdin:"));
            let mut numbers =
                lines.filter_map(|place| place.split(['.', ':']).next()?.parse().ok());
            numbers.find_map(|line| indices.get(copy_on_line(line)?).copied())
        };
        let (inconsistencies, warnings): (Vec<_>, Vec<_>) =
            reply.remarks.iter().partition(|remark| is_inconsistency(remark));
        let warned = warnings.iter().map(|warning| case_of(warning)).collect_vec();
        self.drop_cases(&warned.iter().flatten().copied().collect_vec());

        let failure = |culprit| Setback { is_inconsistent: false, culprit };
        let written = reply.result.map_err(|complaint| failure(case_of(&complaint)))?;
        if let Some(inconsistency) = inconsistencies.first() {
            return Err(Setback { is_inconsistent: true, culprit: case_of(inconsistency) });
        }
        // A warning that names no case, or was held back, may be about any. If some were held
        // back, dropping the first case that was warned of lets a retry see them.
        if warned.contains(&None) {
            let some_unseen = warnings.iter().any(|warning| warning.contains(MORE_WARNINGS));
            return Err(failure(warned[0].filter(|_| some_unseen)));
        }
        let Compiled { flatzinc, printer } = Compiled::split(written).map_err(|_| failure(None))?;
        let printer = printer.unwrap_or_default();
        let pieces = split(&flatzinc, &printer, indices.len());
        // A copy that lacks a constraint may escape the screen, but is never wrongly refuted.
        if form == Form::Plain && pieces.unowned.is_some_and(|flatzinc| !is_satisfiable(&flatzinc))
        {
            return Err(Setback { is_inconsistent: true, culprit: None });
        }
        let mut cases = Vec::new();
        for (copy, piece) in pieces.copies.into_iter().enumerate() {
            if !warned.contains(&Some(indices[copy])) {
                cases.extend(piece.map(|flatzinc| (indices[copy], copy, flatzinc)));
            }
        }
        Ok(Run { cases, printer })
    }

    fn is_quick_to_screen(&self, start_time: Duration) -> bool {
        if self.members.len() <= 2 * SAMPLE_CASES {
            return true;
        }
        let mut sample = Self { members: self.members[..SAMPLE_CASES].to_vec(), ..*self };
        let start = Instant::now();
        _ = sample.run(Form::Implied);
        start.elapsed() < start_time * SAMPLE_LIMIT_IN_STARTS
    }

    fn drop_cases(&mut self, indices: &[usize]) {
        self.members.retain(|member| !indices.contains(&member.index));
    }
}

fn stated(flatzinc: &str) -> Option<Model> {
    let mut model = Model::new();
    Translation::read(flatzinc, &mut model).ok().map(|_| model)
}

fn is_refuted(flatzinc: &str) -> bool {
    let settings = Settings { level: Level::Equivalent, ..Settings::default() };
    let flat = stated(flatzinc).and_then(|model| flatten(&model).ok());
    flat.is_some_and(|flat| presolve(flat, &settings).flat.is_none())
}

fn is_satisfiable(flatzinc: &str) -> bool {
    stated(flatzinc).is_some_and(|model| matches!(model.solve(), Ok(Some(_))))
}
