//! The rings of coefficients: their traits, and Z, Q and Z/n.

mod big_residues;
mod binary;
pub(crate) mod description;
mod integers;
pub(crate) mod names;
pub(crate) mod rational_list;
mod rationals;
mod residues;
pub(crate) mod roots;
mod slices;
mod storage;
pub(crate) mod transform;

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;

pub use big_residues::BigResidues;
pub(crate) use binary::product as binary_product;
pub(crate) use description::Description;
pub use integers::Integers;
pub use rationals::Rationals;
pub use residues::Residues;
use residues::WordView;
#[cfg(test)]
pub(crate) use slices::schoolbook;
pub(crate) use slices::{Slices, trim};
pub(crate) use storage::INLINE_WORDS;
pub use storage::{InlineWords, Sign, Storage};

use crate::control::{allow_power, checkpoint};
use crate::error::brief;
use crate::{Error, Integer, Rational, Result};

/// A commutative ring: a value, chosen at run time, that acts on bare elements.
///
/// The trait is sealed. It is implemented by the rings of this crate alone.
///
/// ```
/// use bezout::{Integers, Residues, Ring};
/// fn square<R: Ring>(ring: &R, n: i64) -> R::Element {
///     let a = ring.integer(&n.into());
///     ring.mul(&a, &a)
/// }
/// assert_eq!(square(&Integers, -4), 16.into());
/// assert_eq!(square(&Residues::new(7)?, -4), 2);
/// # Ok::<(), bezout::Error>(())
/// ```
pub trait Ring:
    crate::algorithms::Compiled + Clone + Eq + Hash + Debug + Display + Send + Sync + 'static
{
    /// The type of the elements.
    type Element: Clone + Eq + Hash + Debug + Display + Send + Sync + 'static;

    /// How a polynomial keeps them.
    #[doc(hidden)]
    type Storage: Storage<Self>;

    /// Whether elements get longer as they are multiplied.
    #[doc(hidden)]
    const GROWS: bool;

    /// Whether the ring has fractions: all but Z do, as far as a modulus is prime.
    #[doc(hidden)]
    const DIVIDES: bool = true;

    /// Whether this is a finite field that has [`Ring::conjugate`] and [`Ring::absolute_degree`].
    #[doc(hidden)]
    const CONJUGATES: bool = false;

    /// 0.
    fn zero(&self) -> Self::Element;
    /// 1.
    fn one(&self) -> Self::Element;
    /// The image of an integer.
    fn integer(&self, n: &Integer) -> Self::Element;
    /// The least positive integer whose image is 0, or 0 if there is none.
    fn characteristic(&self) -> Integer;
    /// Whether `a` is 0.
    fn is_zero(&self, a: &Self::Element) -> bool;
    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a - b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `1 / a`, if `a` is a unit.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// `-a`.
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&self.zero(), a)
    }

    /// `a^exponent`, or an error if that passes a limit, or the exponent is negative and `a` is no unit. `0^0` is 1.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Residues::new(7)?.pow(&3, &(-2).into())?, 4);
    /// # Ok::<(), Error>(())
    /// ```
    fn pow(&self, a: &Self::Element, exponent: &Integer) -> Result<Self::Element> {
        let a = self.canonical(a.clone());
        self.big_power(&if exponent.is_negative() { self.invert(&a, "the base")? } else { a }, exponent)
    }

    /// `a / b`, if it exists and `b` is no zero divisor.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Integers.quotient(&6.into(), &3.into()), Some(2.into()));
    /// assert_eq!(Residues::new(6)?.quotient(&4, &2), None);
    /// # Ok::<(), Error>(())
    /// ```
    fn quotient(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    /// `a += b` or `a -= b`, for canonical elements.
    #[doc(hidden)]
    #[inline]
    fn add_assign(&self, a: &mut Self::Element, b: &Self::Element, sign: Sign) {
        *a = if sign == Sign::Plus { self.add(a, b) } else { self.sub(a, b) };
    }

    /// `a = -a`, in the same way.
    #[doc(hidden)]
    #[inline]
    fn negate(&self, a: &mut Self::Element) {
        *a = self.neg(a);
    }

    /// `a *= b`, in the same way.
    #[doc(hidden)]
    #[inline]
    fn mul_assign(&self, a: &mut Self::Element, b: &Self::Element) {
        *a = self.mul(a, b);
    }

    /// `sum += a b`, in the same way.
    #[doc(hidden)]
    #[inline]
    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        self.add_assign(sum, &self.mul(a, b), Sign::Plus);
    }

    /// The one representation of `a` that polynomials hold.
    #[doc(hidden)]
    fn canonical(&self, a: Self::Element) -> Self::Element {
        a
    }

    /// The unit that a gcd with the leading coefficient `a` is divided by.
    #[doc(hidden)]
    fn unit_of(&self, a: &Self::Element) -> Self::Element {
        a.clone()
    }

    /// A key that puts elements in a fixed order: numbers and residues in their usual one.
    #[doc(hidden)]
    fn sort_key(&self, a: &Self::Element) -> Vec<Rational>;

    /// The number of elements, if it is finite.
    #[doc(hidden)]
    fn order(&self) -> Option<Integer> {
        Some(self.characteristic()).filter(|n| !n.is_zero())
    }

    /// A uniform element of a finite ring, and otherwise a small integer.
    #[doc(hidden)]
    fn random(&self, rng: &mut Random) -> Self::Element {
        self.integer(&Integer::random_below(&self.order().unwrap_or_else(|| 256.into()), &mut rng.0))
    }

    /// The elements that have names.
    #[doc(hidden)]
    fn generators(&self) -> Vec<(String, Self::Element)> {
        Vec::new()
    }

    /// The degree of each generator over the field of those before it.
    #[doc(hidden)]
    fn generator_degrees(&self) -> Vec<usize> {
        Vec::new()
    }

    /// The ring of this type that comes nearest to a description.
    #[doc(hidden)]
    fn described(description: &Description) -> Result<Self>;

    /// In an extension, an element as a sum of products of powers of the generators: each one's exponents, in
    /// descending order, and its coefficient as text.
    #[doc(hidden)]
    fn basis_terms(&self, _: &Self::Element) -> Option<Vec<(Vec<u64>, String)>> {
        None
    }

    /// Fails if the ring has zero divisors.
    #[doc(hidden)]
    fn require_domain(&self) -> Result<()> {
        Ok(())
    }

    /// About how many bits `a` takes beyond its type, for estimates of memory.
    #[doc(hidden)]
    fn bits(&self, a: &Self::Element) -> usize;

    /// The coefficients in `range` of `a b`. Nothing is empty, and the range lies within the product.
    #[doc(hidden)]
    fn convolve(
        &self,
        a: &[Self::Element],
        b: &[Self::Element],
        range: Range<usize>,
    ) -> Result<Vec<Self::Element>>;

    /// Whether [`Ring::convolve`] takes less than quadratic time, which Newton's iteration and the half-gcd need to pay.
    #[doc(hidden)]
    #[inline]
    fn has_fast_products(&self) -> bool {
        true
    }

    /// Whether the ring has a quick [`Ring::add_scaled_in_place`].
    #[doc(hidden)]
    #[inline]
    fn scales_in_place(&self) -> bool {
        false
    }

    /// `a += factor b`, as far as the shorter goes.
    #[doc(hidden)]
    fn add_scaled_in_place(&self, _a: &mut [Self::Element], _b: &[Self::Element], _factor: &Self::Element) {
        unreachable!("the ring does not scale in place")
    }

    /// `a *= b`, term by term, as far as the shorter goes.
    #[doc(hidden)]
    fn mul_in_place(&self, a: &mut [Self::Element], b: &[Self::Element]) {
        a.iter_mut().zip(b).for_each(|(a, b)| self.mul_assign(a, b));
    }

    /// The sum of some elements.
    #[doc(hidden)]
    fn sum_of(&self, terms: &[Self::Element]) -> Self::Element {
        let mut sum = self.zero();
        terms.iter().for_each(|term| self.add_assign(&mut sum, term, Sign::Plus));
        sum
    }

    /// The sum of the products `a[i] b[i]`, as far as the shorter goes.
    #[doc(hidden)]
    fn sum_of_products(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        let mut sum = self.zero();
        a.iter().zip(b).for_each(|(a, b)| self.add_product(&mut sum, a, b));
        sum
    }

    /// The degree over the prime field.
    #[doc(hidden)]
    fn absolute_degree(&self) -> usize {
        unreachable!("the ring does not conjugate")
    }

    /// Raises each element to the power `p^times`, for the characteristic `p` and a positive number of times.
    #[doc(hidden)]
    fn conjugate(&self, _elements: &mut [Self::Element], _times: usize) -> Result<()> {
        unreachable!("the ring does not conjugate")
    }

    /// The way to the kernels, where the elements are word-size residues.
    #[doc(hidden)]
    #[inline]
    fn words(&self) -> Option<WordView<'_, Self::Element>> {
        None
    }
}

/// A [`Ring`] in which every element but 0 has an inverse.
///
/// Residues count as one, since their modulus is known only at run time. What needs a field fails with
/// [`ErrorKind::InvalidInput`](crate::ErrorKind::InvalidInput) if that modulus is composite.
///
/// ```
/// # use bezout::*;
/// fn half<F: Field>(field: F) -> Option<F::Element> { field.inverse(&field.integer(&2.into())) }
/// assert_eq!(half(Residues::new(7)?), Some(4));
/// # Ok::<(), Error>(())
/// ```
pub trait Field: Ring {}

/// Random numbers, wrapped so that no signature has a type of another crate.
pub struct Random(pub(crate) fastrand::Rng);

/// Arithmetic that is the same in every ring.
pub(crate) trait Elements: Ring {
    fn small(&self, n: usize) -> Self::Element {
        self.word(n as u64)
    }

    #[inline]
    fn word(&self, n: u64) -> Self::Element {
        self.words()
            .map_or_else(|| self.integer(&n.into()), |words| words.element(self, words.modulus.reduce(n)))
    }

    /// About how many products of word-size residues one product here takes.
    fn cost(&self) -> usize {
        match self.words() {
            Some(_) => 1,
            None if size_of::<Self::Element>() <= 8 => 8,
            None => 200,
        }
    }

    /// Whether elements get longer as they are multiplied.
    #[inline(always)]
    fn grows(&self) -> bool {
        Self::GROWS
    }

    fn is_field(&self) -> bool {
        Self::DIVIDES && self.require_domain().is_ok()
    }

    fn is_one(&self, a: &Self::Element) -> bool {
        *a == self.one()
    }

    fn power(&self, base: &Self::Element, exponent: u64) -> Self::Element {
        let Some(top) = exponent.checked_ilog2() else { return self.one() };
        (0..top).rfold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    /// `base^|exponent|`, within the limits.
    #[inline(never)]
    fn big_power(&self, base: &Self::Element, exponent: &Integer) -> Result<Self::Element> {
        if self.grows() && self.bits(base) > 1 {
            allow_power((self.bits(base) - 1) as f64 * exponent.log2().exp2())?;
        }
        exponent.bits_from_top().try_fold(self.one(), |power, bit| {
            checkpoint()?;
            if self.grows() {
                allow_power(self.bits(&power) as f64)?;
            }
            let square = self.mul(&power, &power);
            Ok(if bit { self.mul(&square, base) } else { square })
        })
    }

    /// `1 / a`, or the error that `what`, which is `a`, has no inverse.
    #[inline(never)]
    fn invert(&self, a: &Self::Element, what: &str) -> Result<Self::Element> {
        self.inverse(a).ok_or_else(|| match self.require_domain() {
            Err(composite) if !self.is_zero(a) => composite,
            _ => no_inverse(what, a, self),
        })
    }

    fn require_same(&self, other: &Self) -> Result<()> {
        if self == other {
            return Ok(());
        }
        Err(different_rings(self, other))
    }
}

impl<R: Ring> Elements for R {}

#[cold]
fn different_rings(a: &dyn Display, b: &dyn Display) -> Error {
    Error::invalid(format!("the operands lie over different rings: {} and {}", brief(a), brief(b)))
}

#[cold]
fn no_inverse(what: &str, a: &dyn Display, ring: &dyn Display) -> Error {
    Error::no_answer(format!("{what}, {}, has no inverse in {}", brief(a), brief(ring)))
}

fn composite_modulus(n: impl Display) -> Error {
    Error::invalid(format!("the modulus {} is not prime, and this operation divides", brief(n)))
}

fn modulus_too_small(n: impl Display) -> Error {
    Error::invalid(format!("the modulus must be at least 2, not {}", brief(n)))
}
