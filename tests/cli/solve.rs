//! `solve`, `list`, `show` and the choice of encoding.

use crate::support::*;

/// The right answers to each problem's example.
const ANSWERS: [(&str, &[&str]); 22] = [
    ("triangle-areas", &["0 0 4 1 1 2", "0 0 2 0 0 3", "IMPOSSIBLE"]),
    ("dancing", &["2", "2"]),
    ("star-wars", &["4.5", "0"]),
    ("mine-layer", &["2", "2"]),
    ("milkshakes", &["0 1 1 0", "IMPOSSIBLE"]),
    ("football-team", &["3", "1"]),
    ("freecell-statistics", &["Possible", "Broken", "Broken"]),
    ("charging-chaos", &["2", "NOT POSSIBLE"]),
    ("kiddie-pool", &["4", "IMPOSSIBLE"]),
    ("getting-the-digits", &["267", "19"]),
    ("close-match", &["47 47", "109 109"]),
    ("tidy-numbers", &["3999", "99", "1359"]),
    ("beaming-with-joy", &["POSSIBLE\n-.\\\n#-.\n##.", "IMPOSSIBLE"]),
    ("broken-clock", &["3 0 0 0", "1 30 0 0"]),
    ("world-cup", &["13", "27"]),
    ("no-cheating", &["5", "1"]),
    ("manage-your-energy", &["46", "39"]),
    ("expogo", &["ESE", "IMPOSSIBLE", "N"]),
    ("bullseye", &["3", "1"]),
    ("pancake-flipper", &["2", "IMPOSSIBLE", "0"]),
    ("stock-charts", &["2", "2"]),
    ("good-news", &["2 1 -2 -1", "IMPOSSIBLE"]),
];

fn examples_are_right_on(wanted: impl Fn(&str) -> bool) {
    for (problem, answers) in ANSWERS {
        let pairs = pairings(problem).into_iter().filter(|(_, backend)| wanted(backend));
        let flags = pairs
            .map(|(model, backend)| format!("--model {model} --backend {backend} --no-presolve"));
        for flags in flags
            .chain(["", "--backend auto", "--solver z3", "--backend reference"].map(String::from))
        {
            judged_right(problem, example(problem), numbered(answers), &flags);
        }
    }
}

#[test]
fn every_model_solves_its_example_on_z3_and_varisat() {
    assert_eq!(problems(), ANSWERS.map(|(problem, _)| problem));
    examples_are_right_on(|backend| backend != "asp");
}

#[test]
#[ignore = "needs clingo"]
fn every_model_solves_its_example_on_clingo() {
    examples_are_right_on(|backend| backend == "asp");
}

#[test]
fn answers_go_to_stdout_and_stats_to_stderr() {
    let ran = jamsat("solve star-wars --stats", example("star-wars")).exits(0);
    assert_eq!(ran.out, numbered(&["4.500000000", "0.000000000"]));
    for word in ["variables", "build", "presolve", "encode", "solve", "settled"] {
        assert!(ran.err.contains(word), "{word}");
    }
}

#[test]
fn star_wars_is_right_where_pairs_of_ships_understate_the_power() {
    let tetrahedron = "1\n4\n0 0 0 3\n1 1 0 3\n1 0 1 3\n0 1 1 3\n";
    for flags in ["", "--strategy linear", "--strategy optimize", "--backend lia", "--model paper"]
    {
        assert_eq!(
            jamsat(&format!("solve star-wars {flags}"), tetrahedron).ok(),
            "Case #1: 0.500000000\n"
        );
    }
}

#[test]
fn the_output_is_the_same_for_any_number_of_jobs() {
    let input = jamsat("gen triangle-areas --cases 120", "").ok();
    let solve =
        |jobs| jamsat(&format!("solve triangle-areas --model paper -j {jobs}"), &input).ok();
    let alone = solve(1);
    assert_eq!(alone.lines().count(), 120);
    assert_eq!(solve(2), alone);
    assert_eq!(solve(7), alone);
}

#[test]
fn the_listed_default_is_what_runs() {
    for row in jamsat("list --json", "").json() {
        let (problem, default) = (text(&row["problem"]), &row["default"]);
        let [model, backend, strategy] =
            ["model", "backend", "strategy"].map(|key| text(&default[key]));
        let is_the_papers = PAPERS_FOUR.contains(&problem);
        assert_eq!(model == "paper" && ["lia", "lra"].contains(&backend), is_the_papers, "{row}");
        assert_eq!(backend == "auto", !is_the_papers, "{row}");
        let heading = |flags: &str| {
            let report =
                jamsat(&format!("solve {problem} --stats {flags}"), example(problem)).exits(0).err;
            report.lines().next().unwrap().to_string()
        };
        let listed = format!("--model {model} --backend {backend} --strategy {strategy}");
        assert_eq!(heading(""), heading(&listed));
    }
}

#[test]
fn an_impossible_combination_is_refused_with_those_that_work() {
    let refuses = |problem, flags, parts| {
        jamsat(&format!("solve {problem} {flags}"), example(problem)).refuses(parts)
    };
    refuses("kiddie-pool", "--backend cnf", &["real numbers", "--model flow on lra"]);
    refuses("mine-layer", "--backend lra", &["has none", "lia, bv, cnf, lcg, asp"]);
    refuses("mine-layer", "--backend cnf --strategy optimize", &["binary, linear, cores"]);
    refuses(
        "freecell-statistics",
        "--model direct --backend bv",
        &["unbounded", "--model bounded"],
    );
    refuses("broken-clock", "--backend asp", &["32 bits"]);
    refuses("dancing", "--backend lia --card adder", &["only to --backend cnf"]);
    refuses("dancing", "--backend lia --proof p", &["only with --backend cnf"]);
    refuses("dancing", "--timeout 0", &["above 0"]);
}

#[test]
fn list_takes_a_problem_and_says_which_models_are_plain() {
    let text = jamsat("list dancing", "").ok();
    assert!(text.starts_with("dancing  ") && !text.contains("star-wars"), "{text}");
    assert!(
        text.contains("paper        plain ") && text.contains("kinds        insight "),
        "{text}"
    );
    jamsat("list dancin", "").refuses(&["similar", "dancing"]);
    for row in jamsat("list --json", "").json() {
        assert!(row["models"].as_array().unwrap().iter().any(|model| model["plain"] == true));
    }
}

#[test]
fn a_mistyped_name_gets_a_suggestion() {
    jamsat("solve minelayer", "").refuses(&["similar", "mine-layer"]);
    jamsat("slove", "").refuses(&["similar", "solve"]);
    jamsat("solve dancing --model papr", example("dancing")).refuses(&["did you mean `paper`"]);
}

#[test]
fn without_clingo_asking_for_it_says_how_to_install_it() {
    Desk::without_programs()
        .run("solve dancing --backend asp", example("dancing"))
        .refuses(&["apt install gringo"]);
}

#[test]
fn version_and_completions_name_what_matters() {
    let version = jamsat("--version", "").ok();
    assert!(
        ["(Z3 ", "varisat", "CaDiCaL", "huub"].iter().all(|it| version.contains(it)),
        "{version}"
    );
    let script = jamsat("completions zsh", "").ok();
    assert!(script.contains("mine-layer") && script.contains("--backend"));
}

#[test]
fn show_prints_and_draws_every_problem() {
    let desk = Desk::new();
    for problem in problems() {
        let words =
            desk.run(&format!("show {problem} - --case 1 --svg a.svg"), example(&problem)).ok();
        assert!(words.starts_with("Case #1: ") && words.lines().count() > 1, "{words}");
        assert!(desk.read("a.svg").starts_with("<svg") && desk.read("a.svg").contains(&problem));
    }
    let layout = jamsat("show mine-layer -", "1\n3 3\n1 1 1\n1 1 1\n1 1 1\n").ok();
    assert_eq!(layout, "Case #1: 1\n...\n.*.  <- the middle row\n...\n");
    let cruiser = jamsat("show star-wars -", "1\n3\n0 0 0 1\n2 0 0 9\n7 0 0 2\n").ok();
    assert!(
        cruiser.contains("(7/3, 0, 0)")
            && cruiser.contains("ship 3")
            && !cruiser.contains("ship 2"),
        "{cruiser}"
    );
    jamsat("show dancing - --case 3", example("dancing")).refuses(&["no case 3", "2 cases"]);
}

#[test]
fn a_strategy_that_reals_rule_out_draws_a_warning() {
    let ran = jamsat("solve star-wars --strategy cores", "1\n1\n0 0 0 1\n").exits(0);
    assert!(ran.err.starts_with("warning: the model has reals"), "{ran:?}");
    assert_eq!(jamsat("solve dancing --strategy cores", "1\n1 0 0 0\n").exits(0).err, "");
}
