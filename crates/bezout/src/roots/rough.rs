//! Complex doubles with an exponent that cannot overflow.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::Integer;

/// The relative error of one rounding to a double.
pub(super) const ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// `2^exponent`, or 0 below the normal doubles, or infinity above them.
#[inline]
pub(super) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).clamp(0, 2047) as u64) << 52)
}

/// `(re + i im) 2^exponent`, where the larger part is in `[1, 2)` unless both are 0.
///
/// A sum or a product errs by at most 3 roundoffs of its modulus, and a quotient by 8.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rough {
    re: f64,
    im: f64,
    exponent: i64,
}

impl Rough {
    pub const ZERO: Self = Self { re: 0.0, im: 0.0, exponent: i64::MIN / 4 };
    pub const ONE: Self = Self { re: 1.0, im: 0.0, exponent: 0 };

    /// What is below the normal doubles counts as 0. What is not finite stays so.
    #[inline]
    pub fn new([re, im]: [f64; 2], exponent: i64) -> Self {
        let biased = (re.abs().to_bits().max(im.abs().to_bits()) >> 52) as i64;
        if biased == 0 {
            return Self::ZERO;
        }
        let scale = power_of_two(1024 - biased);
        Self { re: re * scale * 0.5, im: im * scale * 0.5, exponent: exponent + biased - 1023 }
    }

    pub fn real(x: f64) -> Self {
        Self::new([x, 0.0], 0)
    }

    /// With the modulus `2^log2`.
    pub fn polar(log2: f64, angle: f64) -> Self {
        let modulus = (log2 - log2.floor()).exp2();
        Self::new([modulus * angle.cos(), modulus * angle.sin()], log2.floor() as i64)
    }

    /// Within 2 roundoffs.
    pub fn from_integer(n: &Integer) -> Self {
        let (top, exponent) = match *n.limbs().words {
            [] => return Self::ZERO,
            [word] => (word as f64, 0),
            [ref rest @ .., low, high] => {
                (high as f64 * power_of_two(64) + low as f64, 64 * rest.len() as i64)
            }
        };
        Self::new([if n.is_negative() { -top } else { top }, 0.0], exponent)
    }

    pub fn times_i(self) -> Self {
        Self { re: -self.im, im: self.re, ..self }
    }

    /// The `k`-th root of least angle, of a number other than 0 that is not below the axis.
    pub fn root(self, k: usize) -> Self {
        let (whole, rest) = (self.exponent.div_euclid(k as i64), self.exponent.rem_euclid(k as i64));
        let (log2, angle) = (Self { exponent: rest, ..self }.log2(), self.im.abs().atan2(self.re));
        Self::polar(log2 / k as f64, angle / k as f64).shifted(whole)
    }

    /// Times `2^bits`.
    #[inline]
    pub fn shifted(self, bits: i64) -> Self {
        Self { exponent: self.exponent + bits, ..self }
    }

    /// The two parts in units of `2^unit`.
    #[inline]
    pub fn parts(self, unit: i64) -> [f64; 2] {
        let scale = power_of_two(self.exponent - unit);
        [self.re * scale, self.im * scale]
    }

    /// The modulus is at least 2 to this power, and less than 3 times that.
    #[inline]
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    pub fn is_zero(self) -> bool {
        self.re == 0.0 && self.im == 0.0
    }

    pub fn is_finite(self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    /// The modulus.
    #[inline]
    pub fn abs(self) -> Self {
        Self::new([(self.re * self.re + self.im * self.im).sqrt(), 0.0], self.exponent)
    }

    /// The logarithm of the modulus.
    pub fn log2(self) -> f64 {
        0.5 * (self.re * self.re + self.im * self.im).log2() + self.exponent as f64
    }
}

/// The coefficients of `f(scale x)` for a real scale, in multiples of 2 to the power that comes with them. The greatest
/// is in `[1, 2)`, and those below `2^-200` are 0. The one of degree `i` errs by at most `i + 3` roundoffs.
pub(super) fn scaled_terms(f: &[Integer], scale: Rough) -> (Vec<f64>, i64) {
    let (mut terms, mut power) = (Vec::with_capacity(f.len()), Rough::ONE);
    for c in f {
        terms.push(Rough::from_integer(c) * power);
        power = power * scale;
    }
    let unit = terms.iter().map(|term| term.exponent).max().unwrap_or(0);
    (
        terms.iter().map(|term| if term.exponent < unit - 200 { 0.0 } else { term.parts(unit)[0] }).collect(),
        unit,
    )
}

impl Add for Rough {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let unit = self.exponent.max(other.exponent);
        let ([a, b], [c, d]) = (self.parts(unit), other.parts(unit));
        Self::new([a + c, b + d], unit)
    }
}

impl Neg for Rough {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im, ..self }
    }
}

impl Sub for Rough {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Rough {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let parts = [self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re];
        Self::new(parts, self.exponent + other.exponent)
    }
}

impl Div for Rough {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let inverse = 1.0 / (other.re * other.re + other.im * other.im);
        let exponent = if other.is_zero() { 0 } else { -other.exponent };
        self * Self { re: other.re * inverse, im: -other.im * inverse, exponent }
    }
}
