//! Draws a sample at random, around a planted point so that most samples have solutions.

use std::ops::{Deref, DerefMut, RangeInclusive};

use super::sample::{Kind, Sample, Variable};
use super::term::{COMPARISONS, Op, Term};
use crate::flat::testing::Random;

pub struct Draft {
    random: Random,
    pub sample: Sample,
    pub planted: Vec<i128>,
    /// The variables that new terms are made of.
    pub scope: Vec<usize>,
    /// Earlier terms of this scope, to be used again.
    pub drawn: Vec<Term>,
}

impl Deref for Draft {
    type Target = Random;

    fn deref(&self) -> &Random {
        &self.random
    }
}

impl DerefMut for Draft {
    fn deref_mut(&mut self) -> &mut Random {
        &mut self.random
    }
}

impl Draft {
    pub fn new(seed: u64) -> Self {
        let (random, sample) = (Random::new(seed), Sample::default());
        Self { random, sample, planted: Vec::new(), scope: Vec::new(), drawn: Vec::new() }
    }

    pub fn some<T>(
        &mut self,
        count: RangeInclusive<i128>,
        mut draw: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.int(count)).map(|_| draw(self)).collect()
    }

    /// Adds a variable to the sample and to the scope.
    pub fn declare(&mut self, kind: Kind, range: RangeInclusive<i128>) -> Term {
        let (var, planted) = (self.planted.len(), self.int(range.clone()));
        self.sample.variables.push(Variable {
            kind,
            lo: *range.start(),
            hi: *range.end(),
            offset: 0,
        });
        self.planted.push(planted);
        self.scope.push(var);
        Term::Var(var)
    }

    pub fn flag(&mut self) -> Term {
        self.declare(Kind::Bool, 0..=1)
    }

    pub fn focus(&mut self, scope: impl IntoIterator<Item = usize>) {
        self.scope = scope.into_iter().collect();
        self.drawn.clear();
    }

    pub fn var(&mut self) -> Term {
        Term::Var(self.random.pick(&self.scope))
    }

    /// Distinct variables of the scope.
    pub fn vars(&mut self, count: RangeInclusive<i128>) -> Vec<Term> {
        let count = self.int(count) as usize;
        self.random.shuffled(self.scope.clone()).into_iter().take(count).map(Term::Var).collect()
    }

    pub fn literal(&mut self) -> Term {
        let var = self.var();
        if self.chance(50) { var } else { Op::Not.of([var]) }
    }

    pub fn weighted(&mut self, terms: Vec<Term>, weights: RangeInclusive<i128>) -> Term {
        Op::Sum.of(terms.into_iter().map(|term| term.times(self.int(weights.clone()))))
    }

    /// Requires `statement`, or nearly always its negation if the planted point breaks it.
    pub fn require(&mut self, statement: Term) {
        let keep = statement.holds(&self.planted) || self.chance(4);
        self.sample.constraints.push(if keep { statement } else { Op::Not.of([statement]) });
    }

    /// Requires `statement` only if the planted point meets it.
    pub fn offer(&mut self, statement: Term) {
        if statement.holds(&self.planted) {
            self.sample.constraints.push(statement);
        }
    }

    /// Compares `number` with a constant that leaves the planted point at most `slack` to spare.
    pub fn bound(&mut self, number: Term, op: Op, slack: i128) {
        let (value, spare) = (number.value(&self.planted).unwrap_or(0), self.int(0..=slack));
        let limit = match op {
            Op::Eq => value,
            Op::Le => value + spare,
            Op::Ge => value - spare,
            Op::Gt => value - spare - 1,
            _ => value + spare + 1,
        };
        self.require(op.of([number, Term::Constant(limit)]));
    }

    /// Like `bound`, by any comparison.
    pub fn restrict(&mut self, number: Term, slack: i128) {
        let op = self.pick(&COMPARISONS);
        self.bound(number, op, slack);
    }

    pub fn optimize(&mut self, number: Term) {
        let maximize = self.chance(50);
        self.sample.objectives.push((maximize, number));
    }

    /// Up to two objectives, each a weighted sum of all the variables.
    pub fn linear_objectives(&mut self, weights: RangeInclusive<i128>) {
        for _ in 0..self.pick(&[0, 1, 1, 1, 1, 2]) {
            let cost =
                self.weighted((0..self.planted.len()).map(Term::Var).collect(), weights.clone());
            self.optimize(cost);
        }
    }
}
