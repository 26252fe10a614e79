//! Fills in what the user left out of one way to solve, and refuses what cannot work.

use std::cmp::Reverse;

use itertools::iproduct;

use super::Plan;
use super::fit::fit;
use crate::backends::Backend;
use crate::contest::problem::{Case, Entry};
use crate::model::error::SolveError;
use crate::tactics::Options;

#[derive(Clone, Debug, Default)]
pub struct Choice {
    pub model: Option<String>,
    pub options: Options,
}

impl Choice {
    /// The plan with the first model that fits `probe`, a typical case. Without one, a misfit shows
    /// only when a case is solved.
    pub fn plan(&self, entry: &Entry, probe: Option<&dyn Case>) -> Result<Plan, String> {
        let options = self.options;
        if options.backend == Some(Backend::Reference) {
            let is_bare =
                self.model.is_none() && options.strategy.is_none() && options.solver.is_none();
            return reference(entry, is_bare);
        }
        let mut models = entry.models_among(self.model.as_slice())?;
        if !options.presolve {
            // The engine will supply no insight, so the model with the most goes first.
            let has_insight = |model: usize| entry.insights.contains(&entry.models[model].0);
            models.sort_by_cached_key(|&model| Reverse(has_insight(model).then_some(model)));
        }
        options.check_compatible().map_err(|refusal| refusal.to_string())?;
        let mut refusal = String::new();
        for (model, backend) in iproduct!(models, self.backends()) {
            match probe.map(|probe| fit(probe, model, backend)).transpose() {
                Ok(_) => {
                    let falls_back = self.model.is_none();
                    let default = if entry.runs_on_z3 { backend } else { Backend::Auto };
                    let is_open = options.backend.is_none() && !options.solver_decides();
                    let options = if is_open { options.backend(default) } else { options };
                    return Ok(Plan { model: Some(model), falls_back, backend, options });
                }
                Err(SolveError::Invalid(fault)) => return Err(fault),
                Err(reason) => refusal = reason.to_string(),
            }
        }
        Err(probe.map_or(refusal.clone(), |probe| entry.with_what_fits(probe, &refusal)))
    }

    /// Those that could go first. Only `lra` takes real numbers exactly, and it refuses a model with none.
    fn backends(&self) -> Vec<Backend> {
        match (self.options.named_backend(), self.options.solver) {
            (Some(named), _) => vec![named],
            (None, Some(solver)) if !solver.takes(Backend::Lia) => vec![solver.backend()],
            (None, _) => vec![Backend::Lra, Backend::Lia, Backend::Bv],
        }
    }
}

/// `is_bare` says that nothing was asked for which only another back end could use.
pub(super) fn reference(entry: &Entry, is_bare: bool) -> Result<Plan, String> {
    match (entry.has_reference, is_bare) {
        (false, _) => Err(format!("{} has no reference algorithm", entry.name)),
        (true, false) => {
            Err("reference runs the problem's own algorithm, so it takes no --model, \
             --strategy or --solver; lia, lra, bv, cnf, lcg and asp do"
                .into())
        }
        (true, true) => Ok(Plan::reference()),
    }
}
