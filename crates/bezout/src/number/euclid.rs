//! Euclid's algorithm on integers, in the time of a few fast products for each doubling of their length.
//!
//! The steps of a pair are mostly those of its top bits; `bezout_kernels::lehmer` has the bound.

use bezout_kernels::{Limbs, Modulus, floor_for_top, lehmer};
use dashu_int::ops::Gcd;

use super::integer::Integer;

/// Up to this many words, the gcd of the underlying integers is the faster.
const PLAIN_WORDS: usize = if cfg!(test) { 2 } else { 20 };
/// With more bits than this to take off a pair, the steps come from its top half (Schönhage).
const RECURSIVE_BITS: usize = if cfg!(test) { 200 } else { 1 << 14 };
/// From this many bits on, a gcd gains by the recursion.
const RECURSIVE_GCD_BITS: usize = 5 * RECURSIVE_BITS;

/// So many factors 2 are worth a shift before a gcd.
const MANY_TWOS: usize = 32;

type Pair = [Integer; 2];

/// The rows of a matrix of natural numbers with the determinant 1, which times the new pair is the old.
struct Steps([Pair; 2]);

impl Steps {
    const NONE: Self = Self([[Integer::ONE, Integer::ZERO], [Integer::ZERO, Integer::ONE]]);

    fn take(&self, [a, b]: &Pair) -> Pair {
        let [[p, q], [r, s]] = &self.0;
        [s * a - q * b, p * b - r * a]
    }

    fn then(self, later: Self) -> Self {
        if self.0 == Self::NONE.0 {
            return later;
        }
        let [[p, q], [r, s]] = &later.0;
        Self(self.0.map(|[x, y]| [&x * p + &y * r, x * q + y * s]))
    }
}

fn bits([a, b]: &Pair) -> usize {
    a.bit_len().max(b.bit_len())
}

#[inline]
pub(crate) fn word_gcd(mut a: u64, mut b: u64) -> u64 {
    while b > 1 {
        (a, b) = (b, a % b);
    }
    if b == 1 { 1 } else { a }
}

/// The gcd of two integers other than 0.
pub(super) fn gcd(a: &Integer, b: &Integer) -> Integer {
    let (long, short) = if a.limbs().words.len() < b.limbs().words.len() { (b, a) } else { (a, b) };
    if let &[word] = short.limbs().words
        && word > 1
    {
        let rest = match *long.limbs().words {
            [other] => other,
            ref words => Modulus::new(word, false).reduce_words(words),
        };
        return word_gcd(rest, word).into();
    }
    let twos = [a, b].map(Integer::trailing_zeros);
    if twos[0].max(twos[1]) >= MANY_TWOS {
        return &(a >> twos[0]).gcd(&(b >> twos[1])) << twos[0].min(twos[1]);
    } else if short.limbs().words.len() <= PLAIN_WORDS {
        return Integer::of_big((&*a.big()).gcd(&*b.big()).into());
    }
    let mut pair = [short.abs(), (long % short).abs()];
    while !pair[1].is_zero() {
        match bits(&pair) {
            len if len < RECURSIVE_GCD_BITS => drop(by_words(&mut pair, 0, false)),
            len => drop(by_top(&mut pair, 0, len / 2)),
        }
        if pair[0] > pair[1] {
            pair.reverse();
        }
        let [short, long] = pair;
        let rest = long % &short;
        pair = [short, rest];
    }
    std::mem::take(&mut pair[0])
}

/// The first remainder of `modulus` and `0 <= residue < modulus` that is at most `bound`, and the multiplier of the
/// residue that gives it modulo `modulus`.
pub(crate) fn first_remainder_within(residue: Integer, modulus: &Integer, bound: &Integer) -> Pair {
    let mut remainders = [modulus.clone(), residue];
    let Steps([[p, q], _]) = reduce(&mut remainders, bound.bit_len());
    let mut multipliers = [-q, p];
    if remainders[0] < remainders[1] {
        remainders.reverse();
        multipliers.reverse();
    }
    while remainders[1] > *bound {
        let quotient = &remainders[0] / &remainders[1];
        for pair in [&mut remainders, &mut multipliers] {
            pair[0] -= &quotient * &pair[1];
            pair.reverse();
        }
    }
    [remainders, multipliers].map(|[_, last]| last)
}

/// Takes all steps that keep both numbers at `2^floor` or more.
fn reduce(pair: &mut Pair, floor: usize) -> Steps {
    let mut steps = Steps::NONE;
    if pair.iter().any(|n| n.bit_len() <= floor) {
        return steps;
    }
    // Each of two rounds takes off half of the excess, and so needs as many top bits as that has.
    let most_top = bits(pair) - floor + 64;
    loop {
        steps = steps.then(match bits(pair) - floor {
            excess if excess <= RECURSIVE_BITS => by_words(pair, floor, true),
            excess => by_top(pair, floor, most_top.min(2 * excess).min(bits(pair) * 2 / 3)),
        });
        let (long, short) = if pair[0] < pair[1] { (1, 0) } else { (0, 1) };
        let (mut quotient, mut rest) = pair[long].div_rem(&pair[short]).expect("both are positive");
        if rest.bit_len() <= floor {
            (quotient, rest) = (quotient - Integer::ONE, rest + &pair[short]);
        }
        if quotient.is_zero() {
            return steps;
        }
        pair[long] = rest;
        steps.0.iter_mut().for_each(|row| row[short] += &quotient * &row[long]);
    }
}

/// Takes the steps that the `top` bits decide.
fn by_top(pair: &mut Pair, floor: usize, top: usize) -> Steps {
    let dropped = bits(pair) - top;
    let mut high = pair.each_ref().map(|n| n >> dropped);
    let low = [0, 1].map(|i| &pair[i] - (&high[i] << dropped));
    let steps = reduce(&mut high, floor_for_top(floor, dropped, top));
    let low = steps.take(&low);
    *pair = [0, 1].map(|i| (&high[i] << dropped) + &low[i]);
    steps
}

/// Takes the steps that the top words decide, again and again. Their matrix is found only if it is `wanted`.
fn by_words(pair: &mut Pair, floor: usize, wanted: bool) -> Steps {
    let len = bits(pair).div_ceil(64);
    let entry_len = if wanted { len - floor / 64 } else { 0 };
    let mut words = vec![0; 2 * len + 4 * entry_len];
    let (numbers, entries) = words.split_at_mut(2 * len);
    let mut numbers = halves(numbers);
    for (to, n) in numbers.iter_mut().zip(&*pair) {
        to[..n.limbs().words.len()].copy_from_slice(n.limbs().words);
    }
    let mut rows = halves(entries).map(halves);
    if wanted {
        (rows[0][0][0], rows[1][1][0]) = (1, 1);
    }
    lehmer(numbers.each_mut().map(|n| &mut **n), floor, if wanted { &mut rows } else { &mut [] });
    let integer = |words: &mut [u64]| Integer::from_limbs(Limbs { negative: false, words });
    *pair = numbers.map(integer);
    Steps(rows.map(|row| row.map(integer)))
}

fn halves(words: &mut [u64]) -> [&mut [u64]; 2] {
    words.split_at_mut(words.len() / 2).into()
}

#[test]
fn steps_by_the_top_match_plain_division() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..1500 {
        // The pair is built from its quotients: all 1, all short, or with some long ones.
        let mut number = |most: usize| {
            let power = &Integer::ONE << rng.usize(..=most);
            if rng.u8(..4) == 0 { power } else { Integer::random_below(&power, &mut rng) + Integer::ONE }
        };
        let common = number([0, 70, 500][round % 3]);
        let mut pair = [common.clone(), Integer::ZERO];
        for step in 0..1 + round * round % 701 {
            let most = [0, 3, if step % 40 == 0 { 400 } else { 2 }, if step % 9 == 0 { 70 } else { 1 }];
            pair = [number(most[round % 4]) * &pair[0] + &pair[1], pair[0].clone()];
        }
        assert_eq!([gcd(&pair[0], &-&pair[1]), gcd(&pair[1], &pair[0])], [common.clone(), common]);

        let ([modulus, residue], bound) = (&pair, number(bits(&pair)));
        let (mut remainders, mut multipliers) =
            ([modulus.clone(), residue % modulus], [Integer::ZERO, Integer::ONE]);
        while remainders[1] > bound {
            let quotient = &remainders[0] / &remainders[1];
            let step = |[a, b]: Pair| [b.clone(), a - &quotient * b];
            (remainders, multipliers) = (step(remainders), step(multipliers));
        }
        let expected = [remainders, multipliers].map(|[_, last]| last);
        let found = first_remainder_within(residue % modulus, modulus, &bound);
        // A remainder of 0 follows two equal numbers, of which either may be taken from the other.
        assert!(found == expected || found == expected.clone().map(|n| -n), "{found:?} {expected:?}");
    }
}
