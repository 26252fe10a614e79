//! Models that once got a wrong answer, or none, and their relatives.

use super::*;

const BACK_ENDS: [&str; 5] = ["", "-b lia", "-b bv", "-b cnf", "--solver cadical"];

#[test]
fn a_variable_stays_out_of_a_set() {
    assert!(answer("", include_str!("faults/not-in-set-by-default.fzn")).starts_with("x = 5;"));
    for backend in BACK_ENDS {
        let flags = format!("{backend} --without dive,frontier,matching,relaxation");
        assert_eq!(answer(&flags, include_str!("faults/not-in-set.fzn")), "x = 5; y = 2;");
    }
}

/// The solutions that `-a` prints, which must be all there are.
#[track_caller]
fn listed(flags: &str, text: &str) -> Vec<String> {
    let out = flatzinc(&format!("-a {flags}"), text).ok();
    let (found, status) = solutions(&out);
    assert_eq!(status, "==========", "{flags}");
    found.into_iter().map(|solution| solution.trim().replace('\n', " ")).collect()
}

/// What is printed for the best solution.
#[track_caller]
fn answer(flags: &str, text: &str) -> String {
    let out = flatzinc(flags, text).ok();
    assert!(out.ends_with("=====\n") && !out.contains("UNKNOWN"), "{out}");
    let best = out.rsplit("----------\n").nth(1).unwrap_or(&out);
    best.trim().replace('\n', " ")
}

#[test]
fn listing_keeps_the_bounds_that_presolve_finds() {
    let squares = "var 1..10: n; var int: r :: output_var;
        constraint int_lt(0, r); constraint int_times(r, r, n); solve satisfy;";
    let products = "var 1..9: a :: output_var; var 1..9: b :: output_var; var 1..9: c; var int: ab;
        constraint int_times(a, b, ab); constraint int_times(ab, c, 6); solve satisfy;";
    for backend in BACK_ENDS {
        assert_eq!(listed(backend, squares), ["r = 1;", "r = 2;", "r = 3;"]);
        assert_eq!(listed(backend, products).len(), 9);
    }
}

#[test]
fn listing_does_not_stall_where_propagation_is_enough() {
    let mut text = "var 1..9: a; var 0..9: b; var 10000..99999: p :: output_var;\n".to_string();
    text.extend((2..=317).map(|by| format!("var 1..{}: rest{by};\n", by - 1)));
    text.extend((2..=317).map(|by| format!("constraint int_mod(p, {by}, rest{by});\n")));
    text += "constraint int_lin_eq([11001, 110, -1], [a, b, p], 0); solve satisfy;";
    assert_eq!(listed("-t 20000", &text).len(), 8);
}

#[test]
fn a_long_list_is_written_without_slowing_down() {
    let digits: String = (0..4).map(|i| format!("var 0..9: d{i} :: output_var;\n")).collect();
    assert_eq!(listed("-t 20000", &(digits + "solve satisfy;")).len(), 10_000);
}

/// A debt of `q0` that grows by 0.4% a month, less a `payment`.
fn loan(months: usize, declarations: &str, goal: &str) -> String {
    let mut text = declarations.to_string();
    text.extend((1..=months).map(|month| format!("var float: q{month};\n")));
    for month in 1..=months {
        let terms = format!("[q{month}, q{}, payment]", month - 1);
        text += &format!("constraint float_lin_eq([1.0, -1.004, 1.0], {terms}, 0.0);\n");
    }
    text + goal
}

#[test]
fn floats_may_need_any_number_of_digits() {
    let declarations = "var 1000.0..1000.0: q0; var 0.0..100.0: payment :: output_var;\n";
    let repaid = loan(60, declarations, "constraint float_le(q60, 0.0); solve minimize payment;");
    for flags in ["", "-b lra", "--no-presolve"] {
        // 1000 · 0.004 / (1 − 1.004⁻⁶⁰)
        assert!(answer(flags, &repaid).starts_with("payment = 18.779742"), "{flags}");
    }
    let only = loan(60, declarations, "constraint float_eq(q60, 0.0); solve satisfy;");
    assert_eq!(listed("", &only).len(), 1);
    let far_apart = "var float: x :: output_var; var 1e-50..1.0: y;
        constraint float_lin_eq([1e-30, -1e30], [x, y], 0.0); solve minimize x;";
    assert_eq!(answer("", far_apart), "x = 10000000000.0;");
    assert_eq!(answer("", "var 1e60..1e70: x :: output_var; solve minimize x;"), "x = 1e60;");
}

#[test]
fn a_product_of_floats_needs_only_one_simple_factor() {
    let best = |constraints: &str| {
        let text = format!(
            "var 1..10: a; var 0.0..10.0: x; var 0.0..10.0: y; var float: f;
            var float: z :: output_var; {constraints} solve maximize z;"
        );
        answer("", &text.replace('*', "constraint float_"))
    };
    let whole = "constraint int2float(a, f);";
    assert_eq!(best(&format!("{whole} *times(0.25, f, x); *times(x, y, z);")), "z = 25.0;");
    assert_eq!(best(&format!("{whole} *times(0.5, f, x); *times(x, x, z);")), "z = 25.0;");
    assert_eq!(best(&format!("{whole} *plus(x, 3.0, f); *div(y, x, z);")), "z = 10.0;");
    assert_eq!(
        best("constraint array_float_element(a, [0.5, 1.75], x); *times(y, x, z);"),
        "z = 17.5;"
    );
    assert_eq!(best("*plus(x, f, 3.0); *plus(f, 2.0, x); *times(x, y, z);"), "z = 25.0;");
    assert_eq!(best("*le(x, 0.0); *div(y, x, z);"), "=====UNSATISFIABLE=====");
}

#[test]
fn a_quotient_is_a_simple_factor() {
    // The divisor is looked up if it has few values, and else multiplied out.
    for most in [4, 4000] {
        let best = |constraints: &str, goal: &str| {
            let text = format!(
                "var -2..{most}: a; var -2.0..{most}.0: f; var 1.0..10.0: y; var float: x; var float: w;
                var float: z :: output_var; constraint int2float(a, f); *div(3.0, f, x);
                {constraints} solve {goal} z;"
            );
            answer("", &text.replace('*', "constraint float_"))
        };
        assert_eq!(best("*times(x, y, z);", "maximize"), "z = 30.0;");
        assert_eq!(best("*div(y, x, 2.5); *eq(y, z);", "maximize"), "z = 7.5;");
        assert_eq!(best("*times(x, 2.5, z);", "maximize"), "z = 7.5;");
        assert_eq!(best("*times(2.5, x, z);", "minimize"), "z = -7.5;");
        assert_eq!(best("*times(y, x, z);", "minimize"), "z = -30.0;");
        assert_eq!(best("*le(f, 4.0); *times(x, x, z);", "minimize"), "z = 0.5625;");
        assert_eq!(best("*plus(w, x, 1.0); *times(y, w, z);", "maximize"), "z = 40.0;");
        assert_eq!(
            best("*le(f, -2.0); *abs(x, w); *div(y, w, z);", "minimize"),
            "z = 0.6666666666666666;"
        );
    }
}

#[test]
fn a_range_may_be_open() {
    let text = "var -2..2: x :: output_var; var 0..infinity: y; var -infinity..0.5: f;
        constraint set_in_reif(x, 1..infinity, false); constraint set_in_reif(x, -infinity..-2, false);
        constraint float_le(f, infinity); constraint int_times(x, x, y); solve satisfy;";
    for backend in ["", "-b lra"] {
        assert_eq!(listed(backend, text), ["x = -1;", "x = 0;"]);
    }
}

#[test]
fn a_time_limit_below_zero_is_up() {
    assert_eq!(flatzinc("-t -5", &hard_to_prove()).ok(), "=====UNKNOWN=====\n");
}

#[test]
#[ignore = "needs minizinc"]
fn the_models_get_their_answers_through_minizinc() {
    let desk = Desk::new();
    desk.register();
    for (model, flags, count, shown) in [
        (include_str!("faults/all-square-error.mzn"), "-a", 3, "r = 3;"),
        (include_str!("faults/all-product-cnf.mzn"), "-a --backend cnf", 36, "[1, 2, 2, 3]"),
        (include_str!("faults/all-primes-stall.mzn"), "-a", 8, "p = 11551;"),
        (include_str!("faults/float-chain-128.mzn"), "-a", 1, "2120.505"),
        (include_str!("faults/float-int-product.mzn"), "", 1, "z = 1.5;"),
        (include_str!("faults/infinity-range.mzn"), "-a", 3, "x = 2;"),
        (include_str!("faults/digits-stall.mzn"), "", 1, "142857"),
        // MiniZinc's rounded bound on the quotient lies just below its greatest value.
        ("var 1009..1013: d; var float: z = 2.0 / d; solve maximize z;", "", 1, "d = 1009;"),
    ] {
        desk.write("model.mzn", model);
        let out = desk.at_home("minizinc", &format!("--solver jamsat {flags} model.mzn")).ok();
        let (found, status) = solutions(&out);
        assert!((found.len(), status) == (count, "==========") && out.contains(shown), "{out}");
    }
}
