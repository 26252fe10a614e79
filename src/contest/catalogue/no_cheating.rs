//! No Cheating: the most students that a room can seat with nobody able to copy.

use super::matching::maximum_matching;
use super::prelude::*;

pub struct NoCheating {
    rows: usize,
    columns: usize,
    /// The row and column of each seat that is not broken, in reading order.
    seats: Vec<(usize, usize)>,
}

const MAX_SIDE: usize = 1000;

impl NoCheating {
    fn direct(&self, m: &mut Model) -> Decoder<'_, Vec<bool>> {
        let taken = (self.seats.iter())
            .map(|(r, c)| m.bool(format_args!("taken_{}_{}", r + 1, c + 1)))
            .collect_vec();
        for (left, right) in self.too_close() {
            m.require(!(taken[left] & taken[right]));
        }
        m.maximize(sum(&taken));
        Box::new(move |v| taken.iter().map(|seat| v.holds(seat)).collect())
    }

    /// The pairs of seats in neighbouring columns that are at most one row apart.
    fn too_close(&self) -> impl Iterator<Item = (usize, usize)> {
        self.seats.iter().enumerate().flat_map(move |(seat, &(r, c))| {
            let rows = r.saturating_sub(1)..=r + 1;
            rows.filter_map(move |row| Some((seat, self.seat_at(row, c + 1)?)))
        })
    }

    fn seat_at(&self, row: usize, column: usize) -> Option<usize> {
        self.seats.binary_search(&(row, column)).ok()
    }

    /// Every pair joins an even column to an odd one, so König's theorem gives the best seating.
    fn reference(&self) -> Option<Vec<bool>> {
        let is_even = |seat: usize| self.seats[seat].1.is_multiple_of(2);
        let mut neighbours = vec![Vec::new(); self.seats.len()];
        for (left, right) in self.too_close() {
            let (even, odd) = if is_even(left) { (left, right) } else { (right, left) };
            neighbours[even].push(odd);
        }
        let matching = maximum_matching(&neighbours);
        let taken = |seat: usize| match is_even(seat) {
            true => matching.partners[seat].is_none_or(|odd| matching.reached[odd]),
            false => !matching.reached[seat],
        };
        Some((0..self.seats.len()).map(taken).collect())
    }

    fn mark(&self, taken: &[bool], row: usize, column: usize) -> char {
        self.seat_at(row, column).map_or('x', |seat| if taken[seat] { 'S' } else { '.' })
    }

    fn generate(dice: &mut Dice) -> String {
        let (rows, columns, broken) = (dice.side(1, 6, 80), dice.side(1, 6, 80), dice.int(0..=7));
        let mut seat = || if dice.uniform(1..=10) > 10 - broken { 'x' } else { '.' };
        let room = (0..rows).map(|_| (0..columns).map(|_| seat()).join("")).join("\n");
        format!("{rows} {columns}\n{room}")
    }
}

impl Problem for NoCheating {
    const NAME: &str = "no-cheating";
    const ABOUT: &str = "No Cheating (2008 Round 3): the most students who cannot copy";
    const MODELS: &[Formulation<Self>] = &[Formulation::new(
        "direct",
        "a Boolean for each seat, a clause for each pair",
        Self::direct,
    )];
    const IMPOSSIBLE: Option<&str> = None;
    const REFERENCE: Option<fn(&Self) -> Option<Vec<bool>>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);
    const CASES: usize = 20;

    /// Whether each seat is taken.
    type Solution = Vec<bool>;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let rows = input.int("the number of rows M", 1..=MAX_SIDE)?;
        let columns = input.int("the number of columns N", 1..=MAX_SIDE)?;
        let mut seats = Vec::new();
        for row in 0..rows {
            let marks = input.line().word("a row of seats", ".x", columns..=columns)?;
            seats.extend(marks.match_indices('.').map(|(column, _)| (row, column)));
        }
        Ok(Self { rows, columns, seats })
    }

    fn verify(&self, taken: &Vec<bool>) -> Result<(), String> {
        rule(
            self.too_close().all(|(left, right)| !(taken[left] && taken[right])),
            "a student can copy from another",
        )
    }

    fn answer(&self, taken: &Vec<bool>) -> String {
        taken.iter().filter(|&&taken| taken).count().to_string()
    }

    fn show(&self, taken: &Vec<bool>) -> String {
        let line = |row| (0..self.columns).map(|column| self.mark(taken, row, column)).join("");
        (0..self.rows).map(line).join("\n")
    }

    fn draw(&self, taken: &Vec<bool>, picture: &mut Picture) {
        for (row, column) in iproduct!(0..self.rows, 0..self.columns) {
            let mark = self.mark(taken, row, column);
            picture.cell(row, column, (mark == 'S').then_some(Ink::Tint(0)), mark);
        }
    }
}
