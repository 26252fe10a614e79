//! The grammar of a layout.
//!
//! ```text
//! layout = item... ["%" comment]
//! item   = name [sizes] [":" string] | "(" item... ")" sizes
//! sizes  = "[" sum, ... "]"
//! sum    = product {("+" | "-") product}
//! product = power {("*" | "/" | "div" | "mod") power}
//! power  = (number | name | "(" sum ")") ["^" power]
//! ```

use itertools::Itertools;

use super::size::{Operator, Size};
use super::{Dimension, Field, Item};
use crate::contest::excerpt;

type Result<T> = std::result::Result<T, String>;

/// It bounds the depth of the recursion, too.
const MAX_LENGTH: usize = 1000;

pub fn parse(text: &str) -> Result<Vec<Item>> {
    if text.len() > MAX_LENGTH {
        return Err(format!("the layout is longer than {MAX_LENGTH} characters"));
    }
    Parser { rest: text.trim() }.items(|rest| rest.is_empty() || rest.starts_with('%'))
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    /// At least one.
    fn items(&mut self, is_end: fn(&str) -> bool) -> Result<Vec<Item>> {
        let mut items = vec![self.item()?];
        while !is_end(self.rest) {
            items.push(self.item()?);
        }
        Ok(items)
    }

    fn item(&mut self) -> Result<Item> {
        if self.accept("(") {
            let items = self.items(|rest| rest.is_empty() || rest.starts_with(')'))?;
            self.expect(")")?;
            self.expect("[")?;
            return Ok(Item::Rows { items, dimensions: self.dimensions()? });
        }
        let name = self.name().ok_or_else(|| self.expected("a name"))?.into();
        let dimensions = if self.accept("[") { self.dimensions()? } else { Vec::new() };
        let alphabet = self.accept(":").then(|| self.alphabet()).transpose()?;
        Ok(Item::Field(Field { name, dimensions, alphabet }))
    }

    fn dimensions(&mut self) -> Result<Vec<Dimension>> {
        let mut sizes = vec![self.sum()?];
        while self.accept(",") {
            sizes.push(self.sum()?);
        }
        self.expect("]")?;
        Ok(sizes.into_iter().map(|size| Dimension { size, number: 0, measured: None }).collect())
    }

    /// Only `\"` and `\\` are escapes, so `"/\|"` is three characters.
    fn alphabet(&mut self) -> Result<String> {
        let inside =
            self.rest.strip_prefix('"').ok_or_else(|| self.expected("an alphabet in quotes"))?;
        let (mut letters, mut alphabet) = (inside.chars(), String::new());
        loop {
            match letters.next().ok_or("the alphabet has no closing quote")? {
                '"' => break,
                '\\' if letters.as_str().starts_with(['"', '\\']) => {
                    alphabet.extend(letters.next())
                }
                letter => alphabet.push(letter),
            }
        }
        self.rest = letters.as_str().trim_start();
        let alphabet = with_ranges_spelled_out(&alphabet);
        if alphabet.is_empty()
            || alphabet.contains(char::is_whitespace)
            || !alphabet.chars().all_unique()
        {
            return Err("an alphabet needs distinct characters, and no space".into());
        }
        Ok(alphabet)
    }

    fn sum(&mut self) -> Result<Size> {
        self.chain(&[("+", Operator::Add), ("-", Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Result<Size> {
        use Operator::{Divide, Multiply, Remainder};
        self.chain(
            &[("*", Multiply), ("/", Divide), ("div", Divide), ("mod", Remainder)],
            Self::power,
        )
    }

    fn chain(
        &mut self,
        operators: &[(&str, Operator)],
        operand: fn(&mut Self) -> Result<Size>,
    ) -> Result<Size> {
        let mut size = operand(self)?;
        while let Some(&(_, operator)) = operators.iter().find(|(symbol, _)| self.accept(symbol)) {
            size = Size::Operation(size.into(), operator, operand(self)?.into());
        }
        Ok(size)
    }

    fn power(&mut self) -> Result<Size> {
        let base = if self.accept("(") {
            let inner = self.sum()?;
            self.expect(")").map(|()| inner)?
        } else if let Some(name) = self.name() {
            Size::Name(name.into())
        } else {
            let complaint = self.expected("a size");
            Size::Number(self.take_while(|c| c.is_ascii_digit()).parse().map_err(|_| complaint)?)
        };
        match self.accept("^") {
            true => Ok(Size::Operation(base.into(), Operator::Power, self.power()?.into())),
            false => Ok(base),
        }
    }

    fn name(&mut self) -> Option<&'a str> {
        (self.rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_'))
            .then(|| self.take_while(|c| c.is_ascii_alphanumeric() || c == '_'))
    }

    fn take_while(&mut self, wanted: fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest.trim_start();
        taken
    }

    fn accept(&mut self, symbol: &str) -> bool {
        self.rest.strip_prefix(symbol).inspect(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.accept(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    fn expected(&self, what: &str) -> String {
        match self.rest {
            "" => format!("expected {what}, but the line ends"),
            rest => format!("expected {what}, but found `{}`", excerpt(rest)),
        }
    }
}

/// A `-` between two ascending digits, or letters of one case, stands for all between them.
fn with_ranges_spelled_out(alphabet: &str) -> String {
    let written = alphabet.chars().collect_vec();
    let mut spelled = String::new();
    for (at, &letter) in written.iter().enumerate() {
        match written.get(at.wrapping_sub(1)..=at + 1) {
            Some(&[first, '-', last]) if is_range(first, last) => {
                spelled.extend((first..last).skip(1));
            }
            _ => spelled.push(letter),
        }
    }
    spelled
}

fn is_range(first: char, last: char) -> bool {
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    first < last && kinds.iter().any(|is_kind| is_kind(&first) && is_kind(&last))
}
