//! A deterministic primality test for words.

use crate::Modulus;

/// No composite below `2^32` is a strong probable prime to all of these bases (Jaeschke).
const HALF_WORD_BASES: &[u64] = &[2, 7, 61];
/// Nor any below `2^64` to the first twelve primes (Jiang and Deng).
const WORD_BASES: &[u64] = &[2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
const TRIAL_DIVISORS: [u64; 18] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61];

/// Whether `n` is a prime.
pub fn is_prime(n: u64) -> bool {
    if n <= 61 || TRIAL_DIVISORS.iter().any(|&p| n.is_multiple_of(p)) {
        return TRIAL_DIVISORS.contains(&n);
    }
    let modulus = Modulus::new(n, false);
    let twos = (n - 1).trailing_zeros();
    let bases = if n >> 32 == 0 { HALF_WORD_BASES } else { WORD_BASES };
    bases.iter().all(|&base| {
        let first = modulus.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(modulus.mul(x, x)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}
