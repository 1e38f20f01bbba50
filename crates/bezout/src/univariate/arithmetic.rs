//! Sums, products and calculus.

use std::borrow::Cow;
use std::ops::Neg;

use super::Poly;
use crate::control::{allow_power, checkpoint, reserve};
use crate::operators::{ring_operators, total_iterator_operators};
use crate::ring::{Elements, Sign, Slices, Storage};
use crate::sorting::sort_by_key;
use crate::{Error, Result, Ring};

impl<R: Ring> Poly<R> {
    /// `self + other`, or an error if the rings differ.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Poly::parse(Integers, "x + 1")?, Poly::parse(Integers, "x")?);
    /// assert_eq!(f.checked_add(&g)?.to_string(), "2*x + 1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.sum(other, Sign::Plus)
    }

    /// `self - other`, or an error if the rings differ.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Poly::parse(Integers, "x + 1")?, Poly::parse(Integers, "x")?);
    /// assert_eq!(f.checked_sub(&g)?.to_string(), "1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.sum(other, Sign::Minus)
    }

    fn sum(&self, other: &Self, sign: Sign) -> Result<Self> {
        // A copy of the longer has room for the sum.
        let (long, short) =
            if self.len() >= other.len() || sign == Sign::Minus { (self, other) } else { (other, self) };
        let mut sum = long.clone();
        sum.add_in_place(short, sign).map(|()| sum)
    }

    pub(crate) fn add_in_place(&mut self, other: &Self, sign: Sign) -> Result<()> {
        self.ring.require_same(&other.ring)?;
        self.coefficients.add(&self.ring, &other.coefficients, sign);
        self.coefficients.trim(&self.ring);
        Ok(())
    }

    fn sum_of(terms: impl Iterator<Item = Self>) -> Option<Self> {
        terms.reduce(|sum, term| sum + term)
    }

    /// `self * other` in `O(M(n))`, or an error if the rings differ or a limit is passed.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Poly::parse(Integers, "x + 1")?, Poly::parse(Integers, "x")?);
    /// assert_eq!(f.checked_mul(&g)?.to_string(), "x^2 + x");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        self.short_product(other, usize::MAX)
    }

    /// The first `len` coefficients of the product.
    pub(crate) fn short_product(&self, other: &Self, len: usize) -> Result<Self> {
        let len = if self.is_zero() || other.is_zero() { 0 } else { len.min(self.len() + other.len() - 1) };
        Ok(Self::stored(self.ring.clone(), self.coefficients.product(&self.ring, &other.coefficients, len)?))
    }

    /// Each coefficient times `factor`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "x + 1")?.scale(&3.into()).to_string(), "3*x + 3");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn scale(&self, factor: &R::Element) -> Self {
        self.clone().scaled(&self.ring.canonical(factor.clone()))
    }

    pub(crate) fn scaled(mut self, factor: &R::Element) -> Self {
        self.coefficients.scale(&self.ring, factor);
        Self::stored(self.ring, self.coefficients)
    }

    /// `self` over its leading coefficient, or an error if that has no inverse. 0 stays 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Rationals, "2x + 1")?.monic()?.to_string(), "x + 1/2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn monic(&self) -> Result<Self> {
        self.clone().into_monic()
    }

    pub(crate) fn into_monic(self) -> Result<Self> {
        let Some(degree) = self.degree() else { return Ok(self) };
        let inverse = self.ring.invert(&self.coefficient(degree), "the leading coefficient")?;
        Ok(self.scaled(&inverse))
    }

    /// `self^exponent`, in the time of the last squaring. `0^0` is 1.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// assert_eq!("x - 1".parse::<Poly<Integers>>()?.pow(3)?, "x^3 - 3x^2 + 3x - 1".parse()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        if exponent == 0 {
            return Ok(Self::one(self.ring.clone()));
        } else if self.has_tiny_power(exponent) {
            let mut power = self.clone();
            power.coefficients.reserve((self.len() - 1) * (exponent as usize - 1));
            (1..exponent).for_each(|_| power.coefficients.multiply_by_short(&self.ring, &self.coefficients));
            return Ok(Self::stored(power.ring, power.coefficients));
        }
        let len = self.degree().unwrap_or(0) as f64 * exponent as f64 + 1.0;
        let terms = self.term_count();
        let bits = self.ring.bits_in_power(terms, self.coefficients.most_bits(&self.ring), exponent as f64);
        reserve(
            len * size_of::<R::Element>() as f64 + if terms == 1 { 1.0 } else { len } * bits / 8.0,
            "the power",
        )?;
        allow_power(bits)?;
        let mut power = Cow::Borrowed(self);
        for bit in crate::Integer::from(exponent).bits_from_top().skip(1) {
            checkpoint()?;
            let square = power.checked_mul(&power)?;
            power = Cow::Owned(if bit { square.checked_mul(self)? } else { square });
        }
        Ok(power.into_owned())
    }

    /// The product of the factors, which is 1 for none. Those of like length go together: `O(M(n) log n)`.
    ///
    /// ```
    /// # use bezout::*;
    /// let factors = [Poly::parse(Integers, "x + 1")?, Poly::parse(Integers, "x - 1")?];
    /// assert_eq!(Poly::product(Integers, &factors)?.to_string(), "x^2 - 1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn product<'a>(ring: R, factors: impl IntoIterator<Item = &'a Self>) -> Result<Self> {
        (R::algorithms().univariate.product)(factors.into_iter().cloned().chain([Self::one(ring)]).collect())
    }

    /// The value at `point`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "x^2 + 1")?.evaluate(&3.into()), 10.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn evaluate(&self, point: &R::Element) -> R::Element {
        self.coefficients.value_at(&self.ring, &self.ring.canonical(point.clone()))
    }

    /// `self` with `inner` in place of its variable, in `O(M(n) log n)` for a result of the degree `n`.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let f: Poly<Integers> = "x^2 + 1".parse()?;
    /// assert_eq!(f.compose(&"x - 3".parse()?)?.to_string(), "x^2 - 6*x + 10");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        self.ring.require_same(&inner.ring)?;
        let len = self.degree().unwrap_or(0) as f64 * inner.degree().unwrap_or(0) as f64;
        self.ring.reserve_lists(len, "the composition")?;
        if R::Storage::HOLDS_ELEMENTS && self.len() > 1 && inner.has_tiny_power(self.len() as u64 - 1) {
            let mut value = R::Storage::default();
            value.reserve(len as usize + 1);
            value.push(self.lead().clone());
            for c in self.coefficients.iter().rev().skip(1) {
                value.multiply_by_short(&self.ring, &inner.coefficients);
                self.ring.add_assign(&mut value[0], c, Sign::Plus);
            }
            return Ok(Self::stored(self.ring.clone(), value));
        }
        /// The length of the first runs, which go by Horner's rule.
        const RUN: usize = if cfg!(test) { 3 } else { 8 };
        let of_run = |start: usize| {
            let mut terms =
                (start..self.len().min(start + RUN)).rev().map(|i| self.with_constant(self.coefficient(i)));
            let top = terms.next().unwrap_or_else(|| self.clone());
            terms.try_fold(top, |value, term| {
                let mut value = value.checked_mul(inner)?;
                value.add_in_place(&term, Sign::Plus).map(|()| value)
            })
        };
        if self.len() <= RUN {
            return of_run(0);
        }
        // Each part is the value of a run of coefficients, and `power` is `inner` to the length of a run.
        let mut parts: Vec<Self> = (0..self.len()).step_by(RUN).map(of_run).collect::<Result<_>>()?;
        let mut power = inner.pow(RUN as u64)?;
        while parts.len() > 1 {
            let mut runs = std::mem::take(&mut parts).into_iter();
            while let Some(mut low) = runs.next() {
                checkpoint()?;
                if let Some(high) = runs.next() {
                    low.add_in_place(&high.checked_mul(&power)?, Sign::Plus)?;
                }
                parts.push(low);
            }
            if parts.len() > 1 {
                power = power.checked_mul(&power)?;
            }
        }
        Ok(parts.remove(0))
    }

    /// The coefficients in the opposite order: `x^n f(1/x)` for the degree `n`.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// assert_eq!("x^3 + 2x".parse::<Poly<Integers>>()?.reversed().to_string(), "2*x^2 + 1");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn reversed(&self) -> Self {
        let mut coefficients = self.coefficients.clone();
        coefficients.reverse_order();
        Self::stored(self.ring.clone(), coefficients)
    }

    /// The formal derivative.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "x^3 + x")?.derivative().to_string(), "3*x^2 + 1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn derivative(&self) -> Self {
        let mut coefficients = self.coefficients.part(1..self.len());
        coefficients.weigh(&self.ring, |i| i as u64 + 1);
        Self::stored(self.ring.clone(), coefficients)
    }

    /// Whether a power is so small that an allocation for each product would cost as much as the product.
    fn has_tiny_power(&self, exponent: u64) -> bool {
        const MOST_DEGREE: u64 = if cfg!(test) { 4 } else { 16 };
        self.len() > 1
            && exponent.saturating_mul(self.len() as u64 - 1) <= MOST_DEGREE
            && self.coefficients.most_bits(&self.ring) <= 64
    }

    /// `x` times the derivative.
    pub(crate) fn euler_derivative(mut self) -> Self {
        self.coefficients.weigh(&self.ring, |i| i as u64);
        Self::stored(self.ring, self.coefficients)
    }

    /// The polynomial without a constant term whose derivative this is.
    ///
    /// It fails where a coefficient cannot be divided by its new exponent.
    ///
    /// ```
    /// # use bezout::{Poly, Rationals};
    /// assert_eq!("x + 1".parse::<Poly<Rationals>>()?.integral()?.to_string(), "1/2*x^2 + x");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn integral(&self) -> Result<Self> {
        let (ring, mut integral) = (&self.ring, self.clone().inflated(1, 1));
        if R::DIVIDES && integral.coefficients.divide_by_indices(ring).is_some() {
            return Ok(integral);
        }
        let term = |(i, c): (usize, &R::Element)| match ring.quotient(c, &ring.small(i + 1)) {
            Some(quotient) => Ok(quotient),
            None if ring.is_zero(c) => Ok(ring.zero()),
            None => Err(no_integral(ring, i as u64)),
        };
        let terms = self.coefficients.iter().enumerate().map(term);
        Ok(self.with(std::iter::once(Ok(ring.zero())).chain(terms).collect::<Result<_>>()?))
    }
}

/// The product of one or more factors.
pub(crate) fn product<R: Ring>(mut factors: Vec<Poly<R>>) -> Result<Poly<R>> {
    sort_by_key(&mut factors, Poly::len);
    balanced_fold(factors, Poly::checked_mul)
}

/// Combines neighbours, round after round, so that the operands of each step are of like size.
#[inline]
pub fn balanced_fold<T>(values: Vec<T>, combine: impl Fn(&T, &T) -> Result<T>) -> Result<T> {
    fn erased<T>(mut values: Vec<T>, combine: &dyn Fn(&T, &T) -> Result<T>) -> Result<T> {
        while values.len() > 1 {
            let mut next = Vec::with_capacity(values.len().div_ceil(2));
            for pair in values.chunks_exact(2) {
                next.push(combine(&pair[0], &pair[1])?);
            }
            if values.len() % 2 == 1 {
                next.extend(values.pop());
            }
            values = next;
        }
        Ok(values.remove(0))
    }
    erased(values, &combine)
}

pub(crate) fn no_integral(ring: &impl Ring, degree: u64) -> Error {
    if let Err(composite) = ring.require_domain() {
        return composite;
    }
    let (next, ring) = (u128::from(degree) + 1, crate::error::brief(ring));
    Error::no_answer(format!(
        "the term of degree {degree} has no integral: it cannot be divided by {next} in {ring}"
    ))
}

pub(crate) fn derivative<R: Ring>(ring: &R, f: &[R::Element]) -> Vec<R::Element> {
    let mut terms = ring.counting(1..f.len().max(1));
    ring.mul_slice(&mut terms, f.get(1..).unwrap_or_default());
    terms
}

impl<R: Ring> Neg for &Poly<R> {
    type Output = Poly<R>;

    fn neg(self) -> Poly<R> {
        let mut negative = self.clone();
        negative.coefficients.negate(&self.ring);
        negative
    }
}

ring_operators!(Poly in_place);
total_iterator_operators!(Poly);
