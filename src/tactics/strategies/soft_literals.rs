//! An objective rewritten as a proved bound, plus a price for each wish that a solution denies.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustsat::encodings::card::{BoundUpper, BoundUpperIncremental, Totalizer};
use rustsat::instances::{BasicVarManager, Cnf, ManageVars};

use super::session::Dialogue;
use crate::flat::{Flat, Linear, Lit, Relation, Row, Var, bits_for};
use crate::model::Domain;
use crate::model::error::{Result, SolveError, exact};
use crate::tactics::Context;
use itertools::Itertools;

/// A wider integer is wished for digit by digit, and not step by step.
const WIDEST_STEPPED: i128 = 64;

pub struct Wishes {
    pub bound: i128,
    open: BTreeMap<Lit, Wish>,
    /// Cheaper wishes wait until the dearer ones can all be granted.
    least_price: i128,
    /// Cores with their prices, not yet counted. Waiting lets the next ones be disjoint from them.
    uncounted: Vec<(Vec<Lit>, i128)>,
    quantities: Vec<Quantity>,
}

struct Wish {
    price: i128,
    /// A quantity and the next level of it, to be wished for once this wish is in a core.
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
    /// How many wishes of a core are denied, and how many it has.
    Denials(Box<Totalizer>, usize),
}

/// The same model, with each wide term of the objective replaced by its binary digits.
pub fn with_digits(flat: &Flat) -> Result<Flat> {
    let mut flat = flat.clone();
    let Linear { terms, constant } = flat.objectives.pop().unwrap_or_default();
    let (mut narrow, mut wide) = (Vec::new(), Linear::from(constant));
    for (var, weight) in terms {
        let Ok((lo, span @ WIDEST_STEPPED..)) = flat.extent(var) else {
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
    Ok(flat)
}

impl Wishes {
    pub fn new(flat: &Flat, dialogue: &mut Dialogue, context: &Context) -> Result<Self> {
        let objective = &flat.objectives[0];
        let mut wishes = Self {
            bound: exact(objective.range(&flat.domains).lo)?,
            open: BTreeMap::new(),
            least_price: i128::MAX,
            uncounted: Vec::new(),
            quantities: Vec::new(),
        };
        for &(var, weight) in &objective.terms {
            let price = weight.abs();
            if flat.domains[var.0] == Domain::BOOLEAN {
                wishes
                    .open
                    .insert(Lit { var, positive: weight < 0 }, Wish { price, fallback: None });
                continue;
            }
            let signed = Linear::from(var).times(weight.signum())?;
            let distance =
                signed.clone().plus(&exact(signed.range(&flat.domains).lo)?.into(), -1)?;
            let greatest = distance.range(&flat.domains).hi;
            wishes
                .quantities
                .push(Quantity { price, levels: Levels::Distance(distance, greatest) });
            wishes.wish_for((wishes.quantities.len() - 1, 0), dialogue, context)?;
        }
        wishes.widen(dialogue, context)?;
        Ok(wishes)
    }

    /// The wishes to assume now, the dearest first.
    pub fn assumed(&self) -> Vec<Lit> {
        let dear = self.open.iter().filter(|(_, wish)| wish.price >= self.least_price);
        dear.sorted_by_cached_key(|(_, wish)| Reverse(wish.price)).map(|(lit, _)| *lit).collect()
    }

    /// One wish of `core` must be denied, so the cheapest one's price is certain.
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
            let Some(wish) = self.open.remove(lit) else { continue };
            if wish.price > price {
                self.open.insert(*lit, Wish { price: wish.price - price, fallback: None });
            }
            wish.fallback.map(|level| self.wish_for(level, dialogue, context)).transpose()?;
        }
        self.uncounted.push((core.to_vec(), price));
        Ok(())
    }

    /// Adds to what is assumed, and says whether there was anything to add.
    pub fn widen(&mut self, dialogue: &mut Dialogue, context: &Context) -> Result<bool> {
        let cores = std::mem::take(&mut self.uncounted);
        let count_before = self.quantities.len();
        for (core, price) in cores.into_iter().filter(|core| core.0.len() > 1) {
            let denials =
                core.iter().map(|lit| rustsat::types::Lit::new(lit.var.0 as u32, lit.positive));
            let levels = Levels::Denials(Box::new(denials.collect()), core.len());
            self.quantities.push(Quantity { price, levels });
            self.wish_for((self.quantities.len() - 1, 1), dialogue, context)?;
        }
        if self.quantities.len() > count_before {
            return Ok(true);
        }
        let waiting =
            self.open.values().map(|wish| wish.price).filter(|&price| price < self.least_price);
        Ok(waiting.max().map(|dearest| self.least_price = dearest / 2 + 1).is_some())
    }

    /// Requires each wish whose price alone would carry the objective past `cutoff`.
    pub fn insist_on_dear_ones(
        &mut self,
        cutoff: i128,
        dialogue: &mut Dialogue,
        context: &Context,
    ) -> Result<()> {
        let room = cutoff.saturating_sub(self.bound);
        let mut dear = self.open.extract_if(.., |_, wish| wish.price > room);
        dear.try_for_each(|(lit, _)| dialogue.add(&Row::clause(vec![lit]), context))
    }

    /// Wishes that a quantity stays at a level or below, if it can rise above it.
    fn wish_for(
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
                let sum = distance.clone().plus(&(level as i128).into(), -1)?;
                dialogue
                    .guard(Row { unless: Vec::new(), sum, relation: Relation::AtMost }, context)?
            }
            Levels::Denials(totalizer, count) if *count > level => {
                at_most(totalizer, level, dialogue, context)?
            }
            _ => return Ok(()),
        };
        self.open.insert(lit, Wish { price: *price, fallback: Some((index, level + 1)) });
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
    let wish = dialogue.switch();
    let first_free = wish.var.0 as u32 + 1;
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
    Ok(wish)
}
