//! Dantzig-Wolfe reformulation, with identical blocks aggregated (Vanderbeck and Wolsey,
//! "Reformulation and decomposition of integer programs", 2010).
//!
//! Where small blocks share only the objectives and a few long rows, called links, each block comes
//! down to its options: what it can give those links. Blocks with the same options become one
//! integer for each option, which counts the blocks that take it.

mod layout;
mod options;

use itertools::Itertools;

use crate::flat::{Linear, Row, Var, grouped_by_key};
use crate::model::Domain;
use crate::presolve::pass::{Outcome, Workspace};
use crate::presolve::postsolve::{Copies, Step};
use layout::{Class, Layout};
use options::Choice;

/// Classes whose options differ by the same amounts.
struct Kind {
    /// For each option after the first, how much more than that it gives each link.
    extras: Vec<Vec<i128>>,
    classes: Vec<(Class, Vec<Choice>)>,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let Some(layout) = Layout::of(&space.flat) else { return Ok(false) };
    let mut kinds = kinds(options::enumerate(space, &layout)?);
    // The counts must be fewer than the variables that they replace.
    kinds.retain(|kind| kind.extras.len() < kind.vars(&layout).count());
    if kinds.is_empty() {
        return Ok(false);
    }
    let mut merged = vec![false; space.flat.domains.len()];
    for var in kinds.iter().flat_map(|kind| kind.vars(&layout)) {
        merged[var.0] = true;
    }
    let links = layout.link_sums(&space.flat).enumerate();
    let links = links.map(|(link, sum)| relinked(link, sum, &kinds, &merged));
    let Some(mut links) = links.collect::<Option<Vec<_>>>() else { return Ok(false) };

    let flat = &mut space.flat;
    for (&index, sum) in layout.links.iter().zip(links.split_off(flat.objectives.len())) {
        flat.rows[index].sum = sum;
    }
    flat.objectives = links;
    flat.drop_readers(|var| merged.get(var.0) == Some(&true));
    for kind in kinds {
        kind.count(space, &layout);
    }
    Ok(true)
}

fn kinds(classes: Vec<(Class, Vec<Choice>)>) -> Vec<Kind> {
    let keyed = classes.into_iter().filter_map(|class| Some((extras(&class.1)?, class)));
    grouped_by_key(keyed).into_iter().map(|(extras, classes)| Kind { extras, classes }).collect()
}

/// Nothing on overflow.
fn extras(options: &[Choice]) -> Option<Vec<Vec<i128>>> {
    let beyond_the_first = |option: &Choice| {
        let pairs = option.gives.iter().zip(&options[0].gives);
        pairs.map(|(given, first)| given.checked_sub(*first)).collect()
    };
    options[1..].iter().map(beyond_the_first).collect()
}

/// A link's sum in terms of the counts, which will be the next variables; nothing on overflow.
fn relinked(link: usize, sum: &Linear, kinds: &[Kind], merged: &[bool]) -> Option<Linear> {
    let mut constant = sum.constant;
    for (class, options) in kinds.iter().flat_map(|kind| &kind.classes) {
        constant =
            constant.checked_add(options[0].gives[link].checked_mul(class.len() as i128)?)?;
    }
    let mut terms = sum.terms.clone();
    terms.retain(|(var, _)| !merged[var.0]);
    for (place, extra) in kinds.iter().flat_map(|kind| &kind.extras).enumerate() {
        terms.push((Var(merged.len() + place), extra[link]));
    }
    Linear::new(terms, constant).ok()
}

impl Kind {
    fn vars(&self, layout: &Layout) -> impl Iterator<Item = Var> {
        let blocks = self.classes.iter().flat_map(|(class, _)| class);
        blocks.flat_map(|&block| layout.vars.of(block)).copied()
    }

    /// Replaces the blocks by a variable for each option after the first, to count its takers.
    fn count(self, space: &mut Workspace, layout: &Layout) {
        self.vars(layout).for_each(|var| space.retire(var));
        let blocks: i128 = self.classes.iter().map(|(class, _)| class.len() as i128).sum();
        let new_count = |_| space.flat.fresh("count", Domain::integers(0, blocks));
        let counts = self.extras.iter().map(new_count).collect_vec();
        let sum = Linear { terms: counts.iter().map(|&var| (var, 1)).collect(), constant: -blocks };
        space.flat.rows.push(Row::at_most_zero(sum));
        let copies = |(class, options): (Class, Vec<Choice>)| Copies {
            vars: class.iter().flat_map(|&block| layout.vars.of(block)).copied().collect(),
            options: options.into_iter().map(|option| option.values).collect(),
        };
        let classes = self.classes.into_iter().map(copies).collect();
        space.steps.push(Step::Counts { counts, classes });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::Flat;
    use crate::flat::Relation;
    use crate::presolve::testing::{check_pass, linear, reduced_by};

    #[test]
    fn merging_keeps_the_optimum() {
        check_pass("blocks", |maker| {
            let mut links = [Vec::new(), Vec::new(), Vec::new()];
            for _ in 0..4 {
                let vars = [maker.var(0, 1), maker.var(0, 1)];
                let inside = Linear::new(vec![(vars[0], 1), (vars[1], maker.pick(&[1, -1]))], -1);
                let relation = maker.relation();
                maker.require(inside.unwrap(), relation);
                for (link, var) in links.iter_mut().zip([vars[0], vars[1], vars[1]]) {
                    link.push((var, maker.pick(&[1, 1, 1, -2])));
                }
            }
            for terms in links {
                let (sum, relation) = (linear(terms, -1), maker.relation());
                let unless = if maker.pick(&[0, 0, 1]) == 1 { maker.guards() } else { Vec::new() };
                match maker.pick(&[true, false]) {
                    true => maker.flat.objectives.push(sum),
                    false => maker.require_unless(&unless, sum, relation),
                }
            }
        });
    }

    #[test]
    fn identical_items_become_a_count_each() {
        let mut flat = Flat { domains: vec![Domain::BOOLEAN; 90], ..Flat::default() };
        let sum = |weights: [i128; 3], constant| {
            linear((0..90).map(|item| (Var(item), weights[item % 3])), constant)
        };
        flat.require(&[], sum([3, 5, 7], -100), Relation::AtMost).unwrap();
        flat.objectives.push(sum([-4, -7, -9], 0));
        assert_eq!(reduced_by("blocks", flat).domains, [Domain::integers(0, 30); 3]);
    }
}
