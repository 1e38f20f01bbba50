//! Between many big integers and their residues modulo many narrow primes, eight integers to a vector.
//!
//! Both directions are matrix products. Their time is quadratic in the size of an integer, with a constant
//! that a tree of products beats only from thousands of primes on.

mod combiner;
mod digits;

pub use combiner::Combiner;
pub use digits::Digits;

use crate::simd::Simd;

/// The primes are above this, and below [`crate::NARROW_LIMIT`].
pub const SMALLEST_PRIME: u64 = 1 << 21;

/// A digit times a residue is below `2^58`, so a word holds a sum of [`BLOCK`] of them with room to spare.
const DIGIT_BITS: usize = 28;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
const BLOCK: usize = 32;

/// Adds `rows[i] * factors[i]` to the sums of the even and of the odd lanes.
#[inline(always)]
fn accumulate<S: Simd>(s: S, sums: [S::Ints; 2], rows: &[[u32; 8]], factors: &[u32]) -> [S::Ints; 2] {
    // A whole block has a length that the compiler knows, and unrolls.
    if rows.len() == BLOCK && factors.len() >= BLOCK {
        add_rows(s, sums, &rows[..BLOCK], &factors[..BLOCK])
    } else {
        add_rows(s, sums, rows, factors)
    }
}

#[inline(always)]
fn add_rows<S: Simd>(
    s: S,
    [mut even, mut odd]: [S::Ints; 2],
    rows: &[[u32; 8]],
    factors: &[u32],
) -> [S::Ints; 2] {
    for (row, &factor) in rows.iter().zip(factors) {
        let (row, factor) = (s.load32(row), s.splat32(factor));
        even = s.add64(even, s.mul_even(row, factor));
        odd = s.add64(odd, s.mul_even(s.odd(row), factor));
    }
    [even, odd]
}
