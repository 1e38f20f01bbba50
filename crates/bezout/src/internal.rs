//! What the crate `bezout-dynamic` needs beyond the public interface. None of it is stable.

pub use bezout_kernels::NearestRounding;

pub use crate::control::{interruptible, reserve};
pub use crate::error::brief;
pub use crate::multivariate::variables::{Variables, by_name, checked, only_of, positive_in_any, union};
use crate::ring::Elements;
pub use crate::ring::Storage;
pub use crate::ring::description::{Base, image};
pub use crate::ring::names::{check_name, is_root_call};
pub use crate::ring::roots::rational_root;

use crate::number::cleared::Cleared;
use crate::ring::rational_list::RationalList;
use crate::store::{Stored, stored_ring};
pub use crate::text::dense::is_dense;
pub use crate::text::expression::{Function, Step};
pub use crate::text::scope::{Scope, variables_among};
pub use crate::text::series::{SeriesFunction, SeriesInput};
pub use crate::text::{Expression, Mode, Source, check_spellings, parse, parse_among, warnings};
pub use crate::univariate::arithmetic::balanced_fold;
use crate::{
    Error, Extension, Field, Fraction, Integer, Integers, MultiPoly, Poly, Rationals, Result, Ring, Series,
};

/// Polynomials to text.
pub mod print {
    pub use crate::text::print::{coefficients, dense, generator_names, terms, with_order};
}

pub fn invalid(message: impl Into<String>) -> Error {
    Error::invalid(message)
}

/// The crate's own methods of the same names.
pub trait Sparse<R: Ring>: Sized {
    fn empty(ring: R, variables: Variables) -> Self;
    fn shared_variables(&self) -> &Variables;
    /// Gives the variables other names, in the same order.
    fn rename(&mut self, variables: Variables);
    fn storage(&self) -> &R::Storage;
    fn exponents_of(&self, term: usize) -> Vec<u64>;

    /// The lowest exponent of each variable.
    fn valuations(&self) -> Vec<u64>;
    fn as_constant(&self) -> Option<R::Element>;
    fn with_constant(&self, value: R::Element) -> Self;
    fn with_coefficients<S: Ring>(&self, ring: S, coefficients: S::Storage) -> MultiPoly<S>;
    fn with_poly(&self, poly: Poly<R>, variable: usize) -> Self;
    /// For a polynomial in at most one variable whose degree is not far above its length.
    fn into_short_poly(self) -> Poly<R>;
    fn in_variables(self, variables: &Variables) -> Self;
    fn without_monomial_factor(self) -> Self;
    fn shift(&self, variable: &str, offset: &R::Element) -> Result<Self>;
    fn to_bytes(&self) -> Vec<u8>;
    fn from_bytes(bytes: &[u8]) -> Result<Self>;
}

impl<R: Ring> Sparse<R> for MultiPoly<R> {
    fn empty(ring: R, variables: Variables) -> Self {
        Self::empty(ring, variables, 0)
    }

    fn shared_variables(&self) -> &Variables {
        &self.variables
    }

    fn rename(&mut self, variables: Variables) {
        self.variables = variables;
    }

    fn storage(&self) -> &R::Storage {
        &self.coefficients
    }

    fn exponents_of(&self, term: usize) -> Vec<u64> {
        self.layout.unpack(self.monomial(term))
    }

    fn valuations(&self) -> Vec<u64> {
        self.exponents().lowest()
    }

    fn as_constant(&self) -> Option<R::Element> {
        self.as_constant()
    }

    fn with_constant(&self, value: R::Element) -> Self {
        self.with_constant(value)
    }

    fn with_coefficients<S: Ring>(&self, ring: S, coefficients: S::Storage) -> MultiPoly<S> {
        self.with_coefficients(ring, coefficients)
    }

    fn with_poly(&self, poly: Poly<R>, variable: usize) -> Self {
        self.with_poly(poly, variable)
    }

    fn into_short_poly(self) -> Poly<R> {
        self.listed(0)
    }

    fn in_variables(self, variables: &Variables) -> Self {
        self.in_variables(variables)
    }

    fn without_monomial_factor(self) -> Self {
        self.without_monomial_factor()
    }

    fn shift(&self, variable: &str, offset: &R::Element) -> Result<Self> {
        self.shift(variable, offset)
    }

    fn to_bytes(&self) -> Vec<u8> {
        Stored::to_bytes(self)
    }

    fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Stored::from_bytes(bytes)
    }
}

/// The crate's own methods of the same names.
pub trait Dense<R: Ring> {
    fn stored(ring: R, coefficients: R::Storage) -> Self;
    fn storage(&self) -> &R::Storage;
    fn with_constant(&self, value: R::Element) -> Self;
    fn valuation(&self) -> usize;
}

impl<R: Ring> Dense<R> for Poly<R> {
    #[inline]
    fn stored(ring: R, coefficients: R::Storage) -> Self {
        Self::stored(ring, coefficients)
    }

    #[inline]
    fn storage(&self) -> &R::Storage {
        &self.coefficients
    }

    #[inline]
    fn with_constant(&self, value: R::Element) -> Self {
        self.with_constant(value)
    }

    fn valuation(&self) -> usize {
        self.valuation()
    }
}

/// Integers as fractions.
#[inline]
pub fn as_fractions(integers: &[Integer]) -> RationalList {
    Cleared { numerators: integers.to_vec(), denominator: Integer::ONE }.into()
}

/// The inverse of that.
#[inline]
pub fn as_integers(fractions: &RationalList) -> Option<Vec<Integer>> {
    match fractions.as_cleared() {
        Some(list) => list.denominator.is_one().then(|| list.numerators.clone()),
        None => fractions.iter().map(|c| c.is_integer().then(|| c.numerator().clone())).collect(),
    }
}

/// The base of the ring of a stored `MultiPoly`, and whether that is an extension of it.
pub fn stored_base(bytes: &[u8]) -> Result<(Base, bool)> {
    stored_ring::<MultiPoly<Integers>>(bytes).map(|ring| (ring.base, !ring.roots.is_empty()))
}

/// `1 / a`, or the error that `what`, which is `a`, has no inverse.
pub fn invert<R: Ring>(ring: &R, a: &R::Element, what: &str) -> Result<R::Element> {
    ring.invert(a, what)
}

/// A `k`-th root of an element other than 0, chosen as [`Series::root`] does.
pub fn root<R: Ring>(ring: &R, a: &R::Element, k: u64) -> Result<Option<R::Element>> {
    (R::algorithms().series.root_of_element)(ring, a, k)
}

pub fn to_integers(f: &MultiPoly<Rationals>) -> Result<MultiPoly<Integers>> {
    f.to_integers()
}

/// The fraction of two coprime polynomials.
pub fn coprime_fraction<R: Ring>(numerator: MultiPoly<R>, denominator: &MultiPoly<R>) -> Result<Fraction<R>> {
    Fraction::normalized(numerator, denominator)
}

/// [`Extension::new`], perhaps with another name for the root.
pub fn with_root<B: Field>(minimal: &MultiPoly<B>, name: Option<String>) -> Result<Extension<B>> {
    Extension::with_root(minimal, name)
}

/// [`Extension::adjoin`], in the same way.
pub fn with_further_root<B: Field>(
    minimal: &MultiPoly<Extension<B>>,
    name: Option<String>,
) -> Result<Extension<B>> {
    minimal.ring.with_further_root(minimal, name)
}

/// The exponents of the generators in the product that a coordinate belongs to.
pub fn basis_exponents<B: Field>(field: &Extension<B>, index: usize) -> Vec<u64> {
    field.basis_exponents(index)
}

/// A function of one series, or the composition of two, over a ring that is known to be a field only at run time.
pub fn apply<R: Ring>(function: &SeriesFunction, operands: &[Series<R>]) -> Result<Series<R>> {
    let f = &operands[0];
    match function {
        SeriesFunction::Identity => Ok(f.clone()),
        SeriesFunction::Inverse => f.inverse(),
        SeriesFunction::Log => f.logarithm(),
        SeriesFunction::Exp => f.exponential(),
        SeriesFunction::Revert => f.revert(),
        SeriesFunction::Compose => f.compose(&operands[1]),
        SeriesFunction::Power(exponent) if exponent.is_integer() => f.pow(exponent.numerator()),
        SeriesFunction::Power(exponent) => {
            let root = f.radical(exponent.denominator().try_into()?)?;
            if exponent.numerator().is_one() { Ok(root) } else { root.pow(exponent.numerator()) }
        }
    }
}

/// The series with this start that makes a polynomial in it zero, given the coefficient of each of its powers, the lowest first.
pub fn solve<R: Ring>(
    equation: &[(u64, MultiPoly<R>)],
    start: &R::Element,
    terms: usize,
) -> Result<Series<R>> {
    (R::algorithms().text.solve)(equation, start, terms)
}

pub fn power<R: Ring>(ring: &R, a: &R::Element, exponent: u64) -> R::Element {
    ring.power(a, exponent)
}

/// The value of an integer whose magnitude is below `2^63`.
#[inline]
pub fn word(n: &Integer) -> Option<i64> {
    n.to_word()
}
