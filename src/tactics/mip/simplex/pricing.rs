//! Pricing, which picks the leaving variable: the highest score, found without looking at most.

const BLOCK: usize = 64;

#[derive(Default)]
pub struct Scores {
    scores: Vec<f64>,
    /// For each block of slots, a number that none of their scores is above.
    ceilings: Vec<f64>,
}

impl Scores {
    pub fn reset(&mut self, len: usize) {
        self.scores = vec![0.0; len];
        self.ceilings = vec![0.0; len.div_ceil(BLOCK)];
    }

    #[inline]
    pub fn set(&mut self, slot: usize, score: f64) {
        self.scores[slot] = score;
        let ceiling = &mut self.ceilings[slot / BLOCK];
        if score > *ceiling {
            *ceiling = score;
        }
    }

    /// The best slot, if any score is above zero.
    pub fn best(&mut self) -> Option<usize> {
        let (mut best, mut highest) = (None, 0.0);
        for (block, ceiling) in self.ceilings.iter_mut().enumerate() {
            if *ceiling > highest {
                *ceiling = 0.0;
                let slots = self.scores.iter().enumerate().skip(block * BLOCK).take(BLOCK);
                for (slot, &score) in slots {
                    if score > *ceiling {
                        *ceiling = score;
                    }
                    if score > highest {
                        (best, highest) = (Some(slot), score);
                    }
                }
            }
        }
        best
    }
}
