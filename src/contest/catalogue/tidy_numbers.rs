//! Tidy Numbers: the last number up to N whose digits never fall.

use super::decimal::{MAX_DIGITS, number, spelt};
use super::prelude::*;

pub struct TidyNumbers {
    limit: Vec<u8>,
}

impl TidyNumbers {
    fn direct(&self, m: &mut Model) -> Decoder<'_, String> {
        let digits = self.tidy_digits(m);
        m.require(number(&digits).le(number(&self.limit)));
        m.maximize(number(&digits));
        Box::new(move |v| spelt(v, &digits))
    }

    fn digits(&self, m: &mut Model) -> Decoder<'_, String> {
        let digits = self.tidy_digits(m);
        let places = digits.iter().zip(&self.limit);
        m.require(places.rfold(Formula::from(true), |rest, (digit, limit)| {
            digit.le(limit) & (digit.lt(limit) | rest)
        }));
        digits.iter().for_each(|digit| m.maximize(digit));
        Box::new(move |v| spelt(v, &digits))
    }

    fn tidy_digits(&self, m: &mut Model) -> Vec<Var> {
        let digits = m.ints("digit", self.limit.len(), 0..=9);
        m.require(all(digits.iter().tuple_windows().map(|(&left, right)| left.le(right))));
        digits
    }

    fn reference(&self) -> Option<String> {
        let mut digits = self.limit.clone();
        for i in (1..digits.len()).rev() {
            if digits[i - 1] > digits[i] {
                digits[i - 1] -= 1;
                digits[i..].fill(9);
            }
        }
        Some(digits.iter().join(""))
    }

    fn generate(dice: &mut Dice) -> String {
        let (length, first) = (dice.count(1, 4, 18).min(MAX_DIGITS - 1), dice.int(1..=9));
        // The limit itself, 10^18, is one digit longer than any other number.
        if dice.uniform(0..=5) == 5 {
            return format!("1{}", "0".repeat(length));
        }
        // Long runs of equal digits make a late fall reach far back.
        let range = dice.pick(&[0..=9, first - 1..=first, first..=9]);
        let rest = (1..length).map(|_| dice.int(range.clone())).join("");
        format!("{first}{rest}")
    }
}

impl Problem for TidyNumbers {
    const NAME: &str = "tidy-numbers";
    const ABOUT: &str = "Tidy Numbers (2017 Qualification): the last number with rising digits";
    const MODELS: &[Formulation<Self>] = &[
        Formulation::new("direct", "the digits summed into one number", Self::direct),
        Formulation::new("digits", "compared and maximised digit by digit", Self::digits)
            .with_insight()
            .indirect(),
    ];
    const IMPOSSIBLE: Option<&str> = None;
    const REFERENCE: Option<fn(&Self) -> Option<String>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    /// As many digits as N has.
    type Solution = String;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        match input.word("the number N", "0123456789", 1..=MAX_DIGITS)?.trim_start_matches('0') {
            "" => Err(input.reject("the number N, at least 1")),
            digits => Ok(Self { limit: digits.bytes().map(|digit| digit - b'0').collect() }),
        }
    }

    fn verify(&self, digits: &String) -> Result<(), String> {
        rule(digits.bytes().is_sorted(), "a digit falls")?;
        rule(
            digits.len() == self.limit.len() && *digits <= self.limit.iter().join(""),
            "the number is above N",
        )
    }

    fn answer(&self, digits: &String) -> String {
        digits.trim_start_matches('0').into()
    }

    fn show(&self, digits: &String) -> String {
        format!("{} is the limit\n{digits} never falls", self.limit.iter().join(""))
    }
}
