//! An element of a finite field as a string of bits.

use std::fmt;

/// Some words, the lowest first, followed by zeros. Up to two of them need no allocation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Packed(Place);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Place {
    Short([u64; 2]),
    /// More than two, of which the last is not 0.
    Long(Box<[u64]>),
}

impl Packed {
    /// The element with these words.
    #[inline]
    pub fn new(words: &[u64]) -> Self {
        Self(match *crate::binary::trimmed(words) {
            [] => Place::Short([0, 0]),
            [low] => Place::Short([low, 0]),
            [low, high] => Place::Short([low, high]),
            ref long => Place::Long(long.into()),
        })
    }

    /// The element with these bits.
    #[inline(always)]
    pub const fn short(bits: u128) -> Self {
        Self(Place::Short([bits as u64, (bits >> 64) as u64]))
    }

    /// The bits, if they fit two words.
    #[inline(always)]
    pub fn as_short(&self) -> Option<u128> {
        match self.0 {
            Place::Short([low, high]) => Some(u128::from(high) << 64 | u128::from(low)),
            Place::Long(_) => None,
        }
    }

    /// The words, up to the last that is not 0.
    #[inline]
    pub fn words(&self) -> &[u64] {
        match &self.0 {
            Place::Short(words) => &words[..if words[1] == 0 { usize::from(words[0] != 0) } else { 2 }],
            Place::Long(words) => words,
        }
    }

    /// The result of an operation on each pair of words, which takes two zeros to 0.
    #[inline(always)]
    pub fn zip(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        if let (Place::Short(a), Place::Short(b)) = (&self.0, &other.0) {
            return Self(Place::Short([operation(a[0], b[0]), operation(a[1], b[1])]));
        }
        Self::zip_long(self.words(), other.words(), operation)
    }

    #[inline(never)]
    fn zip_long(a: &[u64], b: &[u64], operation: impl Fn(u64, u64) -> u64) -> Self {
        let at = |words: &[u64], i: usize| words.get(i).copied().unwrap_or(0);
        let words: Box<[u64]> = (0..a.len().max(b.len())).map(|i| operation(at(a, i), at(b, i))).collect();
        if matches!(*words, [_, _, .., 1..=u64::MAX]) { Self(Place::Long(words)) } else { Self::new(&words) }
    }
}

impl fmt::Display for Packed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:x?}", self.words())
    }
}
