//! Expogo: the fewest jumps, each twice as long as the last, that end on a goal.

use super::prelude::*;

pub struct Expogo {
    goal: Point,
}

type Point = (i128, i128);

/// A letter, and the step that it stands for.
type Direction = (char, Point);

const COMPASS: [Direction; 4] = [('N', (0, 1)), ('S', (0, -1)), ('E', (1, 0)), ('W', (-1, 0))];
const FARTHEST: i128 = 1_000_000_000;
/// Together they span more than twice the distance to any goal.
const MOST_JUMPS: usize = 32;

/// Where each jump lands.
fn landings(jumps: &[Direction]) -> impl Iterator<Item = Point> {
    jumps.iter().zip(0..).scan((0, 0), |at, ((_, (dx, dy)), i)| {
        *at = (at.0 + (dx << i), at.1 + (dy << i));
        Some(*at)
    })
}

impl Expogo {
    fn direct(&self, m: &mut Model) -> Decoder<'_, Vec<Direction>> {
        let count = m.int_in("jumps", 1..=MOST_JUMPS);
        let goes = (1..=MOST_JUMPS)
            .map(|i| ["north", "south", "east", "west"].map(|to| m.bool(format_args!("{to}_{i}"))))
            .collect_vec();
        for (i, ways) in goes.iter().enumerate() {
            m.require(sum(ways).eq(count.gt(i)));
        }
        let lengths = || goes.iter().zip(0..).map(|(&ways, i)| (ways, 1_i128 << i));
        m.require(sum(lengths().map(|([_, _, e, w], length)| length * (e - w))).eq(self.goal.0));
        m.require(sum(lengths().map(|([n, s, _, _], length)| length * (n - s))).eq(self.goal.1));
        m.minimize(count);
        Box::new(move |v| {
            let taken = |ways: &[Bool; 4]| ways.iter().position(|way| v.holds(way));
            goes.iter().map_while(taken).map(|way| COMPASS[way]).collect()
        })
    }

    /// Only the first jump is odd. It must end on the goal, or leave a half that is odd again.
    fn reference(&self) -> Option<Vec<Direction>> {
        let ((mut x, mut y), mut jumps) = (self.goal, Vec::new());
        while (x, y) != (0, 0) {
            let lands = |(_, step): &Direction| *step == (x, y);
            let goes_on = |(_, (dx, dy)): &Direction| {
                (x - dx) % 2 == 0 && (y - dy) % 2 == 0 && (x - dx + y - dy) % 4 != 0
            };
            let jump = COMPASS.into_iter().find(lands).or(COMPASS.into_iter().find(goes_on))?;
            let (dx, dy) = jump.1;
            (x, y) = ((x - dx) / 2, (y - dy) / 2);
            jumps.push(jump);
        }
        Some(jumps)
    }

    fn generate(dice: &mut Dice) -> String {
        let farthest = dice.limit(100, FARTHEST);
        let (along, across) = (dice.int(1..=farthest), dice.int(0..=farthest));
        let [along, across] = [along, across].map(|distance| distance * dice.pick(&[1, -1]));
        let (x, y) = dice.pick(&[(along, across), (across, along)]);
        format!("{x} {y}")
    }
}

impl Problem for Expogo {
    const NAME: &str = "expogo";
    const ABOUT: &str = "Expogo (2020 Round 1B): the fewest doubling jumps to a goal";
    const MODELS: &[Formulation<Self>] = &[Formulation::new(
        "direct",
        "four Booleans for each jump, and the number of jumps",
        Self::direct,
    )];
    const REFERENCE: Option<fn(&Self) -> Option<Vec<Direction>>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    type Solution = Vec<Direction>;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let x = input.int("the goal's X", -FARTHEST..=FARTHEST)?;
        match (x, input.int("the goal's Y", -FARTHEST..=FARTHEST)?) {
            (0, 0) => Err(input.reject("a Y other than 0, since the goal is not the origin")),
            goal => Ok(Self { goal }),
        }
    }

    fn verify(&self, jumps: &Vec<Direction>) -> Result<(), String> {
        rule(landings(jumps).last() == Some(self.goal), "the last jump misses the goal")
    }

    fn answer(&self, jumps: &Vec<Direction>) -> String {
        jumps.iter().map(|jump| jump.0).collect()
    }

    fn show(&self, jumps: &Vec<Direction>) -> String {
        (jumps.iter().zip(landings(jumps)).zip(0..))
            .map(|(((letter, _), (x, y)), i)| format!("{} {letter} to ({x}, {y})", 1_i128 << i))
            .join("\n")
    }

    fn draw(&self, jumps: &Vec<Direction>, picture: &mut Picture) {
        let stops = [(0, 0)].into_iter().chain(landings(jumps));
        let stops = stops.map(|(x, y)| (x as f64, y as f64)).collect_vec();
        picture.line(&stops, Ink::Colour(0));
        stops.into_iter().for_each(|stop| picture.dot(stop, Ink::Dark));
    }
}
