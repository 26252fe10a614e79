//! Rewrites rows to speak of a task's start and end, and not of its duration.
//!
//! `end ≤ start + duration` pushes two integers, so they could not both be hidden. Once the duration
//! is in no other row, its bounds only limit `end - start`.

use rustc_hash::FxHashMap;

use super::hidden::is_wide;
use crate::flat::{Flat, Linear, Var};
use crate::model::error::Result;

/// The model keeps its variables and its solutions.
pub fn isolate_durations(flat: &mut Flat) -> Result<()> {
    let mentions = flat.mentions();
    let mut is_in_an_equation = vec![false; mentions.len()];
    // For each duration, the place of its equation and what that makes of it.
    let mut durations = FxHashMap::<Var, (usize, Linear)>::default();
    for (place, row) in flat.rows.iter().enumerate() {
        let is_time = |&(var, weight): &(Var, i128)| {
            weight.abs() == 1 && is_wide(var, flat) && !durations.contains_key(&var)
        };
        let ties_three_times = row.sum.terms.len() == 3 && row.sum.terms.iter().all(is_time);
        if !ties_three_times || !row.is_integer_equation(&flat.domains) {
            continue;
        }
        let duration = row.sum.vars().min_by_key(|var| mentions[var.0]).expect("there are three");
        if !is_in_an_equation[duration.0] {
            durations.extend(row.sum.solved_for(duration).map(|sum| (duration, (place, sum))));
            row.sum.vars().for_each(|var| is_in_an_equation[var.0] = true);
        }
    }
    for (place, row) in flat.rows.iter_mut().enumerate() {
        for (var, _) in row.sum.terms.clone() {
            if let Some((_, sum)) = durations.get(&var).filter(|(own, _)| *own != place) {
                row.sum = row.sum.clone().replacing(var, sum)?;
            }
        }
    }
    Ok(())
}
