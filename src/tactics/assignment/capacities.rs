//! Rows that let only so many integers take one value, such as `count(x, 7) ≤ 2`.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::flat::{Flat, Implication, Lit, Relation, Row, Values, Var};

#[derive(Default)]
pub struct Capacities {
    /// For an integer and a value at which it is counted: how many may be.
    pub room: FxHashMap<(Var, i128), usize>,
    pub counted: BTreeSet<Var>,
    /// Which of the model's rows this stands for.
    pub covers_row: Vec<bool>,
    /// The literals that nothing but a count reads, each with the integer and value that set it.
    private_literals: Vec<(Lit, Var, i128)>,
}

impl Capacities {
    pub fn of(flat: &Flat) -> Option<Self> {
        // The rows that say "the literal holds if the integer has this value", and "only if".
        let (mut ifs, mut only_ifs) = (FxHashMap::default(), FxHashMap::default());
        for (index, row) in flat.rows.iter().enumerate() {
            match Implication::of(row, &flat.domains) {
                Some(Implication::ValueSetsLiteral(var, value, lit)) => {
                    ifs.insert(lit, (var, value, index));
                }
                Some(Implication::LiteralSetsValue(var, value, lit)) => {
                    only_ifs.insert((var, value, lit), index);
                }
                None => {}
            }
        }
        if ifs.is_empty() {
            return None;
        }
        let mut found = Self { covers_row: vec![false; flat.rows.len()], ..Self::default() };
        let (mentions, mut counted_values) = (flat.mentions(), FxHashSet::default());
        for (index, row) in flat.rows.iter().enumerate() {
            let Some((lits, room)) = as_count(row) else { continue };
            let value_of = |lit: &Lit| ifs.get(lit).map(|&(_, value, _)| value);
            let Some(value) = lits.first().and_then(value_of) else { continue };
            if lits.iter().any(|lit| value_of(lit) != Some(value)) || !counted_values.insert(value)
            {
                continue;
            }
            found.covers_row[index] = true;
            for lit in lits {
                let (var, _, if_row) = ifs[&lit];
                found.room.insert((var, value), room);
                found.counted.insert(var);
                let mut own_rows = vec![if_row];
                own_rows.extend(only_ifs.get(&(var, value, lit)));
                if mentions[lit.var.0] as usize == own_rows.len() + 1 {
                    own_rows.into_iter().for_each(|row| found.covers_row[row] = true);
                    found.private_literals.push((lit, var, value));
                }
            }
        }
        (!found.counted.is_empty()).then_some(found)
    }

    pub fn set_private_literals(&self, point: &mut Values) {
        for &(lit, var, value) in &self.private_literals {
            let holds = point[var.0].to_integer() == Some(value);
            point[lit.var.0] = i128::from(holds == lit.positive).into();
        }
    }
}

/// The literals of which the row allows at most so many.
fn as_count(row: &Row) -> Option<(Vec<Lit>, usize)> {
    let Row { unless, sum, relation: Relation::AtMost } = row else { return None };
    if !unless.is_empty() || sum.terms.iter().any(|term| term.1.abs() != 1) {
        return None;
    }
    let lits: Vec<Lit> =
        sum.terms.iter().map(|&(var, weight)| Lit { var, positive: weight > 0 }).collect();
    let negated = lits.iter().filter(|lit| !lit.positive).count() as i128;
    Some((lits, negated.checked_sub(sum.constant)?.try_into().ok()?))
}
