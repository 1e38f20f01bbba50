//! The proof of a gcd. A common factor with just one level would divide both tops, so it is a monomial. Hence a common
//! divisor with as wide a span of levels as an image of the gcd is the gcd.

use super::pipeline::Attempt;
use super::reductions::GcdProblem;
use super::shape::Shape;
use crate::control::{explain, quietly, threads};
use crate::multivariate::arithmetic::division::ScaledQuotient;
use crate::multivariate::grading::{extremes, levels};
use crate::multivariate::interpolation::sparse::Support;
use crate::multivariate::monomials::Monomials;
use crate::ring::Slices;
use crate::univariate::gcd::domain::Cofactors;
use crate::{MultiPoly, Result, Ring};

/// Two inputs without monomial factors, in the same variables and layout.
pub(crate) struct Graded<'a, R: Ring> {
    pub inputs: [&'a MultiPoly<R>; 2],
    pub shape: Shape<'a>,
    /// Whether the cofactors are wanted. If not, they may lack a constant factor.
    cofactors: Cofactors,
}

/// What is interpolated. Any one gives the others by division.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Gcd,
    /// That of the input with this index.
    Cofactor(usize),
}

impl Part {
    /// In the order of the families that are interpolated.
    pub const ALL: [Self; 3] = [Self::Gcd, Self::Cofactor(0), Self::Cofactor(1)];

    pub fn of(support: &Support) -> Self {
        Self::ALL[support.family]
    }

    /// Whether it may have these monomials, where an image of the gcd has this degree.
    fn fits(self, shape: &Shape, candidate: Monomials, degree: usize) -> Result<bool> {
        if candidate.len() == 0
            || candidate.highest().iter().zip(&shape.degrees).any(|(own, most)| own > most)
        {
            return Ok(false);
        }
        let (low, high) = extremes(&levels(candidate, &shape.grading.weights)?);
        let span = match self {
            Self::Gcd => degree,
            Self::Cofactor(input) => shape.sides[input].groups.len() - 1 - degree,
        };
        Ok((high - low) as usize == span)
    }
}

impl<'a, R: Ring> Graded<'a, R> {
    pub fn new(&GcdProblem { f, g, cofactors, .. }: &GcdProblem<'a, R>) -> Result<Self> {
        let are_coprime = |[left, right]: &[Vec<usize>; 2]| {
            Ok(quietly(|| f.selection(left).gcd(&g.selection(right)))?.len() == 1)
        };
        let allow_image = |len: f64| f.ring.reserve_lists(4.0 * len, "an image in one variable");
        let shape = Shape::new([f.exponents(), g.exponents()], &are_coprime, &allow_image)?;
        Ok(Self { inputs: [f, g], shape, cofactors })
    }

    /// The gcd and the cofactors, if `candidate` is that part of them, up to a constant that divides it. `degree`
    /// is that of an image.
    pub fn prove(&self, part: Part, candidate: MultiPoly<R>, degree: usize) -> Attempt<R> {
        if !part.fits(&self.shape, candidate.exponents(), degree)? {
            return Ok(None);
        }
        let scaled = |(f, scale): ScaledQuotient<R>| {
            scale.iter().filter(|_| self.cofactors.are_wanted()).fold(f, MultiPoly::scaled)
        };
        let quotient =
            |i: usize, divisor: &MultiPoly<R>| quietly(|| self.inputs[i].quotient_and_scale(divisor, None));
        let triple = match part {
            Part::Gcd => {
                let [a, b] =
                    threads::both(50 * self.shape.terms(), |i| Ok(quotient(i, &candidate)?.map(scaled)))?;
                a.zip(b).map(|(a, b)| [candidate, a, b])
            }
            Part::Cofactor(input) => match quotient(input, &candidate)? {
                Some((gcd, scale)) => quotient(1 - input, &gcd)?.map(|other| {
                    let (own, other) = (scaled((candidate, scale)), scaled(other));
                    if input == 0 { [gcd, own, other] } else { [gcd, other, own] }
                }),
                None => None,
            },
        };
        match triple {
            Some(_) => explain!(
                "proof: the result divides both inputs, and an image shows that no greater divisor exists"
            ),
            None => explain!("the candidate does not divide both inputs, so it is dropped"),
        }
        Ok(triple)
    }

    /// The part with this support and these coefficients, without a monomial factor. It is 0 if the terms cannot be
    /// those of a factor.
    pub fn polynomial(&self, support: &Support, coefficients: Vec<R::Element>) -> MultiPoly<R> {
        let found = self.shape.grading.polynomial(self.inputs[0], &self.shape.degrees, support, coefficients);
        found.map_or_else(|| self.inputs[0].blank(support.layout), MultiPoly::without_monomial_factor)
    }

    /// The answer, if an image of this degree shows it without interpolation.
    pub fn shortcut(&self, degree: usize) -> Attempt<R> {
        let [f, g] = self.inputs;
        if degree == 0 {
            explain!("proof: the images of the inputs are coprime, so the inputs are");
            return Ok(Some([f.one_alike(), f.clone(), g.clone()]));
        }
        let divisor = self.shape.sides.iter().position(|side| side.groups.len() == degree + 1);
        Ok(divisor.map(|i| self.prove(Part::Cofactor(i), f.one_alike(), degree)).transpose()?.flatten())
    }
}
