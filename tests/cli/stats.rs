//! `--stats` and `--without`.

use crate::support::*;

fn stats(flags: &str) -> String {
    let solve = format!("solve mine-layer --model paper --stats {flags}");
    let ran = jamsat(&solve, "1\n3 3\n0 0 0\n0 0 0\n0 0 0\n").exits(0);
    assert_eq!(ran.out, numbered(&["0"]));
    ran.err
}

#[test]
fn the_statistics_say_what_settled_the_cases() {
    let [presolved, plain] = ["--backend auto", "--backend cnf --no-presolve"].map(stats);
    assert!(presolved.contains("(the portfolio, which called no solver)"), "{presolved}");
    let default = stats("");
    assert!(
        default.contains("--backend lia (Z3 ") && default.contains("1 by lia on z3"),
        "{default}"
    );
    assert!(presolved.contains("settled  1 by presolve\n"), "{presolved}");
    assert!(
        presolved.contains("passes   ") && presolved.contains(" 0 solver calls"),
        "{presolved}"
    );
    assert!(plain.contains(" on varisat\n") && !plain.contains("passes"), "{plain}");
}

#[test]
fn a_pass_that_is_switched_off_does_not_run() {
    let passes = |flags| {
        let solve = format!("solve dancing --backend auto --stats {flags}");
        let report = jamsat(&solve, example("dancing")).exits(0).err;
        report.split_once("passes").unwrap().1.to_string()
    };
    let [all, fewer] = ["", "--without bounds,tables"].map(passes);
    assert!(
        ["bounds", "tables"].iter().all(|pass| all.contains(pass) && !fewer.contains(pass)),
        "{all}{fewer}"
    );
    jamsat("solve dancing --without bonds", "").refuses(&["similar", "bounds"]);
}

#[test]
fn released_names_still_switch_their_pieces_off() {
    let released = "tables,parities,objective,blocks,substitute,bounds,tabulate,relax,converses,\
        dominated,parallel,colours,symmetry,dual,columns,eliminate,\
        components,dive,sweep,relaxation,frontier,matching,repair,halving";
    let solve = format!("solve dancing --backend auto --stats --without {released}");
    let report = jamsat(&solve, example("dancing")).exits(0).err;
    let (heading, rest) = report.split_once('\n').unwrap();
    for today in ["linear-max", "half-reify", "value-symmetry", "restarting-dfs", "mip"] {
        assert!(heading.contains(today) && !rest.contains(today), "{report}");
    }
    let help = jamsat("solve --help", "").exits(0).out;
    assert!(help.contains("LP-based branch and cut") && !help.contains("converses"), "{help}");
}
