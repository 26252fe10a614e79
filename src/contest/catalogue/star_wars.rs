//! Star Wars: where to put a cruiser so that the least power reaches every ship.

use super::prelude::*;

pub struct StarWars {
    ships: Vec<Ship>,
}

struct Ship {
    at: [i128; 3],
    power: i128,
}

pub struct Cruiser {
    pub at: [Rational; 3],
    pub power: Rational,
}

impl Ship {
    /// The transmitter power that this ship needs from a cruiser at `point`.
    fn need(&self, point: &[Rational; 3]) -> Rational {
        point
            .iter()
            .zip(self.at)
            .map(|(there, here)| (there.clone() - here).abs())
            .sum::<Rational>()
            / self.power
    }
}

/// The reach along `[a, b, c]`, and the power, of each ship that lies further out than all before it.
fn outermost(weakest_first: &[&Ship], [a, b, c]: [i128; 3]) -> Vec<(i128, i128)> {
    let mut frontier: Vec<(i128, i128)> = Vec::new();
    for &&Ship { at: [x, y, z], power } in weakest_first {
        let reach = a * x + b * y + c * z;
        if frontier.last().is_none_or(|last| reach > last.0) {
            frontier.push((reach, power));
        }
    }
    frontier
}

impl StarWars {
    fn paper(&self, m: &mut Model) -> Decoder<'_, Cruiser> {
        let ([x, y, z], power) = self.cruiser(m);
        for (ship, a, b, c) in iproduct!(&self.ships, [1, -1], [1, -1], [1, -1]) {
            let [xi, yi, zi] = ship.at;
            m.require((a * (xi - x) + b * (yi - y) + c * (zi - z)).le(ship.power * power));
        }
        Box::new(move |v| Cruiser { at: [x, y, z].map(|axis| v.real(axis)), power: v.real(power) })
    }

    fn frontier(&self, m: &mut Model) -> Decoder<'_, Cruiser> {
        let ([x, y, z], power) = self.cruiser(m);
        let fleet = self.ships.iter().sorted_by_key(|ship| ship.power).collect_vec();
        for (a, b, c) in iproduct!([1, -1], [1, -1], [1, -1]) {
            for (reach, p) in outermost(&fleet, [a, b, c]) {
                m.require((reach - (a * x + b * y + c * z)).le(p * power));
            }
        }
        Box::new(move |v| Cruiser { at: [x, y, z].map(|axis| v.real(axis)), power: v.real(power) })
    }

    /// The unknowns and the objective. Nothing is gained outside the box around the fleet.
    fn cruiser(&self, m: &mut Model) -> ([Var; 3], Var) {
        let ends = [0, 1, 2].map(|axis| {
            self.ships.iter().map(|ship| ship.at[axis]).minmax().into_option().unwrap_or_default()
        });
        let at = [0, 1, 2].map(|axis| m.real(["x", "y", "z"][axis], ends[axis].0..=ends[axis].1));
        let power = m.real("power", 0..=ends.iter().map(|(lo, hi)| hi - lo).sum());
        m.minimize(power);
        m.allow_fixed_point(7);
        (at, power)
    }

    fn reference(&self) -> Option<Cruiser> {
        const STEPS: i128 = 10_000_000_000;
        // A ship confines each of x+y+z, x+y-z, x-y+z and y+z-x to an interval, and the first of
        // them is the sum of the other three.
        let place = |power: i128| {
            let [(sum_lo, sum_hi), parts @ ..] = [[1, 1, 1], [1, 1, -1], [1, -1, 1], [-1, 1, 1]]
                .map(|signs| {
                    self.ships.iter().fold((i128::MIN, i128::MAX), |(lo, hi), ship| {
                        let centre =
                            STEPS * (0..3).map(|axis| signs[axis] * ship.at[axis]).sum::<i128>();
                        (lo.max(centre - ship.power * power), hi.min(centre + ship.power * power))
                    })
                });
            let mut total: i128 = parts.iter().map(|part| part.0).sum();
            let [a, b, c] = parts.map(|(lo, hi)| {
                let raise = (sum_lo - total).min(hi - lo).max(0);
                total += raise;
                lo + raise
            });
            let fits = parts.iter().all(|(lo, hi)| lo <= hi) && (sum_lo..=sum_hi).contains(&total);
            fits.then(|| [a + b, a + c, b + c].map(|doubled| Rational::from(doubled) / (2 * STEPS)))
        };
        let (mut lo, mut hi) = (0, 3 * MAX_NUMBER * STEPS);
        while lo < hi {
            let middle = (lo + hi) / 2;
            (lo, hi) = if place(middle).is_some() { (lo, middle) } else { (middle + 1, hi) };
        }
        Some(Cruiser { at: place(hi)?, power: Rational::from(hi) / STEPS })
    }

    /// The ships that need all of the cruiser's power, to within the judge's tolerance.
    fn binding<'a>(&'a self, cruiser: &'a Cruiser) -> impl Iterator<Item = (&'a Ship, usize)> {
        self.ships
            .iter()
            .zip(1..)
            .filter(|(ship, _)| (&cruiser.power - &ship.need(&cruiser.at)) * 1_000_000 <= 1.into())
    }

    fn generate(dice: &mut Dice) -> String {
        const MOST: i128 = 1_000_000;
        let count = dice.count(1, 10, 1000);
        let (extremes_only, farthest, strongest) =
            (dice.pick(&[false, false, true]), dice.pick(&[5, MOST, MOST]), dice.pick(&[3, MOST]));
        let mut number =
            |lo, hi| if extremes_only { dice.pick(&[lo, hi]) } else { dice.int(lo..=hi) };
        let mut ship = || {
            [(0, farthest), (0, farthest), (0, farthest), (1, strongest)]
                .map(|(lo, hi)| number(lo, hi))
        };
        format!("{count}\n{}", (0..count).map(|_| ship().iter().join(" ")).join("\n"))
    }
}

const MAX_NUMBER: i128 = 1_000_000_000;

impl Problem for StarWars {
    const NAME: &str = "star-wars";
    const ABOUT: &str = "Star Wars (2008 Round 2): the least power that reaches a whole fleet";
    const MODELS: &[Formulation<Self>] = &[
        Formulation::new("paper", "a linear program with eight rows a ship", Self::paper),
        Formulation::new(
            "frontier",
            "only the rows that no weaker ship's row implies",
            Self::frontier,
        )
        .with_insight(),
    ];
    const IMPOSSIBLE: Option<&str> = None;
    const JUDGE: Judge<Self> = Judge::Tolerance;
    const REFERENCE: Option<fn(&Self) -> Option<Cruiser>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);
    const CASES: usize = 10;

    type Solution = Cruiser;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let count = input.int("the number of ships N", 1..=100_000)?;
        let ship = |input: &mut Reader| {
            input.line();
            let mut coordinate = |axis| input.int(format_args!("a ship's {axis}"), 0..=MAX_NUMBER);
            let at = [coordinate('x')?, coordinate('y')?, coordinate('z')?];
            Ok(Ship { at, power: input.int("a ship's power p", 1..=MAX_NUMBER)? })
        };
        Ok(Self { ships: input.repeat(count, ship)? })
    }

    fn verify(&self, cruiser: &Cruiser) -> Result<(), String> {
        rule(
            self.ships.iter().all(|ship| ship.need(&cruiser.at) <= cruiser.power),
            "a ship is out of reach",
        )
    }

    fn answer(&self, cruiser: &Cruiser) -> String {
        cruiser.power.decimal(9)
    }

    fn show(&self, cruiser: &Cruiser) -> String {
        let ships = self.binding(cruiser).map(|(ship, i)| {
            format!("\n  ship {i} at ({}), power {}", ship.at.iter().join(", "), ship.power)
        });
        let at = cruiser.at.iter().join(", ");
        format!(
            "The cruiser is at ({at}) with power {}. These ships need all of it:{}",
            cruiser.power,
            ships.format("")
        )
    }

    fn draw(&self, cruiser: &Cruiser, picture: &mut Picture) {
        let isometric = |[x, y, z]: [f64; 3]| (0.87 * (x - y), z - 0.5 * (x + y));
        let centre = isometric(cruiser.at.each_ref().map(Rational::to_f64));
        let place = |ship: &Ship| isometric(ship.at.map(|coordinate| coordinate as f64));
        self.ships.iter().for_each(|ship| picture.dot(place(ship), Ink::Faint));
        for (ship, _) in self.binding(cruiser) {
            picture.line(&[centre, place(ship)], Ink::Colour(0));
            picture.dot(place(ship), Ink::Colour(0));
        }
        picture.dot(centre, Ink::Colour(1));
    }
}
