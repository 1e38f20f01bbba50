//! Eight resultants at once, one in each lane, modulo eight narrow primes that may be alike.
//!
//! The lanes follow one sequence of degrees, so no step leaves the vector unit. Words are taken as being in
//! Montgomery's form, and the powers of `2^32` that this puts into a resultant are taken out at the end.

use crate::Modulus;
use crate::lanes::{Lanes, NarrowLanes};
use crate::simd::{Simd, dispatch};

/// The moduli of the lanes: odd primes below [`crate::NARROW_LIMIT`].
pub struct Resultants {
    moduli: [Modulus; 8],
    /// `2^32` and `2^64` modulo each.
    radix: [[u32; 8]; 2],
}

impl Resultants {
    /// Prepares these primes.
    pub fn new(moduli: [Modulus; 8]) -> Self {
        Self { moduli, radix: [1, 2].map(|power| moduli.map(|p| p.pow(p.reduce(1 << 32), power) as u32)) }
    }

    /// The numerator and the denominator of each resultant, for lists of residues of which `a` is no shorter than
    /// `b`, and `b` is not empty. Both are overwritten.
    ///
    /// The degrees are those of the lists. A denominator is 0 where a lane's remainders have lower degrees than
    /// those of another.
    pub fn of(&self, a: &mut [[u32; 8]], b: &mut [[u32; 8]]) -> [[u64; 8]; 2] {
        dispatch!(short, self.moduli[0].isa, |simd| self.run(
            NarrowLanes::mixed(simd, self.moduli.map(|p| p.value() as u32)),
            a,
            b
        ))
    }

    #[inline(always)]
    fn run<'a, S: Simd>(
        &self,
        lanes: NarrowLanes<S>,
        mut a: &'a mut [[u32; 8]],
        mut b: &'a mut [[u32; 8]],
    ) -> [[u64; 8]; 2] {
        let (s, one) = (lanes.simd, lanes.load(&self.radix[0]));
        let (zero, mut negative) = (s.splat32(0), false);
        let mut numerator = power(lanes, s.splat32(1), lanes.load(&self.radix[1]), a.len() + b.len() - 2);
        let (mut denominator, mut scales) = (s.splat32(1), one);
        while b.len() > 1 {
            let (m, n) = (a.len() - 1, b.len() - 1);
            let (lead, next) = (residues(lanes, &b[n]), residues(lanes, &b[n - 1]));
            while a.len() > n {
                let (len, top) = (a.len(), residues(lanes, &a[a.len() - 1]));
                let factors = if len == n + 1 {
                    [lead, lanes.sub(zero, top), zero]
                } else {
                    let q0 = lanes.sub(lanes.mul(top, next), lanes.mul(lead, residues(lanes, &a[len - 2])));
                    [lanes.mul(lead, lead), q0, lanes.sub(zero, lanes.mul(lead, top))]
                };
                scales = lanes.mul(scales, factors[0]);
                a = &mut a[..n.max(len - 2)];
                pass(lanes, a, b, (len - n).saturating_sub(2), factors);
            }
            while let [lower @ .., top] = a {
                let mut words = [0; 8];
                lanes.store(&mut words, residues(lanes, top));
                if words != [0; 8] || lower.is_empty() {
                    break;
                }
                let len = lower.len();
                a = &mut a[..len];
            }
            // Res(a, b) = (-1)^(m n) lead^(m - r) Res(b, c) / scale^n, for c = scale (a mod b) of degree r.
            numerator = power(lanes, numerator, lead, m + 1 - a.len());
            denominator = power(lanes, denominator, scales, n + 1 - a.len());
            negative ^= m & n & 1 == 1;
            (a, b) = (b, a);
        }
        numerator = power(lanes, numerator, residues(lanes, &b[0]), a.len() - 1);
        let mut fraction = [[0; 8]; 2];
        lanes.store_residues(&mut fraction[0], if negative { lanes.sub(zero, numerator) } else { numerator });
        lanes.store_residues(&mut fraction[1], denominator);
        fraction
    }
}

#[inline(always)]
fn residues<S: Simd>(lanes: NarrowLanes<S>, words: &[u32; 8]) -> S::Ints {
    lanes.canonical(lanes.shrink(lanes.load(words)))
}

/// `product base^exponent`.
#[inline(always)]
fn power<S: Simd>(
    lanes: NarrowLanes<S>,
    mut product: S::Ints,
    mut base: S::Ints,
    mut exponent: usize,
) -> S::Ints {
    while exponent > 0 {
        if exponent % 2 == 1 {
            product = lanes.mul(product, base);
        }
        (base, exponent) = (lanes.mul(base, base), exponent / 2);
    }
    product
}

/// `a[i] = (c a[i] + q0 b[i - shift] + q1 b[i - shift - 1]) / 2^32`, on words in `0..4p` as in Euclid's own pass.
#[inline(always)]
fn pass<S: Simd>(
    lanes: NarrowLanes<S>,
    a: &mut [[u32; 8]],
    b: &[[u32; 8]],
    shift: usize,
    [c, q0, q1]: [S::Ints; 3],
) {
    let s = lanes.simd;
    let (c, q0, q1) = (lanes.canonical(c), lanes.canonical(q0), lanes.canonical(q1));
    let (low, high) = a.split_at_mut(shift);
    for row in low {
        let scaled = lanes.mul(lanes.load(row), c);
        lanes.store(row, scaled);
    }
    let mut carried = [s.splat64(0); 2];
    for (row, level) in high.iter_mut().zip(b) {
        let (x, level) = (s.load32(row), s.load32(level));
        let even = s.add64(s.add64(s.mul_even(x, c), s.mul_even(level, q0)), carried[0]);
        let odd =
            s.add64(s.add64(s.mul_even(s.odd(x), s.odd(c)), s.mul_even(s.odd(level), s.odd(q0))), carried[1]);
        carried = [s.mul_even(level, q1), s.mul_even(s.odd(level), s.odd(q1))];
        s.store32(row, lanes.reduce(even, odd));
    }
}
