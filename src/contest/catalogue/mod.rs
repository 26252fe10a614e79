//! The catalogue. Each module states one problem and names no solver.

mod beaming_with_joy;
mod broken_clock;
mod bullseye;
mod charging_chaos;
mod close_match;
mod dancing;
mod decimal;
mod expogo;
mod football_team;
mod freecell_statistics;
mod getting_the_digits;
mod good_news;
mod kiddie_pool;
mod manage_your_energy;
mod matching;
mod milkshakes;
mod mine_layer;
mod no_cheating;
mod pancake_flipper;
mod star_wars;
mod stock_charts;
#[cfg(test)]
mod tests;
mod tidy_numbers;
mod triangle_areas;
mod world_cup;

use crate::contest::problem::Entry;

/// Lists each problem: its type, and its folder in `encodings`. The paper's four run on Z3 by default.
macro_rules! catalogue {
    ($($problem:ty: $folder:literal $(.$default:ident())?,)*) => {
        pub fn catalogue() -> Vec<Entry> {
            vec![$(Entry::of::<$problem>().with_example(
                include_str!(concat!("../../../encodings/", $folder, "/example.in")),
            )$(.$default())?),*]
        }
    };
}

catalogue! {
    triangle_areas::TriangleAreas: "triangle-areas".on_z3(),
    dancing::Dancing: "dancing".on_z3(),
    star_wars::StarWars: "star-wars".on_z3(),
    mine_layer::MineLayer: "mine-layer".on_z3(),
    milkshakes::Milkshakes: "milkshakes",
    football_team::FootballTeam: "football-team",
    freecell_statistics::FreecellStatistics: "freecell-statistics",
    charging_chaos::ChargingChaos: "charging-chaos",
    kiddie_pool::KiddiePool: "kiddie-pool",
    getting_the_digits::GettingTheDigits: "getting-the-digits",
    close_match::CloseMatch: "close-match",
    tidy_numbers::TidyNumbers: "tidy-numbers",
    beaming_with_joy::BeamingWithJoy: "beaming-with-joy",
    broken_clock::BrokenClock: "broken-clock",
    world_cup::WorldCup: "world-cup",
    no_cheating::NoCheating: "no-cheating",
    manage_your_energy::ManageYourEnergy: "manage-your-energy",
    expogo::Expogo: "expogo",
    bullseye::Bullseye: "bullseye",
    pancake_flipper::PancakeFlipper: "pancake-flipper",
    stock_charts::StockCharts: "stock-charts",
    good_news::GoodNews: "good-news",
}

/// What every problem's module uses.
mod prelude {
    pub use itertools::{Itertools, iproduct};

    pub(crate) use crate::contest::problem::{Ink, Picture};
    pub use crate::*;

    /// One of a problem's rules, for `verify`.
    pub fn rule(holds: bool, fault: impl std::fmt::Display) -> Result<(), String> {
        if holds { Ok(()) } else { Err(fault.to_string()) }
    }
}
