//! Models that once got a wrong answer, or none, and their relatives.

use super::*;

const BACK_ENDS: [&str; 5] = ["", "-b lia", "-b bv", "-b cnf", "--solver cadical"];

#[test]
fn a_variable_stays_out_of_a_set() {
    let out = flatzinc("", include_str!("faults/not-in-set-by-default.fzn")).ok();
    assert!(out.starts_with("x = 5;\n") && out.ends_with("==========\n"), "{out}");
    for backend in BACK_ENDS {
        let flags = format!("{backend} --without dive,frontier,matching,relaxation");
        let out = flatzinc(&flags, include_str!("faults/not-in-set.fzn")).ok();
        assert_eq!(out, "x = 5;\ny = 2;\n----------\n==========\n", "{backend}");
    }
}
