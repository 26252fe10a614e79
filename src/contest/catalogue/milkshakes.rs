//! Milkshakes: please every customer with the fewest malted flavours.

use super::prelude::*;

pub struct Milkshakes {
    flavours: usize,
    /// What each customer likes: flavours, counted from 0, and whether malted.
    customers: Vec<Vec<(usize, bool)>>,
}

const MAX_COUNT: usize = 200_000;

impl Milkshakes {
    fn clauses(&self, m: &mut Model) -> Decoder<'_, Vec<bool>> {
        let malted = m.bools("malted", self.flavours);
        for likes in &self.customers {
            m.require(any(likes.iter().map(|&(flavour, way)| malted[flavour].iff(way))));
        }
        m.minimize(sum(&malted));
        Box::new(move |v| malted.iter().map(|flavour| v.holds(flavour)).collect())
    }

    fn reference(&self) -> Option<Vec<bool>> {
        let plain = |customer: usize| self.customers[customer].iter().filter(|like| !like.1);
        let everyone = 0..self.customers.len();
        let fans =
            everyone.clone().flat_map(|c| plain(c).map(move |like| (like.0, c))).into_group_map();
        let mut plain_left = everyone.map(|c| plain(c).count()).collect_vec();
        let mut unhappy = plain_left.iter().positions(|&left| left == 0).collect_vec();
        let mut malted = vec![false; self.flavours];
        while let Some(customer) = unhappy.pop() {
            let &(flavour, _) = self.customers[customer].iter().find(|like| like.1)?;
            if !std::mem::replace(&mut malted[flavour], true) {
                for &fan in fans.get(&flavour).into_iter().flatten() {
                    plain_left[fan] -= 1;
                    unhappy.extend((plain_left[fan] == 0).then_some(fan));
                }
            }
        }
        Some(malted)
    }

    fn generate(dice: &mut Dice) -> String {
        let (flavours, count) = (dice.count(1, 10, 2000) as i128, dice.count(1, 10, 2000));
        // The contest allows 3000 pairs, and each customer has at least one.
        let mut spare = 3000.max(3 * count / 2) - count;
        // A customer with no malted choice is what makes a case impossible.
        let picky = dice.int(0..=5);
        let mut customer = || {
            let malted = (dice.uniform(1..=10) > picky).then(|| (dice.int(1..=flavours), 1));
            let plain = (0..dice.uniform(i128::from(malted.is_none())..=2))
                .map(|_| (dice.int(1..=flavours), 0));
            let likes = plain
                .chain(malted)
                .unique()
                .take(1 + spare)
                .map(|(flavour, way)| format!(" {flavour} {way}"))
                .collect_vec();
            spare -= likes.len() - 1;
            format!("{}{}", likes.len(), likes.concat())
        };
        format!("{flavours}\n{count}\n{}", (0..count).map(|_| customer()).join("\n"))
    }
}

impl Problem for Milkshakes {
    const NAME: &str = "milkshakes";
    const ABOUT: &str = "Milkshakes (2008 Round 1A): please everyone with the fewest malted";
    const MODELS: &[Formulation<Self>] =
        &[Formulation::new("clauses", "a Horn clause for each customer", Self::clauses)];
    const REFERENCE: Option<fn(&Self) -> Option<Vec<bool>>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);
    const CASES: usize = 5;

    type Solution = Vec<bool>;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let flavours = input.int("the number of flavours N", 1..=MAX_COUNT)?;
        let count = input.line().int("the number of customers M", 1..=MAX_COUNT)?;
        let customer = |input: &mut Reader| {
            let likes = input.line().int("the number of pairs k", 1..=MAX_COUNT)?;
            let mut likes_malted = false;
            input.repeat(likes, |input| {
                let flavour = input.int("a flavour", 1..=flavours)? - 1;
                let malted = input.int("whether it is malted", 0..=1)? == 1;
                match malted && std::mem::replace(&mut likes_malted, true) {
                    true => {
                        Err(input.reject("0, since a customer likes at most one malted flavour"))
                    }
                    false => Ok((flavour, malted)),
                }
            })
        };
        Ok(Self { flavours, customers: input.repeat(count, customer)? })
    }

    fn verify(&self, malted: &Vec<bool>) -> Result<(), String> {
        let pleased =
            |likes: &Vec<(usize, bool)>| likes.iter().any(|&(flavour, way)| malted[flavour] == way);
        rule(self.customers.iter().all(pleased), "a customer gets nothing they like")
    }

    fn answer(&self, malted: &Vec<bool>) -> String {
        malted.iter().map(|&malted| u8::from(malted)).join(" ")
    }

    fn show(&self, malted: &Vec<bool>) -> String {
        let served = self.customers.iter().zip(1..).filter_map(|(likes, i)| {
            let (flavour, way) = likes.iter().find(|&&(flavour, way)| malted[flavour] == way)?;
            Some(format!(
                "customer {i} gets flavour {}, {}",
                flavour + 1,
                if *way { "malted" } else { "plain" }
            ))
        });
        served.format("\n").to_string()
    }
}
