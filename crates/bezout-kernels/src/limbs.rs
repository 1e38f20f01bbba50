//! Big integers as the kernels see them, and their bits in fields of any width.

/// A borrowed integer.
#[derive(Clone, Copy, Debug)]
pub struct Limbs<'a> {
    /// Whether it is below zero.
    pub negative: bool,
    /// The magnitude, the lowest word first. The highest words may be zero.
    pub words: &'a [u64],
}

impl Limbs<'_> {
    /// The length of the magnitude in bits.
    #[inline]
    pub fn bits(self) -> usize {
        self.words
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |i| 64 * i + self.words[i].ilog2() as usize + 1)
    }

    /// The 64 bits of the magnitude from `position` on.
    #[inline(always)]
    pub(crate) fn window(self, position: usize) -> u64 {
        let word = |i: usize| u128::from(self.words.get(i).copied().unwrap_or(0));
        ((word(position / 64 + 1) << 64 | word(position / 64)) >> (position % 64)) as u64
    }
}

/// Collects the fields of a number in two's complement, the lowest first.
#[derive(Default)]
pub(crate) struct Packer {
    words: Vec<u64>,
    pending: u64,
    pending_bits: u32,
}

impl Packer {
    /// Appends `field < 2^width`, for `0 < width < 64`.
    #[inline(always)]
    pub fn push(&mut self, field: u64, width: u32) {
        self.pending |= field << self.pending_bits;
        self.pending_bits += width;
        if self.pending_bits >= 64 {
            self.words.push(self.pending);
            self.pending_bits -= 64;
            self.pending = field >> (width - self.pending_bits);
        }
    }

    /// Hands over the number, with ones above its fields if it is negative, and starts the next.
    #[inline(always)]
    pub fn finish<T>(&mut self, negative: bool, make: impl FnOnce(Limbs) -> T) -> T {
        self.words.push(self.pending | u64::from(negative).wrapping_neg() << self.pending_bits);
        let (flip, mut carry) = (u64::from(negative).wrapping_neg(), negative);
        for word in &mut self.words {
            (*word, carry) = (*word ^ flip).overflowing_add(carry.into());
        }
        let len = self.words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
        let number = make(Limbs { negative, words: &self.words[..len] });
        self.words.clear();
        (self.pending, self.pending_bits) = (0, 0);
        number
    }
}
