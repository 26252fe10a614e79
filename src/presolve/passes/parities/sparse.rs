//! Makes parities sparser without solving them: each gives way to its sum with the one before it,
//! if that is shorter. Sliding windows, which overlap in all but their ends, shrink to two terms.

use itertools::{EitherOrBoth, Itertools};

use super::{find, remove, require};
use crate::presolve::pass::{Outcome, Workspace};

pub fn run(space: &mut Workspace) -> Outcome {
    let mut parities = find::parities(&space.flat);
    parities.retain(|parity| !parity.rows.is_empty());
    parities.iter_mut().for_each(|parity| parity.vars.sort_unstable());
    let mut is_shortened = vec![false; parities.len()];
    let mut differences = Vec::new();
    for (index, (before, parity)) in parities.iter().tuple_windows().enumerate() {
        let both = before.vars.iter().merge_join_by(&parity.vars, |one, other| one.cmp(other));
        let unshared = both.filter(|var| !var.is_both()).map(EitherOrBoth::into_left);
        let vars = unshared.copied().collect_vec();
        if vars.len() < parity.vars.len() {
            is_shortened[index + 1] = true;
            differences.push((vars, before.odd != parity.odd));
        }
    }
    if differences.is_empty() {
        return Ok(false);
    }
    let shortened = parities.into_iter().zip(is_shortened).filter(|(_, shortened)| *shortened);
    remove(space, shortened.map(|(parity, _)| parity).collect());
    for difference in differences {
        require(&mut space.flat, difference);
    }
    Ok(true)
}
