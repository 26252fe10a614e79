//! Linearisation (Belov and others, "Improved linearization of constraint programming models",
//! 2016): from a flat model to a mixed-integer program that every solution satisfies.
//!
//! The model's variables are the first columns. Whatever has no linear form, or has numbers too
//! large, is left out: that weakens the bound, and never makes it wrong.

mod cliques;
mod constraints;
mod probing;
mod values;

use super::program::{Bounds, Inequality, Kind, Program};
use crate::flat::{Flat, Linear, Lit, Parabola, Relation, Row, Var};
use crate::model::Domain;
use crate::propagation::Interval;
use probing::Prober;
use values::Encodings;

/// The literals for values and for the rows of tables stop once they have added this many terms.
const MOST_ADDED_TERMS: usize = 1_000_000;

/// The arcs among which a circuit must be found: `arcs[from][to]`, if it can be taken.
pub type Arcs = Vec<Vec<Option<Lit>>>;

/// How a program stands to its model: which columns stand for values, which constraints get their rows
/// only when they are broken, and whether anything was left out. Columns have their original numbers.
#[derive(Default)]
pub struct Legend {
    /// The columns that say whether a variable has a value.
    pub indicators: Vec<(usize, Var, i128)>,
    pub circuits: Vec<Arcs>,
    pub parabolas: Vec<Parabola>,
    /// Whether a thorough relaxation would say more.
    pub has_omissions: bool,
    pub thorough: bool,
}

struct Builder<'a> {
    prober: Prober<'a>,
    program: Program,
    domains: Vec<Domain>,
    encodings: Encodings,
    legend: Legend,
    /// How many more terms the values of variables may add.
    allowance: usize,
}

/// A `thorough` relaxation also spells out choices that cost many rows and seldom raise the bound:
/// which argument a maximum takes, and how two sums differ.
pub fn relax(flat: &Flat, thorough: bool) -> Option<(Program, Legend)> {
    let mut builder = Builder {
        prober: Prober::new(flat),
        program: Program::default(),
        domains: Vec::new(),
        encodings: Encodings::new(flat),
        legend: Legend { thorough, parabolas: flat.parabolas(), ..Legend::default() },
        allowance: MOST_ADDED_TERMS,
    };
    for &domain in &flat.domains {
        builder.column(domain);
    }
    if let Some(objective) = flat.objectives.first() {
        builder.program.objective = Inequality::objective(objective, &flat.domains)?;
    }
    for constraint in &flat.constraints {
        builder.constraint(constraint);
    }
    for row in &flat.rows {
        builder.row(row);
        builder.coordinates(row);
    }
    builder.merge_cliques();
    Some((builder.program, builder.legend))
}

fn inequality(sum: &Linear, equal: bool) -> Option<Inequality> {
    Inequality::new(sum.terms.iter().map(|&(var, weight)| (var.0, weight)), -sum.constant, equal)
}

/// `sum` plus each literal times its weight.
fn plus_lits(sum: &Linear, lits: impl IntoIterator<Item = (Lit, i128)>) -> Option<Linear> {
    let (mut terms, mut constant) = (sum.terms.clone(), sum.constant);
    for (lit, weight) in lits {
        terms.push((lit.var, if lit.positive { weight } else { weight.checked_neg()? }));
        constant = constant.checked_add(if lit.positive { 0 } else { weight })?;
    }
    Linear::new(terms, constant).ok()
}

/// The methods that add rows return nothing when they give up.
impl Builder<'_> {
    fn column(&mut self, domain: Domain) -> Var {
        let kind = if domain.real { Kind::Real } else { Kind::Integer };
        self.program.add_column(Bounds::new(domain.lo, domain.hi), kind);
        self.domains.push(domain);
        Var(self.domains.len() - 1)
    }

    fn flag(&mut self) -> Lit {
        self.column(Domain::BOOLEAN).into()
    }

    fn spend(&mut self, terms: usize) -> Option<()> {
        self.allowance = self.allowance.checked_sub(terms)?;
        Some(())
    }

    /// Notes an omission, unless the relaxation is thorough.
    fn if_thorough(&mut self) -> Option<()> {
        self.legend.has_omissions |= !self.legend.thorough;
        self.legend.thorough.then_some(())
    }

    /// Holds `sum` at zero or below; at zero, if `equal`.
    fn require(&mut self, sum: &Linear, equal: bool) -> Option<()> {
        self.program.add_row(inequality(sum, equal)?);
        Some(())
    }

    /// A big-M row: like `require`, but each literal takes off all that the sum can exceed zero by.
    fn require_unless(&mut self, unless: &[Lit], sum: &Linear, equal: bool) -> Option<()> {
        if unless.is_empty() {
            return self.require(sum, equal);
        }
        if equal {
            self.require_unless(unless, &sum.clone().negated(), false);
        }
        let most = sum.range(&self.domains).hi.filter(|most| *most > 0)?;
        self.require(&plus_lits(sum, unless.iter().map(|&lit| (lit, -most)))?, false)
    }

    /// The big-M rows for a row with one guard, if probing gives a smaller M than the domains do. In
    /// `x > 0 → cost ≥ 60 + 3x` the guard leaves only x = 0, so an M of 60 will do however large x can be.
    fn require_by_probing(&mut self, Row { unless, sum, relation }: &Row) -> Option<()> {
        let (&[guard], 2..) = (&unless[..], sum.terms.len()) else { return None };
        let is_equation = *relation == Relation::Equal;
        let usual = Interval::from(sum.range(&self.domains));
        let is_tighter =
            |range: &Interval| range.hi < usual.hi || (is_equation && range.lo > usual.lo);
        let range =
            self.prober.probe(guard, |store| Some(store.range_of(sum)).filter(is_tighter))?;
        self.require_within(guard, sum, range, is_equation)
    }

    /// Holds `sum` at zero or below unless `guard` holds, and then within `range`; at zero, if `equal`.
    fn require_within(
        &mut self,
        guard: Lit,
        sum: &Linear,
        range: Interval,
        equal: bool,
    ) -> Option<()> {
        let side = |sum: Linear, range: Interval| plus_lits(&sum, [(guard, -range.most()?)]);
        let mut sides = vec![side(sum.clone(), range)?];
        if equal {
            sides.push(side(sum.clone().negated(), -range)?);
        }
        sides.iter().try_for_each(|side| self.require(side, false))
    }

    /// At most one of the literals holds; exactly one, if `equal`.
    fn choice(&mut self, lits: &[Lit], equal: bool) -> Option<()> {
        self.require(&plus_lits(&(-1).into(), lits.iter().map(|&lit| (lit, 1)))?, equal)
    }

    fn clause(&mut self, lits: &[Lit]) -> Option<()> {
        self.require_unless(lits, &1.into(), false)
    }

    fn row(&mut self, row: &Row) -> Option<()> {
        let Row { unless, sum, relation } = row;
        match (row.constant(), relation) {
            (Some(true), _) => Some(()),
            (Some(false), _) => self.clause(unless),
            _ if self.row_by_values(row).is_some() => Some(()),
            (_, Relation::Differ) => self.differ(unless, sum),
            _ if self.require_by_probing(row).is_some() => Some(()),
            _ => self.require_unless(unless, sum, *relation == Relation::Equal),
        }
    }

    /// `sum ≠ 0`: value by value, or else by a flag that says on which side of zero it lies.
    fn differ(&mut self, unless: &[Lit], sum: &Linear) -> Option<()> {
        if sum.is_real(&self.domains) {
            return None;
        }
        self.if_thorough()?;
        self.differ_by_values(unless, sum).or_else(|| {
            let above = self.flag();
            for (sum, guard) in [(sum.clone(), above), (sum.clone().negated(), !above)] {
                self.require_unless(
                    &[unless, &[guard]].concat(),
                    &sum.plus(&1.into(), 1).ok()?,
                    false,
                );
            }
            Some(())
        })
    }
}
