//! Rational roots of a short polynomial, from its values at every residue of a tiny prime.
//!
//! Modulo a prime that does not divide the leading coefficient, a rational root is a root. Newton's iteration lifts a simple
//! one until the modulus is over twice the root times the leading coefficient, which Cauchy's bound limits.

use bezout_kernels::Modulus;

use super::rational_roots::Split;
use crate::control::checkpoint;
use crate::number::most_bits;
use crate::{Integer, Integers, Poly, Result};

type Zx = Poly<Integers>;

/// Beyond this length the roots mostly collide modulo these primes.
const LONGEST: usize = 7;
const PRIMES: [u64; 10] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];
/// About one prime in three shows that there is no root, so that many are tried before any lifting.
const TRIED: usize = 3;

/// For a primitive square-free `f` with a constant term, if it is short and a prime suits. A rest of a degree below 3 is
/// left to a formula, and may have roots.
pub(super) fn split(f: &Zx) -> Result<Option<Split>> {
    if f.len() > LONGEST {
        return Ok(None);
    }
    let mut best = None::<(u64, Vec<[u64; 2]>)>;
    for (p, roots) in PRIMES.into_iter().filter_map(|p| Some((p, simple_roots(f, p)?))).take(TRIED) {
        if roots.is_empty() {
            return Ok(Some(Split { linear: Vec::new(), rest: f.clone() }));
        }
        best = best.filter(|(_, fewest)| fewest.len() < roots.len()).or(Some((p, roots)));
    }
    let Some((p, roots)) = best else { return Ok(None) };
    let (mut split, slope) = (Split { linear: Vec::new(), rest: f.clone() }, f.derivative());
    for [root, inverse] in roots {
        if split.rest.len() <= 3 {
            break;
        }
        let (mut root, mut inverse, mut modulus) =
            (Integer::from(root), Integer::from(inverse), Integer::from(p));
        // The root times the leading coefficient is below twice the greatest coefficient.
        while modulus.bit_len() <= most_bits(&f.coefficients) + 2 {
            checkpoint()?;
            inverse = (Integer::from(2) - value(&slope, &root, &modulus) * &inverse) * inverse % &modulus;
            modulus = &modulus * &modulus;
            root = (&root - value(f, &root, &modulus) * &inverse) % &modulus;
        }
        let factor = f.with(vec![-(root * f.lead()).balanced(&modulus), f.lead().clone()]).normalized();
        if f.coefficients[0].exact_div(&factor.coefficients[0]).is_some()
            && let Some(rest) = split.rest.exact_div(&factor)?
        {
            split.rest = rest;
            split.linear.push(factor);
        }
    }
    Ok(Some(split))
}

fn value(f: &Zx, point: &Integer, modulus: &Integer) -> Integer {
    f.coefficients.iter().rfold(Integer::ZERO, |sum, c| sum * point + c) % modulus
}

/// Each root modulo `p` and the inverse of the slope there, unless one is multiple or `p` divides the leading coefficient.
fn simple_roots(f: &Zx, p: u64) -> Option<Vec<[u64; 2]>> {
    let (modulus, mut image, mut roots) = (Modulus::new(p, true), [0; LONGEST], Vec::new());
    image.iter_mut().zip(&f.coefficients).for_each(|(to, c)| *to = c.residue(&modulus));
    let image = Some(&image[..f.len()]).filter(|image| image.last() != Some(&0))?;
    for x in 0..p {
        let (value, slope) =
            image.iter().rfold((0, 0), |(value, slope), c| (value * x + c, slope * x + value));
        if modulus.reduce(value) == 0 {
            roots.push([x, modulus.inverse(modulus.reduce(slope))?]);
        }
    }
    Some(roots)
}

#[test]
fn planted_roots_are_found_and_no_others() {
    let (mut rng, mut answered) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..600 {
        let most = 1 << [1, 4, 30, 62][round % 4];
        let mut linear = |_| {
            Poly::from_integers(Integers, [rng.i64(1..=most) * [1, -1][rng.usize(..2)], rng.i64(1..=most)])
                .normalized()
        };
        let planted = rustc_hash::FxHashSet::from_iter((0..round % 5).map(&mut linear));
        let rest: Zx = ["1", "x^2 + 1", "5x^2 - 3", "6x^3 - 7"][round / 20 % 4].parse().unwrap();
        if let Some(split) = split(&planted.iter().fold(rest.clone(), |f, g| f * g)).unwrap() {
            let last = if split.rest.len() > 3 {
                vec![split.rest]
            } else {
                super::integers::factors(split.rest).unwrap()
            };
            let found = rustc_hash::FxHashSet::from_iter(split.linear.into_iter().chain(last));
            assert_eq!(found, planted.into_iter().chain((rest.len() > 1).then_some(rest)).collect());
            answered += 1;
        }
    }
    assert!(answered > 500, "{answered}");
}
