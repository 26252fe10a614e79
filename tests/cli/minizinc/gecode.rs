//! All the solutions of small models, through `minizinc`, against Gecode's.

use super::solutions;
use crate::support::Desk;

/// Each has solutions. With [`GRAPH_CONSTRAINTS`] they use every file of the solver library.
const MODELS: &[&str] = &[
    "array[1..6] of var 1..6: q; constraint all_different(q) /\\
        all_different([q[i] + i | i in 1..6]) /\\ all_different([q[i] - i | i in 1..6]);",
    "array[0..4] of var 0..4: x; constraint circuit(x);",
    "array[2..5] of var 0..6: x; constraint subcircuit(x);",
    "array[1..3] of var 0..9: f; array[4..6] of var 0..9: g; constraint inverse(f, g);",
    "array[1..2] of var 0..4: x; array[1..2] of var bool: b;
        constraint table(x, [|1, 2|3, 3|7, 0|]) /\\ table(b, [|true, false|false, false|]);",
    "array[0..5] of var 0..3: x; constraint regular(x, 3, 2, [|1, 2|3, 0|1, 3|], 1, {2, 3});",
    "array[0..3] of var 0..3: x; var -1..9: total;
        constraint cost_regular(x, 3, 2, [|1, 2|3, 0|1, 3|], 1, {2, 3}, [|4, -1|0, 7|2, 3|], total);",
    "array[1..3] of var 0..3: x; var bool: b; constraint b <-> all_different(x);",
    "array[1..4] of var 0..3: s; var 2..3: d; var 1..3: r;
        constraint cumulative(s, [d, 2, 1, 2], [2, r, 3, 1], 4);",
    "var 0..2: t; var 0..4: d; array[1..2] of var opt 1..3: s; constraint alternative(t, d, s, [2, 3]);",
    "var opt 1..2: t; var 0..2: d; array[1..2] of var opt 1..3: s; var 0..3: e;
        constraint alternative(t, d, s, [e, 1]);",
    "var opt 0..2: t; var 1..3: d; array[1..2] of var opt 0..2: s; constraint alternative(t, d, s, [1, 1]);",
    "var 0..2: x; var 1..2: y; var 0..3: m; var bool: r; constraint r -> minimum(m, [x, y, 2]);",
    "var 0..2: x; var 1..2: y; var 0..3: m; constraint x = 0 \\/ maximum(m, [x, y]);",
    "array[1..3] of var 0..4: s; var 0..2: d; constraint disjunctive(s, [d, 2, 1]);",
    "array[1..3] of var opt 1..3: s; var 0..2: r; constraint cumulative(s, [2, 2, 1], [2, r, 3], 3);",
    "array[1..3] of var 0..3: s; var 0..2: d; constraint disjunctive_strict(s, [d, 2, 1]);",
    "array[1..3] of var 0..2: s; var 0..2: d; var bool: b;
        constraint b <-> cumulative(s, [d, 2, 1], [2, 1, d], 3);",
    "array[1..2] of var 0..2: x; array[1..2] of var 0..1: y; var 0..2: w; var -1..1: h;
        constraint diffn(x, y, [w, 2], [1, 2]) /\\ diffn(x, y, [1, 1], [h, 1]);",
    "array[1..2] of var 0..2: x; array[1..2] of var 0..1: y; var 0..2: w; var -1..1: h;
        constraint diffn_nonstrict(x, y, [w, 2], [1, 2]) /\\ diffn_nonstrict(x, y, [1, 1], [h, 1]);",
    "array[1..4] of var 0..3: x; constraint alldifferent_except_0(x) /\\ max(x) - min(x) = 2;",
    "array[2..4] of var 0..4000: x; constraint alldifferent_except(x, {0, 2}) /\\ sum(x) <= 5;",
    "array[1..3] of var {0, 2, 5}: x; var 0..3: n; var bool: b;
        constraint nvalue(n, x[1..2]) /\\ (b <-> nvalue(2, x));",
    "array[0..2] of var 0..99: x; var 0..3: n; var bool: b;
        constraint sum(x) <= 4 /\\ nvalue(n, x) /\\ (b <-> nvalue(1, x[1..2]));",
    "array[1..2, 1..3] of var 0..1: x; constraint lex_less(x[1, ..], x[2, ..]);",
    "var set of 1..4: a; var set of 2..5: b; constraint card(a intersect b) = 1 /\\ 3 in a;",
    "var {-3, -1, 0, 2, 5}: x; var -2..2: y; var -1..3: i; any: a = array1d(0..2, [4, -1, 0]);
        constraint x div y = a[i] \\/ x mod y = -1 \\/ if x > 0 then abs(y) else x * y endif = 2;",
    "var -2..2: x; var 0..3: y; var int: z = if x > 0 then 7 else -3 endif;
        var int: u = if x < 0 then y elseif y > 1 then 2 * x else 5 endif;
        var int: v = if x = y then 1 elseif x = 0 then 4 else 2 endif; constraint z + u != v;",
    "array[1..2, 1..2] of var 0..1: g; var 0..2: i; var 1..3: j; constraint g[i, j] = 1;",
    "var opt 1..3: x; var opt 1..2: y; constraint occurs(x) -> x > y;",
];

/// It has a cycle, a loop, and arcs that are parallel or opposed.
const GRAPH: &str = "array[int] of int: tail = [1, 2, 3, 3, 2, 4, 1];
    array[int] of int: head = [2, 3, 1, 4, 1, 4, 2];
    array[1..4] of var bool: nodes; array[1..7] of var bool: arcs; var 0..4: x;";
const GRAPH_CONSTRAINTS: &[&str] = &[
    "dtree(4, 7, tail, head, x, nodes, arcs)",
    "dtree(tail, head, x, nodes, arcs)",
    "tree(4, 7, tail, head, x, nodes, arcs)",
    "tree(tail, head, x, nodes, arcs)",
    "tree(tail, head, x, nodes, arcs) /\\ tree(tail, head, 3, nodes, arcs)",
    "path(tail, head, x, 1, nodes, arcs) /\\ path(tail, head, 1, x, nodes, arcs)",
    "dpath(4, 7, tail, head, x, 1, nodes, arcs)",
    "dpath(tail, head, 2, x, nodes, arcs)",
    "path(4, 7, tail, head, 4, x, nodes, arcs)",
    "path(tail, head, x, 1, nodes, arcs)",
    "dreachable(4, 7, tail, head, x, nodes, arcs)",
    "reachable(tail, head, x, nodes, arcs)",
    "dconnected(tail, head, nodes, arcs) /\\ x = 0",
    "connected(tail, head, nodes, arcs) /\\ x = 0",
    "nodes[3]; constraint steiner(4, 7, tail, head, head, nodes, arcs, x)",
];

#[test]
#[ignore = "needs minizinc and Gecode"]
fn all_solutions_are_gecodes() {
    let desk = Desk::new();
    desk.register();
    let graphs = GRAPH_CONSTRAINTS.iter().map(|call| format!("{GRAPH} constraint {call};"));
    for model in MODELS.iter().map(|model| model.to_string()).chain(graphs) {
        desk.write("m.mzn", format!("include \"globals.mzn\";\n{model}"));
        let all = |solver| desk.at_home("minizinc", &format!("-a m.mzn --solver {solver}")).ok();
        let (ours, theirs) = (all("jamsat --non-unique"), all("gecode -G std"));
        assert!(!solutions(&theirs).0.is_empty(), "{model}");
        assert_eq!(solutions(&ours), solutions(&theirs), "{model}");
    }
}

/// MiniZinc's own library cannot compile these on every version.
#[test]
#[ignore = "needs minizinc"]
fn absent_constants_and_reified_automata_keep_their_solutions() {
    let desk = Desk::new();
    desk.register();
    for (model, count) in [
        (
            "var 0..1: a; var opt 0..1: b; constraint cumulative([a, <>, b], [1, 1, 1], [1, 1, 1], 1);",
            4,
        ),
        (
            "var opt 0..1: a; var 0..1: s; var 0..2: d; constraint alternative(s, d, [a, <>], [1, 2]);",
            2,
        ),
        // Of the 16 words, only `1 1` is accepted.
        ("array[1..2] of var 0..3: x; constraint not regular(x, 1, 2, [|1, 0|], 1, {1});", 15),
    ] {
        desk.write("m.mzn", format!("include \"globals.mzn\";\n{model}"));
        let listed = desk.at_home("minizinc", "-a m.mzn --solver jamsat").ok();
        assert_eq!(solutions(&listed).0.len(), count, "{model}");
    }
}

#[test]
#[ignore = "needs minizinc"]
fn minizinc_passes_on_the_flags() {
    let desk = Desk::new();
    desk.register();
    desk.write(
        "m.mzn",
        "var 0..9: x; var 0..9: y; constraint 3 * x + 5 * y = 23; solve maximize x;",
    );
    for flags in ["", "-f -r 3 -p 2 -t 60000", "--backend cnf --engine cadical --no-presolve"] {
        let output = desk.at_home("minizinc", &format!("--solver jamsat m.mzn {flags}")).ok();
        assert_eq!(output, "x = 6;\ny = 1;\n----------\n==========\n", "with {flags}");
    }
    let refused = desk.at_home("minizinc", "--solver jamsat m.mzn --backend lra");
    assert!(refused.err.contains("lra is for real numbers"), "{refused:?}");
}
