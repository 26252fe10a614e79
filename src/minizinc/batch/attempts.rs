//! Compiles one batch, and gets round the cases that would spoil it.
//!
//! MiniZinc gives up at the first case that it finds to have no solution, and many may have none.
//! Those are screened out by a run in which each case's constraints are only implied by a flag,
//! so that they cannot fail: jamsat's presolve then refutes the cases with the flag set.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::split::split;
use super::template::{Form, Place, Template};
use crate::flat::flatten;
use crate::minizinc::compiler::{Compiled, Compiler};
use crate::minizinc::data::Parameters;
use crate::minizinc::invocation::{Reply, is_inconsistency};
use crate::minizinc::translate::Translation;
use crate::model::Model;
use crate::presolve::{Level, Settings, presolve};

/// A batch is run again without the cases that spoiled it once for every so many cases, and once more.
const CASES_PER_RETRY: usize = 8;
/// Screening compiles most cases twice. It costs more than it saves if so many cases take longer than
/// so many starts of MiniZinc.
const SAMPLE_CASES: usize = 5;
const SAMPLE_LIMIT_IN_STARTS: u32 = 4;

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
#[derive(Default)]
struct Setback {
    is_inconsistent: bool,
    /// Where MiniZinc stopped or warned, as far as it said.
    culprits: Vec<Place>,
    /// Its error, if it gave one.
    complaint: String,
}

impl Batch {
    pub fn compile(
        compiler: &Compiler,
        template: &Template,
        members: &[Member],
        screen_first: bool,
        start_time: Duration,
    ) -> Self {
        let retries = 1 + members.len() / CASES_PER_RETRY;
        let mut open = Uncompiled { compiler, template, members: members.to_vec(), retries };
        let mut batch = Self::default();
        let mut is_screened = screen_first;
        if screen_first {
            batch.screen(&mut open, BTreeSet::new());
        }
        while !open.members.is_empty() {
            match open.run(&Form::Plain) {
                Ok(run) => {
                    batch.runs.push(run);
                    break;
                }
                Err(Setback { is_inconsistent: true, .. })
                    if !is_screened && template.may_be_screened() =>
                {
                    let Some(exempt) = open.try_screening(start_time) else { break };
                    batch.screen(&mut open, exempt);
                    is_screened = true;
                }
                Err(setback) if open.go_on_without(&setback.culprits) => {}
                Err(_) => break,
            }
        }
        batch
    }

    /// Takes the cases that presolve can refute.
    fn screen(&mut self, open: &mut Uncompiled, mut exempt: BTreeSet<usize>) {
        let Some(mut run) = open.run_implied(&mut exempt) else { return };
        run.cases.retain(|(.., flatzinc)| is_refuted(flatzinc));
        open.members.retain(|member| run.cases.iter().all(|(index, ..)| *index != member.index));
        self.needed_screening = !run.cases.is_empty();
        self.runs.push(run);
    }
}

/// The cases of a batch that have no FlatZinc yet, and may still get one.
struct Uncompiled<'a> {
    compiler: &'a Compiler,
    template: &'a Template,
    members: Vec<Member<'a>>,
    retries: usize,
}

impl Uncompiled<'_> {
    /// A run with a warning gives nothing. MiniZinc keeps quiet about some once it has given others, so
    /// they may be about any case, and it can compile an implied constraint wrongly after one.
    fn run(&self, form: &Form) -> Result<Run, Setback> {
        let (model, json) = self.template.write(self.members.iter().map(|it| it.parameters), form);
        let Reply { result, remarks } = self.compiler.compile_instead(&model, &json);
        let written = match result {
            Ok(written) if remarks.is_empty() => written,
            result => {
                let messages = remarks.iter().chain(result.as_ref().err());
                return Err(Setback {
                    is_inconsistent: remarks.iter().any(|remark| is_inconsistency(remark)),
                    culprits: messages.filter_map(|it| self.template.place(it)).collect(),
                    complaint: result.err().unwrap_or_default(),
                });
            }
        };
        let Compiled { flatzinc, printer } =
            Compiled::split(written).map_err(|_| Setback::default())?;
        let printer = printer.unwrap_or_default();
        let pieces = split(&flatzinc, &printer, self.members.len());
        if pieces.unowned.is_some_and(|flatzinc| !is_satisfiable(&flatzinc))
            || pieces.on_constants.is_some_and(|flatzinc| is_refuted(&flatzinc))
        {
            return Err(Setback { is_inconsistent: true, ..Setback::default() });
        }
        let copies = self.members.iter().zip(pieces.copies).enumerate();
        let cases = copies.filter_map(|(copy, (member, piece))| Some((member.index, copy, piece?)));
        Ok(Run { cases: cases.collect(), printer })
    }

    /// A constraint that draws an error or a warning when it is implied, as some globals do, joins the
    /// `exempt`, which stay as they are.
    fn run_implied(&mut self, exempt: &mut BTreeSet<usize>) -> Option<Run> {
        loop {
            let Setback { is_inconsistent, culprits, complaint } =
                match self.run(&Form::Implied(exempt.clone())) {
                    Ok(run) => return Some(run),
                    Err(setback) => setback,
                };
            let before = exempt.len();
            if culprits.is_empty() {
                exempt.extend(self.template.callers(&complaint));
            } else if !is_inconsistent {
                exempt.extend(culprits.iter().filter_map(|place| place.constraint));
            }
            if exempt.len() == before && !self.go_on_without(&culprits) {
                return None;
            }
        }
    }

    /// The constraints that a few cases show cannot be implied, unless screening would be too slow.
    fn try_screening(&self, start_time: Duration) -> Option<BTreeSet<usize>> {
        let mut exempt = BTreeSet::new();
        if self.members.len() <= 2 * SAMPLE_CASES {
            return Some(exempt);
        }
        let members = self.members[..SAMPLE_CASES].to_vec();
        let start = Instant::now();
        Self { members, retries: 0, ..*self }.run_implied(&mut exempt);
        let runs = 1 + exempt.len() as u32;
        (start.elapsed() < start_time * SAMPLE_LIMIT_IN_STARTS * runs).then_some(exempt)
    }

    /// Leaves the culprits' cases to be compiled alone, and says whether the rest may be tried again.
    fn go_on_without(&mut self, culprits: &[Place]) -> bool {
        if culprits.is_empty() || self.retries == 0 {
            return false;
        }
        self.retries -= 1;
        let mut copies = 0..;
        self.members.retain(|_| {
            let copy = copies.next();
            culprits.iter().all(|place| Some(place.copy) != copy)
        });
        true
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
