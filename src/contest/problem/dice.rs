//! The source of a generator's choices.

use std::ops::RangeInclusive;

use clap::ValueEnum;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Size {
    /// Cases that most encodings solve at once
    Small,
    /// Cases up to the limits of the contest's last test set
    Large,
}

/// How large the generated cases are.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub size: Size,
    pub scale: f64,
}

/// One choice, as its distance from the least value allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Draw {
    pub value: u128,
    pub is_count: bool,
}

/// Seeded choices for a generator.
///
/// `stress` shrinks a failing case by running the generator again with fewer and smaller choices.
/// So a generator takes all its randomness from here, and writes a valid case whatever it draws.
/// Cases shrink best when lists are drawn last. An empty range gives its start.
#[derive(Debug)]
pub struct Dice {
    scope: Scope,
    source: Source,
    drawn: Vec<Draw>,
}

#[derive(Debug)]
enum Source {
    Random(Box<ChaCha8Rng>),
    Replay(Vec<Draw>),
}

impl Dice {
    /// Each case has a stream of its own, so that changing the scale keeps its character.
    pub(crate) fn seeded(scope: Scope, seed: u64, case: usize) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(case as u64);
        Self { scope, source: Source::Random(Box::new(random)), drawn: Vec::new() }
    }

    pub(crate) fn replaying(scope: Scope, draws: Vec<Draw>) -> Self {
        Self { scope, source: Source::Replay(draws), drawn: Vec::new() }
    }

    pub(crate) fn into_draws(self) -> Vec<Draw> {
        self.drawn
    }

    /// `small` or `large`, whichever `--size` asks for.
    pub fn limit<T>(&self, small: T, large: T) -> T {
        if self.scope.size == Size::Small { small } else { large }
    }

    /// A number in `range`, often at or near an end, or of few digits.
    pub fn int(&mut self, range: RangeInclusive<i128>) -> i128 {
        self.draw(range, false, |random, span| match random.random_range(0..10) {
            0 => 0,
            1 => span,
            2 => random.random_range(0..=span.min(2)),
            3 => span - random.random_range(0..=span.min(2)),
            4 => random.random_range(0..=span) >> random.random_range(0..=span.max(1).ilog2()),
            _ => random.random_range(0..=span),
        })
    }

    /// A number in `range`, each as likely as any other.
    pub fn uniform(&mut self, range: RangeInclusive<i128>) -> i128 {
        self.draw(range, false, |random, span| random.random_range(0..=span))
    }

    /// One of `choices`, which must not be empty. Shrinking moves towards the first.
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.uniform(0..=choices.len() as i128 - 1) as usize].clone()
    }

    /// The length of a list: from `least` up to `small` or `large`, times `--scale`.
    pub fn count(&mut self, least: usize, small: usize, large: usize) -> usize {
        self.length(least, self.limit(small, large) as f64 * self.scope.scale)
    }

    /// Like [`count`](Self::count) for a side of a grid, so that `--scale` multiplies its cells.
    pub fn side(&mut self, least: usize, small: usize, large: usize) -> usize {
        self.length(least, self.limit(small, large) as f64 * self.scope.scale.sqrt())
    }

    fn length(&mut self, least: usize, most: f64) -> usize {
        let length = self.draw(least as i128..=most.round() as i128, true, |random, span| {
            let fraction: f64 = random.random();
            match random.random_range(0..8) {
                0 => (fraction * (span.min(2) + 1) as f64) as u128,
                1 | 2 => span,
                _ => (fraction * (span + 1) as f64) as u128,
            }
        });
        length as usize
    }

    fn draw(
        &mut self,
        range: RangeInclusive<i128>,
        is_count: bool,
        roll: impl FnOnce(&mut ChaCha8Rng, u128) -> u128,
    ) -> i128 {
        let span = if range.is_empty() { 0 } else { range.end().abs_diff(*range.start()) };
        let value = match &mut self.source {
            Source::Random(random) => roll(random, span),
            Source::Replay(draws) => draws.get(self.drawn.len()).map_or(0, |draw| draw.value),
        }
        .min(span);
        self.drawn.push(Draw { value, is_count });
        range.start().saturating_add_unsigned(value)
    }
}
