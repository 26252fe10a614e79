//! Models at the edges of what the back ends take.

use jamsat::{Backend, Expr, Model, Options, Rational, SolveError, Strategy};

use crate::{on, refusal};

#[test]
fn unbounded_integers_need_lia() {
    let mut m = Model::new();
    let (x, y) = (m.int("x", ..), m.int("y", 1..));
    m.require((7 * x - 3 * y).eq(10_i128.pow(25)));
    m.minimize(y);
    assert_eq!(m.solve().unwrap().unwrap().int(y), 6);
    assert!(refusal(&m, on(Backend::Bv)).contains("unbounded"));
    assert!(refusal(&m, on(Backend::Lra)).contains("has none"));
}

#[test]
fn wide_sums_and_products_do_not_wrap() {
    let big = 1 << 62;
    let mut m = Model::new();
    let (x, y) = (m.int("x", big - 3..=big), m.int("y", -5..=5));
    m.require((x * y + 4 * x).ge(1));
    m.minimize(x * y);
    for backend in [Backend::Lia, Backend::Bv, Backend::Cnf] {
        let best = m.solve_with(on(backend)).unwrap().unwrap();
        assert_eq!((best.int(x), best.int(y)), (big, -3), "{backend}");
    }
    assert!(refusal(&m, on(Backend::Asp)).contains("32 bits"));
    assert!(refusal(&m, on(Backend::Lcg)).contains("lcg keeps its numbers within 2^60"));
}

#[test]
fn a_coefficient_beyond_128_bits_is_refused() {
    let mut m = Model::new();
    let x = m.int("x", 0..=1);
    m.require((i128::MAX * x * 2).le(0));
    assert!(refusal(&m, Options::default()).contains("128 bits"));
}

#[test]
fn an_objective_with_no_best_value_is_never_called_optimal() {
    for strategy in [Strategy::Linear, Strategy::Binary] {
        let mut endless = Model::new();
        let x = endless.int("x", 0..);
        endless.maximize(x);
        let mut open = Model::new();
        let y = open.real("y", 0..1);
        open.maximize(y);
        for model in [endless, open] {
            assert!(model.solve_with(Options::default().strategy(strategy)).is_err());
        }
    }
}

#[test]
fn integers_and_reals_mix() {
    let mut m = Model::new();
    let (boxes, weight) = (m.int("boxes", 0..=9), m.real("weight", 0..));
    m.require((boxes * weight).eq(10) & boxes.ne(9));
    m.minimize((3 * weight - 2).abs());
    assert_eq!(m.solve().unwrap().unwrap().real(weight), Rational::from(5) / 4);
    assert!(refusal(&m, on(Backend::Lia)).contains("real"));
}

#[test]
fn a_miss_on_the_fixed_point_grid_is_not_impossible() {
    let mut m = Model::new();
    let x = m.real("x", 0..=1);
    m.require((3 * x).eq(1));
    m.allow_fixed_point(4);
    assert!(matches!(m.solve_with(on(Backend::Lia)), Err(SolveError::Failed(_))));
    assert_eq!(m.solve().unwrap().unwrap().real(x).to_string(), "1/3");
}

#[test]
fn an_empty_range_has_no_solution() {
    let mut m = Model::new();
    m.int("x", 3..3);
    for backend in [Backend::Lia, Backend::Bv, Backend::Cnf] {
        assert!(m.solve_with(on(backend)).unwrap().is_none());
    }
}

#[test]
fn creeping_bounds_do_not_stall_presolve() {
    let mut m = Model::new();
    let [x, y] = ["x", "y"].map(|name| m.int(name, 0..=1 << 60));
    m.require(x.lt(y) & y.lt(x));
    assert!(m.solve().unwrap().is_none());
}

#[test]
fn cnf_has_no_optimiser() {
    let mut m = Model::new();
    let x = m.int("x", 0..=1);
    m.minimize(x);
    let options = Options::default().backend(Backend::Cnf).strategy(Strategy::Optimize);
    assert!(refusal(&m, options).contains("optimiser"));
}

#[test]
fn a_variable_in_no_constraint_obeys_the_first_objective() {
    let mut m = Model::new();
    let (x, y) = (m.int("x", -3..=4), m.real("y", 2..));
    m.minimize(y - x);
    m.minimize(x);
    let best = m.solve().unwrap().unwrap();
    assert_eq!((best.int(x), best.int(y)), (4, 2));

    let mut m = Model::new();
    let x = m.int("x", 0..);
    m.maximize(x);
    m.minimize(x);
    assert!(m.solve().is_err());
}

#[test]
fn arithmetic_is_exact_across_the_64_bit_boundary() {
    let mut m = Model::new();
    let x = m.int("x", 3..=3);
    let best = m.solve().unwrap().unwrap();
    let edges = [i64::MIN, i64::MIN + 1, -1, 0, 1, i64::MAX].map(i128::from);
    for (a, b) in itertools::iproduct!(edges, edges) {
        assert_eq!(best.int(a * x + b), 3 * a + b);
        assert_eq!(best.int(b - a * x), b - 3 * a);
        assert_eq!(best.int(b - (x + a) - a), b - 3 - 2 * a);
        assert_eq!(best.int(-(x + a) * b), -(3 + a) * b);
        assert_eq!(best.int(Expr::from(a) * b - a), a * b - a);
    }
}

#[test]
fn changing_a_copy_of_a_sum_leaves_the_original() {
    let mut m = Model::new();
    let (x, y) = (m.int("x", 3..=3), m.int("y", 5..=5));
    let original = x + y;
    let mut copy = original.clone();
    copy *= 2;
    copy -= &original + 1;
    let best = m.solve().unwrap().unwrap();
    assert_eq!((best.int(original), best.int(copy)), (8, 7));
}
