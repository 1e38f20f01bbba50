//! Images of the gcd and the cofactors in the variable `t` of a grading, over a finite field.

use std::ops::Range;

use super::proof::Part;
use super::shape::Shape;
use crate::control::threads;
use crate::multivariate::interpolation::evaluation::{
    List, Lists, at_point, geometric_sums, multiply_by_monomials,
};
use crate::multivariate::interpolation::sparse::{BlackBox, Support};
use crate::multivariate::retries::random_for;
use crate::ring::{Elements, Slices, trim};
use crate::univariate::division;
use crate::univariate::half_gcd::HalfGcd;
use crate::{Result, Ring};

/// The cofactor of an input with this many times the levels of the other is not looked for: its images would take most of the time.
const FAR_MORE_LEVELS: usize = if cfg!(test) { 2 } else { 16 };

/// A list for each input.
pub(super) type ForInputs<F> = [List<F>; 2];

fn monomial_value<F: Ring>(field: &F, exponents: &[u64], point: &[F::Element]) -> F::Element {
    exponents
        .iter()
        .zip(point)
        .filter(|&(&e, _)| e > 0)
        .fold(field.one(), |value, (&e, base)| field.mul(&value, &field.power(base, e)))
}

/// The values of the terms of both inputs at a point that moves along a geometric sequence, by their levels.
#[derive(Clone)]
pub(crate) struct Values<F: Ring> {
    terms: ForInputs<F>,
    /// The same for the monomial of the tops, which is the top of each image of the gcd.
    top: F::Element,
}

impl<F: Ring> Values<F> {
    /// The values at the product of their point and this one.
    fn moved(mut self, field: &F, shape: &Shape, point: &[F::Element]) -> Result<Self> {
        for (i, values) in self.terms.iter_mut().enumerate() {
            multiply_by_monomials(
                field,
                values,
                shape.inputs[i],
                Some(&shape.sides[i].order),
                &shape.degrees,
                point,
            )?;
        }
        self.top = field.mul(&self.top, &monomial_value(field, &shape.top, point));
        Ok(self)
    }
}

/// The gcd, with its top scaled, and the cofactors, by their coefficients in `t`.
#[derive(Clone)]
pub(crate) struct GcdImages<'a, F: Ring> {
    field: &'a F,
    shape: &'a Shape<'a>,
    values: Values<F>,
    /// An image of the gcd with another degree is unlucky.
    pub degree: usize,
}

impl<'a, F: Ring> GcdImages<'a, F> {
    /// At `start`, with the degree that the gcd has there, unless an input loses an end term.
    pub fn first(
        field: &'a F,
        shape: &'a Shape,
        terms: ForInputs<F>,
        start: &[F::Element],
    ) -> Result<Option<Self>> {
        let values = Values { terms, top: field.one() }.moved(field, shape, start)?;
        let image = |i: usize| {
            shape.sides[i].groups.iter().map(|group| field.sum_of(&values.terms[i][group.clone()])).collect()
        };
        let gcd = gcd(field, &[image(0), image(1)])?;
        Ok(gcd.map(|gcd| Self { field, shape, values, degree: gcd.len() - 1 }))
    }

    /// The parts of one image of the inputs, unless it is bad or unlucky.
    fn parts(&self, pair: &ForInputs<F>, top: &F::Element, parts: &[Part]) -> Result<Option<Lists<F>>> {
        let field = self.field;
        let Some(mut gcd) = gcd(field, pair)?.filter(|gcd| gcd.len() == self.degree + 1) else {
            return Ok(None);
        };
        let inverse = field.invert(&gcd[self.degree], "the leading coefficient")?;
        field.scale_slice(&mut gcd, &inverse);
        let mut images = Vec::with_capacity(parts.len());
        for &part in parts {
            images.push(match part {
                Part::Cofactor(input) if pair[input].len() > FAR_MORE_LEVELS * pair[1 - input].len() => {
                    Vec::new()
                }
                Part::Cofactor(input) => division::quotient(field, &pair[input], &gcd)?,
                Part::Gcd => {
                    let mut scaled = gcd.clone();
                    field.scale_slice(&mut scaled, top);
                    scaled
                }
            });
        }
        Ok(Some(images))
    }
}

impl<F: Ring> BlackBox<F> for GcdImages<'_, F> {
    type Ratio = Values<F>;
    const FAMILIES: &'static [&'static str] = &["the gcd", "the first cofactor", "the second cofactor"];

    fn ratio(&self, point: &[F::Element]) -> Result<Values<F>> {
        let ones = |i: usize| vec![self.field.one(); self.shape.sides[i].order.len()];
        Values { terms: [ones(0), ones(1)], top: self.field.one() }.moved(self.field, self.shape, point)
    }

    fn moved(self, point: &[F::Element]) -> Result<Self> {
        Ok(Self { values: self.values.moved(self.field, self.shape, point)?, ..self })
    }

    fn stepped(mut self, ratio: &Values<F>) -> Self {
        for (values, factors) in self.values.terms.iter_mut().zip(&ratio.terms) {
            self.field.mul_slice(values, factors);
        }
        self.values.top = self.field.mul(&self.values.top, &ratio.top);
        self
    }

    fn values(
        &mut self,
        ratio: &Values<F>,
        families: Range<usize>,
        count: usize,
    ) -> Result<Option<Vec<Lists<F>>>> {
        let (field, shape, parts) = (self.field, self.shape, &Part::ALL[families]);
        let mut sums = |i: usize| {
            geometric_sums(field, &mut self.values.terms[i], &ratio.terms[i], &shape.sides[i].groups, count)
        };
        let sums = [sums(0)?, sums(1)?];
        let mut tops = field.powers(&ratio.top, count + 1);
        field.scale_slice(&mut tops, &self.values.top);
        self.values.top = tops.remove(count);
        let image =
            |&point: &usize| self.parts(&[0, 1].map(|i| at_point(&sums[i], point)), &tops[point], parts);
        let mut sequences: Vec<Lists<F>> = vec![Vec::new(); parts.len()];
        for image in threads::map(&Vec::from_iter(0..count), 400 * field.cost() * sums[0].len(), image)? {
            let Some(image) = image else { return Ok(None) };
            for (levels, values) in sequences.iter_mut().zip(image) {
                levels.resize_with(values.len(), || Vec::with_capacity(count));
                levels.iter_mut().zip(values).for_each(|(level, value)| level.push(value));
            }
        }
        Ok(Some(sequences))
    }

    fn cost(&self) -> usize {
        self.shape.terms()
    }
}

/// A part whose terms are known from one field.
pub(super) struct KnownTerms<'a> {
    pub shape: &'a Shape<'a>,
    /// That of an image of the gcd.
    pub degree: usize,
    pub support: &'a Support,
    pub seed: u64,
}

impl KnownTerms<'_> {
    /// Its coefficients over another field, given those of the inputs. The gcd's top gets the coefficient `top`.
    pub fn coefficients<F: Ring>(
        &self,
        field: &F,
        inputs: ForInputs<F>,
        top: F::Element,
    ) -> Result<Option<List<F>>> {
        let Self { shape, degree, support, seed } = *self;
        let values = Values { terms: [0, 1].map(|i| shape.sides[i].arrange(&inputs[i])), top };
        drop(inputs);
        let interpolation = shape.grading.interpolation(field, &shape.degrees);
        interpolation.refit(GcdImages { field, shape, values, degree }, support, &mut random_for(field, seed))
    }
}

/// That of two images, unless one has lost an end term.
fn gcd<F: Ring>(field: &F, pair: &ForInputs<F>) -> Result<Option<List<F>>> {
    let is_whole = pair.iter().all(|f| !field.is_zero(&f[0]) && !field.is_zero(&f[f.len() - 1]));
    is_whole.then(|| gcd_of_lists(field, pair.clone())).transpose()
}

/// Up to a constant, for lists that may have leading zeros.
pub(super) fn gcd_of_lists<F: Ring>(field: &F, mut pair: ForInputs<F>) -> Result<List<F>> {
    pair.iter_mut().for_each(|f| trim(field, f));
    if pair[0].len() < pair[1].len() {
        pair.reverse();
    }
    HalfGcd::new(field).gcd(pair)
}
