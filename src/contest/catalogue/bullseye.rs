//! Bullseye: the most rings that a pot of paint completes.

use super::prelude::*;

pub struct Bullseye {
    radius: i128,
    paint: i128,
}

const MAX_RADIUS: i128 = 10_i128.pow(18);
const MAX_PAINT: i128 = 2 * MAX_RADIUS;

impl Bullseye {
    fn direct(&self, m: &mut Model) -> Decoder<'_, i128> {
        let rings = m.int("rings", 1..=self.paint);
        m.fact(
            format_args!("a ring around the radius {} takes at most {}", self.radius, self.paint),
            (rings * (2 * self.radius + 2 * rings - 1)).le(self.paint),
        );
        m.maximize(rings);
        Box::new(move |v| v.int(rings))
    }

    /// The positive root of 2k² + (2r − 1)·k = t, rounded down.
    fn reference(&self) -> Option<i128> {
        let b = 2 * self.radius - 1;
        Some(((b * b + 8 * self.paint).isqrt() - b) / 4).filter(|&rings| rings > 0)
    }

    fn generate(dice: &mut Dice) -> String {
        let most = dice.limit(1000, MAX_PAINT);
        let radius = dice.int(1..=(most - 1) / 2);
        let paint = dice.int(2 * radius + 1..=most);
        // Paint for a whole number of rings, or a drop less, is where rounding goes wrong.
        let exact = paint_for(radius, dice.int(2..=most.isqrt() / 2)) - dice.uniform(0..=1);
        format!("{radius} {}", dice.pick(&[paint, exact.min(most)]))
    }
}

/// The rings' amounts rise evenly, so they average those of the first ring and the last.
fn paint_for(radius: i128, rings: i128) -> i128 {
    let ring = |i: i128| 2 * radius + 4 * i + 1;
    rings * (ring(0) + ring(rings - 1)) / 2
}

impl Problem for Bullseye {
    const NAME: &str = "bullseye";
    const ABOUT: &str = "Bullseye (2013 Round 1A): the most rings that the paint completes";
    const MODELS: &[Formulation<Self>] =
        &[Formulation::new("direct", "one integer under a quadratic bound", Self::direct)];
    const IMPOSSIBLE: Option<&str> = None;
    const REFERENCE: Option<fn(&Self) -> Option<i128>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);
    const CASES: usize = 6000;

    /// The number of rings.
    type Solution = i128;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        Ok(Self {
            radius: input.int("the radius r", 1..=MAX_RADIUS)?,
            paint: input.int("the paint t", 1..=MAX_PAINT)?,
        })
    }

    fn verify(&self, &rings: &i128) -> Result<(), String> {
        rule(rings >= 1, "there is no ring")?;
        rule(paint_for(self.radius, rings) <= self.paint, "the paint runs out")
    }

    fn answer(&self, rings: &i128) -> String {
        rings.to_string()
    }

    fn show(&self, &rings: &i128) -> String {
        let [used, next] = [rings, rings + 1].map(|rings| paint_for(self.radius, rings));
        format!("The rings take {used} of {} millilitres; with one more, {next}.", self.paint)
    }
}
