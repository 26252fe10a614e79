//! Cuts a file into its items, without their comments and annotations.
//!
//! The parser then sees one short item at a time, so its errors have a line. Annotations are the
//! only part of the grammar that nests, so no file can exhaust the stack either.

use std::borrow::Cow;

use super::{Fault, Set};

#[derive(Default)]
pub struct Item {
    pub line: usize,
    /// Up to and including its `;`.
    pub text: String,
    /// The arguments of `output_array`; empty for `output_var`.
    pub output: Option<String>,
    /// A solve item's annotations, with blanks for their round brackets.
    pub search: String,
    /// The argument of `defines_var`.
    pub defined: String,
    /// It declares a variable that MiniZinc made up, or that a constraint defines.
    pub is_derived: bool,
    /// It asks for domain consistency.
    pub by_domain: bool,
}

impl Item {
    pub fn fault(&self, cause: String) -> Fault {
        Fault { line: self.line, cause, item: self.text.clone() }
    }
}

pub struct Items<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Items<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text.trim_end(), line: 1 }
    }

    pub fn next(&mut self) -> Result<Option<Item>, Fault> {
        self.skip_blanks();
        if self.rest.is_empty() {
            return Ok(None);
        }
        let mut item = Item { line: self.line, ..Item::default() };
        loop {
            let plain = self.take_until(|byte| matches!(byte, b';' | b':' | b'%' | b'('));
            item.text.push_str(plain);
            match self.rest.as_bytes() {
                [] => return Err(item.fault("the file ends before this item's `;`".into())),
                [b'%', ..] => {
                    self.skip_blanks();
                    item.text.push(' ');
                }
                [b':', b':', ..] => {
                    self.annotation(&mut item)?;
                    item.text.push(' ');
                }
                [b';', ..] => {
                    item.text.push_str(self.take(1));
                    // The parser demands this space, though the language does not.
                    if item.text.starts_with("array[") {
                        item.text.insert("array".len(), ' ');
                    }
                    return Ok(Some(item));
                }
                // The parser allows no space before a bracket, though the language does.
                _ => {
                    item.text.truncate(item.text.trim_end().len());
                    item.text.push_str(self.take(1));
                }
            }
        }
    }

    /// A fault at the point reached.
    pub fn fault(&self, cause: &str) -> Fault {
        Fault { line: self.line, cause: cause.into(), item: String::new() }
    }

    fn annotation(&mut self, item: &mut Item) -> Result<(), Fault> {
        self.take(2);
        self.skip_blanks();
        let name = self.take_until(|byte| !byte.is_ascii_alphanumeric() && byte != b'_');
        self.skip_blanks();
        let arguments = match self.rest.starts_with('(') {
            true => self.bracketed(),
            false => Some(String::new()),
        };
        match (name, arguments) {
            ("", _) => return Err(item.fault("expected an annotation after `::`".into())),
            (_, None) => return Err(item.fault(format!("the annotation `{name}` is not closed"))),
            ("output_var" | "output_array", arguments) => item.output = arguments,
            ("defines_var", Some(variable)) => item.defined = variable,
            ("var_is_introduced" | "is_defined_var", _) => item.is_derived = true,
            ("domain" | "domain_propagation", _) => item.by_domain = true,
            (_, Some(arguments)) if item.text.starts_with("solve") => {
                item.search += &format!("{name} {arguments} ")
            }
            _ => {}
        }
        Ok(())
    }

    /// The text up to the bracket that matches the next one, without comments and strings.
    fn bracketed(&mut self) -> Option<String> {
        let (mut depth, mut inside) = (0_usize, String::new());
        loop {
            inside.push_str(self.take_until(|byte| b"()\"%;".contains(&byte)));
            match self.rest.bytes().next()? {
                b'%' => self.skip_blanks(),
                b'"' => self.skip_string()?,
                b';' => return None,
                bracket => {
                    self.take(1);
                    depth = if bracket == b'(' { depth + 1 } else { depth - 1 };
                    if depth == 0 {
                        return Some(inside.trim_start().into());
                    }
                    inside.push(' ');
                }
            }
        }
    }

    fn skip_string(&mut self) -> Option<()> {
        let mut escaped = true;
        let end = self.rest.bytes().position(|byte| {
            let closes = byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        })?;
        self.take(end + 1);
        Some(())
    }

    fn skip_blanks(&mut self) {
        loop {
            self.take_until(|byte| !byte.is_ascii_whitespace());
            if !self.rest.starts_with('%') {
                return;
            }
            self.take_until(|byte| byte == b'\n');
        }
    }

    fn take_until(&mut self, stop: impl Fn(u8) -> bool) -> &'a str {
        self.take(self.rest.bytes().position(stop).unwrap_or(self.rest.len()))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        taken
    }
}

/// The parser takes the start of a name such as `false_start` for a Boolean, so each gets a `_`.
pub fn escaped(text: &str) -> Cow<'_, str> {
    if !text.contains("true") && !text.contains("false") {
        return text.into();
    }
    let prefix = |piece: &str| if misleads(piece.trim_end_matches(ends_word)) { "_" } else { "" };
    text.split_inclusive(ends_word).flat_map(|piece| [prefix(piece), piece]).collect()
}

/// The parser does not know the word, which MiniZinc writes at an open end of a range.
pub fn with_infinity_as_number(text: &str) -> Cow<'_, str> {
    if !text.contains("infinity") {
        return text.into();
    }
    // A float's range needs floats at both ends.
    let decimal_point = |three: &[u8]| matches!(three, [b'0'..=b'9', b'.', b'0'..=b'9']);
    let is_float =
        text.starts_with("constraint float") || text.as_bytes().windows(3).any(decimal_point);
    let number = if is_float { format!("{:e}", f64::MAX) } else { Set::INFINITY.to_string() };
    let replaced = |piece: &str| match piece.trim_end_matches(ends_word) {
        "infinity" => piece.replace("infinity", &number),
        _ => piece.into(),
    };
    text.split_inclusive(ends_word).map(replaced).collect::<String>().into()
}

fn ends_word(c: char) -> bool {
    !c.is_ascii_alphanumeric() && c != '_'
}

pub fn unescaped(name: &str) -> &str {
    name.strip_prefix('_').filter(|name| misleads(name)).unwrap_or(name)
}

fn misleads(name: &str) -> bool {
    let stem = name.trim_start_matches('_');
    ["true", "false"].iter().any(|word| stem.starts_with(word) && stem != *word)
}
