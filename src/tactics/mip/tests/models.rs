//! Seeded random flat models, small enough to solve by trying everything.

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Values, Var};
use crate::model::{Domain, Rational};

pub struct Maker {
    pub flat: Flat,
    pub dice: ChaCha8Rng,
}

impl Maker {
    pub fn new(seed: u64) -> Self {
        Self { flat: Flat::default(), dice: ChaCha8Rng::seed_from_u64(seed) }
    }

    pub fn int(&mut self, lo: i128, hi: i128) -> i128 {
        self.dice.random_range(lo..=hi)
    }

    pub fn vars(&mut self, count: usize, lo: i128, hi: i128) -> Vec<Var> {
        (0..count).map(|_| self.flat.fresh("x", Domain::integers(lo, hi))).collect()
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        *items.choose(&mut self.dice).unwrap()
    }

    fn lit(&mut self, flags: &[Var]) -> Lit {
        Lit { var: self.pick(flags), positive: self.dice.random() }
    }

    pub fn sum(&mut self, vars: &[Var], terms: usize, heaviest: i128) -> Linear {
        let terms = (0..terms).map(|_| (self.pick(vars), self.int(-heaviest, heaviest))).collect();
        Linear::new(terms, self.int(-heaviest, heaviest)).unwrap()
    }

    /// Knapsack rows, equations and clauses, which take cuts and branches to solve.
    pub fn linear(mut self) -> Flat {
        let flags = self.vars(8, 0, 1);
        let all = [flags.clone(), self.vars(2, -1, 2)].concat();
        let heaviest = self.pick(&[3, 30, 1000, 1_000_000_000_000]);
        for _ in 0..self.int(1, 5) {
            let sum = self.sum(&all, 9, heaviest);
            let equal = heaviest <= 30 && self.dice.random_ratio(1, 6);
            self.flat
                .require(&[], sum, if equal { Relation::Equal } else { Relation::AtMost })
                .unwrap();
        }
        for _ in 0..self.pick(&[0, 3, 12]) {
            let unless = [self.pick(&flags), self.pick(&flags)].map(|var| !Lit::from(var));
            self.flat.require(&unless, 1.into(), Relation::AtMost).unwrap();
        }
        self.with_objective(heaviest)
    }

    /// Rows of every kind, and constraints that are not linear.
    pub fn mixed(mut self) -> Flat {
        let (flags, places) = (self.vars(2, 0, 1), self.vars(4, 0, 3));
        let numbers = [&places[..], &self.vars(1, -2, 2)].concat();
        for _ in 0..self.int(0, 3) {
            let terms = self.pick(&[1, 1, 2, 3]);
            let (sum, lit) = (self.sum(&numbers, terms, 2), self.lit(&flags));
            let relation = self.pick(&[Relation::AtMost, Relation::Equal, Relation::Differ]);
            let unless = self.pick(&[None, Some(lit), Some(lit)]);
            self.flat.require(unless.as_slice(), sum.clone(), relation).unwrap();
            if relation == Relation::Equal && self.dice.random() {
                self.flat.require(&[!lit], sum, Relation::Differ).unwrap();
            }
        }
        if self.dice.random_ratio(1, 3) {
            let view = vec![(places[0], 1), (places[1], self.pick(&[1, -1]))];
            let index =
                vec![(flags[0], 2), (flags[1], 1), (self.pick(&places), self.pick(&[1, -1]))];
            let terms = if self.dice.random() { view } else { index };
            let sum = Linear::new(terms, self.int(-3, 1)).unwrap();
            self.flat.require(&[], sum, Relation::Equal).unwrap();
        }
        for _ in 0..self.int(1, 2) {
            let constraint = self.constraint(&flags, &places, &numbers);
            self.flat.constraints.push(constraint);
        }
        self.with_objective(9)
    }

    fn constraint(&mut self, flags: &[Var], places: &[Var], numbers: &[Var]) -> Constraint {
        let [a, b, result] = [(); 3].map(|()| self.pick(numbers));
        let terms = self.pick(&[0, 1, 1, 2]);
        let sums = (0..3).map(|_| self.sum(numbers, terms, 2)).collect_vec();
        match self.int(0, 7) {
            0 => Constraint::Product { left: a, right: b, result },
            1 => Constraint::Max { of: sums, result },
            2 => {
                let (dividend, divisor) = (self.sum(numbers, 2, 3), sums[0].clone());
                Constraint::Divide { dividend, divisor, quotient: a, remainder: b }
            }
            3 => Constraint::Element { index: a, items: sums, result },
            4 => {
                let values = (-3..5).filter(|_| self.dice.random()).collect();
                let lit = self.lit(flags);
                Constraint::Member { var: a, values, holds: self.pick(&[None, Some(lit)]) }
            }
            5 => Constraint::AllDifferent(sums.into_iter().chain([a.into(), b.into()]).collect()),
            6 => {
                let rows = (0..12).map(|_| (0..3).map(|_| self.int(-1, 3)).collect()).collect();
                Constraint::Table { vars: vec![a, b, result], rows }
            }
            _ => Constraint::Circuit(places.to_vec()),
        }
    }

    fn with_objective(mut self, heaviest: i128) -> Flat {
        if self.dice.random_ratio(9, 10) {
            let objective = self.sum(&self.flat.vars().collect_vec(), 20, heaviest);
            self.flat.objectives.push(objective);
        }
        self.flat
    }
}

pub fn solutions(flat: &Flat) -> Vec<Values> {
    let ranges = flat.domains.iter().map(|domain| domain.lo.unwrap()..=domain.hi.unwrap());
    let points = ranges.map(|range| range.map(Rational::from)).multi_cartesian_product();
    points.filter(|values| flat.holds(values)).collect()
}

pub fn value(flat: &Flat, values: &Values) -> Rational {
    flat.objectives.first().map_or(0.into(), |objective| objective.value(values))
}
