//! The Taylor shift by 1 over Z, by additions alone.
//!
//! The integers are cut into digits of 32 bits, each in a signed word. A *column* has one digit of every coefficient, and is
//! shifted by itself, with no carries, for as many steps as its spare bits allow.

use crate::Limbs;
use crate::simd::{Isa, dispatch};

const DIGIT_BITS: usize = 32;
/// A digit with its carry is below `2^33`, and a step at most doubles it.
const STEPS: usize = 29;

/// Gives each coefficient of `f(x + 1)` to `emit`, the constant term first, in quadratic time.
pub fn shift_by_one(isa: Isa, f: &[Limbs], emit: &mut dyn FnMut(Limbs)) {
    let (len, used) = (f.len(), f.iter().map(|c| c.bits().div_ceil(DIGIT_BITS)).fold(1, usize::max));
    // Each round of steps opens one column, and the last word is for the sign.
    let width = (used + len.div_ceil(STEPS)).div_ceil(2) + 1;
    let mut columns = vec![0; 2 * width * len];
    for (i, c) in f.iter().enumerate() {
        let sign = if c.negative { -1 } else { 1 };
        for (k, &word) in c.words.iter().enumerate() {
            columns[2 * k * len + i] = sign * i64::from(word as u32);
            columns[(2 * k + 1) * len + i] = sign * (word >> DIGIT_BITS) as i64;
        }
    }
    dispatch!(isa, |_simd| shift_columns(&mut columns, len, used));
    let mut words = vec![0; width];
    for i in 0..len {
        let negative = gather(&columns[i..], len, 1, &mut words);
        if negative {
            gather(&columns[i..], len, -1, &mut words);
        }
        emit(Limbs {
            negative,
            words: &words[..words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)],
        });
    }
}

/// Horner's rule: a step multiplies the terms from `start` on by `x + 1`, which takes in the one at `start`.
#[inline(always)]
fn shift_columns(columns: &mut [i64], len: usize, mut used: usize) {
    let mut end = len.saturating_sub(1);
    while end > 0 {
        let first = end.saturating_sub(STEPS);
        for column in columns.chunks_exact_mut(len).take(used) {
            for start in (first..end).rev() {
                let terms = &mut column[start..];
                for i in 1..terms.len() {
                    terms[i - 1] += terms[i];
                }
            }
        }
        for place in (0..used).rev() {
            let (low, high) = columns[place * len..].split_at_mut(len);
            for (low, high) in low.iter_mut().zip(high) {
                (*low, *high) = (i64::from(*low as u32), *high + (*low >> DIGIT_BITS));
            }
        }
        (end, used) = (first, used + 1);
    }
}

/// Writes `sign` times the number whose digits lie `len` apart, in two's complement. Tells whether that is negative.
fn gather(digits: &[i64], len: usize, sign: i64, words: &mut [u64]) -> bool {
    let mut sum = 0;
    for (k, word) in words.iter_mut().enumerate() {
        sum += i128::from(sign * digits[2 * k * len])
            + (i128::from(sign * digits[(2 * k + 1) * len]) << DIGIT_BITS);
        (*word, sum) = (sum as u64, sum >> 64);
    }
    sum < 0
}

#[test]
fn the_shift_is_that_of_horners_rule() {
    let mut rng = fastrand::Rng::with_seed(1);
    for len in 0..63 {
        let words = Vec::from_iter((0..len).map(|_| [if len % 2 == 0 { u64::MAX } else { rng.u64(1..) }]));
        let f = Vec::from_iter(
            words.iter().map(|words| Limbs { negative: len % 3 == 0 || len % 3 == 1 && rng.bool(), words }),
        );
        let value = |c: &Limbs| {
            c.words.iter().rfold(0, |high, &word| high << 64 | i128::from(word))
                * if c.negative { -1 } else { 1 }
        };
        let mut plain = Vec::from_iter(f.iter().map(value));
        (1..len).for_each(|done| (done..len).rev().for_each(|i| plain[i - 1] += plain[i]));
        for isa in Isa::available() {
            let mut found = Vec::new();
            shift_by_one(isa, &f, &mut |c| found.push(value(&c)));
            assert_eq!(found, plain);
        }
    }
}
