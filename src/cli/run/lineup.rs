//! Every way to solve that some lists of choices allow.

use clap::ValueEnum;
use itertools::{Itertools, iproduct};

use super::choice::reference;
use super::fit::fit;
use super::{Choice, Plan};
use crate::backends::{Backend, Card, ENCODINGS, IntEncoding, Solver, Strategy};
use crate::contest::problem::{Case, Entry};
use crate::flat::Flat;
use crate::model::Domain;
use crate::tactics::Options;

/// An empty list leaves its choice open.
#[derive(Clone, Debug, Default)]
pub struct Lineup {
    pub models: Vec<String>,
    pub backends: Vec<Backend>,
    pub solvers: Vec<Solver>,
    pub strategies: Vec<Strategy>,
    pub cards: Vec<Card>,
    pub ints: Vec<IntEncoding>,
    /// What every plan has besides.
    pub common: Options,
}

impl Lineup {
    /// The plans that name their back end, with each of the `presolve` settings.
    pub fn plans(
        &self,
        entry: &Entry,
        probe: &dyn Case,
        presolve: &[bool],
    ) -> Result<Vec<Plan>, String> {
        let (mut plans, mut refusal) = (Vec::new(), String::new());
        let (references, backends): (Vec<_>, Vec<_>) =
            self.backends()?.into_iter().partition(|&backend| backend == Backend::Reference);
        let backends = backends.into_iter().filter(|&one| one != Backend::Auto).collect_vec();
        for (model, &backend) in iproduct!(entry.models_among(&self.models)?, &backends) {
            let fitted =
                fit(probe, model, backend).inspect_err(|reason| refusal = reason.to_string());
            let Ok(flat) = fitted else { continue };
            for (options, &presolve) in iproduct!(self.settings(backend, &flat), presolve) {
                let options = options.presolve(presolve);
                let plan = Plan { model: Some(model), falls_back: false, backend, options };
                match options.check_compatible() {
                    Ok(()) if !plans.contains(&plan) => plans.push(plan),
                    Ok(()) => {}
                    Err(reason) => refusal = reason.to_string(),
                }
            }
        }
        if !references.is_empty() {
            let is_bare = self.models.is_empty() && self.strategies.is_empty();
            plans.push(reference(entry, is_bare || !backends.is_empty())?);
        }
        if plans.is_empty() && !self.backends.contains(&Backend::Auto) {
            Err(entry.with_what_fits(probe, &refusal))
        } else {
            Ok(plans)
        }
    }

    /// Adds, for each model, back end and solver, what `solve` does when only those are named.
    pub fn add_advised(&self, plans: &mut Vec<Plan>, entry: &Entry, probe: &dyn Case) {
        let mut usual = self.clone();
        if usual.strategies.is_empty() {
            usual.strategies.push(Strategy::Auto);
        }
        if usual.cards.is_empty() {
            usual.cards.push(Card::Auto);
        }
        for plan in usual.plans(entry, probe, &[true]).unwrap_or_default() {
            if !plans.contains(&plan) {
                plans.push(plan);
            }
        }
    }

    /// The portfolio on each model, if it was named, or nothing but models was.
    pub fn portfolios(&self, entry: &Entry, probe: &dyn Case, presolve: bool) -> Vec<Plan> {
        let names_more = self.names_a_solver() || !self.strategies.is_empty();
        if names_more && !self.backends.contains(&Backend::Auto) {
            return Vec::new();
        }
        let plan = |model: usize| {
            let model = Some(entry.models[model].0.into());
            let options = self.common.backend(Backend::Auto).presolve(presolve);
            Choice { model, options }.plan(entry, Some(probe)).ok()
        };
        entry.models_among(&self.models).into_iter().flatten().unique().filter_map(plan).collect()
    }

    pub fn names_a_solver(&self) -> bool {
        !self.backends.is_empty() || !self.solvers.is_empty()
    }

    /// Left open, they are those that the named solvers take.
    fn backends(&self) -> Result<Vec<Backend>, String> {
        let is_wanted = |&backend: &Backend| {
            self.solvers.is_empty() || self.solvers.iter().any(|solver| solver.takes(backend))
        };
        if self.backends.is_empty() {
            return Ok(ENCODINGS.into_iter().filter(is_wanted).collect());
        }
        let is_idle =
            |solver: &&Solver| !self.backends.iter().any(|&backend| solver.takes(backend));
        match self.solvers.iter().find(is_idle) {
            Some(idle) => {
                Err(format!("{idle} does not take {}", self.backends.iter().join(" or ")))
            }
            None => Ok(self.backends.clone()),
        }
    }

    /// A back end that none of the named solvers takes runs on its usual one.
    fn settings(&self, backend: Backend, flat: &Flat) -> Vec<Options> {
        let named = self.solvers.iter().filter(|solver| solver.takes(backend));
        let mut settings = Vec::new();
        for solver in named.copied().map(Some).pad_using(1, |_| None) {
            let strategies = self.strategies(backend, solver.unwrap_or(backend.solvers()[0]), flat);
            for (strategy, (card, int)) in iproduct!(strategies, self.encodings(backend, flat)) {
                let options = Options { solver, ..self.common };
                settings.push(options.backend(backend).strategy(strategy).card(card).int(int));
            }
        }
        settings
    }

    /// With no objective, all strategies are the same.
    fn strategies(&self, backend: Backend, solver: Solver, flat: &Flat) -> Vec<Strategy> {
        match &self.strategies[..] {
            [] if flat.objectives.is_empty() => solver.strategies(backend).take(1).collect(),
            [] => solver.strategies(backend).collect(),
            named => named.to_vec(),
        }
    }

    /// Left open, each choice of encoding is varied alone, from the default.
    fn encodings(&self, backend: Backend, flat: &Flat) -> Vec<(Card, IntEncoding)> {
        let has_integers = flat.domains.iter().any(|domain| *domain != Domain::BOOLEAN);
        let mut sums = flat.rows.iter().map(|row| &row.sum).chain(&flat.objectives);
        let has_sums = sums.any(|sum| !sum.terms.is_empty());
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
}
