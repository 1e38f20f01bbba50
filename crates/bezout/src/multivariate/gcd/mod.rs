//! The gcd in any number of variables: the cheap exits, and the way to the modular algorithms.

pub(crate) mod algebraic;
mod brown;
mod choice;
mod dense;
pub(crate) mod finite;
mod images;
pub(crate) mod integers;
mod newton;
mod pipeline;
mod proof;
pub(crate) mod reductions;
mod shape;
pub(crate) mod small_box;
mod small_cofactor;
pub(crate) mod subrings;
pub(crate) mod univariate;

use self::reductions::GcdProblem;
use super::variables::aligned;
use crate::control::{checkpoint, quietly, threads};
use crate::ring::Elements;
use crate::sorting::sort_by_key;
use crate::univariate::gcd::domain::{Cofactors, GcdDomain, PairGcd, lcm};
use crate::{Algorithm, MultiPoly, Result, Ring};

/// A gcd and both cofactors.
pub(crate) type Triple<R> = [MultiPoly<R>; 3];

impl<R: Ring> MultiPoly<R> {
    /// The greatest common divisor: over a field monic, and over Z with a positive leading coefficient and
    /// the gcd of the contents. That of 0 and 0 is 0.
    ///
    /// For sparse input the time is about the number of its terms, times that of the smallest of the gcd and the
    /// cofactors, over the degree; and then that of two exact divisions, which prove the result.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let f: MultiPoly<Integers> = "2x^2 - 2y^2".parse()?;
    /// assert_eq!(f.gcd(&"4x*z + 4y*z".parse()?)?.to_string(), "2*x + 2*y");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        Ok(self.pair_gcd(other, Algorithm::Auto, Cofactors::Unwanted)?.0)
    }

    /// The gcd of one or more polynomials, by the given algorithm.
    ///
    /// With `Auto` it takes one [`MultiPoly::gcd`] for each input.
    ///
    /// ```
    /// # use bezout::*;
    /// let inputs = [MultiPoly::parse(Integers, "x^2 - y^2")?, MultiPoly::parse(Integers, "2x + 2y")?];
    /// assert_eq!(MultiPoly::gcd_of(&inputs, Algorithm::Dense)?.to_string(), "x + y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn gcd_of<'a>(inputs: impl IntoIterator<Item = &'a Self>, algorithm: Algorithm) -> Result<Self> {
        Ok((R::algorithms().multivariate.gcd_of_many)(
            &Vec::from_iter(inputs),
            algorithm,
            Cofactors::Unwanted,
        )?
        .0)
    }

    /// The gcd of one or more polynomials, and the quotient of each by it. Those of zeros are 0.
    ///
    /// The proof finds the quotients anyway, so they cost little more than the gcd.
    ///
    /// ```
    /// # use bezout::*;
    /// let inputs = [MultiPoly::parse(Integers, "x^2 - y^2")?, MultiPoly::parse(Integers, "2x + 2y")?];
    /// let (gcd, cofactors) = MultiPoly::gcd_with_cofactors(&inputs, Algorithm::Auto)?;
    /// assert_eq!(gcd * &cofactors[0], inputs[0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn gcd_with_cofactors<'a>(
        inputs: impl IntoIterator<Item = &'a Self>,
        algorithm: Algorithm,
    ) -> Result<(Self, Vec<Self>)> {
        (R::algorithms().multivariate.gcd_of_many)(&Vec::from_iter(inputs), algorithm, Cofactors::Wanted)
    }

    /// The least common multiple, normalised as the gcd is. It is 0 if an input is.
    ///
    /// It takes a gcd and a product.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (MultiPoly::parse(Integers, "2x*y")?, MultiPoly::parse(Integers, "3y^2")?);
    /// assert_eq!(f.lcm(&g)?.to_string(), "6*x*y^2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn lcm(&self, other: &Self) -> Result<Self> {
        lcm(self, other)
    }

    /// The gcd of the coefficients of the powers of a variable.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let f: MultiPoly<Integers> = "(y^2 - 1)x + y + 1".parse()?;
    /// assert_eq!(f.content_in("x")?, "y + 1".parse()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn content_in(&self, variable: &str) -> Result<Self> {
        let (coefficients, zero) = (self.coefficients_in(variable), self.blank(self.layout));
        Self::gcd_of(coefficients.iter().map(|(_, c)| c).chain([&zero]), Algorithm::Auto)
    }
}

pub(crate) fn gcd<R: Ring>(
    f: &MultiPoly<R>,
    g: &MultiPoly<R>,
    algorithm: Algorithm,
    cofactors: Cofactors,
) -> Result<PairGcd<MultiPoly<R>>> {
    let [f, g] = aligned(f, g)?;
    f.ring.require_domain()?;
    let problem = GcdProblem { f: &f, g: &g, algorithm, cofactors };
    threads::sustained(500 * f.len().min(g.len()), || problem.solve())
}

/// The gcd of the coefficients of the monomials in some variables, in all of some polynomials that share their variables.
pub(super) fn content<R: Ring>(
    inputs: &[&MultiPoly<R>],
    variables: &[usize],
    algorithm: Algorithm,
) -> Result<MultiPoly<R>> {
    let mut parts = Vec::from_iter(inputs.iter().flat_map(|f| f.coefficients_of_monomials(variables)));
    sort_by_key(&mut parts, MultiPoly::len);
    let mut gcd = inputs[0].blank(inputs[0].layout);
    for part in &parts {
        checkpoint()?;
        if gcd.is_one() {
            break;
        }
        gcd = quietly(|| gcd.pair_gcd(part, algorithm, Cofactors::Unwanted))?.0;
    }
    Ok(gcd)
}

impl<R: Ring> GcdDomain for MultiPoly<R> {
    fn pair_gcd(&self, other: &Self, algorithm: Algorithm, cofactors: Cofactors) -> Result<PairGcd<Self>> {
        (R::algorithms().multivariate.gcd)(self, other, algorithm, cofactors)
    }

    fn split_unit(&self) -> Result<[Self; 2]> {
        let Some(lead) = self.leading_coefficient() else { return Ok([self.clone(), self.clone()]) };
        let unit = self.ring.unit_of(lead);
        Ok([self.scale(&self.ring.invert(&unit, "the leading coefficient")?), self.with_constant(unit)])
    }

    fn times(&self, other: &Self) -> Result<Self> {
        self.checked_mul(other)
    }

    fn without_factor(&self, factor: &Self) -> Result<Self> {
        self.divided(factor)
    }

    fn weight(&self) -> usize {
        self.len()
    }
}
