//! The common shape of a Boolean, a binary digit and an order-encoded integer in a sum.

use rustsat::types::Lit;

/// A term in the order encoding: consecutive variables, or rungs, each implying the one before. Its
/// height is how many are true, and each of those adds `weight`.
#[derive(Clone, Copy, Debug)]
pub struct Ladder {
    pub first: u32,
    pub rungs: u32,
    /// Positive.
    pub weight: i128,
    /// Counts the false variables instead, from the far end.
    pub flipped: bool,
}

impl Ladder {
    pub fn single(lit: Lit, weight: i128) -> Self {
        Self { first: lit.vidx32(), rungs: 1, weight, flipped: lit.is_neg() }
    }

    /// That at least `count` rungs are true, for `count` from 1.
    pub fn reaches(self, count: u32) -> Lit {
        match self.flipped {
            false => Lit::positive(self.first + count - 1),
            true => Lit::negative(self.first + self.rungs - count),
        }
    }

    pub fn lits(self) -> impl Iterator<Item = Lit> {
        (1..=self.rungs).map(move |count| self.reaches(count))
    }

    pub fn most(self) -> i128 {
        self.weight * i128::from(self.rungs)
    }

    pub fn flip(self) -> Self {
        Self { flipped: !self.flipped, ..self }
    }

    /// Each height that leaves less of `room` than the `rest` of the sum could take, as the literal
    /// for staying below it (none for height 0) and the room left. It stops at the first height that
    /// leaves less than none.
    pub fn tight_heights(
        self,
        room: i128,
        rest: i128,
    ) -> impl Iterator<Item = (Option<Lit>, i128)> {
        let lowest = if room < rest { 0 } else { (room - rest) / self.weight + 1 };
        (u32::try_from(lowest).unwrap_or(u32::MAX)..=self.rungs)
            .map(move |count| (count, room - self.weight * i128::from(count)))
            .take_while(move |&(_, left)| left + self.weight >= 0)
            .map(move |(count, left)| ((count > 0).then(|| !self.reaches(count)), left))
    }
}

/// The most that the ladders from each position onwards can add; one longer than `ladders`.
pub fn remaining(ladders: &[Ladder]) -> Vec<i128> {
    let mut totals = vec![0; ladders.len() + 1];
    for (index, ladder) in ladders.iter().enumerate().rev() {
        totals[index] = totals[index + 1] + ladder.most();
    }
    totals
}
