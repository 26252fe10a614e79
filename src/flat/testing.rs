//! Small random flat models for tests, and brute force to judge by.
//!
//! `JAMSAT_TEST_SEED` tries other models than the usual ones, and `JAMSAT_TEST_SCALE` that many
//! times more of them.

use std::ops::{Deref, DerefMut, Range, RangeInclusive};

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::{Constraint, Flat, Linear, Lit, Relation, Values, Var};
use crate::model::{Domain, Rational, Schedule};

/// The seeds of a test that usually tries `count` models.
pub fn seeds_for(count: u64) -> Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().expect(name));
    let first = setting("JAMSAT_TEST_SEED").unwrap_or(0) << 32;
    first..first + count * setting("JAMSAT_TEST_SCALE").unwrap_or(1)
}

pub fn seeds() -> Range<u64> {
    seeds_for(200)
}

pub fn linear(terms: impl IntoIterator<Item = (Var, i128)>, constant: i128) -> Linear {
    Linear::new(terms.into_iter().collect(), constant).unwrap()
}

/// Seeded choices.
pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn int(&mut self, range: RangeInclusive<i128>) -> i128 {
        self.0.random_range(range)
    }

    pub fn chance(&mut self, percent: i128) -> bool {
        self.int(0..=99) < percent
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.0.random_range(0..choices.len())].clone()
    }

    pub fn shuffled<T>(&mut self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items = items.into_iter().collect_vec();
        items.shuffle(&mut self.0);
        items
    }

    /// `text` with a few runs of characters lost, repeated, moved, or replaced by awkward ones.
    pub fn damaged(&mut self, text: &str) -> String {
        let awkward = "( ) [ ] { } , ; : :: .. . - % \" \\ \n é \0 0 -1 1e999 infinity true \
            99999999999 170141183460469231731687303715884105727 \
            -170141183460469231731687303715884105728";
        let mut chars = text.chars().collect_vec();
        for _ in 0..self.pick(&[1, 1, 2, 4]) {
            let length = self.pick(&[0, 1, 1, 1, 2, 5, 30]);
            let [from, to] = [(); 2].map(|()| self.0.random_range(0..=chars.len()));
            let run = |start: usize| start..chars.len().min(start + length);
            let (source, target) = (run(from), run(to));
            let replacement = match self.int(0..=3) {
                0 => Vec::new(),
                1 => chars[source].to_vec(),
                _ => self.pick(&awkward.split(' ').collect_vec()).chars().collect(),
            };
            chars.splice(target, replacement);
        }
        chars.into_iter().collect()
    }
}

/// Draws a model piece by piece. Any place of a piece may get a variable that is fixed, or that
/// it already has in another place.
pub struct Maker {
    random: Random,
    pub flat: Flat,
}

impl Deref for Maker {
    type Target = Random;

    fn deref(&self) -> &Random {
        &self.random
    }
}

impl DerefMut for Maker {
    fn deref_mut(&mut self) -> &mut Random {
        &mut self.random
    }
}

/// Draws one constraint on the variables that there are.
type Kind = fn(&mut Maker) -> Constraint;

/// Every kind of constraint. A new one needs a line here, and is then tried on every pass, tactic
/// and back end.
const KINDS: &[Kind] = &[
    |m| Constraint::Product { left: m.any_var(), right: m.any_var(), result: m.any_var() },
    |m| Constraint::Max { of: m.sums(), result: m.any_var() },
    |m| Constraint::Element { index: m.any_var(), items: m.sums(), result: m.any_var() },
    |m| Constraint::Member { var: m.any_var(), values: m.values(), holds: m.any_lit() },
    |m| Constraint::Member { var: m.any_var(), values: m.values(), holds: None },
    |m| Constraint::AllDifferent(m.sums()),
    |m| Constraint::Circuit(m.any_vars(1..=4)),
    |m| {
        let divisor = if m.chance(50) { m.sum(1, 2) } else { m.pick(&[2, -3, 1, 0]).into() };
        let (dividend, quotient, remainder) = (m.sum(2, 3), m.any_var(), m.any_var());
        Constraint::Divide { dividend, divisor, quotient, remainder }
    },
    |m| {
        let (vars, count) = (m.any_vars(1..=3), m.pick(&[1, 4, 12, 12]));
        let row = |_| vars.iter().map(|_| m.pick(&[-1, 0, 0, 1, 1, 2])).collect();
        Constraint::Table { rows: (0..count).map(row).collect(), vars }
    },
    |m| {
        let tasks = m.int(1..=3);
        Constraint::Schedule(Schedule::Cumulative, m.operands(3 * tasks + 1))
    },
    |m| {
        let (boxes, dimensions, strict) = (m.int(1..=3), m.pick(&[1, 2]), m.chance(50));
        let operands = m.operands(2 * boxes * dimensions as i128);
        Constraint::Schedule(Schedule::NoOverlap { dimensions, strict }, operands)
    },
];

impl Maker {
    pub fn new(seed: u64) -> Self {
        Self { random: Random::new(seed), flat: Flat::default() }
    }

    pub fn make(seed: u64, build: impl Fn(&mut Self)) -> Flat {
        let mut maker = Self::new(seed);
        build(&mut maker);
        maker.flat
    }

    pub fn var(&mut self, lo: i128, hi: i128) -> Var {
        self.flat.fresh("var", Domain::integers(lo, hi))
    }

    pub fn variables(&mut self, count: usize) {
        for _ in 0..count {
            let (lo, hi) =
                self.pick(&[(0, 1), (0, 1), (0, 1), (0, 2), (-2, 2), (0, 3), (-3, -1), (1, 1)]);
            self.var(lo, hi);
        }
    }

    pub fn any_var(&mut self) -> Var {
        self.random.pick(&self.flat.vars().collect_vec())
    }

    fn any_vars(&mut self, count: RangeInclusive<i128>) -> Vec<Var> {
        (0..self.int(count)).map(|_| self.any_var()).collect()
    }

    /// Nothing if the variable that is drawn cannot be a literal's.
    fn any_lit(&mut self) -> Option<Lit> {
        let lit = Lit { var: self.any_var(), positive: self.chance(50) };
        self.flat.domains[lit.var.0].suits_literal().then_some(lit)
    }

    /// Up to two literals, for a row's `unless`.
    pub fn guards(&mut self) -> Vec<Lit> {
        (0..2).filter_map(|_| self.any_lit()).collect()
    }

    /// A sum of up to so many terms, of up to that weight.
    pub fn sum(&mut self, terms: i128, weight: i128) -> Linear {
        let mut weighted = Vec::new();
        for var in self.any_vars(1..=terms) {
            weighted.push((var, self.pick(&[1, -1]) * self.int(1..=weight)));
        }
        linear(weighted, self.pick(&[-2, -1, -1, 0, 0, 1]))
    }

    fn sums(&mut self) -> Vec<Linear> {
        let count = self.pick(&[1, 2, 3, 3]);
        let sum = |_| if self.chance(15) { self.int(-1..=2).into() } else { self.sum(2, 1) };
        (0..count).map(sum).collect()
    }

    /// Variables and small constants.
    fn operands(&mut self, count: i128) -> Vec<Linear> {
        let operand =
            |_| if self.chance(50) { self.int(0..=2).into() } else { self.any_var().into() };
        (0..count).map(operand).collect()
    }

    fn values(&mut self) -> Vec<i128> {
        let percent = self.pick(&[15, 50, 50]);
        (-3..=3).filter(|_| self.chance(percent)).collect()
    }

    pub fn relation(&mut self) -> Relation {
        self.pick(&[Relation::AtMost, Relation::AtMost, Relation::Equal, Relation::Differ])
    }

    pub fn require(&mut self, sum: Linear, relation: Relation) {
        self.flat.require(&[], sum, relation).unwrap();
    }

    pub fn require_unless(&mut self, guards: &[Lit], sum: Linear, relation: Relation) {
        self.flat.require(guards, sum, relation).unwrap();
    }

    pub fn row(&mut self) {
        let weight = self.pick(&[1, 1, 5]);
        let (unless, sum, relation) = (self.guards(), self.sum(3, weight), self.relation());
        self.flat.require(&unless, sum, relation).unwrap();
    }

    pub fn objectives(&mut self) {
        for _ in 0..self.pick(&[0, 1, 1, 2]) {
            let sum = self.sum(4, 3);
            self.flat.objectives.push(sum);
        }
    }

    /// A constraint whose result is a new variable with these ends, or a new Boolean.
    pub fn definition(&mut self, lo: i128, hi: i128) {
        let (left, right, sums) = (self.any_var(), self.any_var(), self.sums());
        let constraint = match self.int(0..=3) {
            0 => Constraint::Product { left, right, result: self.var(lo, hi) },
            1 => Constraint::Max { of: sums, result: self.var(lo, hi) },
            2 => Constraint::Element { index: left, items: sums, result: self.var(lo, hi) },
            _ => {
                let holds = Some(Lit { var: self.var(0, 1), positive: self.chance(50) });
                Constraint::Member { var: left, values: self.values(), holds }
            }
        };
        self.flat.constraints.push(constraint);
    }

    pub fn constraint(&mut self) {
        if self.chance(40) {
            return self.definition(-1, 2);
        }
        let constraint = self.pick(KINDS)(self);
        self.flat.constraints.push(constraint);
    }

    /// A model with every kind of thing in it.
    pub fn anything(&mut self) {
        self.variables(4);
        (0..self.pick(&[0, 1, 1, 2])).for_each(|_| self.constraint());
        (0..self.pick(&[1, 2, 3])).for_each(|_| self.row());
        self.objectives();
    }

    /// Up to `most` of each item, within each of some capacities, for the greatest value.
    pub fn knapsack(&mut self, items: usize, most: i128, capacities: usize) {
        let vars = (0..items).map(|_| self.var(0, most)).collect_vec();
        let weighted =
            |m: &mut Self, constant| linear(vars.iter().map(|&var| (var, m.int(1..=30))), constant);
        for _ in 0..capacities {
            let load = weighted(self, -6 * most * items as i128);
            self.require(load, Relation::AtMost);
        }
        let cost = weighted(self, -5).negated();
        self.flat.objectives.push(cost);
    }

    /// A model in which fixed variables abound, and which keeps a few solutions: constraints are
    /// added until it has few, and one that would leave none is nearly always drawn again.
    pub fn awkward(&mut self) {
        const FEW_SOLUTIONS: usize = 20;
        const DRAWS: usize = 20;
        let numbers = [(0, 2), (0, 3), (-2, 2), (-1, 0), (1, 4), (2, 2)];
        let numbers = [(); 3].map(|()| self.pick(&numbers));
        for (lo, hi) in self.shuffled([(0, 0), (1, 1), (0, 1), (0, 1)].into_iter().chain(numbers)) {
            self.var(lo, hi);
        }
        let mut left = solutions(&self.flat);
        while left.len() > FEW_SOLUTIONS || self.flat.constraints.is_empty() {
            let kind = self.pick(KINDS);
            for _ in 0..DRAWS {
                let mut larger = self.flat.clone();
                larger.constraints.push(kind(self));
                if self.chance(1) || left.iter().any(|values| larger.holds(values)) {
                    self.flat = larger;
                    break;
                }
            }
            if self.chance(50) {
                self.row();
            }
            left.retain(|values| self.flat.holds(values));
        }
        self.objectives();
    }

    /// The fewest colours for a graph, now and then with something that tells colours apart.
    pub fn colouring(&mut self) {
        let count = self.var(1, 3);
        let vertices = [(); 4].map(|()| {
            let lo = self.pick(&[0, 0, 0, 0, 0, 0, 0, 1]);
            self.var(lo, 3)
        });
        let gap = |x, y, gap| linear([(x, 1), (y, -1)], gap);
        for (place, &vertex) in vertices.iter().enumerate() {
            self.require(gap(vertex, count, 0), Relation::AtMost);
            for &other in &vertices[..place] {
                if self.pick(&[true, true, false]) {
                    self.require(gap(vertex, other, 0), Relation::Differ);
                }
            }
        }
        match self.pick(&[0, 1, 2, 2]) {
            0 => self.row(),
            1 => self.flat.constraints.push(Constraint::AllDifferent(
                vertices[1..].iter().map(|&var| var.into()).collect(),
            )),
            _ => {}
        }
        self.flat.objectives.push(count.into());
    }
}

/// All of them, in ascending order.
pub fn solutions(flat: &Flat) -> Vec<Values> {
    let values = |domain: &Domain| (domain.lo.unwrap()..=domain.hi.unwrap()).map(Rational::from);
    let points = flat.domains.iter().map(values).multi_cartesian_product();
    points.filter(|values| flat.holds(values)).collect()
}

pub fn costs(flat: &Flat, values: &[Rational]) -> Vec<Rational> {
    flat.objectives.iter().map(|sum| sum.value(values)).collect()
}

/// The least costs, if there is a solution.
pub fn optimum(flat: &Flat) -> Option<Vec<Rational>> {
    solutions(flat).iter().map(|values| costs(flat, values)).min()
}
