//! Factoring by images over a finite field, with points from a larger one where it has too few.

use super::attempts::{self, Outcome};
use super::axes::{Centered, ImageFactors};
use super::grading::Grading;
use super::hensel::List;
use super::pieces::Pieces;
use super::stages::Factor;
use crate::control::{explain, quietly};
use crate::error::brief;
use crate::field::enlarge::{Enlargement, WordField, degree_for};
use crate::multivariate::interpolation::Interpolation;
use crate::ring::Random;
use crate::univariate::derivative;
use crate::univariate::factor::finite;
use crate::univariate::half_gcd::HalfGcd;
use crate::{MultiPoly, Poly, Result, Ring};

/// A field needs this many elements for each coefficient of an image, and for each term that a factor is guessed to have.
const ELEMENTS_FOR_A_LEVEL: f64 = 1.5;
const ELEMENTS_FOR_A_TERM: f64 = 1.0;
/// In a smaller field, most images have a repeated factor by chance.
const FEWEST_ELEMENTS: f64 = 32.0;
/// The bits that a failure adds to that need.
const BITS_FOR_A_FAILURE: f64 = 0.5;
/// An extension costs little more with this many more bits, and then an attempt seldom fails.
const SPARE_BITS: f64 = 3.0;
/// The largest field that has tables.
const MOST_TABLE_BITS: f64 = 22.0;
/// An extension is so slow beside tables that each term of the input pays for this many entries.
const TABLE_FOR_A_TERM: f64 = 1000.0;

/// What an image over a finite field gives.
enum Found<F: Ring> {
    Unlucky,
    Repeated,
    /// All factors but one.
    Factors(Vec<Factor<F>>),
}

/// Over a field whose characteristic passes a word, and which therefore has points enough.
pub(crate) fn over_large_field<R: Ring>(f: &MultiPoly<R>) -> Result<Pieces<R>> {
    attempts::split(f, &mut |grading, _, rng| in_own_field(f, grading, rng))
}

pub(crate) fn over_word_field<R: WordField>(f: &MultiPoly<R>) -> Result<Pieces<R>> {
    let (own_bits, mut last_degree) = (f.ring.order().unwrap_or_default().log2(), 0);
    attempts::split(f, &mut |grading, failures, rng| {
        let bits = needed_bits(grading, failures);
        let is_worth_tables = f.ring.defining_polynomial().len() > 2
            && own_bits <= MOST_TABLE_BITS.min((TABLE_FOR_A_TERM * f.len() as f64).log2());
        if own_bits >= bits && is_worth_tables {
            return in_larger_field(
                f,
                grading,
                &Enlargement::by_tables(&f.ring, 1, rng)?,
                finite::factors,
                rng,
            );
        } else if own_bits >= bits {
            return in_own_field(f, grading, rng);
        }
        // A factor may split over the extension. It does not over one of a degree that is prime to its own.
        let degree = degree_for(own_bits, bits + SPARE_BITS)
            .min((MOST_TABLE_BITS / own_bits) as usize)
            .max(degree_for(own_bits, bits))
            .max(last_degree + 1);
        let outcome = if degree as f64 * own_bits <= MOST_TABLE_BITS {
            in_larger_field(f, grading, &Enlargement::by_tables(&f.ring, degree, rng)?, finite::factors, rng)?
        } else {
            in_larger_field(
                f,
                grading,
                &Enlargement::by_polynomials(&f.ring, degree, rng)?,
                irreducible_factors,
                rng,
            )?
        };
        if let Outcome::OutsideField = outcome {
            last_degree = degree;
        }
        Ok(outcome)
    })
}

fn needed_bits(grading: &Grading, failures: usize) -> f64 {
    // In two variables no monomials are guessed.
    let terms = (grading.monomials.len() as f64).sqrt() * (grading.variables.len() - 1).min(2) as f64;
    (ELEMENTS_FOR_A_LEVEL * grading.len() as f64 + ELEMENTS_FOR_A_TERM * terms).max(FEWEST_ELEMENTS).log2()
        + BITS_FOR_A_FAILURE * failures as f64
}

type Factorizer<F> = fn(Poly<F>) -> Result<Vec<Poly<F>>>;

fn irreducible_factors<F: Ring>(image: Poly<F>) -> Result<Vec<Poly<F>>> {
    Ok(image.factor()?.factors.into_iter().map(|(factor, _)| factor).collect())
}

fn in_own_field<R: Ring>(f: &MultiPoly<R>, grading: &Grading, rng: &mut Random) -> Result<Outcome<R>> {
    let found = factors(&f.ring, grading, f.coefficients.to_vec(), irreducible_factors, rng)?;
    restricted(f, grading, found, &|c: &R::Element| Some(c.clone()))
}

fn in_larger_field<R: WordField, F: Ring>(
    f: &MultiPoly<R>,
    grading: &Grading,
    larger: &Enlargement<R, F>,
    factorizer: Factorizer<F>,
    rng: &mut Random,
) -> Result<Outcome<R>> {
    let found = factors(
        &larger.field,
        grading,
        f.coefficients.iter().map(|c| larger.embed(c)).collect(),
        factorizer,
        rng,
    )?;
    restricted(f, grading, found, &|c| larger.restrict(c))
}

/// The outcome over the field of `f`.
fn restricted<R: Ring, F: Ring>(
    f: &MultiPoly<R>,
    grading: &Grading,
    found: Found<F>,
    restrict: &dyn Fn(&F::Element) -> Option<R::Element>,
) -> Result<Outcome<R>> {
    let factors = match found {
        Found::Unlucky => return Ok(Outcome::Unlucky),
        Found::Repeated => return Ok(Outcome::Repeated),
        Found::Factors(factors) => factors,
    };
    let candidate = |factor: &Factor<F>| {
        grading.polynomial(
            f,
            &factor.support,
            factor.coefficients.iter().map(restrict).collect::<Option<_>>()?,
        )
    };
    let candidates: Vec<MultiPoly<R>> = factors.iter().filter_map(candidate).collect();
    if candidates.is_empty() && !factors.is_empty() {
        return Ok(Outcome::OutsideField);
    }
    attempts::prove(f, candidates, factors.len() + 1)
}

fn factors<F: Ring>(
    field: &F,
    grading: &Grading,
    coefficients: List<F>,
    factorizer: Factorizer<F>,
    rng: &mut Random,
) -> Result<Found<F>> {
    let point = Interpolation { field, degrees: &grading.degrees, fixed: grading.pivot }.random_point(rng);
    let Some(centered) = Centered::new(field, grading, coefficients, point)? else {
        return Ok(Found::Unlucky);
    };
    let image = Poly::trimmed(field.clone(), centered.rows(None));
    let slope = image.with(derivative(field, &image.coefficients));
    if image.valuation() > 0 {
        return Ok(Found::Unlucky);
    } else if HalfGcd::new(field).gcd([image.coefficients.to_vec(), slope.into_coefficients()])?.len() > 1 {
        return Ok(Found::Repeated);
    }
    let mut images: Vec<List<F>> =
        quietly(|| factorizer(image))?.into_iter().map(Poly::into_coefficients).collect();
    explain!("over {}: an image of degree {} has {} factors", brief(field), grading.len() - 1, images.len());
    if images.len() == 1 {
        return Ok(Found::Factors(Vec::new()));
    }
    Ok(centered.lift(&mut images, ImageFactors::Local, rng)?.map_or(Found::Unlucky, Found::Factors))
}
