//! Reads a case by its layout.

use std::fmt::{self, Display};

use itertools::Itertools;

use super::{Item, Layout, Size, Type};
use crate::contest::{InputError, Reader};
use crate::minizinc::data::{Datum, Parameters};
use crate::model::Rational;

type Result<T> = std::result::Result<T, InputError>;

/// The most cells in an array, or rows: empty ones use up no input, so nothing else bounds them.
const MAX_SIZE: usize = 10_000_000;

impl Layout {
    /// The `earlier` parameters, with those that the layout reads.
    pub fn read(&self, input: &mut Reader, earlier: Parameters) -> Result<Parameters> {
        let mut reading =
            Reading { layout: self, input, values: earlier.clone(), place: Vec::new() };
        reading.items(&self.items)?;
        reading.shapes(&self.items, &[])?;
        let mut values = reading.values;
        values.0.retain(|name, _| self.gives(name) || earlier.0.contains_key(name));
        Ok(values)
    }
}

struct Reading<'a, 'text> {
    layout: &'a Layout,
    input: &'a mut Reader<'text>,
    values: Parameters,
    /// The indices of the value being read, from 1.
    place: Vec<usize>,
}

impl Reading<'_, '_> {
    fn items(&mut self, items: &[Item]) -> Result<()> {
        items.iter().try_for_each(|item| match item {
            Item::Rows { items, sizes } => self.each(sizes, &mut |reading| reading.items(items)),
            Item::Field { name, sizes, alphabet: None } => {
                self.each(sizes, &mut |reading| reading.value(name))
            }
            Item::Field { name, sizes, alphabet: Some(alphabet) } => {
                let (length, rows) = sizes.split_last().unwrap_or((&Size::Number(1), &[]));
                self.each(rows, &mut |reading| reading.word(name, alphabet, length))
            }
        })
    }

    fn each(
        &mut self,
        sizes: &[Size],
        read: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let Some((size, inner)) = sizes.split_first() else { return read(self) };
        for index in 1..=self.size(size)? {
            let before = self.input.position();
            self.place.push(index);
            self.each(inner, read)?;
            self.place.pop();
            // If one row is empty, all are.
            if self.input.position() == before {
                break;
            }
        }
        Ok(())
    }

    fn value(&mut self, name: &str) -> Result<()> {
        let (what, type_) = (cell(name, &self.place), self.type_of(name));
        let input = self.input.on_any_line();
        let datum = match type_ {
            Type::Int => input
                .parsed(format_args!("{what}, a whole number of at most 64 bits"), |word| {
                    word.parse().ok().filter(|&value| value > i64::MIN).map(Datum::Int)
                }),
            Type::Float => input.parsed(format_args!("{what}, a number"), |word| {
                let value = Rational::parse_decimal(word)?.to_f64();
                value.is_finite().then_some(Datum::Float(value))
            }),
            Type::Bool => {
                input.parsed(format_args!("{what}, one of 0, 1, false and true"), |word| {
                    let place = ["0", "1", "false", "true"]
                        .iter()
                        .position(|it| word.eq_ignore_ascii_case(it));
                    Some(Datum::Bool(place? % 2 == 1))
                })
            }
            Type::Text => input.parsed(format_args!("{what}, a word"), |word| {
                (!word.contains(char::is_control)).then(|| Datum::Text(word.into()))
            }),
        }?;
        drop(what);
        self.cells(name).push(datum);
        Ok(())
    }

    fn word(&mut self, name: &str, alphabet: &str, length: &Size) -> Result<()> {
        let unread = self.unread(length);
        let lengths = match unread {
            Some(_) => 1..=MAX_SIZE,
            None => self.size(length).map(|length| length..=length)?,
        };
        if *lengths.end() == 0 {
            return Ok(());
        }
        let word = self.input.on_any_line().word(cell(name, &self.place), alphabet, lengths)?;
        if let Some(length) = unread {
            self.values.set(length, Datum::Int(word.chars().count() as i64));
        }
        let type_ = self.type_of(name);
        let places = word.chars().filter_map(|letter| alphabet.chars().position(|it| it == letter));
        self.cells(name).extend(places.map(|place| match type_ {
            Type::Bool => Datum::Bool(place == 1),
            _ => Datum::Int(place as i64),
        }));
        Ok(())
    }

    /// Gives every array its shape, even one of which nothing was read.
    fn shapes(&mut self, items: &[Item], outer: &[usize]) -> Result<()> {
        for item in items {
            let (Item::Field { sizes, .. } | Item::Rows { sizes, .. }) = item;
            let mut shape = outer.to_vec();
            for size in sizes {
                if let Some(length) = self.unread(size) {
                    self.values.set(length, Datum::Int(0));
                }
                shape.push(self.size(size)?);
                if shape.iter().product::<usize>() > MAX_SIZE {
                    return Err(self.input.at_end(format!("an array is larger than {MAX_SIZE}")));
                }
            }
            match item {
                Item::Rows { items, .. } => self.shapes(items, &shape)?,
                Item::Field { name, .. } => {
                    self.values.0.entry(name.clone()).or_default().shape = shape
                }
            }
        }
        Ok(())
    }

    fn size(&self, size: &Size) -> Result<usize> {
        let value =
            size.value(&|name| self.number(name)).and_then(|value| usize::try_from(value).ok());
        value.filter(|&value| value <= MAX_SIZE).ok_or_else(|| {
            let given = |name| Some(format!(" when {name} is {}", self.number(name)?));
            let givens = size.names().into_iter().unique().filter_map(given).join(" and");
            self.input.at_end(format!("an array has no size from 0 to {MAX_SIZE}{givens}"))
        })
    }

    /// The name of a size that only a word's length can give.
    fn unread<'size>(&self, size: &'size Size) -> Option<&'size str> {
        match size {
            Size::Name(name) if !self.values.0.contains_key(name) => Some(name),
            _ => None,
        }
    }

    fn number(&self, name: &str) -> Option<i64> {
        match self.values.0.get(name)?.cells[..] {
            [Datum::Int(value)] => Some(value),
            _ => None,
        }
    }

    fn type_of(&self, name: &str) -> Type {
        self.layout.types.get(name).copied().unwrap_or(Type::Int)
    }

    fn cells(&mut self, name: &str) -> &mut Vec<Datum> {
        &mut self.values.0.entry(name.into()).or_default().cells
    }
}

/// `x` or `g[2,3]`, for an error.
fn cell<'a>(name: &'a str, place: &'a [usize]) -> impl Display + 'a {
    fmt::from_fn(move |f| match place {
        [] => write!(f, "{name}"),
        _ => write!(f, "{name}[{}]", place.iter().format(",")),
    })
}
