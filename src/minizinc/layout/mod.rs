//! How a file's header, a case or an answer is laid out: the `% header:`, `% input:` and
//! `% answer:` lines of a model.

mod file;
mod grammar;
mod reading;
mod size;
mod survey;
#[cfg(test)]
mod tests;
mod types;

use std::collections::BTreeMap;

pub use file::FileLayout;
pub use reading::Lines;
use size::Size;
pub use survey::Survey;
use types::Type;

pub struct Layout {
    items: Vec<Item>,
    /// The type of each name that the model declares. Any other is only a size.
    types: BTreeMap<String, Type>,
    /// How many dimensions its items have, in all.
    dimension_count: usize,
}

enum Item {
    Field(Field),
    /// `(x y z)[n]`.
    Rows {
        items: Vec<Item>,
        dimensions: Vec<Dimension>,
    },
}

/// `x`, `a[n]` or `g[r,c]:".x"`.
struct Field {
    name: String,
    dimensions: Vec<Dimension>,
    alphabet: Option<String>,
}

/// What stands between two commas of `[r,c]`. The [`Survey`] fills in all but its size.
struct Dimension {
    size: Size,
    /// Its place among all those of the layout.
    number: usize,
    measured: Option<Measured>,
}

/// A size that is not in the input, but is the length of a word or of the rest of a line.
struct Measured {
    name: String,
    /// How many indices tell apart the rows that each have their own. With none, all share one.
    depth: usize,
}

impl Layout {
    pub fn gives(&self, name: &str) -> bool {
        self.types.contains_key(name)
    }

    fn type_of(&self, name: &str) -> &Type {
        self.types.get(name).unwrap_or(&Type::Int)
    }
}

impl Item {
    fn dimensions(&self) -> &[Dimension] {
        let (Self::Field(Field { dimensions, .. }) | Self::Rows { dimensions, .. }) = self;
        dimensions
    }

    /// Each name in it, as often as it is there.
    fn names(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.dimensions().iter().flat_map(|it| it.size.names()).collect();
        match self {
            Self::Field(field) => names.push(&field.name),
            Self::Rows { items, .. } => names.extend(items.iter().flat_map(Self::names)),
        }
        names
    }
}
