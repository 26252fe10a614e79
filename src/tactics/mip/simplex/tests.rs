//! Each outcome is checked by its own proof, so the tests need no second solver.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::*;

const OPEN: f64 = f64::INFINITY;

struct Problem {
    costs: Vec<f64>,
    bounds: Vec<(f64, f64)>,
    rows: Vec<(Vec<Entry>, f64, bool)>,
}

fn random_bounds(dice: &mut ChaCha8Rng) -> (f64, f64) {
    let (lo, hi) = (f64::from(dice.random_range(-3..=0)), f64::from(dice.random_range(0..=5)));
    [(lo, OPEN), (-OPEN, hi), (-OPEN, OPEN)].get(dice.random_range(0..15)).map_or((lo, hi), |b| *b)
}

impl Problem {
    fn random(dice: &mut ChaCha8Rng, width: usize) -> Self {
        let costs = (0..width).map(|_| dice.random_range(-3..=3).into()).collect();
        Self { costs, bounds: (0..width).map(|_| random_bounds(dice)).collect(), rows: Vec::new() }
    }

    fn add_random_row(&mut self, dice: &mut ChaCha8Rng, simplex: &mut Simplex) {
        let width = self.costs.len();
        let entry = |at| {
            (at, f64::from(dice.random_range(-4..=4) * i32::from(dice.random_range(0..width) < 5)))
        };
        let terms: Vec<Entry> = (0..width).map(entry).filter(|entry| entry.1 != 0.0).collect();
        let (rhs, equal) = (dice.random_range(-1..=6).into(), dice.random_ratio(1, 8));
        simplex.add_row(terms.iter().copied(), rhs, equal);
        self.rows.push((terms, rhs, equal));
    }

    /// The least that `weight · objective` can be, as these multipliers show.
    fn bound(&self, weight: f64, multipliers: &[Entry]) -> f64 {
        let mut reduced: Vec<f64> = self.costs.iter().map(|cost| cost * weight).collect();
        let mut bound = 0.0;
        for &(row, times) in multipliers {
            let (terms, rhs, equal) = &self.rows[row];
            assert!(*equal || times > -1e-6);
            terms.iter().for_each(|&(column, value)| reduced[column] += times * value);
            bound -= times * rhs;
        }
        let pulled = reduced.iter().zip(&self.bounds).filter(|(cost, _)| cost.abs() > 1e-7);
        bound + pulled.map(|(cost, (lo, hi))| (cost * lo).min(cost * hi)).sum::<f64>()
    }

    fn check(&self, simplex: &mut Simplex) -> Outcome {
        let outcome = (0..).map(|_| simplex.solve(OPEN, 2000)).find(|o| *o != Outcome::Paused);
        let total =
            |terms: &[Entry]| terms.iter().map(|&(at, by)| by * simplex.value(at)).sum::<f64>();
        match outcome.unwrap() {
            Outcome::Optimal => {
                for (terms, rhs, equal) in &self.rows {
                    assert!(total(terms) < rhs + 1e-6 && (!equal || total(terms) > rhs - 1e-6));
                }
                for (at, (lo, hi)) in self.bounds.iter().enumerate() {
                    assert!((lo - 1e-6..hi + 1e-6).contains(&simplex.value(at)));
                }
                let reached = total(&self.costs.iter().copied().enumerate().collect::<Vec<_>>());
                assert!((reached - self.bound(1.0, &simplex.duals())).abs() < 1e-5);
                assert!((reached - simplex.objective()).abs() < 1e-5);
            }
            Outcome::Infeasible => assert!(self.bound(0.0, &simplex.ray()) > 1e-9),
            Outcome::Unbounded => {
                let far = self.bounds.iter().map(|(lo, hi)| (lo.max(-1e7), hi.min(1e7))).collect();
                let boxed = Self { bounds: far, costs: self.costs.clone(), rows: Vec::new() };
                let mut boxed = boxed.simplex();
                self.rows.iter().for_each(|row| boxed.add_row(row.0.iter().copied(), row.1, row.2));
                assert!(
                    boxed.solve(OPEN, usize::MAX) == Outcome::Infeasible
                        || boxed.objective() < -1e3
                );
            }
            other => panic!("{other:?}"),
        }
        outcome.unwrap()
    }

    fn simplex(&self) -> Simplex {
        let units = (0..self.costs.len()).map(|at| [1.0, 0.25, 2.0][at % 3]).collect();
        Simplex::new(&self.costs, &self.bounds, units)
    }
}

#[test]
fn every_outcome_has_its_proof_as_rows_and_bounds_change() {
    let mut outcomes = Vec::new();
    for seed in 0..300 {
        let dice = &mut ChaCha8Rng::seed_from_u64(seed);
        let width = dice.random_range(1..if seed % 20 == 0 { 120 } else { 15 });
        let mut problem = Problem::random(dice, width);
        let mut simplex = problem.simplex();
        for _ in 0..4 {
            (0..=width / 3).for_each(|_| problem.add_random_row(dice, &mut simplex));
            outcomes.push(problem.check(&mut simplex));
            let snapshot = simplex.snapshot();
            for _ in 0..3 {
                let column = dice.random_range(0..width);
                problem.bounds[column] = random_bounds(dice);
                simplex.set_bounds(column, problem.bounds[column]);
                outcomes.push(problem.check(&mut simplex));
            }
            simplex.restore(&snapshot);
            let rows = 0..problem.rows.len();
            let keep: Vec<_> = rows.map(|row| simplex.is_tight(row) || row % 4 > 0).collect();
            simplex.retain_rows(&keep);
            retain(&mut problem.rows, &keep);
        }
    }
    for wanted in [Outcome::Optimal, Outcome::Infeasible, Outcome::Unbounded] {
        assert!(outcomes.iter().filter(|outcome| **outcome == wanted).count() > 100);
    }
}

#[test]
fn a_singular_basis_gets_a_unit_column() {
    let columns = [vec![(0, 1.0), (1, 2.0)], vec![(0, 2.0), (1, 4.0)], vec![(1, 1.0), (2, 1.0)]];
    let mut factor = Factor::default();
    let [(slot, row)] = factor.build(3, |slot| &columns[slot])[..] else { panic!() };
    let mut solved = Vec::new();
    factor.ftran(&[(row, 1.0)], &mut solved);
    assert_eq!(solved, [(slot, 1.0)]);
}
