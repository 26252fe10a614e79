//! Where small blocks share only a few long rows and the objectives, each block comes down to its
//! options: what it can give those links. Blocks with the same options merge into counts.

mod layout;
mod options;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::pass::{Outcome, Workspace, drop_marked};
use super::postsolve::{Copies, Step};
use crate::flat::{Linear, Relation, Row, Var};
use crate::model::Domain;
use layout::{Class, Layout};
use options::Choice;

/// Classes whose options differ by the same amounts.
struct Kind {
    /// For each option after the first, how much more than that it gives each link.
    extras: Vec<Vec<i128>>,
    classes: Vec<(Class, Vec<Choice>)>,
}

pub fn run(work: &mut Workspace) -> Outcome {
    let Some(layout) = Layout::of(&work.flat) else { return Ok(false) };
    let classes = layout.classes(&work.flat);
    let options = options::enumerate(work, &layout, &classes)?;
    let mut kinds = kinds(
        classes.into_iter().zip(options).filter_map(|(class, options)| Some((class, options?))),
    );
    kinds.retain(|kind| {
        kind.extras.len() < kind.blocks().map(|block| layout.vars.of(block).len()).sum()
    });
    if kinds.is_empty() {
        return Ok(false);
    }
    let mut merged = vec![false; work.flat.domains.len()];
    kinds
        .iter()
        .flat_map(Kind::blocks)
        .flat_map(|block| layout.vars.of(block))
        .for_each(|var| merged[var.0] = true);
    let Some(links) = relinked(work, &layout, &kinds, &merged) else { return Ok(false) };

    let flat = &mut work.flat;
    let mut links = links.into_iter();
    flat.objectives.iter_mut().zip(&mut links).for_each(|(sum, new)| *sum = new);
    layout.links.iter().zip(links).for_each(|(&index, new)| flat.rows[index].sum = new);
    let inside = flat
        .rows
        .iter()
        .map(|row| row.vars().next().is_some_and(|var| merged.get(var.0) == Some(&true)));
    let inside = inside.collect_vec();
    drop_marked(&mut flat.rows, &inside);
    flat.constraints
        .retain(|constraint| !constraint.vars().first().is_some_and(|var| merged[var.0]));
    merged.iter().positions(|&merged| merged).for_each(|var| work.retire(Var(var)));
    kinds.into_iter().for_each(|kind| kind.count(work, &layout));
    Ok(true)
}

fn kinds(classes: impl Iterator<Item = (Class, Vec<Choice>)>) -> Vec<Kind> {
    let (mut kinds, mut places) = (Vec::new(), FxHashMap::default());
    for (class, options) in classes {
        let extra = |option: &Choice| {
            let pairs = option.gives.iter().zip(&options[0].gives);
            pairs.map(|(gift, first)| gift.checked_sub(*first)).collect::<Option<Vec<_>>>()
        };
        let Some(extras) = options[1..].iter().map(extra).collect::<Option<Vec<_>>>() else {
            continue;
        };
        let place = *places.entry(extras).or_insert_with_key(|extras| {
            kinds.push(Kind { extras: extras.clone(), classes: Vec::new() });
            kinds.len() - 1
        });
        kinds[place].classes.push((class, options));
    }
    kinds
}

/// The links in terms of the counts, which will be the next variables; nothing on overflow.
fn relinked(
    work: &Workspace,
    layout: &Layout,
    kinds: &[Kind],
    merged: &[bool],
) -> Option<Vec<Linear>> {
    let relink = |(link, sum): (usize, &Linear)| {
        let mut classes = kinds.iter().flat_map(|kind| &kind.classes);
        let constant = classes.try_fold(sum.constant, |constant, (class, options)| {
            constant.checked_add(options[0].gives[link].checked_mul(class.len() as i128)?)
        })?;
        let others = sum.terms.iter().copied().filter(|term| !merged[term.0.0]);
        let extras = kinds.iter().flat_map(|kind| &kind.extras).map(|extra| extra[link]);
        Linear::new(others.chain((merged.len()..).map(Var).zip(extras)).collect(), constant).ok()
    };
    layout.link_sums(&work.flat).enumerate().map(relink).collect()
}

impl Kind {
    fn blocks(&self) -> impl Iterator<Item = usize> {
        self.classes.iter().flat_map(|(class, _)| class).copied()
    }

    /// Adds a variable for each option after the first, to count the blocks that take it.
    fn count(self, work: &mut Workspace, layout: &Layout) {
        let blocks = self.blocks().count() as i128;
        let counts = self
            .extras
            .iter()
            .map(|_| work.flat.fresh("count", Domain::integers(0, blocks)))
            .collect_vec();
        let sum = Linear { terms: counts.iter().map(|&var| (var, 1)).collect(), constant: -blocks };
        work.flat.rows.push(Row { unless: Vec::new(), sum, relation: Relation::AtMost });
        let copies = |(class, options): (Class, Vec<Choice>)| Copies {
            vars: class.iter().flat_map(|&block| layout.vars.of(block)).copied().collect(),
            options: options.into_iter().map(|option| option.values).collect(),
        };
        work.steps
            .push(Step::Twins { counts, classes: self.classes.into_iter().map(copies).collect() });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::Flat;
    use crate::presolve::testing::{check_pass, reduced_by};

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
                let (sum, relation) = (Linear::new(terms, -1).unwrap(), maker.relation());
                let unless = if maker.pick(&[0, 0, 1]) == 1 { maker.excuses() } else { Vec::new() };
                match maker.pick(&[true, false]) {
                    true => maker.flat.objectives.push(sum),
                    false => maker.flat.require(&unless, sum, relation).unwrap(),
                }
            }
        });
    }

    #[test]
    fn twin_items_become_a_count_each() {
        let mut flat = Flat { domains: vec![Domain::BOOLEAN; 90], ..Flat::default() };
        let sum = |weights: [i128; 3], constant| {
            Linear::new((0..90).map(|item| (Var(item), weights[item % 3])).collect(), constant)
                .unwrap()
        };
        flat.require(&[], sum([3, 5, 7], -100), Relation::AtMost).unwrap();
        flat.objectives.push(sum([-4, -7, -9], 0));
        assert_eq!(reduced_by("blocks", flat).domains, [Domain::integers(0, 30); 3]);
    }
}
