//! The sweep down, for statements: writes what must hold, with as few helpers as it can.

use std::mem::replace;

use super::graph::{Definition, Lits};
use super::logic::signed;
use super::output::{Output, Sides};
use crate::flat::{Constraint, Linear, Lit, Relation, Var, opposite};
use crate::model::Domain;
use crate::model::error::{Result, in_time};

/// What the model asks, in the variables of the graph.
pub enum Demand {
    Holds(Lit),
    Any(Lits),
    Row(Linear, Relation),
    Constraint(Box<Constraint>),
    Minimize(Linear),
}

/// Writing a part in place copies its guards, or the rest of its row, so they must be this few.
const MOST_COPIED: usize = 4;

/// A literal of the graph that must hold, unless one of these literals of the flat model does.
type Task = (Lit, Lits);

impl<'a> Output<'a> {
    pub fn write_demands(&mut self, demands: Vec<Demand>) -> Result<()> {
        let (mut tasks, mut rest) = (Vec::new(), demands);
        rest.retain(|demand| !self.merge(demand));
        for demand in rest {
            in_time(self.graph.deadline)?;
            match demand {
                Demand::Holds(lit) => tasks.push((lit, Lits::new())),
                Demand::Any(parts) => self.any(parts, Lits::new(), &mut tasks),
                Demand::Row(sum, relation) => self.compare(&[], sum, relation)?,
                Demand::Constraint(constraint) => self.constraint(*constraint)?,
                Demand::Minimize(sum) => {
                    let objective = self.exact_sum(&sum)?;
                    self.flat.objectives.push(objective);
                }
            }
            self.finish(&mut tasks)?;
        }
        Ok(())
    }

    /// Meets a demand that a helper equals another variable, by letting that stand for both.
    fn merge(&mut self, demand: &Demand) -> bool {
        let graph = self.graph;
        let (other, helper) = match demand {
            Demand::Holds(lit) => match graph.definition(lit.var) {
                Some(&Definition::Xor(left, right)) => (signed(left, !lit.positive), right.var),
                _ => return false,
            },
            Demand::Row(Linear { terms, constant: 0 }, Relation::Equal) => match terms[..] {
                [(other, a), (helper, b)] if a == -b => (other.into(), helper),
                _ => return false,
            },
            _ => return false,
        };
        let (ours, theirs) = (graph.domains[helper.0], graph.domains[other.var.0]);
        let fits = match self.unplaced(helper) {
            None => false,
            Some(definition) if definition.is_statement() => ours == theirs,
            // A number that is 0 or 1 may be read as a literal.
            Some(_) if ours == Domain::BOOLEAN => other.positive && ours == theirs,
            // The helper's bounds must not be lost.
            Some(_) => other.positive && ours.real == theirs.real && theirs.finite().is_some(),
        };
        // A number cannot take the place of a statement that may itself be negated.
        let possible = fits && (other.var < graph.truth.var || self.is_statement(helper));
        if possible {
            let place = self.exact_lit(other);
            let helper = self.helper(helper).expect("it has a definition");
            (helper.place, helper.sides) = (Some(place), Sides::BOTH);
        }
        possible
    }

    fn is_statement(&self, var: Var) -> bool {
        self.graph.definition(var).is_some_and(Definition::is_statement)
    }

    /// Writes that the definition of `lit` holds, unless `guard` does.
    pub fn write_statement(&mut self, lit: Lit, guard: Lit) -> Result<()> {
        let mut tasks = Vec::new();
        self.spell_out(lit, [guard].into_iter().collect(), &mut tasks)?;
        self.finish(&mut tasks)
    }

    fn finish(&mut self, tasks: &mut Vec<Task>) -> Result<()> {
        while let Some((lit, unless)) = tasks.pop() {
            in_time(self.graph.deadline)?;
            if lit.var == self.graph.truth.var {
                if !lit.positive {
                    self.clause(&unless, &[]);
                }
            } else if unless.is_empty() && self.is_statement(lit.var) {
                let settled = &mut self.helper(lit.var).expect("it has a definition").settled;
                if !replace(&mut settled[usize::from(lit.positive)], true) {
                    self.spell_out(lit, unless, tasks)?;
                }
            } else if self.needs_no_helper(lit) {
                self.spell_out(lit, unless, tasks)?;
            } else {
                self.clause(&unless, &[lit]);
            }
        }
        Ok(())
    }

    /// A statement is written in place if it is used once, or is no longer than its helper.
    fn needs_no_helper(&self, lit: Lit) -> bool {
        match self.unplaced(lit.var) {
            Some(Definition::Compare(sum, _)) if sum.terms.len() == 1 => true,
            Some(Definition::All(_) | Definition::Xor(..) | Definition::Compare(..)) => {
                !self.graph.is_shared(lit.var)
            }
            _ => false,
        }
    }

    fn spell_out(&mut self, lit: Lit, unless: Lits, tasks: &mut Vec<Task>) -> Result<()> {
        match (self.graph.definition(lit.var), lit.positive) {
            (Some(Definition::All(parts)), true) => {
                tasks.extend(parts.iter().rev().map(|&part| (part, unless.clone())));
            }
            (Some(Definition::All(parts)), false) => {
                self.any(parts.iter().map(|&part| !part).collect(), unless, tasks);
            }
            (Some(&Definition::Xor(left, right)), differ) => {
                self.clause(&unless, &[left, signed(right, differ)]);
                self.clause(&unless, &[!left, signed(right, !differ)]);
            }
            (Some(Definition::Compare(sum, relation)), wanted) => {
                let (sum, relation) = if wanted {
                    (sum.clone(), *relation)
                } else {
                    opposite(sum.clone(), *relation)
                };
                self.compare(&unless, sum, relation)?;
            }
            (Some(Definition::Member(var, values)), true) if unless.is_empty() => {
                let (var, values) = (*var, values.clone());
                self.constraint(Constraint::Member { var, values, holds: None })?;
            }
            _ => self.clause(&unless, &[lit]),
        }
        Ok(())
    }

    /// Writes one clause for `parts` and the disjunctions among them.
    fn any(&mut self, mut parts: Lits, mut unless: Lits, tasks: &mut Vec<Task>) {
        if parts.contains(&self.graph.truth) {
            return;
        }
        let mut lits = Lits::new();
        parts.reverse();
        while let Some(part) = parts.pop() {
            match self.graph.definition(part.var) {
                Some(Definition::All(inner)) if !part.positive && self.needs_no_helper(part) => {
                    parts.extend(inner.iter().rev().map(|&lit| !lit));
                }
                _ if part == !self.graph.truth => {}
                _ => lits.push(part),
            }
        }
        // One part needs no literal of its own, since the others guard it.
        let few = unless.len() + lits.len() <= MOST_COPIED;
        match lits.iter().rposition(|&lit| few && self.needs_no_helper(lit)) {
            Some(position) => {
                let guarded = lits.remove(position);
                unless.extend(lits.into_iter().map(|lit| self.trigger(lit)));
                tasks.push((guarded, unless));
            }
            None => self.clause(&unless, &lits),
        }
    }

    /// A maximum that is only bounded from above needs no helper: the bound holds of each item.
    pub fn compare(&mut self, unless: &[Lit], sum: Linear, relation: Relation) -> Result<()> {
        let (mut next, mut later) = (Some(sum), Vec::new());
        while let Some(mut sum) = next.take().or_else(|| later.pop()) {
            match self.bounded_maximum(&sum, relation) {
                Some((items, weight)) => {
                    sum.terms.pop();
                    for item in items.iter().rev() {
                        later.push(sum.clone().plus(item, weight)?);
                    }
                }
                None => self.row(unless, sum, relation)?,
            }
        }
        Ok(())
    }

    /// The items and the weight of the last term, if that is the row's one helper and a maximum.
    fn bounded_maximum(&self, sum: &Linear, relation: Relation) -> Option<(&'a [Linear], i128)> {
        let (&(var, weight), rest) = sum.terms.split_last()?;
        let Definition::Max(items) = self.unplaced(var)? else { return None };
        let bounded = weight > 0 && matches!(relation, Relation::AtMost | Relation::Below);
        let cheap = rest.len() <= MOST_COPIED && !self.graph.is_shared(var);
        let alone = rest.last().is_none_or(|term| term.0 < self.graph.truth.var);
        (bounded && cheap && alone).then_some((items, weight))
    }
}
