//! `export` and `--proof`.

use std::fs;

use crate::support::*;

const FORMATS: [(&str, &str); 4] =
    [("smt2", "smt2"), ("dimacs", "cnf"), ("lp", "lp"), ("asp", "asp")];
/// Nobody would read a longer export.
const LONGEST_KEPT: usize = 50_000;
/// The only excuses for an export that fails.
const NOT_EXPRESSIBLE: [&str; 4] = ["real numbers", "would round", "32 bits", "too large"];

/// `JAMSAT_BLESS=1 cargo test --test cli the_exports` rewrites the stored files.
#[test]
fn the_exports_in_encodings_are_current() {
    for (problem, (format, extension)) in itertools::iproduct!(problems(), FORMATS) {
        let ran =
            jamsat(&format!("export {problem} - --case 1 --format {format}"), example(&problem));
        let fresh = match NOT_EXPRESSIBLE.iter().any(|reason| ran.err.contains(reason)) {
            true => {
                ran.exits(2);
                None
            }
            false => Some(ran.ok()).filter(|text| text.len() <= LONGEST_KEPT),
        };
        let path = format!("encodings/{problem}/example.{extension}");
        if std::env::var_os("JAMSAT_BLESS").is_some() {
            match &fresh {
                Some(text) => fs::write(&path, text).unwrap(),
                None => _ = fs::remove_file(&path),
            }
        }
        assert!(
            fs::read_to_string(&path).ok() == fresh,
            "{path} is stale; run the tests with JAMSAT_BLESS=1"
        );
    }
}

#[test]
fn the_format_may_be_called_cnf_or_follow_from_the_files_name() {
    let desk = Desk::new();
    desk.write("in", example("dancing"));
    let export = |flags: &str| desk.run(&format!("export dancing in {flags}"), "");
    assert_eq!(export("--format cnf").ok(), export("--format dimacs").ok());
    for (file, flags, format) in [
        ("x.smt2", "", "smt2"),
        ("x.CNF", "", "dimacs"),
        ("x.lp", "", "lp"),
        ("x.lp", "--backend asp", "asp"),
        ("x.smt2", "--format lp", "lp"),
    ] {
        export(&format!("-o {file} {flags}")).ok();
        assert_eq!(desk.read(file), export(&format!("--format {format}")).ok());
    }
    export("-o x.txt").refuses(&["--format", ".smt2"]);
    export("").refuses(&["--format"]);
}

#[test]
fn what_a_format_cannot_say_is_refused() {
    let export = |problem: &str, flags: &str| {
        jamsat(&format!("export {problem} - {flags}"), example(problem))
    };
    export("kiddie-pool", "--format dimacs").refuses(&["real numbers"]);
    export("dancing", "--format dimacs --backend bv").refuses(&["cnf, not from bv"]);
    export("triangle-areas", "--format smt2 --bound 3").refuses(&["needs an objective"]);
    jamsat("export tidy-numbers - --format lp --model direct", "1\n123456789012345678\n")
        .refuses(&["would round"]);
    jamsat("export triangle-areas - --format asp", "1\n100000 100000 7\n").refuses(&["32 bits"]);
}

/// Whether another solver finds a solution to the export.
fn outside_verdict(format: &str, text: &str) -> bool {
    let desk = Desk::new();
    desk.write("model.lp", text);
    let (program, args, yes, no): (_, &[&str], _, _) = match format {
        "smt2" => ("cvc5", &["--lang=smt2", "--strict-parsing"], "sat", "unsat"),
        "dimacs" => ("cadical", &["-q"], "s SATISFIABLE", "s UNSATISFIABLE"),
        "asp" => ("clingo", &[], "Answer", "UNSATISFIABLE"),
        _ => return cbc_optimum(text).is_some(),
    };
    let ran = desk.execute(program, args, text);
    let says = |word| ran.out.lines().any(|line| line.starts_with(word));
    assert!(says(yes) != says(no), "{ran:?}\n{text}");
    says(yes)
}

fn cbc_optimum(text: &str) -> Option<f64> {
    let desk = Desk::new();
    desk.write("model.lp", text).execute("cbc", &["model.lp", "solve", "solution", "out"], "").ok();
    let report = desk.read("out");
    let status = report.lines().next().unwrap();
    assert!(status.starts_with("Optimal") || status.contains("nfeasible"), "{status}");
    status.strip_prefix("Optimal - objective value").map(|value| value.trim().parse().unwrap())
}

/// The flags for every export of a problem, by model.
fn exports(problem: &str) -> Vec<(String, &'static str, String)> {
    let formats = |backend: &str| -> &[&str] {
        match backend {
            "cnf" => &["dimacs"],
            "asp" => &["asp"],
            "bv" => &["smt2"],
            "lcg" => &[],
            _ => &["smt2", "lp"],
        }
    };
    let each = |(model, backend): (String, String)| {
        formats(&backend).iter().map(move |&format| {
            (
                model.clone(),
                format,
                format!("--format {format} --model {model} --backend {backend}"),
            )
        })
    };
    // Expogo's weights reach 2³¹: they defeat CBC's tolerances, and cvc5's bit-vectors take minutes.
    let practical = |(_, format, flags): &(_, &str, String)| {
        problem != "expogo" || (*format != "lp" && !flags.ends_with("bv"))
    };
    pairings(problem).into_iter().flat_map(each).filter(practical).collect()
}

#[test]
#[ignore = "needs cvc5, cadical, cbc and clingo"]
fn other_solvers_reach_the_same_verdicts() {
    for problem in problems() {
        let answers = jamsat(&format!("solve {problem}"), example(&problem)).ok();
        for (answer, case) in answers.lines().filter(|line| line.starts_with("Case")).zip(1..) {
            let possible =
                !["IMPOSSIBLE", "NOT POSSIBLE", "Broken"].iter().any(|word| answer.ends_with(word));
            for (_, format, flags) in exports(&problem) {
                let ran =
                    jamsat(&format!("export {problem} - --case {case} {flags}"), example(&problem));
                if ran.err.contains("would round") || ran.err.contains("32 bits") {
                    continue;
                }
                assert_eq!(
                    outside_verdict(format, &ran.ok()),
                    possible,
                    "{problem} {case} {flags}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs cvc5, cadical, cbc and clingo"]
fn other_solvers_reach_the_same_optima() {
    let optima = [
        ("dancing", 2, "2", "3"),
        ("star-wars", 1, "4.5", "4.499"),
        ("mine-layer", 2, "2", "3"),
        ("milkshakes", 1, "2", "1"),
        ("football-team", 1, "3", "2"),
        ("charging-chaos", 1, "2", "1"),
        ("kiddie-pool", 1, "4", "3.99"),
        ("tidy-numbers", 1, "3999", "4000"),
        ("close-match", 2, "0", "-1"),
    ];
    for (problem, case, best, better) in optima {
        let measures_the_answer =
            |export: &(String, _, _)| !["flow", "blocks", "digits"].contains(&&*export.0);
        for (_, format, flags) in exports(problem).into_iter().filter(measures_the_answer) {
            let export = |extra: &str| {
                jamsat(
                    &format!("export {problem} - --case {case} {flags} {extra}"),
                    example(problem),
                )
                .ok()
            };
            assert!(
                outside_verdict(format, &export(&format!("--bound {best}"))),
                "{problem} {flags}"
            );
            assert!(
                !outside_verdict(format, &export(&format!("--bound {better}"))),
                "{problem} {flags}"
            );
            if format == "lp" {
                assert!(
                    (cbc_optimum(&export("")).unwrap() - best.parse::<f64>().unwrap()).abs() < 1e-6,
                    "{problem} {flags}"
                );
            }
        }
    }
}

#[test]
fn a_bound_alone_picks_the_model_whose_objective_is_the_answer() {
    let text =
        jamsat("export tidy-numbers - --format smt2 --bound 3999", example("tidy-numbers")).ok();
    assert!(text.contains("model direct") && text.contains("at least 3999"));
}

#[test]
fn saved_proofs_pass_the_checker_and_damaged_ones_do_not() {
    let accepted = |cnf: &str, proof: &[u8]| {
        let mut checker = varisat_checker::Checker::new();
        checker.add_dimacs_cnf(cnf.as_bytes()).unwrap();
        checker.check_proof(proof).is_ok()
    };
    for (problem, flags, proved) in [
        ("mine-layer", "", &[1, 2][..]),
        ("close-match", "", &[1, 2]),
        ("triangle-areas", "--model paper", &[3]),
    ] {
        let desk = Desk::new();
        desk.write("proofs/case-1.cnf", "stale")
            .run(&format!("solve {problem} --proof proofs {flags}"), example(problem))
            .ok();
        assert_eq!(fs::read_dir(desk.path().join("proofs")).unwrap().count(), 2 * proved.len());
        for case in proved {
            let cnf = desk.read(&format!("proofs/case-{case}.cnf"));
            let proof = fs::read(desk.path().join(format!("proofs/case-{case}.varisat"))).unwrap();
            assert!(accepted(&cnf, &proof));
            assert!(!accepted(&cnf, &proof[..proof.len() - 1]));
        }
    }
}
