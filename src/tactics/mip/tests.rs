use itertools::{Itertools, iproduct};

use super::lp::Lp;
use super::relaxation::{Column, Relaxation, Verdict};
use super::simplex::Outcome;
use super::*;
use crate::flat::testing::{Maker, linear, seeds, seeds_for, solutions};
use crate::flat::{Constraint, Linear, Lit, Relation, Var};
use crate::model::{Domain, Rational};
use crate::tactics::testing::{least, run_alone, settles};

fn optimum(flat: &Flat) -> Option<Rational> {
    let bounds = run_alone(flat, Mip::default());
    assert!(bounds.is_closed(), "{flat:?}");
    bounds.best_value().cloned()
}

/// A sum of all the variables, with weights and a constant of up to `heaviest`.
fn dense_sum(maker: &mut Maker, heaviest: i128) -> Linear {
    let terms = maker.flat.vars().map(|var| (var, maker.int(-heaviest..=heaviest))).collect_vec();
    linear(terms, maker.int(-heaviest..=heaviest))
}

/// Knapsack rows, equations and clauses, which take cuts and branches to solve.
fn knapsacks(maker: &mut Maker) {
    let flags = [(); 7].map(|()| maker.var(0, 1));
    _ = [(); 2].map(|()| maker.var(-1, 2));
    let heaviest = maker.pick(&[3, 30, 1000, 1_000_000_000_000]);
    for _ in 0..maker.int(1..=5) {
        let (sum, equal) = (dense_sum(maker, heaviest), heaviest <= 30 && maker.chance(15));
        maker.require(sum, if equal { Relation::Equal } else { Relation::AtMost });
    }
    for _ in 0..maker.pick(&[0, 3, 9]) {
        let unless = [(); 2].map(|()| !Lit::from(maker.pick(&flags)));
        maker.require_unless(&unless, 1.into(), Relation::AtMost);
    }
    let objective = dense_sum(maker, heaviest);
    if maker.chance(90) {
        maker.flat.objectives.push(objective);
    }
}

/// Two days' demands, each met from stock or by a machine that costs something to start.
fn lot_sizing(maker: &mut Maker) {
    let stock = maker.var(0, 4);
    let mut costs = vec![(stock, maker.int(1..=3))];
    for sign in [-1, 1] {
        let (runs, made, demand) = (maker.var(0, 1), maker.var(0, 7), maker.int(1..=3));
        maker.require(linear([(made, 1), (runs, -7)], 0), Relation::AtMost);
        maker.require(linear([(made, 1), (stock, sign)], -demand), Relation::Equal);
        costs.push((runs, maker.int(5..=20)));
    }
    maker.flat.objectives.push(linear(costs, 0));
}

/// Three customers and two depots, each of which has one row to say that it must be open to serve.
fn depots(maker: &mut Maker) {
    let first_serves = [(); 3].map(|()| maker.var(0, 1));
    for (sign, constant) in [(1, 0), (-1, 3)] {
        let open = maker.var(0, 1);
        let served = first_serves.map(|var| (var, sign));
        maker.require(linear(served.into_iter().chain([(open, -3)]), constant), Relation::AtMost);
    }
    let mut costs = dense_sum(maker, 9);
    costs.terms.iter_mut().filter(|term| term.0.0 >= 3).for_each(|term| term.1 = term.1.abs());
    maker.flat.objectives.push(costs);
}

/// Anything, with the rows from which value literals and views are recognised.
fn with_value_literals(maker: &mut Maker) {
    let (x, y, is_value) = (maker.var(0, 3), maker.var(0, 3), Lit::from(maker.var(0, 1)));
    let view = linear([(x, 1), (y, maker.pick(&[1, -1]))], maker.int(-3..=1));
    maker.require(view, Relation::Equal);
    let gap = linear([(y, 1)], maker.int(-3..=0));
    maker.require_unless(&[!is_value], gap.clone(), Relation::Equal);
    if maker.chance(70) {
        maker.require_unless(&[is_value], gap, Relation::Differ);
    }
    maker.variables(2);
    (0..2).for_each(|_| maker.constraint());
    let objective = dense_sum(maker, 9);
    maker.flat.objectives.push(objective);
}

#[test]
fn linear_models_are_settled() {
    for flat in seeds_for(150).map(|seed| Maker::make(seed, knapsacks)) {
        assert!(settles(&flat, Mip::default()), "{flat:?}");
    }
}

#[test]
fn an_objective_may_have_weights_that_add_up_past_64_bits() {
    for seed in seeds_for(30) {
        let flat = Maker::make(seed, |maker| {
            knapsacks(maker);
            maker.flat.objectives = vec![dense_sum(maker, i64::MAX.into())];
        });
        assert!(settles(&flat, Mip::default()), "{flat:?}");
    }
}

#[test]
fn other_models_get_the_optimum_or_a_true_bound() {
    for build in [Maker::anything, with_value_literals] {
        let models = seeds().map(|seed| Maker::make(seed, build));
        let unsettled = models.filter(|flat| !settles(flat, Mip::default())).count();
        assert!(unsettled * 10 < seeds().count(), "{unsettled}");
    }
}

#[test]
fn maxima_of_flags_lose_no_solution() {
    for seed in seeds_for(100) {
        let flat = Maker::make(seed, |maker| {
            let flags = [(); 4].map(|()| maker.var(0, 1));
            let mut item = || linear([(maker.pick(&flags), maker.int(-4..=4))], maker.int(-2..=2));
            let of = [(); 4].map(|()| item()).to_vec();
            let result = maker.var(-2, 6);
            maker.flat.constraints.push(Constraint::Max { of, result });
            let objective = dense_sum(maker, 5);
            maker.flat.objectives.push(objective);
        });
        assert!(!build::relax(&flat, false).unwrap().1.has_omissions);
        assert!(settles(&flat, Mip::default()), "{flat:?}");
    }
}

/// The entry of a matrix with `width` columns, which need not be as many as `y` has values.
fn entry(maker: &mut Maker, x: Var, y: Var, width: i128) -> Var {
    let (index, result) = (maker.var(0, 8), maker.var(0, 3));
    maker.flat.require_equal(&[], index, &linear([(x, width), (y, 1)], 0)).unwrap();
    let items = (0..9).map(|_| maker.int(0..=3).into()).collect();
    maker.flat.constraints.push(Constraint::Element { index, items, result });
    result
}

#[test]
fn probing_makes_the_relaxation_of_a_fixed_charge_exact() {
    let flat = Maker::make(0, |maker| {
        let (amount, cost, is_used) = (maker.var(0, 20), maker.var(0, 200), maker.var(0, 1));
        maker.require_unless(&[is_used.into()], amount.into(), Relation::AtMost);
        let charge = linear([(amount, 3), (cost, -1)], 60);
        maker.require_unless(&[!Lit::from(is_used)], charge, Relation::AtMost);
        // Each unit earns 6, so a full load breaks even. With an M of 120, half a load would gain 30.
        maker.flat.objectives.push(linear([(cost, 1), (amount, -6)], 0));
    });
    let Verdict::Optimal(certificate) = Relaxation::new(&flat).unwrap().solve(None, u64::MAX)
    else {
        panic!("the relaxation has no optimum")
    };
    assert!(Rational::from(certificate.bound) / certificate.scale > (-1).into());
}

#[test]
fn probing_loses_no_solution() {
    for seed in seeds_for(100) {
        let flat = Maker::make(seed, |maker| {
            let [amount, other, cost] = [(); 3].map(|()| maker.var(0, 3));
            let flag = maker.var(0, 1);
            let guard = Lit { var: flag, positive: maker.chance(50) };
            let limit = linear([(amount, maker.pick(&[1, -1]))], maker.int(-1..=2));
            let limited = maker.pick(&[guard, !guard]);
            maker.require_unless(&[limited], limit, Relation::AtMost);
            let (sum, relation) =
                (maker.sum(3, 3), maker.pick(&[Relation::AtMost, Relation::Equal]));
            maker.require_unless(&[guard], sum, relation);
            let factor = maker.pick(&[amount, other]);
            maker.flat.constraints.push(Constraint::Product {
                left: flag,
                right: factor,
                result: cost,
            });
            let objective = dense_sum(maker, 5);
            maker.flat.objectives.push(objective);
        });
        assert!(settles(&flat, Mip::default()), "{flat:?}");
    }
}

#[test]
fn coordinates_lose_no_solution() {
    for seed in seeds_for(60) {
        let flat = Maker::make(seed, |maker| {
            let ([x, y], width) =
                ([(); 2].map(|()| maker.var(0, 2)), maker.pick(&[1, 2, 3, 4, -3]));
            entry(maker, x, y, width);
            let objective = dense_sum(maker, 5);
            maker.flat.objectives.push(objective);
        });
        assert!(settles(&flat, Mip::default()), "{flat:?}");
    }
}

#[test]
fn a_chain_of_matrix_entries_has_an_exact_relaxation() {
    let flat = Maker::make(0, |maker| {
        let states = (0..30).map(|_| maker.var(0, 2)).collect_vec();
        let costs = states.iter().tuple_windows().map(|(&x, &y)| (entry(maker, x, y, 3), 1));
        let objective = linear(costs.collect_vec(), 0);
        maker.flat.objectives.push(objective);
    });
    let Verdict::Optimal(certificate) = Relaxation::new(&flat).unwrap().solve(None, u64::MAX)
    else {
        panic!("the relaxation has no optimum")
    };
    let gap = optimum(&flat).unwrap() - Rational::from(certificate.bound) / certificate.scale;
    assert!(gap < 1.into(), "{gap}");
}

/// A parabola that opens either way, over one of two integers that share a budget.
fn parabolas(maker: &mut Maker) {
    let arguments = [(); 2].map(|()| maker.var(-2, 2));
    let (budget, mut costs) = (dense_sum(maker, 3), dense_sum(maker, 9));
    maker.require(budget, Relation::AtMost);
    let (left, result) = (maker.var(-5, 5), maker.var(-6, 6));
    let line = linear([(arguments[0], maker.pick(&[-2, -1, 1, 2]))], maker.int(-2..=2));
    maker.flat.require_equal(&[], left, &line).unwrap();
    maker.flat.constraints.push(Constraint::Product { left, right: arguments[0], result });
    costs.terms.push((result, maker.pick(&[-2, 1, 3])));
    maker.flat.objectives.push(costs);
}

#[test]
fn secants_lose_no_solution() {
    for flat in seeds_for(60).map(|seed| Maker::make(seed, parabolas)) {
        assert!(settles(&flat, Mip::default()), "{flat:?}");
    }
}

#[test]
fn a_sum_of_squares_is_least_when_shared_evenly() {
    let flat = Maker::make(0, |maker| {
        let shares = [(); 30].map(|()| maker.var(0, 5000));
        maker.require(linear(shares.map(|share| (share, 1)), -3007), Relation::Equal);
        let squares = shares.map(|share| {
            let result = maker.var(0, 25_000_000);
            maker.flat.constraints.push(Constraint::Product { left: share, right: share, result });
            (result, 1)
        });
        maker.flat.objectives.push(linear(squares, 0));
    });
    assert_eq!(optimum(&flat), Some((23 * 100 * 100 + 7 * 101 * 101).into()));
}

#[test]
fn every_kind_of_cut_is_chosen_and_none_loses_a_solution() {
    let mut kinds = Vec::new();
    for (seed, build) in iproduct!(seeds_for(50), [knapsacks, lot_sizing, depots]) {
        let flat = Maker::make(seed, build);
        let points = solutions(&flat);
        let mut lp = Lp::new(build::relax(&flat, false).unwrap().0);
        let bounds = lp.program.bounds.clone();
        for _ in 0..4 {
            if lp.solve(None, usize::MAX) != Outcome::Optimal {
                break;
            }
            for (kind, cut) in cuts::separate_by_kind(&mut lp, &bounds) {
                let sum = linear(cut.terms.iter().map(|&(at, by)| (Var(at), by.into())), -cut.rhs);
                assert!(points.iter().all(|it| sum.value(it) <= 0.into()), "{kind}: {flat:?}");
                kinds.push(kind);
                lp.add_cuts(vec![cut]);
            }
        }
    }
    for (kind, _) in cuts::KINDS {
        assert!(kinds.contains(kind), "no {kind} cut was chosen");
    }
}

#[test]
fn any_multipliers_at_all_prove_only_what_is_true() {
    for seed in seeds_for(40) {
        let flat = Maker::make(seed, knapsacks);
        let Some(least) = least(&flat) else { continue };
        let ((program, _), mut maker) = (build::relax(&flat, false).unwrap(), Maker::new(seed));
        for size in [1e-4, 0.01, 1e30, f64::INFINITY, f64::NAN] {
            let dual = |row| (row, size * maker.int(-100..=100) as f64);
            let duals = (0..program.rows.len()).map(dual).collect_vec();
            assert!(Certificate::from_ray(&program, &program.bounds, &duals).is_none());
            let certificate = Certificate::from_duals(&program, &program.bounds, &duals).unwrap();
            assert!(certificate.value() - program.objective.rhs <= least);
        }
    }
}

/// Cuts are made under one bound, and must still hold once it is taken back.
#[test]
fn certificates_and_cuts_hold_for_every_solution_as_bounds_move() {
    let (mut refuted, mut cuts) = (0, 0);
    for (seed, build) in iproduct!(seeds_for(60), [knapsacks, with_value_literals]) {
        let flat = Maker::make(seed, build);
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
        let terms = linear(flat.objectives.iter().flat_map(|sum| sum.terms.clone()), 0);
        for first in [0, 0, 1, 1] {
            relaxation.set_bounds(Var(0), Some(first), Some(first));
            let mut within = points.iter().filter(|point| point[0] == first.into());
            match relaxation.solve(None, u64::MAX) {
                Verdict::Optimal(certificate) => {
                    assert!(within.all(|point| certificate.value() <= terms.value(point)));
                    relaxation.add_cuts();
                }
                Verdict::Infeasible(_) => {
                    refuted += 1;
                    assert_eq!(within.next(), None, "seed {seed}");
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
        let whole = maker.var(0, i128::from(seed % 2) * 5);
        let heaviest = maker.pick(&[9, 1000, 1_000_000]);
        let walls = iproduct!([x, y], [3, -7]).map(|term| linear([term], -100));
        let sums = walls.chain((0..4).map(|_| dense_sum(&mut maker, heaviest))).collect_vec();
        sums.iter().for_each(|sum| maker.require(sum.clone(), Relation::AtMost));
        let flat = Flat { objectives: vec![dense_sum(&mut maker, heaviest)], ..maker.flat };

        let crossing = |(one, other, value): (&Linear, &Linear, i128)| {
            let [[a, b, c], [d, e, f]] = [one, other].map(|sum| {
                [sum.weight(x), sum.weight(y), -sum.constant - value * sum.weight(whole)]
            });
            let over = Some(a * e - b * d).filter(|over| *over != 0)?;
            let [x, y] = [c * e - b * f, a * f - c * d].map(|top| Rational::from(top) / over);
            Some(vec![x, y, value.into()]).filter(|values| flat.holds(values))
        };
        let corners = iproduct!(&sums, &sums, 0..=5).filter_map(crossing);
        let least = corners.map(|values| flat.objectives[0].value(&values)).min();
        assert_eq!(optimum(&flat), least, "seed {seed}");
    }
}

/// The largest share is to be least, and they must weigh 1 by `sizes` and 0 by `leanings`.
fn shares<const N: usize>(sizes: [i128; N], leanings: [i128; N]) -> Flat {
    Maker::make(0, |maker| {
        let mut real = || maker.flat.fresh("real", Domain { real: true, lo: Some(0), hi: None });
        let (most, shares) = (real(), [(); N].map(|()| real()));
        for share in shares {
            maker.require(linear([(share, 1), (most, -1)], 0), Relation::AtMost);
        }
        maker.require(linear(shares.into_iter().zip(sizes), -1), Relation::Equal);
        maker.require(linear(shares.into_iter().zip(leanings), 0), Relation::Equal);
        maker.flat.objectives.push(most.into());
    })
}

/// The duals of the lightest columns are smaller than the simplex's first tolerance.
#[test]
fn weights_of_very_different_sizes_still_give_an_exact_optimum() {
    let heavy = 1_000_000_000_000;
    let flat = shares([heavy, heavy, 1, 2], [heavy, -heavy, 1, -1]);
    assert_eq!(optimum(&flat), Some(Rational::from(1) / (2 * heavy + 3)));
}

#[test]
fn a_basis_that_is_optimal_only_within_the_tolerances_is_refined() {
    let (heavy, leaning) = (10_000_000_000, 5_000_000);
    let flat = shares([heavy - 1, heavy, 2], [1 - heavy, heavy, 2 * leaning]);
    let least = Some(Rational::from(1) / (2 * (heavy - 1)));
    assert_eq!(optimum(&flat), least);

    let mut relaxation = Relaxation::new(&flat).unwrap();
    relaxation.solve(None, u64::MAX);
    assert_eq!(relaxation.exact_certificate().map(|exact| exact.value()), least);
}

#[test]
fn a_long_row_that_only_zeros_balance_is_solved() {
    for seed in 0..10 {
        let flat = Maker::make(seed, |maker| {
            let mut terms = Vec::new();
            for _ in 0..3000 {
                let domain =
                    Domain { real: true, lo: Some(0), hi: Some(maker.int(1..=100_000_000)) };
                terms.push((maker.flat.fresh("flow", domain), maker.int(1..=999_999)));
            }
            maker.flat.objectives.push(linear(terms.iter().map(|term| (term.0, -1)), 0));
            maker.require(linear(terms, 0), Relation::Equal);
        });
        assert_eq!(optimum(&flat), Some(0.into()), "seed {seed}");
    }
}

#[test]
fn an_infimum_that_no_solution_reaches_is_only_a_bound() {
    let mut flat = Flat::default();
    let x = flat.fresh("x", Domain { real: true, lo: None, hi: None });
    flat.require(&[], linear([(x, -3)], 1), Relation::Below).unwrap();
    flat.objectives.push(x.into());
    let bounds = run_alone(&flat, Mip::default());
    assert!(!bounds.is_closed());
    assert_eq!(bounds.bound(), Some(&(Rational::from(1) / 3)));
}

#[test]
fn a_big_m_far_beyond_any_good_solution_is_tightened() {
    let optimum_with = |big: i128| {
        let mut maker = Maker::new(1);
        let (mut stock, mut costs) = (maker.var(0, 0), Vec::new());
        for _ in 0..25 {
            let (runs, made, left) = (maker.var(0, 1), maker.var(0, big), maker.var(0, big));
            let demand = maker.int(10..=90);
            maker.require(linear([(made, 1), (runs, -big)], 0), Relation::AtMost);
            maker.require(linear([(stock, 1), (made, 1), (left, -1)], -demand), Relation::Equal);
            costs.extend([(runs, maker.int(100..=400)), (made, 2), (left, 1)]);
            stock = left;
        }
        maker.flat.objectives.push(linear(costs, 0));
        let bounds = run_alone(&maker.flat, Mip::default());
        bounds.best_value().filter(|_| bounds.is_closed()).cloned()
    };
    assert_eq!(optimum_with(1_000_000_000), Some(optimum_with(2500).unwrap()));
}

#[test]
fn larger_knapsacks_agree_with_a_table_of_capacities() {
    for seed in 0..10 {
        let mut maker = Maker::new(seed);
        let vars = [(); 50].map(|()| maker.var(0, 1));
        let sizes = vars.map(|_| maker.int(20..=200));
        let worths = sizes.map(|size| size + maker.int(10..=40));
        maker.flat.objectives.push(linear(vars.into_iter().zip(worths), 0).negated());
        maker.require(linear(vars.into_iter().zip(sizes), -2000), Relation::AtMost);
        let mut most = [0; 2001];
        for (size, worth) in sizes.into_iter().zip(worths) {
            for room in (size as usize..=2000).rev() {
                most[room] = most[room].max(most[room - size as usize] + worth);
            }
        }
        assert_eq!(optimum(&maker.flat), Some((-most[2000]).into()), "seed {seed}");
    }
}

/// Without subtour cuts, the search would meet integer vertices that are no tours.
#[test]
fn tours_are_as_short_as_the_best_order_of_the_places() {
    for seed in 0..10 {
        let mut maker = Maker::new(seed);
        let places = [(); 7].map(|()| (maker.int(0..=99), maker.int(0..=99)));
        let length = |a: (i128, i128), b: (i128, i128)| (a.0 - b.0).abs() + (a.1 - b.1).abs();
        let (next, legs) = (places.map(|_| maker.var(0, 6)), places.map(|_| maker.var(0, 200)));
        let mut flat = Flat { objectives: vec![linear(legs.map(|leg| (leg, 1)), 0)], ..maker.flat };
        for (from, index, result) in itertools::izip!(places, next, legs) {
            let items = places.map(|to| length(from, to).into()).into();
            flat.constraints.push(Constraint::Element { index, items, result });
        }
        flat.constraints.push(Constraint::Circuit(next.into()));
        let tours = places.into_iter().permutations(7).filter(|order| order[0] == places[0]);
        let lengths =
            tours.map(|order| (0..7).map(|at| length(order[at], order[(at + 1) % 7])).sum());

        let (mut mip, mut bounds) = (Mip::default(), ObjectiveBounds::new(&flat));
        mip.advance(&mut bounds, u64::MAX).unwrap();
        assert!(bounds.is_closed() && mip.search.unwrap().progress.rejected == 0, "seed {seed}");
        assert_eq!(bounds.best_value().and_then(Rational::to_integer), lengths.min());
    }
}
