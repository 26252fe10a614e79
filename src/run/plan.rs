//! Fills in the choices that the user left out, and refuses those that cannot work.

use clap::ValueEnum;
use itertools::{Itertools, iproduct};

use crate::backends::asp;
use crate::error::Result;
use crate::flat::Flat;
use crate::model::{Domain, Model};
use crate::options::{Backend, Card, IntEncoding, Options, Strategy};
use crate::problem::{Case, Entry};

/// One way to solve a problem. The reference has no model and no strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    pub model: Option<usize>,
    pub backend: Backend,
    /// The back ends take turns, and `backend` is only the first.
    pub automatic: bool,
    pub strategy: Option<Strategy>,
    pub card: Card,
    pub int: IntEncoding,
    pub presolve: bool,
}

impl Plan {
    pub const REFERENCE: Self = Self {
        model: None,
        backend: Backend::Reference,
        automatic: false,
        strategy: None,
        card: Card::Auto,
        int: IntEncoding::Auto,
        presolve: false,
    };

    pub fn options(&self) -> Options {
        Options {
            backend: (!self.automatic).then_some(self.backend),
            strategy: self.strategy,
            card: self.card,
            int: self.int,
            presolve: self.presolve,
            ..Options::default()
        }
    }

    pub fn model_name(&self, entry: &Entry) -> &'static str {
        self.model.map_or("reference", |model| entry.models[model].0)
    }

    /// The flags that ask for this plan.
    pub fn flags(&self, entry: &Entry) -> String {
        let flags = [
            self.model.map(|_| format!("--model {}", self.model_name(entry))),
            (!self.automatic).then(|| format!("--backend {}", self.backend)),
            self.strategy.map(|strategy| format!("--strategy {strategy}")),
            (self.card != Card::Auto).then(|| format!("--card {}", self.card)),
            (self.int != IntEncoding::Auto).then(|| format!("--int {}", self.int)),
            (self.model.is_some() && !self.presolve).then(|| "--no-presolve".into()),
        ];
        flags.into_iter().flatten().join(" ")
    }
}

/// What the user asked for; an empty list leaves the choice open.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    pub models: Vec<String>,
    pub backends: Vec<Backend>,
    pub strategies: Vec<Strategy>,
    pub cards: Vec<Card>,
    pub ints: Vec<IntEncoding>,
}

type Refusal = String;

impl Choices {
    /// The fastest plan that fits the choices. `probe` is a typical case.
    pub fn best(
        &self,
        entry: &Entry,
        probe: &dyn Case,
        presolve: bool,
    ) -> std::result::Result<Plan, Refusal> {
        let backends = self.backends(&[Backend::Lra, Backend::Lia, Backend::Bv])?;
        if backends == [Backend::Reference] {
            return self.reference(entry, true);
        }
        let models = self.models(entry)?;
        let wanted = self.strategies.first().copied();
        let automatic = self.backends(&[])?.is_empty();
        let mut refusal = String::new();
        for (&model, &backend) in iproduct!(&models, &backends) {
            let strategy = wanted.unwrap_or(backend.strategies()[0]);
            let (card, int) = (
                self.cards.first().copied().unwrap_or_default(),
                self.ints.first().copied().unwrap_or_default(),
            );
            match backend.runs(strategy).and_then(|()| fit(probe, model, backend).map(drop)) {
                Ok(()) => {
                    return Ok(Plan {
                        model: Some(model),
                        backend,
                        automatic,
                        strategy: wanted,
                        card,
                        int,
                        presolve,
                    });
                }
                Err(reason) => refusal = reason.to_string(),
            }
        }
        Err(explain(entry, probe, &refusal))
    }

    /// Every plan that fits the choices, with each of the `presolve` settings.
    pub fn all(
        &self,
        entry: &Entry,
        probe: &dyn Case,
        presolve: &[bool],
    ) -> std::result::Result<Vec<Plan>, Refusal> {
        let (mut plans, mut refusal) = (Vec::new(), String::new());
        let backends = self.backends(&SOLVERS)?;
        for (model, &backend) in iproduct!(
            self.models(entry)?,
            backends.iter().filter(|&&backend| backend != Backend::Reference)
        ) {
            let Ok(flat) =
                fit(probe, model, backend).inspect_err(|reason| refusal = reason.to_string())
            else {
                continue;
            };
            let strategies = match &self.strategies[..] {
                [] if flat.objectives.is_empty() => &backend.strategies()[..1],
                [] => backend.strategies(),
                named => named,
            };
            for (&strategy, (card, int), &presolve) in
                iproduct!(strategies, self.encodings(backend, &flat), presolve)
            {
                match backend.runs(strategy) {
                    Ok(()) => plans.push(Plan {
                        model: Some(model),
                        backend,
                        automatic: false,
                        strategy: Some(strategy),
                        card,
                        int,
                        presolve,
                    }),
                    Err(reason) => refusal = reason.to_string(),
                }
            }
        }
        if backends.contains(&Backend::Reference) {
            plans.push(self.reference(entry, backends.len() == 1)?);
        }
        if plans.is_empty() {
            Err(explain(entry, probe, &refusal))
        } else {
            Ok(plans.into_iter().unique_by(|plan| plan.flags(entry)).collect())
        }
    }

    fn models(&self, entry: &Entry) -> std::result::Result<Vec<usize>, Refusal> {
        let names = entry.models.iter().map(|model| model.0).collect_vec();
        let find = |wanted: &String| {
            names.iter().position(|name| name == wanted).ok_or_else(|| {
                let closest =
                    names.iter().min_by_key(|name| strsim::damerau_levenshtein(name, wanted));
                let close = closest.filter(|name| strsim::jaro(name, wanted) > 0.7);
                let tip = close.map_or(String::new(), |name| format!(" (did you mean `{name}`?)"));
                format!(
                    "{} has no model `{}`{tip}; its models are: {}",
                    entry.name,
                    wanted.escape_debug(),
                    names.join(", ")
                )
            })
        };
        if self.models.is_empty() {
            Ok((0..names.len()).collect())
        } else {
            self.models.iter().map(find).collect()
        }
    }

    /// Naming a CNF encoding, and no back end, means `cnf`.
    fn backends(&self, open: &[Backend]) -> std::result::Result<Vec<Backend>, Refusal> {
        let names_encoding = !self.cards.is_empty() || !self.ints.is_empty();
        match &self.backends[..] {
            [] if names_encoding => Ok(vec![Backend::Cnf]),
            [] => Ok(open.to_vec()),
            named if names_encoding && !named.contains(&Backend::Cnf) => {
                Err("--card and --int apply only to --backend cnf".into())
            }
            named => Ok(named.to_vec()),
        }
    }

    /// Left open, each choice of encoding is varied alone, from the default.
    fn encodings(&self, backend: Backend, flat: &Flat) -> Vec<(Card, IntEncoding)> {
        let has_integers = flat.domains.iter().any(|domain| *domain != Domain::BOOLEAN);
        let has_sums = flat
            .rows
            .iter()
            .map(|row| &row.sum)
            .chain(&flat.objectives)
            .any(|sum| !sum.terms.is_empty());
        match (&self.cards[..], &self.ints[..]) {
            _ if backend != Backend::Cnf => vec![Default::default()],
            ([], []) => {
                let cards =
                    Card::value_variants().iter().filter(|&&card| has_sums || card == Card::Auto);
                let ints =
                    [IntEncoding::Order, IntEncoding::Binary].into_iter().filter(|_| has_integers);
                cards
                    .map(|&card| (card, IntEncoding::Auto))
                    .chain(ints.map(|int| (Card::Auto, int)))
                    .collect()
            }
            (cards, ints) => iproduct!(
                cards.iter().copied().pad_using(1, |_| Card::Auto),
                ints.iter().copied().pad_using(1, |_| IntEncoding::Auto)
            )
            .collect(),
        }
    }

    fn reference(&self, entry: &Entry, alone: bool) -> std::result::Result<Plan, Refusal> {
        match entry.has_reference {
            false => Err(format!("{} has no reference algorithm", entry.name)),
            true if alone && !(self.models.is_empty() && self.strategies.is_empty()) => {
                Err("reference runs the problem's own algorithm, so it takes no --model or --strategy; lia, lra, bv, cnf and asp do".into())
            }
            true => Ok(Plan::REFERENCE),
        }
    }
}

const SOLVERS: [Backend; 5] = [Backend::Lia, Backend::Lra, Backend::Bv, Backend::Cnf, Backend::Asp];

impl Entry {
    /// The back ends that take one of the problem's models.
    pub fn backends_for(&self, model: usize, probe: &dyn Case) -> Vec<Backend> {
        SOLVERS.into_iter().filter(|&backend| fit(probe, model, backend).is_ok()).collect()
    }
}

fn fit(probe: &dyn Case, formulation: usize, backend: Backend) -> Result<Flat> {
    let mut model = Model::new();
    _ = probe.build(formulation, &mut model)?;
    let flat = model.lowered_for(backend)?;
    if backend == Backend::Asp {
        asp::Program::new(&flat)?;
    }
    Ok(flat)
}

fn explain(entry: &Entry, probe: &dyn Case, reason: &str) -> Refusal {
    let line = |(model, (name, _)): (usize, &(&str, &str))| {
        format!("\n  --model {name} on {}", entry.backends_for(model, probe).iter().join(", "))
    };
    let reference = if entry.has_reference { "\n  --backend reference" } else { "" };
    format!(
        "{reason}. For {}, these can work:{}{reference}",
        entry.name,
        entry.models.iter().enumerate().map(line).join("")
    )
}
