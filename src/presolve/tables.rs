//! Normalisation of tables (Dechter, "Constraint processing", 2003): the tables on one set of
//! variables become one, of the rows that they share.

use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::pass::{Outcome, Workspace, drop_marked};
use crate::flat::{Constraint, Var};

/// Looking for this many rows one by one costs less than hashing a table.
const FEW_ROWS: usize = 8;

pub fn run(work: &mut Workspace) -> Outcome {
    let constraints = &mut work.flat.constraints;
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
    Ok(drop_marked(constraints, &merged))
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
    use crate::presolve::testing::check_pass;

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
