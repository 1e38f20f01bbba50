//! Polynomials in any number of variables, as sorted lists of their terms.

pub(crate) mod adjoin;
pub(crate) mod arithmetic;
pub(crate) mod factor;
pub(crate) mod gcd;
mod grading;
pub(crate) mod grid;
mod image_field;
pub(crate) mod interpolation;
pub(crate) mod layout;
pub(crate) mod monomials;
mod reductions;
pub(crate) mod resultant;
mod retries;
pub(crate) mod simplex;
mod straightening;
pub(crate) mod substitute;
pub(crate) mod table;
mod unfolding;
pub(crate) mod variables;

use std::hash::{BuildHasher, Hash, Hasher};

use self::layout::{Layout, MOST_EXPONENT, exponent_limit};
use self::monomials::Monomials;
use self::variables::Variables;
use crate::control::reserve;
use crate::ring::{Elements, Sign, Storage};
use crate::{Error, Poly, Result, Ring};

/// A polynomial in named variables over the ring `R`.
///
/// It stores only the terms that are not zero, in descending lexicographic order by [`MultiPoly::variables`].
/// An exponent may reach `2^63 - 1`. Operands may have different variables: a result has all of them, sorted by
/// name if each operand's are, and otherwise in the order in which they appear. A method that names no
/// complexity takes a time about linear in the number of terms.
///
/// ```
/// use bezout::{Integers, MultiPoly};
/// let (f, g): (MultiPoly<Integers>, MultiPoly<Integers>) = ("x + y".parse()?, "x - z".parse()?);
/// assert_eq!((&f * &g).to_string(), "x^2 + x*y - x*z - y*z");
/// # Ok::<(), bezout::Error>(())
/// ```
pub struct MultiPoly<R: Ring> {
    pub(crate) ring: R,
    pub(crate) variables: Variables,
    pub(crate) layout: Layout,
    /// The packed exponents of each term.
    pub(crate) monomials: Vec<u64>,
    pub(crate) coefficients: R::Storage,
}

impl<R: Ring> MultiPoly<R> {
    /// The sum of terms, in any order, each with an exponent for each variable and a coefficient.
    ///
    /// A name is a letter or `_`, followed by letters, digits and `_`.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let f = MultiPoly::new(Integers, ["x", "y"], [([0, 1], 2.into()), ([3, 0], 1.into())])?;
    /// assert_eq!(f.to_string(), "x^3 + 2*y");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn new(
        ring: R,
        variables: impl IntoIterator<Item = impl AsRef<str>>,
        terms: impl IntoIterator<Item = (impl AsRef<[u64]>, R::Element)>,
    ) -> Result<Self> {
        let mut sum = Self::empty(ring, variables::checked(variables)?, 0);
        let mut slots = sum.layout.slots();
        for (exponents, coefficient) in terms {
            let (exponents, count) = (exponents.as_ref(), sum.variables.len());
            let most = exponents.iter().copied().max().unwrap_or(0);
            if exponents.len() != count {
                return Err(Error::invalid(format!(
                    "a term has {} exponents for {count} variables",
                    exponents.len()
                )));
            } else if most > MOST_EXPONENT {
                return Err(exponent_limit());
            } else if most > sum.layout.most() {
                sum = sum.repacked(Layout::new(count, most));
                slots = sum.layout.slots();
            }
            let monomial = sum.push_blank(sum.ring.canonical(coefficient));
            slots.iter().zip(exponents).for_each(|(slot, &e)| slot.add(monomial, e));
        }
        Ok(sum.sorted().settled())
    }

    /// A constant, with no variables.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::constant(Integers, 5.into()).to_string(), "5");
    /// ```
    pub fn constant(ring: R, value: R::Element) -> Self {
        let value = ring.canonical(value);
        Self::empty(ring, Variables::default(), 0).with_constant(value)
    }

    /// 0, with no variables.
    pub fn zero(ring: R) -> Self {
        Self::empty(ring, Variables::default(), 0)
    }

    /// 1, with no variables.
    pub fn one(ring: R) -> Self {
        Self::zero(ring).one_alike()
    }

    /// A variable. It fails for a name that [`MultiPoly::new`] refuses.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let (x, y) = (MultiPoly::variable(Integers, "x")?, MultiPoly::variable(Integers, "y")?);
    /// assert_eq!((&x * &x - 2 * y + 1).to_string(), "x^2 - 2*y + 1");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn variable(ring: R, name: &str) -> Result<Self> {
        Self::from_poly(Poly::variable(ring), name)
    }

    /// Each of these variables, as a polynomial that lists them all. So they can be taken by index, and what is built from
    /// them keeps this order. It fails for names that [`MultiPoly::new`] refuses.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let x = MultiPoly::indeterminates(Integers, (0..3).rev().map(|i| format!("x{i}")))?;
    /// assert_eq!((&x[2] * &x[1] + &x[0]).to_string(), "x2 + x1*x0");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn indeterminates(ring: R, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Vec<Self>> {
        let zero = Self::empty(ring, variables::checked(names)?, 1);
        Ok((0..zero.variables.len())
            .map(|index| zero.with_poly(Poly::variable(zero.ring.clone()), index))
            .collect())
    }

    /// A polynomial in one variable, under the given name.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::from_poly(Poly::parse(Integers, "x + 1")?, "t")?.to_string(), "t + 1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_poly(poly: Poly<R>, variable: &str) -> Result<Self> {
        Ok(Self::empty(poly.ring.clone(), variables::checked([variable])?, 0).with_poly(poly, 0))
    }

    /// The same polynomial with all its coefficients listed. It fails if more than one variable occurs.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "t + 1")?.to_poly()?.to_string(), "x + 1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn to_poly(&self) -> Result<Poly<R>> {
        self.clone().into_poly()
    }

    /// The ring of the coefficients.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "4x*y + 6")?.ring(), &Integers);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The names of the variables, the most significant first. Some may not occur.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "4x*y + 6")?.variables(), ["x", "y"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The exponents and the coefficient of each term, the leading one first.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "4x*y + 6")?.terms().next(), Some((vec![1, 1], &4.into())));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Vec<u64>, &R::Element)> + DoubleEndedIterator {
        self.packed_terms().map(|(monomial, coefficient)| (self.layout.unpack(monomial), coefficient))
    }

    /// Calls `visit` with the same as [`MultiPoly::terms`] gives, without an allocation for each term.
    ///
    /// ```
    /// # use bezout::*;
    /// let mut degree = 0;
    /// MultiPoly::parse(Integers, "x^2*y^3 + x^4")?.for_each_term(|exponents, _| degree = degree.max(exponents.iter().sum()));
    /// assert_eq!(degree, 5);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn for_each_term<'a>(&'a self, mut visit: impl FnMut(&[u64], &'a R::Element)) {
        const FEW_VARIABLES: usize = 16;
        let (count, mut few, mut many) = (self.variables.len(), [0; FEW_VARIABLES], Vec::new());
        let exponents = few.get_mut(..count).unwrap_or_else(|| {
            many.resize(count, 0);
            &mut many
        });
        for (monomial, coefficient) in self.packed_terms() {
            self.layout.unpack_into(monomial, exponents);
            visit(exponents, coefficient);
        }
    }

    /// Whether this is 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(MultiPoly::parse(Integers, "x - x")?.is_zero());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.len() <= 1 && self.monomials.iter().all(|&word| word == 0)
    }

    /// The number of terms.
    #[allow(clippy::len_without_is_empty, reason = "that is `is_zero`")]
    pub fn len(&self) -> usize {
        self.coefficients.count()
    }

    /// The coefficient of the product of these powers, in `O(log n)` for `n` terms. Other variables have the exponent 0.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let f: MultiPoly<Integers> = "3x^2*y + 5x^2 - 7".parse()?;
    /// assert_eq!(f.coefficient(&[("x", 2), ("y", 1)]), 3.into());
    /// assert_eq!(f.coefficient(&[]), (-7).into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn coefficient(&self, powers: &[(&str, u64)]) -> R::Element {
        let mut exponents = vec![0u64; self.variables.len()];
        for &(name, exponent) in powers.iter().filter(|(_, exponent)| *exponent > 0) {
            let Some(index) = self.position(name) else { return self.ring.zero() };
            exponents[index] = exponents[index].saturating_add(exponent);
        }
        let fits = exponents.iter().all(|&exponent| exponent <= self.layout.most());
        let term = fits.then(|| self.exponents().search(&self.layout.pack(&exponents)).ok()).flatten();
        term.map_or_else(|| self.ring.zero(), |term| self.coefficients.element(term))
    }

    /// The coefficient of the leading term, or `None` for 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "4x*y + 6")?.leading_coefficient(), Some(&4.into()));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn leading_coefficient(&self) -> Option<&R::Element> {
        self.coefficients.first()
    }

    /// The highest exponent of a variable, or `None` for 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "4x*y + 6")?.degree("y"), Some(1));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn degree(&self, variable: &str) -> Option<u64> {
        (!self.is_zero()).then(|| self.position(variable).map_or(0, |index| self.degrees()[index]))
    }

    /// The highest exponent of each of [`MultiPoly::variables`]. Those of 0 are 0.
    pub fn degrees(&self) -> Vec<u64> {
        self.exponents().highest()
    }

    /// The highest sum of the exponents of a term, which may pass 64 bits; or `None` for 0.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let f: MultiPoly<Integers> = "x^3 + x^2*y^2".parse()?;
    /// assert_eq!((f.total_degree(), f.degrees()), (Some(4), vec![3, 2]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn total_degree(&self) -> Option<u128> {
        (!self.is_zero()).then(|| self.exponents().total_degree())
    }

    /// The polynomial over `ring` whose coefficients are the images of these.
    ///
    /// ```
    /// # use bezout::*;
    /// let field = Residues::new(3)?;
    /// assert_eq!(MultiPoly::parse(Integers, "4x*y + 6")?.map(field, |c| field.integer(c)).to_string(), "x*y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn map<S: Ring>(&self, ring: S, mut image: impl FnMut(&R::Element) -> S::Element) -> MultiPoly<S> {
        let coefficients: S::Storage = self.coefficients.iter().map(|c| ring.canonical(image(c))).collect();
        self.with_coefficients(ring, coefficients)
    }

    /// 0, with room for exponents up to `most`.
    pub(crate) fn empty(ring: R, variables: Variables, most: u64) -> Self {
        Self {
            ring,
            layout: Layout::new(variables.len(), most),
            variables,
            monomials: Vec::new(),
            coefficients: R::Storage::default(),
        }
    }

    /// 0 in the same variables.
    #[inline(never)]
    pub(crate) fn blank(&self, layout: Layout) -> Self {
        let (ring, variables) = (self.ring.clone(), self.variables.clone());
        Self { ring, variables, layout, monomials: Vec::new(), coefficients: R::Storage::default() }
    }

    /// A constant in the same variables.
    #[inline(never)]
    pub(crate) fn with_constant(&self, value: R::Element) -> Self {
        let mut constant = self.blank(self.layout);
        if !self.ring.is_zero(&value) {
            (constant.monomials, constant.coefficients) =
                (vec![0; self.layout.words], R::Storage::single(value));
        }
        constant
    }

    /// 1 in the same variables.
    #[inline(never)]
    pub(crate) fn one_alike(&self) -> Self {
        self.with_constant(self.ring.one())
    }

    /// The same monomials with other coefficients, which may be zero.
    #[inline(never)]
    pub(crate) fn with_coefficients<S: Ring>(
        &self,
        ring: S,
        coefficients: impl Into<S::Storage>,
    ) -> MultiPoly<S> {
        let coefficients = coefficients.into();
        let (variables, monomials) = (self.variables.clone(), self.monomials.clone());
        MultiPoly { ring, variables, layout: self.layout, monomials, coefficients }.without_zeros()
    }

    /// `poly` in one of the same variables, or a constant if there is no such variable.
    #[inline(never)]
    pub(crate) fn with_poly(&self, poly: Poly<R>, variable: usize) -> Self {
        let mut sparse = self.blank(Layout::new(self.variables.len(), poly.len() as u64));
        let slot = sparse.layout.slot(variable.min(self.variables.len().saturating_sub(1)));
        sparse.coefficients = poly.coefficients;
        sparse.coefficients.reverse_order();
        sparse.monomials = vec![0; sparse.len() * sparse.layout.words];
        for (exponent, monomial) in sparse.monomials.chunks_exact_mut(sparse.layout.words).rev().enumerate() {
            slot.add(monomial, exponent as u64);
        }
        sparse.without_zeros()
    }

    pub(crate) fn into_poly(self) -> Result<Poly<R>> {
        let variable = variables::only(&[&self])?;
        self.into_poly_in(variable.unwrap_or(0))
    }

    /// For a polynomial in which no other variable occurs.
    pub(crate) fn into_poly_in(self, variable: usize) -> Result<Poly<R>> {
        let len = self
            .monomials
            .get(..self.layout.words)
            .map_or(0, |leading| self.layout.slot(variable).get(leading) + 1);
        if len > self.len() as u64 {
            reserve(len as f64 * size_of::<R::Element>() as f64, "a list of all coefficients")?;
        }
        Ok(self.listed(variable))
    }

    /// The same, where the degree is known to be within the limits.
    pub(crate) fn listed(mut self, variable: usize) -> Poly<R> {
        let slot = self.layout.slot(variable);
        let len = self.monomials.get(..self.layout.words).map_or(0, |leading| slot.get(leading) + 1);
        let terms = self.len();
        self.coefficients.reverse_order();
        self.coefficients.pad(&self.ring, len as usize);
        // From the top down, each moves to a place that is 0 by then.
        for (place, monomial) in (0..terms).rev().zip(self.monomials.chunks_exact(self.layout.words)) {
            match slot.get(monomial) as usize {
                exponent if exponent == place => break,
                exponent => self.coefficients.exchange(place, exponent),
            }
        }
        Poly { ring: self.ring, coefficients: self.coefficients }
    }

    pub(crate) fn monomial(&self, term: usize) -> &[u64] {
        &self.monomials[term * self.layout.words..][..self.layout.words]
    }

    pub(crate) fn packed_terms(
        &self,
    ) -> impl ExactSizeIterator<Item = (&[u64], &R::Element)> + DoubleEndedIterator + Clone {
        self.monomials.chunks_exact(self.layout.words).zip(self.coefficients.iter())
    }

    pub(crate) fn exponents(&self) -> Monomials<'_> {
        Monomials { layout: self.layout, words: &self.monomials }
    }

    /// The value of a constant.
    pub(crate) fn as_constant(&self) -> Option<R::Element> {
        self.is_constant().then(|| self.coefficients.first().cloned().unwrap_or_else(|| self.ring.zero()))
    }

    /// About how many bits the longest coefficient takes.
    pub(crate) fn most_bits(&self) -> usize {
        self.coefficients.most_bits(&self.ring)
    }

    pub(crate) fn is_one(&self) -> bool {
        self.is_constant() && self.coefficients.first().is_some_and(|value| self.ring.is_one(value))
    }

    pub(crate) fn push(&mut self, monomial: &[u64], coefficient: R::Element) {
        self.monomials.extend_from_slice(monomial);
        self.coefficients.push(coefficient);
    }

    /// Appends a term, and returns its monomial, which is 1 so far.
    #[inline]
    pub(crate) fn push_blank(&mut self, coefficient: R::Element) -> &mut [u64] {
        let start = self.monomials.len();
        self.monomials.extend(std::iter::repeat_n(0, self.layout.words));
        self.coefficients.push(coefficient);
        &mut self.monomials[start..]
    }

    #[inline(never)]
    pub(crate) fn without_zeros(mut self) -> Self {
        let Some(first) = (0..self.len()).find(|&term| self.coefficients.is_zero_at(&self.ring, term)) else {
            return self;
        };
        let (words, mut kept) = (self.layout.words, first);
        for term in first..self.len() {
            if !self.coefficients.is_zero_at(&self.ring, term) {
                self.coefficients.exchange(kept, term);
                self.monomials.copy_within(term * words..(term + 1) * words, kept * words);
                kept += 1;
            }
        }
        self.coefficients.truncate(kept);
        self.monomials.truncate(kept * words);
        self
    }

    /// Restores the invariant after terms were pushed in any order.
    pub(crate) fn sorted(mut self) -> Self {
        let Some(order) = self.exponents().descending_order() else { return self.without_zeros() };
        let (mut sum, mut previous) = (self.blank(self.layout), None);
        for term in order {
            let coefficient = std::mem::replace(&mut self.coefficients[term], self.ring.zero());
            match sum.coefficients.last_mut() {
                Some(last) if previous.is_some_and(|other| self.monomial(other) == self.monomial(term)) => {
                    self.ring.add_assign(last, &coefficient, Sign::Plus);
                }
                _ => sum.push(self.monomial(term), coefficient),
            }
            previous = Some(term);
        }
        sum.without_zeros()
    }

    /// In the form that suits arithmetic, after terms were pushed one by one.
    pub(crate) fn settled(mut self) -> Self {
        self.coefficients.settle();
        self
    }

    /// The same terms in a layout that holds them.
    #[inline(never)]
    pub(crate) fn repacked(mut self, layout: Layout) -> Self {
        if layout != self.layout {
            self.monomials = self.exponents().repacked(layout);
            self.layout = layout;
        }
        self
    }
}

// A derived one would be inlined into hundreds of callers.
impl<R: Ring> Clone for MultiPoly<R> {
    #[inline(never)]
    fn clone(&self) -> Self {
        Self {
            monomials: self.monomials.clone(),
            coefficients: self.coefficients.clone(),
            ..self.blank(self.layout)
        }
    }
}

/// Polynomials are equal if their rings and terms are, whatever variables they list without using.
impl<R: Ring> PartialEq for MultiPoly<R> {
    fn eq(&self, other: &Self) -> bool {
        let same = |[a, b]: [std::borrow::Cow<Self>; 2]| {
            a.monomials == b.monomials && a.coefficients == b.coefficients
        };
        self.len() == other.len() && variables::aligned(self, other).is_ok_and(same)
    }
}

impl<R: Ring> Eq for MultiPoly<R> {}

impl<R: Ring> Hash for MultiPoly<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Sums do not depend on the order of the variables, nor on those that do not occur.
        let hasher = rustc_hash::FxBuildHasher;
        let names: Vec<_> =
            self.variables.iter().map(|name| hasher.hash_one(name)).zip(self.layout.slots()).collect();
        let term = |(monomial, coefficient)| {
            let powers = names.iter().map(|(name, slot)| name.wrapping_mul(slot.get(monomial)));
            hasher.hash_one((powers.fold(0, u64::wrapping_add), coefficient))
        };
        (&self.ring, self.packed_terms().map(term).fold(0, u64::wrapping_add)).hash(state);
    }
}

impl<R: Ring> std::fmt::Debug for MultiPoly<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "MultiPoly({:?}, {:?}, {:?})",
            self.ring,
            self.variables(),
            self.terms().collect::<Vec<_>>()
        )
    }
}
