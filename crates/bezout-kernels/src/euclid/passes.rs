//! The inner loop of Euclid's algorithm, for each size of prime.

use std::hint::select_unpredictable;

use bytemuck::Pod;

use crate::garner::integer;
use crate::lanes::{Family, Lanes, NarrowLanes, Wide, WideLanes};
use crate::modulus::{high_product, word_inverse};
use crate::simd::{MOST_WORDS, Simd};

/// Arithmetic in which every product is divided by one constant `R`.
pub trait Pass: Copy {
    type Word: Pod;
    const WIDTH: usize;

    fn word(residue: u64) -> Self::Word;
    fn residue(self, word: Self::Word) -> u64;
    /// `a b / R`, of residues and as a residue.
    fn product(self, a: u64, b: u64) -> u64;
    /// `a[i] = (c a[i] + q0 b[i + 1] + q1 b[i]) / R`, for the residues `[c, q0, q1]`.
    fn pass(self, a: &mut [Self::Word], b: &[Self::Word], factors: [u64; 3]);
}

/// Words are in `0..4p`: three products are below `12p^2 < 3 * 2^62`, and reduce to below `3p + p`.
impl<S: Simd> Pass for NarrowLanes<S> {
    type Word = u32;
    const WIDTH: usize = 2 * S::WORDS;

    #[inline(always)]
    fn word(residue: u64) -> u32 {
        residue as u32
    }

    #[inline(always)]
    fn residue(self, word: u32) -> u64 {
        self.family.canonical(word).into()
    }

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> u64 {
        self.family.product(a, b)
    }

    #[inline(always)]
    fn pass(self, a: &mut [u32], b: &[u32], [c, q0, q1]: [u64; 3]) {
        let (s, width) = (self.simd, 2 * S::WORDS);
        let (c, q0, q1) = (s.splat32(c as u32), s.splat32(q0 as u32), s.splat32(q1 as u32));
        for ((a, below), level) in
            a.chunks_exact_mut(width).zip(b.chunks_exact(width)).zip(b[1..].chunks_exact(width))
        {
            let (x, below, level) = (s.load32(a), s.load32(below), s.load32(level));
            let even = s.add64(s.add64(s.mul_even(x, c), s.mul_even(level, q0)), s.mul_even(below, q1));
            let odd = s.add64(s.mul_even(s.odd(x), c), s.mul_even(s.odd(level), q0));
            s.store32(a, self.reduce(even, s.add64(odd, s.mul_even(level, q1))));
        }
    }
}

/// Words are below `p` in magnitude, and `R = 1`.
#[derive(Clone, Copy)]
pub struct Doubles<S: Simd> {
    simd: S,
    family: Wide,
    lanes: WideLanes<S>,
}

impl<S: Simd> Doubles<S> {
    #[inline(always)]
    pub fn new(simd: S, family: Wide) -> Self {
        Self { simd, family, lanes: family.lanes(simd) }
    }
}

impl<S: Simd> Pass for Doubles<S> {
    type Word = f64;
    const WIDTH: usize = S::WORDS;

    #[inline(always)]
    fn word(residue: u64) -> f64 {
        residue as i64 as f64
    }

    #[inline(always)]
    fn residue(self, word: f64) -> u64 {
        let x = integer(word) as u64;
        x.min(x.wrapping_add(self.family.modulus()))
    }

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> u64 {
        let (s, mut words) = (self.simd, [0.0; MOST_WORDS]);
        s.store(&mut words, self.lanes.mul(s.splat(Self::word(a)), s.splat(Self::word(b))));
        self.residue(words[0])
    }

    #[inline(always)]
    fn pass(self, a: &mut [f64], b: &[f64], [c, q0, q1]: [u64; 3]) {
        let (s, lanes, width) = (self.simd, self.lanes, S::WORDS);
        let (c, q0, q1) = (s.splat(Self::word(c)), s.splat(Self::word(q0)), s.splat(Self::word(q1)));
        for ((a, below), level) in
            a.chunks_exact_mut(width).zip(b.chunks_exact(width)).zip(b[1..].chunks_exact(width))
        {
            let sum = lanes.dot([s.load(level), s.load(below)], [q0, q1]);
            s.store(a, lanes.add(sum, lanes.mul(s.load(a), c)));
        }
    }
}

/// Words are residues, and `R = 2^64`. Unless `FULL`, `p < 2^62`, so three products are below `p 2^64`.
#[derive(Clone, Copy)]
pub struct WordPasses<const FULL: bool> {
    p: u64,
    inverse: u64,
}

impl<const FULL: bool> WordPasses<FULL> {
    #[inline(always)]
    pub fn new(p: u64) -> Self {
        Self { p, inverse: word_inverse(p) }
    }

    /// `t / 2^64` for `t < p 2^64`: the multiple of `p` that is taken away has the same low word.
    #[inline(always)]
    fn reduce(self, t: u128) -> u64 {
        let multiple = high_product((t as u64).wrapping_mul(self.inverse), self.p);
        let (difference, borrow) = ((t >> 64) as u64).overflowing_sub(multiple);
        select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
    }

    /// The sum modulo `p 2^64`.
    #[inline(always)]
    fn add(self, a: u128, b: u128) -> u128 {
        let (sum, carry) = a.overflowing_add(b);
        let excess = select_unpredictable(FULL & (carry | ((sum >> 64) as u64 >= self.p)), self.p, 0);
        sum.wrapping_sub(u128::from(excess) << 64)
    }
}

impl<const FULL: bool> Pass for WordPasses<FULL> {
    type Word = u64;
    const WIDTH: usize = 1;

    #[inline(always)]
    fn word(residue: u64) -> u64 {
        residue
    }

    #[inline(always)]
    fn residue(self, word: u64) -> u64 {
        word
    }

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    #[inline(always)]
    fn pass(self, a: &mut [u64], b: &[u64], factors: [u64; 3]) {
        let [c, q0, q1] = factors.map(u128::from);
        for ((a, &below), &level) in a.iter_mut().zip(b).zip(&b[1..]) {
            let sum = self.add(q0 * u128::from(level), q1 * u128::from(below));
            *a = self.reduce(self.add(sum, c * u128::from(*a)));
        }
    }
}
