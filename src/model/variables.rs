//! Variables: how they are declared, and whose they are.

use std::fmt::Display;
use std::ops::{Bound, RangeBounds};
use std::sync::atomic::{AtomicU32, Ordering};

use super::identity::forget_comparison;
use super::integer::{Ends, ends_of};
use super::{Domain, Expr, IntegerRange, Model};

/// An integer or real variable of a [`Model`].
///
/// `==`, `<` and their kin only tell variables apart, for sorting and for maps. To compare their
/// values, write [`x.eq(y)`](Var::eq) or [`formula!(x == y)`](crate::formula). Likewise `min` and
/// `max` of two *references* are [`Ord`]'s: write `(*x).min(y)` or [`min([x, y])`](super::min).
#[derive(Clone, Copy)]
pub struct Var {
    /// One word, which is quicker to copy: its index, its owner's 31 bits, and if it is real.
    bits: u64,
}

/// A Boolean variable of a [`Model`]: a [`Formula`](super::Formula) in logic, 0 or 1 in a sum.
#[derive(Clone, Copy, Debug)]
pub struct Bool(pub(crate) Var);

impl Var {
    /// How many variables its model had before this one.
    pub(crate) fn index(self) -> usize {
        self.identity().0 as usize
    }

    pub(super) fn is_real(self) -> bool {
        self.bits & 1 == 1
    }

    pub(super) fn identity(self) -> (u32, u32) {
        ((self.bits >> 32) as u32, self.bits as u32 >> 1)
    }
}

/// Which model declared each variable. A clone inherits its variables, but signs new ones itself.
#[derive(Debug)]
pub struct Owners {
    signature: u32,
    of_variables: Vec<u32>,
}

impl Owners {
    /// The position of `var`, if it is one of these variables.
    pub fn position(&self, var: Var) -> Result<usize, &'static str> {
        match self.of_variables.get(var.index()) {
            Some(&owner) if owner == var.identity().1 => Ok(var.index()),
            _ => Err("a variable of another model was used"),
        }
    }

    fn sign(&mut self, real: bool) -> Var {
        let index: u32 = self.of_variables.len().try_into().expect("fewer than 2^32 variables");
        self.of_variables.push(self.signature);
        Var { bits: u64::from(index) << 32 | u64::from(self.signature) << 1 | u64::from(real) }
    }
}

impl Default for Owners {
    fn default() -> Self {
        static MODELS: AtomicU32 = AtomicU32::new(0);
        let signature = MODELS.fetch_add(1, Ordering::Relaxed) % (1 << 31);
        Self { signature, of_variables: Vec::new() }
    }
}

impl Clone for Owners {
    fn clone(&self) -> Self {
        Self { of_variables: self.of_variables.clone(), ..Self::default() }
    }
}

impl Model {
    /// A new Boolean. Names appear in exports; `format_args!("x_{i}")` costs nothing otherwise.
    pub fn bool(&mut self, name: impl Display) -> Bool {
        Bool(self.declare(name, Domain::BOOLEAN))
    }

    /// A new integer in `range`, which may be open-ended: `0..=9`, `1..` or `..`.
    pub fn int(&mut self, name: impl Display, range: impl RangeBounds<i128>) -> Var {
        self.number(name, false, ends_of(&range))
    }

    /// A new real in `range`, which may be open-ended.
    pub fn real(&mut self, name: impl Display, range: impl RangeBounds<i128>) -> Var {
        self.number(name, true, ends_of(&range))
    }

    /// Like [`int`](Self::int), for a range of any integer type, such as `0..items.len()`.
    pub fn int_in(&mut self, name: impl Display, range: impl IntegerRange) -> Var {
        self.number(name, false, range.ends())
    }

    /// Like [`real`](Self::real), for a range of any integer type.
    pub fn real_in(&mut self, name: impl Display, range: impl IntegerRange) -> Var {
        self.number(name, true, range.ends())
    }

    /// `count` Booleans, named `name_0`, `name_1` and so on.
    pub fn bools(&mut self, name: impl Display, count: usize) -> Vec<Bool> {
        array(&name, count, |name| self.bool(name))
    }

    /// `count` integers in `range`, named `name_0`, `name_1` and so on.
    pub fn ints(&mut self, name: impl Display, count: usize, range: impl IntegerRange) -> Vec<Var> {
        array(&name, count, |name| self.number(name, false, range.ends()))
    }

    /// `count` reals in `range`, named `name_0`, `name_1` and so on.
    pub fn reals(
        &mut self,
        name: impl Display,
        count: usize,
        range: impl IntegerRange,
    ) -> Vec<Var> {
        array(&name, count, |name| self.number(name, true, range.ends()))
    }

    /// A grid of Booleans. `grid[row][column]` is named `name_row_column`.
    pub fn bool_grid(&mut self, name: impl Display, rows: usize, columns: usize) -> Vec<Vec<Bool>> {
        array(&name, rows, |row| self.bools(row, columns))
    }

    /// A grid of integers in `range`. `grid[row][column]` is named `name_row_column`.
    pub fn int_grid(
        &mut self,
        name: impl Display,
        rows: usize,
        columns: usize,
        range: impl IntegerRange,
    ) -> Vec<Vec<Var>> {
        array(&name, rows, |row| array(row, columns, |name| self.number(name, false, range.ends())))
    }

    /// A grid of reals in `range`. `grid[row][column]` is named `name_row_column`.
    pub fn real_grid(
        &mut self,
        name: impl Display,
        rows: usize,
        columns: usize,
        range: impl IntegerRange,
    ) -> Vec<Vec<Var>> {
        array(&name, rows, |row| array(row, columns, |name| self.number(name, true, range.ends())))
    }

    fn number(&mut self, name: impl Display, real: bool, range: Option<Ends>) -> Var {
        let range = range.unwrap_or_else(|| {
            self.require(Expr::overflow().eq(0));
            (Bound::Unbounded, Bound::Unbounded)
        });
        let end = |bound: Bound<i128>, inwards: i128| match bound {
            Bound::Included(end) => Some(end),
            Bound::Excluded(end) if real => Some(end),
            Bound::Excluded(end) => Some(end.saturating_add(inwards)),
            Bound::Unbounded => None,
        };
        let (lo, hi) = (end(range.0, 1), end(range.1, -1));
        // An empty range becomes a point that the checks below exclude, so no domain is empty.
        let domain = Domain { real, lo, hi };
        let var = self
            .declare(name, if domain.is_empty() { Domain { hi: lo, ..domain } } else { domain });
        if let Some(lo) = lo.filter(|lo| !range.contains(lo)) {
            self.require(var.gt(lo));
        }
        if let Some(hi) = hi.filter(|hi| !range.contains(hi)) {
            self.require(var.lt(hi));
        }
        var
    }

    fn declare(&mut self, name: impl Display, domain: Domain) -> Var {
        if let Some(labels) = &mut self.labels {
            labels.variables.push(name.to_string());
        }
        forget_comparison();
        self.domains.push(domain);
        self.owners.sign(domain.real)
    }
}

fn array<T>(name: &dyn Display, count: usize, mut new: impl FnMut(&dyn Display) -> T) -> Vec<T> {
    (0..count).map(|index| new(&format_args!("{name}_{index}"))).collect()
}
