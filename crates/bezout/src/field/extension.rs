//! Fields that are built by adjoining roots.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::number_field::IntegralPowers;
use super::table::Arithmetic;
use crate::control::{quietly, unlimited};
use crate::ring::description::other_ring;
use crate::ring::{Description, Elements, Random, Sign, Slices, Storage};
use crate::sorting::sort_by_key;
use crate::univariate::Poly;
use crate::univariate::multiples::{Multiples, SHORT_MODULUS};
use crate::{Field, Integer, Rational, Result, Ring};

/// The field `B` with the roots of some irreducible polynomials: over [`Rationals`](crate::Rationals) a number
/// field, and over residues a finite field.
///
/// An element is a polynomial over `B` in one *primitive element*, of a degree below that of the field. With one
/// generator, that is the primitive element. In a tower, [`Extension::coordinates`] gives an element in terms of
/// the generators, which is also how polynomials over the field are printed.
///
/// ```
/// use bezout::{Extension, Poly, Rationals};
/// let field = Extension::new(&"a^2 - 2".parse::<bezout::MultiPoly<Rationals>>()?)?;
/// let [f, g] = ["x^2 - 2", "x^2 + 2a*x + 2"].map(|text| Poly::parse(field.clone(), text));
/// assert_eq!(f?.gcd(&g?)?.to_string(), "x + a");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone)]
pub struct Extension<B: Field>(pub(crate) Arc<Structure<B>>);

pub(crate) struct Structure<B: Field> {
    /// The monic minimal polynomial of the primitive element.
    pub modulus: Poly<B>,
    /// The power of the primitive element to the degree.
    pub tail: Vec<B::Element>,
    /// That and the further ones that a product can have, unless the degree is high and they follow quickly from it.
    pub powers: Option<Multiples<B>>,
    /// The same in integers, for a number field.
    pub integral: OnceLock<IntegralPowers>,
    /// The other forms of a field of word-size characteristic.
    pub forms: super::finite::Forms,
    pub generators: Vec<Generator<B>>,
    /// In a tower, the coordinates of each power of the primitive element.
    pub coordinates: Option<Vec<Vec<B::Element>>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Generator<B: Field> {
    pub name: String,
    pub value: Poly<B>,
    /// Its degree over the field of those before it.
    pub degree: usize,
    /// The coordinates of its power to that degree, in the field that ends with it.
    pub power: Vec<B::Element>,
}

impl<B: Field> Extension<B> {
    /// For a monic irreducible polynomial.
    pub(crate) fn from_parts(
        modulus: Poly<B>,
        generators: Vec<Generator<B>>,
        coordinates: Option<Vec<Vec<B::Element>>>,
    ) -> Self {
        let (base, degree) = (&modulus.ring, modulus.len() - 1);
        let tail = (-modulus.with(modulus.coefficients[..degree].to_vec())).into_coefficients();
        let powers = (degree <= SHORT_MODULUS || 2 * tail.len() > degree || base.grows())
            .then(|| Multiples::new(base, &tail, &tail, degree));

        Self(Arc::new(Structure {
            modulus,
            tail,
            powers,
            integral: OnceLock::new(),
            forms: Default::default(),
            generators,
            coordinates,
        }))
    }

    /// The field of a root, without a name, of a monic irreducible polynomial.
    pub(crate) fn anonymous(modulus: Poly<B>) -> Self {
        Self::from_parts(modulus, Vec::new(), None)
    }

    /// The field that this one is built on.
    ///
    /// ```
    /// # use bezout::*;
    /// let field = Extension::new(&MultiPoly::parse(Rationals, "a^3 - 2")?)?;
    /// assert_eq!(field.base(), &Rationals);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn base(&self) -> &B {
        &self.0.modulus.ring
    }

    /// The dimension over the base.
    ///
    /// ```
    /// # use bezout::*;
    /// let field = Extension::new(&MultiPoly::parse(Rationals, "a^3 - 2")?)?;
    /// assert_eq!(field.degree(), 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn degree(&self) -> usize {
        self.0.modulus.len() - 1
    }

    /// The generator of this name.
    ///
    /// ```
    /// # use bezout::*;
    /// let field = Extension::new(&MultiPoly::parse(Rationals, "a^3 - 2")?)?;
    /// let a = field.generator("a").unwrap();
    /// assert_eq!(field.mul(&a, &field.mul(&a, &a)), field.integer(&2.into()));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn generator(&self, name: &str) -> Option<Poly<B>> {
        self.0
            .generators
            .iter()
            .find(|generator| generator.name == name)
            .map(|generator| generator.value.clone())
    }

    /// The coefficients of an element in the basis of the products of powers of the generators. The exponent of the
    /// first generator changes fastest: `1, a, b, a b`.
    ///
    /// ```
    /// # use bezout::*;
    /// let field = Extension::new(&MultiPoly::parse(Rationals, "a^3 - 2")?)?;
    /// let number = Poly::parse(field.clone(), "a^4 + 5")?.coefficient(0);
    /// assert_eq!(field.coordinates(&number), [5, 2, 0].map(Rational::from));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn coordinates(&self, element: &Poly<B>) -> Vec<B::Element> {
        (Self::arithmetic().coordinates)(self, self.canonical(element.clone()))
    }

    pub(crate) fn coordinates_by_rows(&self, element: Poly<B>) -> Vec<B::Element> {
        let base = self.base();
        let Some(rows) = &self.0.coordinates else {
            return base.padded(&element.coefficients, 0..self.degree());
        };
        let mut sum = base.zeros(self.degree());
        rows.iter().zip(element.coefficients()).for_each(|(row, c)| base.add_scaled(&mut sum, row, c));
        sum
    }

    /// The exponents of the generators in the product that a coordinate belongs to.
    pub(crate) fn basis_exponents(&self, mut index: usize) -> Vec<u64> {
        let digit = |generator: &Generator<B>| {
            let exponent = index % generator.degree;
            index /= generator.degree;
            exponent as u64
        };
        self.0.generators.iter().map(digit).collect()
    }

    /// The element with these coefficients of the powers of the primitive element.
    pub(crate) fn reduced(&self, mut list: Vec<B::Element>) -> Poly<B> {
        let (base, degree) = (self.base(), self.degree());
        if let Some(powers) = &self.0.powers {
            powers.reduce(base, &mut list);
        }
        while list.len() > degree {
            let high = list.split_off(degree);
            base.add_shifted(&mut list, &self.times(&high, &self.0.tail), 0);
        }
        self.0.modulus.with(list)
    }

    pub(crate) fn embed(&self, a: B::Element) -> Poly<B> {
        self.0.modulus.with_constant(a)
    }

    /// The elements as ones of the base, if they all lie in that.
    pub(crate) fn in_base(&self, elements: &[Poly<B>]) -> Option<Vec<B::Element>> {
        elements.iter().all(|a| a.len() <= 1).then(|| elements.iter().map(|a| a.coefficient(0)).collect())
    }

    pub(crate) fn arithmetic() -> &'static Arithmetic<B> {
        &B::extensions().expect("no extension of an extension is ever built").arithmetic
    }

    pub(crate) fn product_and_remainder(&self, a: &Poly<B>, b: &Poly<B>) -> Poly<B> {
        self.reduced(self.times(&a.coefficients, &b.coefficients))
    }

    pub(crate) fn inverse_by_xgcd(&self, a: &Poly<B>) -> Option<Poly<B>> {
        match &a.coefficients[..] {
            [constant] => self.base().inverse(constant).map(|inverse| self.embed(inverse)),
            _ => quietly(|| unlimited(|| a.inverse_mod(&self.0.modulus))).ok(),
        }
    }

    pub(crate) fn kronecker_product(
        &self,
        a: &[Poly<B>],
        b: &[Poly<B>],
        range: Range<usize>,
    ) -> Result<Vec<Poly<B>>> {
        // The coefficients are laid far enough apart for their products, in one polynomial over the base.
        let base = self.base();
        let stride =
            [a, b].iter().map(|f| f.iter().map(Poly::len).max().unwrap_or(0).max(1)).sum::<usize>() - 1;
        let flat = |f: &[Poly<B>]| {
            f.iter().flat_map(|c| base.padded(&c.coefficients, 0..stride)).collect::<Vec<_>>()
        };
        let product = base.window(&flat(a), &flat(b), range.start * stride..range.end * stride)?;
        product
            .chunks(stride)
            .map(|c| crate::control::checkpoint().map(|()| self.reduced(c.to_vec())))
            .collect()
    }

    pub(crate) fn terms_in_generators(&self, a: &Poly<B>) -> Vec<(Vec<u64>, String)> {
        let mut terms = Vec::new();
        for (index, c) in self.coordinates(a).iter().enumerate().filter(|(_, c)| !self.base().is_zero(c)) {
            terms.push((self.basis_exponents(index), c.to_string()));
        }
        sort_by_key(&mut terms, |(exponents, _)| exponents.clone());
        terms.reverse();
        terms
    }

    /// A product that is too short for any limit to matter.
    fn times(&self, a: &[B::Element], b: &[B::Element]) -> Vec<B::Element> {
        let (base, (short, long)) = (self.base(), if a.len() <= b.len() { (a, b) } else { (b, a) });
        let mut product = base.zeros(if short.is_empty() { 0 } else { a.len() + b.len() - 1 });
        match base.words().filter(|_| !short.is_empty()) {
            Some(words) => words.modulus.schoolbook(
                (words.view)(short),
                (words.view)(long),
                0,
                (words.view_mut)(&mut product),
            ),
            None => short.iter().enumerate().for_each(|(i, c)| base.add_scaled(&mut product[i..], long, c)),
        }
        product
    }

    /// `a + b` or `a - b`.
    fn sum(&self, a: &Poly<B>, b: &Poly<B>, sign: Sign) -> Poly<B> {
        let mut sum = self.canonical(a.clone());
        self.add_assign(&mut sum, &self.as_canonical(b), sign);
        sum
    }

    /// A caller may pass any polynomial as an element.
    #[inline]
    pub(crate) fn as_canonical<'a>(&self, a: &'a Poly<B>) -> Cow<'a, Poly<B>> {
        if self.is_canonical(a) { Cow::Borrowed(a) } else { Cow::Owned(self.canonical(a.clone())) }
    }

    #[inline]
    fn is_canonical(&self, a: &Poly<B>) -> bool {
        a.len() <= self.degree() && a.ring == *self.base()
    }
}

impl<B: Field> Field for Extension<B> {}

impl<B: Field> Ring for Extension<B> {
    type Element = Poly<B>;
    type Storage = Vec<Poly<B>>;
    const GROWS: bool = B::GROWS;

    fn zero(&self) -> Poly<B> {
        Poly::zero(self.base().clone())
    }

    #[inline(never)]
    fn one(&self) -> Poly<B> {
        Poly::one(self.base().clone())
    }

    #[inline(never)]
    fn integer(&self, n: &Integer) -> Poly<B> {
        self.embed(self.base().integer(n))
    }

    fn characteristic(&self) -> Integer {
        self.base().characteristic()
    }

    fn is_zero(&self, a: &Poly<B>) -> bool {
        a.is_zero() || a.len() > self.degree() && self.canonical(a.clone()).is_zero()
    }

    #[inline(never)]
    fn add(&self, a: &Poly<B>, b: &Poly<B>) -> Poly<B> {
        self.sum(a, b, Sign::Plus)
    }

    #[inline(never)]
    fn sub(&self, a: &Poly<B>, b: &Poly<B>) -> Poly<B> {
        self.sum(a, b, Sign::Minus)
    }

    #[inline(never)]
    fn add_assign(&self, a: &mut Poly<B>, b: &Poly<B>, sign: Sign) {
        a.coefficients.add(self.base(), &b.coefficients, sign);
        a.coefficients.trim(self.base());
    }

    fn mul(&self, a: &Poly<B>, b: &Poly<B>) -> Poly<B> {
        (Self::arithmetic().mul)(self, a, b)
    }

    fn inverse(&self, a: &Poly<B>) -> Option<Poly<B>> {
        (Self::arithmetic().inverse)(self, a)
    }

    fn canonical(&self, a: Poly<B>) -> Poly<B> {
        if self.is_canonical(&a) {
            return a;
        }
        self.reduced(a.into_coefficients().into_iter().map(|c| self.base().canonical(c)).collect())
    }

    fn sort_key(&self, a: &Poly<B>) -> Vec<Rational> {
        let coordinates = self.coordinates(a);
        match self.base().words() {
            Some(words) => (words.view)(&coordinates).iter().rev().map(|&c| c.into()).collect(),
            None => coordinates.iter().rev().flat_map(|c| self.base().sort_key(c)).collect(),
        }
    }

    fn order(&self) -> Option<Integer> {
        self.base().order().map(|order| crate::Integers.power(&order, self.degree() as u64))
    }

    fn random(&self, rng: &mut Random) -> Poly<B> {
        self.reduced((0..self.degree()).map(|_| self.base().random(rng)).collect())
    }

    fn generators(&self) -> Vec<(String, Poly<B>)> {
        self.0.generators.iter().map(|generator| (generator.name.clone(), generator.value.clone())).collect()
    }

    fn generator_degrees(&self) -> Vec<usize> {
        self.0.generators.iter().map(|generator| generator.degree).collect()
    }

    fn described(description: &Description) -> Result<Self> {
        let with_roots = B::extensions().ok_or_else(other_ring)?.arithmetic.with_roots;
        with_roots(B::described(description)?, &description.roots)
    }

    fn basis_terms(&self, a: &Poly<B>) -> Option<Vec<(Vec<u64>, String)>> {
        Some((Self::arithmetic().basis_terms)(self, a))
    }

    #[inline]
    fn scales_in_place(&self) -> bool {
        self.base().words().is_some() && self.degree() <= SHORT_MODULUS
    }

    fn add_scaled_in_place(&self, a: &mut [Poly<B>], b: &[Poly<B>], factor: &Poly<B>) {
        let (base, degree) = (self.base(), self.degree());
        let multiples = Multiples::new(base, &factor.coefficients, &self.0.tail, degree);
        for (a, b) in a.iter_mut().zip(b) {
            a.coefficients.pad(base, degree);
            multiples.add_product(base, &mut a.coefficients, &b.coefficients);
            a.coefficients.trim(base);
        }
    }

    fn bits(&self, a: &Poly<B>) -> usize {
        let bits = a.coefficients.most_bits(self.base());
        if B::GROWS { bits } else { self.degree() * (bits + 64) }
    }

    fn convolve(&self, a: &[Poly<B>], b: &[Poly<B>], range: Range<usize>) -> Result<Vec<Poly<B>>> {
        (Self::arithmetic().convolve)(self, a, b, range)
    }
}

impl<B: Field> PartialEq for Extension<B> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.0.modulus == other.0.modulus && self.0.generators == other.0.generators
    }
}

impl<B: Field> Eq for Extension<B> {}

impl<B: Field> Hash for Extension<B> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.modulus.hash(state);
    }
}

impl<B: Field> fmt::Display for Extension<B> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0.generators.iter().map(|generator| generator.name.as_str()).collect::<Vec<_>>().join(", ")
        {
            names if names.is_empty() => {
                write!(f, "an extension of degree {} of {}", self.degree(), self.base())
            }
            names => write!(f, "{}({names})", self.base()),
        }
    }
}

impl<B: Field> fmt::Debug for Extension<B> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Extension").field(&self.0.modulus).field(&self.generators()).finish()
    }
}
