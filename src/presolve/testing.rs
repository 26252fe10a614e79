//! Small random flat models, and brute force to judge by.

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::driver::{Presolved, Settings, presolve};
use super::pass::Level;
use super::passes::PASSES;
use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Values, Var};
use crate::model::{Domain, Rational};

/// The models that a test tries; `JAMSAT_TEST_SCALE` multiplies them.
pub fn seeds() -> std::ops::Range<u64> {
    0..200 * std::env::var("JAMSAT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

pub struct Maker {
    random: ChaCha8Rng,
    pub flat: Flat,
}

impl Maker {
    pub fn new(seed: u64) -> Self {
        Self { random: ChaCha8Rng::seed_from_u64(seed), flat: Flat::default() }
    }

    pub fn make(seed: u64, build: impl Fn(&mut Self)) -> Flat {
        let mut maker = Self::new(seed);
        build(&mut maker);
        maker.flat
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.random_range(0..choices.len())]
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

    fn any_var(&mut self) -> Var {
        Var(self.random.random_range(0..self.flat.domains.len()))
    }

    /// A sum of up to so many terms, of up to that weight.
    pub fn sum(&mut self, terms: usize, weight: i128) -> Linear {
        let count = self.random.random_range(1..=terms);
        let terms = (0..count)
            .map(|_| (self.any_var(), self.pick(&[1, -1]) * self.random.random_range(1..=weight)));
        Linear::new(terms.collect(), self.pick(&[-2, -1, -1, 0, 0, 1])).unwrap()
    }

    fn sums(&mut self) -> Vec<Linear> {
        (0..self.pick(&[1, 2, 3, 3])).map(|_| self.sum(2, 1)).collect()
    }

    pub fn relation(&mut self) -> Relation {
        self.pick(&[Relation::AtMost, Relation::AtMost, Relation::Equal, Relation::Differ])
    }

    pub fn guards(&mut self) -> Vec<Lit> {
        let lits =
            [(); 2].map(|()| Lit { var: self.any_var(), positive: self.pick(&[true, false]) });
        lits.into_iter().filter(|lit| self.flat.domains[lit.var.0] == Domain::BOOLEAN).collect()
    }

    pub fn require(&mut self, sum: Linear, relation: Relation) {
        self.flat.require(&[], sum, relation).unwrap();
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
        let ([left, right], sums, values) =
            ([self.any_var(), self.any_var()], self.sums(), self.values());
        let constraint = match self.pick(&[0, 1, 2, 3]) {
            0 => Constraint::Product { left, right, result: self.var(lo, hi) },
            1 => Constraint::Max { of: sums, result: self.var(lo, hi) },
            2 => Constraint::Element { index: left, items: sums, result: self.var(lo, hi) },
            _ => {
                let holds = Some(Lit { var: self.var(0, 1), positive: self.pick(&[true, false]) });
                Constraint::Member { var: left, values, holds }
            }
        };
        self.flat.constraints.push(constraint);
    }

    fn values(&mut self) -> Vec<i128> {
        (-3..=3).filter(|_| self.pick(&[true, false])).collect()
    }

    pub fn constraint(&mut self) {
        let vars = [(); 3].map(|()| self.any_var());
        let constraint = match self.pick(&[0, 0, 0, 0, 1, 1, 2, 3, 4, 5]) {
            0 => return self.definition(-1, 2),
            1 => {
                let divisor =
                    [self.sum(1, 2), self.pick(&[2, -3]).into()][self.pick(&[0, 1])].clone();
                let (dividend, quotient) = (self.sum(2, 3), self.var(-2, 1));
                Constraint::Divide { dividend, divisor, quotient, remainder: vars[0] }
            }
            2 => Constraint::Member { var: vars[0], values: self.values(), holds: None },
            3 => Constraint::AllDifferent(self.sums()),
            4 => {
                let rows = (0..12)
                    .map(|_| vars.map(|_| self.pick(&[-1, 0, 0, 1, 1, 2])).to_vec())
                    .collect();
                Constraint::Table { vars: vars.to_vec(), rows }
            }
            _ => Constraint::Circuit(vec![vars[0], vars[1], self.var(0, 2)]),
        };
        self.flat.constraints.push(constraint);
    }

    /// A model with every kind of thing in it.
    pub fn anything(&mut self) {
        self.variables(4);
        (0..self.pick(&[0, 1, 1, 2])).for_each(|_| self.constraint());
        (0..self.pick(&[1, 2, 3])).for_each(|_| self.row());
        self.objectives();
    }

    /// The fewest colours for a graph, now and then with something that tells colours apart.
    pub fn colouring(&mut self) {
        let count = self.var(1, 3);
        let vertices = [(); 4].map(|()| {
            let lo = self.pick(&[0, 0, 0, 0, 0, 0, 0, 1]);
            self.var(lo, 3)
        });
        let gap = |x, y, gap| Linear::new(vec![(x, 1), (y, -1)], gap).unwrap();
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

pub fn solutions(flat: &Flat) -> Vec<Values> {
    let ranges = flat
        .domains
        .iter()
        .map(|domain| (domain.lo.unwrap()..=domain.hi.unwrap()).map(Rational::from));
    ranges.multi_cartesian_product().filter(|values| flat.holds(values)).collect()
}

fn costs(flat: &Flat, values: &[Rational]) -> Vec<Rational> {
    flat.objectives.iter().map(|sum| sum.value(values)).collect()
}

/// Presolves, and holds the result to what brute force finds.
fn check(flat: &Flat, settings: &Settings) -> Option<Flat> {
    let Presolved { flat: smaller, postsolve, .. } = presolve(flat.clone(), settings);
    let mut least = None;
    for (smaller, values) in smaller
        .iter()
        .flat_map(|flat| solutions(flat).into_iter().map(move |values| (flat, values)))
    {
        let (restored, promised) = (postsolve.restore(&values), costs(smaller, &values));
        assert!(
            flat.holds(&restored) && costs(flat, &restored) <= promised,
            "{flat:?}\n{smaller:?}"
        );
        least = least.into_iter().chain([promised]).min();
    }
    assert_eq!(
        least,
        solutions(flat).iter().map(|values| costs(flat, values)).min(),
        "{flat:?}\n{smaller:?}"
    );
    smaller
}

/// Holds what is left to the very solutions of the model, each once.
fn check_equivalent(flat: &Flat, settings: &Settings) {
    let settings = Settings { level: Level::Equivalent, ..settings.clone() };
    let Presolved { flat: smaller, postsolve, .. } = presolve(flat.clone(), &settings);
    let left = smaller.iter().flat_map(solutions).map(|values| postsolve.restore(&values));
    assert_eq!(left.sorted().collect_vec(), solutions(flat), "{flat:?}\n{smaller:?}");
}

/// `simplify`, and this pass.
fn only(name: &str) -> Settings {
    let others = PASSES[1..].iter().map(|pass| pass.name).filter(|&other| other != name);
    Settings { without: others.collect(), ..Settings::default() }
}

/// Checks one pass, alone and among the others, on models that must often give it work.
pub fn check_pass(name: &str, build: impl Fn(&mut Maker)) {
    let pass = PASSES.iter().find(|pass| pass.name == name).unwrap();
    let mut worked = 0;
    for flat in seeds().map(|seed| Maker::make(seed, &build)) {
        let before = match name {
            "simplify" => Some(flat.clone()),
            _ => presolve(flat.clone(), &only("simplify")).flat,
        };
        worked += u64::from(format!("{:?}", check(&flat, &only(name))) != format!("{before:?}"));
        check(&flat, &Settings::default());
        if pass.level == Level::Equivalent {
            check_equivalent(&flat, &only(name));
            check_equivalent(&flat, &Settings::default());
        }
    }
    assert!(worked * 20 >= seeds().end, "{name} changed only {worked} models");
}

pub fn reduced_by(name: &str, flat: Flat) -> Flat {
    presolve(flat, &only(name)).flat.unwrap()
}
