//! Exact fractions that stay in machine words for as long as they can.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num::{Integer, Signed, ToPrimitive};

use super::checked_product;

/// An exact fraction of any size. Dividing by zero panics, as it does for integers.
#[derive(Clone, Debug)]
pub struct Rational(Repr);

#[derive(Clone, Debug)]
enum Repr {
    /// Not reduced, since a gcd costs more than all the rest. The denominator is positive.
    Small(i128, i128),
    Big(Box<RBig>),
}

/// The largest exponent in a decimal; a larger one would only allocate.
const MAX_EXPONENT: i32 = 400;

impl Rational {
    pub(crate) const ZERO: Self = Self(Repr::Small(0, 1));

    /// The value, if it is a whole number that fits.
    pub fn to_integer(&self) -> Option<i128> {
        match &self.0 {
            Repr::Small(whole, 1) => Some(*whole),
            Repr::Small(top, bottom) => (top % bottom == 0).then(|| top / bottom),
            Repr::Big(big) => big.is_int().then(|| big.numerator().to_i128())?,
        }
    }

    /// The nearest floating-point number.
    pub fn to_f64(&self) -> f64 {
        self.to_big().to_f64().value()
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if *self < Self::ZERO { -self } else { self.clone() }
    }

    /// The value rounded to `places` decimals, never with a minus sign before zero.
    pub fn decimal(&self, places: u8) -> String {
        let unit = IBig::from(10).pow(places.into());
        let scaled = (self.to_big() * &unit).round();
        let sign = if scaled.is_negative() { "-" } else { "" };
        let (whole, fraction) = scaled.abs().div_rem(&unit);
        match usize::from(places) {
            0 => format!("{sign}{whole}"),
            places => format!("{sign}{whole}.{fraction:0places$}"),
        }
    }

    /// The numerator and denominator in lowest terms, if they fit.
    pub(crate) fn to_fraction(&self) -> Option<(i128, i128)> {
        match Self::from_big(self.to_big()).0 {
            Repr::Small(top, bottom) => Some((top, bottom)),
            Repr::Big(_) => None,
        }
    }

    /// The least positive integer that makes each of the numbers whole, as their factor.
    pub(crate) fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Self {
        let fractions = numbers.into_iter().filter(|number| number.to_integer().is_none());
        let bottom = fractions.fold(UBig::ONE, |all, it| all.lcm(it.to_big().denominator()));
        Self::from_big(bottom.into())
    }

    /// `constant` plus each value times its weight.
    pub(crate) fn weighted_sum<'a>(
        constant: i128,
        mut terms: impl Iterator<Item = (&'a Self, i128)>,
    ) -> Self {
        let mut small = (constant, 1);
        while let Some((value, weight)) = terms.next() {
            let Some(sum) = value.scaled_onto(small, weight) else {
                let mut total = Self(Repr::Small(small.0, small.1));
                total.add_scaled(value, weight);
                terms.for_each(|(value, weight)| total.add_scaled(value, weight));
                return total;
            };
            small = sum;
        }
        Self(Repr::Small(small.0, small.1))
    }

    /// Adds `value · weight`.
    pub(crate) fn add_scaled(&mut self, value: &Self, weight: i128) {
        if let Repr::Small(top, bottom) = &mut self.0
            && let Some(sum) = value.scaled_onto((*top, *bottom), weight)
        {
            (*top, *bottom) = sum;
        } else {
            *self = &*self + &(value * &weight.into());
        }
    }

    /// The fraction plus `self · weight`, if that fits in words.
    #[inline]
    fn scaled_onto(&self, (total, bottom): (i128, i128), weight: i128) -> Option<(i128, i128)> {
        let Repr::Small(top, own) = self.0 else { return None };
        let part = checked_product(top, weight)?;
        if own == bottom {
            return Some((total.checked_add(part)?, bottom));
        }
        let sum = checked_product(total, own)?.checked_add(checked_product(part, bottom)?)?;
        Some((sum, checked_product(bottom, own)?))
    }

    /// How it compares with zero.
    #[inline]
    pub(crate) fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(top, _) => top.cmp(&0),
            Repr::Big(big) => big.numerator().cmp(&IBig::ZERO),
        }
    }

    /// Rounds towards zero.
    pub(crate) fn trunc(&self) -> Self {
        if *self < Self::ZERO { -&(-self).floor() } else { self.floor() }
    }

    pub(crate) fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(top, bottom) => top.div_euclid(*bottom).into(),
            Repr::Big(big) => Self::from_big(big.floor().into()),
        }
    }

    /// Reads `12`, `-0.5`, `.5` or `1e-7` exactly.
    pub(crate) fn parse_decimal(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent = exponent.parse().ok().filter(|e| (-MAX_EXPONENT..=MAX_EXPONENT).contains(e));
        let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = [whole, fraction].concat();
        if digits.len() > 10_000 || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let shift = RBig::from(10).pow(exponent? as isize - fraction.len() as isize);
        let size = Self::from_big(shift * digits.parse::<IBig>().ok()?);
        Some(if mantissa.starts_with('-') { -&size } else { size })
    }

    /// Reads a decimal, or two of them around a `/`.
    pub(crate) fn parse_fraction(text: &str) -> Option<Self> {
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        let bottom = Self::parse_decimal(bottom).filter(|bottom| *bottom != Self::ZERO)?;
        Some(Self::parse_decimal(top)? / bottom)
    }

    pub(crate) fn to_big(&self) -> RBig {
        match &self.0 {
            Repr::Small(top, bottom) => RBig::from_parts_signed((*top).into(), (*bottom).into()),
            Repr::Big(big) => (**big).clone(),
        }
    }

    pub(crate) fn fraction(top: impl Into<IBig>, bottom: impl Into<IBig>) -> Self {
        Self::from_big(RBig::from_parts_signed(top.into(), bottom.into()))
    }

    pub(crate) fn from_big(big: RBig) -> Self {
        match big.numerator().to_i128().zip(big.denominator().to_i128()) {
            Some((top, bottom)) => Self(Repr::Small(top, bottom)),
            None => Self(Repr::Big(Box::new(big))),
        }
    }

    /// Both numerators over one denominator, if all three fit in words.
    #[inline]
    fn aligned(&self, other: &Self) -> Option<(i128, i128, i128)> {
        match (&self.0, &other.0) {
            (&Repr::Small(a, b), &Repr::Small(c, d)) if b == d => Some((a, c, b)),
            (&Repr::Small(a, b), &Repr::Small(c, d)) => {
                Some((checked_product(a, d)?, checked_product(c, b)?, checked_product(b, d)?))
            }
            _ => None,
        }
    }

    fn small_add(&self, other: &Self) -> Option<Repr> {
        let (left, right, bottom) = self.aligned(other)?;
        Some(Repr::Small(left.checked_add(right)?, bottom))
    }

    fn small_sub(&self, other: &Self) -> Option<Repr> {
        let (left, right, bottom) = self.aligned(other)?;
        Some(Repr::Small(left.checked_sub(right)?, bottom))
    }

    fn small_mul(&self, other: &Self) -> Option<Repr> {
        let (&Repr::Small(a, b), &Repr::Small(c, d)) = (&self.0, &other.0) else { return None };
        Some(Repr::Small(checked_product(a, c)?, checked_product(b, d)?))
    }

    fn small_div(&self, other: &Self) -> Option<Repr> {
        let (top, bottom, _) = self.aligned(other)?;
        (bottom > 0).then_some(Repr::Small(top, bottom))
    }
}

macro_rules! operator {
    ($($trait:ident::$method:ident by $small:ident),*) => {$(
        impl $trait for &Rational {
            type Output = Rational;

            fn $method(self, other: &Rational) -> Rational {
                match self.$small(other) {
                    Some(small) => Rational(small),
                    None => Rational::from_big(self.to_big().$method(other.to_big())),
                }
            }
        }

        impl<T: Into<Rational>> $trait<T> for Rational {
            type Output = Rational;

            fn $method(self, other: T) -> Rational {
                (&self).$method(&other.into())
            }
        }
    )*};
}
operator!(Add::add by small_add, Sub::sub by small_sub, Mul::mul by small_mul, Div::div by small_div);

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        &Rational::ZERO - self
    }
}

impl std::iter::Sum for Rational {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |total, term| &total + &term)
    }
}

impl From<i128> for Rational {
    fn from(whole: i128) -> Self {
        Self(Repr::Small(whole, 1))
    }
}

impl From<&Rational> for Rational {
    fn from(value: &Rational) -> Self {
        value.clone()
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match self.aligned(other) {
            Some((left, right, _)) => left.cmp(&right),
            None => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rational {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Rational {}

/// Writes `7` or `7/3`, in lowest terms.
impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(whole, 1) => whole.fmt(f),
            _ => self.to_big().fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;
    use num::{BigInt, BigRational, Zero};

    use super::*;

    /// The same number in another library.
    fn peer(number: &Rational) -> BigRational {
        number.to_string().parse().unwrap()
    }

    #[test]
    fn arithmetic_agrees_with_another_library_at_the_word_boundary_and_beyond() {
        let tops = [i128::MIN, i128::MIN + 1, -7, 0, 1, 6, 1 << 64, i128::MAX];
        let mut values: Vec<_> = iproduct!(tops, [1, 3, 1 << 64, i128::MAX])
            .map(|(top, bottom)| Rational(Repr::Small(top, bottom)))
            .collect();
        let power = |base: i32, exponent| IBig::from(base).pow(exponent);
        values.push(Rational::fraction(power(-3, 301) + 1, power(6, 200)));
        values.push(Rational::fraction(power(10, 150), power(6, 210) - 2));
        for (a, b) in iproduct!(&values, &values) {
            let (x, y) = (peer(a), peer(b));
            assert_eq!(peer(&(a + b)), &x + &y);
            assert_eq!(peer(&(a - b)), &x - &y);
            assert_eq!(peer(&(a * b)), &x * &y);
            let mut total = a.clone();
            total.add_scaled(b, -3);
            assert_eq!(peer(&total), &x - &y * BigInt::from(3));
            assert_eq!(total.sign(), peer(&total).cmp(&BigRational::zero()));
            let sum = Rational::weighted_sum(5, [(a, 2), (b, -1), (a, 1)].into_iter());
            assert_eq!(peer(&sum), &x * BigInt::from(3) - &y + BigInt::from(5));
            assert_eq!(a.cmp(b), x.cmp(&y));
            assert_eq!(peer(&a.floor()), x.floor());
            assert_eq!(Some(a.to_f64()), x.to_f64());
            if !y.is_zero() {
                assert_eq!(peer(&(a / b)), x / y);
            }
        }
    }

    #[test]
    fn decimals_round_and_drop_the_sign_of_zero() {
        let printed = |text| Rational::parse_fraction(text).unwrap().decimal(3);
        assert_eq!(printed("-1e-9"), "0.000");
        assert_eq!(printed("-2/3"), "-0.667");
        assert_eq!(printed("+.05E2"), "5.000");
    }

    #[test]
    fn only_numbers_parse() {
        for text in ["", ".", "-", "nan", "inf", "1e", "1_0", "--1", "1e999999", "0x1", "1/0"] {
            assert_eq!(Rational::parse_fraction(text), None, "{text}");
        }
    }
}
