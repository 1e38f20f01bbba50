//! Divisors with short coefficients, which show modulo the prime itself. A product of many then needs no lifting.

use crate::control::{checkpoint, explain};
use crate::{Integers, Poly, Residues, Result, Ring};

type Zx = Poly<Integers>;

/// The coefficients of a monic divisor must be fractions of numbers below this. Few other residues of a 30-bit prime are.
const SHORT: i64 = 1 << 11;
const LEAST_PRIME: u64 = 1 << 29;
/// The sets of local factors that may be tried, for each coefficient of the input.
const SETS_FOR_A_COEFFICIENT: usize = 30;

/// A polynomial and its factors modulo the prime.
pub(super) type Part = (Zx, Vec<Poly<Residues>>);

/// Parts whose product is the given one. They need not be irreducible.
pub(super) fn split((mut rest, mut local): Part) -> Result<Vec<Part>> {
    let (p, mut parts, mut size) = (local[0].ring, Vec::new(), 1);
    let mut budget = if p.modulus() < LEAST_PRIME { 0 } else { SETS_FOR_A_COEFFICIENT * rest.len() };
    let mut set = vec![0];
    while budget > 0 && 2 * size <= local.len() {
        budget -= 1;
        let trace = set.iter().fold(0, |sum, &i| p.add(&sum, &local[i].coefficients[local[i].len() - 2]));
        if short_denominator(&p, trace).is_some()
            && let Some(divisor) = short_polynomial(&Poly::product(p, set.iter().map(|&i| &local[i]))?)?
            && let Some(quotient) = rest.exact_div(&divisor)?
        {
            rest = quotient;
            parts.push((divisor, set.iter().rev().map(|&i| local.remove(i)).collect()));
            // Every set that starts with an earlier factor has been tried.
            set = Vec::from_iter(set[0]..set[0] + size);
        } else {
            advance(&mut set, local.len());
        }
        if set[size - 1] >= local.len() {
            size += 1;
            set = Vec::from_iter(0..size);
        }
    }
    if !parts.is_empty() {
        explain!("{} divisors show modulo the prime, and divide exactly", parts.len());
    }
    parts.push((rest, local));
    Ok(parts)
}

/// Steps to the next ascending set of as many indices below `count`. After the last, an index is too high.
fn advance(set: &mut [usize], count: usize) {
    let place = (0..set.len()).rfind(|&place| set[place] + set.len() - place < count).unwrap_or(0);
    let start = set[place] + 1;
    set[place..].iter_mut().zip(start..).for_each(|(index, next)| *index = next);
}

/// The denominator of the fraction behind a residue, if that and its numerator are short.
fn short_denominator(p: &Residues, residue: u64) -> Option<u64> {
    let (mut remainders, mut multipliers) = ([p.modulus() as i64, residue as i64], [0i64, 1]);
    while remainders[1] >= SHORT && multipliers[1].abs() < SHORT {
        let quotient = remainders[0] / remainders[1];
        [remainders, multipliers] = [remainders, multipliers].map(|[a, b]| [b, a - quotient * b]);
    }
    (multipliers[1].abs() < SHORT).then_some(multipliers[1].unsigned_abs())
}

/// The primitive polynomial with this monic image, if its coefficients are short.
fn short_polynomial(image: &Poly<Residues>) -> Result<Option<Zx>> {
    checkpoint()?;
    let (p, mut lead) = (&image.ring, 1);
    for c in &image.coefficients {
        match short_denominator(p, p.mul(c, &lead)).map(|denominator| lead * denominator) {
            Some(product) if product < SHORT as u64 => lead = product,
            _ => return Ok(None),
        }
    }
    Ok(Some(image.map(Integers, |c| p.kernel().balanced(p.mul(c, &lead)).into()).normalized()))
}

#[test]
fn a_product_of_short_factors_falls_into_parts_with_their_local_factors() {
    use super::{finite, integers};
    let (mut rng, mut whole) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..40 {
        let most = [9, 200, 5000][round % 3];
        let factor = |_| {
            Poly::from_integers(
                Integers,
                (0..2 + round % 4).map(|_| rng.i64(1..most) * rng.choice([-1, 1]).unwrap()),
            )
        };
        let factors = Vec::from_iter((0..2 + round % 7).map(factor));
        let (f, p) = (Poly::product(Integers, &factors).unwrap().normalized(), Residues::prime(998_244_353));
        let Some(image) = integers::image(&f, p).unwrap() else { continue };
        let parts = split((f.clone(), finite::factors(image).unwrap())).unwrap();
        assert_eq!(Poly::product(Integers, parts.iter().map(|part| &part.0)).unwrap(), f);
        for (part, local) in &parts {
            assert_eq!(integers::image(part, p).unwrap(), Some(Poly::product(p, local).unwrap()));
        }
        whole += usize::from(parts.len() >= factors.len());
    }
    assert!((20..40).contains(&whole), "{whole}");
}
