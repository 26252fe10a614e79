//! Lists the solutions of a block, and keeps its Pareto front: those that no other is as good as.

use super::layout::{Class, Layout};
use crate::flat::{Flat, Relation, Values, Var};
use crate::model::checked_product;
use crate::presolve::pass::Workspace;
use crate::propagation::{Conflict, Enumerator, Next, SubModel};

/// The work for all blocks, for each number in the model.
const TICKS_PER_NUMBER: usize = 200;
/// About a tenth of a millisecond, so that one rich block cannot use up the whole budget.
const TICKS_PER_BLOCK: u64 = 20_000;
/// With more, a count for each option would be no simpler than the block.
const MOST_OPTIONS: usize = 16;

/// One option of a block.
pub struct Choice {
    /// What it adds to each objective, and then to each linking row.
    pub gives: Vec<i128>,
    pub values: Vec<i128>,
}

/// Each class that has few enough options, with those options, best for the objectives first.
pub fn enumerate(
    space: &Workspace,
    layout: &Layout,
) -> Result<Vec<(Class, Vec<Choice>)>, Conflict> {
    let flat = &space.flat;
    let classes = layout.classes(flat);
    if classes.is_empty() {
        return Ok(Vec::new());
    }
    let blocks: Vec<SubModel> = classes.iter().map(|class| layout.block(flat, class[0])).collect();
    let mut enumerator = Enumerator::new(&flat.domains, &blocks)?;
    let end = enumerator.ticks() + space.budget(TICKS_PER_NUMBER).0 as u64;
    let mut listed = Vec::new();
    for (class, block) in classes.into_iter().zip(&blocks) {
        let deadline = end.min(enumerator.ticks() + TICKS_PER_BLOCK);
        let Some(mut front) = front(block, &mut enumerator, deadline, flat, layout) else {
            continue;
        };
        if front.is_empty() {
            return Err(Conflict);
        }
        front.sort_by(|one, other| one.gives.cmp(&other.gives));
        listed.push((class, front));
    }
    Ok(listed)
}

/// Nothing if it is too long, or is not known by the `deadline`.
fn front(
    block: &SubModel,
    enumerator: &mut Enumerator,
    deadline: u64,
    flat: &Flat,
    layout: &Layout,
) -> Option<Vec<Choice>> {
    let mut front: Vec<Choice> = Vec::new();
    enumerator.start();
    while front.len() <= MOST_OPTIONS {
        let new = match enumerator.next(block, deadline) {
            Next::Solution(point) => choice_at(point, &block.shown, flat, layout)?,
            Next::Paused => break,
            Next::Done => return Some(front),
        };
        if !front.iter().any(|old| is_as_good(old, &new, flat, layout)) {
            front.retain(|old| !is_as_good(&new, old, flat, layout));
            front.push(new);
        }
    }
    None
}

/// Nothing on overflow.
fn choice_at(point: &Values, vars: &[Var], flat: &Flat, layout: &Layout) -> Option<Choice> {
    let mut gives = vec![0_i128; flat.objectives.len() + layout.links.len()];
    let mut values = Vec::with_capacity(vars.len());
    for var in vars {
        let value = point[var.0].to_integer()?;
        for &(link, weight) in layout.weights.of(var.0) {
            gives[link] = gives[link].checked_add(checked_product(value, weight)?)?;
        }
        values.push(value);
    }
    Some(Choice { gives, values })
}

fn is_as_good(one: &Choice, other: &Choice, flat: &Flat, layout: &Layout) -> bool {
    let (costs, loads) = one.gives.split_at(flat.objectives.len());
    let (other_costs, other_loads) = other.gives.split_at(flat.objectives.len());
    let suits = |(link, &row): (usize, &usize)| match flat.rows[row].relation {
        Relation::Equal | Relation::Differ => loads[link] == other_loads[link],
        Relation::AtMost | Relation::Below => loads[link] <= other_loads[link],
    };
    costs <= other_costs && layout.links.iter().enumerate().all(suits)
}
