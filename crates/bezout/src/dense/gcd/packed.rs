//! The gcd over Z of small polynomials, from that of their values at a power of two (Char, Geddes and Gonnet).
//!
//! Let the point `z` be over twice every coefficient, plus 2. The digits of the values' gcd in the base `z` spell
//! `c G`, with `G` primitive and `|c| <= z / 2`. Suppose that `G` divides both inputs, so that their gcd is `G E`.
//! Then `E(z)` divides `c`. But every root of `E` is below `z / 2`, so `|E(z)| > z / 2` unless `E` is constant.

use bezout_kernels::Limbs;

use crate::control::explain;
use crate::dense::remainders::Remainders;
use crate::ring::most_bits;
use crate::{Integer, Integers, Poly, Residues, Result, Ring};

type Zx = Poly<Integers>;

/// The integer gcd takes the square of a value's words. This many of those steps cost as much as one more prime.
const STEPS_FOR_A_PRIME: usize = 900;

/// The gcd and both cofactors, under the conditions of `small_primes::gcd`, if the values prove them.
pub(super) fn gcd(f: &Zx, g: &Zx) -> Result<Option<[Zx; 3]>> {
    let len = f.len().max(g.len());
    let width = most_bits(&f.coefficients).max(most_bits(&g.coefficients)) + len.ilog2() as usize + 4;
    if (width * len / 64).saturating_pow(2) > STEPS_FOR_A_PRIME * (width / 60 + 2) {
        return Ok(None);
    } else if width > 128 && are_coprime_modulo_a_prime(f, g)? {
        explain!("proof: the inputs are coprime modulo a prime, so they are over Z");
        return Ok(Some([Poly::one(Integers), f.clone(), g.clone()]));
    }
    let values = [f, g].map(|f| value(f, width));
    let common = values[0].gcd(&values[1]);
    let multiple = digits(&common, width);
    let gcd = multiple.clone().normalized();
    let divisor = common / (multiple.lead() / gcd.lead());
    // Polynomials with one value and no coefficient past half the point are equal.
    let room = width.saturating_sub(most_bits(&gcd.coefficients) + 1);
    let cofactor = |input: &Zx, value: &Integer| match gcd.len() {
        1 => Some(input.clone()),
        _ => Some(digits(&(value / &divisor), width)).filter(|cofactor| {
            most_bits(&cofactor.coefficients) + Integer::from(cofactor.len().min(gcd.len())).bit_len() <= room
        }),
    };
    let Some((a, b)) = cofactor(f, &values[0]).zip(cofactor(g, &values[1])) else { return Ok(None) };
    explain!(
        "proof: the gcd of the values at 2^{width} spells a divisor of both inputs, and the point is too large for a greater one"
    );
    Ok(Some([gcd, a, b]))
}

fn are_coprime_modulo_a_prime(f: &Zx, g: &Zx) -> Result<bool> {
    let p = Residues::prime(998_244_353);
    let mut pair = [f, g].map(|f| f.coefficients.iter().map(|c| p.integer(c)).collect::<Vec<_>>());
    pair.sort_by_key(|image| std::cmp::Reverse(image.len()));
    Ok(pair.iter().all(|image| image.last() != Some(&0)) && Remainders::new(&p).gcd(pair)?.len() == 1)
}

/// `f(2^width)`, for coefficients of fewer bits.
fn value(f: &Zx, width: usize) -> Integer {
    let mut by_sign = [(); 2].map(|()| vec![0; f.len() * width / 64 + 2]);
    for (start, c) in (0..).step_by(width).zip(&f.coefficients) {
        let Limbs { negative, words } = c.limbs();
        for (place, &word) in (start / 64..).zip(words) {
            let shifted = u128::from(word) << (start % 64);
            by_sign[usize::from(negative)][place] |= shifted as u64;
            by_sign[usize::from(negative)][place + 1] |= (shifted >> 64) as u64;
        }
    }
    let [plus, minus] = by_sign.map(|words| Integer::from_limbs(Limbs { negative: false, words: &words }));
    plus - minus
}

/// The polynomial with this value at `2^width`, and coefficients of at most half that.
fn digits(value: &Integer, width: usize) -> Zx {
    let (Limbs { negative, words }, base) = (value.limbs(), &Integer::ONE << width);
    let word = |place: usize| u128::from(words.get(place).copied().unwrap_or(0));
    let (mut field, mut carry) = (vec![0; width.div_ceil(64)], false);
    let digit = |start: usize| {
        for (place, to) in (start / 64..).zip(&mut field) {
            *to = ((word(place + 1) << 64 | word(place)) >> (start % 64)) as u64;
        }
        field[(width - 1) / 64] &= u64::MAX >> (63 - (width - 1) % 64);
        let digit =
            Integer::from_limbs(Limbs { negative: false, words: &field }) + Integer::from(u8::from(carry));
        carry = digit.bit_len() >= width;
        let digit = if carry { digit - &base } else { digit };
        if negative { -digit } else { digit }
    };
    Poly::trimmed(Integers, (0..value.bit_len() + 2).step_by(width).map(digit).collect())
}

#[test]
fn digits_and_values_are_inverses() {
    let mut rng = fastrand::Rng::with_seed(1);
    for width in 3..200 {
        let half = &Integer::ONE << (width - 1);
        let mut coefficient = || match rng.usize(..4) {
            0 => &half - Integer::ONE,
            1 => Integer::ONE - &half,
            _ => Integer::random_below(&half, &mut rng) - Integer::random_below(&half, &mut rng),
        };
        let f = Poly::new(Integers, (0..width % 7).map(|_| coefficient()));
        assert_eq!(value(&f, width), f.evaluate(&(&half << 1)));
        assert_eq!(digits(&value(&f, width), width), f);
    }
}
