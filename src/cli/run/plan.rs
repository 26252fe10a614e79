//! One way to solve a problem.

use itertools::Itertools;

use crate::backends::{Backend, Solver};
use crate::contest::problem::Entry;
use crate::tactics::Options;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    /// The reference has none.
    pub model: Option<usize>,
    /// No model was named, so a case that this one is refused for may go to another.
    pub falls_back: bool,
    /// The one that the model was found to fit, and that an export is written for. The options may say `auto`.
    pub backend: Backend,
    pub options: Options,
}

impl Plan {
    pub fn reference() -> Self {
        let backend = Backend::Reference;
        let options = Options::default().backend(backend).presolve(false);
        Self { model: None, falls_back: false, backend, options }
    }

    pub fn model_name(&self, entry: &Entry) -> &'static str {
        self.model.map_or("reference", |model| entry.models[model].0)
    }

    /// The back end's name, or `auto` where several take turns.
    pub fn backend_name(&self) -> String {
        self.options.backend.map_or("auto".into(), |backend| backend.to_string())
    }

    /// The solvers that it may run, with their versions, or how to install one.
    pub fn solver_versions(&self) -> Result<String, String> {
        let solvers = match (self.options.solver, self.options.backend) {
            (Some(named), _) => vec![named],
            (None, Some(Backend::Reference)) => return Ok("none".into()),
            (None, Some(Backend::Auto)) => vec![Solver::Z3, Solver::Cadical, Solver::Huub],
            (None, Some(backend)) => vec![backend.solvers()[0]],
            (None, None) => vec![Solver::Z3],
        };
        solvers.into_iter().map(Solver::version).process_results(|mut all| all.join(", "))
    }

    /// What `run` gives for this plan; or, if that is a refusal, for the first fallback that is not.
    pub fn or_fallback<T>(
        &self,
        entry: &Entry,
        mut run: impl FnMut(&Self) -> T,
        is_refusal: impl Fn(&T) -> bool,
    ) -> T {
        let first = run(self);
        if !self.falls_back || !is_refusal(&first) {
            return first;
        }
        let others = (0..entry.models.len()).map(Some).filter(|&model| model != self.model);
        let mut results = others.map(|model| run(&Self { model, ..*self }));
        results.find(|result| !is_refusal(result)).unwrap_or(first)
    }
}

#[cfg(test)]
mod tests {
    use crate::cli::run::Choice;
    use crate::contest::catalogue::catalogue;

    #[test]
    fn without_presolve_an_insight_goes_first() {
        for entry in &catalogue() {
            let options = crate::Options::default().presolve(false);
            let plan = Choice { model: None, options }.plan(entry, None).unwrap();
            assert_eq!(
                plan.model_name(entry),
                *entry.insights.last().unwrap_or(&entry.models[0].0)
            );
        }
    }

    #[test]
    fn only_a_model_that_was_not_named_gives_way() {
        let entry = &catalogue().into_iter().find(|entry| entry.models.len() > 2).unwrap();
        let used = |model: Option<&str>, refused: &[usize]| {
            let choice = Choice { model: model.map(String::from), ..Choice::default() };
            let plan = choice.plan(entry, None).unwrap();
            plan.or_fallback(entry, |plan| plan.model.unwrap(), |model| refused.contains(model))
        };
        assert_eq!([used(None, &[]), used(None, &[0]), used(None, &[0, 1])], [0, 1, 2]);
        assert_eq!(used(None, &Vec::from_iter(0..entry.models.len())), 0);
        assert_eq!(used(Some(entry.models[1].0), &[1]), 1);
    }
}
