//! A mixed integer linear program, in exact numbers.

use num::Integer;

use crate::flat::common_factor;

/// The end of a range that has none. Ends that there are lie within [`FARTHEST`] of zero.
pub const OPEN: i64 = i64::MAX;
const FARTHEST: i128 = 1 << 62;

pub type Term = (usize, i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub lo: i64,
    pub hi: i64,
}

impl Bounds {
    pub const BINARY: Self = Self { lo: 0, hi: 1 };

    /// An end too far out is widened, which loses no solution.
    pub fn new(lo: Option<i128>, hi: Option<i128>) -> Self {
        let upper = |end: Option<i128>| {
            end.filter(|end| *end <= FARTHEST).map_or(OPEN, |end| end.max(-FARTHEST) as i64)
        };
        Self { lo: -upper(lo.map(i128::saturating_neg)), hi: upper(hi) }
    }

    pub fn exactly(value: i64) -> Self {
        Self::new(Some(value.into()), Some(value.into()))
    }

    pub fn meet(self, other: Self) -> Self {
        Self { lo: self.lo.max(other.lo), hi: self.hi.min(other.hi) }
    }

    pub fn is_fixed(self) -> bool {
        self.lo == self.hi
    }

    pub fn span(self) -> i128 {
        i128::from(self.hi) - i128::from(self.lo)
    }

    /// The lower end or the upper, unless it is open.
    pub fn end(self, lower: bool) -> Option<i64> {
        Some(if lower { self.lo } else { self.hi }).filter(|end| end.abs() != OPEN)
    }

    /// The whole number in the range that is nearest to `value`.
    pub fn nearest(self, value: f64) -> i64 {
        (value.round().clamp(-FARTHEST as f64, FARTHEST as f64) as i64).max(self.lo).min(self.hi)
    }

    pub fn to_floats(self) -> (f64, f64) {
        let float = |lower, open| self.end(lower).map_or(open, |end| end as f64);
        (float(true, f64::NEG_INFINITY), float(false, f64::INFINITY))
    }
}

/// The terms add up to `side` at most, or exactly. The weights' sizes add up to less than 2^63 and
/// the side's is below 2^125, so that no sum over a row can overflow 128 bits.
#[derive(Clone, Debug, Default)]
pub struct Inequality {
    pub terms: Vec<Term>,
    pub side: i128,
    pub equal: bool,
}

impl Inequality {
    /// Nothing, if the numbers are too large. No column may come twice.
    pub fn new(
        terms: impl IntoIterator<Item = (usize, i128)>,
        side: i128,
        equal: bool,
    ) -> Option<Self> {
        let terms = terms.into_iter();
        let (mut kept, mut size) = (Vec::with_capacity(terms.size_hint().0), 0_i64);
        for (column, weight) in terms.filter(|term| term.1 != 0) {
            let weight = i64::try_from(weight).ok()?;
            size = size.checked_add(weight.checked_abs()?)?;
            kept.push((column, weight));
        }
        (side.unsigned_abs() < 1 << 125).then_some(Self { terms: kept, side, equal })
    }

    pub fn floats(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.terms.iter().map(|&(column, weight)| (column, weight as f64))
    }

    /// The signs with which it says "at most".
    pub fn signs(&self) -> &'static [i64] {
        if self.equal { &[1, -1] } else { &[1] }
    }

    pub fn excess(&self, point: &[f64]) -> f64 {
        self.floats().map(|(column, weight)| weight * point[column]).sum::<f64>() - self.side as f64
    }

    pub fn length(&self) -> f64 {
        self.floats().map(|(_, weight)| weight * weight).sum::<f64>().sqrt()
    }

    /// The least that `sign` times the terms can add up to.
    pub fn least(&self, sign: i64, bounds: &[Bounds]) -> Option<i128> {
        let least = |&(column, weight): &Term| {
            Some(times(sign * weight, bounds[column].end(sign * weight > 0)?))
        };
        self.terms.iter().map(least).sum()
    }
}

pub fn times(weight: i64, value: i64) -> i128 {
    i128::from(weight).wrapping_mul(value.into())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Integer,
    /// An integer that other columns spell out, and that is the last to be branched on.
    Spelled,
    Real,
}

/// Minimise the objective's terms less its side.
#[derive(Clone, Default)]
pub struct Program {
    pub bounds: Vec<Bounds>,
    pub kinds: Vec<Kind>,
    pub objective: Inequality,
    pub rows: Vec<Inequality>,
    /// Each column's number in the relaxation as it was first built, in ascending order.
    pub origins: Vec<usize>,
    /// By those numbers, the values of the columns that have been fixed and dropped since.
    pub dropped: Vec<i64>,
}

impl Program {
    pub fn add_column(&mut self, bounds: Bounds, kind: Kind) {
        self.origins.push(self.bounds.len());
        self.dropped.push(0);
        self.bounds.push(bounds);
        self.kinds.push(kind);
    }

    pub fn is_integer(&self, column: usize) -> bool {
        self.kinds[column] != Kind::Real
    }

    pub fn is_whole(&self, row: &Inequality) -> bool {
        row.terms.iter().all(|term| self.is_integer(term.0))
    }

    pub fn size(&self) -> usize {
        self.bounds.len() + self.rows.iter().map(|row| 1 + row.terms.len()).sum::<usize>()
    }

    pub fn costs(&self) -> Vec<i64> {
        let mut costs = vec![0; self.bounds.len()];
        self.objective.terms.iter().for_each(|&(column, cost)| costs[column] = cost);
        costs
    }

    /// The distance between neighbouring values of an objective with no reals.
    pub fn step(&self) -> Option<i128> {
        let costs = self.objective.terms.iter().map(|term| term.1.into());
        self.is_whole(&self.objective).then(|| common_factor(costs))
    }

    /// Adds a row, as tight as the bounds let it be made, unless they already imply it.
    pub fn add_row(&mut self, mut row: Inequality) {
        let surplus = row.least(-1, &self.bounds).map(|least| -least - row.side);
        match surplus {
            Some(0) if row.terms.is_empty() => return,
            Some(..=0) if !row.equal => return,
            // One step of an integer from its worst end need only mend the surplus, and no more.
            Some(surplus) if !row.equal => {
                for (column, weight) in &mut row.terms {
                    if i128::from(weight.abs()) > surplus && self.is_integer(*column) {
                        let Bounds { lo, hi } = self.bounds[*column];
                        let lighter = weight.signum() * surplus as i64;
                        row.side -= times(*weight - lighter, if lighter > 0 { hi } else { lo });
                        *weight = lighter;
                    }
                }
            }
            _ => {}
        }
        if self.is_whole(&row) {
            let factor = common_factor(row.terms.iter().map(|term| term.1.into()));
            if factor > 1 {
                let (side, rest) = row.side.div_mod_floor(&factor);
                row.terms.iter_mut().for_each(|term| term.1 /= factor as i64);
                row.side = side;
                if row.equal && rest != 0 {
                    row = Inequality { side: -1, ..Inequality::default() };
                }
            }
        }
        self.rows.push(row);
    }

    /// The same program within narrower bounds, without the columns that they fix.
    pub fn restricted(&self, bounds: &[Bounds]) -> Option<Self> {
        let mut smaller = Self { dropped: self.dropped.clone(), ..Self::default() };
        let mut numbers = Vec::with_capacity(bounds.len());
        for (column, &range) in bounds.iter().enumerate() {
            numbers.push(smaller.bounds.len());
            if range.is_fixed() {
                smaller.dropped[self.origins[column]] = range.lo;
            } else {
                smaller.bounds.push(range);
                smaller.kinds.push(self.kinds[column]);
                smaller.origins.push(self.origins[column]);
            }
        }
        let restrict = |row: &Inequality| {
            let terms = |fixed| row.terms.iter().filter(move |t| bounds[t.0].is_fixed() == fixed);
            let known: i128 = terms(true).map(|&(at, weight)| times(weight, bounds[at].lo)).sum();
            let terms = terms(false).map(|&(column, weight)| (numbers[column], weight.into()));
            Inequality::new(terms, row.side - known, row.equal)
        };
        smaller.objective = restrict(&self.objective)?;
        self.rows.iter().filter_map(restrict).for_each(|row| smaller.add_row(row));
        Some(smaller)
    }
}
