//! Newton's iteration, and the inverses and quotients of power series that division stands on.

use crate::control::checkpoint;
use crate::ring::transform::{Transformed, Transformer};
use crate::ring::{Elements, Slices};
use crate::{Result, Ring};

/// Extends `series`, which is not empty, to `len` terms. `step` is given the terms so far and a length of at
/// most twice as many, and returns those that are missing.
pub(crate) fn newton<T>(
    mut series: Vec<T>,
    len: usize,
    mut step: impl FnMut(&[T], usize) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    series.reserve(len.saturating_sub(series.len()));
    while series.len() < len {
        checkpoint()?;
        let terms = step(&series, start_of_newton(len, 2 * series.len()))?;
        series.extend(terms);
    }
    Ok(series)
}

/// The first of `len`, its half, its quarter and so on, each rounded up, that is at most `most`.
pub(crate) fn start_of_newton(mut len: usize, most: usize) -> usize {
    while len > most {
        len = len.div_ceil(2);
    }
    len
}

/// Up to this many terms in the quotient or the divisor, a division goes term by term.
fn term_by_term_limit<R: Ring>(ring: &R) -> usize {
    match ring.words() {
        Some(words) if bezout_kernels::Plan::is_direct(words.modulus, 256) => 48,
        Some(_) => 160,
        None => 12,
    }
}

/// `1 / f` to `len` terms.
pub(crate) fn inverse<R: Ring>(ring: &R, f: &[R::Element], len: usize) -> Result<Vec<R::Element>> {
    let limit = term_by_term_limit(ring);
    let first = if f.len() <= limit { len } else { start_of_newton(len, limit) };
    let start = Recurrence::new(ring, f, first)?.quotient(ring, &[ring.one()], first)?;
    newton(start, len, |g, next| extend_inverse(ring, f, g, next))
}

/// The terms of `1 / f` from those of `g` to `len`: they are those of `-g (f g - 1)`.
pub(crate) fn extend_inverse<R: Ring>(
    ring: &R,
    f: &[R::Element],
    g: &[R::Element],
    len: usize,
) -> Result<Vec<R::Element>> {
    let (known, f) = (g.len(), &f[..f.len().min(len)]);
    let transformer = Transformer::for_window(ring, f.len() + known - 1, known..len, known)?;
    let g = transformer.forward(g);
    let mut error = transformer.product([&transformer.forward(f), &g], known..len)?;
    ring.negate_slice(&mut error);
    transformer.product([&transformer.forward(&error), &g], 0..len - known)
}

/// A power series, prepared as the divisor of quotients up to some length.
pub(crate) enum SeriesDivisor<R: Ring> {
    Terms(Recurrence<R>),
    Blocks(Blocks<R>),
}

impl<R: Ring> SeriesDivisor<R> {
    /// For one quotient or, if `reused`, for many.
    pub fn new(ring: &R, f: &[R::Element], len: usize, reused: bool) -> Result<Self> {
        let f = &f[..f.len().min(len.max(1))];
        if f.len() <= term_by_term_limit(ring) * if reused { 1 } else { 3 } {
            return Recurrence::new(ring, f, len).map(Self::Terms);
        }
        // An inverse of half the length serves one quotient, in two blocks (Karp and Markstein).
        let block = if reused { len } else { len.div_ceil(2) }.min((f.len() - 1).next_power_of_two());
        let block = if reused && block + 1 == len { len } else { block };
        let transformer =
            Transformer::for_window(ring, block + f.len().max(block) - 1, block..2 * block, block)?;
        let inverse = transformer.forward(&inverse(ring, f, block)?);
        let divisor = (block < len).then(|| transformer.forward(f));
        Ok(Self::Blocks(Blocks { block, transformer, inverse, divisor }))
    }

    /// `numerator / f` to `len` terms.
    pub fn quotient(&self, ring: &R, numerator: &[R::Element], len: usize) -> Result<Vec<R::Element>> {
        match self {
            Self::Terms(recurrence) => recurrence.quotient(ring, numerator, len),
            Self::Blocks(blocks) => blocks.quotient(ring, numerator, len),
        }
    }
}

/// Division in which each term follows from those before it.
pub(crate) struct Recurrence<R: Ring> {
    first_inverse: R::Element,
    /// The other terms of the divisor over minus the first, the last first.
    weights: Vec<R::Element>,
}

impl<R: Ring> Recurrence<R> {
    fn new(ring: &R, f: &[R::Element], len: usize) -> Result<Self> {
        let first_inverse = ring.invert(f.first().unwrap_or(&ring.zero()), "the constant term")?;
        let mut weights: Vec<_> = f[1..f.len().min(len.max(1))].iter().rev().cloned().collect();
        ring.scale_slice(&mut weights, &ring.neg(&first_inverse));
        Ok(Self { first_inverse, weights })
    }

    fn quotient(&self, ring: &R, numerator: &[R::Element], len: usize) -> Result<Vec<R::Element>> {
        let mut quotient = ring.padded(numerator, 0..len);
        ring.scale_slice(&mut quotient, &self.first_inverse);
        for k in 1..len {
            if ring.words().is_none() || k % 4096 == 0 {
                checkpoint()?;
            }
            let count = k.min(self.weights.len());
            let sum = ring.dot(&self.weights[self.weights.len() - count..], &quotient[k - count..k]);
            quotient[k] = ring.add(&quotient[k], &sum);
        }
        Ok(quotient)
    }
}

/// Division in which each block of terms follows from the one before it. Either there are at most two blocks,
/// or the divisor's degree is at most the length of one.
pub(crate) struct Blocks<R: Ring> {
    block: usize,
    transformer: Transformer<R>,
    inverse: Transformed<R>,
    divisor: Option<Transformed<R>>,
}

impl<R: Ring> Blocks<R> {
    fn quotient(&self, ring: &R, numerator: &[R::Element], len: usize) -> Result<Vec<R::Element>> {
        let (transformer, block, mut quotient) = (&self.transformer, self.block, Vec::with_capacity(len));
        for start in (0..len).step_by(block) {
            let mut rest = ring.padded(numerator, start..len.min(start + block));
            if let Some(divisor) = self.divisor.as_ref().filter(|_| start > 0) {
                let last = transformer.forward(&quotient[start - block..]);
                let overflow = transformer.product([&last, divisor], block..block + rest.len())?;
                ring.sub_slice(&mut rest, &overflow);
            }
            quotient
                .extend(transformer.product([&transformer.forward(&rest), &self.inverse], 0..rest.len())?);
        }
        Ok(quotient)
    }
}
