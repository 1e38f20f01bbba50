//! Exact binary fractions.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::rough::Rough;
use crate::{Integer, Rational};

/// `mantissa 2^exponent`, where the mantissa is odd or both are 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Dyadic {
    mantissa: Integer,
    exponent: i64,
}

/// `n 2^bits`, rounded down.
pub(super) fn shifted(n: &Integer, bits: i64) -> Integer {
    if bits >= 0 { n << bits as usize } else { n >> bits.unsigned_abs() as usize }
}

impl Dyadic {
    pub const ZERO: Self = Self { mantissa: Integer::ZERO, exponent: 0 };

    pub fn new(mantissa: Integer, exponent: i64) -> Self {
        match mantissa.trailing_zeros() {
            _ if mantissa.is_zero() => Self::ZERO,
            0 => Self { mantissa, exponent },
            zeros => Self { mantissa: &mantissa >> zeros, exponent: exponent + zeros as i64 },
        }
    }

    pub fn power_of_two(exponent: i64) -> Self {
        Self { mantissa: Integer::ONE, exponent }
    }

    /// The two parts, each within `2^-60` of the modulus.
    pub fn from_rough(z: Rough) -> [Self; 2] {
        let unit = z.exponent() - 61;
        z.parts(unit).map(|part| Self::new((part as i64).into(), unit))
    }

    pub fn mantissa(&self) -> &Integer {
        &self.mantissa
    }

    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    pub fn sign(&self) -> Ordering {
        self.mantissa.cmp(&Integer::ZERO)
    }

    /// The least `k` with `|self| < 2^k`, and far below any other for 0.
    pub fn magnitude(&self) -> i64 {
        if self.is_zero() { i64::MIN / 4 } else { self.exponent + self.mantissa.bit_len() as i64 }
    }

    /// In units of `2^unit`, rounded down.
    pub fn floor(&self, unit: i64) -> Integer {
        shifted(&self.mantissa, self.exponent - unit)
    }

    /// The nearest multiple of `2^unit`.
    pub fn rounded(&self, unit: i64) -> Self {
        if self.exponent >= unit {
            return self.clone();
        }
        Self::new(&(self.floor(unit - 1) + Integer::ONE) >> 1, unit)
    }

    /// The quotient by a number other than 0, within `2^(unit + 1)`.
    pub fn quotient(&self, divisor: &Self, unit: i64) -> Self {
        let bits = self.magnitude() - divisor.magnitude() - unit;
        if bits < 0 {
            return Self::ZERO;
        }
        let low = divisor.exponent.max(divisor.magnitude() - bits - 8);
        Self::new(self.floor(low + unit) / divisor.floor(low), unit)
    }

    pub fn to_rough(&self) -> Rough {
        if self.is_zero() { Rough::ZERO } else { Rough::from_integer(&self.mantissa).shifted(self.exponent) }
    }

    /// Within 3 roundoffs.
    pub fn to_complex([re, im]: &[Self; 2]) -> Rough {
        re.to_rough() + im.to_rough().times_i()
    }

    pub fn to_rational(&self) -> Rational {
        let denominator = shifted(&Integer::ONE, (-self.exponent).max(0));
        Rational::cancelled(self.floor(self.exponent.min(0)), &denominator, &Integer::ONE)
    }

    /// The order of this and `numerator / denominator`, for a positive denominator.
    pub fn cmp_fraction(&self, numerator: &Integer, denominator: &Integer) -> Ordering {
        Self::new(&self.mantissa * denominator, self.exponent).cmp(&Self::new(numerator.clone(), 0))
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;
    fn add(self, other: Self) -> Dyadic {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        let (fine, coarse) = if self.exponent <= other.exponent { (self, other) } else { (other, self) };
        Dyadic::new(coarse.floor(fine.exponent) + &fine.mantissa, fine.exponent)
    }
}

impl Neg for &Dyadic {
    type Output = Dyadic;
    fn neg(self) -> Dyadic {
        Dyadic { mantissa: -&self.mantissa, exponent: self.exponent }
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;
    fn sub(self, other: Self) -> Dyadic {
        self + &-other
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;
    fn mul(self, other: Self) -> Dyadic {
        Dyadic::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent)
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_size = self.magnitude().cmp(&other.magnitude());
        let by_size = if self.mantissa.is_negative() { by_size.reverse() } else { by_size };
        self.sign().cmp(&other.sign()).then(by_size).then_with(|| (self - other).sign())
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
