//! Good News and Bad News: non-zero values on pairs, so that each friend gives what they get.

use std::collections::HashSet;

use super::prelude::*;

pub struct GoodNews {
    friends: usize,
    /// Who tells whom, counted from 0.
    pairs: Vec<(usize, usize)>,
}

impl GoodNews {
    fn direct(&self, m: &mut Model) -> Decoder<'_, Vec<i128>> {
        let news = (self.pairs.iter())
            .map(|(a, b)| m.int(format_args!("news_{}_{}", a + 1, b + 1), self.values()))
            .collect_vec();
        m.require(all(news.iter().map(|value| value.ne(0))));
        let (mut given, mut got) = (vec![vec![]; self.friends], vec![vec![]; self.friends]);
        for (&(teller, hearer), value) in self.pairs.iter().zip(&news) {
            given[teller].push(value);
            got[hearer].push(value);
        }
        for (given, got) in given.into_iter().zip(got) {
            m.require(sum(given).eq(sum(got)));
        }
        Box::new(move |v| v.ints(&news))
    }

    fn values(&self) -> std::ops::RangeInclusive<i128> {
        let most = (self.friends as i128).pow(2);
        -most..=most
    }

    /// Each pair outside a depth-first forest carries 1 upwards, and the forest brings it back.
    /// A pair of the forest that is left with 0 is a bridge, which nothing can cross.
    fn reference(&self) -> Option<Vec<i128>> {
        let mut links = vec![Vec::new(); self.friends];
        for (pair, &(a, b)) in self.pairs.iter().enumerate() {
            links[a].push((b, pair));
            links[b].push((a, pair));
        }
        let (mut news, mut surplus) = (vec![0; self.pairs.len()], vec![0; self.friends]);
        let mut send = |pair: usize, from: usize, amount: i128| {
            news[pair] = if self.pairs[pair].0 == from { amount } else { -amount };
        };
        let (mut seen, mut forest) = (vec![false; self.friends], Vec::new());
        let mut stack = (0..self.friends).map(|root| (root, None)).collect_vec();
        while let Some((friend, way_in)) = stack.pop() {
            if std::mem::replace(&mut seen[friend], true) {
                continue;
            }
            forest.extend(way_in.map(|way_in| (friend, way_in)));
            for &(other, pair) in &links[friend] {
                if !seen[other] {
                    stack.push((other, Some((friend, pair))));
                } else if way_in != Some((other, pair)) {
                    send(pair, friend, 1);
                    surplus[friend] += 1;
                    surplus[other] -= 1;
                }
            }
        }
        for (friend, (parent, pair)) in forest.into_iter().rev() {
            send(pair, parent, surplus[friend]);
            surplus[parent] += surplus[friend];
        }
        (!news.contains(&0)).then_some(news)
    }

    fn read_news(&self, answer: &mut Reader) -> Result<Vec<i128>, InputError> {
        answer.repeat(self.pairs.len(), |answer| answer.int("a pair's value", self.values()))
    }

    fn generate(dice: &mut Dice) -> String {
        let (friends, most) = (dice.count(2, 6, 1000) as i128, dice.count(2, 10, 2000));
        let stray = dice.pick(&[false, false, true]);
        // Pairs that lie on closed walks leave no bridge, but a stray pair may be one.
        let mut pairs = Vec::new();
        let mut seen = HashSet::new();
        let mut left = most;
        while left > 0 {
            let length = (dice.int(2..=left as i128) as usize).min(left);
            left -= length;
            let walk = (0..length).map(|_| dice.uniform(1..=friends)).collect_vec();
            for (a, b) in walk.into_iter().circular_tuple_windows().filter(|(a, b)| a != b) {
                let ways = dice.pick(&[[(a, b), (b, a)], [(b, a), (a, b)]]);
                pairs.extend(ways.into_iter().find(|&way| seen.insert(way)));
            }
        }
        if stray || pairs.is_empty() {
            pairs.pop();
            pairs.extend(Some((1, friends)).filter(|last| !pairs.contains(last)));
        }
        let lines = pairs.iter().map(|(a, b)| format!("{a} {b}"));
        format!("{friends} {}\n{}", pairs.len(), lines.format("\n"))
    }
}

impl Problem for GoodNews {
    const NAME: &str = "good-news";
    const ABOUT: &str = "Good News and Bad News (2017 Round 3): a flow that is nowhere zero";
    const MODELS: &[Formulation<Self>] = &[Formulation::new(
        "direct",
        "an integer for each pair, an equation for each friend",
        Self::direct,
    )];
    const JUDGE: Judge<Self> = Judge::Any(Self::read_news);
    const REFERENCE: Option<fn(&Self) -> Option<Vec<i128>>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    /// Each pair's value.
    type Solution = Vec<i128>;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let friends = input.int("the number of friends F", 2..=100_000)?;
        let count = input.int("the number of pairs P", 1..=200_000)?;
        let mut seen = HashSet::new();
        let pairs = input.repeat(count, |input| {
            let a = input.line().int("the friend A who tells", 1..=friends)?;
            match input.int("the friend B who hears", 1..=friends)? {
                b if b == a => Err(input.reject("a friend B other than A")),
                b if !seen.insert((a, b)) => Err(input.reject("a pair unlike the others")),
                b => Ok((a - 1, b - 1)),
            }
        })?;
        Ok(Self { friends, pairs })
    }

    fn verify(&self, news: &Vec<i128>) -> Result<(), String> {
        rule(!news.contains(&0), "a value is 0")?;
        rule(news.iter().all(|value| self.values().contains(value)), "a value is beyond F²")?;
        let mut surplus = vec![0; self.friends];
        for (&(teller, hearer), value) in self.pairs.iter().zip(news) {
            surplus[teller] += value;
            surplus[hearer] -= value;
        }
        rule(surplus.iter().all(|&left| left == 0), "a friend does not give the sum that they get")
    }

    fn answer(&self, news: &Vec<i128>) -> String {
        news.iter().join(" ")
    }

    fn show(&self, news: &Vec<i128>) -> String {
        (self.pairs.iter().zip(news))
            .map(|((a, b), value)| {
                format!("friend {} gives friend {} the value {value}", a + 1, b + 1)
            })
            .join("\n")
    }
}
