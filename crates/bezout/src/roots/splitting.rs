//! Values at long points by rectangular splitting: `2 sqrt(n)` long products, where Horner's rule takes `n`.

use super::dyadic::Dyadic;
use super::precision::Precision;
use crate::control::{checkpoint, reserve};
use crate::number::word_gcd;
use crate::{Integer, Result};

/// At a point with fewer words, Horner's rule in fixed point is the faster.
const LEAST_WORDS: usize = if cfg!(test) { 3 } else { 16 };

/// The logarithm of the greatest term of `f` at a point with this logarithm, rounded up.
pub(super) fn greatest_term(f: &[Integer], log2: f64) -> i64 {
    let terms = f.iter().enumerate().filter(|(_, c)| !c.is_zero());
    terms.map(|(i, c)| c.bit_len() as i64 + (i as f64 * log2) as i64 + 2).max().unwrap_or(0)
}

/// `f(z)` within `2^error`, if this way suits it.
pub(super) fn value(f: &[Integer], z: [&Dyadic; 2], error: i64) -> Result<Option<[Dyadic; 2]>> {
    let words = z[0].mantissa().limbs().words.len().max(z[1].mantissa().limbs().words.len());
    if words < LEAST_WORDS {
        return Ok(None);
    }
    let z = z.map(Dyadic::clone);
    // A cut errs by less than 2^(2 - bits) of its number, and each of the n terms passes through at most 4 n cuts.
    let greatest = greatest_term(f, Dyadic::to_complex(&z).log2());
    let bits = (greatest - error).max(0) + 2 * i64::from(f.len().ilog2()) + 8;
    // The polynomial is `x^lowest g(x^stride)`.
    let mut places = (0..f.len()).filter(|&i| !f[i].is_zero());
    let lowest = places.next().unwrap_or(0);
    let stride = places.fold(0, |stride, i| word_gcd((i - lowest) as u64, stride)).max(1) as usize;
    let g = Vec::from_iter(f[lowest..].iter().step_by(stride));
    let (block, own_words) = (g.len().isqrt(), f.iter().map(|c| c.limbs().words.len()).sum::<usize>());
    if block * bits as usize / 32 + own_words > 2 * f.len() * words {
        return Ok(None);
    }
    reserve((block + 4) as f64 * bits as f64 / 4.0, "the powers of a root")?;
    let precision = Precision { bits };
    let mut powers = vec![precision.power(&z, 0)?, precision.power(&z, stride)?];
    for k in 2..=block {
        checkpoint()?;
        powers.push(precision.product(&powers[k / 2], &powers[k - k / 2]));
    }
    let mut sum = [Dyadic::ZERO, Dyadic::ZERO];
    for coefficients in g.chunks(block).rev() {
        checkpoint()?;
        sum = precision.product(&sum, &powers[block]);
        for (&c, power) in coefficients.iter().zip(&powers).filter(|(c, _)| !c.is_zero()) {
            let c = Dyadic::new(c.clone(), 0);
            sum = precision.cut([0, 1].map(|part| &sum[part] + &(&c * &power[part])));
        }
    }
    Ok(Some(precision.product(&sum, &precision.power(&z, lowest)?)))
}
