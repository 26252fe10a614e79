//! Finds interchangeable groups of variables. Colour refinement (Grohe and others, "Dimension
//! reduction via colour refinement", 2014) proposes them, by hashing each variable's surroundings,
//! and an exact test decides.

use std::hash::{BuildHasher, Hash};

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::flat::{Constraint, Flat, Linear, Partition, Relation, Row, Var, grouped_by_key};

/// Variables that differ only further away than this many rules are taken to be alike.
const ROUNDS: usize = 4;

/// Any reordering of the groups turns a solution into one that is just as good.
pub struct Groups {
    /// The variables that can be mapped to each other: one from each group, in the groups' order.
    pub orbits: Vec<Vec<Var>>,
}

/// A rule or an objective: a hash of its kind, and one of the part that each variable has in it.
struct Shape {
    kind: u64,
    parts: Vec<(Var, u64)>,
}

impl Groups {
    /// Each of the `seeds` must be an orbit, and they come first. They have the same length.
    pub fn find(flat: &Flat, seeds: &[Vec<Var>]) -> Option<Self> {
        let shapes = shapes(flat);
        let orbits = orbits(flat, seeds, &colours(flat, seeds, &shapes)?)?;
        let mut groups = groups(flat, &orbits, &shapes);
        let numbers: FxHashMap<usize, usize> =
            orbits[0].iter().map(|var| groups.find(var.0)).zip(0..).collect();
        let mut in_order = |orbit: &Vec<Var>| {
            let mut ordered = vec![None; orbit.len()];
            for &var in orbit {
                ordered[*numbers.get(&groups.find(var.0))?] = Some(var);
            }
            ordered.into_iter().collect::<Option<Vec<Var>>>()
        };
        let (seeded, others) = orbits.split_at(seeds.len());
        let mut orbits: Vec<_> = seeded.iter().map(&mut in_order).collect::<Option<_>>()?;
        orbits.extend(others.iter().filter_map(in_order));
        Some(Self { orbits }).filter(|it| it.is_symmetry(flat))
    }

    pub fn count(&self) -> usize {
        self.orbits[0].len()
    }

    /// Swapping the first two groups and rotating them all make every reordering between them.
    fn is_symmetry(&self, flat: &Flat) -> bool {
        let rows: FxHashSet<_> = flat.rows.iter().cloned().map(canonical).collect();
        let constraints: FxHashSet<_> = flat.constraints.iter().cloned().map(sorted).collect();
        [2, self.count()].into_iter().all(|moving| {
            let mut images = flat.vars().collect_vec();
            for orbit in &self.orbits {
                (0..moving).for_each(|at| images[orbit[at].0] = orbit[(at + 1) % moving]);
            }
            let image = |var: Var| images[var.0];
            let mut moved = flat.clone();
            moved.rename(image);
            flat.vars().all(|var| flat.domains[var.0] == flat.domains[image(var).0])
                && moved.objectives == flat.objectives
                && moved.rows.into_iter().all(|row| rows.contains(&canonical(row)))
                && moved.constraints.into_iter().all(|it| constraints.contains(&sorted(it)))
        })
    }
}

/// The sets of variables of one colour that are as long as a seed. The seeds come first; nothing unless
/// each of them is such a set.
fn orbits(flat: &Flat, seeds: &[Vec<Var>], colours: &[u64]) -> Option<Vec<Vec<Var>>> {
    let mut alike = grouped_by_key(flat.vars().map(|var| (colours[var.0], var)));
    let mut orbits = Vec::new();
    for seed in seeds {
        orbits.push(alike.swap_remove(&colours[seed[0].0]).filter(|orbit| orbit == seed)?);
    }
    let count = orbits[0].len();
    for var in flat.vars().filter(|var| flat.domains[var.0].fixed().is_none()) {
        orbits.extend(alike.swap_remove(&colours[var.0]).filter(|orbit| orbit.len() == count));
    }
    Some(orbits)
}

/// A rule in which no orbit comes twice lies within one group.
fn groups(flat: &Flat, orbits: &[Vec<Var>], shapes: &[Shape]) -> Partition {
    let mut orbit_of = vec![None; flat.domains.len()];
    for (orbit, vars) in orbits.iter().enumerate() {
        vars.iter().for_each(|var| orbit_of[var.0] = Some(orbit));
    }
    let mut groups = Partition::new(flat.domains.len());
    for Shape { parts, .. } in shapes {
        let members = parts.iter().filter_map(|&(var, _)| Some((orbit_of[var.0]?, var.0)));
        let members = members.sorted_unstable().dedup().collect_vec();
        if members.windows(2).all(|pair| pair[0].0 != pair[1].0) {
            groups.join(members.iter().map(|&(_, var)| var));
        }
    }
    groups
}

fn shapes(flat: &Flat) -> Vec<Shape> {
    let terms = |sum: &Linear| sum.terms.iter().map(|term| (term.0, hash(term.1))).collect_vec();
    let rows = flat.rows.iter().map(|row| {
        // An equation may be written either way round.
        let unsigned = |number: i128| if is_reversible(row) { number.abs() } else { number };
        let mut parts =
            row.sum.terms.iter().map(|&(var, by)| (var, hash(unsigned(by)))).collect_vec();
        parts.extend(row.unless.iter().map(|lit| (lit.var, hash(("unless", lit.positive)))));
        Shape { kind: hash((row.relation, unsigned(row.sum.constant))), parts }
    });
    let constraints = flat.constraints.iter().map(|constraint| {
        // The order of a constraint's sums may not matter, so it is left to the exact test.
        let mut parts = constraint.bare_vars().into_iter().zip(0..).collect_vec();
        parts.extend(constraint.sums().into_iter().flat_map(terms));
        Shape { kind: hash(std::mem::discriminant(constraint)), parts }
    });
    let objectives = flat.objectives.iter().zip(0..);
    let objectives = objectives.map(|(sum, kind)| Shape { kind, parts: terms(sum) });
    rows.chain(constraints).chain(objectives).collect()
}

/// Each variable's colour: a hash of its surroundings, in which each seed has a name of its own. Nothing
/// once the variables of a seed differ in colour.
fn colours(flat: &Flat, seeds: &[Vec<Var>], shapes: &[Shape]) -> Option<Vec<u64>> {
    let mut colours = flat.domains.iter().map(hash).collect_vec();
    for (name, seed) in seeds.iter().enumerate() {
        seed.iter().for_each(|var| colours[var.0] = hash(("seed", name)));
    }
    for _ in 0..ROUNDS {
        let mut next = colours.iter().map(hash).collect_vec();
        for Shape { kind, parts } in shapes {
            let seen = parts.iter().map(|&(var, part)| hash((colours[var.0], part)));
            let signature = seen.fold(*kind, u64::wrapping_add);
            for &(var, part) in parts {
                next[var.0] = next[var.0].wrapping_add(hash((signature, part)));
            }
        }
        colours = next;
        if !seeds.iter().all(|seed| seed.iter().map(|var| colours[var.0]).all_equal()) {
            return None;
        }
    }
    Some(colours)
}

/// These hashes are added up, and `FxHash` alone is nearly linear.
fn hash(value: impl Hash) -> u64 {
    let bits = FxBuildHasher.hash_one(value);
    (bits ^ bits >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29)
}

fn is_reversible(row: &Row) -> bool {
    matches!(row.relation, Relation::Equal | Relation::Differ)
}

/// One form for the rows that differ only in the order of their guards, or in an equation's sign.
fn canonical(mut row: Row) -> Row {
    row.unless.sort_unstable();
    if is_reversible(&row) && row.sum.terms.first().is_some_and(|term| term.1 < 0) {
        row.sum = row.sum.negated();
    }
    row
}

/// One form for the constraints that differ only in an order that does not matter.
fn sorted(mut constraint: Constraint) -> Constraint {
    if let Constraint::AllDifferent(sums) | Constraint::Max { of: sums, .. } = &mut constraint {
        sums.sort_unstable_by(|a, b| (&a.terms, a.constant).cmp(&(&b.terms, b.constant)));
    }
    constraint
}
