//! Random small models, solved on every back end and strategy, with and without the passes, must
//! agree with brute force. The evaluator here shares no code with the library's.

use itertools::{Itertools, iproduct};
use jamsat::{
    Backend, Card, Expr, Formula, IntEncoding, Model, Options, Rational, SolveError,
    Strategy as Search, Var, all, any, sum,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

const INTEGERS: usize = 3;
const BOOLEANS: usize = 2;

#[derive(Clone, Debug)]
enum Number {
    Constant(i128),
    Scaled(i128, usize),
    Sum(Vec<Number>),
    Product(Box<Number>, Box<Number>),
    Abs(Box<Number>),
    Truth(Box<Claim>),
}

#[derive(Clone, Debug)]
enum Claim {
    Flag(usize),
    Compare(Number, usize, Number),
    Not(Box<Claim>),
    Join(usize, Box<Claim>, Box<Claim>),
    Any(Vec<Claim>),
    All(Vec<Claim>),
}

#[derive(Clone, Debug)]
struct Sample {
    /// The least value of each integer, and how many more there are.
    domains: Vec<(i128, i128)>,
    constraints: Vec<Claim>,
    objectives: Vec<(bool, Number)>,
}

struct Variables(Vec<Var>, Vec<jamsat::Bool>);

impl Number {
    fn value(&self, point: &[i128]) -> i128 {
        match self {
            Self::Constant(value) => *value,
            Self::Scaled(weight, var) => weight * point[*var],
            Self::Sum(parts) => parts.iter().map(|part| part.value(point)).sum(),
            Self::Product(left, right) => left.value(point) * right.value(point),
            Self::Abs(inner) => inner.value(point).abs(),
            Self::Truth(claim) => claim.holds(point).into(),
        }
    }

    fn build(&self, vars: &Variables) -> Expr {
        match self {
            Self::Constant(value) => value.into(),
            Self::Scaled(weight, var @ ..INTEGERS) => *weight * vars.0[*var],
            Self::Scaled(weight, var) => vars.1[var - INTEGERS] * weight,
            Self::Sum(parts) => sum(parts.iter().map(|part| part.build(vars))),
            Self::Product(left, right) => left.build(vars) * right.build(vars),
            Self::Abs(inner) => inner.build(vars).abs(),
            Self::Truth(claim) => claim.build(vars).into(),
        }
    }
}

impl Claim {
    fn holds(&self, point: &[i128]) -> bool {
        match self {
            Self::Flag(flag) => point[INTEGERS + flag] == 1,
            Self::Compare(left, op, right) => {
                let (a, b) = (left.value(point), right.value(point));
                [a == b, a != b, a <= b, a < b, a >= b, a > b][*op]
            }
            Self::Not(inner) => !inner.holds(point),
            Self::Join(op, left, right) => {
                let (a, b) = (left.holds(point), right.holds(point));
                [a & b, a | b, a ^ b, !a | b, a == b, a & (a ^ b)][*op]
            }
            Self::Any(parts) => parts.iter().any(|part| part.holds(point)),
            Self::All(parts) => parts.iter().all(|part| part.holds(point)),
        }
    }

    fn build(&self, vars: &Variables) -> Formula {
        match self {
            Self::Flag(flag) => vars.1[*flag].into(),
            Self::Compare(left, op, right) => {
                [Expr::eq, Expr::ne, Expr::le, Expr::lt, Expr::ge, Expr::gt][*op](
                    &left.build(vars),
                    right.build(vars),
                )
            }
            Self::Not(inner) => !inner.build(vars),
            Self::Join(op, left, right) => {
                let (a, b) = (left.build(vars), right.build(vars));
                match op {
                    0 => a & b,
                    1 => a | b,
                    2 => a ^ b,
                    3 => a.implies(b),
                    4 => a.iff(b),
                    // The same formula in two places.
                    _ => a.clone() & (a ^ b),
                }
            }
            Self::Any(parts) => any(parts.iter().map(|part| part.build(vars))),
            Self::All(parts) => all(parts.iter().map(|part| part.build(vars))),
        }
    }
}

fn term() -> impl Strategy<Value = Number> {
    (-3..=3_i128, 0..INTEGERS + BOOLEANS).prop_map(|(weight, var)| Number::Scaled(weight, var))
}

fn linear() -> impl Strategy<Value = Number> {
    vec(prop_oneof![1 => (-6..=6_i128).prop_map(Number::Constant), 3 => term()], 1..4)
        .prop_map(Number::Sum)
}

fn claim(number: fn() -> BoxedStrategy<Number>) -> impl Strategy<Value = Claim> {
    let comparison = (number(), 0..6_usize, linear())
        .prop_map(|(left, op, right)| Claim::Compare(left, op, right));
    prop_oneof![1 => (0..BOOLEANS).prop_map(Claim::Flag), 4 => comparison].prop_recursive(2, 4, 3, |inner| {
        prop_oneof![
            1 => inner.clone().prop_map(|claim| Claim::Not(claim.into())),
            4 => (0..6_usize, inner.clone(), inner.clone()).prop_map(|(op, a, b)| Claim::Join(op, a.into(), b.into())),
            1 => vec(inner.clone(), 0..6).prop_map(Claim::Any),
            1 => vec(inner, 0..3).prop_map(Claim::All),
        ]
    })
}

fn number() -> BoxedStrategy<Number> {
    let special = prop_oneof![
        (term(), linear()).prop_map(|(left, right)| Number::Product(left.into(), right.into())),
        linear().prop_map(|inner| Number::Abs(inner.into())),
        claim(|| linear().boxed()).prop_map(|claim| Number::Truth(claim.into())),
    ];
    prop_oneof![2 => linear(), 1 => (special, term()).prop_map(|(a, b)| Number::Sum(vec![a, b]))]
        .boxed()
}

fn sample() -> impl Strategy<Value = Sample> {
    // Equalities of two terms are what substitution feeds on.
    let link = (term(), term(), -2..=2_i128)
        .prop_map(|(a, b, k)| Claim::Compare(Number::Sum(vec![a, b]), 0, Number::Constant(k)));
    let constraints = vec(prop_oneof![3 => claim(number), 1 => link], 0..4);
    (
        vec((-4..=2_i128, 0..=5_i128), INTEGERS),
        constraints,
        vec((proptest::bool::ANY, number()), 0..3),
    )
        .prop_map(|(domains, constraints, objectives)| Sample {
            domains,
            constraints,
            objectives,
        })
}

impl Sample {
    fn costs(&self, point: &[i128]) -> Vec<i128> {
        self.objectives
            .iter()
            .map(|(maximize, number)| number.value(point) * if *maximize { -1 } else { 1 })
            .collect()
    }

    fn solutions(&self) -> Vec<Vec<i128>> {
        let ranges =
            self.domains.iter().map(|&(lo, span)| lo..=lo + span).chain(vec![0..=1; BOOLEANS]);
        ranges
            .multi_cartesian_product()
            .filter(|point| self.constraints.iter().all(|claim| claim.holds(point)))
            .collect()
    }

    fn solve(&self, options: Options) -> Result<Option<Vec<i128>>, SolveError> {
        let mut m = Model::new();
        let integers = self.domains.iter().map(|&(lo, span)| m.int("x", lo..=lo + span)).collect();
        let vars = Variables(integers, (0..BOOLEANS).map(|_| m.bool("b")).collect());
        self.constraints.iter().for_each(|claim| m.require(claim.build(&vars)));
        for (maximize, number) in &self.objectives {
            if *maximize {
                m.maximize(number.build(&vars))
            } else {
                m.minimize(number.build(&vars))
            }
        }
        let point = |values: jamsat::Assignment| {
            vars.0
                .iter()
                .map(Expr::from)
                .chain(vars.1.iter().map(Expr::from))
                .map(|var| values.int(var))
                .collect()
        };
        Ok(m.solve_with(options)?.map(point))
    }
}

/// `JAMSAT_TEST_SEED` tries other models than the usual ones.
fn check_all<S: Strategy>(
    cases: u32,
    samples: S,
    test: impl Fn(S::Value) -> Result<(), TestCaseError>,
) {
    let seed = std::env::var("JAMSAT_TEST_SEED").map_or(1, |seed| seed.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    };
    TestRunner::new(config).run(&samples, test).unwrap_or_else(|failure| panic!("{failure}"));
}

fn conform(cases: u32, base: Options, strategies: &[Search]) {
    check_all(cases, sample(), |sample| {
        let solutions = sample.solutions();
        let best = solutions.iter().map(|point| sample.costs(point)).min();
        for (&strategy, presolve) in iproduct!(strategies, [false, true]) {
            let options = base.strategy(strategy).presolve(presolve);
            let found = sample.solve(options)?;
            prop_assert_eq!(
                &found.as_ref().map(|point| sample.costs(point)),
                &best,
                "{:?}",
                options
            );
            prop_assert!(found.is_none_or(|point| solutions.contains(&point)), "{:?}", options);
        }
        Ok(())
    });
}

const BOUNDING: &[Search] = &[Search::Linear, Search::Binary];
const EVERY_STRATEGY: &[Search] = &[Search::Optimize, Search::Linear, Search::Binary];

fn on(backend: Backend) -> Options {
    Options::default().backend(backend)
}

#[test]
fn lia() {
    conform(300, on(Backend::Lia), EVERY_STRATEGY);
}

#[test]
fn bv() {
    conform(120, on(Backend::Bv), EVERY_STRATEGY);
}

#[test]
fn cnf() {
    conform(600, on(Backend::Cnf), BOUNDING);
    let cards = [Card::Direct, Card::Sequential, Card::Totalizer, Card::Adder];
    for (card, int) in iproduct!(cards, [IntEncoding::Order, IntEncoding::Binary]) {
        conform(100, on(Backend::Cnf).card(card).int(int), BOUNDING);
    }
}

#[test]
#[ignore = "needs clingo"]
fn asp() {
    conform(60, on(Backend::Asp), EVERY_STRATEGY);
}

/// A linear program in two reals has its optimum where two of its lines cross.
#[test]
fn reals_are_exact_on_lra() {
    let weight = || -9..=9_i128;
    check_all(
        80,
        (vec((weight(), weight(), -5..=40_i128), 0..14), weight(), weight()),
        |(mut rows, p, q)| {
            let mut m = Model::new();
            let [x, y] = ["x", "y"].map(|name| m.real(name, -10..=10));
            rows.iter().for_each(|&(a, b, c)| m.require((a * x + b * y).le(c)));
            m.minimize(p * x + q * y);
            rows.extend([(1, 0, 10), (-1, 0, 10), (0, 1, 10), (0, -1, 10)]);
            let crossings = iproduct!(&rows, &rows)
                .map(|(&(a, b, c), &(d, e, f))| (c * e - b * f, a * f - c * d, a * e - b * d));
            let corners = crossings.filter(|&(x, y, scale)| {
                scale > 0 && rows.iter().all(|(a, b, c)| a * x + b * y <= c * scale)
            });
            let best = corners.map(|(x, y, scale)| Rational::from(p * x + q * y) / scale).min();
            for (&strategy, presolve) in iproduct!(EVERY_STRATEGY, [false, true]) {
                let found = m.solve_with(on(Backend::Lra).strategy(strategy).presolve(presolve))?;
                prop_assert_eq!(
                    &found.map(|values| values.real(p * x + q * y)),
                    &best,
                    "{} {}",
                    strategy,
                    presolve
                );
            }
            Ok(())
        },
    );
}

/// Short rows over many Booleans are what substitution folds and what presolve turns into clauses.
#[test]
fn presolve_keeps_the_optimum_of_boolean_systems() {
    const FLAGS: usize = 8;
    let weight = proptest::sample::select(vec![1_i128, -1, 1, -1, 2]);
    let row = (vec((weight, 0..FLAGS), 1..6), proptest::bool::ANY, 0..=1_i128);
    let planted = vec(0..=1_i128, FLAGS);
    check_all(500, (vec(row, 1..9), planted, vec(-3..=3_i128, FLAGS)), |(rows, planted, costs)| {
        let total = |terms: &[(i128, usize)], point: &[i128]| -> i128 {
            terms.iter().map(|&(weight, flag)| weight * point[flag]).sum()
        };
        let mut m = Model::new();
        let flags = (0..FLAGS).map(|_| m.bool("b")).collect_vec();
        let mut points = vec![0..=1; FLAGS].into_iter().multi_cartesian_product().collect_vec();
        for (terms, equal, slack) in &rows {
            let left = sum(terms.iter().map(|&(weight, flag)| weight * flags[flag]));
            let right = total(terms, &planted) + if *equal { 0 } else { *slack };
            m.require(if *equal { left.eq(right) } else { left.le(right) });
            points.retain(|p| total(terms, p) == right || (!equal && total(terms, p) < right));
        }
        let terms = costs.into_iter().zip(0..).collect_vec();
        let cost = sum(terms.iter().map(|&(weight, flag)| weight * flags[flag]));
        m.minimize(&cost);
        let found = m.solve_with(on(Backend::Cnf))?.map(|values| values.int(&cost));
        prop_assert_eq!(found, points.iter().map(|point| total(&terms, point)).min());
        Ok(())
    });
}
