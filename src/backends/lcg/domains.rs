//! What huub must know of the variables before it makes them: that their numbers fit, which values
//! they have, and which of them are mere views of others.

use itertools::Itertools;
use num::Integer;

use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var, product_range};
use crate::model::Domain;
use crate::model::error::{Result, SolveError};

/// huub does not check its 64-bit arithmetic, and takes differences of numbers as large as this.
pub const LARGEST: i128 = 1 << 60;
/// All-different reasons about each value, if there are no more than this many for each item.
pub const VALUES_PER_ITEM: i64 = 4;

/// Refuses a model in which a number, a sum or a product could outgrow huub's integers.
pub fn check_fit(flat: &Flat) -> Result<()> {
    let domains = &flat.domains;
    within_range(domains.iter().map(Domain::magnitude).max().unwrap_or(0), "a variable")?;
    for row in &flat.rows {
        check_sums([&row.sum], domains)?;
    }
    for constraint in &flat.constraints {
        match constraint {
            Constraint::Product { left, right, .. } => {
                within_range(
                    product_range(domains[left.0], domains[right.0]).magnitude(),
                    "a product",
                )?;
            }
            Constraint::Schedule(_, operands) => check_sums(operands, domains)?,
            _ => constraint.sums().into_iter().try_for_each(|sum| check_sums([sum], domains))?,
        }
    }
    Ok(())
}

/// Refuses sums whose terms could outgrow huub's integers, when they are all added up.
pub fn check_sums<'a>(
    sums: impl IntoIterator<Item = &'a Linear>,
    domains: &[Domain],
) -> Result<()> {
    let total = sums.into_iter().map(|sum| sum.magnitude(domains)).fold(0, i128::saturating_add);
    within_range(total, "a sum")
}

pub fn fits(domain: Domain) -> bool {
    domain.magnitude() <= LARGEST
}

fn within_range(size: i128, what: &str) -> Result<()> {
    if size <= LARGEST {
        return Ok(());
    }
    Err(SolveError::Refused(format!("lcg keeps its numbers within 2^60, and {what} can go beyond")))
}

/// The values of one variable.
#[derive(Clone)]
pub struct Range {
    pub lo: i64,
    pub hi: i64,
    /// All of them in order, if some between the ends are missing.
    pub listed: Option<Vec<i64>>,
    /// Constraints ask about its values one by one, so each gets a literal at once.
    pub by_value: bool,
}

impl Range {
    pub fn count(&self) -> i64 {
        self.listed.as_ref().map_or(self.hi - self.lo + 1, |values| values.len() as i64)
    }

    fn narrow(&mut self, lo: i64, hi: i64) {
        (self.lo, self.hi) = (self.lo.max(lo), self.hi.min(hi));
        if let Some(values) = self.listed.take() {
            self.keep(values.into_iter().map(i128::from));
        }
    }

    fn keep(&mut self, values: impl Iterator<Item = i128>) {
        let is_listed = |value: &i64| match &self.listed {
            Some(listed) => listed.binary_search(value).is_ok(),
            None => (self.lo..=self.hi).contains(value),
        };
        let values = values.filter_map(|value| i64::try_from(value).ok()).filter(is_listed);
        let values = values.sorted_unstable().dedup().collect_vec();
        (self.lo, self.hi) = (*values.first().unwrap_or(&1), *values.last().unwrap_or(&0));
        self.listed = Some(values);
    }

    /// Keeps the values that `view` maps into `image`.
    fn keep_preimage(&mut self, view: &View, image: &Self) {
        let (lo, hi, scale) = (image.lo - view.offset, image.hi - view.offset, view.scale);
        let (first, last) = if scale > 0 { (lo, hi) } else { (hi, lo) };
        self.narrow(Integer::div_ceil(&first, &scale), Integer::div_floor(&last, &scale));
        if let Some(values) = &image.listed {
            let shifted = values.iter().map(|value| value - view.offset);
            self.keep(shifted.filter(|value| value % scale == 0).map(|it| (it / scale).into()));
        }
        self.by_value |= image.by_value;
    }
}

/// `var = scale · base + offset`, so the two share their literals.
pub struct View {
    pub var: Var,
    pub base: Var,
    pub scale: i64,
    pub offset: i64,
    /// The place of the row that says so.
    pub row: usize,
}

/// The values of each variable, and the views. A view keeps to its range whenever its base does.
/// Only a row that `may_be_view` makes one.
pub fn ranges_and_views(
    flat: &Flat,
    may_be_view: impl Fn(&Row) -> bool,
) -> (Vec<Range>, Vec<View>) {
    let whole = |domain: &Domain| {
        let (lo, hi) = domain.finite().expect("the numbers fit");
        Range { lo: lo as i64, hi: hi as i64, listed: None, by_value: false }
    };
    let mut ranges = flat.domains.iter().map(whole).collect_vec();
    for constraint in &flat.constraints {
        restrict(&mut ranges, constraint);
    }
    let views = views(flat, may_be_view);
    for view in &views {
        let image = ranges[view.var.0].clone();
        ranges[view.base.0].keep_preimage(view, &image);
    }
    (ranges, views)
}

fn restrict(ranges: &mut [Range], constraint: &Constraint) {
    let mut place_among = |var: Var, count: usize| {
        ranges[var.0].narrow(0, count as i64 - 1);
        ranges[var.0].by_value = true;
    };
    match constraint {
        Constraint::Circuit(next) => next.iter().for_each(|&var| place_among(var, next.len())),
        Constraint::Element { index, items, result } => {
            place_among(*index, items.len());
            if items.iter().all(|item| item.terms.is_empty()) {
                ranges[result.0].keep(items.iter().map(|item| item.constant));
                ranges[result.0].by_value = true;
            }
        }
        Constraint::Table { vars, rows } => {
            for (column, var) in vars.iter().enumerate() {
                ranges[var.0].keep(rows.iter().map(|row| row[column]));
                ranges[var.0].by_value = true;
            }
        }
        Constraint::Member { var, values, holds: None } => {
            ranges[var.0].keep(values.iter().copied());
        }
        Constraint::AllDifferent(sums) => {
            for var in sums.iter().filter(|sum| sum.terms.len() == 1).flat_map(Linear::vars) {
                let range = &mut ranges[var.0];
                range.by_value |= range.count() <= VALUES_PER_ITEM * sums.len() as i64;
            }
        }
        _ => {}
    }
}

/// From the equations in two variables. No view is the base of another.
fn views(flat: &Flat, may_be_view: impl Fn(&Row) -> bool) -> Vec<View> {
    let mut views = Vec::new();
    let (mut is_view, mut is_base) =
        (vec![false; flat.domains.len()], vec![false; flat.domains.len()]);
    for (place, row) in flat.rows.iter().enumerate().filter(|(_, row)| may_be_view(row)) {
        let (&[one, other], [], Relation::Equal) =
            (&row.sum.terms[..], &row.unless[..], row.relation)
        else {
            continue;
        };
        for ((var, sign), (base, weight)) in [(other, one), (one, other)] {
            // A weight that the variable can bear must not make the offset overflow.
            let is_near = row.sum.constant.abs() <= 2 * flat.domains[var.0].magnitude();
            if sign.abs() == 1 && is_near && !(is_view[var.0] || is_base[var.0] || is_view[base.0])
            {
                let (scale, offset) = ((-sign * weight) as i64, (-sign * row.sum.constant) as i64);
                views.push(View { var, base, scale, offset, row: place });
                (is_view[var.0], is_base[base.0]) = (true, true);
                break;
            }
        }
    }
    views
}
