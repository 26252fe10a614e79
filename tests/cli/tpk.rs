//! `tpk`.

use crate::support::*;

#[test]
fn numbers_and_prolog_lists_give_the_same_table() {
    for input in ["4 -1\n5 -0.0", "[4, -1,5,\n -0.0].", "\u{feff}[ 4,-1,5e0,0 ]\r\n"] {
        assert_eq!(jamsat("tpk", input).ok(), "3 0.0\n2 TOO LARGE\n1 -4.0\n0 322.0\n");
    }
    assert_eq!(jamsat("tpk", "1e300").ok(), "0 TOO LARGE\n");
    assert_eq!(jamsat("tpk", "[].").ok(), "");
}

#[test]
fn anything_else_is_refused_with_its_line() {
    for input in ["1\ntwo", "1\nnan", "1\n-1e200", "[1,\n2", "[1,\n,2]", "[1\n2]", "[1]\n2"] {
        jamsat("tpk", input).refuses(&["line 2", "expected"]);
    }
}
