//! Contents that are most of each coefficient. They are cheap to find, and dear to keep.

use crate::number::euclid::first_remainder_within;
use crate::{Integer, Integers, Poly};

/// A content of fewer bits does little harm.
const LEAST_BITS: usize = if cfg!(test) { 20 } else { 1000 };
/// Euclid's algorithm is followed for at most one part in so many of the bits, and for at most so many bits.
const FOLLOWED_PART: usize = 4;
const FOLLOWED_BITS: usize = 4096;

/// Whether the end terms of a polynomial other than 0 share nearly all their bits.
pub(crate) fn is_long(f: &Poly<Integers>) -> bool {
    let ends = [&f.coefficients[f.valuation()], f.lead()];
    let bits = ends[0].bit_len().min(ends[1].bit_len());
    if bits < LEAST_BITS {
        return false;
    }
    let (modulus, bound) =
        (ends[1].abs(), &Integer::ONE << (bits - (bits / FOLLOWED_PART).min(FOLLOWED_BITS)));
    first_remainder_within(ends[0].modulo(&modulus), &modulus, &bound)[0].is_zero()
}
