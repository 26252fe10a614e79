//! Random terms in which every operation may stand inside any other.

use super::draft::Draft;
use super::term::{COMPARISONS, Op, Term};

impl Draft {
    pub fn number(&mut self, depth: u32) -> Term {
        if depth == 0 {
            return match self.int(0..=9) {
                0 | 1 => Term::Constant(self.int(-4..=4)),
                2..=6 => self.var(),
                _ => self.var().times(self.int(-3..=3)).plus(self.int(-2..=2)),
            };
        }
        let (op, count) = match self.int(0..=15) {
            0 | 1 if !self.drawn.is_empty() => return self.again(),
            0..=2 => return self.statement(depth - 1),
            3 => {
                let (condition, branches) = (self.statement(depth - 1), self.numbers(2..=2, depth));
                return Op::IfThenElse.of([condition].into_iter().chain(branches));
            }
            4..=7 => (Op::Sum, 2..=3),
            8 => (Op::Times, 2..=2),
            9 => (Op::Div, 2..=2),
            10 => (Op::Rem, 2..=2),
            11 => (Op::Abs, 1..=1),
            12 => (Op::Min, 1..=3),
            13 => (Op::Max, 2..=3),
            _ => (Op::Element, 2..=5),
        };
        let number = op.of(self.numbers(count, depth));
        self.drawn.push(number.clone());
        number
    }

    pub fn statement(&mut self, depth: u32) -> Term {
        let (op, count) = match self.int(0..=if depth == 0 { 6 } else { 17 }) {
            0 => return self.literal(),
            1..=5 => {
                let sides = [self.number(depth), self.number(0)];
                return self.pick(&COMPARISONS).of(self.shuffled(sides));
            }
            6 => return Op::In(self.some(0..=5, |d| d.int(-3..=5))).of([self.number(depth)]),
            7 => return Op::AllDifferent.of(self.numbers(0..=4, depth)),
            8 => {
                let items = self.numbers(0..=3, depth);
                return self.table(items, 0..=8);
            }
            9 => return Op::Circuit.of(self.numbers(0..=3, 1)),
            10 if !self.drawn.is_empty() => return self.again(),
            10 | 11 => (Op::Not, 1..=1),
            12 => (Op::All, 0..=3),
            13 | 14 => (Op::Any, 1..=5),
            15 => (Op::Xor, 2..=2),
            16 => (Op::Iff, 2..=2),
            _ => (Op::Implies, 2..=2),
        };
        let statement = op.of(self.some(count, |d| d.statement(depth - 1)));
        self.drawn.push(statement.clone());
        statement
    }

    /// One constraint or function, with each kind as likely as the next, on variables of the scope.
    pub fn shallow_statement(&mut self) -> Term {
        let (first, items) = (self.var(), self.some(1..=3, Self::var));
        let function = match self.int(0..=10) {
            0 | 1 => return Op::In(self.some(1..=4, |d| d.int(-2..=5))).of([first]),
            2 => return Op::AllDifferent.of(items),
            3 => return Op::Circuit.of(items),
            4 | 5 => return self.table(items, 2..=10),
            6 => self.pick(&[Op::Times, Op::Div, Op::Rem]).of([first, self.var()]),
            7 => self.pick(&[Op::Min, Op::Max]).of(items),
            8 => Op::Element.of([first].into_iter().chain(items)),
            9 => self.weighted(items, -2..=2),
            _ => return self.statement(1),
        };
        self.pick(&COMPARISONS).of([function, self.var()])
    }

    /// The total of a price for each of the `places`, which are from 0 to 5.
    pub fn prices(&mut self, places: Vec<Term>) -> Term {
        Op::Sum.of(places.into_iter().map(|place| {
            let prices = self.some(6..=6, |d| Term::Constant(d.int(0..=9)));
            Op::Element.of([place].into_iter().chain(prices))
        }))
    }

    fn again(&mut self) -> Term {
        let drawn = self.drawn.clone();
        self.pick(&drawn)
    }

    /// A table whose rows lie near the planted point, and often include it.
    pub fn table(&mut self, items: Vec<Term>, count: std::ops::RangeInclusive<i128>) -> Term {
        let planted: Vec<_> = items.iter().map(|i| i.value(&self.planted).unwrap_or(0)).collect();
        let mut rows = self.some(count, |d| planted.iter().map(|v| v + d.int(-2..=2)).collect());
        if self.chance(85) {
            rows.push(planted);
        }
        Op::Table(self.shuffled(rows)).of(items)
    }

    /// Numbers that are less deep than `depth`.
    fn numbers(&mut self, count: std::ops::RangeInclusive<i128>, depth: u32) -> Vec<Term> {
        self.some(count, |d| {
            let depth = d.int(0..=i128::from(depth) - 1);
            d.number(depth as u32)
        })
    }
}
