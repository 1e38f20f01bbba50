//! Products, quotients and powers over Q.
//!
//! Most are taken over Z, with one common denominator. But that has the length of all unrelated denominators together,
//! and each term of the answer then costs a gcd of that length. So where few pairs of terms fall together, the
//! fractions themselves are multiplied. All costs are in processor cycles.

use std::borrow::Cow;

use super::division::ScaledQuotient;
use super::like_terms::keyed;
use super::method::{Division, Method, Profile};
use super::sum_of_degrees;
use crate::multivariate::grid::Grid;
use crate::multivariate::layout::Layout;
use crate::multivariate::variables::{aligned, in_layout, occurring};
use crate::number::cleared::Cleared;
use crate::number::least_denominator;
use crate::ring::{Elements, Sign};
use crate::{ErrorKind, MultiPoly, Rationals, Result};
use crate::{Integer, Integers, Rational};

type Qx = MultiPoly<Rationals>;

/// An operation on short fractions, without its gcds.
const FRACTION_STEP: f64 = 250.0;
/// A common denominator with fewer bits costs no more than the fractions do.
const SHORT_DENOMINATOR: f64 = 64.0;
/// The denominators of so many terms stand for all.
const SAMPLED_TERMS: usize = 200;

/// A sample of this many times the root of the number of pairs has some dozens of coincidences.
const SAMPLE_FACTOR: usize = 8;
/// The pairs of a quotient are only guessed, so its fractions must seem this many times as fast.
const MARGIN_FOR_A_GUESS: f64 = 2.0;

pub(crate) fn product([a, b]: [Cow<Qx>; 2], method: Option<Method>) -> Result<Qx> {
    if method.is_none() && multiplies_as_fractions([&a, &b])? {
        return MultiPoly::product_of_terms([a, b], Some(Method::Sparse));
    }
    let ((left, a), (right, b)) = (a.split_content()?, b.split_content()?);
    Ok(a.multiplied(&b, method)?.times_fraction(&(left * right)))
}

/// Over one denominator, where that is at hand and as long as any of the fractions' own.
pub(crate) fn sum(a: &Qx, b: &Qx, sign: Sign) -> Result<Qx> {
    let both = a.coefficients.as_cleared().zip(b.coefficients.as_cleared());
    let is_related = |(a, b): &(&Cleared, &Cleared)| {
        a.denominator == b.denominator || (&a.denominator * &b.denominator).bit_len() <= 128
    };
    let Some((left, right)) = both.filter(is_related) else { return a.merged(b, sign) };
    let common = left.denominator.lcm(&right.denominator);
    let [a, b] = [(a, left), (b, right)].map(|(f, list)| {
        f.with_coefficients(Integers, list.numerators.clone()).scaled(&common.divided(&list.denominator))
    });
    Ok(a.merged(&b, sign)?.times_fraction(&Rational::coprime(Integer::ONE, common)))
}

pub(crate) fn quotient(a: &Qx, b: &Qx, method: Option<Method>) -> Result<Option<ScaledQuotient<Rationals>>> {
    if method.is_none() && divides_as_fractions([a, b])? {
        return a.plain_quotient(b, Some(Method::Sparse));
    }
    let ((left, a), (right, b)) = (a.split_content()?, b.split_content()?);
    Ok(a.divided_by(&b, method)?.map(|quotient| (quotient.times_fraction(&(left / right)), None)))
}

/// Over Z where the quotient of the primitive parts lies there, as an exact one does.
pub(crate) fn div_rem(a: &Qx, b: &Qx) -> Result<(Qx, Qx)> {
    if occurring(&aligned(a, b)?.each_ref().map(|f| &**f)).len() < 2 || divides_as_fractions([a, b])? {
        return a.quotient_and_remainder(b);
    }
    let ((left, dividend), (right, divisor)) = (a.split_content()?, b.split_content()?);
    match dividend.div_rem(&divisor) {
        Ok((quotient, remainder)) => {
            Ok((quotient.times_fraction(&(&left / right)), remainder.times_fraction(&left)))
        }
        Err(error) if error.kind() == ErrorKind::NoAnswer => a.quotient_and_remainder(b),
        Err(limit) => Err(limit),
    }
}

pub(crate) fn power(f: &Qx, exponent: u64, _: &Grid) -> Result<Option<Qx>> {
    let (content, f) = f.split_content()?;
    Ok(Some(f.pow(exponent)?.times_fraction(&Rationals.big_power(&content, &exponent.into())?)))
}

/// The bits in the denominators of a polynomial. Factors 2 do not count, since they cancel by a shift.
struct Denominators {
    common: f64,
    mean: f64,
}

impl Denominators {
    fn of(f: &Qx) -> Result<Self> {
        let mut sample = f.coefficients.iter().step_by(f.len().div_ceil(SAMPLED_TERMS).max(1));
        let mean = sample.clone().map(|c| c.denominator().odd_bits()).sum::<usize>() as f64
            / sample.len().max(1) as f64;
        Ok(Self { mean, common: least_denominator(&mut sample)?.odd_bits() as f64 })
    }
}

fn is_cleared(f: &Qx) -> bool {
    f.coefficients.as_cleared().is_some()
}

fn gcd_cost(bits: f64) -> f64 {
    let words = bits / 64.0;
    if words < 1.0 { 8.0 * bits } else { 1000.0 + 600.0 * words + 3.0 * words * words }
}

fn product_cost([a, b]: [f64; 2]) -> f64 {
    3.0 * (a / 64.0) * (b / 64.0)
}

/// For so many pairs of fractions, whose products are summed to so many terms.
fn cost_as_fractions([a, b]: &[Denominators; 2], pairs: f64, terms: f64) -> f64 {
    let (sums, summand) = ((pairs - terms).max(0.0), a.mean + b.mean);
    let partial_sum = (summand * pairs / terms).min(a.common + b.common);
    pairs * (FRACTION_STEP + gcd_cost(a.mean) + gcd_cost(b.mean))
        + sums
            * (2.0 * (FRACTION_STEP + gcd_cost(summand))
                + partial_sum
                + 6.0 * product_cost([partial_sum, summand]))
}

/// For polynomials in the same variables.
fn multiplies_as_fractions([a, b]: [&Qx; 2]) -> Result<bool> {
    if is_cleared(a) && is_cleared(b) {
        return Ok(false);
    }
    let lengths = [Denominators::of(a)?, Denominators::of(b)?];
    let (common, pairs) = (lengths.each_ref().map(|f| f.common), a.len() as f64 * b.len() as f64);
    let suits = |terms: f64| {
        cost_as_fractions(&lengths, pairs, terms)
            < terms * (gcd_cost(common[0] + common[1]) + product_cost(common))
    };
    if common[0] + common[1] < SHORT_DENOMINATOR || !suits(pairs) {
        return Ok(false);
    }
    let layout = Layout::for_degrees(&sum_of_degrees(&a.degrees(), &b.degrees())?);
    let [a, b] = [a, b].map(|f| in_layout(Cow::Borrowed(f), layout));
    let terms =
        keyed([a.exponents(), b.exponents()]).distinct_products(SAMPLE_FACTOR * pairs.sqrt() as usize);
    Ok(suits(terms.min(pairs)))
}

fn divides_as_fractions([a, b]: [&Qx; 2]) -> Result<bool> {
    if is_cleared(a) && is_cleared(b) {
        return Ok(false);
    }
    let (dividend, divisor) = (Denominators::of(a)?, Denominators::of(b)?);
    if b.is_zero() || dividend.common < SHORT_DENOMINATOR {
        return Ok(false);
    }
    let [a, b] = aligned(a, b)?;
    let Some(division) = Division::new([Profile::of(&a), Profile::of(&b)]) else { return Ok(false) };
    let quotient = Denominators {
        common: (dividend.common - divisor.common).max(0.0),
        mean: (dividend.mean - divisor.mean).max(0.0),
    };
    let terms = a.len() as f64;
    let over_integers = terms
        * (2.0 * FRACTION_STEP + 2.0 * dividend.common + product_cost([quotient.common, divisor.common]));
    Ok(MARGIN_FOR_A_GUESS * cost_as_fractions(&[quotient, divisor], division.pairs, terms) < over_integers)
}

#[test]
fn fractions_and_integers_give_the_same_products_and_quotients() {
    use crate::{Integer, Rational};
    let (mut rng, mut chosen) = (fastrand::Rng::with_seed(1), [[0; 2]; 2]);
    for round in 0..120 {
        let (degree, bits, twos) =
            ([3, 50, 1 << 40][round % 3], [1, 4, 30, 62][round % 4], [1, 200][round % 5 / 4]);
        let [a, b] = [(); 2].map(|()| {
            let terms = (0..rng.usize(2..25)).map(|_| {
                let denominator = &Integer::from(rng.u64(1..1 << bits)) << rng.usize(..twos);
                (
                    [(); 3].map(|()| rng.u64(..degree)),
                    Rational::reduced((rng.i32(..) | 1).into(), &denominator),
                )
            });
            MultiPoly::new(Rationals, ["x", "y", "z"], terms).unwrap()
        });
        let right = a.multiplied(&b, Some(Method::Sparse)).unwrap();
        assert_eq!(&a * &b, right);
        assert_eq!(right.exact_div(&b).unwrap().as_ref(), Some(&a));
        assert!(b.len() < 2 || (&right + a.one_alike()).exact_div(&b).unwrap().is_none());
        assert!(b.len() < 2 || (&right + a.one_alike()).div_rem(&b).unwrap() == (a.clone(), a.one_alike()));
        chosen[0][usize::from(multiplies_as_fractions([&a, &b]).unwrap())] += 1;
        chosen[1][usize::from(divides_as_fractions([&right, &b]).unwrap())] += 1;
    }
    assert!(chosen.as_flattened().iter().all(|&count| count > 10), "{chosen:?}");
}
