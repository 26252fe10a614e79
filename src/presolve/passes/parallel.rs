//! Parallel rows (Andersen and Andersen, "Presolving in linear programming", 1995).
//!
//! Of the rows that compare the same terms with different numbers, under the same guards, only the
//! tightest on each side stays. Two sides that meet become an equation.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::flat::{Relation, Row, Var};
use crate::presolve::pass::{Outcome, Workspace, drop_marked};

/// So many values of ≠ are remembered for a shape, which keeps the search for one short.
const MOST_AVOIDED: usize = 16;

/// A row without its constant, and turned so that its first weight is positive.
struct Shape<'a>(&'a Row);

/// The rows of one shape that matter so far.
#[derive(Default)]
struct Known {
    /// The tightest ceiling on the terms, and the tightest on their negation, each with its row.
    ceilings: [Option<(i128, usize)>; 2],
    avoided: SmallVec<[i128; 1]>,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let rows = &mut space.flat.rows;
    if rows.len() < 2 {
        return Ok(false);
    }
    let mut dropped = vec![true; rows.len()];
    let mut shapes = FxHashMap::with_capacity_and_hasher(rows.len(), Default::default());
    let mut groups: Vec<Known> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let group = *shapes.entry(Shape(row)).or_insert(groups.len());
        if group == groups.len() {
            groups.push(Known::default());
        }
        dropped[index] = !groups[group].must_keep(row, index);
    }
    let mut changed = false;
    for Known { ceilings, .. } in groups {
        ceilings.iter().flatten().for_each(|&(_, index)| dropped[index] = false);
        let [Some((most, upper)), Some((negated_least, lower))] = ceilings else { continue };
        if upper != lower && most <= -negated_least {
            if most < -negated_least {
                rows[upper] = Row::clause(std::mem::take(&mut rows[upper].unless));
            } else {
                rows[upper].relation = Relation::Equal;
            }
            (dropped[lower], changed) = (true, true);
        }
    }
    Ok(drop_marked(rows, &dropped) || changed)
}

impl Known {
    /// Takes the row in. One that sets a ceiling is kept only if that turns out the tightest.
    fn must_keep(&mut self, row: &Row, index: usize) -> bool {
        let side = usize::from(Shape(row).is_turned());
        let mut lower = |side: usize, most: i128| {
            // Of equal ceilings an equation is the better, as it may stand for both sides.
            let beats =
                |(known, _)| most < known || (most == known && row.relation == Relation::Equal);
            if self.ceilings[side].is_none_or(beats) {
                self.ceilings[side] = Some((most, index));
            }
        };
        match row.relation {
            Relation::AtMost => lower(side, row.rhs()),
            Relation::Equal => {
                lower(side, row.rhs());
                lower(1 - side, -row.rhs());
            }
            Relation::Differ if self.avoided.len() < MOST_AVOIDED => {
                let value = if side == 0 { row.rhs() } else { -row.rhs() };
                let is_new = !self.avoided.contains(&value);
                self.avoided.push(value);
                return is_new;
            }
            _ => return true,
        }
        false
    }
}

impl Shape<'_> {
    fn is_turned(&self) -> bool {
        self.0.sum.terms.first().is_some_and(|term| term.1 < 0)
    }

    fn terms(&self) -> impl Iterator<Item = (Var, i128)> {
        let sign = if self.is_turned() { -1 } else { 1 };
        self.0.sum.terms.iter().map(move |&(var, weight)| (var, sign * weight))
    }
}

impl PartialEq for Shape<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.unless == other.0.unless && self.terms().eq(other.terms())
    }
}

impl Eq for Shape<'_> {}

impl Hash for Shape<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.unless.hash(state);
        self.terms().for_each(|term| term.hash(state));
    }
}

#[cfg(test)]
mod tests {
    use crate::presolve::testing::check_pass;

    #[test]
    fn merging_keeps_every_solution() {
        check_pass("parallel", |maker| {
            maker.variables(4);
            let (shape, guards) = (maker.sum(3, 2), maker.guards());
            for _ in 0..3 {
                let mut sum = shape.times(maker.pick(&[1, -1, 2])).unwrap();
                sum.constant += maker.pick(&[-2, -1, 0, 0, 1]);
                let relation = maker.relation();
                maker.require_unless(&guards, sum, relation);
            }
        });
    }
}
