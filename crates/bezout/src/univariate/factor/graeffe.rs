//! Roots modulo a prime `p = s 2^k + 1` with a small `s`, by the tangent Graeffe transform.
//!
//! Raising all roots to the power `r = 2^k` sends them into the group of order `s`, where one chirp transform
//! finds them. Carrying the derivative along tells which root each came from (Grenet, van der Hoeven, Lecerf).

use crate::control::{self, checkpoint};
use crate::number::factoring::prime_factors;
use crate::ring::transform::Transformer;
use crate::ring::{Elements, Slices};
use crate::univariate::derivative;
use crate::univariate::geometric::chirp;
use crate::{Poly, Residues, Result, Ring};

/// Up to this length, a step goes term by term.
const SHORT: usize = 32;

/// Whether this beats splitting at random.
pub(crate) fn suits<R: Ring>(f: &Poly<R>) -> bool {
    let order = f.ring.words().map_or(0, |words| words.modulus.value() - 1);
    order > 1 && order >> order.trailing_zeros() <= 256 * f.len() as u64
}

/// The roots of a polynomial other than 0, or `None` if they do not seem to be as many as its degree and distinct.
pub(crate) fn roots<R: Ring>(f: &Poly<R>) -> Result<Option<Vec<R::Element>>> {
    let Some(words) = f.ring.words() else { return Ok(None) };
    Ok(word_roots(&Poly::trimmed(words.ring(), (words.view)(&f.coefficients).to_vec()))?
        .map(words.from_words))
}

fn word_roots(f: &Poly<Residues>) -> Result<Option<Vec<u64>>> {
    let (field, mut rng) = (&f.ring, control::random());
    let (p, mut rest, mut roots, mut failures) = (field.modulus(), f.monic()?, Vec::new(), 0);
    let primes = prime_factors(p - 1)?;
    let generator =
        (2..p).find(|g| primes.iter().all(|prime| field.power(g, (p - 1) / prime) != 1)).unwrap_or(1);
    while rest.len() > 2 {
        // With at least three places for each root, most land alone. A random shift scatters them anew.
        let steps = ((p - 1) / (3 * rest.len() as u64 + 32))
            .checked_ilog2()
            .unwrap_or(0)
            .min((p - 1).trailing_zeros());
        let (shift, ratio) = (rng.u64(..p), field.power(&generator, 1 << steps));
        let mut found = simple_roots(&rest.shift(&shift)?, steps, ratio)?;
        found.iter_mut().for_each(|root| *root = field.add(root, &shift));
        failures += usize::from(found.is_empty());
        if failures > 4 {
            return Ok(None);
        }
        rest = rest.divided(&Poly::from_roots(*field, &found)?)?;
        roots.extend(found);
    }
    roots.extend((rest.len() == 2).then(|| field.neg(&rest.coefficients[0])));
    Ok(Some(roots))
}

/// The roots other than 0 whose powers of order `2^steps` are not those of another. `ratio` generates such powers.
fn simple_roots(f: &Poly<Residues>, steps: u32, ratio: u64) -> Result<Vec<u64>> {
    let (field, len) = (&f.ring, f.len());
    // f(x + e) = a + 2^-step e b, where e^2 = 0.
    let (a, b) = (f.coefficients.to_vec(), derivative(field, &f.coefficients));
    let [a, b] =
        if len <= SHORT { short_steps(field, [a, b], steps) } else { long_steps(field, [a, b], steps)? };
    let count = ((field.modulus() - 1) >> steps) as usize;
    let values = |f: &[u64]| chirp(field, f, &ratio, count);
    let (at, slopes, tangents, points) =
        (values(&a)?, values(&derivative(field, &a))?, values(&b)?, field.powers(&ratio, count));
    let simple: Vec<usize> =
        (0..count).filter(|&i| at[i] == 0 && slopes[i] != 0 && tangents[i] != 0).collect();
    // A root z with the power w has z = w a'(w) / b(w).
    let mut roots =
        field.inverses(&simple.iter().map(|&i| tangents[i]).collect::<Vec<_>>()).unwrap_or_default();
    field.mul_slice(
        &mut roots,
        &simple.iter().map(|&i| field.mul(&points[i], &slopes[i])).collect::<Vec<_>>(),
    );
    Ok(roots)
}

/// Each step takes `a` and `b` to the even parts of `a(x) a(-x)` and `b(x) a(-x)`. `b` is one shorter than `a`.
fn long_steps(field: &Residues, [mut a, mut b]: [Vec<u64>; 2], steps: u32) -> Result<[Vec<u64>; 2]> {
    let len = a.len();
    let transformer = Transformer::new(field, len + 1, len + 1)?;
    let half = |f: &[u64], parity: usize| f.iter().skip(parity).step_by(2).copied().collect::<Vec<_>>();
    for _ in 0..steps {
        checkpoint()?;
        let twisted: Vec<u64> = std::iter::once(0).chain(half(&a, 1).iter().map(|c| field.neg(c))).collect();
        let [even, odd, twisted, b_even, b_odd] =
            [half(&a, 0), half(&a, 1), twisted, half(&b, 0), half(&b, 1)].map(|f| transformer.forward(&f));
        a = transformer.sum(&[[&even, &even], [&twisted, &odd]], 0..len)?;
        b = transformer.sum(&[[&even, &b_even], [&twisted, &b_odd]], 0..len - 1)?;
    }
    Ok([a, b])
}

/// The same, term by term.
fn short_steps(field: &Residues, mut pair: [Vec<u64>; 2], steps: u32) -> [Vec<u64>; 2] {
    let (len, mut twisted, mut reversed) = (pair[0].len(), Vec::new(), Vec::new());
    for _ in 0..steps {
        twisted.clone_from(&pair[0]);
        twisted.iter_mut().skip(1).step_by(2).for_each(|c| *c = field.kernel().neg(*c));
        for f in &mut pair {
            reversed.clone_from(f);
            reversed.reverse();
            for (k, c) in f.iter_mut().enumerate() {
                let first = (2 * k + 1).saturating_sub(reversed.len()).min(len);
                *c = field
                    .kernel()
                    .dot(&twisted[first..], &reversed[reversed.len().saturating_sub(2 * k + 1)..]);
            }
        }
    }
    pair
}

#[test]
fn short_and_long_steps_agree() {
    let (field, mut rng) = (Residues::prime(998_244_353), fastrand::Rng::with_seed(1));
    for len in 2..60 {
        let pair = [len, len - 1].map(|len| (0..len).map(|_| rng.u64(..field.modulus())).collect::<Vec<_>>());
        assert_eq!(Ok(short_steps(&field, pair.clone(), 3)), long_steps(&field, pair, 3));
    }
}
