//! How much of a model its linear relaxation is likely to capture, judged by its form alone.

use crate::flat::{Constraint, Flat, Relation, Row};

/// A model is loose if more than one in so many of its numbers are in big-M rows.
const LOOSE_PART: usize = 8;
/// The numbers in the big-M rows for an item that is chosen, and for an operand of a product or task.
const PER_ITEM: usize = 8;
const PER_OPERAND: usize = 4;
const OPERANDS_OF_A_PRODUCT: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linearity {
    /// Nothing but linear rows that always hold.
    Plain,
    /// Mostly those, clauses, and choices among constants.
    Tight,
    /// Much of it needs big-M rows, which a fractional point satisfies for next to nothing.
    Loose,
}

impl Linearity {
    pub fn of(flat: &Flat) -> Self {
        let is_plain = |row: &Row| row.unless.is_empty() && row.relation != Relation::Differ;
        if flat.constraints.is_empty() && flat.rows.iter().all(is_plain) {
            return Self::Plain;
        }
        let rows = flat.rows.iter().filter(|row| !is_plain(row) && row.sum.terms.len() > 1);
        let rows = rows.map(|row| 1 + row.vars().count());
        let constraints = flat.constraints.iter().map(loose_size);
        // A parabola has its secants.
        let tight_products = PER_OPERAND * OPERANDS_OF_A_PRODUCT * flat.parabolas().len();
        let loose = rows.chain(constraints).sum::<usize>() - tight_products;
        if LOOSE_PART * loose > flat.size() { Self::Loose } else { Self::Tight }
    }
}

/// How many of the constraint's numbers go into loose rows.
fn loose_size(constraint: &Constraint) -> usize {
    match constraint {
        Constraint::Element { items, .. } => {
            PER_ITEM * items.iter().filter(|item| !item.terms.is_empty()).count()
        }
        Constraint::Product { .. } | Constraint::Schedule(..) => PER_OPERAND * constraint.size(),
        _ => 0,
    }
}
