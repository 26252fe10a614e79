//! For each rule of each `verify`, a solution that breaks it. Deleting the rule fails the test.

use itertools::Itertools;

use crate::contest::catalogue::*;
use crate::{Problem, Rational, Reader};

/// Requires each solution to be rejected with a fault that holds its text.
fn rejects<P: Problem>(case: &str, spoilt: Vec<(P::Solution, &str)>) -> &'static str {
    let case = P::parse(&mut Reader::new(case)).unwrap();
    for (solution, fault) in spoilt {
        let verdict = case.verify(&solution);
        assert!(
            verdict.as_ref().is_err_and(|found| found.contains(fault)),
            "{}: wanted `{fault}`, but got {verdict:?}",
            P::NAME
        );
    }
    P::NAME
}

fn bits(text: &str) -> Vec<bool> {
    text.chars().map(|bit| bit == '1').collect()
}

fn the_papers_four() -> [&'static str; 4] {
    let layout = |rows: [&str; 3], in_middle_row| mine_layer::Layout {
        mines: rows.map(bits).into(),
        in_middle_row,
    };
    let cruiser = star_wars::Cruiser { at: [1, 0, 0].map(Rational::from), power: 2.into() };
    [
        rejects::<triangle_areas::TriangleAreas>(
            "2 2 3",
            vec![
                ([(0, 0), (3, 0), (0, 1)], "off the grid"),
                ([(0, 0), (1, 0), (0, 3)], "off the grid"),
                ([(0, 0), (2, 0), (0, 2)], "the area is 4/2"),
            ],
        ),
        rejects::<dancing::Dancing>(
            "3 1 5 0 15 30",
            vec![
                (vec![[-1, 0, 1], [5, 5, 5], [10, 10, 10]], "out of range"),
                (vec![[0, 0, 0], [5, 5, 5], [9, 10, 11]], "out of range"),
                (vec![[0, 0, 0], [3, 5, 7], [10, 10, 10]], "too far apart"),
                (vec![[0, 0, 0], [1, 11, 3], [10, 10, 10]], "too far apart"),
                (vec![[0, 0, 0], [4, 6, 6], [10, 10, 10]], "do not add up"),
                (vec![[0, 0, 0], [5, 5, 5], [10, 10, 10]], "0 surprises"),
            ],
        ),
        rejects::<star_wars::StarWars>("2\n0 0 0 1\n4 0 0 1", vec![(cruiser, "out of reach")]),
        rejects::<mine_layer::MineLayer>(
            "3 3\n1 1 1\n1 1 1\n1 1 1",
            vec![
                (layout(["000", "100", "000"], 1), "do not give the clues"),
                (layout(["000", "010", "000"], 2), "holds 1 mines"),
            ],
        ),
    ]
}

fn ten_more() -> [&'static str; 10] {
    let times = |times: [i128; 3]| times.map(Rational::from).to_vec();
    let grid = |rows: &str| rows.split(' ').map(|row| row.chars().collect()).collect();
    let scores = |a: &str, b: &str| [a.to_string(), b.to_string()];
    [
        rejects::<milkshakes::Milkshakes>("2\n2\n1 1 1\n1 2 0", vec![(bits("11"), "gets nothing")]),
        rejects::<football_team::FootballTeam>(
            "3\n1 5\n2 1\n3 2",
            vec![(vec![0, 1], "has no colour"), (vec![0, 0, 1], "share a colour")],
        ),
        rejects::<freecell_statistics::FreecellStatistics>(
            "4 50 25",
            vec![
                ([0, 0, 1, 4], "too few or too many"),
                ([3, 6, 3, 12], "too few or too many"),
                ([1, 3, 2, 8], "today's percentage"),
                ([1, 2, 1, 5], "overall percentage"),
                ([2, 4, 1, 4], "not among all games"),
            ],
        ),
        rejects::<charging_chaos::ChargingChaos>(
            "2 2\n00 01\n10 11",
            vec![(1_u8.into(), "not the devices")],
        ),
        rejects::<kiddie_pool::KiddiePool>(
            "3 4 20\n1 10\n1 20\n1 30",
            vec![
                (times([3, -2, 3]), "backwards"),
                (times([0, 1, 2]), "volume is off"),
                (times([1, 3, 0]), "temperature is off"),
            ],
        ),
        rejects::<getting_the_digits::GettingTheDigits>(
            "OWT",
            vec![([0, 1, 0, 0, 0, 0, 0, 0, 0, 0], "exactly the letters")],
        ),
        rejects::<close_match::CloseMatch>(
            "1? ?2",
            [("1", "02"), ("20", "22"), ("1?", "12"), ("13", "13")]
                .map(|(a, b)| (scores(a, b), "does not fit"))
                .into(),
        ),
        rejects::<tidy_numbers::TidyNumbers>(
            "132",
            vec![("131".into(), "falls"), ("133".into(), "above N"), ("1111".into(), "above N")],
        ),
        rejects::<beaming_with_joy::BeamingWithJoy>(
            "2 3\n-.#\n-#.",
            vec![
                (grid("-.# -##"), "has changed"),
                (grid("-.# |#."), "hits a shooter"),
                (grid("-.# -#."), "stays dark"),
            ],
        ),
        rejects::<broken_clock::BrokenClock>(
            "0 0 0",
            vec![(43_200_000_000_000, "before noon"), (1, "no turn of the face")],
        ),
    ]
}

fn eight_plain_ones() -> [&'static str; 8] {
    [
        rejects::<world_cup::WorldCup>(
            "2\n2 2 2 1\n5 5\n5",
            vec![(vec![bits("10"), bits("0")], "can be missed")],
        ),
        rejects::<no_cheating::NoCheating>(
            "2 2\n..\n..",
            ["1100", "1001", "0110"].map(|taken| (bits(taken), "can copy")).into(),
        ),
        rejects::<manage_your_energy::ManageYourEnergy>(
            "5 2 2\n1 1",
            vec![(vec![-1, 5], "negative"), (vec![5, 3], "is held"), (vec![0, 6], "is held")],
        ),
        rejects::<expogo::Expogo>("1 2", vec![(vec![('N', (0, 1)), ('E', (1, 0))], "misses")]),
        rejects::<bullseye::Bullseye>("1 9", vec![(0, "no ring"), (2, "runs out")]),
        rejects::<pancake_flipper::PancakeFlipper>("-+- 2", vec![(bits("10"), "face down")]),
        rejects::<stock_charts::StockCharts>("2 2\n1 3\n2 3", vec![(vec![1, 1], "meet")]),
        rejects::<good_news::GoodNews>(
            "2 2\n1 2\n2 1",
            vec![(vec![0, 0], "is 0"), (vec![5, 5], "beyond"), (vec![1, 2], "does not give")],
        ),
    ]
}

#[test]
fn every_rule_of_every_problem_rejects_a_solution_that_breaks_it() {
    let tested = [&the_papers_four()[..], &ten_more(), &eight_plain_ones()].concat();
    assert_eq!(tested, catalogue().iter().map(|entry| entry.name).collect_vec());
}
