//! How large the conjugates of algebraic numbers are, and what makes those numbers integral.
//!
//! A size is a logarithm to the base 2. Every bound holds in each complex embedding, though no embedding is computed.
//!
//! Let `m` be the minimal polynomial of the primitive element `a` with integer coefficients, and `q[i]` the coefficient of
//! `z^i` in `m(z) / (z - a)`: *Horner's numbers*. They are algebraic integers, and coordinate `i` of `m'(a) x` is the
//! trace of `q[i] x`. So that coordinate is an integer if `x` is integral, and is bounded if the conjugates of `x` are.

use super::number_field::{Kx, Number, NumberField};
use crate::control::checkpoint;
use crate::number::{common_denominator, most_bits};
use crate::ring::Slices;
use crate::univariate::factor::bounds::{ROUNDING, root_bound, size_of_sum};
use crate::{Integer, Integers, Poly, Rational, Rationals, Result};

/// Squaring the roots stops at coefficients of this many bits.
const MOST_GRAEFFE_BITS: usize = 1000;

pub(crate) struct Heights {
    pub field: NumberField,
    /// `m`.
    pub minimal: Vec<Integer>,
    /// For each product of powers of the generators, in the order of the coordinates: an integer that makes it integral.
    pub scales: Vec<Integer>,
    /// The size of each such product.
    pub sizes: Vec<f64>,
    /// The size of each of Horner's numbers.
    pub horner_sizes: Vec<f64>,
}

/// A polynomial whose coefficients are algebraic integers.
pub(crate) struct Integral {
    pub poly: Kx,
    /// What the given polynomial was multiplied by.
    pub scale: Integer,
    /// The size of each coefficient.
    pub sizes: Vec<f64>,
}

impl Heights {
    pub fn new(field: &NumberField) -> Result<Self> {
        let minimal = field.0.modulus.primitive_part()?.coefficients;
        let (scales, sizes) = (vec![Integer::ONE], vec![0.0]);
        let mut heights = Self { field: field.clone(), minimal, scales, sizes, horner_sizes: Vec::new() };
        for generator in &field.0.generators {
            let (below, lower) = (heights.sizes.len(), || generator.power.chunks(heights.sizes.len()));
            let scale = lower().fold(Integer::ONE, |scale, c| heights.denominator(c, scale));
            let size = if below == 1 {
                let monic: Vec<Rational> =
                    generator.power.iter().map(|c| -c).chain([Rational::ONE]).collect();
                tight_root_bound(common_denominator(&monic)?.0)?
            } else {
                root_bound(&lower().map(|c| heights.size(c)).chain([0.0]).collect::<Vec<_>>())
            };
            for i in 0..(generator.degree - 1) * below {
                heights.scales.push(&heights.scales[i] * &scale);
                heights.sizes.push(heights.sizes[i] + size);
            }
        }
        let primitive = field.coordinates(&field.reduced(vec![Rational::ZERO, Rational::ONE]));
        heights.horner_sizes = horner_sizes(&heights.minimal, heights.size(&primitive));
        Ok(heights)
    }

    /// A multiple of `start` that makes the number with these coordinates integral.
    fn denominator(&self, coordinates: &[Rational], start: Integer) -> Integer {
        coordinates.iter().zip(&self.scales).fold(start, |lcm, (c, scale)| match scale.is_one() {
            true if c.is_integer() || *c.denominator() == lcm => lcm,
            _ => lcm.lcm((c / Rational::from(scale.clone())).denominator()),
        })
    }

    /// The size of the number with these coordinates.
    pub fn size(&self, coordinates: &[Rational]) -> f64 {
        let terms = coordinates.iter().zip(&self.sizes).filter(|(c, _)| !c.is_zero());
        let sizes = terms.map(|(c, size)| c.numerator().log2() - c.denominator().log2() + size);
        size_of_sum(&sizes.collect::<Vec<_>>()) + ROUNDING
    }

    pub fn integral(&self, f: &Kx) -> Result<Integral> {
        let (mut scale, mut sizes) = (Integer::ONE, Vec::new());
        for number in &f.coefficients {
            checkpoint()?;
            let coordinates = self.field.coordinates(number);
            scale = self.denominator(&coordinates, scale);
            sizes.push(self.size(&coordinates));
        }
        sizes.iter_mut().for_each(|size| *size += scale.log2());
        let poly = f.scale(&self.field.embed(scale.clone().into()));
        Ok(Integral { poly, scale, sizes })
    }

    /// `m'(a)`.
    pub fn slope(&self) -> Number {
        Poly::from_integers(Rationals, self.minimal.iter().cloned()).derivative()
    }

    /// The size of a coordinate of `m'(a) x`, less that of `x`.
    pub fn growth(&self) -> f64 {
        (self.field.degree() as f64).log2() + self.horner_sizes.iter().copied().fold(0.0, f64::max)
    }
}

/// The bound is raised to powers up to the degree, so it is worth sharpening: each squaring of the roots (Graeffe)
/// halves its error.
fn tight_root_bound(mut f: Vec<Integer>) -> Result<f64> {
    let (mut exponent, is_binomial) = (1, f[1..f.len() - 1].iter().all(Integer::is_zero));
    while !is_binomial && exponent < 2 * f.len() && most_bits(&f) < MOST_GRAEFFE_BITS {
        let half = |first: usize| f.iter().skip(first).step_by(2).cloned().collect::<Vec<_>>();
        let [even, odd] = [half(0), half(1)].map(|half| Integers.product(&half, &half));
        f = Integers.padded(&even?, 0..f.len());
        Integers.sub_slice(&mut f[1..], &odd?);
        exponent *= 2;
    }
    Ok(root_bound(&f.iter().map(Integer::log2).collect::<Vec<_>>()) / exponent as f64 + ROUNDING)
}

/// `q[i]` is the sum of `m[k] a^(k - i - 1)` over the `k` above `i`, which serves for `|a| <= 1` and below `2^radius`,
/// and minus that over the others, which serves for `|a| >= 1`.
fn horner_sizes(minimal: &[Integer], radius: f64) -> Vec<f64> {
    let sizes: Vec<f64> = minimal.iter().map(Integer::log2).collect();
    let whole = size_of_sum(&sizes);
    let mut by_radius = f64::NEG_INFINITY;
    let bound = |&size: &f64| {
        by_radius = size_of_sum(&[by_radius + radius, size]);
        by_radius.min(whole) + ROUNDING
    };
    let mut bounds: Vec<f64> = sizes[1..].iter().rev().map(bound).collect();
    bounds.reverse();
    bounds
}

#[test]
fn scaled_numbers_times_the_slope_have_integer_coordinates_within_the_bound() {
    use super::factor::tests::{fields, random};
    use crate::Ring;
    let mut rng = fastrand::Rng::with_seed(1);
    for field in fields() {
        let heights = Heights::new(&field).unwrap();
        for bits in [1, 1, 2, 9, 50] {
            let Integral { poly, sizes, .. } = heights.integral(&random(&field, &mut rng, 0, bits)).unwrap();
            // A high power shows a size that is too low, or a number that is not integral.
            let multiple =
                field.mul(&crate::ring::Elements::power(&field, poly.lead(), 20), &heights.slope());
            let bound = 20.0 * sizes[0] + heights.growth();
            assert!(
                multiple.coefficients.iter().all(|c| c.is_integer() && c.numerator().log2() <= bound),
                "{poly}"
            );
        }
    }
}
