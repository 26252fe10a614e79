//! Finds the agents, and gives each the rows, constraints and helper variables that concern it alone.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::capacities::Capacities;
use crate::flat::{Constraint, Flat, Linear, Lists, Partition, Relation, Row, Var};
use crate::propagation::SubModel;

/// The most helpers in one group that have to be searched, since nothing defines them.
const MOST_SEARCHED: usize = 6;

pub struct Structure<'a> {
    /// What must differ from agent to agent. Each sum reads one variable or none.
    pub agents: Vec<Linear>,
    /// For each agent: its variable, shown, and its helpers, hidden.
    pub parts: Vec<SubModel<'a>>,
    /// If the agents need not all differ: how many may share a value.
    pub capacities: Option<Capacities>,
    /// The objective's only variable, if it is a ceiling that the dearest agent decides.
    pub ceiling: Option<Var>,
    /// For each variable, the agent in whose part it is.
    pub owners: Vec<Option<usize>>,
    /// Whether nothing else ties the agents.
    pub is_the_whole_model: bool,
}

#[derive(Clone, Copy)]
enum Requirement<'a> {
    Row(&'a Row),
    Whole(&'a Constraint),
}

impl<'a> Structure<'a> {
    pub fn of(flat: &'a Flat, ceiling: Option<Var>) -> Option<Self> {
        let distinct = longest_all_different(flat).or_else(|| pairwise_different(flat));
        let capacities = if distinct.is_none() { Capacities::of(flat) } else { None };
        let (agents, rules) = distinct.or_else(|| Some(counted(flat, capacities.as_ref()?)))?;
        let (mut owners, mut parts) = (vec![None; flat.domains.len()], Vec::new());
        for (agent, sum) in agents.iter().enumerate() {
            if sum.vars().any(|var| owners[var.0].replace(agent).is_some()) {
                return None;
            }
            let shown = sum.vars().collect();
            parts.push(SubModel { shown, hidden: vec![], rows: vec![], constraints: vec![] });
        }
        let ceiling = ceiling.filter(|var| owners[var.0].is_none());
        let scope =
            |rule: &Requirement| rule.vars().into_iter().filter(|&var| Some(var) != ceiling);
        let scopes = rules.iter().map(|rule| scope(rule).collect_vec()).collect_vec();

        let mut found =
            Self { agents, parts, capacities, ceiling, owners, is_the_whole_model: false };
        let mut rules = rules.into_iter().map(Some).collect_vec();
        found.adopt_definitions(flat, &mut rules, &scopes);
        found.adopt_small_groups(flat, &mut rules, &scopes);
        found.is_the_whole_model = rules.iter().all(Option::is_none);
        Some(found)
    }

    /// The one agent that owns those of `vars` that have an owner.
    fn sole_owner<'v>(&self, vars: impl IntoIterator<Item = &'v Var>) -> Option<usize> {
        vars.into_iter().filter_map(|var| self.owners[var.0]).all_equal_value().ok()
    }

    fn unowned(&self, scope: &[Var]) -> impl Iterator<Item = Var> {
        scope.iter().copied().filter(|var| self.owners[var.0].is_none())
    }

    /// Moves a rule, and the variables that have no owner yet, into an agent's part.
    fn adopt(&mut self, agent: usize, rule: &mut Option<Requirement<'a>>, scope: &[Var]) {
        let part = &mut self.parts[agent];
        match rule.take() {
            Some(Requirement::Row(row)) => part.rows.push(row),
            Some(Requirement::Whole(constraint)) => part.constraints.push(constraint),
            None => {}
        }
        for &var in scope {
            if self.owners[var.0].replace(agent).is_none() {
                part.hidden.push(var);
            }
        }
    }

    /// Adopts each rule that reads one agent's variables, and at most one more that it defines.
    fn adopt_definitions(
        &mut self,
        flat: &Flat,
        rules: &mut [Option<Requirement<'a>>],
        scopes: &[Vec<Var>],
    ) {
        let mut mentions = Vec::new();
        for (index, scope) in scopes.iter().enumerate() {
            mentions.extend(self.unowned(scope).map(|var| (var.0, index)));
        }
        let readers = Lists::new(self.owners.len(), mentions);
        let mut unowned = scopes.iter().map(|scope| self.unowned(scope).count()).collect_vec();
        let mut ready = unowned.iter().positions(|&count| count <= 1).collect_vec();
        while let Some(index) = ready.pop() {
            let scope = &scopes[index];
            let Some((rule, agent)) = rules[index].zip(self.sole_owner(scope)) else { continue };
            let result = self.unowned(scope).next();
            if result.is_some_and(|var| flat.domains[var.0].real || !rule.defines(var)) {
                continue;
            }
            self.adopt(agent, &mut rules[index], scope);
            for &reader in result.map_or(&[][..], |var| readers.of(var.0)) {
                unowned[reader] -= 1;
                if unowned[reader] <= 1 {
                    ready.push(reader);
                }
            }
        }
    }

    /// Adopts each small group of integers, such as flags or a distance, whose rules read only one
    /// agent's variables besides.
    fn adopt_small_groups(
        &mut self,
        flat: &Flat,
        rules: &mut [Option<Requirement<'a>>],
        scopes: &[Vec<Var>],
    ) {
        let mut linked = Partition::new(self.owners.len());
        for scope in scopes {
            linked.join(self.unowned(scope).map(|var| var.0));
        }
        let mut groups = BTreeMap::<usize, Vec<usize>>::new();
        for (index, scope) in scopes.iter().enumerate() {
            if let Some(var) = self.unowned(scope).next() {
                groups.entry(linked.find(var.0)).or_default().push(index);
            }
        }
        for group in groups.into_values() {
            let helpers = || group.iter().flat_map(|&index| self.unowned(&scopes[index]));
            if let Some(agent) = self.sole_owner(group.iter().flat_map(|&index| &scopes[index]))
                && helpers().unique().count() <= MOST_SEARCHED
                && helpers().all(|var| !flat.domains[var.0].real)
            {
                for &index in &group {
                    self.adopt(agent, &mut rules[index], &scopes[index]);
                }
            }
        }
    }
}

impl Requirement<'_> {
    fn vars(self) -> Vec<Var> {
        match self {
            Self::Row(row) => row.vars().collect(),
            Self::Whole(constraint) => constraint.vars(),
        }
    }

    /// Whether it leaves `var` one value at most, once its other variables have theirs.
    fn defines(self, var: Var) -> bool {
        match self {
            Self::Row(row) => row.unless.is_empty() && row.relation == Relation::Equal,
            Self::Whole(constraint) => constraint.defines(var),
        }
    }
}

/// The sums of the longest `AllDifferent`, and the model's other rules.
fn longest_all_different(flat: &Flat) -> Option<(Vec<Linear>, Vec<Requirement<'_>>)> {
    let suits = |sum: &Linear| sum.terms.len() <= 1 && !sum.is_real(&flat.domains);
    let lists = flat.constraints.iter().enumerate().filter_map(|(at, whole)| match whole {
        Constraint::AllDifferent(sums) if !sums.is_empty() => Some((at, sums)),
        _ => None,
    });
    let (own, sums) = lists.filter(|list| list.1.iter().all(suits)).max_by_key(|it| it.1.len())?;
    let mut rules = flat.constraints.iter().map(Requirement::Whole).collect_vec();
    rules.remove(own);
    rules.extend(flat.rows.iter().map(Requirement::Row));
    Some((sums.clone(), rules))
}

/// The same, for integers that are said to differ pair by pair.
fn pairwise_different(flat: &Flat) -> Option<(Vec<Linear>, Vec<Requirement<'_>>)> {
    let pair = |row: &Row| {
        let ([(x, 1), (y, -1)] | [(x, -1), (y, 1)]) = row.sum.terms[..] else { return None };
        let differ = row.relation == Relation::Differ && row.sum.constant == 0;
        (differ && row.unless.is_empty() && !row.sum.is_real(&flat.domains)).then_some([x, y])
    };
    let pairs = flat.rows.iter().filter_map(pair).collect_vec();
    let mut is_paired = vec![false; flat.domains.len()];
    for var in pairs.as_flattened() {
        is_paired[var.0] = true;
    }
    let sums = flat.vars().filter(|var| is_paired[var.0]).map(Linear::from).collect_vec();
    let needed = sums.len() * sums.len().checked_sub(1)? / 2;
    if pairs.len() < needed || pairs.into_iter().sorted_unstable().dedup().count() < needed {
        return None;
    }
    let rows = flat.rows.iter().filter(|row| pair(row).is_none()).map(Requirement::Row);
    Some((sums, flat.constraints.iter().map(Requirement::Whole).chain(rows).collect()))
}

/// The same, for integers that are counted.
fn counted<'a>(flat: &'a Flat, capacities: &Capacities) -> (Vec<Linear>, Vec<Requirement<'a>>) {
    let rows = flat.rows.iter().zip(&capacities.covers_row).filter(|(_, covered)| !**covered);
    let rules = flat
        .constraints
        .iter()
        .map(Requirement::Whole)
        .chain(rows.map(|it| Requirement::Row(it.0)));
    (capacities.counted.iter().map(|&var| var.into()).collect(), rules.collect())
}
