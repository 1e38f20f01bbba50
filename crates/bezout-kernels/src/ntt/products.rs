//! Products of transformed polynomials, and the way back to residues.

use super::Ntt;
use crate::buffer::Buffer;
use crate::lanes::{Family, Lanes, Multiplier, load_all};
use crate::simd::dispatch;

/// Residues are written in runs of this length, which threads share.
pub const RUN: usize = 1 << 10;

impl<F: Family> Ntt<F> {
    /// The values of a polynomial whose coefficients are residues modulo this prime.
    pub fn forward_residues(&self, residues: &[u64]) -> Buffer<F::Word> {
        self.forward(residues.len(), &|block| {
            dispatch!(self.modulus.isa, |simd| {
                let lanes = self.family.lanes(simd);
                load_all(
                    lanes,
                    block,
                    residues,
                    #[inline(always)]
                    |from| lanes.load_residues(from),
                );
            });
        })
    }

    /// The coefficients of `a b`, or of `a^2`, but for [`Ntt::correction`].
    pub fn product(&self, mut a: Buffer<F::Word>, b: Option<&[F::Word]>) -> Buffer<F::Word> {
        self.inverse(&mut a, &|offset, block| {
            let b = b.map(|b| &b[offset..][..block.len()]);
            dispatch!(self.modulus.isa, |simd| multiply(self.family.lanes(simd), block, b));
        });
        a
    }

    /// The coefficients of a sum of one or two products, but for [`Ntt::correction`].
    pub fn sum_of_products(
        &self,
        first: [&[F::Word]; 2],
        second: Option<[&[F::Word]; 2]>,
    ) -> Buffer<F::Word> {
        let mut sum = self.buffer();
        self.inverse(&mut sum, &|offset, block| {
            let part = |factors: [_; 2]| factors.map(|values: &[F::Word]| &values[offset..][..block.len()]);
            let (first, second) = (part(first), second.map(part));
            dispatch!(self.modulus.isa, |simd| combine(self.family.lanes(simd), block, first, second));
        });
        sum
    }

    /// Writes the coefficients from `start` on, corrected and fully reduced.
    pub fn write_residues(&self, coefficients: &[F::Word], start: usize, residues: &mut [u64]) {
        let correction = self.family.multiplier(self.correction());
        self.fork.pieces(residues, RUN, &|offset, residues| {
            let from = &coefficients[start + offset..][..residues.len()];
            dispatch!(self.modulus.isa, |simd| write(self.family.lanes(simd), residues, from, correction));
        });
    }
}

#[inline(always)]
fn multiply<L: Lanes>(lanes: L, a: &mut [L::Word], b: Option<&[L::Word]>) {
    match b {
        Some(b) => {
            for (a, b) in a.chunks_exact_mut(L::WIDTH).zip(b.chunks_exact(L::WIDTH)) {
                lanes.store(a, lanes.mul(lanes.load(a), lanes.load(b)));
            }
        }
        None => {
            for a in a.chunks_exact_mut(L::WIDTH) {
                lanes.store(a, lanes.mul(lanes.load(a), lanes.load(a)));
            }
        }
    }
}

#[inline(always)]
fn combine<L: Lanes>(
    lanes: L,
    sum: &mut [L::Word],
    [a, b]: [&[L::Word]; 2],
    second: Option<[&[L::Word]; 2]>,
) {
    let first = sum.chunks_exact_mut(L::WIDTH).zip(a.chunks_exact(L::WIDTH).zip(b.chunks_exact(L::WIDTH)));
    match second {
        Some([c, d]) => {
            for ((sum, (a, b)), (c, d)) in first.zip(c.chunks_exact(L::WIDTH).zip(d.chunks_exact(L::WIDTH))) {
                lanes.store(sum, lanes.dot([lanes.load(a), lanes.load(c)], [lanes.load(b), lanes.load(d)]));
            }
        }
        None => {
            for (sum, (a, b)) in first {
                lanes.store(sum, lanes.mul(lanes.load(a), lanes.load(b)));
            }
        }
    }
}

#[inline(always)]
fn write<L: Lanes>(lanes: L, to: &mut [u64], from: &[L::Word], factor: Multiplier<L::Word>) {
    let (factor, whole) = (lanes.splat(factor), to.len() / L::WIDTH * L::WIDTH);
    for (to, from) in to.chunks_exact_mut(L::WIDTH).zip(from.chunks_exact(L::WIDTH)) {
        lanes.store_residues(to, lanes.scale(lanes.load(from), factor));
    }
    if whole < to.len() {
        let (mut words, mut residues) = ([bytemuck::Zeroable::zeroed(); 8], [0; 8]);
        words[..from.len() - whole].copy_from_slice(&from[whole..]);
        lanes.store_residues(&mut residues, lanes.scale(lanes.load(&words), factor));
        to[whole..].copy_from_slice(&residues[..from.len() - whole]);
    }
}
