//! Agents: the variables that are decided together, such as the jobs of an assignment. Each
//! gets the rows, constraints and helper variables that concern it alone, which say what it costs.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Interval, SubModel};
use crate::flat::{
    Constraint, Flat, Linear, Lists, Partition, Relation, Requirement, Row, Var, sorted_groups,
};

/// A division defines its quotient and its remainder.
const MOST_RESULTS: usize = 2;
/// The most helpers in one group that have to be searched, since nothing defines them.
const MOST_SEARCHED: usize = 24;
/// An agent whose helpers take longer than this for one value is a problem in itself.
pub const TICKS_PER_VALUE: u64 = 100_000;

pub struct Agents<'a> {
    /// For each agent: its own variables, shown, and its helpers, hidden.
    pub parts: Vec<SubModel<'a>>,
    /// For each variable, the agent in whose part it is.
    pub owners: Vec<Option<usize>>,
    /// Whether each of the requirements has gone to some agent.
    pub cover_everything: bool,
}

impl<'a> Agents<'a> {
    /// Shares out the `requirements` among agents with these variables, unless two have the same one. Any
    /// requirement may read the variable `common`, such as a makespan, which no agent gets.
    pub fn new(
        flat: &Flat,
        variables: impl IntoIterator<Item = Vec<Var>>,
        requirements: Vec<Requirement<'a>>,
        common: Option<Var>,
    ) -> Option<Self> {
        let (mut owners, mut parts) = (vec![None; flat.domains.len()], Vec::new());
        for (agent, shown) in variables.into_iter().enumerate() {
            if shown.iter().any(|var| owners[var.0].replace(agent).is_some()) {
                return None;
            }
            parts.push(SubModel { shown, hidden: vec![], requirements: vec![] });
        }
        let scope = |it: &Requirement| it.vars().filter(|&var| Some(var) != common).collect_vec();
        let scopes = requirements.iter().map(scope).collect_vec();

        let mut agents = Self { parts, owners, cover_everything: false };
        let mut requirements = requirements.into_iter().map(Some).collect_vec();
        agents.adopt_definitions(flat, &mut requirements, &scopes);
        agents.adopt_small_groups(flat, &mut requirements, &scopes);
        agents.cover_everything = requirements.iter().all(Option::is_none);
        Some(agents)
    }

    /// The terms of `objective` that each agent decides, and the rest of it.
    pub fn prices(&self, objective: &Linear) -> (Vec<Linear>, Linear) {
        let mut prices = vec![Linear::default(); self.parts.len()];
        let mut rest = Linear::from(objective.constant);
        for &term in &objective.terms {
            self.owners[term.0.0].map_or(&mut rest, |agent| &mut prices[agent]).terms.push(term);
        }
        (prices, rest)
    }

    /// The one agent that owns those of `vars` that have an owner.
    fn sole_owner<'v>(&self, vars: impl IntoIterator<Item = &'v Var>) -> Option<usize> {
        vars.into_iter().filter_map(|var| self.owners[var.0]).all_equal_value().ok()
    }

    fn unowned(&self, scope: &[Var]) -> impl Iterator<Item = Var> {
        scope.iter().copied().filter(|var| self.owners[var.0].is_none())
    }

    /// Moves a requirement, and the variables that have no owner yet, into an agent's part.
    fn adopt(&mut self, agent: usize, requirement: &mut Option<Requirement<'a>>, scope: &[Var]) {
        let part = &mut self.parts[agent];
        part.requirements.extend(requirement.take());
        for &var in scope {
            if self.owners[var.0].replace(agent).is_none() {
                part.hidden.push(var);
            }
        }
    }

    /// Adopts each requirement that reads one agent's variables, and at most two more that it defines.
    fn adopt_definitions(
        &mut self,
        flat: &Flat,
        requirements: &mut [Option<Requirement<'a>>],
        scopes: &[Vec<Var>],
    ) {
        let readers = Lists::readers(self.owners.len(), scopes.iter().map(|it| self.unowned(it)));
        let mut unowned = scopes.iter().map(|scope| self.unowned(scope).count()).collect_vec();
        let mut ready = unowned.iter().positions(|&count| count <= MOST_RESULTS).collect_vec();
        while let Some(index) = ready.pop() {
            let scope = &scopes[index];
            let Some((requirement, agent)) = requirements[index].zip(self.sole_owner(scope)) else {
                continue;
            };
            let results = self.unowned(scope).collect_vec();
            if results.iter().any(|var| flat.domains[var.0].real)
                || !defines(requirement, &results, flat)
            {
                continue;
            }
            self.adopt(agent, &mut requirements[index], scope);
            for &reader in results.iter().flat_map(|var| readers.of(var.0)) {
                unowned[reader] -= 1;
                if unowned[reader] <= MOST_RESULTS {
                    ready.push(reader);
                }
            }
        }
    }

    /// Adopts each small group of integers, such as flags or a distance, whose requirements read only one
    /// agent's variables besides.
    fn adopt_small_groups(
        &mut self,
        flat: &Flat,
        requirements: &mut [Option<Requirement<'a>>],
        scopes: &[Vec<Var>],
    ) {
        for group in sharing_helpers(&self.owners, scopes) {
            let helpers = || group.iter().flat_map(|&index| self.unowned(&scopes[index]));
            if let Some(agent) = self.sole_owner(group.iter().flat_map(|&index| &scopes[index]))
                && helpers().unique().count() <= MOST_SEARCHED
                && helpers().all(|var| !flat.domains[var.0].real)
            {
                for &index in &group {
                    self.adopt(agent, &mut requirements[index], &scopes[index]);
                }
            }
        }
    }
}

/// The places of the scopes that have helpers, which are variables with no owner, grouped by the helpers
/// that they share.
pub fn sharing_helpers(owners: &[Option<usize>], scopes: &[Vec<Var>]) -> Vec<Vec<usize>> {
    let helpers =
        |at: usize| scopes[at].iter().map(|var| var.0).filter(|&var| owners[var].is_none());
    let mut linked = Partition::new(owners.len());
    (0..scopes.len()).for_each(|at| linked.join(helpers(at)));
    let named = (0..scopes.len()).filter_map(|at| Some((linked.find(helpers(at).next()?), at)));
    sorted_groups(named).into_values().collect()
}

/// Whether it leaves each of the `results` one value at most, once its other variables have theirs.
fn defines(requirement: Requirement, results: &[Var], flat: &Flat) -> bool {
    let row = match requirement {
        Requirement::Constraint(constraint) => {
            return results.iter().all(|&var| constraint.defines(var));
        }
        Requirement::Row(row) => row,
    };
    let is_remainder = |rest: Var, quotient: Var| {
        let reach =
            Interval::from(flat.domains[rest.0]).span().saturating_mul(row.sum.weight(rest).abs());
        reach < row.sum.weight(quotient).abs()
    };
    match *results {
        [] => true,
        _ if !row.unless.is_empty() || row.relation != Relation::Equal => false,
        [_] => true,
        [one, other] => is_remainder(one, other) || is_remainder(other, one),
        _ => false,
    }
}

/// Sums of one integer or none that must all differ, and the model's other requirements.
pub fn all_different(flat: &Flat) -> Option<(Vec<Linear>, Vec<Requirement<'_>>)> {
    longest_all_different(flat).or_else(|| pairwise_different(flat))
}

fn longest_all_different(flat: &Flat) -> Option<(Vec<Linear>, Vec<Requirement<'_>>)> {
    let suits = |sum: &Linear| sum.terms.len() <= 1 && !sum.is_real(&flat.domains);
    let lists = flat.constraints.iter().enumerate().filter_map(|(at, whole)| match whole {
        Constraint::AllDifferent(sums) if !sums.is_empty() => Some((at, sums)),
        _ => None,
    });
    let (own, sums) = lists.filter(|list| list.1.iter().all(suits)).max_by_key(|it| it.1.len())?;
    let mut rules = flat.constraints.iter().map(Requirement::Constraint).collect_vec();
    rules.remove(own);
    rules.extend(flat.rows.iter().map(Requirement::Row));
    Some((sums.clone(), rules))
}

/// That `earlier ≠ later + offset`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Disequality {
    earlier: Var,
    later: Var,
    offset: i128,
}

impl Disequality {
    fn of(row: &Row, flat: &Flat) -> Option<Self> {
        let [(earlier, sign @ (1 | -1)), (later, opposite)] = row.sum.terms[..] else {
            return None;
        };
        let differ = row.relation == Relation::Differ && row.unless.is_empty() && opposite == -sign;
        (differ && !row.sum.is_real(&flat.domains)).then(|| Self {
            earlier,
            later,
            offset: row.rhs() * sign,
        })
    }
}

/// Presolve may have shifted the integers, so each gets the offset by which it differs from the first.
fn pairwise_different(flat: &Flat) -> Option<(Vec<Linear>, Vec<Requirement<'_>>)> {
    let pairs = flat.rows.iter().filter_map(|row| Disequality::of(row, flat)).collect_vec();
    let first = pairs.iter().map(|pair| pair.earlier).min()?;
    let mut offsets = BTreeMap::from([(first, 0)]);
    for pair in pairs.iter().filter(|it| it.earlier == first).sorted_by_key(|it| it.offset.abs()) {
        offsets.entry(pair.later).or_insert(pair.offset);
    }
    let fits = |pair: &Disequality| {
        let ends = offsets.get(&pair.later).zip(offsets.get(&pair.earlier));
        ends.and_then(|(later, &earlier)| later.checked_sub(earlier)) == Some(pair.offset)
    };
    let needed = offsets.len() * (offsets.len() - 1) / 2;
    if !pairs.iter().all(|pair| offsets.contains_key(&pair.later))
        || pairs.into_iter().filter(fits).sorted_unstable().dedup().count() < needed
    {
        return None;
    }
    let is_other = |row: &&Row| !Disequality::of(row, flat).is_some_and(|pair| fits(&pair));
    let rows = flat.rows.iter().filter(is_other).map(Requirement::Row);
    let sums = offsets.iter().map(|(&var, &constant)| Linear { constant, ..var.into() });
    Some((
        sums.collect(),
        flat.constraints.iter().map(Requirement::Constraint).chain(rows).collect(),
    ))
}
