//! One step of the subresultant sequence over Z: from `a` and `b` to `(scale a + multiplier b) / divisor`.
//!
//! The quotient is exact, and a third as long as the sum. So it is found modulo a power of `2^64` that just holds it, where
//! the division is done beforehand, to the scale and the multiplier (Jebelean 1993).

use bezout_kernels::{Limbs, add_row, word_inverse};

use crate::control::checkpoint;
use crate::number::limbs::negate;
use crate::ring::trim;
use crate::{Integer, Integers, Result};

/// With more words in a quotient, fast products and a division win.
const MOST_WORDS: usize = if cfg!(test) { 12 } else { 300 };

pub(super) struct PseudoDivision {
    /// The scale, and then the multiplier from its constant term on: that is minus the pseudo-quotient.
    factors: Vec<Integer>,
    divisor: Integer,
}

impl PseudoDivision {
    /// The one that cancels the terms of `a` from the degree of `b` on.
    pub fn new(a: &[Integer], b: &[Integer], divisor: Integer) -> Self {
        let (lead, lower) = b.split_last().expect("it is not 0");
        let mut factors = Vec::with_capacity(a.len() + 1 - lower.len());
        factors.extend([lead.clone(), -&a[a.len() - 1]]);
        for c in a[lower.len()..a.len() - 1].iter().rev() {
            let term = -sum(factors.iter().zip([c].into_iter().chain(lower.iter().rev())));
            factors.iter_mut().for_each(|factor| *factor *= lead);
            factors.insert(1, term);
        }
        Self { factors, divisor }
    }

    /// The first `len` coefficients, without leading zeros. The divisor divides them.
    pub fn apply(&self, a: &[Integer], b: &[Integer], len: usize) -> Result<Vec<Integer>> {
        let bits = |list: &[Integer]| list.iter().map(Integer::bit_len).max().unwrap_or(0);
        let (scale, multiplier) = self.factors.split_at(1);
        let sum_bits =
            (bits(scale) + bits(a)).max(bits(multiplier) + bits(b)) + self.factors.len().ilog2() as usize + 1;
        // What each factor multiplies in one coefficient.
        let operands = |i: usize| {
            (0..self.factors.len())
                .map(move |k| if k == 0 { a.get(i) } else { b.get((i + 1).wrapping_sub(k)) }.unwrap_or(ZERO))
        };
        let twos = self.divisor.trailing_zeros();
        let width = ((sum_bits + 2).saturating_sub(self.divisor.bit_len()) + twos) / 64 + 1;
        let mut next = Vec::with_capacity(len);
        if len == 0 || sum_bits < 128 || width > MOST_WORDS || self.divisor.is_one() {
            for i in 0..len {
                if width > MOST_WORDS {
                    checkpoint()?;
                }
                let whole = sum(self.factors.iter().zip(operands(i)));
                next.push(if self.divisor.is_one() { whole } else { whole.divided(&self.divisor) });
            }
        } else {
            let mut words = self.over_odd_part(width);
            let (factors, row) = words.split_at_mut(self.factors.len() * width);
            for i in 0..len {
                row.fill(0);
                for (factor, operand) in factors.chunks_exact(width).zip(operands(i).map(Integer::limbs)) {
                    for (place, &word) in operand.words.iter().enumerate().take(width) {
                        add_row(&mut row[place..], factor, word, operand.negative);
                    }
                }
                next.push(without_twos(row, twos));
            }
        }
        trim(&Integers, &mut next);
        Ok(next)
    }

    /// Each factor over the odd part of the divisor, as a row of this width, and then a row to work in.
    fn over_odd_part(&self, width: usize) -> Vec<u64> {
        let odd = &self.divisor >> self.divisor.trailing_zeros();
        let Limbs { negative, words: odd } = odd.limbs();
        let (inverse, mut rows) = (word_inverse(odd[0]), vec![0; (self.factors.len() + 1) * width]);
        for (row, factor) in rows.chunks_exact_mut(width).zip(&self.factors) {
            add_row(row, factor.limbs().words, 1, factor.is_negative() != negative);
            for i in 0..width {
                let word = row[i].wrapping_mul(inverse);
                add_row(&mut row[i..], odd, word, true);
                row[i] = word;
            }
        }
        rows
    }
}

const ZERO: &Integer = &Integer::ZERO;

fn sum<'a>(pairs: impl Iterator<Item = (&'a Integer, &'a Integer)>) -> Integer {
    pairs.fold(Integer::ZERO, |sum, (a, b)| sum + a * b)
}

/// A number in two's complement, over a power of 2 that divides it. The row is overwritten.
fn without_twos(row: &mut [u64], twos: usize) -> Integer {
    let negative = row[row.len() - 1] >> 63 == 1;
    if negative {
        negate(row);
    }
    let row = &mut row[twos / 64..];
    row.iter_mut().rfold(0, |above: u64, word| {
        std::mem::replace(word, ((u128::from(above) << 64 | u128::from(*word)) >> (twos % 64)) as u64)
    });
    let used = row.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
    Integer::from_limbs(Limbs { negative, words: &row[..used] })
}
