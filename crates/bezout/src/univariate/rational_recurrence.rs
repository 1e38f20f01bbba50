//! Series over Q whose terms follow from a few before them, with no gcd of two long integers.
//!
//! The latest terms are kept over one denominator, which grows only as far as each new term needs. So a term can share only
//! a little with it, and only primes of the short numbers that were divided by.

use std::collections::VecDeque;

use bezout_kernels::{FOLDING_LIMIT, Modulus, word_inverse};
use rustc_hash::FxHashSet;

use super::newton::{self, watch_growth};
use crate::control::reserve;
use crate::number::cleared::{divide_all, scale_all};
use crate::number::factoring::prime_factors;
use crate::number::limbs::LinearCombination;
use crate::ring::{Elements, Slices, Storage};
use crate::{Integer, Integers, Poly, Rational, Rationals, Result};

/// With a longer divisor, or longer coefficients in it, Newton's iteration is faster.
const SHORT_WEIGHT_BITS: usize = 512;
pub(crate) const SHORT_DIVISOR: usize = if cfg!(test) { 20 } else { 300 };

/// Up to this length, all terms stay over one denominator. Beyond it, bringing them to lowest terms later would cost more.
pub(crate) const SHORT_SERIES: usize = if cfg!(test) { 16 } else { 200 };
/// The same where the recurrence reaches back less than a quarter of the way.
const SHORT_SPARSE_SERIES: usize = if cfg!(test) { 6 } else { 48 };

type Qx = Poly<Rationals>;

/// Whether the product of all that is divided by may serve as the denominator from the start. Then no step takes a gcd.
fn is_short(len: usize, reach: usize, divisor: &Integer) -> bool {
    divisor.bit_len() <= 48 && len <= SHORT_SPARSE_SERIES.max(SHORT_SERIES.min(4 * reach))
}

/// The terms so far.
struct Solution {
    /// The numerators of the latest, the last first.
    latest: VecDeque<Integer>,
    denominator: Integer,
    reduced: Vec<Rational>,
}

impl Solution {
    /// With room for `reach` terms before the next.
    fn new(reach: usize, denominator: Integer) -> Self {
        Self { latest: vec![Integer::ZERO; reach.max(1)].into(), denominator, reduced: Vec::new() }
    }

    /// Takes the term whose numerator is `sum / divisor`, for a positive divisor. Returns the factor that the denominator gains.
    fn advance(&mut self, mut sum: Integer, divisor: &Integer) -> Integer {
        let common = divisor.gcd(&sum);
        let growth = divisor.divided(&common);
        divide_all(std::slice::from_mut(&mut sum), &common);
        self.latest.pop_back();
        if !growth.is_one() {
            self.latest.iter_mut().chain([&mut self.denominator]).for_each(|n| *n *= &growth);
        }
        self.latest.push_front(sum);
        growth
    }

    /// Writes that term down, as one of `len`. `radical` has every prime that it shares with the denominator.
    fn reduce(&mut self, radical: &Integer, len: usize) -> Result<()> {
        let term = Rational::over_smooth(&self.latest[0], &self.denominator, radical)?;
        watch_growth(&Rationals, &term, self.reduced.len(), len)?;
        self.reduced.push(term);
        Ok(())
    }
}

/// `1 / f` to `len > 0` terms.
pub(crate) fn inverse(f: &Qx, len: usize) -> Result<Qx> {
    quotient(&Poly::one(Rationals), f, len)
}

/// By Newton's iteration, over one denominator throughout.
fn long_inverse(f: &Qx, len: usize) -> Result<Qx> {
    let known = len.div_ceil(2);
    let start = inverse(f, known)?;
    let error = f.short_product(&start, len)?.part(known..len);
    start.checked_sub(&start.short_product(&error, len - known)?.inflated(known, 1))
}

/// `numerator / f` to `len > 0` terms.
pub(crate) fn quotient(numerator: &Qx, f: &Qx, len: usize) -> Result<Qx> {
    let terms = f.truncated(len).term_count();
    // Of a sparse divisor, most of the terms in its reach would be kept for nothing.
    if f.is_zero() || f.valuation() > 0 || terms <= newton::SPARSE_TERMS && f.len().min(len) > 16 * terms {
        return Ok(f.with(newton::quotient(&Rationals, &numerator.coefficients, &f.coefficients, len)?));
    } else if terms > newton::SPARSE_TERMS
        && (f.len().min(len) > SHORT_DIVISOR || f.coefficients.most_bits(&Rationals) > SHORT_WEIGHT_BITS)
    {
        return numerator.short_product(&long_inverse(f, len)?, len);
    }
    let (numerator, f) = (numerator.truncated(len), f.truncated(len));
    let (given, f) = (numerator.coefficients.cleared()?, f.coefficients.cleared()?);
    let (first, weights) = f.numerators.split_first().expect("it is not 0");
    let mut sum = LinearCombination::default();
    // A long denominator of the given terms would cost a long gcd at each step.
    if is_short(len, weights.len(), first) || len as f64 * first.log2() <= given.denominator.log2() {
        reserve((len * given.denominator.bit_len() / 4) as f64, "the series")?;
        let (power, mut terms) = (Integers.power(first, len as u64), Vec::with_capacity(len));
        let (scale, divisor) = (-(&power * &f.denominator), -first);
        for k in 0..len {
            let products =
                terms.iter().rev().zip(weights).chain(given.numerators.get(k).map(|c| (c, &scale)));
            products.for_each(|(a, b)| sum.add_product(a, b));
            terms.push(sum.take_over(&divisor));
            watch_growth(&Integers, &terms[k], k, len)?;
        }
        return Ok(Poly::trimmed(Integers, terms).over(power * &given.denominator));
    }
    let (divisor, mut terms) = (first.abs(), Solution::new(weights.len(), given.denominator.clone()));
    // `scale` brings a given term over the denominator, with the sign that the other terms have.
    let (radical, mut scale) = (divisor.lcm(&given.denominator), -&f.denominator);
    for k in 0..len {
        let products = terms.latest.iter().zip(weights).chain(given.numerators.get(k).map(|c| (c, &scale)));
        products.for_each(|(a, b)| sum.add_product(a, b));
        let growth = terms.advance(if first.is_negative() { sum.take() } else { -sum.take() }, &divisor);
        if k + 1 < given.numerators.len() {
            scale *= growth;
        }
        terms.reduce(&radical, len)?;
    }
    Ok(Poly::trimmed(Rationals, terms.reduced))
}

/// The `f` with `(1 + u) x f' = w f` that starts with 1, to `len > 0` terms. The constant terms of `u` and `w` are unused.
pub(crate) fn solution(w: &Qx, u: &Qx, len: usize) -> Result<Qx> {
    let reach = w.len().max(u.len()).max(2) - 1;
    let (w, u) = (w.coefficients.cleared()?, u.coefficients.cleared()?);
    let divisor = w.denominator.lcm(&u.denominator);
    let [w, u] = [w, u].map(|list| {
        let mut weights = Integers.padded(&list.numerators, 1..reach + 1);
        scale_all(&mut weights, &divisor.divided(&list.denominator));
        weights
    });
    // Term `k` is the sum of those before it times these, over `k` times the divisor.
    let weight = |k: usize, back: usize| {
        let mut weight = w[back].clone();
        weight.add_product(&u[back], &Integer::from(back as i64 + 1 - k as i64));
        weight
    };
    let (divisor_at, mut sum) = (|k: usize| &divisor * Integer::from(k), LinearCombination::default());
    if is_short(len, reach, &divisor) {
        let mut terms = Vec::with_capacity(len);
        terms.push((1..len).map(divisor_at).fold(Integer::ONE, |product, factor| product * factor));
        for k in 1..len {
            terms.iter().rev().zip(0..reach).for_each(|(term, back)| sum.add_product(term, &weight(k, back)));
            terms.push(sum.take_over(&divisor_at(k)));
        }
        let denominator = terms[0].clone();
        return Ok(Poly::trimmed(Integers, terms).over(denominator));
    }
    let (mut terms, mut primes) = (Solution::new(reach, Integer::ONE), Primes::new(&divisor));
    terms.latest[0] = Integer::ONE;
    terms.reduced.push(Rational::ONE);
    for k in 1..len {
        let (weights, divisor) =
            (Vec::from_iter((0..reach.min(k)).map(|back| weight(k, back))), divisor_at(k));
        terms.latest.iter().zip(&weights).for_each(|(a, b)| sum.add_product(a, b));
        let growth = terms.advance(sum.take(), &divisor);
        primes.advance(k as u64, &weights, &divisor, &growth, &terms.latest)?;
        terms.reduce(&primes.suspects(&terms.latest[0]), len)?;
    }
    Ok(Poly::trimmed(Rationals, terms.reduced))
}

/// The primes of a denominator that grows like a factorial. They are too many to try on each numerator, so the recurrence
/// is run modulo them as well.
struct Primes {
    /// Its primes are always suspects, and are in no group.
    fixed: Integer,
    known: FxHashSet<u64>,
    groups: Vec<Group>,
}

/// Odd primes whose product is a word.
struct Group {
    /// Each with its inverse modulo `2^64` and its number of multiples below that, which test for a multiple in one product.
    primes: Vec<[u64; 3]>,
    modulus: Modulus,
    /// The latest numerators, all times one unit. Empty if they must be reduced again.
    latest: VecDeque<u64>,
}

impl Group {
    fn divisors_of(&self, n: u64) -> impl Iterator<Item = u64> {
        self.primes
            .iter()
            .filter(move |[_, inverse, multiples]| n.wrapping_mul(*inverse) <= *multiples)
            .map(|prime| prime[0])
    }
}

impl Primes {
    fn new(divisor: &Integer) -> Self {
        Self { fixed: divisor.lcm(&2.into()), known: FxHashSet::default(), groups: Vec::new() }
    }

    /// Follows step `k` of the recurrence, in which the denominator has gained `growth` of the `divisor`.
    fn advance(
        &mut self,
        k: u64,
        weights: &[Integer],
        divisor: &Integer,
        growth: &Integer,
        latest: &VecDeque<Integer>,
    ) -> Result<()> {
        let gained = u64::try_from(&growth.gcd(&k.into()))?;
        for prime in prime_factors(gained)? {
            if self.known.insert(prime) && !(&self.fixed % Integer::from(prime)).is_zero() {
                self.add(prime);
            }
        }
        // A short numerator is its own list of suspects.
        if latest[0].to_word().is_some() {
            self.groups.iter_mut().for_each(|group| group.latest.clear());
            return Ok(());
        }
        for group in &mut self.groups {
            let modulus = &group.modulus;
            // What was cancelled from the divisor is not cancelled here. That only scales the residues, if it is a unit.
            if group.latest.is_empty() || group.divisors_of(k / gained).next().is_some() {
                group.latest = latest.iter().map(|n| n.residue(modulus)).collect();
                continue;
            }
            let sum = group
                .latest
                .iter()
                .zip(weights)
                .fold(0, |sum, (&a, b)| modulus.add(sum, modulus.mul(a, b.residue(modulus))));
            let divisor = divisor.residue(modulus);
            group.latest.pop_back();
            group.latest.iter_mut().for_each(|n| *n = modulus.mul(*n, divisor));
            group.latest.push_front(sum);
        }
        Ok(())
    }

    fn add(&mut self, prime: u64) {
        let last = self.groups.pop_if(|group| group.modulus.value().saturating_mul(prime) < FOLDING_LIMIT);
        let (mut primes, product) =
            last.map_or((Vec::new(), 1), |group| (group.primes, group.modulus.value()));
        primes.push([prime, word_inverse(prime), u64::MAX / prime]);
        self.groups.push(Group {
            primes,
            modulus: Modulus::new(product * prime, false),
            latest: VecDeque::new(),
        });
    }

    /// A multiple of every prime that divides both the denominator and the last numerator.
    fn suspects(&self, numerator: &Integer) -> Integer {
        if numerator.to_word().is_some() {
            return numerator.abs();
        }
        let primes = self.groups.iter().flat_map(|group| group.divisors_of(group.latest[0]));
        primes.fold(self.fixed.clone(), |product, prime| product * Integer::from(prime))
    }
}

#[test]
fn one_denominator_gives_what_fractions_do() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..150 {
        let mut random = |most: usize| {
            let term = |_| {
                Rational::new(
                    &Integer::from(rng.i32(-4..5)) << [0, 0, 70][round % 3],
                    [1, 1, 2, 9, 35, u64::MAX][rng.usize(..=round % 6)],
                )
                .unwrap()
            };
            Vec::from_iter((0..1 + round % most).map(term))
        };
        let (w, mut u, len) = (random(7), random(4), 1 + round % 70);
        let poly = |list: Vec<Rational>| Poly::trimmed(Rationals, list);
        let [top, bottom] = [&w, &u].map(|list| poly(list.clone()));
        assert_eq!(quotient(&top, &bottom, len), newton::quotient(&Rationals, &w, &u, len).map(poly));
        // Sums of fractions are in lowest terms, so the equation holds only if the terms are right and reduced.
        let f = solution(&top, &bottom, len).unwrap().into_coefficients();
        assert!(f.iter().all(|c| c.numerator().gcd(c.denominator()).is_one()) && f[0] == Rational::ONE);
        let slopes = Vec::from_iter(f.iter().zip(0..).map(|(c, k)| c * Rational::from(k)));
        u[0] = Rational::ONE;
        let w = [&[Rational::ZERO], &w[1..]].concat();
        assert_eq!(Rationals.window(&u, &slopes, 0..len), Rationals.window(&w, &f, 0..len));
    }
}
