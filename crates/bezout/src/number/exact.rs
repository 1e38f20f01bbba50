//! Quotients that are known to be exact. They are products by an inverse modulo a power of `2^64`, so they come from the
//! lowest word up, and need no more words of either number than they have themselves (Jebelean 1993).

use bezout_kernels::{Limbs, add_row, word_inverse};

use super::long;
use crate::Integer;

/// From this many words in the divisor on, that is faster than a division.
const LEAST_WORDS: usize = 3;
/// With this many in both the divisor and the quotient, a division by halves is faster again.
const MOST_WORDS: usize = 1000;

impl Integer {
    /// `self / divisor`, for a divisor that is known to be one.
    #[inline]
    pub(crate) fn divided(&self, divisor: &Self) -> Self {
        if divisor.is_one() { self.clone() } else { self.exact_quotient(divisor) }
    }

    fn exact_quotient(&self, divisor: &Self) -> Self {
        let [len, divisor_len] = [self, divisor].map(|n| n.limbs().words.len());
        let quotient_len = (len + 1).saturating_sub(divisor_len);
        if divisor_len < LEAST_WORDS
            || divisor_len.min(quotient_len) > MOST_WORDS
            || long::is_long_division(self, divisor)
        {
            return self / divisor;
        }
        let twos = divisor.trailing_zeros();
        let [mut words, odd] = [self, divisor].map(|n| low_words(n.limbs().words, twos, quotient_len));
        words.resize(quotient_len, 0);
        let inverse = odd.first().map_or(0, |&lowest| word_inverse(lowest));
        for i in 0..quotient_len {
            let word = words[i].wrapping_mul(inverse);
            add_row(&mut words[i..], &odd, word, true);
            words[i] = word;
        }
        Self::from_limbs(Limbs { negative: self.is_negative() != divisor.is_negative(), words: &words })
    }
}

/// At most `len` words of a number without its lowest bits.
fn low_words(words: &[u64], dropped_bits: usize, len: usize) -> Vec<u64> {
    let words = words.get(dropped_bits / 64..).unwrap_or_default();
    let pair = |i: usize| u128::from(words.get(i + 1).copied().unwrap_or(0)) << 64 | u128::from(words[i]);
    (0..len.min(words.len())).map(|i| (pair(i) >> (dropped_bits % 64)) as u64).collect()
}

#[test]
fn a_product_over_one_factor_is_the_other() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..3000 {
        let [quotient, divisor] = [0, 1].map(|least| {
            let power = &Integer::ONE << rng.usize(..=[70, 300, 1200][round % 3]);
            let size = [&power - 1, Integer::random_below(&power, &mut rng)][round % 2].clone() + least;
            &(if rng.bool() { size } else { -size }) << [0, 0, 1, 64, 130][rng.usize(..5)]
        });
        assert_eq!((&quotient * &divisor).divided(&divisor), quotient);
    }
}
