//! `report`, and the results that earlier releases stored.

use itertools::{Itertools, zip_eq};
use serde_json::Value;

use crate::support::*;

/// Written by jamsat 0.1.0, without clingo. It must never be regenerated.
const FORMAT_1: &str = include_str!("format-1.jsonl");
const FORMAT_1_FLAGS: &str =
    "--model kinds --backend lia,cnf,asp,reference --strategy linear,optimize --presolve --json";

fn stored() -> Vec<Value> {
    FORMAT_1.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn format_1_opens_whole() {
    let desk = Desk::new();
    for (old, new) in zip_eq(stored(), desk.run("report - --json", FORMAT_1).exits(0).json()) {
        old.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(new[key], *value));
    }
    assert_eq!(desk.run("report - --csv", FORMAT_1).ok().lines().count(), 1 + 19);
    let table = desk.run("report - --all --html page.html", FORMAT_1).ok();
    assert_eq!(table.lines().filter(|line| line.ends_with(" ok")).count(), 15);
    assert_eq!(table.lines().filter(|line| line.ends_with(" unavailable")).count(), 4);
    let page = desk.read("page.html");
    assert_eq!((page.matches("<tr").count(), page.matches("<svg").count()), (1 + 19, 3));
}

#[test]
fn the_same_command_still_gives_the_rows_and_keys_of_format_1() {
    let compare = format!("compare dancing - {FORMAT_1_FLAGS}");
    let fresh = Desk::without_programs().run(&compare, example("dancing")).exits(0).json();
    let settings = ["format", "model", "backend", "strategy", "card", "int", "presolve"];
    for old in stored() {
        let same = fresh.iter().filter(|new| settings.iter().all(|&key| new[key] == old[key]));
        let new = same.exactly_one().unwrap();
        for (key, value) in old.as_object().unwrap() {
            let kind = std::mem::discriminant;
            assert_eq!(new.get(key).map(kind), Some(kind(value)), "{key}");
        }
        assert!(["status", "cases", "solved", "wrong"].iter().all(|&key| new[key] == old[key]));
    }
}

#[test]
fn stored_text_stays_text() {
    let desk = Desk::new();
    let hostile = FORMAT_1.replace(r#""kinds""#, r#""=<script>\u001b""#);
    assert!(!desk.run("report - --html page.html", &hostile).ok().contains('\u{1b}'));
    assert!(!desk.read("page.html").contains("<script"));
    assert!(desk.run("report - --csv", &hostile).ok().contains(",'=<script>"));
}

#[test]
fn what_is_not_one_runs_results_is_refused() {
    let refuses = |text: &str, parts| jamsat("report -", text).refuses(parts);
    refuses("", &["no rows"]);
    refuses(&FORMAT_1[..FORMAT_1.len() - 9], &["compare --json", "line 19"]);
    refuses(&FORMAT_1.replace(r#""format":1"#, r#""format":2"#), &["row 1 has format 2"]);
    refuses(&FORMAT_1.replacen("dancing", "other", 1), &["row 2 is from another run"]);
}
