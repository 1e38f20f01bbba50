//! The gcd in any number of variables: the cheap exits, and the choice of an algorithm.

use crate::control::explain;
use crate::dense::gcd::{Divisible, Split, gcd_of_many, lcm, word_gcd};
use crate::ring::Elements;
use crate::sparse::variables::{aligned, only};
use crate::{Algorithm, MultiPoly, Result, Ring};

impl<R: Ring> MultiPoly<R> {
    /// The greatest common divisor: over a field monic, and over Z with a positive leading coefficient and
    /// the gcd of the contents. That of 0 and 0 is 0.
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        Ok(self.split(other, Algorithm::Auto, false)?.0)
    }

    /// The gcd of one or more polynomials, by the given algorithm.
    pub fn gcd_of<'a>(inputs: impl IntoIterator<Item = &'a Self>, algorithm: Algorithm) -> Result<Self> {
        Ok(gcd_of_many(inputs.into_iter().collect(), algorithm, false)?.0)
    }

    /// The gcd of one or more polynomials, and the quotient of each by it. Those of zeros are 0.
    pub fn gcd_with_cofactors<'a>(
        inputs: impl IntoIterator<Item = &'a Self>,
        algorithm: Algorithm,
    ) -> Result<(Self, Vec<Self>)> {
        gcd_of_many(inputs.into_iter().collect(), algorithm, true)
    }

    /// The least common multiple, normalised as the gcd is. It is 0 if an input is.
    pub fn lcm(&self, other: &Self) -> Result<Self> {
        lcm(self, other)
    }

    /// For polynomials other than 0 in the same variables.
    fn split_deflated(&self, other: &Self, algorithm: Algorithm, cofactors: bool) -> Result<Split<Self>> {
        let variable = only(&[self, other])?.unwrap_or(0);
        let [f, g] = [self, other].map(|f| f.clone().into_poly_in(variable));
        let (gcd, quotients) = f?.split(&g?, algorithm, cofactors)?;
        let sparse = |f| self.with_poly(f, variable);
        Ok((sparse(gcd), quotients.filter(|_| cofactors).map(|pair| pair.map(sparse))))
    }
}

impl<R: Ring> Divisible for MultiPoly<R> {
    fn split(&self, other: &Self, algorithm: Algorithm, cofactors: bool) -> Result<Split<Self>> {
        let [f, g] = aligned(self, other)?;
        f.ring.require_domain()?;
        if f.is_zero() || g.is_zero() {
            let [gcd, unit] = if f.is_zero() { &g } else { &f }.split_unit()?;
            return Ok((gcd, Some([f, g].map(|f| if f.is_zero() { f.into_owned() } else { unit.clone() }))));
        }
        let ((left, left_strides), (right, right_strides)) = (f.lattice(), g.lattice());
        let strides: Vec<u64> =
            left_strides.iter().zip(right_strides).map(|(&a, b)| word_gcd(a, b).max(1)).collect();
        let plain =
            strides.iter().all(|&stride| stride == 1) && left.iter().chain(&right).all(|&shift| shift == 0);
        if plain {
            return f.split_deflated(&g, algorithm, cofactors);
        }
        explain!(
            "monomial factors are set aside, and the exponents of the variables are divided by {strides:?}"
        );
        let common: Vec<u64> = left.iter().zip(&right).map(|(a, b)| *a.min(b)).collect();
        let (gcd, quotients) = f.deflated(&left, &strides).split_deflated(
            &g.deflated(&right, &strides),
            algorithm,
            cofactors,
        )?;
        let own = |shifts: &[u64]| {
            shifts.iter().zip(&common).map(|(shift, common)| shift - common).collect::<Vec<_>>()
        };
        let quotients =
            quotients.map(|[a, b]| [a.inflated(&own(&left), &strides), b.inflated(&own(&right), &strides)]);
        Ok((gcd.inflated(&common, &strides), quotients))
    }

    fn split_unit(&self) -> Result<[Self; 2]> {
        let Some(lead) = self.leading_coefficient() else { return Ok([self.clone(), self.clone()]) };
        let unit = self.ring.unit_of(lead);
        Ok([self.scale(&self.ring.invert(&unit, "the leading coefficient")?), self.with_constant(unit)])
    }

    fn times(&self, other: &Self) -> Result<Self> {
        self.checked_mul(other)
    }

    fn over_factor(&self, factor: &Self) -> Result<Self> {
        self.divided(factor)
    }

    fn weight(&self) -> usize {
        self.len()
    }
}
