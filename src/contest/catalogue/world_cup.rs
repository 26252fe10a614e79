//! World Cup 2010: the cheapest tickets with which no team is missed too often.

use super::prelude::*;

pub struct WorldCup {
    /// How many of each team's matches may be missed.
    may_miss: Vec<usize>,
    prices: ByMatch<i128>,
}

/// Something for each match, round by round; the final is last.
type ByMatch<T> = Vec<Vec<T>>;

/// The entries for the matches that `team` plays if it keeps winning.
fn road_of<T: Copy>(team: usize, matches: &ByMatch<T>) -> impl Iterator<Item = T> {
    matches.iter().zip(1..).map(move |(round, depth)| round[team >> depth])
}

impl WorldCup {
    fn direct(&self, m: &mut Model) -> Decoder<'_, ByMatch<bool>> {
        let tickets = (self.prices.iter().enumerate())
            .map(|(r, round)| m.bools(format_args!("ticket_{r}"), round.len()))
            .collect_vec();
        for (team, may_miss) in self.may_miss.iter().enumerate() {
            m.require(sum(road_of(team, &tickets).map(|ticket| !ticket)).le(may_miss));
        }
        let priced = self.prices.iter().flatten().zip(tickets.iter().flatten());
        m.minimize(sum(priced.map(|(&price, &ticket)| price * ticket)));
        Box::new(move |v| {
            tickets.iter().map(|round| round.iter().map(|t| v.holds(t)).collect()).collect()
        })
    }

    /// From the teams up, the least cost of a subtree for each number of matches missed above it.
    fn reference(&self) -> Option<ByMatch<bool>> {
        const NEVER: i128 = i128::MAX / 4;
        let rounds = self.prices.len();
        let team = |&most: &usize| {
            (0..=rounds).map(|missed| if missed <= most { 0 } else { NEVER }).collect_vec()
        };
        let mut costs = self.may_miss.iter().map(team).collect_vec();
        let mut worth_buying: ByMatch<Vec<bool>> = Vec::new();
        for prices in &self.prices {
            let decide = |((left, right), price): ((&Vec<i128>, &Vec<i128>), &i128)| {
                let below = left.iter().zip(right).map(|(a, b)| NEVER.min(a + b));
                (below.tuple_windows())
                    .map(|(seen, missed)| (missed.min(seen + price), seen + price < missed))
                    .unzip()
            };
            let (cheapest, buy) = costs.iter().tuples().zip(prices).map(decide).unzip();
            costs = cheapest;
            worth_buying.push(buy);
        }
        let (mut tickets, mut missed_above) = (Vec::new(), vec![0]);
        for round in worth_buying.iter().rev() {
            let bought = round.iter().zip(&missed_above).map(|(buy, &k)| buy[k]).collect_vec();
            let below = |(k, &bought): (&usize, &bool)| [k + usize::from(!bought); 2];
            missed_above = missed_above.iter().zip(&bought).flat_map(below).collect();
            tickets.insert(0, bought);
        }
        Some(tickets)
    }

    fn generate(dice: &mut Dice) -> String {
        let rounds = dice.count(2, 16, 1024).ilog2();
        let dearest = dice.pick(&[1, 10, 100_000, 100_000]);
        let fewest = dice.int(0..=rounds.into());
        let mut line = |depth: u32, lo: i128, hi: i128| {
            (0..1 << (rounds - depth)).map(|_| dice.uniform(lo..=hi)).join(" ")
        };
        let may_miss = line(0, fewest, rounds.into());
        let prices = (1..=rounds).map(|depth| line(depth, 0, dearest)).join("\n");
        format!("{rounds}\n{may_miss}\n{prices}")
    }
}

impl Problem for WorldCup {
    const NAME: &str = "world-cup";
    const ABOUT: &str = "World Cup 2010 (2010 Round 2): the cheapest tickets for a knockout";
    const MODELS: &[Formulation<Self>] = &[Formulation::new(
        "direct",
        "a Boolean for each match, a sum for each team",
        Self::direct,
    )];
    const IMPOSSIBLE: Option<&str> = None;
    const REFERENCE: Option<fn(&Self) -> Option<ByMatch<bool>>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);
    const CASES: usize = 50;

    /// Whether each match's ticket is bought.
    type Solution = ByMatch<bool>;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let rounds: usize = input.int("the number of rounds P", 1..=17)?;
        let may_miss = input.line().repeat(1 << rounds, |input| {
            input.int("how many of a team's matches may be missed", 0..=rounds)
        })?;
        let price = |input: &mut Reader| input.int("a ticket's price", 0..=1_000_000_000);
        let prices = (0..rounds).rev().map(|left| input.line().repeat(1 << left, price));
        Ok(Self { may_miss, prices: prices.try_collect()? })
    }

    fn verify(&self, tickets: &ByMatch<bool>) -> Result<(), String> {
        let missed = |team| road_of(team, tickets).filter(|bought| !bought).count();
        rule(
            self.may_miss.iter().enumerate().all(|(team, &most)| missed(team) <= most),
            "too many of a team's matches can be missed",
        )
    }

    fn answer(&self, tickets: &ByMatch<bool>) -> String {
        let priced = self.prices.iter().flatten().zip(tickets.iter().flatten());
        priced.filter(|ticket| *ticket.1).map(|ticket| ticket.0).sum::<i128>().to_string()
    }

    fn show(&self, tickets: &ByMatch<bool>) -> String {
        let line = |(round, number): (&Vec<bool>, usize)| {
            let matches = round.iter().positions(|&bought| bought).map(|i| i + 1).join(", ");
            match matches.is_empty() {
                true => format!("round {number}: no tickets"),
                false => format!("round {number}: tickets for match {matches}"),
            }
        };
        tickets.iter().zip(1..).map(line).join("\n")
    }

    fn draw(&self, tickets: &ByMatch<bool>, picture: &mut Picture) {
        let rise = self.may_miss.len() as f64 / tickets.len() as f64 / 2.0;
        let at =
            |depth: usize, i: usize| ((i as f64 + 0.5) * (1 << depth) as f64, depth as f64 * rise);
        for (round, depth) in tickets.iter().zip(1..) {
            for (i, &bought) in round.iter().enumerate() {
                let fork = [at(depth - 1, 2 * i), at(depth, i), at(depth - 1, 2 * i + 1)];
                picture.line(&fork, Ink::Faint);
                picture.dot(at(depth, i), if bought { Ink::Colour(0) } else { Ink::Faint });
            }
        }
    }
}
