//! Polynomials in one variable, as lists of all their coefficients.

pub(crate) mod arithmetic;
pub(crate) mod binary;
pub(crate) mod blocks;
pub(crate) mod content;
pub(crate) mod division;
pub(crate) mod evaluation;
pub(crate) mod factor;
pub(crate) mod first_remainder;
pub(crate) mod gcd;
pub(crate) mod geometric;
pub(crate) mod half_gcd;
pub(crate) mod integer_division;
mod integer_values;
pub(crate) mod multiples;
pub(crate) mod newton;
pub(crate) mod quotient_ring;
pub(crate) mod rational_recurrence;
pub(crate) mod recurrence;
pub(crate) mod resultant;
pub(crate) mod shift;
pub(crate) mod table;
pub(crate) mod windows;

use std::borrow::Cow;

pub(crate) use self::arithmetic::{balanced_fold, derivative, no_integral};
use crate::ring::Storage;
use crate::{Integer, Ring};

/// A polynomial in one variable over the ring `R`.
///
/// It stores every coefficient, and no name for its variable: it is read and printed with `x`. In the
/// complexities, `n` is the degree and `M(n)`, about `n log n`, is the number of operations in a product. A method that
/// names none takes linear time at most.
///
/// ```
/// use bezout::{Poly, Residues};
/// let f = Poly::from_integers(Residues::new(5)?, [-1, 0, 1]);
/// assert_eq!((&f * &f).to_string(), "x^4 + 3*x^2 + 1");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Poly<R: Ring> {
    pub(crate) ring: R,
    /// Canonical elements, the constant term first, with no leading zero.
    pub(crate) coefficients: R::Storage,
}

impl<R: Ring> Poly<R> {
    /// The polynomial with these coefficients, the constant term first.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::new(Residues::new(7)?, [9, 0, 1]).to_string(), "x^2 + 2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(ring: R, coefficients: impl IntoIterator<Item = R::Element>) -> Self {
        let coefficients = coefficients.into_iter().map(|c| ring.canonical(c)).collect();
        Self::stored(ring, coefficients)
    }

    /// The polynomial whose coefficients are the images of these integers, the constant term first.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::from_integers(Rationals, [-1, 0, 3]).to_string(), "3*x^2 - 1");
    /// ```
    pub fn from_integers(ring: R, coefficients: impl IntoIterator<Item = impl Into<Integer>>) -> Self {
        let coefficients = coefficients.into_iter().map(|c| ring.integer(&c.into())).collect();
        Self::stored(ring, coefficients)
    }

    /// 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::zero(Integers).to_string(), "0");
    /// ```
    pub fn zero(ring: R) -> Self {
        Self { ring, coefficients: R::Storage::default() }
    }

    /// 1.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::one(Integers).to_string(), "1");
    /// ```
    pub fn one(ring: R) -> Self {
        Self { coefficients: R::Storage::single(ring.one()), ring }
    }

    /// The variable `x`.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let x = Poly::variable(Integers);
    /// assert_eq!((3 * &x * &x - 1).to_string(), "3*x^2 - 1");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn variable(ring: R) -> Self {
        Self { coefficients: [ring.zero(), ring.one()].into_iter().collect(), ring }
    }

    /// The ring of the coefficients.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "3x^2 - 1")?.ring(), &Integers);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The coefficients from the constant term to the leading one. There are none in 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "3x^2 - 1")?.coefficients(), [-1, 0, 3].map(Integer::from));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }

    /// The same list, without a copy.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "3x^2 - 1")?.into_coefficients().len(), 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn into_coefficients(self) -> Vec<R::Element> {
        self.coefficients.into_vec()
    }

    /// The coefficient of `x^exponent`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "3x^2 - 1")?.coefficient(5), 0.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn coefficient(&self, exponent: usize) -> R::Element {
        if exponent < self.len() { self.coefficients.element(exponent) } else { self.ring.zero() }
    }

    /// The coefficient of the highest term, or `None` for 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "3x^2 - 1")?.leading_coefficient(), Some(&3.into()));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn leading_coefficient(&self) -> Option<&R::Element> {
        self.coefficients.last()
    }

    /// The highest exponent, or `None` for 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "3x^2 - 1")?.degree(), Some(2));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn degree(&self) -> Option<usize> {
        self.len().checked_sub(1)
    }

    /// Whether this is 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(Poly::parse(Integers, "x - x")?.is_zero());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    /// The polynomial over `ring` whose coefficients are the images of these.
    ///
    /// ```
    /// use bezout::{Integers, Poly, Residues, Ring};
    /// let (f, field) = (Poly::from_integers(Integers, [8, 7]), Residues::new(7)?);
    /// assert_eq!(f.map(field, |c| field.integer(c)), Poly::one(field));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn map<S: Ring>(&self, ring: S, image: impl FnMut(&R::Element) -> S::Element) -> Poly<S> {
        Poly::new(ring, self.coefficients.iter().map(image))
    }

    /// For canonical elements.
    pub(crate) fn trimmed(ring: R, coefficients: Vec<R::Element>) -> Self {
        Self::stored(ring, coefficients.into())
    }

    /// The same for a list in the ring's storage.
    pub(crate) fn stored(ring: R, mut coefficients: R::Storage) -> Self {
        coefficients.trim(&ring);
        Self { ring, coefficients }
    }

    /// Another polynomial over the same ring, from canonical elements.
    pub(crate) fn with(&self, coefficients: Vec<R::Element>) -> Self {
        Self::trimmed(self.ring.clone(), coefficients)
    }

    /// A constant over the same ring, from a canonical element.
    pub(crate) fn with_constant(&self, value: R::Element) -> Self {
        Self::stored(self.ring.clone(), R::Storage::single(value))
    }

    pub(crate) fn len(&self) -> usize {
        self.coefficients.count()
    }

    /// The leading coefficient of a polynomial other than 0.
    pub(crate) fn lead(&self) -> &R::Element {
        &self.coefficients[self.len() - 1]
    }

    /// The lowest exponent, and 0 for 0.
    pub(crate) fn valuation(&self) -> usize {
        (0..self.len()).find(|&i| !self.coefficients.is_zero_at(&self.ring, i)).unwrap_or(0)
    }

    /// The number of coefficients other than 0.
    pub(crate) fn term_count(&self) -> usize {
        (0..self.len()).filter(|&i| !self.coefficients.is_zero_at(&self.ring, i)).count()
    }

    /// The terms below this exponent.
    pub(crate) fn truncated(&self, len: usize) -> Cow<'_, Self> {
        if self.len() <= len { Cow::Borrowed(self) } else { Cow::Owned(self.part(0..len)) }
    }

    /// The terms from this exponent on, over that power.
    pub(crate) fn without_first(&self, count: usize) -> Cow<'_, Self> {
        if count == 0 { Cow::Borrowed(self) } else { Cow::Owned(self.part(count..self.len())) }
    }

    /// The terms with these exponents, over the lowest such power.
    pub(crate) fn part(&self, exponents: std::ops::Range<usize>) -> Self {
        Self::stored(self.ring.clone(), self.coefficients.part(exponents))
    }
}

impl<R: Ring> std::fmt::Debug for Poly<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "Poly({:?}, {:?})", self.ring, self.coefficients)
    }
}
