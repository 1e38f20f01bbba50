//! Modular arithmetic on whole vectors, for two families of moduli.
//!
//! Values are not kept fully reduced. Each family states its *resting range*, which every operation accepts
//! and, unless it says otherwise, returns.

mod narrow;
mod wide;

use bytemuck::Pod;

pub use narrow::{NARROW_LIMIT, Narrow, NarrowLanes};
pub use wide::{WIDE_LIMIT, Wide, WideLanes};

use crate::Modulus;
use crate::simd::{MOST_WORDS, Simd};

/// The most lanes in a vector.
pub const MOST_LANES: usize = 2 * MOST_WORDS;

/// A modulus, with the constants that its kind of lane needs.
pub trait Family: Copy + Send + Sync + 'static {
    type Word: Pod + Send + Sync;
    type Lanes<S: Simd>: Lanes<Word = Self::Word>;
    /// [`Lanes::mul`] divides by `2^RADIX_BITS`.
    const RADIX_BITS: u32;

    fn new(modulus: &Modulus) -> Self;
    fn lanes<S: Simd>(self, simd: S) -> Self::Lanes<S>;
    /// A residue, prepared as a factor of many others.
    fn multiplier(self, residue: u64) -> Multiplier<Self::Word>;
}

/// A fixed factor with its scaled quotient by the modulus, for the family that uses one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Multiplier<T> {
    pub value: T,
    pub quotient: T,
}

/// Consecutive multipliers.
#[derive(Clone, Copy)]
pub struct Multipliers<'a, W> {
    pub values: &'a [W],
    pub quotients: &'a [W],
}

impl<W: Copy> Multipliers<'_, W> {
    #[inline(always)]
    pub fn get(self, i: usize) -> Multiplier<W> {
        Multiplier { value: self.values[i], quotient: self.quotients[i] }
    }

    /// The `len` multipliers from `start` on.
    #[inline(always)]
    pub fn run(self, start: usize, len: usize) -> Self {
        Self { values: &self.values[start..][..len], quotients: &self.quotients[start..][..len] }
    }
}

/// The arithmetic of one family on one instruction set.
pub trait Lanes: Copy {
    type Word: Pod;
    type Vector: Copy;
    const WIDTH: usize;
    /// Whether [`Multiplier::quotient`] is ever read.
    const USES_QUOTIENTS: bool;

    fn load(self, from: &[Self::Word]) -> Self::Vector;
    fn store(self, to: &mut [Self::Word], v: Self::Vector);
    fn load_residues(self, from: &[u64]) -> Self::Vector;
    /// Stores a result of [`Lanes::scale`], fully reduced.
    fn store_residues(self, to: &mut [u64], v: Self::Vector);
    fn splat(self, factor: Multiplier<Self::Word>) -> Multiplier<Self::Vector>;
    /// A result of [`Lanes::scale`] as a factor, given the factor `2^RADIX_BITS`.
    fn prepare(self, v: Self::Vector, radix: Multiplier<Self::Vector>) -> Multiplier<Self::Vector>;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn scale(self, a: Self::Vector, factor: Multiplier<Self::Vector>) -> Self::Vector;
    /// `a b / 2^RADIX_BITS`.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `(a0 b0 + a1 b1) / 2^RADIX_BITS`.
    fn dot(self, a: [Self::Vector; 2], b: [Self::Vector; 2]) -> Self::Vector;

    /// `(x + w y, x - w y)`. Forward butterflies may leave the resting range until [`Lanes::forward_leaf`].
    fn forward2(self, v: [Self::Vector; 2], w: Multiplier<Self::Vector>) -> [Self::Vector; 2];
    /// `(x + y, w (y - x))`: twice the inverse of `forward2` with the factor `-1 / w`.
    fn inverse2(self, v: [Self::Vector; 2], w: Multiplier<Self::Vector>) -> [Self::Vector; 2];
    /// Two layers of `forward2`, with the factors of a node and of its two children.
    fn forward4(self, v: [Self::Vector; 4], w: [Multiplier<Self::Vector>; 3]) -> [Self::Vector; 4];
    /// Two layers of `inverse2`, with the factors in the same order.
    fn inverse4(self, v: [Self::Vector; 4], w: [Multiplier<Self::Vector>; 3]) -> [Self::Vector; 4];

    /// Layer `layer < log2(WIDTH)` inside a pair of vectors, with the factors of its `2 << layer` nodes.
    /// After the last one, the first vector holds the even leaves and the second the odd ones.
    fn forward_leaf(self, layer: u32, v: [Self::Vector; 2], w: Multipliers<Self::Word>) -> [Self::Vector; 2];
    /// Undoes `forward_leaf` as `inverse2` does. The factors come in reverse order.
    fn inverse_leaf(self, layer: u32, v: [Self::Vector; 2], w: Multipliers<Self::Word>) -> [Self::Vector; 2];
}

/// Fills `to` from the shorter or equal `from`, a vector at a time, padding with zeros.
#[inline(always)]
pub fn load_all<L: Lanes>(lanes: L, to: &mut [L::Word], from: &[u64], load: impl Fn(&[u64]) -> L::Vector) {
    let whole = from.len() / L::WIDTH * L::WIDTH;
    let (head, mut tail) = to.split_at_mut(whole);
    for (to, from) in head.chunks_exact_mut(L::WIDTH).zip(from.chunks_exact(L::WIDTH)) {
        lanes.store(to, load(from));
    }
    if whole < from.len() {
        let mut last = [0; MOST_LANES];
        last[..from.len() - whole].copy_from_slice(&from[whole..]);
        lanes.store(tail, load(&last));
        tail = &mut tail[L::WIDTH..];
    }
    bytemuck::fill_zeroes(tail);
}

/// [`Lanes::store_residues`] for as many lanes as `to` holds.
#[inline(always)]
pub fn store_some<L: Lanes>(lanes: L, to: &mut [u64], v: L::Vector) {
    if to.len() == L::WIDTH {
        return lanes.store_residues(to, v);
    }
    let mut all = [0; MOST_LANES];
    lanes.store_residues(&mut all, v);
    to.iter_mut().zip(all).for_each(|(to, residue)| *to = residue);
}
