//! A weighted sum of literals that can be bounded any number of times.

use std::cmp::Reverse;

use num::Integer;
use rustsat::types::Lit;

use super::circuits::{self, Word};
use super::clauses::Cnf;
use super::counters::{self, Sequential};
use super::estimate;
use super::ladder::Ladder;
use super::totalizer::Totalizer;
use crate::backends::Card;
use crate::flat::{Relation, common_factor};
use crate::model::error::{Result, exact};

/// `constant + unit · (the ladders' total)`.
pub struct Sum {
    ladders: Vec<Ladder>,
    constant: i128,
    unit: i128,
    total: i128,
    card: Card,
    /// What has been built so far; rows that need only direct clauses never allocate it.
    built: Option<Box<Built>>,
}

/// The pairs hold one encoder for upper bounds and one, on flipped ladders, for lower bounds.
#[derive(Default)]
struct Built {
    sequential: [Sequential; 2],
    totalizers: [Option<Totalizer>; 2],
    word: Option<Word>,
}

/// A bound on the ladders' total, from above or from below.
#[derive(Clone, Copy)]
struct Bound {
    value: i128,
    above: bool,
}

impl Sum {
    /// Here a ladder's weight may be negative.
    pub fn new(mut ladders: Vec<Ladder>, mut constant: i128, card: Card) -> Result<Self> {
        ladders.retain(|ladder| ladder.rungs > 0 && ladder.weight != 0);
        let mut total = 0_i128;
        for ladder in &mut ladders {
            let most = exact(ladder.weight.checked_mul(ladder.rungs.into()))?;
            total = exact(most.checked_abs().and_then(|most| total.checked_add(most)))?;
            if most < 0 {
                constant = exact(constant.checked_add(most))?;
                *ladder = Ladder { weight: -ladder.weight, ..ladder.flip() };
            }
        }
        let unit = common_factor(ladders.iter().map(|ladder| ladder.weight));
        if unit > 1 {
            ladders.iter_mut().for_each(|ladder| ladder.weight /= unit);
            total /= unit;
        }
        ladders.sort_by_cached_key(|ladder| Reverse(ladder.weight));
        Ok(Self { ladders, constant, unit, total, card, built: None })
    }

    pub fn is_built(&self) -> bool {
        self.built.is_some()
    }

    /// About how many clauses [`require`](Self::require) will write.
    pub fn cost(&self, relation: Relation, value: i128) -> Result<f64> {
        let bounds = self.bounds(relation, value)?.into_iter().flatten().flatten();
        Ok(bounds.map(|bound| estimate::clauses(self.card, &self.ladders, self.room(bound))).sum())
    }

    /// About how many clauses the worst bound would take.
    pub fn cost_at_middle(&self) -> f64 {
        estimate::clauses(self.card, &self.ladders, self.total / 2)
    }

    /// Requires the sum to equal `value` or be at most it, unless one of the literals holds.
    pub fn require(
        &mut self,
        relation: Relation,
        value: i128,
        unless: &[Lit],
        cnf: &mut Cnf,
    ) -> Result<()> {
        match self.bounds(relation, value)? {
            None => cnf.add_unless(unless, []),
            Some(bounds) => {
                for bound in bounds.into_iter().flatten() {
                    self.enforce(bound, unless, cnf);
                }
            }
        }
        Ok(())
    }

    /// The bounds that are not trivially true, or nothing if one is trivially false.
    fn bounds(&self, relation: Relation, value: i128) -> Result<Option<[Option<Bound>; 2]>> {
        let (value, rest) = match (exact(value.checked_sub(self.constant))?, self.unit) {
            (value, 1) => (value, 0),
            (value, unit) => value.div_mod_floor(&unit),
        };
        let equal = relation == Relation::Equal;
        let impossible = value < 0 || (equal && (rest != 0 || value > self.total));
        let upper = (value < self.total).then_some(Bound { value, above: true });
        let lower = (equal && value > 0).then_some(Bound { value, above: false });
        Ok((!impossible).then_some([upper, lower]))
    }

    /// The bound as an upper one: on the flipped ladders, if it is from below.
    fn room(&self, bound: Bound) -> i128 {
        if bound.above { bound.value } else { self.total - bound.value }
    }

    fn enforce(&mut self, bound: Bound, unless: &[Lit], cnf: &mut Cnf) {
        let (room, side) = (self.room(bound), usize::from(bound.above));
        let card = match self.card {
            Card::Auto => estimate::choose(&self.ladders, room),
            chosen => chosen,
        };
        let facing: Vec<Ladder> = self
            .ladders
            .iter()
            .map(|ladder| if bound.above { *ladder } else { ladder.flip() })
            .collect();
        if card == Card::Direct {
            return counters::direct(&facing, room, unless, cnf);
        }
        let built = self.built.get_or_insert_default();
        let within = match card {
            Card::Sequential => built.sequential[side].at_most(&facing, room, cnf),
            Card::Totalizer => {
                let totalizer = &mut built.totalizers[side];
                totalizer.take_if(|it| !it.reaches(room));
                totalizer.get_or_insert_with(|| Totalizer::new(&facing, room)).at_most(room, cnf)
            }
            _ => {
                let word = built
                    .word
                    .get_or_insert_with(|| circuits::weighted_sum(weighted(&self.ladders), cnf));
                return circuits::compare(word, bound.value, bound.above, unless, cnf);
            }
        };
        cnf.add_unless(unless, [within]);
    }
}

fn weighted(ladders: &[Ladder]) -> impl Iterator<Item = (Lit, i128)> {
    ladders.iter().flat_map(|ladder| ladder.lits().map(|lit| (lit, ladder.weight)))
}

#[cfg(test)]
mod tests {
    use itertools::{Itertools, iproduct};

    use super::super::clauses::for_varisat;
    use super::*;

    /// Bounds one sum in every way, and tries each bound on every value of its inputs.
    fn truth_table(card: Card, shape: &[(u32, i128)]) {
        let mut cnf = Cnf::default();
        let ladder = |&(rungs, weight): &(u32, i128)| {
            let first = (0..rungs).map(|_| cnf.fresh().vidx32()).collect_vec()[0];
            Ladder { first, rungs, weight, flipped: false }
        };
        let ladders = shape.iter().map(ladder).collect_vec();
        let rows =
            ladders.iter().map(|ladder| 0..=ladder.rungs).multi_cartesian_product().collect_vec();
        let total = |row: &[u32]| {
            ladders.iter().zip(row).map(|(l, &n)| l.weight * i128::from(n)).sum::<i128>()
        };
        let values =
            rows.iter().flat_map(|row| [total(row) - 1, total(row), total(row) + 1]).unique();

        let mut sum = Sum::new(ladders.clone(), 0, card).unwrap();
        let mut solver = varisat::Solver::new();
        for (value, relation) in iproduct!(values, [Relation::AtMost, Relation::Equal]) {
            let active = cnf.fresh();
            sum.require(relation, value, &[!active], &mut cnf).unwrap();
            cnf.take().iter().for_each(|batch| solver.add_formula(batch));
            for row in &rows {
                let inputs = ladders.iter().zip(row).flat_map(|(ladder, &height)| {
                    ladder
                        .lits()
                        .zip(1..)
                        .map(move |(lit, rung)| if rung <= height { lit } else { !lit })
                });
                solver.assume(&inputs.chain([active]).map(for_varisat).collect_vec());
                let expected = relation.holds(&total(row), &value);
                assert_eq!(
                    solver.solve().unwrap(),
                    expected,
                    "{card} {shape:?} {row:?} {relation:?} {value}"
                );
            }
        }
    }

    #[test]
    fn every_encoder_matches_its_truth_table() {
        let shapes: [&[(u32, i128)]; 6] = [
            &[(1, 1); 7],
            &[(1, -4)],
            &[(3, 1), (2, -1), (4, 1)],
            &[(1, 5), (1, -3), (2, 2), (1, 7), (1, 1)],
            &[(2, 6), (3, -4), (1, 10)],
            &[(1, 1 << 40), (2, -99_999), (1, 3), (1, 70_001)],
        ];
        for (&card, shape) in iproduct!(<Card as clap::ValueEnum>::value_variants(), shapes) {
            truth_table(card, shape);
        }
    }
}
