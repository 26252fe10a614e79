//! Runs the passes in turn, until none changes the model or each has had its runs.

use std::time::Instant;

use super::effects::{Effect, Effects};
use super::pass::{Outcome, PASSES, PassSet, Then, Workspace};
use super::postsolve::Postsolve;
use super::simplify;
use crate::flat::Flat;
use crate::propagation::Conflict;

pub struct Presolved {
    /// The smaller model, with the same optimum; nothing if there is no solution.
    pub flat: Option<Flat>,
    pub postsolve: Postsolve,
    pub effects: Effects,
}

/// It cannot fail: a reduction whose numbers would overflow is left out.
pub fn presolve(mut flat: Flat, without: PassSet) -> Presolved {
    flat.names = None;
    let variables = flat.domains.len();
    let (mut work, mut effects) = (Workspace { flat, steps: Vec::new() }, Effects::default());
    match run_passes(&mut work, without, &mut effects) {
        Ok(()) => {
            let (flat, postsolve) = Postsolve::compact(work, variables);
            Presolved { flat: Some(flat), postsolve, effects }
        }
        Err(Conflict) => Presolved { flat: None, postsolve: Postsolve::default(), effects },
    }
}

fn run_passes(
    work: &mut Workspace,
    without: PassSet,
    effects: &mut Effects,
) -> Result<(), Conflict> {
    if work.flat.domains.iter().any(|domain| domain.is_empty()) {
        return Err(Conflict);
    }
    let mut runs_left = PASSES.map(|pass| if without.has(pass.name) { 0 } else { pass.runs });
    // Whether the model has changed since each pass saw it.
    let mut stale = [true; PASSES.len()];
    let mut meter = Meter::start(&work.flat);
    let mut next = 0;
    while let Some(place) =
        (next..PASSES.len()).chain(0..next).find(|&at| stale[at] && runs_left[at] > 0)
    {
        let pass = &PASSES[place];
        (runs_left[place], stale[place]) = (runs_left[place] - 1, false);
        let outcome = (pass.run)(work).and_then(|changed| match changed && place > 0 {
            true => simplify::run(work),
            false => Ok(changed),
        });
        effects.0[place].add(&meter.lap(&work.flat, outcome));
        next = place + 1;
        if outcome? {
            stale.fill(true);
            stale[place] = pass.then == Then::Continue;
            next = if pass.then == Then::Restart { 0 } else { next };
        }
        if meter.variables == 0 && meter.constraints == 0 {
            break;
        }
    }
    Ok(())
}

/// The time and the counts when the last pass ended.
struct Meter {
    time: Instant,
    variables: i64,
    constraints: i64,
}

impl Meter {
    fn start(flat: &Flat) -> Self {
        let (variables, constraints) =
            (flat.domains.len(), flat.rows.len() + flat.constraints.len());
        Self { time: Instant::now(), variables: variables as i64, constraints: constraints as i64 }
    }

    /// A proof that there is no solution removes everything.
    fn lap(&mut self, flat: &Flat, outcome: Outcome) -> Effect {
        let open = || flat.domains.iter().filter(|domain| domain.fixed().is_none()).count();
        let now = match outcome {
            Ok(false) => Self { time: Instant::now(), ..*self },
            Ok(true) => Self { variables: open() as i64, ..Self::start(flat) },
            Err(Conflict) => Self::start(&Flat::default()),
        };
        let before = std::mem::replace(self, now);
        Effect {
            changed: !matches!(outcome, Ok(false)),
            variables: before.variables - self.variables,
            constraints: before.constraints - self.constraints,
            seconds: (self.time - before.time).as_secs_f64(),
        }
    }
}
