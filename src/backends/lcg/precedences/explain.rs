//! Traces a conclusion back through the hidden bounds, until only literals are left.

use std::collections::{BTreeMap, BinaryHeap};

use super::history::{Cause, Place};
use super::network::{Claim, Conclusion, Network};
use crate::backends::lcg::Bool;

const NANOS_PER_TERM: u64 = 40;

/// A reason in the making.
#[derive(Default)]
struct Premises {
    literals: Vec<Bool>,
    /// The steps of the rises that it rests on, each with how far short of its bound it could stop.
    rises: BTreeMap<usize, i64>,
}

impl Premises {
    fn rest_on(&mut self, step: usize, shortfall: i64) {
        let least = self.rises.entry(step).or_insert(shortfall);
        *least = shortfall.min(*least);
    }
}

impl Network {
    pub fn explain(&self, claim: Claim) -> Vec<Bool> {
        let mut premises = Premises::default();
        self.add_premises(claim, 0, &mut premises);
        self.literals(premises)
    }

    /// If the latest rise comes from an earlier one of the same node, through rows that each pass a
    /// rise on whole, then the bounds would go round without end. This gives the reason for that
    /// conflict.
    pub fn positive_cycle(&self) -> Option<Vec<Bool>> {
        let mut step = self.history.now() - 1;
        let last = self.history.rises[step];
        let start = last.previous.filter(|&previous| previous >= self.start)?;
        let mut cycle = Vec::new();
        loop {
            let Cause::Row(place) = self.history.rises[step].cause else { return None };
            let (trigger, earlier) = self.trigger(place, step).filter(|it| it.1 >= start)?;
            cycle.push((place, trigger, step));
            step = earlier;
            if self.history.rises[step].node == last.node {
                break;
            }
        }
        let mut premises = Premises { literals: vec![self.truth], ..Premises::default() };
        for (place, trigger, step) in cycle {
            let row = &self.rows[place.row];
            premises.literals.extend(row.unless.iter().map(|&lit| !lit));
            for term in (0..row.terms.len()).filter(|&term| term != place.term && term != trigger) {
                if let (_, Some(since)) = self.history.before(row.terms[term].node, step) {
                    premises.rest_on(since, 0);
                }
            }
        }
        Some(self.literals(premises))
    }

    /// Of the other terms with the same weight, the one that last rose before `step`, and when.
    fn trigger(&self, place: Place, step: usize) -> Option<(usize, usize)> {
        let terms = &self.rows[place.row].terms;
        self.account.meter.charge(NANOS_PER_TERM * terms.len() as u64 / 4);
        (0..terms.len())
            .filter(|&term| term != place.term && terms[term].weight == terms[place.term].weight)
            .filter_map(|term| Some((term, self.history.before(terms[term].node, step).1?)))
            .max_by_key(|&(_, since)| since)
    }

    fn literals(&self, mut premises: Premises) -> Vec<Bool> {
        while let Some((step, shortfall)) = premises.rises.pop_last()
            && step >= self.facts
        {
            match self.history.rises[step].cause {
                Cause::Literal(lit) => premises.literals.push(lit),
                Cause::Row(Place { row, term }) => {
                    let claim = Claim { row, conclusion: Conclusion::Bound(term), step };
                    self.add_premises(claim, shortfall, &mut premises);
                }
            }
        }
        premises.literals
    }

    /// What the row needed for its claim, if a term's bound may be weaker by `shortfall`.
    fn add_premises(&self, claim: Claim, shortfall: i64, premises: &mut Premises) {
        let (row, Claim { conclusion, step, .. }) = (&self.rows[claim.row], claim);
        self.account.meter.charge(NANOS_PER_TERM * (1 + row.terms.len() as u64));
        for (guard, &lit) in row.unless.iter().enumerate() {
            if conclusion != Conclusion::Guard(guard) {
                premises.literals.push(!lit);
            }
        }
        let (mut slack, mut risen) = (row.limit, BinaryHeap::new());
        for (index, term) in row.terms.iter().enumerate() {
            let (bound, since) = self.history.before(term.node, step);
            slack -= term.weight * bound;
            if conclusion != Conclusion::Bound(index) {
                risen.extend(since.map(|since| (since, term.weight)));
            }
        }
        // How much lower the other terms could be, with the same conclusion.
        let mut spare = match conclusion {
            Conclusion::Bound(term) => {
                let weight = row.terms[term].weight;
                weight * (shortfall + 1) - 1 - slack.rem_euclid(weight)
            }
            Conclusion::Guard(_) | Conclusion::Conflict => -slack - 1,
        };
        // The latest rises are dropped first, so that the search can jump back farther.
        let mut needed = Vec::new();
        while let Some((since, weight)) = risen.pop().filter(|it| it.0 >= self.facts) {
            let rise = self.history.rises[since];
            if weight * (rise.to - rise.from) <= spare {
                spare -= weight * (rise.to - rise.from);
                risen.extend(rise.previous.map(|previous| (previous, weight)));
            } else {
                needed.push((since, weight));
            }
        }
        for (since, weight) in needed {
            let is_derived = matches!(self.history.rises[since].cause, Cause::Row(_));
            let shortfall = if is_derived { spare / weight } else { 0 };
            spare -= weight * shortfall;
            premises.rest_on(since, shortfall);
        }
    }
}
