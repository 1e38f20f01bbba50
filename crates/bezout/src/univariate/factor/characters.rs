//! Many divisors from one long power, over a large field.
//!
//! Let `e` divide `q - 1`. The power of a separator to `(q - 1) / e` is an `e`-th root of unity modulo each factor, so gcds
//! part the factors in up to `e` ways, one prime of `e` after another. Cantor and Zassenhaus take `e = 2`.

use crate::control::checkpoint;
use crate::linear::echelon::Echelon;
use crate::ring::{Elements, Random, Slices};
use crate::univariate::quotient_ring::QuotientRing;
use crate::univariate::windows::element_power;
use crate::{Integer, Poly, Result, Ring};

/// For a field of fewer bits, a power costs little more than a few gcds do.
const LEAST_BITS: usize = if cfg!(test) { 6 } else { 40 };
/// A prime takes as many gcds as it is large, so the field must have so many bits for each.
const BITS_FOR_A_GCD: usize = if cfg!(test) { 1 } else { 8 };
/// A minimal polynomial and its gcds beat a long power while the degree times the number of factors is within so many
/// times the bits.
const SIZE_FOR_A_BIT: usize = 100;

pub(super) struct Characters<R: Ring> {
    /// The order of the field in which the separators have their values: the whole, or the prime field.
    q: Integer,
    /// Those of `e`, ascending and with repeats.
    primes: Vec<u64>,
    /// An element of the order `e`.
    unity: R::Element,
}

impl<R: Ring> Characters<R> {
    /// For up to about so many factors, if the field is large enough and its order odd.
    pub fn new(ring: &R, q: Integer, count: usize, rng: &mut Random) -> Result<Option<Self>> {
        if q.bit_len() < LEAST_BITS || q.is_even() {
            return Ok(None);
        }
        let (mut primes, mut rest, mut order) = (Vec::new(), &q - 1, 1);
        for prime in 2..=(q.bit_len() / BITS_FOR_A_GCD) as u64 {
            // With the square of the count in classes, few factors share one.
            while order < (count as u64).pow(2)
                && let Some(quotient) = rest.exact_div(&prime.into())
            {
                (rest, order) = (quotient, order * prime);
                primes.push(prime);
            }
        }
        let mut characters = Self { q, primes, unity: ring.neg(&ring.one()) };
        let is_generator = |unity: &R::Element, primes: &[u64]| {
            !ring.is_zero(unity) && primes.iter().all(|prime| !ring.is_one(&ring.power(unity, order / prime)))
        };
        while !is_generator(&characters.unity, &characters.primes) {
            characters.unity = element_power(ring, &characters.constant(ring, rng), &rest)?;
        }
        Ok(Some(characters))
    }

    fn constant(&self, ring: &R, rng: &mut Random) -> R::Element {
        if R::CONJUGATES {
            ring.integer(&Integer::random_below(&self.q, &mut rng.0))
        } else {
            ring.random(rng)
        }
    }

    /// Divisors whose product is `f`, the modulus, given a separator of its factors of this degree.
    pub fn parts(
        &self,
        quotient: &QuotientRing<R>,
        f: &Poly<R>,
        degree: usize,
        separator: &Poly<R>,
        rng: &mut Random,
    ) -> Result<Vec<Poly<R>>> {
        let (ring, count) = (&f.ring, quotient.degree() / degree);
        let is_roundabout = degree > 1 || R::CONJUGATES && ring.absolute_degree() > 1;
        if !is_roundabout
            || count * quotient.degree() > SIZE_FOR_A_BIT * self.q.bit_len()
            || 2 * count > self.q.bit_len()
        {
            return self.by_power(quotient, f, degree, separator, rng);
        }
        // The values are the roots of a polynomial of a lower degree, or over a smaller field (Shoup).
        let (mut pending, mut parts, mut rest) =
            (vec![minimal_polynomial(quotient, separator)?], Vec::new(), f.clone());
        while let Some(values) = pending.pop() {
            checkpoint()?;
            if values.len() == 2 && pending.is_empty() {
                break;
            } else if values.len() == 2 {
                let part = rest.euclidean_gcd(&separator.checked_add(&values.part(0..1))?)?;
                rest = rest.field_quotient(&part)?;
                parts.push(part);
            } else if let Some(linear) = super::quadratic::factors(&values, &self.q)? {
                pending.extend(linear);
            } else {
                let x = f.with(vec![ring.zero(), ring.one()]);
                pending.extend(self.by_power(&QuotientRing::new(&values)?, &values, 1, &x, rng)?);
            }
        }
        parts.push(rest);
        Ok(parts)
    }

    fn by_power(
        &self,
        quotient: &QuotientRing<R>,
        f: &Poly<R>,
        degree: usize,
        separator: &Poly<R>,
        rng: &mut Random,
    ) -> Result<Vec<Poly<R>>> {
        let (base, mut parts) =
            (separator.checked_add(&f.with_constant(self.constant(&f.ring, rng)))?, Vec::new());
        let exponent = &self.q / Integer::from(self.primes.iter().product::<u64>());
        let power = f.with(quotient.power(&base.coefficients, &exponent)?);
        split(f.clone(), degree, &power, &self.primes, &self.unity, &mut parts)?;
        Ok(parts)
    }
}

/// Adds divisors whose product is `f`, by the values of `power` among the powers of `unity`, whose order has these primes.
fn split<R: Ring>(
    mut f: Poly<R>,
    degree: usize,
    power: &Poly<R>,
    primes: &[u64],
    unity: &R::Element,
    parts: &mut Vec<Poly<R>>,
) -> Result<()> {
    let Some((&prime, later)) = primes.split_first().filter(|_| f.len() > degree + 1) else {
        parts.extend((f.len() > 1).then_some(f));
        return Ok(());
    };
    let (ring, others, mut power) = (&power.ring, later.iter().product::<u64>(), power.field_div_rem(&f)?.1);
    let mut test = f.with(QuotientRing::new(&f)?.power(&power.coefficients, &others.into())?);
    // Each turn brings another class to the value 1.
    let [turn, finer] = [others, prime].map(|exponent| ring.power(unity, exponent));
    for _ in 1..prime {
        if f.len() <= degree + 1 {
            break;
        }
        let part = f.euclidean_gcd(&test.checked_sub(&f.with_constant(ring.one()))?)?;
        f = f.field_quotient(&part)?;
        split(part, degree, &power, later, &finer, parts)?;
        (power, test) = (power.scaled(unity), test.scaled(&turn));
    }
    split(f, degree, &power, later, &finer, parts)
}

fn minimal_polynomial<R: Ring>(quotient: &QuotientRing<R>, residue: &Poly<R>) -> Result<Poly<R>> {
    let ring = &residue.ring;
    let (mut span, mut power) = (Echelon::new(ring.clone()), vec![ring.one()]);
    loop {
        checkpoint()?;
        if let Some(mut relation) = span.push(ring.padded(&power, 0..quotient.degree())) {
            ring.negate_slice(&mut relation);
            relation.push(ring.one());
            return Ok(residue.with(relation));
        }
        power = quotient.mul(&power, &residue.coefficients)?;
    }
}
