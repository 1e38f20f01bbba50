//! Arithmetic modulo a polynomial.

use super::Poly;
use super::division::Divisor;
use crate::control::checkpoint;
use crate::ring::{Elements, Slices};
use crate::{Error, Field, Integer, Result, Ring};

impl<R: Field> Poly<R> {
    /// The inverse modulo `modulus`, of lower degree, in `O(M(n) log n)`. It fails if the two share a factor.
    ///
    /// ```
    /// # use bezout::{Poly, Rationals};
    /// let f: Poly<Rationals> = "x + 1".parse()?;
    /// assert_eq!(f.inverse_mod(&"x^2 - 2".parse()?)?, "x - 1".parse()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn inverse_mod(&self, modulus: &Self) -> Result<Self> {
        let (gcd, inverse, _) = self.div_rem(modulus)?.1.xgcd(modulus)?;
        match gcd.degree() {
            Some(degree @ 1..) => Err(Error::no_answer(format!(
                "there is no inverse: the modulus shares a factor of degree {degree}"
            ))),
            _ => Ok(inverse),
        }
    }

    /// `self^exponent` modulo `modulus`, in `O(M(n) log exponent)`. A negative exponent needs an inverse.
    ///
    /// ```
    /// # use bezout::{Poly, Residues};
    /// let [x, modulus] = ["x", "x^2 + 1"].map(|text| Poly::parse(Residues::new(7)?, text));
    /// assert_eq!(x?.pow_mod(&7.into(), &modulus?)?.to_string(), "6*x");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn pow_mod(&self, exponent: &Integer, modulus: &Self) -> Result<Self> {
        let base = if exponent.is_negative() { self.inverse_mod(modulus)? } else { self.div_rem(modulus)?.1 };
        let power = Quotient::new(modulus)?.power(&base.coefficients, exponent)?;
        Ok(self.with(power))
    }
}

/// The polynomials modulo a fixed one, as lists of a lower degree than it has.
pub(crate) struct Quotient<R: Ring> {
    modulus: Poly<R>,
    /// Absent where coefficients grow, since an inverse series would grow the most.
    divisor: Option<Divisor<R>>,
}

impl<R: Ring> Quotient<R> {
    pub fn new(modulus: &Poly<R>) -> Result<Self> {
        let (ring, len) = (&modulus.ring, (2 * modulus.len()).saturating_sub(3).max(modulus.len()));
        let divisor = (!ring.grows()).then(|| Divisor::new(ring, &modulus.coefficients, len));
        Ok(Self { modulus: modulus.clone(), divisor: divisor.transpose()? })
    }

    pub fn ring(&self) -> &R {
        &self.modulus.ring
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The remainder of a product of two residues.
    pub fn reduce(&self, a: Vec<R::Element>) -> Result<Vec<R::Element>> {
        match &self.divisor {
            Some(divisor) => divisor.remainder(&a),
            None => Ok(self.modulus.with(a).div_rem(&self.modulus)?.1.coefficients),
        }
    }

    pub fn mul(&self, a: &[R::Element], b: &[R::Element]) -> Result<Vec<R::Element>> {
        self.reduce(self.modulus.ring.product(a, b)?)
    }

    /// `base^|exponent|`.
    pub fn power(&self, base: &[R::Element], exponent: &Integer) -> Result<Vec<R::Element>> {
        let mut power = self.reduce(vec![self.modulus.ring.one()])?;
        for bit in exponent.bits_from_top() {
            checkpoint()?;
            power = self.mul(&power, &power)?;
            if bit {
                power = self.mul(&power, base)?;
            }
        }
        Ok(power)
    }
}
