//! The imperative solution: count by blocks, then recover a layout so the count can be verified.

use itertools::{Itertools, iproduct};

use super::{Grid, Layout, MineLayer, clues_for};

pub fn solve(case: &MineLayer) -> Option<Layout> {
    let mines = layout(case).filter(|mines| clues_for(mines) == case.clues)?;
    Some(Layout { mines, in_middle_row: middle_row(case).try_into().ok()? })
}

/// Blocks that tile the first `length` cells of a line; the first block may hang over the edge.
fn tiled(sums: impl Iterator<Item = i32>, length: usize) -> i32 {
    sums.take(length).skip(usize::from(length.is_multiple_of(3))).step_by(3).sum()
}

fn middle_row(case: &MineLayer) -> i32 {
    let strips =
        case.clues.iter().map(|row| tiled(row.iter().copied(), case.columns)).collect_vec();
    let total = tiled(strips.iter().copied(), case.rows);
    let both_ends = |length| {
        tiled(strips.iter().copied(), length) + tiled(strips.iter().rev().copied(), length)
    };
    match case.rows / 2 {
        half if half % 3 == 1 => both_ends(half + 1) - total,
        half => total - both_ends(half),
    }
}

/// Every three cells in a row of this pattern sum to zero.
const WAVE: [i32; 3] = [1, -1, 0];

/// Whole numbers whose sums of three neighbours are `sums`, if any numbers' are.
fn unsum(sums: &[i32]) -> Vec<i32> {
    let mut cells = vec![0, sums[0]];
    for i in 1..sums.len() {
        cells.push(sums[i] - cells[i] - cells[i - 1]);
    }
    // Add the wave until the cell past the edge is empty.
    let waves = cells[sums.len()] * WAVE[sums.len() % 3];
    (0..sums.len()).map(|i| cells[i] - waves * WAVE[i % 3]).collect()
}

/// A side of 2 mod 3 lets any line along it take any multiple of the wave. Keeping every cell at
/// 0 or 1 bounds the differences between those multiples, which Bellman-Ford settles.
fn layout(&MineLayer { rows, columns, ref clues }: &MineLayer) -> Option<Grid<bool>> {
    let across = clues.iter().map(|row| unsum(row)).collect_vec();
    let base =
        (0..columns).map(|c| unsum(&across.iter().map(|row| row[c]).collect_vec())).collect_vec();
    let ground = rows + columns;
    // A cell holds base + sign · (level[first] − level[second]).
    let cell = |r: usize, c: usize| {
        let [down, along] =
            [(r, rows), (c, columns)].map(|(i, side)| if side % 3 == 2 { WAVE[i % 3] } else { 0 });
        let (first, second) =
            (if along == 0 { ground } else { r }, if down == 0 { ground } else { rows + c });
        if (down < 0) == (along < 0) { (first, second) } else { (second, first) }
    };
    let mut level = vec![0_i64; ground + 1];
    for _ in 0..=ground {
        let before = level.clone();
        for (r, c) in iproduct!(0..rows, 0..columns) {
            let ((up, down), base) = (cell(r, c), i64::from(base[c][r]));
            level[up] = level[up].min(level[down] + 1 - base);
            level[down] = level[down].min(level[up] + base);
        }
        if level == before {
            let mine = |r, c: usize| {
                i64::from(base[c][r]) + level[cell(r, c).0] - level[cell(r, c).1] == 1
            };
            return Some((0..rows).map(|r| (0..columns).map(|c| mine(r, c)).collect()).collect());
        }
    }
    None
}
