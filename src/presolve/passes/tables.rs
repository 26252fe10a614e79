//! Normalisation of tables (Dechter, "Constraint processing", 2003): the tables on one set of
//! variables become one, of the rows that they share. Long arrays of constants that one index
//! looks up become the columns of a table first.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::flat::{Constraint, Flat, Linear, Var};
use crate::presolve::pass::{Outcome, Workspace, drop_marked};

/// Looking for this many rows one by one costs less than hashing a table.
const FEW_ROWS: usize = 8;

/// The propagator cannot hold the scattered values that an index into an array this long has left.
/// So its arrays learn nothing from each other, where the columns of a table do.
const LONG_ARRAY: usize = 1000;

pub fn run(space: &mut Workspace) -> Outcome {
    Ok(gather_columns(&mut space.flat) | intersect(&mut space.flat.constraints))
}

fn gather_columns(flat: &mut Flat) -> bool {
    let mut by_index = BTreeMap::<Var, Vec<(usize, Var, &[Linear])>>::new();
    for (place, constraint) in flat.constraints.iter().enumerate() {
        if let Constraint::Element { index, items, result } = constraint
            && items.len() >= LONG_ARRAY
            && !flat.domains[result.0].real
            && items.iter().all(|item| item.terms.is_empty())
        {
            by_index.entry(*index).or_default().push((place, *result, items));
        }
    }
    by_index.retain(|_, columns| columns.len() > 1);
    let (mut tables, mut gathered) = (Vec::new(), vec![false; flat.constraints.len()]);
    for (index, columns) in by_index {
        let length = columns.iter().map(|(.., items)| items.len()).min().unwrap_or(0);
        let mut vars = vec![index];
        let mut rows = (0..length).map(|row| vec![row as i128]).collect_vec();
        for (place, result, items) in columns {
            gathered[place] = true;
            vars.push(result);
            rows.iter_mut().zip(items).for_each(|(row, item)| row.push(item.constant));
        }
        tables.push(Constraint::Table { vars, rows });
    }
    let changed = drop_marked(&mut flat.constraints, &gathered);
    flat.constraints.extend(tables);
    changed
}

fn intersect(constraints: &mut Vec<Constraint>) -> bool {
    let mut firsts: FxHashMap<Vec<Var>, usize> = FxHashMap::default();
    let mut merged = vec![false; constraints.len()];
    for (index, is_merged) in merged.iter_mut().enumerate() {
        let (earlier, later) = constraints.split_at_mut(index);
        let Constraint::Table { vars, rows } = &mut later[0] else { continue };
        let first = match firsts.entry(vars.iter().copied().sorted_unstable().collect()) {
            Entry::Occupied(first) => *first.get(),
            Entry::Vacant(place) => {
                place.insert(index);
                continue;
            }
        };
        let Constraint::Table { vars: order, rows: shared } = &mut earlier[first] else { continue };
        if vars != order {
            reorder(vars, order, rows);
        }
        if shared.len() <= FEW_ROWS {
            shared.retain(|row| rows.contains(row));
        } else {
            let rows: FxHashSet<&Vec<i128>> = rows.iter().collect();
            shared.retain(|row| rows.contains(row));
        }
        *is_merged = true;
    }
    drop_marked(constraints, &merged)
}

/// Moves the columns of `rows` from one order of the same variables to another.
fn reorder(from: &[Var], to: &[Var], rows: &mut [Vec<i128>]) {
    let by_variable = |vars: &[Var]| (0..vars.len()).sorted_by_cached_key(|&column| vars[column]);
    let moves = by_variable(from).zip(by_variable(to)).collect_vec();
    for row in rows {
        let old = row.clone();
        moves.iter().for_each(|&(from, to)| row[to] = old[from]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::flatten;
    use crate::model::{Model, element};
    use crate::presolve::testing::check_pass;

    #[test]
    fn long_arrays_on_one_index_become_a_table() {
        let mut m = Model::new();
        let (row, letters) = (m.int("row", 1..=1001), m.ints("letter", 2, 0..=1));
        for (letter, modulus) in [(letters[0], 3), (letters[1], 5), (letters[0], 7)] {
            m.require(element((0..=1000).map(|at| at % modulus), row - 1).eq(letter));
        }
        let mut flat = flatten(&m).unwrap();
        assert!(gather_columns(&mut flat));
        let [Constraint::Table { vars, rows }] = &flat.constraints[..] else { panic!("{flat:?}") };
        // Flattening writes the latest array first.
        assert_eq!(vars[1..], [Var(1), Var(2), Var(1)]);
        assert!(rows.iter().cloned().eq((0..=1000).map(|at| vec![at, at % 7, at % 5, at % 3])));
    }

    #[test]
    fn intersecting_keeps_every_solution() {
        check_pass("tables", |maker| {
            let [x, y, z] = [(); 3].map(|()| maker.var(0, 2));
            for _ in 0..3 {
                let vars = maker.pick(&[[x, y, z], [z, x, y], [y, x, z], [x, x, y], [x, y, x]]);
                let count = maker.pick(&[6, 30]);
                let rows =
                    (0..count).map(|_| vars.map(|_| maker.pick(&[0, 1, 2])).to_vec()).collect();
                maker.flat.constraints.push(Constraint::Table { vars: vars.to_vec(), rows });
            }
        });
    }
}
