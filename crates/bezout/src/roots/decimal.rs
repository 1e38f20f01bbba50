//! Exact decimal fractions, and their text.

use std::cmp::Ordering;
use std::f64::consts::LOG2_10;
use std::fmt::{self, Write};

use super::dyadic::{Dyadic, shifted};
use crate::control::{allow_power, checkpoint, reserve};
use crate::{Error, Integer, Rational, Result};

/// `mantissa 10^exponent`.
#[derive(Clone, Debug, Default)]
pub(super) struct Decimal {
    pub mantissa: Integer,
    pub exponent: i64,
}

/// Fails unless so many roots may have so many digits.
pub(super) fn allow_digits(digits: usize, roots: usize) -> Result<()> {
    if digits == 0 {
        return Err(Error::invalid("the number of digits must be at least 1"));
    }
    let bits = digits as f64 * LOG2_10;
    allow_power(bits).map_err(|error| Error::new(error.kind(), format!("for {digits} digits, {error}")))?;
    reserve(2.0 * bits * roots as f64, "the digits of the roots")
}

fn power_of_ten(exponent: u64) -> Integer {
    match exponent {
        ..=38 => 10u128.pow(exponent as u32).into(),
        _ => {
            let half = power_of_ten(exponent / 2);
            if exponent % 2 == 1 { &half * &half * Integer::from(10) } else { &half * &half }
        }
    }
}

/// The place of a last digit, as a fraction.
pub(super) struct Unit {
    pub numerator: Integer,
    pub denominator: Integer,
}

impl Unit {
    pub fn decimal(exponent: i64) -> Self {
        let [numerator, denominator] = [exponent, -exponent].map(|k| power_of_ten(k.max(0) as u64));
        Self { numerator, denominator }
    }

    pub fn binary(exponent: i64) -> Self {
        let [numerator, denominator] = [exponent, -exponent].map(|k| shifted(&Integer::ONE, k.max(0)));
        Self { numerator, denominator }
    }

    /// The number of whole half units in `x >= 0`.
    pub fn halves_in(&self, x: &Dyadic) -> Integer {
        let halves = shifted(&(x.mantissa() * &self.denominator), x.exponent() + 1);
        if self.numerator.is_one() { halves } else { halves / &self.numerator }
    }

    /// The nearest number of units.
    pub fn nearest(&self, x: &Dyadic) -> Integer {
        if x.sign().is_lt() { -self.nearest(&-x) } else { &(self.halves_in(x) + Integer::ONE) >> 1 }
    }
}

impl Decimal {
    pub fn negated(&self) -> Self {
        Self { mantissa: -&self.mantissa, ..*self }
    }

    pub fn to_rational(&self) -> Rational {
        let Unit { numerator, denominator } = Unit::decimal(self.exponent);
        Rational::reduced(&self.mantissa * numerator, &denominator)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if self.mantissa.is_negative() { "-" } else { "" })?;
        Digits { all: self.mantissa.abs().to_string(), exponent: self.exponent }.fmt(f)
    }
}

/// The digits of a natural number, which is taken times `10^exponent`.
pub(super) struct Digits {
    all: String,
    exponent: i64,
}

impl Digits {
    /// A positive fraction to so many digits, by long division. A tie goes to the even digit.
    pub fn of_fraction(numerator: &Integer, denominator: u64, count: usize) -> Result<Self> {
        /// The digits that a word holds.
        const RUN: usize = 19;
        /// The digits repeat after these runs, since a word has fewer factors 2 or 5 than they have digits.
        const APERIODIC_RUNS: usize = 4;
        let (whole, rest) = numerator.div_rem(&denominator.into()).expect("the denominator is not 0");
        let (mut all, mut rest, mut exponent) = (whole.to_string(), u128::try_from(&rest)?, 0);
        // The first digit other than 0 is within two runs of the point.
        let (wanted, mut period_start) = (count + 2 * RUN, None);
        while all.len() <= wanted {
            if let Some((start, _)) = period_start.take_if(|&mut (_, first)| first == rest) {
                let repeats = all[start..].repeat((wanted - all.len()) / (all.len() - start));
                all.push_str(&repeats);
                exponent -= repeats.len() as i64;
            } else if exponent == -((APERIODIC_RUNS * RUN) as i64) {
                period_start = Some((all.len(), rest));
            }
            if exponent % 4096 == 0 {
                checkpoint()?;
            }
            let scaled = rest * 10u128.pow(RUN as u32);
            write!(all, "{:0RUN$}", (scaled / u128::from(denominator)) as u64)
                .expect("a string takes any text");
            (rest, exponent) = (scaled % u128::from(denominator), exponent - RUN as i64);
        }
        let (kept, dropped) = all.trim_start_matches('0').split_at(count);
        let is_tie = rest == 0 && dropped.trim_end_matches('0') == "5";
        let rounds_up = if is_tie { kept.as_bytes()[count - 1] % 2 == 1 } else { dropped >= "5" };
        exponent += dropped.len() as i64;
        if !rounds_up {
            return Ok(Self { all: kept.into(), exponent });
        }
        let mut all = String::from(kept.trim_end_matches('9'));
        exponent += (count - all.len()) as i64;
        let last = all.pop().map_or('1', |digit| char::from(digit as u8 + 1));
        all.push(last);
        Ok(Self { all, exponent })
    }
}

/// Without trailing zeros, and with an `e` where that is shorter.
impl fmt::Display for Digits {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let all = &self.all;
        let digits = all.trim_end_matches('0');
        if digits.is_empty() {
            return f.write_str("0");
        }
        let (len, point) = (digits.len() as i64, all.len() as i64 + self.exponent);
        let (dot, suffix) = (if len > 1 { "." } else { "" }, format!("e{}", point - 1));
        let plain_len = if point <= 0 { 2 - point + len } else { point.max(len) + i64::from(point < len) };
        if len + ((dot.len() + suffix.len()) as i64) < plain_len {
            write!(f, "{}{dot}{}{suffix}", &digits[..1], &digits[1..])
        } else if point <= 0 {
            write!(f, "0.{}{digits}", "0".repeat(-point as usize))
        } else if point >= len {
            write!(f, "{digits}{}", "0".repeat((point - len) as usize))
        } else {
            write!(f, "{}.{}", &digits[..point as usize], &digits[point as usize..])
        }
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        match self.exponent - other.exponent {
            0 => self.mantissa.cmp(&other.mantissa),
            gap @ 1.. => (&self.mantissa * power_of_ten(gap as u64)).cmp(&other.mantissa),
            _ => other.cmp(self).reverse(),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}
