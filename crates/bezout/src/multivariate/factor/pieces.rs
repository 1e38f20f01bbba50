//! The factors on their way to being irreducible, and the reasons why they are.

use std::fmt;

use crate::ring::Elements;
use crate::{MultiPoly, Ring};

/// A factor that is not constant and, over Z, is primitive. A variable has its proof; nothing else has a monomial factor.
pub(crate) struct Piece<R: Ring> {
    pub f: MultiPoly<R>,
    pub multiplicity: usize,
    pub proof: Option<Proof>,
}

/// A polynomial is the product of these, up to a constant. They need not be coprime.
pub(crate) type Pieces<R> = Vec<Piece<R>>;

impl<R: Ring> Piece<R> {
    pub fn unproved(f: MultiPoly<R>) -> Self {
        Self { f, multiplicity: 1, proof: None }
    }

    pub fn proved(f: MultiPoly<R>, proof: Proof) -> Self {
        Self { f, multiplicity: 1, proof: Some(proof) }
    }
}

/// Why a polynomial is irreducible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    Linear,
    Univariate,
    Polygon,
    Image,
    Deflation,
    Straightening,
    Subfield,
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Linear => "it has the degree 1 in a variable, and its two coefficients in that are coprime",
            Self::Univariate => "it is an irreducible polynomial in one variable, or in one quotient of monomials",
            Self::Polygon => "a projection of its Newton polytope is not a sum of two smaller lattice polygons",
            Self::Image => "an image that keeps its top term allows no further split, in one variable or when lifted to two",
            Self::Deflation => "it is irreducible with its exponents divided by their strides, and stays so by Capelli's criterion",
            Self::Straightening => "it is irreducible after an invertible change of its variables for monomials in them",
            Self::Subfield => "it is irreducible over the base field, and its Newton polytope allows no conjugate factors in this extension",
        })
    }
}

/// `f` over its content. Over a field that is `f`.
pub(super) fn primitive<R: Ring>(mut f: MultiPoly<R>) -> MultiPoly<R> {
    let (ring, content) =
        (&f.ring, (R::algorithms().multivariate.common_content)(&f.ring, [&f.coefficients, &[]]));
    if !R::DIVIDES && !ring.is_one(&content) {
        f.coefficients.iter_mut().for_each(|c| *c = ring.quotient(c, &content).expect("the content divides"));
    }
    f
}

/// The characteristic, if it is positive and an exponent can be a multiple of it.
pub(super) fn small_characteristic(ring: &impl Ring) -> Option<u64> {
    u64::try_from(&ring.characteristic()).ok().filter(|&p| p > 0)
}
