//! The values to which a factor is pinned, to make its product linear.

use crate::propagation::Interval;

/// Ordinary branching soon tries every value of a narrower factor.
const LEAST_SPAN: i128 = 8;

pub fn is_worth_pinning(range: Interval) -> bool {
    range.span() >= LEAST_SPAN
}

/// The ends of the range and their neighbours, where it has ends. Large factors give a sum its
/// reach and small ones its precision, so the first choice alternates from product to product.
pub fn pins(range: Interval, product: usize) -> [Option<i128>; 4] {
    let (least, most) = (range.least(), range.most());
    let above_least = least.map(|least| range.hi.min(least + 1));
    let below_most = most.map(|most| range.lo.max(most - 1));
    match product % 2 {
        0 => [most, above_least, least, below_most],
        _ => [above_least, most, least, below_most],
    }
}
