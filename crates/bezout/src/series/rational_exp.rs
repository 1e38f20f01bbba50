//! The exponential over Q by many primes, where its denominators grow like factorials.
//!
//! If `x f' = w f`, and `d w` has integer coefficients, then so has `f` once term `k` is multiplied by `k! d^k`.

use super::functions::by_recurrence;
use super::functions::with_log_derivative;
use crate::control::{reserve, threads};
use crate::modular::crt::{PrimeTree, Reducer};
use crate::modular::primes::narrow_primes;
use crate::number::{common_denominator, most_bits};
use crate::ring::Slices;
use crate::univariate::rational_recurrence;
use crate::{Integer, Poly, Rational, Rationals, Residues, Result, Ring};

type Qx = Poly<Rationals>;

/// Up to this length, the recurrence is the faster way.
const SHORT_RECURRENCE: usize = if cfg!(test) { 12 } else { 48 };
/// So it is up to this length, if words hold the coefficients over their common denominator.
const WORD_RECURRENCE: usize = if cfg!(test) { 20 } else { 300 };
/// The terms that show how the denominators grow.
const SAMPLE: usize = 24;
/// Terms that come back from their residues together, by as many primes as the longest of them needs.
const RUN: usize = 64;

pub(super) fn with_rational_log_derivative(w: &Qx, len: usize) -> Result<Qx> {
    let w = w.truncated(len);
    if w.len() <= SHORT_RECURRENCE || w.len() <= WORD_RECURRENCE && is_dense_in_words(&w)? {
        return rational_recurrence::solution(&w, &Poly::zero(Rationals), len);
    }
    let terms = &w.coefficients;
    Ok(w.with(by_primes(terms, len)?.map_or_else(|| with_log_derivative(&Rationals, terms, len), Ok)?))
}

fn is_dense_in_words(w: &Qx) -> Result<bool> {
    Ok(w.len() <= 4 * w.term_count() && most_bits(&w.coefficients.cleared()?.numerators) < 64)
}

/// [`by_recurrence`] over one denominator, unless that would keep many terms for the sake of a few.
pub(super) fn by_rational_recurrence(w: &Qx, u: &Qx, len: usize) -> Result<Qx> {
    if u.len() <= SHORT_RECURRENCE.max(4 * u.term_count()) {
        return rational_recurrence::solution(w, u, len);
    }
    Ok(w.with(by_recurrence(&Rationals, &w.coefficients, &u.coefficients, len)?))
}

/// The `f` that starts with 1, unless fractions are the faster way to it.
fn by_primes(w: &[Rational], len: usize) -> Result<Option<Vec<Rational>>> {
    // No prime may divide a factorial.
    if !(2 * SAMPLE..bezout_kernels::SMALLEST_PRIME as usize).contains(&len) {
        return Ok(None);
    }
    let (numerators, d) = common_denominator(&w[..w.len().min(len)])?;
    let sample = with_log_derivative(&Rationals, w, SAMPLE)?;
    let foreseen: f64 = (1..SAMPLE).map(|k| (k as f64).log2() + d.log2()).sum();
    if common_denominator(&sample)?.1.log2() < 0.6 * foreseen {
        return Ok(None);
    }
    let bits = bounds(&numerators, &d, len);
    reserve(len as f64 * bits[len - 1] / 2.0, "the series")?;
    let (mut primes, mut totals) = (Vec::new(), vec![0.0]);
    let mut supply = narrow_primes(2 * len);
    while totals[primes.len()] < bits[len - 1] {
        let Some(p) = supply.next() else { return Ok(None) };
        totals.push(totals[primes.len()] + (p.modulus() as f64).log2());
        primes.push(p);
    }
    let images = Reducer::new(&[&numerators, std::slice::from_ref(&d)]).map(
        &PrimeTree::new(&primes),
        100 * len,
        &|p, residues| image(p, &residues[0], residues[1][0], len),
    )?;
    let (mut terms, mut denominator, mut radical) = (Vec::with_capacity(len), Integer::ONE, d.clone());
    for start in (0..len).step_by(RUN) {
        let end = len.min(start + RUN);
        let count = totals.partition_point(|&total| total < bits[end - 1]);
        let rows: Vec<&[u32]> = images[..count].iter().map(|row| &row[start..end]).collect();
        let mut run = Vec::new();
        for (k, numerator) in (start..).zip(PrimeTree::new(&primes[..count]).combine(&rows, &Integer::ONE)?) {
            if k > 0 {
                denominator *= &d * Integer::from(k);
            }
            if bezout_kernels::is_prime(k as u64) {
                radical *= Integer::from(k);
            }
            run.push((numerator, denominator.clone()));
        }
        terms.extend(threads::map(&run, 10 * denominator.bit_len(), |(a, b)| {
            Rational::over_smooth(a, b, &radical.gcd(a))
        })?);
    }
    Ok(Some(terms))
}

/// The scaled terms, from the residues of `d w` and of `d`.
fn image(p: &Residues, numerators: &[u64], d: u64, len: usize) -> Result<Vec<u32>> {
    // With d x for x, term i of w is multiplied by d^i. The constant term is 0.
    let mut w = numerators.to_vec();
    p.mul_slice(&mut w[1..], &p.powers(&d, len));
    let mut f = with_log_derivative(p, &w, len)?;
    let mut factorial = 1;
    for (k, term) in (1..).zip(&mut f[1..]) {
        factorial = p.mul(&factorial, &k);
        *term = p.mul(term, &factorial);
    }
    Ok(f.into_iter().map(|term| term as u32).collect())
}

/// For each `k`, bits that suffice to tell the scaled terms up to `k` from their residues.
fn bounds(numerators: &[Integer], d: &Integer, len: usize) -> Vec<f64> {
    // Term k is at most exp(|h|(r)) / r^k for any r > 0, where x h' = w (Cauchy). This r has |h|(r) <= len.
    let sizes: Vec<(f64, f64)> = (numerators.iter().enumerate().skip(1).filter(|(_, c)| !c.is_zero()))
        .map(|(i, c)| (i as f64, c.log2() - d.log2() - (i as f64).log2()))
        .collect();
    let majorant = |log_r: f64| sizes.iter().map(|(i, size)| (size + i * log_r).exp2()).sum::<f64>();
    let mut log_r = sizes.iter().map(|(i, size)| -size / i).fold(f64::INFINITY, f64::min);
    for step in (-6..4).rev().map(|power| 2f64.powi(power)) {
        if majorant(log_r + step) <= len as f64 / 2.0 {
            log_r += step;
        }
    }
    // The spare bits are for the sign and for rounding.
    let mut bits = vec![majorant(log_r) * std::f64::consts::LOG2_E + 8.0];
    let mut own = bits[0];
    for k in 1..len {
        own += (k as f64).log2() + d.log2() - log_r;
        bits.push(bits[k - 1].max(own * (1.0 + 1e-6)));
    }
    bits
}

#[test]
fn primes_give_what_the_recurrence_does() {
    let (mut rng, mut answered) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..24 {
        let len = rng.usize(2 * SAMPLE..RUN + SAMPLE);
        let term = |i: usize| {
            let numerator = &Integer::from([rng.i32(-9..9), 7, -1][round % 3]) << [0, 0, 0, 70][round % 4];
            Rational::new(numerator * Integer::from(i), [1, 1, 6, rng.u32(1..5), 998_244_353][round % 5])
                .unwrap()
        };
        let w: Vec<Rational> = (0..[len + 3, 2, 20, len][round / 6]).map(term).collect();
        if let Some(terms) = by_primes(&w, len).unwrap() {
            assert_eq!(terms, by_recurrence(&Rationals, &w, &[], len).unwrap(), "{round}");
            answered += 1;
        }
    }
    assert!(answered >= 12, "{answered}");
    // This is 1 / (1 - x), whose terms are short.
    let w: Vec<Rational> = (0..99).map(|i| i.min(1).into()).collect();
    assert_eq!(by_primes(&w, 99).unwrap(), None);
}
