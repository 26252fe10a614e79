//! Runs the passes in turn, until none changes the model or each has had its runs.

use std::time::Instant;

use super::effects::{Effect, Effects};
use super::pass::{Level, Outcome, Pass, Then, Workspace};
use super::passes::PASSES;
use super::postsolve::Postsolve;
use super::restraint::Restraint;
use crate::flat::Flat;
use crate::propagation::Conflict;

/// Which passes run, and for how long.
#[derive(Clone)]
pub struct Settings {
    pub level: Level,
    /// The names of the passes that are switched off.
    pub without: Vec<&'static str>,
    /// No pass starts after this.
    pub deadline: Option<Instant>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { level: Level::Decide, without: Vec::new(), deadline: None }
    }
}

pub struct Presolved {
    /// The smaller model, with the same optimum; nothing if there is no solution.
    pub flat: Option<Flat>,
    pub postsolve: Postsolve,
    pub effects: Effects,
}

/// It cannot fail: a reduction whose numbers would overflow is left out, and at the deadline the
/// model is returned as far as it has got.
pub fn presolve(mut flat: Flat, settings: &Settings) -> Presolved {
    flat.names = None;
    let variables = flat.domains.len();
    let mut space = Workspace { flat, steps: Vec::new(), level: settings.level };
    let mut effects = Effects::default();
    match run_passes(&mut space, settings, &mut effects) {
        Ok(()) => {
            let keep_free = settings.level == Level::Equivalent;
            let (flat, postsolve) =
                Postsolve::compact(space.flat, space.steps, variables, keep_free);
            Presolved { flat: Some(flat), postsolve, effects }
        }
        Err(Conflict) => Presolved { flat: None, postsolve: Postsolve::default(), effects },
    }
}

fn run_passes(
    space: &mut Workspace,
    settings: &Settings,
    effects: &mut Effects,
) -> Result<(), Conflict> {
    if space.flat.domains.iter().any(|domain| domain.is_empty()) {
        return Err(Conflict);
    }
    let mut runs_left = [0; PASSES.len()];
    for (runs, pass) in runs_left.iter_mut().zip(PASSES) {
        if pass.levels.contains(&settings.level) && !settings.without.contains(&pass.name) {
            *runs = pass.most_runs;
        }
    }
    // Whether the model has changed since each pass saw it.
    let mut stale = [true; PASSES.len()];
    let mut meter = Meter::start(&space.flat);
    let mut restraint = (settings.level == Level::Reshape).then(Restraint::default);
    // Nothing, if the pass was taken back.
    let mut run = |pass: &Pass, space: &mut Workspace| match &mut restraint {
        Some(restraint) => restraint.run(pass, space).map(Ok),
        None => Some((pass.run)(space)),
    };
    let mut next = 0;
    while let Some(place) =
        (next..PASSES.len()).chain(0..next).find(|&at| stale[at] && runs_left[at] > 0)
    {
        let pass = &PASSES[place];
        runs_left[place] -= 1;
        stale[place] = false;
        // Passes read only a simplified model, so they all stop if `simplify` is taken back.
        let mut must_stop = false;
        let outcome = match run(pass, space) {
            None => {
                (runs_left[place], must_stop) = (0, place == 0);
                Ok(false)
            }
            Some(Ok(true)) if place > 0 => {
                let simplified = run(&PASSES[0], space);
                must_stop = simplified.is_none();
                simplified.unwrap_or(Ok(true))
            }
            Some(outcome) => outcome,
        };
        effects.0[place].add(&meter.lap(&space.flat, outcome));
        next = place + 1;
        if outcome? {
            space.flat.debug_assert_valid(pass.name);
            stale.fill(true);
            stale[place] = pass.then == Then::RunAgain;
            if pass.then == Then::Restart {
                next = 0;
            }
        }
        let is_solved = meter.variables == 0 && meter.constraints == 0;
        let is_late = settings.deadline.is_some_and(|deadline| meter.time >= deadline);
        if is_solved || must_stop || is_late {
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
