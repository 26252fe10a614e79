//! Getting the Digits: recover digits from the shuffled letters of their names.

use super::prelude::*;

pub struct GettingTheDigits {
    letters: String,
}

/// How often each digit occurs.
type Counts = [usize; 10];

const NAMES: [&str; 10] =
    ["ZERO", "ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT", "NINE"];
const ALPHABET: &str = "EFGHINORSTUVWXZ";

fn occurrences(letter: char, text: &str) -> usize {
    text.matches(letter).count()
}

impl GettingTheDigits {
    fn counts(&self, m: &mut Model) -> Decoder<'_, Counts> {
        let counts = NAMES.map(|name| m.int(name, 0..=(self.letters.len() / name.len()) as i128));
        for letter in ALPHABET.chars() {
            let spelt = sum((0..10).map(|digit| counts[digit] * occurrences(letter, NAMES[digit])));
            let given = occurrences(letter, &self.letters);
            m.fact(format_args!("the count of {letter} is {given}"), spelt.eq(given));
        }
        Box::new(move |v| counts.map(|count| v.int(count) as usize))
    }

    fn reference(&self) -> Option<Counts> {
        let mut counts = [0; 10];
        // Each letter occurs once in its digit's name, and in no name later in the list.
        for (letter, digit) in "ZWUXGOHFSI".chars().zip([0, 2, 4, 6, 8, 1, 3, 5, 7, 9]) {
            let explained: usize =
                (0..10).map(|other| counts[other] * occurrences(letter, NAMES[other])).sum();
            counts[digit] = occurrences(letter, &self.letters).checked_sub(explained)?;
        }
        self.verify(&counts).is_ok().then_some(counts)
    }

    fn generate(dice: &mut Dice) -> String {
        let (count, lowest) = (dice.count(1, 4, 400), dice.int(0..=9));
        let highest = dice.int(lowest..=9);
        let mut letters = (0..count)
            .flat_map(|_| NAMES[dice.uniform(lowest..=highest) as usize].chars())
            .collect_vec();
        (1..letters.len()).for_each(|i| letters.swap(i, i - dice.uniform(0..=i as i128) as usize));
        letters.into_iter().collect()
    }
}

impl Problem for GettingTheDigits {
    const NAME: &str = "getting-the-digits";
    const ABOUT: &str = "Getting the Digits (2016 Round 1B): digits from their shuffled names";
    const MODELS: &[Formulation<Self>] = &[Formulation::new(
        "counts",
        "a count for each digit, an equation for each letter",
        Self::counts,
    )];
    const IMPOSSIBLE: Option<&str> = None;
    const REFERENCE: Option<fn(&Self) -> Option<Counts>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    type Solution = Counts;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        Ok(Self {
            letters: input.word("the letters of digits' names", ALPHABET, 3..=1_000_000)?.into(),
        })
    }

    fn verify(&self, counts: &Counts) -> Result<(), String> {
        let spelt: String =
            NAMES.iter().zip(counts).map(|(name, &count)| name.repeat(count)).collect();
        rule(
            spelt.bytes().sorted_unstable().eq(self.letters.bytes().sorted_unstable()),
            "the names do not use exactly the letters",
        )
    }

    fn answer(&self, counts: &Counts) -> String {
        counts.iter().enumerate().map(|(digit, &count)| digit.to_string().repeat(count)).collect()
    }

    fn show(&self, counts: &Counts) -> String {
        NAMES
            .iter()
            .zip(counts)
            .filter(|(_, count)| **count > 0)
            .map(|(name, count)| format!("{count} x {name}"))
            .join("\n")
    }
}
