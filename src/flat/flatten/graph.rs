//! Helper variables and what they stand for. Equal definitions share one variable.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Instant;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::flat::{Linear, Lit, Relation, Var};
use crate::model::error::{Result, exact, in_time};
use crate::model::{Domain, checked_product};

/// What a helper stands for, in terms of earlier variables. It always has a value.
#[derive(PartialEq, Eq, Hash)]
pub enum Definition {
    All(Lits),
    Xor(Lit, Lit),
    /// The sum compared with zero.
    Compare(Linear, Relation),
    Member(Var, Vec<i128>),
    /// A sum where only a variable will do.
    Copy(Linear),
    /// A long sum, which [`Graph::sum`] spells out wherever it is used.
    Shorthand(Linear),
    Product(Var, Var),
    Max(Vec<Linear>),
    /// Unless `nonzero` holds, the divisor is zero, and 1 takes its place.
    Quotient {
        dividend: Linear,
        divisor: Linear,
        nonzero: Lit,
    },
    /// The remainder of this quotient, whose helper comes just before its own.
    Remainder(Var),
    /// Unless `in_range` holds, the index is out of range, and the least in `reach` takes its place.
    Element {
        index: Linear,
        items: Vec<Linear>,
        in_range: Lit,
        reach: Domain,
    },
}

pub type Lits = SmallVec<[Lit; 4]>;

pub struct Graph {
    /// Of the model's variables, then of [`truth`](Self::truth), then of the helpers.
    pub domains: Vec<Domain>,
    /// The literal that always holds. No definition or demand needs it.
    pub truth: Lit,
    /// Both sweeps give up at this time.
    pub deadline: Option<Instant>,
    definitions: Vec<Rc<Definition>>,
    /// How often definitions and demands mention each variable.
    uses: Vec<u32>,
    helpers: FxHashMap<Rc<Definition>, Var>,
}

impl Graph {
    pub fn new(domains: &[Domain], deadline: Option<Instant>) -> Self {
        Self {
            domains: [domains, &[Domain::integers(1, 1)]].concat(),
            truth: Var(domains.len()).into(),
            deadline,
            definitions: Vec::new(),
            uses: vec![0; domains.len() + 1],
            helpers: FxHashMap::default(),
        }
    }

    pub fn definition(&self, var: Var) -> Option<&Definition> {
        Some(&self.definitions[var.0.checked_sub(self.truth.var.0 + 1)?])
    }

    pub fn is_shared(&self, var: Var) -> bool {
        self.uses[var.0] > 1
    }

    pub fn mention(&mut self, vars: impl IntoIterator<Item = Var>) {
        vars.into_iter().for_each(|var| self.uses[var.0] = self.uses[var.0].saturating_add(1));
    }

    pub fn define(&mut self, definition: Definition, domain: Domain) -> Var {
        let (definition, new) = (Rc::new(definition), Var(self.domains.len()));
        let var = *self.helpers.entry(definition.clone()).or_insert(new);
        if var != new {
            return var;
        }
        match &*definition {
            Definition::All(parts) => self.mention(parts.iter().map(|part| part.var)),
            Definition::Xor(left, right) => self.mention([left.var, right.var]),
            Definition::Compare(sum, _) | Definition::Copy(sum) => self.mention(sum.vars()),
            Definition::Member(var, _) => self.mention([*var]),
            Definition::Product(left, right) => self.mention([*left, *right]),
            Definition::Max(items) => self.mention(items.iter().flat_map(Linear::vars)),
            Definition::Quotient { dividend, divisor, .. } => {
                self.mention(dividend.vars().chain(divisor.vars()));
            }
            Definition::Element { index, items, .. } => {
                self.mention(items.iter().chain([index]).flat_map(Linear::vars));
            }
            Definition::Shorthand(_) | Definition::Remainder(_) => {}
        }
        self.definitions.push(definition);
        self.domains.push(domain);
        self.uses.push(0);
        var
    }

    /// The sum with like terms merged, and no shorthand left.
    pub fn sum(&self, mut terms: Vec<(Var, i128)>, mut constant: i128) -> Result<Linear> {
        if terms.iter().all(|term| term.0 < self.truth.var) {
            return Linear::new(terms, constant);
        }
        // Taking the latest shorthand first spells out each one once, however it is shared.
        let mut pending = BTreeMap::<Var, i128>::new();
        let is_shorthand = |var| matches!(self.definition(var), Some(Definition::Shorthand(_)));
        let mut first_new = 0;
        loop {
            for (var, weight) in terms.extract_if(first_new.., |term| is_shorthand(term.0)) {
                let total = pending.entry(var).or_default();
                *total = exact(total.checked_add(weight))?;
            }
            let next = pending.pop_last().map(|(var, factor)| (self.definition(var), factor));
            let Some((Some(Definition::Shorthand(sum)), factor)) = next else {
                return Linear::new(terms, constant);
            };
            in_time(self.deadline)?;
            first_new = terms.len();
            for &(var, weight) in &sum.terms {
                terms.push((var, exact(checked_product(weight, factor))?));
            }
            constant = exact(constant.checked_add(exact(checked_product(sum.constant, factor))?))?;
        }
    }
}

impl Definition {
    pub fn is_statement(&self) -> bool {
        matches!(self, Self::All(_) | Self::Xor(..) | Self::Compare(..) | Self::Member(..))
    }
}
