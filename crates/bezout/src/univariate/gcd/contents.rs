//! Contents that are most of each coefficient. They are cheap to find, and dear to keep.

use crate::control::checkpoint;
use crate::number::cleared::scale_all;
use crate::number::euclid::first_remainder_within;
use crate::{Integer, Integers, Poly, Result};

/// A content of fewer bits does little harm.
const LEAST_BITS: usize = if cfg!(test) { 20 } else { 2000 };
/// Euclid's algorithm is followed for at most one part in so many of the bits, and for at most so many bits.
const FOLLOWED_PART: usize = 4;
const FOLLOWED_BITS: usize = 4096;

/// The content and the primitive part of a polynomial other than 0, if its end terms share nearly all their bits.
pub(crate) fn split_long(f: &Poly<Integers>) -> Result<Option<(Integer, Poly<Integers>)>> {
    let ends = [&f.coefficients[f.valuation()], f.lead()];
    let bits = ends[0].bit_len().min(ends[1].bit_len());
    if bits < LEAST_BITS {
        return Ok(None);
    }
    let (modulus, bound) =
        (ends[1].abs(), &Integer::ONE << (bits - (bits / FOLLOWED_PART).min(FOLLOWED_BITS)));
    let [rest, multiplier] = first_remainder_within(ends[0].modulo(&modulus), &modulus, &bound);
    if !rest.is_zero() {
        return Ok(None);
    }
    let (mut content, mut quotients) = (modulus.divided(&multiplier.abs()), Vec::with_capacity(f.len()));
    for c in &f.coefficients {
        checkpoint()?;
        let mut quotient = by_top_bits(c, &content);
        if &quotient * &content != *c {
            let shorter = content.gcd(c);
            scale_all(&mut quotients, &content.divided(&shorter));
            (quotient, content) = (c.divided(&shorter), shorter);
        }
        quotients.push(quotient);
    }
    Ok(Some((content, f.with(quotients))))
}

/// The quotient by a positive divisor if it is exact, from a few more bits than it has.
fn by_top_bits(n: &Integer, divisor: &Integer) -> Integer {
    const GUARD: usize = 8;
    let dropped = divisor.bit_len().saturating_sub(n.bit_len().saturating_sub(divisor.bit_len()) + GUARD);
    let (top, divisor) = (n >> dropped, divisor >> dropped);
    let half = &divisor >> 1;
    (if n.is_negative() { top - half } else { top + half }) / divisor
}

#[test]
fn a_long_content_is_the_usual_one() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..200 {
        let content = Integer::random_below(&(&Integer::ONE << 300), &mut rng) + 1;
        let mut f = Poly::from_integers(Integers, (0..round % 6).map(|_| rng.i32(-6..7)).chain([-6]))
            .scaled(&content);
        if round % 5 == 0 && f.len() > 2 && f.valuation() == 0 {
            f.coefficients[1] += Integer::ONE;
        }
        assert_eq!(split_long(&f), Ok(Some(f.split_content())));
    }
}
