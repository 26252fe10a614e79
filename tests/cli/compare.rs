//! `compare` and its formats.

use itertools::Itertools;

use crate::support::*;

#[test]
fn every_fitting_combination_gets_a_row() {
    let rows = Desk::without_programs()
        .run("compare mine-layer - --json", example("mine-layer"))
        .exits(0)
        .json();
    let count = |backend: &str| rows.iter().filter(|row| row["backend"] == backend).count();
    assert_eq!(["lia", "lra", "bv", "cnf", "asp"].map(count), [6, 0, 6, 20, 6]);
    assert_eq!(rows[0]["ratio"], 1.0);
    for row in &rows {
        let (status, solved) = if row["backend"] == "asp" { ("unavailable", 0) } else { ("ok", 2) };
        assert!(
            row["status"] == status
                && row["solved"] == solved
                && row["wrong"] == 0
                && row["presolve"] == false,
            "{row}"
        );
        assert_eq!(
            row["solver"].is_string() && row["constraints"].as_u64() > Some(0),
            status == "ok"
        );
    }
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
            "compare triangle-areas - --model linear --backend lia,asp --json",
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
            "compare dancing - --model kinds --backend asp --strategy linear --budget 0.3 --json",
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
            .starts_with("model")
    );
    let page = desk.read("page.html");
    assert_eq!(page.matches("<svg").count(), 2);
    assert!(page.contains("<table>") && page.contains("&lt;script&gt;&amp;.in"));
    assert!(!page.contains("<script") && !page.contains("src=") && !page.contains("href="));
}
