//! Fractions of integers.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::str::FromStr;

use super::factoring::coprime_part;
use super::word_gcd;
use crate::control::checkpoint;
use crate::operators::{balanced, iterator_operator, owned_operators, word_operators};
use crate::{Error, Integer, Result};

/// A fraction in lowest terms, with a positive denominator. An operation takes the time of a gcd of integers.
///
/// `/` panics on a zero divisor; [`Rational::checked_div`] does not.
///
/// ```
/// use bezout::Rational;
/// let sum = Rational::new(1, 6)? + "1/3".parse::<Rational>()?;
/// assert_eq!(sum.to_string(), "1/2");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: Integer,
    denominator: Integer,
}

impl Rational {
    /// 0.
    pub const ZERO: Self = Self { numerator: Integer::ZERO, denominator: Integer::ONE };
    /// 1.
    pub const ONE: Self = Self { numerator: Integer::ONE, denominator: Integer::ONE };

    /// `numerator / denominator`, or an error for a zero denominator.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Rational::new(6, -4)?.to_string(), "-3/2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Result<Self> {
        let denominator = denominator.into();
        if denominator.is_zero() {
            return Err(Error::no_answer("division by zero"));
        }
        Ok(Self::reduced(numerator.into(), &denominator))
    }

    /// For a denominator other than zero.
    pub(crate) fn reduced(numerator: Integer, denominator: &Integer) -> Self {
        Self::cancelled(numerator, denominator, denominator)
    }

    /// For a denominator other than zero. If that is negative, neither is `i64::MIN`.
    #[inline]
    pub(crate) fn of_words(above: i64, below: i64) -> Self {
        match word_gcd(above.unsigned_abs(), below.unsigned_abs()) as i64 * below.signum() {
            1 => Self { numerator: above.into(), denominator: below.into() },
            common => Self { numerator: (above / common).into(), denominator: (below / common).into() },
        }
    }

    /// The same, given a divisor of the denominator that holds all it shares with a numerator other than zero.
    pub(crate) fn cancelled(numerator: Integer, denominator: &Integer, suspects: &Integer) -> Self {
        if numerator.is_zero() {
            return Self::ZERO;
        } else if denominator.odd_bits() == 1 && !denominator.is_negative() {
            let twos = numerator.trailing_zeros().min(denominator.trailing_zeros());
            return Self {
                numerator: if twos == 0 { numerator } else { &numerator >> twos },
                denominator: denominator >> twos,
            };
        } else if let (Some(above), Some(below)) = (numerator.to_word(), denominator.to_word()) {
            return Self::of_words(above, below);
        }
        let common = suspects.gcd(&numerator);
        let common = if denominator.is_negative() { -common } else { common };
        if common.is_one() {
            return Self { numerator, denominator: denominator.clone() };
        }
        Self { numerator: numerator.divided(&common), denominator: denominator.divided(&common) }
    }

    /// In lowest terms, given a positive denominator and a far shorter `radical` that has every prime which the two share.
    pub(crate) fn over_smooth(numerator: &Integer, denominator: &Integer, radical: &Integer) -> Result<Self> {
        let mut probe = radical * radical;
        while !numerator.is_zero() {
            checkpoint()?;
            let common = probe.gcd(numerator).gcd(denominator);
            // A prime whose whole power in the probe is common may have more in common.
            let exhausted = coprime_part(common.clone(), &(&probe / &common));
            if common.is_one() {
                return Ok(Self { numerator: numerator.clone(), denominator: denominator.clone() });
            } else if exhausted.is_one() {
                return Ok(Self {
                    numerator: numerator.divided(&common),
                    denominator: denominator.divided(&common),
                });
            }
            probe *= exhausted;
        }
        Ok(Self::ZERO)
    }

    pub(crate) fn into_parts(self) -> (Integer, Integer) {
        (self.numerator, self.denominator)
    }

    /// For coprime integers, of which the second is positive.
    pub(crate) fn coprime(numerator: Integer, denominator: Integer) -> Self {
        Self { numerator, denominator }
    }

    /// The numerator, which has the sign.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Rational::new(6, -4)?.numerator(), &(-3).into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The denominator.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Rational::new(6, -4)?.denominator(), &2.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// Whether this is 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(Rational::new(0, 5)?.is_zero());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Whether the denominator is 1.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(Rational::new(6, 3)?.is_integer());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    /// `self / divisor`, or `None` for a zero divisor.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Rational::ONE.checked_div(&Rational::ZERO), None);
    /// ```
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        Some(self * divisor.inverse()?)
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    /// The greatest integer that is not above this.
    pub fn floor(&self) -> Integer {
        (&self.numerator - self.numerator.modulo(&self.denominator)) / &self.denominator
    }

    /// `self^exponent`, or an error for a negative power of 0 or if that passes a limit.
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        self.power(&exponent.into())?.ok_or_else(|| Error::no_answer("division by zero"))
    }

    /// `1 / self`, or `None` for 0.
    pub fn inverse(&self) -> Option<Self> {
        let numerator =
            if self.numerator.is_negative() { -&self.denominator } else { self.denominator.clone() };
        (!self.is_zero()).then(|| Self { numerator, denominator: self.numerator.abs() })
    }

    /// `None` for a negative power of 0.
    pub(crate) fn power(&self, exponent: &Integer) -> Result<Option<Self>> {
        let Some(base) = (if exponent.is_negative() { self.inverse() } else { Some(self.clone()) }) else {
            return Ok(None);
        };
        let [numerator, denominator] = [base.numerator, base.denominator].map(|n| n.power(exponent));
        Ok(Some(Self { numerator: numerator?, denominator: denominator? }))
    }

    /// A sum can cancel only what the denominators share, so both gcds stay small.
    fn combine(&self, other: &Self, operation: impl Fn(&Integer, &Integer) -> Integer) -> Self {
        if self.is_integer() && other.is_integer() {
            return operation(&self.numerator, &other.numerator).into();
        } else if self.is_zero() {
            return Self {
                numerator: operation(&Integer::ZERO, &other.numerator),
                denominator: other.denominator.clone(),
            };
        } else if self.denominator == other.denominator {
            return Self::reduced(operation(&self.numerator, &other.numerator), &self.denominator);
        }
        let shared = self.denominator.gcd(&other.denominator);
        let (left, right) = (self.denominator.divided(&shared), other.denominator.divided(&shared));
        let part =
            Self::reduced(operation(&(&self.numerator * &right), &(&other.numerator * &left)), &shared);
        Self { numerator: part.numerator, denominator: part.denominator * left * right }
    }
}

impl Add for &Rational {
    type Output = Rational;
    fn add(self, other: Self) -> Rational {
        self.combine(other, |a, b| a + b)
    }
}

impl Sub for &Rational {
    type Output = Rational;
    fn sub(self, other: Self) -> Rational {
        self.combine(other, |a, b| a - b)
    }
}

impl Mul for &Rational {
    type Output = Rational;
    fn mul(self, other: Self) -> Rational {
        if self.is_integer() && other.is_integer() {
            return (&self.numerator * &other.numerator).into();
        }
        let first = Rational::reduced(self.numerator.clone(), &other.denominator);
        let second = Rational::reduced(other.numerator.clone(), &self.denominator);
        Rational {
            numerator: first.numerator * second.numerator,
            denominator: first.denominator * second.denominator,
        }
    }
}

impl Div for &Rational {
    type Output = Rational;
    fn div(self, other: Self) -> Rational {
        self.checked_div(other).expect("division by zero")
    }
}

owned_operators!([] Rational: Add add AddAssign add_assign);
owned_operators!([] Rational: Sub sub SubAssign sub_assign);
owned_operators!([] Rational: Mul mul MulAssign mul_assign);
owned_operators!([] Rational: Div div DivAssign div_assign);
word_operators!(Rational: Add add AddAssign add_assign, Sub sub SubAssign sub_assign);
word_operators!(Rational: Mul mul MulAssign mul_assign, Div div DivAssign div_assign);
iterator_operator!([] Rational => Rational: Sum sum, |terms| balanced(terms, Rational::add).unwrap_or(Rational::ZERO));
iterator_operator!([] Rational => Rational: Product product, |factors| balanced(factors, Rational::mul).unwrap_or(Rational::ONE));

impl Neg for Rational {
    type Output = Self;
    fn neg(self) -> Self {
        Self { numerator: -self.numerator, denominator: self.denominator }
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        -self.clone()
    }
}

impl<T: Into<Integer>> From<T> for Rational {
    fn from(n: T) -> Self {
        Self { numerator: n.into(), denominator: Integer::ONE }
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Reads `n` or `n/d`.
impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        Self::new(numerator.parse::<Integer>()?, denominator.parse::<Integer>()?)
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_integer() {
            return self.numerator.fmt(f);
        }
        let magnitude = format!("{}/{}", self.numerator.abs(), self.denominator);
        f.pad_integral(!self.numerator.is_negative(), "", &magnitude)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[test]
fn factors_two_cancel_as_other_primes_do() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..2000 {
        let [above, below] = [round % 3, round % 4].map(|words| {
            let odd = (0..words).fold(Integer::from([1, -1][rng.usize(..2)]), |n, _| {
                n * Integer::from(rng.u64(..) >> rng.u32(..64) | 1)
            });
            &odd << rng.usize(..[3, 70, 300][round % 5 % 3])
        });
        let (mut gcd, mut rest) = (above.abs(), below.abs());
        while !rest.is_zero() {
            (gcd, rest) = (rest.clone(), gcd % rest);
        }
        assert_eq!(above.gcd(&below), gcd);
        let (fraction, common) =
            (Rational::reduced(above.clone(), &below), if below.is_negative() { -gcd } else { gcd });
        assert_eq!([fraction.numerator, fraction.denominator], [above / &common, below / &common]);
    }
}
