//! A model in the suite's own terms, and its best solution by exhaustive search.

use std::collections::HashMap;
use std::fmt;

use itertools::Itertools;

use super::term::{Op, Term};

/// How a variable of a sample is stated in the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bool,
    Int,
    /// An unbounded integer, which constraints hold in its range.
    Open,
    /// Three times a real, which a constraint ties to an integer.
    Thirds,
    /// Three times a real. The family must see to it that some best solution is whole.
    Continuous,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub kind: Kind,
    pub lo: i128,
    pub hi: i128,
    /// The model has an `Int` this much greater, and gives an `Open` bounds this far out.
    pub offset: i128,
}

#[derive(Clone, Debug, Default)]
pub struct Sample {
    pub variables: Vec<Variable>,
    pub constraints: Vec<Term>,
    /// Whether each is maximised, and what it is.
    pub objectives: Vec<(bool, Term)>,
}

/// What exhaustive search finds, if there is a solution.
#[derive(Clone, Debug)]
pub struct Truth {
    /// The least costs. That of a maximised objective is its negation.
    pub costs: Vec<i128>,
    pub solutions: u128,
}

pub fn sign(maximize: bool) -> i128 {
    if maximize { -1 } else { 1 }
}

impl Sample {
    pub fn has(&self, kind: Kind) -> bool {
        self.variables.iter().any(|variable| variable.kind == kind)
    }

    /// The costs of `point`, if it is a solution.
    pub fn costs(&self, point: &[i128]) -> Option<Vec<i128>> {
        let inside = self.variables.iter().zip(point).all(|(v, x)| (v.lo..=v.hi).contains(x));
        let holds = inside && self.constraints.iter().all(|constraint| constraint.holds(point));
        let cost = |(maximize, term): &(bool, Term)| Some(sign(*maximize) * term.value(point)?);
        self.objectives.iter().map(cost).collect::<Option<_>>().filter(|_| holds)
    }

    /// Tries every value of each variable in turn. Partial solutions are merged when they agree on
    /// the variables that are still to be read, which lets a long, thin model be searched whole.
    pub fn truth(&self) -> Option<Truth> {
        let mut checks = vec![Vec::new(); self.variables.len()];
        let mut last_read = (0..self.variables.len()).collect_vec();
        let costs = self.objectives.iter().enumerate().flat_map(|(index, (_, term))| {
            summands(term).iter().map(move |part| (Some(index), part))
        });
        for (objective, term) in self.constraints.iter().map(|term| (None, term)).chain(costs) {
            let last = term.vars().into_iter().max().unwrap_or(0);
            term.vars().into_iter().for_each(|var| last_read[var] = last_read[var].max(last));
            checks[last].push((objective, term));
        }
        let start = Truth { costs: vec![0; self.objectives.len()], solutions: 1 };
        let mut states = HashMap::from([(vec![0; self.variables.len()], start)]);
        for (var, variable) in self.variables.iter().enumerate() {
            let finished = last_read.iter().positions(|&last| last == var).collect_vec();
            for (mut point, so_far) in std::mem::take(&mut states) {
                for value in variable.lo..=variable.hi {
                    point[var] = value;
                    let Some(truth) = self.extended(&so_far, &checks[var], &point) else {
                        continue;
                    };
                    let mut state = point.clone();
                    finished.iter().for_each(|&var| state[var] = 0);
                    states.entry(state).and_modify(|known| known.merge(&truth)).or_insert(truth);
                }
            }
        }
        states.into_values().next()
    }

    /// `checks` are constraints, and summands of the objectives that they name.
    fn extended(
        &self,
        so_far: &Truth,
        checks: &[(Option<usize>, &Term)],
        point: &[i128],
    ) -> Option<Truth> {
        let mut truth = so_far.clone();
        for &(objective, term) in checks {
            let value = term.value(point)?;
            match objective {
                Some(index) => truth.costs[index] += sign(self.objectives[index].0) * value,
                None if value == 0 => return None,
                None => {}
            }
        }
        Some(truth)
    }
}

impl Truth {
    fn merge(&mut self, other: &Self) {
        self.solutions = self.solutions.saturating_add(other.solutions);
        if other.costs < self.costs {
            self.costs.clone_from(&other.costs);
        }
    }
}

pub fn summands(term: &Term) -> &[Term] {
    match term {
        Term::Apply(Op::Sum, parts) => parts,
        _ => std::slice::from_ref(term),
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, Variable { kind, lo, hi, offset }) in self.variables.iter().enumerate() {
            writeln!(f, "  x{index}: {kind:?} in {lo}..={hi}, offset by {offset}")?;
        }
        for constraint in &self.constraints {
            writeln!(f, "  require {constraint}")?;
        }
        for (maximize, term) in &self.objectives {
            writeln!(f, "  {} {term}", if *maximize { "maximize" } else { "minimize" })?;
        }
        Ok(())
    }
}
