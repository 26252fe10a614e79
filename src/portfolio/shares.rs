//! Each tactic's turn, in percent of a round's base work. The benchmark's families and the MiniZinc
//! Challenge set the proportions.

/// A named solver's advice and its likelier encoding. Z3 cannot resume a bit-vector search, so equal
/// turns would waste most of them.
pub const FAVOURED: u64 = 2000;
/// A search that has no rival: lcg where the relaxation is weak, and depth-first search where products
/// are huge.
pub const LEADING: u64 = 1200;
/// A tactic that seldom applies, and then is far quicker than the rest.
pub const SPECIALIST: u64 = 1000;
/// lcg is the likeliest to settle what a short while has not.
pub const LEARNING: u64 = 600;
/// It applies to few models, and is as likely as lcg to settle those.
pub const EXHAUSTIVE: u64 = 600;
/// Enough to plan its tables in the first round.
pub const BUCKETS: u64 = 300;
/// The tactics that try subproblems. It pays for a first one in the first round.
pub const SUBPROBLEMS: u64 = 200;
/// A second solver of lcg's, for the fewer models whose bound comes from cores or from the relaxation.
pub const CORES: u64 = 200;
pub const RELAXED: u64 = 60;
/// Branch and cut, by how much its relaxation says.
pub const PLAIN_MIP: u64 = 600;
pub const TIGHT_MIP: u64 = 200;
pub const LOOSE_MIP: u64 = 80;
/// Where nothing speaks for a tactic or against it.
pub const EVEN: u64 = 100;
/// It wins early or not at all.
pub const DFS: u64 = 50;
/// With no objective, one lucky descent ends the search.
pub const SATISFYING_DFS: u64 = 200;
/// Most of the time it finds nothing better, and then takes only a quarter of this.
pub const LOCAL_SEARCH: u64 = 120;
/// CaDiCaL beside lcg, on a model that is nearly all clauses.
pub const CLAUSAL_SAT: u64 = 200;
/// CaDiCaL and Z3 beside lcg, where the model does not play to their strengths.
pub const SPARE_SAT: u64 = 30;
pub const SPARE_SMT: u64 = 10;
