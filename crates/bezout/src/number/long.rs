//! Division and decimal conversion of long integers, in the time of a few fast products.

use dashu_int::IBig;

use super::decimal::from_few_digits;
use super::integer::Integer;
use crate::Result;
use crate::control::{checkpoint, is_abandoned, threads};

/// Up to this size, the plain methods are the faster.
pub(super) const LONG_BITS: usize = if cfg!(test) { 400 } else { 1 << 16 };
/// The digits in a piece that is converted plainly.
const PIECE: usize = LONG_BITS / 16;
/// Bits kept beyond those that a quotient needs, so that an estimate is off by at most 1 or 2.
const GUARD: usize = 32;

#[inline]
pub(super) fn is_long_division(a: &Integer, b: &Integer) -> bool {
    let [a, b] = [a, b].map(|n| 64 * n.limbs().words.len());
    b > LONG_BITS && a > b + LONG_BITS
}

/// `2^(bits of b + precision) / b` to within a few units, for `b > 0`, by Newton's iteration.
fn reciprocal(b: &Integer, precision: usize) -> Integer {
    let top = b >> b.bit_len().saturating_sub(precision + GUARD);
    if precision <= LONG_BITS / 2 {
        return Integer::of_big((IBig::ONE << (top.bit_len() + precision)) / &*top.big());
    }
    let (half, bits) = (precision / 2 + GUARD, top.bit_len());
    let rough = reciprocal(&top, half);
    if is_abandoned() {
        return rough;
    }
    let dropped = bits.saturating_sub(half);
    let error = &((&Integer::ONE << (bits + half)) - &top * &rough) >> dropped;
    (&rough << (precision - half)) + (&(rough * error) >> (bits + 2 * half - precision - dropped))
}

/// A positive divisor, prepared for quotients of up to `precision` bits.
struct Divisor {
    value: Integer,
    precision: usize,
    reciprocal: Integer,
}

impl Divisor {
    fn new(value: Integer, quotient_bits: usize) -> Self {
        let precision = quotient_bits + GUARD;
        Self { reciprocal: reciprocal(&value, precision), value, precision }
    }

    /// For `a >= 0`.
    fn div_rem(&self, a: &Integer) -> (Integer, Integer) {
        let dropped = self.value.bit_len().saturating_sub(GUARD);
        let mut quotient =
            &((a >> dropped) * &self.reciprocal) >> (self.value.bit_len() + self.precision - dropped);
        if is_abandoned() {
            return (Integer::ZERO, Integer::ZERO);
        }
        let mut rest = a - &quotient * &self.value;
        while rest.is_negative() {
            (quotient, rest) = (quotient - Integer::ONE, rest + &self.value);
        }
        while rest >= self.value {
            (quotient, rest) = (quotient + Integer::ONE, rest - &self.value);
        }
        (quotient, rest)
    }
}

pub(super) fn div_rem(a: &Integer, b: &Integer) -> (Integer, Integer) {
    let (quotient, rest) = Divisor::new(b.abs(), a.bit_len() + 1 - b.bit_len()).div_rem(&a.abs());
    (
        if a.is_negative() == b.is_negative() { quotient } else { -quotient },
        if a.is_negative() { -rest } else { rest },
    )
}

/// Ten to `PIECE` digits, to twice as many and so on, for the halves of a number with this many digits.
fn powers_of_ten(digits: usize) -> Vec<Integer> {
    let mut powers = vec![Integer::of_big(IBig::from(10).pow(PIECE))];
    while PIECE << powers.len() < digits && !is_abandoned() {
        let last = &powers[powers.len() - 1];
        powers.push(last * last);
    }
    powers
}

/// For a text of decimal digits alone.
pub(super) fn from_digits(digits: &str) -> Result<Integer> {
    fn join(digits: &str, powers: &[Integer]) -> Result<Integer> {
        if digits.len() <= PIECE {
            return Ok(from_few_digits(digits.as_bytes()));
        }
        checkpoint()?;
        let level = ((digits.len() - 1) / PIECE).ilog2() as usize;
        let parts = <[_; 2]>::from(digits.split_at(digits.len() - (PIECE << level)));
        let [high, low] = threads::both(20 * digits.len(), |i| join(parts[i], powers))?;
        Ok(high * &powers[level] + low)
    }
    join(digits, &if digits.len() > PIECE { powers_of_ten(digits.len()) } else { Vec::new() })
}

/// For `n > 0`.
pub(super) fn to_digits(n: &Integer) -> String {
    /// Appends `n`, which is below the square of the last divisor, with all its leading zeros.
    fn split(n: &Integer, divisors: &[Divisor], text: &mut String) {
        match divisors.split_last() {
            _ if n.is_zero() && text.is_empty() || is_abandoned() => {}
            Some((divisor, lower)) => {
                <[_; 2]>::from(divisor.div_rem(n)).iter().for_each(|half| split(half, lower, text))
            }
            None if text.is_empty() => text.push_str(&n.big().to_string()),
            None => text.push_str(&format!("{:0>PIECE$}", n.big().to_string())),
        }
    }
    let digits = (n.bit_len() as f64 * std::f64::consts::LOG10_2) as usize + 2;
    let divisor = |power: Integer| {
        Divisor::new(power.clone(), power.bit_len().min((n.bit_len() + 1).saturating_sub(power.bit_len())))
    };
    let mut text = String::with_capacity(digits);
    split(n, &powers_of_ten(digits).into_iter().map(divisor).collect::<Vec<_>>(), &mut text);
    text
}

#[test]
fn long_arithmetic_matches_the_plain() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..600 {
        let mut number = |bits: usize| match (&Integer::ONE << bits, round % 4) {
            (power, 0) => power - Integer::from(rng.u8(..2)),
            (_, 1) => Integer::of_big(IBig::from(10).pow(bits * 3 / 10)) - Integer::from(rng.u8(..2)),
            (power, _) => Integer::random_below(&power, &mut rng) - (&power >> 1),
        };
        let (a, b) = (number(1000 + 17 * round), number(460 + round * round % 3000));
        assert_eq!(
            a.div_rem(&b),
            Some((Integer::of_big(&*a.big() / &*b.big()), Integer::of_big(&*a.big() % &*b.big())))
        );
        assert_eq!((a.to_string(), a.big().to_string().parse()), (a.big().to_string(), Ok(a)));
    }
}
