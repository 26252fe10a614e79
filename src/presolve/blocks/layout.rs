//! Finds the links, the small blocks that are left without them, and which of those are identical.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::flat::{Constraint, Flat, Linear, Var, bits_for};
use crate::presolve::lists::{Lists, Partition};
use crate::propagation::Interval;

/// The links are the rows with more terms than the first of these that leaves few enough.
const LONG: [usize; 4] = [3, 6, 12, 24];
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
    /// These three have a list for each block.
    pub vars: Lists<Var>,
    pub rows: Lists<usize>,
    pub constraints: Lists<usize>,
    /// For each variable, the links that have it, with its weight there.
    pub weights: Lists<(usize, i128)>,
    small: Vec<usize>,
}

/// A block with its variables numbered from 0.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Pattern {
    numbers: Vec<i128>,
    constraints: Vec<Constraint>,
}

impl Layout {
    pub fn of(flat: &Flat) -> Option<Self> {
        let count = Some(flat.domains.len()).filter(|&count| count >= LEAST_VARIABLES)?;
        let longer =
            |long: usize| flat.rows.iter().positions(move |row| row.sum.terms.len() > long);
        let links = longer(LONG.into_iter().find(|&long| longer(long).nth(MOST_LINKS).is_none())?)
            .collect_vec();
        let inner_rows =
            || flat.rows.iter().enumerate().filter(|(index, _)| !links.contains(index));

        let mut parts = Partition::new(count);
        inner_rows().for_each(|(_, row)| parts.join(row.vars().map(|var| var.0)));
        flat.constraints
            .iter()
            .for_each(|whole| parts.join(whole.vars().into_iter().map(|var| var.0)));
        let block_of = (0..count).map(|var| parts.find(var)).collect_vec();
        let mut bits = vec![0_u32; count];
        for (&domain, &block) in flat.domains.iter().zip(&block_of) {
            let needed =
                if domain.real { u32::MAX } else { bits_for(Interval::from(domain).span()) };
            bits[block] = bits[block].saturating_add(needed);
        }
        for lit in links.iter().flat_map(|&index| &flat.rows[index].unless) {
            bits[block_of[lit.var.0]] = u32::MAX;
        }
        let small = bits.iter().positions(|bits| (1..=MOST_BITS).contains(bits)).collect_vec();
        if small.len() < 2 {
            return None;
        }
        let rows =
            inner_rows().filter_map(|(index, row)| Some((block_of[row.vars().next()?.0], index)));
        let constraints = flat.constraints.iter().enumerate();
        let constraints = constraints
            .filter_map(|(index, whole)| Some((block_of[whole.vars().first()?.0], index)));
        let weights = link_sums(flat, &links).enumerate().flat_map(|(link, sum)| {
            sum.terms.iter().map(move |&(var, weight)| (var.0, (link, weight)))
        });
        Some(Self {
            vars: Lists::new(count, block_of.iter().copied().zip(flat.vars())),
            rows: Lists::new(count, rows),
            constraints: Lists::new(count, constraints),
            weights: Lists::new(count, weights),
            small,
            links,
        })
    }

    /// The objectives, and then the sums of the linking rows.
    pub fn link_sums<'a>(&'a self, flat: &'a Flat) -> impl Iterator<Item = &'a Linear> {
        link_sums(flat, &self.links)
    }

    pub fn classes(&self, flat: &Flat) -> Vec<Class> {
        let (mut classes, mut places) =
            (Vec::<Class>::new(), FxHashMap::<Pattern, usize>::default());
        let (mut pattern, mut local) = (Pattern::default(), vec![0; flat.domains.len()]);
        for &block in &self.small {
            self.vars.of(block).iter().enumerate().for_each(|(place, var)| local[var.0] = place);
            self.describe(flat, block, &local, &mut pattern);
            match places.get(&pattern) {
                Some(&place) => classes[place].push(block),
                None => {
                    places.insert(pattern.clone(), classes.len());
                    classes.push(vec![block]);
                }
            }
        }
        // A lone variable is already as simple as a count.
        classes.retain(|class| match self.vars.of(class[0]) {
            [var] => class.len() > 1 && Interval::from(flat.domains[var.0]).span() == 1,
            _ => true,
        });
        classes
    }

    /// Every list is written after its length, so different blocks never read alike.
    fn describe(&self, flat: &Flat, block: usize, local: &[usize], pattern: &mut Pattern) {
        let Pattern { numbers, constraints } = pattern;
        numbers.clear();
        numbers.push(self.vars.of(block).len() as i128);
        for var in self.vars.of(block) {
            let (domain, weights) = (flat.domains[var.0], self.weights.of(var.0));
            numbers.extend([domain.lo.unwrap_or(0), domain.hi.unwrap_or(0), weights.len() as i128]);
            numbers.extend(weights.iter().flat_map(|&(link, weight)| [link as i128, weight]));
        }
        for row in self.rows.of(block).iter().map(|&index| &flat.rows[index]) {
            let (lits, terms) = (&row.unless, &row.sum.terms);
            numbers.extend([
                row.relation as i128,
                row.sum.constant,
                lits.len() as i128,
                terms.len() as i128,
            ]);
            numbers.extend(
                lits.iter().map(|lit| 2 * local[lit.var.0] as i128 + i128::from(lit.positive)),
            );
            numbers.extend(terms.iter().flat_map(|&(var, weight)| [local[var.0] as i128, weight]));
        }
        constraints.clear();
        for &index in self.constraints.of(block) {
            let mut constraint = flat.constraints[index].clone();
            let (sums, vars) = constraint.parts_mut();
            let in_sums = sums.into_iter().flat_map(|sum| &mut sum.terms).map(|term| &mut term.0);
            in_sums.chain(vars).for_each(|var| *var = Var(local[var.0]));
            constraints.push(constraint);
        }
    }
}

fn link_sums<'a>(flat: &'a Flat, links: &'a [usize]) -> impl Iterator<Item = &'a Linear> {
    flat.objectives.iter().chain(links.iter().map(|&index| &flat.rows[index].sum))
}
