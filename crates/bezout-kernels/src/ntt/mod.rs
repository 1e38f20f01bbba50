//! The truncated number-theoretic transform modulo one prime.
//!
//! A transform of `points` values computes the first `points` leaves of the tree that `roots.rs` describes, so
//! its cost grows smoothly between powers of two (van der Hoeven).

mod passes;
mod products;
mod roots;

use std::sync::Arc;

use self::passes::Passes;
pub use self::products::RUN;
use self::roots::{RootView, Roots};
use crate::buffer::Buffer;
use crate::lanes::{Family, Lanes};
use crate::simd::{Simd, dispatch};
use crate::{Fork, Modulus};

/// The shortest transform.
pub const SHORTEST: usize = 32;
/// A block of this many bytes is finished level by level, within the first cache.
const BLOCK_BYTES: usize = 1 << 14;
/// The number of points is a multiple of this part of the next power of two.
const STEPS_PER_OCTAVE: usize = 32;

/// The number of points that determine a polynomial with `len` coefficients.
pub fn points_for(len: usize) -> usize {
    len.max(1).next_multiple_of((len.next_power_of_two() / STEPS_PER_OCTAVE).max(SHORTEST))
}

/// A transform of one length.
pub struct Ntt<F: Family> {
    pub modulus: Modulus,
    pub family: F,
    roots: Arc<Roots<F>>,
    points: usize,
    fork: Fork,
}

/// Writes the values of the block at the given offset, just before the inverse transform needs them.
type Fill<'a, W> = &'a (dyn Fn(usize, &mut [W]) + Sync);

impl<F: Family> Ntt<F> {
    /// `points` comes from [`points_for`], and the next power of two divides the prime less 1.
    pub fn new(modulus: &Modulus, points: usize, fork: Fork) -> Self {
        let roots = Roots::shared(modulus, points.next_power_of_two() / 2);
        Self { modulus: *modulus, family: F::new(modulus), roots, points, fork }
    }

    fn size(&self) -> usize {
        self.points.next_power_of_two()
    }

    /// Room for a transform.
    pub fn buffer(&self) -> Buffer<F::Word> {
        Buffer::new(self.size())
    }

    /// What the results of [`Ntt::inverse`] on products must be multiplied by.
    pub fn correction(&self) -> u64 {
        let (modulus, p) = (&self.modulus, self.modulus.value());
        modulus.mul(p - ((p - 1) >> self.size().ilog2()), modulus.reduce(1 << F::RADIX_BITS))
    }

    #[inline(always)]
    fn passes<S: Simd, const FORWARD: bool>(&self, simd: S) -> Passes<'_, F::Lanes<S>, FORWARD> {
        Passes { lanes: self.family.lanes(simd), roots: self.view::<S>() }
    }

    #[inline(always)]
    fn view<S: Simd>(&self) -> RootView<'_, F::Word> {
        self.roots.view::<F::Lanes<S>>()
    }

    /// The values of a polynomial with `len <= points` coefficients, which `load` writes and pads with zeros.
    pub fn forward(&self, len: usize, load: &(dyn Fn(&mut [F::Word]) + Sync)) -> Buffer<F::Word> {
        assert!(len <= self.points, "the polynomial is longer than the transform");
        // The polynomial is its own remainder at every node that is no shorter.
        let size = len.next_power_of_two().max(SHORTEST).max(self.size() / STEPS_PER_OCTAVE);
        let mut values = self.buffer();
        self.fork.pieces(&mut values[..self.points.next_multiple_of(size)], size, &|offset, block| {
            load(block);
            self.forward_truncated(block, offset / size, self.points - offset);
        });
        values
    }

    fn forward_truncated(&self, block: &mut [F::Word], node: usize, wanted: usize) {
        if wanted >= block.len() {
            return self.forward_whole(block, node);
        }
        let half = block.len() / 2;
        let (low, high) = block.split_at_mut(half);
        dispatch!(self.modulus.isa, |simd| self.passes::<_, true>(simd).radix2(low, high, node));
        self.fork.pieces(&mut block[..wanted.next_multiple_of(half)], half, &|offset, child| {
            self.forward_truncated(child, 2 * node + offset / half, wanted - offset);
        });
    }

    fn forward_whole(&self, block: &mut [F::Word], node: usize) {
        if size_of_val(block) <= BLOCK_BYTES {
            return dispatch!(self.modulus.isa, |simd| self.passes::<_, true>(simd).all(block, node));
        }
        dispatch!(self.modulus.isa, |simd| self.passes::<_, true>(simd).radix4(block, node));
        let quarter = block.len() / 4;
        self.fork
            .pieces(block, quarter, &|offset, part| self.forward_whole(part, 4 * node + offset / quarter));
    }

    /// Turns the values that `fill` writes into coefficients, each multiplied by the next power of two.
    pub fn inverse(&self, data: &mut [F::Word], fill: Fill<F::Word>) {
        bytemuck::fill_zeroes(&mut data[self.points..]);
        self.inverse_truncated(data, 0, self.points, fill);
    }

    /// The block starts with `known` values, and goes on with the coefficients from `known` on. All
    /// coefficients of a node are scaled by its length.
    fn inverse_truncated(&self, block: &mut [F::Word], node: usize, known: usize, fill: Fill<F::Word>) {
        if known == block.len() {
            return self.inverse_whole(block, node, fill);
        } else if known == 0 {
            return;
        }
        let (isa, half) = (self.modulus.isa, block.len() / 2);
        let (low, high) = block.split_at_mut(half);
        if known >= half {
            let known = known - half;
            self.inverse_whole(low, 2 * node, fill);
            dispatch!(isa, |simd| self.cross(
                simd,
                Cross::Right,
                &mut low[known..],
                &mut high[known..],
                node
            ));
            self.inverse_truncated(high, 2 * node + 1, known, fill);
            dispatch!(isa, |simd| self.passes::<_, false>(simd).radix2(&mut low[..known], high, node));
        } else {
            dispatch!(isa, |simd| self.cross(simd, Cross::Left, &mut low[known..], &mut high[known..], node));
            self.inverse_truncated(low, 2 * node, known, fill);
            dispatch!(isa, |simd| self.cross(simd, Cross::Parent, &mut low[..known], high, node));
        }
    }

    fn inverse_whole(&self, block: &mut [F::Word], node: usize, fill: Fill<F::Word>) {
        if size_of_val(block) <= BLOCK_BYTES {
            fill(node * block.len(), block);
            return dispatch!(self.modulus.isa, |simd| self.passes::<_, false>(simd).all(block, node));
        }
        let quarter = block.len() / 4;
        self.fork.pieces(block, quarter, &|offset, part| {
            self.inverse_whole(part, 4 * node + offset / quarter, fill)
        });
        dispatch!(self.modulus.isa, |simd| self.passes::<_, false>(simd).radix4(block, node));
    }

    /// Solves a butterfly in which the parent's high coefficient, in `high`, is one of the two known terms.
    #[inline(always)]
    fn cross<S: Simd>(&self, simd: S, goal: Cross, low: &mut [F::Word], high: &mut [F::Word], node: usize) {
        let (lanes, width) = (self.family.lanes(simd), <F::Lanes<S>>::WIDTH);
        let w = lanes.splat(self.view::<S>().forward.get(node));
        let one_half = lanes.splat(self.family.multiplier(self.modulus.value() / 2 + 1));
        for (low, high) in low.chunks_exact_mut(width).zip(high.chunks_exact_mut(width)) {
            let (x, t) = (lanes.load(low), lanes.scale(lanes.load(high), w));
            if goal == Cross::Left {
                lanes.store(low, lanes.scale(lanes.add(x, t), one_half));
                continue;
            }
            let right = lanes.sub(x, t);
            lanes.store(low, lanes.add(x, right));
            if goal == Cross::Right {
                lanes.store(high, right);
            }
        }
    }
}

/// What a crossed butterfly finds.
#[derive(Clone, Copy, PartialEq)]
enum Cross {
    /// The left child, from the parent.
    Left,
    /// The parent's low coefficient, from the left child.
    Parent,
    /// That, and the right child.
    Right,
}
