//! Interval propagation (Apt and Zoeteweij, "An analysis of arithmetic constraints on integer
//! intervals", 2006): bounds through products, maxima and divisions, in both directions.

use super::interval::{OPEN, saturating_product};
use super::store::Narrowed;
use super::{Interval, Store};
use crate::flat::{Linear, Var};

impl Store {
    pub(super) fn product(&mut self, left: Var, right: Var, result: Var) -> Narrowed {
        if left == right {
            return self.square(left, result);
        }
        self.narrow(result, self.range(left) * self.range(right))?;
        self.narrow(left, self.range(result).divided_by(self.range(right)))?;
        self.narrow(right, self.range(result).divided_by(self.range(left)))
    }

    fn square(&mut self, root: Var, result: Var) -> Narrowed {
        let range = self.range(root);
        let nearest = 0.clamp(range.lo, range.hi);
        let [lo, hi] = [nearest, range.magnitude()].map(|end| saturating_product(end, end));
        self.narrow(result, Interval::new(lo, hi))?;
        let squares = self.range(result);
        let least = if squares.lo > 0 { (squares.lo - 1).isqrt() + 1 } else { 0 };
        let sizes = Interval::new(least, squares.most().map_or(OPEN, i128::isqrt));
        self.narrow(root, range.meet(sizes).hull(range.meet(-sizes)))
    }

    pub(super) fn max(&mut self, of: &[Linear], result: Var) -> Narrowed {
        let allowed = self.range(result);
        let mut greatest = Interval::at_most(-OPEN);
        let (mut reaching, mut count) = (None, 0);
        for sum in of {
            let range = self.range_of(sum);
            greatest = Interval { lo: greatest.lo.max(range.lo), hi: greatest.hi.max(range.hi) };
            if range.hi > allowed.hi {
                self.confine(sum, Interval::at_most(allowed.hi))?;
            }
            if range.hi >= allowed.lo {
                (reaching, count) = (Some(sum), count + 1);
            }
        }
        self.narrow(result, greatest)?;
        match reaching {
            Some(only) if count == 1 => self.confine(only, self.range(result)),
            _ => Ok(()),
        }
    }

    pub(super) fn divide(
        &mut self,
        dividend: &Linear,
        divisor: &Linear,
        quotient: Var,
        remainder: Var,
    ) -> Narrowed {
        if self.range_of(divisor).contains(0) {
            self.avoid(divisor, 0)?;
        }
        // A remainder other than zero has the dividend's sign.
        match self.range(remainder) {
            Interval { lo: 1.., .. } => self.confine(dividend, Interval::at_least(1))?,
            Interval { hi: ..0, .. } => self.confine(dividend, Interval::at_most(-1))?,
            _ => {}
        }
        let (top, bottom) = (self.range_of(dividend), self.range_of(divisor));
        // The remainder, and what it leaves, lie between zero and the dividend.
        let towards_zero = top.hull(Interval::point(0));
        let largest = if bottom.magnitude() == OPEN { OPEN } else { bottom.magnitude() - 1 };
        self.narrow(remainder, towards_zero.meet(Interval::new(-largest, largest)))?;
        let rest = self.range(remainder);
        let multiple = (top - rest).meet(towards_zero);
        let [positive, negative] = [Interval::at_least(1), Interval::at_most(-1)].map(|side| {
            let side = bottom.meet(side);
            if side.is_empty() || multiple.is_empty() {
                Interval::EMPTY
            } else {
                multiple.divided_by(side)
            }
        });
        self.narrow(quotient, positive.hull(negative))?;
        let times = self.range(quotient);
        self.narrow(remainder, top - times * bottom)?;
        self.confine(dividend, times * bottom + self.range(remainder))?;
        self.confine(divisor, multiple.divided_by(times))
    }
}
