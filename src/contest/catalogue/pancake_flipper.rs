//! Oversized Pancake Flipper: the fewest moves, of K neighbours each, that turn all face up.

use std::ops::Range;

use super::prelude::*;

pub struct PancakeFlipper {
    face_down: Vec<bool>,
    width: usize,
}

impl PancakeFlipper {
    fn direct(&self, m: &mut Model) -> Decoder<'_, Vec<bool>> {
        let flips = m.bools("flip", self.positions());
        for (pancake, &face_down) in self.face_down.iter().enumerate() {
            m.require((sum(&flips[self.covering(pancake)]) % 2).eq(face_down));
        }
        m.minimize(sum(&flips));
        Box::new(move |v| flips.iter().map(|flip| v.holds(flip)).collect())
    }

    /// How many places the flipper can take.
    fn positions(&self) -> usize {
        self.face_down.len() + 1 - self.width
    }

    /// The positions at which the flipper turns `pancake`.
    fn covering(&self, pancake: usize) -> Range<usize> {
        (pancake + 1).saturating_sub(self.width)..self.positions().min(pancake + 1)
    }

    /// From the left, only one position that is still open can mend each pancake.
    fn reference(&self) -> Option<Vec<bool>> {
        let (mut flips, mut turned) = (Vec::new(), false);
        for (pancake, &face_down) in self.face_down.iter().enumerate() {
            turned ^= pancake.checked_sub(self.width).is_some_and(|ended| flips[ended]);
            flips.push(face_down != turned);
            turned = face_down;
        }
        let past_the_end = flips.split_off(self.positions());
        (!past_the_end.contains(&true)).then_some(flips)
    }

    fn generate(dice: &mut Dice) -> String {
        let length = dice.count(2, 10, 1000);
        let (width, stray) = (dice.int(2..=length as i128) as usize, dice.pick(&[false, true]));
        let (mut flips, mut turned, mut row) = (Vec::new(), false, Vec::new());
        // Moves made on a finished row can be undone; a stray pancake spoils that.
        for pancake in 0..length {
            flips.push(pancake + width <= length && dice.pick(&[false, true]));
            turned ^= flips[pancake] ^ pancake.checked_sub(width).is_some_and(|ended| flips[ended]);
            row.push(turned);
        }
        row[dice.uniform(0..=length as i128 - 1) as usize] ^= stray;
        format!("{} {width}", signs(&row))
    }
}

fn signs(face_down: &[bool]) -> String {
    face_down.iter().map(|&down| if down { '-' } else { '+' }).collect()
}

impl Problem for PancakeFlipper {
    const NAME: &str = "pancake-flipper";
    const ABOUT: &str = "Oversized Pancake Flipper (2017 Qualification): the fewest wide flips";
    const MODELS: &[Formulation<Self>] = &[Formulation::new(
        "direct",
        "a Boolean for each position, a sum modulo 2 for each pancake",
        Self::direct,
    )
    .with_literals(|case| case.positions() * case.width)];
    const REFERENCE: Option<fn(&Self) -> Option<Vec<bool>>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    /// Whether a move starts at each position.
    type Solution = Vec<bool>;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let row = input.word("the row of pancakes", "+-", 2..=100_000)?;
        Ok(Self {
            face_down: row.chars().map(|sign| sign == '-').collect(),
            width: input.int("the flipper's width K", 2..=row.len())?,
        })
    }

    fn verify(&self, flips: &Vec<bool>) -> Result<(), String> {
        let moves = flips.iter().positions(|&flip| flip).collect_vec();
        let turned = |pancake| {
            let Range { start, end } = self.covering(pancake);
            let [before, through] = [start, end].map(|at| moves.partition_point(|&i| i < at));
            (through - before) % 2 == 1
        };
        rule(
            self.face_down.iter().enumerate().all(|(pancake, &down)| turned(pancake) == down),
            "a pancake ends face down",
        )
    }

    fn answer(&self, flips: &Vec<bool>) -> String {
        flips.iter().filter(|&&flip| flip).count().to_string()
    }

    fn show(&self, flips: &Vec<bool>) -> String {
        let moves = flips.iter().positions(|&flip| flip);
        let moves = moves.map(|first| format!("\nflip {} to {}", first + 1, first + self.width));
        format!("{}{}", signs(&self.face_down), moves.format(""))
    }
}
