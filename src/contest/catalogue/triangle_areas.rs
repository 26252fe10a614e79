//! Triangle Areas: a triangle of a given area with its corners on a grid.

use super::prelude::*;

pub struct TriangleAreas {
    width: i128,
    height: i128,
    doubled_area: i128,
}

type Triangle = [(i128, i128); 3];

const MAX_SIDE: i128 = 1_000_000_000;

impl TriangleAreas {
    fn paper(&self, m: &mut Model) -> Decoder<'_, Triangle> {
        let [x2, x3] = ["x2", "x3"].map(|name| m.int(name, 0..=self.width));
        let [y2, y3] = ["y2", "y3"].map(|name| m.int(name, 0..=self.height));
        m.require((x2 * y3 - x3 * y2).abs().eq(self.doubled_area));
        Box::new(move |v| [(0, 0), (v.int(x2), v.int(y2)), (v.int(x3), v.int(y3))])
    }

    fn linear(&self, m: &mut Model) -> Decoder<'_, Triangle> {
        let x3 = m.int("x3", 0..self.width);
        let y3 = m.int("y3", 0..=self.height);
        m.require((self.width * y3 - x3).eq(self.doubled_area));
        Box::new(move |v| [(0, 0), (self.width, 1), (v.int(x3), v.int(y3))])
    }

    fn reference(&self) -> Option<Triangle> {
        let (columns, rest) = (self.doubled_area / self.height, self.doubled_area % self.height);
        match self.doubled_area.cmp(&(self.width * self.height)) {
            std::cmp::Ordering::Greater => None,
            std::cmp::Ordering::Equal => Some([(0, 0), (self.width, 0), (0, self.height)]),
            std::cmp::Ordering::Less => Some([(columns, 0), (columns + 1, self.height), (0, rest)]),
        }
    }

    fn read_triangle(&self, answer: &mut Reader) -> Result<Triangle, InputError> {
        let mut corner =
            || Ok((answer.int("an x", 0..=self.width)?, answer.int("a y", 0..=self.height)?));
        Ok([corner()?, corner()?, corner()?])
    }

    fn generate(dice: &mut Dice) -> String {
        let longest = dice.limit(50, 10_000);
        let [width, height] = [(); 2].map(|()| dice.int(1..=longest));
        let area = dice.int(1..=(width * height + 1).min(longest * longest));
        format!("{width} {height} {area}")
    }
}

impl Problem for TriangleAreas {
    const NAME: &str = "triangle-areas";
    const ABOUT: &str = "Triangle Areas (2008 Round 2): a grid triangle of a given area";
    const MODELS: &[Formulation<Self>] = &[
        Formulation::new(
            "paper",
            "one corner at the origin; the area is a determinant",
            Self::paper,
        ),
        Formulation::new("linear", "two corners pinned, which makes the area linear", Self::linear)
            .with_insight(),
    ];
    const JUDGE: Judge<Self> = Judge::Any(Self::read_triangle);
    const REFERENCE: Option<fn(&Self) -> Option<Triangle>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);
    const CASES: usize = 1000;

    type Solution = Triangle;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        Ok(Self {
            width: input.int("the width N", 1..=MAX_SIDE)?,
            height: input.int("the height M", 1..=MAX_SIDE)?,
            doubled_area: input.int("twice the area, A", 1..=2 * MAX_SIDE * MAX_SIDE)?,
        })
    }

    fn verify(&self, triangle: &Triangle) -> Result<(), String> {
        let inside =
            |(x, y): &(i128, i128)| (0..=self.width).contains(x) && (0..=self.height).contains(y);
        rule(triangle.iter().all(inside), "a corner is off the grid")?;
        let [(x1, y1), (x2, y2), (x3, y3)] = *triangle;
        let doubled = ((x2 - x1) * (y3 - y1) - (x3 - x1) * (y2 - y1)).abs();
        rule(
            doubled == self.doubled_area,
            format_args!("the area is {doubled}/2, not {}/2", self.doubled_area),
        )
    }

    fn answer(&self, triangle: &Triangle) -> String {
        triangle.iter().flat_map(|&(x, y)| [x, y]).join(" ")
    }

    fn show(&self, triangle: &Triangle) -> String {
        let corners = triangle.iter().map(|(x, y)| format!("({x}, {y})")).join(", ");
        format!(
            "The triangle {corners} has area {}/2 on a {} by {} grid.",
            self.doubled_area, self.width, self.height
        )
    }

    fn draw(&self, triangle: &Triangle, picture: &mut Picture) {
        let (right, top) = (self.width as f64, self.height as f64);
        picture.line(&[(0.0, 0.0), (right, 0.0), (right, top), (0.0, top), (0.0, 0.0)], Ink::Faint);
        let [a, b, c] = triangle.map(|(x, y)| (x as f64, y as f64));
        picture.area(&[a, b, c], Ink::Tint(0));
        picture.line(&[a, b, c, a], Ink::Colour(0));
        [a, b, c].into_iter().for_each(|corner| picture.dot(corner, Ink::Dark));
    }
}
