//! A named solver decides the cases, and the engine only advises it.

use crate::support::*;

/// How many cases `--stats` says were settled by something whose name ends in `solver`.
fn settled_by(solver: &str, problem: &str, flags: &str, input: &str) -> usize {
    let report = jamsat(&format!("solve {problem} --stats {flags}"), input).exits(0).err;
    let line = report.lines().find_map(|line| line.strip_prefix("  settled  ")).unwrap();
    let counts = line.split(", ").filter(|count| count.ends_with(solver));
    counts.map(|count| count.split(' ').next().unwrap().parse::<usize>().unwrap()).sum()
}

/// By default Z3 settles every case, and a solver that answers nothing leaves them all unknown.
pub fn rests_on_the_solver(problem: &str, input: &str) {
    let cases: usize = input.lines().next().unwrap().trim().parse().unwrap();
    assert_eq!(settled_by(" on z3", problem, "", input), cases, "{problem}");
    let mute = jamsat(&format!("solve {problem} --solver smt2:false"), input).exits(3);
    assert_eq!(mute.out, numbered(&vec!["UNKNOWN"; cases]), "{problem}");
}

#[test]
fn the_papers_four_rest_on_the_solver() {
    for problem in PAPERS_FOUR {
        rests_on_the_solver(problem, &jamsat(&format!("gen {problem} --cases 20"), "").ok());
    }
}

#[test]
fn whatever_is_named_settles_every_case() {
    let input = jamsat("gen mine-layer --cases 10", "").ok();
    for (flags, solver) in [
        ("--backend bv", "bv on z3"),
        ("--backend cnf", "cnf on varisat"),
        ("--solver cadical", "cnf on cadical"),
        ("--strategy optimize", " on z3"),
    ] {
        assert_eq!(settled_by(solver, "mine-layer", flags, &input), 10, "{flags}");
    }
}

/// The domains alone show that 2 is the most, and the solver is still asked for more.
#[test]
fn the_solver_refutes_a_better_solution() {
    let model = "var 0..2: x :: output_var;\nvar 0..2: y;\nconstraint int_lin_le([1,-1],[y,x],-1);\n\
        constraint int_ne(y, 0);\nsolve maximize x;\n";
    let desk = Desk::new();
    desk.write("model.fzn", model);
    let report = desk.run("solve model.fzn --backend lia --stats", "").exits(0).err;
    assert!(report.contains(" 2 solver calls"), "{report}");
}

#[test]
fn the_relaxations_time_is_not_called_the_solvers() {
    let input = jamsat("gen no-cheating --size large --scale 0.03 --cases 6", "").ok();
    let report = jamsat("solve no-cheating --solver z3 --stats", input).exits(0).err;
    let turns = report.lines().find(|line| line.starts_with("  turns")).unwrap();
    assert!(turns.contains(" on z3 ") && turns.contains("lp-advice "), "{report}");
}

#[test]
fn advice_changes_no_answer() {
    for problem in
        ["world-cup", "no-cheating", "manage-your-energy", "kiddie-pool", "pancake-flipper"]
    {
        let input = jamsat(&format!("gen {problem} --size large --scale 0.03 --cases 6"), "").ok();
        let expected = jamsat(&format!("solve {problem} --backend reference"), &input).ok();
        judged_right(problem, input.clone(), expected, "--solver z3");
        assert_eq!(settled_by(" on z3", problem, "--solver z3", &input), 6, "{problem}");
    }
}

#[test]
fn a_solver_that_needs_bounds_gets_those_that_settle_the_model() {
    let desk = Desk::new();
    for (most, answer) in [(9, "o = 4;"), (3, "UNSATISFIABLE")] {
        desk.write(
            "model.fzn",
            format!(
                "var int: d;\nvar int: o :: output_var;\nconstraint int_lin_eq([2], [d], -8);\n\
                 constraint int_abs(d, o);\nconstraint int_le(o, {most});\nsolve minimize o;\n"
            ),
        );
        for flags in ["--backend cnf", "--backend lcg", "--backend bv", "--solver cadical"] {
            let printed = desk.run(&format!("flatzinc model.fzn {flags}"), "").ok();
            assert!(printed.contains(answer), "{flags}: {printed}");
        }
    }
}
