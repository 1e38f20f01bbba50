//! Products of transformed polynomials, and the way back to residues.

use super::Ntt;
use crate::buffer::Buffer;
use crate::lanes::{Family, Lanes, MOST_LANES, Multiplier, load_all, store_some};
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

    /// The coefficients of a sum of `count > 0` products, but for [`Ntt::correction`].
    pub fn sum_of_products<'a>(
        &self,
        count: usize,
        pair: impl Fn(usize) -> [&'a [F::Word]; 2] + Sync,
    ) -> Buffer<F::Word> {
        let mut sum = self.buffer();
        self.inverse(&mut sum, &|offset, block| {
            let len = block.len();
            let part = |i| pair(i).map(|values| &values[offset..][..len]);
            for i in (0..count).step_by(2) {
                let (first, second) = (part(i), (i + 1 < count).then(|| part(i + 1)));
                dispatch!(self.modulus.isa, |simd| match i {
                    0 => combine::<_, false>(self.family.lanes(simd), block, first, second),
                    _ => combine::<_, true>(self.family.lanes(simd), block, first, second),
                });
            }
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
fn combine<L: Lanes, const ADD: bool>(
    lanes: L,
    sum: &mut [L::Word],
    [a, b]: [&[L::Word]; 2],
    second: Option<[&[L::Word]; 2]>,
) {
    let first = sum.chunks_exact_mut(L::WIDTH).zip(a.chunks_exact(L::WIDTH).zip(b.chunks_exact(L::WIDTH)));
    match second {
        Some([c, d]) => {
            for ((sum, (a, b)), (c, d)) in first.zip(c.chunks_exact(L::WIDTH).zip(d.chunks_exact(L::WIDTH))) {
                let terms = lanes.dot([lanes.load(a), lanes.load(c)], [lanes.load(b), lanes.load(d)]);
                lanes.store(sum, if ADD { lanes.add(lanes.load(sum), terms) } else { terms });
            }
        }
        None => {
            for (sum, (a, b)) in first {
                let term = lanes.mul(lanes.load(a), lanes.load(b));
                lanes.store(sum, if ADD { lanes.add(lanes.load(sum), term) } else { term });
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
        let mut words = [bytemuck::Zeroable::zeroed(); MOST_LANES];
        words[..from.len() - whole].copy_from_slice(&from[whole..]);
        store_some(lanes, &mut to[whole..], lanes.scale(lanes.load(&words), factor));
    }
}
