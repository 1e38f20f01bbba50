//! Integers of any size.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Rem, Shl, Shr, Sub};
use std::str::FromStr;

use bezout_kernels::{Isa, Kronecker, Limbs, Modulus};
use dashu_int::ops::{DivRem, ExtendedGcd, SquareRoot, UnsignedAbs};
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
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Form);

/// Most coefficients are words. Copying, dropping and adding those takes a few instructions, and no call.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    /// Every integer whose magnitude is below `2^63`. That is kept too, to be lent as a limb.
    Word {
        value: i64,
        magnitude: u64,
    },
    Long(IBig),
}

const _: () = assert!(size_of::<Integer>() == size_of::<IBig>());

impl Integer {
    /// 0.
    pub const ZERO: Self = Self::word(0);
    /// 1.
    pub const ONE: Self = Self::word(1);

    /// Whether this is 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(Integer::ZERO.is_zero());
    /// ```
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.to_word() == Some(0)
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.to_word() == Some(1)
    }

    /// Whether this is below 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(Integer::from(-3).is_negative());
    /// ```
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.limbs().negative
    }

    /// The absolute value.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from(-3).abs(), 3.into());
    /// ```
    #[inline]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The number of bits in the absolute value.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from(-8).bit_len(), 4);
    /// ```
    #[inline]
    pub fn bit_len(&self) -> usize {
        match self.0 {
            Form::Word { magnitude, .. } => 64 - magnitude.leading_zeros() as usize,
            Form::Long(_) => self.limbs().bits(),
        }
    }

    /// The greatest common divisor, which is not negative.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from(-12).gcd(&18.into()), 6.into());
    /// ```
    #[inline]
    pub fn gcd(&self, other: &Self) -> Self {
        if let (Some(a), Some(b)) = (self.to_word(), other.to_word()) {
            return Self::word(euclid::word_gcd(a.unsigned_abs(), b.unsigned_abs()) as i64);
        } else if self.is_zero() || other.is_one() {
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
        if self.is_zero() { Self::ZERO } else { (other.divided(&self.gcd(other)) * self).abs() }
    }

    /// The quotient, rounded towards zero, and the remainder; or `None` for a zero divisor.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from(-7).div_rem(&2.into()), Some(((-3).into(), (-1).into())));
    /// ```
    pub fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        if let (Some(a), Some(b)) = (self.to_word(), divisor.to_word()) {
            return Some((Self::word(a.checked_div(b)?), Self::word(a % b)));
        } else if long::is_long_division(self, divisor) {
            return Some(long::div_rem(self, divisor));
        }
        let (quotient, remainder) = (!divisor.is_zero()).then(|| (&*self.big()).div_rem(&*divisor.big()))?;
        Some((Self::of_big(quotient), Self::of_big(remainder)))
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
        self.big().to_le_bytes().into()
    }

    /// The inverse of [`Integer::to_le_bytes`].
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integer::from_le_bytes(&[0xff]), (-1).into());
    /// ```
    pub fn from_le_bytes(bytes: &[u8]) -> Self {
        Self::of_big(IBig::from_le_bytes(bytes))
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
        match &self.0 {
            Form::Word { value, magnitude } => Limbs {
                negative: *value < 0,
                words: &std::slice::from_ref(magnitude)[..usize::from(*value != 0)],
            },
            Form::Long(n) => {
                let (sign, words) = n.as_sign_words();
                Limbs { negative: sign == Sign::Negative, words }
            }
        }
    }

    #[inline]
    pub(crate) fn from_limbs(limbs: Limbs) -> Self {
        match *limbs.words {
            [] => Self::ZERO,
            [word] if word >> 63 == 0 => {
                Self::word(if limbs.negative { -(word as i64) } else { word as i64 })
            }
            _ => {
                let sign = if limbs.negative { Sign::Negative } else { Sign::Positive };
                Self::of_big(IBig::from_parts(sign, UBig::from_words(limbs.words)))
            }
        }
    }

    /// For any value but `i64::MIN`.
    #[inline]
    const fn word(value: i64) -> Self {
        Self(Form::Word { value, magnitude: value.unsigned_abs() })
    }

    #[inline]
    pub(super) fn of_big(n: IBig) -> Self {
        match n.as_sign_words() {
            (_, []) => Self::ZERO,
            (sign, &[word]) if word >> 63 == 0 => {
                Self::word(if sign == Sign::Negative { -(word as i64) } else { word as i64 })
            }
            _ => Self(Form::Long(n)),
        }
    }

    #[inline]
    pub(super) fn big(&self) -> Cow<'_, IBig> {
        match &self.0 {
            Form::Word { value, .. } => Cow::Owned((*value).into()),
            Form::Long(n) => Cow::Borrowed(n),
        }
    }

    /// Takes the value, with its memory.
    #[inline]
    fn take_big(&mut self) -> IBig {
        match std::mem::take(self).0 {
            Form::Word { value, .. } => value.into(),
            Form::Long(n) => n,
        }
    }

    /// The value, if its magnitude is below `2^63`.
    #[inline]
    pub(crate) fn to_word(&self) -> Option<i64> {
        if let Form::Word { value, .. } = self.0 { Some(value) } else { None }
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
            let (gcd, inverse, _) = (&*self.big()).gcd_ext(&*modulus.big());
            [gcd.into(), inverse].map(Self::of_big)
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
            (_, _, Some(1)) => *self += a,
            _ => *self += a * b,
        }
    }

    pub(crate) fn exact_div(&self, divisor: &Self) -> Option<Self> {
        self.div_rem(divisor).and_then(|(quotient, remainder)| remainder.is_zero().then_some(quotient))
    }

    /// The square root of the absolute value, rounded down.
    pub(crate) fn sqrt(&self) -> Self {
        Self::of_big((&*self.big()).unsigned_abs().sqrt().into())
    }

    /// The `k`-th root of the absolute value, rounded down.
    pub(crate) fn root(&self, k: u64) -> Self {
        if k >= self.bit_len() as u64 {
            u8::from(!self.is_zero()).into()
        } else {
            Self::of_big((&*self.big()).unsigned_abs().nth_root(k as usize).into())
        }
    }

    pub(crate) fn trailing_zeros(&self) -> usize {
        match &self.0 {
            Form::Word { magnitude, .. } => magnitude.trailing_zeros() as usize % 64,
            Form::Long(n) => n.trailing_zeros().unwrap_or(0),
        }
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

/// The operators. Each has its way with two words, whose result two words hold, and the others go through one call.
macro_rules! operators {
    ($($operator:ident $method:ident $assign:ident $assign_method:ident $long:ident $long_in_place:ident),*) => {$(
        impl $operator for &Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: Self) -> Integer {
                match (self.to_word(), other.to_word()) {
                    (Some(a), Some(b)) => i128::from(a).$method(i128::from(b)).into(),
                    _ => $long(self, other),
                }
            }
        }

        owned_operators!([] Integer: $operator $method $assign $assign_method, |a: &mut Integer, b: &Integer| {
            match (a.to_word(), b.to_word()) {
                (Some(left), Some(right)) => *a = i128::from(left).$method(i128::from(right)).into(),
                _ => $long_in_place(a, b),
            }
        });
    )*};
}
operators!(Add add AddAssign add_assign long_sum add_long, Sub sub SubAssign sub_assign long_difference subtract_long);
operators!(Mul mul MulAssign mul_assign long_product multiply_long);

#[inline(never)]
fn long_sum(a: &Integer, b: &Integer) -> Integer {
    Integer::of_big(&*a.big() + &*b.big())
}

#[inline(never)]
fn add_long(a: &mut Integer, b: &Integer) {
    *a = Integer::of_big(a.take_big() + &*b.big());
}

#[inline(never)]
fn long_difference(a: &Integer, b: &Integer) -> Integer {
    Integer::of_big(&*a.big() - &*b.big())
}

#[inline(never)]
fn subtract_long(a: &mut Integer, b: &Integer) {
    *a = Integer::of_big(a.take_big() - &*b.big());
}

#[inline(never)]
fn long_product(a: &Integer, b: &Integer) -> Integer {
    if a.limbs().words.len().min(b.limbs().words.len()) < TRANSFORM_WORDS {
        return Integer::of_big(&*a.big() * &*b.big());
    }
    let mut product = [Integer::ZERO];
    Kronecker::new([1, 1], [a.bit_len(), b.bit_len()]).multiply(
        [a, b].map(std::slice::from_ref),
        (0, &mut product),
        (Integer::limbs, Integer::from_limbs),
        (Isa::chosen(), threads::fork()),
    );
    std::mem::take(&mut product[0])
}

/// A short factor needs no new memory.
#[inline(never)]
fn multiply_long(a: &mut Integer, b: &Integer) {
    *a = if b.limbs().words.len() <= 2 {
        Integer::of_big(a.take_big() * &*b.big())
    } else {
        long_product(a, b)
    };
}

impl Div for &Integer {
    type Output = Integer;
    #[inline(never)]
    fn div(self, other: Self) -> Integer {
        match (self.to_word(), other.to_word()) {
            (Some(a), Some(b)) => Integer::word(a / b),
            _ if long::is_long_division(self, other) => long::div_rem(self, other).0,
            _ => Integer::of_big(&*self.big() / &*other.big()),
        }
    }
}

impl Rem for &Integer {
    type Output = Integer;
    #[inline(never)]
    fn rem(self, other: Self) -> Integer {
        match (self.to_word(), other.to_word()) {
            (Some(a), Some(b)) => Integer::word(a % b),
            _ if long::is_long_division(self, other) => long::div_rem(self, other).1,
            _ => Integer::of_big(&*self.big() % &*other.big()),
        }
    }
}

owned_operators!([] Integer: Div div DivAssign div_assign, |a: &mut Integer, b: &Integer| {
    *a = if b.to_word().is_some() && a.to_word().is_none() { Integer::of_big(a.take_big() / &*b.big()) } else { &*a / b }
});
owned_operators!([] Integer: Rem rem RemAssign rem_assign);
word_operators!(Integer: Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);
word_operators!(Integer: Div div DivAssign div_assign, Rem rem RemAssign rem_assign);
iterator_operator!([] Integer => Integer: Sum sum, |terms| Iterator::fold(terms, Integer::ZERO, Integer::add));
iterator_operator!([] Integer => Integer: Product product, |factors| balanced(factors, Integer::mul).unwrap_or(Integer::ONE));

impl Neg for Integer {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        match self.0 {
            Form::Word { value, magnitude } => Self(Form::Word { value: -value, magnitude }),
            Form::Long(n) => Self(Form::Long(-n)),
        }
    }
}

impl Neg for &Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        -self.clone()
    }
}

impl Shl<usize> for &Integer {
    type Output = Integer;
    fn shl(self, bits: usize) -> Integer {
        Integer::of_big(&*self.big() << bits)
    }
}

/// Rounds down.
impl Shr<usize> for &Integer {
    type Output = Integer;
    fn shr(self, bits: usize) -> Integer {
        self.to_word()
            .map_or_else(|| Integer::of_big(&*self.big() >> bits), |word| Integer::word(word >> bits.min(63)))
    }
}

macro_rules! conversions {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Integer {
            #[inline]
            fn from(n: $primitive) -> Self {
                match i64::try_from(n) {
                    Ok(word) if word != i64::MIN => Self::word(word),
                    _ => Self(Form::Long(n.into())),
                }
            }
        }

        impl TryFrom<&Integer> for $primitive {
            type Error = Error;
            fn try_from(n: &Integer) -> Result<Self> {
                let too_large = || Error::invalid(concat!("the integer does not fit ", stringify!($primitive)));
                match &n.0 {
                    Form::Word { value, .. } => Self::try_from(*value).ok(),
                    Form::Long(n) => Self::try_from(n).ok(),
                }
                .ok_or_else(too_large)
            }
        }
    )*};
}
conversions!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// Reads decimal digits with an optional sign.
impl Default for Integer {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.to_word().zip(other.to_word()).map_or_else(|| self.big().cmp(&other.big()), |(a, b)| a.cmp(&b))
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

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
            None => self.big().fmt(f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[test]
fn words_and_long_integers_agree_across_their_border() {
    let sizes = [
        0,
        1,
        2,
        3,
        1 << 31,
        1 << 32,
        (1 << 62) + 1,
        (1 << 63) - 1,
        1 << 63,
        (1 << 63) + 1,
        1 << 64,
        i128::MAX,
    ];
    let numbers =
        Vec::from_iter(sizes.into_iter().flat_map(|n| [n, -n]).map(|n| (Integer::from(n), IBig::from(n))));
    let check = |found: Integer, wanted: IBig| assert_eq!(found, wanted.to_string().parse().unwrap());
    for (a, left) in &numbers {
        assert_eq!(
            (Integer::from_limbs(a.limbs()), i128::try_from(a).ok()),
            (a.clone(), left.try_into().ok())
        );
        [0, 1, 63, 64, 200]
            .into_iter()
            .for_each(|bits| check((a >> bits) + (a << bits), (left >> bits) + (left << bits)));
        for (b, right) in &numbers {
            let mut sum = -a;
            sum.add_product(a, b);
            let found = [a + b, a - b, a * b, a.clone() + b, a.clone() - b, a.clone() * b, sum];
            let wanted = [
                left + right,
                left - right,
                left * right,
                left + right,
                left - right,
                left * right,
                left * right - left,
            ];
            found.into_iter().zip(wanted).for_each(|(found, wanted)| check(found, wanted));
            assert_eq!(a.cmp(b), left.cmp(right));
            if !b.is_zero() {
                assert_eq!(a.div_rem(b), Some((a.clone() / b, a % b)));
                [(a / b, left / right), (a % b, left % right)]
                    .into_iter()
                    .for_each(|(found, wanted)| check(found, wanted));
            }
        }
    }
}
