//! Exponents packed into words, so that monomials compare, multiply and divide a word at a time.

use std::ops::{Range, RangeInclusive};

use crate::{Error, ErrorKind};

/// The largest exponent: a field of 64 bits keeps its top bit free.
pub(crate) const MOST_EXPONENT: u64 = i64::MAX as u64;

pub(crate) fn exponent_limit() -> Error {
    Error::new(ErrorKind::FixedLimit, "an exponent passes the limit of 2^63 - 1, which cannot be raised")
}

/// Fields of one width, the first variable at the top of the first word. So the lexicographic order of monomials
/// is that of their words. The top bit of each field, its *guard*, is 0, and shows a carry or a borrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub variables: usize,
    pub words: usize,
    bits: u32,
}

/// The fields of one width in a word.
#[derive(Clone, Copy)]
struct Fields {
    count: u8,
    guards: u64,
}

/// For each width. Short polynomials would spend much of their time on these divisions.
static FIELDS: [Fields; 65] = {
    let (mut table, mut bits) = ([Fields { count: 0, guards: 0 }; 65], 1);
    while bits <= 64 {
        let count = 64 / bits;
        let lowest_bits = ((1u128 << (count * bits)) - 1) / ((1 << bits) - 1);
        table[bits] = Fields { count: count as u8, guards: (lowest_bits as u64) << (bits - 1) };
        bits += 1;
    }
    table
};

/// Where one variable's exponent is.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    word: usize,
    shift: u32,
    mask: u64,
}

impl Slot {
    #[inline(always)]
    pub fn get(self, monomial: &[u64]) -> u64 {
        monomial[self.word] >> self.shift & self.mask
    }

    /// What one more in the exponent adds to its word.
    #[inline(always)]
    pub fn unit(self) -> u64 {
        1 << self.shift
    }

    /// Adds to the exponent, modulo `2^64`: a negative amount is subtracted.
    #[inline(always)]
    pub fn add(self, monomial: &mut [u64], amount: u64) {
        monomial[self.word] = monomial[self.word].wrapping_add(amount << self.shift);
    }
}

impl Layout {
    /// The widest fields in the fewest words that hold exponents up to `most <= MOST_EXPONENT`.
    pub fn new(variables: usize, most: u64) -> Self {
        let needed = 65 - most.max(1).leading_zeros() as usize;
        let words = variables.div_ceil(64 / needed).max(1);
        Self { variables, words, bits: 64 / variables.div_ceil(words).max(1) as u32 }
    }

    #[inline(never)]
    pub fn for_degrees(degrees: &[u64]) -> Self {
        Self::new(degrees.len(), degrees.iter().copied().max().unwrap_or(0))
    }

    /// Of two layouts of the same variables, one that holds what both do.
    #[inline]
    pub fn wider(self, other: Self) -> Self {
        if other.bits > self.bits { other } else { self }
    }

    /// The largest exponent that fits.
    #[inline]
    pub fn most(self) -> u64 {
        (1 << (self.bits - 1)) - 1
    }

    #[inline]
    pub fn slot(self, variable: usize) -> Slot {
        let per_word = usize::from(FIELDS[self.bits as usize].count);
        let (word, place) =
            if variable < per_word { (0, variable) } else { (variable / per_word, variable % per_word) };
        Slot { word, shift: self.bits * (per_word - 1 - place) as u32, mask: self.most() }
    }

    pub fn slots(self) -> Vec<Slot> {
        (0..self.variables).map(|variable| self.slot(variable)).collect()
    }

    /// The bits that hold the exponents of some variables.
    pub fn mask(self, variables: &[usize]) -> Vec<u64> {
        let mut mask = vec![0; self.words];
        variables.iter().for_each(|&variable| self.slot(variable).add(&mut mask, self.most()));
        mask
    }

    /// The guard bits of a word.
    #[inline]
    pub fn guards(self) -> u64 {
        FIELDS[self.bits as usize].guards
    }

    /// The lesser exponent of each variable in two words, given [`Layout::guards`].
    #[inline(always)]
    pub fn lesser_exponents(self, guards: u64, a: u64, b: u64) -> u64 {
        // A guard survives the subtraction where the field of `a` is no smaller.
        let larger = ((a | guards) - b) & guards;
        a ^ ((a ^ b) & (larger - (larger >> (self.bits - 1))))
    }

    /// A way to add up the exponents in a word, unless the fields are too narrow or too wide for it.
    pub fn exponent_sum(self) -> Option<impl Fn(u64) -> u64> {
        let (bits, pairs) = (self.bits, u32::from(FIELDS[self.bits as usize].count).div_ceil(2));
        (4..=32).contains(&bits).then(|| {
            // Neighbours are added into fields of twice the width. One product then sums those, and none overflows.
            let ones = (0..pairs).fold(0, |ones, pair| ones | 1u64 << (2 * bits * pair));
            let even = ones.wrapping_mul(self.most());
            move |word: u64| {
                let sums = u128::from((word & even) + (word >> bits & even)) * u128::from(ones);
                (sums >> (2 * bits * (pairs - 1))) as u64 & u64::MAX >> (64 - 2 * bits)
            }
        })
    }

    /// Whether monomials are so long that most of their words are likely to be 0. Work on them then goes term by term.
    #[inline]
    pub fn is_long(self) -> bool {
        self.words > if cfg!(test) { 1 } else { 8 }
    }

    /// The words that hold some variables, and the first variable in those words.
    pub fn words_of(self, variables: RangeInclusive<usize>) -> (Range<usize>, usize) {
        let [first, last] = [variables.start(), variables.end()].map(|&variable| self.slot(variable).word);
        (first..last + 1, first * usize::from(FIELDS[self.bits as usize].count))
    }

    /// Visits each variable that a monomial has, with its exponent. Words that are 0 take next to no time.
    #[inline]
    pub fn for_each_power(self, monomial: &[u64], mut visit: impl FnMut(usize, u64)) {
        let per_word = usize::from(FIELDS[self.bits as usize].count);
        for (index, &word) in monomial.iter().enumerate() {
            let (mut rest, mut variable) = (word, (index + 1) * per_word);
            while rest != 0 {
                variable -= 1;
                if rest & self.most() != 0 {
                    visit(variable, rest & self.most());
                }
                rest = rest.unbounded_shr(self.bits);
            }
        }
    }

    pub fn pack(self, exponents: &[u64]) -> Vec<u64> {
        let mut monomial = vec![0; self.words];
        exponents.iter().enumerate().for_each(|(variable, &e)| self.slot(variable).add(&mut monomial, e));
        monomial
    }

    pub fn unpack(self, monomial: &[u64]) -> Vec<u64> {
        let mut exponents = vec![0; self.variables];
        self.unpack_into(monomial, &mut exponents);
        exponents
    }

    /// The same, into a place for each variable.
    #[inline]
    pub fn unpack_into(self, monomial: &[u64], exponents: &mut [u64]) {
        let top = u32::from(FIELDS[self.bits as usize].count) * self.bits;
        let (mut word, mut shift) = (0, top);
        for exponent in exponents {
            if shift == 0 {
                (word, shift) = (word + 1, top);
            }
            shift -= self.bits;
            *exponent = monomial[word] >> shift & self.most();
        }
    }
}

/// A monomial as a value, for the inner loops. Short ones stay in registers.
pub(crate) trait Key: Clone + Ord + Send + Sync + 'static {
    fn load(words: &[u64]) -> Self;
    fn store(&self, to: &mut Vec<u64>);
    fn times(&self, other: &Self) -> Self;

    /// A word in which every bit depends on all exponents.
    fn scrambled(&self) -> u64;

    /// The quotient, if no exponent of it is negative.
    fn checked_div(&self, other: &Self, guards: u64) -> Option<Self>;
}

/// Both halves of a product by the golden ratio, so that the high bits reach the low ones too.
#[inline(always)]
fn scramble(word: u64) -> u64 {
    let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

macro_rules! integer_keys {
    ($($key:ty),*) => {$(
        impl Key for $key {
            #[inline(always)]
            fn load(words: &[u64]) -> Self {
                words.iter().fold(0, |key: Self, &word| key.unbounded_shl(64) | Self::from(word))
            }

            #[inline(always)]
            fn store(&self, to: &mut Vec<u64>) {
                to.extend((0..Self::BITS / 64).rev().map(|word| (self >> (64 * word)) as u64));
            }

            #[inline(always)]
            fn times(&self, other: &Self) -> Self {
                self + other
            }

            #[inline(always)]
            fn scrambled(&self) -> u64 {
                (0..Self::BITS / 64).fold(0, |hash, word| scramble(hash ^ (self >> (64 * word)) as u64))
            }

            #[inline(always)]
            fn checked_div(&self, other: &Self, guards: u64) -> Option<Self> {
                let quotient = self.wrapping_sub(*other);
                (quotient & Self::load(&[guards; 2]) == 0).then_some(quotient)
            }
        }
    )*};
}
integer_keys!(u64, u128);

impl Key for Vec<u64> {
    fn load(words: &[u64]) -> Self {
        words.to_vec()
    }

    fn store(&self, to: &mut Vec<u64>) {
        to.extend(self);
    }

    fn times(&self, other: &Self) -> Self {
        self.iter().zip(other).map(|(a, b)| a + b).collect()
    }

    fn scrambled(&self) -> u64 {
        self.iter().fold(0, |hash, word| scramble(hash ^ word))
    }

    fn checked_div(&self, other: &Self, guards: u64) -> Option<Self> {
        self.iter()
            .zip(other)
            .map(|(a, b)| Some(a.wrapping_sub(*b)).filter(|word| word & guards == 0))
            .collect()
    }
}

/// Evaluates `$body` with `$key` as the type of monomials of `$words` words.
macro_rules! with_key {
    ($words:expr, |$key:ident| $body:expr) => {
        match $words {
            1 => {
                type $key = u64;
                $body
            }
            2 => {
                type $key = u128;
                $body
            }
            _ => {
                type $key = Vec<u64>;
                $body
            }
        }
    };
}
pub(crate) use with_key;
