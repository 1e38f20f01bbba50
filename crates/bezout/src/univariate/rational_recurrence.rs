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
use crate::number::combination::LinearCombination;
use crate::number::factoring::prime_factors;
use crate::ring::{Slices, Storage};
use crate::{Integer, Integers, Poly, Rational, Rationals, Result};

/// With a longer divisor, Newton's iteration is faster, although it takes long gcds.
pub(crate) const SHORT_DIVISOR: usize = if cfg!(test) { 20 } else { 300 };

/// Up to this length, all terms stay over the one denominator. Beyond it, bringing them to lowest terms later would cost more.
pub(crate) const SHORT_SERIES: usize = if cfg!(test) { 16 } else { 200 };
/// The same where the recurrence reaches back less than a quarter of the way, so that the older terms only cost time.
const SHORT_SPARSE_SERIES: usize = if cfg!(test) { 6 } else { 48 };

type Qx = Poly<Rationals>;

/// The terms so far.
struct Solution {
    /// The numerators of the latest, the last first.
    latest: VecDeque<Integer>,
    denominator: Integer,
    /// How many of them the next term needs.
    reach: usize,
    /// Each term in lowest terms, unless all are kept among the latest.
    reduced: Option<Vec<Rational>>,
}

impl Solution {
    fn new(reach: usize, len: usize, denominator: Integer) -> Self {
        let keeps_all = len <= SHORT_SPARSE_SERIES || len <= SHORT_SERIES.min(4 * reach);
        let latest = if keeps_all { VecDeque::with_capacity(len) } else { vec![Integer::ZERO; reach].into() };
        Self { latest, denominator, reach, reduced: (!keeps_all).then(Vec::new) }
    }

    /// Takes the term whose numerator is `sum / divisor`, for a positive divisor. Returns the factor that the denominator gains.
    fn advance(&mut self, mut sum: Integer, divisor: &Integer) -> Integer {
        let common = divisor.gcd(&sum);
        let growth = divisor.divided(&common);
        divide_all(std::slice::from_mut(&mut sum), &common);
        if self.reduced.is_some() {
            self.latest.truncate(self.reach.saturating_sub(1));
        }
        if !growth.is_one() {
            self.latest.iter_mut().chain([&mut self.denominator]).for_each(|n| *n *= &growth);
        }
        self.latest.push_front(sum);
        growth
    }

    /// Writes that term down, as one of `len`. `radical` gives every prime that it shares with the denominator.
    fn reduce(
        &mut self,
        len: usize,
        radical: impl FnOnce(&VecDeque<Integer>) -> Result<Integer>,
    ) -> Result<()> {
        let Some(reduced) = &mut self.reduced else {
            return reserve((len * self.denominator.bit_len() / 8) as f64, "the series");
        };
        let term = Rational::over_smooth(&self.latest[0], &self.denominator, &radical(&self.latest)?)?;
        watch_growth(&Rationals, &term, reduced.len(), len)?;
        reduced.push(term);
        Ok(())
    }

    fn finish(self) -> Qx {
        match self.reduced {
            Some(terms) => Poly::trimmed(Rationals, terms),
            None => Poly::trimmed(Integers, self.latest.into_iter().rev().collect()).over(self.denominator),
        }
    }
}

/// `1 / f` to `len` terms.
pub(crate) fn inverse(f: &Qx, len: usize) -> Result<Qx> {
    if suits(f, len) {
        quotient(&Poly::one(Rationals), f, len)
    } else {
        newton::inverse(&Rationals, &f.coefficients, len).map(|terms| f.with(terms))
    }
}

/// Whether a divisor is short, and not so sparse that most of the terms in its reach would be kept for nothing.
fn suits(f: &Qx, len: usize) -> bool {
    let len = f.len().min(len);
    len <= SHORT_DIVISOR
        && len <= 16 * (0..len).filter(|&i| !f.coefficients.is_zero_at(&Rationals, i)).count()
}

/// `numerator / f` to `len > 0` terms.
pub(crate) fn quotient(numerator: &Qx, f: &Qx, len: usize) -> Result<Qx> {
    if !suits(f, len) || f.is_zero() || f.valuation() > 0 {
        return newton::quotient(&Rationals, &numerator.coefficients, &f.coefficients, len)
            .map(|terms| f.with(terms));
    }
    let (numerator, f) = (numerator.truncated(len), f.truncated(len));
    let (given, f) = (numerator.coefficients.cleared()?, f.coefficients.cleared()?);
    let (first, weights) = f.numerators.split_first().expect("it is not 0");
    let (divisor, is_negative) = (first.abs(), first.is_negative());
    let (mut terms, mut sum) =
        (Solution::new(weights.len(), len, given.denominator.clone()), LinearCombination::default());
    let radical = terms.reduced.as_ref().map_or(Integer::ONE, |_| divisor.lcm(&given.denominator));
    // `scale` brings a given term over the denominator, with the sign that the other terms have.
    let mut scale = -&f.denominator;
    for k in 0..len {
        let products = terms.latest.iter().zip(weights).chain(given.numerators.get(k).map(|c| (c, &scale)));
        products.for_each(|(a, b)| sum.add_product(a, b));
        let growth = terms.advance(if is_negative { sum.take() } else { -sum.take() }, &divisor);
        if k + 1 < given.numerators.len() {
            scale *= growth;
        }
        terms.reduce(len, |_| Ok(radical.clone()))?;
    }
    Ok(terms.finish())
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
    let (mut terms, mut primes) = (Solution::new(reach, len, Integer::ONE), Primes::new(&divisor));
    let (mut sum, mut weights) = (LinearCombination::default(), Vec::with_capacity(reach));
    terms.advance(Integer::ONE, &Integer::ONE);
    terms.reduce(len, |_| Ok(Integer::ONE))?;
    for k in 1..len {
        weights.clear();
        weights.extend_from_slice(&w[..reach.min(k)]);
        for (i, (weight, u)) in (1..).zip(weights.iter_mut().zip(&u)).filter(|(_, (_, u))| !u.is_zero()) {
            weight.add_product(u, &Integer::from(i - k as i64));
        }
        let divisor = &divisor * Integer::from(k);
        terms.latest.iter().zip(&weights).for_each(|(a, b)| sum.add_product(a, b));
        let growth = terms.advance(sum.take(), &divisor);
        terms.reduce(len, |latest| {
            primes
                .advance(k as u64, &weights, &divisor, &growth, latest)
                .map(|()| primes.suspects(&latest[0]))
        })?;
    }
    Ok(terms.finish())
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
