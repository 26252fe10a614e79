//! Manage your Energy: spend a store that refills on the activities that gain most.

use super::prelude::*;

pub struct ManageYourEnergy {
    capacity: i128,
    regained: i128,
    values: Vec<i128>,
}

const MAX_NUMBER: i128 = 1_000_000_000;

impl ManageYourEnergy {
    fn direct(&self, m: &mut Model) -> Decoder<'_, Vec<i128>> {
        let [held, spent] =
            ["held", "spent"].map(|name| m.ints(name, self.values.len(), 0..=self.capacity));
        m.require(held[0].eq(self.capacity));
        m.require(all(spent.iter().zip(&held).map(|(spent, held)| spent.le(held))));
        for ((before, after), spent) in held.iter().tuple_windows().zip(&spent) {
            m.require(after.eq((before - spent + self.regained).min(self.capacity)));
        }
        m.maximize(sum(self.values.iter().zip(&spent).map(|(&value, &spent)| value * spent)));
        Box::new(move |v| v.ints(&spent))
    }

    /// Spend all that can be regained before the next activity of a higher value.
    fn reference(&self) -> Option<Vec<i128>> {
        let (mut kept, mut waiting) = (vec![0; self.values.len()], Vec::new());
        for (next, &value) in self.values.iter().enumerate() {
            while let Some(i) = waiting.pop_if(|i: &mut usize| self.values[*i] < value) {
                kept[i] = (self.capacity - (next - i) as i128 * self.regained).max(0);
            }
            waiting.push(next);
        }
        let spend = |held: &mut i128, kept: i128| {
            let spent = (*held - kept).max(0);
            *held = self.after(*held, spent);
            Some(spent)
        };
        Some(kept.into_iter().scan(self.capacity, spend).collect())
    }

    fn after(&self, held: i128, spent: i128) -> i128 {
        self.capacity.min(held - spent + self.regained)
    }

    /// What is held before each activity, and what is spent on it.
    fn course(&self, spent: &[i128]) -> impl Iterator<Item = (i128, i128)> {
        spent.iter().scan(self.capacity, |held, &spent| {
            Some((std::mem::replace(held, self.after(*held, spent)), spent))
        })
    }

    fn generate(dice: &mut Dice) -> String {
        let most = dice.limit(10, 10_000_000);
        let (count, capacity) = (dice.count(1, 8, 10_000), dice.int(1..=most));
        let most_regained = dice.pick(&[capacity / 10, capacity, most]);
        let regained = dice.int(1..=most_regained);
        let values = (0..count).map(|_| dice.int(1..=most)).join(" ");
        format!("{capacity} {regained} {count}\n{values}")
    }
}

impl Problem for ManageYourEnergy {
    const NAME: &str = "manage-your-energy";
    const ABOUT: &str = "Manage your Energy (2013 Round 1A): the most gain from a refilling store";
    const MODELS: &[Formulation<Self>] =
        &[Formulation::new("direct", "what is held and what is spent at each step", Self::direct)];
    const IMPOSSIBLE: Option<&str> = None;
    const REFERENCE: Option<fn(&Self) -> Option<Vec<i128>>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    /// The energy spent on each activity.
    type Solution = Vec<i128>;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let capacity = input.int("the most energy E", 1..=MAX_NUMBER)?;
        let regained = input.int("the energy regained R", 1..=MAX_NUMBER)?;
        let count = input.int("the number of activities N", 1..=1_000_000)?;
        let values =
            input.line().repeat(count, |input| input.int("an activity's value", 1..=MAX_NUMBER))?;
        Ok(Self { capacity, regained, values })
    }

    fn verify(&self, spent: &Vec<i128>) -> Result<(), String> {
        rule(spent.iter().all(|&spent| spent >= 0), "an amount is negative")?;
        rule(self.course(spent).all(|(held, spent)| spent <= held), "more is spent than is held")
    }

    fn answer(&self, spent: &Vec<i128>) -> String {
        self.values.iter().zip(spent).map(|(value, spent)| value * spent).sum::<i128>().to_string()
    }

    fn show(&self, spent: &Vec<i128>) -> String {
        (self.course(spent).zip(&self.values).zip(1..))
            .map(|(((held, spent), value), i)| {
                format!("activity {i}, of value {value}: spend {spent} of {held}")
            })
            .join("\n")
    }

    fn draw(&self, spent: &Vec<i128>, picture: &mut Picture) {
        let unit = spent.len() as f64 / 2.0 / self.capacity as f64;
        for ((held, spent), i) in self.course(spent).zip(0..) {
            let (left, right) = (f64::from(i), f64::from(i) + 0.9);
            for (amount, ink) in [(held, Ink::Faint), (spent, Ink::Colour(0))] {
                let top = amount as f64 * unit;
                picture.area(&[(left, 0.0), (right, 0.0), (right, top), (left, top)], ink);
            }
        }
    }
}
