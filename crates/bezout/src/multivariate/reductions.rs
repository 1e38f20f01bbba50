//! The ways to a simpler polynomial and back that gcds and factors share.

use super::image_field::SmallField;
use crate::{BigResidues, Extension, Field, Integer, MultiPoly, Poly, Residues, Ring};

impl<R: Ring> MultiPoly<R> {
    /// The sum of the terms with these ascending indices.
    pub(super) fn selection(&self, terms: &[usize]) -> Self {
        let mut sum = self.blank(self.layout);
        terms.iter().for_each(|&term| sum.push(self.monomial(term), self.coefficients[term].clone()));
        sum
    }

    /// A form with 1 for the last variable that occurs. No terms fall together, and their order stays.
    pub(crate) fn dehomogenized(&self, last: usize) -> Self {
        self.with_monomials(self.exponents().without(last))
    }

    /// The inverse of that, for a form that the variable does not divide.
    pub(super) fn homogenized(&self, last: usize) -> Self {
        self.with_monomials(self.exponents().homogenized(last, self.exponents().total_degree() as u64))
    }
}

impl<B: Field> MultiPoly<Extension<B>> {
    /// The same over the base, if it lies there.
    pub(super) fn in_base(&self) -> Option<MultiPoly<B>> {
        Some(self.with_coefficients(self.ring.base().clone(), self.ring.in_base(&self.coefficients)?))
    }
}

/// A field whose characteristic may fit a word. It may then have too few points, which only word-size residues can make up for.
pub(crate) trait InWords: Ring {
    type Small: SmallField;

    /// The same polynomial over word-size residues, if the characteristic is one.
    fn lowered(f: &MultiPoly<Self>) -> Option<MultiPoly<Self::Small>>;
    fn raised(&self, a: &<Self::Small as Ring>::Element) -> Self::Element;
}

impl InWords for BigResidues {
    type Small = Residues;

    fn lowered(f: &MultiPoly<Self>) -> Option<MultiPoly<Residues>> {
        let prime = Residues::prime(u64::try_from(f.ring.modulus()).ok()?);
        Some(f.map(prime, |c| prime.integer(c)))
    }

    fn raised(&self, &a: &u64) -> Integer {
        a.into()
    }
}

impl InWords for Extension<BigResidues> {
    type Small = Extension<Residues>;

    fn lowered(f: &MultiPoly<Self>) -> Option<MultiPoly<Self::Small>> {
        let prime = Residues::prime(u64::try_from(f.ring.base().modulus()).ok()?);
        let lowered = |a: &Poly<BigResidues>| a.map(prime, |c| prime.integer(c));
        Some(f.map(Extension::anonymous(lowered(&f.ring.0.modulus)), lowered))
    }

    fn raised(&self, a: &Poly<Residues>) -> Poly<BigResidues> {
        a.map(self.base().clone(), |&c| c.into())
    }
}
