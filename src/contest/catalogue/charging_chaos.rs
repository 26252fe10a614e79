//! Charging Chaos: the fewest switches to flip so that the outlets match the devices.

use std::collections::{BTreeSet, HashMap, HashSet};

use itertools::chain;
use num::BigUint;

use super::prelude::*;

pub struct ChargingChaos {
    switches: usize,
    outlets: Vec<BigUint>,
    devices: Vec<BigUint>,
}

const MAX_OUTLETS: usize = 2000;
/// The bits in a number that every back end takes.
const WORD: usize = 20;

/// The mask that was [split](ChargingChaos::split) into `numbers`.
fn joined(numbers: Vec<i128>, width: usize) -> BigUint {
    numbers.iter().rfold(BigUint::ZERO, |mask, number| (mask << width) + number.unsigned_abs())
}

impl ChargingChaos {
    fn direct(&self, m: &mut Model) -> Decoder<'_, BigUint> {
        let flipped = m.bools("flipped", self.switches);
        for outlet in &self.outlets {
            m.require(table(&flipped, self.masks_for(outlet).map(|mask| self.split(mask, 1))));
        }
        m.minimize(sum(&flipped));
        Box::new(move |v| joined(v.ints(&flipped), 1))
    }

    fn candidates(&self, m: &mut Model) -> Decoder<'_, BigUint> {
        let words = m.ints("word", self.switches.div_ceil(WORD), 0..1 << WORD.min(self.switches));
        for outlet in &self.outlets {
            m.require(table(&words, self.masks_for(outlet).map(|mask| self.split(mask, WORD))));
        }
        let ones = m.int_in("ones", 0..=self.switches);
        let weighed = |mask: BigUint| chain([mask.count_ones()], self.split(mask, WORD));
        m.require(table(chain([&ones], &words), self.masks_for(&self.outlets[0]).map(weighed)));
        m.minimize(ones);
        Box::new(move |v| joined(v.ints(&words), WORD))
    }

    fn numbered(&self, m: &mut Model) -> Decoder<'_, BigUint> {
        let candidates = self.masks_for(&self.outlets[0]).collect_vec();
        let chosen = m.int_in("mask", 0..candidates.len());
        let mut numbers = HashMap::new();
        let mut number = |mask| {
            let next = numbers.len();
            *numbers.entry(mask).or_insert(next)
        };
        for outlet in &self.outlets {
            m.require(chosen.is_in(self.masks_for(outlet).map(&mut number)));
        }
        m.minimize(element(candidates.iter().map(BigUint::count_ones), chosen));
        Box::new(move |v| candidates[v.int(chosen) as usize].clone())
    }

    /// The masks that turn `outlet` into each device.
    fn masks_for(&self, outlet: &BigUint) -> impl Iterator<Item = BigUint> {
        self.devices.iter().map(move |device| device ^ outlet)
    }

    /// A mask as numbers of `width` bits, the last switches first.
    fn split(&self, mask: BigUint, width: usize) -> impl Iterator<Item = u64> {
        let bits = move |low: usize| (low..low + width).rev();
        (0..self.switches).step_by(width).map(move |low| {
            bits(low).fold(0, |number, bit| 2 * number + u64::from(mask.bit(bit as u64)))
        })
    }

    fn reference(&self) -> Option<BigUint> {
        let devices: HashSet<_> = self.devices.iter().collect();
        self.masks_for(&self.outlets[0])
            .filter(|mask| self.outlets.iter().all(|outlet| devices.contains(&(mask ^ outlet))))
            .min_by_key(BigUint::count_ones)
    }

    fn generate(dice: &mut Dice) -> String {
        let count = dice.count(1, 6, 150).min(MAX_OUTLETS);
        let length = dice.int(2..=dice.limit(6, 40)) as usize;
        let all_ones = (1 << length) - 1;
        let (mask, stray) =
            (dice.uniform(0..=all_ones), dice.pick(&[0, 0, 1]) * dice.uniform(0..=all_ones));
        // Outlets that fill a small cube fit many masks.
        let widest = dice.pick(&[all_ones, all_ones.min(count as i128 / 2)]);
        let outlets = (0..count).map(|_| dice.uniform(0..=widest)).unique().collect_vec();
        let mut devices: BTreeSet<i128> = outlets.iter().map(|outlet| outlet ^ mask).collect();
        if devices.insert(outlets[0] ^ mask ^ stray) {
            devices.remove(&(outlets[0] ^ mask));
        }
        let line = |flows: &[i128]| flows.iter().map(|flow| format!("{flow:0length$b}")).join(" ");
        format!(
            "{} {length}\n{}\n{}",
            outlets.len(),
            line(&outlets),
            line(&Vec::from_iter(devices))
        )
    }
}

impl Problem for ChargingChaos {
    const NAME: &str = "charging-chaos";
    const ABOUT: &str = "Charging Chaos (2014 Round 1A): the lightest XOR mask between two sets";
    const MODELS: &[Formulation<Self>] = &[
        Formulation::new(
            "direct",
            "a Boolean for each switch, a table for each outlet",
            Self::direct,
        )
        .with_literals(|case| case.outlets.len().pow(2) * case.switches),
        Formulation::new(
            "candidates",
            "the mask in whole words, weighed by the first outlet's table",
            Self::candidates,
        )
        .with_insight()
        .with_literals(|case| case.outlets.len().pow(2) * case.switches.div_ceil(WORD)),
        Formulation::new(
            "numbered",
            "masks known by number, a set for each outlet",
            Self::numbered,
        )
        .with_insight(),
    ];
    const IMPOSSIBLE: Option<&str> = Some("NOT POSSIBLE");
    const REFERENCE: Option<fn(&Self) -> Option<BigUint>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    type Solution = BigUint;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let count = input.int("the number of outlets N", 1..=MAX_OUTLETS)?;
        let switches = input.int("the number of switches L", 1..=1000)?;
        let mut flows = |what: &str| {
            let mut seen = HashSet::new();
            input.line().repeat(count, |input| {
                match input.word(what, "01", switches..=switches)? {
                    word if seen.insert(word) => {
                        Ok(BigUint::parse_bytes(word.as_bytes(), 2).unwrap_or_default())
                    }
                    _ => Err(input.reject(format_args!("{what} unlike the others"))),
                }
            })
        };
        Ok(Self { switches, outlets: flows("an outlet")?, devices: flows("a device")? })
    }

    fn verify(&self, mask: &BigUint) -> Result<(), String> {
        let flipped = self.outlets.iter().map(|outlet| outlet ^ mask).sorted_unstable();
        rule(
            flipped.eq(self.devices.iter().cloned().sorted_unstable()),
            "the flipped outlets are not the devices",
        )
    }

    fn answer(&self, mask: &BigUint) -> String {
        mask.count_ones().to_string()
    }

    fn show(&self, mask: &BigUint) -> String {
        let width = self.switches;
        let pairs = self
            .outlets
            .iter()
            .map(|outlet| format!("\n{outlet:0width$b} -> {:0width$b}", outlet ^ mask));
        format!("Flip the switches {mask:0width$b}:{}", pairs.format(""))
    }
}
