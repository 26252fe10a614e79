//! Finds the agents: integers that all differ, or of which only so many may share a value.

use super::capacities::Capacities;
use crate::flat::{Flat, Linear, Requirement, Var};
use crate::propagation::agents::{Agents, all_different};

pub struct Structure<'a> {
    /// What must differ from agent to agent. Each sum reads one variable or none.
    pub choices: Vec<Linear>,
    pub agents: Agents<'a>,
    /// If the agents need not all differ: how many may share a value.
    pub capacities: Option<Capacities>,
    /// The objective's only variable, if it is a ceiling that the dearest agent decides.
    pub ceiling: Option<Var>,
}

impl<'a> Structure<'a> {
    pub fn of(flat: &'a Flat, ceiling: Option<Var>) -> Option<Self> {
        let distinct = all_different(flat);
        let capacities = if distinct.is_none() { Capacities::of(flat) } else { None };
        let (choices, rules) = distinct.or_else(|| Some(counted(flat, capacities.as_ref()?)))?;
        let ceiling = ceiling.filter(|&var| choices.iter().all(|sum| sum.weight(var) == 0));
        let variables = choices.iter().map(|sum| sum.vars().collect());
        let agents = Agents::new(flat, variables, rules, ceiling)?;
        Some(Self { choices, agents, capacities, ceiling })
    }
}

/// As [`all_different`], for integers that are counted.
fn counted<'a>(flat: &'a Flat, capacities: &Capacities) -> (Vec<Linear>, Vec<Requirement<'a>>) {
    let rows = flat.rows.iter().zip(&capacities.covers_row).filter(|(_, covered)| !**covered);
    let rules = flat
        .constraints
        .iter()
        .map(Requirement::Constraint)
        .chain(rows.map(|it| Requirement::Row(it.0)));
    (capacities.counted.iter().map(|&var| var.into()).collect(), rules.collect())
}
