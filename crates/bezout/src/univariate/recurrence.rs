//! Linear recurrences with constant coefficients: the shortest for a sequence, and its far terms.

use super::Poly;
use super::evaluation::canonical;
use super::half_gcd::HalfGcd;
use crate::control::{allow_power, checkpoint};
use crate::modular::lift::{Image, Problem};
use crate::number::{common_denominator, content};
use crate::ring::transform::Transformer;
use crate::ring::{Elements, Slices, trim};
use crate::{Error, Field, Integer, Integers, Rational, Rationals, Residues, Result, Ring};

impl<R: Field> Poly<R> {
    /// The monic characteristic polynomial of a shortest recurrence that the terms obey (Berlekamp-Massey), in
    /// `O(M(n) log n)`. It is the only one if there are at least twice as many terms as its degree.
    ///
    /// ```
    /// # use bezout::{Poly, Rational, Rationals};
    /// let fibonacci = [0, 1, 1, 2, 3, 5].map(Rational::from);
    /// let recurrence = Poly::recurrence(Rationals, &fibonacci)?;
    /// assert_eq!(recurrence.to_string(), "x^2 - x - 1");
    /// assert_eq!(recurrence.recurrence_term(&fibonacci, &30.into())?, 832040.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn recurrence(ring: R, terms: &[R::Element]) -> Result<Self> {
        (R::algorithms().univariate.recurrence)(&ring, &canonical(&ring, terms))
    }
}

impl<R: Ring> Poly<R> {
    /// Term `index`, counted from 0, of the sequence that has this characteristic polynomial and starts with
    /// `first`. As many first terms as the degree are needed and used. It takes `O(M(n) log index)`.
    ///
    /// ```
    /// # use bezout::*;
    /// let fibonacci = Poly::parse(Rationals, "x^2 - x - 1")?;
    /// assert_eq!(fibonacci.recurrence_term(&[0.into(), 1.into()], &30.into())?, 832_040.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn recurrence_term(&self, first: &[R::Element], index: &Integer) -> Result<R::Element> {
        (R::algorithms().univariate.recurrence_term)(self, first, index)
    }

    /// Bostan and Mori's halving.
    pub(crate) fn term_by_halving(&self, first: &[R::Element], index: &Integer) -> Result<R::Element> {
        let ring = &self.ring;
        let order = self.degree().ok_or_else(|| Error::invalid("0 is not a characteristic polynomial"))?;
        if first.len() < order {
            return Err(Error::invalid(format!(
                "a recurrence of order {order} needs as many first terms, not {}",
                first.len()
            )));
        } else if index.is_negative() {
            return Err(Error::invalid("the index of a term cannot be negative"));
        }
        // The term is one of P / Q. Multiplying both by Q(-x) leaves a series in x^2 below, and halves the index.
        let mut denominator: Vec<_> = self.monic()?.into_coefficients().into_iter().rev().collect();
        let mut numerator = ring.window(&canonical(ring, &first[..order]), &denominator, 0..order)?;
        let bits: Vec<bool> = index.bits_from_top().collect();
        let transformer = Transformer::new(ring, order + 2, order + 2)?;
        for (left, &odd) in bits.iter().enumerate().rev() {
            // Roots on the unit circle keep the coefficients below 2^order. Any other root doubles their length.
            let excess =
                denominator.iter().map(|c| ring.bits(c)).max().unwrap_or(0).saturating_sub(order + 64);
            allow_power(if ring.grows() && excess > 0 {
                excess as f64 / order as f64 * (left as f64).exp2()
            } else {
                0.0
            })?;
            let part =
                |f: &[R::Element], first: usize| f.iter().skip(first).step_by(2).cloned().collect::<Vec<_>>();
            let twisted = |f: Vec<R::Element>, shift: usize| {
                ring.zeros(shift).into_iter().chain(f.iter().map(|c| ring.neg(c))).collect::<Vec<_>>()
            };
            let (same, other) = (usize::from(odd), usize::from(!odd));
            let parts = [part(&denominator, 0), part(&denominator, 1), twisted(part(&denominator, 1), 1)];
            let [even, odd, shifted] = parts.map(|f| transformer.forward(&f));
            let [same, other] = [part(&numerator, same), twisted(part(&numerator, other), other)]
                .map(|f| transformer.forward(&f));
            numerator = transformer.sum(&[[&same, &even], [&other, &odd]], 0..order)?;
            if left > 0 {
                denominator = transformer.sum(&[[&even, &even], [&odd, &shifted]], 0..order + 1)?;
            }
        }
        Ok(numerator.first().cloned().unwrap_or_else(|| ring.zero()))
    }
}

/// [`Poly::recurrence`], by the half-gcd.
pub(crate) fn minimal_recurrence<R: Ring>(ring: &R, terms: &[R::Element]) -> Result<Poly<R>> {
    ring.require_domain()?;

    // With S the terms from the top down, t is a recurrence just if t S = r modulo x^n with deg r < deg t.
    let mut pair = [
        Poly::one(ring.clone()).inflated(terms.len(), 1).into_coefficients(),
        terms.iter().rev().cloned().collect(),
    ];
    trim(ring, &mut pair[1]);
    let mut walk = HalfGcd::new(ring);
    let mut matrix = walk.half_gcd(&mut pair, terms.len() / 2)?;
    if !pair[1].is_empty() && pair[0].len() + pair[1].len() - 2 >= terms.len() {
        let quotient = walk.divide(&mut pair)?;
        matrix = walk.after_division(matrix, &quotient)?;
    }
    Poly::trimmed(ring.clone(), std::mem::take(&mut matrix[1][1])).into_monic()
}

pub(crate) fn rational_recurrence(_: &Rationals, terms: &[Rational]) -> Result<Poly<Rationals>> {
    over_rationals(&common_denominator(terms)?.0)
}

/// Let a lifted candidate of degree `L <= n / 2` fit the terms. A shorter recurrence would give the same infinite
/// sequence, so divide it, and so be one modulo each prime too. That proves the candidate the shortest.
fn over_rationals(terms: &[Integer]) -> Result<Poly<Rationals>> {
    let trial = Residues::prime((1 << 61) - 1);
    let len =
        minimal_recurrence(&trial, &terms.iter().map(|term| trial.integer(term)).collect::<Vec<_>>())?.len();
    let image = |p: &Residues, residues: Vec<Vec<u64>>| {
        let image = minimal_recurrence(p, &residues[0])?.into_coefficients();
        let parts = if image.len() == len { vec![image] } else { Vec::new() };
        Ok(Image::Parts { rank: parts.len(), parts })
    };
    let problem =
        Problem { inputs: &[terms], len: terms.len(), least_bits: 0, rank_name: None, image: &image };
    let lift = || {
        problem.solve(|lifted| {
            if lifted.rank() == 0 {
                return Ok(Some(None));
            }
            let Some(candidate) = lifted.fractions(0)? else { return Ok(None) };
            let weights: Vec<Integer> = common_denominator(&candidate)?.0.into_iter().rev().collect();
            let fits = Integers.window(&weights, terms, len - 1..terms.len())?.iter().all(Integer::is_zero);
            Ok((fits && candidate[len - 1] == Rational::ONE)
                .then(|| Some(Poly::trimmed(Rationals, candidate))))
        })
    };
    let lifted = if 2 * (len - 1) <= terms.len() { lift()? } else { None };
    lifted.map_or_else(|| term_by_term(terms), Ok)
}

/// Massey's algorithm, without fractions.
fn term_by_term(terms: &[Integer]) -> Result<Poly<Rationals>> {
    // `earlier` is the recurrence before the last one grew, which missed by `missed`, `gap` terms ago.
    let (mut current, mut earlier, mut missed, mut gap) =
        (vec![Integer::ONE], vec![Integer::ONE], Integer::ONE, 0);
    for k in 0..terms.len() {
        checkpoint()?;
        gap += 1;
        let miss =
            current.iter().zip(terms[..=k].iter().rev()).fold(Integer::ZERO, |sum, (c, term)| sum + c * term);
        if miss.is_zero() {
            continue;
        }
        let (order, mut next) =
            (current.len() - 1, Integers.padded(&current, 0..current.len().max(k + 3 - current.len())));
        Integers.scale_slice(&mut next, &missed);
        Integers.add_scaled(&mut next[gap..], &earlier, &-&miss);
        let common = content(&next);
        next.iter_mut().for_each(|c| *c /= &common);
        let replaced = std::mem::replace(&mut current, next);
        if 2 * order <= k {
            (earlier, missed, gap) = (replaced, miss, 0);
        }
    }
    let scale = Rational::reduced(Integer::ONE, &current[0]);
    Ok(Poly::new(Integers, current.into_iter().rev()).times_fraction(&scale))
}

#[test]
fn the_three_ways_agree_on_the_order() {
    let (mut rng, field) = (fastrand::Rng::with_seed(1), Residues::prime((1 << 61) - 1));
    for round in 0..600 {
        let terms: Vec<Integer> =
            (0..round % 23).map(|_| (rng.i32(-3..4) / (1 + round % 3)).into()).collect();
        let plain = term_by_term(&terms).unwrap();
        let modular =
            minimal_recurrence(&field, &terms.iter().map(|term| field.integer(term)).collect::<Vec<_>>())
                .unwrap();
        assert_eq!(
            (modular.len(), over_rationals(&terms).unwrap()),
            (plain.len(), plain.clone()),
            "{terms:?}"
        );
        let rational: Vec<Rational> = terms.iter().cloned().map(Rational::from).collect();
        assert!(rational.windows(plain.len()).all(|run| Rationals.dot(run, &plain.coefficients).is_zero()));
    }
}
