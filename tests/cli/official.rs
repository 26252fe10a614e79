//! Google's test sets, read in place from `CODEJAM_DATA`.

use std::path::PathBuf;

use crate::support::*;

pub fn folder(problem: &str) -> String {
    let root = std::env::var_os("CODEJAM_DATA").map_or("../shared/codejam".into(), PathBuf::from);
    root.join(problem)
        .canonicalize()
        .expect("set CODEJAM_DATA to Google's data")
        .display()
        .to_string()
}

fn is_right(problem: &str, set: &str, flags: &str) {
    let read = |extension| std::fs::read(format!("{}/{set}.{extension}", folder(problem))).unwrap();
    judged_right(problem, read("in"), read("ans"), flags);
}

#[test]
#[ignore = "needs Google's data"]
fn every_set_is_right_by_default_and_by_the_reference() {
    for (problem, flag) in itertools::iproduct!(problems(), ["-j2", "--backend=reference"]) {
        assert!(
            Desk::new()
                .execute(BINARY, &["judge", &problem, &folder(&problem), flag], "")
                .ok()
                .contains("large.in: OK")
        );
    }
}

#[test]
#[ignore = "needs Google's data"]
fn the_papers_models_solve_the_small_sets() {
    for problem in PAPERS_FOUR {
        is_right(problem, "small", "--model paper");
    }
    is_right("dancing", "small", "--model paper-cp");
    is_right("star-wars", "small", "--model paper --backend lia");
    is_right("star-wars", "small", "--backend bv");
}

#[test]
#[ignore = "needs Google's data"]
fn the_large_sets_of_the_papers_four_rest_on_the_solver() {
    for problem in PAPERS_FOUR {
        let input = std::fs::read_to_string(format!("{}/large.in", folder(problem))).unwrap();
        crate::advice::rests_on_the_solver(problem, &input);
    }
}

#[test]
#[ignore = "needs Google's data"]
fn cnf_solves_and_proves() {
    is_right("mine-layer", "large", "--backend cnf --no-presolve");
    is_right("dancing", "large", "--backend cnf --model paper");
    is_right("triangle-areas", "small", "--backend cnf --model paper");
    let input = format!("{}/large.in", folder("mine-layer"));
    let desk = Desk::new();
    desk.execute(BINARY, &["solve", "mine-layer", &input, "--proof", "."], "").ok();
    assert_eq!(desk.path().read_dir().unwrap().count(), 100);
}

#[test]
#[ignore = "needs Google's data and clingo"]
fn clingo_solves_its_sets() {
    for (problem, flags) in
        itertools::iproduct!(["dancing", "mine-layer", "triangle-areas"], ["", "--no-presolve"])
    {
        is_right(problem, "small", &format!("--backend asp {flags}"));
    }
    is_right("mine-layer", "large", "--backend asp");
}
