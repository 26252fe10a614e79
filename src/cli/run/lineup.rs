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

/// Which plans that name their back end run with presolve, as well as without.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presolving {
    /// Not even the portfolio does.
    Nowhere,
    /// Those with the usual strategy and encoding.
    AsSolveDoes,
    Everywhere,
}

impl Lineup {
    /// Every plan that fits `probe`: the portfolio's, those that name their back end, and the advised ones.
    pub fn plans(
        &self,
        entry: &Entry,
        probe: &dyn Case,
        presolving: Presolving,
    ) -> Result<Vec<Plan>, String> {
        let settings: &[bool] =
            if presolving == Presolving::Everywhere { &[false, true] } else { &[false] };
        let (named, refusal) = self.named(entry, probe, settings)?;
        let mut plans = Vec::new();
        for choice in self.portfolios(entry, presolving != Presolving::Nowhere)? {
            // Presolve may bound what no back end takes as a file states it.
            plans.extend(choice.plan(entry, entry.quick_probe(probe)));
        }
        plans.extend(named);
        if presolving != Presolving::Nowhere {
            let (advised, _) = self.usual().named(entry, probe, &[true])?;
            let new = advised.into_iter().filter(|plan| !plans.contains(plan)).collect_vec();
            plans.extend(new);
        }
        if plans.is_empty() { Err(entry.with_what_fits(probe, &refusal)) } else { Ok(plans) }
    }

    /// The plans that name their back end, with each of the `presolve` settings; and why the last that was
    /// left out does not work.
    fn named(
        &self,
        entry: &Entry,
        probe: &dyn Case,
        presolve: &[bool],
    ) -> Result<(Vec<Plan>, String), String> {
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
        Ok((plans, refusal))
    }

    /// For each model, back end and solver, what `solve` does when only those are named.
    fn usual(&self) -> Self {
        let strategies = self.strategies.iter().copied().pad_using(1, |_| Strategy::Auto).collect();
        let cards = self.cards.iter().copied().pad_using(1, |_| Card::Auto).collect();
        Self { strategies, cards, ..self.clone() }
    }

    /// The portfolio on each model, if it was named, or nothing but models was.
    fn portfolios(&self, entry: &Entry, presolve: bool) -> Result<Vec<Choice>, String> {
        let names_more = self.names_a_solver() || !self.strategies.is_empty();
        if names_more && !self.backends.contains(&Backend::Auto) {
            return Ok(Vec::new());
        }
        let choice = |(model, strategy): (usize, Strategy)| Choice {
            model: Some(entry.models[model].0.into()),
            options: self.common.backend(Backend::Auto).presolve(presolve).strategy(strategy),
        };
        let models = entry.models_among(&self.models)?.into_iter().unique();
        Ok(iproduct!(models, self.usual().strategies.into_iter().unique()).map(choice).collect())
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
