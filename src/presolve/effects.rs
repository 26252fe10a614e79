//! What each pass did.

use serde::{Deserialize, Serialize};

use super::passes::PASSES;

/// The sizes are how many fewer there were afterwards, which is negative where a pass adds some.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Effect {
    /// A pass may rewrite the model and leave its size alone.
    pub changed: bool,
    pub variables: i64,
    pub constraints: i64,
    pub seconds: f64,
}

/// One for each of [`PASSES`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Effects(pub(super) Vec<Effect>);

impl Default for Effects {
    fn default() -> Self {
        Self(vec![Effect::default(); PASSES.len()])
    }
}

impl Effect {
    pub(super) fn add(&mut self, other: &Self) {
        self.changed |= other.changed;
        self.variables += other.variables;
        self.constraints += other.constraints;
        self.seconds += other.seconds;
    }
}

impl Effects {
    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(total, part)| total.add(part));
    }

    /// Each pass by name, in the order they run.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, Effect)> {
        PASSES.iter().map(|pass| pass.name).zip(self.0.iter().copied())
    }
}
