//! What `--without` can switch off: the passes of presolve, and the search's own tactics.

use crate::presolve::PASSES;

/// A piece that can be switched off.
#[derive(Clone, Copy)]
pub struct Switch {
    pub name: &'static str,
    /// Its line in `--help`.
    pub summary: &'static str,
}

/// What runs after presolve. A tactic is listed under its [`name`](super::Tactic::name).
const SEARCH: &[Switch] = &[
    Switch { name: "components", summary: "Solves parts that share no variable one by one" },
    Switch {
        name: "budget",
        summary: "Steers a model with no objective by the long sum that it limits",
    },
    Switch {
        name: "restarting-dfs",
        summary: "Depth-first search with propagation, restarts and changing variable orders",
    },
    Switch {
        name: "earliest-first",
        summary: "Starts restarting-dfs by list scheduling, where some integers must precede others",
    },
    Switch {
        name: "undercover",
        summary: "Starts restarting-dfs with one factor of each product fixed",
    },
    Switch {
        name: "exhaustive",
        summary: "Tries every choice of a few variables that decide all the others",
    },
    Switch {
        name: "assignment",
        summary: "Solves assignment problems by shortest augmenting paths",
    },
    Switch {
        name: "sequencing",
        summary: "Orders tasks that cannot overlap, by dynamic programming over sequences",
    },
    Switch {
        name: "dp",
        summary: "Dynamic programming on the states that can be reached, as a decision diagram",
    },
    Switch {
        name: "bucket-elimination",
        summary: "Dynamic programming on whole tables, one variable at a time",
    },
    Switch { name: "mip", summary: "LP-based branch and cut, with exact certificates" },
    Switch {
        name: "bisection",
        summary: "Guesses a deadline by binary search, and presolves and searches anew for each guess",
    },
    Switch {
        name: "boxes",
        summary: "Searches the few values that a low cap on the objective leaves to wide integers",
    },
    Switch {
        name: "parametric",
        summary: "Guesses a ratio, such as an average, and searches the linear model that each guess leaves",
    },
    Switch {
        name: "conditioning",
        summary: "Presolves and searches anew for each value of one integer that much depends on",
    },
    Switch {
        name: "lp-propagation",
        summary: "Gives turns to lcg with the certified linear relaxation as a propagator",
    },
    Switch {
        name: "precedences",
        summary: "Gives turns to lcg with literals only for the order of tasks, and none for their times",
    },
    Switch { name: "lns", summary: "Has lcg search large neighbourhoods of the best solution" },
    Switch {
        name: "local-search",
        summary: "Finds solutions by constraint-weighting local search",
    },
    Switch {
        name: "pin-factors",
        summary: "First asks a named solver for a solution with a factor of each product pinned",
    },
    Switch {
        name: "lp-advice",
        summary: "First asks a named solver for a solution near the relaxation's optimal face",
    },
];

/// Names from earlier releases, each with the name that its piece has today. They are accepted but
/// not shown. So is one whose piece is gone, which switches nothing off.
pub const FORMER_NAMES: &[(&str, Option<&str>)] = &[
    ("tabulate", None),
    ("halving", Some("bisection")),
    ("relax", Some("linear-max")),
    ("converses", Some("half-reify")),
    ("colours", Some("value-symmetry")),
    ("dual", Some("dual-fixing")),
    ("columns", Some("parallel-columns")),
    ("dive", Some("restarting-dfs")),
    ("sweep", None),
    ("branches", None),
    ("matching", Some("assignment")),
    ("frontier", Some("dp")),
    ("relaxation", Some("mip")),
    ("repair", Some("local-search")),
];

/// The passes in their order, and then the search's pieces. The first pass is always on.
pub fn switches() -> impl Iterator<Item = Switch> {
    let passes = PASSES[1..].iter().map(|pass| Switch { name: pass.name, summary: pass.summary });
    passes.chain(SEARCH.iter().copied())
}

/// The pieces that are switched off: a bit for each of [`switches`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Without(u64);

const _: () =
    assert!(PASSES.len() + SEARCH.len() <= u64::BITS as usize, "`Without` needs more bits");

impl Without {
    /// Switches off the pieces with these names, of today or former.
    pub fn named<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut bits = 0;
        for name in names {
            let former = FORMER_NAMES.iter().find(|(former, _)| *former == name);
            let today = former.map_or(Some(name), |&(_, today)| today);
            if let Some(place) = switches().position(|switch| Some(switch.name) == today) {
                bits |= 1 << place;
            }
        }
        Self(bits)
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        let off = switches().enumerate().filter(move |(place, _)| self.0 >> place & 1 == 1);
        off.map(|(_, switch)| switch.name)
    }

    pub fn has(self, name: &str) -> bool {
        debug_assert!(switches().any(|switch| switch.name == name), "{name} has no switch");
        self != Self::default() && self.names().any(|off| off == name)
    }
}
