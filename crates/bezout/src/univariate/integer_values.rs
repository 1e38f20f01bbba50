//! Values at many points over Z and Q. All sums are of integers, so a value takes one gcd.

use super::{Poly, evaluation};
use crate::control::{checkpoint, reserve, threads};
use crate::number::limbs::LinearCombination;
use crate::number::most_bits;
use crate::ring::Elements;
use crate::{Integer, Integers, Rational, Rationals, Result};

/// Unrelated denominators are cleared if there is a point for every so many of them.
const TERMS_FOR_A_POINT: usize = if cfg!(test) { 8 } else { 256 };
/// A list is halved if the power of the point to its length has more bits than these.
const HORNER_BITS: usize = if cfg!(test) { 200 } else { 4096 };

pub(super) fn over_integers(f: &Poly<Integers>, points: &[Integer]) -> Result<Vec<Integer>> {
    reserve_values(&f.coefficients, points.len(), points.iter().map(Integer::bit_len).sum())?;
    threads::map(points, 50 * f.len(), |point| Ok(scaled_value(&f.coefficients, point, &Integer::ONE)?.0))
}

pub(super) fn over_rationals(f: &Poly<Rationals>, points: &[Rational]) -> Result<Vec<Rational>> {
    if f.is_zero() || f.coefficients.as_cleared().is_none() && f.len() > TERMS_FOR_A_POINT * points.len() {
        return evaluation::values(&Rationals, &f.coefficients, points);
    }
    let f = f.coefficients.cleared()?;
    let bits = points.iter().map(|point| point.numerator().bit_len() + point.denominator().bit_len() - 1);
    reserve_values(&f.numerators, points.len(), bits.sum())?;
    threads::map(points, 50 * f.numerators.len(), |point| {
        let (numerator, power) = scaled_value(&f.numerators, point.numerator(), point.denominator())?;
        let denominator = power.divided(point.denominator()) * &f.denominator;
        match point.is_integer() || denominator.bit_len() < 4 * f.denominator.bit_len() + 128 {
            true => Ok(Rational::reduced(numerator, &denominator)),
            false => Rational::over_smooth(&numerator, &denominator, &(point.denominator() * &f.denominator)),
        }
    })
}

/// For so many points, which have these bits together.
fn reserve_values(f: &[Integer], count: usize, bits: usize) -> Result<()> {
    let growth = bits.saturating_sub(count) as f64;
    reserve((f.len() as f64 * growth + count as f64 * most_bits(f) as f64) / 8.0, "the list of values")
}

/// The sum of `f[i] p^i q^(len - 1 - i)`, and `q^len`.
fn scaled_value(f: &[Integer], p: &Integer, q: &Integer) -> Result<(Integer, Integer)> {
    checkpoint()?;
    let bits = p.bit_len().max(q.bit_len());
    if f.len() * bits > HORNER_BITS && f.len() > 2 {
        let (low, high) = f.split_at(f.len() / 2);
        let ((first, low_scale), (second, high_scale)) =
            (scaled_value(low, p, q)?, scaled_value(high, p, q)?);
        return Ok((
            first * &high_scale + second * Integers.power(p, low.len() as u64),
            low_scale * high_scale,
        ));
    }
    // Horner's rule takes as many terms at a time as have weights that fit a word.
    let run = (62 / bits).clamp(1, f.len().max(1));
    let (mut value, mut scale, mut sum) = (Integer::ZERO, Integer::ONE, LinearCombination::default());
    let (mut weights, mut steps) = (Vec::new(), [Integer::ONE, Integer::ONE]);
    for terms in f.rchunks(run) {
        if terms.len() != weights.len() {
            weights = weights_of_run(p, q, terms.len());
            steps = [p * Integer::from(weights[terms.len() - 1]), q * Integer::from(weights[0])];
        }
        // The weights add up to less than 2^63.
        let in_words = terms
            .iter()
            .zip(&weights)
            .try_fold(0, |sum, (c, &weight)| Some(sum + i128::from(c.to_word()?) * i128::from(weight)));
        let part = in_words.map(Integer::from).unwrap_or_else(|| {
            terms.iter().zip(&weights).for_each(|(c, &weight)| sum.add_product(c, &weight.into()));
            sum.take()
        });
        value *= &steps[0];
        if q.is_one() {
            value += part;
        } else {
            value.add_product(&part, &scale);
            scale *= &steps[1];
        }
    }
    Ok((value, scale))
}

/// Each `p^i q^(len - 1 - i)`. If there are several, they fit a word.
fn weights_of_run(p: &Integer, q: &Integer, len: usize) -> Vec<i64> {
    let [p, q] = [p, q].map(|n| n.to_word().unwrap_or(0));
    (0..len as u32).map(|i| p.pow(i) * q.pow(len as u32 - 1 - i)).collect()
}

#[test]
fn the_values_are_those_of_horners_rule() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..150 {
        let mut fraction = |bits: usize| {
            let [above, below] = [bits, bits * (round % 3)]
                .map(|bits| Integer::random_below(&(&Integer::ONE << bits), &mut rng));
            Rational::reduced(if rng.bool() { above } else { -above }, &(below + 1))
        };
        let f = Poly::new(Rationals, (0..round / 4).map(|_| fraction([2, 40][round % 2])));
        let points = [0, 1, 3, 15, 31, 62, 64, 100].map(&mut fraction);
        let points = &points[..if round % 7 == 0 { round % 3 } else { points.len() }];
        let plain = |x: &Rational| f.coefficients().iter().rfold(Rational::ZERO, |sum, c| sum * x + c);
        assert_eq!(f.evaluate_all(points).unwrap(), Vec::from_iter(points.iter().map(plain)));
    }
}
