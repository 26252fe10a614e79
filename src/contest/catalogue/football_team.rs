//! Football Team: the fewest shirt colours that keep neighbours apart.

use std::collections::{BTreeSet, BinaryHeap, HashMap, HashSet};

use super::prelude::*;

pub struct FootballTeam {
    /// Their x and y, from right to left.
    players: Vec<(i128, i128)>,
    /// A player and a neighbour to the right, who must differ.
    pairs: Vec<(usize, usize)>,
}

/// From the right, each player meets at most three who are already dressed.
const ENOUGH: usize = 4;

impl FootballTeam {
    fn flags(&self, m: &mut Model) -> Decoder<'_, Vec<usize>> {
        let used = m.bools("used", ENOUGH);
        let wears = m.bool_grid("wears", self.players.len(), ENOUGH);
        for shirt in &wears {
            m.require(any(shirt) & all((0..ENOUGH).map(|c| shirt[c].implies(used[c]))));
        }
        for (&(p, q), c) in iproduct!(&self.pairs, 0..ENOUGH) {
            m.require(!(wears[p][c] & wears[q][c]));
        }
        m.require(all((1..ENOUGH).map(|c| used[c].implies(used[c - 1]))));
        m.minimize(sum(&used));
        Box::new(move |v| {
            wears.iter().filter_map(|shirt| shirt.iter().position(|flag| v.holds(flag))).collect()
        })
    }

    fn direct(&self, m: &mut Model) -> Decoder<'_, Vec<usize>> {
        let count = m.int("colours", 1..=4);
        let colours = m.ints("colour", self.players.len(), 0..4);
        m.require(all(colours.iter().map(|colour| colour.lt(count))));
        m.require(all(self.pairs.iter().map(|&(p, q)| colours[p].ne(colours[q]))));
        m.minimize(count);
        Box::new(move |v| colours.iter().map(|colour| v.int(colour) as usize).collect())
    }

    /// Every inner face of the graph is a triangle, so dressing the most constrained player first
    /// finds up to three colours if they suffice. Otherwise four do, from right to left.
    fn reference(&self) -> Option<Vec<usize>> {
        let neighbours = self.pairs.iter().flat_map(|&(p, q)| [(p, q), (q, p)]).into_group_map();
        let dress = |constrained_first: bool| {
            let mut colours = vec![None; self.players.len()];
            let mut taken = vec![BTreeSet::new(); self.players.len()];
            let mut waiting: BinaryHeap<_> =
                (0..self.players.len()).map(|p| (0, std::cmp::Reverse(p))).collect();
            while let Some((_, std::cmp::Reverse(p))) = waiting.pop() {
                if colours[p].is_none() {
                    colours[p] = (0..).find(|colour| !taken[p].contains(colour));
                    for &q in neighbours.get(&p).into_iter().flatten() {
                        taken[q].extend(colours[p]);
                        waiting.extend(
                            constrained_first.then_some((taken[q].len(), std::cmp::Reverse(q))),
                        );
                    }
                }
            }
            colours.into_iter().flatten().collect_vec()
        };
        [dress(true), dress(false)].into_iter().min_by_key(|colours| colours.iter().max().copied())
    }

    fn generate(dice: &mut Dice) -> String {
        let (count, rows) = (dice.count(1, 12, 1000), dice.int(1..=dice.limit(4, 30)));
        format!(
            "{count}\n{}",
            (1..=count).map(|x| format!("{x} {}", dice.uniform(1..=rows))).join("\n")
        )
    }
}

impl Problem for FootballTeam {
    const NAME: &str = "football-team";
    const ABOUT: &str = "Football Team (2009 Round 3): the fewest colours for a team photo";
    const MODELS: &[Formulation<Self>] = &[
        Formulation::new("direct", "an integer colour for each player", Self::direct),
        Formulation::new("flags", "a Boolean for each player and colour", Self::flags)
            .with_insight(),
    ];
    const IMPOSSIBLE: Option<&str> = None;
    const REFERENCE: Option<fn(&Self) -> Option<Vec<usize>>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    type Solution = Vec<usize>;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let count = input.int("the number of players N", 1..=100_000)?;
        let mut seen = HashSet::new();
        let mut players = input.repeat(count, |input| {
            match input.line().int("a player's x", 1..=1_000_000_000)? {
                x if seen.insert(x) => Ok((x, input.int("a player's y", 1..=1_000_000_000)?)),
                _ => Err(input.reject("an x that no other player has")),
            }
        })?;
        players.sort_by_key(|&(x, _)| -x);
        let (mut nearest_in_row, mut pairs) = (HashMap::new(), Vec::new());
        for (player, &(_, y)) in players.iter().enumerate() {
            pairs.extend(
                (y - 1..=y + 1).filter_map(|row| Some((player, *nearest_in_row.get(&row)?))),
            );
            nearest_in_row.insert(y, player);
        }
        Ok(Self { players, pairs })
    }

    fn verify(&self, colours: &Vec<usize>) -> Result<(), String> {
        rule(colours.len() == self.players.len(), "a player has no colour")?;
        rule(
            self.pairs.iter().all(|&(p, q)| colours[p] != colours[q]),
            "two neighbours share a colour",
        )
    }

    fn answer(&self, colours: &Vec<usize>) -> String {
        colours.iter().unique().count().to_string()
    }

    fn show(&self, colours: &Vec<usize>) -> String {
        self.players
            .iter()
            .zip(colours)
            .rev()
            .map(|((x, y), colour)| format!("({x}, {y}) wears colour {}", colour + 1))
            .join("\n")
    }

    fn draw(&self, colours: &Vec<usize>, picture: &mut Picture) {
        // Rows are spread out, since a team is often much wider than it is deep.
        let depth = self.players.iter().map(|player| player.1).max().unwrap_or(1);
        let spread = self.players[0].0 as f64 / depth as f64 / 2.0;
        let at = |p: usize| (self.players[p].0 as f64, self.players[p].1 as f64 * spread);
        self.pairs.iter().for_each(|&(p, q)| picture.line(&[at(p), at(q)], Ink::Faint));
        colours.iter().enumerate().for_each(|(p, &colour)| picture.dot(at(p), Ink::Colour(colour)));
    }
}
