//! Beaming With Joy: turn the shooters so that beams light every empty cell and hit no shooter.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::prelude::*;

pub struct BeamingWithJoy {
    grid: Grid,
}

type Grid = Vec<Vec<char>>;
type Cell = (usize, usize);

const ALPHABET: &str = ".#/\\-|";
const SHOOTERS: &str = "-|";

impl BeamingWithJoy {
    fn clauses(&self, m: &mut Model) -> Decoder<'_, Grid> {
        let upright: BTreeMap<_, _> = self
            .cells(SHOOTERS)
            .map(|(r, c)| ((r, c), m.bool(format_args!("upright_{}_{}", r + 1, c + 1))))
            .collect();
        let mut lit_by: HashMap<Cell, Vec<Formula>> = HashMap::new();
        for ((&shooter, flag), way) in iproduct!(&upright, [false, true]) {
            match self.beam(shooter, way) {
                Some(cells) => cells
                    .into_iter()
                    .for_each(|cell| lit_by.entry(cell).or_default().push(flag.iff(way))),
                None => m.require(!flag.iff(way)),
            }
        }
        self.cells(".").for_each(|cell| m.require(any(lit_by.remove(&cell).unwrap_or_default())));
        Box::new(move |v| {
            self.turned(upright.iter().map(|(&shooter, flag)| (shooter, v.holds(flag))))
        })
    }

    /// At most two harmless beams cross a cell, so this is 2-SAT: a turn whose consequences do not
    /// clash can be kept for good.
    fn reference(&self) -> Option<Grid> {
        let turns = iproduct!(self.cells(SHOOTERS).collect_vec(), [false, true]);
        let beams: HashMap<_, _> =
            turns.filter_map(|turn| Some((turn, self.beam(turn.0, turn.1)?))).collect();
        let lit_by = beams
            .iter()
            .flat_map(|(&turn, cells)| cells.iter().map(move |&cell| (cell, turn)))
            .into_group_map();
        let mut upright = HashMap::new();
        let mut attempt = |first: (Cell, bool)| {
            let (mut forced, mut tried) = (vec![first], HashMap::new());
            while let Some((shooter, way)) = forced.pop() {
                match upright.get(&shooter).or(tried.get(&shooter)) {
                    Some(&settled) if settled == way => continue,
                    None if beams.contains_key(&(shooter, way)) => tried.insert(shooter, way),
                    _ => return None,
                };
                for cell in beams.get(&(shooter, !way)).into_iter().flatten() {
                    forced.push(*lit_by[cell].iter().find(|&&turn| turn != (shooter, !way))?);
                }
            }
            upright.extend(tried);
            Some(())
        };
        self.cells(SHOOTERS).try_for_each(|shooter| {
            attempt((shooter, false)).or_else(|| attempt((shooter, true)))
        })?;
        self.cells(".").all(|cell| lit_by.contains_key(&cell)).then(|| self.turned(upright))
    }

    fn cells<'a>(&'a self, kinds: &'a str) -> impl Iterator<Item = Cell> + 'a {
        iproduct!(0..self.grid.len(), 0..self.grid[0].len())
            .filter(|&(r, c)| kinds.contains(self.grid[r][c]))
    }

    /// The empty cells that a shooter lights; nothing if it hits a shooter.
    fn beam(&self, shooter: Cell, upright: bool) -> Option<Vec<Cell>> {
        let mut lit = Vec::new();
        for sign in [1, -1] {
            let ((mut r, mut c), (mut down, mut right)) =
                (shooter, if upright { (sign, 0) } else { (0, sign) });
            loop {
                (r, c) = (r.wrapping_add_signed(down), c.wrapping_add_signed(right));
                match self.grid.get(r).and_then(|row| row.get(c)) {
                    None | Some('#') => break,
                    Some('.') => lit.push((r, c)),
                    Some('/') => (down, right) = (-right, -down),
                    Some('\\') => (down, right) = (right, down),
                    Some(_) => return None,
                }
            }
        }
        Some(lit)
    }

    fn turned(&self, upright: impl IntoIterator<Item = (Cell, bool)>) -> Grid {
        let mut grid = self.grid.clone();
        upright
            .into_iter()
            .for_each(|((r, c), upright)| grid[r][c] = if upright { '|' } else { '-' });
        grid
    }

    fn read_answer(&self, answer: &mut Reader) -> Result<Grid, InputError> {
        answer.parsed("POSSIBLE", |word| word.eq_ignore_ascii_case("POSSIBLE").then_some(()))?;
        read_grid(answer, self.grid.len(), self.grid[0].len())
    }

    fn generate(dice: &mut Dice) -> String {
        let [rows, columns] = [(); 2].map(|()| dice.side(1, 5, 50));
        let (alphabet, mended) = (
            dice.pick(&["..#-|", "....#/\\-|", "........##/\\-"]).chars().collect_vec(),
            dice.pick(&[false, true, true]),
        );
        let mut case = Self {
            grid: (0..rows).map(|_| (0..columns).map(|_| dice.pick(&alphabet)).collect()).collect(),
        };
        // Few random grids are possible. Most become so if harmful shooters and dark cells are walled up.
        for (index, (r, c)) in case.cells(SHOOTERS).enumerate().collect_vec() {
            if index >= 100.max(rows * columns / 25)
                || (mended && case.beam((r, c), case.grid[r][c] == '|').is_none())
            {
                case.grid[r][c] = '#';
            }
        }
        let lit: HashSet<Cell> = case
            .cells(SHOOTERS)
            .filter_map(|(r, c)| case.beam((r, c), case.grid[r][c] == '|'))
            .flatten()
            .collect();
        case.cells(".")
            .filter(|cell| mended && !lit.contains(cell))
            .collect_vec()
            .into_iter()
            .for_each(|(r, c)| case.grid[r][c] = '#');
        if case.cells(SHOOTERS).next().is_none() {
            case.grid[0][0] = '-';
        }
        format!(
            "{rows} {columns}\n{}",
            written(
                &case.turned(case.cells(SHOOTERS).map(|cell| (cell, dice.pick(&[false, true]))))
            )
        )
    }
}

fn read_grid(input: &mut Reader, rows: usize, columns: usize) -> Result<Grid, InputError> {
    input.repeat(rows, |input| {
        Ok(input.line().word("a row", ALPHABET, columns..=columns)?.chars().collect())
    })
}

fn written(grid: &Grid) -> String {
    grid.iter().map(String::from_iter).join("\n")
}

impl Problem for BeamingWithJoy {
    const NAME: &str = "beaming-with-joy";
    const ABOUT: &str = "Beaming With Joy (2017 Round 2): light every cell and hit no shooter";
    const MODELS: &[Formulation<Self>] = &[Formulation::new(
        "clauses",
        "a Boolean for each shooter, a clause for each cell",
        Self::clauses,
    )];
    const JUDGE: Judge<Self> = Judge::Any(Self::read_answer);
    const REFERENCE: Option<fn(&Self) -> Option<Grid>> = Some(Self::reference);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);

    type Solution = Grid;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let rows = input.int("the number of rows R", 1..=500)?;
        let columns = input.int("the number of columns C", 1..=500)?;
        Ok(Self { grid: read_grid(input, rows, columns)? })
    }

    fn verify(&self, grid: &Grid) -> Result<(), String> {
        let turns = self.cells(SHOOTERS).map(|(r, c)| ((r, c), grid[r][c] == '|')).collect_vec();
        rule(
            *grid == self.turned(turns.iter().copied()),
            "more than the shooters' directions has changed",
        )?;
        let beams: Option<Vec<_>> =
            turns.into_iter().map(|(shooter, upright)| self.beam(shooter, upright)).collect();
        let lit: HashSet<Cell> =
            beams.ok_or("a beam hits a shooter")?.into_iter().flatten().collect();
        rule(self.cells(".").all(|cell| lit.contains(&cell)), "an empty cell stays dark")
    }

    fn answer(&self, grid: &Grid) -> String {
        format!("POSSIBLE\n{}", written(grid))
    }

    fn show(&self, grid: &Grid) -> String {
        format!(
            "Shooters turned: {}",
            self.cells(SHOOTERS).filter(|&(r, c)| grid[r][c] != self.grid[r][c]).count()
        )
    }

    fn draw(&self, grid: &Grid, picture: &mut Picture) {
        for (kinds, fill) in [
            (".", Some(Ink::Tint(4))),
            ("#", Some(Ink::Dark)),
            (SHOOTERS, Some(Ink::Tint(0))),
            ("/\\", None),
        ] {
            self.cells(kinds).for_each(|(r, c)| picture.cell(r, c, fill, grid[r][c]));
        }
    }
}
