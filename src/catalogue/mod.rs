//! The catalogue. Each module states one problem and names no solver.

mod beaming_with_joy;
mod broken_clock;
mod charging_chaos;
mod close_match;
mod dancing;
mod decimal;
mod football_team;
mod freecell_statistics;
mod getting_the_digits;
mod kiddie_pool;
mod milkshakes;
mod mine_layer;
mod star_wars;
#[cfg(test)]
mod tests;
mod tidy_numbers;
mod triangle_areas;

use crate::options::{Backend::*, Strategy::*};
use crate::problem::Entry;

/// Lists each problem: its type, its folder in `encodings`, and the combinations that `compare`
/// found fastest where they are not the usual choice.
macro_rules! catalogue {
    ($($problem:ty: $folder:literal $favourites:expr,)*) => {
        pub fn catalogue() -> Vec<Entry> {
            vec![$(Entry::of::<$problem>().with(
                include_str!(concat!("../../encodings/", $folder, "/example.in")),
                &$favourites,
            )),*]
        }
    };
}

catalogue! {
    triangle_areas::TriangleAreas: "triangle-areas" [],
    dancing::Dancing: "dancing" [],
    star_wars::StarWars: "star-wars" [("frontier", Lra, Binary), ("paper", Lra, Optimize)],
    mine_layer::MineLayer: "mine-layer" [("differences", Bv, Linear)],
    milkshakes::Milkshakes: "milkshakes" [],
    football_team::FootballTeam: "football-team" [("flags", Bv, Linear)],
    freecell_statistics::FreecellStatistics: "freecell-statistics" [],
    charging_chaos::ChargingChaos: "charging-chaos" [("candidates", Lia, Linear)],
    kiddie_pool::KiddiePool: "kiddie-pool" [],
    getting_the_digits::GettingTheDigits: "getting-the-digits" [],
    close_match::CloseMatch: "close-match" [
        ("blocks", Lia, Linear),
        ("digits", Bv, Binary),
        ("digits", Cnf, Binary),
        ("digits", Asp, Optimize),
    ],
    tidy_numbers::TidyNumbers: "tidy-numbers" [],
    beaming_with_joy::BeamingWithJoy: "beaming-with-joy" [("clauses", Bv, Binary)],
    broken_clock::BrokenClock: "broken-clock" [],
}

/// What every problem's module uses.
mod prelude {
    pub use itertools::{Itertools, iproduct};

    pub(crate) use crate::problem::{Ink, Picture};
    pub use crate::*;

    /// One of a problem's rules, for `verify`.
    pub fn rule(holds: bool, fault: impl std::fmt::Display) -> Result<(), String> {
        if holds { Ok(()) } else { Err(fault.to_string()) }
    }
}
