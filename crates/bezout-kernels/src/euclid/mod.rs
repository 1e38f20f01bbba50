//! Euclid's algorithm modulo a prime, without a single inversion.
//!
//! A pass replaces `a` by `c a + (q1 x + q0) x^s b`, which clears the two top terms of `a`. So each remainder
//! is a constant multiple of the usual one, and a quotient of degree 1 takes one pass.

mod passes;

use self::passes::{Doubles, Pass, WordPasses};
use crate::Modulus;
use crate::buffer::Buffer;
use crate::lanes::{Family, NARROW_LIMIT, Narrow, WIDE_LIMIT, Wide};
use crate::simd::dispatch;

/// One step `(a, b) -> (b, scale * (a mod b))`: what a resultant needs to know of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Division<T> {
    /// `deg a - deg b`.
    pub quotient_degree: usize,
    /// The leading coefficient of `b`.
    pub lead: T,
    /// The constant on the remainder.
    pub scale: T,
}

/// The rows that turn the first pair into the last.
type Matrix = [[Vec<u64>; 2]; 2];

/// Steps along the remainder sequence of `pair` until its second member has at most `stop` coefficients.
///
/// The first member is no shorter than the second, and neither has a leading zero. With `track`, the matrix of
/// the steps is returned. The time is quadratic in the length of the first member.
pub fn euclid(
    modulus: &Modulus,
    pair: &mut [Vec<u64>; 2],
    stop: usize,
    track: bool,
    log: Option<&mut Vec<Division<u64>>>,
) -> Option<Matrix> {
    let isa = modulus.isa.for_len(pair[0].len());
    let job = Job { modulus: *modulus, pair, stop, track, log };
    match modulus.value() {
        3..NARROW_LIMIT => dispatch!(isa, |simd| job.run(Narrow::new(modulus).lanes(simd))),
        ..WIDE_LIMIT => dispatch!(isa, |simd| job.run(Doubles::new(simd, Wide::new(modulus)))),
        p if p < 1 << 62 => dispatch!(short, isa, |_simd| job.run(WordPasses::<false>::new(p))),
        p => dispatch!(short, isa, |_simd| job.run(WordPasses::<true>::new(p))),
    }
}

struct Job<'a> {
    modulus: Modulus,
    pair: &'a mut [Vec<u64>; 2],
    stop: usize,
    track: bool,
    log: Option<&'a mut Vec<Division<u64>>>,
}

/// A polynomial from `words[start]` on. The words around it stand for zero, so a pass may read past both ends.
struct Entry<'a, W> {
    words: &'a mut [W],
    start: usize,
    len: usize,
}

impl<W: Copy> Entry<'_, W> {
    #[inline(always)]
    fn pass<P: Pass<Word = W>>(&mut self, arithmetic: P, other: &Self, shift: usize, factors: [u64; 3]) {
        let len = self.len.next_multiple_of(P::WIDTH);
        let other = &other.words[other.start - shift - 1..][..len + 1];
        arithmetic.pass(&mut self.words[self.start..][..len], other, factors);
    }

    /// The coefficient that is `depth` places below the top.
    #[inline(always)]
    fn top<P: Pass<Word = W>>(&self, arithmetic: P, depth: usize) -> u64 {
        arithmetic.residue(self.words[self.start + self.len - 1 - depth])
    }

    #[inline(always)]
    fn trim<P: Pass<Word = W>>(&mut self, arithmetic: P) {
        while self.len > 0 && self.top(arithmetic, 0) == 0 {
            self.len -= 1;
        }
    }

    #[inline(always)]
    fn write<P: Pass<Word = W>>(&mut self, arithmetic: P, to: &mut Vec<u64>) {
        self.trim(arithmetic);
        to.resize(self.len, 0);
        for (to, &word) in to.iter_mut().zip(self.words.get(self.start..).unwrap_or_default()) {
            *to = arithmetic.residue(word);
        }
    }
}

impl Job<'_> {
    #[inline(always)]
    fn run<P: Pass>(mut self, arithmetic: P) -> Option<Matrix> {
        let (modulus, len) = (self.modulus, self.pair[0].len());
        // Room for the last vector of a pass.
        let slack = P::WIDTH.max(8);
        // No shift and no degree in the matrix passes the number of terms to be cleared.
        let start = (len.saturating_sub(self.stop) + 1).next_multiple_of(slack);
        let long = start + (len + 1).next_multiple_of(slack) + slack;
        let short = if self.track { 2 * start + slack } else { 0 };
        let mut storage = Buffer::<P::Word>::zeroed(2 * (long + 2 * short));
        let (first, second) = storage.split_at_mut(long + 2 * short);
        let mut rows = [first, second].map(|row| {
            let (remainder, cofactors) = row.split_at_mut(long);
            let (u, v) = cofactors.split_at_mut(short);
            [remainder, u, v].map(|words| Entry { words, start, len: 0 })
        });
        for (i, row) in rows.iter_mut().enumerate() {
            row[0].len = self.pair[i].len();
            for (word, &residue) in row[0].words[start..].iter_mut().zip(&self.pair[i]) {
                *word = P::word(residue);
            }
            if self.track {
                (row[i + 1].words[start], row[i + 1].len) = (P::word(1), 1);
            }
        }

        let [first, second] = &mut rows;
        let (mut a, mut b) = (first, second);
        while b[0].len > self.stop {
            let (lead, next) = (b[0].top(arithmetic, 0), b[0].top(arithmetic, 1));
            let mut division = Division { quotient_degree: a[0].len - b[0].len, lead, scale: 1 };
            while a[0].len >= b[0].len {
                let (top, gap) = (a[0].top(arithmetic, 0), a[0].len - b[0].len);
                let factors = if gap == 0 {
                    [lead, modulus.neg(top), 0]
                } else {
                    let second = arithmetic.product(lead, a[0].top(arithmetic, 1));
                    let q0 = modulus.sub(arithmetic.product(top, next), second);
                    [arithmetic.product(lead, lead), q0, modulus.neg(arithmetic.product(lead, top))]
                };
                let shift = gap.saturating_sub(1);
                a[0].pass(arithmetic, &b[0], shift, factors);
                a[0].len -= gap.min(1) + 1;
                a[0].trim(arithmetic);
                if self.track {
                    for (own, other) in a[1..].iter_mut().zip(&b[1..]) {
                        own.len = own.len.max(if other.len == 0 { 0 } else { other.len + gap });
                        own.pass(arithmetic, other, shift, factors);
                    }
                }
                if self.log.is_some() {
                    division.scale = arithmetic.product(division.scale, factors[0]);
                }
            }
            if let Some(log) = &mut self.log {
                log.push(division);
            }
            (a, b) = (b, a);
        }

        let mut matrix = Matrix::default();
        for ((row, remainder), cofactors) in [a, b].into_iter().zip(self.pair).zip(&mut matrix) {
            row[0].write(arithmetic, remainder);
            for (entry, cofactor) in row[1..].iter_mut().zip(cofactors) {
                entry.write(arithmetic, cofactor);
            }
        }
        self.track.then_some(matrix)
    }
}
