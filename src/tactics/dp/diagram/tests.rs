use itertools::Itertools;

use super::*;
use crate::flat::testing::{Maker, linear, seeds, seeds_for};
use crate::flat::{Constraint, Linear, Lit, Relation, Row, flatten};
use crate::model::{Expr, Model, all, all_different, element, sum};
use crate::tactics::testing::{run_alone, settles};

#[test]
fn small_models_of_every_kind_are_solved() {
    for build in [Maker::anything, Maker::awkward, Maker::colouring] {
        for mut flat in seeds().map(|seed| Maker::make(seed, build)) {
            flat.rows.retain(|row| row.vars().next().is_some());
            flat.constraints.retain(|constraint| !constraint.vars().is_empty());
            flat.objectives.truncate(1);
            assert!(settles(&flat, DecisionDiagram::new(&flat)), "{flat:?}");
        }
    }
}

fn least(m: &Model) -> i128 {
    let flat = flatten(m).unwrap();
    let bounds = run_alone(&flat, DecisionDiagram::new(&flat));
    assert!(bounds.is_closed());
    bounds.best_value().unwrap().to_integer().unwrap()
}

#[test]
fn a_wide_state_costs_only_the_values_that_it_reaches() {
    // The runs fall, and each rises, so the longest rising subsequence is one run.
    let heights = (0..60).map(|at| (100 - at / 6 * 10 + at % 6) * 1_000_000);
    let mut m = Model::new();
    let (mut last, mut taken) = (m.int("last", 0..=0), Vec::new());
    for height in heights {
        let (takes, next) = (m.bool("takes"), m.int("last", 0..=1_000_000_000));
        m.require(takes.implies(last.lt(height) & next.eq(height)));
        m.require((!takes).implies(next.eq(last)));
        taken.push(takes);
        last = next;
    }
    m.maximize(sum(taken));
    assert_eq!(least(&m), -6);
}

#[test]
fn an_all_different_is_a_set_of_values() {
    let heights = [3, 9, 1, 7, 5, 0, 8, 2, 6, 4].map(|height| height * height);
    let mut m = Model::new();
    let order = m.ints("order", heights.len(), 0..=9);
    m.require(all_different(&order));
    let climbs =
        order.windows(2).map(|two| (element(heights, two[0]) - element(heights, two[1])).abs());
    m.minimize(sum(climbs));
    assert_eq!(least(&m), 81);
}

#[test]
fn chains_of_guarded_equations_are_solved() {
    let chain = |maker: &mut Maker, has_elseif: bool| {
        let (mut total, mut gains) = (maker.var(0, 1), Vec::new());
        for _ in 0..3 {
            let (takes, sign) = (Lit::from(maker.var(0, 1)), maker.pick(&[1, 1, -1]));
            let (lo, hi) = (maker.pick(&[-4, -4, 0]), maker.pick(&[4, 4, 2]));
            let next = maker.var(lo, hi);
            let branches = match has_elseif.then(|| Lit::from(maker.var(0, 1))) {
                Some(other) => vec![vec![takes], vec![!takes, other], vec![!takes, !other]],
                None => vec![vec![takes], vec![!takes]],
            };
            for guards in branches {
                let value = linear([(total, sign)], maker.int(0..=1));
                if maker.chance(90) {
                    maker.flat.require_equal(&guards, next, &value).unwrap();
                }
            }
            let limit = Linear::new(vec![(next, maker.pick(&[1, 1, -1]))], maker.int(-2..=0));
            maker.require_unless(&[!takes], limit.unwrap(), Relation::AtMost);
            gains.push((takes.var, maker.int(-3..=1)));
            total = next;
        }
        gains.push((total, maker.int(-1..=1)));
        maker.flat.objectives.push(linear(gains, 0));
    };
    for (seed, has_elseif) in seeds_for(60).cartesian_product([false, true]) {
        let flat = Maker::make(seed, |maker| chain(maker, has_elseif));
        assert!(settles(&flat, DecisionDiagram::new(&flat)), "{flat:?}");
    }
}

#[test]
fn chains_of_functions_are_solved() {
    let chain = |maker: &mut Maker| {
        let (mut state, mut gains) = (maker.var(0, 2), Vec::new());
        for _ in 0..2 {
            let (choice, lo, hi) =
                (maker.var(0, 2), maker.pick(&[-4, -4, 0]), maker.pick(&[6, 6, 2]));
            let result = maker.var(lo, hi);
            let mut item = |other| {
                linear([(state, maker.pick(&[1, 1, -1, 0])), (choice, other)], maker.int(-1..=1))
            };
            let items = vec![item(0), item(1), item(-1)];
            match maker.int(0..=3) {
                0 => maker.flat.constraints.push(Constraint::Max { of: items, result }),
                1 => maker.flat.constraints.push(Constraint::Element {
                    index: choice,
                    items,
                    result,
                }),
                2 => maker.flat.constraints.push(Constraint::Product {
                    left: state,
                    right: choice,
                    result,
                }),
                _ => {
                    let rest = items[1].clone().plus(&result.into(), -2).unwrap();
                    let excess = rest.clone().minus(&maker.int(0..=2).into()).unwrap();
                    maker.flat.rows.extend([excess, rest.negated()].map(Row::at_most_zero));
                }
            }
            gains.extend([(choice, maker.int(-2..=2)), (result, maker.pick(&[0, 0, 1, -1]))]);
            state = result;
        }
        gains.push((state, maker.pick(&[-1, 1])));
        maker.flat.objectives.push(linear(gains, 0));
    };
    for flat in seeds_for(300).map(|seed| Maker::make(seed, chain)) {
        assert!(settles(&flat, DecisionDiagram::new(&flat)), "{flat:?}");
    }
}

#[test]
fn a_preference_passes_through_maxima_and_choices() {
    let mut m = Model::new();
    let (mut wealth, mut gambles) = (Expr::from(1), Vec::new());
    let mut best_by_gambles = vec![1];
    for day in 0..50 {
        let (wage, floor) = (1 + day * day * 7919 % 99_991, day * 100_003);
        let action = m.int("action", 0..=2);
        let outcomes = [&wealth + wage, wealth.clone().max(floor), &wealth + 3 * wage + day];
        wealth = element(outcomes, action);
        gambles.push(action.eq(2));
        let safe = best_by_gambles.iter().map(|&old: &i128| (old + wage).max(floor)).chain([0]);
        let bold = [0].into_iter().chain(best_by_gambles.iter().map(|old| old + 3 * wage + day));
        best_by_gambles = safe.zip(bold).map(|(safe, bold)| safe.max(bold)).collect();
    }
    m.require(sum(gambles).le(10));
    m.maximize(wealth);
    assert_eq!(least(&m), -best_by_gambles[..=10].iter().max().unwrap());
}

#[test]
fn a_chain_of_clauses_does_not_run_ahead_of_the_state_that_it_steers() {
    let mut m = Model::new();
    let rests = m.bools("rests", 70);
    m.require(all(rests.windows(2).map(|two| two[0] | two[1])));
    let (mut wealth, mut after_rest, mut best) = (m.int("wealth", 1000..=1000), 1000, 1000);
    let mut most = 1000;
    for (day, &rests) in (0..).zip(&rests) {
        let (wage, divisor) = (1 + day * day * 79 % 97, 9 + day % 5);
        let gain = m.int("gain", 0..=most / divisor);
        most = (most + wage).max(most + most / divisor);
        let next = m.int("wealth", 0..=most);
        m.require((gain * divisor).le(wealth) & wealth.lt((gain + 1) * divisor));
        m.require(rests.implies(next.eq(wealth + wage)) & (!rests).implies(next.eq(wealth + gain)));
        (after_rest, best) = (best + wage, (best + wage).max(after_rest + after_rest / divisor));
        wealth = next;
    }
    m.maximize(wealth);
    assert_eq!(least(&m), -best);
}

#[test]
fn a_wide_quotient_follows_from_a_small_divisor() {
    let loads = (1..=30).map(|at| at * at * 7919 % 999_983).collect_vec();
    let mut m = Model::new();
    let hands = m.ints("hands", loads.len(), 1..=9);
    m.require(sum(&hands).le(31));
    m.minimize(sum(loads.iter().zip(&hands).map(|(&load, &hands)| Expr::from(load) / hands)));
    // The one spare hand helps with the greatest load.
    let greatest = loads.iter().max().unwrap();
    assert_eq!(least(&m), loads.iter().sum::<i128>() - greatest + greatest / 2);
}

#[test]
fn of_the_totals_for_one_count_only_the_least_is_kept() {
    let lengths = (0..60).map(|at| 1_000_000 + at * at * 7919 % 999_983).collect_vec();
    let mut m = Model::new();
    let (mut end, mut taken) = (m.int("end", 0..=0), Vec::new());
    for &length in &lengths {
        let (takes, next) = (m.bool("takes"), m.int("end", 0..=200_000_000));
        m.require(takes.implies(next.eq(end + length) & next.le(40_000_000)));
        m.require((!takes).implies(next.eq(end)));
        taken.push(takes);
        end = next;
    }
    m.maximize(sum(taken));
    let totals = lengths.iter().sorted().scan(0, |total, length| {
        *total += length;
        Some(*total)
    });
    assert_eq!(least(&m), -(totals.filter(|&total| total <= 40_000_000).count() as i128));
}

#[test]
fn a_wide_variable_takes_only_its_least_harmful_value() {
    // Only one run of six can stay as it is.
    let heights = (0..60).map(|at| (100 - at / 6 * 10 + at % 6) * 1_000_000).collect_vec();
    let mut m = Model::new();
    let mended = m.ints("mended", heights.len(), 0..=1_000_000_000);
    m.require(all(mended.windows(2).map(|two| two[0].le(two[1]))));
    m.minimize(sum(mended.iter().zip(heights).map(|(new, old)| new.ne(old))));
    assert_eq!(least(&m), 54);
}

#[test]
fn a_chain_whose_states_merge_only_forwards_is_solved_however_it_is_declared() {
    let jobs = (1..=12).map(|at| (at * 37 % 91 + 1, at * at * 53 % 97 + 1)).collect_vec();
    let (lengths, weights): (Vec<i128>, Vec<i128>) = jobs.iter().copied().unzip();
    // Smith's rule gives the best order.
    let (mut end, mut expected) = (0, 0);
    for (length, weight) in jobs.iter().sorted_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1))) {
        end += length;
        expected += weight * end;
    }
    for backwards in [false, true] {
        let mut m = Model::new();
        let mut order = m.ints("order", jobs.len(), 0..=11);
        if backwards {
            order.reverse();
        }
        m.require(all_different(&order));
        let taken = order.iter().map(|&job| element(lengths.clone(), job)).collect_vec();
        let cost = |at: usize| element(weights.clone(), order[at]) * sum(&taken[..=at]);
        m.minimize(sum((0..jobs.len()).map(cost)));
        assert_eq!(least(&m), expected);
    }
}
