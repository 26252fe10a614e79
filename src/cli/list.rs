//! `list`: what can be solved, and how.

use itertools::Itertools;
use serde_json::json;

use super::terminal::print;
use super::{Result, Status};
use crate::backends::{Backend, ENCODINGS, Strategy};
use crate::cli::run::{Choice, Plan};
use crate::contest::problem::{Dice, Entry, Numbered, Scope, Size};

#[derive(clap::Args)]
pub struct Args {
    /// The problem [default: all]
    problem: Option<String>,
    /// Write one JSON object for each problem
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let wanted = |entry: &&Entry| args.problem.as_ref().is_none_or(|name| name == entry.name);
    for listing in catalogue.iter().filter(wanted).map(Listing::of) {
        print(&if args.json { listing.json() } else { listing.text() })?;
    }
    Ok(Status::Done)
}

struct Listing<'a> {
    entry: &'a Entry,
    models: Vec<ListedModel>,
    /// Nothing if there is no case to try, and then no back end is ruled out.
    default: Option<Plan>,
}

struct ListedModel {
    name: &'static str,
    about: &'static str,
    plain: bool,
    backends: Vec<Backend>,
}

impl<'a> Listing<'a> {
    fn of(entry: &'a Entry) -> Self {
        let probe = entry.example_case().or_else(|| generated_case(entry));
        let probe = probe.as_ref().map(|probe| &*probe.1);
        let listed = |(model, &(name, about))| ListedModel {
            name,
            about,
            plain: !entry.insights.contains(&name),
            backends: probe.map_or(ENCODINGS.into(), |probe| entry.backends_for(model, probe)),
        };
        Self {
            entry,
            models: entry.models.iter().enumerate().map(listed).collect(),
            default: probe.and_then(|probe| Choice::default().plan(entry, Some(probe)).ok()),
        }
    }

    fn reference(&self) -> Option<Backend> {
        self.entry.has_reference.then_some(Backend::Reference)
    }

    fn json(&self) -> String {
        let backends = self.models.iter().flat_map(|model| model.backends.clone());
        let models = self.models.iter().map(|ListedModel { name, about, plain, backends }| {
            json!({"name": name, "about": about, "plain": plain, "backends": backends})
        });
        let default = self.default.map(|plan| {
            let model = plan.model_name(self.entry);
            json!({"model": model, "backend": plan.backend_name(), "strategy": Strategy::Auto})
        });
        let row = json!({
            "problem": self.entry.name,
            "about": self.entry.about,
            "models": models.collect_vec(),
            "backends": backends.chain(self.reference()).unique().collect_vec(),
            "default": default,
            "generator": self.entry.generator.is_some(),
        });
        format!("{row}\n")
    }

    fn text(&self) -> String {
        let Self { entry, models, default } = self;
        let mut lines = vec![format!("{}  {}", entry.name, entry.about).trim_end().to_string()];
        for ListedModel { name, about, plain, backends } in models {
            let kind = if *plain { "plain" } else { "insight" };
            lines.push(format!("  {name:<12} {kind:<8} {:<18} {about}", backends.iter().join(" ")));
        }
        let reference = |backend| format!("{:24}{backend:<18} the imperative algorithm", "");
        lines.extend(self.reference().map(reference));
        lines.push(match default {
            Some(plan) => format!("  default: {}", plan.flags(entry)),
            None => "  The input decides which of these back ends fit.".into(),
        });
        lines.join("\n") + "\n\n"
    }
}

fn generated_case(entry: &Entry) -> Option<Numbered> {
    let case = entry.generator?(&mut Dice::seeded(Scope { size: Size::Small, scale: 1.0 }, 1, 0));
    entry.read(&format!("1\n{case}")).ok()?.pop()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::contest::problem::sample::Factors;

    #[test]
    fn back_ends_are_shown_without_a_generator() {
        let entry = Entry::of::<Factors>();
        let listing = Listing::of(&entry);
        assert!(listing.text().contains("direct       plain    lia lra bv cnf lcg asp a product"));
        assert!(listing.json().contains(r#""backends":["lia","lra","bv","cnf","lcg","asp"]"#));
    }
}
