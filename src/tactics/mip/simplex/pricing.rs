//! Pricing, which picks the leaving variable: the highest score, found without looking at most.

/// How many scores, or ceilings, lie under one ceiling.
const BLOCK: usize = 64;
const LEVELS: usize = 3;

#[derive(Default)]
pub struct Scores {
    /// The scores of the slots. Then, on each level, a number for each block of the level before
    /// that nothing in the block is above.
    levels: [Vec<f64>; LEVELS],
}

impl Scores {
    pub fn reset(&mut self, mut len: usize) {
        for level in &mut self.levels {
            *level = vec![0.0; len];
            len = len.div_ceil(BLOCK);
        }
    }

    #[inline]
    pub fn set(&mut self, slot: usize, score: f64) {
        let [scores, blocks, top] = &mut self.levels;
        scores[slot] = score;
        if score > blocks[slot / BLOCK] {
            blocks[slot / BLOCK] = score;
            let ceiling = &mut top[slot / (BLOCK * BLOCK)];
            *ceiling = ceiling.max(score);
        }
    }

    /// The best slot, if any score is above zero.
    pub fn best(&mut self) -> Option<usize> {
        let mut best = (None, 0.0);
        for place in 0..self.levels[LEVELS - 1].len() {
            self.search(LEVELS - 1, place, &mut best);
        }
        best.0
    }

    /// Looks under one ceiling for a slot that beats `best`, and lowers the ceiling to what is there.
    fn search(&mut self, level: usize, place: usize, best: &mut (Option<usize>, f64)) {
        if self.levels[level][place] <= best.1 {
            return;
        }
        let mut ceiling = 0.0;
        for below in place * BLOCK..self.levels[level - 1].len().min((place + 1) * BLOCK) {
            if self.levels[level - 1][below] > best.1 {
                match level {
                    1 => *best = (Some(below), self.levels[0][below]),
                    _ => self.search(level - 1, below, best),
                }
            }
            if self.levels[level - 1][below] > ceiling {
                ceiling = self.levels[level - 1][below];
            }
        }
        self.levels[level][place] = ceiling;
    }
}
