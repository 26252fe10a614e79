//! The dialogue with one solver, which starts only once its turns have paid for the encoding.

use crate::backends::lcg::{self, Lcg};
use crate::backends::lower::short_rows_as_clauses;
use crate::backends::{self, Budget, Cap, Oracle, Reply, Setup, Size};
use crate::flat::{Flat, Linear, Lit, Row};
use crate::model::Domain;
use crate::model::error::Result;
use crate::tactics::Context;

pub struct Session {
    pub setup: Setup,
    /// Whether the objective will be capped, which it never is in a search for cores.
    caps: bool,
    /// Work that has been given, and not yet spent on opening.
    saved: u64,
    /// The model as the back end takes it, and the work of opening it.
    lowered: Option<(Flat, u64)>,
    dialogue: Option<Dialogue>,
    /// How many of the model's rows it knows. Each objective that is settled adds one.
    rows_known: usize,
    /// Narrower domains than the model's, which still hold every better solution.
    domains: Option<Vec<Domain>>,
}

pub struct Dialogue {
    oracle: Box<dyn Oracle>,
    variables: usize,
    size_counted: Size,
}

impl Session {
    pub fn new(setup: Setup) -> Self {
        Self {
            setup,
            caps: true,
            saved: 0,
            lowered: None,
            dialogue: None,
            rows_known: 0,
            domains: None,
        }
    }

    pub fn for_cores(setup: Setup) -> Self {
        Self { caps: false, ..Self::new(setup) }
    }

    pub fn domains<'a>(&'a self, flat: &'a Flat) -> &'a [Domain] {
        self.domains.as_ref().unwrap_or(&flat.domains)
    }

    /// Forgets the dialogue, and opens the next one on `domains`.
    pub fn restart(&mut self, domains: Vec<Domain>) {
        let saved = if self.dialogue.is_some() { 0 } else { self.saved };
        *self = Self { saved, domains: Some(domains), ..Self::new(self.setup) };
    }

    /// The solver, if it is open and is the one that learns.
    pub fn lcg(&mut self) -> Option<&mut Lcg> {
        self.dialogue.as_mut()?.lcg()
    }

    pub fn name(&self) -> String {
        let variant = if self.setup.hides_times { "precedences in " } else { "" };
        format!("{variant}{} on {}", self.setup.backend, self.setup.solver)
    }

    /// The dialogue, unless the work so far does not cover opening it.
    pub fn ready(
        &mut self,
        flat: &Flat,
        budget: &mut Budget,
        context: &Context,
    ) -> Result<Option<&mut Dialogue>> {
        if self.dialogue.is_none() {
            self.saved = self.saved.saturating_add(budget.work.unwrap_or(u64::MAX));
            context.timed(|stats| &mut stats.encode, || self.try_to_open(flat, context))?;
            budget.work = budget.work.map(|work| work.min(self.saved));
        }
        let Some(dialogue) = &mut self.dialogue else { return Ok(None) };
        for row in &flat.rows[std::mem::replace(&mut self.rows_known, flat.rows.len())..] {
            dialogue.add(row, context)?;
        }
        Ok(Some(dialogue))
    }

    fn try_to_open(&mut self, flat: &Flat, context: &Context) -> Result<()> {
        if self.lowered.is_none() && self.saved >= backends::adapting_work(flat, self.setup.backend)
        {
            let mut lowered = flat.clone();
            lowered.domains = self.domains(flat).to_vec();
            if self.setup.hides_times {
                lcg::isolate_durations(&mut lowered)?;
            }
            backends::adapt(&mut lowered, self.setup.backend, None, self.setup.deadline)?;
            if self.setup.backend.is_smt() && context.options.advises() {
                short_rows_as_clauses(&mut lowered);
            }
            let price = match self.saved {
                u64::MAX => 0,
                _ => backends::opening_work(&lowered, self.setup, self.caps)?,
            };
            (self.lowered, self.rows_known) = (Some((lowered, price)), flat.rows.len());
        }
        if let Some((lowered, price)) = self.lowered.take_if(|lowered| lowered.1 < self.saved) {
            self.saved -= price;
            let oracle = backends::open(&lowered, self.setup)?;
            let variables = flat.domains.len();
            self.dialogue = Some(Dialogue { oracle, variables, size_counted: Size::default() });
        }
        Ok(())
    }
}

impl Dialogue {
    pub fn lcg(&mut self) -> Option<&mut Lcg> {
        self.oracle.as_any()?.downcast_mut()
    }

    pub fn switch(&mut self) -> Lit {
        self.oracle.switch()
    }

    pub fn add(&mut self, row: &Row, context: &Context) -> Result<()> {
        context.timed(|stats| &mut stats.encode, || self.oracle.add(row))
    }

    /// Requires the cap for good, or only when the literal `switch` is assumed.
    pub fn cap(
        &mut self,
        cap: Cap,
        switch: Option<Lit>,
        flat: &Flat,
        context: &Context,
    ) -> Result<()> {
        let unless = Vec::from_iter(switch.map(|switch| !switch));
        match flat.cap(cap.sum, cap.value, cap.strict) {
            Ok(row) => self.add(&Row { unless, ..row }, context),
            Err(_) if cap.sum.is_real(&flat.domains) => self.oracle.add_long_cap(&unless, cap),
            Err(overflow) => Err(overflow),
        }
    }

    /// A new literal that, when it is assumed, requires `row`.
    pub fn guard(&mut self, row: Row, context: &Context) -> Result<Lit> {
        let switch = self.switch();
        self.add(&Row { unless: vec![!switch], ..row }, context)?;
        Ok(switch)
    }

    pub fn solve(
        &mut self,
        assumed: &[Lit],
        budget: &mut Budget,
        context: &Context,
    ) -> Result<Reply> {
        self.ask(|oracle| oracle.solve(assumed, budget), context)
    }

    pub fn optimize(
        &mut self,
        sum: &Linear,
        budget: &mut Budget,
        context: &Context,
    ) -> Result<Reply> {
        self.ask(|oracle| oracle.optimize(sum, budget), context)
    }

    fn ask(
        &mut self,
        question: impl FnOnce(&mut dyn Oracle) -> Result<Reply>,
        context: &Context,
    ) -> Result<Reply> {
        let size = self.oracle.size();
        let counted = std::mem::replace(&mut self.size_counted, size);
        let mut stats = context.stats();
        stats.encoded.variables += size.variables.saturating_sub(counted.variables);
        stats.encoded.constraints += size.constraints.saturating_sub(counted.constraints);
        stats.solver_calls += 1;
        drop(stats);
        context.publish();
        let mut reply = question(&mut *self.oracle)?;
        if let Reply::Found(values) = &mut reply {
            values.truncate(self.variables);
        }
        Ok(reply)
    }
}
