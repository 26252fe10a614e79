//! Broken Clock: tell the time from three look-alike hands on a face with no top.

use super::prelude::*;

pub struct BrokenClock {
    /// Smallest first.
    angles: [i128; 3],
}

const SECOND: i128 = 1_000_000_000;
/// Ticks in a turn, and also nanoseconds in twelve hours.
const TURN: i128 = 12 * 3600 * SECOND;
const HANDS: [(&str, i128); 3] = [("hour", 1), ("minute", 12), ("second", 720)];

/// Where the hands stand at a time, once the face is turned by `tilt`.
fn angles_at(time: i128, tilt: i128) -> [i128; 3] {
    HANDS.map(|(_, speed)| (speed * time + tilt).rem_euclid(TURN))
}

impl BrokenClock {
    fn turns(&self, m: &mut Model) -> Decoder<'_, i128> {
        let [time, tilt] = ["time", "tilt"].map(|name| m.int(name, 0..TURN));
        let angles = HANDS.map(|(hand, speed)| {
            speed * time + tilt - TURN * m.int(format_args!("{hand}_turns"), 0..=speed)
        });
        let is = ['a', 'b', 'c']
            .map(|mark| HANDS.map(|(hand, _)| m.bool(format_args!("{mark}_is_{hand}"))));
        for (i, given) in self.angles.into_iter().enumerate() {
            m.require(any(is[i]) & any(is.map(|mark| mark[i])) & sum(is[i]).le(1));
            m.fact(
                format_args!("a hand stands at {given}"),
                all((0..3).map(|hand| is[i][hand].implies(angles[hand].eq(given)))),
            );
        }
        Box::new(move |v| v.int(time))
    }

    /// The minute hand gains 11 ticks a nanosecond on the hour hand, and 11 has an inverse.
    fn reference(&self) -> Option<i128> {
        let gains = self
            .angles
            .into_iter()
            .permutations(2)
            .map(|pair| (pair[1] - pair[0]).rem_euclid(TURN));
        let times = iproduct!(gains, 0..11).map(|(gain, laps)| (gain + laps * TURN) / 11);
        times.into_iter().find(|time| self.verify(time).is_ok())
    }

    fn read_time(&self, answer: &mut Reader) -> Result<i128, InputError> {
        let units = [
            ("the hours", 12),
            ("the minutes", 60),
            ("the seconds", 60),
            ("the nanoseconds", SECOND),
        ];
        units
            .into_iter()
            .try_fold(0, |time, (what, size)| Ok(time * size + answer.int(what, 0..=size - 1)?))
    }

    fn generate(dice: &mut Dice) -> String {
        let unit =
            dice.pick(&[3600 * SECOND, SECOND, dice.limit(SECOND, 1), dice.limit(SECOND, 1)]);
        angles_at(unit * dice.int(0..=TURN / unit - 1), dice.int(0..=TURN - 1))
            .iter()
            .sorted_unstable()
            .join(" ")
    }
}

impl Problem for BrokenClock {
    const NAME: &str = "broken-clock";
    const ABOUT: &str = "Broken Clock (2021 Round 1B): the time from three unmarked hands";
    const MODELS: &[Formulation<Self>] = &[Formulation::new(
        "turns",
        "each hand's whole turns stand in for the modulus",
        Self::turns,
    )];
    const IMPOSSIBLE: Option<&str> = None;
    const JUDGE: Judge<Self> = Judge::Any(Self::read_time);
    const REFERENCE: Option<fn(&Self) -> Option<i128>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    /// Nanoseconds since midnight.
    type Solution = i128;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let mut angle = |name| input.int(format_args!("the angle {name}"), 0..=TURN - 1);
        let mut angles = [angle('A')?, angle('B')?, angle('C')?];
        angles.sort_unstable();
        Ok(Self { angles })
    }

    fn verify(&self, &time: &i128) -> Result<(), String> {
        rule((0..TURN).contains(&time), "the time is not before noon")?;
        let fits = |hour_hand: &i128| {
            angles_at(time, hour_hand - time).into_iter().sorted_unstable().eq(self.angles)
        };
        rule(self.angles.iter().any(fits), "no turn of the face puts the hands there")
    }

    fn answer(&self, time: &i128) -> String {
        let seconds = time / SECOND;
        format!("{} {} {} {}", seconds / 3600, seconds / 60 % 60, seconds % 60, time % SECOND)
    }

    fn show(&self, &time: &i128) -> String {
        let line = |((hand, _), angle): (&(&str, i128), i128)| {
            format!("the {hand} hand is {angle} ticks past twelve")
        };
        HANDS.iter().zip(angles_at(time, 0)).map(line).join("\n")
    }

    fn draw(&self, &time: &i128, picture: &mut Picture) {
        let tip = |turns: f64, length: f64| {
            let (x, y) = (turns * std::f64::consts::TAU).sin_cos();
            (length * x, length * y)
        };
        (1..=12).for_each(|hour| picture.label(tip(f64::from(hour) / 12.0, 3.0), hour));
        for (index, angle) in angles_at(time, 0).into_iter().enumerate() {
            picture.line(
                &[(0.0, 0.0), tip(angle as f64 / TURN as f64, 1.6 + 0.5 * index as f64)],
                Ink::Colour(index),
            );
        }
    }
}
