//! Mine Layer: the most mines that the middle row of a grid of clues can hold.

mod reference;

use super::prelude::*;

pub struct MineLayer {
    rows: usize,
    columns: usize,
    clues: Grid<i32>,
}

type Grid<T> = Vec<Vec<T>>;

pub struct Layout {
    pub mines: Grid<bool>,
    pub in_middle_row: usize,
}

/// The cells of the 3 by 3 block around a cell, cut off at the edges.
fn block(
    row: usize,
    column: usize,
    rows: usize,
    columns: usize,
) -> impl Iterator<Item = (usize, usize)> {
    let near = |centre: usize, size: usize| centre.saturating_sub(1)..size.min(centre + 2);
    iproduct!(near(row, rows), near(column, columns))
}

fn clues_for(mines: &Grid<bool>) -> Grid<i32> {
    let (rows, columns) = (mines.len(), mines[0].len());
    let clue = |r, c| block(r, c, rows, columns).map(|(i, j)| i32::from(mines[i][j])).sum();
    (0..rows).map(|r| (0..columns).map(|c| clue(r, c)).collect()).collect()
}

impl MineLayer {
    fn paper(&self, m: &mut Model) -> Decoder<'_, Layout> {
        let mines = m.bool_grid("mine", self.rows, self.columns);
        for (r, c) in iproduct!(0..self.rows, 0..self.columns) {
            let around = sum(block(r, c, self.rows, self.columns).map(|(i, j)| mines[i][j]));
            let clue = self.clues[r][c];
            m.fact(
                format_args!("the clue {clue} at row {}, column {}", r + 1, c + 1),
                around.eq(clue),
            );
        }
        self.most_in_the_middle(m, mines)
    }

    fn differences(&self, m: &mut Model) -> Decoder<'_, Layout> {
        let mines = m.bool_grid("mine", self.rows, self.columns);
        // Along one axis, a clue less the one before it gains a cell and loses a cell.
        let change = |i: usize| {
            if i == 0 { [(0, 1), (1, 1)] } else { [(i + 1, 1), (i.wrapping_sub(2), -1)] }
        };
        let clue = |r: usize, c: usize| if r == 0 || c == 0 { 0 } else { self.clues[r - 1][c - 1] };
        for (r, c) in iproduct!(0..self.rows, 0..self.columns) {
            let corners = iproduct!(change(r), change(c))
                .filter_map(|((i, a), (j, b))| Some(*mines.get(i)?.get(j)? * (a * b)));
            m.require(
                sum(corners).eq(clue(r + 1, c + 1) - clue(r, c + 1) - clue(r + 1, c) + clue(r, c)),
            );
        }
        self.most_in_the_middle(m, mines)
    }

    fn most_in_the_middle(&self, m: &mut Model, mines: Grid<Bool>) -> Decoder<'_, Layout> {
        let middle = sum(&mines[self.rows / 2]);
        m.maximize(&middle);
        Box::new(move |v| Layout {
            mines: mines.iter().map(|row| row.iter().map(|mine| v.holds(mine)).collect()).collect(),
            in_middle_row: v.int(&middle) as usize,
        })
    }

    fn generate(dice: &mut Dice) -> String {
        let [rows, columns] = [(); 2].map(|()| dice.side(3, 5, 49));
        // Sides of 2 mod 3 with mines in stripes have the most layouts.
        let (loose, stripes, density) =
            (dice.pick(&[false, true]), dice.pick(&[0, 0, 1, 2, 3]), dice.int(0..=10));
        let rows = if loose && rows >= 5 { rows - (rows + 1) % 6 } else { rows - (rows + 1) % 2 };
        let columns = if loose && columns >= 5 { columns - (columns + 1) % 3 } else { columns };
        let mut mine = |r: usize, c: usize| match stripes {
            0 => dice.uniform(1..=10) + density > 10,
            1 => r.is_multiple_of(3),
            2 => c.is_multiple_of(3),
            _ => r.is_multiple_of(3) != c.is_multiple_of(3),
        };
        let mines = (0..rows).map(|r| (0..columns).map(|c| mine(r, c)).collect()).collect();
        format!(
            "{rows} {columns}\n{}",
            clues_for(&mines).iter().map(|row| row.iter().join(" ")).join("\n")
        )
    }
}

impl Problem for MineLayer {
    const NAME: &str = "mine-layer";
    const ABOUT: &str = "Mine Layer (2008 World Finals): the most mines in the middle row";
    const MODELS: &[Formulation<Self>] = &[
        Formulation::new("paper", "each clue is a sum of nine cells", Self::paper),
        Formulation::new(
            "differences",
            "differences of neighbouring clues, four cells each",
            Self::differences,
        )
        .with_insight(),
    ];
    const IMPOSSIBLE: Option<&str> = None;
    const REFERENCE: Option<fn(&Self) -> Option<Layout>> = Some(reference::solve);
    const GENERATOR: Option<fn(&mut Dice) -> String> = Some(Self::generate);
    const CASES: usize = 50;

    type Solution = Layout;

    fn parse(input: &mut Reader) -> Result<Self, InputError> {
        let rows: usize = input.int("the number of rows R", 3..=499)?;
        if rows.is_multiple_of(2) {
            return Err(input.reject("an odd number of rows R"));
        }
        let columns = input.int("the number of columns C", 3..=499)?;
        let clues = input.repeat(rows, |input| {
            input.line().repeat(columns, |input| input.int("a clue", 0..=9))
        })?;
        Ok(Self { rows, columns, clues })
    }

    fn verify(&self, layout: &Layout) -> Result<(), String> {
        rule(clues_for(&layout.mines) == self.clues, "the mines do not give the clues")?;
        let counted = layout.mines[self.rows / 2].iter().filter(|&&mine| mine).count();
        rule(counted == layout.in_middle_row, format_args!("the middle row holds {counted} mines"))
    }

    fn answer(&self, layout: &Layout) -> String {
        layout.in_middle_row.to_string()
    }

    fn show(&self, layout: &Layout) -> String {
        let line = |(r, row): (usize, &Vec<bool>)| {
            let note = if r == self.rows / 2 { "  <- the middle row" } else { "" };
            row.iter().map(|&mine| if mine { '*' } else { '.' }).join("") + note
        };
        layout.mines.iter().enumerate().map(line).join("\n")
    }

    fn draw(&self, layout: &Layout, picture: &mut Picture) {
        for (r, c) in iproduct!(0..self.rows, 0..self.columns) {
            let fill = layout.mines[r][c].then_some(Ink::Tint(usize::from(r == self.rows / 2)));
            picture.cell(r, c, fill, self.clues[r][c]);
        }
    }
}
