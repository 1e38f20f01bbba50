//! The common functions of integers, beyond their arithmetic.

use super::primes;
use crate::control::checkpoint;
use crate::error::brief;
use crate::{Error, Integer, Result};

impl Integer {
    /// Whether 2 divides this.
    pub fn is_even(&self) -> bool {
        self.limbs().words.first().is_none_or(|word| word % 2 == 0)
    }

    /// -1, 0 or 1, as the sign is.
    pub fn signum(&self) -> Self {
        if self.is_negative() { -Self::ONE } else { u8::from(!self.is_zero()).into() }
    }

    /// The quotient and the remainder in `0..|divisor|`, or `None` for a zero divisor.
    ///
    /// ```
    /// # use bezout::Integer;
    /// assert_eq!(Integer::from(-7).div_rem_euclid(&2.into()), Some(((-4).into(), 1.into())));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn div_rem_euclid(&self, divisor: &Self) -> Option<(Self, Self)> {
        let (quotient, remainder) = self.div_rem(divisor)?;
        Some(match remainder.is_negative() {
            true => (quotient - divisor.signum(), remainder + divisor.abs()),
            false => (quotient, remainder),
        })
    }

    /// The gcd, and `s` and `t` with `s * self + t * other = gcd`. Unless `other` is 0, `0 <= s < |other| / gcd`.
    ///
    /// ```
    /// # use bezout::Integer;
    /// assert_eq!(Integer::from(12).xgcd(&42.into()), (6.into(), 4.into(), (-1).into()));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn xgcd(&self, other: &Self) -> (Self, Self, Self) {
        let gcd = self.gcd(other);
        if other.is_zero() {
            return (gcd, self.signum(), Self::ZERO);
        }
        let s = (self / &gcd).inverse_mod(&(other / &gcd).abs()).expect("the cofactors are coprime");
        let t = (&gcd - &s * self) / other;
        (gcd, s, t)
    }

    /// The inverse in `0..modulus`. It fails if the two share a factor, or if the modulus is not positive.
    pub fn inverse_mod(&self, modulus: &Self) -> Result<Self> {
        require_modulus(modulus)?;
        let inverse = if modulus.is_one() { Some(Self::ZERO) } else { self.inverse_modulo(modulus) };
        inverse.ok_or_else(|| {
            Error::no_answer(format!("{} has no inverse modulo {}", brief(self), brief(modulus)))
        })
    }

    /// `self^exponent` in `0..modulus`. The modulus must be positive, and a negative exponent needs an inverse.
    ///
    /// ```
    /// # use bezout::Integer;
    /// assert_eq!(Integer::from(3).pow_mod(&(-2).into(), &7.into())?, 4.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn pow_mod(&self, exponent: &Self, modulus: &Self) -> Result<Self> {
        require_modulus(modulus)?;
        let base = if exponent.is_negative() { self.inverse_mod(modulus)? } else { self.modulo(modulus) };
        let mut power = Self::ONE % modulus;
        for bit in exponent.bits_from_top() {
            checkpoint()?;
            power = &power * &power % modulus;
            if bit {
                power = power * &base % modulus;
            }
        }
        Ok(power)
    }

    /// The square root, rounded down; or `None` for a negative number.
    pub fn isqrt(&self) -> Option<Self> {
        (!self.is_negative()).then(|| self.sqrt())
    }

    /// The real `k`-th root, rounded towards zero; or `None` for `k = 0` and for an even root of a negative number.
    pub fn nth_root(&self, k: u64) -> Option<Self> {
        (k > 0 && (k % 2 == 1 || !self.is_negative())).then(|| self.root(k) * self.signum())
    }

    /// Whether this is a positive prime. Above `2^64` the test is Baillie-PSW, which has no known exception and no proof.
    pub fn is_prime(&self) -> Result<bool> {
        primes::is_prime(self)
    }

    /// The nearest double, which is infinite beyond their range.
    pub fn to_f64(&self) -> f64 {
        self.big().to_f64().value()
    }
}

fn require_modulus(modulus: &Integer) -> Result<()> {
    if *modulus > Integer::ZERO {
        return Ok(());
    }
    Err(Error::invalid(format!("the modulus must be positive, not {}", brief(modulus))))
}
