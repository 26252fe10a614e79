//! Connected components (Gamrath and others, "Progress in presolving for mixed integer
//! programming", 2015): splits a model into the parts that share no variable. Their optima add.

use itertools::Itertools;

use crate::flat::{Flat, Linear, Partition, Var};

/// A model of its own, and what its variables are in the whole.
pub struct Component {
    pub flat: Flat,
    pub vars: Vec<Var>,
}

impl Component {
    pub fn entire(flat: Flat) -> Self {
        Self { vars: flat.vars().collect(), flat }
    }
}

/// The smallest first. Each has its share of every objective; one also has their constants.
pub fn components(flat: Flat) -> Vec<Component> {
    let (part_of, count) = label(&flat);
    if count <= 1 {
        return vec![Component::entire(flat)];
    }
    let empty =
        || Flat { objectives: vec![Linear::default(); flat.objectives.len()], ..Flat::default() };
    let mut parts: Vec<Component> = (0..count).map(|_| Component::entire(empty())).collect();
    let place = |var: Var| {
        let part = &mut parts[part_of[var.0]];
        part.vars.push(var);
        part.flat.fresh("", flat.domains[var.0])
    };
    let places: Vec<Var> = flat.vars().map(place).collect();
    let home = |var: Option<Var>| var.map_or(0, |var| part_of[var.0]);
    for row in flat.rows {
        let first = row.vars().next();
        parts[home(first)].flat.rows.push(row);
    }
    for constraint in flat.constraints {
        parts[home(constraint.vars().pop())].flat.constraints.push(constraint);
    }
    for (index, Linear { terms, constant }) in flat.objectives.into_iter().enumerate() {
        parts[0].flat.objectives[index].constant = constant;
        terms
            .into_iter()
            .for_each(|term| parts[part_of[term.0.0]].flat.objectives[index].terms.push(term));
    }
    let within_one_part = |sum: &Linear| {
        let part = sum.vars().map(|var| part_of[var.0]).all_equal_value().ok()?;
        let terms = sum.terms.iter().map(|&(var, weight)| (places[var.0], weight)).collect();
        Some((part, Linear { terms, constant: sum.constant }))
    };
    for (part, search) in parts.iter_mut().zip(flat.search.shared_out(count, within_one_part)) {
        part.flat.search = search;
    }
    parts.iter_mut().for_each(|part| part.flat.rename(|var| places[var.0]));
    parts.sort_by_cached_key(|part| part.vars.len());
    parts
}

/// The number of each variable's part, and how many parts there are.
fn label(flat: &Flat) -> (Vec<usize>, usize) {
    let mut sets = Partition::of_variables(flat.domains.len(), flat.requirements());
    let (mut labels, mut count) = (Vec::new(), 0);
    for var in 0..flat.domains.len() {
        let first = sets.find(var);
        labels.push(if first < var { labels[first] } else { count });
        count += usize::from(first == var);
    }
    (labels, count)
}
