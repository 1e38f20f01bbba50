//! Factoring by images over a finite field, with points from a larger one where it has too few.

use super::attempts::{self, Outcome};
use super::axes::{Centered, ImageFactors};
use super::outline::Outline;
use super::pieces::Pieces;
use crate::control::{explain, quietly};
use crate::error::brief;
use crate::multivariate::image_field::{
    ByImages, Coordinates, Demand, Factorizer, ImageField, Inclusion, MOST_TABLE_BITS, SmallField,
    paid_table_bits,
};
use crate::multivariate::interpolation::evaluation::{List, Lists};
use crate::multivariate::interpolation::sparse::Interpolant;
use crate::ring::Random;
use crate::univariate::derivative;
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

/// What an image over a finite field gives.
enum Found<F: Ring> {
    Unlucky,
    Repeated,
    /// All factors but one.
    Factors(Vec<Interpolant<F>>),
}

/// Over a field whose characteristic passes a word, and which therefore has points enough.
pub(crate) fn over_large_field<R: Ring>(f: &MultiPoly<R>) -> Result<Pieces<R>> {
    attempts::split(f, &mut |outline, _, rng| Outlined { f, outline }.in_own_field(&f.ring, rng))
}

pub(crate) fn over_word_field<R: SmallField>(f: &MultiPoly<R>) -> Result<Pieces<R>> {
    let (own_bits, mut last_degree) = (f.ring.order().unwrap_or_default().log2(), 0);
    let is_worth_tables = f.ring.defining_polynomial().len() > 2 && own_bits <= paid_table_bits(f.len());
    attempts::split(f, &mut |outline, failures, rng| {
        let bits = needed_bits(outline, failures);
        let demand = Demand {
            least_table: bits,
            wanted_table: bits + SPARE_BITS,
            longest_table: MOST_TABLE_BITS,
            without_table: bits,
            // A factor may split over the extension. It does not over one of a degree that is prime to its own.
            least_degree: last_degree + 1,
        };
        let field = match own_bits >= bits {
            true if is_worth_tables => ImageField::Tables(1),
            true => ImageField::Own,
            false => demand.extension(own_bits),
        };
        let outcome = field.run(&f.ring, &Outlined { f, outline }, rng)?;
        if let (Outcome::OutsideField, ImageField::Tables(k) | ImageField::Polynomials(k)) = (&outcome, field)
        {
            last_degree = k;
        }
        Ok(outcome)
    })
}

fn needed_bits(outline: &Outline, failures: usize) -> f64 {
    // In two variables no monomials are guessed.
    let terms = (outline.monomials.len() as f64).sqrt().max(outline.tops.len() as f64)
        * (outline.variables.len() - 1).min(2) as f64;
    (ELEMENTS_FOR_A_LEVEL * outline.len() as f64 + ELEMENTS_FOR_A_TERM * terms).max(FEWEST_ELEMENTS).log2()
        + BITS_FOR_A_FAILURE * failures as f64
}

struct Outlined<'a, R: Ring> {
    f: &'a MultiPoly<R>,
    outline: &'a Outline<'a>,
}

impl<R: Ring> ByImages<R> for Outlined<'_, R> {
    type Output = Outcome<R>;

    fn within<F: Ring>(&self, inclusion: &Inclusion<R, F>, rng: &mut Random) -> Result<Outcome<R>> {
        let (&Self { f, outline }, &Inclusion { field, embed, restrict, factors, coordinates }) =
            (self, inclusion);
        let factors =
            match from_best_image(field, outline, embed(&f.coefficients), factors, coordinates, rng)? {
                Found::Unlucky => return Ok(Outcome::Unlucky),
                Found::Repeated => return Ok(Outcome::Repeated),
                Found::Factors(factors) => factors,
            };
        let mut candidates = Vec::new();
        for Interpolant { support, coefficients } in &factors {
            if let Some(coefficients) = coefficients.iter().map(restrict).collect() {
                candidates.extend(outline.factor(f, support, coefficients)?);
            }
        }
        if candidates.is_empty() && !factors.is_empty() {
            return Ok(Outcome::OutsideField);
        }
        attempts::prove(f, candidates, factors.len() + 1)
    }
}

/// Lifts the image with the fewest factors among some.
fn from_best_image<F: Ring>(
    field: &F,
    outline: &Outline,
    mut coefficients: List<F>,
    factorizer: Factorizer<F>,
    coordinates: Option<&Coordinates<F>>,
    rng: &mut Random,
) -> Result<Found<F>> {
    let (mut best, mut failure) = (None::<(Centered<F>, Lists<F>)>, Found::Unlucky);
    for left in (0..outline.images_to_try()).rev() {
        let point = outline.grading.interpolation(field, &outline.degrees).random_point(rng);
        let input = if left == 0 { std::mem::take(&mut coefficients) } else { coefficients.clone() };
        let Some(centered) = Centered::new(field, outline, input, point)? else { continue };
        let image = Poly::trimmed(field.clone(), centered.rows(None));
        let slope = image.with(derivative(field, &image.coefficients));
        if image.valuation() > 0 {
            continue;
        } else if HalfGcd::new(field).gcd([image.coefficients.to_vec(), slope.into_coefficients()])?.len() > 1
        {
            failure = Found::Repeated;
            continue;
        }
        let images = Vec::from_iter(quietly(|| factorizer(image))?.into_iter().map(Poly::into_coefficients));
        let count = images.len();
        if best.as_ref().is_none_or(|best| count < best.1.len()) {
            best = Some((Centered { coordinates, ..centered }, images));
        }
        if count == 1 {
            break;
        }
    }
    let Some((centered, mut images)) = best else { return Ok(failure) };
    explain!("over {}: an image of degree {} has {} factors", brief(field), outline.len() - 1, images.len());
    if images.len() == 1 {
        return Ok(Found::Factors(Vec::new()));
    }
    Ok(centered.lift(&mut images, ImageFactors::Local, rng)?.map_or(Found::Unlucky, Found::Factors))
}
