//! Integers of any size.

use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Rem, Shl, Shr, Sub, SubAssign};
use std::str::FromStr;

use bezout_kernels::{Isa, Kronecker, Limbs, Modulus};
use dashu_int::ops::{Abs, DivRem, ExtendedGcd, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};

use super::{decimal, euclid, long};
use crate::control::{allow_power, checkpoint, threads};
use crate::error::brief;
use crate::operators::{balanced, iterator_operator, owned_operators, word_operators};
use crate::{Error, ErrorKind, Result};

/// From this many words in both factors, a product goes through the transforms.
const TRANSFORM_WORDS: usize = 128;
/// Up to this many words, an inverse gains nothing from `euclid`.
const PLAIN_INVERSE_WORDS: usize = if cfg!(test) { 2 } else { 32 };

/// An integer of any size. One of up to 128 bits needs no allocation. Products, quotients, gcds, reading and
/// printing take nearly linear time.
///
/// `/` and `%` round towards zero and panic on a zero divisor, as for the built-in integers.
///
/// ```
/// use bezout::Integer;
/// let n: Integer = "100000000000000000000".parse()?;
/// assert_eq!((&n * &n).gcd(&Integer::from(48)), Integer::from(16));
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(super) IBig);

impl Integer {
    /// 0.
    pub const ZERO: Self = Self(IBig::ZERO);
    /// 1.
    pub const ONE: Self = Self(IBig::ONE);

    /// Whether this is 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(Integer::ZERO.is_zero());
    /// ```
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.0.is_one()
    }

    /// Whether this is below 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(Integer::from(-3).is_negative());
    /// ```
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Negative
    }

    /// The absolute value.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from(-3).abs(), 3.into());
    /// ```
    pub fn abs(&self) -> Self {
        Self((&self.0).abs())
    }

    /// The number of bits in the absolute value.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from(-8).bit_len(), 4);
    /// ```
    #[inline]
    pub fn bit_len(&self) -> usize {
        self.limbs().bits()
    }

    /// The greatest common divisor, which is not negative.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from(-12).gcd(&18.into()), 6.into());
    /// ```
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_one() {
            return other.abs();
        } else if other.is_zero() || self.is_one() {
            return self.abs();
        }
        euclid::gcd(self, other)
    }

    /// The least common multiple, which is not negative.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from(-12).lcm(&18.into()), 36.into());
    /// ```
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::ZERO } else { (other / self.gcd(other) * self).abs() }
    }

    /// The quotient, rounded towards zero, and the remainder; or `None` for a zero divisor.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from(-7).div_rem(&2.into()), Some(((-3).into(), (-1).into())));
    /// ```
    pub fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        if long::is_long_division(self, divisor) {
            return Some(long::div_rem(self, divisor));
        }
        let (quotient, remainder) = (!divisor.is_zero()).then(|| (&self.0).div_rem(&divisor.0))?;
        Some((Self(quotient), Self(remainder)))
    }

    /// `self^exponent`, or an error if that passes a limit.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from(3).pow(4)?, 81.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        self.power(&exponent.into())
    }

    /// The bytes in two's complement, the lowest first.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from(258).to_le_bytes(), [2, 1]);
    /// ```
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.0.to_le_bytes().into()
    }

    /// The inverse of [`Integer::to_le_bytes`].
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from_le_bytes(&[0xff]), (-1).into());
    /// ```
    pub fn from_le_bytes(bytes: &[u8]) -> Self {
        Self(IBig::from_le_bytes(bytes))
    }

    /// `self^|exponent|`, within the limits.
    pub(crate) fn power(&self, exponent: &Self) -> Result<Self> {
        if self.bit_len() > 1 {
            allow_power((self.bit_len() - 1) as f64 * exponent.log2().exp2())?;
        }
        let mut power = Self::ONE;
        for bit in exponent.bits_from_top() {
            checkpoint()?;
            allow_power(power.bit_len() as f64)?;
            power = &power * &power;
            if bit {
                power *= self;
            }
        }
        Ok(power)
    }

    #[inline]
    pub(crate) fn limbs(&self) -> Limbs<'_> {
        let (sign, words) = self.0.as_sign_words();
        Limbs { negative: sign == Sign::Negative, words }
    }

    #[inline]
    pub(crate) fn from_limbs(limbs: Limbs) -> Self {
        let sign = if limbs.negative { Sign::Negative } else { Sign::Positive };
        Self(IBig::from_parts(sign, UBig::from_words(limbs.words)))
    }

    /// The value, if its magnitude is below `2^63`.
    #[inline]
    pub(crate) fn to_word(&self) -> Option<i64> {
        let Limbs { negative, words } = self.limbs();
        let magnitude =
            i64::try_from(words.first().copied().unwrap_or(0)).ok().filter(|_| words.len() < 2)?;
        Some(if negative { -magnitude } else { magnitude })
    }

    #[inline]
    pub(crate) fn residue(&self, modulus: &Modulus) -> u64 {
        let Limbs { negative, words } = self.limbs();
        let magnitude = modulus.reduce_words(words);
        if negative { modulus.neg(magnitude) } else { magnitude }
    }

    /// The residue in `0..modulus`.
    pub(crate) fn modulo(&self, modulus: &Self) -> Self {
        let rest = self % modulus;
        if rest.is_negative() { rest + modulus } else { rest }
    }

    /// The residue nearest to zero.
    pub(crate) fn balanced(&self, modulus: &Self) -> Self {
        let residue = self.modulo(modulus);
        if &residue << 1 > *modulus { residue - modulus } else { residue }
    }

    pub(crate) fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let [gcd, inverse] = if modulus.limbs().words.len() <= PLAIN_INVERSE_WORDS {
            let (gcd, inverse, _) = (&self.0).gcd_ext(&modulus.0);
            [gcd.into(), inverse].map(Self)
        } else {
            euclid::first_remainder_within(self.modulo(modulus), modulus, &Self::ONE)
        };
        gcd.is_one().then(|| inverse.modulo(modulus))
    }

    /// `self += a b`.
    #[inline]
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        match (self.to_word(), a.to_word(), b.to_word()) {
            (Some(sum), Some(a), Some(b)) => *self = (i128::from(sum) + i128::from(a) * i128::from(b)).into(),
            _ => *self += a * b,
        }
    }

    pub(crate) fn exact_div(&self, divisor: &Self) -> Option<Self> {
        if let (Some(a), Some(b)) = (self.to_word(), divisor.to_word()) {
            return (a.checked_rem(b)? == 0).then(|| (a / b).into());
        }
        self.div_rem(divisor).and_then(|(quotient, remainder)| remainder.is_zero().then_some(quotient))
    }

    /// The square root of the absolute value, rounded down.
    pub(crate) fn sqrt(&self) -> Self {
        Self((&self.0).unsigned_abs().sqrt().into())
    }

    /// The `k`-th root of the absolute value, rounded down.
    pub(crate) fn root(&self, k: u64) -> Self {
        if k >= self.bit_len() as u64 {
            u8::from(!self.is_zero()).into()
        } else {
            Self((&self.0).unsigned_abs().nth_root(k as usize).into())
        }
    }

    pub(crate) fn trailing_zeros(&self) -> usize {
        self.0.trailing_zeros().unwrap_or(0)
    }

    /// The bits that are left without the trailing zeros.
    pub(crate) fn odd_bits(&self) -> usize {
        self.bit_len() - self.trailing_zeros()
    }

    /// The bits of the absolute value.
    pub(crate) fn bits_from_top(&self) -> impl Iterator<Item = bool> {
        let words = self.limbs().words;
        (0..self.bit_len()).rev().map(|i| words[i / 64] >> (i % 64) & 1 == 1)
    }

    /// The logarithm of the absolute value, to about 15 digits.
    pub(crate) fn log2(&self) -> f64 {
        let words = self.limbs().words;
        let dropped = words.len().saturating_sub(2);
        words[dropped..].iter().rfold(0.0, |top, &word| top * 2f64.powi(64) + word as f64).log2()
            + 64.0 * dropped as f64
    }

    /// A uniform integer below `bound > 0`, but for a bias of `2^-64`.
    pub(crate) fn random_below(bound: &Self, rng: &mut fastrand::Rng) -> Self {
        let words: Vec<u64> = (0..=bound.limbs().words.len()).map(|_| rng.u64(..)).collect();
        Self::from_limbs(Limbs { negative: false, words: &words }) % bound
    }
}

impl Integer {
    /// `self *= factor`. A short factor needs no new memory.
    #[inline]
    fn scale(&mut self, factor: &Self) {
        match (self.to_word(), factor.to_word()) {
            (Some(a), Some(b)) => *self = (i128::from(a) * i128::from(b)).into(),
            _ if factor.limbs().words.len() <= 2 => self.0 *= &factor.0,
            _ => *self = &*self * factor,
        }
    }
}

impl Mul for &Integer {
    type Output = Integer;

    #[inline]
    fn mul(self, other: Self) -> Integer {
        if self.limbs().words.len().min(other.limbs().words.len()) < TRANSFORM_WORDS {
            return Integer(&self.0 * &other.0);
        }
        let mut product = [Integer::ZERO];
        Kronecker::new([1, 1], [self.bit_len(), other.bit_len()]).multiply(
            [self, other].map(std::slice::from_ref),
            (0, &mut product),
            (Integer::limbs, Integer::from_limbs),
            (Isa::chosen(), threads::fork()),
        );
        std::mem::take(&mut product[0])
    }
}

macro_rules! plain_operators {
    ($($operator:ident $method:ident $symbol:tt),*) => {$(
        impl $operator for &Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: Self) -> Integer {
                Integer(&self.0 $symbol &other.0)
            }
        }
    )*};
}
plain_operators!(Add add +, Sub sub -);

impl Div for &Integer {
    type Output = Integer;
    #[inline]
    fn div(self, other: Self) -> Integer {
        if long::is_long_division(self, other) {
            long::div_rem(self, other).0
        } else {
            Integer(&self.0 / &other.0)
        }
    }
}

impl Rem for &Integer {
    type Output = Integer;
    #[inline]
    fn rem(self, other: Self) -> Integer {
        if long::is_long_division(self, other) {
            long::div_rem(self, other).1
        } else {
            Integer(&self.0 % &other.0)
        }
    }
}

/// Sums reuse the storage of an owned operand.
macro_rules! sums {
    ($($operator:ident $method:ident $assign:ident $assign_method:ident),*) => {$(
        impl $operator for Integer {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }

        impl $operator<&Self> for Integer {
            type Output = Self;
            #[inline]
            fn $method(self, other: &Self) -> Self {
                Self(self.0.$method(&other.0))
            }
        }

        impl $operator<Integer> for &Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: Integer) -> Integer {
                Integer((&self.0).$method(other.0))
            }
        }

        impl $assign for Integer {
            #[inline]
            fn $assign_method(&mut self, other: Self) {
                self.0.$assign_method(other.0);
            }
        }

        impl $assign<&Self> for Integer {
            #[inline]
            fn $assign_method(&mut self, other: &Self) {
                self.0.$assign_method(&other.0);
            }
        }
    )*};
}
sums!(Add add AddAssign add_assign, Sub sub SubAssign sub_assign);
owned_operators!([] Integer: Mul mul MulAssign mul_assign, Integer::scale);
owned_operators!([] Integer: Div div DivAssign div_assign);
owned_operators!([] Integer: Rem rem RemAssign rem_assign);
word_operators!(Integer: Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);
word_operators!(Integer: Div div DivAssign div_assign, Rem rem RemAssign rem_assign);
iterator_operator!([] Integer => Integer: Sum sum, |terms| Iterator::fold(terms, Integer::ZERO, Integer::add));
iterator_operator!([] Integer => Integer: Product product, |factors| balanced(factors, Integer::mul).unwrap_or(Integer::ONE));

impl Neg for Integer {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Neg for &Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        Integer(-&self.0)
    }
}

impl Shl<usize> for &Integer {
    type Output = Integer;
    fn shl(self, bits: usize) -> Integer {
        Integer(&self.0 << bits)
    }
}

/// Rounds down.
impl Shr<usize> for &Integer {
    type Output = Integer;
    fn shr(self, bits: usize) -> Integer {
        Integer(&self.0 >> bits)
    }
}

macro_rules! conversions {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Integer {
            #[inline]
            fn from(n: $primitive) -> Self {
                Self(n.into())
            }
        }

        impl TryFrom<&Integer> for $primitive {
            type Error = Error;
            fn try_from(n: &Integer) -> Result<Self> {
                let too_large = |_| Error::invalid(concat!("the integer does not fit ", stringify!($primitive)));
                Self::try_from(&n.0).map_err(too_large)
            }
        }
    )*};
}
conversions!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// Reads decimal digits with an optional sign.
impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || decimal::leading_digits(digits.as_bytes()) < digits.len() {
            return Err(Error::new(ErrorKind::Syntax, format!("`{}` is not an integer", brief(text))));
        }
        long::from_digits(digits).map(|magnitude| if text.starts_with('-') { -magnitude } else { magnitude })
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.to_word() {
            Some(word) => word.fmt(f),
            None if self.bit_len() > long::LONG_BITS => {
                f.pad_integral(!self.is_negative(), "", &long::to_digits(&self.abs()))
            }
            None => self.0.fmt(f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
