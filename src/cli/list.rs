//! `list`: what can be solved, and how.

use itertools::Itertools;
use serde_json::json;

use super::terminal::print;
use super::{Result, Status};
use crate::options::Backend;
use crate::problem::{Dice, Entry, Scope, Size};
use crate::run::Choices;

#[derive(clap::Args)]
pub struct Args {
    /// Write one JSON object for each problem
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    for entry in catalogue {
        // With neither an example nor a generator, what fits is known only once there is an input.
        let probe = entry.example_case().or_else(|| {
            let case =
                entry.generator?(&mut Dice::seeded(Scope { size: Size::Small, scale: 1.0 }, 1, 0));
            entry.read(&format!("1\n{case}")).ok()?.pop()
        });
        let probe = probe.as_ref().map(|probe| &*probe.1);
        let default = probe.and_then(|probe| Choices::default().best(entry, probe, true).ok());
        let models = entry.models.iter().enumerate();
        let models = models
            .map(|(model, &(name, about))| {
                (name, about, probe.map(|probe| entry.backends_for(model, probe)))
            })
            .collect_vec();
        let reference = entry.has_reference.then_some(Backend::Reference);

        let text = if args.json {
            let backends = models
                .iter()
                .flat_map(|model| model.2.iter().flatten().copied())
                .chain(reference)
                .unique();
            let models = models.iter().map(|(name, about, backends)| {
                json!({"name": name, "about": about, "backends": backends})
            });
            let default = default.map(|plan| {
                let model = plan.model_name(entry);
                json!({"model": model, "backend": plan.backend, "strategy": plan.strategy})
            });
            let row = json!({
                "problem": entry.name,
                "about": entry.about,
                "models": models.collect_vec(),
                "backends": backends.collect_vec(),
                "default": default,
                "generator": entry.generator.is_some(),
            });
            format!("{row}\n")
        } else {
            let mut lines = vec![format!("{}  {}", entry.name, entry.about).trim_end().to_string()];
            for (name, about, backends) in &models {
                lines.push(format!(
                    "  {name:<12} {:<18} {about}",
                    backends.iter().flatten().join(" ")
                ));
            }
            lines.extend(
                reference
                    .map(|backend| format!("  {:<12} {backend:<18} the imperative algorithm", "")),
            );
            lines.extend(default.map(|plan| format!("  default: {}", plan.flags(entry))));
            lines.join("\n") + "\n\n"
        };
        print(&text)?;
    }
    Ok(Status::Done)
}
