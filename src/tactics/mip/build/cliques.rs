//! Replaces rows that forbid pairs of literals by fewer and stronger rows over whole cliques.

use rustc_hash::FxHashSet;

use crate::tactics::mip::conflicts::{Conflicts, at_most_one, clique_of};
use crate::tactics::mip::program::Program;

pub fn merge(program: &mut Program) {
    let pair = |row| clique_of(program, row).filter(|lits| lits.len() == 2 && !row.equal);
    let pairs: Vec<_> = program.rows.iter().map(pair).collect();
    if pairs.iter().flatten().count() < 3 {
        return;
    }
    let conflicts = Conflicts::new(program.bounds.len(), pairs.iter().flatten());
    let (mut covered, mut allowance) = (FxHashSet::default(), 100 * program.size());
    for (row, pair) in std::mem::take(&mut program.rows).into_iter().zip(pairs) {
        let Some(mut clique) = pair else {
            program.rows.push(row);
            continue;
        };
        if covered.contains(&(clique[0], clique[1])) {
            continue;
        }
        // Pairs that no row has yet come first, so that few cliques cover them all.
        let first = clique[0];
        conflicts.extend(&mut clique, |lit| covered.contains(&(first, lit)), &mut allowance);
        if clique.len() == 2 {
            program.rows.push(row);
            continue;
        }
        covered.extend(itertools::iproduct!(clique.iter().copied(), clique.iter().copied()));
        program.rows.extend(at_most_one(&clique));
    }
}
