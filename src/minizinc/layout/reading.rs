//! Reads values by a layout.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::rc::Rc;

use itertools::Itertools;

use super::{Dimension, Field, Item, Layout, Measured, Size, Type};
use crate::contest::{InputError, Reader};
use crate::minizinc::data::{Array, Datum, Parameters};

type Result<T> = std::result::Result<T, InputError>;

/// The most cells in an array, or rows: empty ones use up no input, so nothing else bounds them.
const MAX_SIZE: usize = 10_000_000;

/// What a file's line ends are taken to mean.
#[derive(Clone, Copy, Default)]
pub struct Lines {
    /// A list without a size starts on the next line if nothing is left of this one. Otherwise it
    /// is empty there.
    pub lists_start_below: bool,
    pub unbroken: Unbroken,
    /// A line that ends where it must not is no error, but is filled up.
    pub fill_short: bool,
}

/// What must stay on one line. Each takes in those before it.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Unbroken {
    #[default]
    Nothing,
    /// The last dimension of an array, and the single values of a row.
    Rows,
    /// Also single values that follow each other outside any row.
    Runs,
}

impl Layout {
    /// The `earlier` parameters, with those that the layout reads.
    pub fn read(
        &self,
        input: &mut Reader,
        earlier: Parameters,
        lines: Lines,
    ) -> Result<Parameters> {
        let mut reading = Reading {
            layout: self,
            lines,
            row_start: input.position(),
            input,
            values: earlier,
            cells: BTreeMap::new(),
            place: Vec::new(),
            longest: vec![None; self.dimension_count],
        };
        reading.items(&self.items)?;
        reading.arrange(&self.items, &[])?;
        Ok(reading.values)
    }
}

struct Reading<'a, 'text> {
    layout: &'a Layout,
    lines: Lines,
    input: &'a mut Reader<'text>,
    /// Where the input stood when the row began, or the last list without a size ended.
    row_start: usize,
    /// Its numbers are the latest of each name, and so those of the row in hand.
    values: Parameters,
    cells: BTreeMap<&'a str, Cells>,
    /// The indices of the value being read, from 0.
    place: Vec<usize>,
    /// The greatest size that each dimension has had.
    longest: Vec<Option<usize>>,
}

/// The values of one name, and all their indices one after another.
#[derive(Default)]
struct Cells {
    values: Vec<Datum>,
    places: Vec<usize>,
}

impl<'a> Reading<'a, '_> {
    fn items(&mut self, items: &'a [Item]) -> Result<()> {
        let run = if self.place.is_empty() { Unbroken::Runs } else { Unbroken::Rows };
        let mut after_single = false;
        for item in items {
            match item {
                Item::Rows { items, dimensions } => {
                    self.each(dimensions, &mut |reading| reading.items(items))?
                }
                Item::Field(field) => {
                    let same_line = after_single && self.lines.unbroken >= run;
                    self.field(field, same_line)?
                }
            }
            after_single = item.dimensions().is_empty();
        }
        Ok(())
    }

    fn field(&mut self, field: &'a Field, same_line: bool) -> Result<()> {
        let name = &field.name;
        match (field.dimensions.split_last(), &field.alphabet) {
            (None, None) => self.value(name, same_line),
            (Some((length, rows)), None) => {
                self.each(rows, &mut |reading| reading.list(name, length))
            }
            (None, Some(alphabet)) => {
                let letter = self.letters(name, alphabet, Some(1))?.remove(0);
                self.store(name, letter);
                Ok(())
            }
            (Some((length, rows)), Some(alphabet)) => {
                self.each(rows, &mut |reading| reading.word(name, alphabet, length))
            }
        }
    }

    /// Reads a row for each combination of indices.
    fn each(
        &mut self,
        dimensions: &[Dimension],
        read: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let Some((dimension, inner)) = dimensions.split_first() else { return read(self) };
        for index in 0..self.size(dimension)? {
            let before = self.input.position();
            self.row_start = before;
            self.place.push(index);
            self.each(inner, read)?;
            self.place.pop();
            // A row that reads nothing has no size of its own, so all are as empty.
            if self.input.position() == before {
                break;
            }
        }
        Ok(())
    }

    fn list(&mut self, name: &'a str, length: &'a Dimension) -> Result<()> {
        let Some(unknown) = self.unmeasured(length) else {
            let unbroken = self.lines.unbroken >= Unbroken::Rows;
            return (0..self.size(length)?)
                .try_for_each(|index| self.value_at(name, index, unbroken && index > 0));
        };
        let starts_below = self.lines.lists_start_below || self.input.position() == self.row_start;
        let mut count = 0;
        while (count == 0 && starts_below) || !self.input.at_line_end() {
            self.value_at(name, count, false)?;
            count += 1;
        }
        self.row_start = self.input.position();
        self.measure(unknown, length, count)
    }

    fn word(&mut self, name: &'a str, alphabet: &str, length: &'a Dimension) -> Result<()> {
        let unknown = self.unmeasured(length);
        let known = if unknown.is_some() { None } else { Some(self.size(length)?) };
        if known == Some(0) {
            return Ok(());
        }
        let letters = self.letters(name, alphabet, known)?;
        if let Some(unknown) = unknown {
            self.measure(unknown, length, letters.len())?;
        }
        for (index, letter) in letters.into_iter().enumerate() {
            self.place.push(index);
            self.store(name, letter);
            self.place.pop();
        }
        Ok(())
    }

    /// The values of the next word's letters. They are the members of an enum if all name one,
    /// and otherwise go by their places in the alphabet.
    fn letters(&mut self, name: &str, alphabet: &str, length: Option<usize>) -> Result<Vec<Datum>> {
        let lengths = length.map_or(1..=MAX_SIZE, |length| length..=length);
        let word = self.input.on_any_line().word(cell(name, &self.place), alphabet, lengths)?;
        let type_ = self.layout.type_of(name);
        if let Type::Enum(members) = type_
            && alphabet.chars().all(|letter| members.contains(&letter.to_string()))
        {
            return Ok(word.chars().map(|letter| Datum::Member(letter.into())).collect());
        }
        let places = word.chars().filter_map(|letter| alphabet.chars().position(|it| it == letter));
        Ok(places.map(|place| type_.nth(place)).collect())
    }

    fn value_at(&mut self, name: &'a str, index: usize, same_line: bool) -> Result<()> {
        self.place.push(index);
        self.value(name, same_line)?;
        self.place.pop();
        Ok(())
    }

    fn value(&mut self, name: &'a str, same_line: bool) -> Result<()> {
        let type_ = self.layout.type_of(name);
        let datum = if same_line && self.lines.fill_short && self.input.at_line_end() {
            type_.nth(0)
        } else {
            let input = if same_line { &mut *self.input } else { self.input.on_any_line() };
            let what = cell(name, &self.place);
            input.parsed(format_args!("{what}, {type_}"), |word| type_.parse(word))?
        };
        self.store(name, datum);
        Ok(())
    }

    fn store(&mut self, name: &'a str, datum: Datum) {
        self.store_at_depth(name, datum, self.place.len());
    }

    fn store_at_depth(&mut self, name: &'a str, datum: Datum, depth: usize) {
        if let Datum::Int(value) = datum {
            match self.values.numbers.get_mut(name) {
                Some(latest) => *latest = value,
                None => _ = self.values.numbers.insert(name.into(), value),
            }
        }
        let cells = self.cells.entry(name).or_default();
        cells.values.push(datum);
        cells.places.extend(&self.place[..depth]);
    }

    /// The dimension's size, if it is measured, and has not been for the row in hand.
    fn unmeasured(&self, dimension: &'a Dimension) -> Option<&'a Measured> {
        let measured = dimension.measured.as_ref()?;
        let row = &self.place[..measured.depth];
        let known = self.cells.get(&*measured.name).is_some_and(|it| it.places.ends_with(row));
        (!known).then_some(measured)
    }

    fn measure(
        &mut self,
        measured: &'a Measured,
        dimension: &Dimension,
        size: usize,
    ) -> Result<()> {
        self.store_at_depth(&measured.name, Datum::Int(size as i64), measured.depth);
        self.size(dimension).map(drop)
    }

    fn size(&mut self, dimension: &Dimension) -> Result<usize> {
        let size = self.evaluate(&dimension.size)?;
        self.longest[dimension.number] = self.longest[dimension.number].max(Some(size));
        Ok(size)
    }

    fn evaluate(&self, size: &Size) -> Result<usize> {
        let number = |name: &str| self.values.numbers.get(name).copied();
        let value = size.value(&number).and_then(|value| usize::try_from(value).ok());
        value.filter(|&value| value <= MAX_SIZE).ok_or_else(|| {
            let given = |name| Some(format!(" when {name} is {}", number(name)?));
            let givens = size.names().into_iter().unique().filter_map(given).join(" and");
            self.input.at_end(format!("an array has no size from 0 to {MAX_SIZE}{givens}"))
        })
    }

    /// Makes each name's cells an array, even if none was read, within rows of the `outer` shape.
    fn arrange(&mut self, items: &'a [Item], outer: &[usize]) -> Result<()> {
        for item in items {
            let mut shape = outer.to_vec();
            for dimension in item.dimensions() {
                if let Some(Measured { name, depth }) = &dimension.measured {
                    if *depth == 0 {
                        self.values.numbers.entry(name.clone()).or_insert(0);
                    }
                    self.pad(name, &outer[..*depth]);
                }
                let is_known = |name: &&str| self.values.numbers.contains_key(*name);
                shape.push(match self.longest[dimension.number] {
                    Some(longest) => longest,
                    // There was no row. Only a size from outside the rows still has a value.
                    None if dimension.size.names().iter().all(is_known) => self.size(dimension)?,
                    None => 0,
                });
                if shape.iter().product::<usize>() > MAX_SIZE {
                    return Err(self.input.at_end(format!("an array is larger than {MAX_SIZE}")));
                }
            }
            match item {
                Item::Rows { items, .. } => self.arrange(items, &shape)?,
                Item::Field(field) => self.pad(&field.name, &shape),
            }
        }
        Ok(())
    }

    /// Gives the model its array, if it has one of this name, with short rows padded.
    fn pad(&mut self, name: &str, shape: &[usize]) {
        let Some(type_) = self.layout.types.get(name) else { return };
        let mut cells = vec![type_.nth(0); shape.iter().product()];
        if let Some(Cells { values, places }) = self.cells.get(name) {
            for (number, value) in values.iter().enumerate() {
                let place = &places[number * shape.len()..][..shape.len()];
                let at = place.iter().zip(shape).fold(0, |at, (index, size)| at * size + index);
                cells[at] = value.clone();
            }
        }
        self.values.arrays.insert(name.into(), Rc::new(Array { shape: shape.into(), cells }));
    }
}

/// `x` or `g[2,3]`, for an error.
fn cell<'a>(name: &'a str, place: &'a [usize]) -> impl Display + 'a {
    fmt::from_fn(move |f| match place {
        [] => write!(f, "{name}"),
        _ => write!(f, "{name}[{}]", place.iter().map(|index| index + 1).format(",")),
    })
}
