mod models;

use itertools::{Itertools, iproduct};
use rand::RngExt;

use super::lp::Lp;
use super::program::times;
use super::relaxation::{Column, Relaxation, Verdict};
use super::simplex::Outcome;
use super::*;
use crate::flat::{Constraint, Linear, Relation, Values, Var};
use crate::model::{Domain, Rational};
use models::{Maker, solutions, value};

/// Runs the tactic alone, in short turns, until it has no more to say.
fn settle(flat: &Flat) -> ObjectiveBounds<'_> {
    let (mut tactic, mut primal_dual) = (Mip::new(flat), ObjectiveBounds::new(flat));
    while tactic.advance(&mut primal_dual, 20).unwrap() != Outlook::Spent {}
    primal_dual
}

fn optimum(flat: &Flat) -> Option<Rational> {
    let primal_dual = settle(flat);
    assert!(primal_dual.is_closed(), "{flat:?}");
    primal_dual.best_value().cloned()
}

fn wholes(values: &Values) -> Vec<i64> {
    values.iter().map(|value| value.to_integer().unwrap() as i64).collect()
}

#[test]
fn linear_models_get_the_optimum_that_trying_everything_finds() {
    for seed in 0..150 {
        let flat = Maker::new(seed).linear();
        let least = solutions(&flat).iter().map(|values| value(&flat, values)).min();
        assert_eq!(optimum(&flat), least, "seed {seed}");
    }
}

#[test]
fn other_models_get_the_optimum_or_a_true_bound() {
    let mut closed = 0;
    for seed in 0..250 {
        let flat = Maker::new(seed).mixed();
        let least = solutions(&flat).iter().map(|values| value(&flat, values)).min();
        let primal_dual = settle(&flat);
        closed += usize::from(primal_dual.is_closed());
        if primal_dual.best_value() != least.as_ref() {
            assert!(
                !primal_dual.is_closed() && primal_dual.bound() <= least.as_ref(),
                "seed {seed}"
            );
        }
    }
    assert!(closed > 230, "{closed}");
}

#[test]
fn no_cut_loses_a_solution() {
    let mut count = 0;
    for seed in 0..100 {
        let flat = Maker::new(seed).linear();
        let points = solutions(&flat).iter().map(wholes).collect_vec();
        let mut lp = Lp::new(build::relax(&flat, false).unwrap().0);
        let bounds = lp.program.bounds.clone();
        for _ in 0..4 {
            if lp.solve(f64::INFINITY, usize::MAX) == Outcome::Optimal {
                cuts::separate(&mut lp, &bounds).into_iter().for_each(|cut| lp.add_cut(cut));
            }
        }
        count += lp.program.rows.len() - lp.first_cut;
        for (row, point) in iproduct!(&lp.program.rows, &points) {
            let sum: i128 = row.terms.iter().map(|&(at, weight)| times(weight, point[at])).sum();
            assert!(sum <= row.side, "seed {seed}: {row:?}");
        }
    }
    assert!(count > 200, "{count}");
}

#[test]
fn any_multipliers_at_all_prove_only_what_is_true() {
    for seed in 0..40 {
        let flat = Maker::new(seed).linear();
        let Some(least) = solutions(&flat).iter().map(|it| value(&flat, it)).min() else {
            continue;
        };
        let (program, _) = build::relax(&flat, false).unwrap();
        let dice = &mut Maker::new(seed).dice;
        for size in [0.01, 1.0, 1e30, f64::INFINITY, f64::NAN] {
            let duals =
                (0..program.rows.len()).map(|row| (row, size * dice.random_range(-1.0..1.0)));
            let duals = duals.collect_vec();
            assert!(Certificate::from_ray(&program, &program.bounds, &duals).is_none());
            let proof = Certificate::from_duals(&program, &program.bounds, &duals).unwrap();
            assert!(proof.value() - program.objective.side <= least);
        }
    }
}

/// Cuts are made under one bound, and must still hold once it is taken back.
#[test]
fn the_relaxation_s_certificates_and_cuts_hold_for_every_solution() {
    let (mut refuted, mut cuts) = (0, 0);
    for seed in 0..120 {
        let maker = Maker::new(seed);
        let flat = if seed % 2 == 0 { maker.linear() } else { maker.mixed() };
        let mut relaxation = Relaxation::new(&flat).unwrap();
        if relaxation.columns().contains(&Column::Helper) {
            continue;
        }
        let mut points = solutions(&flat);
        for (point, column) in iproduct!(0..points.len(), relaxation.columns()) {
            if let &Column::Equals(var, value) = column {
                let holds = points[point][var.0] == value.into();
                points[point].push(i128::from(holds).into());
            }
        }
        for first in [0, 0, 1, 1] {
            relaxation.set_bounds(Var(0), Some(first), Some(first));
            let within = points.iter().filter(|point| point[0] == first.into());
            let least = within.map(|point| value(&flat, point)).min();
            match relaxation.solve(None, u64::MAX) {
                Verdict::Optimal(certificate) => {
                    let constant = flat.objectives.first().map_or(0, |sum| sum.constant);
                    assert!(least.is_none_or(|least| certificate.value() + constant <= least));
                    relaxation.add_cuts();
                }
                Verdict::Infeasible(_) => {
                    refuted += 1;
                    assert_eq!(least, None, "seed {seed}");
                }
                _ => panic!("seed {seed}"),
            }
            for cut in relaxation.cuts() {
                cuts += 1;
                assert!(points.iter().all(|point| cut.holds(point)), "seed {seed}");
            }
        }
    }
    assert!(refuted > 10 && cuts > 100, "{refuted} {cuts}");
}

/// Two reals and an integer. Each optimum lies where two rows cross, for some value of the integer.
#[test]
fn reals_get_their_exact_optimum() {
    for seed in 0..150 {
        let mut maker = Maker::new(seed);
        let free = Domain { real: true, lo: None, hi: None };
        let [x, y] = [(); 2].map(|()| maker.flat.fresh("real", free));
        let vars = [x, y, maker.vars(1, 0, i128::from(seed % 2) * 5)[0]];
        let heaviest = [9, 1000, 1_000_000][seed as usize % 3];
        let walls = iproduct!([x, y], [3, -7]).map(|term| Linear::new(vec![term], -100).unwrap());
        let sums = walls.chain((0..4).map(|_| maker.sum(&vars, 6, heaviest))).collect_vec();
        let objective = maker.sum(&vars, 6, heaviest);
        let mut flat = Flat { objectives: vec![objective], ..maker.flat };
        sums.iter().for_each(|sum| flat.require(&[], sum.clone(), Relation::AtMost).unwrap());

        let crossing = |(one, other, whole): (&Linear, &Linear, i128)| {
            let [[a, b, c], [d, e, f]] = [one, other].map(|sum| {
                let weight =
                    |var| sum.terms.iter().find(|term| term.0 == var).map_or(0, |term| term.1);
                [weight(x), weight(y), -sum.constant - whole * weight(vars[2])]
            });
            let over = Some(a * e - b * d).filter(|over| *over != 0)?;
            let [x, y] = [c * e - b * f, a * f - c * d].map(|top| Rational::from(top) / over);
            Some(vec![x, y, whole.into()]).filter(|values| flat.holds(values))
        };
        let corners = iproduct!(&sums, &sums, 0..=5).filter_map(crossing);
        assert_eq!(
            optimum(&flat),
            corners.map(|values| value(&flat, &values)).min(),
            "seed {seed}"
        );
    }
}

/// The least that the largest share can be, if they weigh 1 by `sizes` and 0 by `leanings`.
fn least_largest_share<const N: usize>(sizes: [i128; N], leanings: [i128; N]) -> Option<Rational> {
    let mut flat = Flat::default();
    let mut real = || flat.fresh("real", Domain { real: true, lo: Some(0), hi: None });
    let (most, shares) = (real(), [(); N].map(|()| real()));
    let weighted = |weights: [i128; N], constant| {
        Linear::new(shares.into_iter().zip(weights).collect(), constant).unwrap()
    };
    for share in shares {
        flat.require(&[], Linear::new(vec![(share, 1), (most, -1)], 0).unwrap(), Relation::AtMost)
            .unwrap();
    }
    flat.require(&[], weighted(sizes, -1), Relation::Equal).unwrap();
    flat.require(&[], weighted(leanings, 0), Relation::Equal).unwrap();
    flat.objectives.push(most.into());
    optimum(&flat)
}

/// The duals of the lightest columns are smaller than the simplex's first tolerance.
#[test]
fn weights_of_very_different_sizes_still_give_an_exact_optimum() {
    let heavy = 1_000_000_000_000;
    let least = least_largest_share([heavy, heavy, 1, 2], [heavy, -heavy, 1, -1]);
    assert_eq!(least, Some(Rational::from(1) / (2 * heavy + 3)));
}

#[test]
fn a_basis_that_is_optimal_only_within_the_tolerances_is_refined() {
    let (heavy, leaning) = (10_000_000_000, 5_000_000);
    let least = least_largest_share([heavy - 1, heavy, 2], [1 - heavy, heavy, 2 * leaning]);
    assert_eq!(least, Some(Rational::from(1) / (2 * (heavy - 1))));
}

#[test]
fn a_ceiling_over_many_columns_starts_at_its_optimum() {
    let mut flat = Flat::default();
    let mut real = || flat.fresh("real", Domain { real: true, lo: Some(0), hi: None });
    let (most, shares) = (real(), [(); 500].map(|()| real()));
    for share in shares {
        let excess = Linear::new(vec![(share, 2), (most, -3)], 0).unwrap();
        flat.require(&[], excess, Relation::AtMost).unwrap();
    }
    let total = Linear::new(shares.into_iter().zip(1..).collect(), -7).unwrap();
    flat.require(&[], total, Relation::Equal).unwrap();
    flat.objectives.push(most.into());
    assert_eq!(optimum(&flat), Some(Rational::from(2 * 7) / (3 * 500 * 501 / 2)));

    let mut lp = Lp::new(build::relax(&flat, false).unwrap().0);
    assert_eq!(lp.solve(f64::INFINITY, usize::MAX), Outcome::Optimal);
    assert_eq!(lp.simplex.pivots, 0);
}

#[test]
fn a_long_row_that_only_zeros_balance_is_solved() {
    for seed in 0..10 {
        let mut maker = Maker::new(seed);
        let mut flow = |_| {
            let hi = Some(maker.int(1, 100_000_000));
            (
                maker.flat.fresh("flow", Domain { real: true, lo: Some(0), hi }),
                maker.int(1, 999_999),
            )
        };
        let terms = (0..3000).map(&mut flow).collect_vec();
        let total = Linear::new(terms.iter().map(|term| (term.0, -1)).collect(), 0).unwrap();
        let mut flat = Flat { objectives: vec![total], ..maker.flat };
        flat.require(&[], Linear::new(terms, 0).unwrap(), Relation::Equal).unwrap();
        assert_eq!(optimum(&flat), Some(0.into()), "seed {seed}");
    }
}

#[test]
fn an_infimum_that_no_solution_reaches_is_only_a_bound() {
    let mut flat = Flat::default();
    let x = flat.fresh("x", Domain { real: true, lo: None, hi: None });
    flat.require(&[], Linear::new(vec![(x, -3)], 1).unwrap(), Relation::Below).unwrap();
    flat.objectives.push(x.into());
    let primal_dual = settle(&flat);
    assert!(!primal_dual.is_closed());
    assert_eq!(primal_dual.bound(), Some(&(Rational::from(1) / 3)));
}

#[test]
fn larger_knapsacks_agree_with_a_table_of_capacities() {
    for seed in 0..10 {
        let mut maker = Maker::new(seed);
        let vars = maker.vars(50, 0, 1);
        let sizes = vars.iter().map(|_| maker.int(20, 200)).collect_vec();
        let worths = sizes.iter().map(|size| size + maker.int(10, 40)).collect_vec();
        let sum = |weights: &[i128], constant| {
            Linear::new(vars.iter().copied().zip(weights.iter().copied()).collect(), constant)
                .unwrap()
        };
        let mut flat = Flat { objectives: vec![sum(&worths, 0).negated()], ..maker.flat };
        flat.require(&[], sum(&sizes, -2000), Relation::AtMost).unwrap();
        let mut most = [0; 2001];
        for (size, worth) in sizes.iter().map(|&size| size as usize).zip(worths) {
            (size..=2000)
                .rev()
                .for_each(|room| most[room] = most[room].max(most[room - size] + worth));
        }
        assert_eq!(optimum(&flat), Some((-most[2000]).into()), "seed {seed}");
    }
}

#[test]
fn tours_are_as_short_as_the_best_order_of_the_places() {
    for seed in 0..10 {
        let mut maker = Maker::new(seed);
        let (next, legs) = (maker.vars(7, 0, 6), maker.vars(7, 0, 200));
        let places = (0..7).map(|_| (maker.int(0, 99), maker.int(0, 99))).collect_vec();
        let length = |a: usize, b: usize| {
            (places[a].0 - places[b].0).abs() + (places[a].1 - places[b].1).abs()
        };
        let total = Linear::new(legs.iter().map(|&leg: &Var| (leg, 1)).collect(), 0).unwrap();
        let mut flat = Flat { objectives: vec![total], ..maker.flat };
        for from in 0..7 {
            let items = (0..7).map(|to| length(from, to).into()).collect();
            flat.constraints.push(Constraint::Element {
                index: next[from],
                items,
                result: legs[from],
            });
        }
        flat.constraints.push(Constraint::Circuit(next));
        let tours = (1..7).permutations(6).map(|order| {
            let stops = [&[0], &order[..], &[0]].concat();
            stops.windows(2).map(|leg| length(leg[0], leg[1])).sum::<i128>()
        });
        assert_eq!(optimum(&flat), tours.min().map(Rational::from), "seed {seed}");
    }
}
