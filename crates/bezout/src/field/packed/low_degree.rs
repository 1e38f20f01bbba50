//! The loops of GF(p^k) for a very low degree, whose digits stay in registers.

use std::array::from_fn;

use bezout_kernels::{Modulus, Packed};

/// A field whose elements have `K` digits in at most two words, and whose characteristic is below `2^64 / K`. A sum of
/// `K` products and a digit is then below `p 2^64`, which one step reduces.
#[derive(Clone, Copy)]
pub(super) struct LowDegree<'a, const K: usize> {
    pub prime: &'a Modulus,
    /// The lowest bit of each digit.
    pub places: [usize; K],
    pub mask: u64,
    /// The power of the generator to the degree.
    pub tail: [u64; K],
}

impl<const K: usize> LowDegree<'_, K> {
    /// The characteristic must leave so many bits of a word free.
    pub const SPARE_BITS: u32 = K.next_power_of_two().ilog2();

    #[inline(always)]
    fn digits(&self, a: &Packed) -> [u64; K] {
        let bits = a.as_short().expect("the element has at most two words");
        from_fn(|i| (bits >> self.places[i]) as u64 & self.mask)
    }

    #[inline(always)]
    fn residue(&self, sum: u128) -> u64 {
        u64::try_from(sum).map_or_else(|_| self.prime.reduce_double(sum), |word| self.prime.reduce(word))
    }

    /// `a` times the first `K` powers of the generator.
    fn multiples(&self, a: [u64; K]) -> [[u64; K]; K] {
        let mut rows = [a; K];
        for i in 1..K {
            let last = rows[i - 1];
            for j in 0..K {
                let lower = if j > 0 { last[j - 1] } else { 0 };
                rows[i][j] = self.prime.add(lower, self.prime.mul(last[K - 1], self.tail[j]));
            }
        }
        rows
    }

    /// `start` plus each factor times its row.
    #[inline(always)]
    fn combination(&self, start: [u64; K], factors: [u64; K], rows: &[[u64; K]; K]) -> Packed {
        let mut bits = 0;
        for j in 0..K {
            let sum = (0..K)
                .fold(start[j].into(), |sum: u128, i| sum + u128::from(factors[i]) * u128::from(rows[i][j]));
            bits |= u128::from(self.residue(sum)) << self.places[j];
        }
        Packed::short(bits)
    }

    /// `a += factor b`.
    pub fn add_scaled(&self, a: &mut [Packed], b: &[Packed], factor: &Packed) {
        let rows = self.multiples(self.digits(factor));
        a.iter_mut().zip(b).for_each(|(a, b)| *a = self.combination(self.digits(a), self.digits(b), &rows));
    }

    /// Appends the elements whose digits, fewer than `2K` of them, are the pieces of a list.
    pub fn reduce_all(&self, pieces: std::slice::Chunks<u64>, to: &mut Vec<Packed>) {
        let rows = self.multiples(self.tail);
        for piece in pieces {
            let [low, high] = [0, K].map(|start| from_fn(|i| piece.get(start + i).copied().unwrap_or(0)));
            to.push(self.combination(low, high, &rows));
        }
    }

    /// The sum of the products `a[i] b[i]`.
    pub fn dot(&self, a: &[Packed], b: &[Packed]) -> Packed {
        // So many terms keep each sum below `p 2^64`.
        let run = 1 << (self.prime.value().leading_zeros() - Self::SPARE_BITS).min(30);
        let mut digits = [[0; K]; 2];
        for (a, b) in a.chunks(run).zip(b.chunks(run)) {
            let mut sums = digits.map(|half| half.map(u128::from));
            for (a, b) in a.iter().zip(b) {
                for (i, a) in self.digits(a).into_iter().enumerate() {
                    for (j, b) in self.digits(b).into_iter().enumerate() {
                        sums.as_flattened_mut()[i + j] += u128::from(a) * u128::from(b);
                    }
                }
            }
            digits = sums.map(|half| half.map(|sum| self.residue(sum)));
        }
        self.combination(digits[0], digits[1], &self.multiples(self.tail))
    }
}
