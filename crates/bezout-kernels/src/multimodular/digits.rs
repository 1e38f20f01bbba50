//! Reduction of a list of integers.

use super::{BLOCK, DIGIT_BITS, DIGIT_MASK, accumulate};
use crate::lanes::{Family, Lanes, Narrow};
use crate::simd::{Simd, dispatch};
use crate::{Limbs, Modulus};

/// A list of integers, laid out for reduction modulo one prime after another.
pub struct Digits {
    /// For each group of eight integers, a row of sign masks and then the rows of their digits.
    rows: Vec<[u32; 8]>,
    /// The number of digits in each group.
    counts: Vec<usize>,
    longest: usize,
    len: usize,
}

impl Digits {
    /// Lays out `integers`, each of which `view` shows.
    pub fn new<T>(integers: &[T], view: impl Fn(&T) -> Limbs) -> Self {
        let count =
            |group: &[T]| group.iter().map(|x| view(x).bits()).max().unwrap_or(0).div_ceil(DIGIT_BITS);
        let counts: Vec<usize> = integers.chunks(8).map(count).collect();
        let mut rows = vec![[0; 8]; counts.iter().sum::<usize>() + counts.len()];
        let mut start = 0;
        for (group, &count) in integers.chunks(8).zip(&counts) {
            for (lane, limbs) in group.iter().map(&view).enumerate() {
                rows[start][lane] = u32::from(limbs.negative).wrapping_neg();
                for (j, row) in rows[start + 1..][..count].iter_mut().enumerate() {
                    row[lane] = (limbs.window(j * DIGIT_BITS) & DIGIT_MASK) as u32;
                }
            }
            start += count + 1;
        }
        Self { rows, longest: counts.iter().copied().max().unwrap_or(0), counts, len: integers.len() }
    }

    /// The size of the layout, which the time of a reduction follows.
    pub fn words(&self) -> usize {
        4 * self.rows.len()
    }

    /// The residues modulo an odd number below [`crate::NARROW_LIMIT`].
    pub fn reduce(&self, modulus: &Modulus) -> Vec<u64> {
        // Each place value carries the 2^32 that the reduction of a sum takes away.
        let (radix, mut places) = (modulus.reduce(1 << DIGIT_BITS), [0; BLOCK + 1]);
        let mut place = modulus.reduce(1 << 32);
        for slot in places.iter_mut().take(self.longest + 1) {
            (*slot, place) = (place as u32, modulus.mul(place, radix));
        }
        let mut residues = vec![0; 8 * self.counts.len()];
        dispatch!(short, modulus.isa, |simd| self.horner(simd, Narrow::new(modulus), &places, &mut residues));
        residues.truncate(self.len);
        residues
    }

    #[inline(always)]
    fn horner<S: Simd>(&self, s: S, family: Narrow, places: &[u32; BLOCK + 1], residues: &mut [u64]) {
        let (lanes, zero, block_place) = (family.lanes(s), s.splat32(0), s.splat32(places[BLOCK]));
        let mut start = 0;
        for (&count, residues) in self.counts.iter().zip(residues.chunks_exact_mut(8)) {
            // A value below 4p times a place is below 2^62, and a block adds less than 2^63.
            let mut value = zero;
            for block in self.rows[start + 1..][..count].chunks(BLOCK).rev() {
                let [even, odd] = accumulate(s, [zero; 2], block, places);
                let even = s.add64(even, s.mul_even(value, block_place));
                value = lanes.reduce(even, s.add64(odd, s.mul_even(s.odd(value), block_place)));
            }
            let value = lanes.shrink(value);
            let flip = s.and(s.xor(value, lanes.sub(zero, value)), s.load32(&self.rows[start]));
            lanes.store_residues(residues, s.xor(value, flip));
            start += count + 1;
        }
    }
}
