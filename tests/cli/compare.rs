//! `compare` and its formats.

use itertools::Itertools;
use serde_json::Value;

use crate::support::*;

#[test]
fn every_fitting_combination_gets_a_row() {
    let rows = Desk::without_programs()
        .run("compare mine-layer - --json", example("mine-layer"))
        .exits(0)
        .json();
    let count = |backend: &str| rows.iter().filter(|row| row["backend"] == backend).count();
    let backends = ["auto", "lia", "lra", "bv", "cnf", "lcg", "asp"];
    assert_eq!(backends.map(count), [2, 10, 0, 10, 32, 8, 8]);
    assert_eq!(rows[0]["ratio"], 1.0);
    for row in &rows {
        let (status, solved) = if row["backend"] == "asp" { ("unavailable", 0) } else { ("ok", 2) };
        assert!(row["status"] == status && row["solved"] == solved && row["wrong"] == 0, "{row}");
        assert_eq!(row["solver"].is_string(), status == "ok");
        assert_eq!(row["presolve"], row["strategy"] == "auto");
        assert_eq!(row["by_solver"], if row["backend"] == "auto" { 0 } else { solved }, "{row}");
        assert!(row["constraints"] != 0 || status != "ok" || row["backend"] == "auto", "{row}");
    }
    let automatic = rows.iter().filter(|row| row["backend"] == "auto");
    assert!(automatic.map(|row| text(&row["flags"])).contains(&"--model paper --backend auto"));
}

#[test]
fn the_portfolio_races_alone_on_a_model_that_no_back_end_takes_as_it_is() {
    let desk = Desk::new();
    let model = "var int: x; var int: y; constraint int_times(x, y, 6);
        constraint int_lin_eq([1, 1], [x, y], 5); solve satisfy;";
    desk.write("m.fzn", model);
    for flags in ["", "--backend auto --html page.html"] {
        let rows = desk.run(&format!("compare m.fzn --json {flags}"), "").exits(0).json();
        assert!(rows.len() == 1 && rows[0]["backend"] == "auto" && rows[0]["solved"] == 1);
    }
    desk.run("compare m.fzn --backend cnf", "").refuses(&["needs bounds", " on auto"]);
}

#[test]
fn the_portfolio_keeps_the_strategies_that_are_named() {
    let flags = "--model paper --backend auto --strategy linear,binary --json";
    let rows = jamsat(&format!("compare dancing - {flags}"), example("dancing")).exits(0).json();
    let strategies = rows.iter().map(|row| text(&row["strategy"])).sorted().collect_vec();
    assert_eq!(strategies, ["binary", "linear"]);
}

/// Stored results are read by these keys, so none may go.
#[test]
fn json_and_csv_keep_their_keys() {
    let keys = "format,problem,model,backend,strategy,card,int,presolve,status,cases,solved,wrong,variables,constraints,encode_seconds,solve_seconds,seconds,ratio,solver,jamsat,detail";
    let command = "compare dancing - --model kinds,paper --card adder --strategy linear --presolve";
    let rows = jamsat(&format!("{command} --json"), example("dancing")).json();
    assert_eq!(rows.len(), 4);
    assert!(keys.split(',').all(|key| rows[0].get(key).is_some()) && rows[0]["format"] == 1);
    assert_eq!(rows[0]["case_seconds"].as_array().unwrap().len(), 2);
    let csv = jamsat(&format!("{command} --csv"), example("dancing")).ok();
    assert_eq!(csv.lines().next(), Some(keys));
    assert_eq!(
        csv.lines().filter(|line| line.contains("cnf,linear,adder,auto,true,ok,2,2,0")).count(),
        2
    );
}

#[test]
fn a_lying_solver_is_caught() {
    let desk = Desk::with_clingo(r#"echo '{"Result": "UNSATISFIABLE"}'"#);
    let ran = desk
        .run(
            "compare triangle-areas - --model linear --backend lia,asp --no-presolve --json",
            example("triangle-areas"),
        )
        .exits(1);
    assert!(ran.err.contains("case 2: --model linear --backend asp"), "{ran:?}");
    assert_eq!(ran.json().iter().map(|row| row["wrong"].as_u64().unwrap()).collect_vec(), [0, 2]);
}

#[test]
fn a_hopeless_row_ends_with_its_budget() {
    let desk = Desk::with_clingo("sleep 600");
    let rows = desk
        .run(
            "compare dancing - --model kinds --backend asp --strategy linear --budget 0.3 --no-presolve --json",
            example("dancing"),
        )
        .exits(0)
        .json();
    assert!(
        rows[0]["status"] == "out of budget"
            && rows[0]["solved"] == 0
            && rows[0]["ratio"].is_null(),
        "{rows:?}"
    );
}

#[test]
fn the_page_stands_alone_and_keeps_text_as_text() {
    let desk = Desk::new();
    desk.write("<script>&.in", example("dancing"));
    assert!(
        desk.run("compare dancing <script>&.in --backend lia,cnf --html page.html", "")
            .ok()
            .starts_with("Fastest: ")
    );
    let page = desk.read("page.html");
    assert_eq!(page.matches("<svg").count(), 3);
    assert!(page.contains("<table>") && page.contains("&lt;script&gt;&amp;.in"));
    assert!(!page.contains("<script") && !page.contains("src=") && !page.contains("href="));
}

#[test]
fn the_table_opens_with_the_verdict_and_keeps_to_the_best_rows() {
    let compare = "compare dancing - --model kinds,paper --backend lia,cnf";
    let rows = |text: &str| text.lines().filter(|line| line.ends_with(" ok")).count();
    let short = jamsat(compare, example("dancing")).ok();
    assert!(short.starts_with("Fastest: ") && short.contains("\nSMT against SAT on "), "{short}");
    assert!(
        short.contains(", as written: ") && short.contains(", after the rewrites: "),
        "{short}"
    );
    assert_eq!(rows(&short), 8);
    let every = jamsat(&format!("{compare} --json"), example("dancing")).json().len();
    assert!(short.contains(&format!("--all shows {} more rows", every - 8)), "{short}");
    assert_eq!(rows(&jamsat(&format!("{compare} --all"), example("dancing")).ok()), every);
}

/// A clingo that stalls on any program with the number 77 in it, and otherwise finds no solution.
const STALLS_ON_77: &str = r#"grep -q 77 && sleep 600; echo '{"Result": "UNSATISFIABLE"}'"#;

#[test]
fn a_hard_case_does_not_hide_those_after_it() {
    let compare = "compare triangle-areas - --model linear --backend asp -j 1 --budget 4 --no-presolve --json";
    let input = "4\n9 9 77\n1 1 2\n1 1 3\n1 1 4\n";
    let row = &Desk::with_clingo(STALLS_ON_77).run(compare, input).exits(0).json()[0];
    assert!(row["solved"] == 3 && row["case_seconds"][0].is_null(), "{row}");
    // Its first slice was a quarter of the budget, and it was given what the others left.
    assert!(row["case_limit"].as_f64().unwrap() > 1.5, "{row}");
}

#[test]
fn unfinished_rows_are_ranked_by_par_2() {
    let compare = "compare triangle-areas - --model linear --backend asp,lia --timeout 2 --no-presolve --json";
    let rows = Desk::with_clingo(STALLS_ON_77).run(compare, "2\n9 9 77\n1 1 2\n").exits(0).json();
    let par2 = |row: &Value| row["par2"].as_f64().unwrap();
    assert!(rows.iter().map(par2).is_sorted(), "{rows:?}");
    let last = rows.last().unwrap();
    assert!(last["status"] == "timeout" && last["case_limit"] == 2.0, "{last}");
    assert!((par2(last) - 4.0 - last["case_seconds"][1].as_f64().unwrap()).abs() < 1e-5, "{last}");
}

#[test]
fn an_interrupted_race_says_which_rows_never_ran() {
    // The stand-in for clingo presses Ctrl-C.
    let desk = Desk::with_clingo("kill -INT $(cat pid); sleep 600");
    desk.write("in", example("dancing"));
    let run = |flags: &str| {
        let compare = "compare dancing in --model kinds --backend lia,asp,bv --strategy linear --no-presolve -j 1";
        let script = format!(r#"echo $$ > pid; exec "$0" {compare} {flags}"#);
        desk.execute("/bin/sh", &["-c", &script, BINARY], "").exits(130)
    };
    let statuses =
        run("--json").json().iter().map(|row| text(&row["status"]).to_string()).join(",");
    assert_eq!(statuses, "ok,interrupted,not run");
    let table = run("").out;
    assert!(table.starts_with("Interrupted: of 3 rows, 1 never ran"), "{table}");
    assert!(table.contains("Never ran: kinds bv Z3: linear\n"), "{table}");
}
