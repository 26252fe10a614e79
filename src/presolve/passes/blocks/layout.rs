//! Finds the links, the small blocks that are left without them, and which of those are identical.

use itertools::Itertools;

use crate::flat::{Constraint, Flat, Linear, Lists, Partition, Row, Var, bits_for, grouped_by_key};
use crate::model::Domain;
use crate::propagation::{Interval, SubModel};

/// The links are the rows with more terms than the first of these that leaves few enough.
const LONG: [usize; 4] = [3, 6, 12, 24];
/// With more links, few options of a block would be worse than another in all of them.
const MOST_LINKS: usize = 8;
/// A smaller model is searched as quickly as it is taken apart.
const LEAST_VARIABLES: usize = 8;
/// The binary digits that the variables of a small block have in all.
const MOST_BITS: u32 = 24;

/// Identical blocks, each named by its first variable.
pub type Class = Vec<usize>;

pub struct Layout {
    /// The linking rows.
    pub links: Vec<usize>,
    /// These two have a list for each block.
    pub vars: Lists<Var>,
    requirements: Lists<usize>,
    /// For each variable, the links that have it, with its weight there.
    pub weights: Lists<(usize, i128)>,
    /// The blocks whose solutions may be few enough to list.
    small: Vec<usize>,
}

/// A block with its variables numbered from 0.
#[derive(PartialEq, Eq, Hash)]
struct Pattern<'a> {
    /// Each variable's domain, and its weights in the links.
    vars: Vec<(Domain, &'a [(usize, i128)])>,
    rows: Vec<Row>,
    constraints: Vec<Constraint>,
}

impl Layout {
    /// Nothing unless at least two blocks are small.
    pub fn of(flat: &Flat) -> Option<Self> {
        let count = flat.domains.len();
        if count < LEAST_VARIABLES {
            return None;
        }
        let links = links(flat)?;
        let inner = flat.requirements().enumerate().filter(|(at, _)| !links.contains(at));
        let mut blocks = Partition::of_variables(count, inner.clone().map(|(_, tie)| tie));
        let block_of = (0..count).map(|var| blocks.find(var)).collect_vec();
        let small = small_blocks(flat, &links, &block_of);
        if small.len() < 2 {
            return None;
        }
        let homes = inner.filter_map(|(at, it)| Some((block_of[it.vars().next()?.0], at)));
        let mut weights = Vec::new();
        for (link, sum) in link_sums(flat, &links).enumerate() {
            weights.extend(sum.terms.iter().map(|&(var, weight)| (var.0, (link, weight))));
        }
        Some(Self {
            requirements: Lists::new(count, homes),
            vars: Lists::new(count, block_of.into_iter().zip(flat.vars())),
            weights: Lists::new(count, weights),
            small,
            links,
        })
    }

    pub fn block<'a>(&self, flat: &'a Flat, block: usize) -> SubModel<'a> {
        let requirements = self.requirements.of(block).iter().map(|&at| flat.requirement(at));
        let shown = self.vars.of(block).to_vec();
        SubModel { shown, hidden: Vec::new(), requirements: requirements.collect() }
    }

    /// The objectives, and then the sums of the linking rows.
    pub fn link_sums<'a>(&'a self, flat: &'a Flat) -> impl Iterator<Item = &'a Linear> {
        link_sums(flat, &self.links)
    }

    pub fn classes(&self, flat: &Flat) -> Vec<Class> {
        let patterns = self.small.iter().map(|&block| (self.pattern(flat, block), block));
        let mut classes = grouped_by_key(patterns).into_values().collect_vec();
        // A lone variable is already as simple as a count.
        classes.retain(|class| match self.vars.of(class[0]) {
            [var] => class.len() > 1 && Interval::from(flat.domains[var.0]).span() == 1,
            _ => true,
        });
        classes
    }

    fn pattern(&self, flat: &Flat, block: usize) -> Pattern<'_> {
        let SubModel { shown, requirements, .. } = self.block(flat, block);
        let Flat { domains, rows, constraints, .. } = flat.part(&shown, &requirements);
        let weights = shown.iter().map(|var| self.weights.of(var.0));
        Pattern { vars: domains.into_iter().zip(weights).collect(), rows, constraints }
    }
}

fn links(flat: &Flat) -> Option<Vec<usize>> {
    LONG.into_iter().find_map(|long| {
        let longer = flat.rows.iter().positions(|row| row.sum.terms.len() > long);
        Some(longer.take(MOST_LINKS + 1).collect_vec()).filter(|links| links.len() <= MOST_LINKS)
    })
}

/// A block with a real is not small, and nor is one that can switch a link off.
fn small_blocks(flat: &Flat, links: &[usize], block_of: &[usize]) -> Vec<usize> {
    let mut bits = vec![0_u32; block_of.len()];
    for (&domain, &block) in flat.domains.iter().zip(block_of) {
        let needed = if domain.real { u32::MAX } else { bits_for(Interval::from(domain).span()) };
        bits[block] = bits[block].saturating_add(needed);
    }
    for lit in links.iter().flat_map(|&index| &flat.rows[index].unless) {
        bits[block_of[lit.var.0]] = u32::MAX;
    }
    bits.iter().positions(|bits| (1..=MOST_BITS).contains(bits)).collect()
}

fn link_sums<'a>(flat: &'a Flat, links: &'a [usize]) -> impl Iterator<Item = &'a Linear> {
    flat.objectives.iter().chain(links.iter().map(|&index| &flat.rows[index].sum))
}
