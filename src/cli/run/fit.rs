//! Which back ends take which of a problem's models.

use itertools::Itertools;

use crate::backends::asp;
use crate::backends::{Backend, ENCODINGS};
use crate::contest::problem::{Case, Entry};
use crate::flat::Flat;
use crate::model::Model;
use crate::model::error::Result;

/// The model as `backend` takes it, for `probe`, which is a typical case.
pub fn fit(probe: &dyn Case, formulation: usize, backend: Backend) -> Result<Flat> {
    let mut model = Model::new();
    _ = probe.build(formulation, &mut model)?;
    let flat = model.lowered_for(backend)?;
    if backend == Backend::Asp {
        asp::Program::new(&flat)?;
    }
    Ok(flat)
}

impl Entry {
    /// The probe, unless building it would run a compiler outside any time limit.
    pub fn quick_probe<'a>(&self, probe: &'a dyn Case) -> Option<&'a dyn Case> {
        (!self.is_file).then_some(probe)
    }

    /// The back ends that take one of the problem's models.
    pub fn backends_for(&self, model: usize, probe: &dyn Case) -> Vec<Backend> {
        ENCODINGS.into_iter().filter(|&backend| fit(probe, model, backend).is_ok()).collect()
    }

    /// The numbers of the models that are `named`, or of all if none is.
    pub(super) fn models_among(&self, named: &[String]) -> std::result::Result<Vec<usize>, String> {
        let names = self.models.iter().map(|model| model.0).collect_vec();
        let unknown = |wanted: &str| {
            let closest = names.iter().min_by_key(|name| strsim::damerau_levenshtein(name, wanted));
            let close = closest.filter(|name| strsim::jaro(name, wanted) > 0.7);
            let tip = close.map_or(String::new(), |name| format!(" (did you mean `{name}`?)"));
            let (wanted, names) = (wanted.escape_debug(), names.join(", "));
            format!("{} has no model `{wanted}`{tip}; its models are: {names}", self.name)
        };
        let find = |wanted: &String| {
            names.iter().position(|name| name == wanted).ok_or_else(|| unknown(wanted))
        };
        if named.is_empty() {
            Ok((0..names.len()).collect())
        } else {
            named.iter().map(find).collect()
        }
    }

    /// The `reason` why nothing fits, and what would.
    pub(super) fn with_what_fits(&self, probe: &dyn Case, reason: &str) -> String {
        let line = |(model, (name, _)): (usize, &(&str, &str))| match &self
            .backends_for(model, probe)[..]
        {
            [] => format!("\n  --model {name} on auto"),
            backends => format!("\n  --model {name} on {}", backends.iter().join(", ")),
        };
        let models = self.models.iter().enumerate().map(line).join("");
        let reference = if self.has_reference { "\n  --backend reference" } else { "" };
        format!("{reason}. For {}, these can work:{models}{reference}", self.name)
    }
}
