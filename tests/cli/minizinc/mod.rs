//! FlatZinc and MiniZinc. Tests marked `ignore` need the `minizinc` program and Gecode.

mod batches;
mod builtins;
mod contest;
mod damaged;
mod faults;
mod files;
mod gecode;
mod mistakes;
mod protocol;
mod stopping;

use std::collections::BTreeSet;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::support::{BINARY, Desk, Ran, jamsat};

impl Desk {
    /// Runs `program` with the folder as its home, so that it neither reads nor changes the user's.
    fn at_home(&self, program: &str, args: &str) -> Ran {
        let home = format!("HOME={}", self.path().display());
        let args = [&home, program].into_iter().chain(args.split_whitespace());
        self.execute("/usr/bin/env", &args.collect::<Vec<_>>(), "")
    }

    fn register(&self) {
        self.at_home(BINARY, "flatzinc --register").ok();
    }
}

fn flatzinc(flags: &str, text: &str) -> Ran {
    jamsat(&format!("flatzinc - {flags}"), text)
}

/// The solutions in an output, which must all differ, and what follows the last.
#[track_caller]
fn solutions(output: &str) -> (BTreeSet<&str>, &str) {
    let mut parts: Vec<_> = output.split("----------\n").collect();
    let status = parts.pop().unwrap();
    let distinct = BTreeSet::from_iter(parts.iter().copied());
    assert_eq!(distinct.len(), parts.len(), "a solution is repeated in {output}");
    (distinct, status.trim())
}

/// The largest independent set of a random graph: solutions are easy, and a proof is out of reach.
fn hard_to_prove() -> String {
    let (mut text, size) = (String::new(), 400);
    for node in 0..size {
        text += &format!("var 0..1: x{node};\n");
    }
    text += &format!("var 0..{size}: total :: output_var;\n");
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..20 * size {
        let [a, b] = [(); 2].map(|()| random.random_range(0..size));
        text += &format!("constraint int_lin_le([1,1],[x{a},x{b}],1);\n");
    }
    let nodes: String = (0..size).map(|node| format!("x{node},")).collect();
    let weights = "1,".repeat(size);
    text + &format!(
        "constraint int_lin_eq([{weights}-1],[{nodes}total],0);\nsolve maximize total;\n"
    )
}
