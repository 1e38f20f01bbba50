//! Decimal digits, eight at a time in the bytes of a word.

use bezout_kernels::Limbs;

use super::integer::Integer;

/// 1 in each byte.
const ONES: u64 = u64::MAX / 255;
const DIGITS_IN_A_WORD: usize = 19;

/// How many digits a text starts with.
#[inline]
pub(crate) fn leading_digits(text: &[u8]) -> usize {
    let (runs, rest) = text.as_chunks::<8>();
    for (i, &run) in runs.iter().enumerate() {
        // A byte's top bit ends up set if its value is above 9. Only such a byte carries into a later one.
        let values = u64::from_le_bytes(run) ^ (ONES * u64::from(b'0'));
        let others = (values | values.wrapping_add(ONES * (127 - 9))) & (ONES * 128);
        if others != 0 {
            return 8 * i + others.trailing_zeros() as usize / 8;
        }
    }
    8 * runs.len() + rest.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// The value of digits that a word holds.
fn word(digits: &[u8]) -> u64 {
    let (first, runs) = digits.as_rchunks::<8>();
    let start = first.iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0'));
    runs.iter().fold(start, |value, &run| {
        // Neighbours are joined into pairs, then fours, then all eight. The earlier is the lower in the word.
        let singles = u64::from_le_bytes(run) & (ONES * 15);
        let pairs = (10 * singles + (singles >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (100 * pairs + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        100_000_000 * value + 10_000 * (fours & 0xffff) + (fours >> 32)
    })
}

/// The value of some digits, in quadratic time.
pub(super) fn from_few_digits(digits: &[u8]) -> Integer {
    const BASE: u128 = 10u128.pow(DIGITS_IN_A_WORD as u32);
    let mut words: Vec<u64> = Vec::with_capacity(digits.len().div_ceil(DIGITS_IN_A_WORD));
    for run in digits.rchunks(DIGITS_IN_A_WORD).rev() {
        let mut carry = word(run);
        for word in &mut words {
            let sum = u128::from(*word) * BASE + u128::from(carry);
            (*word, carry) = (sum as u64, (sum >> 64) as u64);
        }
        words.push(carry);
    }
    Integer::from_limbs(Limbs { negative: false, words: &words })
}

#[test]
fn runs_of_digits_are_measured_and_read() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (len, end) in (1..70).cycle().zip((0..=u8::MAX).filter(|byte| !byte.is_ascii_digit())) {
        let digits: String = (0..len).map(|_| if end % 5 == 0 { '9' } else { rng.digit(10) }).collect();
        let text = [digits.as_bytes(), &[end], &b"123456789"[..rng.usize(..9)]].concat();
        assert_eq!([leading_digits(&text), leading_digits(digits.as_bytes())], [len; 2]);
        assert_eq!(from_few_digits(digits.as_bytes()).big().into_owned(), digits.parse().unwrap());
    }
}
