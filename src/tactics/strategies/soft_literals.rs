//! An objective as soft literals: a proved bound, plus a price for each literal that is false.
//!
//! The dearest are assumed first, which is called stratification (Ansótegui and others, "Improving
//! SAT-based weighted MaxSAT solvers", 2012).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustsat::encodings::card::{BoundUpper, BoundUpperIncremental, Totalizer};
use rustsat::instances::{BasicVarManager, Cnf, ManageVars};

use super::session::Dialogue;
use crate::backends::Backend;
use crate::flat::{Flat, Linear, Lit, Row, Var, bits_for};
use crate::model::Domain;
use crate::model::error::{Result, SolveError, exact};
use crate::tactics::Context;
use itertools::Itertools;

/// A wider integer gets a soft literal for each binary digit, and not for each step. Digits tell
/// lcg nothing of bounds, and a step costs it only a literal.
const WIDEST_STEPPED: i128 = 64;
const WIDEST_STEPPED_ON_LCG: i128 = 1024;

pub struct SoftLiterals {
    pub bound: i128,
    open: BTreeMap<Lit, Soft>,
    /// Cheaper literals wait until the dearer ones can all hold.
    least_price: i128,
    /// Cores with their prices, not yet counted. Waiting lets the next ones be disjoint from them.
    uncounted: Vec<(Vec<Lit>, i128)>,
    quantities: Vec<Quantity>,
}

struct Soft {
    price: i128,
    /// A quantity and the next level of it, which gets a soft literal once this one is in a core.
    fallback: Option<(usize, usize)>,
}

/// Something that costs `price` for each level that it rises.
struct Quantity {
    price: i128,
    levels: Levels,
}

enum Levels {
    /// An integer's distance from its best value, and the greatest there is.
    Distance(Linear, Option<i128>),
    /// How many literals of a core are false, and how many it has.
    Violations(Box<Totalizer>, usize),
}

/// The same model, with each wide term of the objective replaced by its binary digits. Nothing if
/// there is no such term.
pub fn with_digits(flat: &Flat, backend: Backend) -> Result<Option<Flat>> {
    let widest = if backend == Backend::Lcg { WIDEST_STEPPED_ON_LCG } else { WIDEST_STEPPED };
    let wide_extent = |var: Var| flat.extent(var).ok().filter(|&(_, span)| span >= widest);
    if flat.objectives.iter().flat_map(Linear::vars).all(|var| wide_extent(var).is_none()) {
        return Ok(None);
    }
    let mut flat = flat.clone();
    let Linear { terms, constant } = flat.objectives.pop().unwrap_or_default();
    let (mut narrow, mut wide) = (Vec::new(), Linear::from(constant));
    for (var, weight) in terms {
        let Some((lo, span)) = wide_extent(var) else {
            narrow.push((var, weight));
            continue;
        };
        let (best, direction) = if weight > 0 { (lo, 1_i128) } else { (lo + span, -1) };
        let digit = |place| (flat.fresh("digit", Domain::BOOLEAN), direction << place);
        let digits = Linear::new((0..bits_for(span)).map(digit).collect(), best)?;
        flat.require_equal(&[], var, &digits)?;
        wide = wide.plus(&digits, weight)?;
    }
    flat.objectives.push(Linear::new(narrow, 0)?.plus(&wide, 1)?);
    Ok(Some(flat))
}

impl SoftLiterals {
    pub fn new(flat: &Flat, dialogue: &mut Dialogue, context: &Context) -> Result<Self> {
        let objective = &flat.objectives[0];
        let mut softs = Self {
            bound: exact(objective.range(&flat.domains).lo)?,
            open: BTreeMap::new(),
            least_price: i128::MAX,
            uncounted: Vec::new(),
            quantities: Vec::new(),
        };
        for &(var, weight) in &objective.terms {
            let price = weight.abs();
            if flat.domains[var.0] == Domain::BOOLEAN {
                softs
                    .open
                    .insert(Lit { var, positive: weight < 0 }, Soft { price, fallback: None });
                continue;
            }
            let signed = Linear::from(var).times(weight.signum())?;
            let distance = signed.clone().minus(&exact(signed.range(&flat.domains).lo)?.into())?;
            let greatest = distance.range(&flat.domains).hi;
            softs.quantities.push(Quantity { price, levels: Levels::Distance(distance, greatest) });
            softs.add_level((softs.quantities.len() - 1, 0), dialogue, context)?;
        }
        softs.widen(dialogue, context)?;
        Ok(softs)
    }

    /// The literals to assume now, the dearest first.
    pub fn assumed(&self) -> Vec<Lit> {
        let dear = self.open.iter().filter(|(_, soft)| soft.price >= self.least_price);
        dear.sorted_by_cached_key(|(_, soft)| Reverse(soft.price)).map(|(lit, _)| *lit).collect()
    }

    /// One literal of `core` must be false, so the cheapest one's price is certain.
    pub fn pay_for(
        &mut self,
        core: &[Lit],
        dialogue: &mut Dialogue,
        context: &Context,
    ) -> Result<()> {
        let price = core.iter().map(|lit| self.open[lit].price).min().unwrap_or(0);
        self.bound = exact(self.bound.checked_add(price))?;
        dialogue.add(&Row::clause(core.iter().map(|&lit| !lit).collect()), context)?;
        for lit in core {
            let Some(soft) = self.open.remove(lit) else { continue };
            if soft.price > price {
                self.open.insert(*lit, Soft { price: soft.price - price, fallback: None });
            }
            soft.fallback.map(|level| self.add_level(level, dialogue, context)).transpose()?;
        }
        self.uncounted.push((core.to_vec(), price));
        Ok(())
    }

    /// Adds to what is assumed, and says whether there was anything to add.
    pub fn widen(&mut self, dialogue: &mut Dialogue, context: &Context) -> Result<bool> {
        let cores = std::mem::take(&mut self.uncounted);
        let count_before = self.quantities.len();
        for (core, price) in cores.into_iter().filter(|core| core.0.len() > 1) {
            let violations =
                core.iter().map(|lit| rustsat::types::Lit::new(lit.var.0 as u32, lit.positive));
            let levels = Levels::Violations(Box::new(violations.collect()), core.len());
            self.quantities.push(Quantity { price, levels });
            self.add_level((self.quantities.len() - 1, 1), dialogue, context)?;
        }
        if self.quantities.len() > count_before {
            return Ok(true);
        }
        let waiting =
            self.open.values().map(|soft| soft.price).filter(|&price| price < self.least_price);
        Ok(waiting.max().map(|dearest| self.least_price = dearest / 2 + 1).is_some())
    }

    /// Hardening: requires each literal whose price alone would carry the objective past `cutoff`.
    pub fn harden(
        &mut self,
        cutoff: i128,
        dialogue: &mut Dialogue,
        context: &Context,
    ) -> Result<()> {
        let room = cutoff.saturating_sub(self.bound);
        let mut dear = self.open.extract_if(.., |_, soft| soft.price > room);
        dear.try_for_each(|(lit, _)| dialogue.add(&Row::clause(vec![lit]), context))
    }

    /// Adds a soft literal for a quantity staying at a level or below, if it can rise above it.
    fn add_level(
        &mut self,
        (index, level): (usize, usize),
        dialogue: &mut Dialogue,
        context: &Context,
    ) -> Result<()> {
        let Quantity { price, levels } = &mut self.quantities[index];
        let lit = match levels {
            Levels::Distance(distance, greatest)
                if greatest.is_none_or(|most| most > level as i128) =>
            {
                let sum = distance.clone().minus(&(level as i128).into())?;
                dialogue.guard(Row::at_most_zero(sum), context)?
            }
            Levels::Violations(totalizer, count) if *count > level => {
                at_most(totalizer, level, dialogue, context)?
            }
            _ => return Ok(()),
        };
        self.open.insert(lit, Soft { price: *price, fallback: Some((index, level + 1)) });
        Ok(())
    }
}

/// Writes the totalizer's clauses over new switches, so that any solver can take them.
fn at_most(
    totalizer: &mut Totalizer,
    count: usize,
    dialogue: &mut Dialogue,
    context: &Context,
) -> Result<Lit> {
    let failed = |error: &dyn std::fmt::Display| SolveError::Failed(format!("rustsat: {error}"));
    let ours = |lit: &rustsat::types::Lit| Lit { var: Var(lit.vidx()), positive: lit.is_pos() };
    let within = dialogue.switch();
    let first_free = within.var.0 as u32 + 1;
    let mut vars = BasicVarManager::from_next_free(rustsat::types::Var::new(first_free));
    let mut clauses = Cnf::new();
    totalizer
        .encode_ub_change(count..=count, &mut clauses, &mut vars)
        .map_err(|error| failed(&error))?;
    for enforcer in totalizer.enforce_ub(count).map_err(|error| failed(&error))? {
        clauses.add_binary(rustsat::types::Lit::negative(first_free - 1), enforcer);
    }
    (first_free..vars.n_used()).for_each(|_| _ = dialogue.switch());
    for clause in clauses {
        dialogue.add(&Row::clause(clause.iter().map(ours).collect()), context)?;
    }
    Ok(within)
}
