//! The catalogue. Each module states one problem and names no solver.

mod decimal;

/// Lists each problem: its module, its type, its folder in `encodings`, and the combinations that
/// `compare` found fastest where they are not the usual choice.
macro_rules! catalogue {
    ($($module:ident::$problem:ident in $folder:literal: $favourites:expr,)*) => {
        $(mod $module;)*

        pub fn catalogue() -> Vec<Entry> {
            vec![$(Entry::of::<$module::$problem>().with(
                include_str!(concat!("../../encodings/", $folder, "/example.in")),
                &$favourites,
            )),*]
        }
    };
}

catalogue! {
    triangle_areas::TriangleAreas in "triangle-areas": [],
    dancing::Dancing in "dancing": [],
    star_wars::StarWars in "star-wars": [("frontier", Lra, Binary), ("paper", Lra, Optimize)],
    mine_layer::MineLayer in "mine-layer": [("differences", Bv, Linear)],
    milkshakes::Milkshakes in "milkshakes": [],
    football_team::FootballTeam in "football-team": [("flags", Bv, Linear)],
    freecell_statistics::FreecellStatistics in "freecell-statistics": [],
    charging_chaos::ChargingChaos in "charging-chaos": [("candidates", Lia, Linear)],
    kiddie_pool::KiddiePool in "kiddie-pool": [],
    getting_the_digits::GettingTheDigits in "getting-the-digits": [],
    close_match::CloseMatch in "close-match": [],
    tidy_numbers::TidyNumbers in "tidy-numbers": [],
    beaming_with_joy::BeamingWithJoy in "beaming-with-joy": [],
    broken_clock::BrokenClock in "broken-clock": [],
}

use crate::options::{Backend::*, Strategy::*};
use crate::problem::Entry;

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
