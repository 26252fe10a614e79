//! Dynamic programming over a narrow model: a chain, a tree, or a few long sums.
//!
//! The variables are hung in a tree so that each constraint lies along one branch. All that a
//! subtree needs to know about the values above it is its frontier: how far each constraint that
//! enters it has got. Each subtree is solved once for each frontier.

mod order;
mod tree;
mod walk;

use crate::error::Result;
use crate::flat::{Constraint, Flat, Relation, Var};
use crate::model::Domain;
use crate::search::{Bracket, Outlook, Tactic};
use tree::Tree;
use walk::{Ending, Walk};

/// A ceiling with a wider range than this is bisected, and not tried value by value.
const WIDEST_CEILING: i128 = 16;

pub struct Frontier<'a> {
    saved: u64,
    /// The variables, from the leaves up.
    order: Option<Vec<Var>>,
    /// With the value that the ceiling is held at, if there is one.
    walk: Option<(Walk<'a>, Option<i128>)>,
    flat: &'a Flat,
}

impl<'a> Frontier<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        Self { flat, saved: 0, order: None, walk: None }
    }

    /// Nothing if the model is too wide.
    fn start(&mut self, bracket: &Bracket) -> Option<(Walk<'a>, Option<i128>)> {
        let flat = Some(self.flat).filter(|flat| flat.is_finite() && !flat.has_reals())?;
        let mut domains = flat.domains.clone();
        let mut limit = None;
        if let Some(var) = ceiling(flat) {
            let (objective, (_, hi)) = (bracket.objective(), domains[var.0].finite()?);
            let height = |value: i128| (value - objective.constant) / objective.terms[0].1;
            let middle =
                |cutoff| Some(height(bracket.bound()?.to_integer()?).midpoint(height(cutoff)));
            let held = bracket.cutoff().map_or(Some(hi), middle)?;
            domains[var.0] = Domain::integers(held, held);
            limit = objective.range(&domains).hi;
        }
        if self.order.is_none() {
            self.order = order::leaves_first(flat, &domains);
        }
        Some((Walk::new(Tree::new(flat, &domains, self.order.as_ref()?)?), limit))
    }
}

impl Tactic for Frontier<'_> {
    fn name(&self) -> String {
        "frontier".into()
    }

    fn advance(&mut self, bracket: &mut Bracket, work: u64) -> Result<Outlook> {
        let setting_up = 10 + bracket.flat().size() as u64 / 2;
        self.saved += work;
        while !bracket.is_closed() {
            if self.walk.is_none() {
                let Some(left) = self.saved.checked_sub(setting_up) else { break };
                (self.saved, self.walk) = (left, self.start(bracket));
            }
            let Some((walk, limit)) = &mut self.walk else { return Ok(Outlook::Spent) };
            match (walk.go_on(&mut self.saved), *limit) {
                (Ending::Paused, _) if walk.is_crowded() => return Ok(Outlook::Doubtful),
                (Ending::Paused, _) => break,
                (Ending::TooWide, _) => {
                    self.walk = None;
                    return Ok(Outlook::Spent);
                }
                (Ending::Best(values), None) => {
                    bracket.raise(bracket.objective().value(&values));
                    bracket.offer(values);
                    return Ok(Outlook::Spent);
                }
                (Ending::Best(values), Some(_)) => _ = bracket.offer(values),
                (Ending::Impossible, Some(limit)) => bracket.raise_above(limit.into()),
                (Ending::Impossible, None) => bracket.exhaust(),
            }
            self.walk = None;
        }
        Ok(Outlook::Promising)
    }
}

/// The objective's only variable, if it is wide and raising it never breaks anything. Held at one
/// value, it lets a frontier forget every row that is sure to hold.
fn ceiling(flat: &Flat) -> Option<Var> {
    let [(var, 1..)] = flat.objectives.first()?.terms[..] else { return None };
    let only_eases = flat.rows.iter().all(|row| {
        let mut terms = row.sum.terms.iter();
        terms.all(|&(other, weight)| {
            other != var || (weight < 0 && row.relation == Relation::AtMost)
        })
    });
    let is_free = flat.constraints.iter().flat_map(Constraint::vars).all(|other| other != var);
    (only_eases && is_free && flat.extent(var).ok()?.1 > WIDEST_CEILING).then_some(var)
}

#[cfg(test)]
mod tests;
