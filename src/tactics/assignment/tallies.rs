//! Rows that let only so many integers take one value, such as `count(x, 7) ≤ 2`.

use rustc_hash::FxHashMap;

use crate::flat::{Flat, Lit, Relation, Row, Values, Var};

#[derive(Default)]
pub struct Tallies {
    /// For an integer and a value at which it is counted: how many may be.
    pub rooms: FxHashMap<(Var, i128), usize>,
    /// The integers that are counted, in order.
    pub counted: Vec<Var>,
    /// Which of the model's rows this stands for.
    pub covers: Vec<bool>,
    /// The literals that nothing but a tally reads, each with the integer and value that set it.
    marks: Vec<(Lit, Var, i128)>,
}

impl Tallies {
    pub fn of(flat: &Flat) -> Option<Self> {
        // The rows that say "the literal holds if the integer has this value", and "only if".
        let (mut ifs, mut converses) = (FxHashMap::default(), FxHashMap::default());
        for (index, row) in flat.rows.iter().enumerate() {
            let ([lit], Some(ends)) = (&row.unless[..], lone_integer(row, flat)) else { continue };
            ifs.extend(barred(row, ends).map(|value| (*lit, (ends.0, value, index))));
            converses.extend(forced(row, ends).map(|value| (!*lit, (ends.0, value, index))));
        }
        ifs.keys().next()?;
        let mut found = Self { covers: vec![false; flat.rows.len()], ..Self::default() };
        let (mentions, mut tallied) = (flat.mentions(), FxHashMap::default());
        for (index, row) in flat.rows.iter().enumerate() {
            let Some((lits, room)) = as_count(row) else { continue };
            let Some(&(_, value, _)) = lits.first().and_then(|lit| ifs.get(lit)) else { continue };
            let fits = |lit| ifs.get(lit).is_some_and(|it| it.1 == value);
            if !lits.iter().all(fits) || *tallied.entry(value).or_insert(index) != index {
                continue;
            }
            found.covers[index] = true;
            for lit in lits {
                let (var, _, own) = ifs[&lit];
                found.rooms.insert((var, value), room);
                found.counted.push(var);
                let converse = converses.get(&lit).filter(|it| (it.0, it.1) == (var, value));
                if mentions[lit.var.0] == 2 + u32::from(converse.is_some()) {
                    converse
                        .map(|it| it.2)
                        .into_iter()
                        .chain([own])
                        .for_each(|row| found.covers[row] = true);
                    found.marks.push((lit, var, value));
                }
            }
        }
        found.counted.sort_unstable();
        found.counted.dedup();
        (!found.counted.is_empty()).then_some(found)
    }

    pub fn set_marks(&self, point: &mut Values) {
        for &(lit, var, value) in &self.marks {
            let holds = point[var.0].to_integer() == Some(value);
            point[lit.var.0] = i128::from(holds == lit.positive).into();
        }
    }
}

/// The literals of which the row allows at most so many.
fn as_count(row: &Row) -> Option<(Vec<Lit>, usize)> {
    let Row { unless, sum, relation: Relation::AtMost } = row else { return None };
    (unless.is_empty() && sum.terms.iter().all(|term| term.1.abs() == 1)).then_some(())?;
    let lits: Vec<Lit> =
        sum.terms.iter().map(|&(var, weight)| Lit { var, positive: weight > 0 }).collect();
    let negated = lits.iter().filter(|lit| !lit.positive).count() as i128;
    Some((lits, negated.checked_sub(sum.constant)?.try_into().ok()?))
}

/// The sum's only variable with its bounds, if it is an integer of three values or more.
fn lone_integer(row: &Row, flat: &Flat) -> Option<(Var, i128, i128)> {
    let [(var, 1 | -1)] = row.sum.terms[..] else { return None };
    let (lo, hi) = flat.domains[var.0].finite().filter(|_| !flat.domains[var.0].real)?;
    (hi.abs_diff(lo) > 1).then_some((var, lo, hi))
}

/// Where the sum is zero, and whether it rises with its variable.
fn root(row: &Row) -> Option<(i128, bool)> {
    let weight = row.sum.terms[0].1;
    Some((row.sum.constant.checked_mul(-weight)?, weight > 0))
}

/// The one value at which the comparison fails.
fn barred(row: &Row, (_, lo, hi): (Var, i128, i128)) -> Option<i128> {
    match (row.relation, root(row)?) {
        (Relation::Differ, (value, _)) => Some(value),
        (Relation::AtMost, (most, true)) if most == hi - 1 => Some(hi),
        (Relation::AtMost, (least, false)) if least == lo + 1 => Some(lo),
        _ => None,
    }
}

/// The one value at which the comparison holds.
fn forced(row: &Row, (_, lo, hi): (Var, i128, i128)) -> Option<i128> {
    match (row.relation, root(row)?) {
        (Relation::Equal, (value, _)) => Some(value),
        (Relation::AtMost, (end, rises)) if end == if rises { lo } else { hi } => Some(end),
        _ => None,
    }
}
