//! Odd moduli `p < 2^30`, in lanes of `u32`. The resting range is `0..2p`; forward butterflies use `0..4p`.

use super::{Family, Lanes, Multiplier, Multipliers};
use crate::Modulus;
use crate::modulus::word_inverse;
use crate::simd::Simd;

/// Odd moduli below this fit lanes of `u32`.
pub const NARROW_LIMIT: u64 = 1 << 30;

#[derive(Clone, Copy)]
pub struct Narrow {
    p: u32,
    /// `-1 / p` modulo `2^32`.
    montgomery: u32,
}

impl Narrow {
    /// For sums and fixed factors alone, which do not need an odd modulus.
    pub fn for_scaling(modulus: &Modulus) -> Self {
        Self { p: modulus.value() as u32, montgomery: 0 }
    }

    /// `0..4p` to `0..p`.
    #[inline(always)]
    pub fn canonical(self, a: u32) -> u32 {
        let a = a.min(a.wrapping_sub(2 * self.p));
        a.min(a.wrapping_sub(self.p))
    }

    /// The residue of `a b / 2^32`, for `a b < p 2^32`.
    #[inline(always)]
    pub fn product(self, a: u64, b: u64) -> u64 {
        let multiple = u64::from(((a * b) as u32).wrapping_mul(self.montgomery)) * u64::from(self.p);
        let rest = ((a * b + multiple) >> 32) as u32;
        rest.min(rest.wrapping_sub(self.p)).into()
    }
}

impl Family for Narrow {
    type Word = u32;
    type Lanes<S: Simd> = NarrowLanes<S>;
    const RADIX_BITS: u32 = 32;

    fn new(modulus: &Modulus) -> Self {
        let p = modulus.value();
        debug_assert!(p < NARROW_LIMIT && p % 2 == 1);
        Self { p: p as u32, montgomery: word_inverse(p).wrapping_neg() as u32 }
    }

    #[inline(always)]
    fn lanes<S: Simd>(self, simd: S) -> NarrowLanes<S> {
        // The compiler would otherwise merge the two products of a reduction into a slow 64-bit one.
        let [p, montgomery] = std::hint::black_box([simd.splat32(self.p), simd.splat32(self.montgomery)]);
        NarrowLanes { simd, family: self, p, twice_p: simd.add32(p, p), montgomery, odd: [p, montgomery] }
    }

    #[inline]
    fn multiplier(self, residue: u64) -> Multiplier<u32> {
        Multiplier { value: residue as u32, quotient: ((residue << 32) / u64::from(self.p)) as u32 }
    }
}

#[derive(Clone, Copy)]
pub struct NarrowLanes<S: Simd> {
    pub simd: S,
    pub family: Narrow,
    p: S::Ints,
    twice_p: S::Ints,
    montgomery: S::Ints,
    /// `p` and `montgomery` of the odd lanes, in the even ones.
    odd: [S::Ints; 2],
}

impl<S: Simd> NarrowLanes<S> {
    /// A modulus for each lane of a short vector. `family` is that of the first.
    #[inline(always)]
    pub fn mixed(simd: S, moduli: [u32; 8]) -> Self {
        let inverses = moduli.map(|p| word_inverse(p.into()).wrapping_neg() as u32);
        let (p, montgomery) = (simd.load32(&moduli), simd.load32(&inverses));
        let [p, montgomery, odd @ ..] =
            std::hint::black_box([p, montgomery, simd.odd(p), simd.odd(montgomery)]);
        Self {
            simd,
            family: Narrow { p: moduli[0], montgomery: inverses[0] },
            p,
            twice_p: simd.add32(p, p),
            montgomery,
            odd,
        }
    }

    /// `0..4p` to `0..2p`: a difference that wraps is the larger.
    #[inline(always)]
    pub fn shrink(self, a: S::Ints) -> S::Ints {
        self.simd.min32(a, self.simd.sub32(a, self.twice_p))
    }

    /// `0..2p` to `0..p`.
    #[inline(always)]
    pub fn canonical(self, a: S::Ints) -> S::Ints {
        self.simd.min32(a, self.simd.sub32(a, self.p))
    }

    /// `t / 2^32` for the 64-bit `t < 3 * 2^62` of the even and of the odd lanes; below `t / 2^32 + p`.
    #[inline(always)]
    pub fn reduce(self, even: S::Ints, odd: S::Ints) -> S::Ints {
        // Adding a multiple of p, below 2^62, clears the low half.
        let s = self.simd;
        let even = s.add64(even, s.mul_even(s.mul_even(even, self.montgomery), self.p));
        let odd = s.add64(odd, s.mul_even(s.mul_even(odd, self.odd[1]), self.odd[0]));
        s.high_halves(even, odd)
    }

    #[inline(always)]
    fn leaf_factors(self, layer: u32, w: Multipliers<u32>, reversed: bool) -> Multiplier<S::Ints> {
        let s = self.simd;
        Multiplier {
            value: s.spread32(layer, w.values, reversed),
            quotient: s.spread32(layer, w.quotients, reversed),
        }
    }
}

impl<S: Simd> Lanes for NarrowLanes<S> {
    type Word = u32;
    type Vector = S::Ints;
    const WIDTH: usize = 2 * S::WORDS;
    const USES_QUOTIENTS: bool = true;

    #[inline(always)]
    fn load(self, from: &[u32]) -> S::Ints {
        self.simd.load32(from)
    }

    #[inline(always)]
    fn store(self, to: &mut [u32], v: S::Ints) {
        self.simd.store32(to, v);
    }

    #[inline(always)]
    fn load_residues(self, from: &[u64]) -> S::Ints {
        self.simd.pack([self.simd.load64(from), self.simd.load64(&from[S::WORDS..])])
    }

    #[inline(always)]
    fn store_residues(self, to: &mut [u64], v: S::Ints) {
        let [low, high] = self.simd.unpack(self.canonical(v));
        self.simd.store64(to, low);
        self.simd.store64(&mut to[S::WORDS..], high);
    }

    #[inline(always)]
    fn splat(self, factor: Multiplier<u32>) -> Multiplier<S::Ints> {
        Multiplier { value: self.simd.splat32(factor.value), quotient: self.simd.splat32(factor.quotient) }
    }

    #[inline(always)]
    fn prepare(self, v: S::Ints, radix: Multiplier<S::Ints>) -> Multiplier<S::Ints> {
        // w 2^32 = q p + r gives q = -r / p modulo 2^32.
        let rest = self.canonical(self.scale(v, radix));
        Multiplier { value: self.canonical(v), quotient: self.simd.mul32(rest, self.montgomery) }
    }

    #[inline(always)]
    fn add(self, a: S::Ints, b: S::Ints) -> S::Ints {
        self.shrink(self.simd.add32(a, b))
    }

    #[inline(always)]
    fn sub(self, a: S::Ints, b: S::Ints) -> S::Ints {
        let difference = self.simd.sub32(a, b);
        self.simd.min32(difference, self.simd.add32(difference, self.twice_p))
    }

    /// Takes any `u32`: the estimated quotient is short by at most 1 (Shoup), so the rest is in `0..2p`.
    #[inline(always)]
    fn scale(self, a: S::Ints, factor: Multiplier<S::Ints>) -> S::Ints {
        let s = self.simd;
        let even = s.mul_even(a, factor.quotient);
        let odd = s.mul_even(s.odd(a), s.odd(factor.quotient));
        s.sub32(s.mul32(a, factor.value), s.mul32(s.high_halves(even, odd), self.p))
    }

    #[inline(always)]
    fn mul(self, a: S::Ints, b: S::Ints) -> S::Ints {
        // 4p^2 / 2^32 + p < 2p.
        let s = self.simd;
        self.reduce(s.mul_even(a, b), s.mul_even(s.odd(a), s.odd(b)))
    }

    #[inline(always)]
    fn dot(self, a: [S::Ints; 2], b: [S::Ints; 2]) -> S::Ints {
        // 8p^2 / 2^32 + p < 3p.
        let s = self.simd;
        let even = s.add64(s.mul_even(a[0], b[0]), s.mul_even(a[1], b[1]));
        let odd = s.add64(s.mul_even(s.odd(a[0]), s.odd(b[0])), s.mul_even(s.odd(a[1]), s.odd(b[1])));
        self.shrink(self.reduce(even, odd))
    }

    #[inline(always)]
    fn forward2(self, [x, y]: [S::Ints; 2], w: Multiplier<S::Ints>) -> [S::Ints; 2] {
        let (s, x, t) = (self.simd, self.shrink(x), self.scale(y, w));
        [s.add32(x, t), s.sub32(s.add32(x, self.twice_p), t)]
    }

    #[inline(always)]
    fn inverse2(self, [x, y]: [S::Ints; 2], w: Multiplier<S::Ints>) -> [S::Ints; 2] {
        let s = self.simd;
        [self.add(x, y), self.scale(s.sub32(s.add32(y, self.twice_p), x), w)]
    }

    #[inline(always)]
    fn forward4(self, v: [S::Ints; 4], w: [Multiplier<S::Ints>; 3]) -> [S::Ints; 4] {
        let ([a, c], [b, d]) = (self.forward2([v[0], v[2]], w[0]), self.forward2([v[1], v[3]], w[0]));
        let ([a, b], [c, d]) = (self.forward2([a, b], w[1]), self.forward2([c, d], w[2]));
        [a, b, c, d]
    }

    #[inline(always)]
    fn inverse4(self, v: [S::Ints; 4], w: [Multiplier<S::Ints>; 3]) -> [S::Ints; 4] {
        let ([a, b], [c, d]) = (self.inverse2([v[0], v[1]], w[1]), self.inverse2([v[2], v[3]], w[2]));
        let ([a, c], [b, d]) = (self.inverse2([a, c], w[0]), self.inverse2([b, d], w[0]));
        [a, b, c, d]
    }

    #[inline(always)]
    fn forward_leaf(self, layer: u32, v: [S::Ints; 2], w: Multipliers<u32>) -> [S::Ints; 2] {
        let [x, y] = self.simd.split32(layer, v);
        let w = self.leaf_factors(layer, w, false);
        if layer < S::WORDS.ilog2() {
            return self.forward2([x, y], w);
        }
        let (x, t) = (self.shrink(x), self.scale(y, w));
        [self.add(x, t), self.sub(x, t)]
    }

    #[inline(always)]
    fn inverse_leaf(self, layer: u32, v: [S::Ints; 2], w: Multipliers<u32>) -> [S::Ints; 2] {
        self.simd.merge32(layer, self.inverse2(v, self.leaf_factors(layer, w, true)))
    }
}
