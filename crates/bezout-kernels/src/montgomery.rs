//! Products modulo an odd number of a few words, on the stack and with no division (Montgomery 1985).
//!
//! Let `R` be the power of `2^64` with as many words. A multiple of `n` clears the low words of `a b`, which leaves
//! `a b / R` modulo `n`. One factor is multiplied by `R` beforehand, so residues keep their usual form.

use crate::word_inverse;

/// The words of the longest modulus: 576 bits, which holds the primes of the usual elliptic curves.
const MOST_WORDS: usize = 9;

/// A number, the lowest word first.
type Residue = [u64; MOST_WORDS];

/// An odd modulus `n`.
#[derive(Clone, Debug)]
pub struct Montgomery {
    n: Residue,
    /// The words in `R`.
    len: usize,
    /// `-1 / n` modulo `2^64`.
    clearing_factor: u64,
    /// `R`, `R^2` and `R^3` modulo `n`.
    powers: [Residue; 3],
}

/// A factor times `R`, in `0..n`.
pub struct Multiplier(Residue);

impl Montgomery {
    /// `None` for an even or a long modulus. `power_of_two` gives the residue of 2 to an exponent.
    pub fn new(n: &[u64], power_of_two: impl Fn(usize) -> Vec<u64>) -> Option<Self> {
        let len = [2, 3, 4, 6, MOST_WORDS].into_iter().find(|&len| len >= n.len())?;
        (n.first()? % 2 == 1).then(|| Self {
            n: padded(n),
            len,
            clearing_factor: word_inverse(n[0]).wrapping_neg(),
            powers: [1, 2, 3].map(|k| padded(&power_of_two(64 * k * len))),
        })
    }

    /// Whether a natural number is short enough to be a factor.
    #[inline]
    pub fn takes(&self, words: &[u64]) -> bool {
        words.len() <= self.len
    }

    /// Prepares a factor that this takes.
    pub fn multiplier(&self, factor: &[u64]) -> Multiplier {
        Multiplier(self.product_and_sum(&self.powers[1], factor, &[]))
    }

    /// `a b + c` in `0..n`, for a factor `b` that this takes and `c < n`. Its highest words may be 0.
    #[inline]
    pub fn mul_add(&self, a: &Multiplier, b: &[u64], c: &[u64]) -> Residue {
        self.product_and_sum(&a.0, b, c)
    }

    /// The residue of a natural number, unless that is `R^3` or more. Its highest words may be 0.
    pub fn reduce(&self, words: &[u64]) -> Option<Residue> {
        let add = |sum: Residue, (piece, power)| self.product_and_sum(power, piece, &sum);
        (words.len() <= 3 * self.len)
            .then(|| words.chunks(self.len).zip(&self.powers).fold([0; MOST_WORDS], add))
    }

    fn product_and_sum(&self, a: &Residue, b: &[u64], c: &[u64]) -> Residue {
        match self.len {
            2 => self.unrolled::<2>(a, b, c),
            3 => self.unrolled::<3>(a, b, c),
            4 => self.unrolled::<4>(a, b, c),
            6 => self.unrolled::<6>(a, b, c),
            _ => self.unrolled::<MOST_WORDS>(a, b, c),
        }
    }

    /// `a b / R + c` in `0..n`, for `a, c < n` and `b < R`.
    #[inline(always)]
    fn unrolled<const LEN: usize>(&self, a: &Residue, b: &[u64], c: &[u64]) -> Residue {
        // The sum stays below `2n`: with two more terms below `2^64 n`, it is divided by `2^64`.
        let (mut sum, mut top) = ([0; MOST_WORDS], false);
        for i in 0..LEN {
            let word = b.get(i).copied().unwrap_or(0);
            let (lowest, mut carry) = mul_add_add(a[0], word, sum[0], 0);
            let clearing = lowest.wrapping_mul(self.clearing_factor);
            let (_, mut clearing_carry) = mul_add_add(self.n[0], clearing, lowest, 0);
            for j in 1..LEN {
                let low;
                (low, carry) = mul_add_add(a[j], word, sum[j], carry);
                (sum[j - 1], clearing_carry) = mul_add_add(self.n[j], clearing, low, clearing_carry);
            }
            (sum[LEN - 1], top) = add_with_carry(carry, clearing_carry, top);
        }
        let (mut sum, mut top) = (self.reduced::<LEN>(sum, top), false);
        for (j, word) in sum[..LEN].iter_mut().enumerate() {
            (*word, top) = add_with_carry(*word, c.get(j).copied().unwrap_or(0), top);
        }
        self.reduced::<LEN>(sum, top)
    }

    /// From `0..2n` to `0..n`, for a number with one more bit on top of its words.
    #[inline(always)]
    fn reduced<const LEN: usize>(&self, words: Residue, top: bool) -> Residue {
        let (mut difference, mut is_positive) = ([0; MOST_WORDS], true);
        for j in 0..LEN {
            (difference[j], is_positive) = add_with_carry(words[j], !self.n[j], is_positive);
        }
        for j in 0..LEN {
            difference[j] = std::hint::select_unpredictable(top || is_positive, difference[j], words[j]);
        }
        difference
    }
}

fn padded(words: &[u64]) -> Residue {
    std::array::from_fn(|i| words.get(i).copied().unwrap_or(0))
}

/// The low word of `a b + c + d`, and the high.
#[inline(always)]
fn mul_add_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let sum = u128::from(a) * u128::from(b) + u128::from(c) + u128::from(d);
    (sum as u64, (sum >> 64) as u64)
}

#[inline(always)]
fn add_with_carry(a: u64, b: u64, carry: bool) -> (u64, bool) {
    let (sum, first) = a.overflowing_add(b);
    let (sum, second) = sum.overflowing_add(carry.into());
    (sum, first | second)
}
