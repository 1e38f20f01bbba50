//! The Chinese remainder theorem for a list of integers.

use super::{BLOCK, DIGIT_BITS, DIGIT_MASK, SMALLEST_PRIME, accumulate};
use crate::lanes::{Family, Lanes, Multiplier, Narrow};
use crate::limbs::Packer;
use crate::simd::{Simd, dispatch};
use crate::{Isa, Limbs, Modulus};

/// The scale of the fixed-point reciprocals of the primes.
const POINT: u32 = 48;

/// Finds `x = sum(y[i] M / p[i]) - q M`, where `M` is the product of the primes and `q` is nearest to
/// `sum(y[i] / p[i])`.
pub struct Combiner {
    /// Each prime, with the factor that turns its residue into `y`.
    primes: Vec<(Narrow, Multiplier<u32>)>,
    reciprocals: Vec<u32>,
    /// For each place, the digit of each `M / p[i]` and then of `-M` in two's complement.
    matrix: Vec<u32>,
    isa: Isa,
}

impl Combiner {
    /// The most primes for which the estimate of `q` is off by less than `2^-8`.
    pub const MOST_PRIMES: usize = 1024;

    /// For distinct primes, at least one. Residue `i` will be divided by the unit `divisors[i]`.
    pub fn new(primes: &[Modulus], divisors: &[u64]) -> Self {
        assert!(primes.len() <= Self::MOST_PRIMES && primes.iter().all(|p| p.value() > SMALLEST_PRIME));
        let product = product_digits(primes);
        let columns = primes.len() + 1;
        let mut matrix = vec![0; product.len() * columns];

        // Each exact division by a prime runs from the lowest digit, and all of them run side by side.
        let values: Vec<u32> = primes.iter().map(|p| p.value() as u32).collect();
        let inverses: Vec<u32> =
            primes.iter().map(|p| crate::modulus::word_inverse(p.value()) as u32).collect();
        let (mut owed, mut carry) = (vec![0u32; primes.len()], 1);
        let (families, mut rests) =
            (primes.iter().map(Narrow::new).collect::<Vec<_>>(), vec![0; primes.len()]);
        for (row, &digit) in matrix.chunks_exact_mut(columns).zip(&product) {
            for (((to, owed), &p), &inverse) in row.iter_mut().zip(&mut owed).zip(&values).zip(&inverses) {
                *to = digit.wrapping_sub(*owed).wrapping_mul(inverse) & DIGIT_MASK as u32;
                *owed = ((u64::from(*to) * u64::from(p) + u64::from(*owed)) >> DIGIT_BITS) as u32;
            }
            let negated = (digit ^ DIGIT_MASK as u32) + carry;
            (row[primes.len()], carry) = (negated & DIGIT_MASK as u32, negated >> DIGIT_BITS);
        }
        let radices: Vec<u64> = primes.iter().map(|p| p.reduce(1 << (32 + DIGIT_BITS))).collect();
        for row in matrix.chunks_exact(columns).rev() {
            for (((rest, &digit), family), &radix) in rests.iter_mut().zip(row).zip(&families).zip(&radices) {
                *rest = family.product(*rest, radix) + u64::from(digit);
            }
        }

        let prepare = |(i, p): (usize, &Modulus)| {
            let factor = p.inverse(p.mul(p.reduce(rests[i]), divisors[i])).expect("the primes differ");
            (families[i], families[i].multiplier(factor))
        };
        Self {
            primes: primes.iter().enumerate().map(prepare).collect(),
            reciprocals: primes.iter().map(|p| ((1 << POINT) / p.value()) as u32).collect(),
            matrix,
            isa: primes[0].isa,
        }
    }

    /// Integer `j` is `rows[i][j]` modulo prime `i`, and below `0.51 M` in magnitude. The rows have one length.
    pub fn combine<T>(&self, rows: &[&[u32]], make: impl Fn(Limbs) -> T) -> Vec<T> {
        let len = rows[0].len();
        let mut integers = Vec::with_capacity(len);
        let mut weights = vec![[0; 8]; self.primes.len() + 1];
        let mut digits = vec![[0; 8]; self.matrix.len() / weights.len()];
        let mut packer = Packer::default();
        for start in (0..len).step_by(8) {
            let count = 8.min(len - start);
            for (weights, row) in weights.iter_mut().zip(rows) {
                match row[start..].first_chunk() {
                    Some(whole) => *weights = *whole,
                    None => weights[..count].copy_from_slice(&row[start..]),
                }
            }
            dispatch!(short, self.isa, |simd| self.group(simd, &mut weights, &mut digits));
            for lane in 0..count {
                digits.iter().for_each(|row| packer.push(row[lane].into(), DIGIT_BITS as u32));
                let negative = digits[digits.len() - 1][lane] >> (DIGIT_BITS - 1) == 1;
                integers.push(packer.finish(negative, &make));
            }
        }
        integers
    }

    /// Turns the residues of eight integers into their digits in two's complement.
    #[inline(always)]
    fn group<S: Simd>(&self, s: S, weights: &mut [[u32; 8]], digits: &mut [[u32; 8]]) {
        for (row, &(family, factor)) in weights.iter_mut().zip(&self.primes) {
            let lanes = family.lanes(s);
            let scaled = lanes.scale(s.load32(row), lanes.splat(factor));
            s.store32(row, lanes.canonical(scaled));
        }
        let [even, odd] = accumulate(s, [s.splat64(1 << (POINT - 1)); 2], weights, &self.reciprocals);
        let quotients = s.high_halves(s.shr64(even, POINT - 32), s.shr64(odd, POINT - 32));
        s.store32(&mut weights[self.primes.len()], quotients);

        let (mask, mut carries) = (s.splat64(DIGIT_MASK), [s.splat64(0); 2]);
        for (digit, factors) in digits.iter_mut().zip(self.matrix.chunks_exact(weights.len())) {
            let mut sums = std::mem::replace(&mut carries, [s.splat64(0); 2]);
            for (weights, factors) in weights.chunks(BLOCK).zip(factors.chunks(BLOCK)) {
                sums = accumulate(s, sums, weights, factors);
                for (sum, carry) in sums.iter_mut().zip(&mut carries) {
                    *carry = s.add64(*carry, s.shr64(*sum, DIGIT_BITS as u32));
                    *sum = s.and(*sum, mask);
                }
            }
            s.store32(digit, s.low_halves(sums[0], sums[1]));
        }
    }
}

/// The digits of the product, with a top bit to spare for the sign.
fn product_digits(primes: &[Modulus]) -> Vec<u32> {
    let mut words = vec![1];
    for pair in primes.chunks(2) {
        let (factor, mut carry) = (pair.iter().map(Modulus::value).product::<u64>(), 0);
        for word in &mut words {
            let product = u128::from(*word) * u128::from(factor) + u128::from(carry);
            (*word, carry) = (product as u64, (product >> 64) as u64);
        }
        words.extend(Some(carry).filter(|&carry| carry > 0));
    }
    let limbs = Limbs { negative: false, words: &words };
    (0..=limbs.bits() / DIGIT_BITS).map(|j| (limbs.window(j * DIGIT_BITS) & DIGIT_MASK) as u32).collect()
}
