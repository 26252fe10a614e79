//! The list of passes. An entry here gives a pass its turn, its statistics, its line in `--help`
//! and its name for `--without`.

mod blocks;
mod bounds;
mod branch_maxima;
mod congruences;
mod divisors;
mod dominated;
mod dual_fixing;
mod eliminate;
mod expand_elements;
mod half_reify;
mod implied_integers;
mod lift;
mod linear_max;
mod matrices;
mod multiply_out;
mod parallel;
mod parallel_columns;
mod parities;
mod project;
mod quotients;
mod resolution;
mod running_totals;
mod separations;
mod simplify;
mod substitute;
mod symmetry;
mod tables;
mod time_grid;
mod value_symmetry;
mod viewpoint;

use super::pass::Level::{Decide, Equivalent, Reshape};
use super::pass::{Pass, Then};

/// In the order they run. `simplify` comes first, follows every change, and is always on.
pub const PASSES: &[Pass] = &[
    Pass {
        name: "simplify",
        summary: "Folds fixed variables away, and drops what the domains settle",
        levels: &[Equivalent, Reshape, Decide],
        run: simplify::run,
        most_runs: 1,
        then: Then::RunAgain,
    },
    // A named solver is given reals because it was named for them, or else a grid of the model's choice.
    Pass {
        name: "implied-integers",
        summary: "Counts reals in whole steps, if integers decide them all",
        levels: &[Decide],
        run: implied_integers::run,
        most_runs: 2,
        then: Then::Wait,
    },
    Pass {
        name: "tables",
        summary: "Makes a table of long arrays with one index, and intersects tables on the same variables",
        levels: &[Equivalent, Reshape, Decide],
        run: tables::run,
        most_runs: 3,
        then: Then::RunAgain,
    },
    // Before `substitute`, which would take the short parities apart.
    Pass {
        name: "parities",
        summary: "Solves exclusive-ors and sums modulo 2 by Gaussian elimination",
        levels: &[Equivalent, Reshape, Decide],
        run: parities::run,
        most_runs: 2,
        then: Then::Wait,
    },
    // The portfolio loses nothing by Gaussian elimination, which goes further.
    Pass {
        name: "sparse-parities",
        summary: "For a named solver, subtracts overlapping parities to shorten them",
        levels: &[Reshape],
        run: parities::sparse::run,
        most_runs: 1,
        then: Then::RunAgain,
    },
    Pass {
        name: "equivalences",
        summary: "States as an equation that two Booleans are equal or opposite",
        levels: &[Equivalent, Reshape, Decide],
        run: parities::equivalences::run,
        most_runs: 3,
        then: Then::Wait,
    },
    // Its second run is for an objective that `substitute` has made a multiple of one variable.
    Pass {
        name: "objective",
        summary: "Replaces an objective variable by the sum that defines it",
        levels: &[Equivalent, Reshape, Decide],
        run: substitute::objective,
        most_runs: 2,
        then: Then::RunAgain,
    },
    Pass {
        name: "running-totals",
        summary: "Replaces an objective that is added up step by step by the sum of its steps",
        levels: &[Equivalent, Decide],
        run: running_totals::run,
        most_runs: 3,
        then: Then::Wait,
    },
    // Before the passes that would treat the first places and the last differently.
    Pass {
        name: "viewpoint",
        summary: "Turns places that are alike, and whose items differ, into a circuit or a flag for each item",
        levels: &[Reshape, Decide],
        run: viewpoint::run,
        most_runs: 3,
        then: Then::Wait,
    },
    Pass {
        name: "blocks",
        summary: "Lists the options of small independent blocks, and counts identical blocks",
        levels: &[Reshape, Decide],
        run: blocks::run,
        most_runs: 3,
        then: Then::RunAgain,
    },
    // It would leave a named solver nothing to find.
    Pass {
        name: "congruences",
        summary: "Merges what equations say of an integer's remainders, by the Chinese remainder theorem",
        levels: &[Equivalent, Decide],
        run: congruences::run,
        most_runs: 4,
        then: Then::Wait,
    },
    Pass {
        name: "quotients",
        summary: "Chains the divisions of one integer, as for its digits, and halves x (x - 1) exactly",
        levels: &[Equivalent, Reshape, Decide],
        run: quotients::run,
        most_runs: 2,
        then: Then::Wait,
    },
    Pass {
        name: "multiply-out",
        summary: "Expands the products (x - a)(x - b) of one sum, so that they share one square",
        levels: &[Equivalent, Reshape, Decide],
        run: multiply_out::run,
        most_runs: 2,
        then: Then::Wait,
    },
    Pass {
        name: "substitute",
        summary: "Removes variables that equations define",
        levels: &[Equivalent, Reshape, Decide],
        run: substitute::run,
        most_runs: 8,
        then: Then::RunAgain,
    },
    // Fixed variables shorten equations, which must go before later passes make literals of them.
    Pass {
        name: "bounds",
        summary: "Narrows integer domains by propagation, in presolve and again after a solution",
        levels: &[Equivalent, Reshape, Decide],
        run: bounds::run,
        most_runs: 16,
        then: Then::Restart,
    },
    // It would leave a named solver little to find.
    Pass {
        name: "divisors",
        summary: "Keeps the factors of a known product to its divisors",
        levels: &[Equivalent, Decide],
        run: divisors::run,
        most_runs: 1,
        then: Then::Wait,
    },
    Pass {
        name: "resolution",
        summary: "Resolves flags away, so that a condition guards the rows of its branch itself",
        levels: &[Reshape, Decide],
        run: resolution::run,
        most_runs: 3,
        then: Then::Restart,
    },
    Pass {
        name: "lift",
        summary: "Makes one equation of an if-then-else whose branches differ by a constant, as a fixed charge's do",
        levels: &[Equivalent, Reshape, Decide],
        run: lift::run,
        most_runs: 2,
        then: Then::Wait,
    },
    Pass {
        name: "branch-maxima",
        summary: "Turns an if-then-else that always takes its greater or its lesser branch into max or min",
        levels: &[Equivalent, Reshape, Decide],
        run: branch_maxima::run,
        most_runs: 2,
        then: Then::Wait,
    },
    Pass {
        name: "matrices",
        summary: "Turns a test on an entry of a constant matrix into a table of its two coordinates",
        levels: &[Equivalent, Reshape, Decide],
        run: matrices::run,
        most_runs: 2,
        then: Then::Wait,
    },
    Pass {
        name: "expand-elements",
        summary: "States a short row on a[i] and b[i + 1] once for each value of i",
        levels: &[Reshape, Decide],
        run: expand_elements::run,
        most_runs: 1,
        then: Then::Wait,
    },
    Pass {
        name: "linear-max",
        summary: "Turns max, min and abs into inequalities where only one side matters",
        levels: &[Reshape, Decide],
        run: linear_max::run,
        most_runs: 3,
        then: Then::RunAgain,
    },
    Pass {
        name: "half-reify",
        summary: "Turns 'flag if and only if inequality' into the one implication that matters",
        levels: &[Reshape, Decide],
        run: half_reify::run,
        most_runs: 2,
        then: Then::Wait,
    },
    Pass {
        name: "separations",
        summary: "Turns abs(x - y) >= d into a choice of which comes first",
        levels: &[Reshape, Decide],
        run: separations::run,
        most_runs: 2,
        then: Then::Wait,
    },
    Pass {
        name: "project",
        summary: "Removes a variable that only stands between a few inequalities, as in abs(x - y) <= r",
        levels: &[Reshape, Decide],
        run: project::run,
        most_runs: 2,
        then: Then::Wait,
    },
    Pass {
        name: "time-grid",
        summary: "Counts times in steps of the greatest common divisor of their durations and gaps",
        levels: &[Reshape, Decide],
        run: time_grid::run,
        most_runs: 2,
        then: Then::Wait,
    },
    Pass {
        name: "dominated",
        summary: "Drops inequalities that another on the same variables implies",
        levels: &[Equivalent, Reshape, Decide],
        run: dominated::run,
        most_runs: 2,
        then: Then::Wait,
    },
    Pass {
        name: "parallel",
        summary: "Keeps the tightest of the rows with the same terms",
        levels: &[Equivalent, Reshape, Decide],
        run: parallel::run,
        most_runs: 4,
        then: Then::Wait,
    },
    Pass {
        name: "value-symmetry",
        summary: "Gives a clique the first values, where values are interchangeable as colours are",
        levels: &[Reshape, Decide],
        run: value_symmetry::run,
        most_runs: 3,
        then: Then::RunAgain,
    },
    Pass {
        name: "symmetry",
        summary: "Orders interchangeable integers, or groups of variables such as identical bins",
        levels: &[Reshape, Decide],
        run: symmetry::run,
        most_runs: 1,
        then: Then::RunAgain,
    },
    Pass {
        name: "dual-fixing",
        summary: "Keeps a variable at or near a bound that no constraint or objective pulls it from",
        levels: &[Decide],
        run: dual_fixing::run,
        most_runs: 8,
        then: Then::RunAgain,
    },
    Pass {
        name: "parallel-columns",
        summary: "Replaces integers that every row weighs alike by their total",
        levels: &[Reshape, Decide],
        run: parallel_columns::run,
        most_runs: 1,
        then: Then::RunAgain,
    },
    // A named solver's own simplex does better with the sparse equations.
    Pass {
        name: "eliminate",
        summary: "Solves equations over wide integers by Gaussian elimination",
        levels: &[Equivalent, Decide],
        run: eliminate::run,
        most_runs: 1,
        then: Then::RunAgain,
    },
];
