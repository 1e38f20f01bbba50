//! Newton's iteration, and the inverses and quotients of power series that division stands on.

use super::blocks::{Blocks, block_len};
use crate::control::{checkpoint, reserve};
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

/// From this length on an inverse goes in blocks, which suit the cache and any length.
const IN_BLOCKS: usize = if cfg!(test) { 256 } else { 1 << 15 };

/// Up to this many terms in the quotient or the divisor, a division goes term by term.
fn term_by_term_limit<R: Ring>(ring: &R) -> usize {
    match ring.words() {
        Some(words) if bezout_kernels::Plan::is_direct(words.modulus, 256) => 48,
        Some(_) => 160,
        None if ring.has_fast_products() => 12,
        None => usize::MAX / 2,
    }
}

/// `1 / f` to `len` terms.
pub(crate) fn inverse<R: Ring>(ring: &R, f: &[R::Element], len: usize) -> Result<Vec<R::Element>> {
    let limit = term_by_term_limit(ring);
    if ring.words().is_some() && len > IN_BLOCKS {
        return quotient(ring, &[ring.one()], f, len);
    }
    let first = if f.len() <= limit || is_sparse(ring, f) { len } else { start_of_newton(len, limit) };
    let start = Recurrence::new(ring, f, first)?.quotient(ring, &[ring.one()], first)?;
    newton(start, len, |g, next| extend_inverse(ring, f, g, next))
}

/// The terms of `1 / f` from those of `g` to `len`: they are those of `-g (f g - 1)`.
fn extend_inverse<R: Ring>(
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

/// `numerator / f` to `len` terms.
pub(crate) fn quotient<R: Ring>(
    ring: &R,
    numerator: &[R::Element],
    f: &[R::Element],
    len: usize,
) -> Result<Vec<R::Element>> {
    SeriesDivisor::new(ring, f, len, 1)?.quotient(ring, numerator, len)
}

/// A power series, prepared as the divisor of quotients up to some length.
pub(crate) enum SeriesDivisor<R: Ring> {
    Terms(Recurrence<R>),
    /// With the inverse to the length of one block.
    Blocks(Box<(Blocks<R>, Transformed<R>)>),
}

impl<R: Ring> SeriesDivisor<R> {
    /// For about `uses` quotients.
    pub fn new(ring: &R, f: &[R::Element], len: usize, uses: usize) -> Result<Self> {
        let f = &f[..f.len().min(len.max(1))];
        if f.len() <= term_by_term_limit(ring) * if uses > 1 { 1 } else { 2 } || is_sparse(ring, f) {
            return Recurrence::new(ring, f, len).map(Self::Terms);
        }
        // The more quotients share the inverse, the longer it is worth making.
        let block = if uses > 4 { len } else { block_len(ring, len) * uses.min(2) };
        let mut blocks = Blocks::new(ring, block.min((f.len() - 1).next_power_of_two()).min(len), len)?;
        blocks.set_factor(f);
        let inverse = blocks.forward(&inverse(ring, f, blocks.block)?);
        Ok(Self::Blocks(Box::new((blocks, inverse))))
    }

    /// `numerator / f` to `len` terms.
    pub fn quotient(&self, ring: &R, numerator: &[R::Element], len: usize) -> Result<Vec<R::Element>> {
        match self {
            Self::Terms(recurrence) => recurrence.quotient(ring, numerator, len),
            Self::Blocks(parts) => parts.0.solve(Vec::new(), len, |range, carry| {
                let mut rest = ring.padded(numerator, range);
                ring.sub_slice(&mut rest, &carry);
                parts.0.times(&rest, &parts.1)
            }),
        }
    }
}

/// A recurrence over so few terms beats the transforms.
pub(crate) const SPARSE_TERMS: usize = 12;

pub(crate) fn is_sparse<R: Ring>(ring: &R, f: &[R::Element]) -> bool {
    f.iter().filter(|c| !ring.is_zero(c)).nth(SPARSE_TERMS).is_none()
}

/// Division in which each term follows from those before it.
pub(crate) struct Recurrence<R: Ring> {
    first_inverse: R::Element,
    /// The other terms of the divisor over minus the first, the last first.
    weights: Vec<R::Element>,
    /// How far back each weight reaches, where the zeros among them are left out.
    distances: Option<Vec<usize>>,
}

impl<R: Ring> Recurrence<R> {
    fn new(ring: &R, f: &[R::Element], len: usize) -> Result<Self> {
        let first_inverse = ring.invert(f.first().unwrap_or(&ring.zero()), "the constant term")?;
        let mut weights: Vec<_> = f[1..f.len().min(len.max(1))].iter().rev().cloned().collect();
        // A packed field reduces a whole dot product once, which is worth some zeros.
        let is_dense = R::CONJUGATES
            && 2 * weights.iter().filter(|weight| !ring.is_zero(weight)).count() > weights.len();
        let distances = (!is_dense && is_sparse(ring, &weights))
            .then(|| (1..=weights.len()).rev().filter(|&i| !ring.is_zero(&f[i])).collect());
        weights.retain(|weight| distances.is_none() || !ring.is_zero(weight));
        ring.scale_slice(&mut weights, &ring.neg(&first_inverse));
        Ok(Self { first_inverse, weights, distances })
    }

    fn quotient(&self, ring: &R, numerator: &[R::Element], len: usize) -> Result<Vec<R::Element>> {
        let mut quotient = ring.padded(numerator, 0..len);
        ring.scale_slice(&mut quotient, &self.first_inverse);
        for k in 1..len {
            watch_growth(ring, &quotient[k - 1], k, len)?;
            let count = k.min(self.weights.len());
            let sum = match &self.distances {
                None => ring.dot(&self.weights[self.weights.len() - count..], &quotient[k - count..k]),
                Some(distances) => {
                    let terms = distances.iter().zip(&self.weights).filter(|&(&distance, _)| distance <= k);
                    terms.fold(ring.zero(), |sum, (distance, weight)| {
                        ring.add(&sum, &ring.mul(weight, &quotient[k - distance]))
                    })
                }
            };
            quotient[k] = ring.add(&quotient[k], &sum);
        }
        Ok(quotient)
    }
}

/// Looks at the limits at term `k` of `len`, taking the size of the terms to grow in step with their number.
#[inline]
pub(crate) fn watch_growth<R: Ring>(ring: &R, term: &R::Element, k: usize, len: usize) -> Result<()> {
    if ring.grows() && k >= 256 {
        reserve(
            ring.bits(term).saturating_sub(64) as f64 / k as f64 * len.min(64 * k) as f64 * len as f64 / 32.0,
            "the series",
        )?;
    }
    if ring.words().is_none() || k.is_multiple_of(4096) { checkpoint() } else { Ok(()) }
}
