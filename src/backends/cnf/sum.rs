//! A weighted sum of literals that can be bounded any number of times.

use std::cmp::Reverse;

use num::Integer;
use rustsat::encodings::card::{self, BoundLower as _, BoundLowerIncremental as _};
use rustsat::encodings::card::{BoundUpper as _, BoundUpperIncremental as _};
use rustsat::encodings::pb::{self, BoundUpper as _, BoundUpperIncremental as _};
use rustsat::types::Lit;

use super::circuits::{self, Word};
use super::clauses::Cnf;
use super::counters::{self, Sequential};
use super::estimate;
use super::ladder::Ladder;
use super::totalizer::LadderTotalizer;
use crate::backends::Card;
use crate::flat::{Relation, common_factor};
use crate::model::error::{Result, SolveError, exact};

/// rustsat's adder keeps a slot for every value of a sum, and its weighted totalizer takes time with
/// the square of their number, so wider sums use our own encoders.
const WIDEST_FOR_RUSTSAT: i128 = 1 << 12;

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
    totalizer: Option<card::Totalizer>,
    generalized: [Option<pb::GeneralizedTotalizer>; 2],
    on_ladders: [Option<LadderTotalizer>; 2],
    adder: Option<pb::BinaryAdder>,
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
                    self.enforce(bound, relation, unless, cnf)
                        .map_err(|error| SolveError::Failed(format!("rustsat: {error}")))?;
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

    fn enforce(
        &mut self,
        bound: Bound,
        relation: Relation,
        unless: &[Lit],
        cnf: &mut Cnf,
    ) -> anyhow::Result<()> {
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
            counters::direct(&facing, room, unless, cnf);
            return Ok(());
        }
        macro_rules! rustsat {
            ($encoder:expr, $value:expr, $encode:ident, $enforce:ident) => {{
                let (encoder, value) = ($encoder, usize::try_from($value)?);
                encoder.$encode(value..=value, &mut cnf.clauses, &mut cnf.vars)?;
                encoder.$enforce(value)?
            }};
        }
        // rustsat would sort the rungs of a ladder again.
        let suits_rustsat = facing.iter().all(|ladder| ladder.rungs == 1)
            && (self.ladders[0].weight == 1 || self.total <= WIDEST_FOR_RUSTSAT);
        let built = self.built.get_or_insert_default();
        let enforcers = match card {
            Card::Sequential => vec![built.sequential[side].at_most(&facing, room, cnf)],
            Card::Totalizer if !suits_rustsat => {
                built.on_ladders[side].take_if(|it| !it.reaches(room));
                let encoder = built.on_ladders[side]
                    .get_or_insert_with(|| LadderTotalizer::new(&facing, room));
                vec![encoder.at_most(room, cnf)]
            }
            Card::Totalizer if self.ladders[0].weight == 1 => {
                let lits = self.ladders.iter().flat_map(|ladder| ladder.lits());
                let encoder = built.totalizer.get_or_insert_with(|| lits.collect());
                match bound.above {
                    true => rustsat!(encoder, bound.value, encode_ub_change, enforce_ub),
                    false => rustsat!(encoder, bound.value, encode_lb_change, enforce_lb),
                }
            }
            Card::Totalizer => {
                let encoder =
                    built.generalized[side].get_or_insert_with(|| narrow(&facing).collect());
                rustsat!(encoder, room, encode_ub_change, enforce_ub)
            }
            // rustsat 0.7's adder loses clauses if it is bounded from both sides.
            _ if self.total <= WIDEST_FOR_RUSTSAT && relation != Relation::Equal => {
                let encoder = built.adder.get_or_insert_with(|| narrow(&facing).collect());
                rustsat!(encoder, room, encode_ub_change, enforce_ub)
            }
            _ => {
                let word = built
                    .word
                    .get_or_insert_with(|| circuits::weighted_sum(weighted(&self.ladders), cnf));
                circuits::compare(word, bound.value, bound.above, unless, cnf);
                Vec::new()
            }
        };
        enforcers.into_iter().for_each(|lit| cnf.add_unless(unless, [lit]));
        Ok(())
    }
}

fn weighted(ladders: &[Ladder]) -> impl Iterator<Item = (Lit, i128)> {
    ladders.iter().flat_map(|ladder| ladder.lits().map(|lit| (lit, ladder.weight)))
}

/// For sums whose total is known to fit a `usize`.
fn narrow(ladders: &[Ladder]) -> impl Iterator<Item = (Lit, usize)> {
    weighted(ladders).map(|(lit, weight)| (lit, weight as usize))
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
