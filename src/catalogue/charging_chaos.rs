//! Charging Chaos: the fewest switches to flip so that the outlets match the devices.

use std::collections::{BTreeSet, HashSet};

use num::BigUint;

use super::prelude::*;

pub struct ChargingChaos {
    switches: usize,
    outlets: Vec<BigUint>,
    devices: Vec<BigUint>,
}

const MAX_OUTLETS: usize = 2000;

impl ChargingChaos {
    fn direct(&self, m: &mut Model) -> Decoder<'_, BigUint> {
        let flipped =
            (0..self.switches).map(|bit| m.bool(format_args!("flipped_{bit}"))).collect_vec();
        for outlet in &self.outlets {
            let fits = |device: &BigUint| {
                all(flipped
                    .iter()
                    .zip(0..)
                    .map(|(&flip, bit)| (flip ^ outlet.bit(bit)).iff(device.bit(bit))))
            };
            m.require(any(self.devices.iter().map(fits)));
        }
        m.minimize(sum(&flipped));
        Box::new(move |v| {
            flipped
                .iter()
                .rev()
                .fold(BigUint::ZERO, |mask, flip| 2_u8 * mask + u8::from(v.holds(flip)))
        })
    }

    fn candidates(&self, m: &mut Model) -> Decoder<'_, BigUint> {
        let devices: HashSet<_> = self.devices.iter().collect();
        let masks = self.devices.iter().map(|device| device ^ &self.outlets[0]).collect_vec();
        let chosen = (1..=masks.len()).map(|i| m.bool(format_args!("mask_{i}"))).collect_vec();
        m.require(sum(&chosen).eq(1));
        for outlet in &self.outlets {
            let misses = masks.iter().positions(|mask| !devices.contains(&(mask ^ outlet)));
            m.require(sum(misses.map(|i| chosen[i])).eq(0));
        }
        m.minimize(sum(masks.iter().zip(&chosen).map(|(mask, &flag)| flag * mask.count_ones())));
        Box::new(move |v| chosen.iter().positions(|flag| v.holds(flag)).map(|i| &masks[i]).sum())
    }

    fn reference(&self) -> Option<BigUint> {
        let devices: HashSet<_> = self.devices.iter().collect();
        let masks = self.devices.iter().map(|device| device ^ &self.outlets[0]);
        masks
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
            "candidates",
            "a Boolean for each mask that suits the first outlet",
            Self::candidates,
        )
        .with_insight(),
        Formulation::new(
            "direct",
            "a Boolean for each switch; each outlet equals some device",
            Self::direct,
        )
        .with_literals(|case| case.outlets.len().pow(2) * case.switches),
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
        let flipped = self.outlets.iter().map(|outlet| outlet ^ mask).sorted();
        rule(
            flipped.eq(self.devices.iter().cloned().sorted()),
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
