//! From a state, through each value of a layer's variable, to the next state.

use itertools::{Either, Itertools};
use smallvec::SmallVec;

use super::layers::{Layer, Layers};
use crate::flat::{Constraint, Values};
use crate::tactics::dp::span::{End, Span};

pub type State = SmallVec<[i64; 4]>;

/// A node cannot pause, so it may have only so many arcs.
const MOST_VALUES_TRIED: u64 = 10_000;
/// Looking a state up, or checking a constraint, takes as long as this many looks at a slot.
const TICKS_PER_SLOW_STEP: usize = 12;
/// A slot of a new state is copied, hashed and stored.
const TICKS_PER_SLOT_KEPT: usize = 4;
/// A constraint works its sums out in exact numbers.
const TICKS_PER_SUM: usize = 5;
/// Trying this many values is as quick as finding out which a table allows.
const FEW_VALUES: i64 = 2;

pub struct Transitions {
    /// Every slot, before the layer and after it. Only those of the layer mean anything.
    before: Vec<i64>,
    after: Vec<i64>,
    /// The variables' slots again, as constraints read them.
    values: Values,
    signs: Vec<i64>,
    pub ticks: u64,
}

impl Transitions {
    pub fn new(layers: &Layers) -> Self {
        let (slots, values) = (vec![0; layers.slots], vec![0.into(); layers.layers.len()]);
        Self { before: slots.clone(), after: slots, values, signs: layers.signs.clone(), ticks: 0 }
    }

    /// Reports each value that may follow `state` at a cost within `room`, with its state. Nothing
    /// if there are too many.
    pub fn each(
        &mut self,
        layers: &Layers,
        depth: usize,
        state: &State,
        room: Option<i128>,
        mut report: impl FnMut(i64, State),
    ) -> Option<()> {
        let layer = &layers.layers[depth];
        self.load(
            layers.layers[..depth].last().map_or(&[], |earlier| &earlier.state),
            state,
            layer,
        );
        let Span { lo, hi } = self.candidates(layer);
        let best_end = if lo < hi { layer.end.or_else(|| self.best_end(layer)) } else { None };
        if lo < hi && hi.abs_diff(lo) > MOST_VALUES_TRIED && best_end.is_none() {
            return None;
        }
        let cheapest_first = match layer.price < 0 || best_end == Some(End::Greatest) {
            true => Either::Left((lo..=hi).rev()),
            false => Either::Right(lo..=hi),
        };
        let affordable =
            |&value: &i64| room.is_none_or(|room| layer.price * i128::from(value) <= room);
        for (tried, value) in (0..).zip(cheapest_first.take_while(affordable)) {
            if tried > MOST_VALUES_TRIED {
                return None;
            }
            if self.assign(layer, value) {
                self.ticks +=
                    (TICKS_PER_SLOW_STEP + TICKS_PER_SLOT_KEPT * layer.state.len()) as u64;
                report(value, layer.state.iter().map(|&slot| self.after[slot]).collect());
                if best_end.is_some() {
                    break;
                }
            }
        }
        Some(())
    }

    /// The end of the variable's values that neither costs more nor harms the later layers, if there
    /// is one. Only the possible value that is nearest to it matters.
    fn best_end(&self, layer: &Layer) -> Option<End> {
        let mut falling_harms = layer.is_read_later || layer.price < 0;
        let mut rising_harms = layer.is_read_later || layer.price > 0;
        for step in &layer.steps {
            let (down, up) = step.locks(self.before[step.slot]);
            (falling_harms, rising_harms) = (falling_harms || down, rising_harms || up);
        }
        match (falling_harms, rising_harms) {
            (false, _) => Some(End::Least),
            (true, false) => Some(End::Greatest),
            (true, true) => None,
        }
    }

    fn load(&mut self, slots: &[usize], state: &State, layer: &Layer) {
        let looks = slots.len() + layer.steps.len() + layer.reads.len();
        self.ticks += (TICKS_PER_SLOW_STEP / 2 + looks) as u64;
        for (&slot, &content) in slots.iter().zip(state) {
            (self.before[slot], self.after[slot]) = (content, content);
        }
        for step in &layer.steps {
            self.before[step.slot] = step.constant.unwrap_or(self.before[step.slot]);
        }
        for claim in &layer.claims {
            self.before[claim.slot] = claim.constants.unwrap_or(self.before[claim.slot]);
        }
        for var in &layer.reads {
            self.values[var.0] = i128::from(self.before[var.0] * self.signs[var.0]).into();
        }
    }

    /// A range with every value that the rows and the constraints leave.
    fn candidates(&mut self, layer: &Layer) -> Span {
        let (var, mut span) = (layer.var, layer.values);
        for step in &layer.steps {
            step.narrow(self.before[step.slot], &mut span);
        }
        for definition in &layer.definitions {
            self.ticks += ticks_to_read(definition) as u64;
            let value = definition.outcome(var, &self.values).and_then(|value| value.to_integer());
            span.keep_between(value.map(|value| (value, value)));
        }
        for check in &layer.checks {
            if let Constraint::Table { vars, rows } = check
                && span.hi > span.lo.saturating_add(FEW_VALUES)
                && let Some(own) = vars.iter().position(|&other| other == var)
            {
                self.ticks += ticks_to_read(check) as u64;
                let agrees = |row: &&Vec<i128>| {
                    let mut cells = vars.iter().zip(*row).filter(|(other, _)| **other != var);
                    cells.all(|(other, &cell)| i128::from(self.before[other.0]) == cell)
                };
                span.keep_between(
                    rows.iter().filter(agrees).map(|row| row[own]).minmax().into_option(),
                );
            }
        }
        span
    }

    /// Says whether every constraint can still hold.
    fn assign(&mut self, layer: &Layer, value: i64) -> bool {
        let checking = layer.checks.iter().map(|check| ticks_to_read(check));
        self.ticks += (1 + layer.steps.len() + checking.sum::<usize>()) as u64;
        self.after[layer.var.0] = value * self.signs[layer.var.0];
        for claim in &layer.claims {
            let (taken, bit) = (self.before[claim.slot], 1 << (value + claim.shift));
            if taken & bit != 0 {
                return false;
            }
            self.after[claim.slot] = taken | bit;
        }
        for step in &layer.steps {
            let Some(total) = step.after(self.before[step.slot], value) else { return false };
            self.after[step.slot] = total;
        }
        self.values[layer.var.0] = i128::from(value).into();
        layer.checks.iter().all(|check| check.holds(&self.values))
    }
}

fn ticks_to_read(constraint: &Constraint) -> usize {
    let (rows, sums) = match constraint {
        Constraint::Table { rows, .. } => (rows.len(), 0),
        Constraint::AllDifferent(sums) | Constraint::Max { of: sums, .. } => (0, sums.len()),
        _ => (0, 0),
    };
    TICKS_PER_SLOW_STEP + rows + TICKS_PER_SUM * sums
}
